//! Evaluators with faults planted in them: that the grader catches each, and that it places and names it.

mod catching;
mod naming;
