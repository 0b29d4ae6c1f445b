// One panel on the screen. `frame` says what to show: the iteration k, the phase, and whether to zoom.

const STRETCHES = 200;

/** Which of a long line's first `count` points to draw: its ends, and the lowest and highest of each stretch. */
function outlineOf(flat, size, count) {
  const stride = Math.ceil(flat.length / size / STRETCHES);
  const chosen = [];
  for (let start = 0; start < count; start += stride) {
    let [low, high] = [start, start];
    for (let i = start; i < Math.min(start + stride, count); i++) {
      if (flat[i * size + 1] < flat[low * size + 1]) low = i;
      if (flat[i * size + 1] > flat[high * size + 1]) high = i;
    }
    chosen.push(Math.min(low, high), Math.max(low, high));
  }
  return count ? [0, ...chosen, count - 1] : [];
}

class Picture {
  /** `cameras` outlives the picture, so that a scene in space stays as it was turned. */
  constructor({ mover = null, cameras = new Map() } = {}) {
    Object.assign(this, { mover, cameras, handles: new Map(), labelChoices: new Map(), extraMarks: [] });
    this.caption = element("figcaption");
    this.svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    this.svg.setAttribute("role", "img");
    this.note = element("p", { class: "ld-empty" });
    this.canvas = element("div", {
      class: "ld-canvas",
      onpointerdown: (event) => this.startTurning(event),
      onpointermove: (event) => this.turning && this.turn(event.clientX - this.turning[0], event.clientY - this.turning[1], event),
      onlostpointercapture: () => (this.turning = null),
      onkeydown: (event) => this.turnByKey(event),
    }, this.svg, this.note);
    this.node = element("figure", { class: "ld-picture" }, this.caption, this.canvas);
    new ResizeObserver(() => this.measure()).observe(this.canvas);
  }

  /** `moved` says that the panel changed by dragging, and then the view stays put if it can. */
  set(panel, arrays, moved = false) {
    if (panel === this.panel) return;
    const stays = moved && this.handles.size && panel.key === this.panel?.key && this.view?.visible && "fixed" in panel.window;
    this.kept = stays ? { corners: this.corners, visible: this.view.visible } : null;
    Object.assign(this, { panel, arrays, spatial: arrays.columns(panel.window) === 3 });
    this.caption.innerHTML = panel.title;
    this.note.textContent = panel.when_empty ?? "";
    this.svg.setAttribute("aria-label", panel.description);
    this.node.dataset.panel = panel.key;
    this.canvas.classList.toggle("ld-spatial", this.spatial);
    const turnable = { tabindex: 0, role: "group", "aria-label": "A scene in space. The arrow keys turn it.", title: "Drag to turn" };
    for (const [name, value] of Object.entries(turnable)) {
      if (this.spatial) this.canvas.setAttribute(name, value);
      else this.canvas.removeAttribute(name);
    }
    // A scene opens from the side that Python chose, until someone turns it or moves the problem.
    const [turn, tilt] = panel.camera ?? [-0.9, 0.4];
    const camera = this.cameras.get(panel.key);
    if (this.spatial && (!camera || !(camera.turned || moved))) this.cameras.set(panel.key, { turn, tilt });
  }

  get dragging() {
    return [...this.handles.values()].some((handle) => handle.grip);
  }

  measure() {
    const style = getComputedStyle(this.canvas);
    this.font = { size: parseFloat(style.fontSize), family: style.fontFamily };
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
    if (this.frame && this.size[0]) this.draw(this.frame);
  }

  draw(frame) {
    this.frame = frame;
    // Asking for a size costs a layout, so after the first time only the observer asks.
    if (!this.size) return this.measure();
    if (!this.size[0]) return;
    const { panel, font } = this;
    this.corners = this.window(frame);
    const empty = !this.corners.every(Number.isFinite);
    this.note.hidden = !empty;
    this.svg.setAttribute("viewBox", `0 0 ${this.size.join(" ")}`);
    if (empty) return this.svg.replaceChildren();
    // The view is frozen under a hand, or the handle would run away from it.
    if (!this.dragging) {
      this.view = this.spatial
        ? spaceView(panel, this.corners, ...this.size, this.cameras.get(panel.key))
        : flatView(panel, this.corners, ...this.size, font);
    }
    const { box } = this.view;
    const axes = this.view.axes();
    // A small scene in space has room for the names of its fixed points only.
    const cramped = this.spatial && this.size[1] < 14 * font.size;
    const labels = axes.names.filter((name) => name.runs.length && !cramped).map((name, i) => ({ ...name, role: "guide", name: `axis ${i}` }));
    const ink = [];
    const dots = this.drawHandles().flatMap(([x, y]) => SIDES.slice(0, 4).map(([dx, dy]) => [x + 4 * dx, y + 4 * dy]));
    let marks = "";
    for (const mark of [...panel.marks, ...this.extraMarks]) {
      const points = mark.shown && !mark.shown.includes(frame.phase) ? [] : this.pixelsOf(mark, frame);
      if (!points.some(isPoint)) continue;
      const drawn = SHAPES[mark.shape](points, box, mark, this.view);
      const looks = [mark.role, `is-${mark.shape}`, mark.dashed && "dashed", mark.faint && "faint", mark.lit?.includes(frame.phase) && "lit"];
      marks += `<g class="${looks.filter(Boolean).map((look) => `ld-${look}`).join(" ")}">${drawn.svg}</g>`;
      if (!mark.faint) ink.push(...drawn.ink);
      dots.push(...(drawn.dots ?? []));
      if (!mark.label.length || (cramped && ("track" in mark.points || mark.shape !== "point"))) continue;
      // A mark and its successor share a name, and so a place for their label.
      const name = `${mark.shape} ${mark.role} ${mark.label[0][0].replace("new ", "")}`;
      labels.push({ ...drawn, runs: mark.label, role: mark.role, name });
    }
    // A nested <svg> clips what is in it.
    const [x, y, width, height] = [box[0], box[1], box[2] - box[0], box[3] - box[1]];
    const frameOfMarks = `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">`;
    this.svg.innerHTML = `${axes.svg}${frameOfMarks}${marks}</svg>${placeLabels(labels, ink, dots, box, font, this.labelChoices)}`;
  }

