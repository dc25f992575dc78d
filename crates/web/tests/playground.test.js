// The playground, used as a student would.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, PLAYGROUND, answer, choose, follow, link, open, playground, settled, step, stepUntil, type } from "./browser.js";

const FACT = "bind rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 3";
/** It never ends, and never comes back to a state that it has been in. */
const ENDLESS = "bind rec up n = up (n + 1) in up 0";

test("it opens on an example, and answers what is typed", async (t) => {
  const page = await open(t, PLAYGROUND);
  assert.equal(await answer(page), "84");
  await type(page, "bind x = 6 in (x * 7, true)");
  assert.equal(await answer(page), "(42, true)");
  assert.match(await page.innerText("#type"), /TNum.*TBool/);
});

test("errors and warnings are underlined where they are", async (t) => {
  const page = await playground(t, "1");
  await type(page, "bind é = 1 in {- 😀 -} é + totl");
  assert.equal(await answer(page), "unbound error");
  assert.equal(await page.innerText(".cm-lintRange-error"), "totl");
  await follow(page, link("```\n[1;2]\n```"));
  assert.equal(await answer(page), "[2]");
  assert.match(await page.innerText(".cm-lintRange-warning"), /^1/);
});

test("each menu has its effect", async (t) => {
  const page = await playground(t, "1");
  for (const [program, id, choice, expected] of [
    ["bind c = 1 in bind f = lambda x in c in bind c = 2 in f 0", "scope", "dynamic", "2"],
    ["(lambda x in 7) (1 / 0)", "strategy", "name", "7"],
    ["1 - 2", "minus", "zero", "0"],
    ["true", "stage", "ae", "stage error"],
    ["let f = \\n -> if n == 0 then 0 - 1 else f (n - 1) in f 2", "notation", "nano", "-1"],
    ["(\\x. \\y. x) y", "task", "normalize", "\\y'. y"],
  ]) {
    await follow(page, link(program));
    assert.notEqual(await answer(page), expected);
    await choose(page, id, choice);
    assert.equal(await answer(page), expected);
  }
});

test("every example reads, and Back returns to what was typed", async (t) => {
  const page = await playground(t, "1 + 1");
  const names = (await page.locator("#examples optgroup option").allTextContents()).filter((name) => name !== "Omega");
  await page.selectOption("#examples", names[0]);
  await page.goBack();
  await page.waitForSelector("#answer:text-is('2'), #answer :text-is('2')");
  for (const name of names) {
    await page.selectOption("#examples", name);
    assert.doesNotMatch(await answer(page), /^$|syntax|limit|internal/, name);
    assert.equal(await page.locator("#problems .warning").count(), 0, name);
  }
});

test("working and proofs are checked in the same editor", async (t) => {
  const page = await playground(t, "bind x = 5 in x + bind x = 6 in x + x\n== 5 + bind x = 6 in 5 + 5\n== 15");
  assert.equal(await answer(page), "chain: invalid");
  assert.match(await page.innerText("#problems"), /line 2.*the mistake/s);
  await follow(page, link("let id = \\x -> x\neval right : id a =*> a\neval wrong : id a =*> b"));
  assert.equal(await answer(page), "right: ok\nwrong: invalid");
});

test("stepping over and out of calls, with the stack and the tree following", async (t) => {
  const page = await playground(t, FACT);
  await page.focus("#next");
  await stepUntil(page, "#caption", "n - 1 gives 2");
  const before = await step(page);
  await page.keyboard.press("o");
  assert.match(await page.innerText("#caption"), /gives 2\. That is the value of fact 2/);
  await follow(page, link(FACT, { step: before }));
  await settled(page);
  await stepUntil(page, "#caption", "n - 1 gives 0");
  assert.deepEqual(await page.locator("#stack div > code").allInnerTexts(), ["n - 1", "fact □", "1 * □", "2 * □", "3 * □"]);
  assert.match(await page.innerText("#proof .here"), /E5 ⊢ n - 1 ⇓ 0$/s);
  assert.match(await page.locator("#proof .rule").first().innerText(), /⇓ \?$/);
  await page.click("#out");
  assert.match(await page.innerText("#caption"), /That is the value of fact 1/);
  await page.keyboard.press("End");
  assert.match(await page.locator("#proof .rule").first().innerText(), /⇓ 6$/);
});

test("a link carries the program, the choices and the step", async (t) => {
  const page = await playground(t, "1");
  await type(page, "(2 + 3 - 9, true && false) -- 100% &step=9 #é");
  await choose(page, "minus", "int");
  await settled(page);
  await page.click("#next");
  await page.click("#next");
  const other = await open(t, page.url());
  await settled(other);
  assert.deepEqual([await answer(other), await step(other)], ["(-4, false)", 2]);
  assert.equal(await other.innerText(".cm-content"), await page.innerText(".cm-content"));
});

