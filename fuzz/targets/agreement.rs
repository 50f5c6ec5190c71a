//! Prover against checker. The bytes describe a problem over the whole logic. On the way to its
//! border of satisfiability, every certificate of both engines verifies, and the verdicts agree
//! with each other and with an independent semantics.
#![no_main]

use shoq::Blocking;
use shoq_tests::{Case, Examiner, Prover};
use std::time::Duration;

const TIMEOUT: Duration = Duration::from_millis(100);

/// How many partial structures the search for small models may try.
const ALLOWANCE: usize = 30;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let case = Case::from_bytes(bytes);
    let provers = vec![Prover::fast(TIMEOUT), Prover::tableau(Blocking::Pattern, TIMEOUT)];
    if let Err(fault) = Examiner::new(provers, ALLOWANCE).examine_border(&case) {
        panic!("{fault}, on some first statements of: {case}");
    }
});
