//! The OBO flat file format.

use super::*;

#[test]
fn qualifiers_choose_the_restriction() {
    for (qualifiers, native) in [
        ("", "A -> <r>B"),
        ("{source=\"a, b } !\"} ! {cardinality=\"1\"}", "A -> <r>B"),
        ("{cardinality=\"2\"}", "A -> exactly(2, r, B)"),
        ("{minCardinality=2, maxCardinality=3}", "A -> atleast(2, r, B) & atmost(3, r, B)"),
        ("{all_some=\"true\", all_only=\"true\"}", "A -> <r>B & [r]B"),
        ("{gci_relation=\"s\", gci_filler=\"C\"}", "A & <s>C -> <r>B"),
    ] {
        let text = obo(&format!("[Term]\nid: A\nrelationship: r B {qualifiers}"));
        means(&text, &format!("axiom {native};"));
    }
}

#[test]
fn a_relation_may_annotate_or_lead_to_a_class() {
    let text =
        |flag| obo(&format!("[Term]\nid: A\nrelationship: r B\n[Typedef]\nid: r\n{flag}: true"));
    means(&text("is_metadata_tag"), "");
    means(&text("is_class_level"), "axiom A -> <r>{B};");
    means(&text("is_reflexive"), "axiom A -> <r>B; reflexive r;");
}

#[test]
fn stanzas_with_one_id_make_one_definition() {
    let text = obo("[Term]\nid: A\nintersection_of: B\n[Term]\nid: A\nintersection_of: r C");
    means(&text, "axiom A -> B & <r>C; axiom B & <r>C -> A;");
}

#[test]
fn identifiers_become_iris() {
    let problem = read(&obo(
        "idspace: my http://example.org/my/\n[Term]\nid: GO:1\nis_a: GO:a_b\nis_a: my:c\n\
         is_a: http://example.org/d\nis_a: owl:Thing",
    ));
    let expected = [
        "http://purl.obolibrary.org/obo/GO_1",
        "http://purl.obolibrary.org/obo/GO#_a_b",
        "http://example.org/my/c",
        "http://example.org/d",
    ];
    assert_eq!(classes(&problem), expected.into());
}

#[test]
fn embedded_axioms_are_read() {
    let header = "owl-axioms: Prefix(:=<x:>)\\nOntology(\\nSubClassOf(:A ObjectComplementOf(:B)))";
    means(&obo(header), "axiom A -> ~B;");
}

#[test]
fn relations_beyond_the_logic_are_refused() {
    let text = obo(
        "[Typedef]\nid: r\ninverse_of: s\ntransitive_over: s\nholds_over_chain: s t\nunion_of: s",
    );
    assert_eq!(
        beyond(&text),
        "InverseObjectProperties 1, ObjectPropertyChain 2, union_of of a relation 1"
    );
}
