//! Terms that do not group in the way that their spacing, or another language, suggests.

use rustc_hash::FxHashMap;

use super::{Warning, text_between};
use crate::{Arith, Dialect, Expr, Logic, Name, Node};

pub(super) fn find<'t>(source: &'t str, program: &'t Expr, dialect: Dialect) -> impl Iterator<Item = Warning> + 't {
    // The latest function of each name, in the order of the text. That is nearly always the one in scope.
    let mut functions: FxHashMap<Name, &Expr> = FxHashMap::default();
    // The spans of calls, not yet visited, whose result is applied, passed on or bound to a name. Such a call may be a
    // partial application on purpose.
    let mut partial = Vec::new();
    program.walk().filter_map(move |t| match t.node() {
        Node::Arith(Arith::Exp, base, _)
            if starts_with(t, base) && matches!(base.node(), Node::Num(n) if n.is_negative()) =>
        {
            let help = format!("write `({}) ^ …` to say so, or `0 - …` to negate the power", base.brief());
            Some(Warning::new(base.span(), "the minus belongs to the number, so it is raised to the power too", help))
        }
        Node::Arith(_, call, operand) => tight_operator(source, t, call, operand),
        Node::Logic(Logic::Or, _, right)
            if dialect == Dialect::Nano
                && ends_with(t, right)
                && matches!(right.node(), Node::Logic(Logic::And, ..)) =>
        {
            let message = "`&&` binds tighter than `||` here, but some versions of Nano take them left to right";
            Some(Warning::new(right.span(), message, "add brackets to say which is meant"))
        }
        Node::Bind(f, a, _) | Node::BindRec(f, a, _) => {
            functions.insert(*f, a);
            if is_call_on_a_pair(a) {
                partial.push(a.span());
            }
            built_in_mistaken_for_recursion(t)
        }
        Node::Lambda(x, _, body) => {
            functions.remove(x);
            suspicious_lambda(t, *x, body)
        }
        Node::App(f, a) => {
            let may_be_partial = partial.pop_if(|span| *span == t.span()).is_some();
            let function = if let Node::Id(f) = f.node() { functions.get(f).copied() } else { Some(f) };
            let warning = match function {
                Some(function) if !may_be_partial || text_between(source, f, a).is_empty() => {
                    pair_passed_to_curried_function(function, f, a)
                }
                _ => None,
            };
            partial.extend([a, f].into_iter().filter(|t| is_call_on_a_pair(t)).map(Expr::span));
            warning
        }
        _ => None,
    })
}

/// Whether there is no bracket before `left`, the first operand of `t`.
fn starts_with(t: &Expr, left: &Expr) -> bool {
    t.span().range().start == left.span().range().start
}

fn ends_with(t: &Expr, right: &Expr) -> bool {
    t.span().range().end == right.span().range().end
}

/// Warns of `f n-1`, which looks like `f (n - 1)` but means `(f n) - 1`.
fn tight_operator(source: &str, t: &Expr, call: &Expr, operand: &Expr) -> Option<Warning> {
    let Node::App(f, a) = call.node() else { return None };
    let is_bare = ends_with(call, a)
        && matches!(a.node(), Node::Id(_) | Node::Num(_))
        && text_between(source, f, a).ends_with(' ');
    let op = text_between(source, a, operand);
    if !is_bare || op.chars().count() != 1 {
        return None;
    }
    let (call, operand) = (call.brief(), operand.brief());
    let help = format!("write `{} ({} {op} {operand})`, or put spaces around the `{op}`", f.brief(), a.brief());
    Some(Warning::new(
        a.span().to(t.span()),
        format!("a call binds tighter than `{op}`, so this is `({call}) {op} {operand}`"),
        help,
    ))
}

/// `bind inc k = if … then k else inc (k + 2)`, which looks recursive and uses the built-in `inc`.
fn built_in_mistaken_for_recursion(t: &Expr) -> Option<Warning> {
    let Node::Bind(f, function, _) = t.node() else { return None };
    let word = f.word().filter(|word| word.operands() > 0 && matches!(function.node(), Node::Lambda(..)))?;
    let branches = function.walk().filter(|t| matches!(t.node(), Node::If(..) | Node::If0(..) | Node::Match(..)));
    let branches = branches.take(1).flat_map(|t| t.node().subterms().into_iter().skip(1));
    // If the operand is just a name or a literal, the function is more likely a wrapper that calls the built-in on
    // purpose.
    let is_a_call = |t: &&Expr| t.node().construct() == word && t.node().subterms().iter().any(|a| a.size() > 1);
    let call = branches.flat_map(Expr::walk).find(is_a_call)?;
    let message = format!("this is the built-in `{f}`, and not the function that is being defined");
    Some(Warning::new(
        call.span(),
        message,
        format!("to let `{f}` call itself, write `bind rec {f}`; or give it another name"),
    ))
}

fn is_call_on_a_pair(t: &Expr) -> bool {
    matches!(t.node(), Node::App(_, a) if matches!(a.node(), Node::Pair(..)))
}

/// `f (1, 2)`, where `function` has two parameters and never takes the first apart.
fn pair_passed_to_curried_function(function: &Expr, f: &Expr, a: &Expr) -> Option<Warning> {
    let (Node::Lambda(x, _, body), Node::Pair(first, second)) = (function.node(), a.node()) else { return None };
    let Node::Lambda(y, ..) = body.node() else { return None };
    let takes_apart = |t: &Expr| matches!(t.node(), Node::Fst(p) | Node::Snd(p) | Node::Unpair(p, _) if p.has_free(x));
    if body.weight() >= 2000 || body.walk().any(takes_apart) {
        return None;
    }
    let call = Expr::from(Node::App(Node::App(f.clone(), first.clone()).into(), second.clone()));
    let message = format!("this pair is one argument: all of it is `{x}`, and `{y}` gets nothing");
    Some(Warning::new(a.span(), message, format!("give the arguments one after another: `{}`", call.brief())))
}

/// Mistakes in a lambda that cause no error unless it is called: `λxλy` as one parameter, or a number used as a
/// function.
fn suspicious_lambda(t: &Expr, x: Name, body: &Expr) -> Option<Warning> {
    if x.as_str().split_once('λ').is_some_and(|(before, _)| before.is_ascii()) {
        return Some(Warning::new(
            t.span(),
            format!("`{x}` is one name, since `λ` is a letter"),
            "end each parameter with a dot: `λx.λy.x`",
        ));
    }
    let last =
        std::iter::successors(Some(body), |t| if let Node::Arith(_, _, right) = t.node() { Some(right) } else { None })
            .last()?;
    let is_applied_number = matches!(last.node(), Node::App(n, _) if matches!(n.node(), Node::Num(_)));
    if !is_applied_number {
        return None;
    }
    let help = "a product needs its `*`; to call the function, put brackets around it: `(lambda x in …) 5`";
    Some(Warning::new(last.span(), "this calls a number, inside the function's body", help))
}
