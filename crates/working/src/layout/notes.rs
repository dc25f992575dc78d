//! Notes: remarks in words, on a step or on a row of their own. A note stands apart, and does not start with a name of the
//! exercise, so it cannot be taken for an argument.

use std::collections::HashSet;

use rungs_syntax::Construct;
use rungs_syntax::internal::working::is_built_in;

use crate::notation::{BASE_TYPES, FOREIGN_FUNCTIONS, LAMBDAS, PROSE, TICKS, is_among, look_up};
use crate::words::{Kind, Role, Word, equation, first_atom, inside, joined, outermost, pair_brackets, span_of};

/// A remark shows what it is within so many words.
const SENTENCE: usize = 30;
/// In letters. A variable such as `acc` or `xs` is seldom longer, and a word of English seldom shorter unless it is in `PROSE`.
const LONGEST_VARIABLE: usize = 3;

/// The names that the terms of an exercise are known to have.
#[derive(Default)]
pub(super) struct KnownNames(HashSet<String>);

impl KnownNames {
    /// Those that `words` bind.
    pub(super) fn of_binders<'w>(words: impl Iterator<Item = &'w Word>) -> KnownNames {
        let (mut scope, mut is_binding) = (KnownNames::default(), false);
        let mut words = words.peekable();
        while let Some(word) = words.next() {
            // `(let rule)` binds nothing.
            let ends_a_note = word.is(PROSE) && words.peek().is_some_and(|next| next.is(") ] }"));
            if is_binding && word.is_a_name() && !ends_a_note {
                scope.0.insert(word.text.clone());
            }
            is_binding =
                word.is(LAMBDAS) || word.is("let bind var") || is_binding && (word.is_a_name() || word.is("rec ("));
        }
        scope
    }

    /// Letters that are run together count, if each is a name.
    fn has(&self, word: &Word) -> bool {
        let is_defined = word.text.starts_with('`');
        is_defined
            || self.0.contains(&word.text)
            || word.text.chars().all(|c| self.0.contains(c.encode_utf8(&mut [0; 4]) as &str))
    }

    fn learn(&mut self, words: &[Word]) {
        for word in words.iter().filter(|word| word.is_a_name() && !is_among(&word.text, PROSE)) {
            self.0.insert(word.text.clone());
            self.0.extend(word.text.chars().filter(|_| word.text.len() <= LONGEST_VARIABLE).map(String::from));
        }
    }

    fn is_prose(&self, word: &Word) -> bool {
        word.kind == Kind::Name && is_among(&word.text.to_lowercase(), PROSE) && !self.0.contains(&word.text)
    }

    /// Whether it is a word that no step could have brought in.
    fn is_strange(&self, word: &Word) -> bool {
        let is_a_term = word.text.trim_end_matches(|c: char| !c.is_alphabetic()).chars().count() < 2
            || is_built_in(&word.text)
            || word.is(
                "skip bang raise try match eval BOOM ClosureV closure Just Nothing Error error stuck undefined TLoc",
            )
            || look_up(BASE_TYPES, &word.text).is_some()
            || word.is(FOREIGN_FUNCTIONS) && !word.is("plus times add sub mul mult");
        word.is_a_name() && !self.has(word) && !is_a_term
    }

    /// Whether a whole row says nothing that is to be checked.
    pub(super) fn is_a_remark(&self, row: &[Word]) -> bool {
        // `[x := 1]`, which tells the substitution of a step.
        let tells_a_substitution = matches!(row, [open, _, sign, _, .., close] if open.is("[") && sign.is(":=") && close.is("]"))
            && row.iter().filter(|word| word.is("[")).count() == 1;
        // `^^^^^`, under a redex.
        let underlines = row.iter().all(|word| word.is("^ ~ ‾ ¯ ─") || word.text.chars().all(|c| c == '_'));
        self.is_a_sentence(row) || tells_a_substitution || underlines
    }

    /// `Now we reduce the argument.` It has only words and punctuation, and starts with no name of the exercise.
    fn is_a_sentence(&self, row: &[Word]) -> bool {
        let has_no_operator = row.iter().all(|word| word.kind != Kind::Sign || word.is(", . : ( ) - ; ! ' /"));
        // A long row of names with one odd word in it is more likely a term.
        let is_wordy = row.len() <= 3 || row.iter().filter(|word| self.is_strange(word)).count() > 1;
        let starts_like_one =
            |word: &Word| self.is_prose(word) || self.is_strange(word) && word.text.len() > LONGEST_VARIABLE;
        has_no_operator
            && is_wordy
            && row.iter().any(|word| self.is_prose(word))
            && row.iter().find(|word| word.kind != Kind::Sign).is_some_and(starts_like_one)
    }
}

