//! Clause learning for what holds at one state.
//!
//! The literals are expressions, and every clause is a lemma that holds at every state. The solver
//! finds a *label*: a set of *needed* expressions that has its inputs, all conjuncts of each
//! conjunction, a disjunct of each disjunction, and each axiom that wakes. It assigns no more than
//! that takes, and meets an expression only when a label first needs it.
//!
//! A clause may arrive when the trail would have made it propagate at an earlier level. Its literal
//! then gets the current level. Backtracking can lose such a literal, but never a conflict.

mod analyse;
mod clauses;
mod load;
mod need;
mod order;
mod world;

use super::theory::Theory;
use super::triggers::Trigger;
use crate::budget::Stop;
use clauses::{ClauseRef, Clauses};
pub(super) use load::Kind;
use load::Meaning;
use need::Needs;
use order::Order;
use shoq_format::Expr;
use shoq_format::certificate::LemmaId;
use std::ops::Not;

/// Conflicts on one input after which the solver decides by activity.
const HARD: u32 = 4;

/// A literal, in this solver's own dense numbering.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Lit(u32);

impl Lit {
    const FALSE: Self = Self(1);

    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    fn var(self) -> usize {
        (self.0 >> 1) as usize
    }
}

impl Not for Lit {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Open,
    True,
    False,
}

#[derive(Clone, Copy)]
struct Var {
    level: u32,
    /// Its place on the trail.
    position: u32,
    /// Above level 0, the clause that implied it, or none for a decision.
    reason: ClauseRef,
    /// At level 0, the lemma that proves it.
    unit: LemmaId,
}

/// What a label is to be made from. Each takes one decision level, so that a call keeps the trail
/// of the inputs that it shares with the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    /// The label has it.
    Need(Expr),
    /// A global expression that is true, which the label must not contradict.
    Given(Expr),
    /// The label has it, or its negation is assigned.
    Wish(Expr),
    /// A successor marks it.
    Mark(Trigger),
}

/// Expressions that no state satisfies together, and the lemma that says so.
#[derive(Clone, Debug)]
pub(super) struct Core {
    pub(super) exprs: Vec<Expr>,
    pub(super) lemma: LemmaId,
}

/// Where a decision level starts.
#[derive(Clone, Copy)]
struct Level {
    trail: u32,
    needs: need::Height,
}

pub(super) struct Solver {
    /// By the row of an expression: its variable, or 0 if it has none.
    var_of: Vec<u32>,
    exprs: Vec<Expr>,
    vars: Vec<Var>,
    values: Vec<Value>,
    meanings: Vec<Meaning>,
    /// The parts of the meanings.
    parts: Vec<Lit>,
    /// The parts of the disjunctions that are clauses of a conjunction, and have no variable.
    disjunctions: Vec<load::Span>,
    clauses: Clauses,
    trail: Vec<Lit>,
    propagated: usize,
    levels: Vec<Level>,
    inputs: Vec<Input>,
    needs: Needs,
    order: Order,
    analysis: analyse::Scratch,
    /// The conflicts since the inputs changed.
    struggle: u32,
    /// A lemma without assumptions.
    refuted: Option<LemmaId>,
}

impl Solver {
    /// A solver that knows no axioms.
    pub(super) fn empty(theory: &Theory) -> Self {
        let mut solver = Self {
            var_of: vec![0; theory.exprs.rows()],
            exprs: Vec::new(),
            vars: Vec::new(),
            values: Vec::new(),
            meanings: Vec::new(),
            parts: Vec::new(),
            disjunctions: Vec::new(),
            clauses: Clauses::default(),
            trail: Vec::new(),
            propagated: 0,
            levels: Vec::new(),
            inputs: Vec::new(),
            needs: Needs::default(),
            order: Order::default(),
            analysis: analyse::Scratch::default(),
            struggle: 0,
            refuted: None,
        };
        solver.new_var(Expr::TRUE);
        solver.values.copy_from_slice(&[Value::True, Value::False]);
        solver
    }

    pub(super) fn new(theory: &Theory) -> Self {
        Self { needs: Needs::new(&theory.triggers), ..Self::empty(theory) }
    }

    #[inline]
    fn value(&self, lit: Lit) -> Value {
        self.values[lit.index()]
    }

    #[inline]
    fn expr(&self, lit: Lit) -> Expr {
        self.exprs[lit.var()].negated_if(lit.0 & 1 == 1)
    }

    pub(super) fn level(&self) -> usize {
        self.levels.len()
    }

