//! The solver as the outer search, whose literals are the global expressions. It decides only what
//! a state asks for, and learns from the named states that fail.

use super::{Solver, Value};
use crate::fast::theory::Theory;
use shoq_format::Expr;
use shoq_format::certificate::LemmaId;

/// A longer jump would take back many unrelated decisions, so the solver steps back one level.
const LONGEST_JUMP: usize = 32;

impl Solver {
    pub(in crate::fast) fn is_true(&self, expr: Expr) -> bool {
        self.known(expr).is_some_and(|lit| self.value(lit) == Value::True)
    }

    /// Decides an expression, unless it has a value. [`Self::settle`] must follow.
    pub(in crate::fast) fn suppose(&mut self, theory: &mut Theory, expr: Expr) {
        let lit = self.lit(theory, expr);
        if self.value(lit) == Value::Open {
            self.decide(theory, lit);
        }
    }

    /// Propagates, and resolves every conflict. Returns the lowest level that it went back to, or a
    /// lemma without assumptions.
    pub(in crate::fast) fn settle(&mut self, theory: &mut Theory) -> Result<usize, LemmaId> {
        while self.refuted.is_none() {
            let Some(conflict) = self.propagate(theory) else { return Ok(self.level()) };
            self.learn(theory, conflict, LONGEST_JUMP);
            self.order.cool();
        }
        self.refuted.map_or(Ok(0), Err)
    }

    /// The lemma that proves the negation of `expr` outright, if that is known.
    pub(in crate::fast) fn refutation_of(&self, expr: Expr) -> Option<LemmaId> {
        let lit = self.known(expr).filter(|&lit| self.value(lit) == Value::False)?;
        Some(self.vars[lit.var()]).filter(|var| var.level == 0).map(|var| var.unit)
    }
}
