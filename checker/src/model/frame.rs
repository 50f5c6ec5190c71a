//! The relations of a model: its edges, closed under inclusion and transitivity on demand.
//!
//! The least relation for r that the role statements allow has the edges of the roles below r, the
//! paths along edges below one transitive role below r, and a loop at each state if r is reflexive.

use super::set::{Collector, Set};
use crate::Reason;
use crate::meter::Meter;
use shoq_format::certificate::Model;
use shoq_format::{Role, RoleOrder, Task};

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// Where an edge that stays in its row leads from a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Inner {
    Itself,
    Copies,
}

/// For each row, its edges in one direction.
struct Adjacency {
    starts: Vec<usize>,
    edges: Vec<(Role, u32)>,
}

impl Adjacency {
    fn new(rows: usize, edges: impl Iterator<Item = (Role, u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; rows + 1];
        edges.clone().for_each(|(_, from, _)| starts[from as usize] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        let mut sorted = vec![(Role::UNIVERSAL, 0); starts[rows]];
        for (role, from, to) in edges {
            starts[from as usize] -= 1;
            sorted[starts[from as usize]] = (role, to);
        }
        Self { starts, edges: sorted }
    }

    fn of(&self, row: u32) -> &[(Role, u32)] {
        &self.edges[self.starts[row as usize]..self.starts[row as usize + 1]]
    }
}

pub(super) struct Frame<'a> {
    roles: &'a RoleOrder,
    transitive: Vec<Role>,
    /// Indexed by [`Direction`].
    adjacency: [Adjacency; 2],
    /// The loops and the cliques, sorted by row, and the rows that have one.
    inner: Vec<(u32, Role, Inner)>,
    with_inner: Set,
    reached: Collector,
    expanded: Collector,
}

impl<'a> Frame<'a> {
    pub(super) fn new(task: &'a Task, model: &Model) -> Self {
        let (roles, rows, edges) = (task.roles(), model.copies.len(), model.edges.iter().copied());
        let reversed = edges.clone().map(|(role, from, to)| (role, to, from));
        let loops = model.loops.iter().map(|&(role, row)| (row, role, Inner::Itself));
        let cliques = model.cliques.iter().filter(|&&(_, row)| model.copies[row as usize] > 1);
        let mut inner: Vec<_> =
            loops.chain(cliques.map(|&(role, row)| (row, role, Inner::Copies))).collect();
        inner.sort_unstable();
        let all_roles = task.problem().signature.roles.iter();
        Self {
            roles,
            with_inner: Set::of(inner.iter().map(|edge| edge.0)),
            inner,
            transitive: all_roles.filter(|&role| roles.is_transitive(role)).collect(),
            adjacency: [Adjacency::new(rows, edges), Adjacency::new(rows, reversed)],
            reached: Collector::new(rows),
            expanded: Collector::new(rows),
        }
    }

    /// Whether `role` leads from a state of the row to itself, and whether to its copies, by way of
    /// no edge between rows. Such a step adds nothing to a longer path, since copies are alike.
    pub(super) fn within(
        &self,
        row: u32,
        role: Role,
        meter: &mut Meter,
    ) -> Result<(bool, bool), Reason> {
        let (mut itself, mut copies) = (self.roles.is_reflexive(role), false);
        let edges = self.inner[self.inner.partition_point(|edge| edge.0 < row)..].iter();
        for &(_, sub, kind) in edges.take_while(|edge| edge.0 == row) {
            let above = self.roles.above(sub);
            meter.spend(above.len())?;
            let there_and_back =
                above.iter().any(|&t| self.roles.is_transitive(t) && self.roles.includes(t, role));
            itself |= there_and_back || kind == Inner::Itself && self.roles.includes(sub, role);
            copies |= kind == Inner::Copies && self.roles.includes(sub, role);
        }
        Ok((itself, copies))
    }

    /// Those of `rows` in which `role` leads somewhere [`Self::within`] the row.
    pub(super) fn looping(&self, role: Role, rows: &Set, meter: &mut Meter) -> Result<Set, Reason> {
        if self.roles.is_reflexive(role) {
            return Ok(rows.clone());
        }
        let mut related = Vec::new();
        for row in rows.and(&self.with_inner).listed() {
            related.extend((self.within(row, role, meter)? != (false, false)).then_some(row));
        }
        Ok(Set::of(related))
    }

    /// The rows that `role` relates to `starts`, which is no complement, by way of edges between
    /// rows. Each is shown once to `enough`, which may end the search.
    pub(super) fn related(
        &mut self,
        direction: Direction,
        role: Role,
        starts: &Set,
        meter: &mut Meter,
        mut enough: impl FnMut(u32) -> bool,
    ) -> Result<Set, Reason> {
        let Self { roles, adjacency, reached, expanded, .. } = self;
        let one_pass = roles.is_simple(role) || roles.is_transitive(role);
        let subroles = if one_pass { &[][..] } else { &self.transitive };
        meter.spend(subroles.len())?;
        let passes = subroles.iter().copied().filter(|&sub| roles.includes(sub, role));
        'search: for pass in std::iter::once(role).chain(passes) {
            let (mut starts, mut pending) = (starts.listed(), Vec::new());
            while let Some(row) = pending.pop().or_else(|| starts.next()) {
                let edges = adjacency[direction as usize].of(row);
                meter.spend(1 + edges.len())?;
                for &(_, next) in edges.iter().filter(|edge| roles.includes(edge.0, pass)) {
                    if reached.insert(next) && enough(next) {
                        break 'search;
                    }
                    if roles.is_transitive(pass) && expanded.insert(next) {
                        pending.push(next);
                    }
                }
            }
            expanded.take();
        }
        expanded.take();
        Ok(reached.take())
    }
}
