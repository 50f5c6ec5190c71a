//! Depth-first search over the alternatives, with backjumping.
//!
//! A clash is traced back through the premises of inferences, latest first. Those that it meets are
//! the proof, so the proof has no idle step. A choice that it does not meet had no part in the clash:
//! its other alternatives would close in the same way, and are never tried.

use super::branch::{Clash, Fact, Mark, Reason, StateId};
use super::proof::Proof;
use super::strategy::Agenda;
use super::{Halt, Tableau};
use shoq_format::certificate::Step;
use std::collections::BTreeSet;

/// What one alternative of a rule adds.
#[derive(Clone, Copy)]
pub(super) enum Alternative {
    Add(StateId, Fact),
    Equate(StateId, StateId),
}

/// A rule application with several alternatives, one of which is on the branch.
struct Choice {
    reason: Reason,
    /// The search as it was before the first alternative.
    mark: Mark,
    agenda: Agenda,
    global_boxes: usize,
    /// The alternatives left, each with its position in the rule. The last is the current one.
    open: Vec<(usize, Alternative)>,
    /// The tableau for each closed alternative, with its position in the rule.
    closed: Vec<(usize, Proof)>,
    /// The earlier inferences that those tableaux use.
    needed: BTreeSet<Reason>,
    /// What it adds to [`Choices::size`].
    size: usize,
}

/// The choices of the current branch, oldest first.
#[derive(Default)]
pub(super) struct Choices {
    stack: Vec<Choice>,
    size: usize,
}

impl Choices {
    /// The number of alternatives, steps and premises that are held.
    pub(super) fn size(&self) -> usize {
        self.size
    }

    fn push(&mut self, choice: Choice) {
        self.size += choice.size;
        self.stack.push(choice);
    }

    /// Drops the choices after an inference, and takes the inference's own choice if it has one.
    fn unwind_to(&mut self, reason: Reason) -> Option<Choice> {
        while let Some(choice) = self.stack.pop_if(|choice| choice.reason >= reason) {
            self.size -= choice.size;
            if choice.reason == reason {
                return Some(choice);
            }
        }
        None
    }
}

impl Tableau<'_> {
    /// Applies a rule, and goes on with its best alternative. With none, the branch is closed.
    pub(super) fn branch_on(
        &mut self,
        step: Step,
        premises: &[Reason],
        alternatives: Vec<Alternative>,
    ) -> Result<(), Halt> {
        let reason = self.branch.infer(Some(step), premises);
        match alternatives[..] {
            [] => return Err(Clash([reason; 2]).into()),
            [only] => return self.assume(only, reason),
            _ => self.statistics.decisions += 1,
        }
        let mut open: Vec<_> = alternatives.into_iter().enumerate().collect();
        open.sort_by_cached_key(|&(_, alternative)| self.rank(alternative));
        open.reverse();
        self.choices.push(Choice {
            reason,
            mark: self.branch.mark(),
            agenda: self.agenda,
            global_boxes: self.global_boxes.len(),
            size: open.len(),
            open,
            closed: Vec::new(),
            needed: BTreeSet::new(),
        });
        self.take_alternative()
    }

    fn assume(&mut self, alternative: Alternative, reason: Reason) -> Result<(), Halt> {
        Ok(match alternative {
            Alternative::Add(x, fact) => self.branch.add(x, fact, reason),
            Alternative::Equate(y, z) => self.branch.equate(y, z, reason),
        }?)
    }

    /// Returns to the latest choice, and adds its current alternative.
    pub(super) fn take_alternative(&mut self) -> Result<(), Halt> {
        let choice = self.choices.stack.last().expect("an open tableau has a choice left");
        let (&(_, alternative), reason) = (choice.open.last().expect("it is open"), choice.reason);
        self.branch.undo(choice.mark);
        self.agenda = choice.agenda;
        self.global_boxes.truncate(choice.global_boxes);
        self.pay()?;
        self.assume(alternative, reason)
    }

    /// Traces a clash back to the latest choice that has a part in it and an alternative left. If
    /// there is none, the result is the closed tableau.
    pub(super) fn backjump(&mut self, Clash(reasons): Clash) -> Option<Proof> {
        self.statistics.conflicts += 1;
        let (mut needed, mut proof) = (BTreeSet::from(reasons), Proof::leaf());
        while let Some(reason) = needed.pop_last() {
            if let Some(mut choice) = self.choices.unwind_to(reason) {
                let (position, _) = choice.open.pop().expect("the current alternative is listed");
                let known = choice.needed.len();
                choice.needed.extend(needed);
                choice.size += proof.len() + choice.needed.len() - known;
                choice.closed.push((position, proof));
                if !choice.open.is_empty() {
                    self.choices.push(choice);
                    return None;
                }
                choice.closed.sort_unstable_by_key(|&(position, _)| position);
                proof = Proof::side_by_side(choice.closed.into_iter().map(|(_, closed)| closed));
                needed = choice.needed;
            }
            let (inference, premises) = self.branch.inference(reason);
            proof.start_with(inference);
            needed.extend(premises);
        }
        Some(proof)
    }
}
