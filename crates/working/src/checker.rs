//! The one way in: from a text to a verdict on each of its exercises.

use rungs_syntax::{Error, ErrorKind, Expr, Reader, Result, Span, Stage, Warning};
use rungs_top::{Env, Minus, Options, Strategy};

use crate::assigned::{Assigned, Work};
use crate::exercise::Line;
use crate::judge::Judge;
use crate::layout::definitions::Definition;
use crate::layout::forest::Forest;
use crate::layout::tags::{tree_without_tags, words_without_tags};
use crate::layout::{Found, Layout, Shape};
use crate::outcome::undecided;
use crate::read::{self, Reading, no_step};
use crate::understood;
use crate::words::Word;

/// The verdict on one chain, judgement or tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marked {
    /// Its label, such as `Exercise 2`; or else its number, or `chain` or `tree` if it is alone.
    pub name: String,
    /// If it does not hold, the error points at the first wrong line, and says what is right. Its kind is `invalid`,
    /// `unfinished`, `undecided`, `limit`, or that of a line which cannot be read.
    pub verdict: Result<()>,
    /// What was probably not meant, such as a comment that names the wrong rule.
    pub warnings: Vec<Warning>,
    /// Each choice that was made between two ways to read it, in words.
    pub choices: Vec<String>,
    /// The exercise as it was understood, for a person to read. It is empty if it was not.
    pub understood: String,
}

/// Checks written work.
///
/// ```
/// use rungs_syntax::ErrorKind;
/// use rungs_working::Checker;
///
/// let checker = Checker::new(&Default::default(), &Default::default()).with_finish_required(true);
/// let marks = checker.check("(λxy.x) a b →β (λy.a) b")?;
/// assert_eq!(marks[0].verdict.as_ref().unwrap_err().kind(), ErrorKind::Unfinished);
/// assert_eq!(marks[0].choices, ["letters that are run together are single names"]);
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Checker {
    reader: Reader,
    options: Options,
    env: Env,
    stage: Option<Stage>,
    fixes_the_order: bool,
    fixes_the_minus: bool,
    must_finish: bool,
    assigned: Option<Assigned>,
}

impl Checker {
    /// One that reads terms with `reader`, and judges them under `options`.
    pub fn new(reader: &Reader, options: &Options) -> Checker {
        let (reader, options) = (reader.clone(), options.clone());
        Checker {
            reader,
            options,
            env: Env::new(),
            stage: None,
            fixes_the_order: false,
            fixes_the_minus: false,
            must_finish: false,
            assigned: None,
        }
    }

    /// Gives the names of `env` in every exercise.
    #[must_use]
    pub fn with_env(self, env: &Env) -> Checker {
        Checker {
            reader: env.iter().fold(self.reader, |reader, (x, _)| reader.with_bound(x)),
            env: env.clone(),
            ..self
        }
    }

    /// Refuses the constructs of later stages.
    #[must_use]
    pub fn with_stage(self, stage: Stage) -> Checker {
        Checker { reader: self.reader.with_stage(stage), stage: Some(stage), ..self }
    }

    /// Holds even the lambda calculus to the order of call by value. Any other strategy always does.
    #[must_use]
    pub fn with_fixed_order(self, fixes_the_order: bool) -> Checker {
        Checker { fixes_the_order, ..self }
    }

    /// Keeps to the options' minus, even in work that shows a negative number.
    #[doc(hidden)]
    #[must_use]
    pub fn with_fixed_minus(self, fixes_the_minus: bool) -> Checker {
        Checker { fixes_the_minus, ..self }
    }

    /// Asks that a chain end in a value or a normal form, and that a tree be derived to its leaves.
    #[must_use]
    pub fn with_finish_required(self, must_finish: bool) -> Checker {
        Checker { must_finish, ..self }
    }

    /// The verdict on each exercise of `source`. One that cannot be read does not spoil the others.
    ///
    /// # Errors
    ///
    /// If the text has no exercise, or only one and that cannot be read.
    pub fn check(&self, source: &str) -> Result<Vec<Marked>> {
        use ErrorKind::{Invalid, Limit, Undecided, Unfinished};
        let marks = self.mark_all(source);
        match &marks[..] {
            [Marked { verdict: Err(error), .. }]
                if !matches!(error.kind(), Invalid | Unfinished | Undecided | Limit) =>
            {
                Err(error.clone())
            }
            _ => Ok(marks),
        }
    }

