//! Hints for syntax errors. The grammar knows only which token does not fit; the tokens around it often show what was
//! meant, or which other language the writer had in mind.

use crate::Error;
use crate::error::setting::Setting;
use crate::language::name::is_reserved;
use crate::parse::lex::{Kind, Lexer, Lexicon, Token};

/// Operators of other languages, as they are written, with what to write here.
const OPERATORS: &[(&str, &str)] = &[
    ("**", "a power is written `a ^ b`"),
    ("//", "`/` already rounds down, and a comment starts with `--`"),
    ("/*", "a comment is `-- …` or `{- … -}`"),
    ("+=", "write `x := x + 1`, after `var x := 0 in`"),
    ("-=", "write `x := x - 1`, after `var x := 0 in`"),
    ("*=", "write `x := x * 2`, after `var x := 1 in`"),
    ("++", "there is no `++`: `x := x + 1` adds one to a variable, and `h : t` puts one element before a list"),
    ("===", "equality is `=` or `==`"),
    ("!==", "inequality is `/=` or `!=`"),
    ("=<", "write `<=`"),
    ("..", "there are no ranges; write the elements out, or make the list with `bind rec`"),
];

/// Adds a hint to `error`, if there is a good one. The program starts `offset` bytes into `source`.
pub(super) fn add(error: Error, source: &str, offset: usize) -> Error {
    let (lex, at) = (Lexer::new(source, Lexicon::Ladder), error.span().range().start.clamp(offset, source.len()));
    let mut before: Vec<_> = lex.tokens(&source[offset..]).take_while(|token| token.span.range().start < at).collect();
    let is_at_start = before.len() < 60;
    before.drain(..before.len().saturating_sub(60));
    let context = ErrorContext { source, at, before, is_at_start, after: lex.tokens(&source[at..]).take(16).collect() };
    if let Some(help) = context.scheme_boolean_hint() {
        return error.without_notes().with_help(help);
    }
    if context.is_scheme() {
        let help = "this is Scheme; here an operator goes between its operands, as in `bind x = 5 in x * x`";
        return error.without_notes().with_help(help).with_setting(Setting::Plai);
    }
    match context.binder_hint().or_else(|| context.operator_hint()).or_else(|| context.misplaced_token_hint()) {
        Some(help) => error.without_notes().with_help(help),
        None => error,
    }
}

/// The tokens on each side of an error.
struct ErrorContext<'s> {
    source: &'s str,
    at: usize,
    before: Vec<Token<'s>>,
    /// Whether `before` goes back to the start of the program.
    is_at_start: bool,
    after: Vec<Token<'s>>,
}

