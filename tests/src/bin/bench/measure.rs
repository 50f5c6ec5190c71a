//! Runs each program on each case, one process at a time, and judges the answers.

use crate::lists::{Case, Expect, Unpacked};
use crate::peers::Peer;
use crate::process::{self, Finished, Limit};
use crate::results::{Benchmark, Outcome, Row};
use anyhow::{Context, Result};
use clap::Args;
use serde_json::Value;
use std::collections::HashMap;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

/// How long shoq may run past its timeout before that counts as a crash.
const GRACE: Duration = Duration::from_secs(5);

/// With `--give-up`, the failures in a row after which a program leaves a family.
const PATIENCE: usize = 2;

pub enum Program {
    Shoq { name: String, options: Vec<String> },
    Peer(Peer),
}

impl Program {
    pub fn shoq(name: &str, options: &[&str]) -> Self {
        Self::Shoq { name: name.into(), options: options.iter().map(|&word| word.into()).collect() }
    }

    fn name(&self) -> &str {
        match self {
            Self::Shoq { name, .. } => name,
            Self::Peer(peer) => peer.name(),
        }
    }
}

#[derive(Args)]
pub struct Settings {
    /// The folder of shoq and shoq-check
    #[arg(long, default_value = "target/release", value_name = "FOLDER")]
    bin: PathBuf,
    /// The time for one case; for blockings, the processor time
    #[arg(long, default_value = "5", value_name = "SECONDS", value_parser = seconds)]
    timeout: Duration,
    /// Run each solved case this many times, and keep the fastest
    #[arg(long, default_value_t = 1, value_name = "N")]
    repeat: usize,
    /// Once a program has left two members of a numbered file or a family unsolved in a row, skip
    /// the later ones
    #[arg(long)]
    give_up: bool,
    /// Rely on the check inside shoq, and do not run shoq-check afterwards, which is never timed
    #[arg(long)]
    no_recheck: bool,
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

impl Settings {
    /// Writes each result as it comes, so that an interrupted run can still be reported.
    pub fn measure(
        &self,
        benchmark: Benchmark,
        cases: &[Case],
        programs: &[Program],
        raw: &Path,
    ) -> Result<()> {
        let writer = csv::WriterBuilder::new().delimiter(b'\t').from_path(raw);
        let mut writer = writer.with_context(|| format!("cannot write {}", raw.display()))?;
        let mut failures = HashMap::new();
        for case in cases {
            let scratch = tempfile::tempdir()?;
            let in_case = || format!("in the case {}", case.name);
            let mut unpacked = case.unpack(scratch.path()).with_context(in_case)?;
            for program in programs {
                let is_peer = matches!(program, Program::Peer(_));
                let mut row = Row::skipped(benchmark, case, program.name(), is_peer, self.timeout);
                let failed =
                    failures.entry((program.name(), &case.group, &case.series)).or_insert(0);
                if !(self.give_up && case.series.is_some() && *failed >= PATIENCE) {
                    row = self
                        .fastest(program, &mut unpacked, &row, scratch.path())
                        .with_context(in_case)?;
                    *failed = if row.outcome == Outcome::Solved { 0 } else { *failed + 1 };
                    eprintln!(
                        "{}\t{}\t{:?}\t{:.3} s",
                        row.case, row.program, row.outcome, row.seconds
                    );
                }
                writer.serialize(row)?;
                writer.flush()?;
            }
        }
        Ok(())
    }

    fn fastest(
        &self,
        program: &Program,
        case: &mut Unpacked,
        blank: &Row,
        scratch: &Path,
    ) -> Result<Row> {
        let mut best = self.once(program, case, blank.clone(), scratch)?;
        for _ in 1..self.repeat {
            if best.outcome == Outcome::Solved {
                let again = self.once(program, case, blank.clone(), scratch)?;
                if again.seconds < best.seconds || again.outcome.is_fault() {
                    best = again;
                }
            }
        }
        Ok(best)
    }

