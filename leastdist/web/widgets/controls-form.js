// Fields, buttons and notices as Python describes them. A field being typed in is never overwritten.

/** @import { Control, Notice, Send } from "../messages.js" */
import { button, element, uniqueId } from "../common/dom.js";

/** @param {Notice} notice */
export function noticeBox({ level, text, headline, points }) {
  const box = element("div", { class: `ld-notice ld-${level}`, role: level === "error" ? "alert" : "status" });
  if (headline) box.append(element("b", {}, headline), " ");
  box.append(text);
  if (points.length) box.append(element("ul", {}, ...points.map((point) => element("li", {}, point))));
  return box;
}

export class Notices {
  node = element("div", { class: "ld-notices" });
  shown = "[]";

  /** A screen reader hears them again only if they have changed. @param {Notice[]} notices */
  show(notices) {
    if (JSON.stringify(notices) === this.shown) return;
    this.shown = JSON.stringify(notices);
    this.node.replaceChildren(...notices.map(noticeBox));
  }
}

class Field {
  fault = element("div", { class: "ld-notice ld-error", role: "alert" });
  listed = "";

  /** @param {Control} control @param {(value: string | boolean | null) => void} report */
  constructor({ type, label, help }, report) {
    const id = uniqueId();
    const changed = () => {
      delete this.input.dataset.typing;
      report(type === "check" ? /** @type {HTMLInputElement} */ (this.input).checked : this.input.value);
    };
    const typed = {
      id,
      autocomplete: "off",
      autocapitalize: "off",
      spellcheck: "false",
      oninput: () => (this.input.dataset.typing = "yes"),
      onblur: () => delete this.input.dataset.typing,
      onchange: changed,
    };
    /** @type {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement | HTMLButtonElement} */
    this.input = {
      text: () => element("input", { type: "text", ...typed }),
      lines: () => element("textarea", { rows: 4, ...typed, placeholder: help }),
      list: () => element("select", { id, onchange: changed }),
      check: () => element("input", { type: "checkbox", id, onchange: changed }),
      button: () => button(label, "", () => report(null)),
    }[type]();
    this.label = type === "button" ? this.input : element("label", { for: id });
    const note = type === "text" && help ? element("small", {}, help) : "";
    this.node = element("div", { class: `ld-field ld-field-${type}` }, this.label, this.input, note, this.fault);
  }

  /** @param {Control} control */
  show({ label, value, options, disabled, help, fault }) {
    const { input } = this;
    if (this.label.textContent !== label) this.label.textContent = label;
    input.disabled = disabled;
    if (this.fault.textContent !== fault) this.fault.textContent = fault;
    if (input instanceof HTMLButtonElement) return;
    input.setAttribute("aria-invalid", String(Boolean(fault)));
    if (input instanceof HTMLSelectElement) {
      if (this.listed !== String(options)) {
        const none = help ? [element("option", { value: "", hidden: "", disabled: "" }, help)] : [];
        input.replaceChildren(...options.map(([key, text]) => element("option", { value: key }, text)), ...none);
      }
      this.listed = String(options);
    }
    if (typeof value === "boolean") /** @type {HTMLInputElement} */ (input).checked = value;
    else if (!input.dataset.typing && input.value !== (value ?? "")) input.value = value ?? "";
  }
}

export class ControlsForm {
  node = element("div", { class: "ld-form" });
  /** @type {Map<string, Field>} */
  fields = new Map();
  /** The id of the change that Python has yet to answer. @type {string | null} */
  sent = null;

  /** @param {Send} send */
  constructor(send) {
    this.send = send;
  }

  /** @param {Control[]} controls @param {string | null} answered */
  show(controls, answered) {
    if (this.sent && this.sent !== answered) return;
    this.sent = null;
    for (const [name, field] of this.fields) {
      if (controls.some((control) => control.name === name)) continue;
      field.node.remove();
      this.fields.delete(name);
    }
    controls.forEach((control, index) => {
      const field = this.fields.get(control.name) ?? new Field(control, (value) => this.report(control.name, value));
      this.fields.set(control.name, field);
      field.show(control);
      // One that is moved loses the focus.
      if (this.node.children[index] !== field.node) this.node.insertBefore(field.node, this.node.children[index]);
    });
  }

  /** @param {string} control @param {string | boolean | null} value */
  report(control, value) {
    this.sent = uniqueId();
    this.send({ id: this.sent, control, value });
  }
}
