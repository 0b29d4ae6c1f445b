// One live picture of a lesson, with its own lists, buttons and notices.

/** @import { BlockData, Send } from "../messages.js" */
import { element } from "../common/dom.js";
import { Player } from "../player/player.js";
import { ComparisonView } from "../widgets/comparison.js";
import { ControlsForm, Notices } from "../widgets/controls-form.js";
import { Pictures } from "../widgets/pictures.js";

/** @type {Record<BlockData["widget"], new (host: HTMLElement, data: any, send: Send) => { show(data: any): void }>} */
const WIDGETS = { Player, ComparisonView, Pictures };

export class BlockView {
  host = element("div");
  notices = new Notices();
  /** @type {{ show(data: any): void } | null} */
  widget = null;
  /** The steps through which Page Up and Page Down go. */
  range = { first: 0, last: Infinity };

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
    this.form = new ControlsForm(send);
    this.node = element("div", { class: "ld-block" }, this.form.node, this.host, this.notices.node);
  }

  get player() {
    return this.widget instanceof Player ? this.widget : null;
  }

  /** @param {BlockData} block */
  show({ widget, data, controls, notices, until }) {
    let wasScrolled = false;
    if (!(this.widget instanceof WIDGETS[widget])) {
      wasScrolled = Boolean(this.widget) && this.node.getBoundingClientRect().top < 0;
      this.host.replaceChildren();
      const mounted = new WIDGETS[widget](this.host, data, (message) => this.widget === mounted && this.send(message));
      this.widget = mounted;
      this.range = { first: "step" in data ? data.step : 0, last: until ?? Infinity };
    }
    // A list's change may be overtaken by a drag's, so the form does not wait for its own answer.
    this.form.show(controls, this.form.sent);
    this.widget.show(data);
    this.notices.show(notices);
    // On a phone a method is opened from far below where its player begins.
    if (wasScrolled) this.node.scrollIntoView();
  }

  /** One step on or back. False if there is none left. @param {number} by */
  step(by) {
    const { player, range } = this;
    if (!player) return false;
    const isInside = player.trial !== null || player.inner.outside;
    const isAtEdge = by > 0 ? player.atEnd || player.step >= range.last : player.step <= range.first;
    if (isAtEdge && !isInside) return false;
    player.controls.setPlaying(false);
    player.advance(by);
    return true;
  }
}
