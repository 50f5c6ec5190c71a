//! The tableau rules (figures 1 and 4), and the cut of the repair.
//!
//! Each takes its premise as an [`Entry`] of a representative, and applies only if it gives a proper
//! extension of the branch. R¬ and R≠ are in [`Branch::add`](super::branch::Branch::add).

use super::backjump::Alternative;
use super::branch::{Clash, Entry, Fact, Reason, StateId};
use super::evidence::Successor;
use super::{GRADE_LIMIT, Halt, Tableau};
use crate::Stop;
use shoq_format::certificate::{Condition, Formula, Step};
use shoq_format::{Expr, Modality, Node, Nominal, Role};

impl Tableau<'_> {
    /// The initial branch: the states that the task names, or one if it names none, and its
    /// assertions.
    pub(super) fn initial_branch(&mut self) -> Result<(), Halt> {
        let problem = self.task.problem();
        let in_exprs = (0..problem.exprs.rows()).filter_map(|row| {
            match problem.exprs.node(Expr::from_row(row)) {
                Node::Nominal(name) | Node::At(name, _) => Some(name),
                _ => None,
            }
        });
        let mut names: Vec<_> =
            self.task.assertions().map(|(name, _)| name).chain(in_exprs).collect();
        if names.is_empty() {
            names.extend(problem.signature.nominals.iter().next());
        }
        for name in names {
            if self.named[name.index()].is_none() {
                self.named[name.index()] = Some(self.new_state(Some(name), None, Reason::GIVEN));
            }
        }
        for (name, t) in self.task.assertions() {
            self.conclude(self.state_of(name), t, Step::Assertion(name, t), &[])?;
            self.pay()?;
        }
        Ok(())
    }

    fn state_of(&self, name: Nominal) -> StateId {
        self.named[name.index()].expect("each name in an expression is on the initial branch")
    }

    fn new_state(
        &mut self,
        name: Option<Nominal>,
        parent: Option<StateId>,
        why: Reason,
    ) -> StateId {
        self.statistics.states += 1;
        self.budget.report_states(1);
        self.branch.add_state(name, parent, why)
    }

    /// Adds `t x` by a rule with one alternative.
    fn conclude(&mut self, x: StateId, t: Expr, step: Step, from: &[Reason]) -> Result<(), Clash> {
        if self.branch.holds(self.branch.representative(x), t) {
            return Ok(());
        }
        let reason = self.branch.infer(Some(step), from);
        self.branch.add(x, Fact::Holds(t), reason)
    }

    /// The reasons for a formula and for some successors of its state.
    fn premises(&self, premise: Entry, successors: &[Successor]) -> Vec<Reason> {
        let why = |y: &Successor| self.branch.why_represented(y.target).chain([y.reason]);
        successors.iter().flat_map(why).chain([premise.reason]).collect()
    }

    /// An axiom t stands for `A_0 t`: `/  t x` for each state x.
    pub(super) fn rule_axioms(&mut self, exists: Entry) -> Result<(), Clash> {
        (0..self.axioms.len()).try_for_each(|position| {
            let (x, t) = (exists.state, self.axioms[position]);
            self.conclude(x, t, Step::Axiom(self.branch.name(x), t), &[exists.reason])
        })
    }

    /// R∧: `(s & t) x  /  s x, t x`
    pub(super) fn rule_and(&mut self, premise: Entry, conjunction: Expr) -> Result<(), Clash> {
        let x = premise.state;
        (0..self.branch.exprs.parts(conjunction).len()).try_for_each(|position| {
            let t = self.branch.exprs.parts(conjunction)[position];
            self.conclude(x, t, Step::And(self.branch.name(x), conjunction, t), &[premise.reason])
        })
    }

    /// R∨: `(s | t) x  /  s x | t x`, without the alternatives that R¬ would close at once. It waits
    /// if more than `most` alternatives are left.
    pub(super) fn rule_or(&mut self, premise: Entry, or: Expr, most: usize) -> Result<(), Halt> {
        let x = premise.state;
        let disjuncts = || self.branch.exprs.parts(or).iter().map(|&negation| !negation);
        let open = || disjuncts().filter(|&t| self.branch.refutation(x, t).is_none());
        if open().nth(most).is_some() || open().any(|t| self.branch.holds(x, t)) {
            return Ok(());
        }
        let refutations = disjuncts().filter_map(|t| self.branch.refutation(x, t));
        let premises: Vec<_> = refutations.chain([premise.reason]).collect();
        let open: Vec<_> = open().collect();
        let alternatives = open.iter().map(|&t| Alternative::Add(x, Fact::Holds(t))).collect();
        self.branch_on(Step::Or(self.branch.name(x), or, open), &premises, alternatives)
    }

    /// R◇ and R_E: `<r>_n t x  /  r x y, t y, y ≠ z` for all y and z of a fresh Y with |Y| = n + 1.
    pub(super) fn rule_diamond(
        &mut self,
        premise: Entry,
        expr: Expr,
        Modality { role, grade, body }: Modality,
    ) -> Result<(), Halt> {
        if grade > GRADE_LIMIT {
            return Err(Stop::Size.into());
        }
        let (x, local) = (premise.state, !self.task.roles().is_universal(role));
        let step = Step::Diamond(self.branch.name(x), expr, grade as u32 + 1);
        let reason = self.branch.infer(Some(step), &[premise.reason]);
        let parent = local.then(|| self.parent_for_witnesses(x));
        self.branch.add(if local { x } else { self.anywhere() }, Fact::Applied(expr), reason)?;
        for _ in 0..=grade {
            let y = self.new_state(None, parent, reason);
            if local {
                self.branch.add(x, Fact::Edge(role, y), reason)?;
            }
            if grade > 0 {
                self.branch.add(y, Fact::Apart(reason), reason)?;
            }
            self.branch.add(y, Fact::Holds(body), reason)?;
        }
        Ok(())
    }

    /// The state that keeps the notes about global modalities, which mean the same everywhere.
    pub(super) fn anywhere(&self) -> StateId {
        self.branch.representative(StateId(0))
    }

    /// R□ and R_A for n = 0: `[r]t x  /  t y`, for `x ⊵ʳ y`.
    pub(super) fn rule_plain_box(
        &mut self,
        premise: Entry,
        expr: Expr,
        body: Expr,
        y: Successor,
    ) -> Result<(), Clash> {
        let step =
            Step::Box(self.branch.name(premise.state), expr, vec![self.branch.name(y.state)]);
        self.conclude(y.state, body, step, &self.premises(premise, &[y]))
    }

    /// R□ and R_A: `[r]_n t x  /  y = z | t y` for y and z in a set Y of n + 1 successors of x.
    pub(super) fn rule_box(
        &mut self,
        premise: Entry,
        expr: Expr,
        body: Expr,
        successors: &[Successor],
    ) -> Result<(), Halt> {
        let states: Vec<_> = successors.iter().map(|y| y.state).collect();
        let equations = states.iter().enumerate().flat_map(|(position, &z)| {
            states[..position].iter().map(move |&y| Alternative::Equate(y, z))
        });
        let bodies = states.iter().map(|&y| Alternative::Add(y, Fact::Holds(body)));
        let names = states.iter().map(|&y| self.branch.name(y)).collect();
        let step = Step::Box(self.branch.name(premise.state), expr, names);
        self.branch_on(step, &self.premises(premise, successors), equations.chain(bodies).collect())
    }

    /// R_T: `T r, [r']t x  /  [r]t y`, for `r ⊆* r'` and `x ▷ʳ y`, which an edge of `role` gives.
    pub(super) fn rule_transitive(
        &mut self,
        premise: Entry,
        expr: Expr,
        boxed: Modality,
        (role, y): (Role, Successor),
    ) -> Result<(), Clash> {
        let roles = self.task.roles();
        let between = |&&r: &&Role| roles.is_transitive(r) && roles.includes(r, boxed.role);
        roles.above(role).iter().filter(between).try_for_each(|&r| {
            let conclusion = self.branch.exprs.boxed(r, 0, boxed.body);
            let (from, to) = (self.branch.name(premise.state), self.branch.name(y.state));
            let step = Step::Transitive(from, expr, to, conclusion);
            self.conclude(y.state, conclusion, step, &self.premises(premise, &[y]))
        })
    }

    /// R_N: `{a} y  /  a = y`, and its dual: `~{a} y  /  a ≠ y`
    pub(super) fn rule_nominal(
        &mut self,
        premise: Entry,
        expr: Expr,
        a: Nominal,
    ) -> Result<(), Clash> {
        let (a, y) = (self.state_of(a), premise.state);
        let step = Step::Nominal(self.branch.name(y), expr);
        let reason = self.branch.infer(Some(step), &[premise.reason]);
        if expr.is_negated() {
            [a, y].into_iter().try_for_each(|x| self.branch.add(x, Fact::Apart(reason), reason))
        } else {
            self.branch.equate(a, y, reason)
        }
    }

    /// `@a t x  /  t a`. The paper writes `t a` itself where a problem has `@`.
    pub(super) fn rule_at(
        &mut self,
        premise: Entry,
        expr: Expr,
        a: Nominal,
        t: Expr,
    ) -> Result<(), Clash> {
        let step = Step::At(self.branch.name(premise.state), expr);
        self.conclude(self.state_of(a), t, step, &[premise.reason])
    }

    /// The repair: `μ t x  /  t refused at x | t x`, for a modality μ on a linked role.
    pub(super) fn rule_decide(&mut self, premise: Entry, t: Expr) -> Result<(), Halt> {
        let x = premise.state;
        let step = Step::Cut(Formula(Condition::Holds(!t), self.branch.name(x)));
        let alternatives = [Fact::Refused(t), Fact::Holds(t)].map(|fact| Alternative::Add(x, fact));
        self.branch_on(step, &[premise.reason], alternatives.into())
    }
}
