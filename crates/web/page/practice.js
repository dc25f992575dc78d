// Practice: questions on a topic, without end. A misconception that shows is asked about again at once.

import { $, html, reveal } from "../../render/src/page/dom.js";
import { keep, visit } from "./address.js";
import { ask } from "./engines.js";
import { button, couldNotAsk, showNoQuestion, showQuestion } from "./quiz.js";
import { recall, remember } from "./storage.js";

/** @import { State } from "./address.js" */
/** @import { Ask, Topic } from "./replies" */

/** A seed gives each pattern of a topic its turn before any has another. After so many questions there is a new one. */
const ROUND = 24;
/** @type {[Ask, string][]} */
const KINDS = [["value", "the value"], ["type", "the type"], ["step", "the next step"]];

const newSeed = () => crypto.getRandomValues(new Uint32Array(1))[0];

/** @type {Topic[]} */
let topics = [];
/** What is being practised. `lesson` is the misconception to ask about again. */
let now = { topic: "", ask: "", seed: 0, number: 0, lesson: "" };
/** How many were answered on each topic, and how many rightly. @type {Map<string, [right: number, answered: number]>} */
const progress = new Map();

/** @returns {State} */
export const practiceState = () => ({ practice: now.topic || "scope", exercise: now.ask });

/** @param {State} state @param {boolean} isOnTheCard Whether the card still has the last question of practice. */
export async function practise(state, isOnTheCard) {
  $("quiz").ariaBusy = "true";
  if (!topics.length) topics = await ask("topics", {});
  const topic = topics.find(({ name }) => name === state.practice) ?? topics[0];
  const kind = topic.asks.find((kind) => kind === state.exercise) ?? topic.asks[0];
  const isAsBefore = isOnTheCard && topic.name === now.topic && kind === now.ask;
  if (!isAsBefore) now = { topic: topic.name, ask: kind, seed: newSeed(), number: 0, lesson: "" };
  keep(practiceState());
  showTopics();
  if (isAsBefore) $("quiz").ariaBusy = "false";
  else await nextQuestion(unanswered());
}

/** @typedef {{ practice: string, exercise: string, seed: string, number: string }} Request */

/** The question of this topic and kind that was on the card when the page was last loaded, if it has no verdict yet. @returns {Request | undefined} */
function unanswered() {
  const [practice, seed, number] = (recall(`asked ${now.topic} ${now.ask}`, "sessionStorage") ?? "").split(" ");
  return practice ? { practice, exercise: now.ask, seed, number } : undefined;
}

/** It is read afresh, since another tab may have added to it. @param {string} topic */
function scoreOf(topic) {
  const [, right, answered] = recall(`progress ${topic}`)?.match(/^(\d+) of (\d+)$/) ?? [];
  return right ? [Number(right), Number(answered)] : (progress.get(topic) ?? [0, 0]);
}

/** @param {string} topic @param {number} right @param {number} answered */
function setScore(topic, right, answered) {
  progress.set(topic, [right, answered]);
  remember(`progress ${topic}`, `${right} of ${answered}`);
}

function showTopics() {
  $("topics").replaceChildren(...topics.map(({ name, title }) => {
    const [right, answered] = scoreOf(name);
    const choice = button(title, () => visit({ practice: name, exercise: now.ask }), { "aria-pressed": String(name === now.topic), value: name });
    choice.append(html("small", {}, answered ? ` ${right} of ${answered} right` : ""));
    return choice;
  }));
  $("kinds").replaceChildren("Predict ", ...KINDS.map(([kind, label]) => {
    // Not every topic has questions of every kind. Then the first that has them is taken.
    const able = topics.filter(({ asks }) => asks.includes(kind)), topic = able.find(({ name }) => name === now.topic) ?? able[0];
    const words = topic.name === now.topic ? label : `${label} (topic: ${topic.title})`;
    return button(words, () => visit({ practice: topic.name, exercise: kind }), { "aria-pressed": String(kind === now.ask), value: kind });
  }));
  reveal($("topics"), $("topics").querySelector("[aria-pressed=true]"));
  $("forget").hidden = topics.every(({ name }) => !scoreOf(name)[1]);
}

/** @param {Request} [again] */
async function nextQuestion(again) {
  $("quiz").ariaBusy = "true";
  const { topic, lesson } = now, title = topics.find(({ name }) => name === topic)?.title, key = `${topic} ${now.ask}`;
  const [seed, number] = lesson ? [newSeed(), 0] : [(now.seed + Math.floor(now.number / ROUND)) >>> 0, now.number++ % ROUND];
  const request = again ?? { practice: lesson || topic, exercise: now.ask, seed: String(seed), number: String(number) };
  const question = await ask("pose", request);
  if ("problem" in question) return showNoQuestion("Practice", question.problem.message);
  if (!again && question.program === $("asked").textContent) return nextQuestion();
  remember(`asked ${key}`, `${request.practice} ${request.seed} ${request.number}`, "sessionStorage");
  if (!again) remember(`typed ${key}`, "", "sessionStorage");
  showQuestion(lesson ? "Another on the same idea" : `${title}: question ${scoreOf(topic)[1] + 1}`, question, request, {
    draft: recall(`typed ${key}`, "sessionStorage") || null,
    typed: (text) => remember(`typed ${key}`, text, "sessionStorage"),
    marked({ verdict, lesson }, isASecondTry) {
      if (verdict === "undecided") return;
      remember(`asked ${key}`, "", "sessionStorage");
      const [right, answered] = scoreOf(topic);
      setScore(topic, right + Number(verdict === "right" && !isASecondTry), answered + 1);
      now.lesson = lesson?.name ?? "";
      showTopics();
      const next = button(lesson ? "Try another like it" : "Next question", () => nextQuestion().catch(couldNotAsk), { class: "primary", id: "next-question" });
      const strategy = question.strategy === "value" ? "" : question.strategy;
      $("onward").replaceChildren(next, button("Step through this program", () => visit({ program: question.program, strategy })));
      next.focus();
    },
  });
  $("reply").focus({ preventScroll: true });
}

$("forget").onclick = () => {
  if (!confirm("Forget your progress on every topic?")) return;
  for (const { name } of topics) setScore(name, 0, 0);
  showTopics();
};
