//! Inputs that are deep, or that expand.

use super::*;

/// Far more levels than a test's stack could hold as calls.
const DEPTH: usize = 20_000;

#[test]
fn depth_needs_no_stack() {
    let nest = |open: &str, core: &str, close: &str| {
        [open.repeat(DEPTH), core.into(), close.repeat(DEPTH)].concat()
    };
    let owl = nest("<ObjectComplementOf>", "<Class IRI='A'/>", "</ObjectComplementOf>");
    let rdf = nest(
        "<owl:Class><owl:complementOf>",
        "<owl:Class rdf:about='x:A'/>",
        "</owl:complementOf></owl:Class>",
    );
    for text in [
        functional(&format!("ClassAssertion({} :a)", nest("ObjectComplementOf(", ":A", ")"))),
        owl_xml(&format!("<ClassAssertion>{owl}<NamedIndividual IRI='a'/></ClassAssertion>")),
        rdf_xml(
            "",
            &format!(
                "<rdf:Description rdf:about='x:a'><rdf:type>{rdf}</rdf:type></rdf:Description>"
            ),
        ),
        turtle(&format!(":a a {} .", nest("[ owl:complementOf ", ":A", " ]"))),
        manchester(&format!("Individual: a Types: {}", nest("not (", "A", ")"))),
    ] {
        same(&read_with(&reader(|it| it.labels = true), &text), "a : A;");
    }
    let chain = turtle(&format!(":a :r {} .", nest("[ :r ", ":b", " ]")));
    assert_eq!(read_with(&reader(|it| it.claims = true), &chain).entries.len(), 1);
}

#[test]
fn shared_blank_nodes_stay_shared() {
    let level = |n| format!("_:n{n} owl:unionOf (_:n{0} [ owl:complementOf _:n{0} ]) .\n", n + 1);
    let levels: String = (0..200).map(level).collect();
    let text = turtle(&format!(":a a _:n0 .\n{levels}_:n200 owl:complementOf :A ."));
    assert_eq!(read_with(&reader(|it| it.labels = true), &text).exprs.rows(), 202);
}

#[test]
fn entities_expand_within_limits() {
    let node = "<A rdf:about='&e40;'/>";
    let level = |n| format!("<!ENTITY e{} '&e{n};&e{n};{}'>", n + 1, "x".repeat(100));
    let doubling = format!("<!ENTITY e0 ''>{}", (0..40).map(level).collect::<String>());
    refused(&rdf_xml(&doubling, node), "past the limit of 50 times the file's size");
    refused(&rdf_xml("<!ENTITY e40 'a&e40;'>", node), "past the limit of 64 levels of entities");
}

#[test]
fn prefixes_expand_within_limits() {
    let names: String = (0..1000).map(|n| format!(" :c{n}")).collect();
    let text = format!("Prefix(:=<x:{}>) Ontology(DisjointClasses({names}))", "y".repeat(50_000));
    refused(&text, "past the limit of 50 times the file's size");
}

#[test]
fn attributes_and_cardinalities_have_limits() {
    let attributes: String = (0..2001).map(|n| format!(" a{n}=''")).collect();
    refused(&owl_xml(&format!("<Declaration{attributes}/>")), "past the limit of 2000 attributes");
    let huge = functional("SubClassOf(:A ObjectMinCardinality(1000000000000000001 :r))");
    refused(&huge, "the limit of 1000000000000000000");
}
