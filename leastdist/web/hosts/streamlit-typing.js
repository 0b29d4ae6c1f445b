// Streamlit enters a field's text when the field loses the focus, and a click straight after typing acts on the page
// as it was before. So a press elsewhere enters the text first, and a click waits for the rerun that this starts.

import { keep, kept } from "../common/storage.js";

const FIELDS = 'input[type="text"]:not([role="combobox"]), input[type="number"], textarea';
const LINKS = '[data-testid="stTopNavLink"], [data-testid="stTopNavDropdownLink"], [data-testid="stSidebarNavLink"]';
const ANSWERED_BY_PYTHON = `[data-testid="stButton"] button, ${LINKS}`;
const BUTTONS = `${ANSWERED_BY_PYTHON}, [data-testid="stDownloadButton"] button, .ld-share button, .ld-player button`;
// A button's rerun would cut short the one that takes a change of role, and that change would be lost.
const ROLE_ON_ITS_WAY = '.ld-roles [aria-busy="true"]';
const LONGEST_WAIT_FOR_A_ROLE = 10_000;
const RUN_STARTS_WITHIN = 3000; // ms
// A button that Python answers needs only to come second, and Undo must be able to end a slow run.
const LONGEST_WAIT_FOR_PYTHON = 1500;
const LONGEST_WAIT_FOR_DRAWING = 1500; // the text may have changed nothing

/** @type {"idle" | "typed" | "sent" | "running"} */
let state = "idle";
let textAtFocus = "";
let timer = 0;

/** @param {EventTarget | null} target @returns {target is HTMLInputElement} */
const isField = (target) =>
  target instanceof Element && target.matches(FIELDS) && !target.closest('[data-testid="stForm"]');

/** @param {Element} app */
const isRunning = (app) => app.getAttribute("data-test-script-state") !== "notRunning";

/** @param {Element} app */
export function enterTextBeforeClicks(app) {
  /** @param {Event} event */
  const entered = ({ target }) => {
    if (state !== "typed" || !isField(target)) return;
    state = target.value === textAtFocus ? "idle" : "sent";
    textAtFocus = target.value;
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (state === "sent") state = isRunning(app) ? "running" : "idle";
    }, RUN_STARTS_WITHIN);
  };
  /** @param {string} type @param {(event: any) => unknown} listener */
  const listen = (type, listener) => document.addEventListener(type, listener, true);

  listen("focusin", ({ target }) => {
    if (isField(target)) textAtFocus = target.value;
  });
  listen("input", ({ target }) => {
    if (isField(target)) state = "typed";
  });
  listen("focusout", entered);
  listen(
    "keydown",
    (event) =>
      event.key === "Enter" && (event.ctrlKey || event.metaKey || !event.target.matches("textarea")) && entered(event),
  );
  listen("pointerdown", ({ target }) => {
    const field = document.activeElement;
    if (state === "typed" && isField(field) && target !== field) field.blur();
  });
  listen("click", (event) => {
    const mustWait = state !== "idle" || document.querySelector(ROLE_ON_ITS_WAY);
    const button = mustWait && event.isTrusted && event.target.closest?.(BUTTONS);
    if (!button) return;
    event.preventDefault();
    event.stopPropagation();
    if (isField(document.activeElement)) document.activeElement.blur();
    clickWhenEntered(button);
  });
  new MutationObserver(() => {
    if (state === "sent" && isRunning(app)) state = "running";
    else if (state === "running" && !isRunning(app)) state = "idle";
  }).observe(app, { attributeFilter: ["data-test-script-state"] });
}

/** The server has never seen text that is not yet entered, so the tab types and enters it. @param {Element} app */
export function keepTypingOverReload(app) {
  addEventListener("pagehide", () => {
    const field = document.activeElement;
    if (state !== "typed" || !isField(field)) return;
    keep("typing", [location.pathname, field.getAttribute("aria-label"), field.value].join("\n"));
  });
  const [path, label, ...lines] = (kept("typing") ?? "").split("\n");
  keep("typing", "");
  if (path !== location.pathname) return;
  let looks = 0;
  const looking = setInterval(() => {
    if (isRunning(app)) return;
    const field = [...app.querySelectorAll(FIELDS)].find((field) => field.getAttribute("aria-label") === label);
    if (field || state !== "idle" || ++looks > 25) clearInterval(looking);
    if (state !== "idle" || !field || !isField(field)) return;
    field.focus();
    field.select();
    if (document.activeElement !== field) return;
    document.execCommand("insertText", false, lines.join("\n"));
    setTimeout(() => {
      if (document.activeElement !== field) return;
      field.blur();
      field.focus();
    }, 50);
  }, 200);
}

/** @param {HTMLElement} button */
async function clickWhenEntered(button) {
  const text = button.textContent;
  const namesakes = () => [...document.querySelectorAll(BUTTONS)].filter((other) => other.textContent === text);
  const place = namesakes().indexOf(button);
  const run = () => button.closest(".ld-player")?.getAttribute("data-drawn");
  const earlierRun = run();
  const longest = button.matches(ANSWERED_BY_PYTHON) ? LONGEST_WAIT_FOR_PYTHON : Infinity;
  const isTyped = state !== "idle";
  await waitWhile(() => Boolean(document.querySelector(ROLE_ON_ITS_WAY)), LONGEST_WAIT_FOR_A_ROLE);
  await waitWhile(() => state === "sent" || state === "running", longest);
  if (earlierRun && isTyped) await waitWhile(() => run() === earlierRun, LONGEST_WAIT_FOR_DRAWING);
  // The rerun may have drawn the button anew.
  const now = button.isConnected ? button : namesakes()[place];
  if (now instanceof HTMLElement) now.click();
}

/** @param {() => boolean} condition @param {number} longest */
async function waitWhile(condition, longest) {
  const deadline = performance.now() + longest;
  do await new Promise((resolve) => setTimeout(resolve, 60));
  while (condition() && performance.now() < deadline);
}
