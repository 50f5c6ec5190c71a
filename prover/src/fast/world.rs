//! The outer search: `@` and the global modalities, which have one value everywhere.
//!
//! A node asks for the global expressions that it needs. One that has no value is decided true. A
//! true one that was asked for is *wanted*, and is then made to hold: by its named state, by the
//! world's node, or by every label. If that fails, a solver over the global expressions learns why.

use super::graph::{Graph, Label, NodeId, Owner, Status};
use super::scarce::Supply;
use super::solver::{Core, Input, Kind, Solver};
use super::theory::Theory;
use super::{Engine, Halt};

use shoq_format::{Expr, Exprs};

/// After this many failures of named states, counts that use names are made by the world too. It
/// sees at once what the outer search would try name by name.
const CONTESTED: usize = 32;

struct Want {
    expr: Expr,
    /// The solver's level when it was first asked for. It is true at least until that is undone.
    level: usize,
    first_user: NodeId,
    other_users: Vec<NodeId>,
}

pub(super) struct World {
    pub(super) solver: Solver,
    pub(super) node: NodeId,
    wants: Vec<Want>,
    /// By [`Expr::index`]: one more than its position in `wants`, or 0.
    positions: Vec<u32>,
    /// The wanted `<*>_n e`, and the wanted `[*]_n e` with n above 0.
    pub(super) diamonds: Vec<Expr>,
    pub(super) caps: Vec<Expr>,
    /// For each wanted `[*]_n e`, what it asks of every label.
    inputs: Vec<Input>,
    /// Whether `inputs` changed, which outdates every label.
    pub(super) upheaval: bool,
    pub(super) supply: Supply,
    pub(super) failed_names: usize,
    /// The global diamonds that contested counts have asked for, and the failures at the last restart.
    pub(super) lifts: Vec<Expr>,
    restarted_at: usize,
}

impl World {
    pub(super) fn new(theory: &Theory, graph: &mut Graph) -> Self {
        Self {
            solver: Solver::empty(theory),
            node: graph.add(&[], Owner::World, 0),
            wants: Vec::new(),
            positions: Vec::new(),
            diamonds: Vec::new(),
            caps: Vec::new(),
            inputs: Vec::new(),
            upheaval: false,
            supply: Supply::default(),
            failed_names: 0,
            lifts: Vec::new(),
            restarted_at: 0,
        }
    }

    /// Whether the expression is a global one that the outer search holds true.
    pub(super) fn is_true(&self, expr: Expr) -> bool {
        self.solver.is_true(expr)
    }

    pub(super) fn is_wanted(&self, expr: Expr) -> bool {
        self.position(expr).is_some()
    }

    fn position(&self, expr: Expr) -> Option<usize> {
        (*self.positions.get(expr.index())? as usize).checked_sub(1)
    }

    pub(super) fn is_bounded(&self) -> bool {
        !self.caps.is_empty()
    }

    pub(super) fn is_contested(&self) -> bool {
        self.failed_names >= CONTESTED
    }

    pub(super) fn inputs(&self) -> impl Iterator<Item = Input> {
        self.inputs.iter().copied()
    }

    pub(super) fn label(&self) -> Label {
        let diamonds = self.diamonds.iter().map(|&expr| (Kind::Diamond, expr));
        Label::new(diamonds.chain(self.caps.iter().map(|&expr| (Kind::Cap, expr))))
    }

    /// Whether a state with this label may be an exception to a global cap.
    pub(super) fn exceeds(&self, label: &Label, exprs: &Exprs) -> bool {
        self.caps
            .iter()
            .filter_map(|&cap| exprs.as_box(cap))
            .any(|cap| !label.all().contains(&cap.body))
    }
}

impl Engine<'_> {
    /// Asks for a global expression on behalf of a node. Tells whether it is granted.
    pub(super) fn request(&mut self, user: NodeId, expr: Expr) -> Result<bool, Halt> {
        if let Some(position) = self.world.position(expr) {
            let want = &mut self.world.wants[position];
            if want.level > 0 && user != want.first_user && want.other_users.last() != Some(&user) {
                want.other_users.push(user);
            }
            return Ok(true);
        }
        while !self.world.is_true(expr) {
            if self.world.is_true(!expr) {
                return Ok(false);
            }
            self.world.solver.suppose(&mut self.theory, expr);
            self.settle_globals()?;
        }
        let want = Want {
            expr,
            level: self.world.solver.level(),
            first_user: user,
            other_users: Vec::new(),
        };
        self.world.wants.push(want);
        self.world.positions.resize(self.world.positions.len().max(expr.index() + 1), 0);
        self.world.positions[expr.index()] = self.world.wants.len() as u32;
        self.change_want(expr, true);
        Ok(true)
    }

    /// Each time the failures have doubled, takes back all decisions and requests the lifts alone, so
    /// that the world counts them with no name yet spoken for. Tells whether the world must be walked.
    pub(super) fn restart_from_lifts(&mut self) -> Result<bool, Halt> {
        if self.world.lifts.is_empty() || self.world.failed_names < 2 * self.world.restarted_at {
            return Ok(false);
        }
        self.world.restarted_at = self.world.failed_names;
        self.world.solver.backtrack(0);
        self.settle_globals()?;
        let mut lifts = std::mem::take(&mut self.world.lifts);
        lifts.sort_unstable();
        lifts.dedup();
        for lift in lifts {
            self.request(self.world.node, lift)?;
        }
        Ok(self.graph[self.world.node].status == Status::Idle)
    }

    /// Takes a lemma whose assumptions are global.
    pub(super) fn refute_globals(&mut self, lemma: &Core) -> Result<(), Halt> {
        self.world.solver.keep_lemma(&self.theory, lemma);
        self.settle_globals()
    }

    /// Resolves the solver's conflicts, and withdraws what it no longer holds true.
    pub(super) fn settle_globals(&mut self) -> Result<(), Halt> {
        self.theory.budget.spend(16)?;
        let level = self.world.solver.settle(&mut self.theory).map_err(Halt::Refuted)?;
        while let Some(want) = self.world.wants.pop_if(|want| want.level > level) {
            self.world.positions[want.expr.index()] = 0;
            self.change_want(want.expr, false);
            self.graph.disturb(want.first_user);
            want.other_users.into_iter().for_each(|user| self.graph.disturb(user));
        }
        Ok(())
    }

    /// Starts or stops making an expression hold. Wants end in the reverse order of their starts.
    fn change_want(&mut self, expr: Expr, wanted: bool) {
        fn change<T>(list: &mut Vec<T>, item: T, wanted: bool) {
            if wanted { list.push(item) } else { drop(list.pop()) }
        }
        let (exprs, world) = (&self.theory.exprs, &mut self.world);
        if let Some((name, body)) = exprs.as_at(expr) {
            change(&mut self.names.wanted[name.index()], body, wanted);
            if wanted {
                self.graph.hurry(self.names.node(name));
            }
            return self.graph.unlabel(self.names.node(name));
        }
        match exprs.as_box(expr) {
            None => change(&mut world.diamonds, expr, wanted),
            Some(boxed) if boxed.grade == 0 => change(&mut world.inputs, Input::Need(expr), wanted),
            Some(cap) => {
                change(&mut world.inputs, Input::Wish(cap.body), wanted);
                change(&mut world.caps, expr, wanted);
            }
        }
        world.upheaval |= expr.is_negated();
        self.graph.unlabel(world.node);
    }
}
