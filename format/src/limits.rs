//! The limits past which an input is refused.

/// The largest grade. Twice this still fits in 64 bits.
pub const GRADE: u64 = 1_000_000_000_000_000_000;

/// The most pairs of a role and one of its superroles.
pub const ROLE_PAIRS: usize = 20_000_000;
