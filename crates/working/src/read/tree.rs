//! The judgements of a tree.
//!
//! ```text
//! judgement = configuration [ "|" store ] sign result [ "|" store ]  |  configuration ":" type
//! ```

use std::collections::HashMap;
use std::mem::take;

use rungs_syntax::internal::working::Claim;
use rungs_syntax::{Expr, Name, Reader, Result};

use super::abbreviations::expanded;
use super::conditions::is_a_condition;
use super::definitions::used_by;
use super::environment::{self, configuration, is_ours};
use super::{Reading, letters, membership, types};
use crate::exercise::{Doubt, put_newest_first};
use crate::layout::definitions::Definition;
use crate::layout::forest::Forest;
use crate::layout::roles;
use crate::notation::JUDGEMENTS;
use crate::tree::{Conclusion, Environment, Node, Relation, Store, Tree};
use crate::words::{Kind, Role, Word, arguments, find, first_atom, inside, joined, outermost, pair_brackets, split};

/// Reads the tree at `root`. The reading has the page that an error points into.
pub(crate) fn tree(
    reader: &Reader,
    forest: &Forest,
    root: usize,
    definitions: &[Definition],
) -> (Reading, Result<Tree>) {
    let order = forest.below(root);
    let mut words: Vec<_> =
        order.iter().map(|&node| expanded(&forest.nodes[node].words, &forest.definitions)).collect();
    let has_letters = words.iter().any(|line| letters::are_run_together(line))
        && words.iter().flatten().all(|word| !word.is("let bind var ⊢"));
    for words in &mut words {
        *words = if has_letters { letters::apart(words) } else { take(words) };
        words.pop_if(|last| last.is(". , ;"));
        if matches!(&words[..], [.., sign, open, close] if sign.is("⊣") && open.is("{") && close.is("}")) {
            words.truncate(words.len() - 3);
        }
        pair_brackets(words);
        roles::assign(words);
        membership::respell_as_a_colon(words);
    }
    respell_semicolons(&mut words);
    let used = used_by(&words.concat(), definitions);
    let mut reading = Reading::new(reader, used.iter().map(|it| &it.body).chain(&words).map(Vec::as_slice));
    if has_letters {
        reading.choose(letters::CHOICE);
    }
    let tree = reading.define(&used).and_then(|()| reading.nodes(forest, &order, &words));
    (reading, tree)
}

/// In `[x := 1]; t ⇓ v` the `;` is a turnstile, if every judgement of the tree starts so.
fn respell_semicolons(nodes: &mut [Vec<Word>]) {
    let semicolon = |words: &[Word]| {
        let first = first_atom(words);
        let is_an_environment = inside(first, "[").is_some() && environment::Environment::of(first).is_some();
        (is_an_environment && words.get(first.len())?.is(";")).then_some(first.len())
    };
    if nodes.len() > 1 && nodes.iter().all(|words| sign(words).is_none() || semicolon(words).is_some()) {
        for words in nodes {
            semicolon(words).into_iter().for_each(|n| words[n].text = "⊢".into());
        }
    }
}

/// Only the spaces say where a premise ends, and only its look what is a rule's name.
fn doubt(words: &[Word], relation: Relation) -> Option<Doubt> {
    let result = sign(words).filter(|_| relation != Relation::OneStep).map_or(words.len(), |n| n + 1);
    let is_a_call = words.get(result).is_some_and(|first| first.kind == Kind::Number)
        && arguments(&words[result..]).next().is_some();
    let is_spread = |n: usize| words[n].gap > 1 && !words[n].starts_a_row;
    let lacks_its_context = words.first()?.is("⊢") && words.len() > 1 && is_spread(0) && is_spread(1);
    if is_a_call || lacks_its_context || arguments(words).any(is_spread) {
        return Some(Doubt::WideGap);
    }
    arguments(words).any(|n| words[n].starts_a_row && words[n].column <= words[0].column).then_some(Doubt::JoinedRows)
}

/// Where the sign of an evaluation or a step stands.
fn sign(words: &[Word]) -> Option<usize> {
    let start = find(words, "⊢").map_or(0, |n| n + 1);
    let is_a_sign =
        |&n: &usize| n >= start && words[n].is(JUDGEMENTS) && (words[n].role == Role::Link || !words[n].is("-> ↦"));
    outermost(words).find(is_a_sign)
}

