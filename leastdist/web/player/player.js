// The player. A key press only moves a number; drawing waits for the next frame, so no press is lost.

/** @import { PlayerData } from "../messages.js" */
/** @import { Line } from "../screen/outbox.js" */
/** @import { Place } from "./bookmark.js" */
import { button, element } from "../common/dom.js";
import { clamp, lastNotAfter } from "../common/numbers.js";
import { ExponentSlider } from "../picture/exponent-slider.js";
import { BlockOffer } from "./block-offer.js";
import { Bookmark } from "./bookmark.js";
import { Controls } from "./controls.js";
import { InnerSteps } from "./inner-steps.js";
import { IterationTable } from "./iteration-table.js";
import { Narration } from "./narration.js";
import { Readout } from "./readout.js";
import { Recording } from "./recording.js";
import { RunPictures } from "./run-pictures.js";
import { SaveDialog } from "./save-dialog.js";

const RUN_NAMES = ["Now", "Pinned"];
/** Each player by its element, for a lesson to step the ones in its scene. @type {WeakMap<Element, Player>} */
export const PLAYERS = new WeakMap();

export class Player {
  step = 0;
  /** The trial that is shown, while stepping through a line search. @type {number | null} */
  trial = null;
  /** @type {string | null} */
  view = null;
  zoom = false;
  presenting = false;
  /** Of several players on a page, only one follows the arrow keys. */
  hasKeys = true;
  /** @type {Recording | null} */
  pinned = null;
  /** The moment that the visitor last chose, which a drag through runs of one step must not lose. */
  chosen = 0;
  moved = false;
  compact = false;
  /** Where the player opened, until the visitor moves: a link's pinned run may arrive later. @type {Place | null} */
  opening = null;
  /** The text of the problem on screen, as a lesson's block. */
  problem = "";
  listedViews = "";
  frame = 0;

  /**
   * Without a line to Python, as in an exported file, nothing can be dragged and the address stays as it is.
   * @param {PlayerData} data @param {Line | null} line
   */
  constructor(data, line = null) {
    this.recording = new Recording(data.run);
    /** @type {Float64Array} */
    this.moments = this.recording.moments;
    this.node = element("section", {
      class: "ld-root ld-player",
      "data-testid": "player",
      "aria-label": "Algorithm player",
      tabindex: -1,
    });
    this.bookmark = line && new Bookmark(this.node, data);
    this.line = line;
    this.arrival = data.arrival;
    const cameras = new Map();
    this.screens = [new RunPictures({ line, cameras }), new RunPictures({ cameras })];
    this.narration = new Narration();
    this.readouts = [new Readout(), new Readout()];
    this.tables = ["iterations", "pinned-iterations"].map((id) => new IterationTable(id, (k) => this.goToRow(k)));
    this.controls = new Controls(this);
    this.exponent = line && new ExponentSlider(line);

    this.tabs = element("span", { class: "ld-tabs", role: "group", "aria-label": "Views" });
    this.zoomButton = button("Zoom", "", () => this.change({ zoom: !this.zoom }), {
      title: "Follow the action closely",
    });
    this.searchButton = button("Line search", "", () => this.toggleSearch(), {
      title: "Step through this iteration's search for α",
    });
    this.inner = new InnerSteps(this, line);
    this.presentButton = button("Present", "", () => this.present(!this.presenting));
    this.narration.header.append(this.inner.button, this.searchButton);
    this.blockOffer = new BlockOffer(() => this.place);
    this.hint = element("span", { class: "ld-hint" });
    const extras = element("div", { class: "ld-extras" }, this.hint, this.exponent?.node ?? "", this.presentButton);
    const saving = new SaveDialog(this);
    const tools = element("div", { class: "ld-bar-of-tools" }, this.tabs, this.zoomButton, saving.button);
    tools.append(this.blockOffer.button);
    const screens = element("div", { class: "ld-screens" }, ...this.screens.map((screen) => screen.node));
    const strips = element("div", { class: "ld-strips" }, ...this.screens.map((screen) => screen.side.node));
    this.node.append(
      element("div", { class: "ld-top" }, this.controls.node, extras),
      this.blockOffer.node,
      element("div", { class: "ld-views" }, tools, screens),
      this.narration.node,
      element("div", { class: "ld-readouts" }, ...this.readouts.map((readout) => readout.node)),
      strips,
      ...this.tables.map((table) => table.node),
      saving.node,
    );
    this.node.addEventListener("fullscreenchange", () => document.fullscreenElement || this.present(false));
    PLAYERS.set(this.node, this);
  }

