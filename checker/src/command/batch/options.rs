//! The question of one problem of a batch, as arguments for its process.

use crate::command::question::{QuestionArgs, import};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, ValueHint};
use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

const FAIL_ON_UNSATISFIABLE: &str = "fail-on-unsatisfiable";

/// `--name=value`, which is safe whatever the value starts with.
pub fn option(name: &str, value: impl AsRef<OsStr>) -> OsString {
    [format!("--{name}=").as_ref(), value.as_ref()].into_iter().collect()
}

/// The arguments of each option, and the files that they name.
#[derive(Clone, Debug, Default)]
pub struct Options {
    words: BTreeMap<String, Vec<OsString>>,
    pub files: Vec<PathBuf>,
}

/// The options that may differ from one problem to the next.
fn grammar() -> Command {
    let flag = Arg::new("fail_on_unsatisfiable").long(FAIL_ON_UNSATISFIABLE);
    let command = Command::new("options").no_binary_name(true).disable_help_flag(true);
    QuestionArgs::augment_args(command).arg(flag.action(ArgAction::SetTrue))
}

impl Options {
    /// These options, overridden by those in `matches`, whose paths start from `folder`.
    pub fn with(mut self, matches: &ArgMatches, folder: &Path) -> Self {
        for arg in grammar().get_arguments() {
            let (id, name) = (arg.get_id().as_str(), arg.get_long().unwrap_or_default());
            let Ok(Some(values)) = matches.try_get_raw(id) else { continue };
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            let words = values.map(|value| match arg.get_value_hint() {
                _ if !arg.get_action().takes_values() => format!("--{name}").into(),
                ValueHint::AnyPath => {
                    self.files.push(folder.join(value));
                    option(name, folder.join(value))
                }
                _ if name == "import" => {
                    let (iri, file) = import(&value.to_string_lossy()).unwrap_or_default();
                    self.files.push(folder.join(&file));
                    option(name, format!("{iri}={}", folder.join(file).display()))
                }
                _ => option(name, value),
            });
            let words = words.collect();
            self.words.insert(name.into(), words);
        }
        self
    }

    /// As [`Self::with`], for options that are written as in a shell.
    pub fn with_text(self, text: &str, folder: &Path) -> Result<Self, String> {
        let words = shlex::split(text).ok_or("a quotation in the options does not end")?;
        let matches = grammar().try_get_matches_from(words).map_err(|error| {
            let message = error.to_string();
            let cause = message.lines().next().unwrap_or_default().trim_start_matches("error: ");
            format!("{cause}; the options of a problem are those of its question")
        })?;
        Ok(self.with(&matches, folder))
    }

    pub fn words(&self, for_hierarchy: bool) -> impl Iterator<Item = &OsString> {
        let applies = move |name: &str| for_hierarchy || name != FAIL_ON_UNSATISFIABLE;
        self.words.iter().filter(move |(name, _)| applies(name)).flat_map(|(_, words)| words)
    }
}