/// Takes the notes off the rows of a chain. Each that ends a row becomes the comment of the word before it.
pub(super) fn strip(words: Vec<Word>) -> Vec<Word> {
    // In constructor form and in PLAI's notation, a term looks like a note.
    let is_a_constructor = |pair: &[Word]| {
        Construct::ALL.iter().any(|construct| construct.name() == pair[0].text)
            && (pair[1].is("(") || pair[1].kind != Kind::Sign && !pair[1].is_a_name())
    };
    let first_row = words.chunk_by(|_, next| !next.starts_a_row).next().unwrap_or_default();
    // A term in constructors shows one after at most a few brackets. Further in, it may be a word of a remark.
    if first_row.windows(2).take(4).any(is_a_constructor)
        || first_row.first().is_some_and(|word| word.is("{")) && !words.iter().any(|word| word.is("⊢ ;"))
    {
        return words;
    }
    let (mut scope, mut rows) = (KnownNames::of_binders(words.iter()), Vec::<Vec<Word>>::new());
    // The signs that this chain is seen to link its lines with: the first of each row.
    let first_links =
        words.chunk_by(|_, next| !next.starts_a_row).filter_map(|row| row.iter().find(|word| word.role != Role::Part));
    let links: HashSet<_> = first_links.filter(|word| !word.is("= :")).map(|word| &*word.text).collect();
    for row in words.chunk_by(|_, next| !next.starts_a_row) {
        let mut row = row.to_vec();
        pair_brackets(&mut row);
        let note = row.split_off(end_of_terms(&row, &mut scope, rows.is_empty()));
        if let Some(last) = row.last_mut().filter(|_| !note.is_empty()) {
            last.comment = Some((span_of(&note), format!(" -- {}", joined(&note))));
            last.may_hide_a_claim =
                outermost(&note).any(|n| links.contains(&*note[n].text) && note[n].role != Role::Part);
            last.note = note;
        }
        while row.len() > 1 && row.last().is_some_and(|word| word.is(TICKS)) {
            row.pop();
        }
        rows.push(without_inner_notes(&row, &scope));
    }
    // If the last row ends in `→ note`, such arrows only point to notes, and are dropped.
    let points_to_a_note = |row: &Vec<Word>| {
        row.len() > 1 && row.last().is_some_and(|word| word.role == Role::Link && word.comment.is_some())
    };
    if rows.last().is_some_and(points_to_a_note) {
        rows.iter_mut().filter(|row| points_to_a_note(row)).for_each(|row| drop(row.pop()));
    }
    rows.concat()
}

/// Where the note of `row` starts, or else its length. The `scope` learns the names before that.
pub(super) fn end_of_terms(row: &[Word], scope: &mut KnownNames, is_the_first_row: bool) -> usize {
    let end = outermost(row).skip(1).find(|&n| starts_a_note(row, n, scope, is_the_first_row)).unwrap_or(row.len());
    scope.learn(&row[..end]);
    end
}

/// In `t {alpha} = u`, and in `t = [x := v] = u`, the bracket is about the step.
fn without_inner_notes(row: &[Word], scope: &KnownNames) -> Vec<Word> {
    let (mut kept, mut n) = (Vec::<Word>::new(), 0);
    while n < row.len() {
        let atom = first_atom(&row[n..]);
        let links = |word: Option<&Word>| word.is_some_and(|word| word.role != Role::Part);
        let is_a_word = inside(atom, "{ [ (")
            .is_some_and(|content| !content.is_empty() && content.iter().all(|word| scope.is_prose(word)));
        let is_a_substitution =
            inside(atom, "[").is_some_and(|content| content.get(1).is_some_and(|word| word.is(":=")));
        match (links(kept.last()), links(row.get(n + atom.len()))) {
            (true, true) if is_a_word || is_a_substitution => drop(kept.pop()),
            (true, false) | (false, true) if is_a_word && !kept.is_empty() => {
                kept.last_mut()
                    .into_iter()
                    .for_each(|last| last.comment = Some((span_of(atom), format!(" -- {}", joined(atom)))));
            }
            _ => kept.extend_from_slice(atom),
        }
        n += atom.len();
    }
    kept
}

