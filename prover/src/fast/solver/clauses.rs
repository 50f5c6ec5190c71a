//! The clauses, in one arena, and unit propagation with two watches and blocking literals.

use super::{Lit, Solver, Value};
use crate::fast::theory::Theory;
use shoq_format::certificate::LemmaId;

/// The words before a clause's literals: its length, its lemma, and its glue and age.
const HEADER: usize = 3;

/// The glue of a clause that is never deleted.
pub(super) const KEEP: u32 = 0;

/// Learned clauses with at most this glue are kept too.
const CORE_GLUE: u32 = 2;

const FIRST_LIMIT: usize = 3000;

/// Set in the glue word of a clause that took part in a conflict since the last reduction.
const USED: u32 = 1 << 31;

/// Set in a watch on a clause with two literals, whose blocker is the other one.
const BINARY: u32 = 1 << 31;

/// The place of a clause in the arena.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ClauseRef(u32);

impl ClauseRef {
    pub(super) const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy)]
struct Watch {
    blocker: Lit,
    clause: u32,
}

#[derive(Default)]
pub(super) struct Clauses {
    /// The headers are stored as literals too.
    arena: Vec<Lit>,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// Clauses that are not yet watched.
    pending: Vec<ClauseRef>,
    deletable: usize,
    reductions: usize,
}

impl Clauses {
    pub(super) fn grow(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Stores a clause of distinct literals, to be watched by the next propagation.
    pub(super) fn add(
        &mut self,
        lits: impl IntoIterator<Item = Lit>,
        lemma: LemmaId,
        glue: u32,
    ) -> ClauseRef {
        let start = self.arena.len();
        self.arena.extend([Lit(0), Lit(lemma.0), Lit(glue | USED)]);
        self.arena.extend(lits);
        self.arena.resize(self.arena.len().max(start + HEADER + 2), Lit::FALSE);
        self.arena[start] = Lit((self.arena.len() - start - HEADER) as u32);
        self.deletable += usize::from(glue > CORE_GLUE);
        self.pending.push(ClauseRef(start as u32));
        ClauseRef(start as u32)
    }

    pub(super) fn any_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    #[inline]
    pub(super) fn lits(&self, ClauseRef(start): ClauseRef) -> &[Lit] {
        let start = start as usize;
        &self.arena[start + HEADER..start + HEADER + self.arena[start].index()]
    }

    /// The clause's lemma. Asking for it counts as a use of the clause.
    #[inline]
    pub(super) fn cite(&mut self, ClauseRef(start): ClauseRef) -> LemmaId {
        self.arena[start as usize + 2].0 |= USED;
        LemmaId(self.arena[start as usize + 1].0)
    }

    fn watch(&mut self, clause: ClauseRef) {
        let lits = self.lits(clause);
        let (first, second, clause) =
            (lits[0], lits[1], clause.0 | if lits.len() == 2 { BINARY } else { 0 });
        self.watches[first.index()].push(Watch { blocker: second, clause });
        self.watches[second.index()].push(Watch { blocker: first, clause });
    }

    pub(super) fn too_many(&self) -> bool {
        self.deletable > FIRST_LIMIT + 300 * self.reductions + self.watches.len() / 4
    }

    /// Deletes the worse half of the learned clauses. No clause may be a reason.
    pub(super) fn reduce(&mut self) {
        let next = |arena: &[Lit], start: usize| start + HEADER + arena[start].index();
        let starts = std::iter::successors(Some(0), |&start| {
            Some(next(&self.arena, start)).filter(|&end| end < self.arena.len())
        });
        let starts: Vec<_> = starts.collect();
        let glue = |start: usize| self.arena[start + 2].0 & !USED;
        let mut deletable: Vec<_> =
            starts.iter().copied().filter(|&start| glue(start) > CORE_GLUE).collect();
        let unused = |start: usize| self.arena[start + 2].0 & USED == 0;
        deletable
            .sort_unstable_by_key(|&start| (unused(start), glue(start), std::cmp::Reverse(start)));
        let mut doomed = deletable.split_off(deletable.len() / 2);
        doomed.sort_unstable();
        self.pending.sort_unstable_by_key(|clause| clause.0);
        let (old, waiting) = (std::mem::take(&mut self.arena), std::mem::take(&mut self.pending));
        self.watches.iter_mut().for_each(Vec::clear);
        for start in starts {
            let is_pending =
                waiting.binary_search_by_key(&start, |clause| clause.0 as usize).is_ok();
            if is_pending || doomed.binary_search(&start).is_err() {
                let clause = ClauseRef(self.arena.len() as u32);
                self.arena.extend_from_slice(&old[start..next(&old, start)]);
                self.arena[clause.0 as usize + 2].0 &= !USED;
                if is_pending { self.pending.push(clause) } else { self.watch(clause) }
            }
        }
        self.deletable = deletable.len();
        self.reductions += 1;
    }
}

impl Solver {
    /// Watches the pending clauses and propagates. Returns a clause that is false, if it meets one.
    #[inline]
    pub(super) fn propagate(&mut self, theory: &mut Theory) -> Option<ClauseRef> {
        let start = self.propagated;
        let conflict = loop {
            let conflict = if let Some(&lit) = self.trail.get(self.propagated) {
                self.propagated += 1;
                self.visit(!lit)
            } else if let Some(clause) = self.clauses.pending.pop() {
                self.attach(clause)
            } else {
                break None;
            };
            if conflict.is_some() {
                break conflict;
            }
        };
        if self.levels.is_empty() {
            self.prove_units(theory, start);
        }
        conflict
    }

