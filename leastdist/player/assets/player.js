// The player. A key press only moves a number; drawing waits for the next frame, so no press is lost.

/** The pictures of one run: its main view, and the small ones beneath. */
class RunPictures {
  constructor(options) {
    this.main = new Gallery("ld-main", options);
    this.side = new Gallery("ld-side", { cameras: options.cameras });
    this.caption = element("p", { class: "ld-run-name" });
    this.node = element("div", { class: "ld-screen" }, this.caption, this.main.node);
  }

  /** The panels that the main view shows for a choice, which is the key of a view's first panel or of a small one. */
  static panels(reel, choice) {
    const small = reel.side.filter((panel) => panel.key === choice);
    return reel.views.find((view) => view.panels[0].key === choice)?.panels ?? (small.length ? small : reel.views[0].panels);
  }

  draw(reel, choice, frame, moved) {
    this.main.set(RunPictures.panels(reel, choice), reel.arrays, moved);
    // A view's title is on its tab, but an enlarged small picture has no tab.
    const { node, panel } = this.main.pictures[0];
    node.classList.toggle("ld-titled", reel.side.includes(panel));
    this.main.draw(frame);
    this.side.set(reel.side, reel.arrays, moved);
    this.side.draw({ ...frame, zoom: false });
  }
}

class Player {
  /** `send` carries a drag to Python. Without it nothing can be dragged. */
  constructor(host, send = null) {
    Object.assign(this, { step: 0, trial: null, choice: null, zoom: false, presenting: false });
    this.mover = send && new Mover(send, (busy) => this.node.setAttribute("aria-busy", busy));
    const cameras = new Map();
    this.screens = [new RunPictures({ mover: this.mover, cameras }), new RunPictures({ cameras })];
    this.narration = new Narration();
    this.transport = new Transport(this);
    this.exponent = this.mover && new ExponentSlider(this.mover);

    this.tabs = element("span", { class: "ld-tabs", role: "group", "aria-label": "Views" });
    this.zoomButton = button("Zoom", "", () => this.change({ zoom: !this.zoom }), { title: "Follow the action closely" });
    this.searchButton = button("Line search", "", () => this.toggleSearch(), { title: "Step through this iteration's search for α" });
    this.presentButton = button("Present", "", () => this.present(!this.presenting));
    this.narration.header.append(this.searchButton);
    this.hint = element("span", { class: "ld-hint" });
    this.transport.node.append(this.hint, this.exponent?.node ?? "", this.presentButton);
    const shown = () => this.screens.filter((screen) => !screen.node.hidden).flatMap((screen) => screen.main.pictures);
    const tools = element("div", { class: "ld-bar-of-tools" }, this.tabs, this.zoomButton, ...saveButtons(shown));
    const stage = element("div", { class: "ld-stage" }, tools, element("div", { class: "ld-screens" }, ...this.screens.map((screen) => screen.node)));
    const strips = element("div", { class: "ld-strips" }, ...this.screens.map((screen) => screen.side.node));
    this.node = element("section", { class: "ld-root ld-player", "data-testid": "player", "aria-label": "Algorithm player" },
      this.transport.node, stage, this.narration.node, strips);
    this.node.addEventListener("fullscreenchange", () => document.fullscreenElement || this.present(false));
    host.append(this.node);
  }

  /** `step` is where a new run opens. A run that came from dragging keeps the place of the one before. */
  show({ run, pinned = null, step = 0, moved = false, compact = false, inAddress = false, p = null, answered = null, view = null, ahead = false }) {
    this.mover?.answered(answered);
    // While something is dragged only the player reruns. Once it is at rest, the page catches up.
    clearTimeout(this.settling);
    if (ahead) this.settling = setTimeout(() => this.mover.busy || this.mover.send({ id: uniqueId(), settle: true }), 150);
    this.exponent?.update(p);
    this.node.classList.toggle("ld-compact", compact);
    this.inAddress = inAddress;
    if (run.id === this.reel?.id && pinned?.id === this.pinned?.id) return;

    const sameRun = run.id === this.reel?.id;
    // A drag may pass through runs of one step, so remember the place that was last chosen.
    const place = this.reel && (sameRun || moved) ? this.chosen : null;
    if (!sameRun) this.reel = new Reel(run);
    if (pinned?.id !== this.pinned?.id) this.pinned = pinned && new Reel(pinned);
    this.moments = this.pinned ? Float64Array.from(new Set([...this.reel.moments, ...this.pinned.moments])).sort() : this.reel.moments;
    this.moved = moved;
    this.choice ??= view;
    this.listViews();
    this.go(place === null ? step : lastNotAfter(this.moments, place));
    if (place !== null) this.chosen = place;
  }

  get atEnd() {
    return this.step === this.moments.length - 1;
  }

  get lastK() {
    return Math.max(this.reel.lastK, this.pinned?.lastK ?? 0);
  }

  get k() {
    return Math.floor(this.moments[this.step] / momentOf(1, 0));
  }

  go(step, trial = null) {
    this.step = clamp(step, 0, this.moments.length - 1);
    this.chosen = this.atEnd && this.step ? Infinity : this.moments[this.step];
    this.node.dataset.step = this.step;
    this.change({ trial });
    if (this.inAddress) this.writeAddress();
  }

