// The fragment and the history. Safari refuses more than about three changes a second.

const INTERVAL = 350;

let written = -Infinity;
/** @type {string | undefined} */
let waiting;
/** @type {string | undefined} */
let known;

/**
 * @param {string} fragment
 * @param {boolean} replaces
 */
function write(fragment, replaces) {
  [written, waiting] = [performance.now(), undefined];
  try {
    history[replaces ? "replaceState" : "pushState"](null, "", `#${fragment}`);
  } catch {
    // A sandbox may forbid the history. The page works without, and Share still gives the link.
  }
  known = location.hash;
}

function flush() {
  if (waiting !== undefined) write(waiting, true);
}

/**
 * @param {string} fragment
 * @param {boolean} replaces
 */
export function writeLink(fragment, replaces) {
  if (!replaces) flush();
  if (!replaces || performance.now() - written > INTERVAL) return write(fragment, replaces);
  if (waiting === undefined) setTimeout(flush, INTERVAL);
  waiting = fragment;
}

/** @returns {string} */
export function readLink() {
  known = location.hash;
  return known;
}

/** @param {() => void} listener Called when the reader, not the page, changes the link. */
export function watchLink(listener) {
  const changed = () => {
    if (location.hash === known) return;
    waiting = undefined;
    listener();
  };
  addEventListener("popstate", changed);
  addEventListener("hashchange", changed);
  // The end of a gesture need not wait for the timer.
  addEventListener("pointerup", flush);
  addEventListener("change", flush);
}

/** @returns {string} The page's address without its fragment. */
export function pageAddress() {
  return location.href.split("#")[0];
}
