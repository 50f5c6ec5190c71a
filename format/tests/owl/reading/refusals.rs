//! Axioms beyond the logic.

use super::*;

fn skipping(text: &str) -> Problem {
    read_with(&reader(|it| it.skip_unsupported = true), text)
}

#[test]
fn each_construct_is_named() {
    for (axiom, construct) in [
        ("InverseObjectProperties(:r :s)", ""),
        ("InverseFunctionalObjectProperty(:r)", ""),
        ("DisjointObjectProperties(:r :s)", ""),
        ("IrreflexiveObjectProperty(:r)", ""),
        ("SymmetricObjectProperty(:r)", ""),
        ("AsymmetricObjectProperty(:r)", ""),
        ("DataPropertyAssertion(:d :a \"1\"^^<x:t>)", ""),
        ("DataPropertyRange(:d DatatypeRestriction(xsd:int xsd:minInclusive \"1\"))", ""),
        ("DatatypeDefinition(:t DataOneOf(\"a\"))", ""),
        ("HasKey(:A (:r ObjectInverseOf(:s)) ())", ""),
        ("DLSafeRule(Body(ClassAtom(:A Variable(:x))) Head())", ""),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)", "ObjectPropertyChain"),
        ("SubObjectPropertyOf(ObjectInverseOf(:r) :s)", "ObjectInverseOf"),
        ("EquivalentObjectProperties(:r :s ObjectInverseOf(:t))", "ObjectInverseOf"),
        ("FunctionalObjectProperty(ObjectInverseOf(:r))", "ObjectInverseOf"),
        ("SubClassOf(:A ObjectHasValue(ObjectInverseOf(:r) :a))", "ObjectInverseOf"),
        ("SubClassOf(:A ObjectUnionOf(:B ObjectHasSelf(:r)))", "ObjectHasSelf"),
        ("EquivalentClasses(:A :B DataMinCardinality(1 :d))", "DataMinCardinality"),
    ] {
        let construct =
            if construct.is_empty() { axiom.split('(').next().unwrap() } else { construct };
        assert_eq!(beyond(&functional(axiom)), format!("{construct} 1"));
        same(&skipping(&functional(axiom)), "");
    }
}

#[test]
fn the_refusal_counts_each_construct_and_shows_the_first() {
    let text = functional(
        "SubClassOf(:A :B)\nSymmetricObjectProperty(:r)\nHasKey(:A () (:d))\nSymmetricObjectProperty(:s)",
    );
    refused(&text, "beyond the logic: SymmetricObjectProperty (2), HasKey (1)");
    refused(&text, "first SymmetricObjectProperty: <text>:4: SymmetricObjectProperty(:r)");
}

#[test]
fn skipping_keeps_the_other_axioms_and_all_classes() {
    let problem = skipping(&functional(
        "SubClassOf(:A :B) DataPropertyDomain(:d :C)
         SubClassOf(:D ObjectIntersectionOf(:E ObjectSomeValuesFrom(ObjectInverseOf(:r) :F)))",
    ));
    same(&problem, "axiom A -> B;");
    assert_eq!(classes(&problem), ["A", "B", "C", "D", "E", "F"].into());
    assert_eq!(problem.skipped.len(), 2);
}

#[test]
fn skipping_leaves_out_upper_bounds_on_properties_that_are_not_simple() {
    let problem = skipping(&functional(
        "TransitiveObjectProperty(:t) SubObjectPropertyOf(:t :r) FunctionalObjectProperty(:r)
         SubClassOf(:A ObjectMinCardinality(2 :r)) EquivalentClasses(:B ObjectMinCardinality(2 :r))",
    ));
    same(&problem, "transitive t; t <= r; axiom A -> atleast(2, r, true);");
    let [skipped] = &problem.skipped[..] else { panic!("one construct") };
    assert_eq!((skipped.count, &*skipped.example), (2, "<text>:3: FunctionalObjectProperty(:r)"));
}
