//! Generators, an independent semantics and benchmarks for the tests across crates.
