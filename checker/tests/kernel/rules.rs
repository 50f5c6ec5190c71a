//! The paper's rules and cut. Each rejected tableau would close if its one fault were overlooked.

use crate::draft::{accepted, rejected};
use shoq_check::Reason::*;

#[test]
fn close() {
    accepted("", "p, ~p", "close");
    accepted("", "false", "close");
    accepted("", "<r>_1 p, [r]_1 ~p", "close");
    rejected("", "p, ~q", "close", 0, OpenBranch);
    rejected("", "true", "close", 0, OpenBranch);
    rejected("", "<r>_1 p, [r]_2 ~p", "close", 0, OpenBranch);
    rejected("a : ~p;", "p", "assertion a, ~p; close", 1, OpenBranch);
}

#[test]
fn a_tableau_ends_with_its_last_branch() {
    rejected("", "p, ~p", "", 0, OpenBranch);
    rejected("", "p, ~p", "close; close", 1, AfterEnd);
    rejected("", "p", "cut 0, ~p; close", 2, OpenBranch);
}

#[test]
fn axiom() {
    accepted("axiom p;", "~p", "axiom 0, p; close");
    accepted("axiom false;", "", "axiom a, false; close");
    rejected("axiom q;", "~p", "axiom 0, p; close", 0, NotStated);
    rejected("axiom ~p;", "~p", "axiom 0, p; close", 0, NotStated);
    rejected("a : p; p;", "~p", "axiom 0, p; close", 0, NotStated);
    rejected("axiom false;", "", "axiom 1, false; close", 0, UnknownState);
}

#[test]
fn assertion() {
    accepted("a : false;", "", "assertion a, false; close");
    accepted("false;", "", "assertion root, false; close");
    rejected("a : p; b : ~p;", "", "assertion a, p; assertion a, ~p; close", 1, NotStated);
    rejected("a : p;", "", "assertion a, p; assertion a, ~p; close", 1, NotStated);
    rejected("a : p; b : ~p;", "", "assertion a, p; assertion b, ~p; close", 2, OpenBranch);
}

#[test]
fn and() {
    accepted("", "p & q & u, ~q", "and 0, p & q & u, q; close");
    rejected("", "~p", "and 0, p & q, p; close", 0, MissingPremise);
    rejected("", "p & false", "and a, p & false, false; close", 0, MissingPremise);
    rejected("", "~(p & q), ~p", "and 0, ~(p & q), p; close", 0, Shape("a conjunction"));
    rejected("", "<r>p, ~p", "and 0, <r>p, p; close", 0, Shape("a conjunction"));
    rejected("", "p & q, ~u", "and 0, p & q, u; close", 0, NotAPart);
    rejected("", "p & q, p", "and 0, p & q, ~p; close", 0, NotAPart);
}

#[test]
fn or() {
    accepted("", "p | q, ~p, ~q", "or 0, p | q, p, q; close; close");
    accepted("", "p | q, ~p, ~q", "or 0, p | q, q; close");
    accepted("", "p | q, ~p, ~q", "or 0, p | q; close");
    accepted("", "p | false, ~p", "or 0, p | false; close");
    rejected("", "~p, ~q", "or 0, p | q; close", 0, MissingPremise);
    rejected("", "p & q, p, q", "or 0, p & q; close", 0, Shape("a disjunction"));
    rejected("", "p | q, ~p, ~q", "or 0, p | q, false; close", 0, NotAPart);
    rejected("", "p | q, ~p", "or 0, p | q, p; close", 0, MissingAlternative);
    rejected("", "p | q, ~p", "or 0, p | q, p, p; close; close", 0, MissingAlternative);
    rejected("", "p | q", "or 0, p | q; close", 0, MissingAlternative);
    rejected("a : ~q;", "p | q, ~p", "assertion a, ~q; or 0, p | q; close", 1, MissingAlternative);
    rejected("", "p | q, ~p", "or 0, p | q, p, q; close; close", 2, OpenBranch);
    rejected("", "p | q, ~p", "or 0, p | q, q, p; close; close", 1, OpenBranch);
}

