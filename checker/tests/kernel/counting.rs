//! The rules split, count and outweighed.

use crate::draft::{accepted, rejected};
use shoq_check::Reason::*;

const BILLION: &str = "<r>_1000000000 p, [r]_1000000000 false";
const BOTH: &str = "count 1 at 0 <r>_1000000000 p, 1 at 0 [r]_1000000000 false";

/// Refutes a fresh state `y` that must be an r-successor of 0 and cannot be.
fn by_the_edge(y: u32) -> String {
    format!("cut {y}, r from 0; outweighed; close; outweighed; close")
}

#[test]
fn count() {
    let steps = format!("{BOTH}; {}", by_the_edge(1));
    accepted("", BILLION, &steps);
    rejected("", "<r>_1000000000 p", &steps, 0, MissingPremise);
    rejected("", "[r]_1000000000 false", &steps, 0, MissingPremise);
    rejected("", "p", "count 1 at 0 p; outweighed; close", 0, Shape("a diamond or a box"));
    rejected("", "p", "count 1 exists 1; outweighed; close", 0, UnknownState);
    rejected("", "<r>_1 p", "count 1 at 0 <r>_1 p, 1 unique 1; close", 0, UnknownState);
}

#[test]
fn the_lower_bounds_must_outweigh_the_upper() {
    let steps = |lower, upper| {
        format!("count {lower} at 0 <r>_1 p, {upper} at 0 [r]_2 false; {}", by_the_edge(1))
    };
    let assumed = "<r>_1 p, [r]_2 false";
    rejected("", assumed, &steps(1, 1), 0, NoExcess);
    rejected("", assumed, &steps(0, 0), 0, NoExcess);
    rejected("", assumed, &steps(3, 2), 2, NotOutweighed);
    rejected("", assumed, "count; outweighed; close", 0, NoExcess);
    rejected("", "[r]false", "count 1 at 0 [r]false; outweighed; close", 0, NoExcess);
    rejected("", "p", "count 1 exists a, 1 unique a; outweighed; close", 0, NoExcess);
}

#[test]
fn sums_are_exact_or_refused() {
    let (weight, grade) = (u64::MAX, 10u64.pow(18));
    let assumed = format!("<r>_{grade} p, [r]_{grade} false");
    let (lower, upper) =
        (format!("{weight} at 0 <r>_{grade} p,"), format!("{weight} at 0 [r]_{grade} false,"));
    let steps = |lowers, uppers| {
        format!("count {}{}; {}", lower.repeat(lowers), upper.repeat(uppers), by_the_edge(1))
    };
    accepted("", &assumed, &steps(18, 18));
    rejected("", &assumed, &steps(1, 19), 0, Overflow);
    rejected("", &assumed, &steps(19, 1), 0, Overflow);
    let largest = format!("split {weight}; count {weight} split 0, {weight} split 0");
    rejected("", "p", &largest, 1, Overflow);
}

#[test]
fn outweighed() {
    rejected("", BILLION, "outweighed; close", 0, NoCount);
    rejected("", BILLION, &format!("{BOTH}; outweighed; close"), 1, NotOutweighed);
    rejected("", BILLION, &format!("{BOTH}; close"), 1, OpenBranch);
    let elsewhere = format!("{BOTH}; cut 0, r from 0; outweighed; close");
    rejected("", BILLION, &elsewhere, 2, NotOutweighed);
    accepted("axiom ~p;", "<r>_9 p", "count 1 at 0 <r>_9 p; axiom 1, ~p; outweighed; close");
    let satisfied = "count 1 at 0 <r>_9 p; axiom 1, p; outweighed; close";
    rejected("axiom p;", "<r>_9 p", satisfied, 2, NotOutweighed);
}

#[test]
fn an_upper_bound_counts_only_with_all_its_conditions() {
    let steps = "count 1 at 0 <r>_1 p, 1 at 0 [s]_1 q; axiom 1, ~q; cut 1, r from 0; outweighed;
        close; outweighed; close";
    let assumed = "<r>_1 p, [s]_1 q";
    accepted("axiom ~q; r <= s;", assumed, steps);
    rejected("axiom ~q; s <= r;", assumed, steps, 3, NotOutweighed);
    let other_body = steps.replace("axiom 1, ~q", "axiom 1, q");
    rejected("axiom q; r <= s;", assumed, &other_body, 3, NotOutweighed);
}

#[test]
fn a_named_state_counts_once() {
    let at_most_once = "count 1 at 0 <r>_1 {a}, 1 unique a; cut 1, {a}; nominal 1, {a}; outweighed;
        close; outweighed; close";
    accepted("", "<r>_1 {a}", at_most_once);
    rejected("", "<r>{a}", &at_most_once.replace("_1 ", ""), 0, NoExcess);
    rejected("", "<r>_1 {a}", &at_most_once.replace("unique a", "unique b"), 3, NotOutweighed);
    let the_loop =
        "count 1 exists 0, 1 at 0 [r]false; cut 1, = 0; outweighed; close; outweighed; close";
    accepted("reflexive r;", "[r]false", the_loop);
    rejected("", "[r]false", the_loop, 2, NotOutweighed);
}

#[test]
fn split() {
    let steps = |number| {
        format!(
            "split {number}, r from 0; count 1 split 0, 1 at 0 [r]_4 false; {0};
             count 1 at 0 <r>_4 p, 1 split 0; {0}",
            by_the_edge(1)
        )
    };
    let assumed = "<r>_4 p, [r]_4 false";
    accepted("", assumed, &steps(4));
    rejected("", assumed, &steps(3), 1, NoExcess);
    rejected("", assumed, &steps(5), 7, NoExcess);
    rejected("", assumed, "count 1 split 0", 0, UnknownSplit);
    rejected("", assumed, "split 0, p; count 1 split 1", 1, UnknownSplit);
    rejected("", assumed, "split 0, p, r from 1", 0, UnknownState);
    rejected("", "p", "split 0, false; count 1 split 0; outweighed; close", 4, OpenBranch);
}

#[test]
fn a_split_without_conditions_counts_all_states() {
    let steps = "split 0; count 1 split 0, 1 at 0 [*]false; outweighed; close;
        count 1 exists 0, 1 split 0; outweighed; close";
    accepted("", "[*]false", steps);
}

#[test]
fn the_state_of_a_count_is_fresh() {
    rejected("", "<r>p, ~p", "count 1 at 0 <r>p; outweighed; close", 1, NotOutweighed);
    let after = "diamond 0, <r>~p, 1; count 1 at 0 <r>p; outweighed; close";
    rejected("", "<r>p, <r>~p", after, 2, NotOutweighed);
    let before = "count 1 at 0 <r>p; diamond 0, <r>~p, 1; outweighed; close";
    rejected("", "<r>p, <r>~p", before, 2, NotOutweighed);
}

#[test]
fn no_count_or_split_outlives_its_branch() {
    let count = "cut 0, <r>false; count 1 at 0 <r>false; outweighed; close; outweighed; close";
    rejected("", "p", count, 4, NoCount);
    let side = "split 0, false; count 1 split 0; outweighed; close; count 1 split 0";
    rejected("", "p", side, 4, NoExcess);
    let split = "cut 0, false; split 0, false; close; close; count 1 split 0; outweighed; close";
    rejected("", "p", split, 4, UnknownSplit);
}

#[test]
fn only_the_latest_count_is_weighed() {
    let steps = "count 1 at 0 <r>false; count 1 at 0 <r>p; outweighed; close";
    rejected("", "<r>false, <r>p", steps, 2, NotOutweighed);
}
