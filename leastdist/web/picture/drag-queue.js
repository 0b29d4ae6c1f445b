/** @import { ComparisonRequest, Drag, Queued, Send } from "../messages.js" */
import { uniqueId } from "../common/dom.js";

/** Sends moves one at a time, so that a slow answer never builds a backlog: of a gesture, only the latest waits. */
export class DragQueue {
  /** @type {Queued[]} */
  waiting = [];
  /** @type {Queued | null} */
  sent = null;
  /** What was sent is the release of a drag, so the answers to its earlier moves are out of date. */
  lettingGo = false;
  /** The id of the request that the page catch up, until it is answered. @type {string | null} */
  settling = null;
  timeout = 0;
  /** @type {Set<() => void>} */
  resting = new Set();

  /** @param {Send} send @param {(busy: boolean) => void} onBusy */
  constructor(send, onBusy = () => {}) {
    this.send = send;
    this.onBusy = onBusy;
  }

  get busy() {
    return Boolean(this.sent || this.waiting.length);
  }

  /** @param {string} handle @param {Drag["to"]} to @param {string} gesture @param {boolean} released */
  move(handle, to, gesture, released) {
    this.add({ id: uniqueId(), handle, to, gesture, released });
  }

  /** Of several requests with one topic, only the latest waits. @param {string} topic @param {ComparisonRequest} request */
  request(topic, request) {
    this.add({ id: uniqueId(), ...request, gesture: topic, released: true });
  }

  /** @param {Queued} message */
  add(message) {
    const letGo = message.released && !this.sent?.released;
    if (this.waiting.at(-1)?.gesture === message.gesture) this.waiting.pop();
    this.waiting.push(message);
    if (this.settling) this.onBusy(true);
    // A release overtakes the move that is under way: Streamlit drops a rerun when the next is asked for.
    else if (!this.sent || (letGo && this.waiting.length === 1)) this.next();
  }

  /** Let the rest of the page catch up. Moves wait for that, so that they carry the fields' new texts. */
  settle() {
    if (this.busy || this.settling) return;
    this.settling = uniqueId();
    this.send({ id: this.settling, settle: true });
    this.timeout = setTimeout(() => this.next(), 5000);
  }

  /**
   * Call this once every move has been answered or given up, in the frame that draws the answer.
   * @param {() => void} callback
   */
  whenAtRest(callback) {
    this.resting.add(callback);
  }

  rest() {
    if (this.busy) return;
    for (const callback of this.resting) callback();
    this.resting.clear();
  }

  /** @param {string | null} id */
  answered(id) {
    if (this.sent?.id === id) this.next();
    else if (id && id === this.settling) {
      // The fields take their new texts a render or two later.
      clearTimeout(this.timeout);
      this.timeout = setTimeout(() => this.next(), 100);
    }
  }

  next() {
    clearTimeout(this.timeout);
    this.settling = null;
    const held = this.sent?.released === false;
    this.sent = this.waiting.shift() ?? null;
    this.lettingGo = held && Boolean(this.sent?.released);
    this.onBusy(this.busy);
    if (!this.sent) {
      // After the frame's own drawing, which the caller has yet to ask for.
      queueMicrotask(() => requestAnimationFrame(() => this.rest()));
      return;
    }
    this.send(this.sent);
    // A rerun can be cut short by another, and then no answer comes. A slow run must not block the next drag.
    this.timeout = setTimeout(() => this.next(), 1500);
  }
}
