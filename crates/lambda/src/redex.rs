//! Redexes by their places, so that a reader can contract any one. [`Steps`](crate::Steps) is the fast way to follow a strategy;
//! this is the plain one, and a law holds the two together.
//!
//! A place is the number of a node, counting from 1 in the order in which the nodes are written.

use std::ops::Range;

use rungs_syntax::internal::budget::Meter;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Limits, Result};

use crate::print::Printer;
use crate::subst::beta;
use crate::{Node, Strategy, Term};

/// A redex `(\x. body) argument`, and where its parts are in the text of the whole term, in bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redex {
    /// The place of its application.
    pub place: usize,
    /// Its `\x.`; or all of its function, if that goes by a name.
    pub binder: Range<usize>,
    /// Its `(\x. body)`.
    pub function: Range<usize>,
    /// Its argument.
    pub argument: Range<usize>,
}

/// The text of `t`, with its redexes from left to right. A function in normal form is written as what `name_of` calls it.
pub fn with_redexes(t: &Term, name_of: &dyn Fn(&Term) -> Option<String>) -> (String, Vec<Redex>) {
    let mut printer = Printer::print_naming(t, name_of);
    printer.redexes.sort_by_key(|redex| redex.place);
    (printer.text, printer.redexes)
}

/// The place of the redex that `strategy` contracts next.
pub fn next_redex(t: &Term, strategy: Strategy) -> Option<usize> {
    deep(|| match t.node() {
        _ if t.is_normal() => None,
        Node::Lambda(_, body) if matches!(strategy, Strategy::Normal | Strategy::Applicative) => {
            Some(1 + next_redex(body, strategy)?)
        }
        Node::App(f, a) => {
            let here = f.body().map(|_| 1);
            let in_the_function = || Some(1 + next_redex(f, strategy)?);
            let in_the_argument = || Some(1 + nodes(f) + next_redex(a, strategy)?);
            match strategy {
                Strategy::Normal => here.or_else(in_the_function).or_else(in_the_argument),
                Strategy::Name => here.or_else(in_the_function),
                Strategy::Applicative | Strategy::Value => in_the_function().or_else(in_the_argument).or(here),
            }
        }
        _ => None,
    })
}

/// `t` with the redex at `place` contracted. If there is none there, it is `t`.
pub fn contract(t: &Term, place: usize, limits: &Limits) -> Result<Term> {
    deep(|| match t.node() {
        Node::App(f, a) if place == 1 => match f.body() {
            Some(body) => beta(body, a, &mut Meter::for_program(limits, t.size())),
            None => Ok(t.clone()),
        },
        Node::App(f, a) if place > 1 => Ok(Term::new(match place - 1 {
            inside if inside <= nodes(f) => Node::App(contract(f, inside, limits)?, a.clone()),
            beyond => Node::App(f.clone(), contract(a, beyond - nodes(f), limits)?),
        })),
        Node::Lambda(x, body) if place > 1 => Ok(Term::new(Node::Lambda(*x, contract(body, place - 1, limits)?))),
        _ => Ok(t.clone()),
    })
}

fn nodes(t: &Term) -> usize {
    deep(|| match t.node() {
        Node::Bound(_) | Node::Free(_) => 1,
        Node::Lambda(_, body) => 1 + nodes(body),
        Node::App(f, a) => 1 + nodes(f) + nodes(a),
    })
}

/// Whether `t`, written out, has more than about this many nodes. Everything here takes time in proportion to that.
pub fn is_larger_than(t: &Term, nodes: usize) -> bool {
    t.size() > nodes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse;

    #[test]
    fn each_redex_is_found_in_the_text_and_can_be_contracted() {
        let t = parse(r"(\x. (\y. y) x) ((\z. z z) w)").unwrap();
        let (text, redexes) = with_redexes(&t, &|_| None);
        let parts = |it: &Redex| [&it.binder, &it.function, &it.argument].map(|range| &text[range.clone()]).join(" | ");
        assert_eq!(
            redexes.iter().map(parts).collect::<Vec<_>>(),
            [r"\x. | (\x. (\y. y) x) | ((\z. z z) w)", r"\y. | (\y. y) | x", r"\z. | (\z. z z) | w"]
        );
        let after = |it: &Redex| contract(&t, it.place, &Limits::default()).unwrap().to_string();
        assert_eq!(
            redexes.iter().map(after).collect::<Vec<_>>(),
            [r"(\y. y) ((\z. z z) w)", r"(\x. x) ((\z. z z) w)", r"(\x. (\y. y) x) (w w)"]
        );
    }

    #[test]
    fn a_function_that_goes_by_a_name_is_still_a_redex() {
        let t = parse(r"2 ((\x. x) 3)").unwrap();
        let (text, redexes) = with_redexes(&t, &|t| t.as_numeral().map(|n| n.to_string()));
        assert_eq!((&*text, &text[redexes[0].binder.clone()]), (r"2 ((\x. x) 3)", "2"));
        assert_eq!(contract(&t, redexes[1].place, &Limits::default()).unwrap(), parse("2 3").unwrap());
    }
}
