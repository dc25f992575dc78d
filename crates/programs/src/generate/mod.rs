//! Generating by type: choose the type that is wanted, then a construct that can have it, then its subterms in turn.
//!
//! There are only a few names, so shadowing is common. Into some programs the generator injects a fault on purpose: a
//! subterm of the wrong type, or a name that nothing binds.

mod dice;
mod effects;
mod exceptions;
mod forms;
mod leaves;
mod names;
mod own;
mod recursion;
mod scenes;

use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Construct, Expr, Name, Node, Type};

use crate::set::Set;
pub use dice::Dice;
use names::Entry;

/// One member of `set`.
pub(crate) fn generate(set: &Set, dice: &mut Dice) -> Expr {
    loop {
        let size = 1 + if dice.percent(25) { dice.below(set.size.min(10)) } else { dice.below(set.size) };
        let may_mistype = !set.well_typed && dice.percent(set.mistyped);
        let may_have_free_names = !set.closed && set.has(Construct::Id) && dice.percent(16);
        let t = Generator {
            set,
            dice,
            scope: Vec::new(),
            size,
            name_uses_left: size + 4,
            may_mistype,
            may_have_free_names,
            enclosing_tries: 0,
        }
        .program();
        // A generator may use a construct that the set lacks. It is simpler to try again than to check everywhere.
        let has = |construct| t.walk().any(|t| t.node().construct() == construct);
        // In a text with no `try`, `raise` reads as a name.
        let round_trips = !set.has(Construct::Try) || has(Construct::Try) || !has(Construct::Raise);
        if set.spells(&t) && round_trips {
            return t;
        }
    }
}

struct Generator<'a> {
    set: &'a Set,
    dice: &'a mut Dice,
    /// The binders around this point, outermost first.
    scope: Vec<Entry>,
    /// The size that the whole program should have.
    size: usize,
    /// How many more leaves may use a name. Using a function needs an argument, which has leaves too, so without this
    /// bound generation might not end.
    name_uses_left: usize,
    /// Whether this program may have a subterm of the wrong type.
    may_mistype: bool,
    /// Whether it may have a free name.
    may_have_free_names: bool,
    /// How many `try`s have this point in their bodies.
    enclosing_tries: usize,
}

impl Generator<'_> {
    fn program(&mut self) -> Expr {
        let goal = if self.dice.percent(50) { self.base_type() } else { self.answer_type() };
        let scenario = match self.dice.below(100) {
            ..4 if self.set.size > 16 => self.binding_chain(),
            4..30 if self.may_have_free_names && self.has(&[Construct::Lambda]) => {
                self.call_after_shadowing(&self.base_type(), self.size / 2 + 5)
            }
            90.. if self.may_mistype && self.has(&[Construct::Lambda]) => self.polymorphism(&goal, self.size / 2 + 4),
            4..50 => self.observed_cell(self.size),
            _ => None,
        };
        scenario.unwrap_or_else(|| self.term(&goal, self.size))
    }

    /// A term of about `size` nodes. It has the type `goal`, unless a fault is injected.
    fn term(&mut self, goal: &Type, size: usize) -> Expr {
        if self.may_mistype && self.should_inject_fault() {
            let other = (0..3).map(|_| self.answer_type()).find(|other| other != goal).unwrap_or_else(|| goal.clone());
            return self.term_of_type(&other, size);
        }
        self.term_of_type(goal, size)
    }

    /// Like `term`, but no wrong type is chosen at the top. If no construct fits after a few attempts, it gives a leaf.
    fn term_of_type(&mut self, goal: &Type, size: usize) -> Expr {
        if size > 1
            && !self.set.forms.is_empty()
            && self.dice.percent(25)
            && let Some(t) = deep(|| self.user_form(goal, size))
        {
            return t;
        }
        let attempts = if size > 1 { 12 } else { 0 };
        deep(|| (0..attempts).find_map(|_| self.some_construct(goal, size))).unwrap_or_else(|| self.leaf(goal))
    }

    /// True about once or twice in a program.
    fn should_inject_fault(&mut self) -> bool {
        self.dice.below(self.size + 3) < 2
    }

    fn has(&self, constructs: &[Construct]) -> bool {
        constructs.iter().all(|&construct| self.set.has(construct))
    }

    /// One of these that the set has.
    fn one_of(&mut self, constructs: &[Construct]) -> Option<Construct> {
        self.dice.pick(&constructs.iter().copied().filter(|&construct| self.set.has(construct)).collect::<Vec<_>>())
    }
}

/// A construct that binds nothing, over these subterms.
fn make<const N: usize>(construct: Construct, subterms: [Expr; N]) -> Expr {
    Node::build(construct, None, &subterms).expect("each call gives a construct its own number of subterms").into()
}

fn id(x: Name) -> Expr {
    Node::Id(x).into()
}

fn number(n: usize) -> Expr {
    Node::Num(n.into()).into()
}
