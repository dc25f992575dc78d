// Links as a release wrote them, with each field that it had. This list is only ever added to.

import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, asked, follow, playground, reply, settled, step } from "./browser.js";

const SCOPED = "bind%20c%20%3D%201%20in%20bind%20f%20%3D%20lambda%20x%20in%20c%20in%20bind%20c%20%3D%202%20in%20f%200";

test("links of the second release open as they did", async (t) => {
  const page = await playground(t, "1");
  for (const [hash, expected] of [
    ["#program=bind%20%C3%A9%20%3D%206%20in%20%C3%A9%20%2A%207", "42"],
    ["#program=1%20%2B%202%20%3D%3D%203&task=check", "chain: ok"],
    ["#program=1%20%2B%202%20%3D%3D%203&task=run", "true"],
    ["#program=%28%5Cx%2E%20%5Cy%2E%20x%29%20y&task=normalize", "\\y'. y"],
    ["#program=true&stage=ae", "stage error"],
    [`#program=${SCOPED}&scope=dynamic`, "2"],
    ["#program=%28lambda%20x%20in%207%29%20%281%20%2F%200%29&strategy=name", "7"],
    ["#program=1%20-%202&minus=zero", "0"],
    ["#program=1%20-%202&notation=nano", "-1"],
    ["#program=%7Bwith%20%7Bx%205%7D%20%7B%2B%20x%20x%7D%7D&notation=plai", "10"],
    [`#program=${SCOPED}&shown=dynamic&step=7`, "1"],
  ]) {
    await follow(page, hash);
    assert.equal(await answer(page), expected, hash);
  }
  await settled(page);
  assert.equal(await step(page), 7);
});

test("exercise links of the third release ask what they did, and take the right answer", async (t) => {
  const page = await playground(t, "1");
  for (const [hash, question, right] of [
    ["#program=1%20%2B%202&exercise=value", "1 + 2", "3"],
    ["#program=try%20raise%205%20catch%20x%20-%3E%20x&exercise=value&strategy=need", "try raise 5 catch x -> x", "5"],
    ["#program=isZero%200&exercise=type", "isZero 0", "TBool"],
    ["#program=1%20%2B%202%20%2A%203&exercise=step", "1 + 2 * 3", "1 + 6"],
    ["#program=2%20%2B%202&exercise=steps", "2 + 2", "2 + 2\n=> 4"],
    ["#program=1%20-%202&exercise=chain&minus=zero", "1 - 2", "1 - 2\n== 0"],
    ["#program=3%20%2B%202&exercise=tree", "3 + 2", "3 + 2 ⇓ 5\n  3 ⇓ 3\n  2 ⇓ 2"],
    ["#program=not%20true&exercise=typing", "not true", "|- not true : TBool\n  |- true : TBool"],
    ["#program=%28%5Cx%2E%20x%29%20y&exercise=reduction&task=normalize", "(\\x. x) y", "(\\x. x) y\n-> y"],
  ]) {
    await follow(page, hash);
    assert.equal(await asked(page), question, hash);
    assert.equal(await reply(page, right), "right", hash);
  }
});
