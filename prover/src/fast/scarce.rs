//! A bounded world: successors of which there are only so many.
//!
//! A node that may be an exception to a global cap is *scarce*. Only the world's node, which counts
//! them all, may have such successors. Any other takes its scarce successors from the world's, by a
//! flow. Where the flow falls short, Hall's theorem gives kinds of successor of which the world has
//! too few, and `<*>_n` of their disjunction is requested. If that is refused, its negation becomes
//! a limit in the node's count.

use super::graph::{NodeId, Owner};
use super::{Engine, Halt};
use hashbrown::{HashMap, HashSet};
use shoq_format::{Expr, Role};
use std::collections::VecDeque;

/// The states that the world's node has.
#[derive(Default)]
pub(super) struct Supply {
    /// Nodes with their numbers of copies, sorted.
    copies: Vec<(NodeId, u64)>,
    /// Whether a node waits for the world to be walked again.
    awaited: bool,
    /// The bodies of the demands that were ever refused.
    refused: HashSet<Expr>,
}

/// So many distinct successors, that satisfy all of these expressions.
pub(super) struct Demand {
    pub(super) exprs: Vec<Expr>,
    pub(super) count: u64,
}

pub(super) enum Embedding {
    /// For each demand, nodes of the world and how many copies of each it gets.
    Found(Vec<Vec<(NodeId, u64)>>),
    /// The world has been asked for more, and will have the node walked again.
    Awaited,
    /// The node has a new limit.
    Limited,
}

impl Engine<'_> {
    pub(super) fn is_scarce(&self, id: NodeId) -> bool {
        let node = &self.graph[id];
        self.world.is_bounded()
            && node.alias.is_none()
            && self.world.exceeds(&node.label, &self.theory.exprs)
    }

    /// Notes the successors of the world's node, and tells their users if they changed.
    pub(super) fn publish_supply(&mut self) {
        if !self.world.is_bounded() {
            return;
        }
        let world = &self.graph[self.world.node];
        let ends = world.edges.iter().map(|&(_, target)| (target, 1));
        let ends = ends
            .chain(world.shares().iter().map(|share| (share.target, share.first + share.count)));
        let mut copies: Vec<_> = ends.map(|(target, end)| (self.resolve(target), end)).collect();
        copies.sort_unstable_by_key(|&(node, end)| (node, !end));
        copies.dedup_by_key(|entry| entry.0);
        if std::mem::take(&mut self.world.supply.awaited) | (copies != self.world.supply.copies) {
            self.world.supply.copies = copies;
            self.graph.disturb_users(self.world.node);
        }
    }

    /// Requests `count` states that satisfy `body`. Tells whether that gave the node a new limit.
    ///
    /// After one refusal for a body, it asks for half of what it lacks at a time, so that the most
    /// that the world can give is found by bisection.
    pub(super) fn demand(&mut self, id: NodeId, body: Expr, mut count: u64) -> Result<bool, Halt> {
        if self.world.supply.refused.contains(&body) {
            let wanted = self.world.diamonds.iter().map(|&diamond| self.theory.diamond(diamond));
            let granted = wanted
                .filter(|diamond| diamond.body == body)
                .map(|diamond| diamond.grade + 1)
                .max()
                .unwrap_or(0);
            count -= count.saturating_sub(granted) / 2;
        }
        let enough = self.theory.exprs.at_least(count, Role::UNIVERSAL, body);
        if self.request(id, enough)? || self.graph[id].extra().limits.contains(&!enough) {
            return Ok(false);
        }
        self.world.supply.refused.insert(body);
        self.graph[id].extra().limits.push(!enough);
        Ok(true)
    }

    /// Finds distinct states of the world for the demands. If `apart`, the node's own state is none of them.
    pub(super) fn embed(
        &mut self,
        id: NodeId,
        demands: &[Demand],
        apart: bool,
    ) -> Result<Embedding, Halt> {
        self.graph.link(id, self.world.node);
        let mut nodes = self.world.supply.copies.clone();
        nodes.retain(|&(node, _)| self.graph[node].labelled && self.graph[node].alias.is_none());
        let mut fits = vec![Vec::new(); demands.len()];
        let mut capacities = Vec::new();
        for (position, &(node, copies)) in nodes.iter().enumerate() {
            self.theory.budget.spend(self.graph[node].label.all().len() + demands.len())?;
            let label: HashSet<_> = self.graph[node].label.all().iter().collect();
            let satisfied = demands
                .iter()
                .zip(&mut fits)
                .filter(|(demand, _)| demand.exprs.iter().all(|expr| label.contains(expr)));
            satisfied.for_each(|(_, fits)| fits.push(position));
            let limited = matches!(self.graph[node].owner, Owner::Named(_)) || self.is_scarce(node);
            capacities.push(if limited {
                copies - u64::from(apart && node == id)
            } else {
                u64::MAX
            });
        }
        let short = match assign(demands, &fits, capacities) {
            Ok(flows) => {
                let found = flows.into_iter().map(|flow| {
                    flow.into_iter().map(|(position, count)| (nodes[position].0, count)).collect()
                });
                return Ok(Embedding::Found(found.collect()));
            }
            Err(short) => short,
        };
        let satisfies = |&demand: &usize| {
            demands[demand].exprs.iter().all(|expr| self.graph[id].label.all().contains(expr))
        };
        let itself = u64::from(apart && short.iter().any(satisfies));
        let count =
            short.iter().fold(itself, |sum, &demand| sum.saturating_add(demands[demand].count));
        let kinds: Vec<_> = short
            .iter()
            .map(|&demand| self.theory.exprs.and(demands[demand].exprs.iter().copied()))
            .collect();
        let body = self.theory.exprs.or(kinds);
        if self.demand(id, body, count)? {
            return Ok(Embedding::Limited);
        }
        self.world.supply.awaited = true;
        self.graph.disturb(self.world.node);
        Ok(Embedding::Awaited)
    }
}

