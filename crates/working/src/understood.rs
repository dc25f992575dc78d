//! An exercise as it was understood, in this project's own spelling.

use rungs_syntax::internal::stack::deep;
use rungs_syntax::internal::working::{Claim, Insert, Shown};
use rungs_syntax::{Expr, Link};

use crate::exercise::{Contraction, Line, Tie};
use crate::tree::{Conclusion, Relation, Tree};

/// Characters of one term. A substitution can make a short text stand for a huge one.
const LONGEST: usize = 2000;

pub(crate) fn chain(lines: &[Line]) -> String {
    let row = |line: &Line| {
        let link = match line.tie {
            Tie::Start | Tie::Premise => "",
            Tie::Link(Link::Step) if line.has_our_arrow => "=>",
            Tie::Link(Link::Step) => "->",
            Tie::Link(Link::Steps) if line.has_our_arrow => "=*>",
            Tie::Link(Link::Steps) => "->*",
            Tie::Link(Link::Same) => "==",
            Tie::Link(_) => "=~>",
            Tie::Renaming => "=a>",
            Tie::Evaluates => "⇓",
        };
        let by = match line.by {
            Some(Contraction::Alpha) => "α",
            Some(Contraction::Beta) => "β",
            Some(Contraction::Delta) => "δ",
            Some(Contraction::Eta) => "η",
            None => "",
        };
        let context =
            line.env.as_ref().map_or(String::new(), |shown| format!("{} ⊢ ", environment(shown, &line.inserts)));
        let ty = line.ty.as_ref().map_or(String::new(), |ty| format!(" : {ty}"));
        format!("{:3} {context}{}{ty}", format!("{link}{by}"), claim(&line.claim, &line.inserts))
    };
    Vec::from_iter(lines.iter().map(row)).join("\n")
}

/// As an outline, with the root first. Side conditions are left out.
pub(crate) fn tree(tree: &Tree) -> String {
    /// A deeper node is indented no further, so that the text stays in proportion to the tree.
    const DEEPEST: usize = 60;
    let (mut rows, mut waiting, mut is_shown) = (Vec::new(), vec![(0, 0)], vec![false; tree.nodes.len()]);
    while let Some((n, depth)) = waiting.pop() {
        let node = &tree.nodes[n];
        let context = node.environment.as_ref().map_or(String::new(), |written| match &written.values {
            Some(shown) => format!("{} ⊢ ", environment(shown, &node.inserts)),
            None => {
                format!(
                    "[{}] ⊢ ",
                    Vec::from_iter(written.types.iter().map(|(x, scheme)| format!("{x}:{}", scheme.ty))).join(", ")
                )
            }
        });
        let result = match &node.result {
            Conclusion::Term(t) if tree.relation == Relation::OneStep => format!("=> {}", term(t, &node.inserts)),
            Conclusion::Term(v) => format!("⇓ {}", term(v, &node.inserts)),
            Conclusion::Raised(v) => format!("⇑ {}", term(v, &node.inserts)),
            Conclusion::Error => "⇓ BOOM".into(),
            Conclusion::Type(ty) => format!(": {ty}"),
        };
        rows.push(format!("{}{context}{} {result}", "  ".repeat(DEEPEST.min(depth)), term(&node.term, &node.inserts)));
        // A subtree that is named may be used many times, and is spelt out once.
        if !std::mem::replace(&mut is_shown[n], true) {
            waiting.extend(node.premises.iter().rev().map(|&premise| (premise, depth + 1)));
        }
    }
    rows.join("\n")
}

fn environment(shown: &Shown, inserts: &[Insert]) -> String {
    format!(
        "[{}]",
        Vec::from_iter(shown.entries.iter().map(|(x, claimed)| format!("{x}:{}", claim(claimed, inserts)))).join(", ")
    )
}

pub(crate) fn claim(claim: &Claim, inserts: &[Insert]) -> String {
    match claim {
        Claim::Term(t) => term(t, inserts),
        Claim::Type(ty) => ty.to_string(),
        Claim::Boom => "BOOM".into(),
    }
}

pub(crate) fn term(t: &Expr, inserts: &[Insert]) -> String {
    let printed = rungs_syntax::Printer::new().for_a_part().with_cut(LONGEST).print(t);
    let with_insert = |text: String, x: rungs_syntax::Name| {
        let Some(insert) = Insert::index(x).and_then(|n| inserts.get(n)) else { return text };
        let written = deep(|| match insert {
            Insert::Closure(shown, t) => format!("<{}, {}>", environment(shown, inserts), term(t, inserts)),
            Insert::Delayed(shown, t) => format!("<{}, {{{}}}>", environment(shown, inserts), term(t, inserts)),
            Insert::Call(shown, t) => format!("eval {} {{{}}}", environment(shown, inserts), term(t, inserts)),
            Insert::Recursive(f) => format!("<{f}>"),
        });
        text.replace(&format!("`{x}`"), &written)
    };
    t.free_names().into_iter().fold(printed, with_insert)
}
