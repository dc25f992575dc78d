//! What would interrupt the textbook: parsing, printing, and converting its terms and values.

use crate::textbook::{Binding, Env, StatefulFbae, Value, is_free, subst};

rungs_core::textbook! {
    StatefulFbae {
        Num(n), Plus(l, r), Minus(l, r), Mult(l, r), If0(test, yes, no),
        Id(x), Bind(x, a, body), Lambda(x, body), App(f, a), Fix(f),
        New(a), Deref(l), Set(l, a), Seq(a, b), Loc(l),
    }
}

impl Value {
    /// The value read back as a term, to compare with what `evals` gives. A closure gets the substitutions that it is owed.
    ///
    /// ```
    /// use rungs_stateful_fbae::textbook::{Env, eval};
    ///
    /// let closure = eval(&Env::new(), &"(lambda x in lambda y in x + y) 1".parse()?).unwrap();
    /// assert_eq!(closure.to_term().to_string(), "lambda y in 1 + y");
    /// # Ok::<(), rungs_stateful_fbae::Error>(())
    /// ```
    pub fn to_term(&self) -> StatefulFbae {
        match self {
            Value::NumV(n) => StatefulFbae::Num(*n),
            Value::ClosureV(x, body, saved) => fill(&StatefulFbae::Lambda(x.clone(), body.clone()), saved),
            Value::LocV(l) => StatefulFbae::Loc(*l),
        }
    }
}

/// `t` with the substitutions that `env` has put off.
fn fill(t: &StatefulFbae, env: &Env) -> StatefulFbae {
    let Some((x, binding, older)) = env.0.as_deref() else { return t.clone() };
    if !is_free(x, t) {
        return fill(t, older);
    }
    let v = match binding {
        Binding::Value(v) => v.to_term(),
        Binding::Delayed(fix, saved) => fill(fix, saved),
    };
    // The older substitutions go first, or they could replace a free name of v. Meanwhile a lambda keeps x from them.
    match fill(&StatefulFbae::Lambda(x.clone(), t.clone().into()), older) {
        StatefulFbae::Lambda(x, t) => subst(&x, &v, &t),
        _ => unreachable!("substitution leaves a lambda a lambda"),
    }
}