impl Reading {
    fn nodes(&mut self, forest: &Forest, order: &[usize], words: &[Vec<Word>]) -> Result<Tree> {
        let is_a_typing = sign(&words[0])
            .is_none_or(|n| words[0][..n].iter().any(|word| word.role == Role::Colon) && words[0][n].is("->"));
        let is_a_judgement = |n: usize| n == 0 || !is_a_condition(&words[n], sign(&words[n]).is_some() && !is_a_typing);
        let judgements: Vec<_> = (0..order.len()).filter(|&n| is_a_judgement(n)).collect();
        let index: HashMap<_, _> = judgements.iter().enumerate().map(|(index, &n)| (order[n], index)).collect();
        let position: HashMap<_, _> = order.iter().enumerate().map(|(n, &node)| (node, n)).collect();
        let mut nodes = Vec::new();
        for &n in &judgements {
            let laid_out = &forest.nodes[order[n]];
            self.require_whole(&words[n])?;
            self.allow_negatives(&words[n]);
            let mut node = self.judgement(&words[n], &laid_out.words, is_a_typing)?;
            node.rule = laid_out.rule.as_ref().map(|(origin, name)| (self.page.push(" ", *origin), name.clone()));
            node.is_derived = laid_out.is_derived && (order.len() > 1 || node.rule.is_some());
            for premise in &laid_out.premises {
                let words = &words[position[premise]];
                match index.get(premise) {
                    Some(&index) => node.premises.push(index),
                    None if forest.nodes[*premise].premises.is_empty() => {
                        node.conditions.push((self.page.place(words), self.condition(words)?))
                    }
                    None => {
                        return Err(
                            self.refusal(words, "this is no judgement that we know, and so can have no premises")
                        );
                    }
                }
            }
            nodes.push(node);
        }
        let is_newest_first =
            grows_at_the_front(&nodes).unwrap_or_else(|| configuration(&words[0]).0.is_some_and(is_ours));
        if !is_newest_first {
            nodes.iter_mut().for_each(turn_round);
        }
        let has_big_steps = words[0].iter().any(|word| word.is("⇓ ⇑ evalto"));
        let relation = if is_a_typing { Relation::Typing } else { self.relation(&nodes, has_big_steps) };
        Ok(Tree { relation, nodes, doubt: words.iter().find_map(|words| doubt(words, relation)) })
    }

    /// An arrow may mean a whole evaluation. It does if a node has what no small step has.
    fn relation(&mut self, nodes: &[Node], has_big_steps: bool) -> Relation {
        let has_environments = nodes.iter().any(|node| node.environment.is_some() || !node.inserts.is_empty());
        let is_no_step = |node: &Node| {
            node.premises.len() > 1
                || node.term.is_value() && matches!(&node.result, Conclusion::Term(v) if v.alpha_eq(&node.term))
        };
        let gives_a_value = |node: &Node| !matches!(&node.result, Conclusion::Term(v) if !v.is_value());
        match () {
            () if has_environments => Relation::InAnEnvironment,
            () if has_big_steps => Relation::BySubstitution,
            () if nodes.iter().any(is_no_step) && nodes.iter().all(gives_a_value) => {
                self.choose("the arrow means a whole evaluation");
                Relation::BySubstitution
            }
            () => Relation::OneStep,
        }
    }

    /// The `words` are those `written`, with their abbreviations spelt out.
    fn judgement(&mut self, words: &[Word], written: &[Word], is_a_typing: bool) -> Result<Node> {
        let span = self.page.place(written);
        let end_of_subject =
            if is_a_typing { outermost(words).filter(|&n| words[n].is(": ::")).last() } else { sign(words) };
        let Some(n) = end_of_subject.filter(|&n| n > 0 && n + 1 < words.len() && find(&words[n..], "⊢").is_none())
        else {
            let wanted =
                if is_a_typing { "a typing, such as `Γ ⊢ t : T`" } else { "a judgement, such as `t ⇓ v`" };
            return Err(self
                .refusal(written, format!("expected {wanted}"))
                .with_help("put two spaces or more between premises, and `--` before a remark"));
        };
        let (env, subject) = configuration(&words[..n]);
        let environment = env.map(|env| self.environment(env, is_a_typing)).transpose()?;
        let (term, before) = self.with_store(subject, written)?;
        let Claim::Term(term) = term else { return Err(self.refusal(subject, "expected a term")) };
        let result = &words[n + 1..];
        let result = &result
            [result.iter().take_while(|word| word.touches() && (word.text.starts_with('_') || word.is("β"))).count()..];
        let (conclusion, after) = match types::scheme(result) {
            Some(scheme) if is_a_typing => {
                let assumed = environment.iter().flat_map(|context| &context.types).map(|(_, assumed)| assumed.clone());
                self.require_generalisable(&scheme, &Vec::from_iter(assumed), result)?;
                (Conclusion::Type(scheme.ty), None)
            }
            None if is_a_typing => {
                return Err(self.refusal(result, "this is no type that we know").with_help(types::HELP));
            }
            _ if result.first().is_some_and(|word| word.is("✗")) => (Conclusion::Error, None),
            _ => match self.with_store(result, written)? {
                (Claim::Term(v), store) if words[n].is("⇑") => (Conclusion::Raised(v), store),
                (Claim::Term(v), store) => (Conclusion::Term(v), store),
                (_, store) => (Conclusion::Error, store),
            },
        };
        Ok(Node {
            span,
            rule: None,
            is_derived: false,
            premises: Vec::new(),
            conditions: Vec::new(),
            environment,
            term,
            result: conclusion,
            result_text: joined(result),
            stores: [before, after],
            inserts: take(&mut self.parts.inserts),
        })
    }