  /** @param {PlayerData} data */
  show({ run, pinned, nnls, step, arrival, moved, compact, p, view, zoom, block }) {
    this.blockOffer.update(block);
    // A site's Python repeats a recorded run with other last digits, and the player must keep its place.
    const isSameProblem = Boolean(block.body) && this.problem === block.head + block.body;
    this.problem = block.head + block.body;
    this.exponent?.update(p);
    this.node.classList.toggle("ld-compact", compact);
    this.compact = compact;

    const isPasted = Boolean(arrival) && arrival !== this.arrival && !moved;
    this.arrival = arrival;
    if (isPasted) this.inner.leave();
    if (this.inner.staysIn(run, pinned, nnls)) return;
    const opened = "step" in this.node.dataset;
    const [sameRun, samePin] = [run.id === this.recording.run.id, pinned?.id === this.pinned?.run.id];
    if (opened && sameRun && samePin && !isPasted) return this.bookmark?.write(this.place);
    const place = opened && !isPasted && (sameRun || moved || isSameProblem) ? this.chosen : null;
    if (!sameRun) this.recording = new Recording(run);
    if (!samePin) this.pinned = pinned && new Recording(pinned);
    const { moments } = this.recording;
    this.moments = this.pinned ? Float64Array.from(new Set([...moments, ...this.pinned.moments])).sort() : moments;
    this.moved = moved;
    this.view ??= view;
    if (!opened) this.zoom = zoom;
    this.listViews();
    if (!opened) this.opening = this.bookmark?.opening() ?? null;
    if (this.opening && sameRun && !isPasted) return this.open(this.opening);
    this.go(lastNotAfter(this.moments, place ?? this.recording.momentAt(step)));
    if (place !== null) this.chosen = place;
    // A drag's last run is drawn now, so that the next frame has only to paint it.
    if (opened && moved && !this.line?.busy) this.draw();
  }

  /** @param {Place} place */
  open(place) {
    const moment = Math.max(this.recording.momentAt(place.step), this.pinned?.momentAt(place.pinnedStep) ?? 0);
    this.go(lastNotAfter(this.moments, moment));
    const searching = place.trial !== null && place.trial < this.trialCount && this.step === this.searchStep;
    this.change({ trial: searching ? place.trial : null, view: place.view ?? this.view, zoom: place.zoom });
    this.opening = place;
    if (place.nnlsStep !== null) this.inner.enter(place.nnlsStep);
  }

  /** @returns {Place} */
  get place() {
    const { recording, trial, zoom } = this;
    if (this.inner.outside) return { ...this.inner.outside.place, nnlsStep: this.step };
    const [step, pinnedStep = 0] = this.runs.map((each) => each.at(this.moments[this.step]).step);
    const view = recording.panels(this.view) === recording.panels(null) ? null : this.view;
    return { step, pinnedStep, trial, nnlsStep: this.inner.wanted?.step ?? null, view, zoom };
  }

  get runs() {
    return this.pinned ? [this.recording, this.pinned] : [this.recording];
  }

  get runNames() {
    return this.pinned ? RUN_NAMES : [""];
  }

  /** Of the longer line search in this iteration. */
  get trialCount() {
    return Math.max(...this.runs.map((each) => each.trials(this.k).length));
  }

  get search() {
    return this.recording.run.search ?? this.pinned?.run.search;
  }

  /** The step of this iteration that holds its line search. */
  get searchStep() {
    return this.search ? this.stepAt(this.k, this.search.phase) : this.step;
  }

  get atEnd() {
    return this.step === this.moments.length - 1;
  }

  get lastK() {
    return Math.max(this.recording.lastK, this.pinned?.lastK ?? 0);
  }

