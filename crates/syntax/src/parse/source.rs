//! Files as editors save them, turned into the one clean text that the parsers read.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::{Error, ErrorKind, Result};

const MAX_BYTES: u64 = 64 << 20;

/// Reads and [`decode`]s a file, or standard input if the path is `-`.
pub fn read_file(path: &Path) -> Result<String> {
    read_bytes_and_text(path).map(|(_, text)| text)
}

/// The file as it was saved, and as [`read_file`] gives it.
pub fn read_bytes_and_text(path: &Path) -> Result<(Vec<u8>, String)> {
    let from_stdin = path == Path::new("-");
    let name = if from_stdin { "standard input".into() } else { format!("`{}`", path.display()) };
    let unreadable = |why: &str| Error::new(ErrorKind::File, format!("cannot read {name}: {why}"));
    if !from_stdin && path.is_dir() {
        return Err(unreadable("it is a folder (a directory), not a file"));
    }
    let mut bytes = Vec::new();
    let mut read_all = |reader: &mut dyn Read| reader.take(MAX_BYTES + 1).read_to_end(&mut bytes);
    match if from_stdin {
        read_all(&mut io::stdin())
    } else {
        File::open(path).and_then(|mut file| read_all(&mut file))
    } {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Err(unreadable("there is no such file")),
        Err(error) => Err(unreadable(&error.to_string())),
        Ok(length) if length as u64 > MAX_BYTES => Err(unreadable("it is over the limit of 64 MiB")),
        Ok(_) => decode(&bytes).map(|text| (bytes, text)).map_err(|error| unreadable(error.message())),
    }
}

/// The text in `bytes`, which may be UTF-8, UTF-16 or Windows-1252. Line ends become `\n`, accents are composed, and
/// a `#!` line or a Markdown fence is left blank, so that lines and columns are those of the same program saved plainly.
/// The bytes in a comment never matter.
///
/// ```
/// assert_eq!(rungs_syntax::decode(b"\xff\xfe1\0\r\0\n\0")?, "1\n");
/// assert_eq!(rungs_syntax::decode(b"caf\xe9")?, "café");
/// # Ok::<(), rungs_syntax::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<String> {
    let refuse = |why: String| Err(Error::new(ErrorKind::File, why));
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return refuse("it is in UTF-32; save it as UTF-8".into());
    }
    let (encoding, bom_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let (text, had_errors) = encoding.decode_without_bom_handling(&bytes[bom_length..]);
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n");
    let is_control = |c: char| c.is_control() && !c.is_whitespace();
    let is_wrong = |c: char| is_control(c) || had_errors && c == '\u{fffd}';
    let code = text.contains(is_wrong).then(|| without_comments(text.as_bytes()));
    let counts = |at: usize, c| c == '\0' || code.as_ref().is_some_and(|code| code[at] != b' ');
    if let Some((at, c)) = text.char_indices().find(|&(at, c)| is_wrong(c) && counts(at, c)) {
        let (line, code) = (text[..at].split('\n').count(), u32::from(c));
        return refuse(match is_control(c) {
            true => {
                format!("it is a binary file, or text in another encoding: line {line} has the control code {code}")
            }
            false => format!("line {line} is not valid {}, though the rest looks to be", encoding.name()),
        });
    }
    let text = without_fence(if code.is_some() { text.replace(is_control, "\u{fffd}") } else { text });
    let text = if text.starts_with("#!") { &text[text.find('\n').unwrap_or(text.len())..] } else { &text };
    Ok(if is_nfc(text) { text.to_owned() } else { text.nfc().collect() })
}

/// Guesses the encoding of a file with no byte order mark. Programs are mostly ASCII, which in UTF-16 has a zero in
/// every other byte.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero = |first| 4 * bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() > bytes.len();
    let has_utf8_code = || String::from_utf8(without_comments(bytes)).is_ok_and(|code| !code.is_ascii());
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() || has_utf8_code() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// `bytes` with its comments blanked out. This works before decoding, since the comment markers are the same bytes in
/// every encoding that extends ASCII.
fn without_comments(bytes: &[u8]) -> Vec<u8> {
    let (mut code, mut depth, mut to_end_of_line) = (bytes.to_vec(), 0_usize, false);
    for (n, byte) in code.iter_mut().enumerate() {
        match &bytes[n..] {
            [b'\n' | b'\r', ..] => to_end_of_line = false,
            _ if to_end_of_line => {}
            [b'{', b'-', ..] | [b'(', b'*', ..] => depth += 1,
            [b'-', b'}', ..] | [b'*', b')', ..] => depth = depth.saturating_sub(1),
            [b'-', b'-', ..] | [b'#', ..] => to_end_of_line = depth == 0,
            _ => {}
        }
        *byte = if to_end_of_line || depth > 0 { b' ' } else { *byte };
    }
    code
}

/// `text` with the Markdown fence around it left blank.
fn without_fence(text: String) -> String {
    let is_fence = |line: &&str| {
        ["```", "~~~"].iter().any(|fence| {
            line.trim().strip_prefix(fence).is_some_and(|name| !name.trim_start_matches('`').contains('`'))
        })
    };
    let mut lines = text.trim().lines();
    if !lines.next().is_some_and(|first| is_fence(&first)) || lines.filter(is_fence).count() > 1 {
        return text;
    }
    text.split('\n').map(|line| if is_fence(&line) { "" } else { line }).collect::<Vec<_>>().join("\n")
}
