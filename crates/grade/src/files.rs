//! Finding a submission's Haskell files, and copying them to where GHC can work. The student's folder is only read.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use rungs_laws::internal::printable;
use rungs_syntax::{Error, ErrorKind, Result, read_file};
use tempfile::TempDir;

use crate::clauses::{Source, code_of};

/// Folders that hold what a build made.
const BUILT: [&str; 4] = ["dist", "dist-newstyle", "__MACOSX", "node_modules"];
const MOST_FILES: usize = 500;

pub(crate) fn is_haskell(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("hs") || it.eq_ignore_ascii_case("lhs"))
}

pub(crate) fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), 255).replace('\n', " ")
}

/// What is directly in `folder`, in order, less what is hidden or built.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let unreadable = |error| Error::new(ErrorKind::File, format!("cannot read `{}`: {error}", folder.display()));
    let mut paths: Vec<_> = fs::read_dir(folder).map_err(unreadable)?.flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| !name_of(path).starts_with('.') && !BUILT.contains(&&*name_of(path)));
    paths.sort();
    Ok(paths)
}

/// The files under `folder`, the nearest first.
pub(crate) fn all_under(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut layer) = (Vec::new(), vec![folder.to_owned()]);
    for _ in 0..8 {
        let below = layer.iter().flat_map(|folder| entries(folder).unwrap_or_default()).take(MOST_FILES);
        let plain: Vec<_>;
        (layer, plain) = below.partition(|path| path.is_dir());
        files.extend(plain.into_iter().filter(|path| path.is_file()));
    }
    files
}

/// The word after each `keyword` that starts a line: the module's own name, or those that it imports.
pub(crate) fn modules_after(keyword: &str, code: &str) -> Vec<String> {
    let name = |line: &str| {
        let rest = line.trim_start().strip_prefix(keyword).filter(|rest| rest.starts_with(char::is_whitespace))?;
        let mut words = rest.split(|c: char| !c.is_alphanumeric() && !"._'".contains(c));
        words.find(|word| word.starts_with(char::is_uppercase)).map(String::from)
    };
    code.lines().filter_map(name).collect()
}

/// A copy of one file, and of the modules that it imports.
pub(crate) struct Workspace {
    pub(crate) folder: TempDir,
    /// The copy to load.
    pub(crate) main: String,
    /// By the name of each copy.
    pub(crate) sources: BTreeMap<String, Source>,
}

impl Workspace {
    /// Modules are looked for beside `file`, then among `others`, and then in the folder above.
    pub(crate) fn of(file: &Path, others: &[PathBuf]) -> Result<Workspace> {
        let unwritable = |error| Error::new(ErrorKind::File, format!("cannot make a folder to work in: {error}"));
        let folder = tempfile::Builder::new().prefix("rungs-").tempdir().map_err(unwritable)?;
        let main = copy_name("Submitted", file);
        let mut workspace = Workspace { folder, main: main.clone(), sources: BTreeMap::new() };
        let (mut waiting, mut met) = (vec![(main, file.to_owned())], Vec::new());
        while let Some((copy, path)) = waiting.pop() {
            let text = read_file(&path)?;
            let text = if is_haskell(&path) { text } else { stand_in(&copy, &text) };
            let code = code_of(&text, copy.ends_with(".lhs"));
            for module in modules_after("import", &code) {
                if !met.contains(&module)
                    && let Some(found) = find(&module, &path, &code, others).filter(|found| found != file)
                {
                    waiting.push((copy_name(&module.replace('.', "/"), &found), found));
                }
                met.push(module);
            }
            let target = workspace.folder.path().join(&copy);
            target
                .parent()
                .map_or(Ok(()), fs::create_dir_all)
                .and_then(|()| fs::write(&target, &text))
                .map_err(unwritable)?;
            workspace.sources.insert(copy, Source { name: name_of(&path), code });
        }
        Ok(workspace)
    }

    /// What GHC or the student's code said, with the files under their own names.
    pub(crate) fn in_their_words(&self, text: &str, most: usize) -> String {
        let named = |text: String, (copy, source): (&String, &Source)| {
            text.replace(&format!("./{copy}"), copy).replace(copy, &source.name)
        };
        printable(self.sources.iter().fold(text.to_owned(), named).trim(), most)
    }
}

fn copy_name(stem: &str, original: &Path) -> String {
    format!(
        "{stem}.{}",
        if original.extension().is_some_and(|it| it.eq_ignore_ascii_case("lhs")) { "lhs" } else { "hs" }
    )
}

/// The file of `module`, which the `code` at `importer` imports. Case is ignored, as it is on many students' computers.
fn find(module: &str, importer: &Path, code: &str, others: &[PathBuf]) -> Option<PathBuf> {
    let depth = modules_after("module", code).first().map_or(0, |own| own.matches('.').count());
    let importer = importer.canonicalize().ok()?;
    let (within, last) = module.rsplit_once('.').unwrap_or(("", module));
    let folders = [importer.ancestors().nth(depth + 1)?.join(within.replace('.', "/")), importer.parent()?.to_owned()];
    let near = folders.iter().flat_map(|folder| entries(folder).unwrap_or_default());
    let above = importer.ancestors().nth(2).and_then(|folder| entries(folder).ok()).unwrap_or_default();
    let is_source = |path: &PathBuf| is_haskell(path) || path.extension().is_some_and(|it| it == "x" || it == "y");
    let is_named = |path: &PathBuf| path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case(last));
    let declares_it = |path: &PathBuf| {
        read_file(path).is_ok_and(|text| {
            modules_after("module", &code_of(&text, path.extension().is_some_and(|it| it == "lhs")))
                .contains(&module.into())
        })
    };
    near.chain(others.iter().cloned()).chain(above).filter(is_source).filter(is_named).find(declares_it)
}

/// A module that has the exported functions of an Alex or Happy `grammar`, undefined. Terms are sent ready made, so
/// nothing is ever parsed, and those tools need not be installed.
fn stand_in(copy: &str, grammar: &str) -> String {
    let header =
        grammar.split_once("module ").and_then(|(_, rest)| rest.split_once("where")).map_or("", |(header, _)| header);
    let exports = header
        .split(|c: char| !c.is_alphanumeric() && !"._'".contains(c))
        .filter(|word| word.starts_with(char::is_lowercase));
    let definitions: String = exports.map(|name| format!("{name} :: a\n{name} = undefined\n")).collect();
    format!("module {} where\n{definitions}", copy.trim_end_matches(".hs").replace('/', "."))
}
