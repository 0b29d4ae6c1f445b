// The player. A key press only moves a number; drawing waits for the next frame, so no press is lost.

/** @import { PlayerData, Send } from "../messages.js" */
/** @import { Frame } from "../picture/picture.js" */
import { button, element, setInAddress, uniqueId } from "../common/dom.js";
import { clamp, lastNotAfter } from "../common/numbers.js";
import { DragQueue } from "../picture/drag-queue.js";
import { ExponentSlider } from "../picture/exponent-slider.js";
import { saveButtons } from "../picture/saving.js";
import { Controls } from "./controls.js";
import { Narration } from "./narration.js";
import { Recording } from "./recording.js";
import { RunPictures, trialOverlays } from "./run-pictures.js";

export class Player {
  step = 0;
  /** The trial that is shown, while stepping through a line search. @type {number | null} */
  trial = null;
  /** @type {string | null} */
  view = null;
  zoom = false;
  presenting = false;
  /** @type {Recording | null} */
  pinned = null;
  /** The moment that the visitor last chose, which a drag through runs of one step must not lose. */
  chosen = 0;
  moved = false;
  inAddress = false;
  listedViews = "";
  /** @type {number[]} */
  addressWrites = [];
  timers = { frame: 0, address: 0, settle: 0 };

  /**
   * `send` carries a drag to Python. Without it nothing can be dragged.
   * @param {HTMLElement} host @param {PlayerData} data @param {Send | null} send
   */
  constructor(host, data, send = null) {
    this.recording = new Recording(data.run);
    /** @type {Float64Array} */
    this.moments = this.recording.moments;
    this.node = element("section", {
      class: "ld-root ld-player",
      "data-testid": "player",
      "aria-label": "Algorithm player",
    });
    this.drags = send && new DragQueue(send, (busy) => this.node.setAttribute("aria-busy", String(busy)));
    const cameras = new Map();
    this.screens = [new RunPictures({ drags: this.drags, cameras }), new RunPictures({ cameras })];
    this.narration = new Narration();
    this.controls = new Controls(this);
    this.exponent = this.drags && new ExponentSlider(this.drags);

    this.tabs = element("span", { class: "ld-tabs", role: "group", "aria-label": "Views" });
    this.zoomButton = button("Zoom", "", () => this.change({ zoom: !this.zoom }), {
      title: "Follow the action closely",
    });
    this.searchButton = button("Line search", "", () => this.toggleSearch(), {
      title: "Step through this iteration's search for α",
    });
    this.presentButton = button("Present", "", () => this.present(!this.presenting));
    this.narration.header.append(this.searchButton);
    this.hint = element("span", { class: "ld-hint" });
    this.controls.node.append(this.hint, this.exponent?.node ?? "", this.presentButton);
    const shown = () => this.screens.filter((screen) => !screen.node.hidden).flatMap((screen) => screen.main.pictures);
    const tools = element("div", { class: "ld-bar-of-tools" }, this.tabs, this.zoomButton, ...saveButtons(shown));
    const screens = element("div", { class: "ld-screens" }, ...this.screens.map((screen) => screen.node));
    const strips = element("div", { class: "ld-strips" }, ...this.screens.map((screen) => screen.side.node));
    this.node.append(
      this.controls.node,
      element("div", { class: "ld-views" }, tools, screens),
      this.narration.node,
      strips,
    );
    this.node.addEventListener("fullscreenchange", () => document.fullscreenElement || this.present(false));
    host.append(this.node);
  }

  /** @param {PlayerData} data */
  show({ run, pinned, step, moved, compact, inAddress, p, answered, view, pageIsBehind }) {
    const { drags } = this;
    drags?.answered(answered);
    // While something is dragged only the player reruns. Once it is at rest, the page catches up.
    clearTimeout(this.timers.settle);
    if (drags && pageIsBehind) {
      this.timers.settle = setTimeout(() => drags.busy || drags.send({ id: uniqueId(), settle: true }), 150);
    }
    this.exponent?.update(p);
    this.node.classList.toggle("ld-compact", compact);
    this.inAddress = inAddress;

    const opened = "step" in this.node.dataset;
    const [sameRun, samePin] = [run.id === this.recording.run.id, pinned?.id === this.pinned?.run.id];
    if (opened && sameRun && samePin) return;
    const place = opened && (sameRun || moved) ? this.chosen : null;
    if (!sameRun) this.recording = new Recording(run);
    if (!samePin) this.pinned = pinned && new Recording(pinned);
    const { moments } = this.recording;
    this.moments = this.pinned ? Float64Array.from(new Set([...moments, ...this.pinned.moments])).sort() : moments;
    this.moved = moved;
    this.view ??= view;
    this.listViews();
    this.go(place === null ? step : lastNotAfter(this.moments, place));
    if (place !== null) this.chosen = place;
  }

  get atEnd() {
    return this.step === this.moments.length - 1;
  }

  get lastK() {
    return Math.max(this.recording.lastK, this.pinned?.lastK ?? 0);
  }

  get k() {
    return Math.floor(this.moments[this.step] / this.recording.momentOf(1, 0));
  }

  /** @param {number} k @param {number} phase */
  stepAt(k, phase) {
    return lastNotAfter(this.moments, this.recording.momentOf(k, phase));
  }

