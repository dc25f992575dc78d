//! Asking the diagnosis which known mistakes and choices a function makes, in the constructs that we recognise.

use rungs_diagnosis::internal::{Account, Ending, Examination, Kind, Model, Mutation, Standing, diagnose, probes_of};
use rungs_diagnosis::names;
use rungs_diagnosis::{Answer, Judge, Subject};
use rungs_syntax::{Construct, Error, Expr, Node, Result, parse};

use super::Examiner;
use super::choices::{Policy, options};
use crate::Role;
use crate::assignment::Form;
use crate::assignment::translation::TypeForm;
use crate::draft::respelt;
use crate::host::Reply;
use crate::key::{Key, further_programs};
use crate::running::Running;
use crate::tree::Tree;

/// What the diagnosis found.
pub(crate) struct Diagnosed {
    pub(crate) account: Account,
    /// Our interpreter as this function would be if it were right.
    pub(crate) right: Model,
    /// The mutations of the account that are faults.
    pub(crate) mistakes: Vec<Mutation>,
}

/// One exercise, as the diagnosis sees it.
struct ExerciseSubject<'a> {
    key: &'a Key,
    running: &'a mut Running,
    exercise: usize,
}

impl ExerciseSubject<'_> {
    fn replies(&mut self, programs: &[Expr]) -> Result<Vec<Reply>> {
        let tests =
            Vec::from_iter(programs.iter().map(|t| Tree::tuple(self.key.expectations[self.exercise].source.write(t))));
        self.running.ask(self.exercise, &Vec::from_iter(&tests))
    }

    /// Whether its `let` is recursive, where the diagnosis could not see that: the usual sign is an open program with a
    /// function in it.
    fn binds_recursively(&mut self) -> Result<bool> {
        let expectations = &self.key.expectations[self.exercise];
        let has_functions = expectations.source.has(Construct::Lambda);
        let sign = if has_functions { "(bind f = lambda n:TNum in f in f) 0" } else { "bind x = x in x" };
        let sign = respelt(&parse(sign)?, &expectations.source);
        if has_functions && !expectations.is_closed || expectations.source.write(&sign).is_none() {
            return Ok(false);
        }
        let shows_it =
            |reply: &Reply| if has_functions { matches!(reply, Reply::Value(_)) } else { reply.has_no_end() };
        Ok(self.replies(&[sign])?.iter().any(shows_it))
    }
}

impl Subject for ExerciseSubject<'_> {
    fn answers(&mut self, programs: &[Expr], judge: Judge) -> Result<Vec<Answer>> {
        let (key, exercise) = (self.key, self.exercise);
        // A reply that cannot be read names no mistake. The suite has already seen that it earns nothing.
        let unremarkable = |t: &Expr| key.expectations[exercise].model.answer(t, judge).unwrap_or(Answer::Error);
        let replies = programs.iter().zip(self.replies(programs)?);
        Ok(replies.map(|(t, reply)| key.answer(exercise, t, &reply).unwrap_or_else(|| unremarkable(t))).collect())
    }
}

impl Key {
    /// The model of an exercise before anything is known of its choices.
    pub(crate) fn first_model(&self, index: usize) -> Model {
        let exercise = &self.assignment.exercises[index];
        let mut model = Model::new(&options(&self.assignment.semantics, exercise.role), true);
        let has_role = |name: &String, role| {
            self.assignment.exercise(name).is_some_and(|joined| self.assignment.exercises[joined].role == role)
        };
        model.may_elaborate =
            exercise.role == Role::Elaborator || exercise.joins.iter().any(|name| has_role(name, Role::Elaborator));
        if self.expectations[index].source.has_type(TypeForm::BareLoc) {
            model = with_all(model, named(names::UNTYPED_CELLS));
        }
        // A rewrite is sound or not by the evaluator that will run it.
        let runner = if exercise.role.is_rewriter() { self.assignment.runner_of(exercise) } else { None };
        let inherited = runner.iter().flat_map(|runner| self.expectations[*runner].model.mutations());
        with_all(model, inherited.copied().filter(|mutation| mutation.mistake.kind() == Kind::Operators))
    }
}

/// Every way of making the mistake or the choice with this name.
fn named(name: &str) -> impl Iterator<Item = Mutation> {
    Mutation::all().filter(move |mutation| mutation.mistake.name() == name)
}

fn with_all(model: Model, mutations: impl IntoIterator<Item = Mutation>) -> Model {
    mutations.into_iter().fold(model, |model, it| if model.mutations().contains(&it) { model } else { model.with(it) })
}

