//! From a solution, or a stored assignment, to a key that a class can be marked with.

use std::path::{Path, PathBuf};

use rungs_diagnosis::internal::{Finding, Standing};
use rungs_diagnosis::names;
use rungs_syntax::{Error, ErrorKind, Result, read_file};

use crate::assignment::{Assignment, Grammar, Places, Remarks};
use crate::draft::{Draft, apply_flags, draft};
use crate::examine::{Diagnosed, Examiner, in_order};
use crate::host::{HOSTS, Host, Loaded, Reply, Request, entries, files_under, require_a_file};
use crate::key::Key;
use crate::running::{Attempt, Running};
use crate::suite::Expected;
use crate::tree::{Label, Tree};
use crate::{Role, Settings};

/// All that is made once for a class.
pub(crate) struct Prepared {
    pub(crate) host: &'static dyn Host,
    pub(crate) key: Key,
    /// The solution's file or folder.
    pub(crate) path: PathBuf,
    /// The solution's files, which supply any module that a student has not handed in.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
    /// The solution's functions that take terms and are no exercises.
    pub(crate) left_alone: Vec<String>,
}

fn usage(message: String) -> Error {
    Error::new(ErrorKind::Usage, message)
}

fn load_solution(
    host: &dyn Host,
    path: &Path,
    grammar: Option<&Grammar>,
    options: &[String],
    settings: &Settings,
) -> Result<Loaded> {
    require_a_file(path)?;
    let is_wanted = |name: &str| settings.is_likely_an_exercise(name);
    match host.load(&Request {
        path,
        lent: &[],
        is_wanted: &is_wanted,
        grammar,
        options,
        interrupt: &settings.interrupt,
    }) {
        Ok(Loaded { complaint: Some(complaint), .. }) => {
            Err(usage(format!("nobody has been marked, as the reference's {complaint}")))
        }
        Err(error) if matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Invalid) => {
            Err(usage(format!("nobody has been marked, as the reference cannot be loaded: {}", error.message())))
        }
        loaded => loaded,
    }
}

/// Edits an assignment by the flags, and keeps the running solution in step with it.
pub(crate) fn with_flags(
    assignment: &mut Assignment,
    running: &mut Running,
    settings: &Settings,
    is_a_solution: bool,
) -> Result<Vec<String>> {
    let before = assignment.clone();
    let warnings = apply_flags(assignment, settings, is_a_solution)?;
    running
        .keep_only(&Vec::from_iter(assignment.exercises.iter().filter_map(|exercise| before.exercise(&exercise.name))));
    Ok(warnings)
}

impl Prepared {
    pub(crate) fn from_solution(host: &'static dyn Host, path: &Path, settings: &Settings) -> Result<Prepared> {
        let loaded = load_solution(host, path, None, &settings.compiler_options, settings)?;
        let Draft { mut assignment, mut running, left_alone, uncalled } = draft(host, loaded, settings, true)?;
        assignment.solution = path.to_string_lossy().into_owned();
        let mut warnings = with_flags(&mut assignment, &mut running, settings, true)?;
        let refused =
            assignment.exercises.iter().zip(&running.attempts).filter(|(_, attempt)| attempt.bound().is_none());
        for name in uncalled.iter().map(|(name, _)| name).chain(refused.map(|(exercise, _)| &exercise.name)) {
            warnings.push(format!(
                "`{name}` is not graded, as we could not work out how to call it: give it a `call` in the `--draft`"
            ));
        }
        let mut examples = Vec::new();
        for (index, exercise) in assignment.exercises.iter().enumerate() {
            let terms = running.evaluate(index, &exercise.examples)?.into_iter();
            examples.push(Vec::from_iter(terms.map(|term| Tree::tuple(term.ok()))));
        }
        let key = Key::new(assignment, Some(running));
        let mut prepared = Prepared::new(host, path, key, examples.clone(), warnings, settings)?;
        // These are only the solution's constants. One that is no fair test must not become binding by being in the draft.
        for (index, tests) in examples.iter().enumerate() {
            let mut answers = prepared.key.expected(index, &Vec::from_iter(tests))?.into_iter();
            prepared.key.assignment.exercises[index]
                .examples
                .retain(|_| answers.next().is_some_and(|it| it.is_specified()));
        }
        Ok(Prepared { left_alone, ..prepared })
    }

