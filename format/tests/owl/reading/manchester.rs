//! Manchester syntax.

use super::*;

#[test]
fn operators_bind_by_precedence() {
    for (class, expr) in [
        ("A or B and not C or D", "A | (B & ~C) | D"),
        ("(A or B) and C", "(A | B) & C"),
        ("r some A and B", "<r>A & B"),
        ("not r only not s some (A or {b, c})", "~[r]~<s>(A | ({b} | {c}))"),
        ("r value b or r min 2", "<r>{b} | atleast(2, r, true)"),
        ("r max 1 not A and r exactly 2 (A)", "atmost(1, r, ~A) & exactly(2, r, A)"),
        ("<x:r> some owl:Nothing", "<r>false"),
    ] {
        means(&manchester(&format!("Individual: a Types: {class}")), &format!("a : {expr};"));
    }
}

#[test]
fn each_section_gives_its_axioms() {
    for (frames, native) in [
        ("Class: A SubClassOf: r min 2 Class: B", "axiom A -> atleast(2, r, true);"),
        ("Class: r some A SubClassOf: B SuperClassOf: C", "axiom <r>A -> B; axiom C -> <r>A;"),
        ("Class: A DisjointUnionOf: B, C", "axiom A -> B | C; axiom B | C -> A; axiom ~(B & C);"),
        (
            "ObjectProperty: r Characteristics: Reflexive, Transitive EquivalentTo: s",
            "reflexive r; transitive r; r <= s; s <= r;",
        ),
        (
            "Individual: a Facts: not r b, inverse (r) c SameAs: b DifferentFrom: c",
            "a : ~<r>{b}; r(c, a); a = b; axiom ~({a} & {c});",
        ),
        ("DisjointClasses: A, B SameIndividual: a, b", "axiom ~(A & B); a = b;"),
        (
            "Class: A Individuals: a, _:1 ObjectProperty: r SuperPropertyOf: s",
            "a : A; anonymous : A; s <= r;",
        ),
        ("EquivalentProperties: r, s", "r <= s; s <= r;"),
        ("DifferentIndividuals: Annotations: p 1.5f a, _:b", "axiom ~({a} & {anonymous});"),
        (
            "Class: A SubClassOf: Annotations: Annotations: p 1, p b q \"x\", q true B, C",
            "axiom A -> B; axiom A -> C;",
        ),
        ("AnnotationProperty: p Domain: A Range: B SubPropertyOf: q DataProperty: d", ""),
    ] {
        means(&manchester(frames), native);
    }
}

#[test]
fn data_is_recognised_by_declarations_anywhere() {
    for (frames, constructs) in [
        ("Class: A SubClassOf: d min 1 DataProperty: d", "DataMinCardinality 1"),
        ("Class: A SubClassOf: d some xsd:int[>= 1, < 5] and B", "DataSomeValuesFrom 1"),
        ("Class: A SubClassOf: d only not {1, \"x\"}", "DataAllValuesFrom 1"),
        ("Individual: a Facts: d -3", "DataPropertyAssertion 1"),
        ("DataProperty: d Characteristics: Functional", "FunctionalDataProperty 1"),
        ("ObjectProperty: r SubPropertyChain: s o inverse t", "ObjectPropertyChain 1"),
        ("Class: A HasKey: r d, e SubClassOf: r Self", "HasKey 1, ObjectHasSelf 1"),
        (
            "Rule: A(?<x:v>) -> B(?<x:v>) ObjectProperty: r InverseOf: s",
            "DLSafeRule 1, InverseObjectProperties 1",
        ),
    ] {
        assert_eq!(beyond(&manchester(frames)), constructs);
    }
}
