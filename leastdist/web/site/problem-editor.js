// The fields of a published problem page, laid out as in the app's sidebar.

/** @import { EditorData, Send } from "../messages.js" */
import { element } from "../common/dom.js";
import { BoundsEditor } from "../widgets/bounds-editor.js";
import { ControlsForm, Notices } from "../widgets/controls-form.js";
import { GridEditor } from "../widgets/grid-editor.js";

/** A form with its remark, its notices and perhaps a title that folds it. */
export class FormPart {
  remark = element("p", { class: "ld-note" });
  preview = element("pre", { tabindex: 0 });
  notices = new Notices();
  wasOpened = false;

  /** @param {string} title @param {Send} send */
  constructor(title, send) {
    this.form = new ControlsForm(send);
    /** @type {HTMLElement & { open?: boolean }} */
    this.node = title ? element("details", {}, element("summary", {}, title)) : element("div");
    this.node.append(this.form.node, this.remark, this.notices.node, this.preview);
  }

  /** @param {EditorData["forms"][string]} part @param {string | null} answered */
  show({ controls, remark, notices, preview, open }, answered) {
    this.form.show(controls, answered);
    this.remark.textContent = remark;
    this.preview.textContent = preview;
    this.notices.show(notices);
    if (open && !this.wasOpened) this.node.open = true;
    this.wasOpened = open;
  }
}

export class ProblemEditor {
  node = element("aside", { class: "ld-root ld-editor", id: "editor", "aria-label": "The problem" });
  gridHost = element("div");
  boundsHost = element("div");
  /** @type {GridEditor | null} */
  grid = null;
  /** @type {Map<string, FormPart>} */
  parts = new Map();

  /** @param {EditorData} data @param {(widget: string) => Send} sender */
  constructor(data, sender) {
    this.sender = sender;
    this.bounds = new BoundsEditor(this.boundsHost, { ...data.bounds, answered: null }, sender("bounds"));
    for (const [name, { title }] of Object.entries(data.forms)) {
      const part = new FormPart(title, sender(name));
      part.node.dataset.part = name;
      this.parts.set(name, part);
      // The faults of the grid and of the bounds are told by the parts that follow them.
      this.node.append({ cells: this.gridHost, rows: this.boundsHost }[name] ?? "", part.node);
    }
  }

  /** @param {EditorData} data @param {Record<string, string>} answered */
  show({ grid, bounds, forms }, answered) {
    this.gridHost.hidden = !grid;
    if (grid) {
      const data = { ...grid, answered: answered.grid ?? null };
      this.grid ??= new GridEditor(this.gridHost, data, this.sender("grid"));
      this.grid.show(data);
    }
    this.bounds.show({ ...bounds, answered: answered.bounds ?? null });
    for (const [name, part] of this.parts) part.show(forms[name], answered[name] ?? null);
  }

  /** With no Python, only the examples can be chosen. */
  freeze() {
    for (const node of this.node.querySelectorAll("input, select, textarea, button")) {
      if (node !== this.parts.get("examples")?.form.fields.get("example")?.input) node.setAttribute("disabled", "");
    }
  }
}
