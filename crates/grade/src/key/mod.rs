//! The answer key of an assignment: a suite for each exercise, and the oracle that says what any other test should give.
//!
//! The oracle is the teacher's solution. Our own semantics then only lends programs and names mistakes. With no solution, it
//! is the oracle, for the forms that it knows.

mod expect;
mod fairness;
mod judge;
mod seeds;
mod semantics;
mod solution;

use std::collections::BTreeMap;
use std::sync::Mutex;

use rungs_core::Strategy;
use rungs_diagnosis::Judge;
use rungs_diagnosis::internal::Model;
use rungs_syntax::{Construct, Result};

use crate::assignment::translation::Translation;
use crate::assignment::{Assignment, Form, FormSet, Forms, Unspecified};
use crate::host::Reply;
use crate::running::{Bound, Original, Running};
use crate::suite::{Expected, Recipe, Suite};
use crate::tree::{Tree, Word};
use crate::words::says;
use crate::{Role, Settings};
pub(crate) use judge::{FailureKind, Judgement, Leniency};
pub(crate) use seeds::further_programs;

/// About how many questions the oracle is asked while one suite is grown: if we know none of its forms or only some, if we
/// know them all, and if the function only joins or serves others, or we are the oracle ourselves.
const BUDGET_FOR_THE_UNKNOWN: usize = 40_000;
const BUDGET_FOR_THE_KNOWN: usize = 8_000;
const SMALL_BUDGET: usize = 3_000;
/// All suites together get no more than this, so that an assignment with many exercises is still ready soon.
const WHOLE_BUDGET: usize = 110_000;

pub(crate) struct Key {
    pub(crate) assignment: Assignment,
    /// `None` if our semantics is the oracle.
    pub(crate) solution: Option<Solution>,
    /// For each exercise.
    pub(crate) expectations: Vec<Expectations>,
}

pub(crate) struct Solution {
    pub(crate) running: Mutex<Running>,
    pub(crate) original: Original,
}

/// What says whether a reply is right: the teacher's solution, or else our own semantics.
pub(crate) trait Oracle {
    /// What each test should give. Those that nobody is held to are counted in `left_out`.
    fn expected(&self, key: &Key, index: usize, tests: &[&Tree], left_out: &mut LeftOut) -> Result<Vec<Expected>>;

    /// The judgement of a reply, given its test and what that should give; `None` if it is wrong.
    fn judge(
        &self,
        key: &Key,
        index: usize,
        case: (&Tree, &Expected, &Reply),
        leniency: &Leniency,
    ) -> Option<Judgement>;

    /// Whether a rewriting of `test` is wrong for the type of the `term` that it gives.
    fn changes_its_type(&self, key: &Key, index: usize, test: &Tree, term: &Tree) -> bool;

    /// How many forms an exercise is marked out of.
    fn forms_to_earn(&self, key: &Key, index: usize) -> usize;
}

/// How many tests each reason has left out. `None` stands for the solution's having no answer to compare with.
pub(crate) type LeftOut = BTreeMap<Option<Unspecified>, usize>;

/// What one exercise is held to.
pub(crate) struct Expectations {
    pub(crate) forms: Forms,
    /// Between our terms and the term that it takes, and the term that it gives.
    pub(crate) source: Translation,
    pub(crate) target: Translation,
    /// Our interpreter with the oracle's choices, and with the solution's mistakes if it seems to make any.
    pub(crate) model: Model,
    /// Whether only closed programs are fair, as the first environment may bind any name.
    pub(crate) is_closed: bool,
    /// The names of our tests that the solution's first environment happens to bind.
    predefined: Vec<Word>,
    /// For an elaborator, the forms that the solution always gets rid of.
    pub(crate) eliminated: FormSet,
    /// The forms that round, and those that can make a negative number.
    dividing: FormSet,
    subtracting: FormSet,
    /// `None` until it is made.
    pub(crate) suite: Option<Suite>,
    /// The teacher's own tests, which no entry of `unspecified` leaves out.
    pub(crate) examples: Vec<Tree>,
    /// Those that the grammar cannot express, each with the solution's reply. Each is worth as much as a form.
    pub(crate) source_examples: Vec<(Tree, Reply)>,
    /// Of the tests that were tried for the suite.
    pub(crate) left_out: LeftOut,
}

impl Expectations {
    /// Whether there is anything to earn.
    pub(crate) fn is_tested(&self) -> bool {
        self.suite.as_ref().is_some_and(|suite| !suite.tested.is_empty()) || !self.source_examples.is_empty()
    }
}

impl Role {
    pub(crate) fn judge(self) -> Judge {
        if self == Role::Checker { Judge::Type } else { Judge::Value }
    }
}

