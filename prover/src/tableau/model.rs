//! The model of an open, maximal branch.
//!
//! Its states are the classes of `∼` (model existence, section 3.2). A blocked state takes the edges
//! of its blocker (pre-evidence completion, section 4.4). The checker adds the edges that the
//! statements about roles demand (evidence completion, section 4.2).

use super::branch::{Entry, Shelf, StateId};
use super::{SIZE_LIMIT, Tableau};
use crate::Stop;
use shoq_format::certificate::Model;
use shoq_format::{Node, Role};
use std::collections::BTreeMap;

impl Tableau<'_> {
    pub(super) fn model(&mut self) -> Result<Model, Stop> {
        let states: Vec<_> = self.branch.representatives().collect();
        let row = |x: StateId| states.partition_point(|&earlier| earlier < x) as u32;
        let (mut props, mut edges) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for &x in &states {
            for t in self.branch.shelf(x, Shelf::Rest).filter_map(Entry::expr) {
                if let (Node::Prop(prop), false) = (self.branch.exprs.node(t), t.is_negated()) {
                    props.entry(prop).or_default().push(row(x));
                }
            }
            edges.extend(self.completed_edges(x).map(|(role, y)| (role, row(x), row(y))));
            if edges.len() > SIZE_LIMIT {
                return Err(Stop::Size);
            }
            self.pay()?;
        }
        edges.sort_unstable();
        edges.dedup();
        // A name that is not on the branch may stand for any state.
        let rows = self.named.iter().map(|x| x.map_or(0, |x| row(self.branch.representative(x))));
        let names = self.task.problem().signature.nominals.iter().zip(rows).collect();
        Ok(Model {
            copies: vec![1; states.len()],
            names,
            props: props.into_iter().collect(),
            edges,
            ..Model::default()
        })
    }

    /// Whether x has a diamond that is quasi-evident without being pre-evident.
    fn is_blocked(&self, x: StateId) -> bool {
        let mut diamonds = self.branch.shelf(x, Shelf::Diamonds).filter_map(Entry::expr);
        !self.has_successor(x)
            && diamonds.any(|t| {
                self.branch.exprs.as_diamond(t).is_some_and(|diamond| {
                    !self.task.roles().is_universal(diamond.role)
                        && !self.is_pre_evident(x, t, diamond)
                })
            })
    }

    /// The edges of x, or if it is blocked by y those of y, with x and y exchanged on linked roles.
    fn completed_edges(&self, x: StateId) -> impl Iterator<Item = (Role, StateId)> {
        let blocker = || self.blocker(x).expect("a maximal branch is quasi-evident");
        let y = if self.is_blocked(x) { blocker() } else { x };
        self.edges(y).map(move |(role, successor)| match successor.state {
            z if z == y && self.linked[role.index()] => (role, x),
            z if z == x && self.linked[role.index()] => (role, y),
            z => (role, z),
        })
    }
}
