//! The files of `--entails`.

use super::*;

fn claims() -> Reader {
    reader(|it| (it.claims, it.skip_unsupported) = (true, true))
}

#[test]
fn anonymous_individuals_are_existential() {
    for (axioms, native) in [
        ("ClassAssertion(:A _:x)", "axiom <*>A;"),
        ("ClassAssertion(:A _:x) ClassAssertion(:B _:y)", "axiom <*>A; axiom <*>B;"),
        ("ObjectPropertyAssertion(:r _:x :a)", "axiom <*><r>{a};"),
        ("ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r :a _:x)", "a : <r>true;"),
        (
            "ClassAssertion(:B _:y) ObjectPropertyAssertion(:s _:x _:y) ClassAssertion(:A _:x)
             ObjectPropertyAssertion(:s _:x _:z) ObjectPropertyAssertion(ObjectInverseOf(:r) _:x :a)",
            "a : <r>(A & <s>B & <s>true);",
        ),
    ] {
        same(&read_with(&claims(), &functional(axioms)), native);
    }
    same(&read_with(&claims(), &turtle(":a :r [ :r [ a :A ] ] .")), "a : <r><r>A;");
}

#[test]
fn what_cannot_be_rolled_up_is_refused() {
    for (axioms, cause) in [
        ("ObjectPropertyAssertion(:r _:x _:x)", "must form trees"),
        (
            "ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:r _:y _:x)",
            "must form trees",
        ),
        (
            "ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:s :a _:x)",
            "must form trees",
        ),
        ("NegativeObjectPropertyAssertion(:r :a _:x)", "may stand only"),
        ("NegativeObjectPropertyAssertion(:r _:x :a)", "may stand only"),
        ("SameIndividual(_:x :a)", "may stand only"),
        ("DifferentIndividuals(:a _:x)", "may stand only"),
        ("SubClassOf(:A ObjectHasValue(:r _:x))", "may stand only"),
    ] {
        let message = error_with(&claims(), &functional(axioms)).to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn nothing_is_left_out_or_guessed_to_be_an_annotation() {
    for text in [
        functional("SymmetricObjectProperty(:r)"),
        turtle(":a :age 5 ."),
        turtle(":a dc:title 'x' ."),
        turtle(":A a owl:Class ; :related :B ."),
    ] {
        assert!(matches!(error_with(&claims(), &text).cause, Cause::Beyond(_)));
    }
    let documented = turtle("<x:o> a owl:Ontology ; dc:title 'x' . :a rdfs:label 'a' ; :r :b .");
    same(&read_with(&claims(), &documented), "r(a, b);");
    assert_eq!(read_with(&claims(), &turtle(":a dc:hasPart :b .")).entries.len(), 1);
}
