//! What a command found, and the line and the exit code that say so.

use shoq_format::{Hierarchy, Task};

pub const VERDICTS: [&str; 6] = ["sat", "unsat", "valid", "invalid", "entailed", "not-entailed"];

/// Why a command does not exit with 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    #[error("{0}")]
    Rejected(String),
    #[error("{0}")]
    Unexpected(String),
    #[error("{0}")]
    Refused(String),
    #[error("{0}")]
    Unknown(String),
}

impl Failure {
    pub fn refused(cause: impl std::fmt::Display) -> Self {
        Self::Refused(cause.to_string())
    }

    pub fn exit(&self) -> u8 {
        match self {
            Self::Rejected(_) | Self::Unexpected(_) => 1,
            Self::Refused(_) => 2,
            Self::Unknown(_) => 3,
        }
    }
}

/// The exit code of many answers together: the lowest that is not 0.
pub fn worst(exits: impl IntoIterator<Item = u8>) -> u8 {
    exits.into_iter().filter(|&exit| exit != 0).min().unwrap_or(0)
}

/// The outcome of one task. It has a verdict, a failure, or both if the verdict is unexpected.
#[derive(Clone, Debug)]
pub struct Answer {
    pub verdict: Option<String>,
    pub failure: Option<Failure>,
    /// For a hierarchy, the names of the unsatisfiable classes.
    pub unsatisfiable: Option<Vec<String>>,
}

impl From<Failure> for Answer {
    fn from(failure: Failure) -> Self {
        Self { verdict: None, failure: Some(failure), unsatisfiable: None }
    }
}

impl Answer {
    pub fn verdict(verdict: shoq_format::Verdict, expected: Option<&str>) -> Self {
        let verdict = verdict.to_string();
        let failure = expected.filter(|&expected| expected != verdict).map(|expected| {
            Failure::Unexpected(format!("expected {expected}, but the verdict is {verdict}"))
        });
        Self { verdict: Some(verdict), failure, unsatisfiable: None }
    }

    pub fn hierarchy(task: &Task, hierarchy: &Hierarchy, fail_on_unsatisfiable: bool) -> Self {
        let props = &task.problem().signature.props;
        let classes = hierarchy.unsatisfiable().filter(|&class| !props.is_reserved(class));
        let mut names: Vec<_> = classes.map(|class| props.name(class).to_owned()).collect();
        names.sort_unstable();
        let fault = match (&hierarchy.everywhere, names.len()) {
            (None, _) => Some("the problem has no model".into()),
            (_, 0) => None,
            (_, 1) => Some("1 class is unsatisfiable".into()),
            (_, count) => Some(format!("{count} classes are unsatisfiable")),
        };
        Self {
            verdict: Some(if task.is_partial() { "partial hierarchy" } else { "hierarchy" }.into()),
            failure: fault.filter(|_| fail_on_unsatisfiable).map(Failure::Unexpected),
            unsatisfiable: Some(names),
        }
    }

    /// The line for standard output, where `prefix` stands before a verdict.
    pub fn line(&self, prefix: &str) -> Option<String> {
        match (&self.verdict, &self.failure) {
            (Some(verdict), _) => Some(format!("{prefix}{verdict}")),
            (None, Some(Failure::Rejected(_))) => Some("rejected".into()),
            (None, Some(Failure::Unknown(_))) => Some("unknown".into()),
            (None, _) => None,
        }
    }

    pub fn exit(&self) -> u8 {
        self.failure.as_ref().map_or(0, Failure::exit)
    }
}
