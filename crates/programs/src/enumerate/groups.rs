//! The few constructs, names and numbers that are enumerated together. With all of them at once, a million programs would
//! reach four nodes; with four or five, they reach eight or nine, which is where the classic bugs are.

use rungs_syntax::Construct::{self, *};

/// Constructs that interact. A set of programs uses the group if it has the first construct, and leaves out any others
/// that it lacks.
pub(super) struct Group {
    pub(super) constructs: &'static [Construct],
    pub(super) names: &'static [&'static str],
    /// Whether a name may be free, if the set allows that.
    pub(super) is_open: bool,
    pub(super) numbers: &'static [i64],
}

const fn closed(constructs: &'static [Construct], names: &'static [&'static str], numbers: &'static [i64]) -> Group {
    Group { constructs, names, is_open: false, numbers }
}

const fn open(constructs: &'static [Construct], names: &'static [&'static str], numbers: &'static [i64]) -> Group {
    Group { constructs, names, is_open: true, numbers }
}

pub(super) const GROUPS: &[Group] = &[
    // Every construct over every other.
    open(Construct::ALL, &["x"], &[0, 1]),
    closed(&[Plus, Minus, Mult], &[], &[0, 1, 2]),
    closed(&[Div, Mod, Exp, Minus, Inc], &[], &[-1, 0, 2, 3]),
    closed(&[And, Or, Not, Unless, Boolean], &[], &[0]),
    closed(&[Leq, Lt, Gt, Geq, Eq, Neq, IsZero, Boolean], &[], &[0, 1]),
    // `0 - 1` fails, so it shows what is evaluated.
    closed(&[If, If0, Between, IsZero, Boolean, Minus], &[], &[0, 1]),
    open(&[Bind, Id, Plus], &["x", "y"], &[1, 2]),
    closed(&[Bind, BindNow, Id, Minus], &["x", "y"], &[0, 1]),
    // Scope, self-application and polymorphism.
    closed(&[Lambda, App, Bind, Id], &["x", "y"], &[]),
    closed(&[Lambda, App, Bind, Id], &["x", "y"], &[0, 1]),
    // Capture. `y'` is the first name that a renaming of `y` would try.
    open(&[Lambda, App, Bind, Id], &["x", "y", "y'"], &[]),
    open(&[Fix, BindRec, Lambda, App, Id], &["x", "y"], &[0]),
    closed(&[Fix, Lambda, App, Id, IsZero, If, If0], &["x"], &[0]),
    closed(&[Pair, Fst, Snd, Eq], &[], &[0, 1]),
    closed(&[Unpair, Pair, Id], &["x", "y"], &[0, 1]),
    closed(&[Cons, Nil, Head, Tail, Eq], &[], &[0]),
    closed(&[Match, Cons, Nil, Id], &["x", "y"], &[0]),
    // What may be polymorphic: `(x, x)` shows whether the two uses have one type.
    closed(&[Pair, Bind, BindNow, BindRec, Lambda, Nil, Head, Id], &["x"], &[]),
    closed(&[New, Deref, Set, Seq, Bind, Id], &["x"], &[0, 1]),
    // `new` gives the next location, so it shows the order of evaluation, and how often a term is evaluated.
    closed(&[New, Deref, Lambda, App, Bind, Pair, Cons, Nil, Id], &["x"], &[]),
    closed(&[Var, Assign, Seq, Lambda, Bind, Pair, Nil, Id], &["x"], &[0]),
    closed(&[While, Var, Assign, Skip, Bang, Boolean, Id], &["x"], &[]),
    open(&[Try, Raise, Plus, Bind, Id], &["x", "y"], &[1, 2]),
    closed(&[Try, Raise, Lambda, App, Bind, Id], &["x"], &[0]),
    closed(&[Try, Raise, New, Set, Deref, Seq, Id], &["x"], &[0, 1]),
];

/// What a user's own construct is enumerated with.
pub(super) const AROUND_A_FORM: Group = open(&[Id, Bind, Lambda, App, Cons, Nil, Boolean, New], &["x", "y"], &[0, 1]);
