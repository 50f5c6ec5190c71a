//! Scalable families, whose verdicts are known by construction.

use crate::{PATIENCE, has_model, tableaux, task};
use shoq::Blocking;
use shoq_format::{Logic, Question, Task};
use shoq_tests::Prover;
use shoq_tests::families::{self, Family, GRADED, HARD, LONG};

fn decides(prover: &Prover, (name, family): (&str, Family), n: u64) {
    for satisfiable in [true, false] {
        let found = has_model(prover, &family(n, satisfiable));
        assert_eq!(found, satisfiable, "{} on {name} {n}", prover.name);
    }
}

#[test]
fn every_blocking_decides_the_small_members() {
    for prover in tableaux(PATIENCE) {
        LONG.into_iter().for_each(|family| decides(&prover, family, 20));
        GRADED.into_iter().for_each(|family| decides(&prover, family, 1));
        HARD.into_iter().for_each(|family| decides(&prover, family, 4));
    }
}

#[test]
fn the_fast_engine_decides_larger_members() {
    let prover = Prover::fast(PATIENCE);
    LONG.into_iter().for_each(|family| decides(&prover, family, 2000));
    HARD.into_iter().for_each(|family| decides(&prover, family, 6));
    for n in [1, 2, 7, 1000, 1_000_000_000, 100_000_000_000_000_000] {
        GRADED.into_iter().for_each(|family| decides(&prover, family, n));
    }
}

#[test]
fn a_certificate_grows_with_the_digits_of_a_grade() {
    let size = |text: String| {
        Prover::fast(PATIENCE).solve(&task(&text)).unwrap().unwrap().certificate.as_bytes().len()
    };
    for (name, family) in GRADED {
        for satisfiable in [true, false] {
            let [small, large] = [1000, 1_000_000_000].map(|n| size(family(n, satisfiable)));
            assert!(large <= 4 * small, "{name}: {small} bytes, then {large}");
        }
    }
}

#[test]
fn depth_100_000_overflows_no_stack_in_either_engine() {
    for prover in [Prover::fast(PATIENCE), Prover::tableau(Blocking::Pattern, PATIENCE)] {
        decides(&prover, ("deep", families::deep), 100_000);
    }
}

/// Classification is shared out among threads only for thousands of classes.
#[test]
fn a_large_hierarchy_is_right_and_the_same_on_any_number_of_threads() {
    let problem = families::taxonomy(3000, true).parse().unwrap();
    let task = Task::new(problem, Question::Hierarchy, Logic::K).unwrap();
    let classes = &task.problem().signature.props;
    assert!(classes.len() > 8192);
    let [one, two] = [1, 2].map(|threads| {
        let mut prover = Prover::fast(PATIENCE);
        prover.options.threads = threads;
        prover.classify(&task).unwrap().unwrap()
    });
    assert!(one.certificate == two.certificate && one.result == two.result);
    let class = |number: u32| classes.find(&format!("k{number}")).unwrap();
    for number in 1..=3000u32 {
        let mut ancestors: Vec<_> = (1..=number.ilog2()).map(|up| class(number >> up)).collect();
        ancestors.sort();
        assert_eq!(one.result.above[class(number).index()], Some(ancestors), "k{number}");
    }
}
