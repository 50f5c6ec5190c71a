//! Gives a node a label that agrees with the outer search, or finds it dead.

use super::graph::{Label, NodeId, Owner, Status};
use super::solver::{Core, Input, Kind, Solver};
use super::{Engine, Halt};
use shoq_format::Expr;

impl Engine<'_> {
    /// Whether the node is dead. One whose core rests on what is no longer true comes back to life.
    pub(super) fn is_dead(&mut self, id: NodeId) -> bool {
        let node = &mut self.graph[id];
        if node.status == Status::Dead
            && node
                .extra()
                .core
                .as_ref()
                .is_some_and(|(_, given)| !given.iter().all(|&expr| self.world.is_true(expr)))
        {
            (node.status, node.extra().core) = (Status::Idle, None);
        }
        node.status == Status::Dead
    }

    /// Why a dead node is dead.
    pub(super) fn core(&self, id: NodeId) -> &Core {
        &self.graph[id]
            .extra
            .as_ref()
            .and_then(|extra| extra.core.as_ref())
            .expect("the node is dead")
            .0
    }

    /// Labels the node so that the outer search refuses nothing that it asks for, and returns what
    /// that is. Returns nothing if the node is dead.
    pub(super) fn settle(&mut self, id: NodeId) -> Result<Option<Vec<Expr>>, Halt> {
        loop {
            if self.is_dead(id) || !self.graph[id].labelled && !self.find_label(id)? {
                return Ok(None);
            }
            let requests = self.requests(id);
            let refusals: Vec<_> = requests
                .iter()
                .map(|&request| !request)
                .filter(|&expr| self.world.is_true(expr))
                .collect();
            if refusals.is_empty() {
                return Ok(Some(requests));
            }
            self.give(id, &refusals);
            self.graph[id].labelled = false;
        }
    }

    /// Has the node's labels respect these true global expressions.
    pub(super) fn give(&mut self, id: NodeId, globals: &[Expr]) {
        if !globals.is_empty() {
            let given = &mut self.graph[id].extra().given;
            given.extend(globals);
            given.sort_unstable();
            given.dedup();
        }
    }

    /// Takes a lemma whose assumptions hold at the node, so that it needs another label.
    pub(super) fn refute_label(&mut self, id: NodeId, lemma: &Core) -> Result<(), Halt> {
        if id == self.world.node {
            return self.refute_globals(lemma);
        }
        let globals: Vec<_> =
            lemma.exprs.iter().copied().filter(|&expr| self.world.is_true(expr)).collect();
        self.give(id, &globals);
        self.graph[id].labelled = false;
        self.teach(id, lemma);
        Ok(())
    }

    /// Adds a lemma to the node's solver.
    pub(super) fn teach(&mut self, id: NodeId, lemma: &Core) {
        let layer = self.solver_for(id);
        self.solvers[layer].add_lemma(&self.theory, lemma);
    }

    fn solver_for(&mut self, id: NodeId) -> usize {
        let layer = usize::from(self.graph[id].layer);
        while self.solvers.len() <= layer {
            self.solvers.push(Solver::new(&self.theory));
        }
        layer
    }

    /// Tells whether there is a label.
    fn find_label(&mut self, id: NodeId) -> Result<bool, Halt> {
        if let Some(place) = self.graph[id].shelf.take() {
            self.cache.unshelve(place);
        }
        match self.graph[id].owner {
            Owner::World => {
                (self.graph[id].label, self.graph[id].labelled) = (self.world.label(), true);
                return Ok(true);
            }
            Owner::Named(name) => self.graph[id].seed = self.names.seed(name),
            Owner::Anonymous | Owner::Query => {}
        }
        self.gather_inputs(id);
        let layer = self.solver_for(id);
        let solver = &mut self.solvers[layer];
        if let Some(core) = solver.solve(&mut self.theory, &self.inputs)? {
            return self.bury(id, core).map(|()| false);
        }
        let mut marked: Box<[_]> = solver
            .marks()
            .iter()
            .copied()
            .filter(|mark| self.theory.triggers.travels[mark.index()])
            .collect();
        marked.sort_unstable();
        let label = Label::new(solver.label());
        self.theory.budget.spend(label.all().len())?;
        let changed = marked != self.graph[id].marked;
        self.graph[id].marked = marked;
        self.set_label(id, label, changed);
        Ok(true)
    }

    fn gather_inputs(&mut self, id: NodeId) {
        let node = &mut self.graph[id];
        self.inputs.clear();
        self.inputs.extend(self.world.inputs());
        self.inputs.extend(node.seed.iter().map(|&expr| Input::Need(expr)));
        if let Some(extra) = &mut node.extra {
            extra.given.retain(|&expr| self.world.is_true(expr));
            self.inputs.extend(extra.given.iter().map(|&expr| Input::Given(expr)));
            self.inputs.extend(extra.wishes.iter().map(|&expr| Input::Wish(expr)));
            self.inputs.extend(extra.marks.iter().map(|&mark| Input::Mark(mark)));
        }
    }

    fn set_label(&mut self, id: NodeId, label: Label, marks_changed: bool) {
        let alias = self.alias_of(id, &label);
        let node = &mut self.graph[id];
        let matters = marks_changed
            || node.borrowed
            || self.world.is_bounded()
            || node.label.of(Kind::Nominal) != label.of(Kind::Nominal);
        (node.label, node.alias, node.labelled, node.borrowed) = (label, alias, true, false);
        if matters {
            self.graph.disturb_users(id);
        }
    }

    fn bury(&mut self, id: NodeId, core: Core) -> Result<(), Halt> {
        if core.exprs.is_empty() {
            return Err(Halt::Refuted(core.lemma));
        }
        if let Owner::Named(name) = self.graph[id].owner {
            return self.refute_name(name, &core);
        }
        let node = &mut self.graph[id];
        let is_given = |expr: &Expr| self.theory.is_global(*expr) && !node.seed.contains(expr);
        let given = core.exprs.iter().copied().filter(is_given).collect();
        (node.status, node.label, node.alias) = (Status::Dead, Label::default(), None);
        node.extra().core = Some((core, given));
        self.graph.disturb_users(id);
        Ok(())
    }
}
