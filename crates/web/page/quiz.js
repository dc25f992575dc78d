// The card on which a question is asked and marked, for practice and for an exercise alike.

import { $, html, pieces, prose } from "../../render/src/page/dom.js";
import { told } from "../../render/src/page/verdict.js";
import { Stopped, ask } from "./engines.js";

/** @import { Ask, Mark, Moment, Question } from "./replies" */

/**
 * What each kind of question asks, how its answer is written, and what that starts as. `words` are answers that have a button.
 * @type {Record<Ask, { prompt: string, how: string, words?: string[], start?: (term: string) => string, isWork?: true }>}
 */
export const ASKS = {
  value: { prompt: "What is the value of this program?", how: "Such as `7`, `true` or `a function`. `bind` is like `let`; Help, at the top, has all the syntax.", words: ["It fails", "It never ends"] },
  type: { prompt: "What is the type of this program?", how: "Such as `TNum`, `TBool` or `TNum -> TBool`. A letter, as in `a -> a`, is any type.", words: ["It has no type"] },
  step: {
    prompt: "What is this program after one step?",
    how: "Change the copy above. One step does one operation, one `bind` or one call: the first that is ready, from the left.",
    words: ["It fails"],
    start: (term) => term,
  },
  steps: {
    prompt: "Work this program out to its value, showing every step.",
    how: "Start each line with `=>`. One step does one operation, one `bind` or one call: the first that is ready, from the left.",
    start: (term) => `${term}\n=> `,
    isWork: true,
  },
  chain: {
    prompt: "Work this program out to its value, in as many lines as you need.",
    how: "Start each line with `=>` for one step, `=*>` for several, or `==` for anything that has the same value.",
    start: (term) => `${term}\n== `,
    isWork: true,
  },
  reduction: {
    prompt: "Reduce this term to its normal form, showing every step.",
    how: "Start each line with `->`, for one beta step. Type `\\` for λ.",
    start: (term) => `${term}\n-> `,
    isWork: true,
  },
  tree: {
    prompt: "Give the tree of this program's evaluation.",
    how: "Finish the conclusion, and write each premise under it, indented with spaces:\n`bind y = 4 in y * 5 ⇓ 20\n  4 ⇓ 4\n  4 * 5 ⇓ 20\n    4 ⇓ 4\n    5 ⇓ 5`\nThere the value is put in for `y`. Or use environments, as in `y = 4 |- y * 5 ⇓ 20`. You may type `evalto` for ⇓.",
    start: (term) => `${term} ⇓ `,
    isWork: true,
  },
  typing: {
    prompt: "Give the typing tree of this program.",
    how: "Finish the conclusion, and write each premise under it, indented with spaces:\n`|- lambda x in isZero x : TNum -> TBool\n  x : TNum |- isZero x : TBool\n    x : TNum |- x : TNum`",
    start: (term) => `|- ${term} : `,
    isWork: true,
  },
};
const HEADINGS = { right: "Right.", wrong: "Not right.", undecided: "Not marked yet." };

const reply = /** @type {HTMLTextAreaElement} */ ($("reply")), fields = /** @type {HTMLFieldSetElement} */ ($("answering"));

/**
 * Shows `question`, which `request` gave, and marks each answer to it.
 * @param {string} title @param {Question} question @param {object} request
 * @param {{ draft?: string | null, typed?: (text: string) => void, marked: (mark: Mark, isASecondTry: boolean) => void }} host
 */
