//! Reads the model off the nodes that the roots reach.
//!
//! An edge of a model leads to all copies in a row, so a node's copies are cut into rows wherever
//! some share of them begins or ends.

use super::Engine;
use super::graph::{NodeId, Share};
use super::solver::Kind;
use crate::budget::Stop;
use hashbrown::HashMap;
use shoq_format::certificate::Model;
use shoq_format::{Node, Prop};
use std::ops::Range;

const UNREACHED: u32 = u32::MAX;

struct Rows {
    /// By node: its first row.
    first: Vec<u32>,
    /// For a node with more than one copy: where each of its rows ends, after a leading 0.
    cuts: HashMap<NodeId, Vec<u64>>,
}

impl Rows {
    fn cuts(&self, node: NodeId) -> &[u64] {
        if self.cuts.is_empty() {
            &[0, 1]
        } else {
            self.cuts.get(&node).map_or(&[0, 1], Vec::as_slice)
        }
    }

    fn all(&self, node: NodeId) -> Range<u32> {
        self.first[node.index()]..self.first[node.index()] + self.cuts(node).len() as u32 - 1
    }

    fn of(&self, node: NodeId, first: u64, count: u64) -> Range<u32> {
        let row = |copy| {
            self.first[node.index()] + self.cuts(node).partition_point(|&cut| cut < copy) as u32
        };
        row(first)..row(first + count)
    }
}

impl Engine<'_> {
    /// The model of the named states, the world's states and these nodes, all of which are done.
    pub(crate) fn model(&mut self, queries: &[NodeId]) -> Result<Model, Stop> {
        let (order, rows) = self.number_rows(queries);
        let signature = &self.theory.task.problem().signature;
        let mut model = Model::default();
        let mut props = vec![Vec::new(); signature.props.len()];
        for &id in &order {
            let (node, own) = (&self.graph[id], rows.all(id));
            model.copies.extend(rows.cuts(id).windows(2).map(|pair| pair[1] - pair[0]));
            for &expr in node.label.of(Kind::Other).iter().filter(|expr| !expr.is_negated()) {
                if let Node::Prop(prop) = self.theory.exprs.node(expr) {
                    props[prop.index()].extend(own.clone());
                }
            }
            let edges = model.edges.len();
            for row in own {
                model.edges.extend(
                    node.edges.iter().map(|&(role, target)| {
                        (role, row, rows.first[self.resolve(target).index()])
                    }),
                );
                model.loops.extend(node.loops().iter().map(|&role| (role, row)));
                node.shares()
                    .iter()
                    .for_each(|share| self.add_share(&mut model, &rows, row, share));
            }
            self.theory.budget.spend(1 + model.edges.len() - edges)?;
        }
        model.names = signature
            .nominals
            .iter()
            .map(|name| (name, rows.first[self.resolve(self.names.node(name)).index()]))
            .collect();
        model.props =
            (0..).map(Prop::from).zip(props).filter(|(_, rows)| !rows.is_empty()).collect();
        Ok(model)
    }

    fn add_share(&self, model: &mut Model, rows: &Rows, source: u32, share: &Share) {
        let target = self.resolve(share.target);
        for row in rows.of(target, share.first, share.count) {
            match share.spare.filter(|_| row == source) {
                Some(spare) => {
                    model
                        .cliques
                        .extend((model.copies[row as usize] > 1).then_some((share.role, row)));
                    model.edges.push((share.role, source, rows.of(target, spare, 1).start));
                }
                None => model.edges.push((share.role, source, row)),
            }
        }
    }

    /// The nodes that are reached, breadth first, and their rows.
    fn number_rows(&self, queries: &[NodeId]) -> (Vec<NodeId>, Rows) {
        let mut rows = Rows { first: vec![UNREACHED; self.graph.len()], cuts: HashMap::new() };
        let mut order = Vec::new();
        let mut reach = |order: &mut Vec<NodeId>, node| {
            let node = self.resolve(node);
            if std::mem::replace(&mut rows.first[node.index()], 0) == UNREACHED {
                order.push(node);
            }
        };
        reach(&mut order, self.world.node);
        let names =
            self.theory.task.problem().signature.nominals.iter().map(|name| self.names.node(name));
        names.chain(queries.iter().copied()).for_each(|root| reach(&mut order, root));
        let mut next = 0;
        while let Some(&id) = order.get(next) {
            next += 1;
            self.graph[id].targets().for_each(|(_, target)| reach(&mut order, target));
            for share in self.graph[id].shares() {
                let cuts =
                    rows.cuts.entry(self.resolve(share.target)).or_insert_with(|| vec![0, 1]);
                cuts.extend(
                    [share.first, share.first + share.count]
                        .into_iter()
                        .chain(share.spare.into_iter().flat_map(|spare| [spare, spare + 1])),
                );
            }
        }
        for cuts in rows.cuts.values_mut() {
            cuts.sort_unstable();
            cuts.dedup();
        }
        order.remove(0);
        let mut row = 0;
        for &id in &order {
            rows.first[id.index()] = row;
            row = rows.all(id).end;
        }
        (order, rows)
    }
}
