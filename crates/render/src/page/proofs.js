// Proof trees: with each rule's premises over a bar, or as an outline. A branch that is folded is drawn when it is opened.

import { $, classes, html, reveal } from "./dom.js";
import { frameLabel } from "./picture.js";

/** @import { Recording, Proof, Snapshot } from "./record" */

/**
 * @typedef {object} Tree A proof, as far as it is known at some step.
 * @property {Proof[]} path From the root to the rule that is looked at.
 * @property {(proof: Proof) => Proof[]} premises Those that have begun.
 * @property {(tag: string, proof: Proof) => HTMLElement} line Its rule and its judgement.
 */

/** Indenting stops this far from the rule that is looked at, so that a deep outline fits a narrow box. */
const INDENTS = 8;
/** A tree of more rules is several screens wide, so the branches that lead elsewhere start folded. */
const UNFOLDED = 60;

/**
 * Draws `root`. With a `snapshot`, the tree keeps back what is not known by that step, and calls environments what the diagram
 * does. Without, it is open down to the rule that fails.
 * @param {Proof} root @param {boolean} asOutline @param {Recording} recording @param {Snapshot} [snapshot]
 */
export function drawProof(root, asOutline, recording, snapshot) {
  const tree = soFar(root, recording, snapshot);
  $("proof").replaceChildren((asOutline ? outline : withBars)(root, tree, 0, size(root, tree) <= UNFOLDED));
  reveal($("proof"), $("proof").querySelector(".here code") ?? $("proof").querySelector("code"));
}

/** @type {(proof: Proof) => boolean} */
const fails = (proof) => proof.hasFailed || proof.premises.some(fails);

/**
 * What is known of a proof at a step: the premises that have begun, the path to the rule that is running, and what has ended.
 * @param {Proof} root @param {Recording} recording @param {Snapshot} [snapshot]
 */
export function progress(root, recording, snapshot) {
  const step = snapshot ? recording.snapshots.indexOf(snapshot) : Infinity;
  const end = (/** @type {Proof} */ proof) => recording.ruleEnds[proof.number - 1] ?? Infinity;
  const premises = (/** @type {Proof} */ proof) => proof.premises.filter(({ number }) => !snapshot || number <= snapshot.rulesBegun);
  const leadsThere = (/** @type {Proof} */ proof) => (snapshot ? proof.rule !== "" && end(proof) >= step : fails(proof));
  const path = [root];
  for (let next; (next = premises(path[path.length - 1]).findLast(leadsThere)); ) path.push(next);
  const here = snapshot || fails(root) ? path[path.length - 1] : null;
  const isStuck = (/** @type {Proof} */ proof) => proof === here && step === recording.snapshots.length - 1 && !recording.isCut && fails(proof);
  const isKnown = (/** @type {Proof} */ proof) => !proof.rule || end(proof) <= step || isStuck(proof);
  /** A `try` is seen to catch once its handler has begun. @param {Proof} proof */
  const name = (proof) => (isKnown(proof) || (proof.rule === "CatchE" && end(proof.premises[0]) < step && premises(proof).length > 1) ? proof.rule : proof.begunAs);
  return { path, here, premises, isKnown, name };
}

/** @param {Proof} root @param {Recording} recording @param {Snapshot} [snapshot] @returns {Tree} */
function soFar(root, recording, snapshot) {
  const { path, here, premises, isKnown, name } = progress(root, recording, snapshot);
  return {
    path,
    premises,
    line(tag, proof) {
      const frame = snapshot && recording.ruleFrames[proof.number - 1], context = frame === undefined ? proof.context : `${frameLabel(frame)} ⊢ `;
      return html(tag, classes({ rule: true, here: proof === here, failed: isKnown(proof) && proof.hasFailed }),
        html("b", {}, name(proof) || "cut here"),
        html("span", {}, html("code", { title: proof.context }, context + proof.term + (isKnown(proof) ? proof.outcome : " ⇓ ?"))));
    },
  };
}

/** @param {Proof} proof @param {Tree} tree @returns {number} */
const size = (proof, tree) => tree.premises(proof).reduce((sum, premise) => sum + size(premise, tree), 1);

/** @param {Proof} proof @param {Tree} tree @param {number} depth @param {boolean} isWhole @returns {HTMLElement} */
function withBars(proof, tree, depth, isWhole) {
  const above = html("div", { class: "premises" });
  /** @param {boolean} isWhole */
  const open = (isWhole) => above.replaceChildren(...tree.premises(proof).map((premise) => withBars(premise, tree, depth + 1, isWhole)));
  if (isWhole || tree.path[depth] === proof || !tree.premises(proof).length) {
    open(isWhole);
  } else {
    const unfold = html("button", { class: "link", title: "Show these premises" }, `⋮ ${size(proof, tree) - 1} more`);
    unfold.onclick = () => open(size(proof, tree) <= UNFOLDED);
    above.append(unfold);
  }
  return html("div", { class: "inference" }, tree.line("div", proof), above);
}

/** @param {Proof} proof @param {Tree} tree @param {number} depth @param {boolean} isWhole @returns {HTMLElement} */
function outline(proof, tree, depth, isWhole) {
  const isOnPath = tree.path[depth] === proof, premises = tree.premises(proof);
  const indent = classes({ branch: true, flat: depth === 0 || (isOnPath && depth < tree.path.length - INDENTS) });
  if (!premises.length) return html("div", indent, tree.line("div", proof));
  const details = /** @type {HTMLDetailsElement} */ (html("details", indent, tree.line("summary", proof)));
  const open = () => details.childElementCount === 1 && details.append(...premises.map((premise) => outline(premise, tree, depth + 1, isWhole)));
  details.ontoggle = open;
  details.open = isOnPath || isWhole;
  if (details.open) open();
  return details;
}
