//! Racket: plain structs, `plai`, `plait` and `eopl`. Nothing can be asked what such a file declares, so its source is read.

mod calls;
mod clauses;
mod datum;
mod inference;
mod program;
mod session;
mod types;
mod wire;

use std::fs;
use std::path::{Path, PathBuf};

use rungs_syntax::{Error, ErrorKind, Result};

use super::process::{output_of, run};
use super::syntax::note_word;
use super::{Declaration, Declared, Host, Loaded, Request, Sketch};
use super::{has_extension, is_same_file, name_of, read_source, scratch, unwritable};
use calls::Code;
use clauses::Reader;
use datum::{Datum, Kind};
use program::Program;
use session::Repl;
use types::Types;

#[derive(Debug)]
pub(super) struct Racket;

const ADVICE: &str = "install Racket, from racket-lang.org or with your system's package manager";

/// Prints the text of the file that is named after it, which DrRacket has saved in its own format as it holds a box or a picture.
const UNPACK: &str = "(let ([in (wxme-port->text-port (open-input-file (vector-ref (current-command-line-arguments) 0)))]) \
    (for ([c (in-input-port-chars in)]) (write-char c)))";

/// The name of the copy of the file with this index.
fn copy_of(file: usize) -> String {
    format!("rungs-copy-{file}.rkt")
}

fn text_of(file: &Path) -> Result<String> {
    // DrRacket's own format names itself in its first hundred bytes.
    let start = fs::read(file).map(|bytes| String::from_utf8_lossy(&bytes[..bytes.len().min(100)]).into_owned());
    if !start.is_ok_and(|start| start.contains("\"wxme\")WXME")) {
        // That only adds stack traces, and hides the real language from us.
        return Ok(read_source(file)?.replacen("#lang errortrace ", "#lang ", 1));
    }
    let mut racket = std::process::Command::new("racket");
    racket.args(["-l", "racket/base", "-l", "wxme", "-e", UNPACK, "--"]).arg(file.canonicalize().unwrap_or_default());
    let text = run(&mut racket, scratch()?.path()).ok().and_then(Result::ok);
    let why =
        || format!("`{}` is in DrRacket's own format, which this Racket cannot read: save it as text", name_of(file));
    text.ok_or_else(|| Error::new(ErrorKind::Invalid, why()))
}

/// The last part of the path in a `require`.
fn required(path: &Datum) -> &str {
    if let Kind::Text(path) = &path.kind { path.rsplit('/').next().unwrap_or(path) } else { "" }
}

/// The `roots` and all that they require, each with its code made to require the copies.
fn gather(roots: &[PathBuf], request: &Request<'_>, own: &[PathBuf]) -> Result<(Vec<PathBuf>, Vec<Program>)> {
    let (mut files, mut programs) = (roots.to_vec(), Vec::new());
    while let Some(file) = files.get(programs.len()).cloned() {
        let mut program = Program::read(&text_of(&file)?, request.is_wanted);
        for path in program.requires.iter().rev() {
            let Some(found) =
                request.find(&file, own, |candidate| name_of(candidate).eq_ignore_ascii_case(required(path)))
            else {
                continue;
            };
            let index = files.iter().position(|known| is_same_file(known, &found)).unwrap_or(files.len());
            files.extend((index == files.len()).then_some(found));
            program.code.replace_range(path.bytes.clone(), &format!("\"{}\"", copy_of(index)));
        }
        programs.push(program);
    }
    Ok((files, programs))
}

/// A language that is not installed is the machine's lack, and no fault of a file's.
fn refusal(name: &str, said: &str) -> Error {
    match said.split("collection: \"").nth(1).and_then(|rest| rest.split(['"', '/']).next()) {
        Some(language @ ("plai" | "plait" | "plai-typed" | "eopl")) => Error::new(
            ErrorKind::Usage,
            format!("`{name}` needs the Racket package `{language}`, which is not installed"),
        )
        .with_help(format!("run `raco pkg install {language}`")),
        _ => Error::new(ErrorKind::Syntax, format!("`{name}` does not compile:\n{said}")),
    }
}

impl Host for Racket {
    #[cfg(any(test, fuzzing))]
    fn read_anything(&self, text: &str) {
        Types::declared_in(&[&Program::read(text, &|_| true)]).grammar();
    }

