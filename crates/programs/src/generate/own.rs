//! Generating a user's own construct (a form) from its type signature.

use rungs_syntax::{Expr, Form, Type, TypeNode};

use super::Generator;
use super::names::Role;
use crate::signature::{Instance, instantiate, matches};

impl Generator<'_> {
    /// A term of type `goal` that has one of the set's forms at its top, or inside a `bind` there.
    pub(super) fn user_form(&mut self, goal: &Type, size: usize) -> Option<Expr> {
        let (signature, mut instance) = (self.dice.pick(&self.set.forms)?, Instance::new());
        let (operands, result) = signature.parts().ok()?;
        if matches(&result, goal, &mut instance) {
            return self.build_form(signature.form, &operands, instance, size);
        }
        // Some result types, such as lists, are seldom the goal. So bind the result to a name, which the body may use.
        if !self.can_bind() || self.dice.percent(60) {
            return None;
        }
        let mut instance = Instance::new();
        let ty = self.instance_of(&result, &mut instance);
        let (x, bound) = (self.some_name(&ty), self.build_form(signature.form, &operands, instance, size / 2)?);
        let body = self.in_scope(x, &ty, Role::Plain, |it| it.term(goal, size / 2));
        Some(self.binding(rungs_syntax::Construct::Bind, x, &ty, bound, body))
    }

    fn instance_of(&mut self, general: &Type, instance: &mut Instance) -> Type {
        instantiate(general, &mut |n| instance.entry(n).or_insert_with(|| self.some_type()).clone())
    }

    fn build_form(&mut self, form: Form, types: &[Type], mut instance: Instance, size: usize) -> Option<Expr> {
        let binder = if form.binds() { Some(self.some_name(&TypeNode::Num.into())) } else { None };
        let (mut operands, size) = (Vec::new(), size.saturating_sub(1) / types.len().max(1));
        for (general, is_a_body) in types.iter().zip(form.scopes()) {
            let ty = self.instance_of(general, &mut instance);
            operands.push(match (binder, ty.node()) {
                (Some(x), TypeNode::Fun(from, to)) if is_a_body => {
                    self.in_scope(x, from, Role::Plain, |it| it.term(to, size))
                }
                _ => self.term(&ty, size),
            });
        }
        form.build(binder, &operands).map(Expr::from)
    }
}