    /// The spans of its errors point into the file at `path`. The `reference`, if any, is used in place of the one that it names.
    pub(crate) fn from_assignment(path: &Path, reference: Option<&Path>, settings: &Settings) -> Result<Prepared> {
        let (mut assignment, places) = Assignment::read(&read_file(path)?)?;
        let known = Vec::from_iter(HOSTS.iter().map(|host| host.name())).join(", ");
        let host = HOSTS.into_iter().find(|host| host.name() == assignment.host);
        let host = host.ok_or_else(|| usage(format!("expected one of {known}")).at(places.host))?;
        host.require()?;
        let beside = path.parent().unwrap_or(Path::new("")).join(&assignment.solution);
        // A draft names the solution as the command line did, and may have been saved in another folder.
        let named = if beside.exists() || !Path::new(&assignment.solution).exists() {
            beside
        } else {
            PathBuf::from(&assignment.solution)
        };
        let solution = reference.map_or(named, Path::to_owned);
        require_a_file(&solution)
            .map_err(|error| if reference.is_none() { error.at(places.solution) } else { error })?;

        let options = [&assignment.options[..], &settings.compiler_options].concat();
        let mut told = settings.clone();
        told.roles.extend(assignment.exercises.iter().map(|exercise| (exercise.name.clone(), Some(exercise.role))));
        let loaded = load_solution(host, &solution, Some(&assignment.grammar), &options, &told)?;
        let mut running = Running::of_the_solution(loaded, &assignment, settings)?;
        let mut examples = checked_examples(&assignment, &places, &mut running)?;
        let before = assignment.clone();
        let mut warnings = with_flags(&mut assignment, &mut running, settings, true)?;
        let kept = Vec::from_iter(assignment.exercises.iter().filter_map(|exercise| before.exercise(&exercise.name)));
        let examples = Vec::from_iter(kept.iter().map(|index| std::mem::take(&mut examples[*index])));
        let mut key = Key::new(assignment, Some(running));
        for (index, (tests, stored)) in examples.iter().zip(kept).enumerate() {
            key.expectations[index].examples = tests.clone();
            let answers = key.expected(index, &Vec::from_iter(tests))?;
            for example in (0..tests.len()).filter(|example| !answers[*example].is_specified()) {
                if before.forms(&before.exercises[stored]).sites(&tests[example]).is_none()
                    && let Ok(reply) = key.with_the_solution(|it| it.ask_as_source(index, &tests[example]))?
                    && matches!(reply, Reply::Value(_) | Reply::Failed(_) | Reply::Threw(_))
                {
                    key.expectations[index].source_examples.push((tests[example].clone(), reply));
                    continue;
                }
                let why = "cannot be run: the solution has no answer for it to compare with, or a flag leaves out a constructor of it";
                // The drafts of version 1 listed such examples themselves, and must still open.
                if !places.is_version_1 {
                    return Err(usage(format!("this example {why}")).at(places.exercises[stored].2[example]));
                }
                warnings.push(format!("the example `{}` {why}", before.exercises[stored].examples[example]));
            }
        }
        Prepared::new(host, &solution, key, examples, warnings, settings)
    }

    pub(crate) fn new(
        host: &'static dyn Host,
        path: &Path,
        mut key: Key,
        mut examples: Vec<Vec<Tree>>,
        mut warnings: Vec<String>,
        settings: &Settings,
    ) -> Result<Prepared> {
        let done = vec![None; key.expectations.len()];
        let order = key.with_the_solution(|running| Ok(in_order(&key, running)))?;
        for index in order {
            // It is judged whole unless all that it joins are marked themselves.
            let exercises = &mut key.assignment.exercises;
            if exercises.iter().any(|other| other.points == 0.0 && exercises[index].joins.contains(&other.name)) {
                exercises[index].joins.clear();
            }
            key.expectations[index].model = key.first_model(index);
            let diagnosed = key.with_the_solution(|running| {
                Examiner { key: &key, running, settings, done: &done }.diagnosed(index, None)
            })?;
            if let Some(diagnosed) = diagnosed {
                warnings.extend(departures(&key, index, &diagnosed));
                key.expectations[index].model =
                    diagnosed.account.model.keeping(|mutation| mutation.mistake.name() != names::THROWS);
            }
            key.make_suite(index, std::mem::take(&mut examples[index]), settings)?;
            warnings.extend(gaps(&key, index));
            // What cannot be tested is worth nothing, so that the solution still earns all.
            let (is_tested, points) =
                (key.expectations[index].is_tested(), &mut key.assignment.exercises[index].points);
            if !is_tested {
                *points = 0.0;
            } else if *points == 0.0
                && !key.expectations[index].source_examples.is_empty()
                && settings.points.is_empty()
            {
                // The draft had nothing to give points for.
                *points = 1.0;
            }
        }
        let mut tests = key.expectations.iter().flat_map(|it| &it.suite).flat_map(|suite| &suite.tests);
        if key.assignment.compares_errors
            && !tests.any(|test| matches!(test.expected, Expected::Error { which: Some(_), .. }))
        {
            warnings.push("errors are not compared, as no `call` of the solution says which error it has met".into());
        }
        let folder =
            if path.is_dir() { path } else { path.parent().filter(|parent| parent.is_dir()).unwrap_or(Path::new(".")) };
        let files = if path.is_dir() { files_under(folder) } else { entries(folder)? };
        Ok(Prepared { host, key, path: path.to_owned(), files, warnings, left_alone: Vec::new() })
    }

