// Draws nothing. It keeps the address and the session in the tab, and hands the session back to a server that has lost it.

/** @import { PageData, Send } from "../messages.js" */
import { setInAddress, uniqueId } from "../common/dom.js";
import { keep, kept } from "../common/storage.js";
import { enterTextBeforeClicks, keepTypingOverReload } from "../hosts/streamlit-typing.js";

const KEY = "session";

/** The page has up to two of these, and what it listens to once must reach one that is still there. @type {Send} */
let sendToPython = () => {};

export class BrowserTab {
  /** @param {HTMLElement} host @param {PageData} _data @param {Send} send */
  constructor(host, _data, send) {
    this.send = send;
    const app = host.closest('[data-testid="stApp"]');
    if (!app || app.hasAttribute("data-leastdist")) return;
    app.setAttribute("data-leastdist", "");
    enterTextBeforeClicks(app);
    keepTypingOverReload(app);
    nameDropZones(app);
    // A server that has restarted knows nothing of this page until it has run all of it again.
    new MutationObserver(() => {
      if (app.getAttribute("data-test-connection-state") === "CONNECTED")
        sendToPython({ id: uniqueId(), saved: kept(KEY) });
    }).observe(app, { attributeFilter: ["data-test-connection-state"] });
  }

  /** @param {PageData} data */
  show({ address, saved }) {
    sendToPython = this.send;
    for (const [name, value] of Object.entries(address)) setInAddress(name, value ?? "");
    if (saved !== null) keep(KEY, saved);
    else if (kept(KEY)) this.send({ id: uniqueId(), saved: kept(KEY) });
  }
}

/** Streamlit labels the place for dropping a file, but gives it a role that hides the label. @param {Element} app */
function nameDropZones(app) {
  const mend = () => {
    for (const zone of app.querySelectorAll('[data-testid="stFileUploaderDropzone"]'))
      zone.setAttribute("role", "group");
  };
  app.addEventListener("toggle", mend, true);
  new MutationObserver(mend).observe(app, { attributeFilter: ["data-test-script-state"] });
}
