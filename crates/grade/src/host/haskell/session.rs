//! A Haskell submission that is running: preparing its calls, and asking them tests.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rungs_syntax::Result;

use super::calls;
use super::declarations::{Declarations, Signature};
use super::ghci::{Ghci, every_module};
use super::types::Ty;
use super::wire::{Wire, Writer, read_result};
use super::workspace::Workspace;
use crate::assignment::{Call, Field};
use crate::host::{Exception, Limit, Opaque, Plan, Reply, Session, server, with_variables};
use crate::quoting;
use crate::tree::Tree;

/// What GHC and its libraries say when a case was never written.
const GAPS: [&str; 8] = [
    "Non-exhaustive",
    "Prelude.undefined",
    "Irrefutable pattern",
    "Pattern match failure",
    "No match in record selector",
    "Prelude.head",
    "Prelude.tail",
    "empty list",
];

pub(super) struct GhciSession {
    pub(super) ghci: Ghci,
    pub(super) declarations: Declarations,
    /// The signature of each declared function, by its index.
    pub(super) functions: Vec<Signature>,
    pub(super) modules: Vec<String>,
    pub(super) options: Vec<String>,
    pub(super) interrupt: Arc<AtomicBool>,
    pub(super) prepared: Prepared,
    /// It comes last, so that GHCi has ended before its folder is removed.
    pub(super) workspace: Workspace,
}

#[derive(Default)]
pub(super) struct Prepared {
    calls: Vec<(usize, Call)>,
    opaque: Opaque,
    wire: Wire,
    /// For each call, the writer of its tests.
    writers: Vec<Writer>,
    /// How many times it has been done, so that a call which is refused cannot be taken for an earlier one.
    round: usize,
    is_serving: bool,
}

impl GhciSession {
    /// The type of each variable of a call: that of the function's parameter, or else the usual one for what it holds.
    fn types_of(&self, function: usize, call: &Call) -> Vec<Ty> {
        let mut parameters = self.declarations.parameters(&self.functions[function].ty).concat();
        let mut types = Vec::new();
        for (_, field) in &call.takes {
            let found = parameters.iter().position(|ty| self.declarations.field(ty) == *field);
            types.push(found.map_or_else(|| self.usual_type(field), |index| parameters.remove(index)));
        }
        types
    }

    fn usual_type(&self, field: &Field) -> Ty {
        match field {
            Field::Sort(sort) => self.declarations.type_of_sort(sort).cloned().unwrap_or_else(|| Ty::plain(sort)),
            Field::Text { .. } => Ty::string(),
            Field::Int => Ty::plain("Int"),
            Field::Real => Ty::plain("Double"),
            Field::Bool => Ty::plain("Bool"),
            Field::Char => Ty::plain("Char"),
            Field::List(element) => Ty::named("[]", [self.usual_type(element)]),
            Field::Option(content) => Ty::named("Maybe", [self.usual_type(content)]),
            Field::Tuple(parts) => Ty::named(",", parts.iter().map(|part| self.usual_type(part))),
            Field::Function | Field::Unknown => Ty::plain("Unknown"),
        }
    }

    fn restart(&mut self) -> Result<()> {
        self.ghci = Ghci::start(&self.workspace, &self.options, &self.interrupt)?;
        self.ghci.load(&self.workspace)?;
        let Prepared { calls, opaque, .. } = std::mem::take(&mut self.prepared);
        self.prepare(&calls, &opaque).map(drop)
    }

    fn read(&self, reply: Reply) -> Reply {
        match reply {
            Reply::Value(tree) => read_result(&tree),
            Reply::Threw(Exception { message, .. }) => {
                let message = self
                    .workspace
                    .in_their_words(message.split("CallStack").next().unwrap_or_default(), quoting::PHRASE);
                Reply::Threw(Exception { is_gap: GAPS.iter().any(|gap| message.contains(gap)), message })
            }
            other => other,
        }
    }
}

impl Session for GhciSession {
    fn plan(&self, function: usize, variables: &[Option<String>]) -> Option<Plan> {
        let imports = || self.workspace.sources.iter().flat_map(|source| &source.outline.imports);
        let is_strict = |family: &&str| imports().any(|module| module.ends_with(&format!(".{family}.Strict")));
        let strict: Vec<_> = ["State", "Writer", "RWS"].into_iter().filter(is_strict).collect();
        calls::plan(&self.declarations, &self.functions[function], variables, &strict)
    }

