//! The reports of a batch as JUnit XML, which CI services display.

use super::{count, details, outcome};
use crate::command::report::Report;
use crate::command::terminal::{markup, printable};

pub fn document(program: &str, reports: &[Report], seconds: f64) -> String {
    let (tests, failures) = (reports.len(), count(reports, 1));
    let errors = tests - failures - count(reports, 0);
    let totals = format!(
        r#"name="{program}" tests="{tests}" failures="{failures}" errors="{errors}" time="{seconds:.3}""#
    );
    let cases: String = reports.iter().map(case).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites {totals}>\n  <testsuite {totals}>\n{cases}  </testsuite>\n</testsuites>\n"
    )
}

fn case(report: &Report) -> String {
    let name = markup(&printable(report.name.as_deref().unwrap_or_default()));
    let (file, outcome) = (markup(&printable(&report.problem)), outcome(report));
    let details = markup(&details(report).unwrap_or_default());
    let message = details.lines().next().unwrap_or_default();
    let element = if report.exit == 1 { "failure" } else { "error" };
    let body = match report.exit {
        0 => format!("<system-out>{}</system-out>", format!("{outcome}\n{details}").trim_end()),
        _ => format!(r#"<{element} type="{outcome}" message="{message}">{details}</{element}>"#),
    };
    let (program, seconds) = (&report.program, report.seconds.total);
    let attributes =
        format!(r#"name="{name}" classname="{program}" file="{file}" time="{seconds:.3}""#);
    format!("    <testcase {attributes}>\n      {body}\n    </testcase>\n")
}
