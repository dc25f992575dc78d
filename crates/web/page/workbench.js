// The editor and its views: whenever the text or a choice changes, ask the engines again and hand their replies to the views.

import { $, html } from "../../render/src/page/dom.js";
import { stepThrough } from "../../render/src/page/stepper.js";
import { findings, showVerdict } from "../../render/src/page/verdict.js";
import { CHOICES, POSITION, keep } from "./address.js";
import { Editor } from "./editor.js";
import { Stopped, TooDeep, ask, stop, unlessStopped } from "./engines.js";
import { arrangeMenus, choices, choose, menu, offer } from "./menus.js";
import { stepThroughReduction } from "./reduction.js";

/** @import { Line, Typing } from "../../render/src/page/record" */
/** @import { Host } from "../../render/src/page/stepper.js" */
/** @import { State } from "./address.js" */
/** @import { Reading } from "./replies" */

/** In milliseconds: the pause in typing that starts a run, and how long the last answer stays while the next is sought. */
const PAUSE = 200, PATIENCE = 150;
/** @type {Record<string, string>} */
const OFFERS = { run: "Run it as a program", check: "Check it as working", normalize: "Reduce it as a pure lambda term" };

const editor = new Editor($("text"), () => changed(PAUSE, { folded: position.folded }));
/** @type {State} */
let position = {};
/** The exercise that the text is the question of. Then it cannot be changed, and the address stays that of the exercise. @type {State | undefined} */
let exercise;
let timer = 0;

/** @returns {State} */
export const state = () => ({ program: editor.text, ...choices(), ...position });

/** What the engines are sent about a text. @param {State} state */
export const requestFor = (state) => ({ ...state, text: state.program, program: undefined });

/** @param {State} state @param {State} [ofExercise] */
export function open(state, ofExercise) {
  exercise = ofExercise;
  editor.text = state.program ?? "";
  editor.lock(exercise !== undefined);
  choose(state);
  changed(0, Object.fromEntries(POSITION.map((name) => [name, state[name]])));
}

export const forgetEdits = () => editor.forgetEdits();

/** Gives up whatever is being worked out. */
export function rest() {
  clearTimeout(timer);
  stop();
  showBusy(false);
}

/** @param {number} delay @param {State} from */
function changed(delay, from) {
  rest();
  position = from;
  // At once, so that a reload in the middle of typing loses nothing.
  keep(exercise ?? state());
  showBusy(true);
  showViews("stale");
  timer = window.setTimeout(() => consider().catch(failed), delay);
}

/** Old views stay in place, faded, so that the page does not jump as one types. @param {"run" | "reduction" | "none" | "stale"} views */
function showViews(views) {
  if (views !== "stale") document.body.dataset.views = views;
  for (const part of document.querySelectorAll(".of-a-run, #stepping")) part.toggleAttribute("inert", views === "stale");
}

/** @param {boolean} isBusy */
function showBusy(isBusy) {
  $("answer").ariaBusy = $("views").ariaBusy = String(isBusy);
  $("stop").textContent = isBusy ? "Stop" : "Run";
  $("stop").onclick = isBusy ? interrupt : () => changed(0, position);
}

/** @param {Line[]} lines @param {Reading} [reading] */
function show(lines, reading) {
  const typing = reading?.typing ?? null, found = findings(lines, typing, reading?.warnings ?? []);
  showVerdict(lines, typing, found, (span) => editor.select(span), exercise ? undefined : offer);
  editor.underline(found);
  const isWorthOffering = (/** @type {string} */ task) => !exercise && (task === "normalize" || lines.some(({ problem }) => problem));
  for (const task of reading?.otherTasks.filter(isWorthOffering) ?? []) {
    const button = html("button", { class: "link" }, OFFERS[task]);
    button.onclick = () => open({ ...state(), task, step: "" });
    $("problems").append(html("li", { class: "info" }, button));
  }
}

/**
 * If the browser's stack is too small for the usual way, there is another.
 * @template {"answer" | "record"} Part
 * @param {Part} part @param {object} request
 */
