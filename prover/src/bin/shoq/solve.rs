//! `shoq solve`

use crate::limits::Limits;
use crate::search::CertificateArgs;
use crate::session::Session;
use clap::builder::ArgPredicate;
use shoq::{Blocking, Engine};
use shoq_check::command::answer::VERDICTS;
use shoq_check::command::batch::{Batch, BatchArgs, Expected, Job, option};
use shoq_check::command::question::{QuestionArgs, one_of};
use shoq_check::command::report::{Report, ReportArgs};
use shoq_check::command::{Answer, Failure, inputs, terminal};
use shoq_check::{command, parallel};
use shoq_format::{Certificate, Task};
use std::convert::Infallible;
use std::ffi::OsString;
use std::path::PathBuf;

const ENGINES: [(&str, Engine); 2] = [("fast", Engine::Fast), ("tableau", Engine::Tableau)];

const EXAMPLES: &str = "Examples:
  shoq solve family.shoq --cert family.cert
  shoq solve axiom.shoq --valid --logic S4 --timeout 10
  shoq solve clinic.ofn --entails claims.ofn --expect entailed
  shoq solve manifest.tsv --certify --junit report.xml";

/// Decide whether a problem has a model, is valid, or entails some claims
///
/// It prints the verdict, or `unknown`. A file that numbers its formulas gets a line for each.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct SolveArgs {
    /// The problem, where `-` is standard input; or the paths of a batch
    #[arg(value_name = "PROBLEM", required = true)]
    paths: Vec<PathBuf>,
    /// Exit with 1 unless this is the verdict
    #[arg(long, value_name = "VERDICT", value_parser = VERDICTS)]
    expect: Option<String>,
    /// `fast` learns clauses and counts in binary; `tableau` is the plain calculus
    #[arg(long, default_value = "fast", value_parser = one_of(ENGINES))]
    #[arg(default_value_if("blocking", ArgPredicate::IsPresent, "tableau"))]
    engine: Engine,
    /// The blocking of the tableau engine, which this implies [default: pattern]
    #[arg(long, value_parser = one_of(Blocking::ALL.iter().map(|&it| (it.name(), it))))]
    blocking: Option<Blocking>,
    #[command(flatten)]
    certificate: CertificateArgs,
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    report: ReportArgs,
    #[command(flatten)]
    batch: BatchArgs,
    /// Write each problem's certificate, to PROBLEM.cert; --cert-dir implies this
    #[arg(long, conflicts_with = "cert", help_heading = "Batches")]
    certify: bool,
}

impl SolveArgs {
    pub fn run(&self, matches: &clap::ArgMatches) -> ! {
        let many = self.paths.len() > 1 || self.certify || self.batch.applies(&self.paths);
        if self.blocking.is_some() && self.engine != Engine::Tableau {
            terminal::refuse("--blocking is for --engine tableau");
        } else if many && self.certificate.cert.is_some() {
            terminal::refuse(
                "--cert is for one problem; for a batch, give --certify or --cert-dir",
            );
        } else if many {
            terminal::exit(self.run_batch(matches));
        }
        let report = Report::new("shoq", &self.paths[0], self.expect.as_deref());
        Session::run(report, self.report, self.limits, |session| self.solve_file(session))
    }

    fn solve_file(&self, session: &Session) -> Result<Infallible, Failure> {
        session.protect(inputs::list(&self.question, &[&self.paths[0]])?);
        let output = session.output(self.certificate.cert.as_deref())?;
        let tasks = session.read(|| self.question.tasks(&self.paths[0]))?;
        let threads = command::threads(self.limits.threads);
        let found = parallel::map(tasks.len(), threads, |at, threads| {
            self.solve(session, at, &tasks[at], threads).filter(|_| output.is_some())
        });
        let parts: Option<Vec<_>> = found.iter().map(|it| Some(it.as_ref()?.as_bytes())).collect();
        if parts.is_none() && found.iter().any(Option::is_some) {
            terminal::note("no certificate is written, since a formula has no verdict");
        }
        session.finish(output.zip(parts).into_iter().collect(), "")
    }

    fn solve(
        &self,
        session: &Session,
        at: usize,
        task: &Task,
        threads: usize,
    ) -> Option<Certificate> {
        let mut report = session.report_on(at);
        report.statistics.insert("engine".into(), name_of(ENGINES, self.engine).into());
        let found = self.certificate.search(session, task, threads, &mut report, |mut options| {
            (options.engine, options.blocking) = (self.engine, self.blocking.unwrap_or_default());
            shoq::solve(task, &options)
        });
        let (answer, certificate) = match found {
            Ok((verdict, it)) => (Answer::verdict(verdict, self.expect.as_deref()), Some(it)),
            Err(failure) => (failure.into(), None),
        };
        session.answer(at, report, answer);
        certificate
    }

    fn writes_certificates(&self) -> bool {
        self.certify || self.batch.cert_dir.is_some()
    }

    fn run_batch(&self, matches: &clap::ArgMatches) -> u8 {
        let batch = Batch {
            program: "shoq",
            args: &self.batch,
            paths: &self.paths,
            matches,
            expected: self.expect.as_deref(),
            report: self.report,
            threads: self.limits.threads,
            writes_certificates: self.writes_certificates(),
            arguments: &|job| self.arguments_for(job),
        };
        batch.run()
    }

    fn arguments_for(&self, job: &Job) -> Vec<OsString> {
        let mut solve = vec!["solve".into(), option("engine", name_of(ENGINES, self.engine))];
        solve.extend(self.blocking.map(|blocking| option("blocking", blocking.name())));
        let mut arguments = match &job.expected {
            Expected::Hierarchy(file) => vec!["classify".into(), option("expect", file)],
            Expected::Verdict(verdict) => [&solve[..], &[option("expect", verdict)]].concat(),
            Expected::Anything | Expected::Refusal => solve,
        };
        arguments.push(job.problem.clone().into());
        arguments.extend(self.writes_certificates().then(|| option("cert", &job.certificate)));
        arguments.extend(self.certificate.no_check.then(|| "--no-check".into()));
        arguments.extend(self.limits.arguments());
        arguments
    }
}

fn name_of<T: PartialEq>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
    value: T,
) -> &'static str {
    choices.into_iter().find(|choice| choice.1 == value).map_or("", |choice| choice.0)
}
