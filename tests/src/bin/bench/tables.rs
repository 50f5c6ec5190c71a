//! The results as Markdown.

use crate::results::{Benchmark, Figure, Outcome, Results, Row, distinct};
use std::collections::HashMap;

/// Seconds. Where both programs are faster, a ratio would only compare their start-up.
const TRIVIAL: f64 = 0.05;

/// A group with no more cases than this has a line for each.
const FEW: usize = 20;

/// The most losses that are named for a group.
const WORST: usize = 8;

/// A name as it must be written to stay text.
fn text(name: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' => format!("\\{c}"),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.into(),
    };
    name.chars().map(escape).collect()
}

/// A table whose first `names` columns are text, and whose others are figures.
fn table(header: &[&str], names: usize, lines: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule = (0..header.len()).map(|column| if column < names { "---" } else { "--:" }.into());
    let head = [header.iter().map(|&title| title.into()).collect(), rule.collect()];
    let lines = head.into_iter().chain(lines).map(|cells| format!("| {} |\n", cells.join(" | ")));
    lines.collect::<String>() + "\n"
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> String {
    let logarithms: Vec<_> = ratios.map(f64::ln).collect();
    let mean = logarithms.iter().sum::<f64>() / logarithms.len() as f64;
    if logarithms.is_empty() { "-".into() } else { format!("{:.2}", mean.exp()) }
}

fn solved<'a>(rows: &[&'a Row]) -> impl Iterator<Item = &'a Row> {
    rows.iter().copied().filter(|row| row.is_solved())
}

fn total<'a>(rows: impl Iterator<Item = &'a Row>, figure: Figure) -> f64 {
    rows.filter_map(figure).fold(0.0, |sum, figure| sum + figure)
}

fn time(row: &Row) -> String {
    if row.is_solved() {
        format!("{:.3} s", row.seconds)
    } else {
        format!("{:?}", row.outcome).to_lowercase()
    }
}

/// The rows of two programs for the same case.
fn pairs<'a>(ours: &[&'a Row], theirs: &[&'a Row]) -> Vec<(&'a Row, &'a Row)> {
    let theirs: HashMap<_, _> = theirs.iter().map(|&row| (&row.case, row)).collect();
    ours.iter().filter_map(|&row| Some((row, *theirs.get(&row.case)?))).collect()
}

/// One configuration of shoq on one group, beside the peer.
struct Match<'a> {
    ours: Vec<&'a Row>,
    theirs: Vec<&'a Row>,
}

impl<'a> Match<'a> {
    fn all(results: &'a Results) -> Vec<Self> {
        let in_group = |group| {
            let (peers, ours): (Vec<_>, Vec<_>) =
                results.columns(group).into_iter().partition(|rows| rows[0].is_peer);
            ours.into_iter()
                .map(move |ours| Self { ours, theirs: peers.first().cloned().unwrap_or_default() })
        };
        results.groups().into_iter().flat_map(in_group).collect()
    }

    fn title(&self) -> Vec<String> {
        vec![text(&self.ours[0].group), text(&self.ours[0].program)]
    }

    /// The cases that count for speed, each with the peer's time over ours.
    fn contested(&self) -> Vec<(f64, &'a Row, &'a Row)> {
        let counts = |(ours, theirs): &(&Row, &Row)| {
            (ours.is_solved() || theirs.is_solved())
                && ours.charged().max(theirs.charged()) >= TRIVIAL
        };
        let pairs = pairs(&self.ours, &self.theirs).into_iter().filter(counts);
        pairs.map(|(ours, theirs)| (theirs.charged() / ours.charged(), ours, theirs)).collect()
    }

    fn summary(&self) -> Vec<String> {
        let peak = |rows| solved(rows).map(|row| row.megabytes).fold(0.0, f64::max);
        let contested = self.contested();
        let mut cells = self.title();
        cells.extend([self.ours.len(), solved(&self.ours).count()].map(|count| count.to_string()));
        cells.push(format!("{:.0}", peak(&self.ours)));
        if let Some(peer) = self.theirs.first() {
            cells.extend([text(&peer.program), solved(&self.theirs).count().to_string()]);
            cells.push(format!("{:.0}", peak(&self.theirs)));
            let mean = geometric_mean(contested.iter().map(|&(ratio, ..)| ratio));
            cells.push(format!("{mean} ({})", contested.len()));
        }
        cells
    }

