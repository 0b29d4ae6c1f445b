// The grid of A and b. Cells are text, which Python reads; a cell being typed in is never overwritten.

class Grid {
  constructor(host, send) {
    this.send = send;
    this.table = element("table");
    const resize = (text, title, change) => button(text, "", () => this.resize(change), { title });
    this.resizers = [
      resize("+ row", "Add a row", (cells) => cells.push(cells[0].map(() => "0"))),
      resize("− row", "Remove the last row", (cells) => cells.pop()),
      resize("+ column", "Add a column", (cells) => cells.forEach((row) => row.splice(-1, 0, "0"))),
      resize("− column", "Remove the last column", (cells) => cells.forEach((row) => row.splice(-2, 1))),
    ];
    host.append(element("div", { class: "ld-root ld-grid", "data-testid": "grid" },
      element("div", { class: "ld-grid-scroll" }, this.table), element("div", { class: "ld-grid-buttons" }, ...this.resizers)));
  }

  show({ cells, names, faults, limits, answered }) {
    // What comes before the answer to our last message is already out of date.
    if (this.sent && this.sent !== answered) return;
    Object.assign(this, { sent: null, names, limits });
    this.fill(cells);
    this.inputs.forEach((row, i) => row.forEach((input, j) => input.setAttribute("aria-invalid", faults.some(([r, c]) => r === i && c === j))));
  }

  get cells() {
    return this.inputs.map((row) => row.map((input) => input.value));
  }

  fill(cells) {
    const [m, n] = [cells.length, cells[0].length - 1];
    if (this.inputs?.length !== m || this.inputs[0].length !== n + 1) this.build(m, n);
    this.heads.forEach((head, j) => (head.textContent = j === n ? "b" : (this.names[j] ?? `A${String(j + 1).replace(/\d/g, (d) => "₀₁₂₃₄₅₆₇₈₉"[d])}`)));
    this.inputs.forEach((row, i) => row.forEach((input, j) => {
      if (!input.dataset.typing && input.value !== cells[i][j]) input.value = cells[i][j];
      input.title = input.value.length > 4 ? input.value : "";
    }));
    [m >= this.limits[0], m <= 1, n >= this.limits[1], n <= 1].forEach((full, index) => (this.resizers[index].disabled = full));
  }

  build(m, n) {
    const cell = (i, j) => element("input", {
      type: "text", autocomplete: "off", spellcheck: "false",
      "aria-label": j === n ? `b, row ${i + 1}` : `A, row ${i + 1}, column ${j + 1}`,
      oninput: (event) => (event.target.dataset.typing = "yes"),
      onchange: () => this.report(),
      onblur: (event) => delete event.target.dataset.typing,
      onkeydown: (event) => this.moveFocus(event, i, j),
      onpaste: (event) => this.paste(event, i, j),
    });
    this.heads = Array.from({ length: n + 1 }, () => element("th", { scope: "col" }));
    this.inputs = Array.from({ length: m }, (_, i) => this.heads.map((_, j) => cell(i, j)));
    const rows = this.inputs.map((row) => element("tr", {}, ...row.map((input) => element("td", {}, input))));
    this.table.replaceChildren(element("tr", {}, ...this.heads), ...rows);
  }

  moveFocus(event, i, j) {
    const next = this.inputs[i + { ArrowDown: 1, Enter: 1, ArrowUp: -1 }[event.key]]?.[j];
    if (!next) return;
    event.preventDefault();
    next.focus();
    next.select();
  }

  /** A block of spreadsheet cells lands with its first in this cell, and the grid grows to hold it. */
  paste(event, i, j) {
    const block = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
    const [m, width] = [i + block.length, j + Math.max(...block.map((row) => row.length))];
    if ((block.length === 1 && block[0].length === 1) || m > this.limits[0] || width > this.limits[1] + 1) return;
    event.preventDefault();
    delete event.target.dataset.typing;
    this.resize((cells) => {
      while (cells.length < m) cells.push(cells[0].map(() => ""));
      for (const row of cells) while (row.length < width) row.splice(-1, 0, "");
      block.forEach((row, down) => cells[i + down].splice(j, row.length, ...row));
    });
  }

  resize(change) {
    const { cells } = this;
    change(cells);
    this.fill(cells);
    this.report();
  }

  report() {
    for (const input of this.inputs.flat()) delete input.dataset.typing;
    this.sent = uniqueId();
    this.send({ id: this.sent, cells: this.cells });
  }
}
