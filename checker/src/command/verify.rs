//! Gives each task its certificate from a file, and has the kernel check it.

use super::{Failure, advice};
use crate::Checker;
use shoq_format::{Certificate, Hierarchy, Mismatch, Source, Task, Verdict};
use std::path::Path;
use std::sync::Arc;

/// The bytes of a file, or of standard input.
pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    shoq_format::input_bytes(path).map_err(Failure::refused)
}

/// The certificate of each task: that in the same position, or for one formula out of many the one
/// that was made for it. Whichever is chosen, the kernel then checks it against the task.
pub fn certificates(tasks: &[Task], bytes: &[u8]) -> Result<Vec<Certificate>, Failure> {
    let mut all = Certificate::sequence(bytes).map_err(|why| advice::undecodable(bytes, &why))?;
    if let ([task], [_, _, ..]) = (tasks, &all[..])
        && task.problem().index.is_some()
    {
        all.retain(|it| {
            it.open().is_ok_and(|(header, _)| header.question == task.question_digest())
        });
    }
    if all.len() == tasks.len() { Ok(all) } else { Err(advice::miscounted(tasks, all.len())) }
}

pub fn verdict(task: &Task, certificate: &Certificate, threads: usize) -> Result<Verdict, Failure> {
    let verdict = Checker::new(task).threads(threads).verdict(certificate);
    verdict.map_err(|rejection| advice::rejected(task, certificate, &rejection))
}

pub fn hierarchy(
    task: &Task,
    certificate: &Certificate,
    threads: usize,
) -> Result<Hierarchy, Failure> {
    let hierarchy = Checker::new(task).threads(threads).hierarchy(certificate);
    hierarchy.map_err(|rejection| advice::rejected(task, certificate, &rejection))
}

pub fn stored_hierarchy(path: &Path) -> Result<Arc<Source>, Failure> {
    let source =
        if path == "-" { Source::from_stream("-", std::io::stdin()) } else { Source::open(path) };
    source.map(Arc::new).map_err(|error| advice::unreadable(path, &error, false))
}

/// Whether the stored hierarchy is the proved one.
pub fn compare(task: &Task, proved: &Hierarchy, stored: Arc<Source>) -> Result<(), Failure> {
    let name = stored.name().to_owned();
    proved.compare(&task.problem().signature.props, stored).map_err(|mismatch| match mismatch {
        Mismatch::Unreadable(error) => Failure::refused(error),
        other => Failure::Rejected(format!("{name}: {other}")),
    })
}
