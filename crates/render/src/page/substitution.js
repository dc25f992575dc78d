// The chain of small steps, as far as the run has come.

import { $, html, reveal } from "./dom.js";

/** @import { Run } from "./record" */

/** The lines that are on the page already are kept, since a chain may have a thousand. @param {Run["steps"]} steps @param {number} taken */
export function drawSubstitution(steps, taken) {
  const list = $("steps"), last = Math.min(taken, steps.length - 1);
  const kept = Math.max(0, Math.min(list.childElementCount - 1, last));
  while (list.childElementCount > kept) list.lastElementChild?.remove();
  for (let n = kept; n <= last; n++) {
    const { term: [before, next, after], rules, store, definitions } = steps[n];
    const isNew = String(definitions) !== String(steps[n - 1]?.definitions);
    list.append(html("li", {}, rules ? "⇒ " : "", before, n === last ? html("mark", {}, next) : next, after,
      html("small", {}, [rules, store && `store ${store}`].filter(Boolean).join(", ")),
      ...(n === last || isNew ? definitions : []).map((definition) => html("div", { class: "where" }, `where ${definition}`))));
  }
  reveal(list, list.lastElementChild);
}
