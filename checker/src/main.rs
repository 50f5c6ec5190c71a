//! `shoq-check`: verifies a certificate against the problem and the question on its command line.
#![forbid(unsafe_code)]

mod arguments;

use arguments::Args;
use shoq_check::command::report::{FileRecord, Report, timed};
use shoq_check::command::{Answer, Failure, answer, inputs, terminal, verify};
use shoq_check::{command, parallel};
use shoq_format::{Certificate, Source, Task};
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

fn main() {
    let start = Instant::now();
    let (args, [problem, certificate]) = arguments::of_one_problem();
    let mut report = Report::new("shoq-check", &problem, args.expect.as_deref());
    terminal::progress("checking");
    let mut answers = check(&args, &problem, &certificate, &mut report)
        .unwrap_or_else(|failure| vec![(failure.into(), report)]);
    for (answer, report) in &mut answers {
        report.conclude(answer, start);
        report.show(answer.line("verified "), args.report, false);
    }
    terminal::exit(answer::worst(answers.iter().map(|(answer, _)| answer.exit())))
}

/// An answer for each task.
fn check(
    args: &Args,
    problem: &Path,
    file: &Path,
    report: &mut Report,
) -> Result<Vec<(Answer, Report)>, Failure> {
    let named: Vec<_> = args.hierarchy.as_deref().into_iter().chain([problem, file]).collect();
    inputs::list(&args.question, &named)?;
    let read = || match args.hierarchy {
        Some(_) => args.question.input.hierarchy_task(problem).map(|task| vec![task]),
        None => args.question.tasks(problem),
    };
    // Leaked, because freeing a large problem takes longer than leaving that to the system.
    let tasks = timed(&mut report.seconds.reading, read)?.leak();
    if let [task] = tasks {
        *report = report.about(task);
    }
    let read = || verify::certificates(tasks, &verify::bytes(file)?);
    let certificates = timed(&mut report.seconds.reading, read)?;
    let stored = args.hierarchy.as_deref().map(verify::stored_hierarchy).transpose()?;
    report.hierarchy = stored.as_deref().map(FileRecord::of_text);
    Ok(parallel::map(tasks.len(), command::threads(args.threads), |at, threads| {
        let (task, certificate) = (&tasks[at], &certificates[at]);
        let mut report = report.about(task);
        report.certify(args.report, Some(file), certificate);
        let decide = || decide(args, task, certificate, stored.clone(), threads);
        (timed(&mut report.seconds.checking, decide).unwrap_or_else(Answer::from), report)
    }))
}

fn decide(
    args: &Args,
    task: &Task,
    certificate: &Certificate,
    stored: Option<Arc<Source>>,
    threads: usize,
) -> Result<Answer, Failure> {
    let Some(stored) = stored else {
        let verdict = verify::verdict(task, certificate, threads)?;
        return Ok(Answer::verdict(verdict, args.expect.as_deref()));
    };
    let proved = verify::hierarchy(task, certificate, threads)?;
    verify::compare(task, &proved, stored)?;
    Ok(Answer::hierarchy(task, &proved, args.fail_on_unsatisfiable))
}
