//! Shrinks the axioms of a refutation to a set from which none can be dropped: a justification.

use super::statements::axioms_of;
use crate::search;
use crate::session::{Session, unknown};
use shoq_check::command::Failure;
use shoq_format::{Certificate, Entry, Logic, Origin, Problem, Question, Task, Verdict};

/// A refuted task with some of a problem's entries.
pub struct Refuted {
    pub task: Task,
    pub certificate: Certificate,
}

/// The question and the logic are not the user's statements, and are never dropped.
fn is_fixed(entry: &Entry) -> bool {
    matches!(entry.origin, Origin::Question | Origin::Logic)
}

/// Tries to do without the axioms in `used`, many at a time while that succeeds. Every verdict on
/// the way is checked, so the result is as certain to be minimal as it is to be refuted.
pub fn shrink(session: &Session, mut problem: Problem, used: &[usize]) -> Result<Refuted, Failure> {
    let axioms = axioms_of(&problem.entries);
    let entries = std::mem::take(&mut problem.entries).into_iter().zip(axioms);
    let entries: Vec<_> = entries
        .filter(|(entry, axiom)| is_fixed(entry) || used.binary_search(axiom).is_ok())
        .collect();
    problem.skipped.clear();
    let refute = |kept: &[usize]| {
        let mut problem = problem.clone();
        let stays =
            |(entry, axiom): &&(Entry, usize)| is_fixed(entry) || kept.binary_search(axiom).is_ok();
        problem.entries = entries.iter().filter(stays).map(|(entry, _)| entry.clone()).collect();
        refute(session, problem)
    };
    let mut kept: Vec<_> = entries.iter().filter(|it| !is_fixed(&it.0)).map(|it| it.1).collect();
    kept.sort_unstable();
    kept.dedup();
    let (mut needed, mut stride) = (0, 1);
    while needed < kept.len() {
        let rest = [&kept[..needed], &kept[kept.len().min(needed + stride)..]].concat();
        match refute(&rest)? {
            Some(_) => (kept, stride) = (rest, 2 * stride),
            None if stride == 1 => needed += 1,
            None => stride = 1,
        }
    }
    refute(&kept)?
        .ok_or_else(|| Failure::refused("the statements that the proof uses have a model"))
}

fn refute(session: &Session, problem: Problem) -> Result<Option<Refuted>, Failure> {
    let task = Task::new(problem, Question::Satisfiable, Logic::K).map_err(Failure::refused)?;
    let outcome = shoq::solve(&task, &search::options(session));
    let answer =
        outcome.map_err(|error| search::failure(&task, &error))?.answer.map_err(unknown)?;
    Ok((answer.result == Verdict::Unsat)
        .then_some(Refuted { task, certificate: answer.certificate }))
}
