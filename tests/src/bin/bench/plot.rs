//! Cactus plots as SVG: for each group, the cases solved against what they may cost.

use crate::results::{Benchmark, Figure, Results, Row};
use std::ops::Range;

/// A panel with its margins, and the height of the legend above the panels.
const PANEL: (f64, f64) = (300.0, 235.0);
const LEGEND: f64 = 34.0;

/// The area of the curves within a panel, from the origin of the axes.
const ACROSS: Range<f64> = 52.0..282.0;
const UP: Range<f64> = 190.0..28.0;

const PANELS_IN_A_ROW: usize = 3;

/// Colours that stay apart under colour blindness, and dashes that do so in grey.
const STROKES: [(&str, &str); 4] =
    [("#0072b2", "none"), ("#d55e00", "7 3"), ("#009e73", "2 3"), ("#cc79a7", "9 3 2 3")];

/// What the horizontal axis shows.
#[derive(Clone, Copy)]
struct Cost(&'static str, Figure);

const SECONDS: Cost = Cost("seconds for a case", |row| Some(row.seconds));
const CPU_SECONDS: Cost = Cost("CPU seconds for a case", |row| Some(row.cpu_seconds));
const STATES: Cost = Cost("states created for a case", |row| Some(row.states? as f64));

fn label(x: f64, y: f64, attributes: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let text = text.replace(char::is_control, "\u{fffd}");
    format!("<text x='{x:.1}' y='{y:.1}' {attributes}>{text}</text>\n")
}

fn curve(path: &str, program: usize) -> String {
    let (colour, dashes) = STROKES[program % STROKES.len()];
    format!(
        "<path d='{path}' fill='none' stroke='{colour}' stroke-width='1.8' stroke-dasharray='{dashes}'/>\n"
    )
}

fn within(range: Range<f64>, share: f64) -> f64 {
    range.start + share * (range.end - range.start)
}

fn power_of_ten(exponent: i32) -> String {
    match exponent {
        6.. => format!("{}M", 10f64.powi(exponent - 6)),
        3.. => format!("{}k", 10f64.powi(exponent - 3)),
        _ => format!("{:.*}", (-exponent).max(0) as usize, 10f64.powi(exponent)),
    }
}

/// A logarithmic axis of cost, and a linear one of cases.
struct Axes {
    exponents: Range<f64>,
    cases: usize,
}

impl Axes {
    fn x(&self, cost: f64) -> f64 {
        let Range { start, end } = self.exponents;
        within(ACROSS, (cost.log10() - start) / (end - start))
    }

    fn y(&self, cases: usize) -> f64 {
        within(UP, cases as f64 / self.cases as f64)
    }

    fn grid(&self) -> String {
        let (mut lines, mut labels) = (String::new(), String::new());
        for exponent in self.exponents.start as i32..=self.exponents.end.floor() as i32 {
            let x = self.x(10f64.powi(exponent));
            lines += &format!("M{x:.1} {}V{}", UP.start, UP.end);
            labels += &label(x, UP.start + 15.0, "text-anchor='middle'", &power_of_ten(exponent));
        }
        let mut steps =
            (0..).flat_map(|exponent| [1, 2, 5].map(|digit| digit * 10usize.pow(exponent)));
        let step = steps.find(|step| step * 6 > self.cases).unwrap_or(1);
        for cases in (0..=self.cases).step_by(step) {
            let y = self.y(cases);
            lines += &format!("M{} {y:.1}H{}", ACROSS.start, ACROSS.end);
            labels += &label(ACROSS.start - 6.0, y + 4.0, "text-anchor='end'", &cases.to_string());
        }
        let frame =
            format!("M{} {}V{}H{}V{}Z", ACROSS.start, UP.start, UP.end, ACROSS.end, UP.start);
        format!(
            "<path d='{lines}' stroke='#e4e4e4'/><path d='{frame}' fill='none' stroke='#999'/>\n{labels}"
        )
    }

    /// A staircase through ascending costs, with one step for those that fall on the same place.
    fn staircase(&self, costs: &[f64]) -> String {
        let places: Vec<_> = costs.iter().map(|&cost| format!("{:.1}", self.x(cost))).collect();
        let (mut path, mut solved) = (format!("M{} {}", ACROSS.start, UP.start), 0);
        for step in places.chunk_by(String::eq) {
            solved += step.len();
            path += &format!("H{}V{:.1}", step[0], self.y(solved));
        }
        format!("{path}H{}", ACROSS.end)
    }
}

fn panel(results: &Results, group: &str, Cost(title, figure): Cost) -> String {
    let (columns, programs) = (results.columns(group), results.programs());
    let costs_of = |rows: &Vec<&Row>| {
        let solved = rows.iter().filter(|row| row.is_solved());
        let mut costs: Vec<_> =
            solved.filter_map(|row| figure(row)).map(|cost| cost.max(1e-3)).collect();
        costs.sort_by(f64::total_cmp);
        costs
    };
    let costs: Vec<_> = columns.iter().map(costs_of).collect();
    let limit = columns[0][0].limit.max(1e-3);
    let all = || costs.iter().flatten().copied();
    let lowest = all().reduce(f64::min).unwrap_or(limit).log10().floor();
    let highest = all().fold(limit, f64::max).log10().max(lowest + 1.0);
    let cases = columns.iter().map(Vec::len).max().unwrap_or(1);
    let axes = Axes { exponents: lowest..highest, cases };
    let (middle, mut drawing) = (within(ACROSS, 0.5), axes.grid());
    drawing += &label(
        middle,
        UP.end - 9.0,
        "text-anchor='middle' font-weight='bold'",
        &format!("{group} ({cases} cases)"),
    );
    drawing += &label(middle, UP.start + 32.0, "text-anchor='middle'", title);
    drawing += &label(
        -within(UP, 0.5),
        14.0,
        "text-anchor='middle' transform='rotate(-90)'",
        "cases solved",
    );
    for (rows, costs) in columns.iter().zip(&costs) {
        let program = programs.iter().position(|&program| program == rows[0].program).unwrap_or(0);
        drawing += &curve(&axes.staircase(costs), program);
    }
    drawing
}

/// The legend, and its width.
fn legend(results: &Results) -> (String, f64) {
    let (mut drawing, mut x) = (String::new(), ACROSS.start);
    for (program, name) in results.programs().into_iter().enumerate() {
        drawing += &curve(&format!("M{x} 18h30"), program);
        drawing += &label(x + 36.0, 22.0, "", name);
        x += 56.0 + 7.0 * name.chars().count() as f64;
    }
    (drawing, x)
}

/// The plot of a benchmark that has one.
pub fn svg(results: &Results) -> Option<String> {
    let costs: &[Cost] = match results.benchmark {
        Benchmark::Compare => &[SECONDS],
        Benchmark::Blocking => &[STATES, CPU_SECONDS],
        Benchmark::Scaling => return None,
    };
    let groups = results.groups();
    let (mut drawing, legend_width) = legend(results);
    let mut top = LEGEND;
    for row in groups.chunks(PANELS_IN_A_ROW) {
        for &cost in costs {
            for (column, group) in row.iter().enumerate() {
                let (left, panel) = (column as f64 * PANEL.0, panel(results, group, cost));
                drawing += &format!("<g transform='translate({left} {top})'>\n{panel}</g>\n");
            }
            top += PANEL.1;
        }
    }
    let width = legend_width.max(groups.len().min(PANELS_IN_A_ROW) as f64 * PANEL.0);
    Some(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{top}' viewBox='0 0 {width} {top}' \
         font-family='sans-serif' font-size='12' fill='#222'>\n<title>Cases solved against their cost</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n{drawing}</svg>\n"
    ))
}
