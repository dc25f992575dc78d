//! A mark goes in the right cell, on the right scale, or nowhere.

use crate::output::{Filled, Roster};
use crate::{Function, Role, Submission};

/// The roster after Ann Lee, who is known by `ids`, has earned 3 points of 4.
fn filled(roster: &str, column: Option<&str>, ids: &[&str]) -> (String, Filled) {
    let eval =
        Function { is_attempted: true, score: 1.0, points: 3.0, ..Function::not_attempted("eval", Role::Evaluator) };
    let functions = vec![eval, Function::not_attempted("typeof", Role::Checker)];
    let ids = Some(ids.iter().map(|id| id.to_string()).collect());
    let ann = Submission { student: "Ann Lee".into(), ids, compiled: true, functions, ..Submission::default() };
    let filled = Roster::read(roster, column).unwrap().filled(&[ann]);
    (String::from_utf8(filled.csv.clone()).unwrap(), filled)
}

#[test]
fn an_excused_student_neither_hides_a_column_nor_gets_a_mark() {
    let roster = "Student,ID,HW1 (7),HW2 (8)\nPoints Possible,,8,8\nAnn Lee,1,,\nBo Elm,2,EX,\n";
    assert!(Roster::read(roster, None).is_err(), "either column may be meant");
    let (csv, filled_in) = filled(roster, Some("HW1"), &["1"]);
    assert_eq!((csv, &*filled_in.column, filled_in.out_of), (roster.replace("1,,", "1,6,"), "HW1 (7)", Some(8.0)));
    for cell in ["EX", "N/A"] {
        let roster = format!("Student,ID,HW1 (7)\nPoints Possible,,8\nAnn Lee,1,{cell}\n");
        let (csv, filled) = filled(&roster, None, &["1"]);
        assert!(csv == roster && filled.warnings[0].contains("excused"), "{filled:?}");
    }
}

#[test]
fn blackboard_has_the_scale_in_the_heading() {
    let roster =
        "Last Name,Username,HW2 [Total Pts: 5 Score] |1,HW3 [Total Pts: 20 Score] |2\nLee,alee,4,Needs Grading\n";
    for column in [None, Some("HW3")] {
        assert_eq!(filled(roster, column, &["alee"]).0, roster.replace("Needs Grading", "15"));
    }
}

#[test]
fn a_new_column_and_an_unknown_scale_are_warned_of() {
    let (csv, filled) = filled("Name,Note\nAnn Lee,\n", Some("Notes"), &[]);
    assert_eq!((&*csv, filled.out_of), ("Name,Note,Notes\nAnn Lee,,3\n", Some(4.0)));
    assert!(matches!(&filled.warnings[..], [new, scale] if new.contains("new column") && scale.contains("out of")));
}

#[test]
fn decimal_commas_are_kept() {
    let roster = "Full name;Grade;Maximum Grade\nAnn Lee;;10,00\n";
    assert_eq!(filled(roster, None, &[]).0, roster.replace(";;", ";7,5;"));
    let with_sections = "Name,Section,Grade,Maximum Grade\nAnn Lee,\"1,2\",,10\n";
    assert_eq!(filled(with_sections, None, &[]).0, with_sections.replace(",,", ",7.5,"));
}

#[test]
fn a_column_of_letter_grades_is_not_empty() {
    assert!(Roster::read("Student,ID,Essay (7),HW (8)\nAnn Lee,1,B,4\n", None).is_err());
}

#[test]
fn a_namesake_with_another_number_gets_no_mark() {
    let roster = "Student,ID,HW1 (7)\nPoints Possible,,4\n\"Lee, Ann\",1,\n";
    let (csv, filled_in) = filled(roster, None, &["2"]);
    assert!(csv == roster && filled_in.warnings[0].contains("another number"), "{filled_in:?}");
    assert_eq!(filled("Name,Email,Grade\nAnn Lee,al@x,\n", None, &["2"]).0, "Name,Email,Grade\nAnn Lee,al@x,3\n");
}

#[test]
fn moodles_number_only_tells_namesakes_apart() {
    let mark = |roster| filled(roster, None, &["Participant 7"]).0;
    let gradebook = "First name,Last name,ID number,Grade\nBo,Elm,7,\nAnn,Lee,9,\n";
    assert_eq!(mark(gradebook), gradebook.replace("9,", "9,3"));
    let worksheet = "Identifier,Full name,Grade\nParticipant 6,Ann Lee,\nParticipant 7,Ann Lee,\n";
    assert_eq!(mark(worksheet), worksheet.replace("7,Ann Lee,", "7,Ann Lee,3"));
    let with_a_teams_number = "Identifier,Full name,Grade\nParticipant 7,Bo Elm,\n";
    assert_eq!(mark(with_a_teams_number), with_a_teams_number);
}
