//! The lemmas of a search, kept in memory until it is known which ones the result needs.

use shoq_format::certificate::{LemmaId, Record, State, Step};
use shoq_format::{Expr, Exprs};
use std::ops::Range;

const X: State = State::ASSUMED;

/// A lemma. Most only unfold one expression and are never used, so their tableaux wait.
#[derive(Clone, Copy)]
enum Entry {
    /// A conjunction implies this conjunct.
    Conjunct(Expr, Expr),
    /// A disjunction implies one of its disjuncts.
    Disjunction(Expr),
    /// A conjunction implies one of the disjuncts of this conjunct.
    Clause(Expr, Expr),
    Axiom(Expr),
    /// A box on a reflexive role implies its body.
    Reflexive(Expr),
    /// The row in [`Log::chains`].
    Chain(u32),
    /// The row in [`Log::tableaux`].
    Tableau(u32),
}

#[derive(Clone, Default)]
pub(crate) struct Log {
    entries: Vec<Entry>,
    /// Ranges in `assumed` and `hints`.
    chains: Vec<(Range<usize>, Range<usize>)>,
    /// Ranges in `assumed` and `steps`.
    tableaux: Vec<(Range<usize>, Range<usize>)>,
    assumed: Vec<Expr>,
    hints: Vec<LemmaId>,
    steps: Vec<Step>,
}

fn append<T>(arena: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Range<usize> {
    let start = arena.len();
    arena.extend(items);
    start..arena.len()
}

// What writes to the log is never inlined, so that a profile shows what logging costs.
impl Log {
    #[inline(never)]
    fn push(&mut self, entry: Entry) -> LemmaId {
        self.entries.push(entry);
        LemmaId(self.entries.len() as u32 - 1)
    }

    pub(crate) fn conjunct(&mut self, conjunction: Expr, conjunct: Expr) -> LemmaId {
        self.push(Entry::Conjunct(conjunction, conjunct))
    }

    pub(crate) fn disjunction(&mut self, disjunction: Expr) -> LemmaId {
        self.push(Entry::Disjunction(disjunction))
    }

    pub(crate) fn clause(&mut self, conjunction: Expr, disjunction: Expr) -> LemmaId {
        self.push(Entry::Clause(conjunction, disjunction))
    }

    pub(crate) fn axiom(&mut self, axiom: Expr) -> LemmaId {
        self.push(Entry::Axiom(axiom))
    }

    pub(crate) fn reflexive(&mut self, boxed: Expr) -> LemmaId {
        self.push(Entry::Reflexive(boxed))
    }

    /// No state satisfies all of `assumed`, by applying the hints in order.
    #[inline(never)]
    pub(crate) fn chain(
        &mut self,
        assumed: impl IntoIterator<Item = Expr>,
        hints: impl IntoIterator<Item = LemmaId>,
    ) -> LemmaId {
        self.chains.push((append(&mut self.assumed, assumed), append(&mut self.hints, hints)));
        self.push(Entry::Chain(self.chains.len() as u32 - 1))
    }

    /// No state satisfies all of `assumed`, by a closed tableau.
    #[inline(never)]
    pub(crate) fn tableau(
        &mut self,
        assumed: impl IntoIterator<Item = Expr>,
        steps: impl IntoIterator<Item = Step>,
    ) -> LemmaId {
        self.tableaux.push((append(&mut self.assumed, assumed), append(&mut self.steps, steps)));
        self.push(Entry::Tableau(self.tableaux.len() as u32 - 1))
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// Shows each lemma that the proof of `lemma` applies.
    pub(super) fn for_each_use(&self, lemma: usize, mut visit: impl FnMut(LemmaId)) {
        match self.entries[lemma] {
            Entry::Chain(row) => {
                self.hints[self.chains[row as usize].1.clone()].iter().copied().for_each(visit)
            }
            Entry::Tableau(row) => {
                for step in &self.steps[self.tableaux[row as usize].1.clone()] {
                    if let Step::Lemma(_, used) = *step {
                        visit(used);
                    }
                }
            }
            _ => {}
        }
    }

    pub(super) fn record(&self, exprs: &Exprs, lemma: usize) -> Record<'static> {
        let by = |assumed, step| Record::Lemma { assumed, steps: vec![step, Step::Close] };
        match self.entries[lemma] {
            Entry::Conjunct(whole, part) => by(vec![whole, !part], Step::And(X, whole, part)),
            Entry::Disjunction(whole) => {
                by([&[whole], exprs.parts(whole)].concat(), Step::Or(X, whole, Vec::new()))
            }
            Entry::Clause(whole, part) => Record::Lemma {
                assumed: [&[whole], exprs.parts(part)].concat(),
                steps: vec![Step::And(X, whole, part), Step::Or(X, part, Vec::new()), Step::Close],
            },
            Entry::Axiom(axiom) => by(vec![!axiom], Step::Axiom(X, axiom)),
            Entry::Reflexive(boxed) => {
                by(vec![boxed, exprs.parts(boxed)[0]], Step::Box(X, boxed, vec![X]))
            }
            Entry::Chain(row) => {
                let (assumed, hints) = self.chains[row as usize].clone();
                Record::Chain {
                    assumed: self.assumed[assumed].to_vec(),
                    hints: self.hints[hints].to_vec(),
                }
            }
            Entry::Tableau(row) => {
                let (assumed, steps) = self.tableaux[row as usize].clone();
                Record::Lemma {
                    assumed: self.assumed[assumed].to_vec(),
                    steps: self.steps[steps].to_vec(),
                }
            }
        }
    }
}
