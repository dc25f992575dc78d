//! Coverage-guided fuzzing of the parsers and the printer: `just fuzz`.
#![no_main]

#[path = "../tests/laws/any_bytes.rs"]
mod any_bytes;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| any_bytes::check(bytes));
