// The bounds on x, for all columns and for each, and "sums to one". A range's sides are text, which Python reads.

/** @import { BoundLine, BoundsData, BoundsEdit, Send } from "../messages.js" */
import { element, uniqueId } from "../common/dom.js";
import { keep, kept } from "../common/storage.js";

const CHOICES = { nonnegative: "≥ 0", free: "free", range: "range" };

class BoundFields {
  /** @param {BoundLine} line @param {(entry: string[]) => void} report */
  constructor({ column, symbol }, report) {
    const owner = column === null ? "all columns" : symbol;
    const changed = () => {
      for (const side of this.sides) delete side.dataset.typing;
      this.placeRange();
      report([this.choice.value, ...this.sides.map((side) => side.value)]);
    };
    const options = Object.entries(CHOICES).map(([value, text]) => element("option", { value }, text));
    const mixed = element("option", { value: "", hidden: "", disabled: "" }, "mixed");
    this.choice = element("select", { "aria-label": `Bounds of ${owner}`, onchange: changed }, ...options, mixed);
    /** @param {string} side @param {string} placeholder */
    const field = (side, placeholder) =>
      element("input", {
        type: "text",
        autocomplete: "off",
        spellcheck: "false",
        placeholder,
        "aria-label": `${side} bound of ${owner}`,
        oninput: (event) => (event.target.dataset.typing = "yes"),
        onchange: changed,
        onblur: (event) => delete event.target.dataset.typing,
      });
    /** @type {HTMLInputElement[]} */
    this.sides = [field("Lower", "−∞"), field("Upper", "∞")];
    const between = element("span", {}, `≤ ${column === null ? "x" : symbol} ≤`);
    /** @type {HTMLElement} */
    this.range = element("div", { class: "ld-bounds-range" }, this.sides[0], between, this.sides[1]);
    this.label = element("span", { class: "ld-bounds-name" });
    this.node = element("div", { class: "ld-bounds-line" }, this.label, this.choice);
  }

  /** Not merely hidden: after a reload, text that was not yet entered waits for its field to appear. */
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
  /** What was changed since Python's last answer. Streamlit may deliver only the latest message. @type {BoundsEdit | null} */
  sent = null;
  /** @type {BoundFields[]} */
  lines = [];
  listed = "";
  wasMixed = false;

  /** @param {HTMLElement} host @param {BoundsData} data @param {Send} send */
  constructor(host, data, send) {
    this.send = send;
    this.all = this.fieldsFor(data.all);
    /** @type {HTMLInputElement} */
    this.sum = element("input", { type: "checkbox", onchange: () => this.report([], this.sum.checked) });
    this.all.node.append(element("label", {}, this.sum, "sums to one"));
    this.list = element("div", { class: "ld-bounds-list" });
    this.details = element("details", {}, element("summary", {}, "Column by column"), this.list);
    this.details.open = kept("bounds open") === location.pathname;
    this.details.ontoggle = () => keep("bounds open", this.details.open ? location.pathname : "");
    const named = { role: "group", "aria-label": "Constraints on x", "data-testid": "bounds" };
    host.append(element("div", { class: "ld-root ld-bounds", ...named }, this.all.node, this.details));
  }

  /** @param {BoundsData} data */
  show({ all, columns, sum, answered }) {
    if (this.sent && this.sent.id !== answered) return;
    this.sent = null;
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

  /** @param {BoundLine} line @returns {BoundFields} */
  fieldsFor(line) {
    return new BoundFields(line, (entry) => this.report([[line.column, entry]]));
  }

  /** @param {BoundsEdit["changes"]} changes @param {boolean | null} sum */
  report(changes, sum = this.sent?.sum ?? null) {
    this.sent = { id: uniqueId(), changes: [...(this.sent?.changes ?? []), ...changes], sum };
    this.send(this.sent);
  }
}
