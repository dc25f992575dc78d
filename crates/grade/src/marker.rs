//! Marking one submission, or a class of them on all cores.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;
use std::sync::{Mutex, PoisonError};
use std::thread;

use rungs_laws::internal::printable;
use rungs_syntax::{Error, ErrorKind, Result};

use crate::download::{Download, Work, as_shown, why_no_submission};
use crate::host::{
    Host, LANGUAGES, Request, choose, entries, files_under, host_of, is_same_file, name_of, require_a_file,
};
use crate::marking::{against_a_key, by_our_semantics};
use crate::preparing::Prepared;
use crate::quoting;
use crate::{Function, Role, Settings, Submission};

/// Marks submissions under one set of [`Settings`]. The same files and seed always get the same marks.
pub struct Marker {
    pub(crate) settings: Settings,
    /// What each host's compiler has said of itself, by the host's name.
    compilers: Mutex<BTreeMap<&'static str, Result<String>>>,
    pub(crate) prepared: Option<Prepared>,
}

impl fmt::Debug for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let solution = self.prepared.as_ref().map(|prepared| &prepared.path);
        f.debug_struct("Marker").field("settings", &self.settings).field("solution", &solution).finish_non_exhaustive()
    }
}

impl Marker {
    /// With no solution, our own semantics is the oracle, for the constructs that it knows.
    ///
    /// It is an error if the settings name a choice that there is not.
    pub fn new(settings: Settings) -> Result<Marker> {
        settings.check().map(|()| Marker { settings, compilers: Mutex::default(), prepared: None })
    }

    /// Makes the teacher's solution the oracle: drafts an assignment from it, and makes the suites.
    ///
    /// It is an error if the solution does not compile, or has nothing that can be tested. One that differs from our own
    /// semantics only draws [a warning](Marker::warnings).
    pub fn with_reference(self, path: &Path) -> Result<Marker> {
        let prepared = self.drafted(path)?;
        prepared.require_an_exercise(&self.settings).map(|()| Marker { prepared: Some(prepared), ..self })
    }

    /// Like [`Marker::with_reference`], but by a stored assignment, which [`Marker::draft`] makes. The solution is the
    /// `reference`, or else the one that the assignment names.
    ///
    /// It is an error if the assignment is badly made or does not fit the solution, and the error's span is then the place in
    /// its file.
    pub fn with_assignment(self, path: &Path, reference: Option<&Path>) -> Result<Marker> {
        let prepared = Prepared::from_assignment(path, reference, &self.settings)?;
        prepared.require_an_exercise(&self.settings).map(|()| Marker { prepared: Some(prepared), ..self })
    }

    /// The assignment that would be guessed from the solution at `path`, as commented TOML for the teacher to correct. It is an
    /// error if the solution does not compile.
    pub fn draft(&self, path: &Path) -> Result<String> {
        self.drafted(path).map(|prepared| prepared.to_toml())
    }

    fn drafted(&self, path: &Path) -> Result<Prepared> {
        require_a_file(path)?;
        let host = host_of(path)?;
        self.compiler(host).and_then(|_| Prepared::from_solution(host, path, &self.settings))
    }

    /// The name and version of a host's compiler. It is an error if that is missing or broken.
    fn compiler(&self, host: &dyn Host) -> Result<String> {
        let mut known = self.compilers.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(host.name()).or_insert_with(|| host.require()).clone()
    }

    /// The assignment that is in force, in the same form; `None` if there is no solution.
    pub fn assignment(&self) -> Option<String> {
        self.prepared.as_ref().map(Prepared::to_toml)
    }

    /// What the teacher should know of the solution, its suites and the settings.
    pub fn warnings(&self) -> &[String] {
        self.prepared.as_ref().map_or(&[], |prepared| &prepared.warnings)
    }

    /// The submissions at `paths`. A file is one. A folder is a class: each subfolder is one, and so is each source file
    /// directly in it, unless it is the reference, or only serves or tests the others.
    ///
    /// It is an error if there are none, or if their compiler is missing or broken.
    pub fn submissions(&self, paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
        let mut all = Vec::new();
        for path in paths {
            require_a_file(path)?;
            let inside = if path.is_dir() { entries(path)? } else { vec![path.clone()] };
            let work = |entry: PathBuf| Work::of(&entry, path.is_dir() && !entry.is_dir());
            all.extend(inside.into_iter().map(work));
        }
        let mut download = Download::of(all)?;
        self.sift(&mut download)?;
        Ok(download.works.into_iter().map(|work| work.path).collect())
    }

