//! Tests of what decides a mark. They need no compiler, since a Rust function stands in for the student's, and so they are
//! quick enough for mutation testing.

mod comparing;
mod judging;
mod rosters;
mod scoring;
mod verdicts;

use crate::assignment::{Assignment, Call, Field};
use crate::host::{Declaration, Declared, Definition, Exception, Limit, Loaded, Opaque, Plan, Reply, Session};
use crate::tree::{Label, Tree};

/// A tree as Haskell writes it, with spaces round each bracket and comma left to this. `fun` and `error` are what a view leaves.
fn tree(text: &str) -> Tree {
    fn atom(words: &mut Vec<&str>) -> Tree {
        let word = words.pop().unwrap();
        let label = match word {
            "(" | "[" => {
                let mut parts = Vec::new();
                while words.pop_if(|word| [")", "]"].contains(word)).is_none() {
                    parts.push(application(words));
                    words.pop_if(|word| *word == ",");
                }
                return match word {
                    "(" if parts.len() == 1 => parts.remove(0),
                    "(" => Tree::tuple(parts),
                    _ => Tree::new(Label::List, parts),
                };
            }
            "true" | "false" => Label::Truth(word == "true"),
            "fun" => Label::Function,
            "error" => Label::Error,
            _ if word.starts_with(char::is_lowercase) => Label::Text(word.into()),
            _ => word.parse().map_or(Label::Constructor(word.into()), Label::Number),
        };
        Tree::leaf(label)
    }
    fn application(words: &mut Vec<&str>) -> Tree {
        let mut head = atom(words);
        while words.last().is_some_and(|word| ![")", "]", ","].contains(word)) {
            head.children.push(atom(words));
        }
        head
    }
    let spaced: String =
        text.chars().flat_map(|c| if "()[],".contains(c) { vec![' ', c, ' '] } else { vec![c] }).collect();
    application(&mut spaced.split_whitespace().rev().collect())
}

fn assignment(toml: &str) -> Assignment {
    Assignment::read(&format!("version = 1\nhost = \"haskell\"\nsolution = \"\"\n{toml}")).unwrap().0
}

fn threw() -> Reply {
    Reply::Threw(Exception { message: "no".into(), is_gap: false })
}

/// What a function gives for a term.
type Behaviour = Box<dyn Fn(&Tree) -> Reply + Send>;

/// A submission whose functions are those of an assignment's exercises.
struct StandIn {
    functions: Vec<(Call, Behaviour)>,
    prepared: Vec<usize>,
}

/// Each function calls those that its exercise joins.
fn loaded(assignment: &Assignment, behaviours: Vec<Behaviour>) -> Loaded {
    let declarations = assignment.exercises.iter().take(behaviours.len()).map(|exercise| Declaration {
        name: exercise.name.clone(),
        module: "Main".into(),
        parameters: exercise.call.fields(),
        result: exercise.call.gives.clone(),
        is_lent: false,
        definition: Definition { mentions: exercise.joins.clone(), ..Definition::default() },
    });
    let declared =
        Declared { grammar: assignment.grammar.clone(), functions: declarations.collect(), words: Vec::new() };
    let functions = assignment.exercises.iter().map(|exercise| exercise.call.clone()).zip(behaviours).collect();
    Loaded {
        declared,
        session: Box::new(StandIn { functions, prepared: Vec::new() }),
        complaint: None,
        files: Vec::new(),
    }
}

impl Session for StandIn {
    fn plan(&self, function: usize, _: &[Option<String>]) -> Option<Plan> {
        let call = self.functions[function].0.clone();
        Some(Plan { call, can_fail: true, has_environment: false, has_own_environment: false })
    }

    fn prepare(&mut self, calls: &[(usize, Call)], _: &Opaque) -> rungs_syntax::Result<Vec<Option<String>>> {
        self.prepared = calls.iter().map(|(function, _)| *function).collect();
        Ok(vec![None; calls.len()])
    }

    fn ask(&mut self, call: usize, tests: &[&Tree], _: Limit) -> rungs_syntax::Result<Vec<Reply>> {
        Ok(tests.iter().map(|test| self.functions[self.prepared[call]].1(&test.children[0])).collect())
    }

    fn print(&self, tree: &Tree, _: &Field) -> String {
        format!("{tree:?}")
    }

    fn print_call(&self, _: usize, test: &Tree) -> String {
        format!("{test:?}")
    }
}

#[test]
fn each_module_uses_only_those_above_it() {
    let order: Vec<_> =
        include_str!("../lib.rs").lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let (source, mut checked) = (std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), 0);
    for (place, module) in order.iter().enumerate().filter(|(_, module)| **module != "tests") {
        for file in
            crate::host::files_under(&source.join(module)).into_iter().chain([source.join(format!("{module}.rs"))])
        {
            let text = std::fs::read_to_string(&file).unwrap_or_default();
            checked += usize::from(!text.is_empty());
            let later = order[place + 1..].iter().find(|later| text.contains(&format!("crate::{later}::")));
            assert_eq!(later, None, "{}", file.display());
        }
    }
    assert!(checked > 80);
}
