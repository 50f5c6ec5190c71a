//! The fast engine where grades, names, loops and a bounded world meet.

use crate::{PATIENCE, has_model};
use shoq_tests::Prover;

/// In each text N is an even number, H its half, and K one more than H.
#[track_caller]
fn decides(satisfiable: bool, texts: &[&str]) {
    for text in texts {
        for half in [6u64, 500_000_000] {
            let numbers = [("N", 2 * half), ("H", half), ("K", half + 1)];
            let text = numbers
                .iter()
                .fold(text.to_string(), |text, (letter, n)| text.replace(letter, &n.to_string()));
            assert_eq!(has_model(&Prover::fast(PATIENCE), &text), satisfiable, "{text}");
        }
    }
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

#[test]
fn states_share_a_bounded_world() {
    decides(
        true,
        &[
            "axiom atmost(N, *, true); a : atleast(N, r, p | q); b : atleast(H, r, ~p); c : atleast(H, s, ~q);",
            "axiom atmost(N, *, true); a : atleast(N, r, p | q) & atmost(H, r, p); b : atleast(H, r, ~q);",
        ],
    );
    decides(
        false,
        &[
            "axiom atmost(N, *, true); a : atleast(N, r, p | q); b : atleast(H, r, ~p); c : atleast(K, s, ~q);",
            "axiom atmost(N, *, true); a : atleast(N, r, p | q) & atmost(H, r, p); b : atleast(K, r, ~q);",
        ],
    );
}

#[test]
fn a_state_counts_itself_among_many_copies() {
    decides(
        true,
        &[
            "r <= s; reflexive s; axiom <r>true & atmost(1, s, true); a : atleast(N, u, true);",
            "reflexive r; axiom exactly(N, *, true) & exactly(H, r, p) & exactly(H, r, ~p);",
        ],
    );
    decides(
        false,
        &["reflexive r; axiom atmost(N, *, true) & exactly(H, r, p) & exactly(K, r, ~p);"],
    );
}

/// K is odd. The columns that no cap bounds must not draw the splits on for ever.
#[test]
fn parity_is_refuted_beside_counts_that_do_not_matter() {
    let disjoint = "axiom (~p | ~q) & (~p | ~u) & (~q | ~u);";
    let odd = |role| {
        format!("exactly(K, {role}, p | q) & exactly(K, {role}, q | u) & exactly(K, {role}, p | u)")
    };
    let noise = "atleast(7, r, v) & atmost(N, r, w) & atleast(H, r, w | v)";
    decides(
        false,
        &[&format!("{disjoint} {};", odd("*")), &format!("{disjoint} {} & {noise};", odd("r"))],
    );
}

#[test]
fn merged_names_count_once() {
    decides(
        true,
        &[
            "a : true; axiom {c};",
            "a : {b}; axiom <r>(~q & {a}); axiom exactly(1, r, ~{b}) | [r][r]q;",
        ],
    );
    decides(
        false,
        &[
            "a = b; c : atleast(2, r, {a} | {b});",
            "a : atleast(K, r, p | {b}) & atmost(H, r, p) & [r]({b} -> p);",
        ],
    );
}

/// The search merges two names to keep a cap, counts them as one, and then has to part them.
#[test]
fn a_count_is_made_again_when_merged_names_part() {
    decides(
        true,
        &[
            "[r]_1 p; a : true; b : ~p; a : true; <r>{a}; a : true; a : true; a : true; a : true;
            a : p; <r>{b};",
            "b : [r]_1 ~q; b : <r>{b}; [r]_1 q; b : q; b : {a}; b : <r>true; <r>{b}; <r>{c};
            b : [r]_1 q;",
            "b : <r>{b}; <r>{c}; b : [r]_1 (false | ~{c}) <-> <r>_1 <r>~p; [r]_1 [r]true; <r>{b};
            b : [r]~p <-> [r]{a};",
        ],
    );
}

#[test]
fn a_state_that_counts_itself_may_have_a_successor_s_name() {
    let text =
        "reflexive r; a : <r>_1 ([r][r]p <-> <*>_2 true); axiom [r]_1 <r>[r]((~{d} & ~{c}) ->
        false); axiom (~{b} | ~{a}); (<r>{b} & [r](q | ~{c})); <r>({c} <-> true); b : (~{c}
        | p); axiom [*]true; a : <r>{c}; ~{d};";
    assert!(has_model(&Prover::fast(PATIENCE), text));
}

#[test]
fn counts_at_two_states_compete_for_the_members_of_a_class() {
    let members = joined(40, " | ", |member| format!("{{m{member}}}"));
    let text = |others| {
        format!(
            "axiom m -> {members}; a : atleast(21, r, m & p); b : atleast({others}, r, m & ~p);"
        )
    };
    let prover = Prover::fast(PATIENCE);
    assert_eq!([19, 20].map(|others| has_model(&prover, &text(others))), [true, false]);
}

#[test]
fn a_row_of_equations_in_any_order_joins_its_ends() {
    let equations =
        joined(5000, " ", |step| format!("x{} = x{};", step * 7919 % 5000, step * 7919 % 5000 + 1));
    let prover = Prover::fast(PATIENCE);
    assert!(!has_model(&prover, &format!("{equations} x0 != x5000;")));
    assert!(has_model(&prover, &format!("{equations} x0 != x5001;")));
}