#[test]
fn diamond() {
    accepted("", "<r>false", "diamond 0, <r>false, 1; close");
    accepted("", "<r>_5 false", "diamond 0, <r>_5 false, 2; close");
    accepted("", "<r>_1 {a}", "diamond 0, <r>_1 {a}, 2; nominal 1, {a}; nominal 2, {a}; close");
    accepted("", "<r>_2 {a}", "diamond 0, <r>_2 {a}, 3; nominal 1, {a}; nominal 3, {a}; close");
    rejected("", "p", "diamond 0, <r>false, 1; close", 0, MissingPremise);
    rejected("", "[r]false", "diamond 0, [r]false, 1; close", 0, Shape("a diamond"));
    rejected("", "<r>p, false", "diamond 0, <r>p, 0; close", 0, WrongCount);
    let two = "diamond 0, <r>{a}, 2; nominal 1, {a}; nominal 2, {a}; close";
    rejected("", "<r>{a}", two, 0, WrongCount);
}

#[test]
fn witnesses_are_fresh() {
    rejected("", "<r>p, ~p", "diamond 0, <r>p, 1; close", 1, OpenBranch);
    rejected("", "<r>p, <r>~p", "diamond 0, <r>p, 1; diamond 0, <r>~p, 1; close", 2, OpenBranch);
    let twice = "diamond 0, <r>{a}, 1; diamond 0, <r>{a}, 1; nominal 1, {a}; nominal 2, {a}; close";
    rejected("", "<r>{a}", twice, 4, OpenBranch);
    let itself = "diamond 0, <r>{a}, 1; nominal 0, {a}; nominal 1, {a}; close";
    rejected("", "<r>{a}, {a}", itself, 3, OpenBranch);
    rejected("", "<r>p", "cut 1, ~p; diamond 0, <r>p, 1; close", 0, UnknownState);
    rejected("", "<r>p", "cut 0, no r from 1; diamond 0, <r>p, 1; close", 0, UnknownState);
}

#[test]
fn boxed() {
    let one = "diamond 0, <r>p, 1; box 0, [r]false, 1; close";
    accepted("", "<r>p, [r]false", one);
    rejected("", "<r>p", one, 1, MissingPremise);
    let diamond = "diamond 0, <r>p, 1; box 0, <r>~p, 1; close";
    rejected("", "<r>p, <r>~p", diamond, 1, Shape("a box"));
    rejected("", "[r]false", "box 0, [r]false; close", 0, WrongCount);
    rejected("", "[r]false", "box 0, [r]false, 0; close", 0, NotASuccessor);
    let backward = "diamond 0, <r>[r]false, 1; box 1, [r]false, 0; close";
    rejected("", "<r>[r]false", backward, 1, NotASuccessor);
}

#[test]
fn graded_box() {
    let after_two = |steps| format!("diamond 0, <r>_1 p, 2; box 0, [r]_1 false, {steps}");
    let assumed = "<r>_1 p, [r]_1 false";
    accepted("", assumed, &after_two("1, 2; close; close; close"));
    rejected("", assumed, &after_two("1, 2; close; close"), 4, OpenBranch);
    rejected("", assumed, &after_two("1; close"), 1, WrongCount);
    rejected("", assumed, &after_two("1, 2, 2; close"), 1, WrongCount);
    rejected("", assumed, &after_two("1, 0; close; close; close"), 1, NotASuccessor);
    rejected("", assumed, &after_two("1, 1; close; close; close"), 2, OpenBranch);
}

#[test]
fn a_graded_box_branches_on_each_pair_in_order() {
    let assumed = "<r>_1 p, <r>q, [r]_2 false";
    let start = "diamond 0, <r>_1 p, 2; diamond 0, <r>q, 1; box 0, [r]_2 false";
    rejected("", assumed, &format!("{start}, 1, 2, 3; close; close"), 4, OpenBranch);
    rejected("", assumed, &format!("{start}, 1, 3, 2; close"), 3, OpenBranch);
    let all = format!("diamond 0, <r>_2 p, 3; box 0, [r]_2 false, 1, 2, 3{}", "; close".repeat(6));
    accepted("", "<r>_2 p, [r]_2 false", &all);
}

#[test]
fn the_induced_relation() {
    let below = "diamond 0, <r>p, 1; box 0, [t]false, 1; close";
    accepted("r <= s; s <= t;", "<r>p, [t]false", below);
    accepted("* <= s; s <= t;", "<r>p, [t]false", below);
    rejected("t <= r;", "<r>p, [t]false", below, 1, NotASuccessor);
    rejected("r <= s; t <= s;", "<r>p, [t]false", below, 1, NotASuccessor);
    rejected("reflexive t;", "<r>p, [t]false", below, 1, NotASuccessor);

    let at_itself = "box 0, [s]false, 0; close";
    accepted("reflexive r; r <= s;", "[s]false", at_itself);
    rejected("reflexive r; s <= r;", "[s]false", at_itself, 0, NotASuccessor);
    rejected("transitive s;", "[s]false", at_itself, 0, NotASuccessor);

    accepted("", "[*]false", "box 0, [*]false, a; close");
    rejected("", "[*]false", "box 0, [*]false, 1; close", 0, UnknownState);
    rejected("r <= *;", "[r]false", "box 0, [r]false, a; close", 0, NotASuccessor);
}

