//! What the views print is right by `check`, and uses only rules that can be looked up.

use std::ops::ControlFlow;

use proptest::prelude::*;
use proptest::sample::select;
use rungs_core::{Env, Options, Scope, Strategy};
use rungs_engines::{Engine, Marked, Term, check_working};
use rungs_render::{Colour, Derivation, Line, Proof, Rule, View, story_in, trace_in};
use rungs_syntax::{ErrorKind, Expr, Reader, Result};

use crate::support::{programs, semantics};

/// `t` as a user would give it, with a span for each node.
fn written(t: impl Into<Expr>) -> Term {
    rungs_top::term(t.into().to_string().parse().unwrap()).unwrap()
}

fn lines(engine: Engine, unfolds: bool, t: &Term, options: &Options) -> Vec<Line> {
    let (mut view, mut lines) = (View::default(), Vec::new());
    view.unfolds = unfolds;
    let listen = |line| {
        lines.push(line);
        if lines.len() < 40 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    // The lines before an error are right too.
    let _ = if engine == Engine::Env { story_in(view, t, options, listen) } else { trace_in(view, t, options, listen) };
    lines.truncate(lines.iter().position(|it| it.term.contains('…')).unwrap_or(lines.len()));
    lines
}

fn text(lines: &[Line]) -> String {
    lines.iter().map(|it| it.text(Colour::Off)).collect::<Vec<_>>().join("\n")
}

/// The verdict on a text that is one exercise, with no warning about a rule.
fn verdict(text: &str, options: &Options) -> Result<()> {
    let marks = check_working(text, &Reader::new(), &Env::new(), None, options);
    assert!(marks.len() == 1 && marks[0].warnings.iter().all(|it| !it.message().contains("rule")), "{text}\n{marks:?}");
    marks[0].verdict.clone()
}

/// What a student may write before some working, on each of its rows, between them, and after it.
#[derive(Clone, Debug)]
struct Surroundings {
    before: String,
    note: &'static str,
    /// After the first row only.
    tag: &'static str,
    link: &'static str,
    after: &'static str,
}

fn surroundings() -> impl proptest::strategy::Strategy<Value = Surroundings> {
    use proptest::strategy::Strategy;
    const HEADINGS: &[&str] = &[
        "",
        "Q1",
        "(a)",
        "b)",
        "3.",
        "1.2",
        "Homework 3",
        "homework three",
        "Part B",
        "12345678",
        "2026-01-31",
        "Name: A. N. Other",
        "Evaluate 1 + 2:",
        "Here is my tree for `4 + 5`:",
        "## Task 2 (5 points)",
        "x",
        "ex 4",
        "I think this is right",
        "[10 marks]",
        "A",
        "b:",
    ];
    const NOTES: &[&str] = &[
        "",
        " (step)",
        "  (simplify this)",
        "   by the rule",
        " [Add]",
        "  (2 * 3 = 6)",
        " -- a comment",
        " (hmm)",
        "  nearly there",
        " ✓",
    ];
    const TAGS: &[&str] = &["", "", " (given)", " (1)", " (see above)", " (eq. 1)", " start"];
    const LINKS: &[&str] = &["=> ", "  =>   ", "--> ", "== ", "\n=> "];
    const ENDINGS: &[&str] = &["", "\n", "\nDone.", "\nThanks", "\n\nthe end", "\nQED", "\n\n42"];
    let headings = prop::collection::vec((select(HEADINGS), select(&["\n", "\n\n"][..])), 0..3);
    (headings, select(NOTES), select(TAGS), select(LINKS), select(ENDINGS)).prop_map(
        |(headings, note, tag, link, after)| {
            let before = headings.into_iter().flat_map(|(heading, gap)| [heading, gap]).collect();
            Surroundings { before, note, tag, link, after }
        },
    )
}

fn names(proof: &Proof) -> Vec<&str> {
    proof.premises().iter().flat_map(names).chain([proof.rule()]).filter(|it| !it.is_empty()).collect()
}

// The programs of `control` have a store too.
laws!(at bae, fbae, control => {
    fn whatever_trace_prints_passes_check(t in programs::<stage::Term>().with_size(24), options in semantics(), unfolds in any::<bool>()) {
        let (t, dynamic) = (written(t), options.clone().with_scope(Scope::Dynamic));
        for (engine, options) in [(Engine::Step, &options), (Engine::Env, &options), (Engine::Env, &dynamic)] {
            // An environment does not show which terms are one thunk, so `check` declines those.
            if engine == Engine::Env && options.strategy == Strategy::Need {
                continue;
            }
            let lines = lines(engine, unfolds, &t, options);
            let verdict = verdict(&text(&lines), options);
            prop_assert!(lines.len() < 2 || verdict.is_ok(), "{}\n{verdict:?}", text(&lines));
        }
    }

    fn true_working_is_never_invalid_whatever_stands_round_it(t in programs::<stage::Term>().with_size(12), options in semantics(), surroundings in surroundings()) {
        let t = written(t);
        let tree = |engine| Derivation::of_evaluation_in(View::default(), &t, engine, &options, 60).ok().filter(|it| !it.is_cut());
        let trees = [(Engine::Subst, 300), (Engine::Subst, 40), (Engine::Env, 300)].map(|(engine, width)| tree(engine).map(|it| it.text(width)));
        let bare: Vec<_> = lines(Engine::Step, false, &t, &options).into_iter().map(|line| line.term).collect();
        // By need the terms do not show what is shared, so only steps lead from one to the next.
        let link = if options.strategy == Strategy::Need { "=> " } else { surroundings.link };
        let chain = (bare.len() > 1).then(|| bare.join(&format!("{}\n{}", surroundings.note, link)) + surroundings.note);
        for working in trees.into_iter().chain([chain]).flatten().filter(|it| !it.contains('…')) {
            // A row that is broken has no end for a tag to stand at, and one with a note has its remark already.
            let is_whole = working.lines().nth(1).is_some_and(|next| next.starts_with(['├', '└']) || surroundings.note.is_empty() && next.starts_with(link));
            let working = if is_whole { working.replacen('\n', &format!("{}\n", surroundings.tag), 1) } else { working };
            let text = format!("{}{working}{}", surroundings.before, surroundings.after);
            let marks = check_working(&text, &Reader::new(), &Env::new(), None, &options);
            let is_invalid = |mark: &Marked| mark.verdict.as_ref().is_err_and(|why| why.kind() == ErrorKind::Invalid);
            prop_assert!(!marks.iter().any(is_invalid), "{}\n{:?}", text, marks);
        }
    }

    fn a_line_with_another_outcome_never_does(t in programs::<stage::Term>().with_size(16), options in semantics(), n in 0..40_usize) {
        let t = written(t);
        for (engine, link) in [(Engine::Step, "=>"), (Engine::Step, "=="), (Engine::Env, "=>")] {
            if engine == Engine::Env && options.strategy == Strategy::Need {
                continue;
            }
            let mut lines = lines(engine, link == "==", &t, &options);
            // After `==` a location has no store to be in, so the verdict there is `undecided`.
            if link == "==" && lines.iter().any(|line| line.store.is_some() || line.term.contains(":=")) {
                continue;
            }
            // The first line is the program, and claims nothing.
            let n = 1 + n % lines.len().saturating_sub(1).max(1);
            let Some(line) = lines.get_mut(n).filter(|it| !it.rules.is_empty()) else { continue };
            // No generated program comes to this number.
            line.term = line.term.rsplit_once("] {").filter(|_| line.term.starts_with("eval")).map_or("987654321".into(), |(env, _)| format!("{env}] {{987654321}}"));
            let text = text(&lines).replace("\n=>", &format!("\n{link}"));
            let marks = check_working(&text, &Reader::new(), &Env::new(), None, &options);
            let kind = marks[0].verdict.as_ref().err().map(|why| why.kind());
            prop_assume!(!matches!(kind, Some(ErrorKind::Undecided | ErrorKind::Limit)));
            // A list that starts like `[(y, 0)` reads as an environment, which `check` may refuse.
            prop_assume!(!(text.contains("[(") && matches!(kind, Some(ErrorKind::Usage | ErrorKind::Syntax))));
            prop_assert_eq!(kind, Some(ErrorKind::Invalid), "{}\n{:?}", text, marks);
        }
    }

    fn every_rule_in_a_view_can_be_looked_up(t in programs::<stage::Term>().with_size(24), options in semantics()) {
        let (t, view) = (written(t), View::default());
        let has = |rules: &[Rule], name: &str| rules.iter().any(|it| it.name == name && it.stage <= t.stage());
        for engine in [Engine::Subst, Engine::Env, Engine::Step] {
            let (rules, tree) = (Rule::of_evaluation(engine), Derivation::of_evaluation_in(view, &t, engine, &options, 200));
            let told = if engine == Engine::Subst { Vec::new() } else { lines(engine, false, &t, &options) };
            let all = tree.iter().flat_map(|it| names(it.root())).chain(told.iter().flat_map(|it| &it.rules).map(String::as_str));
            prop_assert_eq!(all.into_iter().find(|name| !has(&rules, name)), None);
        }
        let (rules, tree) = (Rule::of_typing(), Derivation::of_typing_in(view, &t, &options, 200));
        prop_assert_eq!(names(tree.root()).into_iter().find(|name| !has(&rules, name)), None);
    }

    fn a_picture_fits_a_screen(t in programs::<stage::Term>().with_size(40), options in semantics()) {
        let svg = Derivation::of_evaluation_in(View::default(), &written(t), Engine::Env, &options, 60)?.svg();
        prop_assert!(svg.split('"').nth(3).unwrap().parse::<usize>()? <= 1600);
    }
});
