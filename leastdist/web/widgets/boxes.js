// The plain widgets: text, notices, and the boxes that hold other parts in their `slot`.

/** @import { FoldData, NoticeData } from "../messages.js" */
/** @import { Line } from "../screen/outbox.js" */
import { button, element, setMarkup } from "../common/dom.js";

const WIDE = "(min-width: 801px)";

export class Box {
  /** @param {Record<string, string>} attributes */
  constructor(attributes) {
    this.node = this.slot = element("div", attributes);
  }

  show() {}
}

export class Html {
  /** @param {{ class: string }} data */
  constructor(data) {
    this.node = element("div", { class: data.class });
  }

  /** @param {{ html: string }} data */
  show({ html }) {
    setMarkup(this.node, html);
  }
}

export class Notice {
  node = element("div");

  /** @param {NoticeData} notice */
  show({ level, text, headline, points }) {
    this.node.className = `ld-notice ld-${level}`;
    this.node.setAttribute("role", level === "error" ? "alert" : "status");
    this.node.replaceChildren(...(headline ? [element("b", {}, headline), " "] : []), text);
    if (points.length) this.node.append(element("ul", {}, ...points.map((point) => element("li", {}, point))));
  }
}

export class Fold {
  slot = element("div");
  wasOpened = false;

  /** @param {FoldData} data */
  constructor({ title }) {
    this.node = element("details", { class: "ld-fold" }, element("summary", {}, title), this.slot);
  }

  /** @param {FoldData} data */
  show({ open }) {
    if (open && !this.wasOpened) this.node.open = true;
    this.wasOpened = open;
  }
}

/** Beside the page where there is room, and on a phone folded above it. */
export class Editor extends Fold {
  /** @param {FoldData} data */
  constructor(data) {
    super(data);
    const wide = matchMedia(WIDE);
    Object.assign(this.node, { className: "ld-editor", open: wide.matches });
    this.node.dataset.testid = "editor";
    wide.addEventListener("change", () => (this.node.open ||= wide.matches));
  }
}

/** It is open for as long as Python draws it. */
export class Dialog {
  slot = element("div");
  title = element("h2", { id: "ld-dialog-title" });

  /** @param {unknown} _data @param {Line} line */
  constructor(_data, line) {
    const header = element(
      "header",
      {},
      this.title,
      button("Close", "", () => this.node.close()),
    );
    /** @type {HTMLDialogElement} */
    this.node = element("dialog", { class: "ld-dialog", "aria-labelledby": this.title.id }, header, this.slot);
    this.node.onclose = () => line.send({ value: null });
  }

  /** @param {{ title: string }} data */
  show({ title }) {
    this.title.textContent = title;
    if (!this.node.open) this.node.showModal();
  }
}
