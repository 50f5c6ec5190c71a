//! Sorts a label's diamonds by what it takes to serve them.
//!
//! Diamonds interfere only under a common cap. Most have none, or none that they can reach together,
//! and then each gets a successor of its own with as many copies as it asks for.

use super::count::Group;
use super::explore::Attempt;
use super::graph::{NodeId, Owner};
use super::solver::Kind;
use super::{Engine, Halt};
use shoq_format::{Expr, Modality};

pub(super) enum Obligation {
    /// A diamond, and the node that was last sent to serve it.
    Single(Expr, Option<NodeId>),
    /// Diamonds that share one successor, and the cap `[r]_1 false` that makes them.
    Merged(Vec<Expr>, Expr),
    Counted(Box<Group>),
}

/// A diamond, or a cap as the diamond that it negates.
pub(super) type Bounded = (Modality, Expr);

/// Keeps, for each role and body, the diamond with the highest grade and the cap with the lowest.
pub(super) fn strongest(mut bounds: Vec<Bounded>) -> Vec<Bounded> {
    let strength = |(modality, expr): &Bounded| {
        if expr.is_negated() { modality.grade } else { !modality.grade }
    };
    bounds.sort_unstable_by_key(|bound| {
        (bound.0.role, bound.0.body, bound.1.is_negated(), strength(bound))
    });
    bounds.dedup_by_key(|(modality, expr)| (modality.role, modality.body, expr.is_negated()));
    bounds
}

impl Engine<'_> {
    pub(super) fn bounded(&self, exprs: &[Expr]) -> Vec<Bounded> {
        let parts =
            |&expr: &Expr| Some((self.theory.exprs.as_diamond(Expr::from_row(expr.row()))?, expr));
        strongest(exprs.iter().filter_map(parts).collect())
    }

    /// Pushes the node's obligations. The diamond that failed last comes up first.
    pub(super) fn plan(&mut self, id: NodeId) {
        let (node, start) = (&self.graph[id], self.stack.obligations.len());
        let must_count = node.extra.as_ref().is_some_and(|extra| extra.must_count);
        if node.label.of(Kind::Cap).is_empty() && !must_count {
            self.stack.obligations.extend(
                node.label
                    .of(Kind::Diamond)
                    .iter()
                    .rev()
                    .map(|&diamond| Obligation::Single(diamond, None)),
            );
        } else {
            let (diamonds, caps) = (
                self.bounded(node.label.of(Kind::Diamond)),
                self.bounded(node.label.of(Kind::Cap)),
            );
            // The world's diamonds compete for the names, with or without a cap.
            let components = if id == self.world.node && caps.is_empty() {
                let (graded, plain) = diamonds.into_iter().partition(|diamond| diamond.0.grade > 0);
                [self.components(plain, Vec::new()), vec![(graded, caps)]].concat()
            } else {
                self.components(diamonds, caps)
            };
            for (diamonds, caps) in components {
                self.plan_component(id, diamonds, caps, must_count);
            }
        }
        self.drop_loops(id, start);
        let failures = &self.failures;
        self.stack.obligations[start..].sort_by_key(|obligation| match obligation {
            Obligation::Single(diamond, _) => (true, failures.last_of(*diamond)),
            Obligation::Merged(..) | Obligation::Counted(_) => (false, 0),
        });
    }

    /// Takes off the obligations from `start` on that the state meets by its own loop.
    fn drop_loops(&mut self, id: NodeId, start: usize) {
        let (node, theory, label) = (&self.graph[id], &self.theory, &mut self.successors.seen);
        let looped = |obligation: &Obligation| match obligation {
            Obligation::Single(diamond, _) => Some(theory.diamond(*diamond))
                .filter(|diamond| diamond.grade == 0 && theory.roles.is_reflexive(diamond.role)),
            _ => None,
        };
        if node.owner == Owner::World
            || self.stack.obligations[start..].iter().all(|obligation| looped(obligation).is_none())
        {
            return;
        }
        label.clear();
        node.label
            .all()
            .iter()
            .chain([&Expr::TRUE])
            .for_each(|expr| _ = label.insert(expr.index()));
        let is_met = |obligation: &mut Obligation| {
            looped(obligation).is_some_and(|diamond| label.contains(diamond.body.index()))
        };
        self.stack.obligations.extract_if(start.., is_met).for_each(drop);
    }

    /// The classes of diamonds that caps connect, each with its caps.
    fn components(
        &self,
        diamonds: Vec<Bounded>,
        mut caps: Vec<Bounded>,
    ) -> Vec<(Vec<Bounded>, Vec<Bounded>)> {
        let mut components: Vec<(Vec<Bounded>, Vec<Bounded>)> = Vec::new();
        let mut free = Vec::new();
        for same_role in diamonds.chunk_by(|left, right| left.0.role == right.0.role) {
            let covers =
                |cap: &Bounded| self.theory.roles.includes(same_role[0].0.role, cap.0.role);
            let mut joined =
                (same_role.to_vec(), caps.extract_if(.., |cap| covers(cap)).collect::<Vec<_>>());
            for other in components.extract_if(.., |other| other.1.iter().any(covers)) {
                joined.0.extend(other.0);
                joined.1.extend(other.1);
            }
            if joined.1.is_empty() { free.extend(joined.0) } else { components.push(joined) }
        }
        components.extend(free.into_iter().map(|diamond| (vec![diamond], Vec::new())));
        components
    }

    fn plan_component(
        &mut self,
        id: NodeId,
        diamonds: Vec<Bounded>,
        caps: Vec<Bounded>,
        must_count: bool,
    ) {
        let roles = self.theory.roles;
        let is_world = self.graph[id].owner == Owner::World;
        let loops = |cap: &Bounded| u128::from(!is_world && roles.is_reflexive(cap.0.role));
        let below = |cap: &Bounded| {
            let role = cap.0.role;
            diamonds.iter().filter(move |diamond| roles.includes(diamond.0.role, role))
        };
        let asked = |cap: &Bounded| {
            below(cap).map(|diamond| u128::from(diamond.0.grade) + 1).sum::<u128>() + loops(cap)
        };
        let tight = caps.iter().any(|cap| asked(cap) > cap.0.grade.into());
        let graded = diamonds.iter().any(|diamond| diamond.0.grade > 0);
        let must_count = must_count && (graded || self.world.is_bounded());
        let functional = |cap: &&Bounded| {
            cap.0.grade == 1 && cap.0.body == Expr::TRUE && below(cap).count() == diamonds.len()
        };
        let merging = caps
            .iter()
            .find(functional)
            .filter(|_| !graded && !is_world && caps.iter().all(|cap| loops(cap) == 0));
        let exprs = diamonds.iter().map(|diamond| diamond.1);
        match merging {
            _ if !tight && !must_count => self
                .stack
                .obligations
                .extend(exprs.map(|diamond| Obligation::Single(diamond, None))),
            Some(cap) if !must_count => {
                self.stack.obligations.push(Obligation::Merged(exprs.collect(), cap.1))
            }
            _ => {
                self.stack
                    .obligations
                    .push(Obligation::Counted(Box::new(Group::new(diamonds, caps))));
            }
        }
    }

    pub(super) fn attempt(
        &mut self,
        id: NodeId,
        obligation: &mut Obligation,
    ) -> Result<Attempt, Halt> {
        match obligation {
            Obligation::Single(diamond, sent) => self.serve(id, &[*diamond], None, sent),
            Obligation::Merged(diamonds, cap) => self.serve(id, diamonds, Some(*cap), &mut None),
            Obligation::Counted(group) => self.serve_group(id, group),
        }
    }
}
