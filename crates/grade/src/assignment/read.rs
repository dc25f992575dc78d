//! Reading a stored assignment. Whatever is wrong with one is told at its place.

use std::ops::Range;

use rungs_syntax::{Construct, Error, ErrorKind, Result, Span};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{
    Assignment, Call, Constructor, Exercise, Field, MINUS, ROLES, SCOPES, STRATEGIES, Sort, UNSPECIFIED, Unspecified,
    VERSION, is_reserved,
};
use crate::Role;
use crate::assignment::translation::Template;
use crate::mistakes::require_known;
use crate::tree::Word;

/// Where the parts are that only the host can check.
#[derive(Debug, Default)]
pub(crate) struct Places {
    pub(crate) is_version_1: bool,
    pub(crate) host: Span,
    pub(crate) solution: Span,
    /// For each exercise: its name, its call, and each of its examples.
    pub(crate) exercises: Vec<(Span, Span, Vec<Span>)>,
}

/// A value, with its place.
#[derive(Clone, Copy)]
struct Entry<'a>(&'a Spanned<DeValue<'a>>);

#[derive(Clone, Copy)]
struct Table<'a> {
    entries: &'a DeTable<'a>,
    place: Span,
}

fn span(range: Range<usize>) -> Span {
    Span::new(range.start, range.end)
}

fn error(place: Span, message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Usage, message).at(place)
}

impl<'a> Entry<'a> {
    fn place(self) -> Span {
        span(self.0.span())
    }

    fn text(self) -> Result<&'a str> {
        self.0.get_ref().as_str().ok_or_else(|| error(self.place(), "expected a text in quotes"))
    }

    fn truth(self) -> Result<bool> {
        self.0.get_ref().as_bool().ok_or_else(|| error(self.place(), "expected `true` or `false`"))
    }

    fn number(self) -> Result<f64> {
        let number = match self.0.get_ref() {
            DeValue::Integer(digits) => i64::from_str_radix(digits.as_str(), digits.radix()).ok().map(|n| n as f64),
            DeValue::Float(digits) => digits.as_str().parse().ok(),
            _ => None,
        };
        number.filter(|n| (0.0..1e9).contains(n)).ok_or_else(|| error(self.place(), "expected a number, from 0 up"))
    }

    fn items(self) -> Result<Vec<Entry<'a>>> {
        let items =
            self.0.get_ref().as_array().ok_or_else(|| error(self.place(), "expected a list in square brackets"))?;
        Ok(items.iter().map(Entry).collect())
    }

    fn table(self) -> Result<Table<'a>> {
        let entries = self.0.get_ref().as_table().ok_or_else(|| error(self.place(), "expected a table"))?;
        Ok(Table { entries, place: self.place() })
    }

    fn one_of<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        let (text, names) = (self.text()?, choices.iter().map(|(name, _)| *name).collect::<Vec<_>>());
        let found = choices.iter().find(|(name, _)| *name == text).map(|(_, choice)| *choice);
        found.ok_or_else(|| error(self.place(), format!("expected one of {}", names.join(", "))))
    }

    /// A text that must name a `what`.
    fn naming(self, what: &str, exists: &dyn Fn(&str) -> bool) -> Result<&'a str> {
        let name = self.text()?;
        if exists(name) { Ok(name) } else { Err(error(self.place(), format!("there is no {what} called `{name}`"))) }
    }

    fn field(self, is_a_sort: &dyn Fn(&str) -> bool) -> Result<Field> {
        let field = Field::read(self.text()?).map_err(|why| error(self.place(), why))?;
        let unknown = field.sorts().find(|sort| !is_a_sort(sort)).cloned();
        unknown.map_or(Ok(field), |sort| Err(error(self.place(), format!("the grammar has no sort called `{sort}`"))))
    }
}

impl<'a> Table<'a> {
    /// Its keys, their places and their values, in the order of the file.
    fn all(self) -> Vec<(&'a str, Span, Entry<'a>)> {
        let mut all: Vec<_> =
            self.entries.iter().map(|(key, value)| (&**key.get_ref(), span(key.span()), Entry(value))).collect();
        all.sort_by_key(|(_, place, _)| place.range().start);
        all
    }

