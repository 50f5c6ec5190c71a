//! Each test reads a small ontology, and compares it with the native problem that it should mean.

mod claims;
mod constructs;
mod faults;
mod imports;
mod limits;
mod manchester;
mod obo;
mod rdf;
mod refusals;
mod syntaxes;

use shoq_format::{Cause, Expr, Node, Problem, ReadError, Reader, Statement};
use std::collections::BTreeSet;

const ZOO: [&str; 6] = [
    include_str!("../zoo.ofn"),
    include_str!("../zoo.owx"),
    include_str!("../zoo.rdf"),
    include_str!("../zoo.ttl"),
    include_str!("../zoo.omn"),
    include_str!("../zoo.obo"),
];

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<x:>)\nOntology(\n{axioms}\n)")
}

fn manchester(frames: &str) -> String {
    format!("Prefix: : <x:>\nOntology:\n{frames}")
}

fn obo(stanzas: &str) -> String {
    format!("format-version: 1.4\nontology: x\n{stanzas}")
}

fn turtle(triples: &str) -> String {
    format!(
        "@prefix : <x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> . \
         @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . \
         @prefix xsd: <http://www.w3.org/2001/XMLSchema#> . \
         @prefix dc: <http://purl.org/dc/terms/> .\n\
         @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n{triples}"
    )
}

fn rdf_xml(entities: &str, nodes: &str) -> String {
    format!(
        "<!DOCTYPE rdf:RDF [{entities}]>\n<rdf:RDF xmlns='x:' \
         xmlns:rdf='http://www.w3.org/1999/02/22-rdf-syntax-ns#' \
         xmlns:rdfs='http://www.w3.org/2000/01/rdf-schema#' \
         xmlns:owl='http://www.w3.org/2002/07/owl#'>\n{nodes}</rdf:RDF>"
    )
}

fn owl_xml(axioms: &str) -> String {
    format!("<?xml version='1.0'?>\n<Ontology xml:base='x:'>\n{axioms}</Ontology>")
}

fn reader(set: impl FnOnce(&mut Reader)) -> Reader {
    let mut reader = Reader::default();
    set(&mut reader);
    reader
}

#[track_caller]
fn read_with(reader: &Reader, text: &str) -> Problem {
    match reader.read_str(text) {
        Ok(mut problems) => problems.remove(0),
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn read(text: &str) -> Problem {
    read_with(&Reader::default(), text)
}

#[track_caller]
fn error_with(reader: &Reader, text: &str) -> ReadError {
    reader.read_str(text).map(|problems| statements(&problems[0])).expect_err(text)
}

/// Asserts that the text is refused with a message that holds `cause`.
#[track_caller]
fn refused(text: &str, cause: &str) {
    let message = error_with(&Reader::default(), text).to_string();
    assert!(message.contains(cause), "{message}\nlacks: {cause}");
}

/// The constructs for which the text is refused, with their counts.
#[track_caller]
fn beyond(text: &str) -> String {
    let error = error_with(&Reader::default(), text);
    let Cause::Beyond(kinds) = &error.cause else { panic!("{error}") };
    let counts: Vec<_> = kinds.iter().map(|it| format!("{} {}", it.construct, it.count)).collect();
    counts.join(", ")
}

#[track_caller]
fn means(text: &str, native: &str) {
    same(&read(text), native);
}

#[track_caller]
fn same(problem: &Problem, native: &str) {
    assert_eq!(statements(problem), statements(&native.parse().unwrap()));
}

/// A name without the namespaces of these tests. All anonymous individuals are `anonymous`.
fn local(name: &str) -> &str {
    let namespaces =
        ["x:", "http://purl.obolibrary.org/obo/x#", "http://purl.obolibrary.org/obo/ZOO_"];
    let short = namespaces.iter().find_map(|namespace| name.strip_prefix(namespace));
    short.unwrap_or(if name.starts_with('_') { "anonymous" } else { name })
}

fn classes(problem: &Problem) -> BTreeSet<&str> {
    let props = &problem.signature.props;
    props.iter().map(|class| local(props.name(class))).collect()
}

/// The statements in a form that does not depend on the numbering of names and expressions. Nested
/// conjunctions are merged, as the native reader merges them.
fn statements(problem: &Problem) -> BTreeSet<String> {
    let role = |role| local(problem.signature.roles.name(role));
    let show = |statement| match statement {
        Statement::Axiom(expr) => format!("axiom {}", shape(problem, expr)),
        Statement::Assertion(name, expr) => {
            format!("{} : {}", local(problem.signature.nominals.name(name)), shape(problem, expr))
        }
        Statement::Inclusion(sub, sup) => format!("{} <= {}", role(sub), role(sup)),
        Statement::Transitive(subject) => format!("transitive {}", role(subject)),
        Statement::Reflexive(subject) => format!("reflexive {}", role(subject)),
        other => panic!("OWL has no {other:?}"),
    };
    problem.entries.iter().map(|entry| show(entry.statement)).collect()
}

fn shape(problem: &Problem, expr: Expr) -> String {
    let names = &problem.signature;
    let plain = match problem.exprs.node(expr) {
        Node::True => "true".to_owned(),
        Node::Prop(prop) => local(names.props.name(prop)).to_owned(),
        Node::Nominal(name) => format!("{{{}}}", local(names.nominals.name(name))),
        Node::And(parts) => {
            let (mut pending, mut parts) = (parts.to_vec(), BTreeSet::new());
            while let Some(part) = pending.pop() {
                match problem.exprs.as_and(part) {
                    Some(inner) => pending.extend(inner),
                    None => _ = parts.insert(shape(problem, part)),
                }
            }
            format!("({})", Vec::from_iter(parts).join(" & "))
        }
        Node::Diamond(it) => {
            format!(
                "<{}>_{} {}",
                local(names.roles.name(it.role)),
                it.grade,
                shape(problem, it.body)
            )
        }
        other => panic!("OWL has no {other:?}"),
    };
    if expr.is_negated() { format!("~{plain}") } else { plain }
}
