// The words beside the picture: the listing, and the current step or the current trial of a line search.

/** @import { ListingLine, StepText } from "../messages.js" */
/** @import { Recording, Trial } from "./recording.js" */
import { element } from "../common/dom.js";
import { formatNumber } from "../common/numbers.js";
import { PictureGroup } from "../picture/picture-group.js";

export class Narration {
  /** @type {ListingLine[]} */
  lines = [];

  constructor() {
    this.title = element("h2");
    this.listing = element("ol", { class: "ld-listing", tabindex: 0, "aria-label": "The algorithm's listing" });
    this.heading = element("p", { class: "ld-step-name" });
    this.formula = element("div", { class: "ld-formula" });
    this.sentence = element("p", { class: "ld-sentence" });
    this.current = element("div", {
      class: "ld-current",
      role: "status",
      "aria-live": "polite",
      "aria-atomic": "true",
    });
    this.current.append(this.heading, this.formula, this.sentence);
    // Where the small pictures are hidden, the one that this step is about stands here.
    this.aside = new PictureGroup("ld-aside");
    this.header = element("div", { class: "ld-bar-of-tools" }, this.title);
    this.node = element("div", { class: "ld-narration" });
    this.node.append(this.header, this.listing, this.current, this.aside.node);
  }

  /** @param {Recording} recording @param {number} k @param {StepText} text */
  showStep(recording, k, text) {
    const { run } = recording;
    this.heading.textContent = text.line ? `Iteration ${k}, step ${text.line}` : "Outside the thesis";
    const key = text.about_search && recording.trials(k).length ? run.search?.panel : run.bounds_panel;
    const panels = run.side.filter((panel) => panel.key === key);
    this.aside.show(panels, recording.arrays, { k, phase: text.phase });
    fill(this.formula, text.formula, recording, k);
    fill(this.sentence, text.sentence, recording, k);
    this.light(`${run.title} · ${run.caption}`, run.listing, text.line);
  }

  /** @param {Recording} recording @param {number} k @param {Trial[]} trials @param {number} index */
  showTrial(recording, k, trials, index) {
    const trial = trials[index];
    const last = index === trials.length - 1;
    this.light("Subalgorithm 4.1", recording.searchListing, trial.line.number);
    this.heading.textContent = `Iteration ${k}, trial ${index + 1} of ${trials.length}`;
    this.sentence.innerHTML = trial.sentence + (last ? " This is as near the root as is needed: accept it." : "");
    /** @param {"th" | "td"} tag @param {string[]} cells */
    const row = (tag, cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
    const rows = trials
      .slice(Math.max(0, index - 4), index + 1)
      .map(({ name, lo, hi, alpha, F }) =>
        row("td", [name, ...[lo, hi, alpha].map((value) => formatNumber(value, 7)), formatNumber(F, 2)]),
      );
    this.formula.replaceChildren(
      element("table", { class: "ld-trials" }, row("th", ["trial", "lo", "hi", "α", "F(α)"]), ...rows),
    );
  }

  /** @param {string} title @param {ListingLine[]} lines @param {string} number */
  light(title, lines, number) {
    this.title.textContent = title;
    if (lines !== this.lines) {
      this.lines = lines;
      this.listing.innerHTML = lines
        .map(
          (line) => `<li class="${line.nested ? "ld-nested" : ""}"><b>${line.number}</b><span>${line.text}</span></li>`,
        )
        .join("");
    }
    this.listing.querySelectorAll("li").forEach((item, index) => {
      if (lines[index].number === number) {
        item.setAttribute("aria-current", "step");
        this.listing.scrollTop = item.offsetTop + 2.2 * item.offsetHeight - this.listing.clientHeight;
      } else {
        item.removeAttribute("aria-current");
      }
    });
  }
}

/**
 * Write a template into a node, with the numbers of iteration k.
 * @param {HTMLElement} node @param {string} template @param {Recording} recording @param {number} k
 */
function fill(node, template, recording, k) {
  node.innerHTML = template;
  for (const slot of node.querySelectorAll("[data-slot]")) {
    const [name, digits] = String(slot.getAttribute("data-slot")).split(":");
    slot.textContent = recording.number(name, k, digits ? Number(digits) : undefined);
  }
}
