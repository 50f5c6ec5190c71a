//! The properties that every answer must have.

use crate::{Case, Search, Tally};
use shoq::{Answer, Blocking, Checker, Engine, Options, Outcome, Stop};
use shoq_check::Rejection;
use shoq_format::{Certificate, Hierarchy, Task, Verdict};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

/// The most states of a model that the brute-force search looks for.
const SMALL: usize = 3;

/// An engine with its options, under a name.
#[derive(Clone, Debug)]
pub struct Prover {
    /// What reports call it.
    pub name: &'static str,
    /// How it searches.
    pub options: Options,
}

impl Prover {
    /// The fast engine.
    pub fn fast(timeout: Duration) -> Self {
        let mut options = Options::default();
        options.timeout = Some(timeout);
        Self { name: "fast", options }
    }

    /// The tableau engine with a blocking.
    pub fn tableau(blocking: Blocking, timeout: Duration) -> Self {
        let mut options = Self::fast(timeout).options;
        (options.engine, options.blocking) = (Engine::Tableau, blocking);
        let name = if blocking == Blocking::Pattern { "tableau" } else { blocking.name() };
        Self { name, options }
    }

    /// Its answer, whose certificate the checker has accepted for just that verdict.
    pub fn solve(&self, task: &Task) -> Result<Result<Answer<Verdict>, Stop>, Fault> {
        self.verified(task, shoq::solve, Checker::verdict)
    }

    /// Its answer, whose certificate the checker has accepted for just that hierarchy.
    pub fn classify(&self, task: &Task) -> Result<Result<Answer<Hierarchy>, Stop>, Fault> {
        self.verified(task, shoq::classify, Checker::hierarchy)
    }

    /// Runs the checker apart from the search, so that the prover's own result is what is compared.
    fn verified<'a, T: Debug + PartialEq>(
        &self,
        task: &'a Task,
        search: fn(&Task, &Options) -> Result<Outcome<T>, shoq::Error>,
        check: fn(&Checker<'a>, &Certificate) -> Result<T, Rejection>,
    ) -> Result<Result<Answer<T>, Stop>, Fault> {
        let mut options = self.options.clone();
        options.check = false;
        let outcome = catch_unwind(AssertUnwindSafe(|| search(task, &options)))
            .map_err(|_| Fault::Panicked(self.name))?
            .map_err(|error| Fault::Refused(self.name, error.to_string()))?;
        let Ok(answer) = &outcome.answer else { return Ok(outcome.answer) };
        match check(&Checker::new(task).threads(options.threads), &answer.certificate) {
            Ok(proved) if proved == answer.result => Ok(outcome.answer),
            Ok(proved) => Err(Fault::Rejected(self.name, format!("it proves {proved:?}"))),
            Err(rejection) if rejection.is_limit() => Ok(Err(Stop::Size)),
            Err(rejection) => Err(Fault::Rejected(self.name, rejection.to_string())),
        }
    }
}

/// A property that fails, with the name of the prover.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    /// The prover panicked.
    #[error("{0} panicked")]
    Panicked(&'static str),
    /// The prover refused a problem inside the logic.
    #[error("{0} refused the problem: {1}")]
    Refused(&'static str, String),
    /// The checker did not confirm the verdict.
    #[error("the certificate of {0} is rejected: {1}")]
    Rejected(&'static str, String),
    /// Two provers gave opposite verdicts.
    #[error("{0} and {1} disagree")]
    Disagreement(&'static str, &'static str),
    /// A refutation was verified for a problem that has a small model.
    #[error("{0} found no model, but there is one of {1} states")]
    MissedModel(&'static str, usize),
    /// A verified model is none by the semantics of this crate.
    #[error("the model of {0} is verified, but is no model")]
    FalseModel(&'static str),
    /// A verified hierarchy and a verified entailment differ on this subsumption.
    #[error("classify and solve differ on whether {0}")]
    WrongHierarchy(String),
}

/// Gives cases to some provers, and keeps count of what they answer.
#[derive(Clone, Debug)]
pub struct Examiner {
    /// The provers to compare.
    pub provers: Vec<Prover>,
    /// The most partial structures that the brute-force search tries against one refutation.
    pub allowance: usize,
    /// What was seen so far.
    pub tally: Tally,
}

impl Examiner {
    /// An examiner that has seen nothing.
    pub fn new(provers: Vec<Prover>, allowance: usize) -> Self {
        Self { provers, allowance, tally: Tally::default() }
    }

    /// For each prover, whether the case has a model by its verified answer, or `None` for `unknown`.
    ///
    /// The provers must agree. A model must be one by the independent semantics too, and a refutation
    /// must survive a search for small models.
    pub fn examine(&mut self, case: &Case) -> Result<Vec<Option<bool>>, Fault> {
        let (task, mut answers, mut first) = (case.task(), Vec::new(), None);
        self.tally.problems += 1;
        for prover in &self.provers {
            let answer = prover.solve(&task)?.ok();
            let has_model = answer.as_ref().map(|answer| answer.result == task.verdict(true));
            self.tally.count(prover.name, has_model, answer.as_ref().map(|a| &a.certificate));
            answers.push(has_model);
            let Some(answer) = answer else { continue };
            let (other, agreed) = *first.get_or_insert((prover.name, has_model));
            if agreed != has_model {
                return Err(Fault::Disagreement(other, prover.name));
            }
            if let Some(is_model) = case.has_model_in(&answer.certificate) {
                self.tally.models_evaluated += 1;
                if !is_model {
                    return Err(Fault::FalseModel(prover.name));
                }
            }
        }
        if let Some((prover, Some(false))) = first {
            match case.small_model(SMALL, self.allowance) {
                Search::Found(size) => return Err(Fault::MissedModel(prover, size)),
                Search::Exhausted => self.tally.searches_exhausted += 1,
                Search::CutOff => self.tally.searches_cut_off += 1,
            }
        }
        Ok(answers)
    }

    /// Examines the prefixes of the case on the way to the border of satisfiability.
    pub fn examine_border(&mut self, case: &Case) -> Result<(), Fault> {
        case.walk_to_border(|prefix| Ok(self.examine(&prefix)?.into_iter().flatten().next()))
    }
}
