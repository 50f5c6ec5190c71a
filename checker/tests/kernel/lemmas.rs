//! Lemmas, chains of hints, forgetting, and checking on several threads.

use crate::draft::{Draft, NAMES, fault};
use shoq_check::{Checker, Place, Reason::*};
use shoq_format::Verdict;
use shoq_format::certificate::{LemmaId, Record};

fn step(lemma: usize, step: usize, rule: &'static str) -> Place {
    Place::Step { lemma, step, rule }
}

/// Lemma 0 refutes `p, ~q`, lemma 1 refutes `q, ~u`, and lemma 2 refutes `u`.
fn with_lemmas(statements: &str) -> Draft {
    Draft::refutation(&format!("axiom p -> q; axiom q -> u; axiom ~u; {statements} {NAMES}"))
        .lemma("p, ~q", "axiom 0, p -> q; or 0, p -> q; close")
        .lemma("q, ~u", "axiom 0, q -> u; or 0, q -> u; close")
        .lemma("u", "axiom 0, ~u; close")
}

/// All lemmas are accepted, and none is the goal.
#[track_caller]
fn proved(draft: Draft) {
    assert_eq!(fault(draft.verdict()), (Place::Whole, NoRefutation));
}

#[test]
fn a_lemma_adds_the_negation_of_its_last_assumption() {
    let steps = "assertion a, p; lemma a, 0; lemma a, 1; lemma a, 2; close";
    assert_eq!(with_lemmas("a : p;").lemma("", steps).verdict(), Ok(Verdict::Unsat));
    proved(with_lemmas("").lemma("p", "lemma 0, 2; lemma 0, 1; lemma 0, 0; close"));
    let rejects = |assumed, steps| fault(with_lemmas("").lemma(assumed, steps).verdict());
    assert_eq!(rejects("p", "lemma 0, 0; close"), (step(3, 1, "close"), OpenBranch));
    assert_eq!(rejects("~p, q", "lemma 0, 0; close"), (step(3, 0, "lemma"), NotUnit(0)));
    assert_eq!(rejects("p, ~q", "lemma a, 0; close"), (step(3, 0, "lemma"), NotUnit(0)));
    assert_eq!(rejects("u", "lemma a, 2; close"), (step(3, 1, "close"), OpenBranch));
    assert_eq!(rejects("u", "lemma 1, 2; close"), (step(3, 0, "lemma"), UnknownState));
}

#[test]
fn a_chain_applies_its_hints_in_order() {
    proved(with_lemmas("").chain("p", &[0, 1, 2]));
    proved(with_lemmas("").chain("p", &[2, 1, 0]).chain("true, p", &[3]));
    proved(with_lemmas("").chain("p, ~p", &[]).chain("false", &[]));
    let rejects = |assumed, hints| fault(with_lemmas("").chain(assumed, hints).verdict());
    assert_eq!(rejects("p", &[1, 0, 2]), (step(3, 0, "lemma"), NotUnit(1)));
    assert_eq!(rejects("p", &[0, 1]), (step(3, 2, "close"), OpenBranch));
    assert_eq!(rejects("p", &[]), (step(3, 0, "close"), OpenBranch));
    assert_eq!(rejects("", &[]), (step(3, 0, "close"), OpenBranch));
    assert_eq!(rejects("", &[2, 2]), (step(3, 2, "close"), OpenBranch));
}

#[test]
fn a_lemma_uses_only_earlier_lemmas() {
    for used in [3, 4, u32::MAX] {
        let steps = format!("lemma 0, {used}; close");
        let by_steps = with_lemmas("").lemma("", &steps).chain("", &[3]);
        let by_hints = with_lemmas("").chain("", &[used]).chain("", &[3]);
        for draft in [by_steps, by_hints] {
            assert_eq!(fault(draft.verdict()), (step(3, 0, "lemma"), UnknownLemma(used)));
        }
    }
}

