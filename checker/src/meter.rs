//! Bounds the work that a certificate may demand.

use crate::Reason;

/// Steps of work that any certificate may demand.
const BASE: u64 = 1 << 29;

/// Further steps for each byte of the certificate and each expression of the problem.
const PER_UNIT: u64 = 1 << 10;

/// The most formulas and open alternatives that a tableau may hold at once.
pub(crate) const BRANCH_SIZE: usize = 1 << 22;

/// The work that is still allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    left: u64,
}

impl Meter {
    pub(crate) fn for_input(units: usize) -> Self {
        Self { left: PER_UNIT.saturating_mul(units as u64).saturating_add(BASE) }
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
