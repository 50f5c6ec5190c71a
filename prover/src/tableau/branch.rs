//! A branch Γ with its equational closure (section 3.1).
//!
//! The relation `∼` is a disjoint-set forest. The representative of a class has every fact of its
//! members, so the closure is read off the representatives. Each fact has the inference that gave
//! it, and the branch only grows until it is cut back to a [`Mark`].

use hashbrown::HashMap;
use shoq_format::certificate::{State, Step};
use shoq_format::{Expr, Exprs, Nominal, Role};
use std::cell::Cell;
use std::ops::Range;

/// A state on the branch: the paper's nominal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct StateId(pub(super) u32);

/// An inference, by its position on the branch. Its premises come before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reason(u32);

impl Reason {
    /// What needs no proof: that the named states exist, and that `true` holds.
    pub(super) const GIVEN: Self = Self(0);
}

/// The formula ⊥, from two inferences that contradict each other.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clash(pub(super) [Reason; 2]);

/// What the branch says of a state x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    /// x is on the branch.
    Exists,
    /// `t x`
    Holds(Expr),
    /// t is refused at x. This clashes with `t x`, and no rule expands it.
    Refused(Expr),
    /// `r x y`
    Edge(Role, StateId),
    /// x is in the set Y for which this inference added `D Y`, that all its states differ.
    Apart(Reason),
    /// The rule for this modality was applied at x. It is a note, not a formula.
    Applied(Expr),
}

/// A fact about a state, with its reason.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) state: StateId,
    pub(super) fact: Fact,
    pub(super) reason: Reason,
}

/// A rule application, or without a step a consequence of the equational closure.
pub(super) struct Inference {
    pub(super) step: Option<Step>,
    /// The number of states before it, and so the first fresh state that it may add.
    pub(super) states_before: u32,
    premises: Range<usize>,
}

/// The facts of a state are listed by kind, since each rule looks for one kind.
#[derive(Clone, Copy)]
pub(super) enum Shelf {
    Diamonds,
    Boxes,
    Edges,
    Apart,
    Rest,
}

impl Shelf {
    const ALL: [Self; 5] = [Self::Diamonds, Self::Boxes, Self::Edges, Self::Apart, Self::Rest];
}

struct StateRow {
    name: Option<Nominal>,
    /// The state whose expansion created it.
    parent: Option<StateId>,
    /// Its parent in the forest, and why the two are equal.
    merged_into: Option<(StateId, Reason)>,
    class_size: u32,
    /// Positions in [`Branch::entries`], for each [`Shelf`].
    shelves: [Vec<u32>; Shelf::ALL.len()],
}

/// A branch as it once was.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark {
    states: usize,
    entries: usize,
    inferences: usize,
    premises: usize,
    merges: usize,
}

pub(super) struct Branch<'a> {
    pub(super) exprs: &'a mut Exprs,
    states: Vec<StateRow>,
    entries: Vec<Entry>,
    reasons: HashMap<(StateId, Fact), Reason>,
    /// For each diamond, by its row, the states that have it.
    holders: Vec<Vec<StateId>>,
    inferences: Vec<Inference>,
    premises: Vec<Reason>,
    /// The states that ceased to be representatives, in order.
    merges: Vec<StateId>,
    work: Cell<usize>,
}

impl<'a> Branch<'a> {
    pub(super) fn new(exprs: &'a mut Exprs) -> Self {
        let (states, entries, reasons, premises, merges, work) = Default::default();
        let holders = vec![Vec::new(); exprs.rows()];
        let inferences = vec![Inference { step: None, states_before: 0, premises: 0..0 }];
        Self { exprs, states, entries, reasons, holders, inferences, premises, merges, work }
    }

    /// The number of facts.
    pub(super) fn size(&self) -> usize {
        self.entries.len()
    }

    /// The number of facts looked at since the last call.
    pub(super) fn take_work(&self) -> usize {
        self.work.take()
    }

    fn count_work(&self, work: usize) {
        self.work.set(self.work.get() + work);
    }

    fn row(&self, x: StateId) -> &StateRow {
        &self.states[x.0 as usize]
    }

    fn row_mut(&mut self, x: StateId) -> &mut StateRow {
        &mut self.states[x.0 as usize]
    }

