// Exercises: making the link that sets one, and taking it. Nothing is run for the views until the student has answered.

import { $, html } from "../../render/src/page/dom.js";
import { CHOICES, linkTo, toAddress } from "./address.js";
import { ask } from "./engines.js";
import { ASKS, button, couldNotAsk, showNoQuestion, showQuestion } from "./quiz.js";
import { recall, remember } from "./storage.js";
import { open, requestFor } from "./workbench.js";

/** @import { State } from "./address.js" */

/** The question alone, with no step of its run. @param {State} state @returns {State} */
const questionOf = (state) => ({ program: state.program, exercise: state.exercise, ...Object.fromEntries(CHOICES.map((id) => [id, state[id]])) });

/** @param {State} linked */
export async function takeExercise(linked) {
  showNoQuestion("Exercise", "");
  $("quiz").ariaBusy = "true";
  const state = questionOf(linked), request = requestFor(state), question = await ask("pose", request);
  if ("problem" in question) return showNoQuestion("Exercise", `This link does not set a question that can be asked: ${question.problem.message}.`);
  const draft = `answer ${toAddress(state)}`;
  const reveal = () => {
    $("onward").replaceChildren();
    $("workbench").hidden = false;
    open(question.ask === "reduction" ? { ...state, task: "normalize" } : state, state);
  };
  showQuestion("Exercise", question, request, {
    draft: recall(draft) || null,
    typed: (text) => remember(draft, text),
    marked({ verdict }) {
      if (verdict === "undecided" || !$("workbench").hidden) return;
      // Wrong working can be mended, so its solution is shown only to one who asks.
      if (verdict === "wrong" && ASKS[question.ask].isWork) $("onward").replaceChildren(button("Give up, and show how it runs", reveal));
      else reveal();
    },
  });
  if (!recall(draft)) return;
  $("onward").replaceChildren(button("This is your earlier answer. Start afresh", () => {
    remember(draft, "");
    takeExercise(linked).catch(couldNotAsk);
  }, { id: "afresh" }));
}

/** Opens the dialog in which a teacher makes the link. @param {State} state */
export async function setExercise(state) {
  const kinds = await ask("exercises", requestFor(state)).catch(() => []), link = /** @type {HTMLInputElement} */ ($("exercise-link"));
  /** @param {string} exercise */
  const pick = (exercise) => (link.value = /** @type {HTMLAnchorElement} */ ($("try-exercise")).href = linkTo(questionOf({ ...state, exercise })));
  $("exercise-kinds").replaceChildren(...kinds.map((kind, n) => {
    const radio = Object.assign(html("input", { type: "radio", name: "kind", value: kind }), { checked: n === 0, onchange: () => pick(kind) });
    return html("label", {}, radio, " ", ASKS[kind].prompt);
  }));
  $("can-be-set").hidden = !kinds.length;
  $("cannot-be-set").hidden = kinds.length > 0;
  if (kinds.length) pick(kinds[0]);
  /** @type {HTMLDialogElement} */ ($("setting")).showModal();
}
