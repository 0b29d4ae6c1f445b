/** @import { Field, PackedArray } from "../messages.js" */

/** The arrays of one message, each decoded when it is first read. */
export class Arrays {
  /** @param {PackedArray[]} packed */
  constructor(packed) {
    this.packed = packed;
    /** @type {(Float32Array | Float64Array)[]} */
    this.decoded = [];
  }

  /** @param {number} index */
  flat(index) {
    if (!this.decoded[index]) {
      const text = atob(this.packed[index].data);
      const bytes = new Uint8Array(text.length);
      for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
      this.decoded[index] = this.packed[index].single ? new Float32Array(bytes.buffer) : new Float64Array(bytes.buffer);
    }
    return this.decoded[index];
  }

  /**
   * Entry k along the first axis, or the last entry if there are fewer.
   * @param {number} index @param {number} k
   */
  row(index, k) {
    const count = this.packed[index].shape[0];
    const size = this.flat(index).length / count;
    const start = Math.min(k, count - 1) * size;
    return this.flat(index).subarray(start, start + size);
  }

  /**
   * The numbers that a field of a mark or a panel stands for in iteration k.
   * @param {Field | number} field @param {number} k @returns {ArrayLike<number>}
   */
  read(field, k) {
    if (typeof field === "number") return [field];
    return "track" in field ? this.row(field.track, k) : this.flat(field.fixed);
  }

  /** @param {Field} field */
  columns(field) {
    return this.packed["track" in field ? field.track : field.fixed].shape.at(-1);
  }
}
