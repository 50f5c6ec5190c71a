//! One branch: a set of formulas closed under equality and role inclusion, with an undo trail.

use super::count::{Constraint, Tally};
use crate::Reason;
use crate::meter::Meter;
use crate::rejection::require;
use hashbrown::HashSet;
use shoq_format::certificate::{Condition, Formula, State};
use shoq_format::{Expr, RoleOrder, Task};

/// Adding a formula to a large branch takes about as long as this many steps of other work.
const FORMULA_WORK: usize = 64;

/// A state's entry in the union-find.
#[derive(Clone, Default)]
struct Class {
    merged_into: Option<State>,
    /// How many other states are merged into this one.
    size: usize,
    /// The stored formulas that mention it.
    formulas: Vec<Formula>,
}

enum Change {
    Stored(Formula),
    Merged { loser: State, winner: State },
}

/// A branch as it once was.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    trail: usize,
    fresh: u32,
    splits: usize,
    counts: usize,
    clash: bool,
}

pub(super) struct Branch<'a> {
    roles: &'a RoleOrder,
    names: usize,
    /// The named states, then the fresh ones. A state past the end is alone and has no formulas.
    classes: Vec<Class>,
    /// Each formula on the branch but the equations, in terms of representatives.
    formulas: HashSet<Formula>,
    trail: Vec<Change>,
    fresh: u32,
    pub(super) splits: Vec<Tally>,
    pub(super) counts: Vec<Constraint>,
    /// Whether the paper's ⊥ is on the branch.
    pub(super) clash: bool,
}

/// The state that a condition mentions.
fn other_state(condition: &mut Condition) -> Option<&mut State> {
    match condition {
        Condition::Edge(_, x)
        | Condition::NoEdge(_, x)
        | Condition::Equal(x)
        | Condition::Distinct(x) => Some(x),
        _ => None,
    }
}

fn mentioned(Formula(mut condition, y): Formula) -> impl Iterator<Item = State> {
    other_state(&mut condition).copied().into_iter().chain([y])
}

impl<'a> Branch<'a> {
    pub(super) fn new(task: &'a Task) -> Self {
        let (roles, names) = (task.roles(), task.problem().signature.nominals.len());
        let (classes, formulas, trail, splits, counts) = Default::default();
        Self { roles, names, classes, formulas, trail, fresh: 0, splits, counts, clash: false }
    }

    /// A state that no formula on the branch, and no statement of the problem, mentions.
    pub(super) fn fresh_state(&mut self) -> Result<State, Reason> {
        self.fresh = self.fresh.checked_add(1).ok_or(Reason::BranchTooLarge)?;
        Ok(State::Fresh(self.fresh - 1))
    }

    /// Fails on a formula about a state that the branch has yet to get: it would not be fresh then.
    pub(super) fn require_known(&self, formula: Formula) -> Result<(), Reason> {
        let known = |state| self.slot(state) < self.names + self.fresh as usize;
        require(mentioned(formula).all(known), Reason::UnknownState)
    }

    fn slot(&self, state: State) -> usize {
        match state {
            State::Named(name) => name.index(),
            State::Fresh(number) => self.names + number as usize,
            _ => usize::MAX,
        }
    }

    fn class(&mut self, state: State) -> &mut Class {
        let slot = self.slot(state);
        if slot >= self.classes.len() {
            self.classes.resize(slot + 1, Class::default());
        }
        &mut self.classes[slot]
    }

    #[inline]
    fn representative(&self, mut state: State) -> State {
        while let Some(&Class { merged_into: Some(next), .. }) = self.classes.get(self.slot(state))
        {
            state = next;
        }
        state
    }

    #[inline]
    fn normal(&self, Formula(mut condition, y): Formula) -> Formula {
        if let Some(x) = other_state(&mut condition) {
            *x = self.representative(*x);
        }
        match (condition, self.representative(y)) {
            (Condition::Distinct(x), y) => Formula(Condition::Distinct(x.min(y)), x.max(y)),
            (_, y) => Formula(condition, y),
        }
    }

    /// Whether the formula is in the equational closure; for an edge, in the induced relation.
    pub(super) fn holds(&self, formula: Formula) -> bool {
        self.holds_normal(self.normal(formula))
    }

