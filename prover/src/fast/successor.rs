//! One successor: its seed, and the node that serves it.

use super::explore::Attempt;
use super::graph::{NodeId, Owner, Share, Status};
use super::solver::{Core, Kind};
use super::stamps::Stamps;
use super::theory::{Theory, X, Y};
use super::{Engine, Halt};
use shoq_format::certificate::Step;
use shoq_format::{Expr, Modality, Role};

#[derive(Default)]
pub(super) struct Scratch {
    seed: Vec<Expr>,
    pub(super) seen: Stamps,
}

/// A node to serve a seed, or why there can be none.
pub(super) type Successor = Result<NodeId, Core>;

/// An expression that a box sends along an edge.
#[derive(Clone, Copy)]
pub(super) struct Sent {
    pub(super) expr: Expr,
    pub(super) from: Expr,
    /// Whether it is a box again, by the rule for transitive roles, and not the body.
    pub(super) transitive: bool,
}

impl Sent {
    pub(super) fn step(self) -> Step {
        if self.transitive {
            Step::Transitive(X, self.from, Y, self.expr)
        } else {
            Step::Box(X, self.from, vec![Y])
        }
    }
}

impl Theory<'_> {
    /// Shows what the boxes send along an edge of `role`.
    #[inline]
    pub(super) fn send(&mut self, boxes: &[Expr], role: Role, mut receive: impl FnMut(Sent)) {
        for &from in boxes {
            let Some(Modality { role: outer, body, .. }) = self.exprs.as_box(from) else {
                continue;
            };
            if !self.roles.includes(role, outer) {
                continue;
            }
            if self.roles.is_transitive(outer) {
                receive(Sent { expr: from, from, transitive: true });
                if self.roles.is_reflexive(outer) {
                    continue;
                }
            } else if !self.roles.is_simple(outer) {
                for between in self.transitive_above(role) {
                    if self.roles.includes(between, outer) {
                        receive(Sent {
                            expr: self.exprs.boxed(between, 0, body),
                            from,
                            transitive: true,
                        });
                    }
                }
            }
            receive(Sent { expr: body, from, transitive: false });
        }
    }

    pub(super) fn diamond(&self, expr: Expr) -> Modality {
        self.exprs.as_diamond(expr).expect("the expression is a diamond")
    }
}

impl Engine<'_> {
    pub(super) fn layer_below(&self, id: NodeId) -> u8 {
        (self.graph[id].layer + 1) % self.layers
    }

    /// Makes `seed` what one successor of the node must satisfy to serve all these diamonds. What
    /// the boxes send comes first, since siblings share it.
    pub(super) fn seed_for(&mut self, id: NodeId, diamonds: &[Expr], seed: &mut Vec<Expr>) {
        let seen = &mut self.successors.seen;
        seen.clear();
        seen.insert(Expr::TRUE.index());
        seed.clear();
        let mut add = |expr: Expr| seed.extend(seen.insert(expr.index()).then_some(expr));
        let mut last = None;
        for &diamond in diamonds {
            let role = self.theory.diamond(diamond).role;
            if last.replace(role) != Some(role) {
                self.theory.send(self.graph[id].label.of(Kind::Box), role, |sent| add(sent.expr));
            }
        }
        diamonds.iter().for_each(|&diamond| add(self.theory.diamond(diamond).body));
    }

    /// Serves one diamond, or several that `cap` merges, with one node. `sent` is the node that
    /// was last walked for it.
    pub(super) fn serve(
        &mut self,
        id: NodeId,
        diamonds: &[Expr],
        cap: Option<Expr>,
        sent: &mut Option<NodeId>,
    ) -> Result<Attempt, Halt> {
        let grade = self.theory.diamond(diamonds[0]).grade;
        let nodes = self.graph.len();
        let target = match sent
            .map_or_else(|| self.successor_for(id, diamonds, grade), |node| Ok(Ok(node)))?
        {
            Ok(node) => node,
            Err(core) => return self.refute_successor(id, diamonds, cap, &core),
        };
        // A new node has this very seed, so it is the one to ask again.
        *sent = sent.or((self.graph.len() > nodes).then_some(target));
        // A named state is walked from the queue, and never dies.
        if !matches!(self.graph[target].owner, Owner::Named(_)) {
            if self.is_dead(target) || self.may_be_scarce(target) && self.settle(target)?.is_none()
            {
                return self.refute_successor(id, diamonds, cap, &self.core(target).clone());
            }
            let node = &self.graph[target];
            let limited = grade > 0 && node.alias.is_some()
                || id != self.world.node && self.is_scarce(target);
            if node.labelled && limited {
                self.graph[id].extra().must_count = true;
                return Ok(Attempt::Again);
            }
            if node.status == Status::Idle {
                return Ok(Attempt::Descend(target));
            }
        }
        self.connect(id, diamonds, target);
        Ok(Attempt::Met)
    }

    /// A scarce node is not walked for its predecessor's sake, so its label must be known first.
    fn may_be_scarce(&self, id: NodeId) -> bool {
        self.world.is_bounded() && !self.graph[id].labelled && self.graph[id].status == Status::Idle
    }

    fn connect(&mut self, id: NodeId, diamonds: &[Expr], target: NodeId) {
        self.graph.link(id, target);
        let node = &mut self.graph[id];
        for &diamond in diamonds {
            let Modality { role, grade, .. } = self.theory.diamond(diamond);
            if grade > 0 {
                node.extra().shares.push(Share {
                    role,
                    target,
                    first: 0,
                    count: grade + 1,
                    spare: None,
                });
            } else if node.edges.last() != Some(&(role, target)) {
                node.edges.push((role, target));
            }
        }
    }

    fn successor_for(
        &mut self,
        id: NodeId,
        diamonds: &[Expr],
        grade: u64,
    ) -> Result<Successor, Halt> {
        let mut seed = std::mem::take(&mut self.successors.seed);
        self.seed_for(id, diamonds, &mut seed);
        self.theory.budget.spend(seed.len() + self.graph[id].label.of(Kind::Box).len())?;
        let named = if grade == 0 && self.theory.has_nominals {
            self.named_successor(id, &seed)?
        } else {
            None
        };
        let successor = named.unwrap_or_else(|| Ok(self.node_for(&seed, self.layer_below(id))));
        self.successors.seed = seed;
        Ok(successor)
    }
}
