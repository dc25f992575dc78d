// The page of `rungs explain`, and the law of the diagram that it shares with the playground.

import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { PHONE, open, overflow, rungs, step, stepUntil } from "./browser.js";

const CLOSURE = "bind c = 42 in bind cTimes = lambda x in c * x in bind c = 5 in cTimes 2";
const MAP = "bind rec map f xs = if xs = [] then [] else f (head xs) : map f (tail xs) in bind k = 10 in map (lambda x in x + k) [1, 2, 3]";
const folder = mkdtempSync(join(tmpdir(), "rungs-"));
after(() => rmSync(folder, { recursive: true }));
let pages = 0;

function explain(program, ...flags) {
  const path = join(folder, `${pages++}.html`);
  rungs("explain", "-o", path, "--fuel", "50000", ...flags, "-e", program);
  return pathToFileURL(path).href;
}

test("the two scopes find different frames, and the program stays text", async (t) => {
  const page = await open(t, explain(`${CLOSURE} -- </script><img src=x> <!-- /*DATA*/ 😀`), PHONE);
  assert.equal(await page.innerText("#answer"), "84");
  assert.equal(await page.innerText("#otherwise"), "For comparison, dynamic scope would give 10.");
  assert.match(await page.innerText("#text"), /<\/script><img/);
  assert.equal(await page.locator("img").count(), 0);
  await stepUntil(page, "#caption", "Look up c:");
  assert.deepEqual([await page.innerText(".lit"), await page.innerText(".found code"), await page.innerText("#steps mark")], ["c", "c = 42", "42 * 2"]);
  await page.keyboard.press("s");
  assert.deepEqual([await page.innerText(".found code"), await page.innerText("#answer")], ["c = 5", "84"]);
  assert.equal(await overflow(page), 0);
});

test("an address of the first release names the same step", async (t) => {
  const page = await open(t, `${explain(CLOSURE)}#dynamic/7`);
  assert.equal(await step(page), 7);
  assert.match(await page.innerText("#caption"), /^Look up c:.*It is 5\.$/);
});

test("a long run says that it is cut", async (t) => {
  const page = await open(t, `${explain("var i := 0 in while true do i := i + 1")}#static/5000`);
  assert.match(await page.innerText("#caption"), /cut after 1000 steps/);
  assert.equal(await page.locator(".box.cell").count(), 1);
});

test("a closure keeps its arrow and its frame, and dead frames go", async (t) => {
  const page = await open(t, explain(MAP));
  await stepUntil(page, "#caption", "gives [12, 13]");
  const label = (text) => page.locator(".box", { hasText: text }).getAttribute("data-label");
  assert.equal(await page.locator(`#paths [data-from=${await label("lambda x in x + k")}][data-to=${await label("k = 10")}]`).count(), 1);
  assert.doesNotMatch(await page.innerText("#boxes"), /xs = \[3\]|x = 1|…/);
});

/** In the page: at each step, walks the record from the current frame, and says what is neither drawn nor marked. */
function undrawn() {
  const { run } = JSON.parse(document.getElementById("data").textContent), recording = run[run.scope], faults = [];
  const frame = (n) => `E${n === null ? 0 : n + 1}`;
  const inside = (pieces) => pieces.flatMap((it) => (it.closure >= 0 ? `C${it.closure + 1}` : it.cell >= 0 ? `loc ${it.cell}` : []));
  for (const [step, snapshot] of recording.snapshots.slice(0, 250).entries()) {
    const edges = new Map([
      ["E0", []],
      ...recording.frames.map((it, n) => [frame(n), [frame(it.parent), ...inside(it.value)]]),
      ...recording.closures.map((it, n) => [`C${n + 1}`, it.kind === "code" ? [] : [frame(it.frame)]]),
      ...snapshot.cells.map((it) => [`loc ${it.at}`, inside(it.value)]),
    ]);
    const reached = new Set([frame(snapshot.frame)]);
    for (const from of reached) {
      const box = document.querySelector(`.box[data-label="${from}"]`);
      if (!box || box.scrollWidth > box.clientWidth) faults.push(`step ${step}: ${from} is not drawn whole`);
      for (const to of edges.get(from)) {
        if (document.querySelector(`#paths [data-from="${from}"][data-to="${to}"]`)) reached.add(to);
        else if (!box?.querySelector(`.folded[data-to="${to}"]`)) faults.push(`step ${step}: nothing leads from ${from} to ${to}`);
      }
    }
    document.getElementById("next").click();
  }
  return faults;
}

test("all that the current environment reaches is drawn, or folded with a mark", async (t) => {
  const crowded = Array.from({ length: 30 }, (_, n) => `bind a_rather_long_name_${n} = new (lambda x in x) in `).join("") + "1";
  const random = rungs("gen", "--stage", "stateful", "--closed", "--count", "30").trim().split("\n");
  assert.equal(random.length, 30);
  const page = await open(t, explain("1"));
  for (const [n, program] of [MAP, crowded, ...random].entries()) {
    await page.goto(explain(program, ...[[], [], ["--strategy", "name"], ["--scope", "dynamic"]][n % 4]));
    assert.deepEqual(await page.evaluate(undrawn), [], program);
  }
});
