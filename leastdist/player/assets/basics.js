// Small tools that every part uses: elements, arrays from Python, and numbers as text.

function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

function button(content, name, onclick, attributes = {}) {
  const named = name ? { "aria-label": name, title: name } : {};
  return element("button", { type: "button", class: "ld-button", onclick, ...named, ...attributes }, content);
}

function escaped(text) {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

function uniqueId() {
  return Date.now().toString(36) + Math.random().toString(36).slice(2);
}

/** The arrays of one recording, each decoded when it is first read. */
class Arrays {
  constructor(packed) {
    this.packed = packed;
    this.decoded = [];
  }

  flat(index) {
    if (!this.decoded[index]) {
      const text = atob(this.packed[index].data);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      this.decoded[index] = new (this.packed[index].single ? Float32Array : Float64Array)(bytes.buffer);
    }
    return this.decoded[index];
  }

  /** Entry k along the first axis, or the last entry if there are fewer. */
  row(index, k) {
    const count = this.packed[index].shape[0];
    const size = this.flat(index).length / count;
    const start = Math.min(k, count - 1) * size;
    return this.flat(index).subarray(start, start + size);
  }

  /** The numbers that a field of a mark or a panel stands for in iteration k. */
  read(field, k) {
    if (typeof field === "number") return [field];
    return "track" in field ? this.row(field.track, k) : this.flat(field.fixed);
  }

  columns(field) {
    return this.packed[field.track ?? field.fixed].shape.at(-1);
  }
}

function formatNumber(value, digits = 5) {
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 10 ** Math.max(digits, 6));
  const [mantissa, exponent] = (plain ? String(rounded) : rounded.toExponential()).split("e");
  const raised = (exponent ?? "").replace("+", "").replace(/./g, (c) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(c)]);
  const text = plain ? mantissa : `${mantissa}·10${raised}`.replace(/^(-?)1·/, "$1");
  return text.replace("-", "−");
}

/** As many entries as fit a line. Python sends at most seven, and a seventh means that there may be more. */
function formatVector(values, digits = 4) {
  const shown = Array.from(values.slice(0, 6), (value) => formatNumber(value, digits));
  while (shown.join(", ").length > 54) shown.pop();
  return `(${shown.join(", ")}${values.length > shown.length ? ", …" : ""})`;
}

/** Change one part of the address without a new entry in the browser's history. */
function setInAddress(name, value) {
  const address = new URL(location.href);
  if (value) address.searchParams.set(name, value);
  else address.searchParams.delete(name);
  if (address.href !== location.href) history.replaceState(history.state, "", address);
}
