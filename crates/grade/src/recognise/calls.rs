//! How to call a function on a term and read what it gives, worked out from its type alone; and what it is for.

use super::Languages;
use super::names::says;
use crate::Role;
use crate::ghc::{Constructor, Declarations, Signature, Ty};

/// What is left of a result once its wrappers are off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Leaf {
    #[default]
    Value,
    Type,
    /// A term of the term type with this index.
    Term(usize),
}

/// One way to call a function.
#[derive(Clone, Debug, Default)]
pub(crate) struct Call {
    pub(crate) name: String,
    /// The index of the term type that it takes.
    pub(crate) language: usize,
    /// In Haskell. The term is `t'`; for `subst`, the name is `x'` and the value `v'`, or `n'` if it is a number.
    pub(crate) arguments: Vec<String>,
    /// Haskell for the reply, given the result as `r'`.
    pub(crate) reply: String,
    /// What GHCi must be told to run a result that is waiting for its environment.
    pub(crate) runner: Option<(String, String)>,
    pub(crate) leaf: Leaf,
    pub(crate) takes_an_environment: bool,
    /// Whether its result is plainly a `Maybe` or an `Either`, so that it has no need to throw.
    pub(crate) can_fail: bool,
    pub(crate) has_booleans: bool,
    pub(crate) has_functions: bool,
    /// Whether its functions keep an environment.
    pub(crate) has_closures: bool,
}

/// Works a [`Call`] out.
struct Planner<'a> {
    declarations: &'a Declarations,
    languages: &'a Languages,
    call: Call,
    /// The types of the arguments that start empty.
    given: Vec<Ty>,
    /// Whether a term is to be read whole, and not as a value.
    wants_terms: bool,
    is_waiting: bool,
}

impl Call {
    /// `None` if the function takes no one term, or takes or gives something that cannot be made sense of.
    pub(crate) fn of(
        function: &Signature,
        role: Role,
        declarations: &Declarations,
        languages: &Languages,
    ) -> Option<Call> {
        let (arguments, result) = function.ty.uncurried();
        let last = arguments.iter().rposition(|it| languages.term_type(it).is_some())?;
        let call =
            Call { name: function.name.clone(), language: languages.term_type(arguments[last])?, ..Call::default() };
        let wants_terms = matches!(role, Role::Elaborator | Role::Optimiser | Role::Subst);
        let mut planner = Planner { declarations, languages, call, given: Vec::new(), wants_terms, is_waiting: false };
        for (n, ty) in arguments.iter().enumerate() {
            let argument = match role {
                _ if n == last => "t'".into(),
                Role::Subst if ty.is_string() => "x'".into(),
                Role::Subst if ty.is_number() => "n'".into(),
                Role::Subst if *ty == arguments[last] => "v'".into(),
                _ if role == Role::Subst || ty.is_string() || ty.is_number() || languages.term_type(ty).is_some() => {
                    return None;
                }
                _ => planner.start(ty)?,
            };
            planner.call.arguments.push(argument);
        }
        planner.call.reply = planner.reply(result, 0)?;
        let is_whole =
            role != Role::Subst || planner.call.arguments.len() == 3 && planner.call.arguments.contains(&"x'".into());
        let fits = match planner.call.leaf {
            Leaf::Type => role == Role::Checker,
            Leaf::Value => matches!(role, Role::Evaluator | Role::DynamicEvaluator),
            Leaf::Term(_) => role != Role::Checker,
        };
        (is_whole && fits).then_some(planner.call)
    }
}

