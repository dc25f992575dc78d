//! Writing another course's term in the spelling that the grammar reads: its closures, substitutions and annotations.

use rungs_syntax::internal::stack::deep;

use super::environment::{Environment, environment_and_term};
use super::types;
use crate::exercise::Substitution;
use crate::notation::{LAMBDAS, REPLACES, WORDS, plain};
use crate::words::{Kind, Word, find, first_atom, inside, outermost, split};

/// What the whole exercise tells about its words.
#[derive(Clone, Debug, Default)]
pub(super) struct Conventions {
    /// It has only names, lambdas and calls, so no bracket is a list.
    pub(super) is_pure: bool,
    /// It has variables, so `[x := 1]` may be a list of one assignment.
    pub(super) has_variables: bool,
    pub(super) bound: std::collections::HashSet<String>,
}

pub(super) struct Respelling<'h> {
    conventions: &'h Conventions,
    pub(super) words: Vec<Word>,
    pub(super) substitution: Substitution,
}

/// A closure, in any spelling.
struct Closure<'w> {
    environment: Environment<'w>,
    /// The last word of that.
    end_of_environment: Option<&'w Word>,
    /// The name by which it calls itself.
    recursion: Option<&'w Word>,
    /// Its parameter, if that is written apart from the `code`.
    parameter: Option<&'w Word>,
    code: &'w [Word],
}

