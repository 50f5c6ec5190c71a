//! A closed tableau, built from its leaves towards its root.

use super::branch::Inference;
use shoq_format::certificate::{Formula, State, Step};
use std::collections::LinkedList;

/// Steps in preorder, each with the number that the search gave its first fresh state. The list is
/// linked because tableaux are joined, and grow at the front, in constant time.
pub(super) struct Proof(LinkedList<(Step, u32)>);

impl Proof {
    /// The tableau of a branch that has a clash.
    pub(super) fn leaf() -> Self {
        Self([(Step::Close, 0)].into())
    }

    /// The tableaux for the alternatives of one rule, in the order of the rule.
    pub(super) fn side_by_side(alternatives: impl Iterator<Item = Self>) -> Self {
        let mut steps = LinkedList::new();
        alternatives.for_each(|mut alternative| steps.append(&mut alternative.0));
        Self(steps)
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn start_with(&mut self, inference: &Inference) {
        if let Some(step) = &inference.step {
            self.0.push_front((step.clone(), inference.states_before));
        }
    }

    /// The steps, with the fresh states numbered as the checker does. It counts those that the proof
    /// creates on a branch, while the search counted all.
    pub(super) fn into_steps(self) -> Vec<Step> {
        let (mut numbers, mut next) = (Vec::new(), 1);
        // The next number at the start of each open alternative.
        let mut open = Vec::new();
        let renumbered = self.0.into_iter().map(|(mut step, first_fresh)| {
            for_each_state(&mut step, |state| {
                if let State::Fresh(number) = state {
                    *number = numbers[*number as usize];
                }
            });
            match step {
                Step::Close => next = open.pop().unwrap_or(next),
                Step::Diamond(_, _, count) => {
                    numbers.resize(first_fresh as usize, 0);
                    numbers.extend(next..next + count);
                    next += count;
                }
                _ => open.extend(std::iter::repeat_n(next, alternatives(&step).saturating_sub(1))),
            }
            step
        });
        renumbered.collect()
    }
}

fn alternatives(step: &Step) -> usize {
    match step {
        Step::Or(_, _, disjuncts) => disjuncts.len(),
        Step::Box(_, _, states) => states.len() * (states.len() + 1) / 2,
        Step::Cut(_) => 2,
        _ => 1,
    }
}

fn for_each_state(step: &mut Step, mut visit: impl FnMut(&mut State)) {
    match step {
        Step::Axiom(x, _)
        | Step::And(x, ..)
        | Step::Or(x, ..)
        | Step::Diamond(x, ..)
        | Step::Nominal(x, _)
        | Step::At(x, _)
        | Step::Cut(Formula(_, x)) => visit(x),
        Step::Box(x, _, successors) => [x].into_iter().chain(successors).for_each(visit),
        Step::Transitive(x, _, y, _) => [x, y].into_iter().for_each(visit),
        _ => {}
    }
}
