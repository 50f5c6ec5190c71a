//! Named states and equality.
//!
//! A node whose label has a nominal is that named state. It keeps no successors of its own, and
//! asks the outer search for `@a e` for each `e` of its seed, which puts `e` into the seed of `a`.
//! Of several names for one state the least stands for all.

use super::graph::{Graph, Label, NodeId, Owner};
use super::solver::{Core, Kind};
use super::successor::Successor;
use super::theory::{Theory, X};
use super::triggers::Lists;
use super::{Engine, Halt};
use shoq_format::certificate::{Condition, Formula, State, Step};
use shoq_format::{Expr, Exprs, Node, Nominal, Role};

pub(super) struct Names {
    nodes: Vec<NodeId>,
    /// For each name: its nominal and its assertions.
    facts: Lists<Expr>,
    /// For each name `a`: the bodies of the wanted `@a e`, oldest first.
    pub(super) wanted: Vec<Vec<Expr>>,
}

impl Names {
    pub(super) fn new(theory: &mut Theory, graph: &mut Graph) -> Self {
        let names = &theory.task.problem().signature.nominals;
        let mut facts: Vec<_> =
            names.iter().map(|name| (name.index(), theory.exprs.nominal(name))).collect();
        facts.extend(theory.task.assertions().map(|(name, expr)| (name.index(), expr)));
        Self {
            nodes: names.iter().map(|name| graph.add(&[], Owner::Named(name), 0)).collect(),
            facts: Lists::new(names.len(), facts),
            wanted: vec![Vec::new(); names.len()],
        }
    }

    pub(super) fn node(&self, name: Nominal) -> NodeId {
        self.nodes[name.index()]
    }

    /// `{name}`
    pub(super) fn nominal(&self, name: Nominal) -> Expr {
        self.facts.of(name.index())[0]
    }

    /// What must be true for a state with this seed, and the nominals among `nominals`, to be `name`.
    fn identify(
        &self,
        exprs: &mut Exprs,
        name: Nominal,
        nominals: &[Expr],
        seed: &[Expr],
    ) -> Vec<Expr> {
        let here = self.nominal(name);
        let mut requests = Vec::new();
        for &other in nominals.iter().filter(|&&other| other != here && !other.is_negated()) {
            requests.extend(name_in(exprs, other).map(|other| exprs.at(other, here)));
        }
        requests
            .extend(seed.iter().filter(|&&expr| expr != here).map(|&expr| exprs.at(name, expr)));
        requests
    }

    pub(super) fn seed(&self, name: Nominal) -> Box<[Expr]> {
        [self.facts.of(name.index()), &self.wanted[name.index()]].concat().into()
    }
}

/// The name in `{a}` or `~{a}`.
pub(super) fn name_in(exprs: &Exprs, expr: Expr) -> Option<Nominal> {
    match exprs.node(expr) {
        Node::Nominal(name) => Some(name),
        _ => None,
    }
}

/// The least name whose nominal is among the expressions.
fn least_name(exprs: &Exprs, among: &[Expr]) -> Option<Nominal> {
    among.iter().filter(|expr| !expr.is_negated()).filter_map(|&expr| name_in(exprs, expr)).min()
}