  get k() {
    return this.kAt(this.step);
  }

  /** @param {number} step */
  kAt(step) {
    return Math.floor(this.moments[step] / this.recording.momentOf(1, 0));
  }

  /** @param {number} k @param {number} phase */
  stepAt(k, phase) {
    return lastNotAfter(this.moments, this.recording.momentOf(k, phase));
  }

  /** @param {number} step @param {number | null} trial */
  go(step, trial = null) {
    this.inner.wanted = null;
    this.step = clamp(step, 0, this.moments.length - 1);
    this.chosen = this.atEnd && this.step ? Infinity : this.moments[this.step];
    this.node.dataset.step = String(this.step);
    this.change({ trial });
  }

  /** @param {number} k */
  goToRow(k) {
    this.controls.setPlaying(false);
    this.go(this.stepAt(k, this.recording.run.timeline.step_one));
  }

  /** @param {number} by */
  advance(by) {
    const trial = this.trial === null ? null : this.trial + by;
    if (trial !== null && trial >= 0 && trial < this.trialCount) this.change({ trial });
    else if (this.inner.outside && (by > 0 ? this.atEnd : this.step === 0)) this.inner.leave();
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
    if (this.trial !== null) this.change({ trial: null });
    else if (this.trialCount) this.go(this.searchStep, 0);
  }

  /** @param {boolean} presenting */
  present(presenting) {
    this.node.classList.toggle("ld-presenting", presenting);
    this.presentButton.textContent = presenting ? "Leave" : "Present";
    // Where full screen is refused, the style alone fills the window.
    if (presenting) this.node.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === this.node) document.exitFullscreen();
    (presenting ? this.node : this.presentButton).focus({ preventScroll: true });
    this.change({ presenting });
  }

  /** @param {{ trial?: number | null, view?: string | null, zoom?: boolean, presenting?: boolean }} state */
  change(state) {
    Object.assign(this, state, { opening: null });
    this.bookmark?.write(this.place);
    this.frame ||= requestAnimationFrame(() => this.draw());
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

  /** Where each run stands at one of the player's steps. @param {number} step @param {number | null} trial */
  positionsAt(step, trial) {
    return this.runs.map((each) => each.position(this.moments[step], this.kAt(step), trial));
  }

  draw() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
    const { recording, pinned, trial, zoom } = this;
    const positions = this.positionsAt(this.step, trial);
    const view = trial === null ? this.view : this.search?.panel;
    const [panel] = recording.panels(view);
    const names = this.runNames;
    this.node.classList.toggle("ld-paired", Boolean(pinned));
    this.node.classList.toggle("ld-searching", trial !== null);
    this.node.dataset.trial = String(trial ?? "");

    this.screens[1].setHidden(!pinned);
    positions.forEach((position, index) => {
      const key = trial === null ? panel.key : view;
      this.screens[index].draw(position, RUN_NAMES[index], key, zoom, this.moved);
    });
    this.offerEnlarging();
    const handles = this.line ? panel.handles : [];
    this.hint.textContent = `← → step${handles.length ? ", drag ○" : ""}${handles.some((handle) => handle.square) ? " or □" : ""}`;

    this.controls.update(this.step, this.moments.length, `k = ${this.k} of ${this.lastK}`);
    for (const tab of this.tabs.children)
      tab.setAttribute("aria-pressed", String(tab.getAttribute("data-view") === panel.key));
    this.zoomButton.setAttribute("aria-pressed", String(zoom));
    this.zoomButton.disabled = !panel.zoom;
    this.searchButton.setAttribute("aria-pressed", String(trial !== null));
    this.searchButton.disabled = !this.trialCount;
    this.searchButton.hidden = !this.search;
    this.inner.draw();
    this.blockOffer.update();
    // Last, because scrolling the listing and the table costs a layout.
    for (const index of [0, 1]) this.readouts[index].show(this.compact ? undefined : positions[index], names[index]);
    this.narration.show(positions, names);
    const hasTables = !this.compact && !this.presenting;
    for (const index of [0, 1]) {
      this.tables[index].show(hasTables ? positions[index] : undefined, names[index], this.moved);
    }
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
