//! Choosing a submission's Haskell files, and copying them to where GHC can work.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rungs_laws::internal::printable;
use rungs_syntax::Result;
use tempfile::TempDir;

use super::syntax::{Outline, outline, without_prose};
use crate::host::{Request, Sketch, entries, has_extension, is_same_file, name_of, read_source, scratch, unwritable};

pub(super) const HARNESS: &str = "RungsHarness.hs";

/// A copy of a submission's files, and of the modules that they import.
pub(super) struct Workspace {
    pub(super) folder: TempDir,
    pub(super) sources: Vec<Source>,
    /// The language extensions that its project file turns on.
    pub(super) extensions: Vec<String>,
}

pub(super) struct Source {
    pub(super) path: PathBuf,
    /// The name of the copy.
    pub(super) copy: String,
    pub(super) name: String,
    pub(super) module: String,
    pub(super) outline: Outline,
    pub(super) is_lent: bool,
    /// Whether a parser generator wrote it, so that nothing in it is an exercise.
    pub(super) is_generated: bool,
}

pub(super) fn is_haskell(path: &Path) -> bool {
    has_extension(path, &["hs", "lhs"])
}

fn is_generated(code: &str) -> bool {
    ["produced by Happy", "alex_base"].iter().any(|sign| code.contains(sign))
}

/// The Haskell in a file, and its outline.
pub(super) fn read(path: &Path) -> Result<(String, Outline)> {
    let text = read_source(path)?;
    let code = if has_extension(path, &["lhs"]) {
        without_prose(&text)
    } else if has_extension(path, &["x", "y"]) {
        stand_in(&text)
    } else {
        text
    };
    let outline = outline(&name_of(path), &code);
    Ok((code, outline))
}

impl Workspace {
    pub(super) fn new(request: &Request<'_>) -> Result<Workspace> {
        let (folder, (own, mut waiting)) = (scratch()?, request.own_files_and_roots(&super::Haskell));
        let mut extensions = extensions(request.path, &own);
        extensions.extend(request.lent.iter().flat_map(|path| extensions_in(path)));
        let mut sources: Vec<Source> = Vec::new();
        while !waiting.is_empty() {
            let path = waiting.remove(0);
            if sources.iter().any(|source| is_same_file(&source.path, &path)) {
                continue;
            }
            let (mut code, outline) = read(&path)?;
            for import in outline.imports.iter().filter(|import| sources.iter().all(|source| source.module != **import))
            {
                waiting.extend(find(import, &path, &outline, &own, request.lent));
            }
            let mut module = outline.module.as_ref().map_or("Main", |(name, _)| name).to_owned();
            if sources.iter().any(|source| source.module == module) {
                module = format!("{module}_{}", sources.len());
                code = renamed(&code, &outline, &module);
            }
            let (copy, is_generated) = (format!("RungsCopy{}_.hs", sources.len()), is_generated(&code));
            fs::write(folder.path().join(&copy), code).map_err(unwritable)?;
            let is_lent = request.is_lent(&path, &own);
            sources.push(Source { name: name_of(&path), path, copy, module, outline, is_lent, is_generated });
        }
        fs::write(folder.path().join(HARNESS), include_str!("RungsHarness.hs")).map_err(unwritable)?;
        fs::write(folder.path().join("empty"), "").map_err(unwritable)?;
        Ok(Workspace { folder, sources, extensions })
    }

    /// For each module, those of the submission that it imports, however indirectly; the nearest first.
    pub(super) fn imports(&self) -> BTreeMap<String, Vec<String>> {
        let mut all = BTreeMap::new();
        for source in &self.sources {
            let (mut seen, mut next) = (source.outline.imports.clone(), 0);
            while let Some(module) = seen.get(next) {
                let further = self.sources.iter().filter(|it| it.module == *module).flat_map(|it| &it.outline.imports);
                seen.extend(further.filter(|import| !seen.contains(import)).cloned().collect::<Vec<_>>());
                next += 1;
            }
            all.insert(source.module.clone(), seen);
        }
        all
    }

    /// What GHC or the student's code said, with the files under their own names, and safe to print.
    pub(super) fn in_their_words(&self, text: &str, most: usize) -> String {
        let mut text = text.to_owned();
        for source in &self.sources {
            text = text.replace(&format!("./{}", source.copy), &source.copy).replace(&source.copy, &source.name);
        }
        printable(text.trim(), most)
    }
}

pub(super) fn sketch(file: &Path) -> Sketch {
    let (code, outline) = read(file).unwrap_or_default();
    let definitions = if is_generated(&code) { Vec::new() } else { outline.definitions.into_iter().collect() };
    Sketch { module: outline.module.map_or("Main".into(), |(name, _)| name), imports: outline.imports, definitions }
}