    #[inline]
    fn holds_normal(&self, formula: Formula) -> bool {
        match formula {
            Formula(Condition::Holds(Expr::TRUE), _) => true,
            Formula(Condition::Equal(x), y) => x == y,
            Formula(Condition::Edge(role, _), _) if self.roles.is_universal(role) => true,
            Formula(Condition::Edge(role, x), y) if x == y && self.roles.is_reflexive(role) => true,
            normal => self.formulas.contains(&normal),
        }
    }

    pub(super) fn has(&self, state: State, expr: Expr) -> bool {
        self.holds(Formula(Condition::Holds(expr), state))
    }

    /// Adds a formula. It clashes if its complement holds: the rules R¬ and R≠.
    pub(super) fn add(&mut self, formula: Formula, meter: &mut Meter) -> Result<(), Reason> {
        self.require_known(formula)?;
        match formula {
            Formula(Condition::Equal(x), y) => {
                self.merge(self.representative(x), self.representative(y), meter)
            }
            Formula(Condition::Edge(role, x), y) => {
                let mut above = self.roles.above(role).iter();
                above.try_for_each(|&role| self.store(Formula(Condition::Edge(role, x), y), meter))
            }
            other => self.store(other, meter),
        }
    }

    fn store(&mut self, formula: Formula, meter: &mut Meter) -> Result<(), Reason> {
        meter.spend(FORMULA_WORK)?;
        let formula @ Formula(condition, y) = self.normal(formula);
        if self.holds_normal(Formula(!condition, y)) {
            self.clash = true;
        }
        if self.formulas.insert(formula) {
            mentioned(formula).for_each(|state| self.class(state).formulas.push(formula));
            self.trail.push(Change::Stored(formula));
        }
        meter.hold(self.trail.len())
    }

    /// Merges the smaller class into the larger, which gets its formulas.
    fn merge(&mut self, x: State, y: State, meter: &mut Meter) -> Result<(), Reason> {
        if x == y {
            return Ok(());
        }
        let (loser, winner) = if self.class(x).size < self.class(y).size { (x, y) } else { (y, x) };
        self.class(loser).merged_into = Some(winner);
        self.class(winner).size += self.class(loser).size + 1;
        self.trail.push(Change::Merged { loser, winner });
        let moved = self.class(loser).formulas.clone();
        moved.into_iter().try_for_each(|formula| self.store(formula, meter))
    }

    pub(super) fn mark(&self) -> Mark {
        let Self { fresh, clash, .. } = *self;
        let (trail, splits, counts) = (self.trail.len(), self.splits.len(), self.counts.len());
        Mark { trail, fresh, splits, counts, clash }
    }

    /// Takes back everything since the mark. The default mark is the empty branch.
    pub(super) fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail {
            match self.trail.pop() {
                Some(Change::Stored(formula)) => {
                    self.formulas.remove(&formula);
                    mentioned(formula).for_each(|state| _ = self.class(state).formulas.pop());
                }
                Some(Change::Merged { loser, winner }) => {
                    self.class(loser).merged_into = None;
                    self.class(winner).size -= self.class(loser).size + 1;
                }
                None => {}
            }
        }
        self.splits.truncate(mark.splits);
        self.counts.truncate(mark.counts);
        (self.fresh, self.clash) = (mark.fresh, mark.clash);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use shoq_format::{Logic, Problem, Question};

    /// With a wrong size, a later merge would move the larger class.
    #[test]
    fn undoing_a_merge_restores_the_sizes_of_the_classes() {
        let task = Task::new(Problem::default(), Question::Satisfiable, Logic::K).unwrap();
        let (mut branch, mut meter) = (Branch::new(&task), Meter::for_input(0));
        let states = [(); 4].map(|()| branch.fresh_state().unwrap());
        let sizes = |branch: &mut Branch| states.map(|state| branch.class(state).size);
        let mut earlier = Vec::new();
        for (x, y) in [(0, 1), (2, 3), (0, 2)] {
            earlier.push((branch.mark(), sizes(&mut branch)));
            branch.add(Formula(Condition::Equal(states[x]), states[y]), &mut meter).unwrap();
        }
        assert_eq!(sizes(&mut branch).iter().max(), Some(&3));
        for (mark, before) in earlier.into_iter().rev() {
            branch.undo(mark);
            assert_eq!(sizes(&mut branch), before);
        }
    }
}