    fn environment(&mut self, words: &[Word], is_a_context: bool) -> Result<Environment> {
        let Some(read) = environment::Environment::of(words) else {
            return self.shown(words).map(|_| Environment::default());
        };
        let mut environment = Environment {
            base: read.base.map(|word| word.text.clone()),
            texts: read.texts(),
            ..Environment::default()
        };
        if is_a_context {
            for (x, ty) in read.bindings {
                let scheme = types::scheme(ty)
                    .ok_or_else(|| self.refusal(ty, "this is no type that we know").with_help(types::HELP))?;
                environment.types.push((Name::from(&*x.text), scheme));
            }
        } else {
            environment.values = Some(self.shown(words)?);
        }
        Ok(environment)
    }

    /// `t | {0:5}`, or just `t`.
    fn with_store(&mut self, words: &[Word], written: &[Word]) -> Result<(Claim, Option<Store>)> {
        let bar = outermost(words).filter(|&n| words[n].is("|")).last();
        let (words, cells) = match bar.and_then(|n| Some((n, inside(&words[n + 1..], "{")?))) {
            Some((n, cells)) => (&words[..n], Some(cells)),
            None => (words, None),
        };
        if words.is_empty() {
            return Err(self.refusal(written, "this judgement lacks a term"));
        }
        Ok((self.claim(words)?, cells.map(|cells| self.store(cells)).transpose()?))
    }

    /// What is between the braces of a store.
    pub(super) fn store(&mut self, cells: &[Word]) -> Result<Store> {
        let cell = |cell: &[Word]| match cell {
            [place, _, content @ ..] if !content.is_empty() => Ok((place.text.clone(), self.term(content)?)),
            _ => Err(self.refusal(cell, "a cell of a store is written as in `0:5`")),
        };
        split(cells, ",").into_iter().filter(|cell| !cell.is_empty()).map(cell).collect()
    }

    pub(super) fn term(&mut self, words: &[Word]) -> Result<Expr> {
        match self.claim(words)? {
            Claim::Term(t) => Ok(t),
            _ => Err(self.refusal(words, "expected a term")),
        }
    }
}

/// Whether a premise's environment is its conclusion's with more at the front; `None` if no node shows.
fn grows_at_the_front(nodes: &[Node]) -> Option<bool> {
    let edges = nodes.iter().flat_map(|node| node.premises.iter().map(move |&premise| (node, &nodes[premise])));
    let votes = edges.filter_map(|(node, premise)| {
        let (old, new) = (&node.environment.as_ref()?.texts, &premise.environment.as_ref()?.texts);
        let is_a_lookup = matches!(node.term.node(), rungs_syntax::Node::Id(_));
        let (shorter, longer) = if is_a_lookup { (new, old) } else { (old, new) };
        (longer.ends_with(shorter) != longer.starts_with(shorter)).then(|| longer.ends_with(shorter))
    });
    let margin: isize = votes.map(|is_at_the_front| if is_at_the_front { 1 } else { -1 }).sum();
    (margin != 0).then_some(margin > 0)
}

fn turn_round(node: &mut Node) {
    put_newest_first(&mut None, &mut node.inserts);
    if let Some(environment) = &mut node.environment {
        put_newest_first(&mut environment.values, &mut []);
        environment.texts.reverse();
        environment.types.reverse();
    }
}
