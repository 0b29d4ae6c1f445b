// A recorded run, read step by step.

const PHASES = 10;
const REPEATS = 8; // steps that one iteration may have in one phase
const ALPHA_PHASE = 6;
const SEARCH_PANEL = "line search";

class Reel {
  constructor(recording) {
    Object.assign(this, recording, { arrays: new Arrays(recording.arrays) });
    this.pairs = this.arrays.flat(recording.steps);
    // A moment orders the steps of any two runs on one scale.
    this.moments = new Float64Array(this.pairs.length / 2);
    this.moments.forEach((_, step) => {
      const moment = (this.pairs[2 * step] * PHASES + this.stages[this.pairs[2 * step + 1]].phase) * REPEATS;
      this.moments[step] = step ? Math.max(moment, this.moments[step - 1] + 1) : moment;
    });
    this.lastK = this.pairs.at(-2);
  }

  /** The last step that is not after this moment. */
  at(moment) {
    const step = lastNotAfter(this.moments, moment);
    const stage = this.stages[this.pairs[2 * step + 1]];
    return { k: this.pairs[2 * step], phase: stage.phase, stage };
  }

  number(name, k, digits) {
    const values = this.arrays.row(this.numbers[name], k);
    const isVector = this.arrays.packed[this.numbers[name]].shape.length > 1;
    return isVector ? formatVector(values, digits) : formatNumber(values[0], digits);
  }

  /** Write a template into a node, with the numbers of iteration k. */
  tell(node, template, k) {
    node.innerHTML = template;
    for (const slot of node.querySelectorAll("[data-slot]")) {
      const [name, digits] = slot.dataset.slot.split(":");
      slot.textContent = this.number(name, k, digits && Number(digits));
    }
  }

  /** The line search of iteration k, a trial to a row. */
  trials(k) {
    if (!this.search) return [];
    const counts = this.arrays.flat(this.numbers.trials);
    const first = counts.subarray(0, k).reduce((sum, count) => sum + count, 0);
    return Array.from({ length: counts[k] }, (_, index) => {
      const [move, alpha, F, lo, hi] = this.arrays.row(this.search.trials, first + index);
      return { ...this.search.moves[move], alpha, F, lo, hi };
    });
  }
}

const momentOf = (k, phase) => (k * PHASES + phase) * REPEATS;

function lastNotAfter(sorted, value) {
  let [lo, hi] = [0, sorted.length - 1];
  while (lo < hi) {
    const middle = (lo + hi + 1) >> 1;
    if (sorted[middle] <= value) lo = middle;
    else hi = middle - 1;
  }
  return lo;
}
