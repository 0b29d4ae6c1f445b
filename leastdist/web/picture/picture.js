// One panel on the screen.

/** @import { Arrays } from "../common/arrays.js" */
/** @import { Mark, Panel } from "../messages.js" */
/** @import { Viewport } from "./axes.js" */
/** @import { Line } from "../screen/outbox.js" */
/** @import { Label } from "./labels.js" */
/** @import { Box, Point } from "./plane.js" */
/** @import { Camera } from "./projection.js" */
import { dropFocus, element, setMarkup } from "../common/dom.js";
import { clamp } from "../common/numbers.js";
import { flatViewport, spaceViewport } from "./axes.js";
import { ARROWS, HandleButton } from "./handles.js";
import { DIAGONALS, placeLabels, scaleOf } from "./labels.js";
import { between, distance, inside, isPoint, thinned } from "./plane.js";
import { drawSeries, inSeries } from "./series.js";
import { SHAPES } from "./shapes.js";

/** @typedef {Pick<Mark, "shape" | "role" | "label" | "marker"> & { at: Point[] }} Overlay A mark made in the browser. */
/**
 * What to show of a panel. In a comparison each series has its own k, and `unnamed` leaves out their labels.
 * @typedef {{ k: number, phase: number, zoom?: boolean, overlays?: Overlay[], ks?: number[], unnamed?: boolean }} Frame
 */
/**
 * Without `line` there are no handles. `cameras` outlives the picture, so that a scene stays as it was turned.
 * @typedef {{ line?: Line | null, cameras?: Map<string, Camera> }} PictureOptions
 */

const STRETCHES = 200; // of a long line, each of which is drawn by two points
const SWIPE = 10; // pixels sideways, from which a finger turns a scene
const TURNABLE = {
  tabindex: "0",
  role: "group",
  "aria-label": "A scene in space. The arrow keys turn it.",
  title: "Drag to turn",
};

export class Picture {
  /** @type {Map<string, HandleButton>} */
  handles = new Map();
  /** @type {Map<string, string>} */
  labelChoices = new Map();
  /** @type {Frame | null} */
  frame = null;
  /** @type {Viewport | null} */
  viewport = null;
  /** @type {number[]} */
  corners = [];
  /** The window from before a drag. @type {{ corners: Box, visible: Box } | null} */
  kept = null;
  /** @type {[width: number, height: number] | null} */
  size = null;
  font = { size: 0, family: "" };
  /** Where the pointer was, while it turns a scene in space. @type {Point | null} */
  pointer = null;
  mayScroll = false;

  /** @param {Panel} panel @param {Arrays} arrays @param {boolean} moved @param {PictureOptions} options */
  constructor(panel, arrays, moved, { line = null, cameras = new Map() }) {
    this.panel = panel;
    this.arrays = arrays;
    this.line = line;
    this.cameras = cameras;
    this.caption = element("figcaption");
    this.svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    this.svg.setAttribute("role", "img");
    this.note = element("p", { class: "ld-empty" });
    this.canvas = element("div", {
      class: "ld-canvas",
      onpointerdown: (event) => this.startTurning(event),
      onpointermove: (event) => this.turnByPointer(event),
      onlostpointercapture: () => (this.pointer = null),
      onkeydown: (event) => this.turnByKey(event),
    });
    this.canvas.append(this.svg, this.note);
    this.node = element("figure", { class: "ld-picture" }, this.caption, this.canvas);
    new ResizeObserver(() => this.measure()).observe(this.canvas);
    this.describe(moved);
  }

  /**
   * `moved` says that the panel changed by dragging, and then the window stays put if it can.
   * @param {Panel} panel @param {Arrays} arrays @param {boolean} moved
   */
  set(panel, arrays, moved) {
    if (panel === this.panel) return;
    const visible = this.viewport?.visible;
    const stays = moved && this.handles.size && panel.key === this.panel.key && "fixed" in panel.window;
    this.kept = stays && visible ? { corners: this.corners, visible } : null;
    this.panel = panel;
    this.arrays = arrays;
    this.describe(moved);
  }

