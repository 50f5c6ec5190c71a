//! What the fuzz targets have in common.

mod edit;

pub use edit::{Choices, Editable};

use peak_alloc::PeakAlloc;
use shoq_format::{Logic, Question, Reader, Source, Syntax, Task};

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
/// is safe to print.
pub fn read_as(bytes: &[u8], syntax: Option<Syntax>, allowance: usize) {
    let mut reader = Reader::default();
    reader.syntax = syntax;
    reader.skip_unsupported = bytes.len() % 2 == 1;
    let unpacked = Source::from_stream("input", bytes).map_or(0, |source| source.text().len());
    match in_proportion(bytes.len() + unpacked, allowance, || reader.read_bytes("input", bytes)) {
        Ok(problems) => {
            assert!(!problems.is_empty());
            for problem in problems {
                Task::new(problem, Question::Satisfiable, Logic::K).expect("a reader's problem");
            }
        }
        Err(error) => assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n')),
    }
}
