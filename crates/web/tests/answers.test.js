// The worked answers of `tests/answers` come out in the playground as they do from the command.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { ROOT, answer, follow, link, playground, rungs } from "./browser.js";

/** The choice that a word of those files stands for: as a field of a link, and as flags. */
function choice(word) {
  const field = { zero: "minus", int: "minus", name: "strategy", dynamic: "scope", nano: "notation", json: "notation", sexp: "notation" }[word] ?? "stage";
  return { field: [field, word], flags: [`--${field !== "notation" ? field : word === "nano" ? "dialect" : "from"}`, word] };
}

for (const file of ["values.txt", "spellings.txt"]) {
  test(file, async (t) => {
    const page = await playground(t, "1");
    let words = [], asked = 0;
    for (const line of readFileSync(new URL(`tests/answers/${file}`, ROOT), "utf8").split("\n")) {
      if (line.startsWith("@ ")) words = line.split(" ").slice(1);
      if (words[0] !== "run" || !line.includes(" ==> ") || line.endsWith("error limit")) continue;
      const program = line.slice(0, line.lastIndexOf(" ==> ")).replaceAll("⏎", "\n"), choices = words.slice(1).map(choice);
      const { value, error } = JSON.parse(rungs("run", "--json", ...choices.flatMap((it) => it.flags), "-e", program));
      await follow(page, link(program, Object.fromEntries([["task", "run"], ...choices.map((it) => it.field)])));
      assert.equal(await answer(page), value ?? `${error.kind} error`, line);
      asked++;
    }
    assert.ok(asked > 20);
  });
}
