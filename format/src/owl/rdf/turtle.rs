//! Turtle, and so N-Triples.

use super::graph::{Graph, Object};
use crate::owl::fault::{Fault, Parsed};
use crate::owl::iris::Iri;
use crate::owl::mapping::Mapping;
use hashbrown::HashMap;
use oxrdf::{BlankNode, Term, Triple};
use oxttl::TurtleParser;

/// The parser gives triples no place, so it gets a line at a time, and a triple lies in that line.
pub(in crate::owl) fn from_turtle(text: &str, mapping: &mut Mapping) -> Parsed<Graph> {
    let mut parser = TurtleParser::new().lenient().low_level();
    let mut collector = Collector { graph: Graph::default(), blanks: HashMap::new(), mapping };
    let (mut fed, mut last_triple) = (0, 0);
    while fed < text.len() {
        // The parser scans an unfinished token anew each time, so a long one gets longer pieces.
        let least = text.ceil_char_boundary(fed + (fed - last_triple) / 4096 * 1024);
        let end = text[least..].find('\n').map_or(text.len(), |length| least + length + 1);
        parser.extend_from_slice(&text.as_bytes()[fed..end]);
        if end == text.len() {
            parser.end();
        }
        let indent = text[fed..end].len() - text[fed..end].trim_start().len();
        collector.mapping.place = fed + indent..fed + indent + text[fed..end].trim().len();
        fed = end;
        while let Some(triple) = parser.parse_next() {
            collector.add(triple.map_err(|error| {
                let offset = error.location().start.offset as usize;
                let line =
                    text.lines().nth(error.location().start.line as usize).unwrap_or_default();
                Fault::grammar("Turtle", error.message(), line).at(offset)
            })?)?;
            last_triple = fed;
        }
    }
    Ok(collector.graph.finish(collector.mapping))
}

struct Collector<'m, 'r> {
    graph: Graph,
    /// The parser labels blank nodes at random. They are numbered in order of appearance.
    blanks: HashMap<BlankNode, Iri>,
    mapping: &'m mut Mapping<'r>,
}

impl Collector<'_, '_> {
    fn add(&mut self, triple: Triple) -> Parsed {
        let subject = self.node(triple.subject.into())?;
        let predicate = self.node(triple.predicate.into())?;
        if let Term::Literal(literal) = &triple.object {
            let literal = (literal.value(), literal.language().unwrap_or_default());
            self.graph.add_literal((subject, predicate), literal, self.mapping);
        } else {
            let object = Object::Node(self.node(triple.object)?);
            self.graph.add(subject, predicate, object, &self.mapping.place);
        }
        Ok(())
    }

    fn node(&mut self, term: Term) -> Parsed<Iri> {
        let iris = &mut self.mapping.iris;
        match term {
            // The parser is lenient about IRIs, as real files need, and reads on to the next `>`.
            Term::NamedNode(node) if node.as_str().contains(['<', '\n']) => {
                Err(crate::Cause::Unclosed("IRI").into())
            }
            Term::NamedNode(node) => iris.named(node.as_str()),
            Term::BlankNode(node) => Ok(*self.blanks.entry(node).or_insert_with(|| iris.fresh())),
            _ => Err(Fault::new("expected an IRI or a blank node")),
        }
    }
}
