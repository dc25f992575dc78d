// Proof trees, as outlines that fold. A branch is drawn only when it is opened.

import { $, classes, html, reveal } from "./dom.js";
import { frameLabel } from "./picture.js";

/** @import { Film, Proof, Shot } from "./record" */

/** Indenting stops this far from the rule that is looked at, so that a deep tree fits a narrow box. */
const INDENTS = 8;

/**
 * Draws `root`. With a `shot`, the tree is open down to that step's rule, keeps back what is not known by then, and
 * calls environments what the diagram does. Without, it is open down to the rule that fails.
 * @param {Proof} root @param {Film} film @param {Shot} [shot]
 */
export function drawProof(root, film, shot) {
  const [first, latest] = shot?.rules ?? [0, Infinity];
  /** @type {(proof: Proof) => boolean} */
  const fails = (proof) => proof.outcome.includes("✗") || proof.premises.some(fails);
  /** @param {Proof} proof */
  const leadsThere = (proof) => (shot ? proof.rule !== "" && proof.number <= latest : fails(proof));
  const path = [root];
  for (let next; (next = path[path.length - 1].premises.findLast(leadsThere)); ) path.push(next);
  const here = shot || fails(root) ? path[path.length - 1] : null;

  /** @param {Proof} proof @param {number} depth @returns {HTMLElement} */
  const drawn = (proof, depth) => {
    const isOnPath = path[depth] === proof, isStuck = proof === here && shot === film.shots.at(-1) && fails(proof);
    const hasEnded = !shot || !isOnPath || isStuck || (proof.number >= first && shot.result !== null);
    const outcome = hasEnded || !proof.rule ? proof.outcome : " ⇓ ?";
    const state = classes({ rule: true, here: proof === here, failed: outcome.includes("✗") });
    const frame = shot && film.ruleFrames[proof.number - 1], context = frame === undefined ? proof.context : `${frameLabel(frame)} ⊢ `;
    const line = [html("b", {}, proof.rule || "cut here"), html("code", { title: proof.context }, context + proof.term + outcome)];
    const premises = proof.premises.filter(({ number }) => number <= latest);
    const indent = classes({ branch: true, flat: depth === 0 || (isOnPath && depth < path.length - INDENTS) });
    if (!premises.length) return html("div", indent, html("div", state, ...line));
    const details = /** @type {HTMLDetailsElement} */ (html("details", indent, html("summary", state, ...line)));
    const open = () => details.childElementCount === 1 && details.append(...premises.map((it) => drawn(it, depth + 1)));
    details.ontoggle = open;
    details.open = isOnPath || (!shot && depth < 5);
    if (details.open) open();
    return details;
  };
  $("proof").replaceChildren(drawn(root, 0));
  reveal($("proof"), $("proof").querySelector(".here"));
}
