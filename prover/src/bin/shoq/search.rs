//! What `solve` and `classify` share: the call of the library, and the report on it.

use crate::session::{Session, unknown};
use shoq::{Error, Options, Outcome};
use shoq_check::command::report::Report;
use shoq_check::command::{Failure, advice};
use shoq_format::{Certificate, Origin, Task};
use std::path::PathBuf;

#[derive(clap::Args, Clone, Debug)]
pub struct CertificateArgs {
    /// Write the certificate to this file; `-` is standard output
    #[arg(long, value_name = "OUT")]
    pub cert: Option<PathBuf>,
    /// Do not run the checker on the certificate before answering
    #[arg(long)]
    pub no_check: bool,
}

impl CertificateArgs {
    /// Runs `search` within the session's limits, and records in `report` what it took.
    pub fn search<T>(
        &self,
        session: &Session,
        task: &Task,
        threads: usize,
        report: &mut Report,
        search: impl FnOnce(Options) -> Result<Outcome<T>, Error>,
    ) -> Result<(T, Certificate), Failure> {
        let mut options = options(session);
        (options.threads, options.check) = (threads, !self.no_check);
        let Outcome { answer, statistics, .. } =
            search(options).map_err(|it| failure(task, &it))?;
        report.seconds.solving = Some(statistics.solving.as_secs_f64());
        report.statistics.extend([
            ("states".into(), statistics.states.into()),
            ("decisions".into(), statistics.decisions.into()),
            ("conflicts".into(), statistics.conflicts.into()),
        ]);
        let answer = answer.map_err(unknown)?;
        report.seconds.writing = Some(statistics.encoding.as_secs_f64());
        report.seconds.checking = (!self.no_check).then_some(statistics.checking.as_secs_f64());
        report.certify(session.report, self.cert.as_deref(), &answer.certificate);
        Ok((answer.result, answer.certificate))
    }
}

/// The default options, within what is left of the session's limits.
pub fn options(session: &Session) -> Options {
    let mut options = Options::default();
    (options.timeout, options.memory) = (session.time_left(), session.limits.memory);
    options.progress = Some(session.progress.clone());
    options
}

pub fn failure(task: &Task, error: &Error) -> Failure {
    match error {
        Error::Rejected(_) => Failure::Rejected(error.to_string()),
        Error::NonSimpleRole(fault) => {
            Failure::Refused(match (&fault.origin, advice::place(task, &fault.origin)) {
                (_, Some((at, line))) => format!("{at}: {fault}\n{line}"),
                (Origin::Rendered(_, statement), _) => format!("{fault}\n  in {statement}"),
                _ => fault.to_string(),
            })
        }
        _ => Failure::refused(error),
    }
}
