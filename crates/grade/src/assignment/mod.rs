//! An assignment, as plain data. Everything that is guessed about a solution ends up here, where the teacher can read and
//! correct it. The code that comes after is exact.

mod build;
mod forms;
mod grammar;
mod print;
mod read;
pub(crate) mod translation;

use std::collections::{BTreeMap, BTreeSet};

use rungs_core::{Minus, Scope, Strategy};
use rungs_syntax::Construct;

use crate::Role;
use crate::tree::Word;
pub(crate) use build::{Builder, NAMES, NUMBERS, random_name, with_number};
pub(crate) use forms::{Form, FormSet, Forms, Site, names_of};
pub(crate) use grammar::{Constructor, Field, Grammar, Sort, is_reserved};
pub(crate) use print::Remarks;
pub(crate) use read::Places;

/// The version of the stored format.
const VERSION: i64 = 2;
/// The variable of a call that holds a first environment, in a language whose programs cannot bind a name themselves.
pub(crate) const ENVIRONMENT: &str = "env";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Assignment {
    /// The language that the solution is written in.
    pub(crate) host: String,
    /// The solution's file or folder. In a stored assignment it is relative to that file.
    pub(crate) solution: String,
    /// For the host's compiler.
    pub(crate) options: Vec<String>,
    pub(crate) unspecified: BTreeSet<Unspecified>,
    /// Whether it matters which error a function gives.
    pub(crate) compares_errors: bool,
    pub(crate) semantics: Semantics,
    pub(crate) grammar: Grammar,
    pub(crate) values: Values,
    /// For each sort, which of our constructs its forms stand for.
    pub(crate) meanings: BTreeMap<Word, Vec<(Word, Construct)>>,
    pub(crate) exercises: Vec<Exercise>,
}

/// Programs on which a submission may do anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Unspecified {
    /// Those that meet a case which the solution has not written.
    Gaps,
    /// Those that have one name twice in a list, as two parameters may.
    RepeatedNames,
    /// Those with a call that has too many or too few arguments, if the solution lets that pass.
    Arity,
    /// Those that may divide a negative whole number, which languages round in different ways.
    Rounding,
    /// Those in which the solution's substitution could capture a free name, and does not rename.
    Capture,
    /// Those with a negative literal inside a larger term.
    NegativeLiterals,
    /// Those that need a name from the solution's first environment.
    PredefinedNames,
    /// Those whose answer has a number so large that the width of an integer may show.
    LargeNumbers,
    /// Those that the solution's type checker refuses. The checker itself is still asked them.
    IllTyped,
    /// All on which the solution fails.
    Errors,
}

impl Unspecified {
    /// Version 1 of the stored format had no words for these, and always left them out.
    const SINCE_VERSION_2: [Unspecified; 4] =
        [Self::Capture, Self::NegativeLiterals, Self::PredefinedNames, Self::LargeNumbers];

    pub(crate) fn by_default() -> BTreeSet<Unspecified> {
        [Self::Gaps, Self::RepeatedNames, Self::Arity, Self::Rounding]
            .into_iter()
            .chain(Self::SINCE_VERSION_2)
            .collect()
    }

    pub(crate) fn name(self) -> &'static str {
        print::name_in(&UNSPECIFIED, &self)
    }
}

/// What the teacher has settled of the choices on which courses differ.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Semantics {
    pub(crate) minus: Option<Minus>,
    pub(crate) scope: Option<Scope>,
    pub(crate) strategy: Option<Strategy>,
    pub(crate) allowed: Vec<String>,
    pub(crate) forbidden: Vec<String>,
}

/// The sorts and constructors that are not compared, or not sent, as plain trees.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values {
    /// The sorts that are types. Their constructors annotate terms, and carry no marks.
    pub(crate) types: BTreeSet<Word>,
    /// Constructors that say that a program has failed.
    pub(crate) errors: BTreeSet<Word>,
    /// Constructors of functions, which are not looked into.
    pub(crate) functions: BTreeSet<Word>,
    /// Constructors that match up to renaming.
    pub(crate) locations: BTreeSet<Word>,
    pub(crate) type_variables: BTreeSet<Word>,
    /// Constructors that arise only while a program runs, such as closures.
    pub(crate) never_sent: BTreeSet<Word>,
}

/// One function that is tested.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Exercise {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) points: f64,
    /// Whether a submission need not have it. With no points, it is tested only to find where another's fault lies.
    pub(crate) is_helper: bool,
    pub(crate) call: Call,
    /// The exercises that it only puts together. It is then judged on that alone.
    pub(crate) joins: Vec<String>,
    /// For a function that gives a term: the exercise that runs that term, so that terms which mean the same match.
    pub(crate) run_by: Option<String>,
    /// Whether it gives a list whose order and repeats do not matter.
    pub(crate) is_unordered: bool,
    /// The forms that it is not asked about.
    pub(crate) without: Vec<Word>,
    /// The teacher's own programs, in the host language.
    pub(crate) examples: Vec<String>,
}

/// One line of the host language that calls a function.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    pub(crate) line: String,
    /// The variables of the line, and what each holds. A test is a tuple of these.
    pub(crate) takes: Vec<(String, Field)>,
    /// What the line gives if it does not fail.
    pub(crate) gives: Field,
}

