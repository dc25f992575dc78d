//! Every program up to a size, smallest first. Random programs are large and mostly well typed, and so miss a fault that
//! needs one odd little term. Enumeration misses nothing within its size, and its first counterexample needs no shrinking.

mod grammar;
mod groups;

use std::fmt;

use rungs_syntax::{Expr, Stage};

use crate::set::Set;
use grammar::Grammar;
use groups::{AROUND_A_FORM, GROUPS};

/// The most nodes that an enumerated program may have, even if its group has only one program of each size.
const MAX_SIZE: usize = 15;

/// The smallest programs of a set, from [`Programs::smallest`](crate::Programs::smallest). None comes twice.
///
/// It prints as what it has given so far: how many programs, and up to what size. With `{:#}` it lists each group too.
#[derive(Debug)]
pub struct Enumeration<T = Expr> {
    set: Set,
    wrap: fn(Expr) -> T,
    parts: Vec<Part>,
    /// Where it has got to: a size, a part, and the index of a program of that size in that part.
    size: usize,
    part: usize,
    index: u64,
    yielded: u64,
}

/// The programs of one group.
#[derive(Debug)]
struct Part {
    grammar: Grammar,
    /// It gives all its programs of up to this size.
    max_size: usize,
    /// `shared[p][n]` is whether the earlier part `p` also has production `n` of this one.
    shared: Vec<Vec<bool>>,
}

impl<T> Enumeration<T> {
    pub(crate) fn new(set: Set, wrap: fn(Expr) -> T, most: u64) -> Enumeration<T> {
        let forms: Vec<_> = set.forms.iter().map(|it| it.form).collect();
        let mut grammars = vec![(None, Grammar::new(&set, &GROUPS[0], &forms))];
        for group in &GROUPS[1..] {
            if set.has(group.constructs[0]) {
                grammars.push((Some(group.constructs[0].stage()), Grammar::new(&set, group, &[])));
            }
        }
        for form in forms {
            grammars.push((None, Grammar::new(&set, &AROUND_A_FORM, &[form])));
        }

        let mut parts: Vec<Part> = Vec::new();
        for (max_size, (_, grammar)) in max_sizes(&mut grammars, most).into_iter().zip(grammars) {
            let shared_with = |earlier: &Part| {
                let has = |template| earlier.grammar.productions.iter().any(|it| it.template == template);
                grammar.productions.iter().map(|it| has(it.template.clone())).collect()
            };
            parts.push(Part { shared: parts.iter().map(shared_with).collect(), max_size, grammar });
        }
        Enumeration { set, wrap, parts, size: 1, part: 0, index: 0, yielded: 0 }
    }

    /// Whether an earlier part has given `t`, which is made of the productions `used`.
    fn is_a_repeat(&self, t: &Expr, used: &[usize]) -> bool {
        let part = &self.parts[self.part];
        part.shared.iter().zip(&self.parts).any(|(shared, earlier)| {
            earlier.max_size >= self.size
                && used.iter().all(|&n| shared[n])
                && (earlier.grammar.is_open || t.is_closed())
        })
    }
}

/// The size that each grammar can go up to, with at most `most` programs in all. The grammar whose next size adds the
/// fewest programs grows first. Those of a lower stage count tenfold, since that stage has tests of its own.
fn max_sizes(grammars: &mut [(Option<Stage>, Grammar)], mut most: u64) -> Vec<usize> {
    let highest = grammars.iter().filter_map(|(stage, _)| *stage).max();
    let mut max_sizes = vec![0; grammars.len()];
    loop {
        let mut choices = Vec::new();
        for (n, (stage, grammar)) in grammars.iter_mut().enumerate() {
            let more = grammar.count(max_sizes[n] + 1);
            if more <= most && max_sizes[n] < MAX_SIZE {
                choices.push((more.saturating_mul(if stage.is_some() && *stage < highest { 10 } else { 1 }), more, n));
            }
        }
        let Some((_, more, n)) = choices.into_iter().min() else { return max_sizes };
        max_sizes[n] += 1;
        most -= more;
    }
}

impl<T> Iterator for Enumeration<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        while self.size <= MAX_SIZE {
            let Some(part) = self.parts.get_mut(self.part) else {
                (self.size, self.part) = (self.size + 1, 0);
                continue;
            };
            if self.size > part.max_size || self.index == part.grammar.count(self.size) {
                (self.part, self.index) = (self.part + 1, 0);
                continue;
            }
            let mut used = Vec::new();
            let t = part.grammar.program(self.size, self.index, &mut used);
            self.index += 1;
            if !self.is_a_repeat(&t, &used) && (!self.set.well_typed || self.set.has_a_type(&t)) {
                self.yielded += 1;
                return Some((self.wrap)(t));
            }
        }
        None
    }
}

impl<T> fmt::Display for Enumeration<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reached = |part: &Part| part.max_size.min(self.size - 1);
        write!(f, "{} programs: all of up to {} nodes", self.yielded, reached(&self.parts[0]))?;
        let sizes = self.parts[1..].iter().map(reached);
        match (sizes.clone().min(), sizes.max()) {
            (Some(least), Some(most)) if least < most => {
                write!(f, ", and of up to {least}–{most} with a few constructs at a time")?
            }
            (Some(size), _) => write!(f, ", and of up to {size} with a few constructs at a time")?,
            _ => {}
        }
        if f.alternate() {
            for part in &self.parts {
                let pieces: Vec<_> = part.grammar.productions.iter().map(|it| it.template.to_string()).collect();
                let which = if part.grammar.is_open { "any" } else { "closed" };
                write!(f, "\n{:>3} nodes, {which}: {}", reached(part), pieces.join(", ").replace("``hole`", "_"))?;
            }
        }
        Ok(())
    }
}
