//! From a task to a verdict: search, write the certificate, check it.

use crate::budget::{Budget, Progress, Stop};
use crate::fast;
use crate::proof::{Emitter, Evidence};
use crate::simple::{NonSimpleRole, require_simple_roles};
use crate::tableau::{self, Blocking};
use shoq_check::{Checker, Rejection};
use shoq_format::certificate::Claim;
use shoq_format::{Certificate, Task, Verdict};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A way to search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Clause learning over patterns, with counting in binary.
    #[default]
    Fast,
    /// The paper's calculus.
    Tableau,
}

/// How to search. Start from [`Options::default`] and set fields.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The engine for [`solve`].
    pub engine: Engine,
    /// The blocking of [`Engine::Tableau`].
    pub blocking: Blocking,
    /// The longest that the search may take.
    pub timeout: Option<Duration>,
    /// The bytes of resident memory, of the whole process, at which the search stops.
    pub memory: Option<usize>,
    /// The most threads to use: 1 by default. No result depends on it.
    pub threads: usize,
    /// Whether to check the certificate before returning it: yes by default.
    pub check: bool,
    /// Where to report progress.
    pub progress: Option<Arc<Progress>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            engine: Engine::Fast,
            blocking: Blocking::Pattern,
            timeout: None,
            memory: None,
            threads: 1,
            check: true,
            progress: None,
        }
    }
}

/// What a run took.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// The states created.
    pub states: u64,
    /// The choices made.
    pub decisions: u64,
    /// The clashes met.
    pub conflicts: u64,
    /// The size of the certificate, in bytes.
    pub certificate_bytes: u64,
    /// The time of the search.
    pub solving: Duration,
    /// The time to trim and encode the certificate.
    pub encoding: Duration,
    /// The time to check the certificate.
    pub checking: Duration,
}

impl Statistics {
    pub(crate) fn add_counts(&mut self, other: &Self) {
        self.states += other.states;
        self.decisions += other.decisions;
        self.conflicts += other.conflicts;
    }
}

/// A result with its certificate.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer<T> {
    /// The verdict or the hierarchy.
    pub result: T,
    /// Its proof.
    pub certificate: Certificate,
}

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome<T> {
    /// The answer, or why it is `unknown`.
    pub answer: Result<Answer<T>, Stop>,
    /// What the run took.
    pub statistics: Statistics,
}

/// Why a task has no outcome.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The task is outside the logic.
    #[error(transparent)]
    NonSimpleRole(#[from] NonSimpleRole),
    /// The checker rejected the prover's certificate, which is a bug in the prover.
    #[error("the checker rejected the prover's own certificate: {0}")]
    Rejected(#[from] Rejection),
}

/// Runs `work`, and adds its time to `total`.
pub(crate) fn timed<T>(total: &mut Duration, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *total += start.elapsed();
    result
}

/// Decides a task.
pub fn solve(task: &Task, options: &Options) -> Result<Outcome<Verdict>, Error> {
    require_simple_roles(task)?;
    let mut statistics = Statistics::default();
    let answer = search(task, options, &mut statistics);
    conclude(task, options, answer, statistics, |checker, answer| {
        checker.verdict(&answer.certificate)
    })
}

fn search(
    task: &Task,
    options: &Options,
    statistics: &mut Statistics,
) -> Result<Answer<Verdict>, Stop> {
    let (mut budget, mut solving) = (Budget::new(options), Duration::ZERO);
    let mut exprs = timed(&mut solving, || task.problem().exprs.clone());
    let evidence: Result<Evidence, Stop> = timed(&mut solving, || match options.engine {
        Engine::Fast => fast::search(task, &mut exprs, budget, statistics),
        Engine::Tableau => {
            tableau::search(task, &mut exprs, options.blocking, &mut budget, statistics)
        }
    });
    statistics.solving = solving;
    let evidence = evidence?;
    let has_model = matches!(evidence, Evidence::Model(_));
    if has_model && task.is_partial() {
        return Err(Stop::Partial);
    }
    let certificate = timed(&mut statistics.encoding, || {
        let mut emitter =
            Emitter::new(task, if has_model { Claim::Model } else { Claim::Refutation });
        match evidence {
            Evidence::Model(model) => emitter.model(model),
            Evidence::Refutation(log, goal) => emitter.lemmas(&exprs, &log, &[goal], []),
        }
        emitter.finish()
    });
    Ok(Answer { result: task.verdict(has_model), certificate })
}

/// Has the answer checked, if the options say so. The result is then the one that the checker found.
pub(crate) fn conclude<T>(
    task: &Task,
    options: &Options,
    mut answer: Result<Answer<T>, Stop>,
    mut statistics: Statistics,
    check: impl FnOnce(Checker, &Answer<T>) -> Result<T, Rejection>,
) -> Result<Outcome<T>, Error> {
    if let Ok(found) = &mut answer {
        statistics.certificate_bytes = found.certificate.as_bytes().len() as u64;
        if options.check {
            match timed(&mut statistics.checking, || {
                check(Checker::new(task).threads(options.threads), found)
            }) {
                Ok(result) => found.result = result,
                Err(rejection) if rejection.is_limit() => answer = Err(Stop::Size),
                Err(rejection) => return Err(rejection.into()),
            }
        }
    }
    Ok(Outcome { answer, statistics })
}
