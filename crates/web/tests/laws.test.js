// Laws of the stepper's views, over generated programs under every strategy. They need no browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { frameFound, picture, pointers } from "../../render/src/page/picture.js";
import { progress } from "../../render/src/page/proofs.js";
import { rungs } from "./command.js";

const CHOSEN = [
  "bind (a, b) = (1, 2) in a + b",
  "match [1, 2] with [] -> 0 | h : t -> h + 1",
  "var x := 1 in x := x + 2 ; x",
  "bind f = lambda x in x + 1 in f (f 2)",
  "try 1 + 2 * raise 3 catch x -> x + 1",
  "try raise 1 catch x -> 2 * raise x",
];
const generated = ["fbae", "stateful", "control"].flatMap((stage) => JSON.parse(rungs("gen", "--json", "--stage", stage, "--seed", "1", "--count", "12")).programs);

const all = (proof, premises) => [proof, ...premises(proof).flatMap((premise) => all(premise, premises))];

for (const strategy of ["value", "name", "need"]) {
  const recordings = [...CHOSEN, ...generated].map((program) => {
    const page = rungs("explain", "--strategy", strategy, "-o", "-", "-e", program.program ?? program);
    return [program, JSON.parse(page.match(/<script id="data" type="application\/json">(.*)<\/script>/)[1]).run.static];
  });

  test(`by ${strategy}, a finished judgement stays finished, and at the end all are`, () => {
    for (const [program, recording] of recordings) {
      let finished = [];
      for (const snapshot of recording.snapshots) {
        const { premises, isKnown } = progress(recording.proof, recording, snapshot);
        assert.ok(finished.every(isKnown), program);
        finished = all(recording.proof, premises).filter(isKnown);
      }
      const hasEnded = !recording.isCut && (!recording.answer.problem || recording.answer.problem.kind === "raised");
      if (hasEnded) assert.equal(finished.length, all(recording.proof, ({ premises }) => premises).length, program);
    }
  });

  test(`by ${strategy}, the marked judgement is the one that is running`, () => {
    for (const [program, recording] of recordings) {
      const drawn = new Set(all(recording.proof, ({ premises }) => premises).map(({ number }) => number));
      for (const snapshot of recording.snapshots) {
        const { here, path, isKnown, name, premises } = progress(recording.proof, recording, snapshot), running = snapshot.rules[1];
        // A rule that is only a part of how a form is made is not drawn, and the form stands for it.
        if (drawn.has(running)) assert.equal(here.number, running, program);
        else assert.ok(here.number < running && !(isKnown(here) && snapshot.result === null && here.number < snapshot.rules[0]), program);
        if (snapshot.result !== null && drawn.has(running)) assert.ok(isKnown(here), program);
        for (const proof of path.filter((it) => name(it) === "CatchE")) assert.ok(premises(proof).length > 1, program);
      }
    }
  });

  test(`by ${strategy}, a box is what the run holds at that step`, () => {
    let lookups = 0;
    for (const [program, recording] of recordings) {
      for (const snapshot of recording.snapshots.filter(({ result }) => result !== null)) {
        const boxes = picture(recording, snapshot), isPutOff = (label) => /thunk|delayed/.test(boxes.get(label)?.title);
        assert.ok(!pointers(snapshot.result).some(isPutOff), program);
        const held = snapshot.sought && boxes.get(frameFound(recording, snapshot))?.content.slice(1);
        if (!held || pointers(held).some((label) => boxes.get(label)?.title === "delayed term")) continue;
        assert.deepEqual(held, snapshot.result, program);
        lookups++;
      }
    }
    assert.ok(lookups > 0 || strategy === "name");
  });
}
