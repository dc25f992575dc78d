//! Cutting a text into exercises, and each into lines, before any term is read. A row is a line of the text; a line of
//! working may take several.

use std::ops::Range;

use super::Tie;
use crate::lex::{Kind, Lexer, Lexicon};
use crate::name::is_reserved;
use crate::parse::Link;

/// A token, with where it stands on the page.
#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) kind: Kind,
    pub(super) text: String,
    pub(super) range: Range<usize>,
    /// Its column, if it starts a row.
    pub(super) indent: Option<usize>,
    /// How many brackets are open around it.
    pub(super) depth: usize,
    follows_a_gap: bool,
}

pub(super) struct Exercise {
    pub(super) label: Option<String>,
    pub(super) lines: Vec<Line>,
}

pub(super) struct Line {
    pub(super) tie: Tie,
    /// The words of its tie, and its own.
    pub(super) link: Range<usize>,
    pub(super) words: Range<usize>,
}

pub(super) struct Page {
    /// With labels and Markdown's fences blanked out.
    pub(super) text: String,
    pub(super) words: Vec<Word>,
    pub(super) exercises: Vec<Exercise>,
}

impl Word {
    pub(super) fn is(&self, texts: &str) -> bool {
        matches!(self.kind, Kind::Word | Kind::Symbol) && texts.split(' ').any(|it| it == self.text)
    }

    pub(super) fn ends_a_term(&self) -> bool {
        match self.kind {
            Kind::Symbol => self.is(") ] } > ⊥ … ?"),
            Kind::Word => !is_reserved(&self.text) || self.is("true false True False"),
            _ => true,
        }
    }

    fn starts_a_term(&self) -> bool {
        if self.kind == Kind::Symbol { self.is("( [ \\ <[") } else { !self.is("in then else do") }
    }
}

impl Page {
    pub(super) fn of(source: &str) -> Page {
        let (text, labels) = without_labels(source);
        let mut page = Page { words: words_of(&text), text, exercises: Vec::new() };
        let (mut start, mut labels) = (0, labels.into_iter().peekable());
        while start < page.words.len() {
            let passed = std::iter::from_fn(|| labels.next_if(|(at, _)| *at < page.words[start].range.start));
            let label = passed.filter_map(|(_, label)| label).last();
            let end = page.end_of_exercise(start, labels.peek().map_or(usize::MAX, |(at, _)| *at));
            let mut depth = 0_usize;
            for word in &mut page.words[start..end] {
                depth = depth.saturating_sub(usize::from(word.is(") ] }")));
                word.depth = depth;
                depth += usize::from(word.is("( [ { <["));
            }
            page.exercises.push(Exercise { label, lines: page.lines(start..end) });
            start = end;
        }
        page
    }

    /// An exercise that has made a claim ends at a label, at an empty row, or at a row that plainly starts another.
    fn end_of_exercise(&self, start: usize, next_label: usize) -> usize {
        let (words, margin) = (&self.words, self.words[start].indent.unwrap_or(0));
        let claims = |n: usize| self.is_a_link(n) || words[n].is("⊢") || words[n].is(":") && self.type_follows(n);
        let (mut has_claimed, mut depth) = (false, 0_i64);
        for n in start + 1..words.len() {
            let (word, before) = (&words[n], &words[n - 1]);
            has_claimed |= claims(n - 1);
            depth += i64::from(before.is("( [ { <[")) - i64::from(before.is(") ] }"));
            let Some(indent) = word.indent else { continue };
            let row = || (n + 1..words.len()).take_while(|&n| words[n].indent.is_none());
            let follows_an_answer = || n > start + 1 && (self.is_a_link(n - 2) || words[n - 2].is(":"));
            let is_another = word.follows_a_gap
                || indent <= margin
                    && depth <= 0
                    && !self.starts_pairs(n)
                    && (row().any(claims) || follows_an_answer());
            if word.range.start > next_label
                || has_claimed && before.ends_a_term() && word.starts_a_term() && is_another
            {
                return n;
            }
        }
        words.len()
    }

    /// Whether the `:` at `n` has a type after it, up to the end of the row.
    fn type_follows(&self, n: usize) -> bool {
        let mut rest = self.words[n + 1..].iter().take(200).take_while(|it| it.indent.is_none());
        let is_a_type =
            |it: &Word| it.kind == Kind::Word && it.text.starts_with(char::is_uppercase) && !it.is("True False");
        rest.clone().any(|it| is_a_type(it) || it.is("->"))
            && rest.all(|it| is_a_type(it) || it.is("( ) [ ] , ->") || it.kind == Kind::Word && it.text.len() == 1)
    }

