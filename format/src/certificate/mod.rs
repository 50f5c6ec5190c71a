//! Certificates: a stream of flat records, and its bytes. `docs/certificates.md` specifies both.
//!
//! A certificate numbers its names and expressions itself. [`Rename`] carries a record between
//! that numbering and a problem's.

mod codec;
mod records;
mod rename;

pub use codec::{Certificate, DecodeError, Records, VERSION, Writer};
pub use records::{Bound, Claim, Condition, Formula, Header, LemmaId, Model, Record, State, Step};
pub use rename::{Rename, Renamer, Renaming};
