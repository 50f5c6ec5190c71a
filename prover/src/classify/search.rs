//! Rounds of queries, each of which ends in one model.
//!
//! The first asks for an instance of every class. The next asks, for each candidate that is left,
//! for an instance outside it: the failure is the proof. Only nominals and global modalities can make
//! more rounds necessary, and each of those starts by insisting on a query that found no room.

use super::taxonomy::{Class, Taxonomy};
use super::told::prove_told;
use crate::fast::{Engine, Halt, NodeId, Reply};
use shoq_format::Expr;
use shoq_format::certificate::Model;

/// An instance of the first class, outside the second if there is one.
type Goal = (Class, Option<Class>);

pub(super) struct Search<'a> {
    pub(super) engine: Engine<'a>,
    pub(super) taxonomy: Taxonomy,
    pub(super) models: Vec<Model>,
    /// The queries of this round that found a state.
    states: Vec<(NodeId, Goal)>,
    /// The goals that found no room in a model.
    postponed: Vec<Goal>,
}

impl<'a> Search<'a> {
    pub(super) fn new(mut engine: Engine<'a>, classes: Vec<Expr>) -> Self {
        let mut taxonomy = Taxonomy::new(classes);
        prove_told(engine.theory.task, engine.theory.exprs, &mut engine.theory.log, &mut taxonomy);
        Self { engine, taxonomy, models: Vec::new(), states: Vec::new(), postponed: Vec::new() }
    }

    pub(super) fn run(&mut self) -> Result<(), Halt> {
        self.engine.run()?;
        loop {
            let insisted = self.insist()?;
            self.ask_candidates()?;
            for class in 0..self.taxonomy.top() {
                if self.taxonomy.is_unknown(class) {
                    self.ask((class, None))?;
                }
            }
            if insisted || !self.states.is_empty() || self.models.is_empty() {
                self.take_model()?;
            } else if self.postponed.is_empty() {
                return Ok(());
            }
        }
    }

    fn seed(&self, (sub, sup): Goal) -> Vec<Expr> {
        let exprs =
            [self.taxonomy.expr(sub)].into_iter().chain(sup.map(|sup| !self.taxonomy.expr(sup)));
        exprs.filter(|&expr| expr != Expr::TRUE).collect()
    }

    fn is_open(&mut self, (sub, sup): Goal) -> bool {
        match sup {
            Some(sup) => self.taxonomy.open(sub).contains(&sup),
            None => self.taxonomy.is_unknown(sub),
        }
    }

    /// Settles postponed goals until the model has a state for one. Tells whether it has.
    fn insist(&mut self) -> Result<bool, Halt> {
        for goal in std::mem::take(&mut self.postponed) {
            if self.is_open(goal) {
                match self.engine.insist(&self.seed(goal))? {
                    Some(lemma) => self.taxonomy.prove(goal.0, goal.1, lemma),
                    None => return Ok(true),
                }
            }
        }
        self.engine.run().map(|()| false)
    }

    fn ask(&mut self, goal: Goal) -> Result<Option<NodeId>, Halt> {
        match self.engine.query(&self.seed(goal))? {
            Reply::Impossible(lemma) => self.taxonomy.prove(goal.0, goal.1, lemma),
            Reply::NotHere => self.postponed.push(goal),
            Reply::State(node) => {
                self.states.push((node, goal));
                return Ok(Some(node));
            }
        }
        Ok(None)
    }

    /// Goes from the general classes to the special, and for each from its special candidates to the
    /// general, so that what transitivity gives is never tested.
    fn ask_candidates(&mut self) -> Result<(), Halt> {
        let mut classes: Vec<_> = (0..=self.taxonomy.top())
            .filter(|&class| !self.taxonomy.open(class).is_empty())
            .collect();
        let depths: Vec<_> = (0..if classes.is_empty() { 0 } else { self.taxonomy.top() + 1 })
            .map(|class| self.taxonomy.depth(class))
            .collect();
        classes.sort_by_key(|&class| depths[class]);
        for class in classes {
            let mut untested = self.taxonomy.open(class).to_vec();
            untested.sort_by_key(|&sup| depths[sup]);
            while let Some(sup) = untested.pop() {
                if let Some(state) = self.ask((class, Some(sup)))? {
                    untested
                        .retain(|&other| self.engine.state_has(state, self.taxonomy.expr(other)));
                } else {
                    let open = self.taxonomy.open(class);
                    untested.retain(|other| open.binary_search(other).is_ok());
                }
            }
        }
        Ok(())
    }

    fn take_model(&mut self) -> Result<(), Halt> {
        let (kept, lost): (Vec<_>, Vec<_>) =
            self.states.iter().partition(|state| self.engine.has_state(state.0));
        self.postponed.extend(lost.iter().map(|state: &(NodeId, Goal)| state.1));
        let model = self.engine.model(&kept.iter().map(|state| state.0).collect::<Vec<_>>())?;
        self.states.drain(..).for_each(|(node, _)| self.engine.release(node));
        self.taxonomy.learn(&model);
        self.models.push(model);
        Ok(())
    }
}
