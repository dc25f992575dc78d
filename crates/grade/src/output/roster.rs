//! The gradebook's own CSV, with the marks filled in.

use rungs_syntax::{Error, ErrorKind, Result};
use unicode_normalization::UnicodeNormalization;

use super::rounded;
use crate::download::PARTICIPANT;
use crate::quoting;
use crate::words::says;
use crate::{Submission, Verdict};

/// A gradebook says who a student is in its first three columns.
const NAMING_COLUMNS: usize = 3;

/// What a cell may say and still have no mark in it. Any other word may be a grade, as `B` and `complete` are.
const NO_MARK: [&str; 5] = ["", "ex", "na", "needsgrading", "inprogress"];

/// A gradebook, as Canvas, Moodle, Gradescope or GitHub Classroom exports it.
#[derive(Debug)]
pub struct Roster {
    /// The first is the heading.
    rows: Vec<Vec<String>>,
    delimiter: u8,
    /// Where the marks go.
    column: usize,
    is_a_new_column: bool,
}

/// A roster with the marks in it.
#[derive(Debug)]
pub struct Filled {
    /// Nothing has changed in it but the marks.
    pub csv: Vec<u8>,
    /// The heading of the column that they are in.
    pub column: String,
    /// What full marks are there; `None` if that is not the same for every student.
    pub out_of: Option<f64>,
    /// Whoever has no mark, and whatever we had to assume.
    pub warnings: Vec<String>,
}

/// What a row has of a student's, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Nothing,
    Namesake,
    Name,
    Id,
    Both,
}

/// A name or a number, less its case, accents and punctuation.
fn key(text: &str) -> String {
    text.nfd()
        .filter(|c| c.is_alphanumeric() && !unicode_normalization::char::is_combining_mark(*c))
        .flat_map(char::to_lowercase)
        .collect()
}

impl Roster {
    /// The marks go in the `column` with this heading, which is added if there is none. By default it is Moodle's `Grade`, the one
    /// assignment that Canvas or Blackboard has no marks for, or a new one. It is an error if that leaves a doubt, or no column names students.
    pub fn read(text: &str, column: Option<&str>) -> Result<Roster> {
        let bad = |why: String| Error::new(ErrorKind::Usage, format!("cannot use the roster: {why}"));
        let first_line = text.lines().next().unwrap_or_default();
        let uses = |delimiter: &u8| first_line.matches(char::from(*delimiter)).count();
        let delimiter = [b'\t', b';', b','].into_iter().max_by_key(uses).unwrap_or(b',');
        let mut builder = csv::ReaderBuilder::new();
        let mut reader = builder.has_headers(false).flexible(true).delimiter(delimiter).from_reader(text.as_bytes());
        let rows = reader.records().map(|row| row.map(|cells| cells.iter().map(String::from).collect()));
        let mut rows: Vec<Vec<String>> = rows.collect::<csv::Result<_>>().map_err(|error| bad(error.to_string()))?;
        let heading = rows.first().cloned().unwrap_or_default();
        if !heading.iter().any(|name| is_a_name(name) || is_an_id(name)) {
            return Err(bad("its first line has no heading such as `Student`, `Name`, `ID` or `Email`".into()));
        }
        let stem = |name: &str| assignment_in(name).map(|(bare, _)| key(bare));
        let assignments = Vec::from_iter((0..heading.len()).filter(|at| stem(&heading[*at]).is_some()));
        let is_empty = |at: &usize| {
            let mut students = rows.iter().skip(1).filter(|row| is_a_student(row));
            students.all(|row| row.get(*at).is_none_or(|cell| NO_MARK.contains(&&*key(cell))))
        };
        let named =
            |wanted: &str| heading.iter().position(|name| key(name) == key(wanted) || stem(name) == Some(key(wanted)));
        let found = match (column, &assignments[..], &Vec::from_iter(assignments.iter().copied().filter(is_empty))[..])
        {
            (Some(wanted), ..) => named(wanted),
            (_, [], _) => named("Grade"),
            (_, [only], _) | (_, _, [only]) => Some(*only),
            _ => {
                let names = Vec::from_iter(assignments.iter().map(|at| &*heading[*at])).join("`, `");
                return Err(bad("it has several assignments".into()).with_help(format!(
                    "give `--roster-column` one of `{}`",
                    rungs_laws::internal::printable(&names, quoting::PARAGRAPH)
                )));
            }
        };
        rows[0].extend(found.is_none().then(|| column.unwrap_or("mark").into()));
        Ok(Roster { column: found.unwrap_or(heading.len()), is_a_new_column: found.is_none(), rows, delimiter })
    }

