//! Finds a node for a seed: the one with that very seed, or one whose label includes it.
//!
//! The second is pattern-based blocking. The labels stand on shelves of 64, and each expression
//! knows in which labels of a shelf it occurs, so that one word tests a whole shelf.

use super::Engine;
use super::graph::{NodeId, Owner, Status};
use super::solver::Kind;
use super::stamps::Stamps;
use super::theory::Purpose;
use hashbrown::HashTable;
use shoq_format::Expr;

/// Searches are paid for in shelves looked at: each seed earns a part of one, and a hit many more.
/// So a problem whose labels never serve twice spends next to nothing on looking.
const SHELF_PRICE: usize = 8;
const HIT_REWARD: usize = 64 * SHELF_PRICE;
const FIRST_CREDIT: usize = 4096 * SHELF_PRICE;

/// The most shelves that one search looks at, newest first.
const SHELVES: usize = 64;

#[derive(Default)]
pub(super) struct Cache {
    by_seed: HashTable<(u64, NodeId)>,
    in_seed: Stamps,
    /// The node of each place on the shelves.
    places: Vec<NodeId>,
    /// For each shelf, the places whose labels are up to date.
    live: Vec<u64>,
    /// By [`Expr::index`]: the shelves where it occurs, ascending, with its places on each.
    occurrences: Vec<Vec<(u32, u64)>>,
    earned: usize,
    spent: usize,
}

/// A hash that ignores the order.
fn hash(seed: &[Expr]) -> u64 {
    let mix = |expr: &Expr| {
        let product = (expr.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (product ^ product >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9)
    };
    let sum = seed.iter().map(mix).fold(0, u64::wrapping_add);
    sum ^ sum >> 32
}

impl Cache {
    pub(super) fn clear_shelves(&mut self) {
        self.places.clear();
        self.live.clear();
        self.occurrences.clear();
    }

    pub(super) fn unshelve(&mut self, place: u32) {
        self.live[place as usize / 64] &= !(1 << (place % 64));
    }

    fn shelve(&mut self, node: NodeId, label: impl Iterator<Item = Expr>) -> u32 {
        let place = self.places.len() as u32;
        let (shelf, bit) = (place / 64, 1 << (place % 64));
        self.places.push(node);
        self.live.resize(shelf as usize + 1, 0);
        self.live[shelf as usize] |= bit;
        for expr in label {
            if expr.index() >= self.occurrences.len() {
                self.occurrences.resize_with(expr.index() + 1, Vec::new);
            }
            let list = &mut self.occurrences[expr.index()];
            match list.last_mut() {
                Some(last) if last.0 == shelf => last.1 |= bit,
                _ => list.push((shelf, bit)),
            }
        }
        place
    }

    fn superset(&mut self, seed: &[Expr]) -> Option<NodeId> {
        self.earned += 1;
        let affordable = (FIRST_CREDIT + self.earned - self.spent) / SHELF_PRICE;
        if affordable == 0 {
            return None;
        }
        let mut looked = 0;
        let found = self.search(seed, affordable.min(SHELVES), &mut looked);
        self.spent += looked * SHELF_PRICE;
        self.earned += if found.is_some() { HIT_REWARD } else { 0 };
        found
    }

    fn search(&self, seed: &[Expr], shelves: usize, looked: &mut usize) -> Option<NodeId> {
        let list = |expr: &Expr| self.occurrences.get(expr.index()).map_or(&[][..], Vec::as_slice);
        let places = |expr: &Expr, shelf: u32| {
            // At most one entry for each later shelf can follow the one that is looked for.
            let list = list(expr);
            let near = &list[list.len().saturating_sub(self.live.len() - shelf as usize)..];
            let found = if near.first()?.0 == shelf {
                0
            } else {
                near.binary_search_by_key(&shelf, |entry| entry.0).ok()?
            };
            Some(near[found].1)
        };
        let rarest = seed.iter().rev().map(list).min_by_key(|list| list.len())?;
        rarest.iter().rev().take(shelves).find_map(|&(shelf, bits)| {
            *looked += 1;
            let start = Some(bits & self.live[shelf as usize]).filter(|&bits| bits != 0)?;
            let bits = seed.iter().rev().try_fold(start, |bits, expr| {
                Some(bits & places(expr, shelf)?).filter(|&bits| bits != 0)
            })?;
            Some(self.places[shelf as usize * 64 + bits.ilog2() as usize])
        })
    }
}

impl Engine<'_> {
    /// A node to serve a seed, which has no expression twice. A new one is given `layer`.
    pub(super) fn node_for(&mut self, seed: &[Expr], layer: u8) -> NodeId {
        let (hash, cache, graph) = (hash(seed), &mut self.cache, &mut self.graph);
        let same = |&(other, node): &(u64, NodeId)| {
            other == hash
                && graph[node].seed.len() == seed.len()
                && (*graph[node].seed == *seed || {
                    cache.in_seed.clear();
                    seed.iter().for_each(|expr| _ = cache.in_seed.insert(expr.index()));
                    graph[node].seed.iter().all(|expr| cache.in_seed.contains(expr.index()))
                })
        };
        let exact = cache.by_seed.find(hash, same).map(|entry| entry.1);
        if let Some(node) =
            exact.filter(|&node| graph[node].status != Status::Idle || graph[node].labelled)
        {
            return node;
        }
        if let Some(node) = cache.superset(seed).filter(|&node| graph[node].labelled) {
            graph[node].borrowed = true;
            return node;
        }
        exact.unwrap_or_else(|| {
            let node = graph.add(seed, Owner::Anonymous, layer);
            cache.by_seed.insert_unique(hash, (hash, node), |entry| entry.0);
            self.theory.budget.report_states(1);
            node
        })
    }

    /// Lets other seeds borrow the node's label.
    pub(super) fn shelve(&mut self, id: NodeId) {
        let node = &self.graph[id];
        let lends = node.owner == Owner::Anonymous
            && node.alias.is_none()
            && self.theory.purpose == Purpose::Decide;
        if lends && node.shelf.is_none() && !self.is_scarce(id) {
            let boxes = if self.layers == 1 { node.label.of(Kind::Box) } else { &[] };
            let bodies = node.label.all().iter().filter(|&&expr| self.theory.is_body(expr));
            self.graph[id].shelf = Some(self.cache.shelve(id, bodies.chain(boxes).copied()));
        }
    }
}