    fn phases(&self) -> Vec<String> {
        let figures: [Figure; 4] =
            [|row| row.reading, |row| row.solving, |row| row.checking, |row| row.writing];
        let seconds = figures.map(|figure| total(solved(&self.ours), figure));
        let mut cells = self.title();
        cells.extend(seconds.map(|seconds| format!("{seconds:.2}")));
        cells.push(if seconds[1] > 0.0 {
            format!("{:.2}", seconds[2] / seconds[1])
        } else {
            "-".into()
        });
        cells
    }

    fn losses(&self) -> Option<Vec<String>> {
        let mut losses = self.contested();
        losses.retain(|&(ratio, ..)| ratio < 1.0);
        losses.sort_by(|left, right| left.0.total_cmp(&right.0));
        let unsolved = losses.iter().filter(|(_, ours, _)| !ours.is_solved()).count();
        let worst = losses.iter().take(WORST).map(|(_, ours, theirs)| {
            format!("{} ({}, {})", text(&ours.case), time(ours), time(theirs))
        });
        let mut cells = self.title();
        cells.push(worst.collect::<Vec<_>>().join("; "));
        cells.extend([losses.len() - unsolved, unsolved].map(|count| count.to_string()));
        (!losses.is_empty()).then_some(cells)
    }

    fn each_case(&self) -> String {
        let line = |(ours, theirs): (&Row, &Row)| {
            let [our_memory, their_memory] =
                [ours, theirs].map(|row| format!("{:.0}", row.megabytes));
            let speed = format!("{:.2}", theirs.charged() / ours.charged());
            vec![text(&ours.case), time(ours), time(theirs), speed, our_memory, their_memory]
        };
        let (title, peer) = (self.title(), text(&self.theirs[0].program));
        let header = [&title[0], &title[1], &peer, "speed", "shoq's MB", "peer's MB"];
        table(&header, 1, pairs(&self.ours, &self.theirs).into_iter().map(line))
    }
}

fn comparison(results: &Results) -> String {
    let matches = Match::all(results);
    let has_peer = |each: &&Match| !each.theirs.is_empty();
    let header = [
        "list",
        "program",
        "cases",
        "verified",
        "peak MB",
        "peer",
        "solved",
        "peak MB",
        "speed (cases)",
    ];
    let any_peer = matches.iter().any(|each| has_peer(&each));
    let mut page =
        table(&header[..if any_peer { 9 } else { 5 }], 2, matches.iter().map(Match::summary));
    if any_peer {
        page += &format!(
            "Speed is the geometric mean of the peer's time over shoq's, with an unsolved case at the limit. It \
             leaves out the cases that neither solves, and those that both solve in under {TRIVIAL} s.\n\n"
        );
    }
    page += "Seconds by shoq's own clock, in total over the verified cases:\n\n";
    let header =
        ["list", "program", "reading", "solving", "checking", "writing", "checking / solving"];
    page += &table(&header, 2, matches.iter().map(Match::phases));
    let losses: Vec<_> = matches.iter().filter_map(Match::losses).collect();
    if !losses.is_empty() {
        page += "Where shoq loses:\n\n";
        page += &table(
            &["list", "program", "the worst cases (shoq, peer)", "slower", "unsolved"],
            3,
            losses,
        );
    }
    let short = matches.iter().filter(has_peer).filter(|each| each.ours.len() <= FEW);
    page + &short.map(Match::each_case).collect::<String>()
}