impl Assignment {
    pub(crate) fn exercise(&self, name: &str) -> Option<usize> {
        self.exercises.iter().position(|exercise| exercise.name == name)
    }

    pub(crate) fn runner_of(&self, exercise: &Exercise) -> Option<usize> {
        self.exercise(exercise.run_by.as_ref()?)
    }

    pub(crate) fn meaning(&self, form: &Form) -> Option<Construct> {
        let of_its_sort = self.meanings.get(&form.sort)?;
        of_its_sort.iter().find(|(name, _)| *name == form.name).map(|(_, construct)| *construct)
    }

    /// Drops all but these sorts, and what is said of the others.
    pub(crate) fn keep_only(&mut self, sorts: &BTreeSet<Word>) {
        self.grammar.sorts.retain(|sort| sorts.contains(&sort.name));
        self.values.types.retain(|sort| sorts.contains(sort));
        for (_, constructors) in self.values.classes() {
            constructors.retain(|name| self.grammar.constructors().any(|(_, constructor)| constructor.name == *name));
        }
        // What a closure holds is never looked at.
        for constructor in self.grammar.sorts.iter_mut().flat_map(|sort| &mut sort.constructors) {
            for field in constructor.fields.iter_mut().filter(|field| field.sorts().any(|sort| !sorts.contains(sort))) {
                *field = Field::Unknown;
            }
        }
    }

    /// The forms that an exercise's tests are made of.
    pub(crate) fn forms(&self, exercise: &Exercise) -> Forms {
        let mut forms = Forms::new(&self.grammar, &self.values, exercise.call.fields(), &exercise.without);
        forms.main = exercise.call.main();
        forms
    }

    /// The forms of a sort and of all that it holds.
    pub(crate) fn forms_of(&self, sort: &Word) -> Forms {
        Forms::new(&self.grammar, &self.values, vec![Field::Sort(sort.clone())], &[])
    }
}

impl Values {
    /// Each set of constructors, with its key in a stored assignment.
    fn classes(&mut self) -> [(&'static str, &mut BTreeSet<Word>); 5] {
        [
            ("errors", &mut self.errors),
            ("functions", &mut self.functions),
            ("locations", &mut self.locations),
            ("type_variables", &mut self.type_variables),
            ("never_sent", &mut self.never_sent),
        ]
    }
}

impl Exercise {
    /// Whether it is tested only to find where another function's fault lies.
    pub(crate) fn is_only_a_helper(&self) -> bool {
        self.is_helper && self.points == 0.0
    }

    /// Whether the term that it gives is judged by what that comes to, and not by its shape.
    pub(crate) fn is_judged_by_meaning(&self) -> bool {
        self.role.is_rewriter() || self.run_by.is_some()
    }
}

impl Call {
    pub(crate) fn fields(&self) -> Vec<Field> {
        self.takes.iter().map(|(_, field)| field.clone()).collect()
    }

    /// The sort of the term, if a term is all that it takes.
    pub(crate) fn only_sort(&self) -> Option<&Word> {
        if let [(_, field)] = &self.takes[..] { field.sort() } else { None }
    }

    /// What the variable `t` holds.
    pub(crate) fn term(&self) -> &Field {
        &self.takes[self.main()].1
    }

    /// The index of the variable that holds the term that is worked on, which is the one called `t`.
    pub(crate) fn main(&self) -> usize {
        self.takes.iter().position(|(name, _)| name == "t").unwrap_or(self.takes.len().saturating_sub(1))
    }
}

impl Role {
    pub(crate) fn is_evaluator(self) -> bool {
        matches!(self, Role::Evaluator | Role::DynamicEvaluator)
    }

    /// Whether it gives a term that must mean what the given one does.
    pub(crate) fn is_rewriter(self) -> bool {
        matches!(self, Role::Elaborator | Role::Optimiser)
    }
}

/// How each is written in a stored assignment.
const ROLES: [(&str, Role); 8] = [
    ("evaluator", Role::Evaluator),
    ("dynamic", Role::DynamicEvaluator),
    ("checker", Role::Checker),
    ("elaborator", Role::Elaborator),
    ("optimiser", Role::Optimiser),
    ("subst", Role::Subst),
    ("stepper", Role::Stepper),
    ("function", Role::Other),
];
const UNSPECIFIED: [(&str, Unspecified); 10] = [
    ("gaps", Unspecified::Gaps),
    ("repeated-names", Unspecified::RepeatedNames),
    ("arity", Unspecified::Arity),
    ("rounding", Unspecified::Rounding),
    ("capture", Unspecified::Capture),
    ("negative-literals", Unspecified::NegativeLiterals),
    ("predefined-names", Unspecified::PredefinedNames),
    ("large-numbers", Unspecified::LargeNumbers),
    ("ill-typed", Unspecified::IllTyped),
    ("errors", Unspecified::Errors),
];
const MINUS: [(&str, Minus); 3] = [("error", Minus::Error), ("zero", Minus::Zero), ("int", Minus::Int)];
const SCOPES: [(&str, Scope); 2] = [("static", Scope::Static), ("dynamic", Scope::Dynamic)];
const STRATEGIES: [(&str, Strategy); 3] =
    [("value", Strategy::Value), ("name", Strategy::Name), ("need", Strategy::Need)];
