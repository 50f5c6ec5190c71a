//! Problems of graded hybrid logic, their readers, and certificates with their encoding.
//!
//! This crate is trusted: a verdict is verified for the [`Task`] that it builds.
#![forbid(unsafe_code)]

pub mod certificate;
mod expr;
mod hierarchy;
mod hierarchy_file;
pub mod limits;
mod names;
#[cfg(feature = "owl")]
mod owl;
mod problem;
mod read;
mod roles;
mod source;
mod task;
mod write;

pub use certificate::Certificate;
pub use expr::{Expr, Exprs, Modality, Node};
pub use hierarchy::Hierarchy;
pub use hierarchy_file::Mismatch;
pub use names::{Names, Nominal, Prop, Role, Signature};
#[cfg(feature = "owl")]
pub use owl::iri_of;
pub use problem::{Entry, Origin, Problem, Skipped, Statement};
pub use read::{Cause, Place, ReadError, Reader, Syntax, input_bytes};
pub use roles::RoleOrder;
pub use source::{Digest, Source, Span};
pub use task::{Logic, Question, Task, TaskError, Verdict};
pub use write::Printer;
