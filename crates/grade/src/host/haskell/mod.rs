//! Haskell, by way of GHCi.

mod calls;
mod declarations;
mod ghci;
mod session;
mod syntax;
mod types;
mod wire;
mod workspace;

use std::path::Path;
use std::sync::Arc;

use rungs_syntax::{Error, ErrorKind, Result};

use super::process::output_of;
use super::{Declaration, Declared, Definition, Host, Loaded, Request, Sketch};
use ghci::{Compiled, Ghci};
use session::{GhciSession, Prepared};
use workspace::Workspace;

#[derive(Debug)]
pub(super) struct Haskell;

impl Host for Haskell {
    #[cfg(any(test, fuzzing))]
    fn read_anything(&self, text: &str) {
        syntax::outline("A.hs", text);
        let mut declarations = declarations::Declarations::default();
        declarations.read_dump("A", text);
        declarations.resolve(&[text.into()], &Default::default());
        declarations.grammar();
        super::server::read_tree(&mut text.split(' ')).as_ref().map(wire::read_result);
    }

    fn name(&self) -> &'static str {
        "haskell"
    }

    fn is_lazy(&self) -> bool {
        true
    }

    fn is_source(&self, path: &Path) -> bool {
        workspace::is_haskell(path)
    }

    fn require(&self) -> Result<String> {
        let version = "putStr (\"GHC \" ++ Data.Version.showVersion System.Info.compilerVersion)";
        let advice = "install GHC, with ghcup or your system's package manager";
        output_of("ghc", &["-v0", "-ignore-dot-ghci", "-e", version], "Haskell", advice)
    }

    fn sketch(&self, file: &Path) -> Sketch {
        workspace::sketch(file)
    }

    fn source(&self, file: &Path) -> Result<(String, tree_sitter::Language)> {
        Ok((workspace::read(file)?.0, tree_sitter_haskell::LANGUAGE.into()))
    }

    fn load(&self, request: &Request<'_>) -> Result<Loaded> {
        let workspace = Workspace::new(request)?;
        if workspace.sources.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "there is no Haskell file in it"));
        }
        let ghci = Ghci::start(&workspace, request.options, request.interrupt)?;
        let Compiled { mut declarations, modules, complaint } = ghci.load(&workspace)?;
        let refused = workspace.sources.iter().filter(|source| !modules.contains(&source.module));
        let complaint = complaint.map(|said| {
            let at_fault = refused.clone().find(|source| said.contains(&source.name)).or(refused.clone().next());
            format!("`{}` does not compile:\n{said}", at_fault.map_or("", |source| &source.name))
        });
        let is_wanted_in = |module: &String| {
            declarations.functions.iter().any(|it| it.module == *module && (request.is_wanted)(&it.name))
        };
        let is_own =
            |module: &&String| workspace.sources.iter().any(|source| source.module == **module && !source.is_lent);
        if let Some(complaint) = complaint.as_ref().filter(|_| !modules.iter().filter(is_own).any(is_wanted_in)) {
            return Err(Error::new(ErrorKind::Syntax, complaint));
        }

        declarations.functions.retain(|signature| {
            workspace.sources.iter().any(|source| source.module == signature.module && !source.is_generated)
        });
        let mut declared = Declared { grammar: declarations.grammar(), ..Declared::default() };
        let mut functions = Vec::new();
        for source in workspace.sources.iter().filter(|source| !source.is_generated) {
            let definition = |name: &str| source.outline.definitions.get(name);
            let mut own: Vec<_> =
                declarations.functions.iter().filter(|signature| signature.module == source.module).collect();
            own.sort_by_key(|signature| definition(&signature.name).map(|definition| *definition.lines.start()));
            for signature in own {
                let (parameters, result) = (declarations.parameters(&signature.ty), signature.ty.uncurried().1);
                declared.functions.push(Declaration {
                    name: signature.name.clone(),
                    module: source.module.clone(),
                    parameters: parameters.into_iter().flatten().map(|ty| declarations.field(ty)).collect(),
                    result: declarations.field(result),
                    is_lent: source.is_lent,
                    definition: definition(&signature.name)
                        .cloned()
                        .unwrap_or_else(|| Definition { file: source.name.clone(), ..Definition::default() }),
                });
                functions.push(signature.clone());
            }
            declared.words.extend(source.outline.words.iter().cloned());
        }
        let (options, interrupt) = (request.options.to_vec(), Arc::clone(request.interrupt));
        let files = workspace.sources.iter().map(|source| source.path.clone()).collect();
        let session = GhciSession {
            ghci,
            declarations,
            functions,
            modules,
            options,
            interrupt,
            prepared: Prepared::default(),
            workspace,
        };
        Ok(Loaded { declared, session: Box::new(session), complaint, files })
    }
}