    /// Passes over the entries of a download that are no submissions. It is an error as for [`Marker::submissions`].
    #[doc(hidden)]
    pub fn sift(&self, download: &mut Download) -> Result<()> {
        let (solution, loose) = (self.prepared.as_ref(), download.works.iter().filter(|work| work.is_loose));
        let is_the_solution = |path: &Path| solution.is_some_and(|prepared| is_same_file(&prepared.path, path));
        let loose: Vec<_> = loose.map(|work| work.path.clone()).collect();
        let mut reasons =
            why_no_submission(&loose, solution.map(|prepared| prepared.host), &|name| self.is_wanted(name)).into_iter();
        let is_a_class = download.works.len() > 1 || !loose.is_empty();
        download.pass_over_where(|work| {
            let reason = if work.is_loose { reasons.next().flatten() } else { None };
            let is_among_others = is_a_class && (work.is_loose || work.path.is_dir());
            if is_among_others && is_the_solution(&work.path) { Some("it is the solution".into()) } else { reason }
        });
        let hosts: Vec<_> = download.works.iter().map(|work| host_of(&work.path)).collect();
        match hosts.iter().find(|host| host.is_ok()).or(hosts.first()) {
            Some(host) => {
                host.clone().and_then(|host| self.compiler(solution.map_or(host, |prepared| prepared.host))).map(drop)
            }
            None => Err(Error::new(ErrorKind::File, format!("there is no submission in {LANGUAGES}, and no folder"))),
        }
    }

    /// Whether a function of this name may be an exercise.
    fn is_wanted(&self, name: &str) -> bool {
        self.homework().any(|it| it == name) || self.settings.is_likely_an_exercise(name)
    }

    /// The functions that a submission must have, without their modules.
    fn homework(&self) -> impl Iterator<Item = &str> {
        let exercises = self.prepared.iter().flat_map(|prepared| &prepared.key.assignment.exercises);
        exercises.filter(|exercise| !exercise.is_helper).filter_map(|exercise| exercise.name.rsplit('.').next())
    }

    fn fill_in(&self, path: &Path, submission: &mut Submission) -> Result<()> {
        require_a_file(path)?;
        let (host, lent) = match &self.prepared {
            _ if self.settings.interrupt.load(Ordering::Relaxed) => return Err(Error::interrupt()),
            Some(prepared) if path.is_dir() || prepared.host.is_source(path) => (prepared.host, &prepared.files[..]),
            Some(_) => return Err(Error::new(ErrorKind::File, "it is not in the solution's language")),
            None => (host_of(path)?, &[][..]),
        };
        submission.compiler = Some(self.compiler(host)?);
        let assignment = self.prepared.as_ref().map(|prepared| &prepared.key.assignment);
        // Where the exercises are all there by their names, a file that only looks like work, such as its tests, is left alone.
        let files = files_under(path);
        let sources = files.iter().filter(|file| host.is_source(file));
        let defined: Vec<_> = sources.flat_map(|file| host.sketch(file).definitions).map(|(name, _)| name).collect();
        let has_them_all = assignment.is_some() && self.homework().all(|name| defined.iter().any(|it| it == name));
        let request = Request {
            path,
            lent,
            is_wanted: &|name| if has_them_all { self.homework().any(|it| it == name) } else { self.is_wanted(name) },
            grammar: assignment.map(|assignment| &assignment.grammar),
            options: assignment.map_or(&self.settings.compiler_options, |assignment| &assignment.options),
            interrupt: &self.settings.interrupt,
        };
        let chosen = choose(host, &files, lent, request.is_wanted);
        (submission.loaded, submission.versions) =
            (if path.is_dir() { chosen.roots } else { vec![path.into()] }, chosen.versions);
        let loaded = host.load(&request).or_else(|error| {
            // A stray file that does not compile must not hide another version that does.
            let rival = submission.versions.iter_mut().find(|it| it.is_a_rival && error.kind() == ErrorKind::Syntax);
            let Some(rival) = rival.filter(|_| submission.loaded.len() == 1) else { return Err(error) };
            let loaded = host.load(&Request { path: &rival.file, ..request }).map_err(|_| error)?;
            std::mem::swap(&mut rival.file, &mut rival.of);
            Ok(loaded)
        })?;
        (submission.compiled, submission.message, submission.loaded) =
            (true, loaded.complaint.clone(), loaded.files.clone());
        match &self.prepared {
            Some(prepared) => against_a_key(prepared, loaded, &self.settings, submission),
            None => by_our_semantics(host, loaded, &self.settings, submission),
        }
    }

