//! Lemmas that follow from the shape of an expression, and take no search.

use super::solver::Core;
use super::theory::{Purpose, Theory, X, Y};
use shoq_format::Expr;
use shoq_format::certificate::{Bound, Condition, Formula, LemmaId, Step};

impl Theory<'_> {
    /// Logs a closed tableau whose assumptions may repeat.
    pub(super) fn prove(
        &mut self,
        mut exprs: Vec<Expr>,
        steps: impl IntoIterator<Item = Step>,
    ) -> Core {
        exprs.sort_unstable();
        exprs.dedup();
        Core { lemma: self.log.tableau(exprs.iter().copied(), steps), exprs }
    }

    /// Takes out of `conjuncts` the boxes on each role that has at least `least`. Returns for each
    /// such role one box on the conjunction of their bodies, and the lemma that `whole` implies it.
    pub(super) fn merge_boxes(
        &mut self,
        whole: Expr,
        conjuncts: &mut Vec<Expr>,
        least: usize,
    ) -> Vec<(Expr, LemmaId)> {
        if !self.may_hide_parts || self.purpose == Purpose::Classify {
            return Vec::new();
        }
        let plain = |&expr: &Expr| {
            self.exprs
                .as_box(expr)
                .filter(|boxed| boxed.grade == 0 && !self.is_global(expr))
                .map(|boxed| (boxed.role, boxed.body, expr))
        };
        let mut boxes: Vec<_> = conjuncts.iter().filter_map(plain).collect();
        boxes.sort_unstable();
        let mut merged = Vec::new();
        for same_role in
            boxes.chunk_by(|left, right| left.0 == right.0).filter(|same| same.len() >= least)
        {
            let (mut steps, mut parts, role) = (Vec::new(), Vec::new(), same_role[0].0);
            for &(_, body, boxed) in same_role {
                steps.extend([Step::And(X, whole, boxed), Step::Box(X, boxed, vec![Y])]);
                let inner = self.exprs.as_and(body);
                steps.extend(inner.into_iter().flatten().map(|&part| Step::And(Y, body, part)));
                parts.extend(inner.unwrap_or(&[body]));
            }
            conjuncts.retain(|&part| {
                self.exprs.as_box(part).is_none_or(|boxed| boxed.grade > 0 || boxed.role != role)
            });
            let body = self.exprs.and(parts);
            let boxed = self.exprs.boxed(role, 0, body);
            let steps = [Step::Diamond(X, !boxed, 1)]
                .into_iter()
                .chain(steps)
                .chain([Step::Or(Y, !body, Vec::new()), Step::Close]);
            merged.push((boxed, self.log.tableau([whole, !boxed], steps)));
        }
        merged
    }

    /// If `expr` is `@a e`: the lemma that no state has it, `{a}` and `~e`.
    pub(super) fn prove_at(&mut self, expr: Expr) -> Option<Core> {
        let (name, body) = self.exprs.as_at(expr)?;
        let here = self.exprs.nominal(name);

        let steps = [Step::Nominal(X, here), Step::At(X, expr), Step::Close];
        Some(self.prove(vec![expr, here, !body], steps))
    }

    /// The lemma that `<r>_n e` implies `<r>_m e`, for n > m.
    pub(super) fn prove_weaker(&mut self, stronger: Expr, weaker: Expr) -> Core {
        let diamond = self.exprs.as_diamond(stronger).expect("neighbours are diamonds");
        let refute = [Step::Outweighed, Step::Close];
        let count =
            Step::Count(vec![(1, Bound::Modality(X, stronger)), (1, Bound::Modality(X, !weaker))]);
        let cuts = [Condition::Edge(diamond.role, X), Condition::Holds(diamond.body)]
            .map(|cut| Step::Cut(Formula(cut, Y)));
        let steps = [count].into_iter().chain(cuts).chain(refute.iter().cycle().take(6).cloned());
        self.prove(vec![stronger, !weaker], steps)
    }
}
