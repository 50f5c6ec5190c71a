//! The induced transition relation, and pre-evidence for diamonds and boxes (section 4.2).
//!
//! The universal role relates all states, so `E_n` and `A_n` are `<*>_n` and `[*]_n` here.

use super::Tableau;
use super::branch::{Entry, Fact, Reason, Shelf, StateId};
use shoq_format::{Expr, Modality, Role};

/// A state y with `x ⊵ y`.
#[derive(Clone, Copy)]
pub(super) struct Successor {
    /// The representative of y.
    pub(super) state: StateId,
    /// y as the edge names it.
    pub(super) target: StateId,
    pub(super) reason: Reason,
}

impl Tableau<'_> {
    /// The edges `r x y` of x, as r and y.
    pub(super) fn edges(&self, x: StateId) -> impl Iterator<Item = (Role, Successor)> {
        self.branch.shelf(x, Shelf::Edges).filter_map(|entry| self.as_edge(entry))
    }

    pub(super) fn as_edge(&self, entry: Entry) -> Option<(Role, Successor)> {
        let Fact::Edge(role, target) = entry.fact else { return None };
        let state = self.branch.representative(target);
        Some((role, Successor { state, target, reason: entry.reason }))
    }

    /// Whether `x ▷ y` for some role and some y. The loop of a reflexive role does not count.
    pub(super) fn has_successor(&self, x: StateId) -> bool {
        self.branch.shelf(x, Shelf::Edges).next().is_some()
    }

    /// A state as a successor that needs no edge: by a universal role, or its own by a reflexive one.
    pub(super) fn implied_successor(&self, state: StateId) -> Successor {
        let reason = self.branch.why(state, Fact::Exists).expect("every state exists");
        Successor { state, target: state, reason }
    }

    /// `{y | x ⊵ʳ y} / ∼`
    pub(super) fn successors(&self, x: StateId, role: Role) -> Vec<Successor> {
        let roles = self.task.roles();
        if roles.is_universal(role) {
            return self.branch.representatives().map(|y| self.implied_successor(y)).collect();
        }
        let own = roles.is_reflexive(role).then(|| self.implied_successor(x));
        let by_edges = self.edges(x).filter(|&(sub, _)| roles.includes(sub, role)).map(|(_, y)| y);
        let mut successors: Vec<_> = own.into_iter().chain(by_edges).collect();
        successors.sort_by_key(|y| y.state);
        successors.dedup_by_key(|y| y.state);
        successors
    }

    /// The successors that lack the body of a box at x. The box is pre-evident if there are no more
    /// of them than its grade.
    pub(super) fn exceptions(&self, x: StateId, boxed: Modality) -> Vec<Successor> {
        let mut successors = self.successors(x, boxed.role);
        successors.retain(|y| !self.branch.holds(y.state, boxed.body));
        successors
    }

    /// Whether `<r>_n t x` is pre-evident: n + 1 successors have t and are known to differ.
    ///
    /// Finding such a set is a clique problem. This finds the set that the diamond's rule added, or
    /// one that a greedy pass meets. Missing another costs one application of the rule at x.
    pub(super) fn is_pre_evident(&self, x: StateId, expr: Expr, diamond: Modality) -> bool {
        if self.branch.has(x, Fact::Applied(expr)) {
            return true;
        }
        let mut candidates = self.successors(x, diamond.role);
        candidates.retain(|y| self.branch.holds(y.state, diamond.body));
        if candidates.len() as u64 <= diamond.grade || diamond.grade > super::GRADE_LIMIT {
            return false;
        }
        let mut witnesses = Vec::new();
        candidates.iter().rev().any(|y| {
            if witnesses.iter().all(|&z| self.branch.are_apart(y.state, z)) {
                witnesses.push(y.state);
            }
            witnesses.len() as u64 > diamond.grade
        })
    }
}
