//! The verdict on a tree, and what the three kinds of tree have in common.
//!
//! A node is right if its conclusion follows from exactly its premises by one rule. Each kind goes through the premises before
//! their conclusion, so the verdict is at the topmost wrong node.

use rungs_syntax::{Error, ErrorKind, Expr, Node as Term, Result, Span, Warning};

use super::doubts::unknown_function;
use super::{Judge, evaluation_tree, step_tree, typing_tree};
use crate::exercise::Doubt;
use crate::outcome::{Outcome, State, briefly, invalid, runnable, show, undecided};
use crate::tree::{Conclusion, Condition, Node, Relation, Tree};

/// What is worth telling of a tree that holds.
#[derive(Default)]
pub(super) struct Remarks {
    /// The leaves that are true, but no axioms.
    pub(super) underived: Vec<Span>,
    pub(super) misnamed: Vec<Warning>,
}

impl Remarks {
    /// Notes if `node` has one of our names for a rule, but not that of the rule for `t`.
    pub(super) fn check_the_name(&mut self, node: &Node, t: &Expr) {
        let constructs = [t, &node.term].map(|t| t.node().construct());
        if let Some(((span, _), named)) = node.rule.as_ref().zip(node.our_rule())
            && !constructs.contains(&named)
        {
            let help = format!("it is by the rule for `{}`", constructs[1].name());
            self.misnamed.push(Warning::new(*span, "the node is right, but not by this rule", help));
        }
    }
}

