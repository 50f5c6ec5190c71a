//! The inputs that a command line names.
//!
//! A stream that is read a second time seems empty, and an empty text is a valid problem or list
//! of claims. So no stream may stand for two inputs, or for one that each process of a batch reads.

use super::output::identity;
use super::question::QuestionArgs;
use super::{Failure, batch};
use std::path::{Path, PathBuf};

/// The paths of the question and the `others`, if each can be read from its start.
pub fn list(question: &QuestionArgs, others: &[&Path]) -> Result<Vec<PathBuf>, Failure> {
    let imports = question.input.import.iter().map(|(_, file)| file);
    let named = question.entails.iter().chain(&question.input.catalog).chain(imports).cloned();
    let beside = others.iter().map(|path| path.with_file_name("catalog-v001.xml"));
    let all: Vec<_> = others.iter().map(PathBuf::from).chain(named).chain(beside).collect();
    let streams: Vec<_> = all.iter().filter(|path| is_stream(path)).collect();
    for (position, stream) in streams.iter().enumerate() {
        let name = stream.display();
        if batch::is_child() {
            return Err(Failure::Refused(format!(
                "a batch reads only files, and {name} is a stream"
            )));
        }
        if streams[..position].iter().any(|other| identity(other) == identity(stream)) {
            return Err(Failure::Refused(format!(
                "only one input can come from the stream {name}"
            )));
        }
    }
    Ok(all)
}

fn is_stream(path: &Path) -> bool {
    path == "-" || path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir())
}
