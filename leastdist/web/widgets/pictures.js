// Pictures outside the player, side by side: those of the norms page, the lesson and the exercises.

/** @import { PicturesData, Send } from "../messages.js" */
import { Arrays } from "../common/arrays.js";
import { element } from "../common/dom.js";
import { DragQueue } from "../picture/drag-queue.js";
import { ExponentSlider } from "../picture/exponent-slider.js";
import { PictureGroup } from "../picture/picture-group.js";
import { saveButtons } from "../picture/saving.js";

export class Pictures {
  told = "";

  /** @param {HTMLElement} host @param {PicturesData} _data @param {Send} send */
  constructor(host, _data, send) {
    this.drags = new DragQueue(send);
    this.group = new PictureGroup("ld-row", { drags: this.drags });
    this.exponent = new ExponentSlider(this.drags);
    this.words = element("div", { class: "ld-words", role: "status", "aria-live": "polite" });
    const tools = element("div", { class: "ld-bar-of-tools" }, this.exponent.node);
    tools.append(element("span", { class: "ld-tabs" }), ...saveButtons(() => this.group.pictures));
    this.node = element("div", { class: "ld-root ld-pictures", "data-testid": "pictures" });
    this.node.append(tools, this.group.node, this.words);
    host.append(this.node);
  }

  /** @param {PicturesData} data */
  show({ panels, arrays, height, p, words, k, phase, answered }) {
    const moved = this.drags.busy;
    this.drags.answered(answered);
    this.exponent.update(p);
    this.node.style.setProperty("--ld-height", `${height}px`);
    if (words !== this.told) this.words.innerHTML = words;
    this.told = words;
    this.group.show(panels, new Arrays(arrays), { k, phase }, moved);
  }
}
