//! Models: their form, and each clause of the semantics.

use crate::draft::{Draft, fault};
use shoq_check::{Place, Reason, Reason::*};
use shoq_format::Verdict;
use shoq_format::certificate::{Model, Record};

#[track_caller]
fn accepted(problem: &str, model: &str) {
    assert_eq!(Draft::satisfaction(problem).model(model).verdict(), Ok(Verdict::Sat));
}

#[track_caller]
fn rejected(problem: &str, model: &str, reason: Reason) {
    assert_eq!(
        fault(Draft::satisfaction(problem).model(model).verdict()),
        (Place::Model(0), reason)
    );
}

/// At row 0 the formula holds and its negation does not.
#[track_caller]
fn holds(statements: &str, formula: &str, model: &str) {
    accepted(&format!("{formula}; {statements}"), model);
    rejected(&format!("~({formula}); {statements}"), model, False { statement: 0, row: 0 });
}

#[test]
fn there_is_a_state_and_every_row_has_one() {
    accepted("", "1");
    let empty = Draft::satisfaction("axiom false;").record(Record::Model(Model::default()));
    assert_eq!(fault(empty.verdict()), (Place::Model(0), EmptyRow));
    rejected("<r>true;", "1 0; r: 0>1", EmptyRow);
}

#[test]
fn every_row_exists() {
    rejected("a : true;", "1; a = 1", UnknownRow(1));
    rejected("<*>p;", "1; p: 0 1", UnknownRow(1));
    rejected("<r>true;", "1; r: 0>1", UnknownRow(1));
    rejected("[r]true;", "1; loop r: 1", UnknownRow(1));
    rejected("[r]true;", "1; clique r: 1", UnknownRow(1));
    rejected("[r]true;", "1; r: 4294967295>0", UnknownRow(u32::MAX));
}

#[test]
fn a_name_has_one_state() {
    accepted("a = b; a != c;", "1 1; a = 1; b = 1; c = 0");
    rejected("a : true;", "1", BadName("a".into()));
    rejected("a : true;", "1; a = 0; root =", BadName("\0root".into()));
    rejected("<*>_1 {a};", "1 1; a = 0 1", BadName("a".into()));
    rejected("<*>_1 {a};", "1 2; a = 1", BadName("a".into()));
}

#[test]
fn a_proposition_has_one_ascending_list() {
    rejected("p;", "1 1; p: 1 0", BadProp("p".into()));
    rejected("<*>p;", "1; p: 0 0", BadProp("p".into()));
    rejected("p;", "1 1; p: 1; p: 0", BadProp("p".into()));
}

#[test]
fn every_statement_is_evaluated() {
    let problem = "transitive r; axiom p; a : q; u;";
    accepted(problem, "1 1 1; a = 1; root = 2; p: 0 1 2; q: 1; u: 2");
    rejected(problem, "1 1 1; a = 1; root = 2; p: 0 1; q: 1; u: 2", False { statement: 1, row: 2 });
    rejected(
        problem,
        "1 1 1; a = 1; root = 2; p: 0 1 2; q: 0; u: 2",
        False { statement: 2, row: 1 },
    );
    rejected(
        problem,
        "1 1 1; a = 1; root = 2; p: 0 1 2; q: 1; u: 0",
        False { statement: 3, row: 2 },
    );
    rejected("axiom ~p;", "1 7; p: 1", False { statement: 0, row: 1 });
    rejected("a : [r]p; b : [r]p;", "1 1; a = 0; b = 1; r: 1>0", False { statement: 1, row: 1 });
    rejected("a : p; b : ~p; a = b;", "1 1; a = 0; b = 1; p: 0", False { statement: 2, row: 0 });
}

#[test]
fn rows_may_lie_far_apart() {
    let model = |a| format!("{}; a = {a}; p: 0 64 130 199 260 399; q: 199 399", "1 ".repeat(400));
    for row in [0, 64, 130, 199, 260, 399] {
        accepted("a : p; axiom q -> p; exactly(4, *, p & ~q);", &model(row));
    }
    rejected("a : p; true | q;", &model(320), False { statement: 0, row: 320 });
}

#[test]
fn every_model_is_checked() {
    let draft = Draft::satisfaction("p;").model("1; p: 0").model("1").model("1; p: 0");
    assert_eq!(fault(draft.verdict()), (Place::Model(1), False { statement: 0, row: 0 }));
}

