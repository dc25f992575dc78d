//! The warnings that reading gathers: names that look like several letters, and spellings that Elsa refuses.

use rungs_syntax::internal::Setting;
use rungs_syntax::internal::tokens::Token;
use rungs_syntax::{Name, Span, Warning};
use rustc_hash::FxHashSet;

/// Gathering stops here, since only the first few are shown.
const MOST: usize = 1000;

#[derive(Default)]
pub(crate) struct Warnings {
    pub(crate) all: Vec<Warning>,
    /// Every name that has been used so far.
    pub(crate) used: FxHashSet<Name>,
}

/// The letters of a name that is short enough to be several.
fn letters(name: &str) -> Option<Vec<Name>> {
    let is_short = (2..=6).contains(&name.chars().count()) && name.chars().all(char::is_alphabetic);
    is_short.then(|| name.chars().map(|letter| letter.to_string().into()).collect())
}

impl Warnings {
    pub(crate) fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.add(Warning::new(span, message, help));
    }

    fn warn_of_letters(&mut self, span: Span, message: String) {
        let help = "put spaces between the names, or have each letter read as a name";
        self.add(Warning::new(span, message, help).with_setting(Setting::Letters));
    }

    fn add(&mut self, warning: Warning) {
        if self.all.len() < MOST {
            self.all.push(warning);
        }
    }

    /// The free `xy` of `λx.λy.xy`; or of `λx.xy`, whose `x` has no other use.
    pub(crate) fn letters_run_together(
        &mut self,
        free: Token<'_>,
        is_bound: impl Fn(Name) -> bool,
        is_defined: impl Fn(Name) -> bool,
    ) {
        let Some(letters) = letters(free.text) else { return };
        let is_known = |&letter: &Name| is_bound(letter) || is_defined(letter);
        let is_idle = |&letter: &Name| is_bound(letter) && !self.used.contains(&letter);
        let is_a_word = matches!(free.text, "no" | "id" | "if" | "or" | "on" | "is" | "to" | "ok" | "eq");
        if letters.iter().all(is_known) || letters.len() == 2 && !is_a_word && letters.iter().any(is_idle) {
            self.warn_of_letters(free.span, format!("`{}` is one name, and nothing binds it", free.text));
        }
    }

    /// The `xy` of `λxy.x`, whose body has a `free` name made of its letters.
    pub(crate) fn parameters_run_together(&mut self, parameters: &[Token<'_>], free: &[(Name, Span)], is_tight: bool) {
        for parameter in parameters.iter().filter(|x| letters(x.text).is_some()) {
            let is_part = |(x, _): &(Name, Span)| {
                x.as_str().chars().count() < 7
                    && x.as_str().chars().filter(|&c| !parameter.text.contains(c)).count() * 2 < x.as_str().len()
            };
            let is_letter =
                |(x, _): &(Name, Span)| x.as_str().chars().count() == 1 && parameter.text.contains(x.as_str());
            let (is_used, mut free) = (self.used.contains(&parameter.name()), free.iter().take(200));
            if (is_tight || !is_used) && if is_tight { free.any(is_part) } else { free.any(is_letter) } {
                self.warn_of_letters(
                    parameter.span,
                    format!("`{}` is one parameter, not one for each letter", parameter.text),
                );
            }
        }
    }

    pub(crate) fn elsa_refuses(&mut self, span: Span, what: &str, help: &str) {
        self.warn(span, format!("Elsa refuses a file with {what}"), help);
    }

    /// Each symbol as it is written, with the one spelling that Elsa has.
    pub(crate) fn elsa_spells(&mut self, symbols: [((Span, &str), &str); 2]) {
        for ((span, written), plain) in symbols.into_iter().filter(|((_, written), plain)| written != plain) {
            self.elsa_refuses(span, &format!("`{written}` in a lambda"), &format!("write `{plain}`"));
        }
    }

    pub(crate) fn elsa_name(&mut self, name: Token<'_>) {
        if name.text.starts_with('_') {
            self.elsa_refuses(name.span, "a name that starts with `_`", "start it with a letter");
        } else if name.text.contains(['’', '′']) {
            self.elsa_refuses(name.span, "a curly prime", "write `'`");
        }
    }
}