export function showQuestion(title, question, request, host) {
  const { prompt, how, words = [], start, isWork } = ASKS[question.ask];
  const isPlain = !/\n|--/.test(question.program.trim());
  $("quiz-title").textContent = title;
  $("prompt").textContent = [prompt, ...semantics(question)].join(" ");
  $("asked").textContent = question.program;
  $("how").replaceChildren(...prose(how));
  for (const id of ["marked", "onward"]) $(id).replaceChildren();
  fields.disabled = fields.hidden = false;
  reply.rows = isWork ? 8 : 1;
  reply.value = host.draft ?? start?.(isPlain ? question.program.trim() : question.inOneLine) ?? "";
  reply.oninput = () => {
    // A verdict is about the text that was checked.
    $("marked").replaceChildren();
    host.typed?.(reply.value);
  };

  let isASecondTry = false;
  async function submit() {
    if ($("quiz").ariaBusy === "true") return;
    $("quiz").ariaBusy = "true";
    const text = reply.value, mark = await ask("mark", { ...request, reply: text }).catch(couldNotMark);
    $("quiz").ariaBusy = "false";
    if (!mark || text !== reply.value) return;
    // With no misconception to tell of, a start teaches more than the answer would.
    if (mark.verdict === "wrong" && !isWork && !mark.lesson && !isASecondTry) {
      isASecondTry = true;
      $("marked").className = "wrong";
      return $("marked").replaceChildren(html("p", {}, html("strong", {}, HEADINGS.wrong), " ", ...prose(`${mark.hint ?? ""} Try once more.`)));
    }
    showMark(mark, question);
    // This verdict tells the right short answer, so there is no other try. Working can be mended.
    fields.disabled = !isWork && mark.verdict !== "undecided";
    host.marked(mark, isASecondTry);
    $("marked").scrollIntoView({ block: "nearest" });
  }
  $("submit").onclick = submit;
  reply.onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    event.preventDefault();
    if (!isWork || event.ctrlKey || event.metaKey) return void submit();
    // A premise is usually as far in as the one before. This is the one way to insert text that can be undone.
    const indent = reply.value.slice(0, reply.selectionStart).split("\n").at(-1)?.match(/^ */)?.[0];
    document.execCommand("insertText", false, `\n${indent}`);
  };
  $("words").replaceChildren(...words.map((word) => button(word, () => {
    reply.value = word;
    submit();
  })));
  $("quiz").ariaBusy = "false";
}

/** In place of a question that cannot be asked. @param {string} title @param {string} why */
export function showNoQuestion(title, why) {
  $("quiz-title").textContent = title;
  $("prompt").replaceChildren(...prose(why));
  for (const id of ["asked", "marked", "onward"]) $(id).replaceChildren();
  fields.hidden = true;
  $("quiz").ariaBusy = "false";
}

/** @param {Error} error */
export function couldNotAsk(error) {
  if (!(error instanceof Stopped)) showNoQuestion("No question", "This is more than the page can read.");
}

/** @param {string} label @param {() => void} act */
export const button = (label, act, attributes = {}) => Object.assign(html("button", attributes, label), { onclick: act });

/** @param {Error} error @returns {Mark | null} */
function couldNotMark(error) {
  const why = { kind: "limit", message: "this is more than the page can check", help: null, at: null, notes: [] };
  return error instanceof Stopped ? null : { verdict: "undecided", why };
}

/** What is not as usual, or what working depends on. @param {Question} question */
function semantics({ ask, strategy, scope, minus }) {
  const unusual = [
    (strategy !== "value" || ["steps", "chain", "tree"].includes(ask)) && `Evaluation is call by ${strategy}.`,
    scope === "dynamic" && "Scope is dynamic.",
    { int: "Numbers may be negative.", zero: "Subtraction stops at 0." }[minus],
  ];
  return ask === "type" || ask === "typing" ? [] : unusual.filter(Boolean);
}

/** @param {Mark} mark @param {Question} question */
function showMark({ verdict, why, warnings = [], lesson, parting }, question) {
  /** @param {[number, number]} span */
  const select = (span) => {
    reply.focus();
    reply.setSelectionRange(...span);
  };
  /** @param {string} heading @param {Moment} moment */
  const side = (heading, { span, caption }) => html("div", {}, html("h3", {}, heading),
    span ? html("pre", {}, ...pieces(question.program, [{ span }]).map(({ text, over }) => (over.length ? html("mark", {}, text) : text))) : "",
    html("p", {}, ...prose(caption)));
  $("marked").className = verdict;
  $("marked").replaceChildren(
    html("p", {}, html("strong", {}, why?.kind === "unfinished" ? "Keep going." : HEADINGS[verdict]), " ", ...(why ? told({ ...why, message: sentence(why.message) }, select) : [])),
    ...warnings.map((warning) => html("p", {}, "Warning: ", ...told(warning, select))),
    lesson ? html("p", { id: "lesson", "data-mistake": lesson.mistake }, ...prose(`Yours would be the answer if ${lesson.belief}.`)) : "",
    lesson ? html("p", {}, html("b", {}, "The rule: "), ...prose(lesson.truth)) : "",
    parting ? html("p", {}, "Here is the first step that would go differently:") : "",
    parting ? html("div", { id: "parting" }, side("By the rules", parting.right), side("To get your answer", parting.wrong)) : "");
}

/** @param {string} message */
const sentence = (message) => `${message.charAt(0).toUpperCase()}${message.slice(1)}${/[.?]$/.test(message) ? "" : "."}`;