impl Judge<'_> {
    pub(crate) fn tree(self, tree: &Tree, warnings: &mut Vec<Warning>) -> Result<()> {
        let remarks = self.derivation(tree).map_err(|why| self.explained_in(tree, why))?;
        let (message, help) = ("this is true, but is no axiom, and has not been derived", "give it its premises");
        if let Some(&leaf) = remarks.underived.first().filter(|_| self.must_finish) {
            return Err(Error::new(ErrorKind::Unfinished, message).with_help(help).at(leaf));
        }
        warnings.extend(
            remarks.underived.into_iter().map(|leaf| Warning::new(leaf, message, help)).chain(remarks.misnamed),
        );
        Ok(())
    }

    fn derivation(self, tree: &Tree) -> Result<Remarks> {
        let root = &tree.nodes[0];
        let base = |node: &Node| node.environment.as_ref().and_then(|environment| environment.base.clone());
        if let Some((node, name)) = tree
            .nodes
            .iter()
            .find_map(|node| Some((node, base(node).filter(|name| Some(name) != base(root).as_ref())?)))
        {
            return Err(undecided(format!("`{name}` is not defined"))
                .with_help(format!("add a row `let {name} = …`, or write it out"))
                .at(node.span));
        }
        match tree.relation {
            Relation::Typing => typing_tree::check(self, tree),
            Relation::OneStep => step_tree::check(self, tree),
            Relation::BySubstitution | Relation::InAnEnvironment => evaluation_tree::check(self, tree),
        }
        .map_err(|why| why.at(root.span))
    }

    /// `why` a tree is wrong, with the misconception that would give it; or else why it may be right all the same.
    fn explained_in(self, tree: &Tree, why: Error) -> Error {
        if why.kind() != ErrorKind::Invalid {
            return why;
        }
        let root = &tree.nodes[0];
        let is_bound =
            |x| root.environment.as_ref().is_some_and(|environment| environment.texts.iter().any(|(y, _)| *y == x));
        let unknown = root.term.free_names().into_iter().find(|&x| !is_bound(x) && self.env.get(x).is_none());
        let misreading = match (unknown, root.environment.as_ref().and_then(|environment| environment.base.as_ref())) {
            _ if tree.doubt.is_some() => tree.doubt.map(Doubt::error),
            (Some(x), Some(base)) => {
                Some(undecided(format!("nothing says what `{base}` has for `{x}`")).with_help("write out its bindings"))
            }
            (Some(_), None) => unknown_function(&root.term, None, &|x| is_bound(x) || self.env.get(x).is_some()),
            _ if matches!(root.result, Conclusion::Error) && self.fails(root) => Some(undecided(format!(
                "the term does fail, but courses derive that by rules of their own; by ours, {}",
                why.message()
            ))),
            _ => None,
        };
        match misreading {
            Some(misreading) => misreading.at(why.span()),
            None if tree.relation == Relation::Typing => why,
            None => self.with_misconception(why, |options| {
                Judge { options: &briefly(options), ..self }.derivation(tree).is_ok()
            }),
        }
    }

    fn fails(self, node: &Node) -> bool {
        matches!(State::of(runnable(&node.term, self.options)).glance(self.options), Some(Outcome::Error(_)))
    }

    /// That each side condition of `node` is true, and is about it. `applied` is its term with values for operands.
    pub(super) fn check_conditions(self, node: &Node, applied: &Expr) -> Result<()> {
        node.conditions.iter().try_for_each(|(span, condition)| {
            self.check_condition(node, applied, condition).map_err(|why| why.at(*span))
        })
    }

    fn check_condition(self, node: &Node, applied: &Expr, condition: &Condition) -> Result<()> {
        match condition {
            Condition::IsAValue(t) if t.is_value() => Ok(()),
            Condition::IsAValue(t) => Err(invalid(format!("`{}` is no value", show(t)))),
            Condition::Bound(x, value, bindings) => {
                let own = node.environment.as_ref().map_or(&[][..], |environment| &environment.texts);
                let is_the_environment = bindings.is_empty() || bindings == own || bindings.iter().eq(own.iter().rev());
                let bare = |text: &str| text.replace(['(', ')', ' '], "");
                let is_bound_to = |value: &String| {
                    own.iter().find(|(y, _)| y == x).is_some_and(|(_, text)| bare(text) == bare(value))
                };
                match node.term.node() {
                    Term::Id(y) if y == x && is_the_environment && value.as_ref().is_none_or(is_bound_to) => Ok(()),
                    _ => Err(invalid("this is not the lookup that the conclusion makes".into())),
                }
            }
            Condition::Equal(a, b) if a.alpha_eq(b) => Ok(()),
            Condition::Equal(a, b) => {
                let value = |t: &Expr| {
                    State::of(t.clone()).glance(self.options).filter(|outcome| matches!(outcome, Outcome::Value(_)))
                };
                let Some((x, y)) = value(a).zip(value(b)) else {
                    let is_plain = a.is_closed() && b.is_closed();
                    return Err(if is_plain {
                        invalid("this has no value".into())
                    } else {
                        undecided("this side condition has a name in it".into())
                    });
                };
                let (operation, result) = if a.is_value() { (b, y.clone()) } else { (a, x.clone()) };
                if x != y {
                    return Err(invalid(format!("`{}` {result}", show(operation))));
                }
                let operands = |t: &Expr| t.node().subterms().into_iter().cloned().collect::<Vec<_>>();
                let has_its_operands = operands(operation) == operands(applied)
                    || operands(operation).iter().eq(operands(applied).iter().rev());
                match applied.node() {
                    Term::Arith(..)
                        if operation.node().construct() == applied.node().construct() && has_its_operands =>
                    {
                        Ok(())
                    }
                    Term::Order(..) if has_its_operands => Ok(()),
                    Term::Arith(..) | Term::Order(..) => {
                        Err(invalid(format!("this is true, but the rule needs `{}`", show(applied))))
                    }
                    _ => Ok(()),
                }
            }
        }
    }
}

/// The error for a premise that the rule for `node` does not have.
pub(super) fn surplus(node: &Node, premise: &Node) -> Error {
    invalid("the rule for this has no such premise".into()).at(node.span).with_note(premise.span, "this is not needed")
}

/// The error for a `wanted` premise that `node` lacks. `instead` is one that it has, which may have been meant.
pub(super) fn lacking(node: &Node, wanted: &str, instead: Option<&Node>) -> Error {
    let why = invalid(format!("the rule for this needs the premise `{wanted}`")).at(node.span);
    instead.into_iter().fold(why, |why, premise| why.with_note(premise.span, "this is not it"))
}
