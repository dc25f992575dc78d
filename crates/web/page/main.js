// The playground. The address says which part of it is shown: the editor and its views, practice, or an exercise.

import { $, html } from "../../render/src/page/dom.js";
import { fromAddress, keep, linkTo, toAddress, visit } from "./address.js";
import { EXAMPLES, FIRST, FIRST_LAMBDA } from "./examples.js";
import { setExercise, takeExercise } from "./exercise.js";
import { menu } from "./menus.js";
import { practiceState, practise } from "./practice.js";
import { ASKS, button, couldNotAsk } from "./quiz.js";
import { recall, remember } from "./storage.js";
import { forgetEdits, open, rest, state } from "./workbench.js";

/** @import { State } from "./address.js" */
/** @typedef {"programs" | "lambda" | "practice" | "exercise"} Part */

/** @type {Part | null} */
let part = null;
/** What the editor last had in each of its two parts. */
const left = { programs: leftIn("programs") ?? FIRST, lambda: leftIn("lambda") ?? FIRST_LAMBDA };
let cardHasPractice = false;

/** Before the page was last loaded. @param {string} name */
function leftIn(name) {
  const address = recall(`left in ${name}`, "sessionStorage");
  return address ? fromAddress(address) : null;
}

/** @param {string} id */
const dialog = (id) => /** @type {HTMLDialogElement} */ ($(id));

/** @param {Part} shown */
function showPart(shown) {
  document.body.dataset.part = part = shown;
  for (const name of ["programs", "lambda", "practice"]) $(`to-${name}`).ariaCurrent = name === shown ? "page" : "false";
}

/** @param {State} linked */
function follow(linked) {
  const before = part;
  if (part === "programs" || part === "lambda") remember(`left in ${part}`, toAddress((left[part] = state())), "sessionStorage");
  rest();
  for (const id of ["help", "setting"]) dialog(id).close();
  const isPractice = linked.program === undefined && linked.practice !== undefined;
  const isExercise = linked.program !== undefined && Object.hasOwn(ASKS, linked.exercise ?? "");
  showPart(isPractice ? "practice" : isExercise ? "exercise" : linked.task === "normalize" ? "lambda" : "programs");
  $("workbench").hidden = isPractice || isExercise;
  $("tutor").hidden = !$("workbench").hidden;
  if (isPractice) practise(linked, cardHasPractice).then(() => (cardHasPractice = true), couldNotAsk);
  else if (isExercise) takeExercise(linked).catch(couldNotAsk);
  else open(linked.program === undefined ? FIRST : linked);
  if (part !== before) forgetEdits();
  if (isPractice || isExercise) cardHasPractice = false;
}

/** What was typed is kept in the history first. @param {State} to */
function leaveFor(to) {
  if (part === "programs" || part === "lambda") keep(state());
  visit(to);
}

/** @param {HTMLElement} pressed @param {string} link */
async function copy(pressed, link) {
  try {
    await navigator.clipboard.writeText(link);
    pressed.textContent = "Copied";
    setTimeout(() => (pressed.textContent = "Copy link"), 1500);
  } catch {
    prompt("The link:", link);
  }
}

for (const [label, examples] of Object.entries(EXAMPLES)) {
  $("examples").append(html("optgroup", { label }, ...Object.keys(examples).map((name) => html("option", {}, name))));
}
$("examples").onchange = () => {
  const example = Object.assign({}, ...Object.values(EXAMPLES))[menu("examples").value];
  if (example) leaveFor(example);
};
$("text").addEventListener("input", () => (menu("examples").value = ""));
for (const name of /** @type {const} */ (["programs", "lambda"])) {
  $(`to-${name}`).onclick = () => {
    menu("examples").value = "";
    if (part !== name) leaveFor(left[name]);
  };
}
$("to-practice").onclick = () => part !== "practice" && leaveFor(practiceState());
$("share").onclick = () => copy($("share"), linkTo(state()));
$("set").onclick = () => setExercise(state());
$("copy-exercise").onclick = () => copy($("copy-exercise"), /** @type {HTMLInputElement} */ ($("exercise-link")).value);
$("to-help").onclick = () => dialog("help").showModal();
for (const example of $("help").querySelectorAll("pre")) {
  example.after(button("Try it", () => leaveFor({ program: example.textContent ?? "", task: example.dataset.task }), { class: "link try" }));
}
addEventListener("click", ({ target }) => target instanceof Node && !$("more").contains(target) && $("more").removeAttribute("open"));
// The text itself may turn out to be a lambda term.
addEventListener("read", (event) => part !== "exercise" && showPart(/** @type {CustomEvent} */ (event).detail.task === "normalize" ? "lambda" : "programs"));
addEventListener("visit", (event) => follow(/** @type {CustomEvent} */ (event).detail));
addEventListener("hashchange", () => follow(fromAddress(location.hash)));
follow(fromAddress(location.hash));
