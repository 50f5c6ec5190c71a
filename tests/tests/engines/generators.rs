//! The generators and the brute-force search themselves: the properties are worth no more than they.

use crate::BRIEF;
use shoq::Blocking;
use shoq_format::{Logic, Task};
use shoq_tests::case::{Ask, Connective, Fact, Quantifier, Term, UNIVERSAL};
use shoq_tests::{Case, Prover, Search};

fn search(facts: &[Fact], ask: Ask) -> Search {
    Case { facts: facts.to_vec(), ask }.small_model(3, 1_000_000)
}

#[test]
fn cases_cover_the_whole_logic() {
    let text: String = (0..1000).map(|seed| format!("{}\n", Case::from_seed(seed))).collect();
    let features = [
        "transitive",
        "reflexive",
        "r <= s",
        "* <= r",
        "a : {b}",
        "a : ~{b}",
        "a : <r>{b}",
        "@a",
        "<*>_2",
        "axiom [*]_2 false",
        "axiom (<r>p -> ",
        "<->",
        "exactly(",
        "[r]_1000000000 ",
        "<r>_100000000000000000 ",
        "--valid",
        "--entails",
    ];
    for feature in features {
        assert!(text.contains(feature), "no case has {feature}");
    }
}

#[test]
fn any_bytes_give_a_case_inside_the_logic() {
    for byte in 0..=u8::MAX {
        assert!(Case::from_bytes(&[byte; 300]).is_in_logic());
        assert!(Case::from_seed(byte.into()).is_in_logic());
    }
}

#[test]
fn a_printed_case_has_the_verdict_of_the_case() {
    let (prover, mut compared) = (Prover::tableau(Blocking::Pattern, BRIEF), 0);
    let verdict = |task| prover.solve(&task).unwrap().ok().map(|answer| answer.result);
    for case in (0..300).map(Case::from_seed) {
        let read = Task::new(case.to_string().parse().unwrap(), case.question(), Logic::K).unwrap();
        if let (Some(of_text), Some(of_case)) = (verdict(read), verdict(case.task())) {
            assert_eq!(of_text, of_case, "{case}");
            compared += 1;
        }
    }
    assert!(compared > 100);
}

#[test]
fn shrinking_leaves_only_what_fails() {
    let jumps = |case: &Case| case.to_string().contains('@');
    let case = (0..).map(Case::from_seed).find(jumps).unwrap().shrunk(jumps);
    let [fact] = &case.facts[..] else { panic!("{case}") };
    assert!(matches!(fact.term(), Some(Term::At(_, body)) if matches!(**body, Term::Constant(_))));
}

#[test]
fn the_walk_ends_on_both_sides_of_the_border() {
    let case = Case { facts: vec![Fact::Axiom(Term::Prop(0)); 20], ask: Ask::Satisfiable };
    for border in 1..20 {
        let mut visited = Vec::new();
        let walk = case.walk_to_border(|prefix| {
            visited.push(prefix.facts.len());
            Ok::<_, ()>(Some(prefix.facts.len() <= border))
        });
        assert!(walk.is_ok() && visited.contains(&border) && visited.contains(&(border + 1)));
    }
}

#[test]
fn brute_force_finds_the_smallest_model() {
    let more_than = |n| [Fact::Formula(Term::Prop(0).under(Quantifier::Diamond, 0, n))];
    let found = [0, 1, 2, 3].map(|n| search(&more_than(n), Ask::Satisfiable));
    assert_eq!(found, [Search::Found(1), Search::Found(2), Search::Found(3), Search::Exhausted]);
}

#[test]
fn brute_force_knows_the_frame_conditions() {
    let boxed = |term: Term, role| term.under(Quantifier::Box, role, 0);
    let implies =
        |conclusion| Ask::Valid(boxed(Term::Prop(0), 0).join(Connective::Implies, conclusion));
    let conditions = [
        (Fact::Reflexive(0), Term::Prop(0)),
        (Fact::Transitive(0), boxed(boxed(Term::Prop(0), 0), 0)),
        (Fact::Inclusion(1, 0), boxed(Term::Prop(0), 1)),
        (Fact::Inclusion(UNIVERSAL, 0), Term::At(0, Box::new(Term::Prop(0)))),
    ];
    for (condition, conclusion) in conditions {
        for ask in [implies(conclusion), Ask::Entails(vec![condition.clone()])] {
            assert!(matches!(search(&[], ask.clone()), Search::Found(_)), "{condition}");
            assert_eq!(
                search(std::slice::from_ref(&condition), ask),
                Search::Exhausted,
                "{condition}"
            );
        }
    }
}
