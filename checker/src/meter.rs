//! Bounds the work and the memory that a certificate may demand.

use crate::Reason;
use crate::rejection::require;

/// Steps of work that any certificate may demand.
const BASE: u64 = 1 << 29;

/// Further steps for each byte of the certificate and each expression of the problem.
const PER_UNIT: u64 = 1 << 10;

/// Formulas, and likewise open alternatives, that any tableau may hold at once.
const BASE_ROOM: usize = 1 << 20;

/// Further room for each byte of the certificate and each expression of the problem.
const ROOM_PER_UNIT: usize = 16;

/// The work that is still allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    left: u64,
    room: usize,
}

impl Meter {
    pub(crate) fn for_input(units: usize) -> Self {
        Self {
            left: PER_UNIT.saturating_mul(units as u64).saturating_add(BASE),
            room: ROOM_PER_UNIT.saturating_mul(units).saturating_add(BASE_ROOM),
        }
    }

    /// Fails if a tableau may not hold so many formulas, or open alternatives.
    #[inline]
    pub(crate) fn hold(&self, size: usize) -> Result<(), Reason> {
        require(size <= self.room, Reason::BranchTooLarge)
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Reason> {
        self.left = self.left.checked_sub(work as u64).ok_or(Reason::TooMuchWork)?;
        Ok(())
    }

    /// The work done since this meter was copied from `earlier`.
    pub(crate) fn spent_since(self, earlier: Self) -> usize {
        usize::try_from(earlier.left - self.left).unwrap_or(usize::MAX)
    }
}
