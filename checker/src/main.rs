//! `shoq-check`: verifies a certificate against the problem and the question on its command line.
#![forbid(unsafe_code)]

mod arguments;

use arguments::Args;
use shoq_check::command::report::{Report, timed};
use shoq_check::command::{Answer, Failure, advice, answer, parallel, terminal, verify};
use shoq_format::{Certificate, Task};
use std::path::Path;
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
    advice::inputs(&args.question, &[problem, file])?;
    let reading = &mut report.seconds.reading;
    // Leaked, because freeing a large problem takes longer than leaving that to the system.
    let tasks = timed(reading, || args.question.tasks(problem))?.leak();
    *report = report.about(&tasks[0]);
    report.index = report.index.filter(|_| tasks.len() == 1);
    let bytes = timed(&mut report.seconds.reading, || verify::bytes(file))?;
    let certificates = verify::certificates(tasks, &bytes)?;
    drop(bytes);
    Ok(parallel::map(tasks.len(), parallel::threads(args.threads), |at, threads| {
        let (task, certificate) = (&tasks[at], &certificates[at]);
        let mut report = report.about(task);
        report.certify(args.report, Some(file), certificate);
        let answer =
            timed(&mut report.seconds.checking, || decide(args, task, certificate, threads));
        (answer.unwrap_or_else(Answer::from), report)
    }))
}

fn decide(
    args: &Args,
    task: &Task,
    certificate: &Certificate,
    threads: usize,
) -> Result<Answer, Failure> {
    Ok(Answer::verdict(verify::verdict(task, certificate, threads)?, args.expect.as_deref()))
}
