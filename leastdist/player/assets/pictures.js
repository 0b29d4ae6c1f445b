// Pictures outside the player, side by side: those of the norms page, the lesson and the exercises.

class Pictures {
  constructor(host, send) {
    this.mover = new Mover(send);
    this.gallery = new Gallery("ld-row", { mover: this.mover });
    this.exponent = new ExponentSlider(this.mover);
    this.words = element("div", { class: "ld-words", role: "status", "aria-live": "polite" });
    const tools = element("div", { class: "ld-bar-of-tools" }, this.exponent.node, element("span", { class: "ld-tabs" }), ...saveButtons(() => this.gallery.pictures));
    this.node = element("div", { class: "ld-root ld-pictures", "data-testid": "pictures" }, tools, this.gallery.node, this.words);
    host.append(this.node);
  }

  show({ panels, arrays, height, p, words, k, phase, answered }) {
    const moved = this.mover.busy;
    this.mover.answered(answered);
    this.exponent.update(p);
    this.node.style.setProperty("--ld-height", `${height}px`);
    if (words !== this.told) this.words.innerHTML = this.told = words;
    this.gallery.set(panels, new Arrays(arrays), moved);
    this.gallery.draw({ k, phase });
  }
}
