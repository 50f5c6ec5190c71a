//! Seeded properties over the whole logic. A failing case is shrunk, and shown in the native syntax.

use crate::{BRIEF, tableaux};
use quickcheck::{Gen, QuickCheck, TestResult, Testable};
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

#[test]
fn certificates_verify_and_engines_agree_and_brute_force_does_not_object() {
    fn property(case: Case) -> TestResult {
        outcome(Examiner::new(all_provers(), 300).examine_border(&case))
    }
    holds(1, 250, property as fn(Case) -> TestResult);
}