    /// It is an error if there is nothing to mark, or if a function that is named as homework cannot be.
    pub(crate) fn require_an_exercise(&self, settings: &Settings) -> Result<()> {
        let is_tested = |index: usize| self.key.expectations[index].is_tested();
        let lack =
            match settings.exercises.iter().find(|name| !self.key.assignment.exercise(name).is_some_and(is_tested)) {
                Some(name) => format!("no test was found for `{name}` of the reference `{}`", self.path.display()),
                None if (0..self.key.expectations.len()).any(is_tested) => return Ok(()),
                None => format!("no function of the reference `{}` could be tested", self.path.display()),
            };
        let help = [
            &self.warnings[..],
            &["`--draft` shows what was found, and `--assignment` reads that back once it is corrected".into()],
        ]
        .concat();
        Err(usage(format!("{lack}, so nobody has been marked")).with_help(help.join("\n")))
    }

    /// The solution's functions that take a term of the homework's, and carry no points.
    pub(crate) fn unmarked(&self) -> Vec<String> {
        let marked = Vec::from_iter(self.key.assignment.exercises.iter().filter(|exercise| exercise.points > 0.0));
        let functions = self.key.solution.iter().flat_map(|solution| &solution.original.declared.functions);
        let unmarked = functions.filter(|function| {
            marked.iter().any(|exercise| function.parameters.contains(exercise.call.term()))
                && marked.iter().all(|exercise| exercise.name.rsplit('.').next() != Some(&function.name))
        });
        unmarked.map(|function| function.name.clone()).collect()
    }

    /// The assignment as TOML, with the warnings and how well each suite covers each form.
    pub(crate) fn to_toml(&self) -> String {
        let mut remarks = Remarks {
            at_the_top: self.warnings.iter().map(|warning| format!("Warning: {warning}")).collect(),
            coverage: Vec::new(),
        };
        if !self.left_alone.is_empty() {
            remarks
                .at_the_top
                .push(format!("Taken for helpers, and not tested by themselves: {}", self.left_alone.join(", ")));
        }
        for expectations in &self.key.expectations {
            let suite = expectations.suite.as_ref();
            let mut lines = Vec::from_iter(
                suite.map(|suite| format!("Its suite has {} tests. So many have each constructor:", suite.tests.len())),
            );
            for (suite, (index, form)) in
                suite.into_iter().flat_map(|suite| suite.forms.marked().map(move |form| (suite, form)))
            {
                let verdict = if suite.tested.contains(index) {
                    "tested".into()
                } else {
                    format!("NOT TESTED: {}", suite.why_untested(index))
                };
                let count = suite.tests.iter().filter(|test| test.forms.contains(index)).count();
                lines.push(format!("  {:<16} {count:>5}  {verdict}", form.name));
            }
            for (reason, count) in &expectations.left_out {
                let why =
                    reason.map_or("the solution has no answer to compare with".into(), |it| format!("`{}`", it.name()));
                lines.push(format!("Left out: {count}, as {why}"));
            }
            remarks.coverage.push(lines);
        }
        self.key.assignment.to_toml(&remarks)
    }
}