    fn only(self, keys: &[&str]) -> Result<Table<'a>> {
        match self.all().into_iter().find(|(key, ..)| !keys.contains(key)) {
            Some((key, place, _)) => Err(error(place, format!("`{key}` means nothing here"))
                .with_help(format!("the keys are {}", keys.join(", ")))),
            None => Ok(self),
        }
    }

    fn get(self, key: &str) -> Option<Entry<'a>> {
        self.entries.get(key).map(Entry)
    }

    fn require(self, key: &str) -> Result<Entry<'a>> {
        self.get(key).ok_or_else(|| error(self.place, format!("`{key}` is missing")))
    }

    /// A list that may be left out.
    fn each<T, C: FromIterator<T>>(self, key: &str, read: impl FnMut(Entry<'a>) -> Result<T>) -> Result<C> {
        self.get(key).map_or(Ok(Vec::new()), Entry::items)?.into_iter().map(read).collect()
    }

    /// A table that may be left out.
    fn entries_of(self, key: &str) -> Result<Vec<(&'a str, Span, Entry<'a>)>> {
        self.get(key).map_or(Ok(Vec::new()), |entry| entry.table().map(Table::all))
    }
}

impl Assignment {
    pub(crate) fn read(text: &str) -> Result<(Assignment, Places)> {
        let document = DeTable::parse(text).map_err(|why| error(span(why.span().unwrap_or(0..0)), why.message()))?;
        let top = Table { entries: document.get_ref(), place: Span::new(0, 0) };
        let version = top.require("version")?;
        let is_version_1 = version.number()? == 1.0;
        if !is_version_1 && version.number()? != VERSION as f64 {
            return Err(error(version.place(), format!("this release reads assignments of version 1 to {VERSION}")));
        }
        let keys = "version host solution options unspecified compare_errors allow forbid minus scope strategy exercise grammar values meanings";
        top.only(&keys.split(' ').collect::<Vec<_>>())?;
        let (host, solution) = (top.require("host")?, top.require("solution")?);
        let mut assignment = Assignment {
            host: host.text()?.into(),
            solution: solution.text()?.into(),
            options: top.each("options", |option| option.text().map(String::from))?,
            unspecified: top.each("unspecified", |entry| entry.one_of(&UNSPECIFIED))?,
            compares_errors: top.get("compare_errors").map_or(Ok(false), Entry::truth)?,
            ..Assignment::default()
        };
        // A list that has been emptied asks for every test.
        if is_version_1 && !assignment.unspecified.is_empty() {
            assignment.unspecified.extend(Unspecified::SINCE_VERSION_2);
        }
        let mut places = Places { is_version_1, host: host.place(), solution: solution.place(), exercises: Vec::new() };
        assignment.read_semantics(top)?;
        assignment.read_grammar(top)?;
        assignment.read_values(top)?;
        assignment.read_meanings(top)?;

        let tables: Vec<Table<'_>> =
            top.require("exercise")?.items()?.into_iter().map(Entry::table).collect::<Result<_>>()?;
        let names = tables.iter().map(|table| table.require("name")?.text()).collect::<Result<Vec<_>>>()?;
        for table in &tables {
            let exercise = assignment.read_exercise(*table, &names)?;
            assignment.exercises.push(exercise);
            let examples = table.each("examples", |example| Ok(example.place()))?;
            places.exercises.push((table.require("name")?.place(), table.require("call")?.place(), examples));
        }
        for (exercise, table) in assignment.exercises.iter().zip(&tables) {
            let runner = assignment.runner_of(exercise).map(|index| &assignment.exercises[index]);
            if runner.is_some_and(|runner| *runner.call.term() != exercise.call.gives || runner.run_by.is_some()) {
                let why = "this must name an exercise that runs the terms which this one gives";
                return Err(error(table.require("run_by")?.place(), why));
            }
        }
        Ok((assignment, places))
    }

