// Stepping through a recorded run. The state is a scope, a step, and which proof tree is shown.

import { showStep, takeControls } from "./controls.js";
import { drawDiagram } from "./diagram.js";
import { $, html, prose } from "./dom.js";
import { drawProof } from "./proofs.js";
import { drawStack } from "./stack.js";
import { drawSubstitution } from "./substitution.js";

/** @import { Recording, Line, Run, Scope, Span, Typing } from "./record" */
/** @typedef {"env" | "subst" | "types"} Judgement */
/**
 * @typedef {object} Host The page around the views.
 * @property {(span: Span | null) => void} mark
 * @property {(scope: Scope, step: number) => void} moved
 * @property {Judgement} [firstTree] The proof to start with, if the page has a reason to choose.
 * @property {(tree: Judgement, scope: Scope, format: string) => void} [save] Only a page that has the engines can write a proof out.
 */

/** @param {string} id */
const isPressed = (id) => $(id).ariaPressed === "true";

/** Where the call that starts at the next step ends; or the next step. @param {Recording} recording @param {number} step */
function stepOver({ calls }, step) {
  const call = calls.find(([first]) => first === step + 1);
  return call ? (call[1] ?? Infinity) : step + 1;
}

/** Where the innermost call that goes on after this step ends. @param {Recording} recording @param {number} step */
const stepOut = ({ calls }, step) => calls.findLast(([first, last]) => first <= step && (last ?? Infinity) > step)?.[1] ?? Infinity;

/**
 * Takes over the views for `run`, and gives the function that goes to a step.
 * @param {Run} run @param {Line} answer @param {Typing} typing @param {Host} host
 */
export function stepThrough(run, answer, typing, host) {
  /** @type {Scope} */
  const other = run.scope === "static" ? "dynamic" : "static";
  let scope = run.scope, step = 0;
  /** @type {Judgement | null} */
  let chosen = host.firstTree ?? null;
  const tree = () => chosen ?? (typing.problem && step === 0 ? "types" : "env");

  /** @param {Scope} newScope @param {number} newStep */
  function go(newScope, newStep) {
    const recording = run[newScope], last = recording.snapshots.length - 1;
    [scope, step] = [newScope, Math.max(0, Math.min(last, newStep))];
    const snapshot = recording.snapshots[step], shown = tree();
    const remarks = [
      step === 0 && typing.refuses && "With no type, this program is not run. The steps show what would happen if it were.",
      snapshot.caption,
      step === 0 && run.sourceIsCut && "Its text is so long that steps are marked only in the start of it.",
      step === last && recording.isCut && `This run is long, so it is cut after ${recording.snapshots.length} steps.`,
    ];
    showStep(step, last, remarks.filter(Boolean).join(" "));
    $("compare").textContent = scope === other ? `Back to ${run.scope} scope` : "Step through that";
    $("scope-shown").textContent = scope === other ? `, under ${other} scope for comparison` : "";
    $("always").hidden = scope === "static";
    host.mark(step === 0 ? null : snapshot.span);
    drawSubstitution(run.steps, step === last && scope === "dynamic" && !recording.isCut ? run.steps.length - 1 : snapshot.smallSteps);
    drawStack(recording, snapshot);
    drawDiagram(recording, snapshot);
    for (const name of ["env", "subst", "types"]) $(`tree-${name}`).ariaPressed = String(name === shown);
    drawProof(shown === "env" ? recording.proof : run.proofs[shown], isPressed("outline"), recording, shown === "env" ? snapshot : undefined);
  }

  /** @param {number} to */
  const move = (to, under = scope) => {
    go(under, to);
    host.moved(scope, step);
  };
  takeControls(move, {
    over: ["o", () => move(stepOver(run[scope], step))],
    out: ["u", () => move(stepOut(run[scope], step))],
    compare: ["s", () => move(step, scope === other ? run.scope : other)],
  });
  for (const name of /** @type {const} */ (["env", "subst", "types"])) {
    $(`tree-${name}`).onclick = () => {
      chosen = name;
      go(scope, step);
    };
  }
  for (const id of ["outline", "enlarge"]) {
    $(id).onclick = () => {
      $(id).ariaPressed = String(!isPressed(id));
      $("views").classList.toggle("enlarged", isPressed("enlarge"));
      go(scope, step);
    };
  }
  $("saving").hidden = !host.save;
  for (const button of $("saving").querySelectorAll("button")) button.onclick = () => host.save?.(tree(), scope, button.value);
  window.onresize = () => drawDiagram(run[scope], run[scope].snapshots[step]);

  // A panel that would have nothing to show at any step gives up its room.
  const { frames, closures, waiting, snapshots } = run[scope];
  const hasEnvironments = frames.length + closures.length > 0 || snapshots.some(({ storeSize }) => storeSize > 0);
  $("views").classList.toggle("no-environments", !hasEnvironments);
  $("views").classList.toggle("nothing-waits", waiting.length === 0);
  $("steps").replaceChildren();
  $("comparison").hidden = typing.refuses || closures.length === 0;
  $("otherwise").replaceChildren(...prose(comparison(other, run[other].answer, answer)));
  $("table").replaceChildren(...run.table.map((row, n) => html("tr", {}, ...row.map((cell) => html(n ? "td" : "th", {}, cell)))));
  $("remarks").textContent = run.remarks.join(" ");
  $("facts").replaceChildren(...run.facts.flatMap(([what, fact]) => [html("dt", {}, what), html("dd", {}, fact)]));
  return go;
}

/** @param {Scope} scope @param {Line} theirs @param {Line} ours */
function comparison(scope, theirs, ours) {
  if (theirs.problem?.kind === "limit") return `For comparison, there is also ${scope} scope.`;
  if (theirs.text === ours.text && theirs.problem?.message === ours.problem?.message) return `For comparison, ${scope} scope would give the same.`;
  if (theirs.problem) return `For comparison, ${scope} scope would have no answer: ${theirs.problem.message}.`;
  return `For comparison, ${scope} scope would give ${theirs.text.length > 60 ? "another answer" : `\`${theirs.text}\``}.`;
}
