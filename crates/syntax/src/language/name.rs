//! Names, interned so that comparing two is comparing two pointers.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{LazyLock, Mutex, PoisonError};

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::Construct;

/// An identifier. Each distinct spelling is stored once and kept until the process ends.
///
/// ```
/// use rungs_syntax::Name;
///
/// assert_eq!(Name::from("é"), Name::from("e\u{301}"));
/// assert_eq!(Name::from("x").fresh(|name| name == "x'"), "x''");
/// ```
#[derive(Clone, Copy)]
pub struct Name(&'static Entry);

struct Entry {
    text: Box<str>,
    /// How many names were interned before this one.
    id: u32,
    writable: bool,
    word: Option<Construct>,
}

static NAMES: LazyLock<Mutex<HashMap<&'static str, Name>>> = LazyLock::new(Mutex::default);

impl Name {
    /// The spelling.
    pub fn as_str(self) -> &'static str {
        &self.0.text
    }

    /// A different name that looks like this one and is not `taken`: `x'`, `x''`, `x'3`, and so on.
    pub fn fresh(self, taken: impl Fn(Name) -> bool) -> Name {
        let stem = self.as_str().split('\'').next().filter(|stem| is_name(stem)).unwrap_or("x");
        let mut primes = 0_u64;
        loop {
            primes += 1;
            let candidate = Name::from(match primes {
                1 => format!("{stem}'"),
                2 => format!("{stem}''"),
                _ => format!("{stem}'{primes}"),
            });
            if candidate != self && !taken(candidate) {
                return candidate;
            }
        }
    }

    /// A number that no other name has, for use as a key. It differs from run to run.
    #[doc(hidden)]
    #[inline]
    pub fn id(self) -> u32 {
        self.0.id
    }

    /// Whether the parser reads this spelling back as a name, at least where it is bound.
    pub(crate) fn is_writable(self) -> bool {
        self.0.writable
    }

    /// The construct that this spelling means where it is not bound, as `head` does.
    pub(crate) fn word(self) -> Option<Construct> {
        self.0.word
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        let composed = (!text.is_ascii()).then(|| text.nfc().collect::<String>());
        let text = composed.as_deref().unwrap_or(text);
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&name) = names.get(text) {
            return name;
        }
        let name = Name(Box::leak(Box::new(Entry {
            text: text.into(),
            id: names.len() as u32,
            writable: is_name(text) && !is_reserved(text),
            word: Construct::from_word(text),
        })));
        names.insert(name.as_str(), name);
        name
    }
}

impl From<String> for Name {
    fn from(text: String) -> Name {
        Name::from(text.as_str())
    }
}

impl From<&Name> for Name {
    fn from(name: &Name) -> Name {
        *name
    }
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl PartialEq<&str> for Name {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Name) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

pub(crate) fn is_reserved(word: &str) -> bool {
    matches!(word, "bind" | "let" | "rec" | "in" | "lambda" | "fun" | "if" | "then" | "else")
        || matches!(word, "true" | "false" | "True" | "False" | "var" | "while" | "do")
}

pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name)
}

pub(crate) fn starts_name(c: char) -> bool {
    c == '_' || c.is_alphabetic() && c != 'λ'
}

pub(crate) fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\'' || is_combining_mark(c)
}
