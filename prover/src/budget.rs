//! The time and memory that a search may take.

use crate::Options;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

/// Units of work between two looks at the clock. A unit is some tens of nanoseconds.
const CLOCK_INTERVAL: usize = 1 << 13;

const MEMORY_INTERVAL: Duration = Duration::from_millis(10);

/// Why the answer is `unknown`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The timeout passed.
    #[error("time ran out")]
    Time,
    /// The memory limit was reached.
    #[error("memory ran out")]
    Memory,
    /// The proof or the model is too large for a certificate.
    #[error("the proof or the model is too large for a certificate")]
    Size,
    /// There is a model of the axioms that were read, which proves nothing about the others.
    #[error("the axioms that were read have a model, but others were left out")]
    Partial,
}

/// How far a search has come. Another thread may read it meanwhile.
#[derive(Debug, Default)]
pub struct Progress {
    states: AtomicU64,
}

impl Progress {
    /// The states created so far.
    pub fn states(&self) -> u64 {
        self.states.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    memory: Option<usize>,
    memory_seen: Instant,
    work: usize,
    progress: Option<Arc<Progress>>,
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Self {
        let now = Instant::now();
        let deadline = options.timeout.and_then(|timeout| now.checked_add(timeout));
        Self {
            deadline,
            memory: options.memory,
            memory_seen: now,
            work: 0,
            progress: options.progress.clone(),
        }
    }

    /// Accounts for some work, and now and then looks whether the search must stop.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.work += work;
        if self.work < CLOCK_INTERVAL { Ok(()) } else { self.look() }
    }

    /// Reports that more states were created.
    pub(crate) fn report_states(&self, states: u64) {
        if let Some(progress) = &self.progress {
            progress.states.fetch_add(states, Ordering::Relaxed);
        }
    }

    #[cold]
    fn look(&mut self) -> Result<(), Stop> {
        self.work = 0;
        let now = Instant::now();
        if self.deadline.is_some_and(|deadline| now >= deadline) {
            return Err(Stop::Time);
        }
        if let Some(limit) = self.memory.filter(|_| now - self.memory_seen >= MEMORY_INTERVAL) {
            self.memory_seen = now;
            if memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > limit) {
                return Err(Stop::Memory);
            }
        }
        Ok(())
    }
}