    /// Whether `[(x,` or `[("x",` starts at `n`.
    pub(super) fn starts_pairs(&self, n: usize) -> bool {
        let is_a_name = |x: &Word| x.kind == Kind::Text || x.kind == Kind::Word && !is_reserved(&x.text);
        matches!(&self.words[n..], [open, pair, x, comma, ..] if open.is("[") && pair.is("(") && is_a_name(x) && comma.is(","))
    }

    fn is_a_link(&self, n: usize) -> bool {
        self.words[n].is("=> =*> =~> =a> ⇓ ==") || self.words[n].is("->") && self.words[n].indent.is_some()
    }

    /// Where `=[x:17]=>` ends, if it starts at `n`.
    fn judgement_arrow(&self, n: usize, end: usize) -> Option<usize> {
        let words = &self.words[n..end];
        let touch = |k: usize| words.get(k + 1).is_some_and(|next| words[k].range.end == next.range.start);
        if !(words[0].is("=") && touch(0) && words[1].is("[")) {
            return None;
        }
        let close = 2 + words[2..].iter().position(|it| it.depth == words[1].depth)?;
        let binds = close == 2 || words[3].is(": = ->") || self.starts_pairs(n + 1);
        (binds && touch(close) && words[close + 1].is("=>")).then_some(n + close + 2)
    }

    fn lines(&self, range: Range<usize>) -> Vec<Line> {
        let words = &self.words;
        let equals = self.equals_that_link(range.clone());
        let mut lines = vec![Line { tie: Tie::Start, link: range.start..range.start, words: range.clone() }];
        let (mut n, mut is_in_a_lambda) = (range.start, false);
        while n < range.end {
            let word = &words[n];
            let follows_a_call =
                || n > range.start && words[n - 1].ends_a_term() && word.depth == 0 && words[range.start].is("eval");
            let tie = match &*word.text {
                _ if !matches!(word.kind, Kind::Symbol | Kind::Word) => None,
                "=>" => Some((Tie::Link(Link::Step), n + 1)),
                "->" if word.indent.is_some() && word.depth == 0 && !is_in_a_lambda => {
                    Some((Tie::Link(Link::Step), n + 1))
                }
                "=*>" => Some((Tie::Link(Link::Steps), n + 1)),
                "=~>" => Some((Tie::Link(Link::Normal), n + 1)),
                "==" if equals.binary_search(&n).is_ok() => Some((Tie::Link(Link::Same), n + 1)),
                "=a>" => Some((Tie::Renaming, n + 1)),
                "⇓" => Some((Tie::Evaluates, n + 1)),
                "=" => self.judgement_arrow(n, range.end).map(|end| (Tie::Evaluates, end)),
                "eval" if word.indent.is_some() && follows_a_call() => Some((Tie::Premise, n)),
                _ => None,
            };
            is_in_a_lambda = word.is("\\ fun lambda") || is_in_a_lambda && !word.is("-> in .");
            if let Some((tie, end)) = tie {
                lines.last_mut().into_iter().for_each(|last| last.words.end = n);
                lines.push(Line { tie, link: n..end, words: end..range.end });
            }
            n = tie.map_or(n + 1, |(_, end)| end.max(n + 1));
        }
        lines
    }

    /// With an arrow about, `==` compares. Otherwise it links at the start of a row or, if none starts so, outside brackets.
    fn equals_that_link(&self, range: Range<usize>) -> Vec<usize> {
        let (mut first_on_a_row, mut outside, mut open, mut has_a_link) = (Vec::new(), Vec::new(), 0, false);
        for n in range.clone() {
            let word = &self.words[n];
            open += i32::from(word.is("if if0 while")) - i32::from(word.is("else do"));
            match () {
                () if word.is("=a> ⇓") => has_a_link = true,
                () if self.is_a_link(n) && !word.is("==") => return Vec::new(),
                () if word.is("==") && word.indent.is_some() => first_on_a_row.push(n),
                () if word.is("==") && word.depth == 0 && open <= 0 => outside.push(n),
                () => {}
            }
        }
        if first_on_a_row.is_empty() && !has_a_link { outside } else { first_on_a_row }
    }
}

