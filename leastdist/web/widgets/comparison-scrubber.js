import { button, element } from "../common/dom.js";
import { clamp, lastNotAfter } from "../common/numbers.js";

const LONGEST_PLAY = 120; // ticks

/** How far the methods have come: to the same iteration, or each as far as the same work takes it. */
export class ComparisonScrubber {
  /** For each series, where its iterations lie on the axis. @type {number[][]} */
  series = [];
  /** Every place on the axis at which some method moves. */
  stops = [0];
  /** At the end it is ∞, so that it stays there when the runs change. */
  place = Infinity;
  unit = "";
  timer = 0;

  /** @param {() => void} redraw */
  constructor(redraw) {
    this.redraw = redraw;
    /** @type {HTMLInputElement} */
    this.input = element("input", {
      type: "range",
      class: "ld-scrubber",
      min: 0,
      "aria-label": "Position in the runs",
      oninput: () => this.step(Number(this.input.value) - this.index),
    });
    this.playButton = button("Play", "", () => this.setPlaying(!this.timer));
    this.text = element("span", { class: "ld-place" });
    this.node = element("div", { class: "ld-controls" }, this.playButton, this.input, this.text);
  }

  /** @param {number[][]} works Each series' work by each iteration. @param {boolean} byWork */
  set(works, byWork) {
    this.series = works.map((each) => each.map((work, k) => (byWork ? Math.round(work) : k)));
    const stops = [...new Set(this.series.flat())].sort((a, b) => a - b);
    this.stops = stops.length ? stops : [0];
    this.unit = byWork ? "work" : "k =";
    this.write();
  }

  get index() {
    return lastNotAfter(this.stops, this.place);
  }

  /** Each series' iteration; −1 before it has its first. */
  get ks() {
    const place = this.stops[this.index];
    return this.series.map((each) => (each[0] <= place ? lastNotAfter(each, place) : -1));
  }

  /** @param {number} by */
  step(by) {
    this.setPlaying(false);
    this.go(this.index + by);
  }

  /** @param {number} index */
  go(index) {
    this.place = index >= this.stops.length - 1 ? Infinity : this.stops[Math.max(index, 0)];
    this.write();
    this.redraw();
  }

  /** @param {boolean} playing */
  setPlaying(playing) {
    clearTimeout(this.timer);
    this.timer = 0;
    this.playButton.textContent = playing ? "Pause" : "Play";
    if (!playing) return;
    if (this.place === Infinity) this.go(0);
    // Most happens in the first few iterations, so it begins slowly and gathers speed.
    const wait = () => {
      this.timer = setTimeout(tick, clamp(700 - 40 * this.index, 80, 700));
    };
    const tick = () => {
      this.go(this.index + Math.ceil(Math.min(this.index / 15 || 1, this.stops.length / LONGEST_PLAY)));
      if (this.place === Infinity || !this.node.isConnected) this.setPlaying(false);
      else wait();
    };
    wait();
  }

  write() {
    const { index, stops } = this;
    const text = `${this.unit} ${stops[index].toLocaleString("en")} of ${stops[stops.length - 1].toLocaleString("en")}`;
    Object.assign(this.input, { max: stops.length - 1, value: index });
    this.input.setAttribute("aria-valuetext", text);
    this.text.textContent = text;
  }
}
