//! Working out, from a function's type alone, a line that calls it and gives plain data.

use super::declarations::{Declarations, Signature};
use super::types::{OPEN_EITHER, OPEN_MAYBE, Ty, unqualified};
use super::wire::prefix;
use crate::assignment::{Call, ENVIRONMENT, Field, NAMES};
use crate::host::Plan;
use crate::words::says;

/// Types are opened so far at most, as one may hold itself.
const DEEPEST: usize = 12;

/// One thing that is done to a result on the way to plain data.
enum Step {
    /// This function is applied to it, and to any further arguments.
    Run(String, Vec<String>),
    /// It is a function, and is applied to this.
    Give(String),
}

struct Planner<'a> {
    declarations: &'a Declarations,
    module: &'a str,
    /// Which of the monad transformers it imports in their strict versions.
    strict: &'a [&'a str],
    /// The types of the environments and stores that have been started.
    started: Vec<Ty>,
    /// Whether each test gives it its first state.
    is_given: bool,
    can_fail: bool,
    has_own_environment: bool,
    gives: Field,
}

pub(super) fn plan(
    declarations: &Declarations,
    function: &Signature,
    variables: &[Option<String>],
    strict: &[&str],
) -> Option<Plan> {
    let module = &function.module;
    let mut planner = Planner {
        declarations,
        module,
        strict,
        started: Vec::new(),
        is_given: variables.iter().flatten().any(|variable| variable == ENVIRONMENT),
        can_fail: false,
        has_own_environment: false,
        gives: Field::Unknown,
    };
    let (groups, result) = (declarations.parameters(&function.ty), function.ty.uncurried().1);
    let (parameters, mut takes, mut arguments) =
        (Vec::from_iter(groups.iter().copied().flatten()), Vec::new(), Vec::new());
    // `exec :: Stmt -> State -> State`, where a state is a function, gives a number for every name.
    let is_a_state = |ty: &&Ty| matches!(ty.parts(), ("->", [from, to]) if from.is_string() && to == result);
    let gives_a_state = parameters.last().is_some_and(|last| last.is_string()) && parameters.iter().any(is_a_state);
    for (ty, variable) in parameters[..parameters.len() - usize::from(gives_a_state)].iter().zip(variables) {
        let argument = match variable {
            Some(variable) if ty.name() == "->" => match planner.table_as_function(variable, ty) {
                Some((argument, field)) => {
                    takes.push((variable.clone(), field));
                    argument
                }
                None => planner.start(ty)?,
            },
            Some(variable) => {
                planner.started.extend((variable == ENVIRONMENT).then(|| (*ty).clone()));
                takes.push((variable.clone(), declarations.field(ty)));
                variable.clone()
            }
            None if is_a_state(ty) && result.is_number() => "(const 0)".into(),
            None => planner.start(ty)?,
        };
        arguments.push(argument);
    }
    let (mut line, mut arguments) = (function.name.clone(), arguments.into_iter());
    for group in groups {
        // A store such as `(Int, Int -> Maybe Value)` is started a part at a time, and given back whole.
        if group.len() > 1 && group.iter().all(|part| planner.started.contains(part)) {
            planner.started.push(Ty::named(",", group.to_vec()));
        }
        match &Vec::from_iter(arguments.by_ref().take(group.len()))[..] {
            [] => {}
            [one] => line += &format!(" {one}"),
            several => line += &format!(" ({})", several.join(", ")),
        }
    }
    if gives_a_state {
        line = format!("map (\\name -> (name, {line} name)) {NAMES:?}");
        planner.gives = Field::List(Field::Tuple(vec![Field::NAME, declarations.field(result)]).into());
    }
    for step in if gives_a_state { Vec::new() } else { planner.steps(result, 0)? } {
        line = match step {
            Step::Run(function, rest) => [vec![function, format!("({line})")], rest].concat().join(" "),
            Step::Give(argument) => format!("{line} {argument}"),
        };
    }
    let has_environment = planner.is_given || !planner.started.is_empty();
    let Planner { gives, can_fail, has_own_environment, .. } = planner;
    Some(Plan { call: Call { line, takes, gives }, can_fail, has_environment, has_own_environment })
}

