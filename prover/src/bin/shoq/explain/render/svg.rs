//! A graph as a picture in black and white, with nothing in it but shapes and text.

use super::graph::{Edge, Graph, Look, Node};
use super::layout::{Layout, Link, Point, Spot};
use shoq_check::command::terminal::markup;
use unicode_width::UnicodeWidthChar;

const FONT: f64 = 13.0;
const LINE: f64 = 17.0;
const PADDING: f64 = 10.0;
const MARGIN: f64 = 12.0;
const LOOP: f64 = 26.0;
const ARROW: f64 = 8.0;
const CENTRED: &str = r#" text-anchor="middle""#;

/// About the width of a text in Helvetica, and rather more than less.
fn width(text: &str) -> f64 {
    let ems = |character: char| match character {
        'i' | 'j' | 'l' | 'f' | 't' | 'I' | ' ' | ',' | '.' | ':' | ';' | '\'' | '|' | '['
        | ']' => 0.3,
        'r' | '(' | ')' | '-' | '{' | '}' | '"' | '/' | '\\' => 0.37,
        'm' | 'w' | 'M' | 'W' | '@' | '%' | '…' => 0.92,
        'A'..='Z' | '&' => 0.72,
        _ if character.is_ascii() => 0.57,
        _ => [0.0, 0.68, 1.05][character.width().unwrap_or(1).min(2)],
    };
    FONT * text.chars().map(ems).sum::<f64>()
}

