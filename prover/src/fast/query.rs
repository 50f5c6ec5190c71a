//! Questions of the form "can a state satisfy these expressions?", many to one model.
//!
//! A *query* is a further root. It may clash with what the outer search has decided for the sake of
//! another, which says nothing about it. To *insist* on it is to start the outer search from it.

use super::graph::{NodeId, Owner, Status};
use super::theory::X;
use super::{Engine, Halt};
use shoq_format::certificate::{LemmaId, Step};
use shoq_format::{Expr, Role};

pub(crate) enum Reply {
    /// The node stands for such a state, for now.
    State(NodeId),
    /// A lemma that assumes no more than the expressions.
    Impossible(LemmaId),
    /// The model under way has no room for one.
    NotHere,
}

impl Engine<'_> {
    /// Looks for a state that satisfies `seed`, and keeps it as a root until it is released.
    pub(crate) fn query(&mut self, seed: &[Expr]) -> Result<Reply, Halt> {
        let node = self.node_for(seed, 0);
        self.graph[node].owner = Owner::Query;
        if self.graph[node].status != Status::Done {
            self.graph.enqueue(node);
            self.run()?;
        }
        if self.has_state(node) {
            return Ok(Reply::State(node));
        }
        self.release(node);
        if !self.is_dead(node) {
            return Ok(Reply::NotHere);
        }
        let core = self.core(node).clone();
        let (assumed, given): (Vec<Expr>, Vec<Expr>) =
            core.exprs.iter().partition(|expr| seed.contains(expr));
        let proofs: Option<Vec<_>> =
            given.iter().map(|&expr| self.world.solver.refutation_of(!expr)).collect();
        Ok(match proofs {
            Some(proofs) if proofs.is_empty() => Reply::Impossible(core.lemma),
            Some(proofs) => Reply::Impossible(
                self.theory.log.chain(assumed, proofs.into_iter().chain([core.lemma])),
            ),
            None => Reply::NotHere,
        })
    }

    /// Whether the query's node can be added to the model. A scarce one is not counted there.
    pub(crate) fn has_state(&self, node: NodeId) -> bool {
        self.graph[node].status == Status::Done && !self.is_scarce(node)
    }

    /// Whether the state of the node has the proposition.
    pub(crate) fn state_has(&self, node: NodeId, prop: Expr) -> bool {
        self.graph[self.resolve(node)].label.all().contains(&prop)
    }

    pub(crate) fn release(&mut self, node: NodeId) {
        self.graph[node].owner = Owner::Anonymous;
    }

    /// Makes the model have a state that satisfies `seed`, or returns the lemma that none does.
    pub(crate) fn insist(&mut self, seed: &[Expr]) -> Result<Option<LemmaId>, Halt> {
        let all = self.theory.exprs.and(seed.iter().copied());
        let somewhere = self.theory.exprs.diamond(Role::UNIVERSAL, 0, all);
        loop {
            self.world.solver.backtrack(0);
            self.settle_globals()?;
            if !self.request(self.world.node, somewhere)? {
                break;
            }
            self.run()?;
            if self.world.is_wanted(somewhere) {
                return Ok(None);
            }
        }
        let nowhere = self
            .world
            .solver
            .refutation_of(somewhere)
            .expect("the first decision is refused only outright");
        self.run()?;
        let unfold = (seed.len() > 1).then(|| Step::Or(X, !all, Vec::new()));
        let steps = [Step::Lemma(X, nowhere), Step::Box(X, !somewhere, vec![X])]
            .into_iter()
            .chain(unfold)
            .chain([Step::Close]);
        Ok(Some(self.theory.log.tableau(seed.iter().copied(), steps)))
    }
}
