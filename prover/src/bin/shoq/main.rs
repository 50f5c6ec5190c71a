//! `shoq`: decides problems, classifies them, and explains the certificates.

mod allocator;
mod classify;
mod convert;
mod explain;
mod limits;
mod search;
mod session;
mod solve;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use shoq_check::command::help::{EXIT_CODES, Generated};

const EXAMPLES: &str = "Examples:
  shoq solve family.shoq --cert family.cert
  shoq classify clinic.ofn -o clinic.tsv --cert clinic.cert
  shoq explain family.shoq family.cert -o family.html
  shoq convert clinic.ofn -o clinic.shoq";

/// A certifying prover for graded hybrid logic and the description logic SHOQ
///
/// It reads its native syntax, InToHyLo, LWB and OWL. Each verdict comes with a certificate, which
/// the separate program shoq-check verifies.
#[derive(Parser)]
#[command(name = "shoq", version, arg_required_else_help = true)]
#[command(args_conflicts_with_subcommands = true)]
#[command(after_help = format!("{EXAMPLES}\n\n{EXIT_CODES}"))]
struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print the manual page or shell completions
    #[arg(long, value_name = "WHAT")]
    generate: Option<Generated>,
}

#[derive(Subcommand)]
enum Command {
    Solve(solve::SolveArgs),
    Classify(classify::ClassifyArgs),
    Explain(explain::ExplainArgs),
    Convert(convert::ConvertArgs),
}

fn main() {
    let matches = Args::command().try_get_matches().unwrap_or_else(|mut error| {
    if error.kind() == ErrorKind::InvalidSubcommand {
        let tip = "`shoq solve PROBLEM` decides a problem, and `shoq-check PROBLEM CERT` verifies that";
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error.exit()
});
    let args = Args::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match args.command.zip(matches.subcommand()) {
        Some((Command::Solve(args), (_, matches))) => args.run(matches),
        Some((Command::Classify(args), _)) => args.run(),
        Some((Command::Explain(args), _)) => args.run(),
        Some((Command::Convert(args), _)) => args.run(),
        None => args.generate.unwrap_or(Generated::Man).print(Args::command()),
    }
}
