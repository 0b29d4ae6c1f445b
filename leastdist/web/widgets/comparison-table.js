/** @import { MethodRow, RecordedComparison } from "../messages.js" */
/** @import { Line } from "../screen/outbox.js" */
import { button, element } from "../common/dom.js";
import { seriesClass } from "../picture/series.js";
import { MARKER_PATHS } from "../picture/shapes.js";

const HEADINGS = ["iterations", "work", "ms", "lower bound", "upper bound"];

/** A row for each method. It is the legend too, and the place where methods are chosen and opened. */
export class ComparisonTable {
  /** The parts of a row that can hold the focus are made once. @type {ReturnType<ComparisonTable["newRow"]>[]} */
  rows = [];
  /** The button that opened a player, to which the focus comes back. @type {HTMLElement | null} */
  lastPressed = null;

  /** @param {Line} line */
  constructor(line) {
    this.line = line;
    /** @type {HTMLSelectElement} */
    this.limit = element("select", { onchange: () => this.choose() });
    // After a choice by pointer, the arrow keys should step the runs and not go on choosing.
    this.limit.onpointerdown = () => this.limit.addEventListener("change", () => this.limit.blur(), { once: true });
    this.limitLabel = element("label", { class: "ld-limit" }, "Stop at k = ", this.limit);
    const headings = ["method (click to open it in the player)", "status", ...HEADINGS];
    const head = element("tr", {}, ...headings.map((text) => element("th", { scope: "col" }, text)));
    this.body = element("tbody");
    const table = element("table", { "aria-label": "The methods" }, element("thead", {}, head), this.body);
    this.node = element("div", { class: "ld-methods", "data-testid": "methods" }, table);
  }

  /** @param {MethodRow} method @param {number} series */
  newRow({ name, heading, marker }, series) {
    /** @type {HTMLInputElement} */
    const box = element("input", {
      type: "checkbox",
      "aria-label": `Compare: ${heading}`,
      onchange: () => this.choose(),
    });
    const open = () => {
      this.lastPressed = opener;
      this.line.send({ open: name });
    };
    const opener = button("", "", open, { class: "ld-method", "data-lights": series });
    opener.innerHTML = `<svg viewBox="-14 -8 28 16" aria-hidden="true"><path class="ld-stroke" d="M-14,0H14"/><path class="ld-marker" d="${MARKER_PATHS[marker]}"/></svg>`;
    opener.append(heading);
    const head = element("th", { scope: "row" }, element("span", {}, box, opener));
    const node = element("tr", { class: seriesClass(series), "data-method": name }, head);
    return { name, box, opener, head, node };
  }

  /** @param {RecordedComparison} comparison */
  show({ rows, limit, limits }) {
    if (String(rows.map((row) => row.name)) !== String(this.rows.map((row) => row.name))) {
      this.rows = rows.map((row, series) => this.newRow(row, series));
      this.body.replaceChildren(...this.rows.map((row) => row.node));
      this.limit.replaceChildren(...limits.map((value) => element("option", { value }, value.toLocaleString("en"))));
    }
    this.limit.value = String(limit);
    rows.forEach(({ chosen, status, explanation, cells, note }, series) => {
      const { box, opener, head, node } = this.rows[series];
      box.checked = chosen;
      opener.disabled = !cells.length;
      while (head.nextSibling) head.nextSibling.remove();
      const said = element("td", { class: "ld-status", title: explanation }, status);
      const numbers = cells.map((text, index) => element("td", { "data-heading": HEADINGS[index] }, text));
      if (cells.length && note) said.append(element("div", { class: "ld-remark" }, note));
      if (!cells.length) numbers.push(element("td", { class: "ld-remark", colspan: HEADINGS.length }, note));
      node.append(said, ...numbers);
    });
  }

  choose() {
    const without = this.rows.filter((row) => !row.box.checked).map((row) => row.name);
    this.line.send({ without, limit: Number(this.limit.value) });
  }
}