    /// The facts are numbered in the order in which the branch got them.
    pub(super) fn entry(&self, position: usize) -> Option<Entry> {
        self.count_work(1);
        self.entries.get(position).copied()
    }

    /// How a step names x. Fresh states get their final numbers when the proof is complete.
    pub(super) fn name(&self, x: StateId) -> State {
        self.row(x).name.map_or(State::Fresh(x.0), State::Named)
    }

    pub(super) fn parent(&self, x: StateId) -> Option<StateId> {
        self.row(x).parent
    }

    pub(super) fn is_representative(&self, x: StateId) -> bool {
        self.row(x).merged_into.is_none()
    }

    /// The states up to `∼`.
    pub(super) fn representatives(&self) -> impl Iterator<Item = StateId> {
        self.count_work(self.states.len());
        (0..self.states.len() as u32).map(StateId).filter(|&x| self.is_representative(x))
    }

    /// The equations that lead from x to its representative.
    fn links(&self, x: StateId) -> impl Iterator<Item = (StateId, Reason)> {
        std::iter::successors(self.row(x).merged_into, |&(y, _)| self.row(y).merged_into)
    }

    pub(super) fn representative(&self, x: StateId) -> StateId {
        self.links(x).last().map_or(x, |(y, _)| y)
    }

    /// Why x equals its representative.
    pub(super) fn why_represented(&self, x: StateId) -> impl Iterator<Item = Reason> {
        self.links(x).map(|(_, reason)| reason)
    }

    /// The reason for a fact of the representative x, if it is in the closure.
    pub(super) fn why(&self, x: StateId, fact: Fact) -> Option<Reason> {
        self.count_work(1);
        if fact == Fact::Holds(Expr::TRUE) {
            return Some(Reason::GIVEN);
        }
        self.reasons.get(&(x, fact)).copied()
    }

    pub(super) fn has(&self, x: StateId, fact: Fact) -> bool {
        self.why(x, fact).is_some()
    }

    /// `t x ∈ Γ̃`
    pub(super) fn holds(&self, x: StateId, t: Expr) -> bool {
        self.has(x, Fact::Holds(t))
    }

    /// Why `t x` would close the branch, if it would.
    pub(super) fn refutation(&self, x: StateId, t: Expr) -> Option<Reason> {
        self.why(x, Fact::Holds(!t)).or_else(|| self.why(x, Fact::Refused(t)))
    }

    /// `x ≠ y ∈ Γ̃`, for two representatives.
    pub(super) fn are_apart(&self, x: StateId, y: StateId) -> bool {
        self.shelf(x, Shelf::Apart).any(|entry| self.has(y, entry.fact))
    }

    /// The facts of one kind that x has, oldest first.
    pub(super) fn shelf(&self, x: StateId, shelf: Shelf) -> impl Iterator<Item = Entry> {
        let positions = self.row(x).shelves[shelf as usize].iter();
        positions.inspect(|_| self.count_work(1)).map(|&position| self.entries[position as usize])
    }

    /// Every fact of x.
    pub(super) fn facts(&self, x: StateId) -> impl Iterator<Item = Entry> {
        Shelf::ALL.into_iter().flat_map(move |shelf| self.shelf(x, shelf))
    }

    /// The states that have the diamond, oldest first.
    pub(super) fn holders(&self, diamond: Expr) -> &[StateId] {
        &self.holders[diamond.row()]
    }

    pub(super) fn inference(&self, reason: Reason) -> (&Inference, &[Reason]) {
        let inference = &self.inferences[reason.0 as usize];
        self.count_work(1 + inference.premises.len());
        (inference, &self.premises[inference.premises.clone()])
    }

    /// Records an inference, whose conclusions the caller adds.
    pub(super) fn infer(&mut self, step: Option<Step>, premises: &[Reason]) -> Reason {
        let start = self.premises.len();
        self.premises.extend(premises);
        let (states_before, premises) = (self.states.len() as u32, start..self.premises.len());
        self.inferences.push(Inference { step, states_before, premises });
        Reason(self.inferences.len() as u32 - 1)
    }

    pub(super) fn add_state(
        &mut self,
        name: Option<Nominal>,
        parent: Option<StateId>,
        reason: Reason,
    ) -> StateId {
        let (state, shelves) = (StateId(self.states.len() as u32), Default::default());
        self.states.push(StateRow { name, parent, merged_into: None, class_size: 1, shelves });
        self.store(Entry { state, fact: Fact::Exists, reason });
        state
    }

