//! Many problems in one call.
//!
//! Each problem gets a process of its own, this same program with `--json`. So a batch has no way
//! to a verdict but the one for a single problem, and each problem has its own time and memory.

mod jobs;
mod junit;
mod manifest;
mod options;

pub use jobs::{Expected, Job};
pub use options::option;

use super::output::Output;
use super::report::{Report, ReportArgs, Status};
use super::terminal::{self, counted, printable, printable_lines};
use super::{Failure, answer};
use crate::parallel;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Batches")]
pub struct BatchArgs {
    /// Take each path as a problem, a folder of problems or a manifest (.tsv)
    ///
    /// A folder or a manifest as the first path implies this, and so does each option below.
    #[arg(long)]
    pub batch: bool,
    /// Keep the certificates under this folder, not beside their problems
    #[arg(long, value_name = "FOLDER")]
    pub cert_dir: Option<PathBuf>,
    /// Take only the Ith of N shares of the problems, counted from 1
    #[arg(long, value_name = "I/N")]
    shard: Option<jobs::Shard>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
}

impl BatchArgs {
    pub fn applies(&self, paths: &[PathBuf]) -> bool {
        let asked = self.cert_dir.is_some() || self.shard.is_some() || self.junit.is_some();
        self.batch || asked || paths.first().is_some_and(|path| jobs::holds_many(path))
    }
}

/// What a binary tells the batch about itself and its command line.
pub struct Batch<'a> {
    pub program: &'static str,
    pub args: &'a BatchArgs,
    pub paths: &'a [PathBuf],
    /// The command line, whose question holds for each problem that states no other.
    pub matches: &'a clap::ArgMatches,
    pub expected: Option<&'a str>,
    pub report: ReportArgs,
    pub threads: Option<NonZero<usize>>,
    pub writes_certificates: bool,
    /// The arguments for one problem, apart from its question.
    pub arguments: &'a (dyn Fn(&Job) -> Vec<OsString> + Sync),
}

impl Batch<'_> {
    /// Returns the exit code.
    pub fn run(&self) -> u8 {
        let start = Instant::now();
        self.try_run(start).unwrap_or_else(|failure| {
            let mut report = Report::new(self.program, &self.paths[0], None);
            report.conclude(&failure.into(), start);
            report.show(None, self.report, false);
            report.exit
        })
    }

    fn try_run(&self, start: Instant) -> Result<u8, Failure> {
        let all = jobs::collect(self)?;
        let junit = self.args.junit.as_deref().map(Output::new).transpose()?;
        self.guard_inputs(&all, junit.as_ref())?;
        let mut jobs = self.args.shard.unwrap_or_default().select(all);
        let uncertified = |job: &mut Job| self.is_checker() && job.expected == Expected::Refusal;
        if let count @ 1.. = jobs.extract_if(.., uncertified).count() {
            terminal::note(&format!(
                "passed over {} that the prover is to refuse",
                counted(count, "problem")
            ));
        }
        let reports = self.run_all(&jobs, junit.as_ref().is_some_and(Output::is_stdout));
        let seconds = start.elapsed().as_secs_f64();
        terminal::print_aside(&summary(&reports, seconds));
        if let Some(output) = junit {
            output.write(junit::document(self.program, &reports, seconds).as_bytes())?;
        }
        Ok(answer::worst(reports.iter().map(|report| report.exit)))
    }

    fn is_checker(&self) -> bool {
        self.program == "shoq-check"
    }

    /// A process guards its own inputs, but does not know those of the others.
    fn guard_inputs(&self, jobs: &[Job], junit: Option<&Output>) -> Result<(), Failure> {
        let inputs = || jobs.iter().flat_map(Job::inputs).chain(self.paths);
        if let Some(junit) = junit {
            junit.spare(inputs().chain(jobs.iter().map(|job| &job.certificate)))?;
        }
        if self.writes_certificates {
            jobs::check_certificate_paths(jobs, inputs())
        } else {
            Ok(())
        }
    }

    /// Shows the reports in the order of the jobs, each as soon as those before it are done.
    fn run_all(&self, jobs: &[Job], aside: bool) -> Vec<Report> {
        let waiting = Mutex::new((0, BTreeMap::new()));
        let progress = |done| terminal::progress(format_args!("{done} of {} done", jobs.len()));
        progress(0);
        let reports = parallel::map(jobs.len(), super::threads(self.threads), |at, threads| {
            let reports = self.run_one(&jobs[at], threads);
            let (shown, early) = &mut *waiting.lock().unwrap_or_else(PoisonError::into_inner);
            early.insert(at, reports.clone());
            while let Some(ready) = early.remove(shown) {
                ready.iter().for_each(|report| self.show(report, aside));
                *shown += 1;
            }
            progress(*shown + early.len());
            reports
        });
        reports.concat()
    }

    fn run_one(&self, job: &Job, threads: usize) -> Vec<Report> {
        let start = Instant::now();
        let launched = self.launch(job, threads);
        let may_be_refused = job.expected == Expected::Refusal && launched.is_ok();
        let mut reports = launched.unwrap_or_else(|cause| {
            let mut report = Report::new(self.program, &job.problem, None);
            report.conclude(&Failure::Refused(cause).into(), start);
            vec![report]
        });
        let numbered = reports.len() > 1;
        for report in &mut reports {
            let index = report.index.filter(|_| numbered).map(|index| format!("#{index}"));
            report.name = Some(job.name.clone() + &index.unwrap_or_default());
            if may_be_refused {
                expect_refusal(report, &job.problem);
            }
        }
        reports
    }

    fn launch(&self, job: &Job, threads: usize) -> Result<Vec<Report>, String> {
        let run = || {
            if let Some(folder) = job.certificate.parent().filter(|_| self.writes_certificates) {
                std::fs::create_dir_all(folder)?;
            }
            std::process::Command::new(std::env::current_exe()?)
                .args((self.arguments)(job))
                .args(job.question.words(matches!(job.expected, Expected::Hierarchy(_))))
                .args(["--json".into(), format!("--threads={threads}")])
                .env(PARENT, std::process::id().to_string())
                .env("NO_COLOR", "1")
                .stdin(Stdio::null())
                .output()
        };
        let child = run().map_err(|error| format!("cannot start: {error}"))?;
        if let Some(reports) = whole_answer(&child.stdout, child.status.code()) {
            return Ok(reports);
        }
        let complaint = String::from_utf8_lossy(&child.stderr);
        let complaint = complaint.lines().next().unwrap_or_default().trim_start_matches("error: ");
        Err(format!("the process ended without an answer ({}) {complaint}", child.status))
    }

    fn show(&self, report: &Report, aside: bool) {
        let print = if aside { terminal::print_aside } else { terminal::print };
        if self.report.json {
            return print(&report.json());
        }
        let mark = ["ok", "FAILED", "ERROR", "UNKNOWN"][usize::from(report.exit.min(3))];
        let mark = terminal::paint(report.style(), &format!("{mark:<7}"));
        let name = printable(report.name.as_deref().unwrap_or_default());
        let time = self.report.stats.then(|| format!(" ({:.3} s)", report.seconds.total));
        print(&format!("{mark} {name}: {}{}\n", outcome(report), time.unwrap_or_default()));
        let details = details(report).filter(|_| report.exit != 0 || report.verdict.is_some());
        for line in details.iter().flat_map(|details| details.lines()) {
            terminal::print_aside(&format!("        {line}\n"));
        }
    }
}

