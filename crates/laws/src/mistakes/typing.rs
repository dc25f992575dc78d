//! Mistakes in type checkers. All but the last let through a program that can go wrong.

use rungs_core::types::Assumption;
use rungs_syntax::{Node, Stage};

use super::{Mistake, variant};

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: "unsound-if",
        stage: Stage::Abe,
        explanation: "`if` takes the type of one branch, whatever the other's is.\nEither may run, so both must have the same type.",
        variants: 3,
        run: types!(|c, context, t| {
            Node::If(test, yes, no) => {
                c.check(context, test, Ty::BOOL)?;
                match variant() {
                    0 => c.infer(context, no).and(c.infer(context, yes))?,
                    1 => c.infer(context, yes)?,
                    _ => c.infer(context, yes).and(c.infer(context, no))?,
                }
            }
        }),
    },
    Mistake {
        name: "unchecked-test",
        stage: Stage::Abe,
        explanation: "The test of an `if` may have any type.\nIt must be `TBool`.",
        variants: 2,
        run: types!(|c, context, t| {
            Node::If(test, yes, no) => {
                if variant() == 0 {
                    c.infer(context, test)?;
                }
                let ty = c.infer(context, yes)?;
                c.check(context, no, ty).map(|()| ty)?
            }
        }),
    },
    Mistake {
        name: "unchecked-argument",
        stage: Stage::Typed,
        explanation: "A call does not compare its argument's type with the parameter's.\n`f a : R` needs `f : D -> R` and `a : D`, with the same D.",
        variants: 2,
        run: types!(|c, context, t| {
            Node::App(f, a) => {
                if variant() == 0 {
                    c.infer(context, a)?;
                }
                c.infer_function(context, f)?.1
            }
        }),
    },
    Mistake {
        name: "unsound-fix",
        stage: Stage::Typed,
        explanation: "`fix f` is given the type R for any `f : D -> R`.\nThe result is passed back in as the argument, so D must be R.",
        variants: 1,
        run: types!(|c, context, t| {
            Node::Fix(f) => c.infer_function(context, f)?.1,
        }),
    },
    Mistake {
        name: "polymorphic-references",
        stage: Stage::Stateful,
        explanation: "`bind` generalises any term, so one cell can be written at one type and read at another.\nGeneralise only syntactic values.",
        variants: 1,
        run: types!(|c, context, t| {
            Node::Bind(x, a, body) => {
                let (since, ty) = (c.now(), c.infer(context, a)?);
                c.infer(&context.with(*x, Assumption::ForAll(since, ty)), body)?
            }
        }),
    },
    Mistake {
        name: "monomorphic-bind",
        stage: Stage::Fbae,
        explanation: "`bind` never generalises, so a function can be used at only one type.\nGive each use of a bound value fresh type variables.",
        variants: 1,
        run: types!(|c, context, t| {
            Node::Bind(x, a, body) => {
                let ty = c.infer(context, a)?;
                c.infer(&context.with(*x, Assumption::Is(ty)), body)?
            }
        }),
    },
];
