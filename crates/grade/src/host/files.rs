//! Finding files. A submission's folder is only ever read.

use std::fs;
use std::path::{Path, PathBuf};

use rungs_laws::internal::printable;
use rungs_syntax::{Error, ErrorKind, Result, read_file};
use tempfile::TempDir;

use crate::quoting;

/// Folders that hold what a build or an archiver made.
const BUILT: [&str; 7] = ["dist", "dist-newstyle", "_build", "_opam", "compiled", "__MACOSX", "node_modules"];
/// A submission is searched so far, and no further, in case it holds somebody's whole home folder.
const DEEPEST: usize = 8;
const MOST_ENTRIES_AT_ONE_DEPTH: usize = 500;

/// The last part of a path, safe to print on one line.
pub(crate) fn name_of(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), quoting::PHRASE).replace('\n', " ")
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
pub(crate) fn files_under(folder: &Path) -> Vec<PathBuf> {
    let (mut files, mut layer) = (Vec::new(), vec![folder.to_owned()]);
    for _ in 0..DEEPEST {
        let below = layer.iter().flat_map(|folder| entries(folder).unwrap_or_default()).take(MOST_ENTRIES_AT_ONE_DEPTH);
        let plain: Vec<_>;
        (layer, plain) = below.partition(|path| path.is_dir());
        files.extend(plain.into_iter().filter(|path| path.is_file()));
    }
    files
}

pub(crate) fn require_a_file(path: &Path) -> Result<()> {
    if path.exists() {
        Ok(())
    } else {
        Err(Error::new(ErrorKind::File, format!("cannot read `{}`: there is no such file", path.display())))
    }
}

/// Whether two paths lead to one file.
pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

pub(crate) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// A folder to work in, which is removed when it is dropped.
pub(crate) fn scratch() -> Result<TempDir> {
    /// A compiler that runs out of room stalls, or blames the file, so we make sure of this much first.
    const ROOM: usize = 1 << 21;
    let folder = tempfile::Builder::new().prefix("rungs-").tempdir().map_err(unwritable)?;
    let trial = folder.path().join("room");
    fs::write(&trial, vec![0; ROOM]).and_then(|()| fs::remove_file(trial)).map_err(unwritable)?;
    Ok(folder)
}

/// It is no fault of a submission's that the scratch folder cannot be written in.
pub(crate) fn unwritable(error: std::io::Error) -> Error {
    Error::new(ErrorKind::Usage, format!("cannot write in a folder to work in: {error}"))
}

/// The text of a source file. Compilers pass over a stray control code or a bad byte in a comment, so this does too.
pub(crate) fn read_source(path: &Path) -> Result<String> {
    /// 4 MiB: no coursework is so large, and a stray data file should not be read whole.
    const LARGEST: u64 = 1 << 22;
    read_file(path).or_else(|error| {
        let is_small = path.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() < LARGEST);
        let bytes = if is_small { fs::read(path).ok() } else { None };
        let text = bytes.filter(|bytes| !bytes.contains(&0)).ok_or(error)?;
        Ok(String::from_utf8_lossy(&text).replace(|c: char| c.is_control() && !c.is_whitespace(), " "))
    })
}