/// The reports that a process printed, unless it ended otherwise than they say.
fn whole_answer(printed: &[u8], code: Option<i32>) -> Option<Vec<Report>> {
    let lines = serde_json::Deserializer::from_slice(printed).into_iter();
    let reports: Vec<Report> = lines.collect::<Result<_, _>>().ok()?;
    let exit = answer::worst(reports.iter().map(|report| report.exit));
    (!reports.is_empty() && code == Some(exit.into())).then_some(reports)
}

/// The variable in which a process of a batch finds the number of the process that started it.
const PARENT: &str = "SHOQ_BATCH_PARENT";

/// Whether this process works for a batch that has been killed.
pub fn is_orphan() -> bool {
    #[cfg(unix)]
    if let Ok(parent) = std::env::var(PARENT) {
        return parent != std::os::unix::process::parent_id().to_string();
    }
    false
}

pub fn is_child() -> bool {
    std::env::var_os(PARENT).is_some()
}

/// The refusal of a missing file does not count.
fn expect_refusal(report: &mut Report, problem: &Path) {
    report.expected = Some("refused".into());
    if report.status != Status::Error {
        (report.exit, report.message) = (1, Some("expected a refusal of the problem".into()));
    } else if problem.is_file() {
        report.exit = 0;
    }
}

fn outcome(report: &Report) -> String {
    let verdict = report.verdict.as_deref().unwrap_or_default();
    match report.status {
        Status::Verified if report.program == "shoq-check" => format!("verified {verdict}"),
        Status::Verified | Status::Unchecked => verdict.into(),
        Status::Rejected => "rejected".into(),
        Status::Unknown => "unknown".into(),
        Status::Error if report.exit == 0 => "refused".into(),
        Status::Error => "no answer".into(),
    }
}

fn details(report: &Report) -> Option<String> {
    let lines: Vec<_> = report.message.iter().cloned().chain(report.notes()).collect();
    (!lines.is_empty()).then(|| printable_lines(&lines.join("\n")).into_owned())
}

fn count(reports: &[Report], exit: u8) -> usize {
    reports.iter().filter(|report| report.exit == exit).count()
}

fn summary(reports: &[Report], seconds: f64) -> String {
    let [ok, failed, errors, unknown] = [0, 1, 2, 3].map(|exit| count(reports, exit));
    let (all, errors) = (counted(reports.len(), "problem"), counted(errors, "error"));
    format!("{all} in {seconds:.2} s: {ok} ok, {failed} failed, {errors}, {unknown} unknown\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_counts_only_with_the_exit_code_that_it_states() {
        let printed = [0, 3].map(|exit| Report { exit, ..Report::default() }.json()).concat();
        let count = |text: &str, code| whole_answer(text.as_bytes(), code).map(|all| all.len());
        assert_eq!(count(&printed, Some(3)), Some(2));
        assert_eq!([count(&printed, Some(0)), count(&printed, None)], [None; 2]);
        assert_eq!([count("", Some(0)), count(&printed[..printed.len() - 5], Some(0))], [None; 2]);
    }
}
