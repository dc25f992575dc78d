//! The steps of a pure lambda term. Each contracts the redex that the reader has chosen, or else that of the strategy.

use std::collections::HashMap;
use std::ops::Range;

use rungs_lambda::internal::{Redex, contract, is_larger_than, next_redex, with_redexes};
use rungs_lambda::{File, Result, Strategy, Term};
use rungs_render::internal::problem;
use rungs_syntax::internal::stack::deep;
use rungs_syntax::{Expr, Name, Node, Reader, Span};
use serde_json::{Value as Json, json};

use crate::request::Request;

/// As many steps as a program has drawn.
const STEPS: usize = 1000;
/// A term of more nodes fills a screen.
const NODES: usize = 2000;
/// The page holds every step at once, so their bytes in all are bounded too.
const BYTES: usize = 1_000_000;

/// That of the menu. Call by need would differ from normal order only in sharing, which a term cannot show.
pub(crate) fn strategy(request: &Request) -> Strategy {
    match request.word("strategy") {
        "applicative" => Strategy::Applicative,
        "name" => Strategy::Name,
        "value" => Strategy::Value,
        _ => Strategy::Normal,
    }
}

/// The definitions that `t` is equal to, and the numeral or the boolean that it encodes.
pub(crate) fn meanings(t: &Term, file: &File) -> Vec<String> {
    let names = file.names_of(t).into_iter().map(|name| name.as_str().to_owned());
    let numeral = t.as_numeral().map(|n| format!("the numeral {n}"));
    names.chain(numeral).chain(t.as_boolean().map(|b| format!("the boolean {b}"))).collect()
}

pub(crate) fn steps(request: &Request) -> Result<Json> {
    let (file, strategy, chosen) = (request.lambda_file()?, strategy(request), chosen(request.word("chosen")));
    let (mut t, span) = file.terms[(request.number("term") as usize).min(file.terms.len() - 1)].clone();
    let name_of = |t: &Term| {
        let numeral = || t.as_numeral().filter(|n| *n > 0).map(|n| n.to_string());
        let name = || file.name_of(t).map(|name| name.as_str().to_owned()).or_else(numeral);
        if request.word("folded").is_empty() { None } else { name() }
    };
    let (mut steps, mut bytes) = (Vec::new(), 0);
    let is_cut = loop {
        if is_larger_than(&t, NODES) || steps.len() > STEPS || bytes > BYTES {
            break true;
        }
        let (text, redexes) = with_redexes(&t, &name_of);
        let choice = chosen.get(&steps.len()).copied().filter(|place| redexes.iter().any(|it| it.place == *place));
        let usual = next_redex(&t, strategy);
        let renamed = redexes.iter().find(|it| Some(it.place) == choice.or(usual)).and_then(|it| renamed(it, &text));
        let redexes = Json::from_iter(redexes.iter().map(|redex| as_json(redex, &text)));
        bytes += text.len();
        steps.push(
            json!({"text": text, "redexes": redexes, "usual": usual, "taken": choice.or(usual), "renamed": renamed}),
        );
        match choice.or(usual).map(|place| contract(&t, place, &request.options.limits)) {
            Some(Ok(next)) => t = next,
            end => break end.is_some(),
        }
    };
    let written = |(_, span): &(Term, Span)| request.source.get(span.range()).unwrap_or_default();
    Ok(json!({
        "terms": Json::from_iter(file.terms.iter().map(written)),
        "span": problem::place(span, &request.source),
        "steps": steps,
        "isCut": is_cut,
        "meanings": if is_cut { Vec::new() } else { meanings(&t, &file) },
    }))
}

/// A binder that would capture a name of the argument, and so must be renamed.
fn renamed(redex: &Redex, text: &str) -> Option<String> {
    fn find(t: &Expr, x: Name, argument: &Expr) -> Option<Name> {
        match t.node() {
            _ if !t.has_free(x) => None,
            Node::Lambda(y, ..) if argument.has_free(*y) => Some(*y),
            node => node.subterms().into_iter().find_map(|part| deep(|| find(part, x, argument))),
        }
    }
    // Any word is a name here.
    let reader = text.split(|c: char| !c.is_alphanumeric()).fold(Reader::new(), Reader::with_bound);
    let [function, argument] = [&redex.function, &redex.argument].map(|range| reader.read(&text[range.clone()]).ok());
    let Node::Lambda(x, _, body) = function?.node().clone() else { return None };
    find(&body, x, &argument?).map(|y| y.to_string())
}

/// `0-5_3-1`: at step 0 the redex at place 5, and at step 3 that at place 1.
fn chosen(field: &str) -> HashMap<usize, usize> {
    let choice = |pair: &str| {
        let (step, place) = pair.split_once('-')?;
        Some((step.parse().ok()?, place.parse().ok()?))
    };
    field.split('_').filter_map(choice).collect()
}

fn as_json(redex: &Redex, text: &str) -> Json {
    let range = |range: &Range<usize>| match text.is_ascii() {
        true => [range.start, range.end],
        false => problem::place(Span::new(range.start, range.end), text),
    };
    json!({"place": redex.place, "binder": range(&redex.binder), "operator": range(&redex.function), "operand": range(&redex.argument)})
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(request: Json) -> (Vec<String>, Json) {
        let reply = steps(&Request::from_json(&request.to_string())).unwrap();
        (reply["steps"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap().into()).collect(), reply)
    }

    #[test]
    fn a_choice_overrides_the_strategy_for_one_step() {
        let text = r"(\x. z) ((\y. y) ((\y. y) w))";
        assert_eq!(texts(json!({"text": text})).0, [text, "z"]);
        assert_eq!(texts(json!({"text": text, "chosen": "0-4"})).0, [text, r"(\x. z) ((\y. y) w)", "z"]);
        assert_eq!(texts(json!({"text": text, "chosen": "0-3_x_9-", "term": "7"})).0, [text, "z"]);
        assert_eq!(texts(json!({"text": text, "strategy": "value"})).0.len(), 4);
    }

    #[test]
    fn a_step_says_that_it_renames_just_when_it_does() {
        let renamed = |text| {
            Json::from_iter(
                texts(json!({"text": text})).1["steps"].as_array().unwrap().iter().map(|it| it["renamed"].clone()),
            )
        };
        assert_eq!(renamed(r"(\x. \y. x y) y (\y'. y')"), json!(["y", null, null]));
        assert_eq!(renamed(r"(\x. \y. y) y"), json!([null, null]));
    }

    #[test]
    fn a_reduction_that_does_not_end_is_cut() {
        for text in [r"(\x. x x) (\x. x x)", r"(\x. x x x) (\x. x x x)", "9 9"] {
            assert_eq!(texts(json!({"text": text})).1["isCut"], true, "{text}");
        }
    }
}
