//! Why a certificate is rejected, and where.

use shoq_format::certificate::DecodeError;
use std::fmt;

/// A certificate that does not prove what it claims.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}{reason}")]
#[non_exhaustive]
pub struct Rejection {
    /// Where the fault is.
    pub place: Place,
    /// What it is.
    pub reason: Reason,
}

impl Rejection {
    /// Whether the certificate was refused for passing a limit, and not found wrong.
    pub fn is_limit(&self) -> bool {
        matches!(self.reason, Reason::TooMuchWork | Reason::BranchTooLarge | Reason::ModelTooLarge)
    }
}

impl From<Reason> for Rejection {
    fn from(reason: Reason) -> Self {
        reason.at(Place::Whole)
    }
}

impl From<DecodeError> for Rejection {
    fn from(error: DecodeError) -> Self {
        Reason::Undecodable(error).into()
    }
}

/// A place in a certificate. Everything is numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// No one record.
    Whole,
    /// A record, by its position among all records.
    Record(usize),
    /// A step of a lemma.
    Step {
        /// The lemma's position among the lemmas.
        lemma: usize,
        /// The step's position in the lemma.
        step: usize,
        /// The name of the step's rule, or `end` after the last step.
        rule: &'static str,
    },
    /// A model, by its position among the models.
    Model(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Whole => Ok(()),
            Self::Record(record) => write!(out, "record {record}: "),
            Self::Step { lemma, step, rule } => {
                write!(out, "lemma {lemma}, step {step} ({rule}): ")
            }
            Self::Model(model) => write!(out, "model {model}: "),
        }
    }
}

/// What is wrong with a certificate. Each variant's message says what it means.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Reason {
    #[error(transparent)]
    Undecodable(DecodeError),
    #[error("the certificate was made for other input: it is stale, or belongs to another problem")]
    OtherInput,
    #[error("the certificate was made for another question than `{0}`")]
    OtherQuestion(String),
    #[error("a hierarchy's certificate proves no verdict, and a verdict's no hierarchy")]
    OtherClaim,
    #[error("this checker does not know that kind of record, rule or expression")]
    Unsupported,
    #[error("the problem has no name {0:?}")]
    UnknownName(String),
    #[error("it refers to a name or an expression that no earlier record defines")]
    Undefined,
    #[error("no lemma is free of assumptions")]
    NoRefutation,
    #[error("the certificate holds no model")]
    NoModel,
    #[error("axioms were left out, so a model proves nothing")]
    PartialModel,
    #[error("the certificate is past the limit on the work that it may demand")]
    TooMuchWork,
    #[error("the tableau is past the limit on the formulas that it may hold at once")]
    BranchTooLarge,
    #[error("the model is past the limit on the memory that its evaluation may take")]
    ModelTooLarge,

    #[error("the branch is open")]
    OpenBranch,
    #[error("every branch is closed already")]
    AfterEnd,
    #[error("the state is not on the branch")]
    UnknownState,
    #[error("the problem does not state this")]
    NotStated,
    #[error("the premise is not on the branch")]
    MissingPremise,
    #[error("the expression is not {0}")]
    Shape(&'static str),
    #[error("the expression is no part of the premise")]
    NotAPart,
    #[error("a disjunct is neither refuted nor an alternative")]
    MissingAlternative,
    #[error("the number of states does not fit the grade")]
    WrongCount,
    #[error("the state is no successor by that role")]
    NotASuccessor,
    #[error("the role is not a transitive subrole of the premise's")]
    NotTransitive,
    #[error("lemma {0} is forgotten, or not yet proved")]
    UnknownLemma(u32),
    #[error("two or more assumptions of lemma {0} are not on the branch")]
    NotUnit(u32),
    #[error("the branch has no such split")]
    UnknownSplit,
    #[error("the lower bounds do not outweigh the upper bounds")]
    NoExcess,
    #[error("a weighted sum is past 128 bits")]
    Overflow,
    #[error("the branch has no count")]
    NoCount,
    #[error("the constraint of the count can still be met")]
    NotOutweighed,

    #[error("the model has no state, or a row that stands for none")]
    EmptyRow,
    #[error("the model has no row {0}")]
    UnknownRow(u32),
    #[error("the name {0:?} needs exactly one row, which stands for one state")]
    BadName(String),
    #[error("the proposition {0:?} is listed twice, or its rows do not ascend")]
    BadProp(String),
    #[error("statement {statement} of the problem is false at row {row}")]
    False { statement: usize, row: u32 },

    #[error("the lemma assumes more than the subclass and the negated superclass")]
    OtherSubsumption,
    #[error("{0:?} is not proved unsatisfiable, and holds in no model")]
    NoInstance(String),
    #[error("that {0:?} is subsumed by {1:?} is neither proved nor refuted by a model")]
    Undecided(String, String),
}

impl Reason {
    pub(crate) fn at(self, place: Place) -> Rejection {
        Rejection { place, reason: self }
    }
}

pub(crate) fn require(condition: bool, otherwise: Reason) -> Result<(), Reason> {
    if condition { Ok(()) } else { Err(otherwise) }
}
