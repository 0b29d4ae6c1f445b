// The player's place, kept in the address for links and reloads, and in memory for a return to the page.

import { addressParts, updateAddress } from "../common/address.js";

/**
 * Each step counts the steps of its own run, so that `step` means the same with a pinned run as without.
 * `nnlsStep` is the step inside step 1's NNLS, if the player has gone in.
 * @typedef {{ step: number, pinnedStep: number, trial: number | null, nnlsStep: number | null, view: string | null, zoom: boolean }} Place
 */

/** It hangs on the window, because a host may run this module anew for each page. */
const tab = /** @type {{ leastdistPlaces?: Map<string, { run: string, place: Place }> }} */ (globalThis);
tab.leastdistPlaces ??= new Map();
const placesLeft = tab.leastdistPlaces;

export class Bookmark {
  page = location.pathname;
  /** @type {number[]} */
  writes = [];
  timer = 0;

  /** @param {HTMLElement} node The address is written only while this is on the page. */
  constructor(node) {
    this.node = node;
  }

  /** Where a run opens when the player is mounted. @param {string} run @param {number} step @returns {Place | null} */
  opening(run, step) {
    const left = placesLeft.get(this.page);
    if (left) return left.run === run && (!step || step === left.place.step) ? left.place : null;
    const parts = addressParts();
    /** @param {string} name */
    const count = (name) => (/^\d{1,9}$/.test(parts.get(name) ?? "") ? Number(parts.get(name)) : 0);
    const trial = count("trial") ? count("trial") - 1 : null;
    const nnlsStep = count("nnls_step") ? count("nnls_step") - 1 : null;
    return {
      step,
      pinnedStep: count("pinned_step"),
      trial,
      nnlsStep,
      view: parts.get("view"),
      zoom: count("zoom") > 0,
    };
  }

  /** @param {string} run @param {Place} place */
  keep(run, place) {
    placesLeft.set(this.page, { run, place });
    this.write(place);
  }

  /** @param {Place} place */
  write(place) {
    // Safari refuses more than a hundred changes of address in ten seconds.
    this.writes = this.writes.filter((time) => time > performance.now() - 2000);
    clearTimeout(this.timer);
    if (!this.node.isConnected || location.pathname !== this.page) return;
    if (this.writes.length >= 15) {
      this.timer = setTimeout(() => this.write(place), 200);
      return;
    }
    const { step, pinnedStep, view, zoom } = place;
    const [trial, nnls_step] = [place.trial, place.nnlsStep].map((index) => (index === null ? 0 : index + 1));
    const before = location.href;
    updateAddress({ step, pinned_step: pinnedStep, trial, nnls_step, view, zoom: Number(zoom) });
    if (location.href !== before) this.writes.push(performance.now());
  }
}
