//! The statements of a problem as the user wrote them, and those behind a fact about roles.

use super::document::{Citation, shortened};
use super::names::local_name;
use super::notation::Notation;
use hashbrown::HashMap;
use shoq_check::command::terminal::printable;
use shoq_format::{Entry, Origin, Problem, Role, Statement, Task};
use std::collections::VecDeque;

/// The most characters of one statement that are quoted.
const QUOTED: usize = 2000;

/// Finds statements by what they say. It names each by the first entry of the axiom that gave it.
pub struct Statements<'a> {
    pub task: &'a Task,
    axioms: Vec<usize>,
    positions: HashMap<Statement, usize>,
    superroles: HashMap<Role, Vec<Role>>,
    reflexive: Vec<Role>,
}

/// For each entry, the first one that comes from the same axiom.
pub fn axioms_of(entries: &[Entry]) -> Vec<usize> {
    let mut first = HashMap::new();
    let axiom = |(position, entry): (usize, &'_ Entry)| match &entry.origin {
        Origin::Text(span) => *first.entry((span.source, span.start, None)).or_insert(position),
        Origin::Rendered(source, text) => {
            *first.entry((*source, 0, Some(text.clone()))).or_insert(position)
        }
        _ => position,
    };
    entries.iter().enumerate().map(axiom).collect()
}

impl<'a> Statements<'a> {
    pub fn new(task: &'a Task) -> Self {
        let entries = &task.problem().entries;
        let (positions, superroles, reflexive) = Default::default();
        let mut all = Self { task, axioms: axioms_of(entries), positions, superroles, reflexive };
        for (position, entry) in entries.iter().enumerate() {
            all.positions.entry(entry.statement).or_insert(position);
            match entry.statement {
                Statement::Inclusion(sub, sup) => all.superroles.entry(sub).or_default().push(sup),
                Statement::Reflexive(role) => all.reflexive.push(role),
                _ => {}
            }
        }
        all
    }

    pub fn find(&self, statement: Statement) -> Option<usize> {
        self.positions.get(&statement).map(|&position| self.axioms[position])
    }

    /// The inclusions that lead from `sub` to `sup`.
    pub fn inclusion(&self, sub: Role, sup: Role) -> Vec<usize> {
        let next = |role| {
            self.superroles.get(&role).into_iter().flatten().map(move |&to| (to, (role, to)))
        };
        let path = shortest_path(&[sub, Role::UNIVERSAL], |role| role == sup, next);
        let stated = |(sub, sup)| self.find(Statement::Inclusion(sub, sup));
        path.into_iter().flatten().filter_map(stated).collect()
    }

    /// Why `role` leads from each state to itself.
    pub fn reflexivity(&self, role: Role) -> Vec<usize> {
        let below = self.reflexive.iter().find(|&&sub| self.task.roles().includes(sub, role));
        let below = below.copied().unwrap_or(Role::UNIVERSAL);
        let mut used = self.inclusion(below, role);
        used.extend(self.find(Statement::Reflexive(below)));
        used
    }

    /// The statements of each of the sorted `axioms`, quoted.
    pub fn cite(&self, axioms: &[usize], quoter: &mut Quoter) -> Vec<Citation> {
        quoter.cite_axioms(&self.task.problem().entries, &self.axioms, axioms)
    }
}

/// The labels along a shortest path from one of `starts` to a goal.
pub fn shortest_path<N, L, I>(
    starts: &[N],
    is_goal: impl Fn(N) -> bool,
    next: impl Fn(N) -> I,
) -> Option<Vec<L>>
where
    N: Copy + Eq + std::hash::Hash,
    I: Iterator<Item = (N, L)>,
{
    let mut came_by: HashMap<_, _> = starts.iter().map(|&start| (start, None)).collect();
    let mut pending: VecDeque<_> = starts.iter().copied().collect();
    let mut last = loop {
        let node = pending.pop_front()?;
        if is_goal(node) {
            break node;
        }
        for (to, label) in next(node) {
            if came_by.try_insert(to, Some((node, label))).is_ok() {
                pending.push_back(to);
            }
        }
    };
    let mut path = Vec::new();
    while let Some((before, label)) = came_by.remove(&last).flatten() {
        path.push(label);
        last = before;
    }
    path.reverse();
    Some(path)
}

