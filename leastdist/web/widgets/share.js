// Keeps the problem in the address bar, and copies that address. The player adds the step.

/** @import { ShareData } from "../messages.js" */
import { button, element } from "../common/dom.js";

export class Share {
  /** @param {HTMLElement} host */
  constructor(host) {
    this.address = element("input", { type: "text", readonly: "", hidden: "", "aria-label": "The link" });
    this.button = button("Copy link", "", () => this.copy());
    this.said = element("span", { role: "status" });
    host.append(element("div", { class: "ld-root ld-share" }, this.button, this.said, this.address));
    // What was copied is no longer "this step".
    window.addEventListener("leastdist-address", () => this.address.value !== location.href && this.forget());
  }

  /** @param {ShareData} data */
  show({ fits }) {
    this.button.hidden = !fits;
    if (!fits || this.address.value !== location.href) this.forget();
  }

  forget() {
    Object.assign(this.address, { hidden: true, value: "" });
    this.said.textContent = this.button.hidden
      ? "This problem is too large for a link. Share it as a problem file."
      : "";
  }

  async copy() {
    Object.assign(this.address, { hidden: false, value: location.href }).select();
    // A class's server is plain http, where browsers offer no clipboard.
    const copied = await navigator.clipboard?.writeText(location.href).then(
      () => true,
      () => false,
    );
    this.said.textContent = copied
      ? "Copied. It opens this problem, these settings and this step."
      : "Copy this address:";
  }
}
