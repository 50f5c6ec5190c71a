//! The calculus of Kaminski, Schneider and Smolka, *Terminating Tableaux for Graded Hybrid Logic
//! with Global Modalities and Role Hierarchies*, LMCS 7(1:5), 2011, with its blocking repaired for
//! reflexive roles. `docs/tableau.md` proves the repair.
//!
//! | in the paper | here |
//! |---|---|
//! | branch, equational closure, R¬ and R≠ (3.1) | [`branch`] |
//! | the induced transition relation, pre-evidence (4.2) | [`evidence`] |
//! | the other rules (figures 1 and 4) | [`rules`] |
//! | pattern, expanded, quasi-evident (4.4) | [`blocking`] |
//! | model existence and the completions (3.2, 4.2, 4.4) | [`model`] |
//!
//! The paper leaves the order of rule applications open: [`strategy`] fixes one, and [`backjump`]
//! walks the alternatives.

mod backjump;
mod blocking;
mod branch;
mod evidence;
mod model;
mod proof;
mod rules;
mod strategy;

pub use blocking::Blocking;

use crate::Statistics;
use crate::budget::{Budget, Stop};
use crate::proof::Evidence;
use backjump::Choices;
use branch::{Branch, Clash, Entry, StateId};
use shoq_format::{Expr, Exprs, Task};
use strategy::{Agenda, Disjuncts};

/// The most facts on a branch, and the most steps and alternatives held for a proof.
const SIZE_LIMIT: usize = 1 << 22;

/// The largest grade to which a rule is applied. Past it, the disequations or the alternatives of
/// one application, one for each pair of states, would fill half of [`SIZE_LIMIT`].
const GRADE_LIMIT: u64 = 1 << 11;

/// Why the current branch is not extended further.
enum Halt {
    Closed(Clash),
    Stopped(Stop),
}

impl From<Clash> for Halt {
    fn from(clash: Clash) -> Self {
        Self::Closed(clash)
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

struct Tableau<'a> {
    task: &'a Task,
    blocking: Blocking,
    budget: &'a mut Budget,
    statistics: &'a mut Statistics,
    axioms: Vec<Expr>,
    /// The state of each name that occurs in the task.
    named: Vec<Option<StateId>>,
    /// For each role, whether it is linked to a reflexive role.
    linked: Vec<bool>,
    disjuncts: Disjuncts,
    branch: Branch<'a>,
    /// The formulas `A_n t x` on the branch, one for each expression.
    global_boxes: Vec<Entry>,
    agenda: Agenda,
    choices: Choices,
}

/// Builds a tableau for the task until a branch is open and maximal, or all are closed.
pub(crate) fn search(
    task: &Task,
    exprs: &mut Exprs,
    blocking: Blocking,
    budget: &mut Budget,
    statistics: &mut Statistics,
) -> Result<Evidence, Stop> {
    let mut tableau = Tableau {
        task,
        blocking,
        budget,
        statistics,
        axioms: task.axioms().collect(),
        named: vec![None; task.problem().signature.nominals.len()],
        linked: blocking::linked_roles(task),
        disjuncts: Disjuncts::new(exprs),
        branch: Branch::new(exprs),
        global_boxes: Vec::new(),
        agenda: Agenda::default(),
        choices: Choices::default(),
    };
    let mut progress = tableau.initial_branch();
    loop {
        match progress.and_then(|()| tableau.saturate()) {
            Ok(()) => return tableau.model().map(Evidence::Model),
            Err(Halt::Stopped(stop)) => return Err(stop),
            Err(Halt::Closed(clash)) => match tableau.backjump(clash) {
                Some(closed) => return Ok(Evidence::closed(closed.into_steps())),
                None => progress = tableau.take_alternative(),
            },
        }
    }
}

impl Tableau<'_> {
    /// Charges the work done so far to the budget, and stops a search that has grown too large.
    fn pay(&mut self) -> Result<(), Stop> {
        if self.branch.size().max(self.choices.size()) > SIZE_LIMIT {
            return Err(Stop::Size);
        }
        self.budget.spend(1 + self.branch.take_work())
    }
}
