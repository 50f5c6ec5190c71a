//! An explanation as plain text, whose first line is the verdict.

use crate::explain::document::{Citation, Explanation, Kind, StateRow};
use unicode_width::UnicodeWidthStr;

/// Cases that are nested deeper than this are not indented further, but show their depth.
const DEEPEST: usize = 16;

/// A cell that is wider than this pushes the rest of its row aside, and not the whole column.
const WIDEST: usize = 64;

pub fn page(explanation: &Explanation) -> String {
    let claims = explanation.claims.iter().map(|claim| citation("", claim));
    let statements = (1..).zip(&explanation.statements);
    let statements = statements.map(|(number, it)| citation(&format!("S{number}"), it));
    let abbreviations =
        explanation.abbreviations.iter().map(|(name, it)| format!("  {name} = {it}\n"));
    let sections = [
        (explanation.claims_title(), claims.collect()),
        ("Statements used", statements.collect()),
        ("Proof", proof(explanation)),
        ("Model", model(&explanation.states)),
        ("Abbreviations", abbreviations.collect()),
    ];
    let mut page = format!("{}\n{}\n", explanation.verdict, explanation.summary.join("\n"));
    for (title, body) in sections.iter().filter(|(_, body)| !body.is_empty()) {
        page += &format!("\n{title}\n{body}");
    }
    page
}

fn citation(label: &str, Citation { place, text, reading }: &Citation) -> String {
    let label = if label.is_empty() { "  ".into() } else { format!("  {label:<3} ") };
    let margin = format!("\n{}", " ".repeat(label.len()));
    match reading {
        Some(reading) => {
            format!("{label}{reading}{margin}{place}: {}\n", text.replace('\n', &margin))
        }
        None => format!("{label}{place}: {}\n", text.replace('\n', &margin)),
    }
}

fn proof(explanation: &Explanation) -> String {
    let rows = explanation.lines.iter().map(|line| {
        let depth = line.depth.saturating_sub(1);
        let beyond = if depth > DEEPEST { format!("({depth}) ") } else { String::new() };
        let text = format!("{}{beyond}{}", "| ".repeat(depth.min(DEEPEST)), line.text);
        let indent = if line.kind == Kind::Lemma { "" } else { "  " };
        [format!("{indent}{}", line.label), text, explanation.reason(line)]
    });
    table(&rows.collect::<Vec<_>>())
}

fn model(states: &[StateRow]) -> String {
    let header = ["state", "names", "propositions", "successors", ""].map(String::from);
    let rows = states.iter().enumerate().map(|(position, state)| {
        let by_role = state.successors.chunk_by(|left, right| left.0 == right.0).map(|edges| {
            let targets: Vec<_> = edges.iter().map(|(_, to)| format!("s{to}")).collect();
            let role = Some(&edges[0].0).filter(|role| !role.is_empty());
            role.map(|role| format!("{role}: ")).unwrap_or_default() + &targets.join(", ")
        });
        [
            format!("s{position}{}", state.multiplicity()),
            state.names.join(", "),
            state.props.join(", "),
            by_role.collect::<Vec<_>>().join("; "),
            state.remark.as_ref().map(|remark| format!("<- {remark}")).unwrap_or_default(),
        ]
    });
    let rows: Vec<_> = std::iter::once(header).chain(rows).collect();
    if states.is_empty() { String::new() } else { table(&rows) }
}

fn table<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> String {
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| row[column].width());
        widths.filter(|&width| width <= WIDEST).max().unwrap_or(0)
    });
    let line = |row: &[String; COLUMNS]| {
        let pad = |(cell, width): (&String, usize)| {
            format!("  {cell}{}", " ".repeat(width.saturating_sub(cell.width())))
        };
        row.iter().zip(widths).map(pad).collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
