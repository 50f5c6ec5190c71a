//! The paper's examples, the repair of its blocking, and what sets the blockings apart.

use crate::{PATIENCE, has_model, tableaux, task};
use shoq::{Blocking, Statistics, Stop};
use shoq_format::certificate::{Record, Step};
use shoq_tests::{Prover, families};
use std::time::Duration;

fn all_find(satisfiable: bool, texts: &[&str]) {
    for prover in tableaux(PATIENCE) {
        for text in texts {
            assert_eq!(has_model(&prover, text), satisfiable, "{}: {text}", prover.name);
        }
    }
}

fn statistics(blocking: Blocking, text: &str) -> Statistics {
    let outcome = shoq::solve(&task(text), &Prover::tableau(blocking, PATIENCE).options).unwrap();
    outcome.answer.unwrap();
    outcome.statistics
}

fn stop(text: &str, timeout: Duration) -> Stop {
    Prover::tableau(Blocking::Pattern, timeout).solve(&task(text)).unwrap().unwrap_err()
}

fn rules(text: &str) -> Vec<&'static str> {
    let answer = Prover::tableau(Blocking::Pattern, PATIENCE).solve(&task(text)).unwrap().unwrap();
    let steps = answer.certificate.open().unwrap().1.flat_map(|record| match record.unwrap() {
        Record::Lemma { steps, .. } => steps,
        _ => Vec::new(),
    });
    steps.map(|step| Step::rule(&step)).collect()
}

#[test]
fn a_graded_box_has_the_three_alternatives_of_figure_2() {
    // In the figure itself the box is the negation of the diamond, and they clash at once.
    let expected =
        ["assertion", "assertion", "diamond", "and", "and", "box", "close", "close", "close"];
    assert_eq!(rules("x : <r>_1 (p & q); x : [r]_1 ~p;"), expected);
}

#[test]
fn the_open_derivations_of_the_paper_end() {
    all_find(
        true,
        &[
            "[*]<r>p;",
            "[*](<r>p & <r>q & <s>q);",
            "r <= s; reflexive r; transitive s; [s]<r>p & <s>q;",
        ],
    );
}

#[test]
fn the_counterexamples_to_weaker_patterns_close() {
    all_find(
        false,
        &[
            "y : <r>q & [r]_1 false; x : <r>~q & [r]_1 false & <r>q;",
            "r <= s; z : <r>p; x : <s>~p & <r>p & [s]_1 false;",
        ],
    );
}

#[test]
fn a_state_that_counts_itself_is_not_blocked_by_one_that_differs() {
    let y = "s(y, w); y : p & <r>p & [r]_1 false;";
    let x = "x : ~p & <r>p & [r]_1 false;";
    all_find(false, &[&format!("reflexive r; {y} {x}"), &format!("reflexive q; q <= r; {y} {x}")]);
}

#[test]
fn a_blocked_state_changes_places_with_its_blocker_on_linked_roles() {
    all_find(
        true,
        &[
            "reflexive r; axiom exactly(2, r, p);",
            "reflexive r; axiom <r>p & [r]_1 exactly(2, r, p); <r>_1 true;",
            "reflexive s; r <= s; axiom <r>_1 true; [s]_1 [s]_2 false;",
            "reflexive r; r(y, x); y : <r>_1 true & [r]_2 false; x : <r>_1 true & [r]_2 false;",
            "reflexive r; s <= r; s(y, y); y : <s>true & [r]_1 false; x : <s>true & [r]_1 false;",
            "reflexive r; t <= r; transitive t; t(y, y); y : <t>p & [r]p; x : <t>p & [r]p;",
        ],
    );
}

#[test]
fn a_refusal_is_not_expanded_into_a_graded_box_on_a_transitive_role() {
    all_find(true, &["reflexive t; transitive t; axiom <t>(p & <t>_2 q); axiom p -> ~q;"]);
}

#[test]
fn a_blocked_state_is_expanded_once_its_pattern_grows() {
    all_find(false, &["y : <r>p; x : <r>p; z : <s><s>({x} & [r]~p);"]);
    all_find(true, &["a : exactly(1, s, [t]false); s(a, d); t(a, c); t(d, c);"]);
}

#[test]
fn blocking_ends_a_chain_whose_states_grow_after_their_expansion() {
    all_find(true, &["axiom <r>_1 true; axiom [*]_2 p;", "axiom <r>~{a}; axiom [*]_1 p; a : p;"]);
}

#[test]
fn cut_is_used_only_on_linked_roles() {
    let cuts =
        |frame| rules(&format!("{frame} a : <r>(p & <s>false) & [r]_1 false;")).contains(&"cut");
    assert!(cuts("reflexive r;"));
    assert!(!cuts("reflexive q; r(a, a);"));
}

#[test]
fn each_blocking_blocks_a_state_that_the_next_does_not() {
    let states = |text| -> Vec<_> {
        Blocking::ALL.iter().map(|&blocking| statistics(blocking, text).states).collect()
    };
    assert_eq!(states("axiom <r>p;"), [2, 3, 3, 3], "only the propositions differ");
    assert_eq!(states("<r><r>p & <s><r>p;"), [4, 4, 5, 5], "the blocker is a sibling");
    assert_eq!(states("axiom <r>p; p & q;"), [2, 2, 2, 3], "the ancestor has more");
}

#[test]
fn backjumping_skips_choices_that_have_no_part_in_a_clash() {
    let choices: String = (0..50).map(|i| format!("p{i} | q{i};")).collect();
    let text = format!("{choices} <r>u; [r]~u;");
    assert_eq!(statistics(Blocking::Pattern, &text).conflicts, 1);
    assert!(!rules(&text).contains(&"or"));
}

#[test]
fn a_huge_grade_stops_the_search_only_if_its_rule_must_be_applied() {
    assert_eq!(stop("atleast(1000000000, r, p);", PATIENCE), Stop::Size);
    assert_eq!(stop("atleast(1000000000000, *, p);", PATIENCE), Stop::Size);
    all_find(true, &["atmost(1000000000, r, p) & <r>p;", "q | atleast(1000000000, r, p);"]);
}

#[test]
fn the_timeout_stops_an_exponential_search() {
    assert_eq!(stop(&families::pigeons(30, false), Duration::from_millis(10)), Stop::Time);
}
