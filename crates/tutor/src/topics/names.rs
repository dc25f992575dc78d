//! Questions on which binding a name refers to.

use super::{Lesson, Topic};

pub(super) const SCOPE: Topic = Topic {
    name: "scope",
    title: "Scope",
    lessons: &[
        Lesson {
            mistake: "dynamic-scope",
            belief: "a function finds its names where it is called (dynamic scope)",
            truth: "A function finds its names where it was written. A later binding of the same name does not reach it.",
            programs: &[
                "bind $x = $1 in\nbind $f = lambda $y in $x $+ $y in\nbind $x = $2 in $f $3",
                "bind $x = $1 in\nbind $f = lambda $y in $y $+ $x in\n(lambda $x in $f $x) $2",
                "bind $x = $1 in\nbind $f = lambda $y in $x in\nbind $x = $2 in $f 0 $+ $x",
                "bind $x = $1 in\nbind $f = lambda $y in $x $+ $y in\nbind $g = lambda $x in $f $2 in $g $3",
                "bind $x = $1 in\nbind $f = lambda $y in $y + $x in\n$f $2 + (bind $x = $3 in $f $2)",
            ],
            steps: &[
                ("bind $x = $1 in lambda $y in $x $+ $y", "lambda $y in $x $+ $y"),
                ("bind $x = $1 in (lambda $y in $y $+ $x) $x", "(lambda $y in $y $+ $x) $1"),
                ("bind $x = $1 in bind $f = lambda $y in $x in $f $2", "bind $f = lambda $y in $x in $f $2"),
            ],
        },
        Lesson {
            mistake: "caller-leaks-in",
            belief: "a function can see the names of its caller",
            truth: "A function sees its parameter and the names that were bound where it was written. It sees no others.",
            programs: &[
                "bind $f = lambda $y in $x $+ $y in\nbind $x = $1 in\n$f $2",
                "bind $f = lambda $y in $y $+ $x in\nbind $g = lambda $x in $f $1 in\n$g $2",
                "bind $f = lambda $y in $x in\n(bind $x = $1 in $f $2) $+ $3",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "binding-outlives-its-scope",
            belief: "a binding lasts beyond the body of its `bind`",
            truth: "A binding holds only in the body of its `bind`. After that, the name means what it did before.",
            programs: &[
                "bind $x = $1 in\n(bind $x = $2 in $x) $+ $x",
                "(bind $x = $1 in $x $+ $2) + $x",
                "bind $x = $1 in\nbind $y = (bind $x = $2 in $x + $3) in\n$x + $y",
                "bind $y = (bind $x = $1 in $x $+ $x) in\n$y + $x",
            ],
            steps: &[
                ("(bind $x = $1 in $x + $2) * $x", "($1 + $2) * $1"),
                ("bind $y = (bind $x = $1 in $x) in $x $+ $y", "bind $y = $1 in $1 $+ $y"),
            ],
        },
    ],
};

pub(super) const SHADOWING: Topic = Topic {
    name: "shadowing",
    title: "Shadowing",
    lessons: &[
        Lesson {
            mistake: "oldest-binding",
            belief: "a name keeps the first value that it was given",
            truth: "The nearest binding around a name is the one that counts. It hides any older one.",
            programs: &[
                "bind $x = $1 in\nbind $x = $2 in\n$x $+ $3",
                "bind $x = $1 in\n$x + (bind $x = $2 in $x $+ $3)",
                "bind $x = $1 in\nbind $y = $2 in\nbind $x = $3 in $x $+ $y",
                "bind $x = $1 in\nbind $x = $x + $2 in\n$x + $x",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "subst-ignores-shadowing",
            belief: "substitution replaces a name even where it is bound again",
            truth: "Substitution stops at the body of a `bind` or a `lambda` that binds the same name. The name in there is another one.",
            programs: &[
                "bind $x = $1 in\n(lambda $x in $x $+ $2) $3",
                "(lambda $x in lambda $x in $x $+ $1) $2 $3",
                "bind $x = $1 in\nbind $f = lambda $x in $x $+ $x in\n$f $2 + $x",
                "(lambda $x in $x + (bind $x = $1 in $x)) $2",
            ],
            steps: &[
                ("bind $x = $1 in $x + (bind $x = $2 in $x)", "$1 + (bind $x = $2 in $1)"),
                ("bind $x = $1 in (lambda $x in $x $+ $2) $x", "(lambda $x in $1 $+ $2) $1"),
                ("(lambda $x in bind $x = $1 in $x $+ $2) $3", "bind $x = $1 in $3 $+ $2"),
            ],
        },
        Lesson {
            mistake: "subst-skips-the-bound-term",
            belief: "the new name in `bind x = … in` already hides the old one to the left of `in`",
            truth: "The new name holds only after `in`. Before that, the name still means the old one.",
            programs: &[
                "bind $x = $1 in\nbind $x = $x $+ $2 in\n$x",
                "(lambda $x in bind $x = $x + $1 in $x * $2) $3",
                "bind $x = $1 in\nbind $y = $2 in\nbind $x = $x $+ $y in $x",
            ],
            steps: &[
                ("bind $x = $1 in bind $x = $x $+ $2 in $x", "bind $x = $x $+ $2 in $x"),
                ("(lambda $x in bind $x = $x + $1 in $x) $2", "bind $x = $x + $1 in $x"),
            ],
        },
    ],
};
