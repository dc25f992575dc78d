//! Warnings about text that parses, but probably does not mean what its writer intended. They never change the parse.

mod comments;
mod effects;
mod grouping;
mod ml_and;

pub use effects::never_ends;
pub use ml_and::ml_and;

use crate::error::setting::Setting;
use crate::{Dialect, Expr, Span};

/// The most warnings to report. More would only bury the first.
const MAX_WARNINGS: usize = 20;

/// A place where a text probably does not say what was meant. See [`Reader::warnings`](crate::Reader::warnings).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    span: Span,
    message: String,
    help: String,
    setting: Option<Setting>,
}

impl Warning {
    #[doc(hidden)]
    pub fn new(span: Span, message: impl Into<String>, help: impl Into<String>) -> Warning {
        Warning { span, message: message.into(), help: help.into(), setting: None }
    }

    /// Attaches the setting that the help text mentions.
    #[doc(hidden)]
    pub fn with_setting(self, setting: Setting) -> Warning {
        Warning { setting: Some(setting), ..self }
    }

    /// See [`Warning::with_setting`].
    #[doc(hidden)]
    pub fn setting(&self) -> Option<Setting> {
        self.setting
    }

    /// The first few of `warnings`, in the order of the text.
    #[doc(hidden)]
    pub fn first_few(mut warnings: Vec<Warning>) -> Vec<Warning> {
        warnings.sort_by_key(|warning| warning.span.range().start);
        warnings.dedup_by_key(|warning| warning.span);
        warnings.truncate(MAX_WARNINGS);
        warnings
    }

    /// Where it is.
    pub fn span(&self) -> Span {
        self.span
    }

    /// How the text reads.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What to write instead.
    pub fn help(&self) -> &str {
        &self.help
    }
}

pub(crate) fn find(source: &str, terms: &[&Expr], dialect: Dialect) -> Vec<Warning> {
    let mut found = comments::find(source, terms);
    // Constructor form is unambiguous, so terms written in it are not checked.
    let is_constructor_form = |t: &Expr| {
        let text = source.get(t.span().range()).unwrap_or("");
        let first = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or("");
        crate::Construct::may_be_meant_by(first) && !t.has_free(first)
    };
    for t in terms.iter().filter(|t| !is_constructor_form(t)) {
        found.extend(effects::find(source, t).take(MAX_WARNINGS));
        found.extend(grouping::find(source, t, dialect).take(MAX_WARNINGS));
        found.extend(ml_and(t));
    }
    Warning::first_few(found)
}

/// The text between two terms.
fn text_between<'s>(source: &'s str, left: &Expr, right: &Expr) -> &'s str {
    source.get(left.span().range().end..right.span().range().start).unwrap_or("")
}
