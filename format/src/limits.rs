//! The limits past which an input is refused.

/// The largest grade. Twice this still fits in 64 bits.
pub const GRADE: u64 = 1_000_000_000_000_000_000;

/// The most pairs of a role and one of its superroles.
pub const ROLE_PAIRS: usize = 20_000_000;

/// The most bytes in one input file, and in its decoded text.
pub const FILE_BYTES: usize = 1_000_000_000;

/// The most bytes from an input whose size is not known beforehand: a pipe, or gzip data.
pub const STREAM_BYTES: usize = 500_000_000;

/// The most operators and parentheses that may be open at one place of a formula.
pub const NESTING: usize = 4_000_000;

/// How many times its own size an OWL file may give in expanded entities, and again in expanded
/// IRIs and lists.
pub const EXPANSION_RATIO: usize = 50;

/// The bytes that an OWL file may expand to, however small it is.
pub const EXPANSION_BYTES: usize = 20_000_000;

/// The most levels of XML entities that refer to entities.
pub const ENTITY_NESTING: usize = 64;

/// The most attributes on one XML element.
pub const XML_ATTRIBUTES: usize = 2_000;