#[test]
fn transitive() {
    let two_steps = |premise: &str, conclusion: &str| {
        format!(
            "diamond 0, <t><t>p, 1; diamond 1, <t>p, 1; transitive 0, {premise}, 1, {conclusion};
             box 1, {conclusion}, 2; close"
        )
    };
    let rejects = |problem, premise, conclusion, reason| {
        rejected(
            problem,
            &format!("<t><t>p, {premise}"),
            &two_steps(premise, conclusion),
            2,
            reason,
        );
    };
    accepted("transitive t;", "<t><t>p, [t]~p", &two_steps("[t]~p", "[t]~p"));
    accepted("transitive t; t <= s;", "<t><t>p, [s]~p", &two_steps("[s]~p", "[t]~p"));
    rejected("transitive t;", "<t><t>p", &two_steps("[t]~p", "[t]~p"), 2, MissingPremise);
    rejects("transitive t;", "<t>~p", "[t]~p", Shape("a box"));
    rejects("transitive t;", "[t]~p", "<t>~p", Shape("a box"));
    rejects("transitive t;", "[t]_1 ~p", "[t]~p", Shape("a box without a grade"));
    rejects("transitive t;", "[t]~p", "[t]_1 ~p", Shape("a box without a grade"));
    rejects("transitive t;", "[t]q", "[t]~p", NotAPart);
    rejects("", "[t]~p", "[t]~p", NotTransitive);
    rejects("transitive t; s <= t;", "[s]~p", "[t]~p", NotTransitive);
    rejects("transitive t; t <= s;", "[s]~p", "[s]~p", NotTransitive);
    let by_superrole = "diamond 0, <s><t>p, 1; transitive 0, [s]~p, 1, [t]~p; close";
    rejected("transitive t; t <= s;", "<s><t>p, [s]~p", by_superrole, 1, NotASuccessor);
}

#[test]
fn nominal() {
    accepted("a : p;", "{a}, ~p", "assertion a, p; nominal 0, {a}; close");
    accepted("a : p;", "{a}, ~p", "nominal 0, {a}; assertion a, p; close");
    accepted("a != a;", "", "assertion a, ~{a}; nominal a, ~{a}; close");
    rejected("a : p;", "~p", "assertion a, p; nominal 0, {a}; close", 1, MissingPremise);
    rejected("", "p", "nominal 0, p; close", 0, Shape("a nominal"));
    rejected("a : p;", "~{a}, ~p", "assertion a, p; nominal 0, ~{a}; close", 2, OpenBranch);
    rejected("", "{a}, {b}", "nominal 0, {a}; nominal 0, {b}; close", 2, OpenBranch);
}

#[test]
fn equal_states_share_their_formulas() {
    let merged = |steps: &str| format!("assertion a, {{b}}; nominal a, {{b}}; {steps}");
    let edge = "assertion a, <r>p; diamond a, <r>p, 1; assertion b, [r]false";
    let problem = "a = b; a : <r>p; b : [r]false; b != a; c = b; c : false | ~{a};";
    accepted(problem, "", &merged(&format!("{edge}; box b, [r]false, 1; close")));
    accepted(problem, "", &format!("{edge}; {}", merged("box a, [r]false, 1; close")));
    accepted(problem, "", &format!("assertion b, ~{{a}}; nominal b, ~{{a}}; {}", merged("close")));
    let third = "assertion c, {b}; nominal c, {b}; assertion b, ~{a}; nominal c, ~{a}; close";
    accepted(problem, "", &merged(third));
}

#[test]
fn at() {
    accepted("a : p;", "@a ~p", "assertion a, p; at 0, @a ~p; close");
    accepted("", "@a false", "at 0, ~@a true; close");
    rejected("", "p", "at 0, @a false; close", 0, MissingPremise);
    rejected("", "<r>false", "at 0, <r>false; close", 0, Shape("of the form @a e"));
    rejected("", "@a p, ~p", "at 0, @a p; close", 1, OpenBranch);
    rejected("a : ~p;", "@a ~p", "assertion a, ~p; at 0, @a ~p; close", 2, OpenBranch);
}