    /// Assigns a part of a true conjunction, which backtracking lost.
    #[cold]
    pub(super) fn imply_again(&mut self, whole: Lit, part: Lit) {
        let mut watches = self.clauses.watches[part.index()].iter();
        let watch = watches.find(|watch| watch.clause & BINARY != 0 && watch.blocker == !whole);
        self.assign(part, ClauseRef(watch.expect("the conjunction is loaded").clause & !BINARY));
    }

    /// Watches the two literals that will be unassigned first.
    fn attach(&mut self, clause: ClauseRef) -> Option<ClauseRef> {
        let (start, length) = (clause.0 as usize + HEADER, self.clauses.lits(clause).len());
        let lits = &mut self.clauses.arena[start..start + length];
        for slot in 0..2 {
            let rank = |&position: &usize| match (
                self.values[lits[position].index()],
                self.vars[lits[position].var()],
            ) {
                (Value::False, _) if lits[position] == Lit::FALSE => 0,
                (Value::False, var) => 1 + var.position,
                _ => u32::MAX,
            };
            let best = (slot..length).rev().max_by_key(rank).unwrap_or(slot);
            lits.swap(slot, best);
        }
        let (first, second) = (lits[0], lits[1]);
        self.clauses.watch(clause);
        match (self.value(first), self.value(second)) {
            (Value::False, _) => return Some(clause),
            (Value::Open, Value::False) if second == Lit::FALSE => {
                let lemma = self.clauses.cite(clause);
                self.assign_unit(first, lemma);
            }
            (Value::Open, Value::False) => self.assign(first, clause),
            _ => {}
        }
        None
    }

    #[inline]
    fn visit(&mut self, falsified: Lit) -> Option<ClauseRef> {
        if self.clauses.watches[falsified.index()].is_empty() {
            return None;
        }
        let mut watches = std::mem::take(&mut self.clauses.watches[falsified.index()]);
        let (mut kept, mut next, mut conflict) = (0, 0, None);
        while next < watches.len() {
            let mut watch = watches[next];
            next += 1;
            let mut value = self.value(watch.blocker);
            if value != Value::True && watch.clause & BINARY == 0 {
                let start = watch.clause as usize;
                let length = self.clauses.arena[start].index();
                let lits = &mut self.clauses.arena[start + HEADER..start + HEADER + length];
                watch.blocker = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
                value = self.values[watch.blocker.index()];
                if value != Value::True
                    && let Some(found) =
                        lits[2..].iter().position(|lit| self.values[lit.index()] != Value::False)
                {
                    let replacement = std::mem::replace(&mut lits[found + 2], falsified);
                    (lits[0], lits[1]) = (watch.blocker, replacement);
                    self.clauses.watches[replacement.index()].push(watch);
                    continue;
                }
            }
            watches[kept] = watch;
            kept += 1;
            match value {
                Value::True => {}
                Value::Open => self.assign(watch.blocker, ClauseRef(watch.clause & !BINARY)),
                Value::False => {
                    conflict = Some(ClauseRef(watch.clause & !BINARY));
                    break;
                }
            }
        }
        watches.drain(kept..next);
        self.clauses.watches[falsified.index()] = watches;
        conflict
    }
}