/// The file of `module`. It is looked for where GHC would look, then beside the importer, among the submission's `own`
/// files, among those that are `lent`, and in the folder above. Case is ignored, as it is on many students' computers.
fn find(module: &str, importer: &Path, outline: &Outline, own: &[PathBuf], lent: &[PathBuf]) -> Option<PathBuf> {
    let depth = outline.module.as_ref().map_or(0, |(name, _)| name.matches('.').count());
    let (within, last) = module.rsplit_once('.').unwrap_or(("", module));
    let whole = importer.canonicalize().ok()?;
    let inside = |folder: Option<&Path>| folder.and_then(|folder| entries(folder).ok()).unwrap_or_default();
    let expected = inside(whole.ancestors().nth(depth + 1).map(|root| root.join(within.replace('.', "/"))).as_deref());
    let is_it = |path: &PathBuf| {
        has_extension(path, &["hs", "lhs", "x", "y"])
            && path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(last))
            && !is_same_file(path, importer)
            && read(path).is_ok_and(|(_, outline)| outline.module.is_some_and(|(name, _)| name == module))
    };
    let places = [expected, inside(whole.parent()), own.to_vec(), lent.to_vec(), inside(whole.ancestors().nth(2))];
    let found = places.into_iter().flatten().find(is_it)?;
    Some(own.iter().find(|path| is_same_file(path, &found)).cloned().unwrap_or(found))
}

/// `code` as the module `name`, with its lines where they were.
fn renamed(code: &str, outline: &Outline, name: &str) -> String {
    if let Some((_, place)) = &outline.module {
        return format!("{}{name}{}", &code[..place.start], &code[place.end..]);
    }
    let first = outline.first_line.max(1);
    let lines = Vec::from_iter(code.split_inclusive('\n'));
    let (before, after) = lines.split_at((first - 1).min(lines.len()));
    let copy = name.rsplit('_').next().unwrap_or_default();
    let (before, after) = (before.concat(), after.concat());
    format!("{before}module {name} where\n{{-# LINE {first} \"RungsCopy{copy}_.hs\" #-}}\n{after}")
}

/// A module that has the exported functions of an Alex or Happy `grammar`, undefined. Terms are sent ready made, so
/// nothing is ever parsed, and those tools need not be installed.
fn stand_in(grammar: &str) -> String {
    let header =
        grammar.split_once("module ").and_then(|(_, rest)| rest.split_once("where")).map_or("", |(header, _)| header);
    let mut words = header.split(|c: char| !c.is_alphanumeric() && !"._'".contains(c)).filter(|word| !word.is_empty());
    let module = words.next().unwrap_or("Grammar");
    let mut exports: Vec<_> = words.filter(|word| word.starts_with(char::is_lowercase) && *word != "module").collect();
    if !header.contains('(') {
        // It exports everything, which is its parsers and the functions at its end.
        let named = grammar
            .lines()
            .filter_map(|line| line.strip_prefix("%name").or(line.split_once("::").map(|(name, _)| name)));
        exports = named.filter_map(|rest| rest.split_whitespace().next()).collect();
        exports.retain(|name| name.starts_with(char::is_lowercase));
        exports.extend(grammar.contains("%wrapper").then_some("alexScanTokens"));
    }
    exports.sort_unstable();
    exports.dedup();
    let definitions: String = exports.iter().map(|name| format!("{name} :: a\n{name} = undefined\n")).collect();
    format!("module {module} where\n{definitions}")
}

/// The extensions of the project that a submission is, or that a lone file lies in.
fn extensions(submission: &Path, own: &[PathBuf]) -> Vec<String> {
    let whole = submission.canonicalize().unwrap_or_default();
    let folders_above = whole.ancestors().skip(1).take(if submission.is_dir() { 0 } else { 2 });
    let above: Vec<_> = folders_above.flat_map(|folder| entries(folder).unwrap_or_default()).collect();
    own.iter().chain(&above).flat_map(|path| extensions_in(path)).collect()
}

/// The `default-extensions` of a cabal file or a `package.yaml`, and those of its edition that an older GHC lacks.
fn extensions_in(path: &Path) -> Vec<String> {
    let is_project = has_extension(path, &["cabal"]) || path.file_name().is_some_and(|name| name == "package.yaml");
    let text = if is_project { read_source(path).unwrap_or_default() } else { String::new() };
    let (mut extensions, mut is_inside) = (Vec::new(), false);
    if text.contains("GHC2024") {
        extensions.extend(
            ["DataKinds", "DerivingStrategies", "DisambiguateRecordFields", "GADTs", "LambdaCase"].map(String::from),
        );
    }
    for line in text.lines().filter(|line| !line.trim_start().starts_with("--") && !line.trim_start().starts_with('#'))
    {
        let (field, values) = line.split_once(':').map_or((None, line), |(field, values)| (Some(field.trim()), values));
        is_inside = field.map_or(is_inside && line.starts_with([' ', '\t', '-']), |field| {
            field.eq_ignore_ascii_case("default-extensions")
        });
        let words =
            values.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| word.starts_with(char::is_uppercase));
        extensions.extend(words.filter(|_| is_inside).map(String::from));
    }
    extensions
}
