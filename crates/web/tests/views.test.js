// What the views say is true, and they make way for one another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { HALL, PLAYGROUND, answer, assertAccessible, follow, link, open, playground, rungs, settled, step, stepUntil, type } from "./browser.js";

const SUM = "(1 + 2) + (4 + 5)";
const box = (page, selector) => page.locator(selector).first().boundingBox();

test("the last step has the whole proof, with premises over their bar", async (t) => {
  const page = await playground(t, SUM, { step: 99 });
  assert.equal(await page.locator("#proof .rule").count(), 7);
  const [root, premise] = await Promise.all([0, 1].map((n) => page.locator("#proof .rule").nth(n).boundingBox()));
  assert.ok(premise.y < root.y && premise.x >= root.x);
  await assertAccessible(page, "sum");
  await page.click("#outline");
  assert.equal(await page.locator("#proof .rule:visible").count(), 7);
});

test("a large proof is folded, and opens", async (t) => {
  const page = await playground(t, "bind rec f n = if n = 0 then 0 else n + f (n - 1) in f 9", { step: 999 });
  const [count, before] = [() => page.locator("#proof .rule").count(), await box(page, "#proof")], folded = await count();
  await page.locator("#proof button").last().click();
  assert.ok(await count() > folded);
  await page.click("#enlarge");
  assert.ok((await box(page, "#proof")).height > 2 * before.height);
});

test("a proof is saved as the command writes it", async (t) => {
  const program = "bind id = lambda x in x in (id 1, id true)", page = await playground(t, program);
  await page.click("#tree-types");
  assert.match(await page.innerText("#proof"), /id:∀a\. a -> a/);
  for (const [name, format] of [["SVG", "svg"], ["LaTeX", "latex"], ["text", "text"]]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`#saving :text-is("${name}")`)]);
    const expected = rungs("derive", "--types", "--format", format, ...(format === "text" ? ["--width", "120"] : []), "-e", program);
    assert.equal(readFileSync(await download.path(), "utf8").trimEnd(), expected.trimEnd());
  }
});

test("steps are drawn however deep the run goes, and however often it is entered", async (t) => {
  const page = await playground(t, "1");
  for (const [program, last] of [
    ["bind f = lambda x in x + 1 in bind f = lambda x in f x * 2 in f 3", 12],
    ["bind rec f n = 1 + f (n + 1) in f 0", 999],
    ["bind rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 300", 999],
  ].flatMap((it) => [it, it])) {
    await follow(page, link(program));
    await settled(page);
    assert.equal(await page.innerText("#count"), `0 / ${last}`, program);
  }
});

test("types are said to assume static scope", async (t) => {
  const program = "bind x = 1 in bind f = lambda y in x in bind x = true in f 0", page = await playground(t, program);
  assert.ok(await page.isHidden("#assumption"));
  await page.selectOption("#scope", "dynamic");
  assert.deepEqual([await answer(page), await page.isVisible("#assumption")], ["true", true]);
});

test("substitution keeps its chain, and says what a name stands for", async (t) => {
  const page = await open(t, PLAYGROUND);
  await settled(page);
  await page.focus("#next");
  await stepUntil(page, "#caption", "Look up c:");
  await assertAccessible(page, "closure");
  await page.keyboard.press("End");
  assert.equal(await page.locator("#steps li").count(), 6);
  assert.match(await page.innerText("#steps"), /where cTimes = lambda x in 42 \* x/);
  await page.keyboard.press("Home");
  assert.equal(await page.locator("#steps li").count(), 1);
});

test("the arrow keys step after an example is chosen", async (t) => {
  const page = await playground(t, "1");
  await page.focus("#examples");
  await page.selectOption("#examples", "Arithmetic");
  await settled(page);
  await page.keyboard.press("ArrowRight");
  assert.deepEqual([await page.inputValue("#examples"), await step(page)], ["Arithmetic", 1]);
});

test("a hint names its menu, and sets it", async (t) => {
  const page = await playground(t, "3 - 5");
  assert.doesNotMatch(await page.innerText("#problems"), /--/);
  await page.click("text=Set “Below zero” to “negative numbers”");
  assert.equal(await answer(page), "-2");
});

test("menus and panels that do not bear on the program are out of the way", async (t) => {
  const page = await playground(t, "1 + 2");
  const visible = () => page.locator("#menus select, #environments:visible, #waiting:visible").evaluateAll((all) => all.map(({ id }) => id));
  assert.deepEqual(await visible(), []);
  await type(page, "(lambda x in x - 1) (2 + 3)");
  await settled(page);
  assert.deepEqual(await visible(), ["scope", "strategy", "minus", "environments", "waiting"]);
});

test("at 150% the code, the answer and the diagram are in view", async (t) => {
  const page = await open(t, PLAYGROUND, HALL);
  await settled(page);
  await page.focus("#next");
  await stepUntil(page, "#caption", "Look up c:");
  for (const part of [".lit", "#answer", "#caption", ".current"]) {
    const { y, height } = await box(page, part);
    assert.ok(y >= 0 && y + height <= HALL.height, part);
  }
});

test("every example of the help gives what it says", async (t) => {
  const page = await playground(t, "1");
  await page.click("#to-help");
  await assertAccessible(page, "help");
  const rows = await page.locator("#syntax tr:has(td)").evaluateAll((rows) => rows.map(({ cells }) => [cells[1].textContent, cells[2].textContent]));
  assert.ok(rows.length > 10);
  for (const [program, value] of rows) {
    await follow(page, link(program));
    assert.deepEqual([await answer(page), await page.innerText("#problems")], [value, ""]);
  }
  for (const example of await page.locator("#help pre").all()) {
    await page.click("#to-help");
    await example.locator("+ button").click();
    assert.ok((await answer(page)).includes(await example.getAttribute("data-gives")), await example.textContent());
  }
});

test("at 1280 by 800 a proof of four lines is whole", async (t) => {
  const page = await playground(t, "((1 + 2) + 3) + 4", { step: 99 }, { width: 1280, height: 800 });
  assert.ok(await page.locator("#proof").evaluate(({ scrollHeight, clientHeight }) => scrollHeight <= clientHeight));
});

test("the hole is a box in every notation, and two errors are told apart", async (t) => {
  const page = await playground(t, "(1 + 2) * 3", { notation: "haskell", step: 1 });
  assert.match(await page.innerText("#stack"), /Mult □ \(Num 3\)/);
  await follow(page, link("bind f = (bind a = 1 in lambda y in a + b) in f 1"));
  await settled(page);
  assert.match(await page.innerText("#otherwise"), /no answer: a is not bound/);
});
