//! Words a failure so that it says what to do. Nothing here can turn one into a success.

use super::Failure;
use super::question::LOGICS;
use super::terminal::counted;
use crate::{Reason, Rejection};
use sha2::{Digest as _, Sha256};
use shoq_format::certificate::{DecodeError, Header};
use shoq_format::{Cause, Certificate, Origin, Place, ReadError, Task};
use std::io::Read;
use std::path::Path;

/// Looks only into regular files, since a pipe cannot be read twice.
fn is_certificate(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: std::fs::File| file.take(16).read_to_end(&mut start);
    path.is_file()
        && std::fs::File::open(path).and_then(read).is_ok()
        && Certificate::from_bytes(start) != Err(DecodeError::NotACertificate)
}

pub fn unreadable(path: &Path, error: &ReadError, may_skip: bool) -> Failure {
    Failure::Refused(match error.cause {
        _ if is_certificate(path) => format!(
            "{} is a certificate, where a text is expected: are the arguments swapped? \
             The problem comes first, then the certificate",
            path.display()
        ),
        Cause::Beyond(_) if may_skip => {
            format!(
                "{error}\n--skip-unsupported leaves these out, and claims only what still follows"
            )
        }
        _ => error.to_string(),
    })
}

pub fn undecodable(bytes: &[u8], error: &DecodeError) -> Failure {
    Failure::Rejected(match bytes {
        [] => format!("{error}: the file is empty"),
        [0x1f, 0x8b, ..] => {
            format!("{error}: it is packed with gzip; unpack it, or pipe it to `-`")
        }
        _ => error.to_string(),
    })
}

pub fn miscounted(tasks: &[Task], certificates: usize) -> Failure {
    Failure::Rejected(match (tasks, certificates) {
        ([task], 0) => format!("the file holds no certificate for `{}`", task.question()),
        _ => format!(
            "the file holds {}, for {}: it is stale, or was made with --index",
            counted(certificates, "certificate"),
            counted(tasks.len(), "formula")
        ),
    })
}

pub fn rejected(task: &Task, certificate: &Certificate, rejection: &Rejection) -> Failure {
    let header = certificate.open().ok().map(|(header, _)| header);
    let better = match (&rejection.reason, &header) {
        (Reason::OtherQuestion(_), Some(header)) => other_question(task, header),
        (Reason::OtherInput, Some(header)) => other_input(task, header),
        (&Reason::False { statement, .. }, _) => {
            place(task, &task.problem().entries[statement].origin)
                .map(|(at, line)| format!("{rejection}: {at}\n{line}"))
        }
        _ => None,
    };
    let message = better.unwrap_or_else(|| rejection.to_string());
    if rejection.is_limit() { Failure::Refused(message) } else { Failure::Rejected(message) }
}

/// `FILE:LINE:COLUMN`, and the line with a mark.
pub fn place(task: &Task, origin: &Origin) -> Option<(String, Place)> {
    let Origin::Text(span) = origin else { return None };
    let source = task.problem().sources.get(span.source as usize)?;
    let place = Place::new(source.text(), span.start as usize);
    Some((format!("{}:{}:{}", source.name(), place.line, place.column), place))
}

fn other_input(task: &Task, header: &Header) -> Option<String> {
    let sources = &task.problem().sources;
    if sources.len() != header.inputs.len() {
        return other_question(task, header);
    }
    let (changed, _) =
        sources.iter().zip(&header.inputs).find(|(it, made)| it.digest() != **made)?;
    Some(format!(
        "the certificate is stale, or belongs to another problem: {} is not the text that it was \
         made for; run shoq again",
        changed.name()
    ))
}

/// A certificate holds only the digest of its question, so this tries the likely ones.
fn other_question(task: &Task, header: &Header) -> Option<String> {
    const MOST_FORMULAS: u64 = 100;
    let numbers = task.problem().index.map_or(0..0, |_| 0..MOST_FORMULAS);
    let indices = numbers.map(|index| format!(" --index {index}")).chain([String::new()]);
    let endings: Vec<_> = indices.flat_map(|it| [format!("{it} --skip-unsupported"), it]).collect();
    let words = ["satisfiable", "valid", "entails", "hierarchy"];
    let starts = words.iter().flat_map(|word| LOGICS.map(|it| format!("{word} --logic {}", it.0)));
    let mut questions = starts.flat_map(|start| endings.iter().map(move |end| start.clone() + end));
    let made = questions.find(|question| Sha256::digest(question)[..] == header.question)?;
    (made != task.question()).then(|| {
        let (made, asked) = (as_options(&made), as_options(task.question()));
        format!("the certificate was made for another question: it needs {made}, and got {asked}")
    })
}

fn as_options(question: &str) -> String {
    let options = format!("--{question} ").replace("--logic K ", "").replace("--satisfiable ", "");
    let options = options.replace("--entails", "--entails FILE");
    match options.replace("--hierarchy", "--hierarchy FILE").trim() {
        "" => "no question option".into(),
        options => format!("`{options}`"),
    }
}
