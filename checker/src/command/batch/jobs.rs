//! The problems of a batch, found in folders and manifests, and the place of each certificate.

use super::options::Options;
use super::{Batch, manifest};
use crate::command::output::identity;
use crate::command::{Failure, terminal};
use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};

/// The endings by which a file in a folder is taken for a problem, with or without `.gz`.
const PROBLEM_ENDINGS: [&str; 10] =
    ["shoq", "intohylo", "lwb", "owl", "ofn", "owx", "omn", "ttl", "rdf", "obo"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expected {
    Anything,
    Verdict(String),
    Hierarchy(PathBuf),
    Refusal,
}

#[derive(Clone, Debug)]
pub struct Job {
    pub name: String,
    pub problem: PathBuf,
    pub certificate: PathBuf,
    pub expected: Expected,
    pub(super) question: Options,
}

impl Job {
    pub(super) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        let hierarchy =
            if let Expected::Hierarchy(file) = &self.expected { Some(file) } else { None };
        self.question.files.iter().chain([&self.problem]).chain(hierarchy)
    }
}

pub fn holds_many(path: &Path) -> bool {
    is_manifest(path) || path.is_dir()
}

fn is_manifest(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("tsv"))
}

/// A form of `path` that no program takes for an option.
pub fn operand(path: PathBuf) -> PathBuf {
    if path.to_string_lossy().starts_with('-') { Path::new(".").join(path) } else { path }
}

impl Batch<'_> {
    /// The job for a problem that is called `name` in `folder`.
    pub(super) fn job(&self, folder: &Path, name: &Path, problem: PathBuf) -> Job {
        let place = match &self.args.cert_dir {
            None => folder.join(name),
            Some(root) => {
                let inside = name.components().filter(|part| matches!(part, Component::Normal(_)));
                root.join(inside.collect::<PathBuf>())
            }
        };
        let (own, shorter) = (place.with_added_extension("cert"), place.with_extension("cert"));
        let is_shorter =
            self.is_checker() && has_problem_ending(name) && !own.exists() && shorter.exists();
        Job {
            name: folder.join(name).display().to_string(),
            problem: operand(problem),
            certificate: operand(if is_shorter { shorter } else { own }),
            expected: self
                .expected
                .map_or(Expected::Anything, |word| Expected::Verdict(word.into())),
            question: Options::default().with(self.matches, Path::new("")),
        }
    }
}

pub fn collect(batch: &Batch) -> Result<Vec<Job>, Failure> {
    let mut jobs = Vec::new();
    for path in batch.paths {
        let found = if path.is_dir() {
            in_folder(batch, path)?
        } else if is_manifest(path) {
            manifest::read(batch, path)?
        } else if path == "-" {
            return Err(Failure::Refused(
                "a batch cannot take a problem from standard input".into(),
            ));
        } else {
            vec![batch.job(Path::new(""), path, path.clone())]
        };
        if found.is_empty() {
            return Err(Failure::Refused(format!("{} holds no problem", path.display())));
        }
        jobs.extend(found);
    }
    Ok(jobs)
}

/// The problems at any depth, in the order of their paths. Hidden files and folders are left alone.
fn in_folder(batch: &Batch, folder: &Path) -> Result<Vec<Job>, Failure> {
    let walk = walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name().min_depth(1);
    let visible = |entry: &walkdir::DirEntry| !entry.file_name().to_string_lossy().starts_with('.');
    let (mut jobs, mut others) = (Vec::new(), Vec::new());
    for entry in walk.into_iter().filter_entry(visible) {
        let entry = entry.map_err(Failure::refused)?;
        let path = entry.path();
        if entry.file_type().is_dir() || path.extension().is_some_and(|ending| ending == "cert") {
            continue;
        }
        let job = batch.job(folder, path.strip_prefix(folder).unwrap_or(path), path.into());
        if has_problem_ending(path) || job.certificate.exists() {
            jobs.push(job);
        } else {
            others.push(job.name);
        }
    }
    if let Some(first) = others.first() {
        let files = terminal::counted(others.len(), "file");
        let first = terminal::printable(first);
        terminal::note(&format!("passed over {files} without a problem's ending, such as {first}"));
    }
    Ok(jobs)
}

fn has_problem_ending(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    let ending = name.trim_end_matches(".gz").rsplit_once('.');
    ending.is_some_and(|(_, ending)| PROBLEM_ENDINGS.contains(&ending))
}

/// Refuses certificates that would replace an input, or one another.
pub fn check_certificate_paths<'a>(
    jobs: &[Job],
    inputs: impl Iterator<Item = &'a PathBuf>,
) -> Result<(), Failure> {
    let inputs: HashSet<_> = inputs.filter_map(|input| identity(input)).collect();
    let mut owners = HashMap::new();
    for Job { name, certificate, .. } in jobs {
        let place = certificate.display();
        if identity(certificate).is_some_and(|file| inputs.contains(&file)) {
            return Err(Failure::Refused(format!("the output {place} is also an input")));
        }
        if let Some(other) = owners.insert(certificate, name) {
            return Err(Failure::Refused(format!(
                "{other} and {name} would share the certificate {place}; \
                 give each a `name` in a manifest"
            )));
        }
    }
    Ok(())
}

/// Every `of`th job, from job `number` on. Neighbours are often alike, so the shares are even.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: usize,
    of: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { number: 1, of: 1 }
    }
}

impl std::str::FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (number, of) = text.split_once('/').unwrap_or_default();
        match (number.parse(), of.parse()) {
            (Ok(number), Ok(of)) if (1..=of).contains(&number) => Ok(Self { number, of }),
            _ => Err("a shard is I/N, with I from 1 to N, such as 2/4"),
        }
    }
}

impl Shard {
    pub fn select(self, jobs: Vec<Job>) -> Vec<Job> {
        jobs.into_iter().skip(self.number - 1).step_by(self.of).collect()
    }
}
