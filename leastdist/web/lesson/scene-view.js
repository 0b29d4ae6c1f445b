// One visit to a scene: its words beside its pictures, or on a phone in the order in which they were written.

/** @import { BlockData, SceneWords, Send } from "../messages.js" */
import { element, markup } from "../common/dom.js";
import { BlockView } from "./block-view.js";

const LEAST_SCALE = 0.6; // of a wide formula, which then scrolls

export class SceneView {
  /** @type {BlockView[]} */
  blocks = [];
  /** The picture that follows the keys, and the only one that Present shows. */
  active = 0;

  /** @param {SceneWords} scene @param {(block: number) => Send} sender */
  constructor({ heading, kicker, parts }, sender) {
    const title = markup("h2", heading, { tabindex: -1 });
    const words = element("div", { class: "ld-scene-words" });
    words.append(element("header", {}, element("p", { class: "ld-kicker" }, kicker), title));
    const pictures = element("div", { class: "ld-scene-pictures" });
    for (const [index, part] of parts.entries()) {
      const style = `order: ${index + 1}`;
      if (typeof part === "string") {
        words.append(markup("div", part, { class: "ld-prose", style }));
        continue;
      }
      const send = sender(part);
      const block = new BlockView((message) => {
        const onlyLooks =
          "nnls" in message || "open" in message || ("control" in message && message.control === "back");
        if (!onlyLooks) this.node.classList.add("ld-moved");
        send(message);
      });
      block.node.setAttribute("style", style);
      for (const event of ["pointerdown", "focusin"]) block.node.addEventListener(event, () => this.activate(part));
      this.blocks.push(block);
      pictures.append(block.node);
    }
    /** @type {HTMLElement} */
    this.node = element("article", { class: "ld-scene" }, words, this.blocks.length ? pictures : "");
    const widths = new ResizeObserver((seen) => requestAnimationFrame(() => seen.map(({ target }) => fit(target))));
    for (const formula of words.querySelectorAll(".ld-latex-display")) widths.observe(formula);
  }

  /** @param {BlockData[]} blocks */
  show(blocks) {
    for (const [index, block] of blocks.entries()) this.blocks[index].show(block);
    this.activate(this.active);
  }

  /** @param {number} active */
  activate(active) {
    this.active = active;
    for (const [index, { node, player }] of this.blocks.entries()) {
      node.classList.toggle("ld-idle", index !== active);
      if (player) player.hasKeys = index === active;
      player?.presentButton.remove(); // the lesson has its own
    }
  }

  /** Through the steps, and on to the next picture. False if the scene has no more. @param {number} by */
  step(by) {
    if (this.blocks[this.active]?.step(by)) return true;
    if (!this.blocks[this.active + by]) return false;
    this.activate(this.active + by);
    return true;
  }

  /** As Page Down would have left it. */
  toEnd() {
    for (const { player, range } of this.blocks) player?.go(range.last);
    this.activate(Math.max(this.blocks.length - 1, 0));
  }

  /** Opens the first answer that is hidden, or else hides them all again. */
  showAnswer() {
    const answers = [...this.node.querySelectorAll("details")].filter((node) => node.matches(".ld-answer"));
    const hidden = answers.find((answer) => !answer.open);
    for (const answer of hidden ? [hidden] : answers) answer.open = Boolean(hidden);
    hidden?.scrollIntoView({ block: "nearest" });
  }
}

/** Nobody can scroll a formula in a lecture, so a wide one shrinks. @param {Element} box */
function fit(box) {
  const math = /** @type {MathMLElement} */ (box.firstElementChild);
  math.style.fontSize = "";
  if (box.scrollWidth <= box.clientWidth) return;
  math.style.fontSize = `${Math.max((0.97 * box.clientWidth) / box.scrollWidth, LEAST_SCALE)}em`;
}
