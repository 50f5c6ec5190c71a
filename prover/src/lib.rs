//! A certifying prover for graded hybrid logic with global modalities and role hierarchies.
//!
//! Build a problem or read one, ask a question of it, and get a verdict with a certificate that
//! [`Checker`] verifies without trusting the prover.
//!
//! ```
//! use shoq::format::{Logic, Problem, Question, Statement, Task, Verdict};
//! use shoq::{Checker, Options};
//!
//! // Ann has two children who are doctors, and at most one child.
//! let mut problem = Problem::default();
//! let (ann, child, doctor) = (problem.nominal("ann"), problem.role("child"), problem.prop("doctor"));
//! let two_doctors = problem.exprs.at_least(2, child, doctor);
//! let one_child = problem.exprs.at_most(1, child, shoq::format::Expr::TRUE);
//! problem.add(Statement::Assertion(ann, two_doctors));
//! problem.add(Statement::Assertion(ann, one_child));
//!
//! let task = Task::new(problem, Question::Satisfiable, Logic::K)?;
//! let answer = shoq::solve(&task, &Options::default())?.answer?;
//! assert_eq!(answer.result, Verdict::Unsat);
//! assert_eq!(Checker::new(&task).verdict(&answer.certificate)?, Verdict::Unsat);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod budget;
mod classify;
mod fast;
#[cfg(feature = "owl")]
pub mod owl;
mod proof;
mod simple;
mod solve;
mod tableau;

pub use budget::{Progress, Stop};
pub use classify::classify;
pub use shoq_check::Checker;
pub use shoq_format as format;
pub use simple::NonSimpleRole;
pub use solve::{Answer, Engine, Error, Options, Outcome, Statistics, solve};
pub use tableau::Blocking;
