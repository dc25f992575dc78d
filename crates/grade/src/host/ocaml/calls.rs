//! Working out, from a function's type alone, a line that calls it and gives plain data.

use super::types::{Ty, Types, split};
use crate::assignment::{Call, ENVIRONMENT, Field};
use crate::host::Plan;
use crate::words::says;

/// The parameters of a function, each as its parts. `eval (env, e)` has one parameter of two parts.
pub(super) fn parameters(function: &Ty) -> Vec<&[Ty]> {
    let parameters = function.uncurried().0;
    let is_uncurried = matches!(parameters[..], [only] if only.0 == "*" && !only.1.is_empty());
    parameters.into_iter().map(|ty| if is_uncurried { &ty.1[..] } else { std::slice::from_ref(ty) }).collect()
}

pub(super) fn plan(types: &Types, (name, ty): &(String, Ty), variables: &[Option<String>]) -> Option<Plan> {
    let ((module, name), result) = (split(name), ty.uncurried().1);
    let (mut line, mut takes, mut started, mut variables) = (name.to_owned(), Vec::new(), Vec::new(), variables.iter());
    for group in parameters(ty) {
        let mut arguments = Vec::new();
        for (ty, variable) in group.iter().zip(variables.by_ref()) {
            match variable.as_ref().filter(|_| ty.0 != "->") {
                Some(variable) => takes.push((variable.clone(), types.field(ty))),
                None => started.push(ty),
            }
            arguments.push(variable.clone().filter(|_| ty.0 != "->").or_else(|| start(types, module, ty, 0))?);
        }
        line += &if let [one] = &arguments[..] { format!(" {one}") } else { format!(" ({})", arguments.join(", ")) };
    }
    let has_own_environment = says(&line, "init builtin prelude global") && !says(name, "init builtin prelude global");
    let mut gives = types.field(result);
    let can_fail = result.0 == "option" || split(&result.0).1 == "result";
    match result.parts() {
        ("option", [content]) => gives = types.field(content),
        (_, [content, _]) if can_fail => (line, gives) = (format!("Result.to_option ({line})"), types.field(content)),
        // A store is left out, since two right ones may be laid out otherwise, and larger programs read it.
        ("*", [answer, store] | [store, answer]) if started.contains(&store) && !started.contains(&answer) => {
            let half = if result.1[0] == *answer { "fst" } else { "snd" };
            (line, gives) = (format!("{half} ({line})"), types.field(answer));
        }
        // Two states are alike if they give each name the same value, in whatever order they list them.
        _ if gives.named_entry().is_some()
            && (started.contains(&result) || takes.iter().any(|(_, field)| *field == gives)) =>
        {
            line = format!(
                "List.sort_uniq (fun (a, _) (b, _) -> compare a b) (let s = {line} in List.map (fun (x, _) -> (x, List.assoc x s)) s)"
            );
        }
        // Two sets with the same elements may be different trees.
        (set, _) => {
            let elements = types.values.iter().find(|(name, _)| *name == format!("{}.elements", split(set).0));
            if let Some((name, ty)) = elements {
                (line, gives) = (format!("{} ({line})", relative(name, module)), types.field(ty.uncurried().1));
            }
        }
    }
    let has_environment = !started.is_empty() || takes.iter().any(|(name, _)| name == ENVIRONMENT);
    Some(Plan { call: Call { line, takes, gives }, can_fail, has_environment, has_own_environment })
}

fn relative<'n>(name: &'n str, module: &str) -> &'n str {
    name.strip_prefix(module).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name)
}

/// A first environment, context or store: the file's own, or else an empty one.
fn start(types: &Types, module: &str, ty: &Ty, depth: usize) -> Option<String> {
    let makes_one = |other: &Ty| other == ty || *other == Ty("->".into(), vec![Ty::plain("*"), ty.clone()]);
    let is_a_first = |name: &str| says(split(name).1, "init builtin prelude global empty create make new");
    let firsts = types.values.iter().filter(|(name, ty)| makes_one(ty) && is_a_first(name));
    // A first environment with something in it is there because programs need it.
    if let Some((name, it)) = firsts.min_by_key(|(name, _)| (says(split(name).1, "empty"), split(name).0 != module)) {
        let name = relative(name, module);
        return Some(if it == ty { name.into() } else { format!("({name} ())") });
    }
    let all = |types_of_parts: &[Ty]| {
        let parts = types_of_parts.iter().map(|part| start(types, module, part, depth + 1));
        Some(format!("({})", parts.collect::<Option<Vec<_>>>()?.join(", ")))
    };
    Some(match ty.parts() {
        _ if depth > 4 => return None,
        ("int", _) => "0".into(),
        ("bool", _) => "false".into(),
        ("list", _) => "[]".into(),
        ("option", _) => "None".into(),
        ("*", parts) => all(parts)?,
        ("ref", content) => format!("(ref {})", all(content)?),
        (table, _) if table.ends_with("Hashtbl.t") => "(Hashtbl.create 8)".into(),
        ("->", [from, to]) if from == to || to.0.starts_with('\'') => "(fun v -> v)".into(),
        ("->", [from, _]) if matches!(types.field(from), Field::Text { .. } | Field::Int) => {
            "(fun _ -> raise Not_found)".into()
        }
        (variable, _) if variable.starts_with('\'') => "[]".into(),
        (name, _) => {
            // `Env.empty` may be of any `'a Env.t`.
            let empty = format!("{}.empty", split(name).0);
            if types.values.iter().any(|(known, ty)| *known == empty && ty.0 == name) {
                return Some(relative(&empty, module).into());
            }
            let plain = types.variants(ty).into_iter().filter(|variant| variant.labels.is_empty());
            let simplest = plain.min_by_key(|variant| variant.fields.len())?;
            let constructor = format!("{}.{}", split(name).0, simplest.name);
            let constructor = relative(&constructor, module);
            if simplest.fields.is_empty() {
                constructor.into()
            } else {
                format!("({constructor} {})", all(&simplest.fields)?)
            }
        }
    })
}
