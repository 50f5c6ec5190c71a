//! Rounds of queries, each of which ends in one model.
//!
//! The first asks for an instance of every class. The next asks, for each candidate that is left,
//! for an instance outside it: the failure is the proof. Only nominals and global modalities can make
//! more rounds necessary, and each of those starts by insisting on a query that found no room.

use super::taxonomy::{Class, Proved, Taxonomy};
use super::told::prove_told;
use crate::fast::{Engine, Halt, NodeId, Reply, Theory};
use crate::proof::Log;
use crate::{Statistics, Stop};
use shoq_format::certificate::Model;
use shoq_format::{Expr, Exprs};

/// An instance of the first class, outside the second if there is one.
type Goal = (Class, Option<Class>);

/// What one engine has found out about its classes.
pub(super) struct Findings {
    pub(super) exprs: Exprs,
    pub(super) log: Log,
    pub(super) proved: Vec<Proved>,
    pub(super) models: Vec<Model>,
}

pub(super) struct Search<'a> {
    engine: Engine<'a>,
    taxonomy: Taxonomy,
    models: Vec<Model>,
    /// The queries of this round that found a state.
    states: Vec<(NodeId, Goal)>,
    /// The goals that found no room in a model.
    postponed: Vec<Goal>,
}

impl<'a> Search<'a> {
    /// Settles everything about the classes that `taxonomy` owns.
    pub(super) fn run(
        mut theory: Theory<'a>,
        mut taxonomy: Taxonomy,
    ) -> (Result<Findings, Stop>, Statistics) {
        prove_told(theory.task, &theory.exprs, &mut theory.log, &mut taxonomy);
        let (models, states, postponed) = Default::default();
        let mut search = Self { engine: Engine::new(theory), taxonomy, models, states, postponed };
        let (ending, mut counts) = (search.rounds(), Statistics::default());
        search.engine.report(&mut counts);
        let (proved, models) = match ending {
            Ok(()) => (search.taxonomy.proved, search.models),
            Err(Halt::Refuted(lemma)) => (vec![(search.taxonomy.top(), None, lemma)], Vec::new()),
            Err(Halt::Stop(stop)) => return (Err(stop), counts),
        };
        let Theory { exprs, log, .. } = search.engine.theory;
        (Ok(Findings { exprs, log, proved, models }), counts)
    }

    fn rounds(&mut self) -> Result<(), Halt> {
        self.engine.first_run()?;
        loop {
            let insisted = self.insist()?;
            self.ask_candidates()?;
            for class in self.taxonomy.own() {
                if class != self.taxonomy.top() && self.taxonomy.is_unknown(class) {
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
        Ok(false)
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
        let mut classes: Vec<_> =
            self.taxonomy.own().filter(|&class| !self.taxonomy.open(class).is_empty()).collect();
        let mut depths = vec![0; self.taxonomy.top() + 1];
        for &class in &classes {
            for involved in [self.taxonomy.open(class), &[class]].concat() {
                if depths[involved] == 0 {
                    depths[involved] = self.taxonomy.depth(involved);
                }
            }
        }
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