    /// Adds a fact to the class of x. The rules R¬ and R≠ apply at once, and R¬ to any expression.
    pub(super) fn add(&mut self, x: StateId, fact: Fact, mut reason: Reason) -> Result<(), Clash> {
        let state = self.representative(x);
        let known = self.why(state, fact);
        let opposite = match fact {
            Fact::Apart(_) => known,
            _ if known.is_some() => return Ok(()),
            Fact::Holds(t) => self.refutation(state, t),
            Fact::Refused(t) => {
                self.why(state, Fact::Holds(t)).or_else(|| self.why(state, Fact::Refused(!t)))
            }
            Fact::Exists | Fact::Edge(..) | Fact::Applied(_) => None,
        };
        if state != x {
            let premises: Vec<_> = self.why_represented(x).chain([reason]).collect();
            reason = self.infer(None, &premises);
        }
        if let Some(opposite) = opposite {
            return Err(Clash([reason, opposite]));
        }
        self.store(Entry { state, fact, reason });
        Ok(())
    }

    /// Adds `x = y`.
    pub(super) fn equate(&mut self, x: StateId, y: StateId, reason: Reason) -> Result<(), Clash> {
        let (mut kept, mut merged) = (self.representative(x), self.representative(y));
        if kept == merged {
            return Ok(());
        }
        if self.row(kept).class_size < self.row(merged).class_size {
            (kept, merged) = (merged, kept);
        }
        let premises: Vec<_> =
            self.why_represented(x).chain(self.why_represented(y)).chain([reason]).collect();
        self.row_mut(merged).merged_into = Some((kept, self.infer(None, &premises)));
        self.row_mut(kept).class_size += self.row(merged).class_size;
        self.merges.push(merged);
        let inherited: Vec<_> = self.facts(merged).collect();
        inherited.into_iter().try_for_each(|entry| self.add(merged, entry.fact, entry.reason))
    }

    fn shelf_of(&self, fact: Fact) -> Shelf {
        match fact {
            Fact::Holds(t) if self.exprs.as_diamond(t).is_some() => Shelf::Diamonds,
            Fact::Holds(t) if self.exprs.as_box(t).is_some() => Shelf::Boxes,
            Fact::Edge(..) => Shelf::Edges,
            Fact::Apart(_) => Shelf::Apart,
            _ => Shelf::Rest,
        }
    }

    fn store(&mut self, entry: Entry) {
        let (shelf, position) = (self.shelf_of(entry.fact), self.entries.len() as u32);
        if let (Shelf::Diamonds, Fact::Holds(diamond)) = (shelf, entry.fact) {
            self.holders[diamond.row()].push(entry.state);
        }
        self.row_mut(entry.state).shelves[shelf as usize].push(position);
        self.reasons.insert((entry.state, entry.fact), entry.reason);
        self.entries.push(entry);
        self.count_work(4);
    }

    pub(super) fn mark(&self) -> Mark {
        Mark {
            states: self.states.len(),
            entries: self.entries.len(),
            inferences: self.inferences.len(),
            premises: self.premises.len(),
            merges: self.merges.len(),
        }
    }

    /// Takes back everything since the mark.
    pub(super) fn undo(&mut self, mark: Mark) {
        for position in mark.entries..self.entries.len() {
            let Entry { state, fact, .. } = self.entries[position];
            let shelf = self.shelf_of(fact);
            if let (Shelf::Diamonds, Fact::Holds(diamond)) = (shelf, fact) {
                self.holders[diamond.row()].pop();
            }
            self.row_mut(state).shelves[shelf as usize].pop();
            self.reasons.remove(&(state, fact));
        }
        for merged in self.merges.split_off(mark.merges).into_iter().rev() {
            if let Some((kept, _)) = self.row_mut(merged).merged_into.take() {
                self.row_mut(kept).class_size -= self.row(merged).class_size;
            }
        }
        self.states.truncate(mark.states);
        self.entries.truncate(mark.entries);
        self.inferences.truncate(mark.inferences);
        self.premises.truncate(mark.premises);
    }
}

impl Entry {
    /// The `t` of `t x`.
    pub(super) fn expr(self) -> Option<Expr> {
        match self.fact {
            Fact::Holds(t) => Some(t),
            _ => None,
        }
    }
}
