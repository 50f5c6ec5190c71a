//! One successor: its seed, and the lemma that its failure gives its predecessor.

use super::explore::Attempt;
use super::graph::{NodeId, Owner, Share, Status};
use super::solver::{Core, Kind};
use super::stamps::Stamps;
use super::theory::{Theory, X, Y};
use super::{Engine, Halt};
use hashbrown::HashSet;
use shoq_format::certificate::{State, Step};
use shoq_format::{Expr, Modality, Role};

#[derive(Default)]
pub(super) struct Scratch {
    seed: Vec<Expr>,
    pub(super) seen: Stamps,
    /// By the row of a diamond: the number of the last failure that it caused.
    failed: Vec<u32>,
    failures: u32,
    /// The diamonds that the solver of a layer knows to imply `<r>true`.
    weakened: HashSet<(u8, Expr)>,
}

impl Scratch {
    pub(super) fn last_failure(&self, diamond: Expr) -> u32 {
        self.failed.get(diamond.row()).copied().unwrap_or(0)
    }

    fn note_failure(&mut self, diamond: Expr) {
        self.failures = self.failures.wrapping_add(1);
        self.failed.resize(self.failed.len().max(diamond.row() + 1), 0);
        self.failed[diamond.row()] = self.failures;
    }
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
        let Modality { role, grade, .. } = self.theory.diamond(diamonds[0]);
        let is_world = self.graph[id].owner == Owner::World;
        let target = match *sent {
            Some(node) => node,
            None => {
                let nodes = self.graph.len();
                let node = match self.successor_for(id, diamonds, grade)? {
                    Ok(node) => node,
                    Err(core) => return self.refute_successor(id, diamonds, cap, &core),
                };
                // A new node has this very seed, so it is the one to ask again.
                *sent = (self.graph.len() > nodes).then_some(node);
                node
            }
        };
        // A named state is walked from the queue, and never dies.
        let is_named = matches!(self.graph[target].owner, Owner::Named(_));
        if self.world.is_bounded()
            && !is_named
            && !self.is_dead(target)
            && !self.graph[target].labelled
            && self.graph[target].status == Status::Idle
        {
            self.settle(target)?;
        }
        if self.is_dead(target) {
            return self.refute_successor(id, diamonds, cap, &self.core(target).clone());
        }
        let node = &self.graph[target];
        if node.labelled
            && !is_named
            && (grade > 0 && node.alias.is_some() || !is_world && self.is_scarce(target))
        {
            self.graph[id].extra().must_count = true;
            return Ok(Attempt::Again);
        }
        if node.status == Status::Idle && !is_named {
            return Ok(Attempt::Descend(target));
        }
        self.graph.link(id, target);
        if grade > 0 {
            self.graph[id].extra().shares.push(Share {
                role,
                target,
                first: 0,
                count: grade + 1,
                spare: None,
            });
        } else {
            let edges = &mut self.graph[id].edges;
            diamonds.iter().map(|&diamond| (self.theory.diamond(diamond).role, target)).for_each(
                |edge| {
                    if edges.last() != Some(&edge) {
                        edges.push(edge);
                    }
                },
            );
        }
        Ok(Attempt::Met)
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

    /// Turns the core of a dead successor into a lemma about the diamonds and boxes behind it.
    fn refute_successor(
        &mut self,
        id: NodeId,
        diamonds: &[Expr],
        cap: Option<Expr>,
        core: &Core,
    ) -> Result<Attempt, Halt> {
        self.successors.note_failure(diamonds[0]);
        let mut missing: HashSet<_> =
            core.exprs.iter().copied().filter(|&expr| expr != Expr::TRUE).collect();
        let (mut used, mut assumed, mut sends) = (Vec::new(), Vec::new(), Vec::new());
        let mut needs_body = false;
        for same_role in diamonds
            .chunk_by(|&left, &right| {
                self.theory.diamond(left).role == self.theory.diamond(right).role
            })
            .collect::<Vec<_>>()
        {
            let before = sends.len();
            let role = self.theory.diamond(same_role[0]).role;
            self.theory.send(self.graph[id].label.of(Kind::Box), role, |sent| {
                if missing.remove(&sent.expr) {
                    assumed.push(sent.from);
                    sends.push(sent.step());
                }
            });
            let with_body: Vec<_> = same_role
                .iter()
                .filter(|&&diamond| missing.remove(&self.theory.diamond(diamond).body))
                .collect();
            needs_body |= !with_body.is_empty();
            used.extend((with_body.is_empty() && sends.len() > before).then_some(same_role[0]));
            used.extend(with_body);
        }
        for &given in core.exprs.iter().filter(|expr| missing.contains(*expr)) {
            assumed.push(given);
            sends.push(Step::Global(X, given, Y));
        }
        if used.is_empty() {
            used.push(diamonds[0]);
        }
        if !needs_body && used.len() == 1 && self.graph[id].owner != Owner::World {
            used[0] = self.weaken_diamonds(id, self.theory.diamond(used[0]).role);
        }
        let mut steps: Vec<_> = used.iter().map(|&diamond| Step::Diamond(X, diamond, 1)).collect();
        let merges = (2..=used.len() as u32)
            .filter_map(|other| Some(Step::Box(X, cap?, vec![Y, State::Fresh(other)])));
        steps.extend(merges.chain(sends));
        // Each merge leaves two alternatives in which a successor satisfies `false`.
        steps.extend(
            [Step::Lemma(Y, core.lemma)]
                .into_iter()
                .chain(std::iter::repeat_n(Step::Close, 2 * used.len() - 1)),
        );
        assumed.extend(cap.filter(|_| used.len() > 1).into_iter().chain(used));
        assumed.sort_unstable();
        assumed.dedup();
        let lemma = self.theory.log.tableau(assumed.iter().copied(), steps);
        self.refute_label(id, &assumed, lemma).map(|()| Attempt::Again)
    }

    /// Returns `<role>true`, and has the solver know that the node's diamonds on `role` imply it.
    fn weaken_diamonds(&mut self, id: NodeId, role: Role) -> Expr {
        let weakest = self.theory.exprs.diamond(role, 0, Expr::TRUE);
        for position in 0..self.graph[id].label.of(Kind::Diamond).len() {
            let diamond = self.graph[id].label.of(Kind::Diamond)[position];
            if diamond != weakest
                && self.theory.diamond(diamond).role == role
                && self.successors.weakened.insert((self.graph[id].layer, diamond))
            {
                let steps =
                    [Step::Diamond(X, diamond, 1), Step::Box(X, !weakest, vec![Y]), Step::Close];
                let lemma = self.theory.log.tableau([diamond, !weakest], steps);
                self.teach(id, &[diamond, !weakest], lemma);
            }
        }
        weakest
    }
}
