//! Questions on calls: when an argument is evaluated, and what a function remembers.

use super::{Lesson, Topic};

pub(super) const STRATEGY: Topic = Topic {
    name: "strategy",
    title: "When things are evaluated",
    lessons: &[
        Lesson {
            mistake: "by-name",
            belief: "an argument or a bound term is evaluated only when it is used (call by name)",
            truth: "Under call by value it is evaluated exactly once, before the body, whether or not it is used.",
            programs: &[
                "(lambda $x in $1) ($2 / 0)",
                "bind $x = $1 / 0 in\n$2 $+ $3",
                "bind $f = lambda $x in lambda $y in $x in\n$f $1 ($2 / 0)",
                "var $x := $1 in\nbind $y = $x + $2 in\n$x := $3 ; $y",
                "var $x := $1 in\nbind $f = lambda $y in $y + $y in\n$f ($x := $x + 1 ; $x)",
            ],
            steps: &[
                ("(lambda $x in $x + $x) ($1 * $2)", "$1 * $2 + $1 * $2"),
                ("bind $x = $1 + $2 in $x * $3", "($1 + $2) * $3"),
                ("(lambda $x in $1) ($2 $+ $3)", "$1"),
            ],
        },
        Lesson {
            mistake: "if-evaluates-both-branches",
            belief: "`if` evaluates both branches before it chooses",
            truth: "`if` evaluates its test, and then only the branch that the test chooses.",
            programs: &[
                "if $true then $1 else $2 / 0",
                "bind $f = lambda $x in if $x = 0 then $1 else $2 / $x in\n$f 0",
                "var $x := $1 in\n(if $false then $x := $2 else skip) ;\n$x",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "short-circuit",
            belief: "`&&` and `||` skip their right side once the left has decided",
            truth: "In this language both sides are always evaluated. Only `if` can skip a term.",
            programs: &[
                "$false && $1 / 0 = $2",
                "bind $x = 0 in\n$x = 0 || $1 / $x = $2",
                "var $x := $1 in\nif $true || ($x := $2 ; true) then $x else 0",
            ],
            steps: &[("false && $1 <= $2", "false"), ("true || $1 = $2", "true")],
        },
        Lesson {
            mistake: "thunk-not-kept",
            belief: "call by need evaluates a bound term again at each use",
            truth: "By need, it is evaluated at its first use. Every later use has that same value.",
            programs: &[
                "var $x := $1 in\nbind $y = ($x := $x + 1 ; $x) in\n$y + $y",
                "var $x := 0 in\n(lambda $y in $y + $y) ($x := $x + $1 ; $2) ;\n$x",
            ],
            steps: &[],
        },
    ],
};

pub(super) const CLOSURES: Topic = Topic {
    name: "closures",
    title: "Closures",
    lessons: &[
        Lesson {
            mistake: "dynamic-scope",
            belief: "a function that is given back forgets the names around it (dynamic scope)",
            truth: "A function is a closure: it keeps the bindings of the place where it was made, even after that call has ended.",
            programs: &[
                "bind $f = lambda $x in lambda $y in $x $+ $y in\nbind $g = $f $1 in\n$g $2",
                "bind $f = (bind $x = $1 in lambda $y in $x $+ $y) in\nbind $x = $2 in\n$f $3",
                "bind make = lambda $x in lambda $y in $x + $y in\nbind $f = make $1 in\nbind $x = $2 in $f $x",
                "bind apply = lambda $f in bind $x = $1 in $f $2 in\nbind $x = $3 in\napply (lambda $y in $x $+ $y)",
                "bind make = lambda $x in lambda $y in $x * $y in\nbind $f = make $1 in bind $g = make $2 in\n$f 1 + $g $3",
            ],
            steps: &[
                ("(lambda $x in lambda $y in $x $+ $y) $1", "lambda $y in $x $+ $y"),
                ("(lambda $x in lambda $y in $y $+ $x) $1 $2", "(lambda $y in $y $+ $x) $2"),
                ("bind $f = (bind $x = $1 in lambda $y in $x) in $f $2", "bind $f = lambda $y in $x in $f $2"),
            ],
        },
        Lesson {
            mistake: "argument-in-closure-environment",
            belief: "an argument is evaluated where the function was written",
            truth: "An argument is evaluated at the call, with the names that are bound there. Only the body uses those of the closure.",
            programs: &[
                "bind $x = $1 in\nbind $f = lambda $y in $y $+ $2 in\nbind $x = $3 in $f $x",
                "bind $f = (bind $x = $1 in lambda $y in $x + $y) in\nbind $x = $2 in\n$f $x",
                "bind $f = lambda $y in $y $+ $1 in\nbind $x = $2 in\n$f ($x + 1)",
            ],
            steps: &[],
        },
    ],
};

pub(super) const RECURSION: Topic = Topic {
    name: "recursion",
    title: "Recursion",
    lessons: &[
        Lesson {
            mistake: "recursive-bind",
            belief: "a function made by a plain `bind` can call itself",
            truth: "A plain `bind` gives its name only after `in`. To call itself, a function needs `bind rec`.",
            programs: &[
                "bind $f $x = if $x = 0 then $1 else $2 + $f ($x - 1) in\n$f 2",
                "bind $f $x = $1 in\nbind $f $x = if $x = 0 then $2 else $3 + $f ($x - 1) in\n$f 2",
                "bind $f $x = $x + $1 in\nbind $f $x = if $x = 0 then $2 else $f 0 in\n$f $3",
                "bind $f $x = $x + $1 in\nbind $f $x = $f $x * 2 in\n$f $2",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "if-evaluates-both-branches",
            belief: "`if` evaluates both branches, so that the base case cannot stop the recursion",
            truth: "`if` evaluates only the branch that its test chooses. That is what lets a recursion end.",
            programs: &[
                "bind rec $f $x = if $x = 0 then $1 else $2 + $f ($x - 1) in\n$f 2",
                "bind rec $f $x = if $x > $big then $x else $f ($x * 2) in\n$f $1",
                "bind rec $f $x = if $x = 1 then $1 else $x * $f ($x - 1) in\n$f 3",
            ],
            steps: &[],
        },
    ],
};