  window(frame) {
    if (frame.zoom && this.panel.zoom) return Array.from(this.arrays.read(this.panel.zoom, frame.k));
    const wanted = Array.from(this.arrays.read(this.panel.window, frame.k));
    if (!this.kept) return wanted;
    // A window includes a margin, and only what is within the margin has to stay in sight.
    const core = [0.07, 0.93].map((share) => between(wanted, wanted.slice(2), share));
    const large = distance(...core) > 0.4 * distance(this.kept.corners, this.kept.corners.slice(2));
    return this.dragging || (large && core.every((corner) => inside(corner, this.kept.visible))) ? this.kept.corners : wanted;
  }

  pixelsOf(mark, frame) {
    if (mark.given) return mark.given.map(this.view.toScreen);
    const k = frame.k + (mark.ahead ? 1 : 0);
    const size = this.spatial ? 3 : 2;
    const flat = this.arrays.read(mark.points, k);
    const scale = mark.scale === undefined ? 1 : this.arrays.read(mark.scale, k)[0];
    const centre = mark.centre ? this.arrays.read(mark.centre, k) : [0, 0, 0];
    const count = Math.min(flat.length / size, mark.grows_at === undefined ? Infinity : k + (frame.phase >= mark.grows_at));
    const point = [0, 0, 0];
    const long = mark.shape === "line" && flat.length / size > 3 * STRETCHES;
    return (long ? outlineOf(flat, size, count) : Array.from({ length: count }, (_, i) => i)).map((i) => {
      for (let axis = 0; axis < size; axis++) point[axis] = centre[axis] + scale * flat[i * size + axis];
      return this.view.toScreen(point);
    });
  }

  drawHandles() {
    const specs = (this.mover && this.panel.handles) || [];
    for (const [key, handle] of this.handles) {
      if (handle.grip || specs.some((spec) => spec.key === key)) continue;
      handle.node.remove();
      this.handles.delete(key);
    }
    return specs.map((spec) => {
      if (!this.handles.has(spec.key)) this.canvas.append(this.handles.set(spec.key, new HandleButton(this)).get(spec.key).node);
      this.handles.get(spec.key).update(spec, Array.from(this.arrays.read(spec.at, 0)));
      return this.handles.get(spec.key).pixel;
    });
  }

  startTurning(event) {
    if (!this.spatial) return;
    event.preventDefault();
    document.activeElement?.blur();
    this.canvas.setPointerCapture(event.pointerId);
    this.turning = [event.clientX, event.clientY];
  }

  turnByKey(event) {
    if (!this.spatial || !ARROWS[event.key]) return;
    event.preventDefault();
    event.stopPropagation();
    this.turn(15 * ARROWS[event.key][0], -15 * ARROWS[event.key][1]);
  }

  turn(right, down, event) {
    if (event) this.turning = [event.clientX, event.clientY];
    const camera = this.cameras.get(this.panel.key);
    camera.turned = true;
    camera.turn -= right / 110;
    camera.tilt = clamp(camera.tilt + down / 110, -Math.PI / 2, Math.PI / 2);
    this.draw(this.frame);
  }
}

/** A row or a stack of pictures, which are reused when the panels change, so that a drag is not cut off. */
class Gallery {
  constructor(className, options) {
    Object.assign(this, { options, pictures: [], node: element("div", { class: className }) });
  }

  set(panels, arrays, moved) {
    while (this.pictures.length > panels.length) this.pictures.pop().node.remove();
    while (this.pictures.length < panels.length) {
      this.pictures.push(new Picture(this.options));
      this.node.append(this.pictures.at(-1).node);
    }
    panels.forEach((panel, index) => this.pictures[index].set(panel, arrays, moved));
  }

  draw(frame) {
    for (const picture of this.pictures) picture.draw(frame);
  }
}