/// Each line of a node with its attributes.
fn lines(node: &Node) -> impl Iterator<Item = (&str, &'static str)> {
    let heading = Some((&*node.heading, r#" font-weight="bold""#)).filter(|it| !it.0.is_empty());
    let remark = node.remark.as_deref().map(|text| (text, r#" font-style="italic""#));
    heading.into_iter().chain(node.lines.iter().map(|line| (&**line, ""))).chain(remark)
}

fn room_for(node: &Node, own_loop: Option<&Edge>) -> Spot {
    let widest =
        lines(node).map(|(text, _)| width(text)).fold(1.1 * width(&node.heading), f64::max);
    let half = (widest / 2.0 + PADDING).max(LINE + 4.0);
    let beside = own_loop.map_or(0.0, |edge| LOOP + PADDING + width(&edge.label));
    let height = LINE * lines(node).count() as f64 + 1.4 * PADDING;
    Spot { left: half, right: half + beside, height, ..Spot::default() }
}

pub fn picture(graph: &Graph) -> String {
    let (loops, edges): (Vec<_>, Vec<_>) =
        graph.edges.iter().partition(|edge| edge.from == edge.to);
    let own_loop = |at| loops.iter().copied().find(|edge| edge.from == at);
    let boxes = graph.nodes.iter().enumerate().map(|(at, node)| room_for(node, own_loop(at)));
    let links: Vec<_> = edges.iter().map(|edge| link(edge)).collect();
    let layout = Layout::new(boxes.collect(), &links);
    let mut body: String =
        edges.iter().enumerate().map(|(at, it)| arrow(&layout, at, it)).collect();
    body.extend(edges.iter().enumerate().map(|(at, edge)| label(&layout, at, edge)));
    body.extend(loops.iter().map(|edge| looped(layout.spots[edge.from], &edge.label)));
    body.extend(graph.nodes.iter().zip(&layout.spots).map(|(node, &spot)| shape(node, spot)));
    let extent = |of: fn(&Spot) -> f64| layout.spots.iter().map(of).fold(0.0, f64::max);
    let (mut right, mut bottom) =
        (extent(|it| it.x + it.right), extent(|it| it.y + it.height / 2.0));
    if let Some(caption) = &graph.caption {
        body += &text(0.0, bottom + 1.5 * LINE, r#" font-style="italic""#, caption);
        (right, bottom) = (right.max(width(caption)), bottom + 2.0 * LINE);
    }
    let (wide, high, title) = (right + 2.0 * MARGIN, bottom + 2.0 * MARGIN, markup(&graph.title));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{wide:.0}" height="{high:.0}" viewBox="0 0 {wide:.0} {high:.0}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT}">
<title>{title}</title>
<rect width="100%" height="100%" fill="white"/>
<g transform="translate({MARGIN} {MARGIN})">
{body}</g>
</svg>
"#
    )
}

fn link(edge: &Edge) -> Link {
    let (right, height) =
        if edge.label.is_empty() { (0.0, 0.0) } else { (width(&edge.label) / 2.0 + 2.0, LINE) };
    let label = Spot { left: right, right, height, ..Spot::default() };
    Link { upper: edge.from.min(edge.to), lower: edge.from.max(edge.to), label }
}

/// `y` is the middle of the text.
fn text(x: f64, y: f64, attributes: &str, text: &str) -> String {
    let (y, text) = (y + 0.35 * FONT, markup(text));
    if text.is_empty() {
        return text;
    }
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\"{attributes} xml:space=\"preserve\">{text}</text>\n")
}

fn shape(node: &Node, spot: Spot) -> String {
    let is_state = matches!(node.look, Look::State | Look::States);
    let (left, top) = (spot.x - spot.left, spot.y - spot.height / 2.0);
    let fill = if node.look == Look::Statement || node.remark.is_some() { "#eee" } else { "white" };
    let rectangle = |inset: f64, stroke: f64| {
        let (x, y, corner) = (left + inset, top + inset, if is_state { 14.0 - inset } else { 0.0 });
        let (wide, high) = (2.0 * (spot.left - inset), spot.height - 2.0 * inset);
        format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{wide:.1}\" height=\"{high:.1}\" rx=\"{corner}\" \
             fill=\"{fill}\" stroke=\"black\" stroke-width=\"{stroke}\"/>\n"
        )
    };
    let mut parts = rectangle(0.0, if node.remark.is_some() { 2.0 } else { 1.0 });
    parts.extend((node.look == Look::States).then(|| rectangle(3.0, 1.0)));
    let (x, anchor) = if is_state { (spot.x, CENTRED) } else { (left + PADDING, "") };
    for (row, (line, style)) in lines(node).enumerate() {
        parts += &text(
            x,
            top + 0.7 * PADDING + (row as f64 + 0.5) * LINE,
            &[anchor, style].concat(),
            line,
        );
    }
    format!("<g data-anchor=\"{}\">\n{parts}</g>\n", node.anchor)
}

/// The label of an edge, on its line.
fn label(layout: &Layout, at: usize, edge: &Edge) -> String {
    let Spot { x, y, left, .. } = layout.spots[layout.routes[at][1]];
    if edge.label.is_empty() {
        return String::new();
    }
    let (start, top, wide) = (x - left, y - LINE / 2.0, 2.0 * left);
    let blank = format!(r#"x="{start:.1}" y="{top:.1}" width="{wide:.1}" height="{LINE}""#);
    format!("<rect {blank} fill=\"white\"/>\n{}", text(x, y, CENTRED, &edge.label))
}

/// A smooth curve through the points of the route, which is straight where they are in line.
fn arrow(layout: &Layout, at: usize, edge: &Edge) -> String {
    let mut points = layout.points(at);
    if edge.from > edge.to {
        points.reverse();
    }
    let last = points.len() - 1;
    let bearing = |from: Point, to: Point| (to.1 - from.1).atan2(to.0 - from.0);
    let bearing = |at: usize| bearing(points[at.saturating_sub(1)], points[last.min(at + 1)]);
    let bearings: Vec<_> = (0..=last).map(bearing).collect();
    let step = |(x, y): Point, angle: f64, length: f64| {
        (x + length * angle.cos(), y + length * angle.sin())
    };
    let head = arrowhead(points[last], bearings[last].to_degrees());
    points[last] = step(points[last], bearings[last], 1.0 - ARROW);
    let show = |(x, y): Point| format!("{x:.1} {y:.1}");
    let mut path = format!("M{}", show(points[0]));
    for (at, (&from, &to)) in points.iter().zip(&points[1..]).enumerate() {
        let pull = ((to.0 - from.0).hypot(to.1 - from.1) / 3.0).min((to.1 - from.1).abs());
        let controls = [step(from, bearings[at], pull), step(to, bearings[at + 1], -pull), to];
        path += &format!(" C{}", controls.map(show).join(" "));
    }
    stroke(&path) + &head
}

fn looped(spot: Spot, label: &str) -> String {
    let (x, y) = (spot.x + spot.left, spot.y);
    let path = format!("M{:.1} {:.1} c34 -18 34 26 7 14.5", x - 1.0, y - 6.0);
    stroke(&path) + &arrowhead((x - 1.0, y + 5.5), 203.0) + &text(x + LOOP + 5.0, y, "", label)
}

fn stroke(path: &str) -> String {
    format!("<path d=\"{path}\" fill=\"none\" stroke=\"black\"/>\n")
}

fn arrowhead((x, y): Point, degrees: f64) -> String {
    format!(
        "<path d=\"M0 0 l-{ARROW} -3.2 v6.4 z\" transform=\"translate({x:.1} {y:.1}) rotate({degrees:.0})\"/>\n"
    )
}
