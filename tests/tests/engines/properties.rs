//! Seeded properties over the whole logic. A failing case is shrunk, and shown in the native syntax.

use crate::{BRIEF, PATIENCE, tableaux};
use quickcheck::{Gen, QuickCheck, TestResult, Testable};
use shoq::{Answer, Blocking, Stop};
use shoq_tests::{Case, Examiner, Fault, Prover};

fn holds(seed: u64, cases: u64, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(100, seed)).tests(cases).quickcheck(property);
}

fn outcome(result: Result<(), Fault>) -> TestResult {
    result.map_or_else(|fault| TestResult::error(fault.to_string()), |()| TestResult::passed())
}

fn all_provers() -> Vec<Prover> {
    [vec![Prover::fast(10 * BRIEF)], tableaux(BRIEF)].concat()
}

fn both_engines() -> Vec<Prover> {
    vec![Prover::fast(10 * BRIEF), Prover::tableau(Blocking::Pattern, BRIEF)]
}

#[test]
fn certificates_verify_and_engines_agree_and_brute_force_does_not_object() {
    fn property(case: Case) -> TestResult {
        outcome(Examiner::new(all_provers(), 300).examine_border(&case))
    }
    holds(1, 250, property as fn(Case) -> TestResult);
}

#[test]
fn a_hierarchy_has_just_the_subsumptions_that_are_entailed() {
    fn property(case: Case) -> TestResult {
        let half = case.prefix(case.facts.len() / 2);
        outcome(Examiner::new(both_engines(), 0).examine_hierarchy(&half))
    }
    holds(2, 80, property as fn(Case) -> TestResult);
}

/// Whether two more runs, the last on three threads, give the bytes of the first, if that has any.
fn is_repeatable<T>(
    mut prover: Prover,
    run: impl Fn(&Prover) -> Result<Result<Answer<T>, Stop>, Fault>,
) -> bool {
    let Ok(first) = run(&prover).unwrap() else { return true };
    prover.options.timeout = Some(PATIENCE);
    [1, 3].into_iter().all(|threads| {
        prover.options.threads = threads;
        run(&prover).unwrap().unwrap().certificate == first.certificate
    })
}

#[test]
fn certificate_bytes_depend_on_the_input_alone() {
    fn property(case: Case) -> bool {
        [case.prefix(case.facts.len() / 2), case].iter().all(|case| {
            let solves = |prover| is_repeatable(prover, |prover| prover.solve(&case.task()));
            let classify = |prover: &Prover| prover.classify(&case.hierarchy_task());
            both_engines().into_iter().all(solves)
                && is_repeatable(Prover::fast(10 * BRIEF), classify)
        })
    }
    holds(3, 150, property as fn(Case) -> bool);
}

#[test]
fn the_problems_lie_on_both_sides_of_the_border_and_use_every_rule() {
    let mut examiner = Examiner::new(both_engines(), 300);
    for case in (0..500).map(Case::from_seed) {
        examiner
            .examine_border(&case)
            .unwrap_or_else(|fault| panic!("{fault} on a prefix of {case}"));
    }
    let tally = examiner.tally;
    for (prover, has_model) in ["fast", "tableau"].into_iter().flat_map(|p| [(p, true), (p, false)])
    {
        assert!(tally.verdicts(prover, Some(has_model)) > tally.problems / 4, "{tally}");
    }
    let of_the_paper =
        ["axiom", "assertion", "and", "or", "diamond", "box", "transitive", "nominal", "at"];
    assert!(of_the_paper.iter().all(|rule| tally.uses("tableau", rule) > 0), "{tally}");
    let added = ["cut", "lemma", "split", "count", "outweighed"];
    assert!(added.iter().all(|rule| tally.uses("fast", rule) > 0), "{tally}");
    assert!(added[1..].iter().all(|rule| tally.uses("tableau", rule) == 0), "{tally}");
    assert!(tally.models_evaluated.min(tally.searches_exhausted) > tally.problems / 5, "{tally}");
}