/// The tokens of `text`. What cannot be read is a word too, so that only its own exercise is refused.
fn words_of(text: &str) -> Vec<Word> {
    let (lexer, mut words, mut at) = (Lexer::new(text, Lexicon::Working), Vec::new(), 0);
    loop {
        let (kind, word, range) = match lexer.token(&text[at..]) {
            Ok((_, token)) if token.kind == Kind::End => return words,
            Ok((_, token)) => (token.kind, token.text, token.span.range()),
            Err(_) => {
                let start = lexer.blanks(&text[at..]).map_or(at, |(rest, ())| lexer.offset(rest));
                let length = text[start..].find('\n').filter(|length| *length > 0 && lexer.blanks(&text[at..]).is_ok());
                (Kind::Text, "", start..length.map_or(text.len(), |length| start + length))
            }
        };
        let gap = &text[at..range.start];
        let indent = (gap.contains('\n') || at == 0).then(|| gap.rsplit('\n').next().map_or(0, str::len));
        let rows: Vec<_> = if indent.is_some() { gap.split('\n').collect() } else { Vec::new() };
        let follows_a_gap = rows.len() > 2 && rows[1..rows.len() - 1].iter().any(|it| it.trim().is_empty());
        at = range.end;
        words.push(Word { kind, text: word.into(), range, indent, depth: 0, follows_a_gap });
    }
}

/// `source` with spaces for its labels and fences, and where each of those was.
fn without_labels(source: &str) -> (String, Vec<(usize, Option<String>)>) {
    let (mut text, mut labels) = (String::new(), Vec::new());
    for row in source.split_inclusive('\n') {
        let start = row.trim();
        let length = if start.starts_with("```") { start.len() } else { label_length(start) };
        let end = if length > 0 { row.len() - row.trim_start().len() + length } else { 0 };
        let prose = start_of_prose(row).max(end);
        let name = start[..length].trim_matches(|c: char| !c.is_alphanumeric());
        labels.extend((length > 0).then(|| (text.len(), (!start.starts_with('`')).then(|| name.into()))));
        text += &(" ".repeat(end) + &row[end..prose] + &row[prose..].replace(|c| c != '\n', " "));
    }
    (text, labels)
}

/// Where a remark follows an environment, as in `[(x,TNum)] Type checking`; or else the end of `row`.
fn start_of_prose(row: &str) -> usize {
    let after = row.rsplit_once(")] ").map_or("", |(_, after)| after);
    let is_a_sentence = after.starts_with(char::is_uppercase) && after.trim().contains(' ');
    let is_prose = is_a_sentence && after.chars().all(|c| c.is_ascii_alphabetic() || c.is_ascii_whitespace());
    row.len() - if is_prose { after.len() } else { 0 }
}

/// How much of `row` is a label such as `2.`, `b)` or `Exercise 3:`, which may be in a comment.
fn label_length(row: &str) -> usize {
    let is_a_number = |it: &str| {
        let it = it.trim_end_matches(['.', ':', ')']);
        it.len() <= 5
            && it.starts_with(|c: char| c.is_ascii_digit())
            && it.chars().all(|c| c.is_ascii_alphanumeric() || c == '.')
    };
    let bare = row.trim_start_matches(['-', '#', ' ']);
    let mut words = bare.split(' ');
    let (first, second) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
    let number = first.strip_suffix(['.', ')']).filter(|it| it.bytes().all(|c| c.is_ascii_digit()) && is_a_number(it));
    let is_a_letter = matches!(first.as_bytes(), [b'a'..=b'z', b')'] | [b'Q', b'0'..=b'9', .., b'.' | b':']);
    match () {
        () if ["Exercise", "Problem", "Question"].contains(&first) && is_a_number(second) => {
            let length = row.len() - bare.len() + first.len() + 1 + second.len();
            if bare.len() < row.len() { row.len() } else { length }
        }
        // A row that closes a bracket may start the same way, and goes on with an operator or nothing.
        () if first.ends_with(')')
            && (!second.starts_with(|c: char| c.is_alphanumeric() || "(\\".contains(c))
                || ["in", "then", "else"].contains(&second)) =>
        {
            0
        }
        () if bare.len() == row.len() && (number.is_some() || is_a_letter) => first.len(),
        () => 0,
    }
}