  /** @param {boolean} moved */
  describe(moved) {
    const { panel, spatial } = this;
    setMarkup(this.caption, panel.title);
    this.note.textContent = panel.when_empty;
    this.svg.setAttribute("aria-label", panel.description);
    this.node.dataset.panel = panel.key;
    this.canvas.classList.toggle("ld-spatial", spatial);
    for (const [name, value] of Object.entries(TURNABLE)) {
      if (spatial) this.canvas.setAttribute(name, value);
      else this.canvas.removeAttribute(name);
    }
    // A scene opens from the side that Python chose, until someone turns it or moves the problem.
    const camera = this.cameras.get(panel.key);
    if (panel.camera && !(camera && (camera.turned || moved))) {
      this.cameras.set(panel.key, { turn: panel.camera[0], tilt: panel.camera[1] });
    }
  }

  get spatial() {
    return this.arrays.columns(this.panel.window) === 3;
  }

  get camera() {
    return this.spatial ? this.cameras.get(this.panel.key) : undefined;
  }

  get labelFont() {
    return this.font;
  }

  get dragging() {
    return [...this.handles.values()].some((handle) => handle.grip);
  }

  measure() {
    const style = getComputedStyle(this.canvas);
    this.font = { size: parseFloat(style.fontSize), family: style.fontFamily };
    this.size = [this.canvas.clientWidth, this.canvas.clientHeight];
    this.redraw();
  }

  redraw() {
    if (this.frame) this.draw(this.frame);
  }

  /** @param {Frame} frame */
  draw(frame) {
    this.frame = frame;
    const { panel, font, size, camera } = this;
    // Asking for a size costs a layout, so after the first time only the observer asks.
    if (!size) this.measure();
    if (!size?.[0]) return;
    this.corners = this.window(frame);
    const empty = !this.corners.every(Number.isFinite);
    this.note.hidden = !empty;
    this.svg.setAttribute("viewBox", `0 0 ${size.join(" ")}`);
    // The viewport is frozen under a hand, or the handle would run away from it.
    if (!empty && !this.dragging) {
      this.viewport = camera
        ? spaceViewport(panel, this.corners, ...size, camera)
        : flatViewport(panel, this.corners, ...size, font);
    }
    // A small scene in space has room for the names of its fixed points only.
    const cramped = this.spatial && size[1] < 14 * font.size;
    this.svg.innerHTML = empty || !this.viewport ? "" : this.contents(frame, this.viewport, cramped);
  }

  /** @param {Frame} frame @param {Viewport} viewport @param {boolean} cramped */
  contents(frame, viewport, cramped) {
    const { box, toScreen } = viewport;
    const axes = viewport.axes();
    /** @type {Label[]} */
    const labels = axes.names
      .filter((name) => name.text.length && !cramped)
      .map((name, i) => ({ ...name, role: "guide", name: `axis ${i}` }));
    /** @type {Point[]} */
    const ink = [];
    const dots = this.drawHandles(viewport).flatMap(([x, y]) => DIAGONALS.map(([dx, dy]) => [x + 4 * dx, y + 4 * dy]));
    let marks = "";
    for (const mark of [...this.panel.marks, ...(frame.overlays ?? [])]) {
      const points = "at" in mark ? mark.at.map(toScreen) : this.pixelsOf(mark, frame, toScreen);
      if (!points.some(isPoint)) continue;
      const own = "at" in mark ? null : mark;
      const series = own?.series ?? null;
      const look = { marker: mark.marker, toScreen, scale: scaleOf(this.font) };
      const drawn = own && series !== null ? drawSeries(own, points, box, look) : SHAPES[mark.shape](points, box, look);
      const looks = [
        mark.role,
        `is-${mark.shape}`,
        own?.dashed && "dashed",
        own?.faint && "faint",
        own?.lit.includes(frame.phase) && "lit",
      ];
      const classes = looks.filter(Boolean).map((name) => `ld-${name}`);
      marks += inSeries(`<g class="${classes.join(" ")}">${drawn.svg}</g>`, series);
      if (!own?.faint) ink.push(...drawn.ink);
      dots.push(...(drawn.dots ?? []));
      if (series !== null && frame.unnamed) continue;
      if (!mark.label.length || (cramped && !(own && "fixed" in own.points && mark.shape === "point"))) continue;
      // A mark and its successor share a name, and so a place for their label.
      const name = `${mark.shape} ${mark.role} ${mark.label[0][0].replace("new ", "")}`;
      const line = mark.shape === "line" && series === null ? drawn.ink : undefined;
      labels.push({ ...drawn, text: mark.label, role: mark.role, name, line, bound: own?.bound, series });
    }
    // A nested <svg> clips what is in it.
    const [x, y, width, height] = [box[0], box[1], box[2] - box[0], box[3] - box[1]];
    const clip = `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">`;
    return `${axes.svg}${clip}${marks}</svg>${placeLabels(labels, ink, dots, box, this.labelFont, this.labelChoices)}`;
  }

