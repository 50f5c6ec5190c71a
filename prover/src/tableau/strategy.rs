//! The order of rule applications, and of alternatives.
//!
//! Rules without alternatives come first, then R□ with a grade, then R∨, and the rules that create
//! states last. Each of these stages works through the facts in the order of the branch, so what is
//! left to do is four positions.

use super::backjump::Alternative;
use super::branch::{Clash, Entry, Fact, Mark, Shelf, StateId};
use super::evidence::Successor;
use super::{GRADE_LIMIT, Halt, Tableau};
use crate::Stop;
use shoq_format::{Expr, Exprs, Modality, Node, Role};

#[derive(Clone, Copy)]
enum Stage {
    Propagate,
    GradedBoxes,
    Disjunctions,
    Diamonds,
}

const STAGES: [Stage; 4] =
    [Stage::Propagate, Stage::GradedBoxes, Stage::Disjunctions, Stage::Diamonds];

#[derive(Clone, Copy, Default)]
pub(super) struct Agenda {
    /// For each stage, the first fact that it is not done with.
    next: [usize; STAGES.len()],
    /// The branch on which the diamonds were last started over.
    restarted_at: Option<Mark>,
}

/// What is known of each expression as a disjunct, by [`Expr::index`].
pub(super) struct Disjuncts {
    /// The disjunctions that it is in.
    within: Vec<Vec<Expr>>,
    /// An estimate of the states that it needs.
    cost: Vec<u64>,
}

impl Disjuncts {
    pub(super) fn new(exprs: &Exprs) -> Self {
        let mut within = vec![Vec::new(); 2 * exprs.rows()];
        let mut cost: Vec<u64> = Vec::with_capacity(2 * exprs.rows());
        for expr in (0..exprs.rows()).map(Expr::from_row) {
            let of = |part: Expr| cost[part.index()];
            let both_signs = match exprs.node(expr) {
                Node::And(parts) => {
                    parts.iter().for_each(|&part| within[(!part).index()].push(!expr));
                    let sum = parts.iter().fold(0, |sum, &part| of(part).saturating_add(sum));
                    [sum, parts.iter().map(|&part| of(!part)).min().unwrap_or(0)]
                }
                Node::Diamond(Modality { grade, body, .. }) => {
                    [(grade + 1).saturating_mul(of(body).saturating_add(2)), 1]
                }
                Node::At(_, body) => [of(body), of(!body)],
                _ => [0, 0],
            };
            cost.extend(both_signs);
        }
        Self { within, cost }
    }
}

