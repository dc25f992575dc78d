//! Words: the names, numbers and signs of a text, each with its row and column. Layout goes by these alone, and no term is
//! read until it is done.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use rungs_syntax::Span;
use rungs_syntax::internal::working::{continues_name, is_reserved};

use crate::clean::{Glyph, starts_with, text_of};
use crate::notation::{CLOSERS, LAMBDAS, OPENERS, PROSE, SIGNS, is_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Number,
    Sign,
    /// What is between quotes or backticks, `<loc 0>`, or `<fact>`.
    Atom,
}

/// What an arrow or an equals sign is, as far as the brackets and binders round it tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A part of a term, an environment or a type.
    Part,
    Link,
    /// A link or a comparison.
    Equals,
    /// The `:` of a typing.
    Colon,
}

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) kind: Kind,
    /// For a sign, its plain spelling.
    pub(crate) text: String,
    /// In the source.
    pub(crate) span: Span,
    pub(crate) column: usize,
    /// The spaces before it.
    pub(crate) gap: usize,
    pub(crate) starts_a_row: bool,
    pub(crate) role: Role,
    /// If it opens a bracket, how many words further on that is closed. Otherwise 0.
    pub(crate) extent: usize,
    /// The comment after it, with the spaces and the mark that start it.
    pub(crate) comment: Option<(Span, String)>,
    /// Whether that is a remark with no mark or bracket round it, which has an arrow or `==` in it and so may hide a claim.
    pub(crate) may_hide_a_claim: bool,
    /// The words of the comment, if it has no mark before it.
    pub(crate) note: Vec<Word>,
}

/// Every spelling of a sign with the plain one, by its first character, and then the longest first.
static SPELLINGS: LazyLock<BTreeMap<char, Vec<(&str, &str)>>> = LazyLock::new(|| {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for &(plain, others) in SIGNS {
        for spelling in others.split_whitespace().chain([plain]) {
            all.entry(spelling.chars().next().unwrap_or(' ')).or_default().push((spelling, plain));
        }
    }
    all.values_mut().for_each(|row| row.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.chars().count())));
    all
});

impl Word {
    /// Whether it is one of these names or signs, which have spaces between them.
    pub(crate) fn is(&self, texts: &str) -> bool {
        self.kind != Kind::Atom && is_among(&self.text, texts)
    }

    pub(crate) fn is_a_name(&self) -> bool {
        self.kind == Kind::Name && !is_reserved(&self.text)
    }

    pub(crate) fn touches(&self) -> bool {
        self.gap == 0 && !self.starts_a_row
    }

    pub(crate) fn ends_a_term(&self) -> bool {
        match self.kind {
            Kind::Sign => self.is(CLOSERS) || self.is("> ⊥ … ?"),
            Kind::Name => self.is_a_name() && self.role == Role::Part || self.is("true false True False"),
            Kind::Number | Kind::Atom => true,
        }
    }

    pub(crate) fn starts_a_term(&self) -> bool {
        match self.kind {
            Kind::Sign => self.is(OPENERS) || self.is(LAMBDAS) || self.is("<") && self.starts_a_row,
            _ => !self.is("in then else do with") && self.role == Role::Part,
        }
    }

    /// A sign or a keyword that stands in this one's place.
    pub(crate) fn respelt(&self, text: &str) -> Word {
        Word {
            kind: Kind::Sign,
            text: text.into(),
            gap: 1,
            role: Role::Part,
            extent: 0,
            comment: None,
            note: Vec::new(),
            ..self.clone()
        }
    }
}

