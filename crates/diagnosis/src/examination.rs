//! What a subject is to be asked, and what is known of it beforehand.

use rungs_programs::Programs;
use rungs_syntax::{Construct, Expr};

use crate::Judge;
use crate::model::{Model, Mutation};

/// The settings of one examination. Set the fields that matter, and take the rest from [`Examination::new`].
#[expect(missing_debug_implementations, reason = "it holds closures")]
pub struct Examination<'a> {
    /// The language that the subject has. Probes and shrinking keep within it.
    pub programs: Programs,
    /// Whether the subject gives values or types.
    pub judge: Judge,
    /// The model before any evidence.
    pub start: Model,
    /// The mutations that are no fault. Where one does as well as another, it is preferred.
    pub is_allowed: &'a dyn Fn(&Mutation) -> bool,
    /// The mutations that the subject could have at all, the allowed ones among them.
    pub is_possible: &'a dyn Fn(&Mutation) -> bool,
    /// The programs that may be asked.
    pub is_fair: &'a dyn Fn(&Expr) -> bool,
    /// Whether every probe is asked first. There may be thousands, so otherwise they are asked only around a fault.
    pub asks_all_probes: bool,
    /// Whether a run that never ends can be stopped. If not, the probes come first, and no program is sent that a known
    /// mistake which the subject may have would make endless.
    pub can_be_stopped: bool,
    /// The programs to ask after that, random ones as a rule. They are drawn only as they are needed.
    pub further: &'a dyn Fn() -> Box<dyn Iterator<Item = Expr> + 'a>,
    /// How many answers to the further programs are enough.
    pub count: usize,
    /// Constructs that are known to be at fault in code which the subject calls, and so are blamed first.
    pub suspects: Vec<Construct>,
    /// Constructs that no program may have.
    pub set_aside: Vec<Construct>,
    /// Is told, now and then, how many of the further programs have been answered.
    pub progress: &'a dyn Fn(usize),
}

impl<'a> Examination<'a> {
    /// All the probes and no further programs, with every mutation possible and none allowed.
    pub fn new(programs: Programs, judge: Judge, start: Model) -> Examination<'a> {
        Examination {
            programs,
            judge,
            start,
            is_allowed: &|_| false,
            is_possible: &|_| true,
            is_fair: &|_| true,
            asks_all_probes: true,
            can_be_stopped: true,
            further: &|| Box::new(std::iter::empty()),
            count: usize::MAX,
            suspects: Vec::new(),
            set_aside: Vec::new(),
            progress: &|_| {},
        }
    }
}