impl<'a> Examiner<'a> {
    /// `None` if our semantics has nothing to say of how this exercise runs. It is held `against` the solution's model, if any.
    pub(crate) fn diagnosed(&mut self, index: usize, against: Option<&'a Model>) -> Result<Option<Diagnosed>> {
        let (key, role) = (self.key, self.key.assignment.exercises[index].role);
        let (source, judge) = (&key.expectations[index].source, role.judge());
        let is_run = key.is_ours(index) && !matches!(role, Role::Subst | Role::Optimiser);
        let Some((policy, programs)) = self.policy(index, against).zip(source.programs()).filter(|_| is_run) else {
            return Ok(None);
        };
        let is_fair = |t: &Expr| {
            let Some(test) = source.write(t).map(|term| Tree::tuple([term])) else { return false };
            let solution_agrees =
                || key.expected(index, &[&test]).is_ok_and(|expected| key.agrees_with_us(index, t, &expected[0]));
            key.is_fair_by_us(index, t) && (against.is_none() || solution_agrees())
        };
        let suspects = self.faults_of_callees(index);
        let mut asked = ExerciseSubject { key, running: self.running, exercise: index };

        let mistakes_of_the_solution =
            policy.required().into_iter().filter(|mutation| mutation.mistake.standing() == Standing::Mistake);
        let mut start = with_all(key.first_model(index), mistakes_of_the_solution);
        if judge == Judge::Value && policy.can_fail {
            start = with_throwing_operators(start, &programs, &is_fair, &mut asked)?;
        }
        if judge == Judge::Value && asked.binds_recursively()? {
            start = with_all(start, named(names::RECURSIVE_BIND).filter(|it| it.way == 0 && policy.is_allowed(it)));
        }

        let random = further_programs(&programs, source, role, self.settings);
        let joins = !key.assignment.exercises[index].joins.is_empty();
        let examination = Examination {
            is_allowed: &|mutation| policy.is_allowed(mutation),
            is_possible: &|mutation| policy.is_possible(mutation),
            is_fair: &is_fair,
            further: &|| Box::new(random.iter().cloned()),
            set_aside: if joins { suspects.clone() } else { Vec::new() },
            suspects,
            ..Examination::new(programs.with_negative_literals(), judge, start)
        };
        let account = diagnose(&mut asked, &examination)?;
        if account.ending == Ending::Interrupted {
            return Err(Error::interrupt());
        }
        let required = policy.required();
        // A choice that must match is made in the solution's way, and in no other.
        let is_settled = |mutation: &Mutation| required.iter().any(|made| made.mistake == mutation.mistake);
        let allowed = account.model.keeping(|mutation| policy.is_allowed(mutation) && !is_settled(mutation));
        let mut right = with_all(allowed, required.iter().copied());
        if against.is_none() && !account.findings.is_empty() {
            right = with_hidden_choices(right, &account, &policy);
        }
        let mistakes =
            account.model.mutations().iter().copied().filter(|mutation| !policy.is_allowed(mutation)).collect();
        Ok(Some(Diagnosed { account, right, mistakes }))
    }

