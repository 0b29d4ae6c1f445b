// Texts that last as long as the tab. A browser may refuse storage, and then nothing is kept.

/** @param {string} key */
export function kept(key) {
  try {
    return sessionStorage.getItem(`leastdist ${key}`);
  } catch {
    return null;
  }
}

/** @param {string} key @param {string} text */
export function keep(key, text) {
  try {
    sessionStorage.setItem(`leastdist ${key}`, text);
  } catch {}
}
