//! What a function is tried on: all the small programs in order of size, and then some larger random ones.

use rungs_diagnosis::internal::corners;
use rungs_laws::testing::{fuelled, hit_a_limit};
use rungs_laws::{Construct, Programs, Scope, Stage};
use rungs_programs::internal::set_of;
use rungs_syntax::{Expr, Reader};

use crate::solutions::SOLUTIONS;
use crate::tree::{Tree, id, name, node, num};

/// These keep a check of the whole course to about a second.
const SMALL: usize = 2500;
const RANDOM: usize = 250;

/// What is too large to be among the small programs, and too odd to come by chance.
const CORNERS: [&str; 5] = [
    "18446744073709551615 + 1",
    "18446744073709551614 + 1",
    "bind f = lambda g in lambda n in if0 n then 0 else g 0 in fix f 1",
    "(lambda g in fix g) (lambda g in lambda n in if0 n then 0 else g 0) 1",
    "bind k = 1 in fix (bind k = 2 in lambda g in lambda n in if0 n then k else g 0) 1",
];

/// The language of one exercise: only the constructs whose arms have been written by then.
#[derive(Clone, Debug)]
pub(crate) enum Language {
    Ladder(Stage, Vec<Construct>),
    Sums,
    Machines { has_letcc: bool },
}

impl Language {
    /// The same programs as the ladder's tools know them, if it is a language of the ladder.
    pub(crate) fn on_the_ladder(&self) -> Option<Programs> {
        let Language::Ladder(stage, constructs) = self else { return None };
        Some(Programs::at(*stage).only(constructs.iter().copied()))
    }

    pub(crate) fn programs(&self) -> Vec<Tree> {
        if let Some(programs) = self.on_the_ladder() {
            let is_in_the_language = |t: &Expr| set_of(&programs).contains(t);
            let random = programs.clone().with_size(24).seeded(1).take(RANDOM);
            let corners = corners().chain(CORNERS.map(|source| source.parse().expect("it is a program")));
            let all = programs.smallest(SMALL as u64).chain(corners.filter(is_in_the_language)).chain(random);
            return all.map(|t| Tree::of_expr(&t)).collect();
        }
        let (hole, ty) = (|| node("", []), |name| node(name, []));
        let mut templates = vec![num(1), num(2), id("x"), id("y")];
        let mut random = Vec::new();
        if let Language::Machines { has_letcc } = self {
            templates.extend([node("Plus", [hole(), hole()]), node("App", [hole(), hole()])]);
            random.push(node("Plus", [num(u64::MAX), num(1)]));
            templates.extend(["x", "y"].map(|x| node("Lambda", [name(x), hole()])));
            if *has_letcc {
                templates.push(node("Letcc", [name("x"), hole()]));
                let draw = SOLUTIONS.function("machines", "programs");
                random.extend((0..RANDOM as u64).map(|seed| draw(&[Tree::Number(seed)])));
            }
            // Chance seldom calls a function where one of its names has been bound again, but this generator does.
            let calls =
                Programs::at(Stage::Fbae).only([Construct::Plus, Construct::Id, Construct::Lambda, Construct::App]);
            random.extend(calls.closed().with_size(24).seeded(1).take(RANDOM).map(|t| Tree::of_expr(&t)));
        } else {
            let numbers = node("TSum", [ty("TNum"), ty("TNum")]);
            let lopsided = node("TSum", [ty("TNum"), numbers.clone()]);
            for ty in [numbers.clone(), lopsided] {
                templates.extend(["Inl", "Inr"].map(|tag| node(tag, [hole(), ty.clone()])));
            }
            templates.push(node("Inl", [hole(), ty("TNum")]));
            templates.push(node("Inr", [hole(), ty("TNum")]));
            templates.push(node("Case", [hole(), name("x"), hole(), name("y"), hole()]));
            let draw = SOLUTIONS.function("sums", "term_of");
            for (seed, ty) in (0..RANDOM as u64).zip([ty("TNum"), numbers].iter().cycle()) {
                random.push(draw(&[ty.clone(), Tree::Number(2), Tree::Number(seed)]));
            }
        }
        [smallest(&templates), random].concat()
    }

    /// Whether the solution is sure to end on `t`, and `t` is a program that the chapter promises to run.
    pub(crate) fn can_run(&self, t: &Tree, scope: Scope) -> bool {
        let has = |constructors: &[&str]| t.terms().iter().any(|t| constructors.contains(&t.constructor()));
        let answer = |chapter, function| SOLUTIONS.function(chapter, function)(std::slice::from_ref(t));
        match self {
            Language::Ladder(..) if !has(&["App", "Fix"]) => true,
            Language::Ladder(stage, _) => {
                let t = Reader::new().with_stage(*stage).read(&t.to_string()).and_then(rungs_top::term);
                let options = fuelled().with_fuel(500).with_scope(scope);
                t.is_ok_and(|t| {
                    !hit_a_limit(&rungs_top::eval_in(&Default::default(), &mut Default::default(), &t, &options))
                })
            }
            Language::Sums => t.is_closed() && (!has(&["App"]) || answer("sums", "type_of").is_type()),
            Language::Machines { .. } => t.is_closed() && answer("machines", "run_cek").constructor() != "OutOfSteps",
        }
    }
}

/// The terms that these templates make, in whole sizes, until there are enough. A hole is a node with no constructor.
fn smallest(templates: &[Tree]) -> Vec<Tree> {
    let mut by_size: Vec<Vec<Tree>> = vec![Vec::new()];
    while by_size.iter().map(Vec::len).sum::<usize>() < SMALL {
        let mut terms = Vec::new();
        for template in templates {
            let fillings = fill(template.fields(), by_size.len() - 1, &by_size);
            terms.extend(fillings.into_iter().map(|fields| node(template.constructor(), fields)));
        }
        by_size.push(terms);
    }
    by_size.concat()
}

/// Every way to fill the holes among `fields` with terms of `size` nodes in all.
fn fill(fields: &[Tree], size: usize, by_size: &[Vec<Tree>]) -> Vec<Vec<Tree>> {
    let [first, rest @ ..] = fields else { return if size == 0 { vec![Vec::new()] } else { Vec::new() } };
    let mut all = Vec::new();
    let is_a_hole = *first == node("", []);
    for own in if is_a_hole { 1..=size } else { 0..=0 } {
        let choices = if is_a_hole { &by_size[own][..] } else { std::slice::from_ref(first) };
        for later in fill(rest, size - own, by_size) {
            all.extend(choices.iter().map(|choice| [std::slice::from_ref(choice), &later].concat()));
        }
    }
    all
}

/// Every environment of up to three bindings, with each name to look up in it.
pub(crate) fn lookups() -> Vec<Vec<Tree>> {
    let mut all = Vec::new();
    for length in 0..=3 {
        for choice in 0..1 << length {
            let binding = |n: u64| [name(if choice >> n & 1 == 0 { "x" } else { "y" }), num(n + 1)];
            all.extend(["x", "y"].map(|x| vec![node("Env", (0..length).flat_map(binding)), name(x)]));
        }
    }
    all
}
