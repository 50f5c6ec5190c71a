//! An explanation as nodes and edges: a model, the tree of one tableau, or what each lemma uses.

use crate::explain::document::{Explanation, Kind, Premise, shortened};
use std::collections::{BTreeMap, BTreeSet};

/// The most characters on a line of a node, and the most lines.
const COLUMNS: usize = 48;
const ROWS: usize = 24;

/// The most edges that are drawn for each node that may be.
const EDGES_PER_NODE: usize = 4;

#[derive(Default)]
pub struct Graph {
    pub title: String,
    /// In the order from top to bottom, as far as edges join them.
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    pub caption: Option<String>,
}

#[derive(Default)]
pub struct Node {
    /// The name of what it stands for in the page.
    pub anchor: String,
    pub heading: String,
    pub lines: Vec<String>,
    pub remark: Option<String>,
    pub look: Look,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Look {
    #[default]
    Steps,
    Statement,
    State,
    /// A state that stands for several.
    States,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

impl Graph {
    pub fn of(explanation: &Explanation, limit: usize) -> Self {
        let lemmas = explanation.lines.iter().filter(|line| line.kind == Kind::Lemma).count();
        let mut graph = match lemmas {
            0 => model(explanation),
            1 if explanation.lines.len() > 1 => tableau(explanation),
            _ => uses(explanation, lemmas + explanation.statements.len() <= limit),
        };
        graph.title = format!("{}: {}", explanation.problem, explanation.verdict);
        let (nodes, edges) = (graph.nodes.len(), graph.edges.len());
        graph.nodes.truncate(limit);
        graph.edges.retain(|edge| edge.from.max(edge.to) < limit);
        graph.edges.truncate(limit.saturating_mul(EDGES_PER_NODE));
        if (graph.nodes.len(), graph.edges.len()) != (nodes, edges) {
            let (shown, drawn) = (graph.nodes.len(), graph.edges.len());
            graph.caption = Some(format!("{shown} of {nodes} nodes and {drawn} of {edges} edges"));
        }
        graph
    }
}

/// Fills lines with the words, and cuts what is too long for a picture.
fn wrapped<'a>(words: impl Iterator<Item = &'a str>, gap: &str, columns: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words.map(|word| shortened(word, COLUMNS)) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < columns => {
                *line += &format!("{gap}{word}");
            }
            last => {
                last.into_iter().for_each(|line| *line += gap.trim_end());
                lines.push(word);
            }
        }
    }
    abridged(lines)
}

fn abridged(mut lines: Vec<String>) -> Vec<String> {
    if lines.len() > ROWS {
        lines.splice(ROWS / 2..=lines.len() - ROWS / 2, ["…".into()]);
    }
    lines
}

fn paragraph(text: &str) -> Vec<String> {
    wrapped(text.split_whitespace(), " ", COLUMNS * 2 / 3)
}

fn model(explanation: &Explanation) -> Graph {
    let mut graph = Graph::default();
    for (from, state) in explanation.states.iter().enumerate() {
        let name =
            if state.names.is_empty() { format!("s{from}") } else { state.names.join(" = ") };
        graph.nodes.push(Node {
            anchor: format!("state-{from}"),
            heading: shortened(&name, COLUMNS) + &state.multiplicity(),
            lines: wrapped(state.props.iter().map(String::as_str), ", ", COLUMNS / 2),
            remark: state.remark.clone(),
            look: if state.copies == 1 { Look::State } else { Look::States },
        });
        let mut roles = BTreeMap::<_, Vec<_>>::new();
        state.successors.iter().for_each(|(role, to)| roles.entry(*to).or_default().push(&**role));
        let edge = |(to, roles): (_, Vec<_>)| Edge {
            from,
            to,
            label: shortened(&roles.join(", "), COLUMNS),
        };
        graph.edges.extend(roles.into_iter().map(edge));
    }
    graph
}

/// A node for each stretch of a branch between two branchings.
fn tableau(explanation: &Explanation) -> Graph {
    let (mut graph, mut path) = (Graph::default(), Vec::new());
    for (position, line) in explanation.lines.iter().enumerate() {
        if matches!(line.kind, Kind::Lemma | Kind::Case) {
            let to = graph.nodes.len();
            path.truncate(line.depth);
            graph.edges.extend(path.last().map(|&from| Edge { from, to, label: String::new() }));
            path.push(to);
            graph.nodes.push(Node { anchor: format!("line-{position}"), ..Node::default() });
        }
        if let Some(node) = graph.nodes.last_mut().filter(|_| line.kind != Kind::Lemma) {
            let text = shortened(line.text.trim_start_matches("case "), 2 * COLUMNS);
            let reason = shortened(&explanation.reason(line), COLUMNS);
            node.lines.push(format!("{}.  {text}   ({reason})", line.label));
        }
    }
    graph.nodes.iter_mut().for_each(|node| node.lines = abridged(std::mem::take(&mut node.lines)));
    graph
}

/// The conclusion and the statements that it rests on, with the lemmas between if `with_lemmas`.
fn uses(explanation: &Explanation, with_lemmas: bool) -> Graph {
    let lines = &explanation.lines;
    let lemmas = (0..lines.len()).rev().filter(|&position| lines[position].kind == Kind::Lemma);
    let lemmas = lemmas.take(if with_lemmas { usize::MAX } else { 1 }).map(Premise::Line);
    let statements = (0..explanation.statements.len()).map(Premise::Statement);
    let (mut graph, mut numbers) = (Graph::default(), BTreeMap::new());
    for premise in lemmas.chain(statements) {
        let (anchor, text, look) = match premise {
            Premise::Line(at) => (format!("line-{at}"), &*lines[at].text, Look::Steps),
            Premise::Statement(at) => {
                (format!("statement-{at}"), explanation.statements[at].plainest(), Look::Statement)
            }
        };
        numbers.insert(premise, graph.nodes.len());
        let (heading, lines) = (explanation.label(premise), paragraph(text));
        graph.nodes.push(Node { anchor, heading, lines, remark: None, look });
    }
    let (mut edges, mut user) = (BTreeSet::new(), 0);
    for (position, line) in lines.iter().enumerate() {
        user = numbers.get(&Premise::Line(position)).copied().unwrap_or(user);
        edges.extend(
            line.premises.iter().filter_map(|premise| Some((*numbers.get(premise)?, user))),
        );
    }
    graph.edges =
        edges.into_iter().map(|(from, to)| Edge { from, to, label: String::new() }).collect();
    graph
}