/// The examples of each exercise as tests. It is an error, at its place, if the solution does not fit the assignment.
fn checked_examples(assignment: &Assignment, places: &Places, running: &mut Running) -> Result<Vec<Vec<Tree>>> {
    let mut all = Vec::new();
    for (index, (exercise, (name, call, examples))) in assignment.exercises.iter().zip(&places.exercises).enumerate() {
        match &running.attempts[index] {
            Attempt::Bound(_) => {}
            Attempt::Refused(said) => return Err(usage(format!("the solution cannot be called so:\n{said}")).at(*call)),
            _ => return Err(usage(format!("the solution has no function called `{}`", exercise.name)).at(*name)),
        }
        let (forms, mut tests) = (assignment.forms(exercise), Vec::new());
        let mut names = forms.all.iter().flat_map(|form| [&form.name, &form.constructor]);
        if let Some(lacking) = names.find(|name| running.renaming.lacking.contains(*name)) {
            return Err(usage(format!(
                "the solution has no constructor `{lacking}` with the fields that the grammar gives it"
            ))
            .at(*name));
        }
        let has_gaps = forms.all.iter().any(|form| form.has_unknown_field);
        for ((value, place), source) in
            running.evaluate(index, &exercise.examples)?.into_iter().zip(examples).zip(&exercise.examples)
        {
            let value = value.map_err(|why| usage(format!("this example cannot be used: {why}")).at(*place))?;
            // A procedure cannot be printed, so the teacher's own text stands for the term.
            let has_a_procedure = value.walk().any(|node| node.label == Label::Function);
            let value = if has_a_procedure { Tree::leaf(Label::Numeral(as_an_argument(source).into())) } else { value };
            let test = if exercise.call.takes.len() == 1 { Tree::tuple([value]) } else { value };
            if forms.sites(&test).is_none() && !(has_gaps && test.children.len() == forms.takes.len()) {
                let wanted = crate::assignment::Field::Tuple(exercise.call.fields());
                return Err(usage(format!(
                    "this example is not a {wanted} made of the constructors that `{}` is asked about",
                    exercise.name
                ))
                .at(*place));
            }
            tests.push(test);
        }
        all.push(tests);
    }
    Ok(all)
}

fn as_an_argument(source: &str) -> String {
    if source.starts_with('(') || !source.contains(' ') { source.into() } else { format!("({source})") }
}

/// Where the solution seems to make a mistake. It is the oracle all the same.
fn departures(key: &Key, index: usize, diagnosed: &Diagnosed) -> Vec<String> {
    let (exercise, account, mut all) = (&key.assignment.exercises[index], &diagnosed.account, Vec::new());
    // One that differs from us even on a literal gives something other than values or types.
    let is_on_a_literal = |finding: &Finding| finding.seen.program.size() == 1;
    if exercise.role.is_rewriter() || account.findings.iter().any(is_on_a_literal) {
        return all;
    }
    for finding in account.findings.iter().filter(|finding| {
        exercise.joins.is_empty() && finding.mutation.is_none_or(|mutation| diagnosed.mistakes.contains(&mutation))
    }) {
        let (program, got) = (&finding.seen.program, &finding.seen.got);
        let Some(ours) = account.expected(program).filter(|ours| ours != got) else { continue };
        let seems = match finding.mutation.map(|mutation| mutation.mistake) {
            Some(mistake) if mistake.standing() == Standing::Mistake => {
                format!("seems to make the mistake `{}`", mistake.name())
            }
            Some(choice) => format!("makes the choice `{}`, which is forbidden", choice.name()),
            None => format!(
                "differs from our semantics{}",
                finding.construct.map_or(String::new(), |construct| format!(" of `{construct}`"))
            ),
        };
        let got = if matches!(got, rungs_diagnosis::Answer::Unreadable(_)) {
            "something else".into()
        } else {
            got.to_string()
        };
        all.push(format!("the solution's `{}` {seems}: for `{program}` it gives {got}, and we give {ours}. Submissions are held to the solution.", exercise.name));
    }
    all
}

/// The forms that an exercise's suite cannot test.
fn gaps(key: &Key, index: usize) -> Option<String> {
    let (exercise, suite) = (&key.assignment.exercises[index], key.expectations[index].suite.as_ref()?);
    let untested = Vec::from_iter(
        suite.forms.marked().filter(|(form, _)| !suite.tested.contains(*form)).map(|(_, form)| &*form.name),
    );
    let is_set = !exercise.is_helper || exercise.points > 0.0 && exercise.role != Role::Other;
    if untested.is_empty() || !is_set || !exercise.joins.is_empty() && !suite.tested.is_empty() {
        return None;
    }
    let unbuilt = Vec::from_iter(suite.forms.marked().filter(|(_, it)| it.has_unknown_field).map(|(_, it)| &*it.name));
    let cause =
        format!(" We cannot build what `{}` holds, such as a procedure or an indexed type.", unbuilt.join("`, `"));
    let (untested, cause) = (untested.join("`, `"), if unbuilt.is_empty() { "" } else { &cause });
    let advice = "In the `--draft`, add `examples` that use it, or put it in `without`.";
    Some(format!(
        "no test was found for `{untested}` in `{}`, so nobody is marked on that.{cause} {advice}",
        exercise.name
    ))
}
