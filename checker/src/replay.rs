//! Reads a certificate's records in order, and has each lemma and model checked.
//!
//! A lemma may use only lemmas before it, so the lemmas of a batch can be checked in any order
//! once their assumptions are known. Nothing is shown until every batch has passed.

use crate::meter::Meter;
use crate::rejection::require;
use crate::tableau::{Context, Proof, Tableau};
use crate::{Checker, Place, Reason, Rejection, model, parallel};
use shoq_format::certificate::{Claim, LemmaId, Model, Record, Rename, Renaming};
use shoq_format::{Certificate, Expr, Names, Node, Prop};

/// The most lemmas and models that wait to be checked.
const BATCH: usize = 1 << 14;

/// A certificate smaller than this is checked sooner than a thread starts.
const PARALLEL_BYTES: usize = 1 << 16;

/// What a certificate has shown about the task.
pub(crate) struct Shown {
    pub(crate) claim: Claim,
    /// Whether there is no model.
    pub(crate) refuted: bool,
    pub(crate) models: Vec<Model>,
    /// Entailed subsumptions, where `None` is `true` below and `false` above.
    pub(crate) subsumptions: Vec<(Option<Prop>, Option<Prop>)>,
    pub(crate) meter: Meter,
}

enum Job {
    Lemma(usize, Proof),
    Model(usize),
}

struct Replay<'a> {
    context: Context<'a>,
    renaming: Renaming,
    batch: Vec<Job>,
    threads: usize,
    shown: Shown,
}

pub(crate) fn replay(checker: &Checker, certificate: &Certificate) -> Result<Shown, Rejection> {
    let (task, size) = (checker.task, certificate.as_bytes().len());
    let (header, records) = certificate.open()?;
    require(header.inputs == task.input_digests(), Reason::OtherInput)?;
    let other_question = Reason::OtherQuestion(task.question().into());
    require(header.question == task.question_digest(), other_question)?;
    let meter = Meter::for_input(size + task.problem().exprs.rows());
    let (renaming, batch, models, subsumptions) = Default::default();
    let shown = Shown { claim: header.claim, refuted: false, models, subsumptions, meter };
    let threads = if size < PARALLEL_BYTES { 1 } else { checker.threads };
    let mut replay = Replay { context: Context::new(task), renaming, batch, threads, shown };
    for (position, record) in records.enumerate() {
        let record = record?;
        if replay.batch.len() >= BATCH || matches!(record, Record::Forget(_)) {
            replay.check_batch()?;
        }
        replay.take(record).map_err(|reason| reason.at(Place::Record(position)))?;
    }
    replay.check_batch()?;
    Ok(replay.shown)
}

fn find<K: Copy + From<u32> + Into<u32>>(names: &Names<K>, name: &str) -> Result<K, Reason> {
    names.find(name).ok_or_else(|| Reason::UnknownName(name.into()))
}

impl Replay<'_> {
    fn take(&mut self, mut record: Record) -> Result<(), Reason> {
        record.rename(&mut &self.renaming).ok_or(Reason::Undefined)?;
        let signature = &self.context.task.problem().signature;
        match record {
            Record::Prop(name) => self.renaming.props.push(find(&signature.props, name)?),
            Record::Role(name) => self.renaming.roles.push(find(&signature.roles, name)?),
            Record::Nominal(name) => self.renaming.nominals.push(find(&signature.nominals, name)?),
            Record::Expr(node) => self.renaming.exprs.push(self.context.exprs.to_mut().build(node)),
            Record::Lemma { assumed, steps } => self.take_lemma(assumed, Proof::Steps(steps)),
            Record::Chain { assumed, hints } => self.take_lemma(assumed, Proof::Hints(hints)),
            Record::Forget(ids) => ids.into_iter().try_for_each(|id| self.context.forget(id))?,
            Record::Subsumption { sub, sup, lemma } => self.take_subsumption(sub, sup, lemma)?,
            Record::Model(model) => {
                self.batch.push(Job::Model(self.shown.models.len()));
                self.shown.models.push(model);
            }
            _ => return Err(Reason::Unsupported),
        }
        Ok(())
    }

    fn take_lemma(&mut self, assumed: Vec<Expr>, proof: Proof) {
        self.shown.refuted |= assumed.is_empty();
        self.batch.push(Job::Lemma(self.context.state_lemma(assumed), proof));
    }

    fn take_subsumption(&mut self, sub: Expr, sup: Expr, lemma: LemmaId) -> Result<(), Reason> {
        let assumed = self.context.lemma(lemma, usize::MAX)?;
        self.shown.meter.spend(assumed.len())?;
        require(assumed.iter().all(|&expr| expr == sub || expr == !sup), Reason::OtherSubsumption)?;
        let class = |expr: Expr, constant: Expr| match self.context.exprs.node(expr) {
            Node::Prop(class) if !expr.is_negated() => Ok(Some(class)),
            _ => require(expr == constant, Reason::Shape("a class")).map(|()| None),
        };
        self.shown.subsumptions.push((class(sub, Expr::TRUE)?, class(sup, Expr::FALSE)?));
        Ok(())
    }

    /// Deals the jobs out to the threads in turn. The first fault of the batch is the one reported.
    fn check_batch(&mut self) -> Result<(), Rejection> {
        if self.batch.is_empty() {
            return Ok(());
        }
        // Each batch sets up tables for all names and expressions, however small it is.
        let names = self.context.task.problem().signature.nominals.len();
        self.shown.meter.spend(names + self.context.exprs.rows() / 16)?;
        let stride = self.threads.min(self.batch.len());
        let results = parallel::map(stride, stride, |first, _| self.check_share(first, stride));
        let faults = results.iter().filter_map(|result| result.as_ref().err());
        if let Some((_, fault)) = faults.min_by_key(|fault| fault.0) {
            return Err(fault.clone());
        }
        self.batch.clear();
        Ok(results.into_iter().flatten().try_for_each(|work| self.shown.meter.spend(work))?)
    }

    /// The work that one thread's jobs took, or the position of the first that fails.
    fn check_share(&self, first: usize, stride: usize) -> Result<usize, (usize, Rejection)> {
        let (task, Shown { models, meter, .. }) = (self.context.task, &self.shown);
        let mut tableau = Tableau::new(&self.context, *meter);
        for (position, job) in self.batch.iter().enumerate().skip(first).step_by(stride) {
            match *job {
                Job::Lemma(lemma, ref proof) => tableau.check(lemma, proof),
                Job::Model(number) => model::check(task, &models[number], &mut tableau.meter)
                    .map_err(|reason| reason.at(Place::Model(number))),
            }
            .map_err(|rejection| (position, rejection))?;
        }
        Ok(tableau.meter.spent_since(*meter))
    }
}
