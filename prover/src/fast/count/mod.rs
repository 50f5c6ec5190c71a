//! Grades: an exact integer program over the kinds of successor that a state could have.
//!
//! Each diamond and cap is a row, and so is each name, which one successor at most can have. A
//! column is a kind of successor, and [`pricing`] finds them as the [`simplex`] asks. A solution
//! says how many copies of which nodes to take. Infeasibility gives the weights of the count rule.

mod branch;
mod fit;
mod pricing;
mod probe;
mod program;
mod simplex;

use super::explore::Attempt;
use super::graph::{NodeId, Owner, Share, Status};
use super::plan::Bounded;
use super::scarce::{Demand, Embedding};
use super::{Engine, Halt};
use branch::Solved;
use hashbrown::HashMap;
use probe::Found;
use shoq_format::{Expr, Role};

/// So many successors of one kind.
struct Choice {
    found: Found,
    roles: Vec<Role>,
    /// What a state of the world must satisfy to take the place of one.
    essentials: Vec<Expr>,
    count: u64,
    node: Option<NodeId>,
}

struct Solution {
    choices: Vec<Choice>,
    /// The roles that lead from the state to itself, if it counts itself.
    own: Option<Vec<Role>>,
}

/// Diamonds and the caps that connect them.
pub(super) struct Group {
    diamonds: Vec<Bounded>,
    caps: Vec<Bounded>,
    solution: Option<Solution>,
    /// How many of the choices have a node that is done or open.
    served: usize,
}

impl Group {
    pub(super) fn new(diamonds: Vec<Bounded>, caps: Vec<Bounded>) -> Self {
        Self { diamonds, caps, solution: None, served: 0 }
    }
}

impl Engine<'_> {
    pub(super) fn serve_group(&mut self, id: NodeId, group: &mut Group) -> Result<Attempt, Halt> {
        let is_world = self.graph[id].owner == Owner::World;
        if self.world.is_contested() && !is_world && group.solution.is_none() {
            self.note_lifts(id, &group.diamonds);
        }
        let solution = match &mut group.solution {
            Some(solution) => solution,
            none => match self.solve_group(id, &group.diamonds, &group.caps)? {
                Solved::Feasible(solution) => none.insert(solution),
                Solved::Undecided => return Ok(Attempt::Again),
                Solved::Infeasible(lemma) => {
                    return self.refute_label(id, &lemma).map(|()| Attempt::Again);
                }
            },
        };
        while let Some(choice) = solution.choices.get_mut(group.served) {
            let (node, found) = self.probe(&choice.found.seed, self.layer_below(id))?;
            if found.as_ref() != Some(&choice.found) {
                return Ok(Attempt::Again);
            }
            if is_world || !choice.found.scarce {
                if self.graph[node].status == Status::Idle {
                    return Ok(Attempt::Descend(node));
                }
                self.graph.link(id, node);
            }
            choice.node = Some(node);
            group.served += 1;
        }
        let mut targets: Vec<_> = solution
            .choices
            .iter()
            .map(|choice| Vec::from_iter(choice.node.map(|node| (node, choice.count))))
            .collect();
        let scarce = !is_world && solution.choices.iter().any(|choice| choice.found.scarce);
        if scarce && self.lift(id, &group.diamonds)? {
            return Ok(Attempt::Again);
        }
        if scarce && let Some(attempt) = self.take_from_world(id, solution, &mut targets)? {
            return Ok(attempt);
        }
        self.add_shares(id, solution, &targets);
        Ok(Attempt::Met)
    }

    /// What a successor for the diamond alone must satisfy.
    fn lifted_body(&mut self, id: NodeId, diamond: Expr) -> Expr {
        let mut seed = Vec::new();
        self.seed_for(id, &[diamond], &mut seed);
        self.theory.exprs.and(seed)
    }

    /// Notes the graded diamonds of a node that competes for names, and heeds those that are refused.
    fn note_lifts(&mut self, id: NodeId, diamonds: &[Bounded]) {
        for &(diamond, expr) in diamonds {
            if diamond.grade > 0 && self.graph[id].extra().must_count {
                let body = self.lifted_body(id, expr);
                let lift = self.theory.exprs.diamond(Role::UNIVERSAL, diamond.grade, body);
                self.world.lifts.push(lift);
                if self.world.is_true(!lift) && !self.graph[id].extra().limits.contains(&!lift) {
                    self.graph[id].extra().limits.push(!lift);
                }
            }
        }
    }

    /// Demands of the world what each diamond asks for on its own. That does not depend on the
    /// solution, so a refusal of it teaches the most. Tells whether one gave the node a new limit.
    fn lift(&mut self, id: NodeId, diamonds: &[Bounded]) -> Result<bool, Halt> {
        for &(diamond, expr) in diamonds {
            let body = self.lifted_body(id, expr);
            if self.demand(id, body, diamond.grade + 1)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Replaces the targets that cannot be copied at will by states of the world. Returns how the
    /// attempt ends if there are none yet.
    fn take_from_world(
        &mut self,
        id: NodeId,
        solution: &Solution,
        targets: &mut [Vec<(NodeId, u64)>],
    ) -> Result<Option<Attempt>, Halt> {
        let limited = |choice: &&Choice| choice.found.scarce || !choice.found.names.is_empty();
        let demands = solution
            .choices
            .iter()
            .filter(limited)
            .map(|choice| Demand { exprs: choice.essentials.clone(), count: choice.count });
        let found = match self.embed(id, &demands.collect::<Vec<_>>(), solution.own.is_some())? {
            Embedding::Found(found) => found,
            Embedding::Awaited => return Ok(Some(Attempt::Met)),
            Embedding::Limited => return Ok(Some(Attempt::Again)),
        };
        for &(node, _) in found.iter().flatten() {
            self.graph[node].borrowed = true;
            self.graph.link(id, node);
        }
        let replaced = solution.choices.iter().zip(targets).filter(|(choice, _)| limited(choice));
        replaced.zip(found).for_each(|((_, targets), found)| *targets = found);
        Ok(None)
    }

    /// Gives each choice copies of its targets that no other choice has.
    fn add_shares(&mut self, id: NodeId, solution: &Solution, targets: &[Vec<(NodeId, u64)>]) {
        let mut taken: HashMap<NodeId, u64> = HashMap::new();
        let mut shares = Vec::new();
        for (choice, targets) in solution.choices.iter().zip(targets) {
            for &(target, count) in targets {
                let end = taken.entry(target).or_default();
                let roles =
                    if choice.roles.is_empty() { &[Role::UNIVERSAL] } else { &choice.roles[..] };
                shares.extend(roles.iter().map(|&role| Share {
                    role,
                    target,
                    first: *end,
                    count,
                    spare: None,
                }));
                *end += count;
            }
        }
        if solution.own.is_some() {
            shares
                .iter_mut()
                .filter(|share| share.target == id)
                .for_each(|share| share.spare = Some(taken[&id]));
        }
        let extra = self.graph[id].extra();
        extra.shares.extend(shares);
        extra.loops.extend(solution.own.iter().flatten());
    }
}
