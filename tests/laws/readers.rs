//! No text at all upsets a reader.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use rungs_laws::{Programs, Stage};
use rungs_syntax::Printer;

use crate::any_bytes::{self, NOTATIONS, PARSERS};
use crate::support::config;

fn programs() -> Programs {
    Programs::at(Stage::Control).including(rungs_laws::testing::additions()).with_negative_literals()
}

#[test]
fn what_the_fuzzer_found_is_read_or_refused() {
    for text in ["(λxλy.x) a b", ": Bool", "a -> a"] {
        PARSERS.iter().for_each(|(_, check)| check(text));
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn arbitrary_bytes_are_read_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        PARSERS.iter().for_each(|(_, check)| check(&any_bytes::text_of(&bytes)));
    }

    #[test]
    fn a_damaged_program_is_read_or_refused(
        t in programs().with_size(15), notation in select(&NOTATIONS[..]),
        blows in prop::collection::vec((any::<Index>(), any::<Index>(), 0..3_u8), 1..4),
    ) {
        let mut bytes = Printer::new().with_notation(notation).print(&t).into_bytes();
        for (here, there, blow) in blows {
            bytes.push(b' ');
            let (here, there) = (here.index(bytes.len()), there.index(bytes.len()));
            match blow {
                0 => drop(bytes.drain(here..bytes.len().min(here + there % 8))),
                1 => bytes.swap(here, there),
                _ => bytes.insert(here, bytes[there]),
            }
        }
        PARSERS.iter().for_each(|(_, check)| check(&any_bytes::text_of(&bytes)));
    }
}
