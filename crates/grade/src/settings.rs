//! What the teacher has said.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rungs_core::{Minus, Scope, Strategy};
use rungs_syntax::{Construct, Error, ErrorKind, Result};

use crate::mistakes::require_known;
use crate::role::{Role, is_for_show, role_by_name};

/// How to grade. By default everything is found out from the files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The functions that are the homework. Each is tested by itself, carries points and must be there, and no other is marked.
    /// If there are none, they are guessed.
    pub exercises: Vec<String>,
    /// Whether a function must fail with the very error that the solution does. By default any error matches any other.
    pub compares_errors: bool,
    /// Choices and mistakes that are no fault, by name.
    pub allowed: Vec<String>,
    /// Choices that are a fault, by name.
    pub forbidden: Vec<String>,
    /// What subtraction must do below zero.
    pub minus: Option<Minus>,
    /// The scope that every evaluator must have.
    pub scope: Option<Scope>,
    /// When every evaluator must evaluate an argument.
    pub strategy: Option<Strategy>,
    /// Functions whose role is not to be guessed. `None` leaves one alone.
    pub roles: Vec<(String, Option<Role>)>,
    /// Constructors whose meaning is not to be guessed. `None` leaves one alone.
    pub constructors: Vec<(String, Option<Construct>)>,
    /// Constructs that are not to be asked about.
    pub without: Vec<Construct>,
    /// What each function is worth. If there are any, the others are worth nothing; if none, each is worth 1.
    pub points: Vec<(String, f64)>,
    /// For the compiler, such as `-XLambdaCase`.
    pub compiler_options: Vec<String>,
    /// Chooses the random programs.
    pub seed: u64,
    /// How many random programs each function is asked, after the fixed ones.
    pub count: usize,
    /// How long one program may take.
    pub timeout: Duration,
    /// Ends the grading soon after it is set.
    pub interrupt: Arc<AtomicBool>,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            exercises: Vec::new(),
            compares_errors: false,
            allowed: Vec::new(),
            forbidden: Vec::new(),
            minus: None,
            scope: None,
            strategy: None,
            roles: Vec::new(),
            constructors: Vec::new(),
            without: Vec::new(),
            points: Vec::new(),
            compiler_options: Vec::new(),
            seed: 1,
            count: 300,
            timeout: Duration::from_secs(2),
            interrupt: Arc::default(),
        }
    }
}

impl Settings {
    pub(crate) fn check(&self) -> Result<()> {
        self.allowed.iter().chain(&self.forbidden).try_for_each(|name| require_known(name))?;
        if !self.exercises.is_empty() && !self.points.is_empty() {
            let mut named = self.exercises.iter().chain(self.points.iter().map(|(name, _)| name));
            if let Some(name) = named.find(|name| !self.exercises.contains(name) || self.points_of(name).is_none()) {
                let message = format!("`{name}` is named in only one of `--exercises` and `--points`");
                return Err(Error::new(ErrorKind::Usage, message));
            }
        }
        match self.allowed.iter().find(|name| self.forbidden.contains(name)) {
            Some(name) => Err(Error::new(ErrorKind::Usage, format!("`{name}` is both allowed and forbidden"))),
            None => Ok(()),
        }
    }

    /// What has been said of a function's role, if anything.
    pub(crate) fn role_of(&self, function: &str) -> Option<Option<Role>> {
        self.roles.iter().find(|(name, _)| name == function).map(|(_, role)| *role)
    }

    pub(crate) fn points_of(&self, function: &str) -> Option<f64> {
        self.points.iter().find(|(name, _)| name == function).map(|(_, points)| *points)
    }

    /// Whether the teacher has named it as homework, perhaps with its module.
    pub(crate) fn names(&self, function: &str) -> bool {
        self.exercises.iter().any(|name| name == function || name.rsplit('.').next() == Some(function))
    }

    /// Whether a file that defines a function of this name is worth loading.
    pub(crate) fn is_likely_an_exercise(&self, function: &str) -> bool {
        if !self.exercises.is_empty() {
            return self.names(function);
        }
        self.role_of(function).map_or(role_by_name(function).is_some() && !is_for_show(function), |role| role.is_some())
    }
}
