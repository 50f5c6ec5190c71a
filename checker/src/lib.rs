//! Verifies the certificates of the shoq prover, without trusting it.
//!
//! The checker takes the problem and the question from a [`Task`]. A certificate can add nothing
//! to either: it is a closed tableau, a finite model, or both for a class hierarchy.
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod command;
mod hierarchy;
mod meter;
mod model;
#[doc(hidden)]
pub mod parallel;
mod rejection;
mod replay;
mod tableau;

pub use rejection::{Place, Reason, Rejection};

use replay::replay;
use shoq_format::certificate::Claim;
use shoq_format::{Certificate, Hierarchy, Task, Verdict};

/// Verifies certificates against one task.
///
/// ```
/// use shoq_check::Checker;
/// use shoq_format::certificate::{Claim, Header, Record, Writer};
/// use shoq_format::{Logic, Problem, Question, Task};
///
/// let task = Task::new(Problem::default(), Question::Satisfiable, Logic::K)?;
/// let header = Header { inputs: vec![], question: task.question_digest(), claim: Claim::Refutation };
/// let mut forgery = Writer::new(&header);
/// forgery.write(&Record::Lemma { assumed: vec![], steps: vec![] });
/// assert!(Checker::new(&task).verdict(&forgery.finish()).is_err());
/// # Ok::<(), shoq_format::TaskError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Checker<'a> {
    task: &'a Task,
    threads: usize,
}

impl<'a> Checker<'a> {
    /// A checker that uses one thread.
    pub fn new(task: &'a Task) -> Self {
        Self { task, threads: 1 }
    }

    /// Checks lemmas and models on up to this many threads.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// The verdict that the certificate proves.
    pub fn verdict(&self, certificate: &Certificate) -> Result<Verdict, Rejection> {
        let shown = replay(self, certificate)?;
        match shown.claim {
            Claim::Refutation if shown.refuted => Ok(self.task.verdict(false)),
            Claim::Refutation => Err(Reason::NoRefutation.into()),
            Claim::Model if shown.models.is_empty() => Err(Reason::NoModel.into()),
            Claim::Model if self.task.is_partial() => Err(Reason::PartialModel.into()),
            Claim::Model => Ok(self.task.verdict(true)),
            _ => Err(Reason::OtherClaim.into()),
        }
    }

    /// The hierarchy that the certificate proves sound and complete. If the task is partial, it is
    /// complete only for the axioms that were read.
    pub fn hierarchy(&self, certificate: &Certificate) -> Result<Hierarchy, Rejection> {
        let mut shown = replay(self, certificate)?;
        rejection::require(shown.claim == Claim::Hierarchy, Reason::OtherClaim)?;
        Ok(hierarchy::conclude(&self.task.problem().signature.props, &mut shown)?)
    }
}
