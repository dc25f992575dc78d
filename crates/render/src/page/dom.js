// Everything from the program goes into the page as a text node, never as markup.

/** @typedef {Node | string} Child */

/** @param {string} id */
export const $ = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {Element} T
 * @param {T} element @param {Record<string, string>} attributes @param {Child[]} children
 */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** @param {string} tag @param {Record<string, string>} attributes @param {Child[]} children */
export const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Record<string, string>} attributes @param {Child[]} children */
export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS($("arrows").namespaceURI, tag), attributes, children);

/** Text in which `backticks` mark code. @param {string} text */
export const prose = (text) => text.split("`").map((piece, n) => (n % 2 ? html("code", {}, piece) : piece));

/** The `class` attribute with those names that apply. @param {Record<string, unknown>} names */
export const classes = (names) => ({ class: Object.keys(names).filter((name) => names[name]).join(" ") });

/** Scrolls `box`, and never the page, so that `element` is in it. @param {HTMLElement} box @param {Element | null} element */
export function reveal(box, element) {
  if (!element) return;
  const outer = box.getBoundingClientRect(), inner = element.getBoundingClientRect(), margin = 10;
  const top = box.scrollTop + inner.top - outer.top - margin;
  const bottom = top + inner.height + 2 * margin - box.clientHeight;
  box.scrollTop = Math.min(top, Math.max(box.scrollTop, bottom));
  const left = box.scrollLeft + inner.left - outer.left - margin;
  const right = left + inner.width + 2 * margin - box.clientWidth;
  box.scrollLeft = Math.min(left, Math.max(box.scrollLeft, right));
}

/**
 * `text`, cut wherever a mark starts or ends, with the marks that lie over each piece.
 * @template {{ span: [number, number] }} Mark
 * @param {string} text @param {Mark[]} marks
 */
export function pieces(text, marks) {
  const edges = [...new Set([0, text.length, ...marks.flatMap(({ span }) => span)])].sort((a, b) => a - b);
  return edges.slice(1).map((to, n) => ({ text: text.slice(edges[n], to), over: marks.filter(({ span }) => span[0] < to && to <= span[1]) }));
}
