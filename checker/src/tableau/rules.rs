//! The paper's rules, with cut and lemma. `docs/rules.md` has the same arguments at more length.

use super::{Alternative, Applied, Tableau, holds};
use crate::Reason;
use crate::rejection::require;
use shoq_format::certificate::{Condition, Formula, LemmaId, State};
use shoq_format::{Expr, Modality, Node, Nominal, Role, Statement};

impl Tableau<'_> {
    pub(super) fn premise(&self, x: State, expr: Expr) -> Applied {
        require(self.branch.has(x, expr), Reason::MissingPremise)
    }

    fn box_premise(&self, x: State, expr: Expr) -> Result<Modality, Reason> {
        self.premise(x, expr)?;
        self.context.exprs.as_box(expr).ok_or(Reason::Shape("a box"))
    }

    fn successor(&self, role: Role, x: State, y: State) -> Applied {
        require(self.branch.holds(Formula(Condition::Edge(role, x), y)), Reason::NotASuccessor)
    }

    fn one_of(&mut self, formulas: impl DoubleEndedIterator<Item = Formula>) -> Applied {
        self.branch_on(formulas.map(Alternative::Formula))
    }

    /// `axiom e  /  e x`. An axiom holds at every state.
    pub(super) fn axiom(&mut self, x: State, axiom: Expr) -> Applied {
        require(self.context.is_stated(Statement::Axiom(axiom)), Reason::NotStated)?;
        self.add(holds(axiom, x))
    }

    /// `a : e  /  e a`. The assertions are the paper's initial branch.
    pub(super) fn assertion(&mut self, name: Nominal, expr: Expr) -> Applied {
        require(self.context.is_stated(Statement::Assertion(name, expr)), Reason::NotStated)?;
        self.add(holds(expr, State::Named(name)))
    }

    /// R∧: `(s & t) x  /  s x`. Each conjunct of a true conjunction is true.
    pub(super) fn and(&mut self, x: State, conjunction: Expr, conjunct: Expr) -> Applied {
        self.premise(x, conjunction)?;
        let parts = self.context.exprs.as_and(conjunction).ok_or(Reason::Shape("a conjunction"))?;
        require(parts.binary_search(&conjunct).is_ok(), Reason::NotAPart)?;
        self.add(holds(conjunct, x))
    }

    /// R∨: `(s | t) x  /  s x | t x`. Some disjunct is true, and it is none whose negation is.
    pub(super) fn or(&mut self, x: State, disjunction: Expr, alternatives: &[Expr]) -> Applied {
        self.premise(x, disjunction)?;
        let negations =
            self.context.exprs.as_and(!disjunction).ok_or(Reason::Shape("a disjunction"))?;
        self.meter.spend(4 * negations.len())?;
        let mut listed = vec![false; negations.len()];
        for &alternative in alternatives {
            listed[negations.binary_search(&!alternative).map_err(|_| Reason::NotAPart)?] = true;
        }
        let covered = |(&negation, listed)| listed || self.branch.has(x, negation);
        require(negations.iter().zip(listed).all(covered), Reason::MissingAlternative)?;
        self.one_of(alternatives.iter().map(|&alternative| holds(alternative, x)))
    }

    /// R◇ and R_E: `<r>_n t x  /  r x y, t y, y ≠ z` for all y and z of a fresh Y, |Y| ≤ n + 1.
    /// There are n + 1 such states, and nothing yet constrains the fresh names for them.
    pub(super) fn diamond(&mut self, x: State, diamond: Expr, count: u32) -> Applied {
        self.premise(x, diamond)?;
        let Modality { role, grade, body } =
            self.context.exprs.as_diamond(diamond).ok_or(Reason::Shape("a diamond"))?;
        require(count > 0 && u64::from(count - 1) <= grade, Reason::WrongCount)?;
        let mut witnesses = Vec::new();
        for _ in 0..count {
            let y = self.branch.fresh_state()?;
            self.add(Formula(Condition::Edge(role, x), y))?;
            self.add(holds(body, y))?;
            witnesses.iter().try_for_each(|&z| self.add(Formula(Condition::Distinct(z), y)))?;
            witnesses.push(y);
        }
        Ok(())
    }

    /// R□ and R_A: `[r]_n t x  /  y = z | t y` for y and z among n + 1 successors of x. If they all
    /// differ, they cannot all be exceptions.
    pub(super) fn boxed(&mut self, x: State, boxed: Expr, successors: &[State]) -> Applied {
        let Modality { role, grade, body } = self.box_premise(x, boxed)?;
        require((successors.len() as u64).checked_sub(1) == Some(grade), Reason::WrongCount)?;
        successors.iter().try_for_each(|&y| self.successor(role, x, y))?;
        let equations = successors.iter().enumerate().flat_map(|(position, &z)| {
            successors[..position].iter().map(move |&y| Formula(Condition::Equal(y), z))
        });
        self.one_of(equations.chain(successors.iter().map(|&y| holds(body, y))))
    }

    /// R_T: `[s]e x  /  [t]e y`, for `t x y` and a transitive `t ⊆* s`. Each t-successor of y is a
    /// t-successor of x, and so an s-successor.
    pub(super) fn transitive(&mut self, x: State, premise: Expr, y: State, new: Expr) -> Applied {
        let outer = self.box_premise(x, premise)?;
        let inner = self.context.exprs.as_box(new).ok_or(Reason::Shape("a box"))?;
        require(outer.grade == 0 && inner.grade == 0, Reason::Shape("a box without a grade"))?;
        require(inner.body == outer.body, Reason::NotAPart)?;
        let (roles, s, t) = (self.context.task.roles(), outer.role, inner.role);
        require(roles.is_transitive(t) && roles.includes(t, s), Reason::NotTransitive)?;
        self.successor(t, x, y)?;
        self.add(holds(new, y))
    }

    /// R_N and its dual: `{a} x  /  a = x` and `~{a} x  /  a ≠ x`, by the meaning of `{a}`.
    pub(super) fn nominal(&mut self, x: State, nominal: Expr) -> Applied {
        self.premise(x, nominal)?;
        let Node::Nominal(name) = self.context.exprs.node(nominal) else {
            return Err(Reason::Shape("a nominal"));
        };
        let equal = Condition::Equal(State::Named(name));
        self.add(Formula(if nominal.is_negated() { !equal } else { equal }, x))
    }

    /// `@a e x  /  e a`, by the meaning of `@`.
    pub(super) fn at(&mut self, x: State, expr: Expr) -> Applied {
        self.premise(x, expr)?;
        let (name, body) =
            self.context.exprs.as_at(expr).ok_or(Reason::Shape("of the form @a e"))?;
        self.add(holds(body, State::Named(name)))
    }

    /// `g x  /  g y`, for `@` and the global modalities. Their meaning does not mention the state.
    pub(super) fn global(&mut self, x: State, expr: Expr, y: State) -> Applied {
        self.premise(x, expr)?;
        let global = match self.context.exprs.node(expr) {
            Node::Diamond(diamond) => self.context.task.roles().is_universal(diamond.role),
            other => matches!(other, Node::At(..)),
        };
        require(global, Reason::Shape("global"))?;
        self.add(holds(expr, y))
    }

    /// Cut: `/  f | not f`. One of them is true.
    pub(super) fn cut(&mut self, Formula(condition, y): Formula) -> Applied {
        self.one_of([Formula(condition, y), Formula(!condition, y)].into_iter())
    }

    /// Lemma: `e₁ x, …, eₙ₋₁ x  /  ~eₙ x`, and a clash with all n. The lemma's tableau showed that no
    /// state of any model of the task satisfies all of its assumptions.
    pub(super) fn lemma(&mut self, x: State, lemma: LemmaId) -> Applied {
        let missing =
            self.missing_assumption(lemma, |tableau, expr| tableau.branch.has(x, expr))?;
        self.add(holds(missing.map_or(Expr::FALSE, |last| !last), x))
    }

    /// The one assumption of an earlier lemma that is not present, if any.
    #[inline]
    pub(super) fn missing_assumption(
        &mut self,
        lemma: LemmaId,
        present: impl Fn(&Self, Expr) -> bool,
    ) -> Result<Option<Expr>, Reason> {
        let assumed = self.context.lemma(lemma, self.lemma)?;
        self.meter.spend(assumed.len())?;
        let mut missing = assumed.iter().copied().filter(|&expr| !present(self, expr));
        let first = missing.next();
        if missing.next().is_some() { Err(Reason::NotUnit(lemma.0)) } else { Ok(first) }
    }
}
