//! Asking a harness tests, as every host does. A request is a line: the call's index, the work, the milliseconds
//! of computing and those by the clock, and the test. An empty line ends a batch. A reply is `value` and a tree, `threw` or `gap`
//! and a text, `endless` or `late`.
//!
//! A tree is words in prefix form: `i-1`, `d0.5`, `b1`, `h97`, the text `s104.105.`, `f` for a function; and `l` (a list),
//! `t` (a tuple), `o` (an option) or `cName`, each followed by a count of children.

use std::fmt::Write;
use std::time::Duration;

use rungs_laws::internal::printable;
use rungs_syntax::Result;

use super::process::Process;
use super::{Exception, Limit, Reply};
use crate::quoting;
use crate::tree::{Label, Tree};

/// The harness keeps the time itself. If it has not spoken so long after that, it is stuck or dead.
const GRACE: Duration = Duration::from_secs(3);

/// The replies to tests that are written as words, or could not be; and whether the process lives. If it does not, the test
/// that it died on is late.
pub(super) fn ask(
    process: &Process,
    call: usize,
    tests: &[Option<String>],
    limit: Limit,
) -> Result<(Vec<Reply>, bool)> {
    let (mut lines, mut replies) = (String::new(), Vec::new());
    for test in tests {
        let (computing, time) = (limit.computing().as_millis(), limit.time.as_millis());
        let _ = match test {
            Some(words) => writeln!(lines, "{call} {} {computing} {time}{words}", limit.work),
            None => writeln!(lines, "?"),
        };
    }
    process.send(lines + "\n");
    while let Some(reply) = process.listen(limit.time + GRACE)?.marked {
        let threw = |text: &str, is_gap| {
            let message =
                Vec::from_iter(printable(&read_text(text), quoting::PHRASE).split_whitespace().map(String::from))
                    .join(" ");
            Reply::Threw(Exception { message, is_gap })
        };
        replies.push(match reply.split_once(' ').unwrap_or((&reply, "")) {
            ("", _) => return Ok((replies, true)),
            ("value", words) => read_tree(&mut words.split(' ')).map_or(Reply::Unreadable, Reply::Value),
            ("threw", text) => threw(text, false),
            ("gap", text) => threw(text, true),
            ("endless", _) => Reply::Endless,
            ("late", _) => Reply::Late,
            _ => Reply::Unreadable,
        });
    }
    if replies.len() < tests.len() && !replies.last().is_some_and(Reply::has_no_end) {
        replies.push(Reply::Late);
    }
    Ok((replies, false))
}

/// A text as its code points, so that no character of it can be taken for part of a line.
pub(super) fn write_text(tag: char, text: &str, line: &mut String) {
    line.extend([' ', tag]);
    text.chars().for_each(|c| _ = write!(line, "{}.", u32::from(c)));
}

pub(super) fn read_text(word: &str) -> String {
    word.trim_start_matches('s').split('.').filter_map(|code| char::from_u32(code.parse().ok()?)).collect()
}

pub(super) fn read_tree<'w>(words: &mut impl Iterator<Item = &'w str>) -> Option<Tree> {
    let (tag, rest) = words.next()?.split_at_checked(1)?;
    let label = match tag {
        "i" => rest.parse().map_or_else(|_| Label::Numeral(rest.into()), Label::Number),
        "d" => Label::of_real(rest.parse().ok()?),
        "b" => Label::Truth(rest == "1"),
        "h" => Label::Char(char::from_u32(rest.parse().ok()?)?),
        "s" => Label::Text(read_text(rest).into()),
        "f" => Label::Function,
        "l" => Label::List,
        "t" => Label::Tuple,
        "o" => Label::Option,
        "c" => Label::Constructor(rest.into()),
        _ => return None,
    };
    let count: usize = if "ltoc".contains(tag) { words.next()?.parse().ok()? } else { 0 };
    let children = (0..count).map(|_| rungs_syntax::internal::stack::deep(|| read_tree(words)));
    Some(Tree::new(label, children.collect::<Option<Vec<_>>>()?))
}