impl<'h> Respelling<'h> {
    pub(super) fn new(conventions: &'h Conventions) -> Respelling<'h> {
        Respelling { conventions, words: Vec::new(), substitution: Substitution::None }
    }

    fn put(&mut self, place: &Word, text: &str) {
        self.words.push(place.respelt(text));
    }

    pub(super) fn term(&mut self, words: &[Word]) {
        let mut n = 0;
        while n < words.len() {
            n += deep(|| self.next(words, n));
        }
    }

    /// Respells what starts at `n`, and gives how many words that is.
    fn next(&mut self, words: &[Word], n: usize) -> usize {
        let (word, rest) = (&words[n], &words[n..]);
        let is_free = !self.conventions.is_pure && !self.conventions.bound.contains(&word.text);
        if let Some((closure, length)) = closure(rest) {
            self.closure(&closure, word, &rest[length - 1]);
            return length;
        }
        if let Some(length) = self.substitution(words, n).or_else(|| self.parameters(rest)) {
            return length;
        }
        // A location may have been broken over two rows.
        if let [open, loc, number, close, ..] = rest
            && open.is("< ⟨")
            && loc.is("loc")
            && loc.touches()
            && close.is("> ⟩")
        {
            self.put(word, &format!("<loc {}>", number.text));
            return 4;
        }
        match &*word.text {
            "fst" | "snd" if is_free && rest.get(1).is_some_and(Word::starts_a_term) => {
                let pair = first_atom(&rest[1..]);
                self.put(word, "(");
                self.term(pair);
                self.put(&pair[pair.len() - 1], if word.is("fst") { ".1)" } else { ".2)" });
                return 1 + pair.len();
            }
            // Standard ML's `let val … in … end` is a bracket too.
            "let" if rest.get(1).is_some_and(|next| next.is("val")) && has_an_end_for_each_let(words) => {
                self.put(word, "(");
                self.words.push(word.clone());
            }
            "end" if is_free && self.conventions.bound.contains("val") && has_an_end_for_each_let(words) => {
                self.put(word, ")")
            }
            "val" if is_free && self.conventions.bound.contains("val") => {}
            "val" if n > 0 && words[n - 1].is("let") && rest.get(1).is_some_and(Word::is_a_name) => {}
            "·" => self.put(word, "*"),
            // What is no closure is a pair, unless it starts like an environment.
            "⟨" if word.extent > 1 && rest.get(1).is_some_and(|word| !word.is("[ {")) && rest.len() > word.extent => {
                self.put(word, "(");
                self.term(&rest[1..word.extent]);
                self.put(&rest[word.extent], ")");
                return word.extent + 1;
            }
            text => match plain(WORDS, text).filter(|_| is_free) {
                Some(ours) => self.put(word, ours),
                None => self.words.push(word.clone()),
            },
        }
        1
    }

    pub(super) fn environment(&mut self, environment: &Environment<'_>, first: &Word, last: &Word) {
        self.put(first, "[");
        self.bindings(environment);
        self.put(last, "]");
    }

    fn bindings(&mut self, environment: &Environment<'_>) {
        for (x, value) in &environment.bindings {
            self.words.push((*x).clone());
            self.put(x, ":");
            match types::whole(value).filter(|_| types::is_plain(value)) {
                Some(ty) => self.put(&value[0], &types::spelt(&ty)),
                None => self.term(value),
            }
            self.put(&value[value.len() - 1], ",");
        }
    }

    fn closure(&mut self, closure: &Closure<'_>, first: &Word, last: &Word) {
        self.put(first, "<[");
        self.bindings(&closure.environment);
        closure.recursion.into_iter().for_each(|f| self.put(f, &format!("{0}:<{0}>", f.text)));
        self.put(closure.end_of_environment.unwrap_or(first), "],");
        closure.parameter.into_iter().for_each(|x| self.put(x, &format!("\\{} ->", x.text)));
        self.term(closure.code);
        self.words.push(Word { gap: 0, starts_a_row: false, ..last.respelt(">") });
    }

    /// The grammar has `t{v/x}` for a substitution that comes after its term, and `[x -> v]t` for one that comes before.
    fn substitution(&mut self, words: &[Word], n: usize) -> Option<usize> {
        let (open, bracket) = (&words[n], first_atom(&words[n..]));
        let inside = inside(bracket, "[ {")?;
        let (before, after) = (n.checked_sub(1).map(|n| &words[n]), words.get(n + bracket.len()));
        let (x, value, sign) = replacement(inside)?;
        let is_a_call = |word: &Word| {
            word.is("eval") || open.is("{") && word.is("]") && words[..n].iter().any(|word| word.is("eval"))
        };
        // Between two terms, it is for the one that has the name.
        let has_the_name = |words: &[Word]| words.iter().any(|word| word.text == x.text);
        let is_for_the_left = || {
            has_the_name(&words[..n])
                && after.is_some_and(|word| !word.touches())
                && !has_the_name(&words[n + bracket.len()..])
        };
        let follows_a_term = before.is_some_and(|word| {
            word.ends_a_term()
                && (open.touches()
                    || is_for_the_left()
                    || after.is_none_or(|word| !word.starts_a_term() || word.is("[")))
        });
        let touches = if follows_a_term {
            open.touches()
        } else {
            after.is_some_and(|word| word.touches() && word.starts_a_term())
        };
        let could_be_a_list = open.is("[")
            && !self.conventions.is_pure
            && !touches
            && (sign.is("/") && !sign.touches() || sign.is(":=") && self.conventions.has_variables);
        if before.is_some_and(is_a_call)
            || could_be_a_list
            || !follows_a_term && !after.is_some_and(Word::starts_a_term)
        {
            return None;
        }
        let close = &bracket[bracket.len() - 1];
        if follows_a_term {
            self.put(open, "{(");
            self.term(value);
            self.put(close, &format!(")/{}}}", x.text));
        } else {
            self.put(open, &format!("[{} ->", x.text));
            self.term(value);
            self.put(close, "]");
        }
        let is_on_a_part = outermost(&words[..n]).filter(|&k| !words[k].is("[ {")).nth(1).is_some();
        let reach = if follows_a_term && is_on_a_part || !follows_a_term && n > 0 {
            Substitution::OfUnclearReach
        } else {
            Substitution::Shown
        };
        self.substitution = self.substitution.max(reach);
        Some(bracket.len())
    }

    /// The start of a lambda, as far as its last annotation.
    fn parameters(&mut self, words: &[Word]) -> Option<usize> {
        let keyword = words.first().filter(|word| word.is(LAMBDAS) && !self.conventions.bound.contains(&word.text))?;
        self.words.push(if keyword.is("fn") { keyword.respelt("fun") } else { Word { gap: 1, ..keyword.clone() } });
        let mut n = 1;
        loop {
            let (ty, length) = match &words[n..] {
                [x, colon, rest @ ..] if x.is_a_name() && colon.is(": ::") => match annotation(rest, keyword) {
                    Some((ty, length)) => (format!("{}:({})", x.text, types::spelt(&ty)), 2 + length),
                    None => return Some(n),
                },
                [open, x, colon, ..] if open.is("(") && open.extent > 3 && x.is_a_name() && colon.is(": ::") => {
                    let Some(ty) = words.get(n + 3..n + open.extent).and_then(types::whole) else { return Some(n) };
                    (format!("({}:{})", x.text, types::spelt(&ty)), open.extent + 1)
                }
                [x, ..] if x.is_a_name() => (x.text.clone(), 1),
                _ => return Some(n),
            };
            self.put(&Word { span: crate::words::span_of(&words[n..n + length]), ..words[n].clone() }, &ty);
            n += length;
        }
    }
}

/// The type after `λx:`. It may have any arrow in it if a `.` or an `in` ends it.
fn annotation(words: &[Word], keyword: &Word) -> Option<(rungs_syntax::Type, usize)> {
    let is_ended = |(_, n): &(_, usize)| {
        let picks_a_side = words.get(n + 1).is_some_and(|word| word.is("1 2") && word.touches())
            && !types::is_plain(&words[n - 1..*n]);
        words.get(*n).is_some_and(|word| word.is(".") && !picks_a_side || word.is("in") && keyword.is("lambda"))
    };
    types::longest(words).filter(is_ended).or_else(|| types::annotation(words))
}

/// The name, the term and the sign of `x := v` or `v/x`.
fn replacement(words: &[Word]) -> Option<(&Word, &[Word], &Word)> {
    match words {
        _ if find(words, ",").is_some() => None,
        [x, sign, value @ ..]
            if x.is_a_name()
                && sign.is(REPLACES)
                && !value.is_empty()
                && !(sign.is("\\") && find(value, ". ->").is_some()) =>
        {
            Some((x, value, sign))
        }
        [value @ .., sign, x] if x.is_a_name() && sign.is("/") && !value.is_empty() => Some((x, value, sign)),
        // Some write the name first. That shows only where the term is no name.
        [x, sign, value @ ..] if x.is_a_name() && sign.is("/") && sign.touches() && !value.is_empty() => {
            Some((x, value, sign))
        }
        _ => None,
    }
}

fn is_a_lambda(words: &[Word]) -> bool {
    words.iter().find(|word| !word.is("(")).is_some_and(|word| word.is(LAMBDAS))
}

/// The closure that `words` start with, and how many of them it takes.
fn closure(words: &[Word]) -> Option<(Closure<'_>, usize)> {
    let bracket = first_atom(words);
    let (within, open) = (inside(bracket, "( [ ⟨")?, &words[0]);
    let of = |environment, parameter, code| {
        Some(Closure {
            environment: Environment::of(environment)?,
            end_of_environment: <[Word]>::last(environment),
            recursion: None,
            parameter,
            code,
        })
    };
    // `(x = 1)[fun y -> x]`, and `()[rec f = fun y -> f y]`
    let second = first_atom(&words[bracket.len()..]);
    if let Some(code) =
        inside(second, "[").filter(|content| open.is("(") && content.first().is_some_and(|word| word.is("fun rec")))
    {
        let closure = match code {
            [rec, f, _, code @ ..] if rec.is("rec") => Closure { recursion: Some(f), ..of(within, None, code)? },
            _ => of(within, None, code)?,
        };
        return Some((closure, bracket.len() + second.len()));
    }
    let is_a_parameter = |run: &[Word]| matches!(run, [x] if x.kind == Kind::Name);
    let closure = match (split(within, ",").as_slice(), find(within, "⊢")) {
        // `[Γ ⊢ fun y -> x]`
        (_, Some(n)) => of(&within[..n], None, &within[n + 1..]),
        _ if open.is("[") && !within.first().is_some_and(|word| word.is("{ ∅")) => None,
        // `(y, x, Γ)`
        (&[x, body, environment], _) if is_a_parameter(x) && Environment::of(environment).is_some() => {
            of(environment, x.first(), body)
        }
        (&[environment, x, body], _) if is_a_parameter(x) && !is_a_lambda(body) => of(environment, x.first(), body),
        // `⟨Γ, fun y -> x⟩`, either way round. In round brackets, a list or a comparison makes it a pair.
        _ => environment_and_term(within)
            .filter(|(_, code)| is_a_lambda(code) || open.is("⟨") && inside(code, "{").is_some())
            .filter(|(environment, _)| {
                open.is("⟨") || environment[0].is("{ ∅ ·") || super::environment::names_an_environment(&environment[0])
            })
            .and_then(|(environment, code)| of(environment, None, code)),
    };
    Some((closure?, bracket.len()))
}

fn has_an_end_for_each_let(words: &[Word]) -> bool {
    let lets = words.windows(2).filter(|pair| pair[0].is("let") && pair[1].is("val"));
    lets.count() == words.iter().filter(|word| word.is("end")).count()
}
