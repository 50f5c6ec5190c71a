//! What the fuzz targets have in common.

mod edit;

pub use edit::Editable;

use peak_alloc::PeakAlloc;
use shoq_format::{Logic, Problem, Question, Reader, Source, Syntax, Task};
use std::fmt::Display;
use std::time::Duration;

/// How long one search may take. Many small problems find more than a few hard ones, while a replay
/// is unoptimised and should give every answer.
pub const TIMEOUT: Duration = Duration::from_millis(if cfg!(fuzzing) { 3 } else { 1_000 });

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The most heap memory for each byte of input.
const BYTES_PER_BYTE: usize = 1_000;

/// Runs `work`, and panics if it allocates more than `allowance` and its share for `size` bytes.
pub fn in_proportion<T>(size: usize, allowance: usize, work: impl FnOnce() -> T) -> T {
    let before = HEAP.current_usage();
    HEAP.reset_peak_usage();
    let result = work();
    let peak = HEAP.peak_usage().saturating_sub(before);
    assert!(peak <= allowance + BYTES_PER_BYTE * size, "{size} bytes took {peak} bytes of memory");
    result
}

/// Reads the bytes in one syntax, or in the one that they show. They give a task, or an error that
/// is safe to print. Their length chooses the options of the reader.
pub fn read_as(bytes: &[u8], syntax: Option<Syntax>, allowance: usize) {
    let mut reader = Reader::default();
    reader.syntax = syntax;
    [reader.skip_unsupported, reader.claims, reader.labels] =
        [1, 2, 4].map(|bit| bytes.len() & bit != 0);
    let unpacked = Source::from_stream("input", bytes).map_or(0, |source| source.text().len());
    match in_proportion(bytes.len() + unpacked, allowance, || reader.read_bytes("input", bytes)) {
        Ok(problems) => {
            assert!(!problems.is_empty());
            for problem in problems {
                if reader.claims {
                    let question = Question::Entails(Box::new(problem));
                    _ = Task::new(Problem::default(), question, Logic::K)
                        .inspect_err(assert_printable);
                } else {
                    Task::new(problem, Question::Satisfiable, Logic::K)
                        .expect("a reader's problem");
                }
            }
        }
        Err(error) => assert_printable(&error),
    }
}

/// Panics if the message would send a terminal a control character.
pub fn assert_printable(message: &impl Display) {
    let message = message.to_string();
    assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
}
