// The stack: the evaluation in hand, and under it those that wait for its value.

import { $, html, prose } from "./dom.js";
import { frameLabel } from "./picture.js";

/** @import { Recording, Snapshot } from "./record" */

/** @param {Recording} recording @param {Snapshot} snapshot */
export function drawStack(recording, snapshot) {
  /** @param {Node} term @param {number | null} frame @param {string} plan @param {string | null} call */
  const entry = (term, frame, plan, call) =>
    html("li", {}, html("div", {}, term, html("small", {}, ...prose(plan), " ", html("span", { class: "pointer frame" }, frameLabel(frame)))),
      call ? html("small", { class: "call" }, "for the call ", html("code", {}, call)) : "");
  const waiting = snapshot.waiting.map((n) => recording.waiting[n]), more = snapshot.depth - waiting.length;
  $("stack").replaceChildren(
    entry(html("code", {}, html("mark", {}, snapshot.term)), snapshot.frame, "now, in", snapshot.call),
    ...waiting.map(({ term, frame, plan, call }) => entry(html("code", {}, term), frame, `then ${plan}, in`, call)),
    more ? html("li", { class: "aside folded" }, `⋯ and ${more} more`) : "");
}
