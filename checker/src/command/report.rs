//! The record of one answer: JSON for scripts and auditors, notes and statistics for people.

use super::terminal::{self, counted, printable};
use super::{Answer, Failure};
use clap::builder::styling::Style;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use shoq_format::{Certificate, Problem, Source, Task};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

/// The version of the JSON. It changes when a field goes or changes its meaning.
const SCHEMA: u32 = 1;

#[derive(clap::Args, Clone, Copy, Debug, Default)]
#[command(next_help_heading = "Reports")]
pub struct ReportArgs {
    /// Print a line of JSON in place of each verdict
    #[arg(long)]
    pub json: bool,
    /// Print times and sizes to standard error
    #[arg(long)]
    pub stats: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Verified,
    Unchecked,
    Rejected,
    Unknown,
    #[default]
    Error,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Report {
    pub schema: u32,
    pub program: String,
    pub version: String,
    pub name: Option<String>,
    pub problem: String,
    pub index: Option<u64>,
    pub question: Option<String>,
    pub status: Status,
    pub verdict: Option<String>,
    pub expected: Option<String>,
    pub exit: u8,
    pub message: Option<String>,
    pub inputs: Vec<FileRecord>,
    pub certificate: Option<FileRecord>,
    pub hierarchy: Option<FileRecord>,
    pub unsatisfiable: Option<Vec<String>>,
    pub skipped: Vec<Skipped>,
    pub seconds: Seconds,
    pub statistics: BTreeMap<String, serde_json::Value>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct FileRecord {
    pub path: Option<String>,
    pub bytes: usize,
    pub sha256: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Skipped {
    construct: String,
    count: usize,
    example: String,
}

/// Wall-clock times. A phase that did not run has none.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub struct Seconds {
    pub reading: Option<f64>,
    pub solving: Option<f64>,
    pub checking: Option<f64>,
    pub writing: Option<f64>,
    pub total: f64,
}

/// Runs `work`, and adds the time that it takes to `seconds`.
pub fn timed<T>(seconds: &mut Option<f64>, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *seconds.get_or_insert(0.0) += start.elapsed().as_secs_f64();
    result
}

fn hex(digest: &[u8]) -> String {
    digest.iter().map(|byte| format!("{byte:02x}")).collect()
}

impl FileRecord {
    pub fn of_text(source: &Source) -> Self {
        Self {
            path: Some(source.name().into()),
            bytes: source.text().len(),
            sha256: hex(&source.digest()),
        }
    }

    pub fn new(path: Option<&Path>, bytes: &[u8]) -> Self {
        let path = path.map(|path| path.display().to_string());
        Self { path, bytes: bytes.len(), sha256: hex(&Sha256::digest(bytes)) }
    }
}

impl Report {
    pub fn new(program: &str, problem: &Path, expected: Option<&str>) -> Self {
        Self {
            schema: SCHEMA,
            program: program.into(),
            version: env!("CARGO_PKG_VERSION").into(),
            problem: problem.display().to_string(),
            expected: expected.map(Into::into),
            ..Self::default()
        }
    }

    #[must_use]
    pub fn about(&self, task: &Task) -> Self {
        Self { question: Some(task.question().into()), ..self.of_problem(task.problem()) }
    }

    #[must_use]
    pub fn of_problem(&self, problem: &Problem) -> Self {
        let skipped = problem.skipped.iter().map(|skipped| Skipped {
            construct: skipped.construct.clone(),
            count: skipped.count,
            example: skipped.example.clone(),
        });
        Self {
            index: problem.index,
            inputs: problem.sources.iter().map(|source| FileRecord::of_text(source)).collect(),
            skipped: skipped.collect(),
            ..self.clone()
        }
    }

    /// Records the certificate, if anyone will look: its digest costs time.
    pub fn certify(&mut self, args: ReportArgs, path: Option<&Path>, certificate: &Certificate) {
        if args.json || args.stats {
            self.certificate = Some(FileRecord::new(path, certificate.as_bytes()));
        }
    }

    pub fn conclude(&mut self, answer: &Answer, start: Instant) {
        self.seconds.total = start.elapsed().as_secs_f64();
        self.status = match (&answer.verdict, &answer.failure) {
            (Some(_), _) if self.seconds.checking.is_some() => Status::Verified,
            (Some(_), _) => Status::Unchecked,
            (None, Some(Failure::Rejected(_))) => Status::Rejected,
            (None, Some(Failure::Unknown(_))) => Status::Unknown,
            (None, _) => Status::Error,
        };
        self.verdict.clone_from(&answer.verdict);
        self.unsatisfiable.clone_from(&answer.unsatisfiable);
        self.message = answer.failure.as_ref().map(Failure::to_string);
        self.exit = answer.exit();
    }

    pub fn json(&self) -> String {
        serde_json::to_string(self).expect("a report has only strings as keys") + "\n"
    }

    pub fn style(&self) -> Style {
        match self.exit {
            0 => terminal::GOOD,
            3 => terminal::DOUBTFUL,
            _ => terminal::BAD,
        }
    }

    /// Prints `line` or the JSON, then the rest to standard error. `aside` sends everything there.
    pub fn show(&self, line: Option<String>, args: ReportArgs, aside: bool) {
        match (line, aside) {
            (_, false) if args.json => terminal::print(&self.json()),
            (_, true) if args.json => terminal::print_aside(&self.json()),
            (Some(line), false) => terminal::print(&(terminal::paint(self.style(), &line) + "\n")),
            (Some(line), true) => terminal::print_aside(&(line + "\n")),
            (None, _) => {}
        }
        if let Some(message) = &self.message {
            let formula = self.index.map(|index| format!("formula {index}: ")).unwrap_or_default();
            let announce = if self.exit == 3 { terminal::note } else { terminal::error };
            announce(&(formula + message));
        }
        self.notes().iter().for_each(|note| terminal::note(note));
        if args.stats {
            terminal::print_aside(&self.figures());
        }
    }

    /// What a person should know besides the verdict and the message.
    pub fn notes(&self) -> Vec<String> {
        let skipped = self.skipped.iter().map(|Skipped { construct, count, example }| {
            let axioms = counted(*count, "axiom");
            format!("left out {axioms} with {construct}, such as {}", printable(example))
        });
        let classes = self.unsatisfiable.iter().flatten();
        skipped.chain(classes.map(|name| format!("unsatisfiable: {}", printable(name)))).collect()
    }

    fn figures(&self) -> String {
        let Seconds { reading, solving, checking, writing, total } = self.seconds;
        let mut text = String::new();
        let mut row = |name: &str, value: String| {
            let _ = writeln!(text, "{:<20} {value}", name.replace('_', " "));
        };
        self.index.inspect(|index| row("formula", index.to_string()));
        for (name, value) in &self.statistics {
            row(name, value.as_str().map_or_else(|| value.to_string(), Into::into));
        }
        self.certificate.as_ref().inspect(|file| row("certificate bytes", file.bytes.to_string()));
        let names = ["reading", "solving", "checking", "writing", "total"];
        for (name, seconds) in names.iter().zip([reading, solving, checking, writing, Some(total)])
        {
            seconds.inspect(|seconds| row(name, format!("{seconds:.4} s")));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_add_up() {
        let mut seconds = Some(1000.0);
        timed(&mut seconds, || std::thread::sleep(std::time::Duration::from_millis(1)));
        assert!(seconds > Some(1000.0));
    }

    #[test]
    fn each_exit_code_has_its_colour() {
        let styles = [0, 1, 2, 3].map(|exit| Report { exit, ..Report::default() }.style());
        assert_eq!(styles, [terminal::GOOD, terminal::BAD, terminal::BAD, terminal::DOUBTFUL]);
    }
}
