//! A small certificate cannot demand unbounded work or memory.

use crate::draft::{Draft, fault, rejected};
use shoq_check::{Reason::*, Rejection};
use shoq_format::Verdict;
use shoq_format::certificate::{Bound, Condition, Record, State, Step};

#[test]
fn a_branch_has_limited_room() {
    let huge = "<r>_1000000000 p";
    rejected("", huge, &format!("diamond 0, {huge}, 1000000000"), 0, BranchTooLarge);
    let pairs = format!("box 0, [*]_1999 p{}", ", 0".repeat(2000));
    rejected("", "[*]_1999 p", &pairs, 0, BranchTooLarge);
    let fewer_pairs = format!("box 0, [*]_999 p{}", ", 0".repeat(1000));
    rejected("", "[*]_999 p", &fewer_pairs, 1, OpenBranch);
}

/// Lemmas that each demand about 4 × 10⁸ steps, most of which need not be carried out.
fn costly(lemmas: usize, forget: bool) -> Result<Verdict, Rejection> {
    let never = Condition::Distinct(State::ASSUMED);
    let mut draft = Draft::refutation("axiom false;").lemma("", "axiom 0, false; close");
    let falsity = draft.expr("false");
    let conditions = [vec![Condition::Holds(falsity)], vec![never; 10_000]].concat();
    let steps = vec![
        Step::Axiom(State::ASSUMED, falsity),
        Step::Split(conditions, 0),
        Step::Count(vec![(1, Bound::Split(0)); 10_000]),
        Step::Outweighed,
        Step::Close,
        Step::Close,
    ];
    for lemma in 0..lemmas {
        draft = draft.record(Record::Lemma { assumed: vec![], steps: steps.clone() });
        if forget {
            draft = draft.forget(lemma as u32);
        }
    }
    let (task, certificate) = draft.finish();
    shoq_check::Checker::new(&task).threads(2).verdict(&certificate)
}

#[test]
fn work_is_limited_over_all_batches_and_threads() {
    assert_eq!(costly(1, false), Ok(Verdict::Unsat));
    assert_eq!(fault(costly(2, false)).1, TooMuchWork);
    assert_eq!(fault(costly(2, true)).1, TooMuchWork);
}

#[test]
fn a_limit_is_told_from_a_fault() {
    let is_limit = |reason| Rejection::from(reason).is_limit();
    assert!(is_limit(TooMuchWork) && is_limit(BranchTooLarge) && is_limit(ModelTooLarge));
    assert!(!is_limit(OpenBranch));
}
