//! `eval [] t == evals t`, on random programs of this stage. The laws are in `crates/laws/src/agreement.rs`.

rungs_laws::agreement!(rungs_stateful_fbae);
