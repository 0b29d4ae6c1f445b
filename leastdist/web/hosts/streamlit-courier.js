// Brings one reply from Python to the page's screen, which is another component and may be mounted later.

/** @import { Letter } from "../messages.js" */
/** @import { Trigger } from "./streamlit.js" */

/** @typedef {{ letter: Letter, trigger: Trigger }} Delivery */

export class Courier {
  node = Object.assign(document.createElement("span"), { className: "ld-courier" });

  /** @param {Letter} _letter @param {Trigger} trigger */
  constructor(_letter, trigger) {
    this.trigger = trigger;
  }

  /** @param {Letter} letter */
  show(letter) {
    const delivery = { letter, trigger: this.trigger };
    Object.assign(this.node, { delivery });
    dispatchEvent(new CustomEvent("leastdist-letter", { detail: delivery }));
  }
}
