//! Tests of the OWL reader and of hierarchy files.

mod hierarchy_files;

#[cfg(feature = "owl")]
mod reading;
