//! The kernel's tests: certificates that are accepted, beside ones that break one condition each.

mod compatibility;
mod counting;
mod draft;
mod encoding;
mod hierarchies;
mod lemmas;
mod limits;
mod models;
mod questions;
mod rules;
mod semantics;
