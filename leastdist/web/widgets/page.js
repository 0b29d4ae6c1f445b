// Draws nothing. It keeps the address and the session in the tab, and hands the session back to a server that has lost it.

/** @import { PageData, Send } from "../messages.js" */
import { updateAddress } from "../common/address.js";
import { uniqueId } from "../common/dom.js";
import { keepSession, kept } from "../common/storage.js";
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
    followColourScheme(app);
    window.addEventListener("leastdist-address", tellHost);
    // A server that has restarted knows nothing of this page until it has run all of it again.
    new MutationObserver(() => {
      if (app.getAttribute("data-test-connection-state") === "CONNECTED") handBack();
    }).observe(app, { attributeFilter: ["data-test-connection-state"] });
  }

  /** @param {PageData} data */
  show({ address, saved, isAwaited }) {
    sendToPython = this.send;
    if (isAwaited) return handBack();
    updateAddress(address);
    // A link within the frame changes the address too, and so does a player that is mounted before this.
    if (location.href !== frame.leastdistTold) tellHost();
    if (saved !== null) keepSession(KEY, saved);
    else if (kept(KEY)) handBack();
  }
}

/** Gives Python what only the browser has: the session that it kept, and the address after the #. */
function handBack() {
  sendToPython({ id: uniqueId(), saved: kept(KEY), fragment: location.hash.slice(1) });
}

/** Gives our colours the theme that was chosen in Streamlit's menu, which may not be the system's. @param {Element} app */
function followColourScheme(app) {
  const follow = () => document.documentElement.setAttribute("data-ld-scheme", getComputedStyle(app).colorScheme);
  follow();
  new MutationObserver(follow).observe(app, { attributeFilter: ["class"] });
}

/** In a frame, as on Community Cloud, the address bar is the host's. These are Streamlit's own messages to it. */
function tellHost() {
  frame.leastdistTold = location.href;
  if (window.parent === window) return;
  window.parent.postMessage({ stCommVersion: 1, type: "SET_QUERY_PARAM", queryParams: location.search }, "*");
  window.parent.postMessage({ stCommVersion: 1, type: "UPDATE_HASH", hash: location.hash }, "*");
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
