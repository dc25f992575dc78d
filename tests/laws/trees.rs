//! Whatever `derive` draws whole passes `check`, in any layout, and no tree does that has been tampered with.

use proptest::prelude::*;
use rungs_core::{Env, Options};
use rungs_engines::{Engine, Term, check_working};
use rungs_render::{Derivation, Proof, Rule, View};
use rungs_syntax::{ErrorKind, Expr, Reader, Result};

use crate::support::{programs, semantics};

/// A tree that can be changed.
#[derive(Clone, Debug)]
struct Node {
    rule: String,
    judgement: String,
    premises: Vec<Node>,
}

impl Node {
    fn of(proof: &Proof) -> Node {
        Node {
            rule: proof.rule().into(),
            judgement: proof.judgement(),
            premises: proof.premises().iter().map(Node::of).collect(),
        }
    }

    fn all(&self) -> Vec<&Node> {
        [self].into_iter().chain(self.premises.iter().flat_map(Node::all)).collect()
    }

    /// The `n`th of [`Node::all`].
    fn nth(&mut self, mut n: usize) -> &mut Node {
        if n == 0 {
            return self;
        }
        for premise in &mut self.premises {
            match premise.all().len() {
                size if n <= size => return premise.nth(n - 1),
                size => n -= size,
            }
        }
        unreachable!("there are not so many nodes")
    }

    fn outline(&self, margin: &str) -> String {
        let premises = self.premises.iter().map(|it| it.outline(&format!("{margin}  "))).collect::<String>();
        let branch = if margin.is_empty() { "" } else { "└ " };
        format!("{margin}{branch}{}  {}\n{premises}", self.rule, self.judgement)
    }

    fn in_braces(&self) -> String {
        format!(
            "{} by {} {{\n{}}}",
            self.judgement,
            self.rule.replace([' ', '+'], ""),
            self.premises.iter().map(|it| it.in_braces() + ";\n").collect::<String>()
        )
    }
}

/// One of the four kinds of tree for `t`, if it has no error and no gap.
fn derivation(t: impl Into<Expr>, kind: usize, options: &Options) -> Option<Derivation> {
    let t: Term = rungs_top::term(control().read(&t.into().to_string()).unwrap()).unwrap();
    let tree = match [Engine::Subst, Engine::Env, Engine::Step].get(kind) {
        Some(&engine) => Derivation::of_evaluation_in(View::default(), &t, engine, options, 40).ok()?,
        None => Derivation::of_typing_in(View::default(), &t, options, 40),
    };
    Some(tree)
        .filter(|it| it.error().is_none() && !it.is_cut() && !it.text(10_000).contains('…') && !has_a_huge_number(it))
}

/// One that is wider than the page is broken over two rows, and then reads as two.
fn has_a_huge_number(tree: &Derivation) -> bool {
    tree.text(10_000).split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() > 30)
}

fn control() -> Reader {
    Reader::new().with_stage(rungs_syntax::Stage::Control)
}

fn verdict(text: &str, options: &Options) -> Result<()> {
    let marks = check_working(text, &control(), &Env::new(), None, options);
    assert!(marks.len() == 1, "{text}\n{marks:?}");
    assert!(
        marks[0].warnings.iter().all(|it| !it.message().contains("rule") && !it.message().contains("axiom")),
        "{text}\n{marks:?}"
    );
    marks[0].verdict.clone()
}

/// Only in a tree of ours does a `|` at the start of a row come before a store, and the rule's name shows that it is one.
#[test]
fn the_name_of_every_rule_is_known_as_ours() {
    for engine in [Engine::Subst, Engine::Env, Engine::Step] {
        for rule in Rule::of_evaluation(engine).into_iter().chain(Rule::of_typing()) {
            let text = format!("{}  1 | {{}} ⇓ 1\n    | {{}}", rule.name);
            let marks = check_working(&text, &control(), &Env::new(), None, &Options::new());
            assert!(marks.len() == 1 && marks[0].verdict.is_ok(), "{text}\n{marks:?}");
        }
    }
}

