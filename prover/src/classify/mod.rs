//! The class hierarchy: a model gives the candidates, and only the direct ones are tested.

mod search;
mod taxonomy;
mod told;

use crate::budget::{Budget, Stop};
use crate::fast::{Purpose, Theory};
use crate::proof::Emitter;
use crate::simple::require_simple_roles;
use crate::solve::{Answer, Error, Options, Outcome, Statistics, conclude, timed};
use search::{Findings, Search};
use shoq_check::parallel;
use shoq_format::certificate::{Claim, Record};
use shoq_format::{Certificate, Expr, Hierarchy, Task};
use std::time::Instant;
use taxonomy::Taxonomy;

/// Finds every subsumption between the propositions of a task, with one certificate that none is
/// false and none is missing. It always uses the fast engine.
///
/// ```
/// use shoq::format::{Logic, Problem, Question, Task};
///
/// let problem: Problem = "axiom parent <-> <child>true; axiom mother -> <child>daughter;".parse()?;
/// let task = Task::new(problem, Question::Hierarchy, Logic::K)?;
/// let hierarchy = shoq::classify(&task, &shoq::Options::default())?.answer?.result;
/// let class = |name| task.problem().signature.props.find(name).unwrap();
/// assert_eq!(hierarchy.above[class("mother").index()], Some(vec![class("parent")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn classify(task: &Task, options: &Options) -> Result<Outcome<Hierarchy>, Error> {
    require_simple_roles(task)?;
    let mut statistics = Statistics::default();
    let answer = find(task, options, &mut statistics);
    conclude(task, options, answer, statistics, |checker, answer| {
        checker.hierarchy(&answer.certificate)
    })
}

/// One engine serves this many classes, and each doubling of the engines four times as many.
const SHARD: usize = 1 << 13;

const MOST_SHARDS: usize = 16;

/// The number of engines that share the classes. It depends on the task alone, so that the
/// certificate does not depend on the threads. Each engine has all the named states to itself.
fn shards(task: &Task) -> usize {
    let signature = &task.problem().signature;
    let classes = signature.props.len();
    if classes < SHARD || 16 * signature.nominals.len() > classes {
        return 1;
    }
    (2 << ((classes / SHARD).ilog2() / 2)).min(MOST_SHARDS)
}

fn find(
    task: &Task,
    options: &Options,
    statistics: &mut Statistics,
) -> Result<Answer<Hierarchy>, Stop> {
    let start = Instant::now();
    let mut exprs = task.problem().exprs.clone();
    let classes = task.problem().signature.props.iter().map(|class| exprs.prop(class)).collect();
    let mut taxonomy = Taxonomy::new(classes);
    let (theory, shards) =
        (Theory::new(task, exprs, Budget::new(options), Purpose::Classify), shards(task));
    let bound = |shard: usize| (taxonomy.top() + 1) * shard / shards;
    let search =
        |shard, _| Search::run(theory.clone(), taxonomy.share(bound(shard)..bound(shard + 1)));
    let findings = parallel::map(shards, options.threads, search);
    findings.iter().for_each(|(_, counts)| statistics.add_counts(counts));
    statistics.solving = start.elapsed();
    let findings = findings.into_iter().map(|(found, _)| found).collect::<Result<Vec<_>, _>>()?;
    findings
        .iter()
        .flat_map(|found| &found.proved)
        .for_each(|&(sub, sup, _)| taxonomy.assume(sub, sup));
    let result = timed(&mut statistics.solving, || taxonomy.hierarchy());
    let certificate = timed(&mut statistics.encoding, || emit(task, &taxonomy, findings));
    Ok(Answer { result, certificate })
}

/// The models come first: each is a long job for the checker, which can then run them side by side.
fn emit(task: &Task, taxonomy: &Taxonomy, mut findings: Vec<Findings>) -> Certificate {
    let mut emitter = Emitter::new(task, Claim::Hierarchy);
    findings
        .iter_mut()
        .flat_map(|found| found.models.drain(..))
        .for_each(|model| emitter.model(model));
    for Findings { exprs, log, proved, .. } in findings {
        let goals: Vec<_> = proved.iter().map(|&(.., lemma)| lemma).collect();
        let records = proved.into_iter().map(|(sub, sup, lemma)| {
            let sup = sup.map_or(Expr::FALSE, |sup| taxonomy.expr(sup));
            Record::Subsumption { sub: taxonomy.expr(sub), sup, lemma }
        });
        emitter.lemmas(&exprs, &log, &goals, records);
    }
    emitter.finish()
}
