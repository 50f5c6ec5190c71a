//! Conflict analysis. Each learned clause and each core is logged with the hints that replay it.

use super::clauses::ClauseRef;
use super::{Core, Lit, Solver};
use crate::fast::theory::Theory;
use shoq_format::certificate::LemmaId;

/// How deep minimisation follows reasons.
const DEPTH: u32 = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Seen {
    #[default]
    No,
    /// In the clause, resolved, or implied by the clause's literals.
    Yes,
    /// Not implied by the clause's literals.
    Poison,
}

#[derive(Default)]
pub(super) struct Scratch {
    pub(super) seen: Vec<Seen>,
    touched: Vec<usize>,
    /// The false literals of the clause being learned.
    clause: Vec<Lit>,
    /// Hints that must come first, in order.
    early: Vec<LemmaId>,
    /// The other hints, last first.
    late: Vec<LemmaId>,
    levels: Vec<u32>,
}

impl Scratch {
    fn set(&mut self, var: usize, seen: Seen) {
        self.seen[var] = seen;
        self.touched.push(var);
    }
}

impl Solver {
    /// Takes a false literal into the analysis. Tells whether it is new and above level 0.
    #[inline]
    fn meet(&mut self, lit: Lit) -> bool {
        if self.analysis.seen[lit.var()] != Seen::No || lit == Lit::FALSE {
            return false;
        }
        self.analysis.set(lit.var(), Seen::Yes);
        let var = self.vars[lit.var()];
        if var.level == 0 {
            self.analysis.early.push(var.unit);
        }
        var.level > 0
    }

    /// Logs the clause under way, and clears the scratch space but for the clause.
    fn log_clause(&mut self, theory: &mut Theory) -> LemmaId {
        let Scratch { clause, early, late, .. } = &self.analysis;
        let assumed = clause.iter().map(|&lit| self.expr(!lit));
        let lemma = theory.log.chain(assumed, early.iter().chain(late.iter().rev()).copied());
        let Scratch { seen, touched, early, late, .. } = &mut self.analysis;
        touched.drain(..).for_each(|var| seen[var] = Seen::No);
        early.clear();
        late.clear();
        lemma
    }

    /// Gives a lemma to each literal that a clause implied at level 0, from `start` on the trail.
    pub(super) fn prove_units(&mut self, theory: &mut Theory, start: usize) {
        for position in start..self.trail.len() {
            let lit = self.trail[position];
            let reason = std::mem::replace(&mut self.vars[lit.var()].reason, ClauseRef::NONE);
            if reason != ClauseRef::NONE {
                let last = self.clauses.cite(reason);
                let others = self
                    .clauses
                    .lits(reason)
                    .iter()
                    .filter(|&&other| other != lit && other != Lit::FALSE);
                let hints = others.map(|other| self.vars[other.var()].unit).chain([last]);
                self.vars[lit.var()].unit = theory.log.chain([self.expr(!lit)], hints);
            }
        }
    }

    /// Learns the first-UIP clause of a conflict and jumps back, by at most `longest_jump` levels.
    pub(super) fn learn(&mut self, theory: &mut Theory, conflict: ClauseRef, longest_jump: usize) {
        theory.conflicts += 1;
        let level = self
            .clauses
            .lits(conflict)
            .iter()
            .map(|lit| self.vars[lit.var()].level)
            .max()
            .unwrap_or(0);
        let last = self.resolve(conflict, level);
        self.minimise();
        self.analysis.clause.extend(last);
        let lemma = self.log_clause(theory);
        if last.is_none() {
            self.refuted = Some(lemma);
            return;
        }
        let Scratch { clause, levels, .. } = &mut self.analysis;
        levels.clear();
        levels.extend(clause.iter().map(|lit| self.vars[lit.var()].level));
        let target = levels[..levels.len() - 1].iter().max().map_or(0, |&second| second as usize);
        // All inputs count as one level.
        levels.iter_mut().for_each(|level| *level = (*level).max(self.inputs.len() as u32));
        levels.sort_unstable();
        levels.dedup();
        let glue = if clause.len() <= 2 {
            1
        } else {
            (levels.len() as u32).max(if clause.len() > 8 { 3 } else { 1 })
        };
        self.clauses.add(clause.iter().rev().copied(), lemma, glue);
        self.order.conflict();
        let level = level as usize;
        self.backtrack(if level - target > longest_jump { level - 1 } else { target });
    }

