//! Times whole processes side by side, and reports the results as tables and plots.

mod lists;
mod measure;
mod peers;
mod plot;
mod process;
mod results;
mod tables;

use anyhow::{Context, Result, ensure};
use clap::{Args, Parser, Subcommand};
use lists::{Case, Lists};
use measure::{Program, Settings};
use peers::Peer;
use results::{Benchmark, Results};
use shoq::Blocking;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Benchmarks of shoq. Each writes NAME.tsv with the raw results, NAME.md and NAME.svg.
///
/// Exits with 1 if shoq was wrong, was rejected or crashed on some case, and with 2 on an error.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Time shoq on case lists, beside a peer if one is named
    Compare {
        #[command(flatten)]
        lists: Lists,
        #[command(flatten)]
        run: Run,
        /// The program of CEGARBox++
        #[arg(long, value_name = "PATH", conflicts_with = "konclude")]
        cegarbox: Option<PathBuf>,
        /// The program of Konclude, for lists of hierarchies
        #[arg(long, value_name = "PATH")]
        konclude: Option<PathBuf>,
        /// Run shoq once with each of these numbers of threads [default: shoq's own]
        #[arg(long, value_delimiter = ',', value_name = "N,...")]
        threads: Vec<usize>,
    },
    /// Compare the blockings of the tableau engine on case lists
    Blocking {
        #[command(flatten)]
        lists: Lists,
        #[command(flatten)]
        run: Run,
    },
    /// Measure how time and memory grow with ten times the input
    Scaling {
        #[command(flatten)]
        run: Run,
        /// The smaller of the two sizes
        #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(4..1 << 32))]
        size: u64,
        /// Take the families from this program, called with NAME SIZE sat|unsat
        #[arg(long, value_name = "PATH")]
        generator: Option<PathBuf>,
    },
    /// Write the table and the plot again, from raw results
    Report {
        /// Raw results of one benchmark. A later measurement of a case replaces an earlier one
        #[arg(required = true, value_name = "RAW.tsv")]
        raw: Vec<PathBuf>,
        /// Write NAME.md and NAME.svg
        #[arg(short, long, value_name = "NAME")]
        out: PathBuf,
    },
}

#[derive(Args)]
struct Run {
    /// Write NAME.tsv, NAME.md and NAME.svg
    #[arg(short, long, value_name = "NAME")]
    out: PathBuf,
    #[command(flatten)]
    settings: Settings,
}

impl Run {
    fn measure(&self, benchmark: Benchmark, cases: &[Case], programs: &[Program]) -> Result<bool> {
        ensure!(!cases.is_empty(), "no case is selected");
        let raw = self.out.with_added_extension("tsv");
        self.settings.measure(benchmark, cases, programs, &raw)?;
        report(&[raw], &self.out)
    }
}

/// Writes the table and the plot, and tells whether shoq had no fault.
fn report(raw: &[PathBuf], out: &Path) -> Result<bool> {
    let results = Results::read(raw)?;
    let table = tables::markdown(&results);
    print!("{table}");
    for (extension, text) in [("md", Some(table)), ("svg", plot::svg(&results))] {
        let path = out.with_added_extension(extension);
        if let Some(text) = text {
            fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        }
    }
    Ok(results.faults().next().is_none())
}

fn run(command: Command) -> Result<bool> {
    match command {
        Command::Compare { lists, run, cegarbox, konclude, threads } => {
            let peer = cegarbox.map(Peer::Cegarbox).or(konclude.map(Peer::Konclude));
            let cases = lists.read(matches!(peer, Some(Peer::Konclude(_))))?;
            let with_threads = |&count: &usize| {
                let name = format!("shoq, {count} thread{}", if count == 1 { "" } else { "s" });
                Program::shoq(&name, &["--threads", &count.to_string()])
            };
            let mut programs: Vec<_> = threads.iter().map(with_threads).collect();
            programs.extend(threads.is_empty().then(|| Program::shoq("shoq", &[])));
            programs.extend(peer.map(Program::Peer));
            run.measure(Benchmark::Compare, &cases, &programs)
        }
        Command::Blocking { lists, run } => {
            let names = Blocking::ALL.iter().map(|blocking| blocking.name());
            let program = |name| Program::shoq(name, &["--engine", "tableau", "--blocking", name]);
            run.measure(
                Benchmark::Blocking,
                &lists.read(false)?,
                &names.map(program).collect::<Vec<_>>(),
            )
        }
        Command::Scaling { run, size, generator } => {
            let cases = lists::scaling(size, generator.as_deref());
            run.measure(Benchmark::Scaling, &cases, &[Program::shoq("shoq", &[])])
        }
        Command::Report { raw, out } => report(&raw, &out),
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse().command) {
        Ok(faultless) => ExitCode::from(u8::from(!faultless)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
