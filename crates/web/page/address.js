// The address, as in `#program=1%20%2B%202&scope=dynamic&step=3`. Links are kept for years: a field may be added, but
// none may change its meaning.

export const CHOICES = /** @type {const} */ (["task", "stage", "scope", "strategy", "minus", "notation"]);
/** `shown` is the scope that is stepped through, if that is not the one chosen. */
const FIELDS = /** @type {const} */ (["program", ...CHOICES, "shown", "step"]);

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
  return `#${FIELDS.filter((name) => name === "program" || state[name]).map((name) => `${name}=${encoded(state[name] ?? "")}`).join("&")}`;
}
