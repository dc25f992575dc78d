//! The type signature of a user's own construct (a form). The generator and the type checker treat a form as a function
//! of its operands.

use std::collections::BTreeMap;

use rungs_syntax::internal::type_with_variables;
use rungs_syntax::{Error, ErrorKind, Expr, Form, Name, Node, Result, Type, TypeNode};

/// A form with its type. That is kept as text, since a set of programs may be shared between threads and a `Type` may not.
#[derive(Clone, Debug)]
pub struct Signature {
    pub(crate) form: Form,
    text: String,
}

/// The types that have been chosen for a signature's variables.
pub(crate) type Instance = BTreeMap<usize, Type>;

impl Signature {
    pub(crate) fn read(form: Form, text: &str) -> Result<Signature> {
        form.check()?;
        let signature = Signature { form, text: text.into() };
        signature.parts().map(|_| signature)
    }

    pub(crate) fn ty(&self) -> Result<Type> {
        type_with_variables(&self.text)
    }

    /// The types of the operands, and of the result. That of a body is a function, from the type of the bound name.
    pub(crate) fn parts(&self) -> Result<(Vec<Type>, Type)> {
        let refuse = |why| {
            Error::new(
                ErrorKind::Usage,
                format!("`{}` is no signature for `{}`: {why}", self.text, self.form.constructor()),
            )
        };
        let (mut operands, mut result) = (Vec::new(), self.ty()?);
        for is_a_body in self.form.scopes() {
            let TypeNode::Fun(operand, rest) = result.node().clone() else {
                return Err(refuse("it needs an arrow for each operand"));
            };
            if is_a_body && !matches!(operand.node(), TypeNode::Fun(..)) {
                return Err(refuse("the type of a body is a function, from the type of the name that it binds"));
            }
            operands.push(operand);
            result = rest;
        }
        Ok((operands, result))
    }

    /// The name of the function that stands for the form. No program has a backtick in a name.
    pub(crate) fn name(form: Form) -> Name {
        format!("`{}", form.constructor()).into()
    }
}

/// `t` with a call for each form, and a lambda for each body.
pub(crate) fn with_calls_for_forms(t: &Expr) -> Expr {
    let t = Expr::from(t.node().map(|t, _| rungs_syntax::internal::stack::deep(|| with_calls_for_forms(t))));
    let Some((form, ..)) = Form::of(&t) else { return t };
    let mut call = Expr::from(Node::Id(Signature::name(form)));
    t.node().for_each(|operand, binder| {
        let argument = binder.map_or(operand.clone(), |x| Node::Lambda(x, None, operand.clone()).into());
        call = Node::App(call.clone(), argument).into();
    });
    call
}

/// One-way unification: whether some choice of the variables of `general` makes it `ty`. `instance` holds the choices
/// so far, and new ones are added to it.
pub(crate) fn matches(general: &Type, ty: &Type, instance: &mut Instance) -> bool {
    match (general.node(), ty.node()) {
        (TypeNode::Var(n), _) => instance.entry(*n).or_insert(ty.clone()) == ty,
        (TypeNode::Fun(a, b), TypeNode::Fun(c, d)) | (TypeNode::Pair(a, b), TypeNode::Pair(c, d)) => {
            matches(a, c, instance) && matches(b, d, instance)
        }
        (TypeNode::List(a), TypeNode::List(b)) | (TypeNode::Loc(a), TypeNode::Loc(b)) => matches(a, b, instance),
        _ => general == ty,
    }
}

/// `general`, with what `choose` gives for each variable.
pub(crate) fn instantiate(general: &Type, choose: &mut impl FnMut(usize) -> Type) -> Type {
    Type::from(match general.node() {
        TypeNode::Var(n) => return choose(*n),
        TypeNode::Fun(a, b) => TypeNode::Fun(instantiate(a, choose), instantiate(b, choose)),
        TypeNode::Pair(a, b) => TypeNode::Pair(instantiate(a, choose), instantiate(b, choose)),
        TypeNode::List(a) => TypeNode::List(instantiate(a, choose)),
        TypeNode::Loc(a) => TypeNode::Loc(instantiate(a, choose)),
        ground => ground.clone(),
    })
}