    fn name(&self) -> &'static str {
        "racket"
    }

    fn is_source(&self, path: &Path) -> bool {
        has_extension(path, &["rkt", "scm", "ss"])
    }

    fn require(&self) -> Result<String> {
        output_of("racket", &["-l", "racket/base", "-e", "(printf \"Racket ~a\" (version))"], "Racket", ADVICE)
    }

    fn sketch(&self, file: &Path) -> Sketch {
        let program = Program::read(&text_of(file).unwrap_or_default(), &|_| false);
        let reader = Reader { file: "", program: &program, types: &Types::declared_in(&[&program]) };
        Sketch {
            module: name_of(file),
            imports: program.requires.iter().map(|path| required(path).into()).collect(),
            definitions: program.defines.iter().map(|it| (it.name.clone(), reader.definition(it))).collect(),
        }
    }

    fn source(&self, file: &Path) -> Result<(String, tree_sitter::Language)> {
        Ok((text_of(file)?, tree_sitter_racket::LANGUAGE.into()))
    }

    fn load(&self, request: &Request<'_>) -> Result<Loaded> {
        let (own, roots) = request.own_files_and_roots(self);
        if roots.is_empty() {
            return Err(Error::new(ErrorKind::Invalid, "there is no Racket file in it"));
        }
        let ((files, programs), folder) = (gather(&roots, request, &own)?, scratch()?);
        for (index, program) in programs.iter().enumerate() {
            fs::write(folder.path().join(copy_of(index)), &program.code).map_err(unwritable)?;
        }
        let names: Vec<_> = files.iter().map(|file| name_of(file)).collect();
        let session = Repl::start(folder, understood(programs, request), names.clone(), request)?;
        let (mut refused, mut complaint) = (Vec::new(), None);
        for (index, name) in names.iter().enumerate() {
            if let Some(said) = session.load(index)? {
                refused.push(index);
                complaint.get_or_insert(refusal(name, &said));
            }
        }
        if let Some(error) = complaint
            .take_if(|error| error.kind() == ErrorKind::Usage || (0..roots.len()).all(|root| refused.contains(&root)))
        {
            return Err(error);
        }
        let Code { programs, types, functions } = &session.code;
        let mut declared = Declared { grammar: types.grammar(), ..Declared::default() };
        for (file, define, signature) in functions {
            let reader = Reader { file: &names[*file], program: &programs[*file], types };
            declared.functions.push(Declaration {
                name: define.name.clone(),
                module: names[*file].split('.').next().unwrap_or_default().into(),
                parameters: signature.parameters.iter().map(types::Ty::field).collect(),
                result: signature.result.field(),
                is_lent: request.is_lent(&files[*file], &own),
                definition: reader.definition(define),
            });
            for datum in define.whole.walk().filter(|_| !crate::words::says(&define.name, "pars")) {
                match (&datum.kind, datum.form()) {
                    (Kind::Text(word), _) => note_word(&mut declared.words, word),
                    (_, Some(("quote", [quoted]))) => {
                        quoted.symbols().for_each(|word| note_word(&mut declared.words, word))
                    }
                    (_, Some(("case", [_, clauses @ ..]))) => {
                        let keys = clauses.iter().filter_map(|clause| clause.items().first());
                        keys.flat_map(Datum::symbols).for_each(|word| note_word(&mut declared.words, word));
                    }
                    _ => {}
                }
            }
        }
        Ok(Loaded {
            declared,
            session: Box::new(session),
            complaint: complaint.map(|error| error.message().into()),
            files,
        })
    }
}

fn understood(programs: Vec<Program>, request: &Request<'_>) -> Code {
    let all = Vec::from_iter(&programs);
    let mut types = Types::declared_in(&all);
    let defines: Vec<_> = all.iter().flat_map(|program| &program.defines).collect();
    let files = all.iter().enumerate().flat_map(|(file, program)| vec![file; program.defines.len()]);
    let signatures = inference::infer(&mut types, &all, &defines, request.grammar);
    let functions = files.zip(defines).zip(signatures).map(|((file, it), ty)| (file, it.clone(), ty)).collect();
    Code { programs, types, functions }
}
