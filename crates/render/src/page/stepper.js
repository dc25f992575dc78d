// Stepping through a recorded run. The state is a scope, a step, and which proof tree is shown.

import { drawDiagram } from "./diagram.js";
import { $, html, prose, reveal } from "./dom.js";
import { drawProof } from "./proofs.js";
import { drawStack } from "./stack.js";

/** @import { Film, Line, Run, Scope, Span, Typing } from "./record" */
/** @typedef {{ mark(span: Span | null): void, moved(scope: Scope, step: number): void }} Host The page around the views. */
/** @typedef {"env" | "subst" | "types"} Tree */

/** Where the call that starts at the next step ends; or the next step. @param {Film} film @param {number} step */
function stepOver({ calls }, step) {
  const call = calls.find(([first]) => first === step + 1);
  return call ? (call[1] ?? Infinity) : step + 1;
}

/** Where the innermost call that goes on after this step ends. @param {Film} film @param {number} step */
const stepOut = ({ calls }, step) => calls.findLast(([first, last]) => first <= step && (last ?? Infinity) > step)?.[1] ?? Infinity;

/**
 * Takes over the views for `run`, and gives the function that goes to a step.
 * @param {Run} run @param {Line} answer @param {Typing} typing @param {Host} host
 */
export function stepThrough(run, answer, typing, host) {
  /** @type {Scope} */
  const other = run.scope === "static" ? "dynamic" : "static";
  const slider = /** @type {HTMLInputElement} */ ($("slider"));
  let scope = run.scope, step = 0;
  /** @type {Tree | null} */
  let chosen = null;

  /** @param {Scope} newScope @param {number} newStep */
  function go(newScope, newStep) {
    const film = run[newScope], last = film.shots.length - 1;
    [scope, step] = [newScope, Math.max(0, Math.min(last, newStep))];
    const shot = film.shots[step];
    Object.assign(slider, { max: last, value: step });
    for (const id of ["back", "next", "over", "out"]) $(id).ariaDisabled = String(step === (id === "back" ? 0 : last));
    $("count").textContent = `${step} / ${last}`;
    const remarks = [
      step === 0 && typing.refuses && "With no type, this program is not run. The steps show what would happen if it were.",
      shot.caption,
      step === 0 && run.sourceIsCut && "Its text is so long that steps are marked only in the start of it.",
      step === last && film.isCut && `This run is long, so it is cut after ${film.shots.length} steps.`,
    ];
    $("caption").replaceChildren(...prose(remarks.filter(Boolean).join(" ")));
    $("compare").textContent = scope === other ? `Back to ${run.scope} scope` : "Step through that";
    $("scope-shown").textContent = scope === other ? `, under ${other} scope for comparison` : "";
    $("always").hidden = scope === "static";
    host.mark(step === 0 ? null : shot.span);
    showSmallSteps(run, step === last && scope === "dynamic" && !film.isCut ? run.steps.length - 1 : shot.smallSteps);
    drawStack(film, shot);
    drawDiagram(film, shot);
    const tree = chosen ?? (typing.problem && step === 0 ? "types" : "env");
    for (const name of ["env", "subst", "types"]) $(`tree-${name}`).ariaPressed = String(name === tree);
    drawProof(tree === "env" ? film.proof : run.proofs[tree], film, tree === "env" ? shot : undefined);
  }

  /** @param {number} to */
  const move = (to, under = scope) => {
    go(under, to);
    host.moved(scope, step);
  };
  /** @type {Record<string, [key: string, act: () => void]>} */
  const actions = {
    back: ["arrowleft", () => move(step - 1)],
    next: ["arrowright", () => move(step + 1)],
    over: ["o", () => move(stepOver(run[scope], step))],
    out: ["u", () => move(stepOut(run[scope], step))],
    compare: ["s", () => move(step, scope === other ? run.scope : other)],
  };
  for (const [id, [, act]] of Object.entries(actions)) $(id).onclick = act;
  const keys = new Map([...Object.values(actions), ["home", () => move(0)], ["end", () => move(Infinity)]]);
  document.onkeydown = (event) => {
    const act = keys.get(event.key.toLowerCase()), isTyping = event.target instanceof Element && event.target.closest("select, [contenteditable]");
    if (!act || isTyping || $("stepping").inert || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  };
  slider.oninput = () => move(Number(slider.value));
  for (const name of /** @type {const} */ (["env", "subst", "types"])) {
    $(`tree-${name}`).onclick = () => {
      chosen = name;
      go(scope, step);
    };
  }
  window.onresize = () => drawDiagram(run[scope], run[scope].shots[step]);

  $("comparison").hidden = typing.refuses;
  $("otherwise").replaceChildren(...prose(comparison(other, run[other].answer, answer)));
  $("table").replaceChildren(...run.table.map((row, n) => html("tr", {}, ...row.map((cell) => html(n ? "td" : "th", {}, cell)))));
  $("remarks").textContent = run.remarks.join(" ");
  $("facts").replaceChildren(...run.facts.flatMap(([what, fact]) => [html("dt", {}, what), html("dd", {}, fact)]));
  return go;
}

/** @param {Scope} scope @param {Line} theirs @param {Line} ours */
function comparison(scope, theirs, ours) {
  if (theirs.problem?.kind === "limit") return `For comparison, there is also ${scope} scope.`;
  if (theirs.text === ours.text) return `For comparison, ${scope} scope would give the same.`;
  if (theirs.problem) return `For comparison, ${scope} scope would have no answer: ${theirs.problem.message}.`;
  return `For comparison, ${scope} scope would give ${theirs.text.length > 60 ? "another answer" : `\`${theirs.text}\``}.`;
}

/** @param {Run} run @param {number} taken */
function showSmallSteps(run, taken) {
  const shown = run.steps.slice(0, taken + 1).slice(-3);
  $("steps").replaceChildren(...shown.map(({ term: [before, next, after], rules, store }, n) =>
    html("li", {}, rules ? "⇒ " : "", before, n === shown.length - 1 ? html("mark", {}, next) : next, after,
      html("small", {}, [rules, store && `store ${store}`].filter(Boolean).join(", ")))));
  reveal($("steps"), $("steps").lastElementChild);
}
