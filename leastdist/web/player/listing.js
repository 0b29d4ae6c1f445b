/** @import { ListingLine } from "../messages.js" */
import { element } from "../common/dom.js";

/** An algorithm's lines, with the current one lit. */
export class Listing {
  html = "";
  lit = 0;
  /** The first line in view. */
  first = 0;
  node = element("ol", { class: "ld-listing", tabindex: 0, "aria-label": "The algorithm's listing" });

  /** @param {ListingLine[]} lines @param {string} number */
  show(lines, number) {
    const html = lines
      .map(
        (line) => `<li class="${line.nested ? "ld-nested" : ""}"><b>${line.number}</b><span>${line.text}</span></li>`,
      )
      .join("");
    if (html !== this.html) {
      Object.assign(this, { html, first: 0 });
      this.node.innerHTML = html;
    }
    this.lit = lines.findIndex((line) => line.number === number);
    this.node.querySelector("[aria-current]")?.removeAttribute("aria-current");
    this.node.children[this.lit]?.setAttribute("aria-current", "step");
    this.fit();
  }

  /** Where not all lines fit, show whole ones only, the lit one among them. */
  fit() {
    const { node } = this;
    Object.assign(node.style, { maxHeight: "", marginBottom: "" });
    const room = node.getBoundingClientRect().height;
    const lines = [...node.children].map((line) => line.getBoundingClientRect());
    const end = lines.length - 1;
    /** @param {number} from @param {number} to */
    const height = (from, to) => lines[to].bottom - lines[from].top;
    node.classList.remove("ld-more-above", "ld-more-below");
    if (!room || end < 0 || height(0, end) <= room + 0.5) return;

    const lit = Math.max(this.lit, 0);
    let first = Math.min(this.first, Math.max(lit - 1, 0));
    while (first < lit && height(first, Math.min(lit + 1, end)) > room) first++;
    while (first > 0 && height(first - 1, end) <= room) first--;
    let last = lit;
    while (last < end && height(first, last + 1) <= room) last++;
    this.first = first;
    const used = Math.min(height(first, last), room);
    Object.assign(node.style, { maxHeight: `${used}px`, marginBottom: `${room - used}px` });
    node.classList.toggle("ld-more-above", first > 0);
    node.classList.toggle("ld-more-below", last < end);
    node.scrollTop = lines[first].top - lines[0].top;
  }
}
