//! Kinds of input on which reasoners and readers are known to go wrong, each with its near miss.

use super::*;

const RDF: &str = "@prefix : <x:> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .";

#[test]
fn successors_that_share_few_nominals_pool_their_edges() {
    let rooms = |rooms: &str| {
        let guest = |name| {
            format!(
                "SubClassOf(:Inn ObjectSomeValuesFrom(:has ObjectIntersectionOf(ObjectOneOf({rooms}) ObjectHasValue(:hosts :{name}))))"
            )
        };
        functional(&format!(
            "{} DifferentIndividuals(:a :b :c)
             EquivalentClasses(:Shared ObjectSomeValuesFrom(:has ObjectMinCardinality(2 :hosts)))
             EquivalentClasses(:Packed ObjectSomeValuesFrom(:has ObjectMinCardinality(3 :hosts)))",
            ["a", "b", "c"].map(guest).concat()
        ))
    };
    assert_eq!(subsumptions(&rooms(":x")), "Inn<Packed Inn<Shared Packed<Shared");
    assert_eq!(subsumptions(&rooms(":x :y")), "Inn<Shared Packed<Shared");
    assert_eq!(subsumptions(&rooms(":x :y :z")), "Packed<Shared");
}

#[test]
fn a_biconditional_under_a_box_needs_both_directions() {
    let in_s4 = |formula| verdict(read(formula), Question::Valid, Logic::S4);
    assert_eq!(in_s4("[]([]([]p | []q) <-> [](p | q));"), Verdict::Invalid);
    assert_eq!(in_s4("[]([](p | q) <-> []([]p | []q));"), Verdict::Invalid);
    assert_eq!(in_s4("[]([]([]p | []q) <-> []p | []q);"), Verdict::Valid);
}

#[test]
fn a_reflexive_loop_is_a_witness_for_the_properties_above_it() {
    let with = |inclusion: &str| {
        subsumptions(&functional(&format!(
            "ReflexiveObjectProperty(:r) {inclusion} EquivalentClasses(:Near ObjectSomeValuesFrom(:s :Town))"
        )))
    };
    assert_eq!(with("SubObjectPropertyOf(:r :s)"), "Town<Near");
    assert_eq!(with("SubObjectPropertyOf(:s :r)"), "");
}

#[test]
fn successors_merge_in_whichever_way_is_possible() {
    let ring = |length: usize| {
        let link = |n| {
            format!(
                "ClassAssertion(ObjectSomeValuesFrom(:r :C{n}) :a) DisjointClasses(:C{n} :C{})",
                (n + 1) % length
            )
        };
        functional(&(0..length).map(link).collect::<String>())
    };
    let three = "ClassAssertion(ObjectMinCardinality(3 :r) :a)";
    assert!(!entails(&ring(4), three));
    assert!(entails(&ring(5), three));
}

#[test]
fn counting_in_a_closed_domain_does_not_spread_to_other_members() {
    let world = functional(
        "SubClassOf(owl:Thing ObjectOneOf(:a :b :c)) ClassAssertion(ObjectMinCardinality(3 :r) :a)",
    );
    assert!(entails(&world, "DifferentIndividuals(:a :b :c) ObjectPropertyAssertion(:r :a :b)"));
    assert!(!entails(&world, "ClassAssertion(ObjectMinCardinality(1 :r) :b)"));
}

#[test]
fn an_iri_is_one_name_however_entities_spell_it() {
    let with = |other: &str| {
        format!(
            "<!DOCTYPE Ontology [<!ENTITY b '&a;pet'> <!ENTITY a 'x:'>]><Ontology>
             <ClassAssertion><Class IRI='&b;s'/><NamedIndividual IRI='&b;'/></ClassAssertion>
             <SubClassOf><Class IRI='{other}'/><Class abbreviatedIRI='owl:Nothing'/></SubClassOf>
             </Ontology>"
        )
    };
    assert!(!is_consistent(&with("x:pet&#115;")));
    assert!(is_consistent(&with("&a;pet")));
}

#[test]
fn an_axiom_about_an_anonymous_class_counts() {
    let text =
        format!("{RDF} [ owl:intersectionOf (:A :B) ] owl:disjointWith [ owl:complementOf :C ] .");
    assert!(entails(&text, "SubClassOf(ObjectIntersectionOf(:A :B) :C)"));
    assert!(!entails(&text, "SubClassOf(:A :C)"));
}

#[test]
fn a_blank_node_is_one_individual_throughout_its_file() {
    let with = |other: &str| format!("{RDF} _:x a :A . {other} a [ owl:complementOf :A ] .");
    assert!(!is_consistent(&with("_:x")));
    assert!(is_consistent(&with("_:y")));
    assert!(entails(
        &with("_:y"),
        "ClassAssertion(:A _:y) ClassAssertion(ObjectComplementOf(:A) _:x)"
    ));
    assert!(!entails(&with("_:y"), "ClassAssertion(:B _:x)"));
}

#[test]
fn a_keyword_may_be_a_name() {
    let text = functional("SubClassOf(:Import :Ontology) SubClassOf(:Ontology :Class)");
    assert_eq!(subsumptions(&text), "Import<Class Import<Ontology Ontology<Class");
}

#[test]
fn a_property_that_can_have_no_edges_has_every_trait_of_the_bottom_property() {
    let text =
        functional("ObjectPropertyDomain(:r :A) ObjectPropertyDomain(:r ObjectComplementOf(:A))");
    for claim in [
        "SubObjectPropertyOf(:r owl:bottomObjectProperty)",
        "SubObjectPropertyOf(:r :s)",
        "TransitiveObjectProperty(:r)",
        "FunctionalObjectProperty(:r)",
    ] {
        assert!(entails(&text, claim), "{claim}");
        assert!(!entails(&functional("ObjectPropertyDomain(:r :A)"), claim), "{claim}");
    }
}
