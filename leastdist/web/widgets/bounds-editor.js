// The bounds on x, for all columns and for each, and "sums to one". A range's sides are text, which Python reads.

/** @import { BoundLine, BoundsData } from "../messages.js" */
/** @import { Line } from "../screen/outbox.js" */
import { element, typedField } from "../common/dom.js";
import { keep, kept } from "../common/storage.js";

const CHOICES = { nonnegative: "≥ 0", free: "free", range: "range" };

class BoundFields {
  /** @param {BoundLine} line @param {(entry: string[]) => void} report */
  constructor({ column, symbol }, report) {
    const owner = column === null ? "all columns" : symbol;
    const changed = () => {
      this.placeRange();
      report([this.choice.value, ...this.sides.map((side) => side.value)]);
    };
    const options = Object.entries(CHOICES).map(([value, text]) => element("option", { value }, text));
    const mixed = element("option", { value: "", hidden: "", disabled: "" }, "mixed");
    this.choice = element("select", { "aria-label": `Bounds of ${owner}`, onchange: changed }, ...options, mixed);
    /** @param {string} side @param {string} placeholder */
    const field = (side, placeholder) =>
      typedField("input", { type: "text", placeholder, "aria-label": `${side} bound of ${owner}` }, changed);
    /** @type {HTMLInputElement[]} */
    this.sides = [field("Lower", "−∞"), field("Upper", "∞")];
    const between = element("span", {}, `≤ ${column === null ? "x" : symbol} ≤`);
    /** @type {HTMLElement} */
    this.range = element("div", { class: "ld-bounds-range" }, this.sides[0], between, this.sides[1]);
    this.label = element("span", { class: "ld-bounds-name" });
    this.node = element("div", { class: "ld-bounds-line" }, this.label, this.choice);
  }

  placeRange() {
    if (this.choice.value !== "range") this.range.remove();
    else if (!this.range.parentNode) this.choice.after(this.range);
  }

  /** @param {BoundLine} line */
  show({ symbol, name, entry, faulty }) {
    const [choice, ...texts] = entry ?? ["", "", ""];
    this.label.textContent = `${symbol} ${name}`;
    this.label.title = name;
    this.choice.value = choice;
    this.placeRange();
    for (const [index, side] of this.sides.entries()) {
      if (!side.dataset.typing && side.value !== texts[index]) side.value = texts[index];
      side.setAttribute("aria-invalid", String(faulty));
    }
  }
}

export class BoundsEditor {
  /** @type {BoundFields[]} */
  lines = [];
  listed = "";
  wasMixed = false;

  /** @param {BoundsData} data @param {Line} line */
  constructor(data, line) {
    this.line = line;
    this.all = this.fieldsFor(data.all);
    /** @type {HTMLInputElement} */
    this.sum = element("input", { type: "checkbox", onchange: () => line.send({ sum: this.sum.checked }) });
    this.all.node.append(element("label", {}, this.sum, "sums to one"));
    this.list = element("div", { class: "ld-bounds-list" });
    this.details = element("details", {}, element("summary", {}, "Column by column"), this.list);
    this.details.open = kept("bounds open") === location.pathname;
    this.details.ontoggle = () => keep("bounds open", this.details.open ? location.pathname : "");
    const named = { role: "group", "aria-label": "Constraints on x", "data-testid": "bounds" };
    this.node = element("div", { class: "ld-root ld-bounds", ...named }, this.all.node, this.details);
  }

  /** @param {BoundsData} data */
  show({ all, columns, sum }) {
    const listed = columns.map((line) => line.column).join();
    if (listed !== this.listed) {
      this.lines = columns.map((line) => this.fieldsFor(line));
      this.list.replaceChildren(...this.lines.map((line) => line.node));
    }
    const isMixed = all.entry === null;
    const hasMoved = this.listed && parseInt(this.listed, 10) !== columns[0].column;
    if ((isMixed && !this.wasMixed) || hasMoved) this.details.open = true;
    Object.assign(this, { listed, wasMixed: isMixed });
    this.all.show(all);
    for (const [index, line] of columns.entries()) this.lines[index].show(line);
    this.sum.checked = sum;
  }

  /** @param {BoundLine} bounds @returns {BoundFields} */
  fieldsFor(bounds) {
    return new BoundFields(bounds, (entry) => this.line.send({ column: bounds.column, entry }));
  }
}
