// Practice, and exercises that a link sets.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PLAYGROUND, answer, asked, assertAccessible, follow, link, open, overflow, playground, reply, rungs, settled, type } from "./browser.js";

const SCOPED = "bind c = 1 in bind f = lambda x in c in bind c = 2 in f 0";

/** What the command makes of a program, as a student would say it. */
function truth(command, program, ...flags) {
  const { value, type, error } = JSON.parse(rungs(command, "--json", ...flags, "-e", program));
  return error ? (error.kind === "limit" ? "never ends" : "fails") : (value ?? type);
}

async function next(page) {
  await page.click("#next-question");
  return asked(page);
}

test("every topic takes the command's answers, and progress outlives the page", async (t) => {
  const page = await playground(t, "1");
  await page.click("#to-practice");
  await asked(page);
  const topics = await page.locator("#topics button").evaluateAll((all) => all.map(({ value }) => value));
  assert.equal(topics.length, 9);
  for (const topic of topics) {
    await page.click(`#topics [value=${topic}]`);
    for (let program = await asked(page), n = 0; n < 3; n++, program = await next(page)) {
      const prompt = await page.innerText("#prompt"), flags = prompt.includes("by need") ? ["--strategy", "need"] : [];
      assert.equal(await reply(page, truth(prompt.includes("type") ? "type" : "run", program, ...flags)), "right", program);
    }
  }
  await page.reload();
  await asked(page);
  assert.deepEqual(new Set(await page.locator("#topics small").allTextContents()), new Set([" 3 of 3 right"]));
});

test("a misconception is named, shown where it parts from the rules, and asked about again", async (t) => {
  const page = await open(t, `${PLAYGROUND}#practice=closures`);
  const dynamically = (program) => truth("run", program, "--scope", "dynamic");
  let program = await asked(page);
  for (; /^[a-z]/.test(dynamically(program)) || dynamically(program) === truth("run", program); program = await next(page)) {
    await reply(page, truth("run", program));
  }
  assert.equal(await reply(page, "1 +"), "undecided");
  assert.equal(await reply(page, dynamically(program)), "wrong");
  assert.equal(await page.getAttribute("#lesson", "data-mistake"), "dynamic-scope");
  assert.equal(await page.locator("#parting mark").count(), 2);
  await assertAccessible(page, "practice");
  await page.click("text=Step through this program");
  assert.equal(await answer(page), truth("run", program));
  await page.goBack();
  const again = await next(page);
  assert.notEqual(again, program);
  assert.notEqual(dynamically(again), truth("run", again));
});

test("the next step is predicted by changing the program", async (t) => {
  const page = await open(t, `${PLAYGROUND}#practice=strategy&exercise=step`), program = await asked(page);
  assert.equal(await reply(page, await page.inputValue("#reply")), "undecided");
  const step = rungs("trace", "-e", program).split("\n")[1].replace(/^=> /, "").replace(/\s+--.*/, "");
  assert.equal(await reply(page, step), "right", program);
});

test("an exercise hides the answer until it is answered, and its question stays locked", async (t) => {
  const teacher = await playground(t, SCOPED, { scope: "dynamic", step: 3 });
  await teacher.click("#set");
  await teacher.waitForSelector("#setting[open]");
  await assertAccessible(teacher, "setting");
  const address = await teacher.inputValue("#exercise-link"), page = await open(t, address);
  assert.equal(await asked(page), SCOPED);
  assert.match(await page.innerText("#prompt"), /Scope is dynamic/);
  assert.deepEqual([await page.textContent("#answer"), await page.isVisible("#workbench")], ["", false]);
  assert.equal(await reply(page, "f 0"), "undecided");
  assert.ok(await page.isHidden("#workbench"));
  assert.equal(await reply(page, "2"), "right");
  await settled(page);
  assert.equal(await answer(page), "2");
  await page.click(".cm-content");
  await page.keyboard.type("99");
  assert.deepEqual([await page.innerText(".cm-content"), await page.isVisible("#scope"), page.url()], [SCOPED, false, address]);
});

