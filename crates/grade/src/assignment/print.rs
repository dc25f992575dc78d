//! An assignment as TOML, with comments that tell the teacher what each part is for.

use std::fmt::Display;

use toml_writer::{ToTomlKey, ToTomlValue};

use super::{Assignment, Exercise, MINUS, ROLES, SCOPES, STRATEGIES, UNSPECIFIED, VERSION};

/// What is said beside an assignment, and is no part of it.
#[derive(Default)]
pub(crate) struct Remarks {
    pub(crate) at_the_top: Vec<String>,
    /// For each exercise.
    pub(crate) coverage: Vec<Vec<String>>,
}

const INTRODUCTION: &str = "\
# An assignment for `rungs grade --assignment`. All of it was guessed from the solution: correct whatever is wrong.
";
const ON_UNSPECIFIED: &str = "\
# Programs on which a submission may do anything. Each exercise shows how many each word has left out.
#   gaps               the solution meets a case that it has not written
#   repeated-names     a list has one name twice
#   arity              a call has too many or too few arguments, and the solution lets that pass
#   rounding           it both subtracts and divides, so that a negative number may be rounded
#   capture            the solution's substitution could capture a free name, and does not rename
#   negative-literals  a negative literal is inside a larger term
#   predefined-names   it needs a name from the solution's first environment
#   large-numbers      its answer has a number beyond 2^30
#   ill-typed          the solution's type checker refuses it
#   errors             the solution fails on it
";
const ON_CHOICES: &str = "\
# Choices and mistakes that are no fault, and choices that are one. `minus`, `scope` and `strategy` may be set here too.
";
const ON_THE_GRAMMAR: &str = "\
# The data types. A field is a sort, `name`, `int`, `real`, `bool`, `char`, a list `[…]`, a tuple `(…, …)` or an option `…?`.
# One that holds only certain words is written '\"+\" | \"*\"'.
";
const ON_VALUES: &str = "\
# How results are compared. Any error matches any other, and so does any function. Locations and type variables match up
# to renaming. `types` are the sorts that only annotate terms, and `never_sent` the constructors that no program has.
";
const ON_MEANINGS: &str = "\
# The constructors that act as constructs of ours. They get our aimed programs, and their mistakes can be named.
# The others are graded all the same.
";
const ON_EXERCISES: &str = "\
# Each `call` is one line of the host language. It is given what `takes` names, and `t` is the term. An exercise may have:
#   examples  programs of your own, which are always tested, and are mutated: a long recursion is seldom found without one
#   without   constructors that it is not asked about
#   joins     the exercises that it only puts together; it is then judged on that alone
#   run_by    the exercise that runs the terms which it gives, so that two that mean the same match
#   helper    true if a submission need not have it: its points then count only in one that uses it
#   unordered true if it gives a list that stands for a set
";

fn string(text: impl Display) -> String {
    text.to_string().to_toml_value()
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(string).collect::<Vec<_>>().join(", "))
}

pub(super) fn name_in<T: PartialEq>(table: &[(&'static str, T)], value: &T) -> &'static str {
    table.iter().find(|(_, known)| known == value).map_or("", |(name, _)| name)
}

fn comments(lines: &[String]) -> String {
    lines.iter().flat_map(|text| text.lines()).map(|line| format!("# {line}\n")).collect()
}

impl Assignment {
    pub(crate) fn to_toml(&self, remarks: &Remarks) -> String {
        let mut text = format!("{INTRODUCTION}{}", comments(&remarks.at_the_top));
        let mut line = |line: String| text += &(line + "\n");
        line(format!("version = {VERSION}\nhost = {}\nsolution = {}", string(&self.host), string(&self.solution)));
        line(format!("# For the compiler.\noptions = {}\n", list(&self.options)));
        line(format!(
            "{ON_UNSPECIFIED}unspecified = {}\n",
            list(self.unspecified.iter().map(|kind| name_in(&UNSPECIFIED, kind)))
        ));
        line(format!(
            "# Whether it matters which error a function gives.\ncompare_errors = {}\n",
            self.compares_errors
        ));
        let semantics = &self.semantics;
        line(format!("{ON_CHOICES}allow = {}\nforbid = {}", list(&semantics.allowed), list(&semantics.forbidden)));
        let settled = [
            ("minus", semantics.minus.map(|minus| name_in(&MINUS, &minus))),
            ("scope", semantics.scope.map(|scope| name_in(&SCOPES, &scope))),
            ("strategy", semantics.strategy.map(|strategy| name_in(&STRATEGIES, &strategy))),
        ];
        for (key, value) in settled {
            value.into_iter().for_each(|value| line(format!("{key} = {}", string(value))));
        }

        line(format!("\n{}", ON_EXERCISES.trim_end()));
        for (index, exercise) in self.exercises.iter().enumerate() {
            line(exercise.to_toml() + &comments(remarks.coverage.get(index).map_or(&[], Vec::as_slice)));
        }
        line(ON_THE_GRAMMAR.trim_end().into());
        for sort in &self.grammar.sorts {
            line(format!("[grammar.{}]", sort.name.to_toml_key()));
            for constructor in &sort.constructors {
                line(format!("{} = {}", constructor.name.to_toml_key(), list(&constructor.fields)));
            }
            line(String::new());
        }
        line(format!("{ON_VALUES}[values]\ntypes = {}", list(&self.values.types)));
        for (key, constructors) in self.values.clone().classes() {
            line(format!("{key} = {}", list(constructors.iter())));
        }
        line(format!("\n{}", ON_MEANINGS.trim_end()));
        for (sort, meanings) in self.meanings.iter().filter(|(_, meanings)| !meanings.is_empty()) {
            line(format!("[meanings.{}]", sort.to_toml_key()));
            for (form, construct) in meanings {
                line(format!("{} = {}", form.to_toml_key(), string(construct.name())));
            }
            line(String::new());
        }
        text.trim_end().to_owned()
    }
}

impl Exercise {
    fn to_toml(&self) -> String {
        let takes = self.call.takes.iter().map(|(name, field)| format!("{} = {}", name.to_toml_key(), string(field)));
        let (name, role, call) = (string(&self.name), string(name_in(&ROLES, &self.role)), string(&self.call.line));
        let (takes, gives) = (Vec::from_iter(takes).join(", "), string(&self.call.gives));
        let mut text = format!("[[exercise]]\nname = {name}\nrole = {role}\npoints = {}\n", self.points);
        text +=
            &format!("call = {call}\ntakes = {{ {takes} }}\ngives = {gives}\nexamples = {}\n", list(&self.examples));
        let optional = [
            ("without", (!self.without.is_empty()).then(|| list(&self.without))),
            ("joins", (!self.joins.is_empty()).then(|| list(&self.joins))),
            ("run_by", self.run_by.as_ref().map(string)),
            ("helper", self.is_helper.then(|| "true".into())),
            ("unordered", self.is_unordered.then(|| "true".into())),
        ];
        for (key, value) in optional {
            text.extend(value.map(|value| format!("{key} = {value}\n")));
        }
        text
    }
}
