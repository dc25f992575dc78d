//! Which choices one function may make, and which mistakes it has the means to make.

use rungs_core::{Options, Scope, Strategy};
use rungs_diagnosis::Judge;
use rungs_diagnosis::internal::{Kind, Model, Mutation, Standing};
use rungs_diagnosis::names;
use rungs_syntax::Construct;

use crate::Role;
use crate::assignment::Semantics;

pub(super) struct Policy<'a> {
    pub(super) semantics: &'a Semantics,
    pub(super) role: Role,
    /// The solution's choices. With none, any choice is allowed.
    pub(super) solution: Option<&'a Model>,
    pub(super) can_fail: bool,
    /// Whether its host is lazy. In another, an operand that is skipped was skipped on purpose, or by a slip.
    pub(super) is_lazy: bool,
    /// Whether it binds names by substitution.
    pub(super) substitutes: bool,
    /// The constructs that the `subst` which it calls gets wrong; `None` if it calls none that is tested.
    pub(super) faults_of_subst: Option<Vec<Construct>>,
    pub(super) may_be_dynamic: bool,
    /// Whether the file's own checker lets `=` compare booleans, so that its evaluator must.
    pub(super) compares_booleans: bool,
    pub(super) has_a_store: bool,
}

/// The semantics that a function of this role starts from.
pub(super) fn options(semantics: &Semantics, role: Role) -> Options {
    let scope = if role == Role::DynamicEvaluator { Scope::Dynamic } else { Scope::Static };
    Options::new()
        .with_minus(semantics.minus.unwrap_or_default())
        .with_strategy(semantics.strategy.unwrap_or(Strategy::Value))
        .with_scope(semantics.scope.unwrap_or(scope))
}

impl Semantics {
    pub(crate) fn allows(&self, name: &str) -> bool {
        self.allowed.iter().any(|allowed| allowed == name)
    }

    /// `--minus` says what subtraction does, and so forbids the other ways.
    pub(super) fn forbids(&self, name: &str) -> bool {
        self.forbidden.iter().any(|forbidden| forbidden == name)
            || self.minus.is_some() && matches!(name, names::UNDERFLOW | names::MINUS_STOPS_AT_ZERO)
    }
}

impl Policy<'_> {
    pub(super) fn is_allowed(&self, mutation: &Mutation) -> bool {
        let name = mutation.mistake.name();
        // These are put in the model beforehand. Throwing is judged apart.
        if self.semantics.allows(name) || matches!(name, names::UNTYPED_CELLS | names::THROWS) {
            return true;
        }
        !self.semantics.forbids(name)
            && match (name, self.solution) {
                // Few courses say anything of open terms.
                (names::SUBST_CAPTURES, _) => true,
                (_, Some(solution)) => solution.mutations().iter().any(|made| {
                    made.mistake == mutation.mistake
                        && (made.at == mutation.at || made.mistake.standing() != Standing::Mistake)
                }),
                (names::DYNAMIC_SCOPE, None) => self.may_be_dynamic && mutation.way == 0,
                (names::STRICT_EQUALITY, None) => mutation.way == 0 || !self.compares_booleans,
                // Courses with inference differ on what `let` generalises; it is unsafe only with a store.
                (names::MONOMORPHIC_BIND, None) => true,
                (names::POLYMORPHIC_REFERENCES, None) => !self.has_a_store,
                (_, None) => mutation.mistake.standing() != Standing::Mistake,
            }
    }

    /// What the solution does that everyone must.
    pub(super) fn required(&self) -> Vec<Mutation> {
        let is_required = |mutation: &&Mutation| {
            let name = mutation.mistake.name();
            mutation.mistake.standing() != Standing::OptionalChoice
                && !self.semantics.allows(name)
                && !self.semantics.forbids(name)
        };
        self.solution.map_or(Vec::new(), |solution| solution.mutations().iter().filter(is_required).copied().collect())
    }

    pub(super) fn is_possible(&self, mutation: &Mutation) -> bool {
        let (kind, is_a_binder) = (mutation.mistake.kind(), matches!(mutation.at, Construct::Bind | Construct::App));
        match (self.role, mutation.substitutes_everywhere()) {
            (Role::Elaborator, in_subst) => {
                in_subst.is_none() && !matches!(kind, Kind::Environments | Kind::Unevaluated)
            }
            _ if matches!(mutation.mistake.name(), names::UNTYPED_CELLS | names::THROWS) => false,
            // A substitution leaves no name to look up, and a list is seen only through what takes it apart.
            (_, None) if kind == Kind::MissingClause => {
                !(self.substitutes && mutation.at == Construct::Id
                    || matches!(mutation.at, Construct::Cons | Construct::Nil))
            }
            // A failure that is passed on in a `Maybe` is not skipped by accident.
            _ if kind == Kind::Laziness && !self.is_lazy => false,
            _ if kind == Kind::Laziness => {
                !self.can_fail
                    || mutation.judge == Judge::Value
                        && (is_a_binder || matches!(mutation.at, Construct::Cons | Construct::Pair))
            }
            (_, Some(is_everywhere)) if kind == Kind::Capture => {
                is_everywhere == self.substitutes || mutation.mistake.name() == names::CAPTURING_FIX
            }
            (_, Some(is_everywhere)) => match &self.faults_of_subst {
                Some(constructs) => constructs.contains(&mutation.at) && is_everywhere == self.substitutes,
                None => self.substitutes,
            },
            (Role::DynamicEvaluator, _) if mutation.mistake.name() == names::DYNAMIC_SCOPE => false,
            _ => kind != Kind::Environments || !self.substitutes,
        }
    }
}