impl Engine<'_> {
    /// The names whose nominals are in the node's label.
    pub(super) fn names_of(&self, id: NodeId) -> impl Iterator<Item = Nominal> {
        self.graph[id]
            .label
            .of(Kind::Nominal)
            .iter()
            .filter_map(|&expr| name_in(&self.theory.exprs, expr))
    }

    pub(super) fn alias_of(&self, id: NodeId, label: &Label) -> Option<Nominal> {
        let least = least_name(&self.theory.exprs, label.of(Kind::Nominal));
        least.filter(|&name| self.graph[id].owner != Owner::Named(name))
    }

    /// The node that has the state's label and successors.
    pub(super) fn resolve(&self, mut id: NodeId) -> NodeId {
        while let Some(name) = self.graph[id].alias {
            id = self.names.node(name);
        }
        id
    }

    /// The global expressions that the node's label rests on.
    pub(super) fn requests(&mut self, id: NodeId) -> Vec<Expr> {
        let (node, exprs) = (&self.graph[id], &mut self.theory.exprs);
        let nominals = node.label.of(Kind::Nominal);
        if let Some(name) = node.alias {
            return self.names.identify(exprs, name, nominals, &node.seed);
        }
        let mut requests = node.label.of(Kind::Global).to_vec();
        if let Owner::Named(name) = node.owner {
            requests.extend(self.names.identify(exprs, name, nominals, &[]));
            let scarce = self.world.exceeds(&node.label, exprs);
            requests.extend(
                scarce.then(|| exprs.diamond(Role::UNIVERSAL, 0, self.names.nominal(name))),
            );
        }
        requests
    }

    /// Makes a named state the successor, with no node between, if the seed has a nominal.
    pub(super) fn named_successor(
        &mut self,
        id: NodeId,
        seed: &[Expr],
    ) -> Result<Option<Successor>, Halt> {
        let Some(name) = least_name(&self.theory.exprs, seed) else { return Ok(None) };
        let mut requests = self.names.identify(&mut self.theory.exprs, name, seed, seed);
        // A refusal comes first, so that nothing is decided in vain.
        requests.sort_by_key(|&request| !self.world.is_true(!request));
        for request in requests {
            if !self.request(id, request)? {
                return Ok(self.theory.prove_at(!request).map(Err));
            }
        }
        Ok(Some(Ok(self.names.node(name))))
    }

    /// The name that stands for `name` by equations that the outer search holds true. Those
    /// equations, both ways round, are added to `equations`.
    pub(super) fn representative(
        &mut self,
        mut name: Nominal,
        equations: &mut Vec<Expr>,
    ) -> Nominal {
        while let Some(next) = self.graph[self.names.node(name)].alias {
            let both = [(name, next), (next, name)]
                .map(|(at, other)| self.theory.exprs.at(at, self.names.nominal(other)));
            if !both.iter().all(|&equation| self.world.is_true(equation)) {
                break;
            }
            equations.extend(both);
            name = next;
        }
        name
    }

    /// The representatives of the node's names, sorted. If one of them stands for a name that the
    /// label denies, the node is told so and left without a label.
    pub(super) fn representatives(&mut self, id: NodeId) -> Vec<Nominal> {
        let mut equations = Vec::new();
        let mut found: Vec<_> = self.names_of(id).collect();
        found.iter_mut().for_each(|name| *name = self.representative(*name, &mut equations));
        found.sort_unstable();
        found.dedup();
        for position in
            0..if found.is_empty() { 0 } else { self.graph[id].label.of(Kind::Other).len() }
        {
            let Some(denied) =
                name_in(&self.theory.exprs, self.graph[id].label.of(Kind::Other)[position])
            else {
                continue;
            };
            let known = equations.len();
            if found.binary_search(&self.representative(denied, &mut equations)).is_ok() {
                self.give(id, &equations);
                self.graph.unlabel(id);
                break;
            }
            equations.truncate(known);
        }
        found
    }

    /// Tells the outer search that the named state cannot have all that is wanted of it.
    pub(super) fn refute_name(&mut self, name: Nominal, core: &Core) -> Result<(), Halt> {
        self.world.failed_names += 1;
        let (state, here) = (State::Named(name), self.names.nominal(name));
        let stated = &mut self.successors.seen;
        stated.clear();
        self.names.facts.of(name.index()).iter().for_each(|fact| _ = stated.insert(fact.index()));
        let (mut assumed, mut steps) = (Vec::new(), Vec::new());
        for &expr in core.exprs.iter().filter(|&&expr| expr != here) {
            if stated.contains(expr.index()) {
                steps.push(Step::Assertion(name, expr));
            } else if self.world.is_true(expr) {
                assumed.push(expr);
                steps.push(Step::Global(X, expr, state));
            } else {
                let wanted = self.theory.exprs.at(name, expr);
                assumed.push(wanted);
                steps.push(Step::At(X, wanted));
            }
        }
        steps.push(Step::Lemma(state, core.lemma));
        if core.exprs.contains(&here) {
            steps.splice(0..0, prove_own_nominal(state, here));
        }
        steps.push(Step::Close);
        let lemma = self.theory.prove(assumed, steps);
        self.refute_globals(&lemma)
    }
}

/// Steps after which `{a}` holds at a.
fn prove_own_nominal(state: State, nominal: Expr) -> [Step; 3] {
    [
        Step::Cut(Formula(Condition::Holds(!nominal), state)),
        Step::Nominal(state, !nominal),
        Step::Close,
    ]
}
