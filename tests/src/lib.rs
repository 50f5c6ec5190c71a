//! Generators, an independent semantics and properties, for tests across crates and for fuzzing.
//!
//! A [`Case`] is a small random problem with a question. [`Examiner::examine`] gives it to the
//! engines, and tries to fault their answers. `docs/testing.md` describes the whole.

mod brute_force;
pub mod case;
mod examine;
pub mod families;
mod generate;
mod pairwise;
mod semantics;
mod shrink;
mod tally;
mod unfold;

pub use brute_force::Search;
pub use case::Case;
pub use examine::{Examiner, Fault, Prover};
pub use tally::Tally;