    fn once(
        &self,
        program: &Program,
        case: &mut Unpacked,
        mut row: Row,
        scratch: &Path,
    ) -> Result<Row> {
        let run;
        (row.outcome, run) = match program {
            Program::Peer(peer) => peer.run(case, Limit::Clock(self.timeout), scratch)?,
            Program::Shoq { options, .. } => self.shoq(options, case, &mut row, scratch)?,
        };
        (row.seconds, row.cpu_seconds, row.megabytes) =
            (run.seconds, run.cpu_seconds, run.megabytes);
        let spent =
            if row.benchmark.counts_processor_time() { row.cpu_seconds } else { row.seconds };
        if row.outcome == Outcome::Solved && spent > row.limit {
            row.outcome = Outcome::Unknown;
        }
        Ok(row)
    }

    /// Fills in the figures that shoq reports. A verified verdict is expected of later programs.
    fn shoq(
        &self,
        options: &[String],
        case: &mut Unpacked,
        row: &mut Row,
        scratch: &Path,
    ) -> Result<(Outcome, Finished)> {
        let (certificate, hierarchy) = (scratch.join("certificate"), scratch.join("hierarchy.tsv"));
        let (mut prover, mut checker) =
            (Command::new(self.bin.join("shoq")), Command::new(self.bin.join("shoq-check")));
        if let Expect::Hierarchy(_) = case.expect {
            prover.args(["classify", "-o"]).arg(&hierarchy);
            checker.arg("--hierarchy").arg(&hierarchy);
        } else {
            prover.arg("solve");
        }
        prover.arg(&case.problem).args(&case.options).args(options).arg("--cert").arg(&certificate);
        let limit = if row.benchmark.counts_processor_time() {
            Limit::Processor(self.timeout)
        } else {
            prover.arg("--timeout").arg(self.timeout.as_secs_f64().to_string());
            Limit::Clock(self.timeout + GRACE)
        };
        checker.arg(&case.problem).arg(&certificate).args(&case.options);
        let run = process::run(prover.arg("--json"), limit, 0)?;
        let report: Value =
            serde_json::from_str(run.stdout.lines().next().unwrap_or_default()).unwrap_or_default();
        row.take_figures(&report);
        let verdict = report["verdict"].as_str().unwrap_or_default();
        let outcome = match (run.code, &case.expect) {
            (Some(2), Expect::Refusal) => Outcome::Solved,
            (Some(0), expect) if !is_expected(expect, verdict, &hierarchy)? => Outcome::Wrong,
            (Some(0), _)
                if self.no_recheck || self.confirms(&mut checker, &case.expect, verdict)? =>
            {
                Outcome::Solved
            }
            (Some(0 | 1), _) => Outcome::Rejected,
            (Some(2), _) => Outcome::Refused,
            (Some(3), _) => Outcome::Unknown,
            _ if run.out_of_processor_time => Outcome::Unknown,
            _ => Outcome::Crashed,
        };
        match (outcome, &mut case.expect) {
            (Outcome::Solved, Expect::Verdict(expected)) => *expected = Some(verdict.into()),
            (Outcome::Solved | Outcome::Unknown, _) => {}
            _ => eprintln!("{}", report["message"].as_str().unwrap_or(run.stderr.trim())),
        }
        Ok((outcome, run))
    }

    fn confirms(&self, checker: &mut Command, expect: &Expect, verdict: &str) -> Result<bool> {
        let claim = if let Expect::Hierarchy(_) = expect { "hierarchy" } else { verdict };
        let run = process::run(checker, Limit::Processor(3 * self.timeout + GRACE), 0)?;
        Ok(run.code == Some(0) && run.stdout.lines().next() == Some(&format!("verified {claim}")))
    }
}

fn is_expected(expect: &Expect, verdict: &str, hierarchy: &Path) -> Result<bool> {
    Ok(match expect {
        Expect::Verdict(expected) => expected.as_ref().is_none_or(|expected| expected == verdict),
        Expect::Hierarchy(Some(expected)) => fingerprint(expected)? == fingerprint(hierarchy)?,
        Expect::Hierarchy(None) => true,
        Expect::Refusal => false,
    })
}

/// A hash of the lines in any order. It keeps this process small, which its children start from.
fn fingerprint(file: &Path) -> Result<u64> {
    BufReader::new(File::open(file)?).lines().try_fold(0u64, |sum, line| {
        let mut hasher = DefaultHasher::new();
        line?.hash(&mut hasher);
        Ok(sum.wrapping_add(hasher.finish()))
    })
}
