// What stays in this browser. It may refuse to keep anything, and then the page works until it is closed.

/** @param {string} key */
export function recall(key) {
  try {
    return localStorage.getItem(`rungs ${key}`);
  } catch {
    return null;
  }
}

/** @param {string} key @param {string} text */
export function remember(key, text) {
  try {
    localStorage.setItem(`rungs ${key}`, text);
  } catch {
    // Private windows and full disks refuse.
  }
}
