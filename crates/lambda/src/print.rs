//! Writing terms with names. A lambda keeps its own name unless that would hide a name which its body uses.

use std::fmt;

use rungs_syntax::Name;
use rungs_syntax::internal::stack::deep;
use rustc_hash::FxHashMap;

use crate::redex::Redex;
use crate::{Node, Term};

/// What a name refers to: a free name, or the lambda with this number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    Free(Name),
    Lambda(usize),
}

type NameOf<'a> = &'a dyn Fn(&Term) -> Option<String>;

/// Nodes are numbered as they are written, so a body is a range of numbers. A first walk notes where each owner is used.
#[derive(Default)]
pub(crate) struct Printer<'a> {
    pub(crate) text: String,
    /// The names that had to change.
    pub(crate) renamed: Vec<Name>,
    /// What a function in normal form is to be called. If this is given, the redexes are noted.
    name_of: Option<NameOf<'a>>,
    pub(crate) redexes: Vec<Redex>,
    /// Whether to write `\x y -> b`, as proofs do.
    with_arrows: bool,
    with_indices: bool,
    count: usize,
    uses: FxHashMap<Owner, Vec<usize>>,
    ends: FxHashMap<usize, usize>,
    /// The lambdas around this point.
    around: Vec<(usize, Name)>,
    owners: FxHashMap<Name, Vec<usize>>,
}

impl<'a> Printer<'a> {
    pub(crate) fn print(t: &Term, with_arrows: bool) -> Printer<'a> {
        Printer { with_arrows, ..Printer::default() }.run(t)
    }

    pub(crate) fn print_naming(t: &Term, name_of: NameOf<'a>) -> Printer<'a> {
        Printer { name_of: Some(name_of), ..Printer::default() }.run(t)
    }

    fn run(mut self, t: &Term) -> Printer<'a> {
        self.survey(t);
        self.count = 0;
        self.write(t, false);
        self
    }

    fn number(&mut self) -> usize {
        self.count += 1;
        self.count
    }

    fn binder(&self, index: u32) -> Option<(usize, Name)> {
        self.around.iter().rev().nth(index as usize).copied()
    }

    fn survey(&mut self, t: &Term) {
        let number = self.number();
        match t.node() {
            Node::Free(x) => self.uses.entry(Owner::Free(*x)).or_default().push(number),
            Node::Bound(index) => {
                let lambda = self.binder(*index).map_or(0, |(lambda, _)| lambda);
                self.uses.entry(Owner::Lambda(lambda)).or_default().push(number);
            }
            Node::App(f, a) => deep(|| [f, a].into_iter().for_each(|t| self.survey(t))),
            Node::Lambda(x, body) => {
                self.around.push((number, *x));
                deep(|| self.survey(body));
                self.around.pop();
                self.ends.insert(number, self.count);
            }
        }
    }

    /// Whether naming the lambda `number` so would hide something that its body uses.
    fn would_hide(&self, x: Name, number: usize) -> bool {
        let owner =
            self.owners.get(&x).and_then(|lambdas| lambdas.last()).map_or(Owner::Free(x), |&it| Owner::Lambda(it));
        let next_use = self.uses.get(&owner).and_then(|uses| uses.get(uses.partition_point(|&at| at < number)));
        next_use.is_some_and(|&at| at <= self.ends[&number])
    }

    fn write(&mut self, t: &Term, is_bracketed: bool) {
        let number = self.number();
        let may_be_named = t.body().is_some() && t.is_normal() && t.reach() == 0;
        if may_be_named && let Some(name) = self.name_of.and_then(|name_of| name_of(t)) {
            self.count = self.ends[&number];
            return self.text += &name;
        }
        self.text += if is_bracketed { "(" } else { "" };
        match t.node() {
            Node::Free(x) => self.text += x.as_str(),
            Node::Bound(index) if self.with_indices => self.text += &index.to_string(),
            Node::Bound(index) => self.text += self.binder(*index).map_or("?", |(_, x)| x.as_str()),
            Node::App(f, a) => deep(|| self.write_application(number, f, a)),
            Node::Lambda(_, body) if self.with_indices => {
                self.text += "\\. ";
                deep(|| self.write(body, false));
            }
            Node::Lambda(x, body) => deep(|| self.write_lambda(number, *x, body)),
        }
        self.text += if is_bracketed { ")" } else { "" };
    }

    fn write_application(&mut self, number: usize, f: &Term, a: &Term) {
        let start = self.text.len();
        self.write(f, f.body().is_some());
        let function = start..self.text.len();
        self.text += " ";
        self.write(a, matches!(a.node(), Node::App(..) | Node::Lambda(..)));
        if self.name_of.is_some() && f.body().is_some() {
            // Written out, the function is `(\x. …)`.
            let binder =
                self.text[function.clone()].find('.').map_or(function.clone(), |dot| start + 1..start + dot + 1);
            self.redexes.push(Redex { place: number, binder, argument: function.end + 1..self.text.len(), function });
        }
    }

    fn write_lambda(&mut self, number: usize, hint: Name, body: &Term) {
        let primed = ["'", "''"].into_iter().map(String::from).chain((self.around.len()..).map(|n| format!("'{n}")));
        let mut names = [hint].into_iter().chain(primed.map(|primes| format!("{hint}{primes}").into()));
        let x = names.find(|&x| !self.would_hide(x, number)).unwrap_or(hint);
        self.renamed.extend((x != hint).then_some(hint));
        let follows_a_parameter = self.with_arrows && self.around.last().is_some_and(|(outer, _)| outer + 1 == number);
        self.text += if follows_a_parameter { "" } else { "\\" };
        self.text += x.as_str();
        self.text += match (self.with_arrows, body.body()) {
            (false, _) => ". ",
            (true, Some(_)) => " ",
            (true, None) => " -> ",
        };
        self.around.push((number, x));
        self.owners.entry(x).or_default().push(number);
        self.write(body, false);
        self.owners.entry(x).or_default().pop();
        self.around.pop();
    }
}

impl Term {
    /// The term with de Bruijn indices: each bound name is the number of lambdas between it and its own.
    ///
    /// ```
    /// assert_eq!(rungs_lambda::parse(r"\x y. x (y z)")?.to_de_bruijn(), r"\. \. 1 (0 z)");
    /// # Ok::<(), rungs_lambda::Error>(())
    /// ```
    pub fn to_de_bruijn(&self) -> String {
        let mut printer = Printer { with_indices: true, ..Printer::default() };
        printer.write(self, false);
        printer.text
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::print(self, false).text)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