fn blockings(results: &Results) -> String {
    let mut lines = Vec::new();
    for group in results.groups() {
        let columns = results.columns(group);
        let mut common: Vec<_> = solved(&columns[0]).filter(|row| row.states.is_some()).collect();
        for column in &columns {
            common = pairs(&common, column)
                .into_iter()
                .filter(|(_, row)| row.is_solved())
                .map(|(first, _)| first)
                .collect();
        }
        for column in &columns {
            let pairs = pairs(&common, column);
            let mut cells = vec![format!("{} ({}, {})", text(group), column.len(), common.len())];
            cells.extend([text(&column[0].program), solved(column).count().to_string()]);
            let figures: [(Figure, usize); 3] = [
                (|row| Some(row.states? as f64), 0),
                (|row| Some(row.certificate_bytes? as f64), 0),
                (|row| Some(row.cpu_seconds), 2),
            ];
            for (figure, digits) in figures {
                cells
                    .push(format!("{:.digits$}", total(pairs.iter().map(|&(_, row)| row), figure)));
                let ratios =
                    pairs.iter().filter_map(|(first, row)| Some(figure(row)? / figure(first)?));
                cells.push(geometric_mean(ratios.filter(|ratio| ratio.is_normal())));
            }
            lines.push(cells);
        }
    }
    let header = [
        "list (cases, common)",
        "blocking",
        "verified",
        "states",
        "ratio",
        "certificate bytes",
        "ratio",
        "CPU seconds",
        "ratio",
    ];
    table(&header, 2, lines)
        + "The common cases are those that every blocking verifies. Each figure is a total over them, and \
           its ratio is the geometric mean, case by case, against the first blocking.\n\n"
}

fn scaling(results: &Results) -> String {
    let line = |group| {
        let [small, large] = results.columns(group)[0][..] else { return None };
        let ratio = |figure: fn(&Row) -> f64| {
            let both = small.is_solved() && large.is_solved();
            if both { format!("{:.1}", figure(large) / figure(small)) } else { "-".into() }
        };
        Some(vec![
            text(group),
            format!("{}, {}", text(&small.case), text(&large.case)),
            format!("{}, {}", time(small), time(large)),
            ratio(|row| row.seconds),
            format!("{:.0}, {:.0}", small.megabytes, large.megabytes),
            ratio(|row| row.megabytes),
        ])
    };
    table(
        &["family", "sizes", "times", "ratio", "peak MB", "ratio"],
        1,
        results.groups().into_iter().filter_map(line),
    )
}

/// What a reader must know to judge the figures.
fn method(results: &Results) -> String {
    let limits = distinct(results.rows.iter().map(|row| format!("{} s", row.limit))).join(" or ");
    let clock = if results.benchmark.counts_processor_time() { " of processor time" } else { "" };
    let mut notes = format!(
        "Times are of whole processes, run one at a time, with a limit of {limits}{clock}."
    );
    if results.runs > 1 {
        notes += &format!(" The results come from {} separate runs.", results.runs);
    }
    let counts = |outcome| {
        let count = |program| {
            results
                .rows
                .iter()
                .filter(|row| row.program == program && row.outcome == outcome)
                .count()
        };
        let programs = results.programs().into_iter().filter(|&program| count(program) > 0);
        programs
            .map(|program| format!("{} for {}", count(program), text(program)))
            .collect::<Vec<_>>()
            .join("; ")
    };
    let skipped = "After two unsolved members of a numbered family in a row, the larger ones were skipped \
                   and count as unsolved";
    for (outcome, title) in [
        (Outcome::Skipped, skipped),
        (Outcome::Refused, "Refused"),
        (Outcome::Wrong, "Wrong answers"),
        (Outcome::Rejected, "Rejected certificates"),
        (Outcome::Crashed, "Crashes"),
    ] {
        let counts = counts(outcome);
        if !counts.is_empty() {
            notes += &format!(" {title}: {counts}.");
        }
    }
    notes + "\n"
}

pub fn markdown(results: &Results) -> String {
    let tables = match results.benchmark {
        Benchmark::Compare => comparison(results),
        Benchmark::Blocking => blockings(results),
        Benchmark::Scaling => scaling(results),
    };
    tables + &method(results)
}
