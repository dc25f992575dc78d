//! The inference rules themselves, under the names that traces and trees give them.

use rungs_engines::Engine;
use rungs_syntax::Stage;

use crate::derivation::{Proof, latex, svg, text};

/// Each line is a stage, a name, the premises and the conclusion. Where there are several names, each is a rule of its
/// own, with the word after its `=` in the place of `OP`.
const VALUES: &str = include_str!("values.txt");
const BY_SUBSTITUTION: &str = include_str!("substitution.txt");
const IN_AN_ENVIRONMENT: &str = include_str!("environment.txt");
const STEPS: &str = include_str!("steps.txt");
const TYPES: &str = include_str!("types.txt");

/// One inference rule. A name may have several, as `IfE` has one for each branch.
///
/// ```
/// use rungs_render::{Engine, Rule};
///
/// let plus = Rule::of_evaluation(Engine::Subst).into_iter().find(|it| it.name == "PlusE").unwrap();
/// assert_eq!(plus.premises, ["l ⇓ m", "r ⇓ n"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Its name.
    pub name: String,
    /// The stage that brings it in.
    pub stage: Stage,
    /// What stands over the line.
    pub premises: Vec<String>,
    /// What stands under it.
    pub conclusion: String,
}

impl Rule {
    /// The rules of an engine. The compiled ones answer to those of `env`.
    pub fn of_evaluation(engine: Engine) -> Vec<Rule> {
        let mut all = match engine {
            Engine::Step => read(STEPS, ""),
            Engine::Subst => [read(VALUES, ""), read(BY_SUBSTITUTION, "")].concat(),
            _ => [read(VALUES, "E ⊢ "), read(IN_AN_ENVIRONMENT, "E ⊢ ")].concat(),
        };
        all.sort_by_key(|it| it.stage);
        all
    }

    /// The rules of the type checker.
    pub fn of_typing() -> Vec<Rule> {
        read(TYPES, "Γ ⊢ ")
    }

    /// Each of `rules` as text.
    pub fn text(rules: &[Rule]) -> String {
        rules
            .iter()
            .map(|it| text::write(&it.proof(), 200).trim_start_matches('\n').to_owned())
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    /// A whole LaTeX document of `rules`.
    pub fn latex(rules: &[Rule]) -> String {
        latex::write(&rules.iter().map(Rule::proof).collect::<Vec<_>>())
    }

    /// A picture of `rules`.
    pub fn svg(rules: &[Rule]) -> String {
        svg::write(&rules.iter().map(Rule::proof).collect::<Vec<_>>())
    }

    fn proof(&self) -> Proof {
        Proof::schema(&self.name, &self.premises, &self.conclusion)
    }
}

/// A judgement with no turnstile of its own is given `context`.
fn read(table: &str, context: &str) -> Vec<Rule> {
    let judgement = |text: &str| {
        let is_bare = !text.contains('⊢') && (text.contains(['⇓', '⇑']) || text.contains(" : "));
        format!("{}{}", if is_bare { context } else { "" }, text.trim())
    };
    let mut all = Vec::new();
    for line in table.lines() {
        // A conclusion may have a bar of its own.
        let [stage, names, premises, conclusion] = line.splitn(4, " | ").map(str::trim).collect::<Vec<_>>()[..] else {
            continue;
        };
        for name in names.split(", ") {
            let (name, operator) = name.split_once('=').unwrap_or((name, ""));
            let premises =
                premises.split("   ").filter(|it| !it.is_empty()).map(|it| judgement(&it.replace("OP", operator)));
            let (premises, conclusion) = (premises.collect(), judgement(&conclusion.replace("OP", operator)));
            all.extend(stage.parse().map(|stage| Rule { name: name.into(), stage, premises, conclusion }));
        }
    }
    all
}