impl Planner<'_> {
    /// An environment, a context or a store, with nothing in it.
    fn start(&mut self, ty: &Ty) -> Option<String> {
        self.given.push(ty.clone());
        self.call.takes_an_environment = true;
        let is_prelude = |it: &Signature| it.name == "prelude" && it.ty == *ty;
        if self.declarations.functions.iter().any(is_prelude) { Some("prelude".into()) } else { self.empty(ty, 0) }
    }

    fn empty(&self, ty: &Ty, depth: usize) -> Option<String> {
        let all = |types: &[Ty]| types.iter().map(|it| self.empty(it, depth + 1)).collect::<Option<Vec<_>>>();
        Some(match ty.parts() {
            _ if depth > 4 || ty.name() == "Bool" => return None,
            _ if ty.is_number() => "0".into(),
            ("[]", _) => "[]".into(),
            (",", parts) => format!("({})", all(parts)?.join(", ")),
            ("Map" | "IntMap" | "Seq", _) => "mempty".into(),
            ("Maybe", _) => "Nothing".into(),
            ("->", [_, to]) if to.name() == "Maybe" => "(\\_ -> Nothing)".into(),
            ("->", [_, to]) if to.name() == "Either" => "(\\_ -> Left undefined)".into(),
            ("->", [from, _]) if from.is_string() || from.is_number() => "(\\_ -> error \"nothing is there\")".into(),
            (_, []) if ty.is_variable() => "undefined".into(),
            _ => match &self.declarations.constructors_of(ty)[..] {
                [only] => format!("({})", [vec![only.prefix()], all(&only.fields)?].concat().join(" ")),
                // A list of the student's own. An enumeration is an option of some kind, and has no empty one.
                several
                    if several.iter().any(|it| it.fields.contains(ty))
                        && Some(ty) != self.languages.type_type.as_ref() =>
                {
                    several.iter().find(|it| it.fields.is_empty())?.prefix()
                }
                _ => return None,
            },
        })
    }

    /// Haskell for the reply to a result `r'` of this type.
    fn reply(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let mut inside = |pattern: &str, ty: &Ty, fails: bool| {
            self.call.can_fail |= fails && !self.is_waiting;
            Some(format!(
                "(case r' of {{ {pattern} -> {}{} }})",
                self.reply(ty, depth + 1)?,
                if fails { "; _ -> \"e\"" } else { "" }
            ))
        };
        match ty.parts() {
            _ if depth > 12 => None,
            ("Maybe", [content]) => inside("P'.Just r'", content, true),
            ("Either", [_, content]) => inside("P'.Right r'", content, true),
            ("IO", [content]) => {
                Some(format!("((\\r' -> {}) (System.IO.Unsafe.unsafePerformIO r'))", self.reply(content, depth + 1)?))
            }
            ("->", [from, to]) => {
                let (empty, ()) = (self.start(from)?, self.is_waiting = true);
                self.call.runner.iter_mut().for_each(|(_, after)| *after += &format!(" {empty}"));
                Some(format!("((\\r' -> {}) (r' {empty}))", self.reply(to, depth + 1)?))
            }
            (",", parts) => self
                .beside_the_store(parts, depth)
                .map(|(pattern, reply)| format!("(case r' of ({}) -> {reply})", pattern.join(", "))),
            _ if ty.is_number() => Some("('n' : ' ' : P'.show r')".into()),
            _ if Some(ty) == self.languages.type_type.as_ref() => {
                self.call.leaf = Leaf::Type;
                Some("('y' : ' ' : writeType' r' \"\")".into())
            }
            _ => self.data(ty, depth),
        }
    }

    /// The pattern for some fields, all but one of which are a store or the like, and the reply for that one.
    fn beside_the_store(&mut self, fields: &[Ty], depth: usize) -> Option<(Vec<&'static str>, String)> {
        let is_passed_on = |ty: &Ty| {
            self.given
                .iter()
                .any(|given| given == ty || given.name() == "," && given.parts().1.contains(ty) && fields.len() > 2)
        };
        let mut others: Vec<_> = fields.iter().enumerate().filter(|(_, ty)| !is_passed_on(ty)).collect();
        if others.len() > 1 {
            others.retain(|(_, ty)| {
                !matches!(ty.name(), "," | "[]" | "->" | "Map" | "IntMap") && !says(ty.name(), "sto heap mem")
            });
        }
        let [(index, value)] = others[..] else { return None };
        Some(((0..fields.len()).map(|n| if n == index { "r'" } else { "_" }).collect(), self.reply(value, depth + 1)?))
    }

    fn data(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let (constructors, language) = (self.declarations.constructors_of(ty), self.languages.term_type(ty));
        let whole = language.map(|n| format!("'t' : ' ' : write{n}' r' \"\""));
        if let Some(n) = language {
            self.call.leaf = Leaf::Term(n);
            let language = &self.languages.terms[n];
            self.call.has_booleans |= language.has(rungs_syntax::Construct::Boolean);
            if self.wants_terms {
                return whole.map(|whole| format!("({whole})"));
            }
        }
        let is_error = |it: &Constructor| {
            constructors.len() > 1 && says(&it.name, "err fail wrong bad none nothing stuck exc crash bottom undefined")
        };
        let is_wrapper = language.is_none() && constructors.iter().filter(|it| !is_error(it)).count() == 1;
        let (mut arms, mut has_a_value) = (Vec::new(), false);
        for constructor in &constructors {
            let (name, fields) = (constructor.prefix(), &constructor.fields[..]);
            let holds_code = fields.iter().any(|it| it.name() == "->" || self.languages.term_type(it).is_some());
            let is_function = holds_code
                && (says(&name, "clos clo lam fun fn prim proc abs")
                    || fields.iter().filter(|it| it.is_string()).count() == 1 && language.is_none());
            arms.push(match fields {
                _ if is_error(constructor) => {
                    self.call.can_fail |= is_wrapper && !self.is_waiting;
                    format!("{name} {{}} -> \"e\"")
                }
                _ if is_wrapper
                    && !matches!(fields, [only] if only.is_number() && constructors.len() > 1 && depth > 0) =>
                {
                    let is_function = fields.first().is_some_and(|it| it.name() == "->");
                    if is_function && self.call.runner.is_none() {
                        self.call.runner =
                            Some((format!("(\\({} f) -> f) (", name.rsplit('.').next().unwrap_or(&name)), ")".into()));
                    }
                    let (pattern, reply) = self.beside_the_store(fields, depth)?;
                    has_a_value = true;
                    format!("{name} {} -> {reply}", pattern.join(" "))
                }
                [only] if only.is_number() && says(&name, "loc ref addr ptr cell box") => format!("{name} _ -> \"l\""),
                [only] if only.is_number() => {
                    has_a_value = true;
                    format!("{name} r' -> 'n' : ' ' : P'.show r'")
                }
                [only] if only.name() == "Bool" => {
                    self.call.has_booleans = true;
                    format!("{name} r' -> 'b' : ' ' : P'.show r'")
                }
                [] if says(&name, "true tru false fls") => {
                    self.call.has_booleans = true;
                    format!("{name} -> \"b {}\"", if says(&name, "tru") { "True" } else { "False" })
                }
                _ if is_function => {
                    // How much a closure has kept tells a fault in making it from one in calling it.
                    let kept = fields.iter().position(|it| it.name() == "[]" && !it.is_string() || it.name() == "Map");
                    (self.call.has_functions, self.call.has_closures) =
                        (true, self.call.has_closures || kept.is_some());
                    let pattern: String =
                        (0..fields.len()).map(|n| if Some(n) == kept { " r'" } else { " _" }).collect();
                    format!(
                        "{name}{pattern} -> {}",
                        if kept.is_some() { "if P'.null r' then \"f empty\" else \"f\"" } else { "\"f\"" }
                    )
                }
                _ if language.is_some() => continue,
                _ => format!("{name} {{}} -> \"o {}\"", constructor.name.replace('\\', "")),
            });
        }
        arms.extend(whole.map(|whole| format!("_ -> {whole}")));
        (has_a_value || language.is_some()).then(|| format!("(case r' of {{ {} }})", arms.join("; ")))
    }
}

/// The roles that a function's name and type allow, the likeliest first; and whether its name settles it.
pub(crate) fn guess_role(function: &Signature) -> (&'static [Role], bool) {
    let name = function.name.to_lowercase();
    let has = |parts: &str| parts.split(' ').any(|part| name.contains(part));
    let is_dynamic = has("dyn") || name.ends_with("_d");
    match () {
        () if has("step test prop_ show print pretty") => (&[], true),
        () if (has("subst") || name == "sub" || name == "replace") && !has("eval interp") => (&[Role::Subst], true),
        () if is_dynamic => (&[Role::DynamicEvaluator, Role::Checker], true),
        () if has("eval interp calc exec") || says(&function.name, "run") => (&[Role::Evaluator, Role::Checker], true),
        () if has("elab desugar translat lower expand") => (&[Role::Elaborator], true),
        () if has("optim simpl") || says(&function.name, "opt fold") => (&[Role::Optimiser], true),
        () if has("typeof infer") => (&[Role::Checker], true),
        () => (&[Role::Checker, Role::Evaluator, Role::Elaborator], false),
    }
}
