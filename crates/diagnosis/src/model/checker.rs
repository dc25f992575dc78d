//! The model's type checker.

use rungs_core::types::{self, Assumption, Checker, Context, Ty};
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Construct, Expr, Node, Type};
use rungs_top::Top;

use super::{Action, Log, Marked, Model, Outcome, Rule, Stop};
use crate::Judge;

/// One run of a model's checker.
pub(crate) struct Typing<'m> {
    pub(crate) model: &'m Model,
    pub(crate) c: &'m mut Checker<Top>,
    is_lazy: bool,
    log: Option<&'m mut Log>,
}

/// What a mutated typing rule is given.
pub(crate) struct TypingAt<'a, 'm> {
    pub(crate) run: &'a mut Typing<'m>,
    pub(crate) context: &'a Context,
    pub(crate) t: &'a Expr,
    pub(crate) way: usize,
    next: usize,
}

impl<'a> TypingAt<'a, '_> {
    pub(crate) fn operand(&self, index: usize) -> &'a Expr {
        self.t.node().subterms()[index]
    }

    pub(crate) fn infer(&mut self, index: usize) -> Outcome<Ty> {
        self.run.infer(self.context, self.operand(index))
    }

    pub(crate) fn check(&mut self, index: usize, expected: Ty) -> Outcome<()> {
        self.run.check(self.context, self.operand(index), expected)
    }

    /// The operand's type, which must be `D -> R`; gives `D` and `R`.
    pub(crate) fn function(&mut self, index: usize) -> Outcome<(Ty, Ty)> {
        self.run.function(self.context, self.operand(index))
    }

    /// The type of the body, with this assumed of the name that is bound.
    pub(crate) fn body(&mut self, assumption: Assumption) -> Outcome<Ty> {
        let (x, body) = self.t.node().binder().zip(self.t.node().subterms().pop()).ok_or(Stop::Error)?;
        self.run.infer(&self.context.with(x, assumption), body)
    }

    /// Applies the next mutation of this rule, or the correct rule if there is none.
    pub(crate) fn next_rule(&mut self) -> Outcome<Ty> {
        self.run.rule(self.next, self.context, self.t)
    }
}

/// The type of an operator's operands and of its result, where those are fixed.
pub(crate) fn signature(construct: Construct) -> Option<(Ty, Ty)> {
    use Construct::*;
    match construct {
        Num | Plus | Minus | Mult | Div | Mod | Exp | Inc => Some((Ty::NUM, Ty::NUM)),
        Boolean | And | Or | Not | Unless => Some((Ty::BOOL, Ty::BOOL)),
        IsZero | Lt | Leq | Gt | Geq | Between => Some((Ty::NUM, Ty::BOOL)),
        _ => None,
    }
}

impl Typing<'_> {
    pub(super) fn run(model: &Model, t: &Expr, is_lazy: bool, log: Option<&mut Log>) -> Outcome<Type> {
        types::run_by(t, |c| Typing { model, c, is_lazy, log }.infer(&Context::default(), t))
    }

    pub(crate) fn infer(&mut self, context: &Context, t: &Expr) -> Outcome<Ty> {
        if let Some(log) = &mut self.log {
            log.begin(t.span());
        }
        let outcome = deep(|| self.rule(0, context, t));
        if let Some(log) = &mut self.log {
            log.end(Action::Gives(outcome.map_or_else(Stop::answer, |ty| self.c.so_far(ty).into())));
        }
        outcome
    }

    fn check(&mut self, context: &Context, t: &Expr, expected: Ty) -> Outcome<()> {
        let found = self.infer(context, t)?;
        Ok(self.c.expect(t, found, expected)?)
    }

    fn function(&mut self, context: &Context, f: &Expr) -> Outcome<(Ty, Ty)> {
        let (d, r) = (self.c.fresh(), self.c.fresh());
        let function = self.c.function(d, r);
        self.check(context, f, function)?;
        Ok((d, r))
    }

    fn rule(&mut self, first: usize, context: &Context, t: &Expr) -> Outcome<Ty> {
        let Some((n, mutation)) = self.model.mutation_for(first, t, Judge::Type, self.is_lazy) else {
            return self.correct_rule(context, t);
        };
        match mutation.mistake.rule {
            Rule::Type(rule) => rule(TypingAt { run: self, context, t, way: mutation.way, next: n + 1 }),
            Rule::Rewrite(rewrite) => match rewrite(t, mutation.way) {
                Some(other) if other.node().construct() != mutation.at => self.correct_rule(context, &other),
                other => self.rule(n + 1, context, other.as_ref().unwrap_or(t)),
            },
            _ => self.rule(n + 1, context, t),
        }
    }

    /// The correct typing rules. Most go to the real checker: each operand is typed here first, so that mutations apply
    /// inside it, and is then replaced by a name of that type.
    fn correct_rule(&mut self, context: &Context, t: &Expr) -> Outcome<Ty> {
        let since = self.c.now();
        match t.node() {
            Node::Lambda(x, annotation, body) => {
                let d = if let Some(ty) = annotation { self.c.annotated(ty) } else { self.c.fresh() };
                let r = self.infer(&context.with(*x, Assumption::Is(d)), body)?;
                Ok(self.c.function(d, r))
            }
            Node::Bind(x, a, body) | Node::BindNow(x, a, body) => {
                let (ty, is_plain) = (self.infer(context, a)?, matches!(t.node(), Node::Bind(..)));
                let is_polymorphic = is_plain && rungs_fbae::is_syntactic_value(context, a);
                self.infer(
                    &context.with(*x, if is_polymorphic { Assumption::ForAll(since, ty) } else { Assumption::Is(ty) }),
                    body,
                )
            }
            Node::Id(_) | Node::BindRec(..) | Node::Var(..) | Node::Assign(..) | Node::Match(..) | Node::Unpair(..) => {
                Ok(self.c.infer(context, t)?)
            }
            Node::Try(a, x, handler) => {
                let ty = self.infer(context, a)?;
                self.check(&context.with(*x, Assumption::Is(Ty::NUM)), handler, ty)?;
                Ok(ty)
            }
            Node::Extension(..) => match Marked::of(t).ok_or(Stop::Error)? {
                (Marked::Closed, t) => self.infer(&Context::default(), t),
                (_, t) => {
                    self.infer(context, t)?;
                    Ok(self.c.fresh())
                }
            },
            node => {
                let (mut typed, mut names) =
                    (Context::default(), ["a", "b", "c"].into_iter().map(rungs_syntax::Name::from));
                let node = node.try_map(|operand, _| {
                    let x = names.next().ok_or(Stop::Error)?;
                    typed = typed.with(x, Assumption::Is(self.infer(context, operand)?));
                    Ok::<_, Stop>(Node::Id(x).into())
                })?;
                Ok(self.c.infer(&typed, &node.into())?)
            }
        }
    }
}
