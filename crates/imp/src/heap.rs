//! The heap, as it is shown.

use std::fmt;

use rungs_core::Value;
use rungs_syntax::Name;

use crate::print::{Functions, Writer};

/// Each global name of a program, in order of first mention, with its value written as IMP. One that was never
/// assigned is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Heap(Vec<(Name, String)>);

impl Heap {
    pub(crate) fn whole<'v>(cells: impl Iterator<Item = (Name, &'v Value)>, functions: &Functions) -> Heap {
        Heap(cells.map(|(x, value)| (x, Writer::fill(usize::MAX, |writer| writer.value(value, functions)))).collect())
    }

    /// For a trace: the start of each of the first values.
    pub(crate) fn brief<'v>(cells: impl Iterator<Item = (Name, &'v Value)>, functions: &Functions) -> Heap {
        let room = |value: &Value| if value.function().is_ok() { 6 } else { 60 };
        Heap(
            cells
                .take(40)
                .map(|(x, value)| (x, Writer::fill(room(value), |writer| writer.value(value, functions))))
                .collect(),
        )
    }

    /// The value of `name`, if the program mentions it.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter().find(|(x, _)| *x == name).map(|(_, value)| value)
    }

    /// Each name, with its value.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(x, value)| (x.as_str(), value.as_str()))
    }
}

/// On one line; or with `{:#}`, a line for each name.
impl fmt::Display for Heap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cells: Vec<_> = self.iter().map(|(x, value)| format!("{x} = {value}")).collect();
        f.write_str(&cells.join(if f.alternate() { "\n" } else { ", " }))
    }
}