    /// Resolves until one literal of `level` is left, and returns it. The others go in the clause.
    fn resolve(&mut self, conflict: ClauseRef, level: u32) -> Option<Lit> {
        self.analysis.clause.clear();
        let mut position =
            self.levels.get(level as usize).map_or(self.trail.len(), |next| next.trail as usize);
        let (mut reason, mut open) = (conflict, 0);
        loop {
            self.analysis.late.push(self.clauses.cite(reason));
            for index in 0..self.clauses.lits(reason).len() {
                let lit = self.clauses.lits(reason)[index];
                if self.meet(lit) {
                    self.order.bump(lit.var());
                    if self.vars[lit.var()].level == level {
                        open += 1
                    } else {
                        self.analysis.clause.push(lit)
                    }
                }
            }
            let pending = |lit: &Lit| {
                self.analysis.seen[lit.var()] == Seen::Yes && self.vars[lit.var()].level == level
            };
            position = self.trail[..position].iter().rposition(pending).filter(|_| level > 0)?;
            open -= 1;
            if open == 0 {
                return Some(!self.trail[position]);
            }
            reason = self.vars[self.trail[position].var()].reason;
        }
    }

    /// Drops the literals that the others imply. Their reasons become early hints, in trail order.
    fn minimise(&mut self) {
        let mut clause = std::mem::take(&mut self.analysis.clause);
        let levels =
            clause.iter().fold(0u64, |levels, lit| levels | 1 << (self.vars[lit.var()].level % 64));
        clause.sort_unstable_by_key(|lit| self.vars[lit.var()].position);
        clause.retain(|&lit| !self.is_implied(lit, levels, 0));
        self.analysis.clause = clause;
    }

    fn is_implied(&mut self, lit: Lit, levels: u64, depth: u32) -> bool {
        let var = self.vars[lit.var()];
        if var.reason == ClauseRef::NONE || levels & 1 << (var.level % 64) == 0 || depth > DEPTH {
            return false;
        }
        for index in 0..self.clauses.lits(var.reason).len() {
            let other = self.clauses.lits(var.reason)[index];
            match self.analysis.seen[other.var()] {
                Seen::Yes => {}
                _ if other.var() == lit.var() => {}
                Seen::Poison => return false,
                Seen::No if self.vars[other.var()].level == 0 => _ = self.meet(other),
                Seen::No => {
                    let implied = self.is_implied(other, levels, depth + 1);
                    self.analysis.set(other.var(), if implied { Seen::Yes } else { Seen::Poison });
                    if !implied {
                        return false;
                    }
                }
            }
        }
        self.analysis.early.push(self.clauses.cite(var.reason));
        true
    }

    /// The decisions that make `failed` false, and `failed` itself.
    pub(super) fn core(&mut self, theory: &mut Theory, failed: Lit) -> Core {
        self.analysis.clause.clear();
        let mut open = usize::from(self.meet(failed));
        let mut position = if open > 0 { self.vars[failed.var()].position as usize + 1 } else { 0 };
        while open > 0 {
            position -= 1;
            let (lit, var) = (self.trail[position], self.vars[self.trail[position].var()]);
            if self.analysis.seen[lit.var()] != Seen::Yes || var.level == 0 {
                continue;
            }
            open -= 1;
            if var.reason == ClauseRef::NONE {
                self.analysis.clause.push(!lit);
                continue;
            }
            self.analysis.late.push(self.clauses.cite(var.reason));
            for index in 0..self.clauses.lits(var.reason).len() {
                open += usize::from(self.meet(self.clauses.lits(var.reason)[index]));
            }
        }
        self.analysis.clause.push(!failed);
        let lemma = self.log_clause(theory);
        Core { exprs: self.analysis.clause.iter().map(|&lit| self.expr(!lit)).collect(), lemma }
    }
}
