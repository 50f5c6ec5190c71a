//! The class hierarchy: a model gives the candidates, and only the direct ones are tested.

mod search;
mod taxonomy;
mod told;

use crate::budget::{Budget, Stop};
use crate::fast::{Engine, Halt, Purpose};
use crate::proof::Emitter;
use crate::simple::require_simple_roles;
use crate::solve::{Answer, Error, Options, Outcome, Statistics, conclude, timed};
use search::Search;
use shoq_format::certificate::{Claim, Record};
use shoq_format::{Hierarchy, Task};
use std::time::Instant;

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

fn find(
    task: &Task,
    options: &Options,
    statistics: &mut Statistics,
) -> Result<Answer<Hierarchy>, Stop> {
    let start = Instant::now();
    let mut exprs = task.problem().exprs.clone();
    let classes = task.problem().signature.props.iter().map(|class| exprs.prop(class)).collect();
    let mut search = Search::new(
        Engine::new(task, &mut exprs, Budget::new(options), Purpose::Classify),
        classes,
    );
    let ending = search.run();
    let Search { engine, mut taxonomy, mut models, .. } = search;
    engine.report(statistics);
    statistics.solving = start.elapsed();
    match ending {
        Ok(()) => {}
        Err(Halt::Stop(stop)) => return Err(stop),
        Err(Halt::Refuted(lemma)) => {
            models.clear();
            taxonomy.refute_all(lemma);
        }
    }
    let result = timed(&mut statistics.solving, || taxonomy.hierarchy());
    let certificate = timed(&mut statistics.encoding, || {
        let proved = taxonomy.proved();
        let goals: Vec<_> = proved.iter().map(|&(.., lemma)| lemma).collect();
        let records: Vec<_> = proved
            .iter()
            .map(|&(sub, sup, lemma)| Record::Subsumption { sub, sup, lemma })
            .collect();
        let mut emitter = Emitter::new(task, Claim::Hierarchy);
        models.into_iter().for_each(|model| emitter.model(model));
        emitter.lemmas(engine.theory.exprs, &engine.theory.log, &goals, &records);
        emitter.finish()
    });
    Ok(Answer { result, certificate })
}
