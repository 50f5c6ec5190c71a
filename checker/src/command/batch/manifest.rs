//! A manifest: a table of problems, with tabs between its columns and their names in the first row.

use super::jobs::operand;
use super::{Batch, Expected, Job};
use crate::command::Failure;
use crate::command::answer::VERDICTS;
use std::path::Path;

const COLUMNS: [&str; 6] = ["problem", "name", "expect", "options", "cert", "comment"];

pub fn read(batch: &Batch, path: &Path) -> Result<Vec<Job>, Failure> {
    let source = shoq_format::Source::open(path).map_err(Failure::refused)?;
    let at = |line: usize, cause| Failure::Refused(format!("{}:{line}: {cause}", path.display()));
    let lines = (1..).zip(source.text().lines());
    let mut lines = lines.filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'));
    let Some((number, first)) = lines.next() else { return Ok(Vec::new()) };
    let header = header(first).map_err(|cause| at(number, cause))?;
    let folder = path.parent().unwrap_or(path);
    lines
        .map(|(number, line)| row(batch, folder, &header, line).map_err(|why| at(number, why)))
        .collect()
}

/// A spreadsheet may put a cell in quotes, and then doubles the quotes inside it.
fn cells(line: &str) -> impl Iterator<Item = String> {
    line.trim_end().split('\t').map(str::trim).map(|cell| {
        let quoted = cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"'));
        quoted.map_or_else(|| cell.into(), |cell| cell.replace("\"\"", "\""))
    })
}

fn header(line: &str) -> Result<Vec<String>, String> {
    let names: Vec<_> = cells(line).map(|name| name.to_lowercase()).collect();
    if !names.iter().any(|name| name == "problem") {
        return Err("a manifest starts with the names of its columns, separated by tabs, \
                    and one of them is `problem`"
            .into());
    }
    for (at, name) in names.iter().enumerate().filter(|(_, name)| !name.is_empty()) {
        if !COLUMNS.contains(&name.as_str()) {
            return Err(format!("unknown column `{name}`; the columns are {}", COLUMNS.join(", ")));
        }
        if names[..at].contains(name) {
            return Err(format!("the column `{name}` stands twice"));
        }
    }
    Ok(names)
}

fn row(batch: &Batch, folder: &Path, header: &[String], line: &str) -> Result<Job, String> {
    let cells: Vec<_> = cells(line).collect();
    let filled = || cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty());
    if let Some((_, stray)) = filled().find(|&(at, _)| header.get(at).is_none_or(String::is_empty))
    {
        return Err(format!("`{stray}` stands in a column without a name"));
    }
    let cell = |column: &str| filled().find(|&(at, _)| header[at] == column).map(|(_, cell)| cell);
    let problem = cell("problem").ok_or("the row names no problem")?;
    let name = cell("name").unwrap_or(problem);
    let mut job = batch.job(folder, name.as_ref(), folder.join(problem));
    if let Some(name) = cell("name") {
        job.name.clone_from(name);
    }
    if let Some(file) = cell("cert") {
        job.certificate = operand(batch.args.cert_dir.as_deref().unwrap_or(folder).join(file));
    }
    if let Some(word) = cell("expect") {
        job.expected = expected(word, folder)?;
    }
    if let Some(options) = cell("options") {
        job.question = job.question.with_text(options, folder)?;
    }
    Ok(job)
}

fn expected(word: &str, folder: &Path) -> Result<Expected, String> {
    if let Some(file) = word.strip_prefix("hierarchy:") {
        return Ok(Expected::Hierarchy(folder.join(file.trim())));
    }
    match word.to_lowercase() {
        word if word == "?" => Ok(Expected::Anything),
        word if word == "refused" => Ok(Expected::Refusal),
        word if VERDICTS.contains(&word.as_str()) => Ok(Expected::Verdict(word)),
        _ => Err(format!(
            "cannot expect `{word}`; write {}, hierarchy:FILE, refused or ?",
            VERDICTS.join(", ")
        )),
    }
}
