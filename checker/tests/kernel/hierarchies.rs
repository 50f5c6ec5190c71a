//! Class hierarchies: what is proved is sound, and what is not proved is refuted.

use crate::draft::{Draft, fault};
use shoq_check::{Place, Reason, Reason::*};
use shoq_format::Prop;

/// The classes are numbered p, q, u, w from 0.
const PROBLEM: &str = "axiom p -> q; axiom q -> u; axiom ~w;";
const MODEL: &str = "1 1 1 1; p: 0; q: 0 1; u: 0 1 2";

fn with_lemmas() -> Draft {
    Draft::classification(PROBLEM)
        .lemma("p, ~q", "axiom 0, p -> q; or 0, p -> q; close")
        .lemma("q, ~u", "axiom 0, q -> u; or 0, q -> u; close")
        .lemma("w", "axiom 0, ~w; close")
}

fn with_subsumptions() -> Draft {
    with_lemmas().subsumption("p", "q", 0).subsumption("q", "u", 1).subsumption("w", "false", 2)
}

/// The classes above each class, and last those that hold everywhere.
#[track_caller]
fn verified(draft: Draft) -> Vec<Option<Vec<usize>>> {
    let hierarchy = draft.hierarchy().unwrap();
    let numbers = |classes: Vec<Prop>| classes.into_iter().map(Prop::index).collect();
    hierarchy.above.into_iter().chain([hierarchy.everywhere]).map(|it| it.map(numbers)).collect()
}

#[track_caller]
fn rejected(draft: Draft, reason: Reason) {
    assert_eq!(fault(draft.hierarchy()), (Place::Whole, reason));
}

fn undecided(sub: &str, sup: &str) -> Reason {
    Undecided(sub.into(), sup.into())
}

#[test]
fn the_hierarchy_is_the_closure_of_the_subsumptions() {
    let expected = [Some(vec![1, 2]), Some(vec![2]), Some(vec![]), None, Some(vec![])];
    assert_eq!(verified(with_subsumptions().model(MODEL)), expected);
    let apart = with_subsumptions().model("1 1; u: 0 1; q: 1").model("1 1; u: 1; q: 1; p: 1");
    assert_eq!(verified(apart), expected);
}

#[test]
fn a_missing_subsumption_is_caught() {
    let without_first = with_lemmas().subsumption("q", "u", 1).subsumption("w", "false", 2);
    rejected(without_first.model(MODEL), undecided("p", "q"));
    let without_last = with_lemmas().subsumption("p", "q", 0).subsumption("q", "u", 1);
    rejected(without_last.model(MODEL), NoInstance("w".into()));
}

#[test]
fn each_pair_that_is_not_proved_needs_a_state() {
    rejected(with_subsumptions().model("1 1 1; p: 0; q: 0; u: 0 1"), undecided("q", "p"));
    rejected(with_subsumptions().model("1 1 1; q: 0; u: 0 1"), NoInstance("p".into()));
    rejected(with_subsumptions().model("1 1 1; p: 0; q: 0 1; u: 0 1 2"), undecided("true", "u"));
    rejected(with_subsumptions(), NoInstance("p".into()));
    rejected(Draft::classification(""), NoInstance("true".into()));
}

#[test]
fn a_false_model_refutes_nothing() {
    let draft = with_lemmas().model("1 1 1 1 1; p: 0; q: 1; u: 2; w: 3");
    assert_eq!(fault(draft.hierarchy()), (Place::Model(0), False { statement: 0, row: 0 }));
}

#[test]
fn a_subsumption_needs_its_own_lemma() {
    let reason = |sub, sup, lemma| {
        let (place, reason) = fault(with_subsumptions().subsumption(sub, sup, lemma).hierarchy());
        assert!(matches!(place, Place::Record(_)));
        reason
    };
    assert_eq!(reason("q", "p", 0), OtherSubsumption);
    assert_eq!(reason("u", "q", 0), OtherSubsumption);
    assert_eq!(reason("p", "w", 0), OtherSubsumption);
    assert_eq!(reason("p", "false", 0), OtherSubsumption);
    assert_eq!(reason("true", "q", 0), OtherSubsumption);
    assert_eq!(reason("u", "p", 3), UnknownLemma(3));
    assert_eq!(reason("~q", "u", 2), OtherSubsumption);
    assert_eq!(reason("p", "~w", 2), Shape("a class"));
    assert_eq!(reason("~q", "~p", 0), Shape("a class"));
    assert_eq!(reason("w", "true", 2), Shape("a class"));
    assert_eq!(reason("w", "p & q", 2), Shape("a class"));
}

#[test]
fn only_true_stands_for_everything_below() {
    for sub in ["false", "~q", "p & q"] {
        let draft = Draft::classification("axiom p; q;").lemma("~p", "axiom 0, p; close");
        assert_eq!(fault(draft.subsumption(sub, "p", 0).hierarchy()).1, Shape("a class"));
    }
}

#[test]
fn the_lemma_of_a_subsumption_is_checked() {
    let draft = with_subsumptions().chain("u, ~p", &[]).subsumption("u", "p", 3).model(MODEL);
    let place = Place::Step { lemma: 3, step: 0, rule: "close" };
    assert_eq!(fault(draft.hierarchy()), (place, OpenBranch));
}

#[test]
fn a_class_that_holds_everywhere_is_above_all() {
    let draft = Draft::classification("axiom p; q;").lemma("~p", "axiom 0, p; close");
    let draft = draft.subsumption("true", "p", 0).model("1 1; p: 0 1; q: 0");
    assert_eq!(verified(draft), [Some(vec![]), Some(vec![0]), Some(vec![0])]);
}

#[test]
fn equivalent_classes_are_above_each_other() {
    let draft = Draft::classification("axiom p -> q; axiom q -> p;")
        .lemma("p, ~q", "axiom 0, p -> q; or 0, p -> q; close")
        .lemma("q, ~p", "axiom 0, q -> p; or 0, q -> p; close")
        .subsumption("p", "q", 0)
        .subsumption("q", "p", 1);
    assert_eq!(
        verified(draft.model("1 1; q: 1; p: 1")),
        [Some(vec![1]), Some(vec![0]), Some(vec![])]
    );
}

#[test]
fn without_a_model_every_class_is_unsatisfiable() {
    let draft = Draft::classification("axiom false; p;").lemma("", "axiom 0, false; close");
    assert_eq!(verified(draft.subsumption("true", "false", 0)), [None, None]);
}