/// Meets each demand from the supplies that fit it, by augmenting paths. Failing that, returns
/// demands that together exceed all supplies that fit any of them.
fn assign(
    demands: &[Demand],
    fits: &[Vec<usize>],
    mut left: Vec<u64>,
) -> Result<Vec<Vec<(usize, u64)>>, Vec<usize>> {
    let mut flow: HashMap<(usize, usize), u64> = HashMap::new();
    let mut takers = vec![Vec::new(); left.len()];
    for (start, demand) in demands.iter().enumerate() {
        let mut lacking = demand.count;
        while lacking > 0 {
            // For each demand that is reached: the demand that would take a supply from it, and the supply.
            let mut reached: HashMap<_, _> = HashMap::from([(start, None)]);
            let mut pending = VecDeque::from([start]);
            let end = loop {
                let Some(taker) = pending.pop_front() else {
                    return Err((0..demands.len())
                        .filter(|demand| reached.contains_key(demand))
                        .collect());
                };
                if let Some(&supply) = fits[taker].iter().find(|&&supply| left[supply] > 0) {
                    break (taker, supply);
                }
                for &supply in &fits[taker] {
                    for &holder in
                        takers[supply].iter().filter(|&&holder| flow[&(holder, supply)] > 0)
                    {
                        pending.extend(
                            reached
                                .try_insert(holder, Some((taker, supply)))
                                .is_ok()
                                .then_some(holder),
                        );
                    }
                }
            };
            let path: Vec<_> =
                std::iter::successors(Some(end), |(taker, _)| reached[taker]).collect();
            let given_up = path.windows(2).map(|pair| (pair[0].0, pair[1].1));
            let amount =
                given_up.clone().map(|edge| flow[&edge]).fold(lacking.min(left[end.1]), u64::min);
            given_up.for_each(|edge| *flow.entry(edge).or_default() -= amount);
            for &(taker, supply) in &path {
                *flow
                    .entry((taker, supply))
                    .or_insert_with(|| (takers[supply].push(taker), 0).1) += amount;
            }
            left[end.1] -= amount;
            lacking -= amount;
        }
    }
    let used = |demand: usize| {
        fits[demand]
            .iter()
            .filter_map(|&supply| Some((supply, *flow.get(&(demand, supply))?)))
            .filter(|entry| entry.1 > 0)
            .collect()
    };
    Ok((0..demands.len()).map(used).collect())
}
