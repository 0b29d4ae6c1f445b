// The page's address. Servers refuse one of over 8 kB, so the parts that do not fit go after the #, which is never sent.

const LONGEST_SENT = 7500;
/** In the query, this says that the address goes on after the #, and names the last part that is there. */
const CONTINUED = "continued";

/** Returns all the parts of the address, from before and after the #. */
export function addressParts() {
  const parts = new URLSearchParams(location.search);
  if (parts.has(CONTINUED))
    for (const [name, value] of new URLSearchParams(location.hash.slice(1))) parts.set(name, value);
  return parts;
}

/**
 * Changes parts of the address without a new entry in the browser's history. An empty part, or 0, is removed.
 * @param {Record<string, string | number | null>} changes
 */
export function updateAddress(changes) {
  const parts = addressParts();
  for (const [name, value] of Object.entries(changes)) {
    if (value) parts.set(name, String(value));
    else parts.delete(name);
  }
  const address = addressWith(parts);
  if (address.href === location.href) return;
  history.replaceState(history.state, "", address);
  window.dispatchEvent(new Event("leastdist-address"));
}

/** Returns this page's address with these parts. The problem always fits before the #. @param {URLSearchParams} parts */
function addressWith(parts) {
  const address = new URL(location.href);
  if (parts.has(CONTINUED)) address.hash = "";
  parts.delete(CONTINUED);
  const longestFirst = [...parts].filter(([name]) => name !== "problem").sort((a, b) => b[1].length - a[1].length);
  const fragment = new URLSearchParams();
  for (const [name, value] of longestFirst) {
    if (`${address.origin}${address.pathname}?${parts}`.length <= LONGEST_SENT) break;
    parts.delete(name);
    parts.set(CONTINUED, name);
    fragment.set(name, value);
    address.hash = String(fragment);
  }
  address.search = String(parts);
  return address;
}