    /// How a row fits a submission.
    fn fit(&self, row: &[String], submission: &Submission) -> Fit {
        let cells = |is_it: fn(&str) -> bool| {
            Vec::from_iter(self.rows[0].iter().zip(row).filter(|(name, _)| is_it(name)).map(|(_, cell)| &**cell))
        };
        let own_ids = submission.ids.clone().unwrap_or(vec![submission.student.clone()]);
        let ids = cells(is_an_id).into_iter().flat_map(|id| [id, id.split('@').next().unwrap_or(id)]);
        let ids = Vec::from_iter(ids.map(key).filter(|id| !id.is_empty()));
        let has_its_id = own_ids.iter().any(|own| ids.contains(&key(own)));
        // `Last, First`, or two columns, in either order.
        let parts = Vec::from_iter(cells(is_a_name).into_iter().flat_map(|name| name.split(',')).map(key));
        let names = [parts.concat(), parts.iter().rev().map(String::as_str).collect()];
        let has_its_name = !parts.concat().is_empty() && names.contains(&key(&submission.student));
        // Moodle's number may be a team's, so it says nothing without the name, unless the marking is blind.
        let is_sure = own_ids.iter().all(|own| !own.starts_with(PARTICIPANT)) || submission.student == PARTICIPANT;
        // Two numbers, say, that are not the same.
        let letters = |id: &str| id.replace(|c: char| c.is_ascii_digit(), "");
        let has_another_number = own_ids
            .iter()
            .map(|own| key(own))
            .any(|own| own != letters(&own) && ids.iter().any(|id| letters(id) == letters(&own)));
        match (has_its_id, has_its_name) {
            (true, true) => Fit::Both,
            (true, false) if is_sure => Fit::Id,
            (false, true) if has_another_number => Fit::Namesake,
            (false, true) => Fit::Name,
            _ => Fit::Nothing,
        }
    }

    /// Where there is a doubt, a cell is left as it is.
    pub fn filled(&self, class: &[Submission]) -> Filled {
        let (mut rows, mut warnings, mut scales) = (self.rows.clone(), Vec::new(), Vec::new());
        let has_decimal_commas = self.has_decimal_commas();
        let students = Vec::from_iter((1..rows.len()).filter(|row| is_a_student(&rows[*row])));
        let best = |submission: &Submission| {
            let most =
                students.iter().map(|row| self.fit(&self.rows[*row], submission)).filter(|it| *it >= Fit::Name).max();
            Vec::from_iter(students.iter().copied().filter(|row| Some(self.fit(&self.rows[*row], submission)) == most))
        };
        let matches = Vec::from_iter(class.iter().map(best));
        for (submission, found) in class.iter().zip(&matches) {
            let is_in_doubt =
                submission.mark().is_none() || submission.verdict() == Verdict::NotJudged && submission.score() < 1.0;
            let why = match found[..] {
                [] if students.iter().any(|row| self.fit(&self.rows[*row], submission) == Fit::Namesake) => {
                    "has the name of a row of the roster but another number, so has no mark in it"
                }
                [] => "is not on the roster",
                [_] if matches.iter().filter(|other| *other == found).count() > 1 => {
                    "has more than one submission, so has no mark in the roster"
                }
                [_] if is_in_doubt => "was not wholly judged, so has no mark in the roster",
                [row] if self.is_excused(row) => "is excused or not assigned in the roster, which is left as it is",
                [row] => {
                    let out_of = self.out_of(row).unwrap_or(submission.points().1);
                    scales.push(out_of);
                    let mark = rounded(submission.score() * out_of).to_string();
                    let width = rows[row].len().max(self.column + 1);
                    rows[row].resize(width, String::new());
                    rows[row][self.column] = if has_decimal_commas { mark.replace('.', ",") } else { mark };
                    continue;
                }
                _ => "fits several rows of the roster, so has no mark in it",
            };
            warnings.push(format!("{} {why}", submission.student));
        }
        for row in students.iter().filter(|row| matches.iter().all(|found| !found.contains(row))) {
            let cells = self.rows[0].iter().zip(&self.rows[*row]);
            let who = Vec::from_iter(cells.filter(|(name, _)| is_a_name(name)).map(|(_, cell)| &**cell)).join(" ");
            let who = if who.is_empty() { &self.rows[*row][0] } else { &who };
            let who = rungs_laws::internal::printable(who, quoting::PHRASE);
            warnings.push(format!("{who} is on the roster, and has no submission"));
        }
        let column = rungs_laws::internal::printable(&rows[0][self.column], quoting::PHRASE);
        if self.is_a_new_column {
            warnings.push(format!(
                "the marks are in a new column, `{column}`; `--roster-column` takes a heading of the roster's"
            ));
        }
        if students.iter().all(|row| self.out_of(*row).is_none()) {
            warnings.push(format!(
                "the roster does not say what `{column}` is out of, so it has the points that `--points` sets"
            ));
        }
        scales.dedup();
        let out_of = if let [only] = scales[..] { Some(only) } else { None };

        let mut writer = csv::WriterBuilder::new().flexible(true).delimiter(self.delimiter).from_writer(Vec::new());
        let width = rows[0].len();
        for mut row in rows {
            row.resize(row.len().max(width), String::new());
            // Writing to memory cannot fail.
            let _ = writer.write_record(row);
        }
        Filled { csv: writer.into_inner().unwrap_or_default(), column, out_of, warnings }
    }