impl Tableau<'_> {
    /// Extends the branch until it is maximal, taking the first alternative of each rule.
    pub(super) fn saturate(&mut self) -> Result<(), Halt> {
        loop {
            self.pay()?;
            let pending =
                |stage: Stage| Some((stage, self.branch.entry(self.agenda.next[stage as usize])?));
            if let Some((stage, entry)) = STAGES.into_iter().find_map(pending) {
                self.work_on(stage, entry)?;
            } else if self.agenda.restarted_at == Some(self.branch.mark()) {
                return Ok(());
            } else {
                // A blocked state may have gained formulas or successors since it was passed.
                self.agenda.restarted_at = Some(self.branch.mark());
                self.agenda.next[Stage::Diamonds as usize] = 0;
            }
        }
    }

    /// Applies rules that the fact calls for. The later stages apply one at a time, and stay with
    /// the fact until it calls for no more.
    fn work_on(&mut self, stage: Stage, entry: Entry) -> Result<(), Halt> {
        let before = self.branch.mark();
        // The representative of a merged state has its facts, later on the branch if they were new.
        if self.branch.is_representative(entry.state) {
            match (stage, entry.expr()) {
                (Stage::Propagate, _) => self.propagate(entry)?,
                (Stage::Disjunctions, Some(t)) if self.branch.exprs.as_and(!t).is_some() => {
                    self.rule_or(entry, t, usize::MAX)?;
                }
                (Stage::GradedBoxes, _) => self.enforce_graded_boxes(entry)?,
                (Stage::Diamonds, Some(t)) => self.witness(entry, t)?,
                _ => {}
            }
        }
        if matches!(stage, Stage::Propagate) || self.branch.mark() == before {
            self.agenda.next[stage as usize] += 1;
        }
        Ok(())
    }

    /// Applies every rule with one alternative that has the fact as a premise.
    fn propagate(&mut self, entry: Entry) -> Result<(), Halt> {
        let x = entry.state;
        match entry.fact {
            Fact::Exists => {
                self.rule_axioms(entry)?;
                for boxed in self.global_boxes.clone() {
                    self.send_globally(boxed, x)?;
                }
            }
            Fact::Holds(t) => {
                self.unfold(entry, t)?;
                self.narrow_disjunctions(x, !t)?;
            }
            Fact::Refused(t) => self.narrow_disjunctions(x, t)?,
            Fact::Edge(..) => {
                let boxes: Vec<_> = self.branch.shelf(x, Shelf::Boxes).collect();
                if let Some(edge) = self.as_edge(entry) {
                    boxes.into_iter().try_for_each(|boxed| self.send_along(boxed, edge))?;
                }
            }
            Fact::Apart(_) | Fact::Applied(_) => {}
        }
        Ok(())
    }

    fn unfold(&mut self, entry: Entry, t: Expr) -> Result<(), Halt> {
        match self.branch.exprs.node(t) {
            Node::And(_) if t.is_negated() => self.rule_or(entry, t, 1)?,
            Node::And(_) => self.rule_and(entry, t)?,
            Node::Nominal(a) => self.rule_nominal(entry, t, a)?,
            Node::At(a, body) => self.rule_at(entry, t, a, body.negated_if(t.is_negated()))?,
            Node::Diamond(dual) if t.is_negated() => self.unfold_box(entry, t, dual.role)?,
            _ => {}
        }
        Ok(())
    }

    /// Applies R∨ to the disjunctions of x that have one alternative left, now that t is refuted.
    fn narrow_disjunctions(&mut self, x: StateId, t: Expr) -> Result<(), Halt> {
        for position in 0..self.disjuncts.within.get(t.index()).map_or(0, Vec::len) {
            let (or, state) =
                (self.disjuncts.within[t.index()][position], self.branch.representative(x));
            if let Some(reason) = self.branch.why(state, Fact::Holds(or)) {
                self.rule_or(Entry { state, fact: Fact::Holds(or), reason }, or, 1)?;
            }
        }
        Ok(())
    }

    fn unfold_box(&mut self, entry: Entry, t: Expr, role: Role) -> Result<(), Clash> {
        let (x, roles) = (entry.state, self.task.roles());
        if !roles.is_universal(role) {
            if let Some((_, boxed)) = self.plain_box(entry).filter(|_| roles.is_reflexive(role)) {
                self.rule_plain_box(entry, t, boxed.body, self.implied_successor(x))?;
            }
            let edges: Vec<_> = self.edges(x).collect();
            edges.into_iter().try_for_each(|edge| self.send_along(entry, edge))?;
        } else if !self.branch.has(self.anywhere(), Fact::Applied(t)) {
            self.branch.add(self.anywhere(), Fact::Applied(t), entry.reason)?;
            self.global_boxes.push(entry);
            let states: Vec<_> = self.branch.representatives().collect();
            states.into_iter().try_for_each(|y| self.send_globally(entry, y))?;
        }
        Ok(())
    }

    fn as_box(&self, entry: Entry) -> Option<(Expr, Modality)> {
        entry.expr().and_then(|t| Some((t, self.branch.exprs.as_box(t)?)))
    }

    fn plain_box(&self, entry: Entry) -> Option<(Expr, Modality)> {
        self.as_box(entry).filter(|(_, boxed)| boxed.grade == 0)
    }

    /// R_A, if the global box has no grade.
    fn send_globally(&mut self, entry: Entry, y: StateId) -> Result<(), Clash> {
        let Some((t, boxed)) = self.plain_box(entry) else { return Ok(()) };
        self.rule_plain_box(entry, t, boxed.body, self.implied_successor(y))
    }

    /// R□ and R_T, if the box has no grade and its role includes that of the edge.
    fn send_along(&mut self, entry: Entry, (role, y): (Role, Successor)) -> Result<(), Clash> {
        let roles = self.task.roles();
        match self.plain_box(entry) {
            Some((t, boxed))
                if roles.includes(role, boxed.role) && !roles.is_universal(boxed.role) =>
            {
                self.rule_plain_box(entry, t, boxed.body, y)?;
                self.rule_transitive(entry, t, boxed, (role, y))
            }
            _ => Ok(()),
        }
    }

    /// Applies R□ or R_A to a graded box to which the fact may have given too many exceptions.
    fn enforce_graded_boxes(&mut self, entry: Entry) -> Result<(), Halt> {
        let is_global = |role| self.task.roles().is_universal(role);
        let local =
            |&entry: &Entry| self.as_box(entry).is_some_and(|(_, boxed)| !is_global(boxed.role));
        let suspects = match entry.fact {
            Fact::Holds(_) if local(&entry) => vec![entry],
            Fact::Edge(..) => self.branch.shelf(entry.state, Shelf::Boxes).filter(local).collect(),
            Fact::Applied(t) if t.is_negated() => self.global_boxes.clone(),
            Fact::Exists => self.global_boxes.clone(),
            _ => return Ok(()),
        };
        for suspect in suspects {
            let Some((t, boxed)) = self.as_box(suspect).filter(|(_, boxed)| boxed.grade > 0) else {
                continue;
            };
            let exceptions = self.exceptions(suspect.state, boxed);
            if exceptions.len() as u64 > boxed.grade {
                let chosen = self.tightest(exceptions, boxed)?;
                return self.rule_box(suspect, t, boxed.body, &chosen);
            }
        }
        Ok(())
    }

    /// Picks the set Y for a graded box greedily, so that many of its alternatives close at once.
    fn tightest(
        &mut self,
        exceptions: Vec<Successor>,
        boxed: Modality,
    ) -> Result<Vec<Successor>, Stop> {
        if boxed.grade > GRADE_LIMIT {
            return Err(Stop::Size);
        }
        let refuted = |y: &Successor| self.branch.refutation(y.state, boxed.body).is_some();
        let mut scored: Vec<_> =
            exceptions.into_iter().map(|y| (usize::from(refuted(&y)), y)).collect();
        let mut chosen = Vec::new();
        while chosen.len() as u64 <= boxed.grade {
            let best = (0..scored.len()).max_by_key(|&position| scored[position].0);
            let (_, z) = scored.remove(best.expect("there are more exceptions than the grade"));
            for (score, y) in &mut scored {
                *score += usize::from(self.branch.are_apart(y.state, z.state));
            }
            chosen.push(z);
            self.pay()?;
        }
        Ok(chosen)
    }

    /// Applies R_E or R◇ to a diamond that is not quasi-evident, or first the cut of the repair.
    fn witness(&mut self, entry: Entry, t: Expr) -> Result<(), Halt> {
        let Some(diamond) = self.branch.exprs.as_diamond(t) else { return Ok(()) };
        let global = self.task.roles().is_universal(diamond.role);
        let x = if global { self.anywhere() } else { entry.state };
        if self.is_pre_evident(x, t, diamond) {
            return Ok(());
        }
        if !global && !self.has_successor(x) {
            if let Some((modality, body)) = self.undecided_body(x) {
                return self.rule_decide(modality, body);
            }
            if self.blocker(x).is_some() {
                return Ok(());
            }
        }
        self.rule_diamond(entry, t, diamond)
    }

    /// Alternatives are tried in ascending order of this: cheap formulas, then equations, and last
    /// those that close at once.
    pub(super) fn rank(&self, alternative: Alternative) -> (u8, u64) {
        match alternative {
            Alternative::Add(x, Fact::Holds(t)) if self.branch.refutation(x, t).is_some() => (2, 0),
            Alternative::Add(_, Fact::Holds(t)) => (0, self.disjuncts.cost[t.index()]),
            Alternative::Add(..) => (0, 0),
            Alternative::Equate(y, z) => (1 + u8::from(self.branch.are_apart(y, z)), 0),
        }
    }
}