    fn prepare(&mut self, calls: &[(usize, Call)], opaque: &Opaque) -> Result<Vec<Option<String>>> {
        if self.prepared.is_serving {
            self.ghci.process.send("stop\n".into());
            self.ghci.wait()?;
        }
        let round = self.prepared.round + 1;
        let (mut wire, mut writers) = (Wire::default(), Vec::new());
        let (mut names, mut complaints) = (Vec::new(), Vec::new());
        for (index, (function, call)) in calls.iter().enumerate() {
            let (name, types) = (format!("call{round}_{index}'"), self.types_of(*function, call));
            // The annotation is what makes the harness's casts safe: a line that takes `t` for another type is refused.
            let variables = call.takes.iter().map(|(variable, _)| &**variable).collect::<Vec<_>>().join(", ");
            let (tuple, line) = (Ty::named(",", types), call.line.replace(['\n', '\r'], " "));
            let body = format!("\\test' -> case test' :: {} of {{ ({variables}) -> ({line}) }}", tuple.qualified());
            self.ghci.process.forget_errors();
            let module = &self.functions[*function].module;
            let said = self.ghci.obey(&format!(
                ":module *{module}\n{name} = RungsHarness.cast ({body}) :: RungsHarness.Call\n:type {name}"
            ))?;
            let is_accepted = said.contains(&format!("{name} ::"));
            complaints.push(if is_accepted { None } else { Some(self.ghci.complaint(&self.workspace)?) });
            names.push(if is_accepted { name } else { "Prelude.undefined".into() });
            writers.push(if is_accepted { wire.writer(&self.declarations, &tuple) } else { Writer::Unknown });
        }
        let builders: Vec<_> = wire.builders.iter().map(|builder| format!("RungsHarness.cast {builder}")).collect();
        // Only the name of a constructor can be one, so these need no escaping but for a backslash.
        let hidden = opaque.constructors.iter().filter(|name| &***name != "Right");
        let hidden = hidden.map(|name| format!("\"{}\"", name.replace('\\', "\\\\").replace(['"', '\n', '\r'], "")));
        let hidden: Vec<_> = hidden.chain((!opaque.shows_errors).then(|| "\"Left\"".into())).collect();
        let (builders, names, hidden) = (builders.join(", "), names.join(", "), hidden.join(", "));
        self.ghci
            .process
            .send(format!("{}\nRungsHarness.serve [{builders}] [{names}] [{hidden}]\n", every_module(&self.modules)));
        self.ghci.wait()?;
        self.prepared =
            Prepared { calls: calls.to_vec(), opaque: opaque.clone(), wire, writers, round, is_serving: true };
        Ok(complaints)
    }

    fn ask(&mut self, call: usize, tests: &[&Tree], limit: Limit) -> Result<Vec<Reply>> {
        let written = |test: &&Tree| {
            let mut line = String::new();
            self.prepared.wire.write(test, &self.prepared.writers[call], &mut line).map(|()| line)
        };
        let (replies, lives) =
            server::ask(&self.ghci.process, call, &tests.iter().map(written).collect::<Vec<_>>(), limit)?;
        if !lives {
            self.restart()?;
        }
        Ok(replies.into_iter().map(|reply| self.read(reply)).collect())
    }

    fn print(&self, tree: &Tree, field: &Field) -> String {
        let mut wire = Wire::default();
        let writer = wire.writer(&self.declarations, &self.usual_type(field));
        wire.print(tree, &writer, false)
    }

    fn print_call(&self, call: usize, test: &Tree) -> String {
        let Prepared { calls, wire, writers, .. } = &self.prepared;
        let Writer::Tuple(_, parts) = &writers[call] else { return calls[call].1.line.clone() };
        let arguments = test.children.iter().zip(parts).map(|(part, writer)| wire.print(part, writer, true));
        with_variables(&calls[call].1, &Vec::from_iter(arguments), |c| c.is_alphanumeric() || "_'.".contains(c))
    }
}