impl Planner<'_> {
    /// A function from names that looks them up in the list `variable`, and what that list holds.
    fn table_as_function(&self, variable: &str, ty: &Ty) -> Option<(String, Field)> {
        let ("->", [from, to]) = ty.parts() else { return None };
        let (entry, otherwise, wrap) = match to.parts() {
            ("Maybe", [content]) => (content, "Nothing", "Just"),
            _ => (to, if to.is_number() { "0" } else { "(error \"unbound\")" }, "id"),
        };
        let (wrap, field) = match self.declarations.field(entry) {
            number if number.is_number() && wrap == "id" => ("fromIntegral".into(), Field::Int),
            number if number.is_number() => (format!("({wrap} . fromIntegral)"), Field::Int),
            Field::Function | Field::Unknown => return None,
            other => (wrap.to_owned(), other),
        };
        let table = Field::List(Field::Tuple(vec![Field::NAME, field]).into());
        from.is_string()
            .then(|| (format!("(\\name -> maybe {otherwise} {wrap} (Prelude.lookup name {variable}))"), table))
    }

    /// A first environment, context or store: the file's own, or else an empty one.
    fn start(&mut self, ty: &Ty) -> Option<String> {
        self.started.push(ty.clone());
        let is_first = |constant: &&Signature| {
            constant.ty == *ty
                && says(&constant.name, "prelude builtin prim init start empty default global std top base")
        };
        let constants = || self.declarations.functions.iter().filter(is_first);
        // A first environment with something in it is there because programs need it.
        let own = constants().min_by_key(|signature| (says(&signature.name, "empty"), signature.module != self.module));
        self.has_own_environment |= own.is_some_and(|constant| !says(&constant.name, "empty"));
        match own {
            Some(constant) if constant.module == self.module => Some(constant.name.clone()),
            Some(constant) => Some(format!("{}.{}", constant.module, constant.name)),
            None => self.empty(ty, 0),
        }
    }

    fn empty(&self, ty: &Ty, depth: usize) -> Option<String> {
        let all = |types: &[Ty]| types.iter().map(|ty| self.empty(ty, depth + 1)).collect::<Option<Vec<_>>>();
        Some(match ty.parts() {
            _ if depth > DEEPEST / 2 => return None,
            _ if ty.is_number() => "0".into(),
            ("Bool", _) => "False".into(),
            ("[]", _) => "[]".into(),
            (",", parts) => format!("({})", all(parts)?.join(", ")),
            ("Map" | "IntMap" | "Set" | "Seq" | "Text" | "HashMap", _) => "mempty".into(),
            ("Maybe", _) => "Nothing".into(),
            ("IORef", [content]) => {
                format!("(System.IO.Unsafe.unsafePerformIO (Data.IORef.newIORef {}))", self.empty(content, depth + 1)?)
            }
            ("->", [from, to]) if from.is_string() || from.is_number() => match to.name() {
                "Maybe" => "(const Nothing)".into(),
                "Either" => "(const (Left undefined))".into(),
                _ => "(const (error \"nothing is there\"))".into(),
            },
            // A continuation.
            ("->", [from, to]) if from == to || to.is_variable() => "id".into(),
            ("->", [from, to]) if to.arguments().last() == Some(from) => "return".into(),
            (_, []) if ty.is_variable() => "undefined".into(),
            _ => {
                let constructors = self.declarations.constructors_of(ty);
                let simplest = constructors.iter().min_by_key(|constructor| constructor.fields.len())?;
                let parts = [vec![prefix(&simplest.name)], all(&simplest.fields)?].concat();
                if parts.len() == 1 { parts.concat() } else { format!("({})", parts.join(" ")) }
            }
        })
    }

    /// What turns a result of this type into plain data.
    fn steps(&mut self, ty: &Ty, depth: usize) -> Option<Vec<Step>> {
        if depth > DEEPEST {
            return None;
        }
        let runner = {
            let family = ty.name().trim_end_matches('T');
            let variety = if self.strict.contains(&family) { ".Strict" } else { "" };
            format!("Control.Monad.Trans.{family}{variety}.run{family}T")
        };
        let pair = |first: &Ty, second: &Ty| Ty::named(",", [first.clone(), second.clone()]);
        let (step, inner) = match ty.parts() {
            ("Maybe", [content]) | ("Either", [_, content]) => {
                self.can_fail = true;
                let inside = self.steps(content, depth + 1)?;
                return Some(Vec::from_iter(
                    (!inside.is_empty()).then(|| Step::Run(format!("fmap {}", composed(&inside)), vec![])),
                ));
            }
            (OPEN_MAYBE, [_]) => {
                (Step::Run("asTypeOf".into(), vec!["Nothing".into()]), Ty::named("Maybe", ty.arguments().to_vec()))
            }
            (OPEN_EITHER, [_, _]) => (
                Step::Run("asTypeOf".into(), vec!["(Left undefined)".into()]),
                Ty::named("Either", ty.arguments().to_vec()),
            ),
            ("IO", [content]) => (Step::Run("System.IO.Unsafe.unsafePerformIO".into(), vec![]), content.clone()),
            ("Identity", [content]) => (Step::Run("Data.Functor.Identity.runIdentity".into(), vec![]), content.clone()),
            ("->", [from, to]) => (Step::Give(self.start(from)?), to.clone()),
            ("MaybeT", [monad, content]) => {
                (Step::Run(runner, vec![]), monad.applied_to(Ty::named("Maybe", [content.clone()])))
            }
            ("ExceptT" | "ErrorT", [error, monad, content]) => {
                (Step::Run(runner, vec![]), monad.applied_to(Ty::named("Either", [error.clone(), content.clone()])))
            }
            ("WriterT", [log, monad, content]) => (Step::Run(runner, vec![]), monad.applied_to(pair(content, log))),
            ("ReaderT", [environment, monad, content]) => {
                (Step::Run(runner, vec![self.start(environment)?]), monad.applied_to(content.clone()))
            }
            ("StateT", [state, monad, content]) => {
                (Step::Run(runner, vec![self.start(state)?]), monad.applied_to(pair(content, state)))
            }
            ("RWST", [environment, log, state, monad, content]) => {
                let triple = Ty::named(",", [content, state, log].map(Ty::clone));
                (Step::Run(runner, vec![self.start(environment)?, self.start(state)?]), monad.applied_to(triple))
            }
            // What a program leaves in its variables is part of its answer.
            (",", parts @ [first, second]) if self.is_given && parts.iter().any(|part| self.is_a_state(part)) => {
                let settled = |name: &str, ty: &Ty| match ty.name() {
                    "[]" if self.is_a_state(ty) => format!("Data.Map.fromList (reverse {name})"),
                    _ => name.to_owned(),
                };
                let function = format!("(\\(a0, a1) -> ({}, {}))", settled("a0", first), settled("a1", second));
                self.gives = self.declarations.field(ty);
                return Some(Vec::from_iter(function.contains("reverse").then(|| Step::Run(function, vec![]))));
            }
            (",", parts @ [_, ..]) if self.kept(parts).len() < parts.len() => {
                let (pattern, kept, ty) = self.projection(parts);
                let function = match (parts.len(), &*kept) {
                    (2, "a0") => "fst".into(),
                    (2, "a1") => "snd".into(),
                    _ => format!("(\\({}) -> {kept})", pattern.join(", ")),
                };
                (Step::Run(function, vec![]), ty)
            }
            // Two states are alike if they give each name the same value, in whatever order they list them.
            ("[]", _) if self.is_a_state(ty) => {
                self.gives = self.declarations.field(ty);
                return Some(vec![Step::Run("(Data.Map.fromList . reverse)".into(), vec![])]);
            }
            _ => return self.steps_for_data(ty, depth),
        };
        Some([step].into_iter().chain(self.steps(&inner, depth + 1)?).collect())
    }

    /// Whether it is a table of names that the function was started with.
    fn is_a_state(&self, ty: &Ty) -> bool {
        self.started.contains(ty) && self.declarations.field(ty).named_entry().is_some()
    }

    /// A type of the file's own may be a monad, or a `Maybe` by another name.
    fn steps_for_data(&mut self, ty: &Ty, depth: usize) -> Option<Vec<Step>> {
        let constructors = self.declarations.constructors_of(ty);
        let is_failure = |name: &str| says(name, "err fail wrong bad none nothing stuck exc crash");
        let successes = Vec::from_iter(
            constructors.iter().filter(|constructor| constructors.len() == 1 || !is_failure(&constructor.name)),
        );
        let is_wrapper = !ty.arguments().is_empty() || constructors.len() == 1;
        if let ([only], true) = (&successes[..], is_wrapper) {
            let (pattern, kept, inner) = self.projection(&only.fields);
            let inside = if inner == *ty { Vec::new() } else { self.steps(&inner, depth + 1)? };
            let pattern = format!("{} {}", prefix(&only.name), pattern.join(" "));
            if constructors.len() > 1 {
                self.can_fail = true;
                let value = if inside.is_empty() { kept } else { format!("{} {kept}", composed(&inside)) };
                let function = format!("(\\r -> case r of {{ {pattern} -> Just ({value}); _ -> Nothing }})");
                return Some(vec![Step::Run(function, vec![])]);
            }
            if !inside.is_empty() || self.kept(&only.fields).len() < only.fields.len() {
                return Some(
                    [Step::Run(format!("(\\({pattern}) -> {kept})"), vec![])].into_iter().chain(inside).collect(),
                );
            }
        }
        self.gives = self.declarations.field(ty);
        Some(Vec::new())
    }

    /// The parts of a result that are its answer. A store is left out, since two right ones may be laid out otherwise,
    /// and larger programs read it. If there is nothing else, it is the answer.
    fn kept(&self, parts: &[Ty]) -> Vec<usize> {
        let is_passed_on = |ty: &Ty| {
            let is_part_of =
                |started: &Ty| parts.len() > 2 && started.name() == "," && started.arguments().contains(ty);
            // A list of anything but values is a log, which is part of the answer.
            let is_a_log = matches!(ty.parts(), ("[]", [entry]) if !parts.contains(entry) && !entry.is_number() && entry.name() != "," && !says(unqualified(entry.name()), "val cell heap sto obj bind loc maybe"));
            !is_a_log && self.started.iter().any(|started| started == ty || is_part_of(started))
        };
        let is_table = |ty: &Ty| {
            let field = self.declarations.field(ty);
            field == Field::Function
                || field.named_entry().is_some()
                || says(unqualified(ty.name()), "sto heap mem map")
        };
        let mut kept = Vec::from_iter((0..parts.len()).filter(|index| parts[*index] != Ty::plain(",")));
        for is_left_out in [&is_passed_on as &dyn Fn(&Ty) -> bool, &is_table] {
            if !kept.iter().all(|index| is_left_out(&parts[*index])) {
                kept.retain(|index| !is_left_out(&parts[*index]));
            }
        }
        kept
    }

    /// Patterns for `parts`, the expression that keeps the answer, and its type.
    fn projection(&self, parts: &[Ty]) -> (Vec<String>, String, Ty) {
        let kept = self.kept(parts);
        let pattern =
            (0..parts.len()).map(|index| if kept.contains(&index) { format!("a{index}") } else { "_".into() });
        let names = Vec::from_iter(kept.iter().map(|index| format!("a{index}"))).join(", ");
        match kept[..] {
            [only] => (pattern.collect(), names, parts[only].clone()),
            _ => (
                pattern.collect(),
                format!("({names})"),
                Ty::named(",", kept.iter().map(|index| parts[*index].clone())),
            ),
        }
    }
}

/// The steps as one function.
fn composed(steps: &[Step]) -> String {
    let function = |step: &Step| match step {
        Step::Run(function, rest) if rest.is_empty() => function.clone(),
        Step::Run(function, rest) => format!("(\\m -> {function} m {})", rest.join(" ")),
        Step::Give(argument) => format!("($ {argument})"),
    };
    match Vec::from_iter(steps.iter().rev().map(function)).join(" . ") {
        one_word if !one_word.contains(' ') => one_word,
        several => format!("({several})"),
    }
}
