// Stepping a pure lambda term. The redex that goes next is marked, and the binder of every redex is a button that takes it instead.

import { showStep, takeControls } from "../../render/src/page/controls.js";
import { $, html, pieces, reveal } from "../../render/src/page/dom.js";
import { menu } from "./menus.js";

/** @import { State } from "./address.js" */
/** @import { Redex, Reduction } from "./replies" */

/** Lines further back than this are left out, since a reduction may have a thousand. */
const LINES = 100;
/** A longer part is not quoted in a caption. */
const QUOTED = 40;

/** Why a strategy takes the redex that it does, and why it stops while there are others. @type {Record<string, [string, string]>} */
const REASONS = {
  "": ["Normal order takes the leftmost outermost redex", ""],
  applicative: ["Applicative order takes the leftmost innermost redex", ""],
  name: ["Call by name takes the call at the head", "Call by name stops here: it reduces neither under a λ nor in an argument."],
  value: ["Call by value takes the leftmost call whose argument is evaluated", "Call by value stops here: it does not reduce under a λ."],
};

/**
 * Takes over the controls for `reduction`, at the step that `position` names.
 * @param {Reduction} reduction @param {State} position
 * @param {{ moved(position: State): void, changed(position: State): void }} host The second is for what needs a new reduction.
 */
export function stepThroughReduction(reduction, position, host) {
  const { steps, terms } = reduction, last = steps.length - 1, folded = /** @type {HTMLInputElement} */ ($("folded"));

  /** A choice undoes those that came after it. @param {number} step @param {Redex} redex */
  function take(step, { place }) {
    const earlier = (position.chosen ?? "").split("_").filter((choice) => parseInt(choice) < step);
    const chosen = place === steps[step].usual ? earlier : [...earlier, `${step}-${place}`];
    $("reducts").focus();
    host.changed({ ...position, chosen: chosen.join("_"), step: String(step + 1) });
  }

  /** @param {number} step @param {boolean} isCurrent */
  function line(step, isCurrent) {
    const { text, redexes, taken } = steps[step];
    const marks = redexes.flatMap((redex) => [
      ...(isCurrent ? [{ span: redex.binder, name: "binder", redex }] : []),
      ...(redex.place === taken ? [{ span: redex.operator, name: "operator", redex }, { span: redex.operand, name: "operand", redex }] : []),
    ]);
    return html("li", {}, step ? "→ " : "", ...pieces(text, marks).map(({ text, over }) => {
      const binder = over.find(({ name }) => name === "binder"), shown = text.replaceAll("\\", "λ");
      const piece = html(binder ? "button" : "span", { class: over.map(({ name }) => name).join(" ") }, shown);
      if (binder) Object.assign(piece, { title: `Reduce this redex: ${substitution(steps[step].text, binder.redex)}`.replaceAll("`", ""), onclick: () => take(step, binder.redex) });
      return piece;
    }));
  }

  /** @param {number} to */
  function go(to) {
    const step = Math.max(0, Math.min(last, to)), first = Math.max(0, step - LINES);
    showStep(step, last, caption(reduction, step));
    $("reducts").replaceChildren(first ? html("li", { class: "aside" }, `⋯ ${first} earlier steps`) : "",
      ...Array.from({ length: step - first + 1 }, (_, n) => line(first + n, first + n === step)));
    reveal($("reducts"), $("reducts").lastElementChild);
    host.moved((position = { ...position, step: step ? String(step) : "" }));
  }

  menu("term").replaceChildren(...terms.map((term, n) => html("option", { value: n ? String(n) : "" }, term.slice(0, QUOTED))));
  menu("term").selectedIndex = Math.min(Math.max(0, Math.trunc(Number(position.term)) || 0), terms.length - 1);
  menu("term").hidden = terms.length < 2;
  menu("term").onchange = () => host.changed({ term: menu("term").value, folded: position.folded });
  folded.checked = Boolean(position.folded);
  folded.onchange = () => host.changed({ ...position, folded: folded.checked ? "yes" : "" });
  takeControls(go, {});
  go(Math.trunc(Number(position.step)) || 0);
}

/** @param {string} text @param {Redex} redex */
function substitution(text, { binder, operand }) {
  const [name, argument] = [binder, operand].map((span) => text.slice(...span));
  const quoted = argument.length > QUOTED ? "the argument" : `\`${argument.replaceAll("\\", "λ")}\``;
  return name.startsWith("\\") ? `put ${quoted} for \`${name.slice(1, -1)}\`` : `give ${quoted} to \`${name}\``;
}

/** @param {Reduction} reduction @param {number} step */
function caption({ steps, isCut, meanings }, step) {
  const { text, redexes, usual, taken, renamed } = steps[step], [takes, stops] = REASONS[menu("strategy").value];
  const redex = redexes.find(({ place }) => place === taken);
  const renaming = renamed ? ` The binder \`${renamed}\` is renamed, so as not to capture the argument's \`${renamed}\`.` : "";
  if (step === steps.length - 1 && isCut) return `It goes on, but the drawing is cut after ${step} steps.`;
  if (!redex && redexes.length) return `${stops} Click a boxed λ to go further.`;
  if (!redex) return `No redex is left, so this is the normal form.${meanings.length ? ` It is ${meanings.join(", and ")}.` : ""}`;
  const others = redexes.length > 1 ? " Or click the boxed λ of another." : "";
  return `${taken === usual ? takes : "You chose this redex"}: ${substitution(text, redex)}.${renaming || others}`;
}
