//! Hints for a value of the wrong kind, whether the run met it or the checker foresaw it.

use rungs_core::{Minus, Options, Scope, Value};
use rungs_syntax::internal::Setting;
use rungs_syntax::{Arith, Error, ErrorKind, Expr, Node};

use super::place::{Place, spine};

/// `error` with a hint, if there is one.
pub(super) fn advise(error: &Error, place: &Place<'_>, options: &Options) -> Option<Error> {
    // A run blames the rule that is stuck, and the checker its operand.
    let t = *place.path.iter().rev().nth(usize::from(error.kind() == ErrorKind::Type))?;
    let (wanted, found) = error.message().strip_prefix("expected ")?.split_once(", found ")?;
    let is_function = found == "a function" || found.contains("->");
    let help = match t.node() {
        Node::Id(x) if wanted == "a location" && options.scope == Scope::Dynamic => format!(
            "`{x}` is written as a variable, and so is read from its cell; under dynamic scope it has found a caller's `{x}`, \
             which is no variable. Give the two different names."
        ),
        Node::Assign(x, _) if wanted == "a location" => assignment(x, place),
        Node::Arith(Arith::Minus, f, n)
            if is_function && matches!((f.node(), n.node()), (Node::Id(_), Node::Num(_))) =>
        {
            let help = format!("this subtracts; to pass a negative number, write `{} (-{})`", f.brief(), n.brief());
            return Some(match options.minus {
                Minus::Int => error.clone().with_help(help),
                _ => error
                    .clone()
                    .with_help(help + ", and make numbers integers")
                    .with_setting(Setting::Semantics("minus", "int")),
            });
        }
        Node::Fst(n) | Node::Snd(n) if matches!(n.node(), Node::Num(_)) => {
            "numbers are whole; `.1` and `.2` pick the sides of a pair".into()
        }
        Node::Fst(_) | Node::Snd(_) if found == "a list" => "a list is taken apart by `head` and `tail`".into(),
        Node::Head(_) | Node::Tail(_) if found == "a pair" => {
            "the sides of a pair `p` are `p.1` and `p.2`; a list is written `[1, 2]`".into()
        }
        _ if found == "a location" => "`deref l` is what the location `l` holds".into(),
        Node::App(f, a) if matches!(a.node(), Node::Pair(..)) && wants_several(f, place) => {
            let [first, second] = a.node().subterms()[..] else { return None };
            let call = Expr::from(Node::App(Node::App(f.clone(), first.clone()).into(), second.clone()));
            format!("give the arguments one after another: `{}`", call.brief())
        }
        Node::App(f, a) if wanted == "a function" => call(f, a, found)?,
        Node::If(..) if found.starts_with("the number") || found == "`TNum`" => {
            "a test is `true` or `false`; to test a number, write `n /= 0`".into()
        }
        Node::Deref(x) | Node::Set(x, _) if binder(x, place).is_some_and(|t| matches!(t.node(), Node::Var(..))) => {
            format!(
                "a variable needs no `deref` or `set`: write `{0}` to read it, and `{0} := …` to change it",
                x.brief()
            )
        }
        Node::Deref(_) | Node::Set(..) if wanted == "a location" => "`new t` makes a location".into(),
        _ if is_function => unbracketed_argument(place.path[0]).or_else(|| too_few_arguments(t, place))?,
        _ => return None,
    };
    Some(error.clone().with_help(help))
}

fn binder<'t>(x: &Expr, place: &Place<'t>) -> Option<&'t Expr> {
    let Node::Id(x) = x.node() else { return None };
    place.scope().into_iter().rfind(|(name, _)| name == x).map(|(_, binder)| binder)
}

/// Whether `f` names a function of the host's that has several parameters.
fn wants_several(f: &Expr, place: &Place<'_>) -> bool {
    let Node::Id(name) = f.node() else { return false };
    binder(f, place).is_none() && place.env.get(name).and_then(Value::arguments_wanted) > Some(1)
}

