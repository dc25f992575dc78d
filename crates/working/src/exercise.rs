//! What has been read, and is to be judged. Its spans point into the [`Page`](crate::read::Page).

use rungs_syntax::internal::working::{Claim, Insert, Shown};
use rungs_syntax::{Error, Expr, Link, Span, Type};

use crate::outcome::undecided;
use crate::tree::Store;

/// How a line follows the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tie {
    /// It is the first.
    Start,
    /// It starts an evaluation that the one before is waiting on.
    Premise,
    /// By an arrow, or by `==`.
    Link(Link),
    /// `=a>`
    Renaming,
    /// `⇓`
    Evaluates,
}

/// A kind of step that may be taken anywhere in a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contraction {
    /// Renaming a binder.
    Alpha,
    /// A call of a lambda, or a `bind`.
    Beta,
    /// A built-in operation on values.
    Delta,
    /// From `λx. f x` to `f`.
    Eta,
}

/// One line of a chain, with all that is written around it. It may take several rows of the text.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    pub(crate) tie: Tie,
    /// The kind of step that is written on its link.
    pub(crate) by: Option<Contraction>,
    /// Whether its link is one of [`OUR_ARROWS`](crate::notation::OUR_ARROWS).
    pub(crate) has_our_arrow: bool,
    /// Whether its link is our `==`, across which a free name is a symbol.
    pub(crate) has_our_equals: bool,
    /// Where it stands, less its tie.
    pub(crate) span: Span,
    pub(crate) claim: Claim,
    pub(crate) substitution: Substitution,
    /// Whether a definition has been put for a name in it.
    pub(crate) has_a_defined_name: bool,
    pub(crate) doubt: Option<(Doubt, Span)>,
    /// The environment or context that it is in.
    pub(crate) env: Option<Shown>,
    /// Whether it is `eval […] {…}`.
    pub(crate) is_a_call: bool,
    /// Environments that are written beside its earlier rows.
    pub(crate) asides: Vec<Shown>,
    /// The type after its `:`.
    pub(crate) ty: Option<Type>,
    /// The whole line as a closed term, if what looks like an environment could be a list in one.
    pub(crate) as_a_list: Option<Expr>,
    /// The closures, thunks and calls of `eval` in it. Its term has the name `Insert::name(n)` in the place of the one at `n`.
    pub(crate) inserts: Vec<Insert>,
    /// The equations in its notes, such as `2 * 3 = 6`.
    pub(crate) equations: Vec<Expr>,
    /// What a note says is in the store.
    pub(crate) store: Option<Store>,
    /// The comment at its end, with where that starts.
    pub(crate) comment: Option<(usize, String)>,
}

/// Something in the look of the work that could be read another way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    JoinedRows,
    WideGap,
    SquareBrackets,
    ListOrEnvironment,
    Store,
    Definition,
    Context,
}

impl Doubt {
    /// The verdict, in place of `invalid`.
    pub(crate) fn error(self) -> Error {
        let (why, help) = match self {
            Doubt::JoinedRows => (
                "this row has no arrow, and as a part of the term above it is wrong",
                "put an arrow between two terms, and `--` before a heading or a remark; indent a term that goes on",
            ),
            Doubt::WideGap => (
                "it is wrong as we have split it, but the spaces leave that open",
                "put one space between the words of a term, two or more between premises, and `--` before a remark",
            ),
            Doubt::SquareBrackets => ("it is wrong if the square brackets make a list", "group with round brackets"),
            Doubt::ListOrEnvironment => (
                "it is wrong if the pairs at the end are an environment, but they may be an argument",
                "put round brackets round a list, or write `eval […] {…}`",
            ),
            Doubt::Definition => {
                ("this may be meant as a definition", "to define a name, write `:=`, and give a function one equation")
            }
            Doubt::Context => ("nothing says what types its names have", "write the context, as in `x : int ⊢ …`"),
            Doubt::Store => (
                "this assigns to a name of its environment, which may be meant for a store",
                "start from `var x := … in …`; for IMP, see `rungs imp`",
            ),
        };
        undecided(why.into()).with_help(help)
    }
}

/// Whether a line shows a substitution that is still to be done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Substitution {
    #[default]
    None,
    Shown,
    /// As in `f x[x := 1]`, which may have been meant for all of `f x`.
    OfUnclearReach,
}

impl Line {
    /// A line with nothing written around it.
    pub(crate) fn new(tie: Tie, span: Span, claim: Claim) -> Line {
        Line {
            tie,
            by: None,
            has_our_arrow: false,
            has_our_equals: false,
            span,
            claim,
            substitution: Substitution::None,
            has_a_defined_name: false,
            doubt: None,
            env: None,
            is_a_call: false,
            asides: Vec::new(),
            ty: None,
            as_a_list: None,
            inserts: Vec::new(),
            equations: Vec::new(),
            store: None,
            comment: None,
        }
    }

    /// Its term, if it says one.
    pub(crate) fn term(&self) -> Option<&Expr> {
        if let Claim::Term(t) = &self.claim { Some(t) } else { None }
    }

    /// Whether it shows no environment.
    pub(crate) fn is_plain(&self) -> bool {
        self.env.is_none() && self.inserts.is_empty() && self.asides.is_empty()
    }
}

/// Turns round an environment, and those of its closures, that were written with the newest binding last.
pub(crate) fn put_newest_first(env: &mut Option<Shown>, inserts: &mut [Insert]) {
    env.iter_mut().for_each(|shown| shown.entries.reverse());
    for insert in inserts {
        if let Insert::Closure(shown, _) | Insert::Delayed(shown, _) | Insert::Call(shown, _) = insert {
            shown.entries.reverse();
        }
    }
}