impl Key {
    /// A key with no suites yet.
    pub(crate) fn new(assignment: Assignment, solution: Option<Running>) -> Key {
        let mut expectations = Vec::new();
        for exercise in &assignment.exercises {
            let (call, mut without) = (&exercise.call, exercise.without.clone());
            let translation =
                |sort: Option<&Word>| sort.map(|sort| Translation::new(&assignment, sort)).unwrap_or_default();
            let mut source = translation(call.takes[call.main()].1.sort()).without(&without);
            let mut target = translation(call.gives.sort());
            if solution.is_none() {
                if exercise.role == Role::Elaborator && !source.has(Construct::Boolean) && source.has(Construct::If) {
                    (source, target) = (source.with_named_truths(), target.with_named_truths());
                }
                source = if exercise.role == Role::Checker { source.for_a_checker() } else { source };
                let forms = assignment.forms(exercise);
                let unknown = forms.marked().filter(|(_, form)| source.construct_of(&form.name).is_none());
                without.extend(unknown.map(|(_, form)| form.name.clone()));
            }
            let mut forms = Forms::new(&assignment.grammar, &assignment.values, call.fields(), &without);
            forms.main = call.main();
            let meaning = |construct, starts| {
                let is_it = |form: &Form| assignment.meaning(form) == Some(construct) || says(&form.name, starts);
                forms.marked().filter(|(_, form)| is_it(form)).map(|(index, _)| index).collect()
            };
            expectations.push(Expectations {
                dividing: meaning(Construct::Div, "div mod rem quot / %"),
                subtracting: meaning(Construct::Minus, "minus sub neg -"),
                forms,
                source,
                target,
                model: Model::default(),
                is_closed: false,
                predefined: Vec::new(),
                eliminated: FormSet::default(),
                suite: None,
                examples: Vec::new(),
                source_examples: Vec::new(),
                left_out: LeftOut::new(),
            });
        }
        let solution = solution.map(|running| Solution { original: running.original(), running: Mutex::new(running) });
        Key { assignment, solution, expectations }
    }

    pub(crate) fn oracle(&self) -> &dyn Oracle {
        match &self.solution {
            Some(solution) => solution,
            None => &semantics::OurSemantics,
        }
    }

    /// The solution's function for an exercise.
    fn solutions(&self, index: usize) -> Option<&Bound> {
        self.original()?.attempts[index].bound()
    }

    /// What the solution's source says, if there is one.
    pub(crate) fn original(&self) -> Option<&Original> {
        self.solution.as_ref().map(|solution| &solution.original)
    }

    /// Whether our semantics has anything to say of an exercise.
    pub(crate) fn is_ours(&self, exercise: usize) -> bool {
        let (role, call) = (self.assignment.exercises[exercise].role, &self.assignment.exercises[exercise].call);
        let has_our_shape = match role {
            Role::Stepper | Role::Other => false,
            Role::Subst => call.takes.len() == 3 && call.takes.iter().any(|(name, _)| name == "x"),
            _ => call.only_sort().is_some(),
        };
        has_our_shape && self.expectations[exercise].source.programs().is_some()
    }

    /// The forms of an exercise that no test has, since there is no solution and they are none of ours.
    pub(crate) fn unknown_forms(&self, index: usize) -> Vec<Word> {
        let (all, known) = (self.assignment.forms(&self.assignment.exercises[index]), &self.expectations[index].forms);
        let names = all.marked().map(|(_, form)| form.name.clone());
        names.filter(|name| known.marked().all(|(_, form)| form.name != *name)).collect()
    }

    /// Makes the suite of an exercise, from our programs, the teacher's `examples` and the grammar.
    pub(crate) fn make_suite(&mut self, index: usize, examples: Vec<Tree>, settings: &Settings) -> Result<()> {
        self.expectations[index].predefined = self.predefined(index)?;
        let (exercise, expectations) = (&self.assignment.exercises[index], &self.expectations[index]);
        let wanted: usize = (0..self.expectations.len()).map(|index| self.budget(index)).sum();
        let can_fail = self.solutions(index).is_none_or(|bound| bound.can_fail);
        let is_run = exercise.role.is_evaluator() || exercise.role == Role::Checker;
        let mut left_out = LeftOut::new();
        let suite = Suite::new(Recipe {
            forms: expectations.forms.clone(),
            seeds: [
                examples,
                seeds::translated(self, index, settings),
                seeds::of_the_patterns(self, index),
                seeds::of_the_callees(self, index),
                seeds::with_negative_literals(self, index),
            ]
            .concat(),
            oracle: &mut |tests| self.oracle().expected(self, index, tests, &mut left_out),
            budget: self.budget(index) * WHOLE_BUDGET / wanted.max(WHOLE_BUDGET),
            seed: settings.seed,
            may_skip_errors: is_run
                && crate::host::is_lazy(&self.assignment.host)
                && !can_fail
                && self.assignment.semantics.strategy.is_none_or(Strategy::is_eager),
            rewrites: exercise.role == Role::Optimiser,
        })?;
        if exercise.role == Role::Elaborator && exercise.call.fields() == [exercise.call.gives.clone()] {
            let terms = suite.tests.iter().filter_map(|test| test.expected.term());
            let kept = terms
                .fold(FormSet::default(), |all, term| all.union(suite.forms.in_test(&Tree::tuple([term.clone()]))));
            self.expectations[index].eliminated = if kept.is_empty() { kept } else { suite.tested.minus(kept) };
        }
        self.expectations[index].suite = Some(suite);
        self.expectations[index].left_out = left_out;
        Ok(())
    }

    fn budget(&self, index: usize) -> usize {
        let (exercise, expectations) = (&self.assignment.exercises[index], &self.expectations[index]);
        let is_known = self.is_ours(index)
            && expectations.forms.marked().all(|(_, form)| expectations.source.knows_all_of(&form.name));
        let is_minor = exercise.is_only_a_helper()
            || exercise.is_helper && exercise.role == Role::Other && expectations.forms.takes.len() > 1;
        match (is_known, exercise.joins.is_empty()) {
            _ if is_minor || self.solution.is_none() => SMALL_BUDGET,
            (true, true) => BUDGET_FOR_THE_KNOWN,
            (true, false) => SMALL_BUDGET,
            (false, true) => BUDGET_FOR_THE_UNKNOWN,
            (false, false) => BUDGET_FOR_THE_UNKNOWN / 2,
        }
    }
}
