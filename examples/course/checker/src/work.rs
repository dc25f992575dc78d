//! Somebody's nine chapters, as functions on trees. The same macro reads a student's files and the solutions.

use crate::tree::Tree;

/// One function of a chapter, from its arguments to its result.
pub type Function = fn(&[Tree]) -> Tree;

/// Each function under a name such as `bae::subst`. [`work!`](crate::work!) makes it.
#[derive(Debug)]
pub struct Work(pub Vec<(&'static str, Function)>);

impl Work {
    pub(crate) fn function(&self, chapter: &str, name: &str) -> Function {
        let found = self.0.iter().find(|(key, _)| key.split_once("::") == Some((chapter, name)));
        found.expect("each exercise checks a function that `work!` lists").1
    }
}

/// Converts an `enum` to and from trees. What follows the `;` goes one way only, to the tree after each arrow.
#[macro_export]
macro_rules! convert {
    ($enum:ident: $($constructor:ident $(($($field:ident),*))?),*; $($pattern:pat => $tree:expr),*) => {
        impl ToTree for $enum {
            fn to_tree(&self) -> Tree {
                match self {
                    $($enum::$constructor $(($($field),*))? => node(stringify!($constructor), [$($($field.to_tree()),*)?]),)*
                    $($pattern => $tree,)*
                }
            }
        }

        impl FromTree for $enum {
            fn from_tree(tree: &Tree) -> $enum {
                match (tree.constructor(), tree.fields()) {
                    $((stringify!($constructor), [$($($field),*)?]) => $enum::$constructor $(($(FromTree::from_tree($field)),*))?,)*
                    _ => unreachable!("{tree:?} is no {}", stringify!($enum)),
                }
            }
        }
    };
}

/// Converts a chapter's values to trees. Right closures can differ in their environments, so all are alike; a wrong one shows
/// when it is called.
#[macro_export]
macro_rules! values {
    ($($variant:ident => $constructor:literal),*) => {
        impl ToTree for Value {
            fn to_tree(&self) -> Tree {
                match self {
                    $(Value::$variant(field) => node($constructor, [field.to_tree()]),)*
                    _ => node("a function", []),
                }
            }
        }
    };
}

/// The [`Work`] in the modules `ae` to `machines` of the module that is named.
#[macro_export]
macro_rules! work {
    ($chapters:ident) => {{
        use $crate::tree::{FromTree, ToTree, Tree, node};
        use $crate::{convert, values};

        fn get<T: FromTree>(arguments: &[Tree], n: usize) -> T {
            T::from_tree(&arguments[n])
        }

        let mut work = $crate::Work(Vec::new());
        let mut add = |name, function: $crate::Function| work.0.push((name, function));
        {
            use $chapters::ae::*;
            convert!(Ae: Num(n), Plus(l, r), Minus(l, r););
            add("ae::evals", |a| evals(&get(a, 0)).to_tree());
            add("ae::eval", |a| eval(&Env::new(), &get(a, 0)).to_tree());
        }
        {
            use $chapters::abe::*;
            convert!(Abe: Num(n), Plus(l, r), Minus(l, r), Boolean(b), And(l, r), Leq(l, r), IsZero(a), If(c, y, n););
            convert!(Type: TNum, TBool;);
            add("abe::evals", |a| evals(&get(a, 0)).to_tree());
            add("abe::eval", |a| eval(&Env::new(), &get(a, 0)).to_tree());
            add("abe::type_of", |a| type_of(&get(a, 0)).to_tree());
        }
        {
            use $chapters::bae::*;
            convert!(Bae: Num(n), Plus(l, r), Minus(l, r), Id(x), Bind(x, a, b););
            add("bae::subst", |a| subst(&get::<String>(a, 0), &get(a, 1), &get(a, 2)).to_tree());
            add("bae::evals", |a| evals(&get(a, 0)).to_tree());
            add("bae::lookup", |a| {
                let env = a[0].fields().chunks(2).fold(Env::new(), |env, it| env.bind(&get::<String>(it, 0), get(it, 1)));
                env.lookup(&get::<String>(a, 1)).cloned().to_tree()
            });
            add("bae::eval", |a| eval(&Env::new(), &get(a, 0)).to_tree());
            add("bae::time", |a| {
                let t = get(a, 0);
                node("Times", [$crate::nanoseconds(&|| evals(&t).is_some()), $crate::nanoseconds(&|| eval(&Env::new(), &t).is_some())])
            });
        }
        {
            use $chapters::fbae::*;
            convert!(Fbae: Num(n), Plus(l, r), Minus(l, r), Mult(l, r), If0(c, y, n), Id(x), Bind(x, a, b), Lambda(x, b),
                App(f, a), Fix(f););
            values!(NumV => "Num");
            add("fbae::is_free", |a| is_free(&get::<String>(a, 0), &get(a, 1)).to_tree());
            add("fbae::subst", |a| subst(&get::<String>(a, 0), &get(a, 1), &get(a, 2)).to_tree());
            add("fbae::evals", |a| evals(&get(a, 0)).to_tree());
            add("fbae::eval_dynamic", |a| eval_dynamic(&Env::new(), &get(a, 0)).to_tree());
            add("fbae::eval", |a| eval(&Env::new(), &get(a, 0)).to_tree());
        }
        {
            use $chapters::typed::*;
            convert!(TypedFbae: Num(n), Plus(l, r), Minus(l, r), Mult(l, r), Boolean(b), And(l, r), Leq(l, r), IsZero(a),
                If(c, y, n), Id(x), Bind(x, a, b), Lambda(x, d, b), App(f, a), Fix(f););
            convert!(Type: TNum, TBool, TFun(d, r););
            add("typed::type_of", |a| type_of(&Context::new(), &get(a, 0)).to_tree());
        }
        {
            use $chapters::stateful::*;
            convert!(StatefulFbae: Num(n), Plus(l, r), Minus(l, r), Mult(l, r), If0(c, y, n), Id(x), Bind(x, a, b), Lambda(x, b),
                App(f, a), Fix(f), New(a), Deref(l), Set(l, a), Seq(a, b), Loc(l););
            values!(NumV => "Num", LocV => "Loc");
            add("stateful::evals_in", |a| evals_in(Store::new(), &get(a, 0)).to_tree());
            add("stateful::eval_in", |a| eval_in(&Env::new(), Store::new(), &get(a, 0)).to_tree());
        }
        {
            use $chapters::control::*;
            convert!(ControlFbae: Num(n), Plus(l, r), Minus(l, r), Mult(l, r), If0(c, y, n), Id(x), Bind(x, a, b), Lambda(x, b),
                App(f, a), Fix(f), Raise(a), Try(a, x, h););
            values!(NumV => "Num");
            impl<V: ToTree> ToTree for Abort<V> {
                fn to_tree(&self) -> Tree {
                    if let Abort::Raised(v) = self { node("Raised", [v.to_tree()]) } else { node("Stuck", []) }
                }
            }
            add("control::evals", |a| evals(&get(a, 0)).to_tree());
            add("control::eval", |a| eval(&Env::new(), &get(a, 0)).to_tree());
        }
        {
            use $chapters::sums::*;
            convert!(Sums: Num(n), Plus(l, r), Id(x), Lambda(x, d, b), App(f, a), Inl(a, t), Inr(a, t), Case(s, x, l, y, r););
            convert!(Type: TNum, TFun(d, r), TSum(a, b););
            values!(NumV => "Num", InlV => "Inl", InrV => "Inr");
            add("sums::subst", |a| subst(&get::<String>(a, 0), &get(a, 1), &get(a, 2)).to_tree());
            add("sums::evals", |a| evals(&get(a, 0)).to_tree());
            add("sums::eval", |a| eval(&Env::new(), &get(a, 0)).to_tree());
            add("sums::type_of", |a| type_of(&Context::new(), &get(a, 0)).to_tree());
            add("sums::term_of", |a| $crate::draw(term_of(&Context::new(), &get(a, 0), get::<u64>(a, 1) as u32), get(a, 2)));
        }
        {
            use $chapters::machines::*;
            convert!(Term: Num(n), Plus(l, r), Id(x), Lambda(x, b), App(f, a), Letcc(k, b); Term::Cont(_) => node("a continuation", []));
            convert!(Stopped: Stuck, OutOfSteps;);
            impl ToTree for Value {
                fn to_tree(&self) -> Tree {
                    match self {
                        Value::NumV(n) => node("Num", [n.to_tree()]),
                        Value::ClosureV(..) => node("a function", []),
                        Value::ContV(_) => node("a continuation", []),
                    }
                }
            }
            add("machines::run_ck", |a| run_ck(&get(a, 0), 1000).to_tree());
            add("machines::run_cek", |a| run_cek(&get(a, 0), 1000).to_tree());
            add("machines::programs", |a| $crate::draw(programs(), get(a, 0)));
        }
        work
    }};
}
