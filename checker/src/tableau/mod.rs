//! Checks that a lemma's tableau is closed.
//!
//! Invariant: if some state of some model of the task satisfies the lemma's assumptions, then the
//! current branch or one of the open alternatives holds in that model, for some choice of its
//! fresh states. Every rule keeps this true, and a closed tableau leaves no branch to hold.

mod branch;
mod chain;
mod context;
mod count;
mod rules;

pub(crate) use context::Context;

use crate::meter::Meter;
use crate::rejection::require;
use crate::{Place, Reason, Rejection};
use branch::{Branch, Mark};
use count::Tally;
use shoq_format::Expr;
use shoq_format::certificate::{Condition, Formula, LemmaId, State, Step};

/// Whether a rule applies.
type Applied = Result<(), Reason>;

/// The two ways to write a lemma's tableau.
pub(crate) enum Proof {
    Steps(Vec<Step>),
    Hints(Vec<LemmaId>),
}

/// What an alternative adds to the branch.
enum Alternative {
    Formula(Formula),
    Split(Tally),
}

pub(crate) struct Tableau<'a> {
    context: &'a Context<'a>,
    /// The number of the lemma being checked.
    lemma: usize,
    branch: Branch<'a>,
    /// The alternatives still to close, the next one last, each with the branch that it extends.
    open: Vec<(Mark, Alternative)>,
    closed: bool,
    /// The branch of a chain, by [`Expr::index`]. All false between chains.
    on_chain: Vec<bool>,
    pub(crate) meter: Meter,
}

fn holds(expr: Expr, state: State) -> Formula {
    Formula(Condition::Holds(expr), state)
}

impl<'a> Tableau<'a> {
    pub(crate) fn new(context: &'a Context<'a>, meter: Meter) -> Self {
        let (branch, open, on_chain) = (Branch::new(context.task), Vec::new(), Vec::new());
        Self { context, lemma: 0, branch, open, closed: false, on_chain, meter }
    }

    /// Checks the proof of the lemma with this number. After a rejection the tableau is of no use.
    pub(crate) fn check(&mut self, lemma: usize, proof: &Proof) -> Result<(), Rejection> {
        self.lemma = lemma;
        let assumed = self.context.lemma(LemmaId(lemma as u32), usize::MAX)?;
        match proof {
            Proof::Steps(steps) => self.steps(assumed, steps),
            Proof::Hints(hints) => self.chain(assumed, hints),
        }
    }

    fn place(&self, step: usize, rule: &'static str) -> Place {
        Place::Step { lemma: self.lemma, step, rule }
    }

    fn steps(&mut self, assumed: &[Expr], steps: &[Step]) -> Result<(), Rejection> {
        self.branch.undo(Mark::default());
        self.closed = false;
        let start = self.branch.fresh_state()?;
        assumed.iter().try_for_each(|&expr| self.add(holds(expr, start)))?;
        for (position, step) in steps.iter().enumerate() {
            self.apply(step).map_err(|reason| reason.at(self.place(position, step.rule())))?;
        }
        require(self.closed, Reason::OpenBranch)
            .map_err(|reason| reason.at(self.place(steps.len(), "end")))
    }

    fn apply(&mut self, step: &Step) -> Applied {
        require(!self.closed, Reason::AfterEnd)?;
        match *step {
            Step::Close => self.close(),
            Step::Axiom(x, axiom) => self.axiom(x, axiom),
            Step::Assertion(name, expr) => self.assertion(name, expr),
            Step::And(x, conjunction, conjunct) => self.and(x, conjunction, conjunct),
            Step::Or(x, disjunction, ref alternatives) => self.or(x, disjunction, alternatives),
            Step::Diamond(x, diamond, witnesses) => self.diamond(x, diamond, witnesses),
            Step::Box(x, boxed, ref successors) => self.boxed(x, boxed, successors),
            Step::Transitive(x, outer, y, inner) => self.transitive(x, outer, y, inner),
            Step::Nominal(x, nominal) => self.nominal(x, nominal),
            Step::At(x, expr) => self.at(x, expr),
            Step::Global(x, expr, y) => self.global(x, expr, y),
            Step::Cut(formula) => self.cut(formula),
            Step::Lemma(x, lemma) => self.lemma(x, lemma),
            Step::Split(ref conditions, number) => self.split(conditions, number),
            Step::Count(ref terms) => self.count(terms),
            Step::Outweighed => self.outweighed(),
            _ => Err(Reason::Unsupported),
        }
    }

    fn add(&mut self, formula: Formula) -> Applied {
        self.branch.add(formula, &mut self.meter)
    }

    /// Continues with the first alternative and leaves the others open. With none, it is a clash.
    fn branch_on(&mut self, alternatives: impl DoubleEndedIterator<Item = Alternative>) -> Applied {
        let (mark, before) = (self.branch.mark(), self.open.len());
        for alternative in alternatives.rev() {
            self.meter.hold(self.open.len())?;
            self.open.push((mark, alternative));
        }
        if self.open.len() == before {
            self.branch.clash = true;
            return Ok(());
        }
        self.next_alternative()
    }

    fn close(&mut self) -> Applied {
        require(self.branch.clash, Reason::OpenBranch)?;
        self.next_alternative()
    }

    fn next_alternative(&mut self) -> Applied {
        let Some((mark, alternative)) = self.open.pop() else {
            self.closed = true;
            return Ok(());
        };
        self.branch.undo(mark);
        match alternative {
            Alternative::Formula(formula) => return self.add(formula),
            Alternative::Split(tally) => self.branch.splits.push(tally),
        }
        Ok(())
    }
}
