//! Both engines against the checker, each other, an independent semantics and known verdicts.

mod combinations;
mod families;
mod generators;
mod properties;
mod tableau;

use shoq::Blocking;
use shoq_format::{Logic, Problem, Question, Task, Verdict};
use shoq_tests::Prover;
use std::time::Duration;

/// Ends a search that hangs. No test comes near it.
const PATIENCE: Duration = Duration::from_secs(120);

/// For a search that may be exponential. Running out of it is no failure: other tests make sure that
/// answers are the rule.
const BRIEF: Duration = Duration::from_millis(20);

fn task(text: &str) -> Task {
    let problem: Problem = text.parse().unwrap();
    Task::new(problem, Question::Satisfiable, Logic::K).unwrap()
}

fn tableaux(timeout: Duration) -> Vec<Prover> {
    Blocking::ALL.iter().map(|&blocking| Prover::tableau(blocking, timeout)).collect()
}

/// Whether the problem has a model, by a verified certificate.
#[track_caller]
fn has_model(prover: &Prover, text: &str) -> bool {
    match prover.solve(&task(text)) {
        Ok(Ok(answer)) => answer.result == Verdict::Sat,
        Ok(Err(stop)) => panic!("{}: {stop} on {text:.300}", prover.name),
        Err(fault) => panic!("{fault} on {text:.300}"),
    }
}
