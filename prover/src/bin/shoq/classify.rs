//! `shoq classify`

use crate::limits::Limits;
use crate::search::CertificateArgs;
use crate::session::Session;
use shoq_check::command::question::{InputArgs, QuestionArgs};
use shoq_check::command::report::{FileRecord, Report, ReportArgs, timed};
use shoq_check::command::{self, Answer, Failure, inputs, verify};
use shoq_format::{Hierarchy, Syntax, Task};
use std::convert::Infallible;
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "Examples:
  shoq classify clinic.ofn -o clinic.tsv --cert clinic.cert
  shoq classify clinic.ofn -o inferred.owl --fail-on-unsatisfiable
  shoq classify pizza.rdf --skip-unsupported -o - | grep Margherita";

/// Compute the class hierarchy, with one certificate that it is sound and complete
///
/// It prints `hierarchy`, and names the unsatisfiable classes on standard error. Without --output,
/// the subsumptions follow on standard output.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct ClassifyArgs {
    /// The problem; `-` is standard input
    problem: PathBuf,
    /// Write all subsumptions to a .tsv file, or the direct ones to .owl, .rdf, .owx, .ttl, .ofn or .omn
    #[arg(short, long, value_name = "HIERARCHY")]
    output: Option<PathBuf>,
    /// Exit with 1 if a class is unsatisfiable, or the problem has no model
    #[arg(long)]
    fail_on_unsatisfiable: bool,
    /// Exit with 1 unless this file states the hierarchy
    #[arg(long, value_name = "HIERARCHY")]
    expect: Option<PathBuf>,
    #[command(flatten)]
    certificate: CertificateArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    report: ReportArgs,
}

impl ClassifyArgs {
    pub fn run(&self) -> ! {
        let report = Report::new("shoq", &self.problem, None);
        Session::run(report, self.report, self.limits, |session| self.classify(session))
    }

    fn classify(&self, session: &Session) -> Result<Infallible, Failure> {
        let syntax = self.output.as_deref().map_or(Ok(None), syntax_for)?;
        let question = QuestionArgs { input: self.input.clone(), ..QuestionArgs::default() };
        let named: Vec<_> =
            self.expect.iter().chain([&self.problem]).map(PathBuf::as_path).collect();
        session.protect(inputs::list(&question, &named)?);
        let file = session.output(self.output.as_deref())?;
        let certificate_file = session.output(self.certificate.cert.as_deref())?;
        let task = &session.read(|| Ok(vec![self.input.hierarchy_task(&self.problem)?]))?[0];
        let expected = self.expect.as_deref().map(verify::stored_hierarchy).transpose()?;
        let (mut report, threads) = (session.report_on(0), command::threads(self.limits.threads));
        let search = |options| shoq::classify(task, &options);
        let found = self.certificate.search(session, task, threads, &mut report, search);
        let (hierarchy, certificate) = found.unwrap_or_else(|failure| {
            session.answer(0, report.clone(), failure.into());
            session.finish(Vec::new(), "")
        });
        let mut answer = Answer::hierarchy(task, &hierarchy, self.fail_on_unsatisfiable);
        if let Some(Err(mismatch)) =
            expected.map(|stored| verify::compare(task, &hierarchy, stored))
        {
            answer.failure = Some(Failure::Unexpected(mismatch.to_string()));
        }
        let is_listed = file.is_none()
            && !self.report.json
            && !certificate_file.is_some_and(|it| it.is_stdout());
        let mut bytes = Vec::new();
        if is_listed || file.is_some() {
            timed(&mut report.seconds.writing, || write(task, &hierarchy, syntax, &mut bytes))
                .map_err(Failure::refused)?;
        }
        report.hierarchy =
            file.filter(|_| self.report.json).map(|it| FileRecord::new(Some(it.path()), &bytes));
        session.answer(0, report, answer);
        let outputs = [
            file.zip(Some(vec![&*bytes])),
            certificate_file.zip(Some(vec![certificate.as_bytes()])),
        ];
        let listing = String::from_utf8_lossy(if is_listed { &bytes } else { &[] });
        session.finish(outputs.into_iter().flatten().collect(), &listing)
    }
}

/// The OWL syntax that a file's ending names, or `None` for TSV.
fn syntax_for(path: &Path) -> Result<Option<Syntax>, Failure> {
    #[cfg(feature = "owl")]
    if let Some(syntax) = shoq::owl::hierarchy_syntax(path) {
        return Ok(Some(syntax));
    }
    match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
        "" | "tsv" | "txt" => Ok(None),
        other => Err(Failure::Refused(format!(
            "cannot write a hierarchy as .{other}; choose .tsv, or OWL: .owl, .rdf, .owx, .ttl, .ofn or .omn"
        ))),
    }
}

fn write(
    task: &Task,
    hierarchy: &Hierarchy,
    syntax: Option<Syntax>,
    out: &mut Vec<u8>,
) -> std::io::Result<()> {
    let classes = &task.problem().signature.props;
    match syntax {
        #[cfg(feature = "owl")]
        Some(syntax) => shoq::owl::write_hierarchy(hierarchy, classes, syntax, out),
        _ => hierarchy.write_tsv(classes, out),
    }
}
