//! Coverage-guided fuzzing of the parser that `PARSER` names: `just fuzz`.
#![no_main]

#[path = "../tests/laws/any_bytes.rs"]
mod any_bytes;

use std::sync::LazyLock;

static CHECK: LazyLock<fn(&str)> = LazyLock::new(|| {
    let wanted = std::env::var("PARSER").unwrap_or_default();
    any_bytes::PARSERS.iter().chain(&rungs_grade::any_text::PARSERS).find(|(name, _)| *name == wanted).expect("`PARSER` names a parser").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| CHECK(&any_bytes::text_of(bytes)));