#[test]
fn connectives_names_and_jumps() {
    holds("", "true & p & ~q & (q | p) & ~(p & q)", "1 1; p: 0; q: 1");
    holds("", "{a} & ~{b} & @b q & @a ~q & @b {b}", "1 1; a = 0; b = 1; q: 1");
    holds("", "@a <r>@b ~p", "1 1 1; a = 1; b = 2; p: 0 1; r: 1>0");
}

#[test]
fn modalities_follow_their_own_edges_forward() {
    holds("", "<r>p & [r]p & [s]~p & ~<r><r>true", "1 1 1; p: 1; r: 0>1; s: 0>2");
    holds("", "[r]false", "1 1; r: 1>0");
    holds("r <= s;", "<s>p & [r]p & <s>~p", "1 1 1; p: 1; r: 0>1; s: 0>2");
    holds("r <= s; s <= t; t <= r;", "<r>p", "1 1; p: 1; s: 0>1");
}

#[test]
fn a_successor_counts_once_for_each_copy() {
    holds("", "exactly(2, r, p)", "1 1 1 1; p: 1 2; r: 0>1 0>2 0>3");
    holds("r <= s;", "exactly(1, s, true)", "1 1; r: 0>1 0>1; s: 0>1");
    holds("", "exactly(1000000000, r, p)", "1 999999999 1; p: 1 2; r: 0>1 0>2");
    holds("", "<r>exactly(3, r, true)", "1 3; r: 0>1 1>1");
    let wraps = "1 18446744073709551615 2; r: 0>1 0>2";
    holds("", "<r>_1000000000000000000 true & <*>_1000000000000000000 true", wraps);
}

#[test]
fn a_reflexive_loop_counts_one_state() {
    holds("reflexive r; r <= s;", "exactly(1, s, p) & <s>p & [t]false", "1; p: 0");
    holds("reflexive r;", "exactly(1, r, true)", "1; r: 0>0");
    holds("reflexive r;", "exactly(1, r, p)", "1 1; p: 1; r: 0>1");
    holds("reflexive r;", "<s>exactly(1, r, true)", "1 5; s: 0>1");
    holds("reflexive r;", "<s>exactly(5, r, true)", "1 5; s: 0>1; r: 1>1");
    holds("reflexive r; s <= r;", "[s]false", "1");
}

#[test]
fn loops_and_cliques_stay_within_a_row() {
    holds("", "<s>exactly(1, r, true)", "1 5; s: 0>1; loop r: 1");
    holds("", "<s>exactly(4, r, true)", "1 5; s: 0>1; clique r: 1");
    holds("", "<s>exactly(5, r, true)", "1 5; s: 0>1; loop r: 1; clique r: 1; r: 1>1");
    holds("", "[r]false & <s>[t]false", "1 5; s: 0>1; clique r: 0 1; loop r: 1");
    holds("r <= t;", "<s>exactly(5, t, true)", "1 5; s: 0>1; loop t: 1; clique r: 1");
    holds("transitive r;", "<s>exactly(5, r, true)", "1 5; s: 0>1; clique r: 1");
    holds("transitive r;", "[r]false", "1; clique r: 0");
    holds("transitive t; r <= t;", "<s>exactly(4, r, true)", "1 5; s: 0>1; clique r: 1");
}

#[test]
fn transitive_roles_are_closed() {
    let path = "1 1 1 1; p: 3; t: 0>1 1>2 2>3";
    holds("transitive t;", "<t>p & exactly(3, t, true)", path);
    holds("", "[t]~p", path);
    holds("transitive t; t <= s;", "<s>p & exactly(3, s, true)", path);
    holds("transitive s; t <= s;", "<s>p & [t]~p", path);
    holds("transitive t;", "exactly(4, t, true)", "1 3; t: 0>1 1>0");
}

#[test]
fn a_path_stays_within_one_transitive_role() {
    let statements = "transitive r; transitive t; r <= s; t <= s;";
    holds(statements, "[s]~p", "1 1 1; p: 2; r: 0>1; t: 1>2");
    holds(statements, "[s]~p", "1 1 1; p: 2; s: 0>1; t: 1>2");
    holds(statements, "<s>p", "1 1 1; p: 2; r: 0>1; t: 0>1 1>2");
    holds("transitive r; transitive t; t <= s;", "[s]~p", "1 1 1; p: 2; r: 0>1 1>2");
}

#[test]
fn the_universal_role_needs_no_edges() {
    holds("", "exactly(8, *, true) & exactly(7, *, p) & <*>~p", "1 7; p: 1");
    holds("* <= r;", "exactly(7, r, p)", "1 7; p: 1");
    holds("r <= *;", "[r]false", "1 1; *: 0>1");
}
