// Dragging, by mouse, touch or keyboard. Python works out what a move means.

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Sends moves one at a time, so that a slow answer never builds a queue; only the latest move waits. */
class Mover {
  constructor(send, onBusy = () => {}) {
    Object.assign(this, { send, onBusy, waiting: [], sent: null });
  }

  get busy() {
    return Boolean(this.sent || this.waiting.length);
  }

  move(handle, to, gesture, released) {
    const letGo = released && !this.sent?.released;
    if (this.waiting.at(-1)?.gesture === gesture) this.waiting.pop();
    this.waiting.push({ id: uniqueId(), handle, to, gesture, released });
    // A release overtakes the move that is under way: Streamlit drops a rerun when the next is asked for.
    if (!this.sent || (letGo && this.waiting.length === 1)) this.next();
  }

  answered(id) {
    if (this.sent?.id === id) this.next();
  }

  next() {
    clearTimeout(this.patience);
    this.sent = this.waiting.shift() ?? null;
    this.onBusy(this.busy);
    if (!this.sent) return;
    this.send(this.sent);
    // A rerun can be cut short by another, and then no answer comes. A slow run must not block the next drag.
    this.patience = setTimeout(() => this.next(), 1500);
  }
}

class HandleButton {
  constructor(picture) {
    this.picture = picture;
    this.node = element("button", {
      type: "button",
      "data-testid": "handle",
      "aria-roledescription": "draggable point",
      onpointerdown: (event) => this.grab(event),
      onpointermove: (event) => this.drag(event),
      onpointerup: () => this.release(),
      onpointercancel: () => this.release(),
      onkeydown: (event) => this.nudge(event),
    });
  }

  update(spec, at) {
    // While a move is under way, the handle stays under the hand.
    if (!this.grip && !(this.gesture && this.picture.mover.busy)) Object.assign(this, { spec, at, gesture: null });
    this.node.className = `ld-handle ld-${spec.role ?? "data"}${spec.square ? " ld-handle-square" : ""}`;
    this.node.dataset.handle = spec.key;
    this.node.title = `Drag ${spec.name}`;
    this.place();
  }

  place() {
    const { box, toScreen } = this.picture.view;
    this.pixel = toScreen(this.at);
    this.node.hidden = !inside(this.pixel, grown(box, 1)) && !this.grip && document.activeElement !== this.node;
    this.node.style.left = `${clamp(this.pixel[0], box[0], box[2])}px`;
    this.node.style.top = `${clamp(this.pixel[1], box[1], box[3])}px`;
    this.node.setAttribute("aria-label", `${this.spec.name}, at ${formatVector(this.at)}. The arrow keys move it.`);
  }

  grab(event) {
    // Taking the focus would make Left and Right move the handle, where people expect them to step.
    event.preventDefault();
    document.activeElement?.blur();
    this.node.setPointerCapture(event.pointerId);
    this.grip = [this.pixel[0] - event.clientX, this.pixel[1] - event.clientY];
    this.gesture = uniqueId();
    this.moved = false;
  }

  drag(event) {
    if (!this.grip) return;
    const { box, toWorld } = this.picture.view;
    const pixel = [clamp(event.clientX + this.grip[0], box[0], box[2]), clamp(event.clientY + this.grip[1], box[1], box[3])];
    this.moveTo(toWorld(pixel), false);
  }

  release() {
    if (this.grip && this.moved) this.report(true);
    this.grip = null;
  }

  nudge(event) {
    const direction = ARROWS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.stopPropagation();
    this.gesture ??= uniqueId();
    const stride = this.spec.step * (event.shiftKey ? 5 : 1);
    this.moveTo([0, 1].map((axis) => this.at[axis] + direction[axis] * stride), true);
  }

  moveTo(point, released) {
    const to = point.map((value) => Math.round(value / this.spec.step) * this.spec.step);
    if (this.spec.vertical) to[0] = this.at[0];
    if (distance(to, this.at) < this.spec.step / 100) return;
    Object.assign(this, { at: to, moved: true });
    this.place();
    this.report(released);
  }

  report(released) {
    this.picture.mover.move(this.spec.key, this.at.map((value) => value * (this.spec.unit ?? 1)), this.gesture, released);
  }
}

const EXPONENTS = [1, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 6, 7, 8, 10, 14, 20, 50, Infinity];

/** The slider for p reports as a handle named "p". JSON has no ∞, so p travels as text. */
class ExponentSlider {
  constructor(mover) {
    const report = (released) => {
      const p = EXPONENTS[this.input.value];
      this.write(p);
      mover.move("p", [String(p)], (this.gesture ??= uniqueId()), released);
      if (released) this.gesture = null;
    };
    this.input = element("input", {
      type: "range", min: 0, max: EXPONENTS.length - 1, "aria-label": "The exponent p",
      oninput: () => report(false),
      onchange: () => report(true),
      onpointerup: () => setTimeout(() => this.input.blur()),
    });
    this.text = element("span");
    this.node = element("span", { class: "ld-exponent" }, this.text, this.input);
    this.mover = mover;
  }

  update(text) {
    this.node.hidden = !text;
    if (!text || this.gesture || this.mover.busy) return;
    this.input.value = EXPONENTS.findIndex((p) => p >= Number(text));
    this.write(Number(text));
  }

  write(p) {
    this.text.textContent = `p = ${formatNumber(p)}`;
    this.input.setAttribute("aria-valuetext", formatNumber(p));
  }
}
