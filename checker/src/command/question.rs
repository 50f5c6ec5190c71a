//! From the command line to the tasks that it asks.

use super::{Failure, advice};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shoq_format::{Logic, Problem, Question, Reader, Syntax, Task};
use std::path::{Path, PathBuf};

pub const LOGICS: [(&str, Logic); 7] = [
    ("K", Logic::K),
    ("KD", Logic::KD),
    ("KT", Logic::KT),
    ("K4", Logic::K4),
    ("KD4", Logic::KD4),
    ("S4", Logic::S4),
    ("S5", Logic::S5),
];

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Question")]
pub struct QuestionArgs {
    /// Does the problem's formula hold at every state of every model of its other statements?
    #[arg(long, conflicts_with = "entails")]
    pub valid: bool,
    /// Does every statement of FILE hold in every model?
    #[arg(long, value_name = "FILE")]
    pub entails: Option<PathBuf>,
    #[command(flatten)]
    pub input: InputArgs,
}

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// Put the frame conditions of this logic on every role
    #[arg(long, ignore_case = true, value_parser = one_of(LOGICS))]
    pub logic: Option<Logic>,
    /// Take only formula N of a file that numbers its formulas
    #[arg(long, value_name = "N")]
    pub index: Option<u64>,
    /// Leave out the OWL axioms beyond the logic, and claim only what still follows
    #[arg(long)]
    pub skip_unsupported: bool,
    /// Read the problem in this syntax, whatever its content looks like
    #[arg(long, ignore_case = true, value_parser = one_of(Syntax::ALL.iter().map(|&it| (it.name(), it))))]
    pub syntax: Option<Syntax>,
    /// Read the OWL import IRI from FILE; may be repeated
    #[arg(long, value_name = "IRI=FILE", value_parser = import)]
    pub import: Vec<(String, PathBuf)>,
    /// Find OWL imports through this catalog [default: catalog-v001.xml beside the problem]
    #[arg(long, value_name = "FILE")]
    pub catalog: Option<PathBuf>,
    /// Whether OWL labels are read too. They carry no logic.
    #[arg(skip)]
    pub labels: bool,
}

/// A parser for one of some words, each of which stands for a value.
pub fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (&'static str, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |word| {
        let choice = choices.iter().find(|choice| choice.0.eq_ignore_ascii_case(&word));
        choice.map(|choice| choice.1).ok_or("no such value")
    })
}

pub(super) fn import(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (iri, file) = text.rsplit_once('=').ok_or("write the IRI, then `=`, then the file")?;
    Ok((iri.into(), file.into()))
}

impl QuestionArgs {
    /// One task, or one for each formula of a numbered file.
    pub fn tasks(&self, problem: &Path) -> Result<Vec<Task>, Failure> {
        let problems = self.input.problems(problem)?;
        let question = match &self.entails {
            Some(file) => Question::Entails(Box::new(self.input.claims(file)?)),
            None if self.valid => Question::Valid,
            None => Question::Satisfiable,
        };
        let questions = std::iter::repeat_n(question, problems.len());
        problems.into_iter().zip(questions).map(|(it, asked)| self.input.task(it, asked)).collect()
    }
}

impl InputArgs {
    pub fn hierarchy_task(&self, problem: &Path) -> Result<Task, Failure> {
        self.task(only(self.problems(problem)?, problem)?, Question::Hierarchy)
    }

    fn task(&self, problem: Problem, question: Question) -> Result<Task, Failure> {
        Task::new(problem, question, self.logic.unwrap_or_default()).map_err(Failure::refused)
    }

    fn reader(&self) -> Reader {
        let mut reader = Reader::default();
        reader.imports.clone_from(&self.import);
        reader.catalog.clone_from(&self.catalog);
        reader.labels = self.labels;
        reader
    }

    pub fn problems(&self, path: &Path) -> Result<Vec<Problem>, Failure> {
        let mut reader = self.reader();
        (reader.syntax, reader.index) = (self.syntax, self.index);
        reader.skip_unsupported = self.skip_unsupported;
        read(&reader, path)
    }

    fn claims(&self, path: &Path) -> Result<Problem, Failure> {
        let mut reader = self.reader();
        reader.claims = true;
        let several = |_| Failure::Refused("the claims cannot be several numbered formulas".into());
        only(read(&reader, path)?, path).map_err(several)
    }
}

fn read(reader: &Reader, path: &Path) -> Result<Vec<Problem>, Failure> {
    let problems =
        if path == "-" { reader.read_bytes("-", std::io::stdin()) } else { reader.read_path(path) };
    problems.map_err(|error| advice::unreadable(path, &error, !reader.claims))
}

/// The one problem or task of a file.
pub fn only<T>(all: Vec<T>, path: &Path) -> Result<T, Failure> {
    let [only] = all.try_into().map_err(|_| {
        Failure::Refused(format!(
            "{} has several formulas; choose one with --index",
            path.display()
        ))
    })?;
    Ok(only)
}