    /// The verdict on `source` as the whole answer to `question`. It must start from that, and be finished. If it
    /// `has_letters`, `xy` is two names.
    #[doc(hidden)]
    pub fn check_answer(self, question: &Expr, work: Work, has_letters: bool, source: &str) -> Marked {
        let assigned = Some(Assigned { question: question.clone(), work, has_letters });
        let checker = Checker { must_finish: true, assigned, ..self };
        match <[Marked; 1]>::try_from(checker.mark_all(source)) {
            Ok([marked]) => marked,
            Err(marks) => {
                let why =
                    Error::new(ErrorKind::Usage, format!("this reads as {} exercises, and one was set", marks.len()));
                Marked::new("answer".into(), Err(why.with_help("an empty line starts a new one, so take those out")))
            }
        }
    }

    /// [`Checker::check`], where a text that cannot be read has a verdict too.
    #[doc(hidden)]
    pub fn mark_all(&self, source: &str) -> Vec<Marked> {
        let Layout { exercises, forest, definitions } = Layout::of(source);
        if exercises.is_empty() {
            return vec![Marked::new("chain".into(), Err(no_step(Span::NONE)))];
        }
        let is_alone = exercises.len() == 1;
        let mark = |(n, found): (usize, Found)| {
            let kind = if matches!(found.shape, Shape::Chain(_)) { "chain" } else { "tree" };
            let name = found.label.unwrap_or_else(|| if is_alone { kind.into() } else { format!("exercise {n}") });
            let mut marked = match &found.shape {
                Shape::Chain(words) => self.mark_chain(source, name, words.clone(), &definitions),
                Shape::Tree(root) => self.mark_tree(source, name, &forest, *root, &definitions),
                Shape::Unchecked(why) => Marked::new(name, Err(why.clone())),
            };
            if let Err(why) = &marked.verdict
                && why.kind() == ErrorKind::Invalid
                && let Some(tag) = self.doubtful_tag(why, source, &found.shape, &forest, &definitions)
            {
                let why = undecided("it is wrong if this is a part of the term, but it may be a remark".into());
                marked.verdict = Err(why.with_help("put `--` before a remark").at(tag));
            }
            marked
        };
        (1..).zip(exercises).map(mark).collect()
    }

    /// The first tag of an exercise, if what is `wrong` goes away when that is a remark, or when all of its tags are.
    fn doubtful_tag(
        &self,
        wrong: &Error,
        source: &str,
        shape: &Shape,
        forest: &Forest,
        definitions: &[Definition],
    ) -> Option<Span> {
        for most in [1, usize::MAX] {
            let (tag, marked) = match shape {
                Shape::Chain(words) => {
                    let (words, tags) = words_without_tags(words, most);
                    (*tags.first()?, self.mark_chain(source, String::new(), words, definitions))
                }
                Shape::Tree(root) => {
                    let (tree, tags) = tree_without_tags(forest, *root, most);
                    (*tags.first()?, self.mark_tree(source, String::new(), &tree, 0, definitions))
                }
                Shape::Unchecked(_) => return None,
            };
            let Err(other) = marked.verdict else { return Some(tag) };
            let is_later = other.span().range().start >= wrong.span().range().end;
            if other.kind() == ErrorKind::Unfinished || other.kind() == ErrorKind::Undecided && is_later {
                return Some(tag);
            }
        }
        None
    }

    fn mark_chain(&self, source: &str, name: String, words: Vec<Word>, definitions: &[Definition]) -> Marked {
        let (reading, lines) =
            read::chain(&self.reader, words, definitions, self.assigned.as_ref().and_then(Assigned::letters));
        let mut marked = Marked::new(name, Ok(()));
        marked.verdict = lines.and_then(|lines| {
            marked.understood = understood::chain(&lines);
            self.require_the_stage(lines.iter().filter_map(Line::term))?;
            let terms: Vec<_> = lines.iter().filter(|line| line.inserts.is_empty()).filter_map(Line::term).collect();
            marked.warnings = self.reader.warnings_of(&reading.page.text, &terms);
            self.assigned.iter().try_for_each(|assigned| assigned.require_the_start_of(&lines))?;
            self.judge(source, &reading, &self.options_for(&reading)).chain(&lines, &mut marked.warnings)?;
            self.assigned.iter().try_for_each(|assigned| assigned.require_every_step_of(&lines))?;
            self.assigned.iter().try_for_each(|assigned| assigned.require_the_end_of(&lines))
        });
        marked.placed_in_the_source(&reading, self.guesses_integers(&reading))
    }