  advance(by) {
    const trial = this.trial === null ? null : this.trial + by;
    if (trial !== null && trial >= 0 && trial < this.reel.trials(this.k).length) this.change({ trial });
    else this.go(this.step + by);
  }

  /** To step 1 of another iteration. Going back from within an iteration first returns to its own. */
  jump(by) {
    const stepOne = (k) => (k < 0 ? 0 : k > this.lastK ? Infinity : lastNotAfter(this.moments, momentOf(k, 1)));
    const own = stepOne(this.k);
    this.go(by < 0 && own < this.step ? own : stepOne(this.k + by));
  }

  toggleSearch() {
    if (this.trial !== null) this.change({ trial: null });
    else this.go(lastNotAfter(this.moments, momentOf(this.k, ALPHA_PHASE)), 0);
  }

  present(presenting) {
    this.node.classList.toggle("ld-presenting", presenting);
    this.presentButton.textContent = presenting ? "Leave" : "Present";
    // Where full screen is refused, the style alone fills the window.
    if (presenting) this.node.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement === this.node) document.exitFullscreen();
    this.change({ presenting });
  }

  change(state) {
    Object.assign(this, state);
    this.frameRequest ??= requestAnimationFrame(() => this.draw());
  }

  writeAddress() {
    // Safari refuses more than a hundred changes of address in ten seconds.
    this.addressWrites = (this.addressWrites ?? []).filter((time) => time > performance.now() - 2000);
    clearTimeout(this.addressTimer);
    if (!this.node.isConnected) return;
    if (this.addressWrites.length >= 15) return void (this.addressTimer = setTimeout(() => this.writeAddress(), 200));
    this.addressWrites.push(performance.now());
    setInAddress("step", this.step);
  }

  listViews() {
    const views = this.reel.views.map((view) => [view.panels[0].key, view.title]);
    if (String(views) === this.listed) return;
    this.listed = String(views);
    this.tabs.replaceChildren(...views.map(([choice, title]) => {
      const tab = button("", "", () => this.change({ choice, trial: null }), { "data-view": choice });
      tab.innerHTML = `<span>${title}</span>`;
      return tab;
    }));
  }

  draw() {
    this.frameRequest = null;
    const moment = this.moments[this.step];
    const at = this.reel.at(moment);
    const trials = at.k === this.k ? this.reel.trials(at.k) : [];
    const searching = this.trial !== null;
    const panels = RunPictures.panels(this.reel, searching ? SEARCH_PANEL : this.choice);
    this.node.classList.toggle("ld-paired", Boolean(this.pinned));
    this.node.dataset.trial = searching ? this.trial : "";

    [this.reel, this.pinned].forEach((reel, index) => {
      const screen = this.screens[index];
      screen.node.hidden = screen.side.node.hidden = !reel;
      if (!reel) return;
      const frame = { ...reel.at(moment), zoom: this.zoom };
      const marked = searching && !index;
      // The root is what the trials are looking for, so it stays hidden until the last of them.
      if (marked && this.trial < trials.length - 1) frame.phase = ALPHA_PHASE - 1;
      const extraMarks = marked ? trialMarks(trials, this.trial, reel.arrays.read(panels[0].window, at.k)) : [];
      if (screen.main.pictures[0]) screen.main.pictures[0].extraMarks = extraMarks;
      screen.draw(reel, panels[0].key, frame, this.moved);
      const gap = "gap" in reel.numbers ? `, gap ${reel.number("gap", frame.k, 2)}` : "";
      screen.caption.textContent = `${index ? "Pinned" : "Now"}: ${reel.caption} · k = ${frame.k} of ${reel.lastK}${gap}`;
    });
    this.offerEnlarging();
    const handles = (this.mover && panels[0].handles) || [];
    this.hint.textContent = `← → step${handles.length ? ", drag ○" : ""}${handles.some((handle) => handle.square) ? " or □" : ""}`;

    this.transport.update(this.step, this.moments.length, `k = ${this.k} of ${this.lastK}`);
    for (const tab of this.tabs.children) tab.setAttribute("aria-pressed", tab.dataset.view === panels[0].key);
    this.zoomButton.setAttribute("aria-pressed", this.zoom);
    this.zoomButton.disabled = !panels[0].zoom;
    this.searchButton.setAttribute("aria-pressed", searching);
    this.searchButton.disabled = !trials.length;
    // Last, because scrolling the listing costs a layout.
    if (searching) this.narration.showTrial(this.reel, at.k, trials, this.trial);
    else this.narration.showStep(this.reel, at);
    this.node.dataset.drawn = `${this.reel.id} ${this.step}`;
  }

  offerEnlarging() {
    for (const picture of this.screens[0].side.pictures) {
      picture.enlarge ??= picture.node.appendChild(
        button("⤢", "Enlarge", () => this.change({ choice: picture.panel.key, trial: null }), { class: "ld-button ld-quiet ld-enlarge" }),
      );
      picture.enlarge.setAttribute("aria-label", `Enlarge: ${picture.panel.plain_title}`);
    }
  }
}
