//! What every part of the engine shares: the expressions, what is known of them, and the proof log.

use super::triggers::Triggers;
use crate::budget::Budget;
use crate::proof::Log;
use hashbrown::HashMap;
use shoq_format::certificate::{LemmaId, State};
use shoq_format::{Expr, Exprs, Node, Role, RoleOrder, Task};
use std::sync::Arc;

/// The state that a lemma speaks of.
pub(super) const X: State = State::ASSUMED;
/// The first successor that a lemma's tableau adds.
pub(super) const Y: State = State::Fresh(1);

/// What the models are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Any model will do, so few states are best.
    Decide,
    /// Subsumers are read off the states, so few propositions are best.
    Classify,
}

#[derive(Clone)]
pub(crate) struct Theory<'a> {
    pub(crate) task: &'a Task,
    pub(super) roles: &'a RoleOrder,
    pub(crate) exprs: Exprs,
    pub(crate) log: Log,
    pub(super) budget: Budget,
    pub(super) purpose: Purpose,
    pub(super) triggers: Arc<Triggers>,
    /// The axioms, with conjunctions taken apart, and the lemma that says so of each.
    pub(super) axioms: Vec<(Expr, LemmaId)>,
    /// By row: whether it is the body of a modality, and so may be asked of a successor.
    bodies: Vec<bool>,
    /// By [`Expr::index`]: a guess at how much it adds to a model.
    costs: Vec<u16>,
    /// For a diamond, those with the same role and body and the nearest grades.
    neighbours: HashMap<Expr, Vec<Expr>>,
    /// Whether a label may leave out conjuncts that are bodies. A bounded world looks for them.
    pub(super) may_hide_parts: bool,
    /// Whether the task has an expression `{a}`.
    pub(super) has_nominals: bool,
    pub(crate) decisions: u64,
    pub(crate) conflicts: u64,
}

impl<'a> Theory<'a> {
    pub(crate) fn new(task: &'a Task, exprs: Exprs, budget: Budget, purpose: Purpose) -> Self {
        let mut log = Log::default();
        let axioms = split_axioms(task, &exprs, &mut log);
        let mut bodies = vec![false; exprs.rows()];
        let mut may_hide_parts = true;
        for diamond in (0..exprs.rows()).filter_map(|row| exprs.as_diamond(Expr::from_row(row))) {
            bodies[diamond.body.row()] = true;
            may_hide_parts &= diamond.grade == 0 || !task.roles().is_universal(diamond.role);
        }
        Self {
            task,
            roles: task.roles(),
            triggers: Arc::new(Triggers::new(task, &exprs, &axioms)),
            costs: costs(task.roles(), &exprs, purpose),
            neighbours: neighbours(&exprs),
            has_nominals: (0..exprs.rows())
                .any(|row| matches!(exprs.node(Expr::from_row(row)), Node::Nominal(_))),
            exprs,
            log,
            budget,
            purpose,
            axioms,
            bodies,
            may_hide_parts,
            decisions: 0,
            conflicts: 0,
        }
    }

    pub(super) fn is_body(&self, expr: Expr) -> bool {
        self.bodies.get(expr.row()).is_none_or(|&body| body)
    }

    pub(super) fn cost(&self, expr: Expr) -> u16 {
        self.costs.get(expr.index()).copied().unwrap_or(u16::MAX)
    }

    /// Whether it has one value at all states.
    pub(super) fn is_global(&self, expr: Expr) -> bool {
        match self.exprs.node(expr) {
            Node::Diamond(diamond) => self.roles.is_universal(diamond.role),
            other => matches!(other, Node::At(..)),
        }
    }

    /// The transitive roles that include `role`.
    pub(super) fn transitive_above(&self, role: Role) -> impl Iterator<Item = Role> + use<'a> {
        let roles = self.roles;
        roles.above(role).iter().copied().filter(move |&above| roles.is_transitive(above))
    }

    pub(super) fn neighbours(&self, diamond: Expr) -> Vec<Expr> {
        if self.neighbours.is_empty() {
            Vec::new()
        } else {
            self.neighbours.get(&diamond).cloned().unwrap_or_default()
        }
    }
}

fn split_axioms(task: &Task, exprs: &Exprs, log: &mut Log) -> Vec<(Expr, LemmaId)> {
    let mut seen = vec![false; 2 * exprs.rows()];
    let (mut axioms, mut pending) = (Vec::new(), Vec::new());
    for axiom in task.axioms() {
        pending.push((axiom, log.axiom(axiom)));
        while let Some((whole, lemma)) = pending.pop() {
            if std::mem::replace(&mut seen[whole.index()], true) {
                continue;
            }
            let Some(parts) = exprs.as_and(whole) else {
                axioms.push((whole, lemma));
                continue;
            };
            for &part in parts {
                let step = log.conjunct(whole, part);
                pending.push((part, log.chain([!part], [lemma, step])));
            }
        }
    }
    axioms
}

fn costs(roles: &RoleOrder, exprs: &Exprs, purpose: Purpose) -> Vec<u16> {
    let mut costs: Vec<u16> = Vec::with_capacity(2 * exprs.rows());
    for row in 0..exprs.rows() {
        let cost = |expr: Expr| costs[expr.index()];
        let (positive, negative) = match exprs.node(Expr::from_row(row)) {
            Node::Prop(_) => (if purpose == Purpose::Classify { 60 } else { 1 }, 0),
            Node::Nominal(_) => (200, 0),
            Node::And(parts) => (
                parts.iter().fold(0u16, |sum, &part| sum.saturating_add(cost(part))),
                parts.iter().map(|&part| cost(!part)).min().unwrap_or(0),
            ),
            Node::Diamond(diamond) if roles.is_universal(diamond.role) => (40, 400),
            Node::Diamond(diamond) if roles.is_reflexive(diamond.role) => {
                (16, cost(!diamond.body).saturating_add(3))
            }
            Node::Diamond(diamond) => (if diamond.grade > 0 { 24 } else { 16 }, 3),
            Node::At(..) => (40, 40),
            _ => (0, u16::MAX),
        };
        costs.extend([positive, negative]);
    }
    costs
}

fn neighbours(exprs: &Exprs) -> HashMap<Expr, Vec<Expr>> {
    let all = (0..exprs.rows())
        .map(Expr::from_row)
        .filter_map(|expr| Some((exprs.as_diamond(expr)?, expr)));
    let mut neighbours: HashMap<_, Vec<_>> = HashMap::new();
    if all.clone().any(|(diamond, _)| diamond.grade > 0) {
        let mut sorted: Vec<_> = all
            .map(|(diamond, expr)| ((diamond.role, diamond.body), diamond.grade, expr))
            .collect();
        sorted.sort_unstable();
        for pair in sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            neighbours.entry(pair[0].2).or_default().push(pair[1].2);
            neighbours.entry(pair[1].2).or_default().push(pair[0].2);
        }
    }
    neighbours
}