/// The words of `glyphs`, which start a row at `column`.
pub(crate) fn words_of(glyphs: &[Glyph], column: usize) -> Vec<Word> {
    let (mut words, mut at) = (Vec::<Word>::new(), 0);
    loop {
        let gap = glyphs[at..].iter().take_while(|glyph| matches!(glyph.c, ' ' | '\n' | '\t')).count();
        let rest = &glyphs[at + gap..];
        let (Some(first), Some(last)) = (rest.first(), rest.last()) else { return words };
        let starts_a_row = words.is_empty();
        let mut push = |kind, text: String, length: usize, gap| {
            let (span, column) = (first.span.to(rest[length - 1].span), column + glyphs.len() - rest.len());
            words.push(Word {
                kind,
                text,
                span,
                column,
                gap,
                starts_a_row,
                role: Role::Part,
                extent: 0,
                comment: None,
                may_hide_a_claim: false,
                note: Vec::new(),
            });
        };
        if let Some((label, length)) = label_in_an_arrow(rest).filter(|_| gap > 0 || at == 0) {
            push(Kind::Sign, "-->".into(), length, gap);
            words.push(Word {
                kind: Kind::Name,
                gap: 0,
                starts_a_row: false,
                ..words[words.len() - 1].respelt(&format!("_{label}"))
            });
            at += gap + length;
            continue;
        }
        let (kind, text, length) = word(rest);
        let points_at_the_row = gap > 1 && starts_with(rest, "<-");
        // In `8 // 2` it is another language's division.
        let divides = starts_with(rest, "//") && !starts_a_row && !rest.iter().any(|glyph| glyph.c.is_alphabetic());
        let starts_a_comment = length <= 2 && ["--", "//", "#"].iter().any(|mark| starts_with(rest, mark));
        if points_at_the_row || starts_a_comment && !divides {
            let comment = (glyphs[at].span.to(last.span), text_of(&glyphs[at..]));
            words.last_mut().into_iter().for_each(|word| word.comment = Some(comment.clone()));
            return words;
        }
        push(kind, text, length, gap);
        at += gap + length;
    }
}

/// The first word of `glyphs`, and how many of them it takes.
fn word(glyphs: &[Glyph]) -> (Kind, String, usize) {
    let run = |from: usize, fits: &dyn Fn(char) -> bool| {
        from + glyphs[from..].iter().take_while(|glyph| fits(glyph.c)).count()
    };
    let as_it_stands = |kind, length| (kind, text_of(&glyphs[..length]), length);
    let in_a_name = |c| continues_name(c) && !matches!(c, 'λ' | '𝜆') || c == '’' || c == '′';
    let is_closed_by = |length: usize, closers: &str| glyphs.get(length).is_some_and(|glyph| closers.contains(glyph.c));
    let is_a_letter = |at: usize| glyphs.get(at).is_some_and(|glyph| glyph.c.is_alphabetic() || glyph.c == '_');
    let sign = || SPELLINGS.get(&glyphs[0].c)?.iter().find(|(spelling, _)| starts_with(glyphs, spelling));
    match glyphs[0].c {
        c if c.is_ascii_digit() => as_it_stands(Kind::Number, run(0, &|c| c.is_ascii_digit())),
        c if c.is_ascii_alphabetic() || c == '_' => as_it_stands(Kind::Name, run(0, &in_a_name)),
        '\'' | '’' if is_a_letter(1) => as_it_stands(Kind::Name, run(1, &in_a_name)),
        '`' if is_closed_by(run(1, &|c| c != '`'), "`") => as_it_stands(Kind::Atom, run(1, &|c| c != '`') + 1),
        '"' | '“' if is_closed_by(run(1, &|c| !"\"”".contains(c)), "\"”") => {
            as_it_stands(Kind::Atom, run(1, &|c| !"\"”".contains(c)) + 1)
        }
        '<' if is_a_letter(1) && is_closed_by(run(1, &in_a_name), ">") => {
            as_it_stands(Kind::Atom, run(1, &in_a_name) + 1)
        }
        '<' if starts_with(glyphs, "<loc ") && is_closed_by(run(5, &|c| c.is_ascii_digit()), ">") => {
            as_it_stands(Kind::Atom, run(5, &|c| c.is_ascii_digit()) + 1)
        }
        _ => match sign() {
            Some((spelling, plain)) => (Kind::Sign, (*plain).into(), spelling.chars().count()),
            None if is_a_letter(0) => as_it_stands(Kind::Name, run(1, &in_a_name)),
            None => as_it_stands(Kind::Sign, 1),
        },
    }
}

/// The label and the length of an arrow such as `-β->`, `=b>` or `--[E-App]-->`.
fn label_in_an_arrow(glyphs: &[Glyph]) -> Option<(String, usize)> {
    /// No rule has a longer name.
    const LONGEST: usize = 30;
    if !matches!(glyphs[0].c, '-' | '=') || starts_with(glyphs, "=a>") {
        return None;
    }
    let length = 1 + glyphs.iter().take(LONGEST).take_while(|glyph| glyph.c != ' ').position(|glyph| glyph.c == '>')?;
    let shaft = text_of(&glyphs[..length - 1]);
    let label = shaft.trim_matches(['-', '=']).trim_matches(['[', ']', '(', ')', '{', '}']);
    let is_drawn = shaft.ends_with(['-', '=']) || glyphs[0].c == '=' && is_among(label, "b β α");
    let is_a_label = label.starts_with(char::is_alphabetic) && label.chars().all(|c| c.is_alphanumeric() || c == '-');
    (is_drawn && is_a_label).then(|| (label.into(), length))
}

