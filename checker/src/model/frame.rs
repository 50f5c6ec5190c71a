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
    reached: Collector,
    expanded: Collector,
}

impl<'a> Frame<'a> {
    pub(super) fn new(task: &'a Task, model: &Model) -> Self {
        let (roles, rows, edges) = (task.roles(), model.copies.len(), model.edges.iter().copied());
        let reversed = edges.clone().map(|(role, from, to)| (role, to, from));
        Self {
            roles,
            transitive: task
                .problem()
                .signature
                .roles
                .iter()
                .filter(|&role| roles.is_transitive(role))
                .collect(),
            adjacency: [Adjacency::new(rows, edges), Adjacency::new(rows, reversed)],
            reached: Collector::new(rows),
            expanded: Collector::new(rows),
        }
    }

    /// The rows that `role` relates to `starts`, which is no complement, leaving out reflexive
    /// loops. Each is shown once to `enough`, which may end the search.
    pub(super) fn related(
        &mut self,
        direction: Direction,
        role: Role,
        starts: &Set,
        meter: &mut Meter,
        mut enough: impl FnMut(u32) -> bool,
    ) -> Result<Set, Reason> {
        let Self { roles, adjacency, reached, expanded, .. } = self;
        let subroles = if roles.is_simple(role) || roles.is_transitive(role) {
            &[][..]
        } else {
            &self.transitive
        };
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
