// The playground: whenever the text or a choice changes, ask the engines again and hand their replies to the views.

import { $, html } from "../../render/src/page/dom.js";
import { stepThrough } from "../../render/src/page/stepper.js";
import { findings, showVerdict } from "../../render/src/page/verdict.js";
import { CHOICES, fromAddress, toAddress } from "./address.js";
import { Editor } from "./editor.js";
import { Stopped, TooDeep, ask, stop } from "./engines.js";
import { EXAMPLES, FIRST } from "./examples.js";

/** @import { Line, Scope } from "../../render/src/page/record" */
/** @import { State } from "./address.js" */
/** @import { Reading } from "./engines.js" */

/** In milliseconds: the pause in typing that starts a run, and how long the last answer stays while the next is sought. */
const PAUSE = 200, PATIENCE = 150;
/** @type {Record<string, string>} */
const OFFERS = { run: "Run it as a program", check: "Check it as working", normalize: "Normalise it as a pure lambda term" };

/** @param {string} id */
const menu = (id) => /** @type {HTMLSelectElement} */ ($(id));
const editor = new Editor($("text"), () => changed(PAUSE));
/** @type {Pick<State, "shown" | "step">} */
let position = {};
let timer = 0;

/** @returns {State} */
const state = () => ({ program: editor.text, ...Object.fromEntries(CHOICES.map((id) => [id, menu(id).value])), ...position });

/** @param {"replaceState" | "pushState"} how */
function keep(how = "replaceState", kept = state()) {
  try {
    history[how](null, "", toAddress(kept));
  } catch {
    // A sandboxed frame may refuse, and the page works without.
  }
}

/** @param {State} state */
function open({ program = "", shown, step, ...choices }) {
  editor.text = program;
  for (const id of CHOICES) {
    menu(id).value = choices[id] ?? "";
    menu(id).selectedIndex = Math.max(0, menu(id).selectedIndex);
  }
  changed(0, { shown, step });
}

/** @param {number} delay @param {typeof position} from */
function changed(delay, from = {}) {
  stop();
  position = from;
  $("answer").ariaBusy = $("views").ariaBusy = "true";
  showRun("stale");
  clearTimeout(timer);
  timer = window.setTimeout(() => consider().catch(failed), delay);
}

/** An old run stays in place, faded, so that the page does not jump as one types. @param {"fresh" | "stale" | "none"} run */
function showRun(run) {
  if (run !== "stale") document.body.classList.toggle("still", run === "none");
  for (const part of document.querySelectorAll(".of-a-run")) part.toggleAttribute("inert", run !== "fresh");
}

/** @param {boolean} isRunning */
function showRunning(isRunning) {
  $("stop").textContent = isRunning ? "Stop" : "Run";
  $("stop").onclick = isRunning ? interrupt : () => changed(0, position);
}

/** @param {Line[]} lines @param {Reading} [reading] */
function show(lines, reading) {
  const typing = reading?.typing ?? null, found = findings(lines, typing, reading?.warnings ?? []);
  showVerdict(lines, typing, found, (span) => editor.select(span));
  editor.underline(found);
  for (const task of lines.some(({ problem }) => problem) ? (reading?.otherTasks ?? []) : []) {
    const offer = html("button", { class: "link" }, OFFERS[task]);
    offer.onclick = () => open({ ...state(), task });
    $("problems").append(html("li", { class: "info" }, offer));
  }
}

async function consider() {
  keep();
  const question = { ...state(), text: editor.text, program: undefined };
  /** @type {Reading | undefined} */
  let reading;
  const waiting = setTimeout(() => show([{ text: "running…", problem: null }], reading), PATIENCE);
  showRunning(true);
  const lines = await ask("read", question)
    .then((read) => {
      editor.readAs((reading = read).source);
      return ask("answer", question);
    })
    .catch((error) => (error instanceof TooDeep && reading ? ask("answer", { ...question, sparesTheStack: true }) : Promise.reject(error)))
    .finally(() => clearTimeout(waiting));
  show(editor.text.trim() ? lines : [], reading);
  $("answer").ariaBusy = "false";
  const run = reading?.typing ? await ask("record", question).catch((error) => (error instanceof Stopped ? Promise.reject(error) : null)) : null;
  showRun(run?.static.shots.length ? "fresh" : reading?.task === "run" && !reading.typing ? "stale" : "none");
  if (run?.static.shots.length && reading?.typing) {
    /** @type {(scope: Scope, step: number) => void} */
    const moved = (scope, step) => {
      position = { shown: scope === run.scope ? "" : scope, step: step ? String(step) : "" };
      keep();
    };
    const go = stepThrough(run, lines[0], reading.typing, { mark: (span) => editor.light(span), moved });
    go(position.shown === "static" || position.shown === "dynamic" ? position.shown : run.scope, Math.trunc(Number(position.step)) || 0);
  } else if (reading?.typing) {
    $("problems").append(html("li", { class: "info" }, "This program is too deep for its steps to be drawn here."));
  }
  rest();
}

function rest() {
  $("answer").ariaBusy = $("views").ariaBusy = "false";
  showRunning(false);
}

function interrupt() {
  if ($("answer").ariaBusy === "true") show([{ text: "stopped", problem: null }]);
  clearTimeout(timer);
  stop();
  rest();
}

/** @param {Error} error */
function failed(error) {
  if (error instanceof Stopped) return;
  const [kind, message] = error instanceof TooDeep
    ? ["limit", "too deep: more is nested than a browser's stack can hold (the depth limit)"]
    : ["internal", `the engines could not finish: ${error.message}`];
  show([{ text: `${kind} error`, problem: { kind, message, help: "the `rungs` command can go further", at: null, notes: [] } }]);
  showRun("none");
  rest();
}

async function share() {
  keep();
  const link = location.href.split("#")[0] + toAddress(state());
  try {
    await navigator.clipboard.writeText(link);
    $("share").textContent = "Copied";
    setTimeout(() => ($("share").textContent = "Copy link"), 1500);
  } catch {
    prompt("The link to this program and step:", link);
  }
}

function followAddress() {
  const linked = fromAddress(location.hash);
  open(linked.program === undefined ? FIRST : linked);
}

for (const [label, examples] of Object.entries(EXAMPLES)) {
  $("examples").append(html("optgroup", { label }, ...Object.keys(examples).map((name) => html("option", {}, name))));
}
$("examples").onchange = () => {
  const example = Object.assign({}, ...Object.values(EXAMPLES))[menu("examples").value];
  if (!example) return;
  // The browser's Back button returns to what was typed.
  keep();
  keep("pushState", example);
  open(example);
};
$("text").addEventListener("input", () => (menu("examples").value = ""));
for (const id of CHOICES) menu(id).onchange = () => changed(0);
$("share").onclick = share;
addEventListener("keydown", ({ key }) => key === "Escape" && $("views").ariaBusy === "true" && interrupt());
addEventListener("hashchange", followAddress);
const wide = matchMedia("(min-width: 62rem)");
(wide.onchange = () => $("settings").toggleAttribute("open", wide.matches))();
followAddress();
