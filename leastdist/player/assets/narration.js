// The words beside the picture: the listing, and the current step or the current trial of a line search.

class Narration {
  constructor() {
    this.title = element("h2");
    this.listing = element("ol", { class: "ld-listing", tabindex: 0, "aria-label": "The algorithm's listing" });
    this.heading = element("p", { class: "ld-step-name" });
    this.formula = element("div", { class: "ld-formula" });
    this.sentence = element("p", { class: "ld-sentence" });
    this.current = element("div", { class: "ld-current", role: "status", "aria-live": "polite", "aria-atomic": "true" }, this.heading, this.formula, this.sentence);
    // Where the small pictures are hidden, the one that this step is about stands here.
    this.aside = new Gallery("ld-aside");
    this.header = element("div", { class: "ld-bar-of-tools" }, this.title);
    this.node = element("div", { class: "ld-narration" }, this.header, this.listing, this.current, this.aside.node);
  }

  showStep(reel, { k, stage }) {
    this.heading.textContent = stage.line ? `Iteration ${k}, step ${stage.line}` : "Outside the thesis";
    const key = Math.abs(stage.phase - ALPHA_PHASE) <= 1 && reel.trials(k).length ? SEARCH_PANEL : "bounds";
    this.aside.set(reel.side.filter((panel) => panel.key === key), reel.arrays);
    this.aside.draw({ k, phase: stage.phase });
    reel.tell(this.formula, stage.formula, k);
    reel.tell(this.sentence, stage.sentence, k);
    this.light(`${reel.title} · ${reel.caption}`, reel.listing, stage.line);
  }

  showTrial(reel, k, trials, index) {
    const trial = trials[index];
    const last = index === trials.length - 1;
    this.light("Subalgorithm 4.1", (reel.searchListing ??= reel.search.moves.map((move) => move.line)), trial.line.number);
    this.heading.textContent = `Iteration ${k}, trial ${index + 1} of ${trials.length}`;
    this.sentence.innerHTML = trial.sentence + (last ? " This is as near the root as is needed: accept it." : "");
    const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    const rows = trials.slice(Math.max(0, index - 4), index + 1).map(({ name, lo, hi, alpha, F }) =>
      row("td", [name, ...[lo, hi, alpha].map((value) => formatNumber(value, 7)), formatNumber(F, 2)]),
    );
    this.formula.replaceChildren(element("table", { class: "ld-trials" }, row("th", ["trial", "lo", "hi", "α", "F(α)"]), ...rows));
  }

  light(title, lines, number) {
    this.title.textContent = title;
    if (lines !== this.lines) {
      this.lines = lines;
      this.listing.innerHTML = lines
        .map((line) => `<li class="${line.nested ? "ld-nested" : ""}"><b>${line.number}</b><span>${line.text}</span></li>`)
        .join("");
    }
    lines.forEach((line, index) => {
      const item = this.listing.children[index];
      if (line.number !== number) return item.removeAttribute("aria-current");
      item.setAttribute("aria-current", "step");
      this.listing.scrollTop = item.offsetTop + 2.2 * item.offsetHeight - this.listing.clientHeight;
    });
  }
}

/** The trials so far, as marks on the picture of F. */
function trialMarks(trials, index, corners) {
  const { lo, hi, alpha, F } = trials[index];
  const right = Math.min(hi, 2 * corners[2]);
  const within = [Math.min(alpha, 0.99 * corners[2]), Math.max(F, 0.96 * corners[1])];
  const outside = within[0] < alpha || within[1] > F;
  return [
    { shape: "region", role: "dual", label: [["bracket", ""]], given: [[lo, 2 * corners[1]], [right, 2 * corners[1]], [right, 2 * corners[3]], [lo, 2 * corners[3]]] },
    { shape: "point", role: "guide", label: [], given: trials.slice(0, index).map((trial) => [trial.alpha, trial.F]) },
    { shape: "point", role: "primal", marker: "diamond", label: [[`trial ${index + 1}${outside ? ", out of the picture" : ""}`, ""]], given: [within] },
  ];
}