fn arity(function: &Expr) -> usize {
    std::iter::successors(Some(function), |t| if let Node::Lambda(_, _, body) = t.node() { Some(body) } else { None })
        .count()
        - 1
}

fn assignment(x: &Expr, place: &Place<'_>) -> String {
    match (x.brief(), binder(x, place).map(Expr::node)) {
        (x, Some(Node::Lambda(..))) => {
            format!("`{x}` is a parameter, and cannot be assigned; copy it first with `var {x} := {x} in`")
        }
        (x, _) => format!("`bind` makes a constant; to assign to `{x}`, declare it with `var {x} := …`"),
    }
}

/// Something that is no function stands before another term.
fn call(f: &Expr, a: &Expr, found: &str) -> Option<String> {
    let is_list = found == "a list" || found.starts_with("`[");
    Some(match (f.node(), a.node()) {
        (_, Node::Cons(_, rest)) if is_list && matches!(rest.node(), Node::Nil) => {
            "a list has no indexes: `head xs` is its first element, and `head (tail xs)` its second".into()
        }
        (Node::Num(_), _) => "two terms side by side are a call, even across lines: a product needs its `*`, and the elements of a list their commas".into(),
        (Node::App(..), _) => format!("`{}` is given too many arguments: a call goes on across lines, and an argument that is a call needs brackets, as in `f (g x)`", spine(f)[0].brief()),
        _ => "two terms side by side are a call, even across lines; is an operator, a comma or an `in` missing?".into(),
    })
}

/// A call that is wrong whatever its names stand for: `xs[0]`, `3(x + 1)` or `sum tail xs`.
pub(super) fn misshapen_call(place: &Place<'_>) -> Option<String> {
    place.path.iter().rev().find_map(|t| match t.node() {
        Node::App(f, a) if matches!(f.node(), Node::Num(_)) && !matches!(a.node(), Node::Id(_)) => {
            call(f, a, "a number")
        }
        Node::App(f, a)
            if matches!(a.node(), Node::Cons(..))
                && a.size() == 3
                && f.span().range().end == a.span().range().start =>
        {
            call(f, a, "a list")
        }
        Node::App(..) if t.weight() < 20 && place.call()[0].span() == place.span => unbracketed_argument(t),
        _ => None,
    })
}

/// `sum tail xs`, in which `tail` alone is a function and the first of two arguments.
fn unbracketed_argument(program: &Expr) -> Option<String> {
    program.walk().take(2000).find_map(|t| {
        let [f, word, a] = spine(t)[..] else { return None };
        let Node::Lambda(_, _, body) = word.node() else { return None };
        let takes_two = |t: &Expr| matches!((t.node(), f.node()), (Node::Bind(x, bound, _) | Node::BindRec(x, bound, _), Node::Id(f)) if x == f && arity(bound) > 1);
        (body.span() == word.span() && !program.walk().any(takes_two)).then(|| {
            let (f, word, a) = (f.brief(), body.node().construct().spelling(), a.brief());
            format!("`{f} {word} {a}` gives `{f}` two arguments; write `{f} ({word} {a})`")
        })
    })
}

/// An operand that is a named function, or a call of one.
fn too_few_arguments(t: &Expr, place: &Place<'_>) -> Option<String> {
    t.node().subterms().into_iter().find_map(|operand| {
        let call = spine(operand);
        let wanted = match (binder(call[0], place).map(Expr::node), call[0].node()) {
            (Some(Node::Lambda(..)), _) => return None,
            (Some(binding), _) => arity(binding.subterms().first()?),
            (None, Node::Id(f)) => {
                let given = place.env.get(f)?;
                given.arguments_wanted().or_else(|| Some(arity(given.function().ok()?.lambda())))?
            }
            _ => return None,
        };
        (call.len() - 1 < wanted)
            .then(|| format!("`{}` is given {} of its {wanted} arguments here", call[0].brief(), call.len() - 1))
    })
}
