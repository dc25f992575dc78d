//! A run told a line at a time: in small steps here, and as the environment's story in `story.rs`.

use std::ops::{ControlFlow, Range};

use rungs_core::step::Rules;
use rungs_engines::{Options, Term};
use rungs_syntax::{Expr, Result, Span};
use rungs_top::Top;
use rungs_top::internal::Walk;

use crate::show::{self, Pen};
use crate::{Colour, View};

/// A term is cut after this many characters, and a list of rules after as many rules.
pub(crate) const ROOM: usize = 10_000;

/// One line of a trace.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// The term that the run has come to. In the environment's story, `eval [env] {term}` or a value.
    pub term: String,
    /// The rules that led here, outermost first; none on a line that starts an evaluation.
    pub rules: Vec<String>,
    /// The subterm that they rewrote.
    pub redex: Option<String>,
    /// The store, once it has a cell.
    pub store: Option<String>,
    /// How many evaluations are waiting on this one. Always 0 in small steps.
    pub depth: usize,
    /// The bytes of `term` that step next, or that are stuck.
    pub next: Option<Range<usize>>,
    /// `f = lambda …`, for each function that `term` has by its name. Only a page asks for these.
    pub(crate) definitions: Vec<String>,
}

impl Line {
    /// The line for a terminal. All but the term is in a comment, so a trace can be read back as a chain.
    pub fn text(&self, colour: Colour) -> String {
        let (on, dim, off) = if colour == Colour::On { ("\x1b[1;4;33m", "\x1b[2m", "\x1b[0m") } else { ("", "", "") };
        let term = match self.next.as_ref().filter(|&next| self.term.get(next.clone()).is_some()) {
            Some(next) => {
                format!("{}{on}{}{off}{}", &self.term[..next.start], &self.term[next.clone()], &self.term[next.end..])
            }
            None => self.term.clone(),
        };
        let mut notes = vec![show::clip(&self.rules.join(" "), 200)];
        notes.extend(self.redex.iter().map(|redex| format!("on {redex}")));
        notes.extend(self.store.iter().map(|store| format!("with store {store}")));
        let notes = notes.join(" ");
        let comment = if notes.is_empty() { String::new() } else { format!("    {dim}-- {}{off}", notes.trim_start()) };
        format!(
            "{}{} {term}{comment}",
            "   ".repeat(self.depth.min(20)),
            if self.rules.is_empty() { "  " } else { "=>" }
        )
    }
}

/// Shows `listen` the program and then the term after each small step, until it breaks off or the run ends.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let mut lines = Vec::new();
/// rungs_render::trace(&"1 + 2 * 3".parse()?, &Default::default(), |line| {
///     lines.push(line.text(rungs_render::Colour::Off));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(lines[1], "=> 1 + 6    -- Add-R Mul on 2 * 3");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn trace(t: &Term, options: &Options, listen: impl FnMut(Line) -> ControlFlow<()>) -> Result<()> {
    trace_in(View::for_programs(), t, options, listen)
}

/// [`trace`], in a [`View`]. A step that the view hides is not shown.
///
/// ```
/// use std::ops::ControlFlow;
///
/// let (t, mut terms) = ("bind rec f n = if n = 0 then 1 else n * f (n - 1) in f 3".parse()?, Vec::new());
/// rungs_render::trace_in(Default::default(), &t, &Default::default(), |line| {
///     terms.push(line.term);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(terms[4], "3 * f (3 - 1)");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn trace_in(view: View, t: &Term, options: &Options, listen: impl FnMut(Line) -> ControlFlow<()>) -> Result<()> {
    trace_by::<Top>(view, t, options, listen)
}

/// [`trace_in`], by small-step rules of your own. The ladder's derived forms are elaborated first.
///
/// ```
/// use std::ops::ControlFlow;
///
/// use rungs_stateful_fbae::rules::StatefulFbae as Mine;
///
/// let mut terms = Vec::new();
/// rungs_render::trace_by::<Mine>(Default::default(), &"1 + 2".parse()?, &Default::default(), |line| {
///     terms.push(line.term);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(terms, ["1 + 2", "3"]);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
///
/// # Errors
///
/// The error of the run, once `listen` has been shown the term that is stuck.
pub fn trace_by<L: Rules + 'static>(
    view: View,
    t: &Expr,
    options: &Options,
    listen: impl FnMut(Line) -> ControlFlow<()>,
) -> Result<()> {
    tell::<L>(view, t, options, Audience::Terminal, listen)
}

/// Where the lines of a run are shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Audience {
    /// It has a line for each step that a reader would take.
    Terminal,
    /// It has one for each step of the machine, so as to keep level with the environments, and says what names stand for.
    Page,
}

/// The lines of a run.
pub(crate) fn tell<L: Rules + 'static>(
    view: View,
    t: &Expr,
    options: &Options,
    audience: Audience,
    mut listen: impl FnMut(Line) -> ControlFlow<()>,
) -> Result<()> {
    let mut pen = Pen::new(t, view, options);
    let mut walk = Walk::by::<L>(t, pen.names.clone(), options)?;
    (0..view.given).try_for_each(|_| walk.step().map(drop))?;
    let advance = if audience == Audience::Page { Walk::step } else { Walk::stride };
    let mut line = standing(&mut walk, &mut pen, audience);
    while listen(line).is_continue()
        && let Some(step) = advance(&mut walk)?
    {
        let rules = step.rules[step.rules.len().saturating_sub(ROOM)..].iter().map(ToString::to_string).collect();
        line = standing(&mut walk, &mut pen, audience);
        (line.rules, line.redex) = (rules, Some(pen.term(&step.redex, 60)));
    }
    Ok(())
}

fn standing(walk: &mut Walk, pen: &mut Pen, audience: Audience) -> Line {
    let mark = Span::new(usize::MAX, usize::MAX);
    pen.names.clone_from(&walk.names);
    let real = if pen.view.unfolds { mark } else { walk.steps.redex().span() };
    let t = pen.names.fold_marked(&walk.steps.term_marking(mark), (mark, real), false);
    let (term, next) = pen.printer(ROOM).print_marking(&t, mark);
    let cells: Vec<_> = walk.steps.store().cells().iter().take(100).map(|value| value.to_term()).collect();
    let store = (!cells.is_empty()).then(|| pen.store(&cells, 396));
    let named = if audience == Audience::Page { pen.names.definitions_in(&t) } else { Vec::new() };
    let definitions = named.iter().map(|(f, t)| format!("{f} = {}", pen.printer(200).print(t))).collect();
    Line { next: next.filter(|next| term.get(next.clone()).is_some()), term, store, definitions, ..Line::default() }
}
