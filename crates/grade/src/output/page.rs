//! One page for the teacher: the class's commonest mistakes, its marks, and each student's feedback. It has no script.

use super::text::percent;
use super::{columns, commonest, compilers, functions, passed_over, short_name, text, warnings};
use crate::marks::PassedOver;
use crate::{Submission, Verdict};

/// How many mistakes fit the top of the page, and how many students one row of that.
const LISTED: usize = 12;

pub(super) const GENERATOR: &str = r#"<meta name="generator" content="rungs grade">"#;

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// `text`, with what is between backticks as code.
fn with_code(text: &str) -> String {
    let piece = |(n, piece): (usize, &str)| {
        if n % 2 == 1 { format!("<code>{}</code>", escaped(piece)) } else { escaped(piece) }
    };
    text.split('`').enumerate().map(piece).collect()
}

pub(super) fn page(class: &[Submission]) -> String {
    let names = columns(class);
    let link = |n: usize| format!(r##"<a href="#s{n}">{}</a>"##, escaped(short_name(&class[n], class)));
    let cell = |score: f64| {
        let shade = ["none", "some", "all"][usize::from(score > 0.0) + usize::from(score >= 1.0)];
        format!(r#"<td class="{shade}">{}"#, percent(score))
    };
    let mean = |scores: Vec<f64>| scores.iter().sum::<f64>() / scores.len().max(1) as f64;

    let mistakes = commonest(class).into_iter().take(LISTED).map(|(name, fault, makers)| {
        let who: Vec<_> =
            makers.iter().take(LISTED).map(|n| link(*n)).chain((makers.len() > LISTED).then(|| "…".into())).collect();
        let (count, name, why) = (makers.len(), escaped(&name), with_code(&fault.why));
        format!(r#"<tr><td class="count">{count}<th scope="row">{name}<td>{why}<br><small>{}</small>"#, who.join(", "))
    });
    let mistakes: String = mistakes.collect();
    let mistakes = if mistakes.is_empty() {
        "<p>None.".into()
    } else {
        format!("<table><tr><th>made by<th>mistake<th>for example{mistakes}</table>")
    };

    let row = |(n, submission): (usize, &Submission)| {
        let mark = |name: &&str| match submission.functions.iter().find(|function| function.name == *name) {
            Some(function) if function.verdict() == Verdict::NotJudged || function.is_in_doubt => {
                format!(r#"<td class="unjudged">{}"#, text::verdict(function))
            }
            Some(function) if function.is_attempted => cell(function.score),
            Some(_) => r#"<td class="none">not attempted"#.into(),
            None => "<td>".into(),
        };
        let has_marks = !submission.is_unfinished && submission.functions.iter().any(|function| function.is_attempted);
        let marks = if has_marks || submission.message.is_none() {
            names.iter().map(mark).collect()
        } else {
            format!(r#"<td class="none" colspan="{}">{}"#, names.len().max(1), with_code(&text::remark(submission)))
        };
        let score = if submission.verdict() == Verdict::NotJudged || submission.mark().is_none() {
            format!(r#"<td class="unjudged">{}"#, text::score(submission))
        } else {
            cell(submission.score())
        };
        let rival =
            submission.versions.iter().any(|version| version.is_a_rival).then_some(" <b>(one of several versions)</b>");
        let files = format!(r#"<td class="files">{}{}"#, escaped(&text::files(submission)), rival.unwrap_or_default());
        let look = if submission.needs_a_look() { r#" class="look""# } else { "" };
        format!(r#"<tr{look}><th scope="row">{}{score}{marks}{files}"#, link(n))
    };
    let (first, rest): (Vec<_>, Vec<_>) =
        class.iter().enumerate().partition(|(_, submission)| submission.needs_a_look());
    let look = if first.is_empty() {
        String::new()
    } else {
        format!("<p>Look at the first {}, marked at the left, before their marks stand.", first.len())
    };
    let rows: String = first.into_iter().chain(rest).map(row).collect();
    let entry = |entry: &PassedOver| format!("<li><code>{}</code>: {}", escaped(&entry.path), with_code(&entry.why));
    let entries: String = passed_over(class).iter().map(entry).collect();
    let passed_over = if entries.is_empty() {
        "<p>Nothing.".into()
    } else {
        format!("<details><summary>Entries: {}</summary><ul>{entries}</ul></details>", passed_over(class).len())
    };
    let compilers: String =
        compilers(class).iter().map(|compiler| format!(" Run with {}.", escaped(compiler))).collect();
    let heading: String = names.iter().map(|name| format!("<th><code>{}</code>", escaped(name))).collect();
    let of =
        |name: &&str| functions(class).filter(|it| it.name == *name && !it.is_in_doubt).map(|it| it.score).collect();
    let means: String = names.iter().map(|name| format!("<td>{}", percent(mean(of(name))))).collect();
    let feedback = |(n, submission): (usize, &Submission)| {
        let (name, text) = (escaped(short_name(submission, class)), escaped(&submission.to_string()));
        format!(r#"<details><summary>{name}</summary><pre id="s{n}">{text}</pre></details>"#)
    };
    let feedback: String = class.iter().enumerate().map(feedback).collect();
    let (count, right) = (class.len(), class.iter().filter(|submission| submission.is_ok()).count());
    let broken = class.iter().filter(|submission| !submission.compiled && !submission.is_unfinished).count();
    let overall = percent(mean(class.iter().filter_map(Submission::mark).collect()));
    let unjudged = class.iter().filter(|submission| submission.verdict() == Verdict::NotJudged).count();
    let warning = |warning: &String| format!(r#"<p class="warning">Warning: {}"#, with_code(warning));
    let warnings: String = warnings(class).iter().map(warning).collect();
    format!(
        r#"<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">{GENERATOR}
<title>Marks</title><style>{}</style>
<h1>Marks</h1><p>Submissions: {count}. Wholly right: {right}. Not judged, in whole or in part: {unjudged}. Not compiling: {broken}.
Mean: {overall}.{compilers}{warnings}
<h2>Each submission</h2>{look}<div class="wide"><table class="marks"><tr><th>submission<th>score{heading}<th>files{rows}
<tr class="mean"><th scope="row">mean<td>{overall}{means}</table></div>
<h2>The commonest mistakes</h2>{mistakes}
<h2>Passed over</h2>{passed_over}
<h2>Feedback</h2>{feedback}
"#,
        include_str!("page.css")
    )
}
