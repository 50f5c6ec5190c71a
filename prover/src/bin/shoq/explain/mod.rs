//! `shoq explain`: verifies a certificate, and turns it into something that a person can read.

mod branch;
mod classes;
mod contents;
mod document;
mod explainer;
mod minimal;
mod model;
mod names;
mod notation;
mod proof;
mod render;
mod statements;

use crate::limits::Limits;
use crate::session::Session;
use contents::Contents;
use explainer::Explainer;
use render::Format;
use shoq_check::command::question::{QuestionArgs, only};
use shoq_check::command::report::{Report, ReportArgs, timed};
use shoq_check::command::{self, Answer, Failure, inputs, verify};
use shoq_format::Certificate;
use shoq_format::certificate::Claim;
use std::convert::Infallible;
use std::path::PathBuf;

const EXAMPLES: &str = "Examples:
  shoq explain family.shoq family.cert --minimal
  shoq explain axiom.shoq axiom.cert --valid --logic S4 -o countermodel.svg
  shoq explain clinic.ofn clinic.cert --class Surgeon --subclass-of Staff -o why.html";

/// Verify a certificate, and show its proof or its model
///
/// A proof comes with the statements that it uses, and a model with the state where the claim
/// fails. For the certificate of a hierarchy, choose a class; the default is an unsatisfiable one.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ExplainArgs {
    /// The problem; `-` is standard input
    problem: PathBuf,
    /// Its certificate
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    /// Write to this file, in the format that its ending names: .txt, .dot, .svg or .html
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The format, whatever the file's ending
    #[arg(long)]
    format: Option<Format>,
    /// Shrink the statements of a proof to a set from which none can be dropped
    #[arg(long)]
    minimal: bool,
    /// Leave out the steps of a proof
    #[arg(long)]
    brief: bool,
    /// Of a hierarchy: why this class is unsatisfiable. Give its name, label or IRI
    #[arg(long, conflicts_with_all = ["valid", "entails"])]
    class: Option<String>,
    /// Of a hierarchy: why the class is a subclass of this one
    #[arg(long, value_name = "CLASS", requires = "class")]
    subclass_of: Option<String>,
    #[command(flatten)]
    question: QuestionArgs,
    #[command(flatten)]
    limits: Limits,
}

impl ExplainArgs {
    pub fn run(mut self) -> ! {
        self.question.input.labels = true;
        let report = Report::new("shoq", &self.problem, None);
        Session::run(report, ReportArgs::default(), self.limits, |session| self.explain(session))
    }

    fn explain(&self, session: &Session) -> Result<Infallible, Failure> {
        let format = self.format.map_or_else(|| Format::of(self.output.as_deref()), Ok)?;
        session.protect(inputs::list(&self.question, &[&self.problem, &self.certificate])?);
        let alone = (format != Format::Text).then_some("-".as_ref());
        let output = session.output(self.output.as_deref().or(alone))?;
        let bytes = verify::bytes(&self.certificate)?;
        let is_hierarchy = self.is_about_hierarchy(&bytes)?;
        let tasks = session.read(|| match is_hierarchy {
            true => Ok(vec![self.question.input.hierarchy_task(&self.problem)?]),
            false => Ok(vec![only(self.question.tasks(&self.problem)?, &self.problem)?]),
        })?;
        let (task, certificate) = (&tasks[0], &verify::certificates(tasks, &bytes)?[0]);
        let (mut report, threads) = (session.report_on(0), command::threads(self.limits.threads));
        let (answer, verdict) = timed(&mut report.seconds.checking, || {
            if is_hierarchy {
                let hierarchy = verify::hierarchy(task, certificate, threads)?;
                return Ok((Answer::hierarchy(task, &hierarchy, false), None));
            }
            verify::verdict(task, certificate, threads)
                .map(|it| (Answer::verdict(it, None), Some(it)))
        })?;
        let contents = Contents::of_verified(task, certificate);
        let explainer = Explainer { session, task, contents: &contents, minimal: self.minimal };
        let mut explanation = match verdict {
            Some(verdict) => explainer.verdict(verdict)?,
            None => explainer.subsumption(self.class.as_deref(), self.subclass_of.as_deref())?,
        };
        explanation.verdict = answer.verdict.clone().unwrap_or_default();
        if self.brief {
            explanation.leave_out_steps();
        }
        let text = format.render(&explanation);
        session.answer(0, report, Answer { unsatisfiable: None, ..answer });
        match output {
            Some(output) => session.finish(vec![(output, vec![text.as_bytes()])], ""),
            None => session.finish(Vec::new(), text.split_once('\n').unwrap_or_default().1),
        }
    }

    fn is_about_hierarchy(&self, bytes: &[u8]) -> Result<bool, Failure> {
        let certificate = Certificate::from_bytes(bytes.to_vec());
        let claim = certificate.and_then(|certificate| Ok(certificate.open()?.0.claim));
        match claim {
            Ok(Claim::Hierarchy) => Ok(!self.question.valid && self.question.entails.is_none()),
            Ok(_) if self.class.is_some() => Err(Failure::refused(
                "--class needs the certificate of a hierarchy, from `shoq classify`",
            )),
            _ => Ok(false),
        }
    }
}