/// Sets the extent of each bracket. A `<` that can be no comparison is one too, and becomes `⟨`.
pub(crate) fn pair_brackets(words: &mut [Word]) {
    let mut open = Vec::new();
    for n in 0..words.len() {
        let (word, next) = (&words[n], words.get(n + 1));
        let opens_a_closure = next.is_some_and(|word| word.touches() && (word.is("[ { ∅") || word.is(LAMBDAS)));
        let is_an_angle = word.is("<") && (n == 0 || !words[n - 1].ends_a_term() || opens_a_closure);
        // A `>` that compares has a space on both sides, or on neither, and an operand after it.
        let compares =
            next.is_some_and(|next| (next.starts_a_term() || next.is("- <")) && word.touches() == next.touches());
        let ends_an_angle = word.is(">") && !compares && open.last().is_some_and(|&at: &usize| words[at].is("⟨"));
        let word = &mut words[n];
        word.extent = 0;
        if is_an_angle || ends_an_angle {
            word.text = if is_an_angle { "⟨" } else { "⟩" }.into();
        }
        if word.is(OPENERS) {
            open.push(n);
        } else if word.is(CLOSERS)
            && let Some(at) = open.pop()
        {
            words[at].extent = n - at;
        }
    }
}

/// The indices of the words that are in no bracket. A bracket counts as its first word.
pub(crate) fn outermost(words: &[Word]) -> impl Iterator<Item = usize> {
    let next = |&n: &usize| Some(n + words[n].extent + 1).filter(|&n| n < words.len());
    std::iter::successors((!words.is_empty()).then_some(0), next)
}

/// The outermost words that start an argument: a term straight after another.
pub(crate) fn arguments(words: &[Word]) -> impl Iterator<Item = usize> {
    outermost(words).filter(|&n| n > 0 && words[n - 1].ends_a_term() && words[n].starts_a_term())
}

/// The equation of numbers, such as `2 * 3 = 6`, that `words` end with, perhaps in brackets.
pub(crate) fn equation(words: &[Word]) -> Option<&[Word]> {
    let words = inside(words, "( [ {").unwrap_or(words);
    let words = &words[..words.len() - usize::from(words.last()?.is(". ,"))];
    let is_arithmetic = |word: &&Word| word.kind == Kind::Number || word.is("+ - * / % =");
    let (before, equation) = words.split_at(words.len() - words.iter().rev().take_while(is_arithmetic).count());
    let is_whole = before.last().is_none_or(|word| word.is(PROSE) || word.is(", : ; as"));
    let [first, .., sign, last] = equation else { return None };
    let is_one = first.kind == Kind::Number && last.kind == Kind::Number && sign.is("=") && equation.len() > 3;
    (is_whole && is_one && equation.iter().filter(|word| word.is("=")).count() == 1).then_some(equation)
}

/// The first outermost word that is one of `texts`.
pub(crate) fn find(words: &[Word], texts: &str) -> Option<usize> {
    outermost(words).find(|&n| words[n].is(texts))
}

/// The runs of words between the outermost `separators`.
pub(crate) fn split<'w>(mut words: &'w [Word], separators: &str) -> Vec<&'w [Word]> {
    let mut parts = Vec::new();
    while let Some(n) = find(words, separators) {
        parts.push(&words[..n]);
        words = &words[n + 1..];
    }
    parts.push(words);
    parts
}

/// What is between the brackets, if `words` are one bracket that one of `openers` opens.
pub(crate) fn inside<'w>(words: &'w [Word], openers: &str) -> Option<&'w [Word]> {
    let first =
        words.first().filter(|first| first.is(openers) && first.extent > 0 && first.extent + 1 == words.len())?;
    Some(&words[1..first.extent])
}

/// The first word, or the whole bracket that it opens.
pub(crate) fn first_atom(words: &[Word]) -> &[Word] {
    &words[..words.first().map_or(0, |first| first.extent + 1).min(words.len())]
}

/// The part of the source that has all of `words`.
pub(crate) fn span_of(words: &[Word]) -> Span {
    words.first().zip(words.last()).map_or(Span::NONE, |(first, last)| first.span.to(last.span))
}

/// The words with a space between each two.
pub(crate) fn joined(words: &[Word]) -> String {
    words.iter().map(|word| &*word.text).collect::<Vec<_>>().join(" ")
}
