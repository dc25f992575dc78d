// The state is a scope and a step. It is kept in the address, as in `#dynamic/7`, so that a step can be linked to.
const data = JSON.parse($("data").textContent);
let scope, step;

function go(newScope, newStep) {
  const scopeChanged = newScope !== scope;
  scope = newScope;
  const film = data[scope], last = film.shots.length - 1;
  step = Math.max(0, Math.min(last, newStep));
  const shot = film.shots[step];
  if (scopeChanged) showScope(film);
  Object.assign($("slider"), { max: last, value: step });
  $("back").disabled = step === 0;
  $("next").disabled = step === last;
  $("count").textContent = `${step} / ${last}`;
  $("caption").replaceChildren(...prose(shot.caption));
  $("judgement").replaceChildren(`eval ${shot.env} {`, html("mark", {}, shot.term), "}");
  showSource(shot.span);
  showSmallSteps(step === last && scope === "dynamic" && !film.isCut ? data.steps.length - 1 : shot.smallSteps);
  drawDiagram(film, shot, scope === "static");
}

function move(newScope, newStep) {
  go(newScope, newStep);
  try {
    history.replaceState(null, "", `#${scope}/${step}`);
  } catch {
    // A sandboxed frame may refuse, and the page works without.
  }
}

function showSource([start, end]) {
  const lit = html("mark", {}, data.source.slice(start, end));
  $("source").replaceChildren(data.source.slice(0, start), lit, data.source.slice(end));
  $("source").scrollTop = lit.offsetTop - $("source").clientHeight / 2;
}

function showSmallSteps(taken) {
  const shown = data.steps.slice(0, taken + 1).slice(-4);
  $("steps").replaceChildren(...shown.map(({ term: [before, next, after], rules, store }, n) =>
    html("li", {}, rules ? "⇒ " : "", before, n === shown.length - 1 ? html("mark", {}, next) : next, after,
      html("small", {}, [rules, store && `store ${store}`].filter(Boolean).join(", ")))));
}

function showScope(film) {
  for (const name of ["static", "dynamic"]) $(name).setAttribute("aria-pressed", name === scope);
  $("always").hidden = scope === "static";
  $("why").hidden = !film.why;
  $("why").replaceChildren(...prose(film.why ?? ""));
  const cuts = [film.isCut && `This run is long, so it is cut after ${film.shots.length} steps.`, data.sourceIsCut && "The program's text is cut."];
  $("cut").textContent = cuts.filter(Boolean).join(" ");
  $("cut").hidden = !$("cut").textContent;
  const trees = [["By substitution", data.proofs.subst], [`With environments, ${scope} scope`, film.proof], ["Typing", data.proofs.types]];
  $("proofs").replaceChildren(...trees.map(([title, root], n) =>
    html("details", n === 1 ? { open: "" } : {}, html("summary", {}, title), proofTree(root, 0))));
}

function proofTree({ rule, judgement, premises }, depth) {
  const line = [html("b", {}, rule || "cut here"), html("code", judgement.includes("✗") ? { class: "failed" } : {}, judgement)];
  const deep = depth > 12 ? "deep" : "";
  if (!premises.length) return html("div", { class: `leaf ${deep}` }, ...line);
  const attributes = depth < 6 ? { class: deep, open: "" } : { class: deep };
  return html("details", attributes, html("summary", {}, ...line), ...premises.map((premise) => proofTree(premise, depth + 1)));
}

function followAddress() {
  const [, linkedScope, linkedStep] = location.hash.match(/^#(static|dynamic)\/(\d+)$/) ?? [];
  go(linkedScope ?? data.scope, Number(linkedStep ?? 0));
}

document.title = `${data.name}: rungs explain`;
$("name").textContent = data.name;
$("table").append(...data.table.map((row, n) => html("tr", {}, ...row.map((cell) => html(n ? "td" : "th", {}, cell)))));
$("remarks").textContent = data.remarks.join(" ");
$("facts").append(...data.facts.flatMap(([what, fact]) => [html("dt", {}, what), html("dd", {}, fact)]));
for (const name of ["static", "dynamic"]) {
  $(name).lastChild.textContent = data[name].answer;
  $(name).onclick = () => move(name, step);
}
$("back").onclick = () => move(scope, step - 1);
$("next").onclick = () => move(scope, step + 1);
$("slider").oninput = (event) => move(scope, Number(event.target.value));
document.onkeydown = (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const to = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: Infinity, s: step, S: step }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  move(event.key.toLowerCase() === "s" ? { static: "dynamic", dynamic: "static" }[scope] : scope, to);
};
window.onhashchange = followAddress;
followAddress();
