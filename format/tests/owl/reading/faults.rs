//! Malformed documents. Each error has its place and its cause.

use super::*;

#[test]
fn in_functional_syntax() {
    for (axioms, cause) in [
        ("SubclassOf(:A :B)", ":3:1: `SubclassOf` is neither a construct"),
        ("SubClassOf(:A y:B)", ":3:15: the prefix `y:` is not declared"),
        ("SubClassOf(:A :B :C)", ":3:1: wrong number of operands for SubClassOf: 3"),
        ("SubClassOf(:A _:b)", "expected a class, found _:b"),
        ("SubClassOf(:A ObjectMinCardinality(:r :B))", "expected a number, found <x:r>"),
        ("SubClassOf(:A ObjectMinCardinality(-1 :r))", ":3:36: a cardinality is a whole number"),
        ("SubClassOf(:A SubClassOf(:B :C))", ":3:15: SubClassOf cannot be an operand"),
        ("ObjectUnionOf(:A :B)", "ObjectUnionOf is not an axiom"),
        ("Declaration(:A)", "expected an entity with its kind"),
        ("SubClassOf(:A <x:B)", ":3:15: this IRI is never closed"),
        ("Annotation(:p \"x)", ":3:15: this literal is never closed"),
        (") SubClassOf(:A :B", "expected the end of the file after the ontology"),
        ("SubClassOf(:A :B", "expected an axiom or `)`, found the end of the file"),
    ] {
        refused(&functional(axioms), cause);
    }
}

#[test]
fn in_owl_xml() {
    for (axioms, cause) in [
        ("<SubClassof/>", ":3:1: OWL/XML has no element `SubClassof`"),
        ("<Declaration><Class/></Declaration>", ":3:14: `IRI` is missing"),
        ("<Declaration><Class IRI='A' IRI='B'/></Declaration>", "`IRI` is repeated"),
        ("<Declaration><Class abbreviatedIRI='y:A'/></Declaration>", "`y:` is not declared"),
        ("<Declaration><Class IRI='&#0;'/></Declaration>", ":3:14: "),
        ("<SubClassOf><Class IRI='A'/>B</SubClassOf>", "stray text"),
        ("<SubClassOf><Class IRI='A'/><ObjectProperty IRI='B'/></SubClassOf>", "expected a class"),
        ("<SubClassOf></Declaration>", "bad XML"),
        ("</Ontology><Ontology>", "a second root element"),
    ] {
        refused(&owl_xml(axioms), cause);
    }
}

#[test]
fn in_rdf_xml() {
    for (entities, nodes, cause) in [
        ("", "<A rdf:about='&e;'/>", ":3:1: the entity `&e;` is not declared"),
        ("<!ENTITY e SYSTEM 'other.xml'>", "<A>&e;</A>", "lies in another file"),
        ("<!ENTITY e '<B/>'>", "&e;", "holds markup"),
        ("<!ATTLIST A rdf:type CDATA 'x:B'>", "<A/>", "DOCTYPE is not read"),
        ("", "<A rdf:about='a & b'/>", "write it as `&amp;`"),
        ("", "<y:A/>", "no namespace is declared for `y:A`"),
        ("", "<A rdf:resource='x:a'/>", "`rdf:resource` cannot stand here"),
        ("", "<A rdf:about='x:a' rdf:ID='a'/>", "one name at most"),
        ("", "<A><r><B/><C/></r></A>", "has an object already"),
        ("", "<A><r rdf:resource='x:b'>text</r></A>", "stray text"),
    ] {
        refused(&rdf_xml(entities, nodes), cause);
    }
}

#[test]
fn in_turtle() {
    refused(&turtle(":a :r :b .\n:a :r y:b ."), ":4:7: bad Turtle");
    refused(&turtle(":a :r :b"), "bad Turtle");
    refused(&turtle(":a :r <x:b .\n:c :r <x:d> ."), "this IRI is never closed");
    refused(&turtle(":a :r <x:\\u0000> ."), "NUL");
    refused(&turtle(":a a [ owl:onProperty :r ;\n owl:cardinality 1.5 ] ."), ":4:2: a cardinality");
}

#[test]
fn in_manchester_syntax() {
    for (frames, cause) in [
        ("Class: A SubclassOf: B", ":3:10: expected a frame, or a section that fits"),
        ("Class: A Domain: B", "found `Domain:`"),
        ("Class: A SubClassOf: B C", "found `C`"),
        ("Class: A SubClassOf: (B or C", "expected `)`"),
        ("Class: A SubClassOf: r some", "expected an IRI, found the end"),
        ("Class: A SubClassOf: r min B", "a cardinality is a whole number"),
        ("ObjectProperty: r Characteristics: Nice", "expected a characteristic"),
    ] {
        refused(&manchester(frames), cause);
    }
}

#[test]
fn in_obo() {
    for (stanzas, cause) in [
        ("[Term]\nname: A", ":3:1: a stanza needs exactly one `id`"),
        ("[Term]\nid: A\nis_a B", ":5:1: expected `tag: value`"),
        ("[Term]\nid: A\nis-a: B", "this tag is spelt `is_a`"),
        ("[Term]\nid: A\nis_a: B C", "`is_a` takes 1 word"),
        ("[Term]\nid: A\nis_a: B {x", "expected qualifiers"),
        ("[Term]\nid: A\nis_transitive: true", "`is_transitive` cannot stand here"),
        ("[Typedef]\nid: r\nis_transitive: yes", "is `true` or `false`"),
        ("[Class]\nid: A", "OBO has no stanza [Class]"),
    ] {
        refused(&obo(stanzas), cause);
    }
}