    /// Marks one file, or one folder of modules. Whatever goes wrong is in the result.
    pub fn mark(&self, path: &Path) -> Submission {
        let (student, warnings) = (name_of(&path.with_extension("")), self.warnings().to_vec());
        let mut submission = Submission { path: as_shown(path), student, warnings, ..Submission::default() };
        if let Err(error) = self.fill_in(path, &mut submission) {
            // Only what the compiler refuses is known to be the student's fault.
            submission.is_unfinished = error.kind() != ErrorKind::Syntax;
            let unfinished = || format!("not graded: {}", printable(error.message(), quoting::PARAGRAPH));
            submission.message = Some(if submission.is_unfinished { unfinished() } else { error.message().into() });
            submission.machines_fault = Some(error).filter(|error| error.kind() == ErrorKind::Usage);
        }
        let own = submission.loaded.iter().filter(|file| file.starts_with(path));
        submission.files = own.map(|file| as_shown(file)).collect();
        let exercises = self.prepared.iter().flat_map(|it| &it.key.assignment.exercises).filter(|it| !it.is_helper);
        let named = self.settings.points.iter().map(|(name, points)| (name, Role::Evaluator, *points));
        let named = named.chain(self.settings.exercises.iter().map(|name| (name, Role::Evaluator, 1.0)));
        for (name, role, points) in
            exercises.map(|exercise| (&exercise.name, exercise.role, exercise.points)).chain(named)
        {
            if submission.functions.iter().all(|function| function.name != *name) {
                let missing = Function { points, ..Function::not_attempted(name, role) };
                submission.functions.push(if submission.is_unfinished {
                    missing.not_judged("grading did not finish")
                } else {
                    missing
                });
            }
        }
        if let Some(prepared) = self.prepared.as_ref().filter(|_| self.settings.exercises.is_empty()) {
            submission.unmarked = prepared.unmarked();
            let names = Some(submission.unmarked.join("`, `")).filter(|names| !names.is_empty());
            submission.left_alone.extend(names.map(|names| format!("`{names}`: in the solution, and not marked")));
        }
        submission
    }

    /// Marks each of `paths`, telling `progress` of each as it ends. After an interrupt, the rest have only a message.
    pub fn mark_all(&self, paths: &[PathBuf], progress: impl Fn(&Submission) + Sync) -> Vec<Submission> {
        on_all_cores(paths, |path| self.mark(path), progress)
    }

    /// [`Marker::mark_all`] for a download, with a row for each student.
    #[doc(hidden)]
    pub fn mark_download(&self, download: &Download, progress: impl Fn(&Submission) + Sync) -> Vec<Submission> {
        download.rows(self.mark_all(&download.works.iter().map(|work| work.path.clone()).collect::<Vec<_>>(), progress))
    }
}

/// What `mark` makes of each of `paths`, in their order.
pub(crate) fn on_all_cores(
    paths: &[PathBuf],
    mark: impl Fn(&Path) -> Submission + Sync,
    progress: impl Fn(&Submission) + Sync,
) -> Vec<Submission> {
    let (waiting, marked) = (Mutex::new(paths.iter().enumerate()), Mutex::new(Vec::new()));
    let work = || {
        while let Some((index, path)) = waiting.lock().ok().and_then(|mut waiting| waiting.next()) {
            let submission = mark(path);
            progress(&submission);
            if let Ok(mut marked) = marked.lock() {
                marked.push((index, submission));
            }
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from).min(paths.len());
    thread::scope(|scope| {
        for _ in 0..cores {
            // A result may be some thousands of nodes deep.
            let _ = thread::Builder::new().stack_size(32 << 20).spawn_scoped(scope, work);
        }
    });
    work();
    let mut marked = marked.into_inner().unwrap_or_default();
    marked.sort_by_key(|(index, _)| *index);
    marked.into_iter().map(|(_, submission)| submission).collect()
}