    fn policy(&self, index: usize, solution: Option<&'a Model>) -> Option<Policy<'a>> {
        let (key, bound) = (self.key, self.running.bound(index)?);
        let (exercise, source) = (&key.assignment.exercises[index], &key.expectations[index].source);
        let subst =
            self.callees(index).into_iter().find(|callee| key.assignment.exercises[*callee].role == Role::Subst);
        let binds_by_subst = |subst: usize| {
            let name = &self.running.declared.functions[self.running.bound(subst)?.function].name;
            let is_a_binder =
                |it: &&Form| matches!(source.construct_of(&it.name), Some(Construct::Bind | Construct::App));
            let code = self.code(index)?;
            Some(key.expectations[index].forms.all.iter().filter(is_a_binder).any(|form| code.mentions(form, name)))
        };
        let is_its_checker = |other: &usize| {
            key.assignment.exercises[*other].role == Role::Checker
                && key.assignment.exercises[*other].call.fields() == exercise.call.fields()
        };
        let compares_booleans = |checker: usize| {
            let choices = key.expectations[checker].model.mutations();
            let is_strict = choices.iter().any(|mutation| mutation.mistake.name() == names::STRICT_EQUALITY);
            !is_strict && self.done[checker].as_ref().is_some_and(|examined| examined.function.is_attempted)
        };
        let has_closures =
            key.assignment.values.functions.iter().any(|name| key.assignment.values.never_sent.contains(name));
        Some(Policy {
            semantics: &key.assignment.semantics,
            role: exercise.role,
            solution,
            can_fail: bound.can_fail,
            is_lazy: crate::host::is_lazy(&key.assignment.host),
            substitutes: !bound.has_environment && exercise.joins.is_empty() && (subst.is_some() || !has_closures)
                || subst.and_then(binds_by_subst) == Some(true),
            faults_of_subst: subst.map(|subst| self.faulty_constructs(subst)),
            // `evalD` may be dynamic, deferred or direct.
            may_be_dynamic: exercise.name.ends_with('D') && key.assignment.semantics.scope.is_none(),
            compares_booleans: exercise.role != Role::Checker
                && (0..self.done.len()).filter(is_its_checker).any(compares_booleans),
            has_a_store: source.has(Construct::New),
        })
    }

    fn faulty_constructs(&self, exercise: usize) -> Vec<Construct> {
        let blamed = self.done[exercise].iter().flat_map(|examined| &examined.blamed);
        let source = &self.key.expectations[exercise].source;
        blamed.flat_map(|(names, _)| names).filter_map(|form| source.construct_of(form)).collect()
    }

    fn faults_of_callees(&self, index: usize) -> Vec<Construct> {
        let mut all = Vec::from_iter(self.callees(index).into_iter().flat_map(|callee| self.faulty_constructs(callee)));
        // An elaborator makes a call of each `bind`.
        if self.key.expectations[index].model.may_elaborate
            && all.iter().any(|construct| matches!(construct, Construct::App | Construct::Lambda))
        {
            all.push(Construct::Bind);
        }
        all
    }
}

/// `right`, with each choice that accounts for some answers and goes against none. The search may have passed one over, as
/// `strict-equality` is where `/=` has a fault too.
fn with_hidden_choices(mut right: Model, account: &Account, policy: &Policy<'_>) -> Model {
    let is_a_choice = |mutation: &Mutation| {
        mutation.mistake.standing() != Standing::Mistake && mutation.mistake.kind() != Kind::Laziness
    };
    for choice in Mutation::all()
        .filter(|mutation| is_a_choice(mutation) && policy.is_allowed(mutation) && policy.is_possible(mutation))
    {
        let chosen = with_all(right.clone(), [choice]);
        if account.prefers(&chosen, &right) {
            right = chosen;
        }
    }
    right
}

/// `model`, told of the operators that throw where they could have failed. Such an exception lies inside a value until that is
/// needed, and would otherwise be taken for laziness.
fn with_throwing_operators(
    model: Model,
    programs: &rungs_programs::Programs,
    is_fair: &dyn Fn(&Expr) -> bool,
    asked: &mut ExerciseSubject<'_>,
) -> Result<Model> {
    let is_on_literals =
        |t: &Expr| t.node().subterms().iter().all(|operand| matches!(operand.node(), Node::Num(_) | Node::Boolean(_)));
    let fails = |t: &Expr| is_on_literals(t) && model.answer(t, Judge::Value) == Some(Answer::Error) && is_fair(t);
    let failing = Vec::from_iter(probes_of(programs).into_iter().map(|(_, t)| t).filter(fails));
    let thrown = failing.iter().zip(asked.replies(&failing)?).filter(|(_, reply)| matches!(reply, Reply::Threw(_)));
    let throwing = Vec::from_iter(thrown.map(|(t, _)| t.node().construct()));
    Ok(with_all(model, named(names::THROWS).filter(|mutation| throwing.contains(&mutation.at))))
}

/// The known mistake in `subst` that gives all these results, each of which is for `bind x = v in t`.
pub(super) fn mistake_in_subst(construct: Construct, results: &[(Expr, Option<Expr>)]) -> Option<&'static str> {
    let is_a_candidate = |it: &Mutation| it.at == construct && it.substitutes_everywhere() == Some(true);
    let gives_them = |mutation: &Mutation| {
        let model = Model::default().with(*mutation);
        results.iter().all(|(t, got)| matches!(t.node(), Node::Bind(x, v, body) if model.subst(*x, v, body) == *got))
    };
    let candidates = Mutation::all().filter(|it| it.mistake.kind() == Kind::Substitution).filter(is_a_candidate);
    candidates.into_iter().find(gives_them).map(|mutation| mutation.mistake.name())
}
