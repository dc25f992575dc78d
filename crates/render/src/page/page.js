// The page of `rungs explain`: the views around one recorded run. The address keeps the step, as in `#dynamic/7`.

import { $, html, pieces, reveal } from "./dom.js";
import { stepThrough } from "./stepper.js";
import { findings, showVerdict } from "./verdict.js";

/** @import { Run, Span, Typing } from "./record" */

/** @type {{ name: string, source: string, typing: Typing, run: Run }} */
const data = JSON.parse($("data").textContent ?? "");
const answer = data.run[data.run.scope].answer, found = findings([answer], data.typing, []);

/** The program, with `span` lit and its problems underlined. @param {Span | null} span */
function mark(span) {
  const marks = found.flatMap(({ problem, severity }) => (problem.at ? [{ span: problem.at.span, name: `underlined ${severity}` }] : []));
  if (span) marks.push({ span, name: "lit" });
  $("text").replaceChildren(html("pre", {}, ...pieces(data.source, marks).map(({ text, over }) =>
    html("span", { class: over.map(({ name }) => name).join(" ") }, text))));
  reveal($("text"), $("text").querySelector(span ? ".lit" : ".underlined"));
}

const go = stepThrough(data.run, answer, data.typing, {
  mark,
  moved(scope, step) {
    try {
      history.replaceState(null, "", `#${scope}/${step}`);
    } catch {
      // A sandboxed frame may refuse, and the page works without.
    }
  },
});

function followAddress() {
  const [, scope = data.run.scope, step] = location.hash.match(/^#(static|dynamic)\/(\d+)$/) ?? [];
  go(scope === "static" ? scope : "dynamic", Number(step ?? 0));
}

document.title = `${data.name}: rungs explain`;
$("name").textContent = data.name;
$("text").tabIndex = 0;
showVerdict([answer], data.typing, found, mark);
window.onhashchange = followAddress;
followAddress();