impl<'s> ErrorContext<'s> {
    /// The text of the token `n` places after the unexpected one, or before it if `n` is negative. Empty if there is
    /// none.
    fn text(&self, n: isize) -> &'s str {
        let earlier = || self.before.get(self.before.len().checked_sub(n.unsigned_abs())?);
        if n < 0 { earlier() } else { self.after.get(n as usize) }.map_or("", |token| token.text)
    }

    /// Takes the run of names and `punctuation` just before the error. Returns the token before that run, and the run:
    /// for `bind f x` these are `bind` and `f x`.
    fn header(&self, punctuation: &[&str]) -> (&'s str, &[Token<'s>]) {
        let belongs = |token: &&Token<'_>| is_name(token) || punctuation.contains(&token.text);
        let (earlier, header) =
            self.before.split_at(self.before.len() - self.before.iter().rev().take_while(belongs).count());
        (earlier.last().map_or("", |token| token.text), header)
    }

    fn scheme_boolean_hint(&self) -> Option<&'static str> {
        let rest = self.source[self.at..].trim_start();
        let is_next =
            |truth: &&str| rest.strip_prefix(truth).is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
        if !["#t", "#f"].iter().any(is_next) {
            return None;
        }
        Some("`#t` and `#f` are Scheme, and here `#` starts a comment; write `true` or `false`")
    }

    fn is_scheme(&self) -> bool {
        let rest = self.source[self.at..].trim_start();
        let is_prefix = rest.starts_with("(* ") && rest.lines().next().is_some_and(|line| line.contains(')'))
            || self.text(-1) == "("
                && ["+", "/", "=", "<", ">", "<=", ">="].contains(&self.text(0))
                && self.text(2) != ")"
                && self.text(1) != ")"
            || self.text(0) == "{" && ["with", "fun", "+", "*", "/", "if", "if0", "{"].contains(&self.text(1))
            || rest.starts_with("{- ") && rest.lines().next().is_some_and(|line| line.contains('}'));
        let has_form = |it: &[Token<'_>]| it[0].is("(") && (it[1].is("define") || it[1].is("let") && it[2].is("("));
        let all: Vec<_> = self.before.iter().chain(&self.after).copied().collect();
        is_prefix || all.windows(3).any(has_form)
    }

    fn binder_hint(&self) -> Option<String> {
        let found = self.after.first().filter(|token| token.kind == Kind::Word && is_reserved(token.text));
        Some(match (self.header(&["(", ",", ")", "rec"]), self.text(0)) {
            (("bind" | "let", [_, open, .., last]), ",") | (("lambda" | "fun" | "\\", [open, .., last]), ",")
                if open.is("(") && is_name(last) =>
            {
                "a pair has two parts; for more parameters write `f x y z`, and call it as `f 1 2 3`".into()
            }
            (("lambda" | "fun" | "\\", [_, ..]), ",") => "parameters take no commas: write `lambda x y in …`".into(),
            (("bind" | "let", [x]), ":") => {
                format!("only a parameter has a type, as in `lambda {0}:TNum in …`; write `bind {0} = …`", x.text)
            }
            (("bind" | "let", [x]), ":=") => {
                format!("write `bind {0} = …` for a constant, or `var {0} := …` for a variable", x.text)
            }
            (("bind" | "let", [_, ..]), "==") => "a binding has one `=`".into(),
            (("bind" | "let", [_, open]), ")") | (("lambda" | "fun" | "\\", [open]), ")") if open.is("(") => {
                "a function needs a parameter: write `f u`, and call it as `f ()`".into()
            }
            (("bind" | "let", [_, ..]), "[") => {
                "a parameter is a name or a pair: name it, and test it with `if` or `match`".into()
            }
            (("bind" | "let", [_, ..]), _) if self.after.first().is_some_and(|it| it.kind == Kind::Number) => {
                "a parameter is a name or a pair: name it, and test it with `if` or `match`".into()
            }
            (("bind" | "let" | "var", [_]), "-") => "a name has no hyphens; join its words with `_`".into(),
            (("var", [x]), "=") => format!("write `var {} := …`", x.text),
            (("lambda" | "fun" | "\\", [_, ..]), "=>" | "=") => {
                "a function is `lambda x in body`, or `\\x -> body`".into()
            }
            (("lambda" | "fun" | "\\", [_, .., open]), _) if open.is("(") => {
                "an `in` is missing after the parameters: `lambda x in body`".into()
            }
            (("bind" | "let" | "var" | "lambda" | "fun" | "\\", []), word) if found.is_some() && word != "in" => {
                format!("`{word}` is reserved; `{word}'` would do")
            }
            (("bind" | "let" | "var", []), "in") => "`in` is reserved; `in'` would do".into(),
            _ => return self.foreign_binder_hint(),
        })
    }

    /// A hint for a function or a definition that starts with the wrong keyword, or with none.
    fn foreign_binder_hint(&self) -> Option<String> {
        let ((before, header), found) = (self.header(&[]), self.text(0));
        if before == ":"
            && !found.is_empty()
            && self.text(1) != "in"
            && self.before.iter().rev().nth(header.len() + 2).is_some_and(|it| it.is("lambda"))
        {
            return Some(
                "a `:` after a parameter gives its type; the body comes after `in`: `lambda x in body`".into(),
            );
        }
        if let Some(word) = header.first()
            && header.len() > 1
            && ["in", "->", "=>"].contains(&found)
            && (is_typo_of(word.text, "lambda") || ["fn", "func", "function", "lam", "Lambda"].contains(&word.text))
        {
            return Some(format!(
                "did you mean `lambda` for `{}`? A function is `lambda x in body`, or `\\x -> body`",
                word.text
            ));
        }
        if found == "->" || found == "=>" && !header.is_empty() {
            return Some("a function is `lambda x in body`, or `\\x -> body`".into());
        }
        let (first, second) = (self.before.first(), self.before.get(1));
        if self.is_at_start
            && first.is_some_and(is_name)
            && second.is_some_and(|it| it.kind == Kind::Number || it.is("["))
            && found == "="
        {
            return Some(
                "there are no equations or patterns: write `bind rec f n = if n = 0 then … else … in …`".into(),
            );
        }
        let is_binder = |word: &str| {
            is_typo_of(word, "bind")
                || ["Let", "LET", "lte", "def", "val", "const", "letrec", "int", "with", "function"].contains(&word)
        };
        let starts_binding =
            |it: &&[Token<'_>]| is_name(&it[0]) && is_binder(it[0].text) && (is_name(&it[1]) || it[1].is("rec"));
        let all: Vec<_> = self.before.iter().chain(self.after.first()).copied().collect();
        if let Some(pair) = all.windows(2).rfind(starts_binding) {
            if pair[0].is("letrec") {
                return Some("write `let rec`, as two words".into());
            }
            return Some(format!("did you mean `bind` for `{}`? A definition is `bind x = … in …`", pair[0].text));
        }
        let names = self.before.iter().take_while(|token| is_name(token)).count();
        let is_definition = self.is_at_start && names > 0 && self.before.get(names).is_some_and(|it| it.is("="));
        if !is_definition || !["=", "in", "=="].contains(&found) {
            return None;
        }
        Some(format!(
            "a definition starts with `bind`, as in `bind {} = … in …`; alone, `=` compares",
            self.before[0].text
        ))
    }

    fn operator_hint(&self) -> Option<String> {
        let starts = [self.at, self.before.last().map_or(self.at, |token| token.span.range().start)];
        let written = |symbol: &str| {
            starts.iter().any(|&at| self.source[at..].starts_with(symbol) && at + symbol.len() > self.at)
        };
        let help = OPERATORS.iter().find(|(symbol, _)| written(symbol)).map(|(_, help)| *help);
        let ends_a_step =
            ["a", "b", "d", "e", "n", "p"].contains(&self.text(-1)) && self.text(-2) == "=" && self.text(0) == ">";
        let help = help.or(match self.text(0) {
            "|" if !self.before.iter().any(|token| token.is("match")) => Some("the operator is written `||`"),
            "!" => Some("negation is `not a`, and `deref l` is what a location holds"),
            "=>" if self.before.iter().any(|token| token.is("if")) => Some("write `>=`"),
            _ if ends_a_step => Some("this is a step of a proof, for `rungs check`; a proof starts with `eval name :`"),
            _ => None,
        });
        help.map(String::from)
    }

    fn misplaced_token_hint(&self) -> Option<String> {
        let count = |words: &[&str]| self.before.iter().filter(|token| words.iter().any(|word| token.is(word))).count();
        let (is_end, awaits_in) = (self.after.is_empty(), count(&["bind", "let", "var", "lambda"]) > count(&["in"]));
        let keyword = ["then", "else", "in", "do"].into_iter().find_map(|keyword| {
            let is_meant = |token: &&Token<'_>| {
                is_name(token)
                    && (token.text.eq_ignore_ascii_case(keyword)
                        || keyword.len() > 2 && is_typo_of(token.text, keyword))
            };
            self.before.iter().rfind(is_meant).map(|token| format!("did you mean `{keyword}` for `{}`?", token.text))
        });
        let help = match (self.text(-1), self.text(0)) {
            _ if self.after.first().is_some_and(|token| token.kind == Kind::Text) => {
                "there are no strings: the values are numbers, booleans, functions, pairs and lists"
            }
            _ if keyword.is_some() => return keyword,
            (_, "then") if count(&["elif", "elsif", "elseif"]) > 0 => "write `else if`",
            ("in", "") | ("", "") if self.source[self.at..].trim_start().starts_with("--") && self.at > 0 => {
                "`--` starts a comment; to take one away, write `x - 1`"
            }
            (_, "else") if count(&["then"]) == 0 && count(&["if"]) > 0 => {
                "a conditional is `if c then a else b`, with no colons"
            }
            (_, "if") if self.is_python_conditional() => "the test comes first: `if c then a else b`",
            (_, ",")
                if self.text(1).len() == 3
                    && [-1, 1].iter().all(|n| self.text(*n).parse::<u32>().is_ok())
                    && count(&["(", "["]) == 0 =>
            {
                "a number has no commas in it"
            }
            (_, "{") => "there are no braces: group with `( … )`, as in `while c do (a ; b)` or `if c then a else b`",
            (_, ",") if self.follows_a_call() => {
                "a function takes its arguments one after another, as in `f 1 2 3`; a pair has two parts"
            }
            (_, ",") if count(&["("]) > count(&[")"]) => "a pair has two parts; for three, write `(a, (b, c))`",
            (";", "") if is_end && !awaits_in => "`;` goes between two terms; leave this one out",
            (";;", "") if is_end => "a program ends with the term whose value is wanted, after its definitions",
            _ if is_end && count(&["then"]) > count(&["else"]) => {
                "every `if` has an `else`; for nothing, write `else skip`"
            }
            _ if is_end && awaits_in && count(&[";"]) > 0 => "a binding ends with `in`, not `;`: `bind x = 1 in x + 1`",
            (_, "if" | "if0" | "bind" | "let" | "while") if !awaits_in => {
                "as an argument, this needs brackets around it"
            }
            _ => return None,
        };
        Some(help.into())
    }

    /// Whether the unexpected `if` reaches its `else` with no `then`, as in Python's `a if c else b`.
    fn is_python_conditional(&self) -> bool {
        self.after.iter().find(|token| token.is("then") || token.is("else")).is_some_and(|token| token.is("else"))
    }

    /// Whether the innermost open bracket comes right after a name.
    fn follows_a_call(&self) -> bool {
        let mut open = 0;
        let bracket = self.before.iter().rposition(|token| {
            open += i32::from(token.is("(")) - i32::from(token.is(")"));
            open == 1
        });
        bracket.is_some_and(|n| n > 0 && is_name(&self.before[n - 1]))
    }
}

fn is_name(token: &Token<'_>) -> bool {
    token.kind == Kind::Word && !is_reserved(token.text)
}

/// Whether `word` is at most one typo away from `keyword`, and is not a common word itself.
fn is_typo_of(word: &str, keyword: &str) -> bool {
    let is_common = ["find", "kind", "wind", "bin", "bound", "ten", "the", "when", "them"].contains(&word);
    word.len() < 10 && !is_common && strsim::osa_distance(&word.to_lowercase(), keyword) <= 1
}