    fn read_semantics(&mut self, top: Table<'_>) -> Result<()> {
        let choice = |entry: Entry<'_>| {
            let name = entry.text()?;
            require_known(name).map(|()| name.to_owned()).map_err(|why| why.at(entry.place()))
        };
        let semantics = &mut self.semantics;
        semantics.allowed = top.each("allow", choice)?;
        semantics.forbidden = top.each("forbid", |entry| match choice(entry)? {
            name if semantics.allowed.contains(&name) => {
                Err(error(entry.place(), format!("`{name}` is both allowed and forbidden")))
            }
            name => Ok(name),
        })?;
        semantics.minus = top.get("minus").map(|entry| entry.one_of(&MINUS)).transpose()?;
        semantics.scope = top.get("scope").map(|entry| entry.one_of(&SCOPES)).transpose()?;
        semantics.strategy = top.get("strategy").map(|entry| entry.one_of(&STRATEGIES)).transpose()?;
        Ok(())
    }

    fn read_grammar(&mut self, top: Table<'_>) -> Result<()> {
        let sorts = top.require("grammar")?.table()?.all();
        let is_a_sort = |name: &str| sorts.iter().any(|(sort, ..)| *sort == name);
        for (name, place, constructors) in &sorts {
            if is_reserved(name) {
                return Err(error(*place, format!("`{name}` is a kind of field, so it cannot name a sort")));
            }
            let mut sort = Sort { name: (*name).into(), constructors: Vec::new() };
            for (name, _, fields) in constructors.table()?.all() {
                let fields = fields.items()?.into_iter().map(|field| field.field(&is_a_sort)).collect::<Result<_>>()?;
                sort.constructors.push(Constructor { name: name.into(), fields });
            }
            self.grammar.sorts.push(sort);
        }
        Ok(())
    }

    fn read_values(&mut self, top: Table<'_>) -> Result<()> {
        let Some(table) = top.get("values").map(Entry::table).transpose()? else { return Ok(()) };
        let grammar = &self.grammar;
        let is_a_constructor = |name: &str| grammar.constructors().any(|(_, constructor)| *constructor.name == *name);
        table.only(&["types"].into_iter().chain(self.values.classes().map(|(key, _)| key)).collect::<Vec<_>>())?;
        self.values.types =
            table.each("types", |entry| entry.naming("sort", &|name| grammar.sort(name).is_some()).map(Word::from))?;
        for (key, constructors) in self.values.classes() {
            *constructors = table.each(key, |entry| entry.naming("constructor", &is_a_constructor).map(Word::from))?;
        }
        Ok(())
    }

    fn read_meanings(&mut self, top: Table<'_>) -> Result<()> {
        for (sort, place, meanings) in top.entries_of("meanings")? {
            let unknown = || error(place, format!("the grammar has no sort called `{sort}`"));
            let sort = self.grammar.sort(sort).ok_or_else(unknown)?.name.clone();
            let forms = self.forms_of(&sort);
            for (name, place, entry) in meanings.table()?.all() {
                let form = forms.of_sort(&sort).find(|(_, form)| *form.name == *name);
                let (_, form) = form
                    .ok_or_else(|| error(place, format!("`{sort}` has no constructor or operator called `{name}`")))?;
                let construct: Construct =
                    entry.text()?.parse().map_err(|why: Error| error(entry.place(), why.message()))?;
                if !Template::of(form, self).is_some_and(|template| template.has_shape_of(construct)) {
                    return Err(error(entry.place(), format!("`{name}` does not have the fields of `{construct}`")));
                }
                self.meanings.entry(sort.clone()).or_default().push((form.name.clone(), construct));
            }
        }
        Ok(())
    }

    fn read_exercise(&self, table: Table<'_>, names: &[&str]) -> Result<Exercise> {
        let keys = "name role points call takes gives examples without joins run_by helper unordered";
        table.only(&keys.split(' ').collect::<Vec<_>>())?;
        let (name, takes) = (table.require("name")?, table.require("takes")?);
        if self.exercise(name.text()?).is_some() {
            return Err(error(name.place(), "another exercise has this name"));
        }
        let is_a_sort = |name: &str| self.grammar.sort(name).is_some();
        let mut call = Call {
            line: table.require("call")?.text()?.into(),
            takes: Vec::new(),
            gives: table.require("gives")?.field(&is_a_sort)?,
        };
        for (variable, place, field) in takes.table()?.all() {
            if !variable.starts_with(|c: char| c.is_ascii_lowercase())
                || !variable.chars().all(|c| c.is_ascii_alphanumeric())
            {
                return Err(error(place, "a variable is a small letter, and then letters or digits"));
            }
            call.takes.push((variable.into(), field.field(&is_a_sort)?));
        }
        if call.takes.iter().all(|(variable, _)| variable != "t") {
            return Err(error(takes.place(), "one of the variables must be `t`, the term"));
        }
        let forms = super::Forms::new(&self.grammar, &self.values, call.fields(), &[]);
        let is_a_form = |name: &str| forms.all.iter().any(|form| *form.name == *name || *form.constructor == *name);
        let own = name.text()?;
        let another = |entry: Entry<'_>| {
            entry.naming("other exercise", &|other| other != own && names.contains(&other)).map(String::from)
        };
        let flag = |key| table.get(key).map_or(Ok(false), Entry::truth);
        Ok(Exercise {
            name: own.into(),
            role: table.get("role").map_or(Ok(Role::Other), |role| role.one_of(&ROLES))?,
            points: table.get("points").map_or(Ok(1.0), Entry::number)?,
            is_helper: flag("helper")?,
            is_unordered: flag("unordered")?,
            joins: table.each("joins", another)?,
            run_by: table.get("run_by").map(another).transpose()?,
            without: table.each("without", |entry| entry.naming("constructor", &is_a_form).map(Word::from))?,
            examples: table.each("examples", |entry| entry.text().map(String::from))?,
            call,
        })
    }
}
