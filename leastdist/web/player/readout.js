/** @import { Position } from "./recording.js" */
import { element, markup } from "../common/dom.js";

/** The quantities of the current iteration in one line. Each appears when its step computes it. */
export class Readout {
  layout = "";
  /** @type {HTMLElement[]} */
  values = [];
  node = element("dl", { class: "ld-readout", "data-testid": "quantities" });

  /** @param {Position | undefined} position @param {string} name */
  show(position, name) {
    this.node.hidden = !position;
    if (!position) return;
    const { recording, k, moment } = position;
    const { run } = recording;
    const watched = recording.row(k, moment).filter(({ quantity }) => quantity.watched);
    const layout = JSON.stringify(watched.map(({ quantity }) => [quantity.symbol, quantity.entries]));
    if (layout !== this.layout) {
      this.layout = layout;
      this.values = watched.map(() => element("dd"));
      const items = watched.map(({ quantity }, index) => {
        // Its room is the same at every step, so that nothing jumps.
        const style = `--ld-entries: ${Math.min(quantity.entries ?? 1, run.shown_entries)}`;
        return element("div", { style }, markup("dt", quantity.symbol), this.values[index]);
      });
      this.node.replaceChildren(...items);
    }
    this.node.dataset.run = name;
    watched.forEach(({ quantity, cells, known }, index) => {
      const more = cells.length > run.shown_entries || cells.length < (quantity.entries ?? 0) ? ", …" : "";
      const text = quantity.entries ? `= (${cells.slice(0, run.shown_entries).join(", ")}${more})` : `= ${cells[0]}`;
      this.values[index].textContent = !known ? "not yet" : cells[0] === "–" ? "not needed" : text;
      this.values[index].classList.toggle("ld-ahead", !known);
    });
  }
}
