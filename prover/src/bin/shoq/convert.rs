//! `shoq convert`

use shoq_check::command::output::Output;
use shoq_check::command::question::{QuestionArgs, only};
use shoq_check::command::report::Report;
use shoq_check::command::{Failure, inputs, terminal};
use shoq_format::{Printer, Problem};
use std::path::PathBuf;

const EXAMPLES: &str = "Examples:
  shoq convert clinic.owl -o clinic.shoq
  shoq convert family.shoq --entails claim.shoq -o question.ofn
  shoq convert k_d4_p.txt --index 3 --valid --to functional";

/// Write a problem in the native syntax or in OWL functional syntax
///
/// A question or a logic becomes part of the problem, so that any reasoner can answer it by a test
/// of consistency: the result has no model just if the verdict is `valid` or `entailed`.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ConvertArgs {
    /// The problem; `-` is standard input
    problem: PathBuf,
    /// Write to this file, in the syntax that its ending names: .shoq or .ofn
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// The syntax to write, whatever the file's ending
    #[arg(long, value_name = "SYNTAX")]
    to: Option<Target>,
    #[command(flatten)]
    question: QuestionArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    Native,
    #[cfg(feature = "owl")]
    Functional,
}

impl ConvertArgs {
    pub fn run(&self) -> ! {
        self.convert().unwrap_or_else(|failure| terminal::refuse(&failure.to_string()));
        terminal::exit(0)
    }

    fn convert(&self) -> Result<(), Failure> {
        let (target, output) = (self.target()?, Output::new(&self.output)?);
        output.spare(inputs::list(&self.question, &[&self.problem])?)?;
        let problem = self.read()?;
        output.spare(problem.sources.iter().map(|source| source.name()))?;
        let mut bytes = Vec::new();
        match target {
            Target::Native => bytes.extend(Printer::text_of(&problem).bytes()),
            #[cfg(feature = "owl")]
            Target::Functional => {
                shoq::owl::write_problem(&problem, &mut bytes).map_err(Failure::refused)?
            }
        }
        Report::default().of_problem(&problem).notes().iter().for_each(|note| terminal::note(note));
        output.write(&bytes)
    }

    fn target(&self) -> Result<Target, Failure> {
        let ending = self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match (self.to, ending.as_str()) {
            (Some(target), _) => Ok(target),
            (None, "" | "shoq") => Ok(Target::Native),
            #[cfg(feature = "owl")]
            (None, "ofn") => Ok(Target::Functional),
            _ => Err(Failure::Refused(format!(
                "cannot write a problem as .{ending}; choose .shoq or .ofn, or give --to"
            ))),
        }
    }

    /// Without a question the bare expressions stay bare, so that it can be asked later.
    fn read(&self) -> Result<Problem, Failure> {
        let QuestionArgs { valid, entails, input } = &self.question;
        if *valid || entails.is_some() || input.logic.is_some() {
            return Ok(only(self.question.tasks(&self.problem)?, &self.problem)?.problem().clone());
        }
        only(input.problems(&self.problem)?, &self.problem)
    }
}
