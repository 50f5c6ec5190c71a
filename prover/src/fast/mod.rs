//! The fast engine: clause learning over patterns. `docs/fast-engine.md` gives the argument.
//!
//! A *node* stands for a state that must satisfy its *seed*. The [`solver`] finds it a label, each
//! diamond in the label asks for another node, and a node that fails teaches its predecessors a
//! lemma. When every node that the roots reach is done, those nodes are a model.

mod cache;
mod count;
mod equations;
mod explore;
mod failure;
mod graph;
mod label;
mod lemmas;
mod model;
mod names;
mod plan;
mod query;
mod scarce;
mod solver;
mod stamps;
mod successor;
mod theory;
mod triggers;
mod world;

pub(crate) use graph::NodeId;
pub(crate) use query::Reply;
pub(crate) use stamps::Stamps;
pub(crate) use theory::{Purpose, Theory};

use crate::Statistics;
use crate::budget::{Budget, Stop};
use crate::proof::Evidence;
use shoq_format::certificate::LemmaId;
use shoq_format::{Expr, Exprs, Node, Task};

/// The solvers that the depths of a search take in turn, where each depth has its own expressions.
const LAYERS: u8 = 128;

/// Why a search ends without a model.
#[derive(Debug)]
pub(crate) enum Halt {
    Stop(Stop),
    /// This lemma has no assumptions.
    Refuted(LemmaId),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub(crate) struct Engine<'a> {
    pub(crate) theory: Theory<'a>,
    /// One for each layer that has been reached.
    solvers: Vec<solver::Solver>,
    /// With more than one, a state's solver keeps its trail while its successors are searched.
    layers: u8,
    graph: graph::Graph,
    cache: cache::Cache,
    names: names::Names,
    world: world::World,
    stack: explore::Stack,
    successors: successor::Scratch,
    failures: failure::Failures,
    inputs: Vec<solver::Input>,
}

impl<'a> Engine<'a> {
    pub(crate) fn new(mut theory: Theory<'a>) -> Self {
        let mut graph = graph::Graph::default();
        Self {
            solvers: Vec::new(),
            layers: if is_layered(&theory) { LAYERS } else { 1 },
            cache: cache::Cache::default(),
            world: world::World::new(&theory, &mut graph),
            names: names::Names::new(&mut theory, &mut graph),
            stack: explore::Stack::default(),
            successors: successor::Scratch::default(),
            failures: failure::Failures::default(),
            inputs: Vec::new(),
            graph,
            theory,
        }
    }

    /// Finds a model of the task, from which queries can go on.
    pub(crate) fn first_run(&mut self) -> Result<(), Halt> {
        self.state_equations()?;
        self.run()
    }

    pub(crate) fn report(&self, statistics: &mut Statistics) {
        statistics.states += self.graph.len() as u64;
        statistics.decisions += self.theory.decisions;
        statistics.conflicts += self.theory.conflicts;
    }
}

/// Whether the modal depth falls along every edge, so that no state can serve its own ancestor.
fn is_layered(theory: &Theory) -> bool {
    let local = |expr| match theory.exprs.node(expr) {
        Node::Diamond(diamond) => theory.roles.is_simple(diamond.role) && !theory.is_global(expr),
        other => !matches!(other, Node::At(..) | Node::Nominal(_)),
    };
    theory.axioms.is_empty() && (0..theory.exprs.rows()).map(Expr::from_row).all(local)
}

/// Decides whether the task has a model.
pub(crate) fn search(
    task: &Task,
    exprs: &mut Exprs,
    budget: Budget,
    statistics: &mut Statistics,
) -> Result<Evidence, Stop> {
    let mut engine = Engine::new(Theory::new(task, std::mem::take(exprs), budget, Purpose::Decide));
    let result = engine.first_run();
    engine.report(statistics);
    match result {
        Ok(()) => Ok(Evidence::Model(engine.model(&[])?)),
        Err(Halt::Refuted(goal)) => {
            *exprs = engine.theory.exprs;
            Ok(Evidence::Refutation(engine.theory.log, goal))
        }
        Err(Halt::Stop(stop)) => Err(stop),
    }
}
