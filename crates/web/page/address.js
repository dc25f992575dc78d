// The address, as in `#program=1%20%2B%202&scope=dynamic&step=3`. Links are kept for years: a field may be added, but
// none may change its meaning.

export const CHOICES = /** @type {const} */ (["task", "stage", "scope", "strategy", "minus", "notation", "names"]);
/** How far the reader has come. The manual says what each means. */
export const POSITION = /** @type {const} */ (["shown", "term", "chosen", "folded", "step"]);
const FIELDS = /** @type {const} */ (["program", "practice", "exercise", ...CHOICES, ...POSITION]);

/** @typedef {Partial<Record<typeof FIELDS[number], string>>} State */

/** A link may be typed by hand, so a `+`, a lone `%` and the `&&` of a program are themselves. @param {string} hash @returns {State} */
export function fromAddress(hash) {
  /** @param {string} escapes */
  const decoded = (escapes) => new TextDecoder("utf-8", { ignoreBOM: true }).decode(Uint8Array.from(escapes.slice(1).split("%"), (byte) => parseInt(byte, 16)));
  const fields = hash.slice(1).split(/(?<!&)&(?=[a-z_]+=)/).map((field) => field.match(/^([a-z_]+)=(.*)$/s) ?? []);
  return Object.fromEntries(fields.flatMap(([, name, value]) => (name ? [[name, value.replace(/(%[0-9a-f]{2})+/gi, decoded)]] : [])));
}

/** Punctuation is encoded too, since mail and chat take it for the end of a link. @param {State} state */
export function toAddress(state) {
  /** @param {string} text */
  const encoded = (text) => text.replace(/[^\w-]+/g, (run) => Array.from(new TextEncoder().encode(run), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""));
  const given = FIELDS.filter((name) => (name === "program" ? state.program !== undefined : state[name]));
  return `#${given.map((name) => `${name}=${encoded(state[name] ?? "")}`).join("&")}`;
}

/** @param {State} state */
export const linkTo = (state) => location.href.split("#")[0] + toAddress(state);

/** Puts `state` in the address bar. @param {State} state @param {"replaceState" | "pushState"} how */
export function keep(state, how = "replaceState") {
  try {
    history[how](null, "", toAddress(state));
  } catch {
    // A sandboxed frame may refuse, and the page works without.
  }
}

/** Goes to `state` as if by a link, so that the browser's Back button returns. @param {State} state */
export function visit(state) {
  keep(state, "pushState");
  dispatchEvent(new CustomEvent("visit", { detail: state }));
}
