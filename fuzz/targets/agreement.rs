//! Prover against checker. The bytes describe a problem over the whole logic. On the way to its
//! border of satisfiability, every certificate of both engines verifies, and the verdicts agree
//! with each other and with an independent semantics.
#![no_main]

use libfuzzer_sys::Corpus;
use shoq::Blocking;
use shoq_fuzz::TIMEOUT;
use shoq_tests::{Case, Examiner, Prover};

/// How many partial structures the search for small models may try.
const ALLOWANCE: usize = 10;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let case = Case::from_bytes(bytes);
    let provers = vec![Prover::fast(TIMEOUT), Prover::tableau(Blocking::Pattern, TIMEOUT)];
    let mut examiner = Examiner::new(provers, ALLOWANCE);
    let walked = case.walk_to_border(|prefix| {
        let answers = examiner.examine(&prefix).unwrap_or_else(|fault| panic!("{fault}: {prefix}"));
        // Long searches reach new counts of every loop, and would soon fill the corpus. So one that
        // runs out of time is not waited for again.
        examiner.provers.truncate(if answers.last() == Some(&None) { 1 } else { 2 });
        answers[0].map(Some).ok_or(())
    });
    if walked.is_ok() && examiner.provers.len() == 2 { Corpus::Keep } else { Corpus::Reject }
});