/// Quotes statements with their places.
pub struct Quoter<'a> {
    problem: &'a Problem,
    notation: &'a Notation<'a>,
    /// The offset of each line end, for the sources met so far.
    line_ends: HashMap<u32, Vec<usize>>,
}

impl<'a> Quoter<'a> {
    pub fn new(problem: &'a Problem, notation: &'a Notation<'a>) -> Self {
        Self { problem, notation, line_ends: HashMap::new() }
    }

    pub fn cite_all(&mut self, entries: &[Entry]) -> Vec<Citation> {
        let axioms = axioms_of(entries);
        let firsts: Vec<_> = (0..entries.len()).filter(|&at| axioms[at] == at).collect();
        self.cite_axioms(entries, &axioms, &firsts)
    }

    fn cite_axioms(
        &mut self,
        entries: &[Entry],
        axioms: &[usize],
        chosen: &[usize],
    ) -> Vec<Citation> {
        let mut parts = vec![Vec::new(); chosen.len()];
        for (entry, axiom) in entries.iter().zip(axioms) {
            if let Ok(position) = chosen.binary_search(axiom) {
                parts[position].push(entry.statement);
            }
        }
        chosen
            .iter()
            .zip(parts)
            .map(|(&at, parts)| self.cite(&entries[at].origin, &parts))
            .collect()
    }

    fn cite(&mut self, origin: &Origin, parts: &[Statement]) -> Citation {
        let notation = self.notation;
        let reading = || {
            let parts: Vec<_> = parts.iter().map(|&part| notation.statement(part)).collect();
            shortened(&as_equivalence(&parts).unwrap_or_else(|| parts.join(";  ")), QUOTED)
        };
        let file = |source: u32| printable(self.problem.sources[source as usize].name());
        let (place, text) = match origin {
            Origin::Text(span) => {
                let text = self.problem.sources[span.source as usize].text();
                let ends = || text.match_indices('\n').map(|(offset, _)| offset).collect();
                let ends = self.line_ends.entry(span.source).or_insert_with(ends);
                let line = 1 + ends.partition_point(|&end| end < span.start as usize);
                let words = &text[span.start as usize..span.end as usize];
                (format!("{}:{line}", file(span.source)), quotation(words))
            }
            Origin::Rendered(source, text) => match text.rsplit_once("  # line ") {
                Some((words, line)) => {
                    (format!("{}:{line}", file(*source)), quotation(&clip_iris(words)))
                }
                None => (file(*source).into(), quotation(text)),
            },
            other => {
                let place = if *other == Origin::Logic { "the logic" } else { "the claim, denied" };
                return Citation { place: place.into(), text: reading(), reading: None };
            }
        };
        Citation { place, text, reading: notation.owl.then(reading) }
    }
}

/// Two subsumptions that are each other's converse, in one.
fn as_equivalence(parts: &[String]) -> Option<String> {
    let [first, second] = parts else { return None };
    let (sub, sup) = first.split_once(" SubClassOf ")?;
    (second.split_once(" SubClassOf ")? == (sup, sub)).then(|| format!("{sub} EquivalentTo {sup}"))
}

/// An axiom that the reader has pieced together has every IRI in full, which hides its shape.
fn clip_iris(text: &str) -> String {
    let clip = |piece: &str| match piece.rsplit_once('<') {
        Some((before, iri)) if iri.contains("://") => format!("{before}<…{}", local_name(iri)),
        _ => piece.into(),
    };
    text.split('>').map(clip).collect::<Vec<_>>().join(">")
}

/// Keeps the lines of a statement, but not the margin that they have in their file.
fn quotation(text: &str) -> String {
    let text = shortened(text.trim(), QUOTED);
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let margin = lines().skip(1).map(indentation).min().unwrap_or(0);
    let show = |line: &str| {
        let indent = indentation(line);
        " ".repeat(indent.saturating_sub(margin)) + &printable(line[indent..].trim_end())
    };
    lines().map(show).collect::<Vec<_>>().join("\n")
}
