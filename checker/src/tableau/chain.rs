//! A tableau that only applies lemmas at one state, as a learned clause's does. Its branch is a set
//! of expressions.

use super::Tableau;
use crate::rejection::require;
use crate::{Reason, Rejection};
use shoq_format::Expr;
use shoq_format::certificate::LemmaId;

impl Tableau<'_> {
    pub(super) fn chain(&mut self, assumed: &[Expr], hints: &[LemmaId]) -> Result<(), Rejection> {
        self.on_chain.resize(2 * self.context.exprs.rows(), false);
        let mut added = Vec::<Expr>::with_capacity(1 + assumed.len() + hints.len());
        added.extend(assumed.iter().chain(&[Expr::TRUE]));
        added.iter().for_each(|expr| self.on_chain[expr.index()] = true);
        let mut clash = assumed.iter().any(|&expr| self.on_chain[(!expr).index()]);
        for (position, &hint) in hints.iter().enumerate() {
            let missing = self.missing_assumption(hint, |it, expr| it.on_chain[expr.index()]);
            match missing.map_err(|reason| reason.at(self.place(position, "lemma")))? {
                Some(last) => {
                    self.on_chain[(!last).index()] = true;
                    added.push(!last);
                }
                None => clash = true,
            }
        }
        added.iter().for_each(|expr| self.on_chain[expr.index()] = false);
        require(clash, Reason::OpenBranch)
            .map_err(|reason| reason.at(self.place(hints.len(), "close")))
    }
}