laws!(at typed, control => {
    fn whatever_derive_draws_whole_passes(t in programs::<stage::Term>().with_size(12), kind in 0..4_usize, options in semantics()) {
        if let Some(tree) = derivation(t, kind, &options) {
            for text in [tree.text(100), tree.text(10_000), tree.latex()].iter().filter(|it| !it.contains('…') && !it.contains("dots")) {
                let verdict = verdict(text, &options);
                prop_assert!(verdict.is_ok(), "{text}\n{verdict:?}");
            }
        }
    }

    fn a_tampered_tree_never_does(t in programs::<stage::Term>().with_size(12), kind in 0..4_usize, options in semantics(), at in 0..1000_usize, from in 0..1000_usize, how in 0..4) {
        if let Some(tree) = derivation(t, kind, &options) {
            let mut root = Node::of(tree.root());
            let (size, other) = (root.all().len(), root.all()[from % root.all().len()].clone());
            let node = root.nth(at % size);
            match (how, node.premises.len()) {
                (1, count @ 1..) => drop(node.premises.remove(from % count)),
                (2, count @ 1..) => node.premises.push(node.premises[from % count].clone()),
                // One that differs only in what is never used may do as well.
                (3, 1..) if node.premises.iter().all(|it| it.rule != other.rule) => node.premises[0] = other,
                _ => {
                    let signs = [" ⇓ ", " ⇑ ", " => ", " : "].into_iter();
                    let (sign, end) = signs.filter_map(|sign| Some((sign, node.judgement.rfind(sign)?))).next().unwrap();
                    // No generated program has this value, or this type.
                    let result = if sign == " : " { "[[[[[TUnit]]]]]" } else { "987654321" };
                    // A term of the type `a` or `[a]` has that one too.
                    if sign == " : " && node.judgement[end + sign.len()..].trim_matches(['[', ']']).len() == 1 {
                        return Ok(());
                    }
                    node.judgement = format!("{}{sign}{result}", &node.judgement[..end]);
                }
            }
            let text = root.outline("");
            let verdict = verdict(&text, &options);
            prop_assert!(verdict.as_ref().is_err_and(|why| why.kind() == ErrorKind::Invalid), "{text}\n{verdict:?}");
        }
    }
});

mod spelling {
    use super::*;

    laws!(at fbae => {
    /// Most of what a slip of the mouse makes is still nearly a tree, and so gets far into the reader.
    fn no_damaged_tree_makes_the_reader_panic(t in programs::<stage::Term>().with_size(8), kind in 0..4_usize, cuts in prop::collection::vec((0..2000_usize, 0..9_usize, 0..2000_usize), 1..4)) {
        if let Some(tree) = derivation(t, kind, &Options::new()) {
            for text in [tree.text(40), tree.text(10_000), tree.latex(), Node::of(tree.root()).in_braces()] {
                let mut text: Vec<char> = text.chars().collect();
                for &(at, length, from) in &cuts {
                    let (at, pasted) = (at % text.len(), text[from % text.len()]);
                    text.splice(at..text.len().min(at + length), [pasted]);
                }
                let text = String::from_iter(text);
                for marked in check_working(&text, &Reader::new(), &Env::new(), None, &Options::new().with_fuel(10_000)) {
                    prop_assert!(marked.verdict.err().is_none_or(|why| text.get(why.span().range()).is_some()), "{}", text);
                }
            }
        }
    }

        fn no_change_of_spelling_changes_a_verdict(t in programs::<stage::Term>().with_size(10), kind in 0..4_usize, options in semantics(), is_wrong in any::<bool>()) {
            if let Some(tree) = derivation(t, kind, &options).filter(|it| !it.root().judgement().contains("=>")) {
                let mut root = Node::of(tree.root());
                if is_wrong {
                    root.premises.push(root.clone());
                }
                let ours = root.outline("");
                let ml = ours.replace("bind ", "let ").replace("TNum", "int").replace("TBool", "bool").replace('⊢', "|-").replace("->", "→");
                let commented = ours.lines().map(|row| format!("// {row}\n")).collect::<String>();
                for text in [ml, commented, format!("```\n{ours}```"), root.in_braces().replace('⇓', "evalto"), ours.replace('\n', "\r\n")] {
                    prop_assert_eq!(verdict(&text, &options).err().map(|why| why.kind()), is_wrong.then_some(ErrorKind::Invalid), "{}", text);
                }
            }
        }
    });
}
