import assert from "node:assert/strict";

/** Equal nested lists of numbers, apart from rounding. */
export function assertClose(actual, expected) {
  const rounded = (_, value) => (typeof value === "number" ? Math.round(value * 1e8) / 1e8 : value);
  assert.equal(JSON.stringify(actual, rounded), JSON.stringify(expected, rounded));
}

/** Park and Miller's generator, so that a failure repeats. */
export function seeded(seed) {
  let state = seed;
  return (lo, hi) => {
    state = (state * 48271) % 2147483647;
    return lo + ((hi - lo) * state) / 2147483647;
  };
}
