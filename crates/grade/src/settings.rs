//! What the teacher has said.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use rungs_core::{Minus, Scope, Strategy};
use rungs_syntax::Construct;

use crate::Role;

/// How to grade. By default everything is found out from the files.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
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
            allowed: Vec::new(),
            forbidden: Vec::new(),
            minus: None,
            scope: None,
            strategy: None,
            roles: Vec::new(),
            constructors: Vec::new(),
            without: Vec::new(),
            points: Vec::new(),
            seed: 1,
            count: 300,
            timeout: Duration::from_secs(2),
            interrupt: Arc::default(),
        }
    }
}