test("links of the first playground open as they did", async (t) => {
  const page = await playground(t, "1");
  for (const [hash, expected, caption] of [
    ["#program=1+2*3", "7", "Start with"],
    ["#program=true&&false", "false", "Start with"],
    ["#program=1%20--%20100%&stage=later&colour=red&step=x", "1", "Start with"],
    ["#program=1%20-%202&minus=int&step=999", "-1", "That is the answer"],
    [link(FACT, { step: 9 }), "6", "chosen this branch"],
    [link("bind c = 1 in bind f = lambda x in c in bind c = 2 in f 0", { shown: "dynamic", step: 7 }), "1", "It is 2"],
  ]) {
    await follow(page, hash);
    await settled(page);
    assert.equal(await answer(page), expected);
    assert.match(await page.innerText("#caption"), new RegExp(caption), hash);
  }
});

test("a link's text stays text", async (t) => {
  const text = "</script><img src=x onerror=\"document.title='taken'\">";
  for (const program of [text, `1 -- ${text}`, `Exercise 1 ${text}\n1 => 2`]) {
    const page = await playground(t, program, { scope: text, step: text });
    assert.equal(await page.locator("img[src]").count(), 0);
    assert.equal(await page.title(), "rungs playground");
  }
});

test("a run can be stopped, or ends at a limit, and nothing typed is lost", async (t) => {
  const page = await playground(t, "1");
  await type(page, ENDLESS);
  await page.waitForSelector("#answer :text('running')");
  await page.click("#stop");
  assert.equal(await answer(page), "stopped");
  await page.reload();
  assert.equal(await answer(page), "limit error");
  assert.doesNotMatch(await page.innerText("#problems"), /--fuel/);
  assert.equal(await page.innerText(".cm-content"), ENDLESS);
  await type(page, "2 + 2");
  assert.equal(await answer(page), "4");
});

test("deep programs run, or reach a limit", async (t) => {
  const page = await playground(t, "1"), sum = "bind rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 50000";
  for (const [hash, expected] of [
    [link(sum), /^1250025000$/],
    [link(sum.replace("n = if", "m = bind! n = m in if"), { strategy: "name" }), /^1250025000$/],
    [link("bind rec upto n = if n = 0 then [] else n : upto (n - 1) in upto 50000"), /^\[50000, 49999/],
    [link("bind rec f n = 1 + f (n + 1) in f 0"), /^limit error$/],
    [link("bind rec f n = 1 + f (n + 1) in f 0", { scope: "dynamic" }), /^limit error$/],
    [link(`${"(".repeat(50000)}1${")".repeat(50000)}`), /^(1|limit error)$/],
    [link("1 + 1"), /^2$/],
  ]) {
    await follow(page, hash);
    assert.match(await answer(page), expected, hash.slice(0, 200));
  }
});

test("a program with no type has its error in place, and its typing tree open", async (t) => {
  for (const [program, expected] of [["bind f = lambda x:TNum in x in f true", "type error"], ["if true then 1 else true", "1"]]) {
    const page = await playground(t, program);
    assert.equal(await answer(page), expected);
    assert.equal(await page.innerText(".cm-lintRange"), "true");
    assert.match(await page.innerText("#proof .here"), /T.*✗ expected/s);
  }
});

test("the keyboard reaches every control, and the editor does not keep it", async (t) => {
  const page = await playground(t, FACT), reached = new Set();
  for (let n = 0; n < 60; n++) {
    await page.keyboard.press("Tab");
    reached.add(await page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel));
  }
  const wanted = ["examples", "scope", "to-help", "stop", "share", "Program", "compare", "back", "next", "over", "out", "diagram", "tree-types"];
  assert.deepEqual(wanted.filter((id) => !reached.has(id)), []);
});

test("the current frame is always in view on a laptop, and nothing is wider than a phone", async (t) => {
  const program = "bind rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 14";
  const [laptop, phone] = [await playground(t, program), await playground(t, program, {}, PHONE)];
  const everyStep = (page) => page.evaluate(() => Array.from({ length: Number(document.getElementById("slider").max) }, () => {
    document.getElementById("next").click();
    const [box, frame] = ["#diagram", ".current"].map((it) => document.querySelector(it).getBoundingClientRect());
    return { isInView: frame.top >= box.top && frame.bottom <= Math.min(box.bottom, innerHeight), overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth };
  }));
  assert.deepEqual(new Set((await everyStep(laptop)).map((it) => it.isInView)), new Set([true]));
  assert.deepEqual(new Set((await everyStep(phone)).map((it) => it.overflow)), new Set([0]));
});
