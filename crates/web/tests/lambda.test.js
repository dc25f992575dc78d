// The stepper of the lambda calculus.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, assertAccessible, open, playground, settled, step } from "./browser.js";

const current = (page, part = "") => page.locator(`#reducts li:last-child ${part}`).allTextContents().then((all) => all.join(""));

test("the next redex is marked, another can be clicked, and a link keeps the choice", async (t) => {
  const page = await playground(t, "1");
  await page.click("#to-lambda");
  await settled(page);
  assert.equal(await current(page, ".operator"), "(λn. λf. λx. f (n f x))");
  await page.click("#reducts button:text('λy.')");
  await settled(page);
  assert.equal(await current(page), "→ (λn. λf. λx. f (n f x)) (λf. λx. f (f x))");
  const other = await open(t, page.url());
  await settled(other);
  assert.deepEqual([await step(other), await current(other)], [1, await current(page)]);
  await page.keyboard.press("ArrowRight");
  await assertAccessible(page, "lambda");
  await page.keyboard.press("End");
  assert.match(await page.innerText("#caption"), /normal form\. It is the numeral 3\./);
});

test("the answer and the steps follow the menu, whose default is normal order", async (t) => {
  const page = await playground(t, String.raw`(\x. z) ((\x. x x) (\x. x x))`, { task: "normalize" });
  assert.deepEqual([await answer(page), await page.innerText("#strategy :checked")], ["z", "normal order"]);
  await page.selectOption("#strategy", "value");
  assert.equal(await answer(page), "limit error");
  assert.equal(await current(page, ".operator"), "(λx. x x)");
  await page.click("text=Set “Evaluation” to “normal order”");
  assert.equal(await answer(page), "z");
});

test("a weak strategy says why it stops", async (t) => {
  const page = await playground(t, String.raw`\x. (\y. y) x`, { task: "normalize", strategy: "name" });
  assert.match(await page.innerText("#caption"), /^Call by name stops here/);
  await page.click("#reducts button");
  await settled(page);
  assert.equal(await current(page), "→ λx. x");
});

test("any term of a file can be stepped, with its names folded", async (t) => {
  const page = await playground(t, "id = \\x. x\nk = \\x y. x\nid id\nk id 2");
  await page.selectOption("#term", { index: 1 });
  await settled(page);
  await page.check("#folded");
  await settled(page);
  assert.equal(await current(page), "k id 2");
});

test("a renaming is explained before it happens", async (t) => {
  const page = await playground(t, String.raw`(\x. \y. x y) y`, { task: "normalize" });
  assert.match(await page.innerText("#caption"), /The binder y is renamed, so as not to capture/);
});
