// The stack: the evaluation in hand, and under it those that wait for its value.

import { $, html, prose } from "./dom.js";
import { frameLabel } from "./picture.js";

/** @import { Film, Shot } from "./record" */

/** @param {Film} film @param {Shot} shot */
export function drawStack(film, shot) {
  /** @param {Node} term @param {number | null} frame @param {string} plan @param {string | null} call */
  const entry = (term, frame, plan, call) =>
    html("li", {}, html("div", {}, term, html("small", {}, ...prose(plan), " ", html("span", { class: "pointer frame" }, frameLabel(frame)))),
      call ? html("small", { class: "call" }, "for the call ", html("code", {}, call)) : "");
  const waiting = shot.waiting.map((n) => film.waiting[n]), more = shot.depth - waiting.length;
  $("stack").replaceChildren(
    entry(html("code", {}, html("mark", {}, shot.term)), shot.frame, "now, in", shot.call),
    ...waiting.map(({ term, frame, plan, call }) => entry(html("code", {}, term), frame, `then ${plan}, in`, call)),
    more ? html("li", { class: "aside folded" }, `⋯ and ${more} more`) : "");
}
