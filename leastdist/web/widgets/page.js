// Draws nothing. It keeps the address and the session in the tab, and hands the session back to a server that has lost it.

/** @import { PageData, Send } from "../messages.js" */
import { uniqueId, updateAddress } from "../common/dom.js";
import { keep, kept } from "../common/storage.js";
import { enterTextBeforeClicks, keepTypingOverReload } from "../hosts/streamlit-typing.js";

const KEY = "session";

/** The page has up to two of these, and what it listens to once must reach one that is still there. @type {Send} */
let sendToPython = () => {};

/** It hangs on the window, because Streamlit may run this module anew for each page. */
const frame = /** @type {{ leastdistTold?: string }} */ (globalThis);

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
    dismissFalseAlarm();
    window.addEventListener("leastdist-address", tellHost);
    // A server that has restarted knows nothing of this page until it has run all of it again.
    new MutationObserver(() => {
      if (app.getAttribute("data-test-connection-state") === "CONNECTED")
        sendToPython({ id: uniqueId(), saved: kept(KEY) });
    }).observe(app, { attributeFilter: ["data-test-connection-state"] });
  }

  /** @param {PageData} data */
  show({ address, saved }) {
    sendToPython = this.send;
    updateAddress(address);
    // A link within the frame changes the address too, and so does a player that is mounted before this.
    if (location.href !== frame.leastdistTold) tellHost();
    if (saved !== null) keep(KEY, saved);
    else if (kept(KEY)) this.send({ id: uniqueId(), saved: kept(KEY) });
  }
}

/** In a frame, as on Community Cloud, the address bar is the host's. This is Streamlit's own message to it. */
function tellHost() {
  frame.leastdistTold = location.href;
  if (window.parent === window) return;
  window.parent.postMessage({ stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search }, "*");
}

/** A server that has just started calls a published site's address unknown, and then opens it after all. */
function dismissFalseAlarm() {
  const dialog = document.querySelector('[role="dialog"]');
  if (location.pathname.endsWith(".html") && dialog?.textContent?.includes("Page not found"))
    dialog.querySelector("button")?.click();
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
