//! The raw results: a row for each program on each case. Every table and plot is made of them alone.

use crate::lists::Case;
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Benchmark {
    Compare,
    Blocking,
    Scaling,
}

impl Benchmark {
    /// Blockings differ only in the work of one thread, which the processor's time measures best.
    pub fn counts_processor_time(self) -> bool {
        self == Self::Blocking
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// The expected answer in time, and for shoq a verified one.
    Solved,
    Unknown,
    /// Not run, since smaller members of its family were unsolved.
    Skipped,
    Refused,
    Wrong,
    Rejected,
    Crashed,
}

impl Outcome {
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Wrong | Self::Rejected | Self::Crashed)
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Row {
    pub benchmark: Benchmark,
    pub group: String,
    pub case: String,
    pub program: String,
    pub is_peer: bool,
    /// The seconds that were allowed.
    pub limit: f64,
    pub outcome: Outcome,
    /// Of the whole process, as are the next two.
    pub seconds: f64,
    pub cpu_seconds: f64,
    pub megabytes: f64,
    /// From here on, what shoq reports of itself.
    pub reading: Option<f64>,
    pub solving: Option<f64>,
    pub checking: Option<f64>,
    pub writing: Option<f64>,
    pub states: Option<u64>,
    pub certificate_bytes: Option<u64>,
}

/// Reads one figure off a row.
pub type Figure = fn(&Row) -> Option<f64>;

impl Row {
    pub fn skipped(
        benchmark: Benchmark,
        case: &Case,
        program: &str,
        is_peer: bool,
        limit: Duration,
    ) -> Self {
        let (seconds, cpu_seconds, megabytes, states, certificate_bytes) = Default::default();
        let [reading, solving, checking, writing] = [None; 4];
        Self {
            benchmark,
            group: case.group.clone(),
            case: case.name.clone(),
            program: program.into(),
            is_peer,
            limit: limit.as_secs_f64(),
            outcome: Outcome::Skipped,
            seconds,
            cpu_seconds,
            megabytes,
            reading,
            solving,
            checking,
            writing,
            states,
            certificate_bytes,
        }
    }

    /// Copies the figures of a line of `shoq --json`.
    pub fn take_figures(&mut self, report: &Value) {
        [self.reading, self.solving, self.checking, self.writing] =
            ["reading", "solving", "checking", "writing"]
                .map(|phase| report["seconds"][phase].as_f64());
        self.states = report["statistics"]["states"].as_u64();
        self.certificate_bytes = report["certificate"]["bytes"].as_u64();
    }

    pub fn is_solved(&self) -> bool {
        self.outcome == Outcome::Solved
    }

    /// The time that counts in a ratio: the limit, if the case is unsolved.
    pub fn charged(&self) -> f64 {
        if self.is_solved() { self.seconds } else { self.limit }
    }
}

pub struct Results {
    pub benchmark: Benchmark,
    /// The number of runs that they come from.
    pub runs: usize,
    pub rows: Vec<Row>,
}

/// The items without repeats, in the order of their first appearance.
pub fn distinct<T: PartialEq>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.fold(Vec::new(), |mut seen, item| {
        if !seen.contains(&item) {
            seen.push(item);
        }
        seen
    })
}

impl Results {
    pub fn read(files: &[PathBuf]) -> Result<Self> {
        let (mut rows, mut positions) = (Vec::<Row>::new(), HashMap::new());
        for file in files {
            let in_file = || format!("in {}", file.display());
            let mut reader =
                csv::ReaderBuilder::new().delimiter(b'\t').from_path(file).with_context(in_file)?;
            for row in reader.deserialize() {
                let row: Row = row.with_context(in_file)?;
                let key = [&row.group, &row.case, &row.program].map(String::clone);
                let position = *positions.entry(key).or_insert(rows.len());
                rows.splice(position..rows.len().min(position + 1), [row]);
            }
        }
        let benchmark = rows.first().context("there are no results")?.benchmark;
        ensure!(
            rows.iter().all(|row| row.benchmark == benchmark),
            "the results are of different benchmarks"
        );
        Ok(Self { benchmark, runs: files.len(), rows })
    }

    pub fn groups(&self) -> Vec<&str> {
        distinct(self.rows.iter().map(|row| row.group.as_str()))
    }

    /// All programs, with the peers last.
    pub fn programs(&self) -> Vec<&str> {
        let of_kind = |is_peer| self.rows.iter().filter(move |row| row.is_peer == is_peer);
        distinct(of_kind(false).chain(of_kind(true)).map(|row| row.program.as_str()))
    }

    /// The rows of each program that ran on the group. No list is empty.
    pub fn columns(&self, group: &str) -> Vec<Vec<&Row>> {
        let column = |program| -> Vec<_> {
            self.rows.iter().filter(|row| row.group == group && row.program == program).collect()
        };
        self.programs().into_iter().map(column).filter(|rows| !rows.is_empty()).collect()
    }

    /// The cases on which shoq was wrong, was rejected or crashed.
    pub fn faults(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| !row.is_peer && row.outcome.is_fault())
    }
}
