//! The command line of `shoq-check`.

use clap::{CommandFactory, FromArgMatches, Parser};
use shoq_check::command::answer::VERDICTS;
use shoq_check::command::batch::{Batch, BatchArgs, Expected, Job, option};
use shoq_check::command::help::{EXIT_CODES, Generated};
use shoq_check::command::question::QuestionArgs;
use shoq_check::command::report::ReportArgs;
use shoq_check::command::terminal;
use std::ffi::OsString;
use std::num::NonZero;
use std::path::PathBuf;

const USAGE: &str = "shoq-check [OPTIONS] <PROBLEM> <CERT>
       shoq-check [OPTIONS] --batch <PATH>...";

const EXAMPLES: &str = "Examples:
  shoq-check family.shoq family.cert --expect unsat
  shoq-check axiom.shoq axiom.cert --valid --logic S4
  shoq-check clinic.ofn clinic.cert --hierarchy clinic.tsv --fail-on-unsatisfiable
  shoq-check manifest.tsv --junit report.xml --shard 1/4";

/// Verifies a certificate of the shoq prover, without trusting the prover
///
/// It reads the problem itself, and takes the question from its own command line. It prints
/// `verified` and the verdict, or `rejected`.
#[derive(Parser)]
#[command(name = "shoq-check", version, override_usage = USAGE, arg_required_else_help = true)]
#[command(after_help = format!("{EXAMPLES}\n\n{EXIT_CODES}"))]
pub struct Args {
    /// The problem and its certificate, where `-` is standard input; or the paths of a batch
    #[arg(value_name = "PATH", required_unless_present = "generate")]
    paths: Vec<PathBuf>,
    /// Exit with 1 unless this is the verdict
    #[arg(long, value_name = "VERDICT", value_parser = VERDICTS)]
    pub expect: Option<String>,
    /// Verify that this file states the class hierarchy, no more and no less
    #[arg(long, value_name = "FILE", conflicts_with_all = ["valid", "entails", "expect"])]
    pub hierarchy: Option<PathBuf>,
    /// With a hierarchy: exit with 1 if a class is unsatisfiable, or the problem has no model
    #[arg(long)]
    pub fail_on_unsatisfiable: bool,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    pub threads: Option<NonZero<usize>>,
    /// Print the manual page or shell completions
    #[arg(long, value_name = "WHAT", exclusive = true)]
    generate: Option<Generated>,
    #[command(flatten)]
    pub question: QuestionArgs,
    #[command(flatten)]
    pub report: ReportArgs,
    #[command(flatten)]
    batch: BatchArgs,
}

/// The options, the problem and the certificate. Any other command line is served here, and then
/// the process ends.
pub fn of_one_problem() -> (Args, [PathBuf; 2]) {
    let matches = Args::command().get_matches();
    let args = Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some(generated) = args.generate {
        generated.print(Args::command());
    }
    let is_batch = args.batch.applies(&args.paths);
    if is_batch && args.hierarchy.is_some() {
        terminal::refuse("--hierarchy is for one problem; in a manifest, expect `hierarchy:FILE`");
    } else if !is_batch && args.fail_on_unsatisfiable && args.hierarchy.is_none() {
        terminal::refuse(
            "--fail-on-unsatisfiable needs --hierarchy; for a verdict, give --expect sat",
        );
    } else if is_batch {
        let batch = Batch {
            program: "shoq-check",
            args: &args.batch,
            paths: &args.paths,
            matches: &matches,
            expected: args.expect.as_deref(),
            report: args.report,
            threads: args.threads,
            writes_certificates: false,
            arguments: &arguments_for,
        };
        terminal::exit(batch.run());
    }
    let Ok(paths) = args.paths.clone().try_into() else {
        terminal::refuse(
            "give a problem and then its certificate; a hierarchy follows --hierarchy, and many problems --batch",
        )
    };
    (args, paths)
}

fn arguments_for(job: &Job) -> Vec<OsString> {
    let mut arguments = vec![job.problem.clone().into(), job.certificate.clone().into()];
    match &job.expected {
        Expected::Verdict(verdict) => arguments.push(option("expect", verdict)),
        Expected::Hierarchy(file) => arguments.push(option("hierarchy", file)),
        Expected::Anything | Expected::Refusal => {}
    }
    arguments
}
