// The menu of examples.

import shadowing from "../../../examples/bae/shadowing.rung";
import closure from "../../../examples/fbae/closure.rung";
import closureLists from "../../../examples/fbae/closure_lists.rung";
import numerals from "../../../examples/lambda/numerals.lam";
import proofs from "../../../examples/lambda/proofs.lc";
import y from "../../../examples/lambda/y.lam";
import product from "../../../examples/control/product.rung";
import aliasing from "../../../examples/stateful/aliasing.rung";
import collatz from "../../../examples/stateful/collatz.rung";
import objects from "../../../examples/stateful/objects.rung";
import twice from "../../../examples/typed/twice.rung";
import rightWorking from "../../../examples/working/a.txt";
import wrongWorking from "../../../examples/working/b.txt";

/** @import { State } from "./address.js" */

/** A file of `examples/`, less the line that gives its answer away. @param {string} text @returns {State} */
const file = (text) => ({ program: text.replace(/^-- gives:.*\n/m, "").trimEnd() });
/** @param {string[]} lines @returns {State} */
const program = (...lines) => ({ program: lines.join("\n") });
/** @param {string[]} lines @returns {State} */
const nano = (...lines) => ({ ...program(...lines), notation: "nano" });
/** @param {string[]} lines @returns {State} */
const lambda = (...lines) => ({ ...program(...lines), task: "normalize" });

export const FIRST = file(closure);
export const FIRST_LAMBDA = lambda("-- Type \\ for λ. A number is a Church numeral.", "(\\n. \\f. \\x. f (n f x)) ((\\y. y) 2)");

/** @type {Record<string, Record<string, State>>} */
export const EXAMPLES = {
  "Numbers and names": {
    "Arithmetic": program("(1 + 2) + (4 + 5)"),
    "Below zero": program("-- Try each meaning of minus.", "3 - 5 + 10"),
    "Shadowing": file(shadowing),
    "A free name": program("bind x = 5 in x + y"),
  },
  "Functions": {
    "Which c?": FIRST,
    "Currying": nano("let add = \\x -> \\y -> x + y in", "let add1 = add 1 in", "let add10 = add 10 in", "add1 100 + add10 1000"),
    "Twice": nano("let inc = \\x -> x + 1 in", "let doTwice = \\f -> \\x -> f (f x) in", "doTwice inc 10"),
    "By value or by name": program("-- Try each strategy.", "(lambda x in 7) (1 / 0)"),
    "Factorial": program("bind rec fact n =", "  if n = 0 then 1 else n * fact (n - 1)", "in fact 3"),
    "Recursion by fix": program("fix (lambda g in lambda n in", "  if n = 0 then 1 else n * g (n - 1)) 3"),
    "Map": program("bind rec map f xs =", "  if xs = [] then [] else f (head xs) : map f (tail xs) in", "bind k = 10 in", "map (lambda x in x + k) [1, 2, 3]"),
    "Lists made of closures": file(closureLists),
    "Omega": program("(lambda x in x x) (lambda x in x x)"),
  },
  "Types": {
    "Annotations": file(twice),
    "Inference": program("lambda f in lambda x in f (f x)"),
    "A type error": program("bind inc = lambda x:TNum in x + 1 in", "inc (3 <= 4)"),
  },
  "The store": { "Aliasing": file(aliasing), "A loop": file(collatz), "Objects": file(objects) },
  "Exceptions": { "Leaving early": file(product) },
  "Working by hand": { "Right working": file(rightWorking), "Working with slips": file(wrongWorking), "Elsa proofs": file(proofs) },
  "The pure lambda calculus": {
    "The successor of 2": FIRST_LAMBDA,
    "The order matters": lambda("-- Try each order of evaluation.", "(\\x. z) ((\\x. x x) (\\x. x x))"),
    "Avoiding capture": lambda("(\\x. \\y. x y) y"),
    "Church numerals": { ...file(numerals), task: "normalize", folded: "yes" },
    "The Y combinator": { ...file(y), task: "normalize", folded: "yes" },
  },
};
