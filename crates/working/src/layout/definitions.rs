//! Rows that define a name for the rest of the text: `K = λa.λb.a`, `K := …`, `let dbl = …` and `dbl n = …`.

use super::chains::WordRow;
use super::{notes, roles};
use crate::notation::{CLOSERS, LAMBDAS, OPENERS, PROSE, is_among};
use crate::words::{Kind, Role, Word, pair_brackets};

#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub(crate) name: Word,
    pub(crate) parameters: Vec<Word>,
    pub(crate) body: Vec<Word>,
}

/// Takes the definitions out of `rows`. Each later use of a defined name is put in backticks, so that it is a name and nothing
/// else, even if it is `not`, `true` or `2`.
pub(super) fn take(rows: &mut Vec<WordRow>) -> Vec<Definition> {
    let (mut definitions, mut kept, mut n) = (Vec::<Definition>::new(), Vec::<WordRow>::new(), 0);
    while n < rows.len() {
        let end = end_of_phrase(rows, n);
        let Some(mut definition) = definition(&rows[n..end], &kept, &rows[end..], &definitions) else {
            kept.push(rows[n].clone());
            n += 1;
            continue;
        };
        let name = definition.name.text.clone();
        let later = rows[end..].iter_mut().flat_map(|row| &mut row.words);
        let earlier = definitions.iter_mut().flat_map(|earlier| &mut earlier.body);
        // A letter is a name already.
        if name.chars().count() > 1 && !name.starts_with('`') || definition.name.kind == Kind::Number {
            for word in later.chain(earlier).chain(&mut definition.body).chain([&mut definition.name]) {
                if word.text == name {
                    (word.kind, word.text) = (Kind::Name, format!("`{name}`"));
                }
            }
        }
        definitions.push(definition);
        let label = rows[n].label.take();
        if let Some(next) = rows.get_mut(end) {
            (next.follows_a_gap, next.label) = (true, next.label.take().or(label));
        }
        n = end;
    }
    *rows = kept;
    definitions
}

/// How far the phrase that starts at row `n` goes: over the rows that are indented under it, or that it still needs.
fn end_of_phrase(rows: &[WordRow], n: usize) -> usize {
    /// So that a text of indented rows does not take quadratic time.
    const MOST_ROWS: usize = 40;
    let (mut end, mut open) = (n, 0);
    loop {
        let words = &rows[end].words;
        open += words.iter().map(|word| i32::from(word.is(OPENERS)) - i32::from(word.is(CLOSERS))).sum::<i32>();
        end += 1;
        let Some(next) = rows.get(end).filter(|next| !next.follows_a_gap && end - n < MOST_ROWS) else { return end };
        if open <= 0 && words[words.len() - 1].ends_a_term() && next.words[0].column <= rows[n].words[0].column {
            return end;
        }
    }
}

/// The definition that `phrase` is, between the rows `before` and `after` it.
fn definition(phrase: &[WordRow], before: &[WordRow], after: &[WordRow], known: &[Definition]) -> Option<Definition> {
    let words: Vec<_> = phrase.iter().flat_map(|row| row.words.clone()).collect();
    let keywords = usize::from(words[0].is("let Let")) + usize::from(words.get(1)?.is("rec"));
    let sign = words.iter().position(|word| word.is("= :="))?;
    let [name, parameters @ ..] = words.get(keywords..sign)? else { return None };
    let is_defined = |word: &Word| known.iter().any(|definition| definition.name.text == word.text);
    let is_a_parameter = |word: &Word| word.is_a_name() && word.text.starts_with(char::is_lowercase);
    if name.kind == Kind::Sign || is_among(&name.text.to_lowercase(), PROSE) || !parameters.iter().all(is_a_parameter) {
        return None;
    }
    let body = one_term(words[sign + 1..].to_vec())?;
    let has_a_lambda = body.iter().any(|word| word.is(LAMBDAS));
    let is_a_function = has_a_lambda || !parameters.is_empty();
    let is_used = after.iter().flat_map(|row| &row.words).any(|word| word.text == name.text);
    let is_recursive = body.iter().any(|word| word.text == name.text);
    let is_announced = keywords > 0 || words[sign].is(":=");
    // `K p q = p` is a claim about the `K` that we have met. A new exercise may use the name afresh.
    let has_been_met = is_defined(name)
        || before
            .iter()
            .any(|row| row.words[0].text == name.text && !row.words.get(1).is_some_and(|word| word.is(": ::")));
    let starts_afresh = phrase[0].label.is_some() && parameters.is_empty() && has_a_lambda;
    let starts_with_a_lambda = body[usize::from(body[0].is("(") && body.len() > 1)].is(LAMBDAS);
    let is_a_claim = has_been_met && !is_announced && !starts_afresh
        || is_recursive && !(is_used && is_a_function)
        || !name.is_a_name() && !starts_with_a_lambda
        || !(is_used || is_a_function || body.iter().any(is_defined))
        || body.iter().any(|word| word.role == Role::Equals && (word.is("=") || !is_a_function));
    let definition = Definition { name: name.clone(), parameters: parameters.to_vec(), body };
    (!is_a_claim && stands_alone(&definition, &phrase[0], before, after)).then_some(definition)
}

/// `words`, less their notes, if they are a whole term with no link in it.
fn one_term(mut words: Vec<Word>) -> Option<Vec<Word>> {
    pair_brackets(&mut words);
    roles::assign(&mut words);
    let mut words = notes::strip(words);
    words.pop_if(|last| last.is(". , ; ;;"));
    pair_brackets(&mut words);
    let count = |texts| words.iter().filter(|word| word.is(texts)).count();
    let is_whole = words.last()?.ends_a_term() && count("in") <= count("let bind var lambda");
    (is_whole && words.iter().all(|word| matches!(word.role, Role::Part | Role::Equals) && !word.is("⊢")))
        .then_some(words)
}

/// Whether the rows round it show that it is no part of a chain, nor of a program that is written over several rows.
fn stands_alone(definition: &Definition, first: &WordRow, before: &[WordRow], after: &[WordRow]) -> bool {
    let starts_a_block = |row: &WordRow| row.follows_a_gap || row.label.is_some();
    let start = if starts_a_block(first) { before.len() } else { before.iter().rposition(starts_a_block).unwrap_or(0) };
    let above = || before[start..].iter().flat_map(|row| &row.words);
    let below = &after[..after.iter().position(starts_a_block).unwrap_or(after.len())];
    let binds_it_again = |pair: &[Word]| pair[0].is("let bind rec") && pair[1].text == definition.name.text;
    let is_of_a_program = first.words[0].is("let")
        && below.iter().any(|row| row.words[0].is("in") || row.words.windows(2).any(binds_it_again));
    let follows_a_whole_row = above().next_back().is_none_or(|last| last.ends_a_term() || last.is(". :"));
    follows_a_whole_row
        && !is_of_a_program
        // To put a new cell in each place where its name stands would make several.
        && !above().chain(&definition.body).any(|word| word.is("var new"))
        && after.first().is_none_or(|row| row.words[0].starts_a_term() || row.words[0].is("⊢ ∅"))
}
