//! Both binaries, run from a shell as users run them.
#![cfg(target_os = "linux")]

mod batch;
mod browser;
mod convert;
mod docs;
mod explain;
mod hierarchies;
mod imports;
mod limits;
mod outputs;
mod shell;
mod terminal;
mod verdicts;
