//! OCaml, by way of its toplevel. Each file is loaded as a module with no interface, so nothing in it is hidden.

mod calls;
mod session;
mod syntax;
mod types;
mod wire;

use std::fs;
use std::path::{Path, PathBuf};

use rungs_syntax::{Error, ErrorKind, Result};

use super::process::output_of;
use super::{Declaration, Declared, Host, Loaded, Request, Sketch};
use super::{has_extension, is_same_file, name_of, read_source, scratch, unwritable};
use crate::assignment::Field;
use session::Toplevel;
use syntax::{Outline, outline};
use types::split;

#[derive(Debug)]
pub(super) struct Ocaml;

/// A file of this name would hide a library that the harness or a call needs.
const LIBRARIES: [&str; 6] = ["List", "String", "Obj", "Result", "Hashtbl", "Stdlib"];

struct Source {
    path: PathBuf,
    module: String,
    outline: Outline,
}

/// The module that a file with this stem is, if it can be one.
fn module_name(stem: &str) -> Option<String> {
    let (first, rest) = stem.split_at_checked(1)?;
    let is_a_name =
        first.chars().all(|c| c.is_ascii_alphabetic()) && rest.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    Some(first.to_uppercase() + rest).filter(|name| is_a_name && !LIBRARIES.contains(&&**name))
}

fn module_of(file: &Path) -> Option<String> {
    module_name(file.file_stem()?.to_str()?).filter(|_| Ocaml.is_source(file))
}

/// Adds a file to `sources`, after those that it needs. Those that are `begun` are on the way to it.
fn gather(
    file: &Path,
    request: &Request<'_>,
    own: &[PathBuf],
    begun: &mut Vec<PathBuf>,
    sources: &mut Vec<Source>,
) -> Result<()> {
    if begun.iter().any(|other| is_same_file(other, file)) {
        return Ok(());
    }
    begun.push(file.to_owned());
    let is_needed =
        |name: &str| (request.is_wanted)(name) || crate::words::says(name, "init empty builtin prelude global");
    let outline = outline(&name_of(file), &read_source(file)?, &is_needed);
    for import in outline.imports.iter().filter(|import| module_of(file).as_ref() != Some(import)) {
        if sources.iter().all(|source| source.module != *import)
            && let Some(found) = request.find(file, own, |path| module_of(path).as_ref() == Some(import))
        {
            gather(&found, request, own, begun, sources)?;
        }
    }
    let module = module_of(file).filter(|name| sources.iter().all(|source| source.module != *name));
    sources.push(Source {
        path: file.to_owned(),
        module: module.unwrap_or(format!("Submission{}", sources.len())),
        outline,
    });
    Ok(())
}

impl Host for Ocaml {
    #[cfg(any(test, fuzzing))]
    fn read_anything(&self, text: &str) {
        outline("a.ml", text, &|_| true);
        let mut types = types::Types::default();
        types.read(text);
        types.grammar();
    }

    fn name(&self) -> &'static str {
        "ocaml"
    }

    fn is_source(&self, path: &Path) -> bool {
        has_extension(path, &["ml"])
    }

    fn require(&self) -> Result<String> {
        let advice = "install OCaml, with opam or your system's package manager";
        let version = output_of("ocaml", &["-vnum"], "OCaml", advice)?;
        output_of("ocaml", &["-I", "+unix", "unix.cma", "-stdin"], "OCaml", advice).map(|_| format!("OCaml {version}"))
    }

    fn sketch(&self, file: &Path) -> Sketch {
        let Outline { imports, definitions, .. } = outline("", &read_source(file).unwrap_or_default(), &|_| false);
        Sketch { module: module_of(file).unwrap_or_default(), imports, definitions }
    }

    fn source(&self, file: &Path) -> Result<(String, tree_sitter::Language)> {
        Ok((read_source(file)?, tree_sitter_ocaml::LANGUAGE_OCAML.into()))
    }

    fn load(&self, request: &Request<'_>) -> Result<Loaded> {
        let ((own, roots), mut begun, mut sources) = (request.own_files_and_roots(self), Vec::new(), Vec::new());
        roots.iter().try_for_each(|root| gather(root, request, &own, &mut begun, &mut sources))?;
        if sources.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "there is no OCaml file in it"));
        }
        let folder = scratch()?;
        for source in &sources {
            fs::write(folder.path().join(format!("{}.ml", source.module)), &source.outline.code).map_err(unwritable)?;
        }
        let (session, grammar, complaint) = Toplevel::start(folder, &sources, request)?;
        let mut declared = Declared { grammar, ..Declared::default() };
        let (types, mut functions) = (&session.types, Vec::new());
        for source in &sources {
            for (name, definition) in &source.outline.definitions {
                let Some(value) = types.values.iter().find(|(full, _)| split(full) == (&source.module, name)) else {
                    continue;
                };
                declared.functions.push(Declaration {
                    name: name.clone(),
                    module: source.module.clone(),
                    parameters: calls::parameters(&value.1).into_iter().flatten().map(|ty| types.field(ty)).collect(),
                    result: types.field(value.1.uncurried().1),
                    is_lent: request.is_lent(&source.path, &own),
                    definition: definition.clone(),
                });
                functions.push(value.clone());
            }
            for (module, name, definition) in source.outline.inner.iter().cloned() {
                functions.push((format!("{}.{name}", source.module), types::Ty::plain("_")));
                let is_lent = request.is_lent(&source.path, &own);
                declared.functions.push(Declaration {
                    name,
                    module,
                    parameters: Vec::new(),
                    result: Field::Unknown,
                    is_lent,
                    definition,
                });
            }
            declared.words.extend(source.outline.words.iter().cloned());
        }
        match complaint {
            Some(said) if !declared.functions.iter().any(|it| !it.is_lent && (request.is_wanted)(&it.name)) => {
                Err(Error::new(ErrorKind::Syntax, said))
            }
            _ => {
                let files = sources.into_iter().map(|source| source.path).collect();
                Ok(Loaded { declared, session: Box::new(session.with_functions(functions)), complaint, files })
            }
        }
    }
}
