//! Writes problems and hierarchies as OWL 2 ontologies. No verdict rests on this.
//!
//! A name is written as its [`iri_of`](shoq_format::iri_of). There are many small writes, so the
//! output should be buffered.

mod direct;
mod hierarchy;
mod problem;

pub use hierarchy::{hierarchy_syntax, write_hierarchy};
pub use problem::write_problem;

const OWL: &str = "http://www.w3.org/2002/07/owl#";
