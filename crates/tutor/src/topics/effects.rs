//! Questions on the store and on exceptions.

use super::{Lesson, Topic};

pub(super) const ALIASING: Topic = Topic {
    name: "aliasing",
    title: "Aliasing",
    lessons: &[
        Lesson {
            mistake: "aliasing-by-copy",
            belief: "giving a cell a second name makes a copy of it",
            truth: "Both names stand for the one cell. A `set` through either shows through the other.",
            programs: &[
                "bind $r = new $1 in\nbind $s = $r in\nset $s $2 ; deref $r",
                "bind $r = new $1 in\nbind $s = $r in\nset $r $2 ; deref $s $+ $3",
                "bind $r = new $1 in\nbind $f = lambda $s in set $s $2 in\n$f $r ; deref $r",
                "bind $r = new $1 in\nbind $f = lambda $s in set $s (deref $s + $2) in\n$f $r ; $f $r ; deref $r",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "new-reuses-a-location",
            belief: "every `new` gives the same cell",
            truth: "Each `new` that is evaluated makes a cell of its own, even if it starts with the same value.",
            programs: &[
                "bind $r = new $1 in\nbind $s = new $1 in\nset $s $2 ; deref $r",
                "bind make = lambda $x in new $x in\nbind $r = make $1 in bind $s = make $2 in\nderef $r $+ deref $s",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "set-changes-nothing",
            belief: "a name goes on standing for what its cell held at first",
            truth: "The name stands for the cell. `deref` reads what the cell holds at that moment.",
            programs: &[
                "bind $r = new $1 in\nbind $f = lambda $x in deref $r $+ $x in\nset $r $2 ; $f $3",
                "bind $r = new $1 in\nbind $x = deref $r in\nset $r $2 ; $x + deref $r",
            ],
            steps: &[],
        },
    ],
};

pub(super) const ORDER: Topic = Topic {
    name: "order",
    title: "The order of effects",
    lessons: &[
        Lesson {
            mistake: "right-to-left",
            belief: "operands are evaluated from right to left",
            truth: "The left operand is evaluated first, and the right one sees its effects.",
            programs: &[
                "var $x := $1 in\n$x $+ ($x := $2 ; $x)",
                "var $x := $1 in\nbind $f = lambda $y in ($x := $x + $y ; $x) in\n$f $2 + $f $3",
                "var $x := $1 in\n($x := $x + $2 ; 0) + ($x := $x * 2 ; 0) ;\n$x",
                "bind $r = new $1 in\nderef $r + (set $r $2 ; $3)",
            ],
            steps: &[
                ("($1 + 0) * ($2 + 0)", "($1 + 0) * $2"),
                ("(lambda $x in $x) $1 $+ (lambda $y in $y) $2", "(lambda $x in $x) $1 $+ $2"),
                ("(bind $x = $1 in $x) $+ (bind $y = $2 in $y)", "(bind $x = $1 in $x) $+ $2"),
            ],
        },
        Lesson {
            mistake: "store-not-passed-on",
            belief: "the effects of an operand end with it",
            truth: "There is one store. What the left operand does to it is still there for the right one, and afterwards.",
            programs: &[
                "var $x := $1 in\n($x := $2 ; $3) + $x",
                "var $x := $1 in\nbind $y = ($x := $2 ; $x) + $3 in\n$x + $y",
                "var $x := 0 in\nbind $f = lambda $y in ($x := $x + $y ; $x) in\n$f $1 + $f $1",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "sequence-skips-its-first",
            belief: "the first part of `a ; b` is skipped, since its value is not used",
            truth: "Its value is dropped, but it is evaluated. Its effects and its errors count.",
            programs: &[
                "var $x := $1 in\n$x := $x $+ $2 ;\n$x",
                "var $x := $1 in\nbind $f = lambda $y in ($x := $y ; $2) in\n$f $3 ; $x",
            ],
            steps: &[],
        },
    ],
};

pub(super) const EXCEPTIONS: Topic = Topic {
    name: "exceptions",
    title: "Exceptions",
    lessons: &[
        Lesson {
            mistake: "handler-catches-its-own-raise",
            belief: "a handler catches what it raises itself",
            truth: "Once a handler is running, its `try` is over. A `raise` in it goes to the next `try` out.",
            programs: &[
                "try\n  (try raise 0 catch $x -> if $x = 0 then raise $1 else $2)\ncatch $y -> $y $+ $3",
                "try raise 0\ncatch $x -> if $x = 0 then raise $1 else $x $+ $2",
                "try\n  (try raise $1 catch $x -> raise ($x + 1))\ncatch $y -> $y $+ $2",
            ],
            steps: &[
                ("try raise $1 catch $x -> raise $2", "try raise $2 catch $x -> raise $2"),
                ("try raise $1 catch $x -> $x + raise $2", "try $1 + raise $2 catch $x -> $x + raise $2"),
            ],
        },
        Lesson {
            mistake: "handler-in-the-wrong-environment",
            belief: "a handler sees the names that are bound at the `raise`",
            truth: "A handler sees the names that are bound where it is written, around its `try`.",
            programs: &[
                "bind $x = $1 in\ntry (bind $x = $2 in raise $3)\ncatch $y -> $x $+ $y",
                "bind $f = lambda $x in raise $x in\nbind $x = $1 in\ntry $f $2 catch $y -> $x $+ $y",
                "try (bind $x = $1 in raise $2)\ncatch $y -> $x $+ $y",
            ],
            steps: &[],
        },
        Lesson {
            mistake: "store-rolled-back",
            belief: "catching an exception undoes the assignments before the `raise`",
            truth: "Nothing is undone. The handler starts from the store as the `raise` left it.",
            programs: &[
                "var $x := $1 in\ntry ($x := $2 ; raise $3)\ncatch $y -> $x $+ $y",
                "var $x := $1 in\n(try ($x := $2 ; raise 0 ; $x := $3) catch $y -> skip) ;\n$x",
                "bind $r = new $1 in\ntry (set $r (deref $r + $2) ; raise 0)\ncatch $y -> deref $r",
            ],
            steps: &[],
        },
    ],
};
