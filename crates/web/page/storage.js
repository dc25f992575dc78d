// What stays in this browser: for good, or only as long as this tab. It may refuse to keep anything, and then the page works
// until it is closed.

/** @typedef {"localStorage" | "sessionStorage"} Place */

/** @param {string} key @param {Place} place */
export function recall(key, place = "localStorage") {
  try {
    return window[place].getItem(`rungs ${key}`);
  } catch {
    return null;
  }
}

/** @param {string} key @param {string} text @param {Place} place */
export function remember(key, text, place = "localStorage") {
  try {
    window[place].setItem(`rungs ${key}`, text);
  } catch {
    // Private windows and full disks refuse.
  }
}
