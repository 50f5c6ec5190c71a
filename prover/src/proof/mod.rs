//! What a search leaves behind, and how it becomes a certificate.

mod emit;
mod log;

pub(crate) use emit::Emitter;
pub(crate) use log::Log;

use shoq_format::certificate::{LemmaId, Model, Step};

/// The result of a search, in the numbering of the engine's table of expressions.
pub(crate) enum Evidence {
    Model(Model),
    /// The lemmas, and one of them that assumes nothing.
    Refutation(Log, LemmaId),
}

impl Evidence {
    /// A refutation by one closed tableau.
    pub(crate) fn closed(steps: Vec<Step>) -> Self {
        let mut log = Log::default();
        let goal = log.tableau([], steps);
        Self::Refutation(log, goal)
    }
}