  /** @param {Frame} frame */
  window(frame) {
    const { panel, kept } = this;
    if (frame.zoom && panel.zoom) return Array.from(this.arrays.read(panel.zoom, frame.k));
    const wanted = Array.from(this.arrays.read(panel.window, frame.k));
    if (!kept) return wanted;
    // A window includes a margin, and only what is within the margin has to stay in sight.
    const [from, to] = [0.07, 0.93].map((share) => between(wanted, wanted.slice(2), share));
    const large = distance(from, to) > 0.4 * distance(kept.corners, kept.corners.slice(2));
    return this.dragging || (large && inside(from, kept.visible) && inside(to, kept.visible)) ? kept.corners : wanted;
  }

  /** @param {Mark} mark @param {Frame} frame @param {Viewport["toScreen"]} toScreen */
  pixelsOf(mark, frame, toScreen) {
    if (!mark.shown.includes(frame.phase)) return [];
    const k = (mark.series === null ? frame.k : (frame.ks?.[mark.series] ?? frame.k)) + Number(mark.ahead);
    if (k < 0) return [];
    const size = this.spatial ? 3 : 2;
    const flat = this.arrays.read(mark.points, k);
    const scale = this.arrays.read(mark.scale ?? 1, k)[0];
    const centre = mark.centre ? this.arrays.read(mark.centre, k) : [0, 0, 0];
    const known = mark.grows_at === null ? Infinity : k + Number(frame.phase >= mark.grows_at);
    const count = Math.min(flat.length / size, known);
    const point = [0, 0, 0];
    const long = mark.shape === "line" && flat.length / size > 3 * STRETCHES;
    return (long ? thinned(flat, size, count, STRETCHES) : Array.from({ length: count }, (_, i) => i)).map((i) => {
      for (let axis = 0; axis < size; axis++) point[axis] = centre[axis] + scale * flat[i * size + axis];
      return toScreen(point);
    });
  }

  /** Returns their pixels. @param {Viewport} viewport */
  drawHandles(viewport) {
    const { line, panel } = this;
    if (!line) return [];
    for (const [key, button] of this.handles) {
      if (button.grip || panel.handles.some((handle) => handle.key === key)) continue;
      button.node.remove();
      this.handles.delete(key);
    }
    return panel.handles.map((handle) => {
      const at = Array.from(this.arrays.read(handle.at, 0));
      let button = this.handles.get(handle.key);
      if (!button) {
        button = new HandleButton(line, handle, at, viewport, () => this.redraw());
        this.handles.set(handle.key, button);
        this.canvas.append(button.node);
      }
      button.update(handle, at, viewport);
      return button.pixel;
    });
  }

  /** @param {PointerEvent} event */
  startTurning(event) {
    if (!this.spatial) return;
    event.preventDefault();
    dropFocus();
    this.canvas.setPointerCapture(event.pointerId);
    this.pointer = [event.clientX, event.clientY];
    this.mayScroll = event.pointerType === "touch";
  }

  /** @param {PointerEvent} event */
  turnByPointer({ clientX, clientY }) {
    if (!this.pointer) return;
    // A finger that sets out up or down scrolls the page.
    this.mayScroll &&= Math.abs(clientX - this.pointer[0]) < SWIPE;
    if (this.mayScroll) return;
    this.turn(clientX - this.pointer[0], clientY - this.pointer[1]);
    this.pointer = [clientX, clientY];
  }

  /** @param {KeyboardEvent} event */
  turnByKey(event) {
    const direction = ARROWS[event.key];
    if (!this.spatial || !direction) return;
    event.preventDefault();
    event.stopPropagation();
    this.turn(15 * direction[0], -15 * direction[1]);
  }

  /** @param {number} right @param {number} down */
  turn(right, down) {
    const { camera, frame } = this;
    if (!camera || !frame) return;
    camera.turned = true;
    camera.turn -= right / 110;
    camera.tilt = clamp(camera.tilt + down / 110, -Math.PI / 2, Math.PI / 2);
    this.draw(frame);
  }
}
