//! What every branch may rely on: the problem's statements, and the lemmas so far.

use crate::Reason;
use hashbrown::HashSet;
use shoq_format::certificate::LemmaId;
use shoq_format::{Expr, Exprs, Statement, Task};
use std::borrow::Cow;
use std::sync::OnceLock;

pub(crate) struct Context<'a> {
    pub(crate) task: &'a Task,
    /// The problem's expressions, followed by those that only the certificate has.
    pub(crate) exprs: Cow<'a, Exprs>,
    stated: OnceLock<HashSet<Statement>>,
    /// The assumptions of each lemma that is not forgotten.
    lemmas: Vec<Option<Vec<Expr>>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(task: &'a Task) -> Self {
        let exprs = Cow::Borrowed(&task.problem().exprs);
        Self { task, exprs, stated: OnceLock::new(), lemmas: Vec::new() }
    }

    pub(super) fn is_stated(&self, statement: Statement) -> bool {
        let statements = self.task.problem().entries.iter().map(|entry| entry.statement);
        self.stated.get_or_init(|| statements.collect()).contains(&statement)
    }

    /// Notes the next lemma, whose proof the caller must have checked, and returns its number.
    pub(crate) fn state_lemma(&mut self, assumed: Vec<Expr>) -> usize {
        self.lemmas.push(Some(assumed));
        self.lemmas.len() - 1
    }

    /// The assumptions of a lemma that comes before the lemma numbered `user`.
    #[inline]
    pub(crate) fn lemma(&self, LemmaId(lemma): LemmaId, user: usize) -> Result<&[Expr], Reason> {
        match self.lemmas.get(lemma as usize) {
            Some(Some(assumed)) if (lemma as usize) < user => Ok(assumed),
            _ => Err(Reason::UnknownLemma(lemma)),
        }
    }

    pub(crate) fn forget(&mut self, LemmaId(lemma): LemmaId) -> Result<(), Reason> {
        let assumed = self.lemmas.get_mut(lemma as usize).and_then(Option::take);
        assumed.map(drop).ok_or(Reason::UnknownLemma(lemma))
    }
}
