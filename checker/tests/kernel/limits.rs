//! A small certificate cannot demand unbounded work or memory.

use crate::draft::{Draft, fault, rejected};
use shoq_check::{Reason::*, Rejection};
use shoq_format::Verdict;
use shoq_format::certificate::{Bound, Condition, Formula, Record, State, Step};

#[test]
fn a_branch_has_limited_room() {
    let huge = "<r>_1000000000 p";
    rejected("", huge, &format!("diamond 0, {huge}, 1000000000"), 0, BranchTooLarge);
}

/// Both lie between 2²⁰ and 2²¹ alternatives, on either side of what their own bytes add.
#[test]
fn the_room_for_alternatives_grows_with_the_input() {
    for (states, step, reason) in [(1470, 1, OpenBranch), (1500, 0, BranchTooLarge)] {
        let boxed = format!("[*]_{} p", states - 1);
        rejected("", &boxed, &format!("box 0, {boxed}{}", ", 0".repeat(states)), step, reason);
    }
}

#[test]
fn depth_costs_no_stack() {
    let deep = format!("{}p;", "<r>".repeat(100_000));
    let on_a_loop = |model| Draft::satisfaction(&deep).model(model).verdict();
    assert_eq!(on_a_loop("1; p: 0; r: 0>0"), Ok(Verdict::Sat));
    assert_eq!(fault(on_a_loop("1; r: 0>0")).1, False { statement: 0, row: 0 });

    let cuts = vec![Step::Cut(Formula(Condition::Equal(State::ASSUMED), State::ASSUMED)); 100_000];
    let mut draft = Draft::refutation("axiom false;");
    let clash = Step::Axiom(State::ASSUMED, draft.expr("false"));
    let steps = [vec![clash], cuts, vec![Step::Close; 100_001]].concat();
    assert_eq!(
        draft.record(Record::Lemma { assumed: vec![], steps }).verdict(),
        Ok(Verdict::Unsat)
    );
}

/// If the large class moved each time, its formulas would be copied past the limits.
#[test]
fn a_merge_moves_the_smaller_class() {
    const STATES: u32 = 5_000;
    let mut draft = Draft::refutation("axiom false; axiom <r>p;");
    let (falsity, diamond) = (draft.expr("false"), draft.expr("<r>p"));
    let mut steps = vec![Step::Axiom(State::ASSUMED, falsity)];
    for state in (0..STATES).map(State::Fresh) {
        steps.extend([Step::Axiom(state, diamond), Step::Diamond(state, diamond, 1)]);
    }
    for number in 1..=STATES / 2 {
        let (large, small) = (State::ASSUMED, State::Fresh(2 * number));
        let (x, y) = if number % 2 == 0 { (large, small) } else { (small, large) };
        steps.push(Step::Cut(Formula(Condition::Equal(x), y)));
    }
    steps.extend(vec![Step::Close; STATES as usize / 2 + 1]);
    assert_eq!(
        draft.record(Record::Lemma { assumed: vec![], steps }).verdict(),
        Ok(Verdict::Unsat)
    );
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
