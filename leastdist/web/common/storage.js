// Texts that last as long as the tab. A browser may refuse storage, and then nothing is kept.

import { button, element } from "./dom.js";

const WARNING_ID = "ld-loss-warning";
const NO_ROOM =
  "Your problem is too large for a link, and this browser has no room to keep it. " +
  "A reload or a restart of the server would lose it, so save it with “Problem file”.";

/** @param {string} key */
export function kept(key) {
  try {
    return sessionStorage.getItem(`leastdist ${key}`);
  } catch {
    return null;
  }
}

/** Keeps a text, and returns whether the browser took it. @param {string} key @param {string} text */
export function keep(key, text) {
  try {
    sessionStorage.setItem(`leastdist ${key}`, text);
    return true;
  } catch {
    return false;
  }
}

/**
 * Keeps a session's text. Where there is no room, its largest pages are left out, and the visitor is warned.
 * @param {string} key @param {string} text
 */
export function keepSession(key, text) {
  if (!text) return void keep(key, text);
  /** @type {{ pages: Record<string, { problem: string | null, large?: boolean }> }} */
  const session = JSON.parse(text);
  const pages = Object.values(session.pages);
  pages.sort((one, other) => JSON.stringify(other).length - JSON.stringify(one).length);
  for (let index = 0; !keep(key, JSON.stringify(session)) && index < pages.length; index++)
    Object.assign(pages[index], { problem: null, pinned: null, replaced: null });
  showLossWarning(pages.some((page) => page.large && !page.problem));
}

/** @param {boolean} isNeeded */
function showLossWarning(isNeeded) {
  const shown = document.getElementById(WARNING_ID);
  if (!isNeeded) shown?.remove();
  if (!isNeeded || shown) return;
  const warning = element("div", { id: WARNING_ID, class: "ld-root", role: "alert" }, NO_ROOM);
  warning.append(button("OK", "", () => warning.replaceChildren()));
  document.body.append(warning);
}
