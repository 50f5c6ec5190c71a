//! Verifies the certificates of the shoq prover, without trusting it.
#![forbid(unsafe_code)]