    fn new_level(&mut self) {
        self.levels.push(Level { trail: self.trail.len() as u32, needs: self.needs.height() });
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: ClauseRef) {
        self.values[lit.index()] = Value::True;
        self.values[(!lit).index()] = Value::False;
        let var = &mut self.vars[lit.var()];
        (var.level, var.position, var.reason) =
            (self.levels.len() as u32, self.trail.len() as u32, reason);
        self.trail.push(lit);
    }

    /// Assigns what a lemma proves outright. It counts as of level 0 wherever it is on the trail.
    fn assign_unit(&mut self, lit: Lit, lemma: LemmaId) {
        self.assign(lit, ClauseRef::NONE);
        let var = &mut self.vars[lit.var()];
        (var.level, var.unit) = (0, lemma);
    }

    fn decide(&mut self, theory: &mut Theory, lit: Lit) {
        theory.decisions += 1;
        self.new_level();
        self.assign(lit, ClauseRef::NONE);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for &lit in &self.trail[start.trail as usize..] {
            self.values[lit.index()] = Value::Open;
            self.values[(!lit).index()] = Value::Open;
            self.order.unassigned(lit);
        }
        self.trail.truncate(start.trail as usize);
        self.propagated = self.propagated.min(self.trail.len());
        self.needs.undo(start.needs, &mut self.meanings);
        self.levels.truncate(level);
    }

    /// Finds a label, which [`Self::label`] then lists, or a core of the inputs.
    pub(super) fn solve(
        &mut self,
        theory: &mut Theory,
        inputs: &[Input],
    ) -> Result<Option<Core>, Stop> {
        self.take_inputs(inputs);
        theory.budget.spend(inputs.len() + 8)?;
        loop {
            if let Some(lemma) = self.refuted {
                return Ok(Some(Core { exprs: Vec::new(), lemma }));
            }
            if let Some(conflict) = self.propagate(theory) {
                theory.budget.spend(64)?;
                self.struggle += 1;
                self.learn(theory, conflict, usize::MAX);
                self.restart_if_due();
            } else if self.expand_needs(theory) {
                theory.budget.spend(1)?;
            } else if let Some(&input) = self.inputs.get(self.level()) {
                if let Some(core) = self.assume(theory, input) {
                    return Ok(Some(core));
                }
            } else if let Some(lit) =
                if self.struggle >= HARD { self.order.next(&self.values) } else { None }
            {
                self.decide(theory, lit);
            } else if !self.justify(theory) {
                return Ok(None);
            }
        }
    }

    fn take_inputs(&mut self, inputs: &[Input]) {
        let shared = self.inputs.iter().zip(inputs).take_while(|(old, new)| old == new).count();
        if shared < inputs.len().max(self.inputs.len()) {
            self.order.cool();
            self.struggle = 0;
            self.backtrack(shared);
            self.inputs.truncate(shared);
            self.inputs.extend_from_slice(&inputs[shared..]);
        }
    }

    fn assume(&mut self, theory: &mut Theory, input: Input) -> Option<Core> {
        let (Input::Need(expr) | Input::Given(expr) | Input::Wish(expr)) = input else {
            self.new_level();
            if let Input::Mark(trigger) = input {
                self.needs.mark(trigger);
            }
            return None;
        };
        let lit = self.lit(theory, expr);
        self.load(theory, lit);
        if input == Input::Given(expr) {
            self.load_at(theory, lit);
        }
        if self.clauses.any_pending() {
            return None;
        }
        if self.value(lit) == Value::False && input != Input::Wish(expr) {
            return Some(self.core(theory, lit));
        }
        self.new_level();
        let kind = &mut self.meanings[lit.index()].kind;
        *kind = (*kind).min(Kind::Other);
        match input {
            Input::Wish(_) => self.wish(lit),
            _ if self.value(lit) == Value::Open => self.assign(lit, ClauseRef::NONE),
            _ => {}
        }
        if input == Input::Need(expr) {
            self.need(lit);
        }
        None
    }

    fn restart_if_due(&mut self) {
        let reduce = self.clauses.too_many();
        if !reduce && !self.order.restart_due(self.struggle) {
            return;
        }
        // The axioms that are awake in a hard search stay assigned, so that they always propagate.
        let above = self.levels.first().map_or(self.trail.len(), |first| first.trail as usize);
        let units: Vec<_> = self.trail[above..]
            .iter()
            .copied()
            .filter(|lit| self.vars[lit.var()].level == 0)
            .collect();
        self.backtrack(if reduce || !units.is_empty() { 0 } else { self.inputs.len() });
        for lit in units {
            self.assign_unit(lit, self.vars[lit.var()].unit);
        }
        if reduce {
            self.clauses.reduce();
        }
    }
}