#[test]
fn a_forgotten_lemma_is_gone() {
    proved(with_lemmas("").chain("u", &[2]).forget(2).chain("u", &[3]));
    let used = with_lemmas("").forget(2).chain("u", &[2]);
    assert_eq!(fault(used.verdict()), (step(3, 0, "lemma"), UnknownLemma(2)));
    let empty = || Draft::refutation("");
    assert_eq!(fault(empty().forget(0).verdict()), (Place::Record(0), UnknownLemma(0)));
    let twice = empty().chain("false", &[]).forget(0).forget(0);
    assert_eq!(fault(twice.verdict()), (Place::Record(4), UnknownLemma(0)));
}

#[test]
fn a_lemma_is_checked_though_it_is_forgotten_unused_or_after_the_goal() {
    let open = (step(0, 0, "close"), OpenBranch);
    assert_eq!(fault(Draft::refutation("").chain("", &[]).forget(0).verdict()), open);
    assert_eq!(fault(Draft::satisfaction("").chain("", &[]).model("1").verdict()), open);
    let after = Draft::refutation("axiom false;").lemma("", "axiom 0, false; close").chain("", &[]);
    assert_eq!(fault(after.verdict()), (step(1, 0, "close"), OpenBranch));
}

#[test]
fn nothing_outlives_its_lemma() {
    let after = |assumed, steps| Draft::refutation(NAMES).lemma(assumed, steps);
    let open = (step(1, 0, "close"), OpenBranch);
    assert_eq!(fault(after("p, ~p", "close").lemma("", "close").verdict()), open);
    assert_eq!(fault(after("p, ~p", "close").lemma("p", "close").verdict()), open);
    let no_steps = after("false", "close").lemma("", "");
    assert_eq!(fault(no_steps.verdict()), (step(1, 0, "end"), OpenBranch));
    let named = after("@a false", "at 0, @a false; close").lemma("@a true", "at 0, @a true; close");
    assert_eq!(fault(named.verdict()), (step(1, 1, "close"), OpenBranch));
    let state = after("<r>false", "diamond 0, <r>false, 1; close").lemma("", "cut 1, p");
    assert_eq!(fault(state.verdict()), (step(1, 0, "cut"), UnknownState));
    let count =
        after("<r>false", "count 1 at 0 <r>false; outweighed; close").lemma("", "outweighed");
    assert_eq!(fault(count.verdict()), (step(1, 0, "outweighed"), NoCount));
    for assumed in ["~p", "~q"] {
        let chain = with_lemmas("").chain("p", &[0, 1, 2]).chain(assumed, &[]);
        assert_eq!(fault(chain.verdict()), (step(4, 0, "close"), OpenBranch));
    }
}

#[test]
fn the_assumed_state_is_no_named_state() {
    for (name, steps) in [("a", "assertion a, p; close"), ("root", "assertion root, p; close")] {
        let draft = Draft::refutation("a : p; p;").lemma("~p", steps);
        assert_eq!(fault(draft.verdict()), (step(0, 1, "close"), OpenBranch), "{name}");
    }
}

#[test]
fn every_lemma_is_checked_on_any_number_of_threads() {
    const LEMMAS: usize = 17_000;
    let with_faults = |faults: &[usize]| {
        let mut draft = Draft::refutation("axiom false;").lemma("", "axiom 0, false; close");
        for lemma in 1..LEMMAS {
            let hints = if faults.contains(&lemma) { vec![] } else { vec![LemmaId(0); 2] };
            draft = draft.record(Record::Chain { assumed: vec![], hints });
        }
        draft.finish()
    };
    for faults in [&[][..], &[1], &[2], &[3], &[5, 6, 7], &[16_383], &[16_384], &[LEMMAS - 1]] {
        let (task, certificate) = with_faults(faults);
        let expected = faults.first().map(|&lemma| step(lemma, 0, "close"));
        for threads in [0, 2, 3] {
            let result = Checker::new(&task).threads(threads).verdict(&certificate);
            assert_eq!(result.err().map(|rejection| rejection.place), expected);
        }
    }
}
