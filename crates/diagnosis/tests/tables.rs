//! The spellings of an answer, and the catalogue of mistakes. `crates/laws/tests` has the tests of a diagnosis.

use rungs_diagnosis::internal::Mutation;
use rungs_diagnosis::{Answer, Judge, Mistake};

#[test]
fn every_spelling_of_an_answer_is_read() {
    let spellings = [
        ("5", "5|Just 5|Just (Num 5)|Just (NumV 5)|Right (Nat 5)|VInt 5| Some(5)\r"),
        (
            "77",
            "Just ([(0,LocV 0)],NumV 77)|Just (NumV 77,[(0,ClosureV \"x\" (Num 1) [])])|(fromList [],77)|NumV {n = 77}",
        ),
        ("2", "Int_v 2|(numV 2)|#(struct:numV 2)|- : value = Int 2|Some (VNum 2)|(num 2)"),
        ("false", "#f|(boolV #f)|Bool_v false"),
        ("function", "#<procedure>|#<procedure:f>|<fun>|<<{ error := 1 }, \\x -> x>>|(closureV 'x (id 'x) '())"),
        ("-5", "-5|Just (-5)|Just (Num (-5))"),
        ("true", "true|True|Just (BooleanV True)|Just (Boolean True)|Right (VBool True)"),
        ("function", "function|<function>|Just (ClosureV \"x\" (Id \"x\") [])|Just (Lambda \"x\" (Num 1))"),
        ("location", "location|<loc 3>|Just (Loc 0)|Just (LocV 1)"),
        ("error", "error|Error: no such name|Nothing|Left \"Just 5\""),
    ];
    for (meaning, lines) in spellings {
        lines.split('|').for_each(|line| assert_eq!(Answer::read(line, Judge::Value).to_string(), meaning, "{line}"));
    }
    for line in ["", "5 apples", "Just", "Num", "5.0", "Traceback (most recent call last):"] {
        assert_eq!(Answer::read(line, Judge::Value), Answer::Unreadable(line.into()));
    }
}

#[test]
fn every_spelling_of_a_type_is_read() {
    let lines = [
        "(TNum -> TBool) -> (TLoc TNum)",
        "Just ((TNum :->: TBool) :->: TLoc TNum)",
        "Right ((:->:) ((:->:) TNat TBool) (TLoc TNum))",
        "(TFun (TFun TNum TBool) (TLoc TNum))",
        r#"["TFun", ["TFun", "TNum", "TBool"], ["TLoc", "TNum"]]"#,
    ];
    for line in lines {
        assert_eq!(Answer::read(line, Judge::Type).to_string(), "(TNum -> TBool) -> TLoc TNum", "{line}");
    }
    assert_eq!(Answer::read("Just TNum", Judge::Type).to_string(), "TNum");
    assert_eq!(Answer::read("Just (TNum, TBool)", Judge::Type).to_string(), "(TNum, TBool)");
    for line in ["a", "'a -> TNum", "Just (TVar 0 :->: TNum)", "(TLoc (TFun a TNum))"] {
        assert_eq!(Answer::read(line, Judge::Type), Answer::OpenType, "{line}");
    }
}

#[test]
fn the_entries_that_share_a_name_share_its_kind_and_its_standing() {
    let entries: Vec<_> = Mutation::all().map(|mutation| mutation.mistake).collect();
    for entry in &entries {
        for namesake in entries.iter().filter(|other| other.name() == entry.name()) {
            assert_eq!((entry.kind(), entry.standing()), (namesake.kind(), namesake.standing()), "{entry:?}");
        }
    }
}

#[test]
fn a_raise_out_of_a_call_leaves_the_caller_its_leaked_bindings() {
    let leaky = Mistake::named("binding-outlives-its-scope").unwrap();
    let t = rungs_syntax::parse("bind x = 1 in try (lambda u in raise 0) 0 catch e -> x").unwrap();
    assert_eq!(leaky.answer(&t, &Default::default()).to_string(), "1");
}