    /// Only marks and scales are looked at, since a section may be called `1,2`.
    fn has_decimal_commas(&self) -> bool {
        let has_marks = |name: &str| assignment_in(name).is_some() || key(name).ends_with("grade");
        let mut cells = self.rows.iter().flat_map(|row| self.rows[0].iter().zip(row));
        cells.any(|(name, cell)| has_marks(name) && cell.contains(',') && number_in(cell).is_some())
    }

    /// As Canvas writes those two.
    fn is_excused(&self, row: usize) -> bool {
        self.rows[row].get(self.column).is_some_and(|cell| ["ex", "na"].contains(&&*key(cell)))
    }

    /// What the gradebook says that the assignment is worth.
    fn out_of(&self, row: usize) -> Option<f64> {
        let of_moodle =
            self.rows[0].iter().position(|name| key(name) == "maximumgrade").and_then(|at| self.rows[row].get(at));
        let of_canvas = || self.rows.iter().find(|row| key(&row[0]) == "pointspossible")?.get(self.column);
        let of_blackboard = assignment_in(&self.rows[0][self.column]).and_then(|(_, out_of)| out_of);
        of_blackboard.or_else(|| number_in(of_moodle.or_else(of_canvas)?)).filter(|most| *most > 0.0)
    }
}

fn number_in(cell: &str) -> Option<f64> {
    cell.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// The name in an assignment's heading, and its worth if that is there: Canvas has `HW3 (81)`, and Blackboard has
/// `HW3 [Total Pts: 20 Score] |664617`.
fn assignment_in(heading: &str) -> Option<(&str, Option<f64>)> {
    if let Some((name, rest)) = heading.split_once(" [Total Pts: ") {
        return Some((name, rest.split([' ', ']']).find_map(number_in)));
    }
    let (name, number) = heading.strip_suffix(')')?.rsplit_once(" (")?;
    number.parse::<u64>().is_ok().then_some((name, None))
}

fn is_a_name(heading: &str) -> bool {
    ["student", "name", "fullname", "studentname", "firstname", "lastname", "surname"].contains(&&*key(heading))
}

fn is_an_id(heading: &str) -> bool {
    assignment_in(heading).is_none() && !heading.ends_with(')') && says(heading, "id sid email login username")
}

/// Canvas has rows of its own under the heading, which have no name or say what each assignment is worth.
fn is_a_student(row: &[String]) -> bool {
    row.iter().take(NAMING_COLUMNS).any(|cell| !cell.trim().is_empty()) && key(&row[0]) != "pointspossible"
}