    fn mark_tree(
        &self,
        source: &str,
        name: String,
        forest: &Forest,
        root: usize,
        definitions: &[Definition],
    ) -> Marked {
        let (mut marked, (reading, tree)) =
            (Marked::new(name, Ok(())), read::tree(&self.reader, forest, root, definitions));
        marked.verdict = tree.and_then(|tree| {
            marked.understood = understood::tree(&tree);
            self.require_the_stage([&tree.nodes[0].term].into_iter())?;
            self.assigned.iter().try_for_each(|assigned| assigned.require_the_root_of(&tree))?;
            self.judge(source, &reading, &self.options_for(&reading)).tree(&tree, &mut marked.warnings)
        });
        marked.placed_in_the_source(&reading, self.guesses_integers(&reading))
    }

    fn require_the_stage<'t>(&self, mut terms: impl Iterator<Item = &'t Expr>) -> Result<()> {
        terms.try_for_each(|t| self.stage.map_or(Ok(()), |stage| t.check_stage(stage)))
    }

    fn options_for(&self, reading: &Reading) -> Options {
        self.options.clone().with_minus(if self.guesses_integers(reading) { Minus::Int } else { self.options.minus })
    }

    /// Whoever set a question or a flag has said what minus means.
    fn guesses_integers(&self, reading: &Reading) -> bool {
        reading.has_integers && self.options.minus == Minus::Error && self.assigned.is_none() && !self.fixes_the_minus
    }

    fn judge<'a>(&'a self, source: &'a str, reading: &'a Reading, options: &'a Options) -> Judge<'a> {
        let fixes_the_order = self.fixes_the_order || options.strategy != Strategy::Value;
        Judge { source, page: &reading.page, env: &self.env, options, fixes_the_order, must_finish: self.must_finish }
    }
}

impl Marked {
    fn new(name: String, verdict: Result<()>) -> Marked {
        Marked { name, verdict, warnings: Vec::new(), choices: Vec::new(), understood: String::new() }
    }

    /// Until now its spans have pointed into the page of the `reading`.
    fn placed_in_the_source(self, reading: &Reading, has_integers: bool) -> Marked {
        let integers = has_integers.then_some(&"numbers are integers, since one is negative");
        let origin = |span| reading.page.origin(span);
        Marked {
            verdict: self.verdict.map_err(|error| with_advice(error).moved(origin)),
            warnings: self
                .warnings
                .iter()
                .map(|warning| Warning::new(origin(warning.span()), warning.message(), warning.help()))
                .collect(),
            choices: reading.choices.iter().chain(integers).map(ToString::to_string).collect(),
            ..self
        }
    }
}

/// Each refusal says what to change.
fn with_advice(error: Error) -> Error {
    if error.kind() != ErrorKind::Syntax || error.help().is_some() {
        return error;
    }
    error.with_help("write only terms and the arrows between them, and put `--` before anything else")
}

/// Checks each exercise of `source`. The names of `env` are given in all of them, and `stage` may limit their constructs. A
/// text with no exercise has one verdict, which says so. [`Checker`] has more settings.
///
/// ```
/// use rungs_top::{Env, Options};
/// use rungs_working::check_working;
///
/// let text = "bind x = 5 in x + x\n== 5 + 5\n== 10\n\n[x:17] |- x * 2 ⇓ 35";
/// let marks = check_working(text, &Default::default(), &Env::new(), None, &Options::new());
/// assert!(marks[0].verdict.is_ok());
/// assert_eq!(marks[1].verdict.as_ref().unwrap_err().message(), "`[x:17] |- x * 2` gives `34`, but this gives `35`");
/// ```
pub fn check_working(source: &str, reader: &Reader, env: &Env, stage: Option<Stage>, options: &Options) -> Vec<Marked> {
    stage.into_iter().fold(Checker::new(reader, options).with_env(env), Checker::with_stage).mark_all(source)
}

/// Whether some exercise of `source` can be read. None is judged.
pub fn can_read(source: &str, reader: &Reader) -> bool {
    let Layout { exercises, definitions, .. } = Layout::of(source);
    exercises.into_iter().any(|found| match found.shape {
        Shape::Chain(words) => read::chain(reader, words, &definitions, None).1.is_ok(),
        Shape::Tree(_) | Shape::Unchecked(_) => true,
    })
}
