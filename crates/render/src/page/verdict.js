// The answer, the type, and what is wrong.

import { $, classes, html, prose } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Line, Problem, Span, Typing } from "./record" */
/** @typedef {{ problem: Problem, severity: "error" | "warning" | "info" }} Finding */

/**
 * All that is to be said of a text. To have no type is only worth knowing, unless it keeps the program from running.
 * @param {Line[]} lines @param {Typing | null} typing @param {Problem[]} warnings @returns {Finding[]}
 */
export function findings(lines, typing, warnings) {
  const errors = lines.flatMap(({ problem }) => problem ?? []), untyped = typing?.problem;
  const isNews = untyped && !errors.some(({ message }) => message === untyped.message);
  return [
    ...errors.map((problem) => /** @type {const} */ ({ problem, severity: "error" })),
    ...[...warnings, ...lines.flatMap((line) => line.warnings ?? [])].map((problem) => /** @type {const} */ ({ problem, severity: "warning" })),
    ...(isNews ? [/** @type {const} */ ({ problem: untyped, severity: typing.refuses ? "error" : "info" })] : []),
  ];
}

/**
 * @param {Line[]} lines @param {Typing | null} typing @param {Finding[]} found @param {(span: Span) => void} goTo
 * @param {(menu: string, choice: string) => Child} [offer] Makes the button that sets a menu, on a page that has menus.
 */
export function showVerdict(lines, typing, found, goTo, offer) {
  $("answer").replaceChildren(...lines.map(({ text, problem }) => html("div", classes({ failed: problem }), text)));
  $("answer").classList.toggle("long", lines.length > 1 || lines[0]?.text.length > 32);
  $("typing").hidden = !typing;
  $("type").textContent = typing?.text ?? "";
  $("assumption").hidden = !typing?.assumesStaticScope;
  $("problems").replaceChildren(...found.map(({ problem, severity }) =>
    html("li", { class: severity }, { error: "", warning: "Warning: ", info: "No type: " }[severity], ...told(problem, goTo),
      ...(offer ? (problem.choices ?? []).map(([menu, choice]) => html("small", {}, offer(menu, choice))) : []))));
}

/** A problem with its notes and its help. Each place is a button. @param {Problem} problem @param {(span: Span) => void} goTo @returns {Child[]} */
export function told({ at, message, notes, help }, goTo) {
  const place = html("button", { class: "link", type: "button" }, `line ${at?.line}:${at?.column}`);
  place.onclick = () => at && goTo(at.span);
  return [
    ...(at ? [place, " — "] : []),
    ...prose(message),
    ...notes.map((note) => html("small", {}, ...told(note, goTo))),
    help ? html("small", {}, ...prose(help)) : "",
  ];
}
