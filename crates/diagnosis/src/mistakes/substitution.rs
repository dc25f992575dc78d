//! Mistakes in `subst`.

use rungs_syntax::Construct::*;
use rungs_syntax::Stage;

use super::evaluation::MISSING_CLAUSE;
use super::{COMPOUND, EVALUATOR_DEFAULTS, Mistake};
use crate::model::{Kind, Rule, Standing, SubstAction, SubstUse};
use crate::names;

pub(super) const FORGETS_A_CONSTRUCT: &str = "subst-forgets-a-construct";

pub(super) const ALL: &[Mistake] = &[
    Mistake {
        name: names::SUBST_CAPTURES,
        kind: Kind::Capture,
        standing: Standing::OptionalChoice,
        stage: Stage::Fbae,
        explanation: "`subst` lets a binder capture a free name of the term that it puts in.\nRename the binder first. If only closed programs are graded, it cannot happen.",
        sites: &[Lambda, Bind],
        rule: Rule::Subst(|_, _, _, _| SubstAction::Correct),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "subst-skips-the-bound-term",
        kind: Kind::Substitution,
        stage: Stage::Bae,
        explanation: "`subst` skips the bound term of a `bind`.\nIn `bind x = a in b` the new x covers only b, so always substitute in a.",
        sites: &[Bind],
        ways: SubstUse::ways(2),
        rule: Rule::Subst(|x, node, index, way| {
            if index == 0 && (way == 1 || node.binder() == Some(x)) { SubstAction::Never } else { SubstAction::Correct }
        }),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: "subst-ignores-shadowing",
        kind: Kind::Substitution,
        stage: Stage::Bae,
        explanation: "`subst` replaces a name even under a new binding of it.\nStop at the body of a `bind` or a `lambda` that binds the same name.",
        sites: &[Bind, Lambda],
        usual_sites: 2,
        ways: SubstUse::ways(1),
        rule: Rule::Subst(|_, _, _, _| SubstAction::Always),
        ..EVALUATOR_DEFAULTS
    },
    Mistake {
        name: FORGETS_A_CONSTRUCT,
        kind: Kind::Substitution,
        stage: Stage::Bae,
        explanation: "`subst` forgets one construct, and leaves the names inside it as they are.\nIt must go into every subterm; look for a catch-all case.",
        sites: COMPOUND,
        ways: SubstUse::ways(4),
        rule: Rule::Subst(
            |_, _, index, way| if way == 0 || way == index + 1 { SubstAction::Never } else { SubstAction::Correct },
        ),
        ..EVALUATOR_DEFAULTS
    },
    Mistake { ways: SubstUse::ways(1), rule: Rule::Subst(|_, _, _, _| SubstAction::Fails), ..MISSING_CLAUSE },
];
