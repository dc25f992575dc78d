//! Questions on types.

use super::{Lesson, Topic};

pub(super) const TYPES: Topic = Topic {
    name: "types",
    title: "Types",
    lessons: &[
        Lesson {
            mistake: "unsound-if",
            belief: "an `if` has the type of its first branch, whatever the other is",
            truth: "The checker does not run the test. Either branch may be taken, so both must have the same type.",
            programs: &[
                "if $true then $1 else false",
                "bind $x = $1 in\nif $x <= $big then true else $x",
                "lambda $x:TNum in\n  if $x <= $1 then $x $+ $2 else false",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "unchecked-test",
            belief: "the test of an `if` may be a number",
            truth: "The test must be a `TBool`.",
            programs: &["if $1 then $2 else $3", "lambda $x:TNum in\n  if $x - $1 then $true else false"],
            steps: &[],
        },
        Lesson {
            mistake: "unchecked-argument",
            belief: "a call has the type of its result, whatever its argument is",
            truth: "The argument must have the type of the parameter, even if the body never uses it.",
            programs: &[
                "(lambda $x:TNum in $1) ($true)",
                "bind $f = lambda $x:TBool in $1 $+ $2 in\n$f $3",
                "bind apply = lambda ($f:TNum -> TNum) in $f $1 in\napply (lambda $x:TNum in $x <= $2)",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "checker-evaluates",
            belief: "a program that fails when it runs has no type",
            truth: "Types say nothing of which number it is. A subtraction of two numbers is a `TNum`, even if it goes below zero.",
            programs: &["$1 - $big", "isZero ($1 - $big)", "if $true then $1 - $big else $2"],
            steps: &[],
        },
        Lesson {
            mistake: "wrong-result-type",
            belief: "a comparison has the type of its operands",
            truth: "A comparison takes two numbers, and gives a `TBool`.",
            programs: &[
                "lambda $x:TNum in $x <= $1",
                "bind $x = $1 in\n$x $+ $2 <= $big",
                "(lambda $x:TNum in $x <= $1) $2",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "monomorphic-bind",
            belief: "a function that `bind` names can be used at only one type",
            truth: "`bind` makes a function polymorphic: each use may choose its own type for the parameter.",
            programs: &[
                "bind id = lambda $x in $x in\nif id true then id $1 else $2",
                "bind $f = lambda $x in $1 in\n$f $2 $+ $f false",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "set-ignores-the-cell",
            belief: "a cell may be set to a value of another type",
            truth: "A cell keeps the type that it was made with.",
            programs: &[
                "bind $r = new $1 in\nset $r ($true) ;\nderef $r",
                "bind $r = new true in\nset $r $1 ;\nif deref $r then $2 else $3",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "polymorphic-references",
            belief: "a cell may be written at one type and read at another",
            truth: "Only a value is made polymorphic by `bind`. `new …` is not a value, so its cell has one type.",
            programs: &[
                "bind $r = new (lambda $x in $x) in\nset $r (lambda $y in $y $+ $1) ;\n(deref $r) true",
                "bind $r = new [] in\nset $r [$1] ;\nif head (deref $r) then $2 else $3",
            ],
            steps: &[],
        },
    ],
};
