//! Parsing, printing and conversions for the terms and values of `textbook.rs`, kept here so that it stays short.

use rungs_core::internal::textbook::{Field, Parts, Source};

use crate::TypeNode;
use crate::textbook::{Binding, Env, Type, TypedFbae, Value, is_free, subst};

rungs_core::textbook! {
    TypedFbae {
        Num(n), Plus(l, r), Minus(l, r), Mult(l, r),
        Boolean(b), And(l, r), Leq(l, r), IsZero(a), If(test, yes, no),
        Id(x), Bind(x, a, body), Lambda(x, domain, body), App(f, a), Fix(f),
    }
}

impl Value {
    /// The value read back as a term, to compare with what `evals` gives. A closure becomes its lambda, with the values
    /// of its environment substituted in.
    ///
    /// ```
    /// use rungs_typed_fbae::textbook::{Env, eval};
    ///
    /// let closure = eval(&Env::new(), &"(lambda x:TNum in lambda y:TNum in x + y) 1".parse()?).unwrap();
    /// assert_eq!(closure.to_term().to_string(), "lambda y:TNum in 1 + y");
    /// # Ok::<(), rungs_typed_fbae::Error>(())
    /// ```
    pub fn to_term(&self) -> TypedFbae {
        match self {
            Value::NumV(n) => TypedFbae::Num(*n),
            Value::BooleanV(b) => TypedFbae::Boolean(*b),
            Value::ClosureV(x, domain, body, saved) => {
                substitute_env(&TypedFbae::Lambda(x.clone(), domain.clone(), body.clone()), saved)
            }
        }
    }
}

/// `t` with the values in `env` substituted for its free names.
fn substitute_env(t: &TypedFbae, env: &Env) -> TypedFbae {
    let Some((x, binding, older)) = env.0.as_deref() else { return t.clone() };
    if !is_free(x, t) {
        return substitute_env(t, older);
    }
    let v = match binding {
        Binding::Value(v) => v.to_term(),
        Binding::Delayed(fix, saved) => substitute_env(fix, saved),
    };
    // Substitute the older bindings first, or they could replace a free name of v. While they are applied, t is wrapped
    // in a lambda that binds x, so that an older binding of x does not touch it.
    match substitute_env(&TypedFbae::Lambda(x.clone(), Type::TNum, t.clone().into()), older) {
        TypedFbae::Lambda(x, _, t) => subst(&x, &v, &t),
        _ => unreachable!("substitution leaves a lambda a lambda"),
    }
}

impl From<&Type> for crate::Type {
    fn from(ty: &Type) -> crate::Type {
        Self::from(match ty {
            Type::TNum => TypeNode::Num,
            Type::TBool => TypeNode::Bool,
            Type::TFun(domain, range) => TypeNode::Fun(Self::from(&**domain), Self::from(&**range)),
        })
    }
}

impl std::fmt::Display for Type {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        crate::Type::from(self).fmt(f)
    }
}

impl Field for Type {
    fn put(&self, parts: &mut Parts) {
        parts.annotation = Some(self.into());
    }

    fn take(source: &mut Source<'_>) -> crate::Result<Type> {
        let annotation = source.annotation()?;
        if annotation.size() > 1000 {
            return Err(source.lacks("type of over 1,000 nodes"));
        }
        simple_type(annotation).ok_or_else(|| source.lacks(&format!("type `{annotation}`")))
    }
}

fn simple_type(ty: &crate::Type) -> Option<Type> {
    match ty.node() {
        TypeNode::Num => Some(Type::TNum),
        TypeNode::Bool => Some(Type::TBool),
        TypeNode::Fun(domain, range) => Some(Type::TFun(simple_type(domain)?.into(), simple_type(range)?.into())),
        _ => None,
    }
}
