//! One row for each family: the times at its largest size, and what environments gain over substitution.

use rungs_benches::{duration, is_for_the_manual, publish, ratio, table};

use crate::{Results, evaluators_in};

pub(crate) fn show(results: &[Results]) -> std::io::Result<()> {
    let evaluators = evaluators_in(results);
    let heading = [&["family", "n"], &evaluators[..], &["textbook ratio", "engine ratio"]].concat();
    let mut rows = Vec::new();
    for (family, timings) in results {
        let n = timings.iter().map(|it| it.n).max().unwrap_or(0);
        let seconds = |name: &str| Some(timings.iter().find(|it| it.n == n && it.evaluator == name)?.seconds);
        let mut row = vec![family.clone(), n.to_string()];
        for evaluator in &evaluators {
            row.push(seconds(evaluator).map(duration).unwrap_or_default());
        }
        for (evals, eval) in [("textbook evals", "textbook eval"), ("engine evals", "engine eval")] {
            row.push(match (seconds(evals), seconds(eval)) {
                (Some(evals), Some(eval)) => ratio(evals / eval),
                _ => String::new(),
            });
        }
        rows.push(row);
    }
    println!("\n{}", table(&heading, &rows));
    println!("A ratio is the time of evals over that of eval, so above 1 environments are faster.");
    if is_for_the_manual() { publish("ladder", &heading, &rows) } else { Ok(()) }
}