/// Whether all of `row` from `n` on is a note.
fn starts_a_note(row: &[Word], n: usize, scope: &KnownNames, is_the_first_row: bool) -> bool {
    let (before, rest) = (&row[n - 1], &row[n..]);
    let follows_a_link = row[..n].iter().rev().take(2).any(|word| word.role == Role::Link)
        && (!before.ends_a_term() || before.touches());
    let mut names = rest.iter().filter(|word| word.kind != Kind::Sign);
    let Some(first) = names.next().filter(|_| !rest[0].touches() && (before.ends_a_term() || follows_a_link)) else {
        return false;
    };
    // Before the first link, any word could be a free name.
    let is_new = |word: &Word| {
        !is_the_first_row
            || row[..n].iter().any(|word| word.role != Role::Part)
                && row[..n].iter().all(|earlier| earlier.text != word.text)
    };
    let is_a_word = |word: &Word| scope.is_prose(word) || scope.is_strange(word) && is_new(word);
    let is_capitalised =
        |word: &Word| word.is_a_name() && word.text.starts_with(char::is_uppercase) && word.text.len() > 1;
    let is_apart = rest[0].gap > 1;
    let has_prose = || rest.iter().take(SENTENCE).any(|word| scope.is_prose(word) && word.text.is_ascii());
    let starts_a_sentence = is_a_word(first)
        && (scope.is_prose(first) && first.text.is_ascii()
            || names.next().is_some_and(|word| is_a_word(word) && word.text.len() > LONGEST_VARIABLE));
    match inside(rest, "( [ {") {
        // `{beta}`. No term stands in braces, but for that of a substitution or of `eval`.
        Some(note) if rest[0].is("{") => {
            let is_a_term = before.is("] eval") || note.iter().any(|word| word.is("/ := ↦ -> ←"));
            first.kind == Kind::Name && !is_a_term || starts_a_sentence
        }
        Some(note) if note[0].is(LAMBDAS) => false,
        // `1 + 6  (2 * 3 = 6)`
        Some(_) if equation(rest).is_some() && (before.kind == Kind::Number || is_apart && !is_the_first_row) => true,
        Some(note) => {
            // `(E-App)`
            let names_a_rule = note.iter().any(is_capitalised)
                && note.iter().any(|word| word.is("-") && word.touches())
                && !scope.has(first);
            // `t   (unfold)`, `→ (unfold)` and `[Add]`. After one space, `(unfold)` would be an argument.
            let is_set_off =
                is_apart || follows_a_link || scope.is_prose(first) || is_capitalised(first) && rest[0].is("[");
            is_a_word(first) && is_set_off || names_a_rule || has_prose()
        }
        None if rest[0].is("-") && first.kind == Kind::Number && first.touches() => false,
        // `t ; by the rule`
        None if rest[0].is("; % , : -") => (is_apart || rest.get(1).is_some_and(is_a_word)) && has_prose(),
        None if !rest[0].is_a_name() => false,
        // `t[v/x] Beta reduction`
        None if before.is("]") => {
            is_capitalised(first) && rest.len() > 1 && rest.iter().all(Word::is_a_name) || starts_a_sentence
        }
        None => {
            // `t   unfold`. Straight after a link, that would be the next line, unless it is like `→   Beta reduction`.
            let is_set_off = is_apart && (!follows_a_link || is_capitalised(first) && rest.len() > 1);
            // `t unfolding the definition`
            let opens_some_prose = first.text.len() > LONGEST_VARIABLE + 1 && has_prose();
            starts_a_sentence || is_a_word(first) && (is_set_off || opens_some_prose)
        }
    }
}