#[test]
fn global() {
    let carried = |role: &str, expr: &str| {
        (
            format!("{role} a : ~({expr});"),
            format!("assertion a, ~({expr}); global 0, {expr}, a; close"),
        )
    };
    for (role, expr) in [("", "@b p"), ("", "<*>_2 p"), ("", "[*]p"), ("* <= r;", "[r]p")] {
        let (problem, steps) = carried(role, expr);
        accepted(&problem, expr, &steps);
        rejected(&problem, "q", &steps, 1, MissingPremise);
    }
    for (role, expr) in [("", "p"), ("", "{b}"), ("", "p & [*]p"), ("r <= *;", "[r]p")] {
        let (problem, steps) = carried(role, expr);
        rejected(&problem, expr, &steps, 1, Shape("global"));
    }
    rejected("", "[*]p", "global 0, [*]p, 1; close", 0, UnknownState);
}

#[test]
fn cut() {
    accepted("", "p | q, ~q, ~p | q", "cut 0, p; or 0, ~p | q; close; or 0, p | q; close");
    accepted("", "{a}, {b}, false", "cut a, = b; close; close");
    rejected("", "p", "cut 0, ~p; close; close", 2, OpenBranch);
    rejected("", "p", "cut 0, p; close; close", 1, OpenBranch);
    rejected("", "p", "cut 0, != 0; close; close", 2, OpenBranch);
    rejected("", "[r]false", "cut a, r from 0; box 0, [r]false, a; close; close", 3, OpenBranch);
    let other_side = "cut a, r from 0; box 0, [r]false, a; close; box 0, [r]false, a; close";
    rejected("", "[r]false", other_side, 3, NotASuccessor);
}

/// After a cut whose first side closes, only the second side is left open.
#[test]
fn what_clashes_with_a_missing_edge() {
    let first_side_closes = |problem, assumed, steps: &str| {
        let steps = format!("{steps}; close");
        rejected(problem, assumed, &steps, steps.split(';').count(), OpenBranch);
    };
    first_side_closes("", "p", "cut a, no * from 0");
    first_side_closes("reflexive r;", "p", "cut 0, no r from 0");
    first_side_closes("reflexive r;", "{a}", "cut a, no r from 0; nominal 0, {a}");
    first_side_closes("r <= s;", "<r>p", "diamond 0, <r>p, 1; cut 1, no s from 0");
    first_side_closes(
        "r <= s;",
        "<r>{a}",
        "cut a, no s from 0; diamond 0, <r>{a}, 1; nominal 1, {a}",
    );
    rejected("", "p", "cut 0, no r from 0; close", 1, OpenBranch);
    rejected("reflexive r;", "p", "cut a, no r from 0; close", 1, OpenBranch);
    rejected("s <= r;", "<r>p", "diamond 0, <r>p, 1; cut 1, no s from 0; close", 2, OpenBranch);
}

#[test]
fn nothing_outlives_its_branch() {
    let formula = "or 0, p & q | u, p & q, u; and 0, p & q, p; close; and 0, p & q, p; close";
    rejected("", "p & q | u, ~p", formula, 3, MissingPremise);
    let state = "cut 0, <r>false; diamond 0, <r>false, 1; close; axiom 1, p";
    rejected("axiom p;", "p", state, 3, UnknownState);
    let equality = "assertion a, p; cut 0, = a; close; assertion a, p; close";
    rejected("a : p;", "~p", equality, 4, OpenBranch);
    let copy = "assertion a, p & q; cut 0, = a; and 0, p & q, p; close; and 0, p & q, p; close";
    rejected("a : p & q;", "~p", copy, 4, MissingPremise);
    // The formula at `a` is taken back, so the merge on the second side has nothing to carry over.
    for equation in ["0, = a", "a, = 0"] {
        let carried =
            format!("cut a, p & false; and a, p & false, false; close; cut {equation}; close");
        rejected("", "p", &carried, 4, OpenBranch);
    }
}

#[test]
fn what_came_before_a_branching_stays() {
    accepted("", "false", "cut 0, p; close; close");
    accepted(
        "",
        "<r>p, [r]false",
        "diamond 0, <r>p, 1; cut 0, q; box 0, [r]false, 1; close;
        box 0, [r]false, 1; close",
    );
    accepted("a : p;", "{a}, ~p", "nominal 0, {a}; cut a, p; close; assertion a, p; close");
}
