//! What is printed reads back.

use proptest::prelude::*;
use proptest::sample::select;
use rungs_programs::Programs;
use rungs_programs::testing::{additions, config};
use rungs_syntax::{Expr, Name, Node, Printer, Reader, Stage, parse};

use crate::reading_back::{NOTATIONS, reads_back};

fn programs_at(stage: Stage) -> Programs {
    Programs::at(stage).including(additions()).with_negative_literals()
}

fn programs() -> Programs {
    programs_at(Stage::Control)
}

#[test]
fn at_every_stage_a_printed_term_reads_back_on_one_line_and_at_any_width() {
    for &stage in Stage::ALL {
        proptest!(config(), |(t in programs_at(stage), width in 1..90_usize)| {
            prop_assert_eq!(&Reader::new().with_stage(stage).read(&t.to_string())?, &t);
            prop_assert_eq!(parse(&Printer::new().with_width(width).print(&t))?, t);
        });
    }
}

/// Written out whole, this term would have 2⁶⁰ leaves.
#[test]
fn a_cut_takes_no_time_for_what_it_leaves_out() {
    let mut t = parse("1").unwrap();
    for _ in 0..60 {
        t = Node::Pair(t.clone(), t).into();
    }
    for notation in NOTATIONS {
        let printed = Printer::new().with_notation(notation).with_cut(40).print(&t);
        assert!(printed.ends_with('…') && printed.chars().count() <= 41, "{printed}");
    }
}

/// `t` with `to` for every `from`, bound or free.
fn renamed(t: &Expr, from: &str, to: Name) -> Expr {
    match t.node().map(|t, _| renamed(t, from, to)) {
        Node::Id(x) if x == from => Node::Id(to),
        node if node.binder().is_some_and(|x| x == from) => node.with_binder(to),
        node => node,
    }
    .into()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn each_notation_reads_back_even_when_a_name_is_one_of_our_words(
        t in prop_oneof![programs(), programs().with_annotations(true)],
        word in select(&["x", "head", "set", "not", "skip", "in", "fun", "True", "Num", "Plus", "if0", "try", "raise", "with", "match", "Add", "α", "a b"][..]),
        width in 10..200_usize,
    ) {
        let t = renamed(&t, "x", word.into());
        for notation in NOTATIONS {
            let printed = Printer::new().with_notation(notation).with_width(width).print(&t);
            prop_assert!(reads_back(&printed, notation, &t), "{}", printed);
        }
    }
}