const askWithCare = (part, request) =>
  ask(part, request).catch((error) => (error instanceof TooDeep ? ask(part, { ...request, sparesTheStack: true }) : Promise.reject(error)));

async function consider() {
  const request = requestFor(state()), reading = await ask("read", request);
  editor.readAs(reading.source);
  arrangeMenus(reading);
  dispatchEvent(new CustomEvent("read", { detail: reading }));
  const waiting = setTimeout(() => show([{ text: "running…", problem: null }], reading), PATIENCE);
  // A term with no normal form takes until the time limit to say so, and its steps need not wait for that.
  const steps = reading.task === "normalize" ? drawReduction(request) : Promise.resolve();
  const lines = await steps.then(() => askWithCare("answer", request)).finally(() => clearTimeout(waiting));
  show(editor.text.trim() ? lines : [], reading);
  $("answer").ariaBusy = "false";
  if (reading.typing) await drawRun(request, lines[0], reading.typing);
  else if (reading.task !== "normalize") showViews(reading.task === "run" && document.body.dataset.views === "run" ? "stale" : "none");
  showBusy(false);
}

/** @param {State} to */
function moved(to) {
  position = to;
  keep(exercise ?? state());
}

/** @param {object} request */
async function drawReduction(request) {
  const reduction = await ask("reduce", request).catch((error) => (error instanceof Stopped ? Promise.reject(error) : null));
  showViews(reduction?.steps.length ? "reduction" : "none");
  if (!reduction?.steps.length) return;
  stepThroughReduction(reduction, position, { moved, changed: (to) => changed(0, to) });
  editor.light(reduction.terms.length > 1 ? reduction.span : null);
}

/** @param {object} request @param {Line} answer @param {Typing} typing */
async function drawRun(request, answer, typing) {
  const run = await askWithCare("record", request).catch((error) => (error instanceof Stopped ? Promise.reject(error) : null));
  showViews(run?.static.snapshots.length ? "run" : "none");
  if (!run?.static.snapshots.length) return $("problems").append(html("li", { class: "info" }, "This program is too deep for its steps to be drawn here."));
  /** @type {Host} */
  const host = {
    mark: (span) => editor.light(span),
    firstTree: exercise?.exercise === "typing" || exercise?.exercise === "type" ? "types" : undefined,
    moved: (scope, step) => moved({ shown: scope === run.scope ? "" : scope, step: step ? String(step) : "" }),
    save: (tree, scope, format) => ask("proof", { ...request, tree, scope, format }).then((text) => download(`proof.${format}`, text)).catch(unlessStopped).catch(() => download("", null)),
  };
  const go = stepThrough(run, answer, typing, host);
  go(position.shown === "static" || position.shown === "dynamic" ? position.shown : run.scope, Math.trunc(Number(position.step)) || 0);
}

/** @param {string} name @param {string | null} text */
function download(name, text) {
  if (text === null) return $("problems").append(html("li", { class: "error" }, "This proof is too deep to be saved here, but the rungs command can write it."));
  const href = URL.createObjectURL(new Blob([`${text}\n`], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function interrupt() {
  if ($("answer").ariaBusy === "true") show([{ text: "stopped", problem: null }]);
  rest();
}

/** @param {Error} error */
function failed(error) {
  if (error instanceof Stopped) return;
  const [kind, message] = error instanceof TooDeep
    ? ["limit", "too deep: more is nested than a browser's stack can hold (the depth limit)"]
    : ["internal", `the engines could not finish: ${error.message}`];
  show([{ text: `${kind} error`, problem: { kind, message, help: "the `rungs` command can go further", at: null, notes: [] } }]);
  showViews("none");
  showBusy(false);
}

for (const id of CHOICES) menu(id).onchange = () => changed(0, { term: position.term, folded: position.folded });
addEventListener("keydown", ({ key }) => key === "Escape" && $("views").ariaBusy === "true" && interrupt());