  /** @param {number} step @param {number | null} trial */
  go(step, trial = null) {
    this.step = clamp(step, 0, this.moments.length - 1);
    this.chosen = this.atEnd && this.step ? Infinity : this.moments[this.step];
    this.node.dataset.step = String(this.step);
    this.change({ trial });
    if (this.inAddress) this.writeAddress();
  }

  /** @param {number} by */
  advance(by) {
    const trial = this.trial === null ? null : this.trial + by;
    if (trial !== null && trial >= 0 && trial < this.recording.trials(this.k).length) this.change({ trial });
    else this.go(this.step + by);
  }

  /**
   * To step 1 of another iteration. Going back from within an iteration first returns to its own.
   * @param {number} by
   */
  jump(by) {
    /** @param {number} k */
    const stepOne = (k) =>
      k < 0 ? 0 : k > this.lastK ? Infinity : this.stepAt(k, this.recording.run.timeline.step_one);
    const own = stepOne(this.k);
    this.go(by < 0 && own < this.step ? own : stepOne(this.k + by));
  }

  toggleSearch() {
    const { search } = this.recording.run;
    if (this.trial !== null) this.change({ trial: null });
    else if (search) this.go(this.stepAt(this.k, search.phase), 0);
  }

  /** @param {boolean} presenting */
  present(presenting) {
    this.node.classList.toggle("ld-presenting", presenting);
    this.presentButton.textContent = presenting ? "Leave" : "Present";
    // Where full screen is refused, the style alone fills the window.
    if (presenting) this.node.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === this.node) document.exitFullscreen();
    this.change({ presenting });
  }

  /** @param {{ trial?: number | null, view?: string, zoom?: boolean, presenting?: boolean }} state */
  change(state) {
    Object.assign(this, state);
    this.timers.frame ||= requestAnimationFrame(() => this.draw());
  }

  writeAddress() {
    // Safari refuses more than a hundred changes of address in ten seconds.
    this.addressWrites = this.addressWrites.filter((time) => time > performance.now() - 2000);
    clearTimeout(this.timers.address);
    if (!this.node.isConnected) return;
    if (this.addressWrites.length >= 15) {
      this.timers.address = setTimeout(() => this.writeAddress(), 200);
      return;
    }
    this.addressWrites.push(performance.now());
    setInAddress("step", this.step);
  }

  listViews() {
    const views = this.recording.run.views.map((view) => [view.panels[0].key, view.title]);
    if (String(views) === this.listedViews) return;
    this.listedViews = String(views);
    const tabs = views.map(([view, title]) => {
      const tab = button("", "", () => this.change({ view, trial: null }), { "data-view": view });
      tab.innerHTML = `<span>${title}</span>`;
      return tab;
    });
    this.tabs.replaceChildren(...tabs);
  }

  draw() {
    this.timers.frame = 0;
    const { recording, pinned, trial, zoom } = this;
    const { search } = recording.run;
    const moment = this.moments[this.step];
    const { k, phase, text } = recording.at(moment);
    const trials = k === this.k ? recording.trials(k) : [];
    const [panel] = recording.panels(trial === null ? this.view : search?.panel);
    this.node.classList.toggle("ld-paired", Boolean(pinned));
    this.node.dataset.trial = String(trial ?? "");

    /** @type {Frame} */
    const frame = { k, phase, zoom };
    if (search && trial !== null) {
      // The root is what the trials are looking for, so it stays hidden until the last of them.
      if (trial < trials.length - 1) frame.phase = search.phase_before_root;
      frame.overlays = trialOverlays(trials, trial, recording.arrays.read(panel.window, k));
    }
    this.screens[1].setHidden(!pinned);
    this.screens[0].draw(recording, "Now", panel.key, frame, this.moved);
    if (pinned) this.screens[1].draw(pinned, "Pinned", panel.key, { ...pinned.at(moment), zoom }, this.moved);
    this.offerEnlarging();
    const handles = this.drags ? panel.handles : [];
    this.hint.textContent = `← → step${handles.length ? ", drag ○" : ""}${handles.some((handle) => handle.square) ? " or □" : ""}`;

    this.controls.update(this.step, this.moments.length, `k = ${this.k} of ${this.lastK}`);
    for (const tab of this.tabs.children)
      tab.setAttribute("aria-pressed", String(tab.getAttribute("data-view") === panel.key));
    this.zoomButton.setAttribute("aria-pressed", String(zoom));
    this.zoomButton.disabled = !panel.zoom;
    this.searchButton.setAttribute("aria-pressed", String(trial !== null));
    this.searchButton.disabled = !trials.length;
    // Last, because scrolling the listing costs a layout.
    if (trial === null) this.narration.showStep(recording, k, text);
    else this.narration.showTrial(recording, k, trials, trial);
    this.node.dataset.drawn = `${recording.run.id} ${this.step}`;
  }

  offerEnlarging() {
    for (const picture of this.screens[0].side.pictures) {
      const enlarge = () => this.change({ view: picture.panel.key, trial: null });
      const offer =
        picture.node.querySelector(".ld-enlarge") ??
        picture.node.appendChild(button("⤢", "Enlarge", enlarge, { class: "ld-button ld-quiet ld-enlarge" }));
      offer.setAttribute("aria-label", `Enlarge: ${picture.panel.plain_title}`);
    }
  }
}