test("a chain must start from the question and be finished, and a reload keeps it", async (t) => {
  const page = await open(t, PLAYGROUND + link("1 + 2 * 3", { exercise: "chain" }));
  await asked(page);
  assert.equal(await reply(page, "1 + 2 * 3\n=> 1 + 6"), "undecided");
  await page.reload();
  await asked(page);
  assert.equal(await page.inputValue("#reply"), "1 + 2 * 3\n=> 1 + 6");
  assert.equal(await reply(page, "3 + 4\n=> 7"), "wrong");
  assert.equal(await reply(page, "1 + 2 * 3\n=> 3 * 3\n=> 9"), "wrong");
  assert.ok(await page.isHidden("#workbench"));
  await assertAccessible(page, "exercise");
  assert.equal(await reply(page, "1 + 2 * 3\n=> 1 + 6\n=> 7"), "right");
  assert.equal(await answer(page), "7");
});

test("each kind of working can be finished from how it starts", async (t) => {
  const page = await playground(t, "1");
  for (const [program, exercise, rest] of [
    ["1 + 2", "steps", "3"],
    ["1 + 2", "chain", "3"],
    ["1 + 2", "tree", "3\n  1 evalto 1\n  2 evalto 2"],
    ["bind x = 1 in x", "tree", "1\n  1 ⇓ 1\n  x = 1 |- x ⇓ 1"],
    ["lambda x in isZero x", "typing", "TNum -> TBool\n  x : TNum |- isZero x : TBool\n    x : TNum |- x : TNum"],
    [String.raw`(\x. \y. x) y`, "reduction", String.raw`\z. y`],
  ]) {
    await follow(page, link(program, { exercise }));
    await asked(page);
    assert.equal(await reply(page, (await page.inputValue("#reply")) + rest), "right", program);
  }
});

test("a link that sets nothing askable says so, and its text stays text", async (t) => {
  const page = await open(t, PLAYGROUND + link("<img src=x>", { exercise: "value" }));
  await asked(page);
  assert.match(await page.innerText("#prompt"), /does not set a question/);
  await follow(page, link("1 -- <img src=x>", { exercise: "value" }));
  assert.deepEqual([await asked(page), await page.locator("img[src]").count()], ["1 -- <img src=x>", 0]);
  await follow(page, link("1 + 1", { exercise: "constructor" }));
  assert.equal(await answer(page), "2");
});

test("a wrong answer with no misconception gets a start and a second try", async (t) => {
  const page = await open(t, PLAYGROUND + link("(1 + 2) * 5", { exercise: "value" }));
  await asked(page);
  assert.equal(await reply(page, "99"), "wrong");
  assert.equal(await page.innerText("#marked"), "Not right. The first step gives 3 * 5. Try once more.");
  assert.ok(await page.isHidden("#workbench"));
  assert.equal(await reply(page, "15"), "right");
  await page.reload();
  await page.click("#afresh");
  await page.waitForSelector("#afresh", { state: "detached" });
  await asked(page);
  assert.equal(await page.inputValue("#reply"), "");
});

test("to give up on a typing shows the typing", async (t) => {
  const page = await open(t, PLAYGROUND + link("1 + 2", { exercise: "typing" }));
  await asked(page);
  await reply(page, "|- 1 + 2 : TBool\n  |- 1 : TNum\n  |- 2 : TNum");
  await page.click("text=Give up");
  await settled(page);
  assert.match(await page.innerText("#proof"), /PlusT/);
});

test("a reload loses neither the text of another part nor the question, and undoing stays in its part", async (t) => {
  const page = await playground(t, "1");
  await type(page, "40 + 2");
  await page.reload();
  assert.equal(await answer(page), "42");
  await page.click("#to-practice");
  const program = await asked(page);
  await page.fill("#reply", "12");
  await page.reload();
  assert.deepEqual([await asked(page), await page.inputValue("#reply")], [program, "12"]);
  await page.click("#to-lambda");
  await page.click("#to-programs");
  await page.click(".cm-content");
  await page.keyboard.press("Control+Z");
  assert.equal(await page.innerText(".cm-content"), "40 + 2");
});

test("on a small phone the question and its button are in view", async (t) => {
  for (const size of [{ width: 320, height: 640 }, { width: 390, height: 750 }]) {
    const page = await open(t, `${PLAYGROUND}#practice=aliasing`, size);
    await asked(page);
    const { y, height } = await page.locator("#submit").boundingBox();
    assert.ok(y + height <= size.height, `${y}`);
    assert.equal(await overflow(page), 0);
  }
});
