//! What the binaries `shoq` and `shoq-check` share. It is no part of the library's interface.
//!
//! [`inputs`], [`question`], [`verify`] and [`answer`] decide what `shoq-check` says and how it
//! exits. The other modules only explain that answer, record it, or collect the answers of many
//! processes.
#![allow(missing_docs)]

pub mod answer;
pub mod inputs;
pub mod question;
pub mod verify;

pub mod advice;
pub mod batch;
pub mod help;
pub mod output;
pub mod report;
pub mod terminal;

pub use answer::{Answer, Failure};

use std::num::NonZero;

/// The number of threads that the user asked for, or else that of the cores.
pub fn threads(asked: Option<NonZero<usize>>) -> usize {
    asked.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_threads_are_as_asked_or_one_for_each_core() {
        assert_eq!(threads(NonZero::new(37)), 37);
        assert_eq!(threads(None), std::thread::available_parallelism().unwrap().get());
    }
}
