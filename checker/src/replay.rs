//! Reads a certificate's records in order, and has each lemma and model checked.
//!
//! A lemma may use only lemmas before it, so the lemmas of a batch can be checked in any order
//! once their assumptions are known. Nothing is shown until every batch has passed.

use crate::meter::Meter;
use crate::model::{self, Valuation};
use crate::rejection::require;
use crate::tableau::{Context, Proof, Tableau};
use crate::{Place, Reason, Rejection};
use shoq_format::certificate::{Claim, LemmaId, Model, Record, Rename, Renaming};
use shoq_format::{Certificate, Expr, Names, Node, Prop, Task};

/// The most lemmas and models that wait to be checked.
const BATCH: usize = 1 << 14;

/// A certificate smaller than this is checked sooner than a thread starts.
const PARALLEL_BYTES: usize = 1 << 16;

/// What a certificate has shown about the task.
pub(crate) struct Shown {
    pub(crate) claim: Claim,
    /// Whether there is no model.
    pub(crate) refuted: bool,
    /// The propositions of each model.
    pub(crate) valuations: Vec<Valuation>,
    /// Entailed subsumptions, where `None` is `true` below and `false` above.
    pub(crate) subsumptions: Vec<(Option<Prop>, Option<Prop>)>,
    pub(crate) meter: Meter,
}

enum Job {
    Lemma(usize, Proof),
    Model(usize, Model),
}

struct Replay<'a> {
    context: Context<'a>,
    renaming: Renaming,
    batch: Vec<Job>,
    models: usize,
    threads: usize,
    shown: Shown,
}

pub(crate) fn replay(
    task: &Task,
    certificate: &Certificate,
    threads: usize,
) -> Result<Shown, Rejection> {
    let (header, records) = certificate.open()?;
    require(header.inputs == task.input_digests(), Reason::OtherInput)?;
    require(
        header.question == task.question_digest(),
        Reason::OtherQuestion(task.question().into()),
    )?;
    let size = certificate.as_bytes().len();
    let meter = Meter::for_input(size + task.problem().exprs.rows());
    let mut replay = Replay {
        context: Context::new(task),
        renaming: Renaming::default(),
        batch: Vec::new(),
        models: 0,
        threads: if size < PARALLEL_BYTES { 1 } else { threads },
        shown: Shown {
            claim: header.claim,
            refuted: false,
            valuations: Vec::new(),
            subsumptions: Vec::new(),
            meter,
        },
    };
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
            Record::Forget(lemmas) => {
                lemmas.into_iter().try_for_each(|lemma| self.context.forget(lemma))?
            }
            Record::Subsumption { sub, sup, lemma } => self.take_subsumption(sub, sup, lemma)?,
            Record::Model(model) => {
                self.batch.push(Job::Model(self.models, model));
                self.models += 1;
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
        let (context, batch, meter) = (&self.context, &self.batch, self.shown.meter);
        let threads = self.threads.min(batch.len());
        let share = move |first: usize| {
            check_jobs(context, batch.iter().enumerate().skip(first).step_by(threads), meter)
        };
        let results: Vec<_> = std::thread::scope(|scope| {
            let others: Vec<_> =
                (1..threads).map(|first| scope.spawn(move || share(first))).collect();
            let joined = others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            std::iter::once(share(0)).chain(joined).collect()
        });
        if let Some((_, fault)) =
            results.iter().filter_map(|result| result.as_ref().err()).min_by_key(|fault| fault.0)
        {
            return Err(fault.clone());
        }
        results.into_iter().flatten().try_for_each(|work| self.shown.meter.spend(work))?;
        for job in self.batch.drain(..) {
            if let Job::Model(_, model) = job {
                self.shown
                    .valuations
                    .push(Valuation { rows: model.copies.len(), props: model.props });
            }
        }
        Ok(())
    }
}

/// The work that the jobs took, or the first job that fails.
fn check_jobs<'a>(
    context: &Context,
    jobs: impl Iterator<Item = (usize, &'a Job)>,
    allowed: Meter,
) -> Result<usize, (usize, Rejection)> {
    let mut tableau = Tableau::new(context, allowed);
    for (position, job) in jobs {
        match job {
            Job::Lemma(lemma, proof) => tableau.check(*lemma, proof),
            Job::Model(number, model) => model::check(context.task, model, &mut tableau.meter)
                .map_err(|reason| reason.at(Place::Model(*number))),
        }
        .map_err(|rejection| (position, rejection))?;
    }
    Ok(tableau.meter.spent_since(allowed))
}
