//! From triples to axioms.

use super::*;

#[test]
fn each_pattern_gives_its_axiom() {
    for (triples, native) in [
        (":a a [ owl:complementOf [ owl:oneOf (:b :c) ] ] .", "a : ~({b} | {c});"),
        (":a a [ owl:onProperty :r ; owl:hasValue :b ] .", "a : <r>{b};"),
        (":a a [ owl:onProperty :r ; owl:minCardinality ' +2 ' ] .", "a : atleast(2, r, true);"),
        (":a a [ owl:onProperty :r ; owl:maxCardinality 2 ] .", "a : atmost(2, r, true);"),
        (":a a [ owl:onProperty :r ; owl:cardinality 2 ] .", "a : exactly(2, r, true);"),
        (
            ":a a [ owl:onProperty :r ; owl:maxQualifiedCardinality 2 ; owl:onClass :A ] .",
            "a : atmost(2, r, A);",
        ),
        (
            ":a a [ owl:onProperty :r ; owl:qualifiedCardinality 2 ; owl:onClass :A ] .",
            "a : exactly(2, r, A);",
        ),
        ("[ owl:unionOf (:A :B) ] rdfs:subClassOf :C .", "axiom A | B -> C;"),
        (":A owl:complementOf :B .", "axiom A -> ~B; axiom ~B -> A;"),
        (":A owl:onProperty :r ; owl:allValuesFrom :A .", "axiom A -> [r]A; axiom [r]A -> A;"),
        (":A owl:disjointUnionOf (:B :C) .", "axiom A -> B | C; axiom B | C -> A; axiom ~(B & C);"),
        ("[] a owl:AllDisjointClasses ; owl:members (:A :B) ; :note :x .", "axiom ~(A & B);"),
        ("[] a owl:AllDifferent ; owl:members (:a :b) .", "axiom ~({a} & {b});"),
        ("[] owl:distinctMembers (:a :b) .", "axiom ~({a} & {b});"),
        (":a owl:sameAs :b ; owl:differentFrom :c .", "a = b; axiom ~({a} & {c});"),
        (
            ":r a owl:ReflexiveProperty ; owl:equivalentProperty :s .",
            "reflexive r; r <= s; s <= r;",
        ),
        (":r rdfs:subPropertyOf owl:bottomObjectProperty .", "axiom [r]false;"),
        ("[ owl:inverseOf :r ] rdfs:domain :A .", "axiom [r]A;"),
        (":a owl:topObjectProperty :b .", "a : <*>{b};"),
        (
            "[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a ;
                owl:assertionProperty :r ; owl:targetIndividual :b .",
            "a : ~<r>{b};",
        ),
        (
            "[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
                owl:annotatedTarget :B .",
            "axiom A -> B;",
        ),
        (":A a owl:Class , :B ; rdfs:subClassOf :B .", "A : B; axiom A -> B;"),
    ] {
        means(&turtle(triples), native);
    }
}

#[test]
fn annotations_and_unused_expressions_carry_no_logic() {
    for triples in [
        ":p a owl:AnnotationProperty ; rdfs:domain :A ; rdfs:range xsd:int . :a :p :b , 1 .",
        ":p rdfs:subPropertyOf rdfs:label . :a :p 'x' .",
        ":A a owl:Class ; dc:creator :someone ; :note 'x' ; owl:deprecated true .",
        "<x:o> a owl:Ontology ; owl:versionIRI <x:v> ; :licence :free .",
        ":d a owl:DatatypeProperty . :t a rdfs:Datatype . :p a rdf:Property .",
        "[] owl:unionOf (:A :B) .",
    ] {
        means(&turtle(triples), "");
    }
}

#[test]
fn use_shows_the_kind_of_an_undeclared_property() {
    means(&turtle(":a :r :b ."), "r(a, b);");
    means(&turtle(":A a owl:Class ; :r :B . :r rdfs:domain :C ."), "r(A, B); axiom <r>true -> C;");
    means(
        &turtle(":r rdfs:subPropertyOf :s . :s a owl:TransitiveProperty ."),
        "r <= s; transitive s;",
    );
    for (triples, constructs) in [
        (":d rdfs:domain :A . :a :d 1 .", "DataPropertyDomain 1, DataPropertyAssertion 1"),
        (":d rdfs:range xsd:int .", "DataPropertyRange 1"),
        (":d a owl:DatatypeProperty . :e rdfs:subPropertyOf :d .", "SubDataPropertyOf 1"),
        (":a a [ owl:onProperty :d ; owl:hasValue 1 ] .", "DataHasValue 1"),
    ] {
        assert_eq!(beyond(&turtle(triples)), constructs);
    }
}

#[test]
fn what_is_beyond_the_logic_is_counted_once() {
    for (triples, construct) in [
        (":r owl:inverseOf :s .", "InverseObjectProperties"),
        (":r a owl:SymmetricProperty .", "SymmetricObjectProperty"),
        (":r owl:propertyDisjointWith :s .", "DisjointObjectProperties"),
        ("[] a owl:AllDisjointProperties ; owl:members (:r :s) .", "DisjointObjectProperties"),
        (":r owl:propertyChainAxiom (:s [ owl:inverseOf :t ]) .", "ObjectPropertyChain"),
        (":A owl:hasKey (:r) .", "HasKey"),
        (":a a [ owl:onProperty :r ; owl:hasSelf true ] .", "ObjectHasSelf"),
        (
            ":a a [ owl:onProperty [ owl:inverseOf :r ] ; owl:someValuesFrom :A ] .",
            "ObjectInverseOf",
        ),
        (
            ":a a [ owl:onProperty :d ; owl:someValuesFrom [ a rdfs:Datatype ;
               owl:onDatatype xsd:int ; owl:withRestrictions ([ xsd:minInclusive 1 ]) ] ] .",
            "DataSomeValuesFrom",
        ),
        (
            ":t a rdfs:Datatype ; owl:equivalentClass [ a rdfs:Datatype ; owl:oneOf (1 2) ] .",
            "DatatypeDefinition",
        ),
        (
            "@prefix s: <http://www.w3.org/2003/11/swrl#> . :x a s:Variable .
             [] a s:Imp ; s:head () ; s:body ([ a s:ClassAtom ; s:argument1 :x ]) .",
            "DLSafeRule",
        ),
    ] {
        assert_eq!(beyond(&turtle(triples)), format!("{construct} 1"));
    }
}

#[test]
fn an_unused_triple_is_named_with_the_reason() {
    refused(
        &turtle(":A rdfs:subclassOf :B ."),
        "<text>:3: OWL 2 gives the predicate no meaning here: <x:A> rdfs:subclassOf <x:B>",
    );
    for (triples, reason) in [
        (":r a owl:TransitivProperty .", "OWL 2 has no such class"),
        (":r a <https://www.w3.org/2002/07/owl#TransitiveProperty> .", "OWL 2 has no such class"),
        (":A <http://www.w3.org/2000/01/rdf-schemasubClassOf> :B .", "no meaning here"),
        (":A <http://www.w3.org/2006/12/owl11#disjointUnionOf> (:B :C) .", "no meaning here"),
        (":A a owl:Class ; :disjointWith :B .", "not declared to take such a value"),
        (":A rdfs:subClassOf 'B' .", "a literal stands where a class belongs"),
        (":A rdfs:subClassOf xsd:int .", "a datatype stands where a class belongs"),
        (":A rdfs:subClassOf [ owl:onProperty :r ] .", "part of nothing complete"),
        (":A rdfs:subClassOf [ a owl:Class ] .", "is no class expression"),
        (":a a [ owl:someValuesFrom :A ] .", "needs one property"),
        (":a a [ owl:onProperty :r , :s ; owl:someValuesFrom :A ] .", "needs one property"),
        (":a a [ owl:onProperty :r ; owl:minCardinality 1 ; owl:maxCardinality 0 ] .", "two class"),
        (":a a [ owl:onProperty :r ; owl:qualifiedCardinality 1 ] .", "needs one class"),
        (":a a [ owl:onProperty :r ; owl:hasValue :b ; owl:onClass :A ] .", "nothing complete"),
        ("_:x owl:complementOf _:x .", "contains itself"),
        (":A owl:unionOf [ rdf:first :B ] .", "broken"),
        (":A owl:unionOf [ rdf:first :B , :C ; rdf:rest () ] .", "forked"),
        (":A owl:unionOf _:l . _:l rdf:first :B ; rdf:rest _:l .", "circular"),
        ("[] owl:members (:A :B) .", "no type says"),
        ("[] a owl:AllDisjointClasses .", "lacks a part"),
        ("[] a owl:NegativePropertyAssertion ; owl:sourceIndividual :a .", "lacks a part"),
        ("[] a owl:Axiom ; rdf:subject :A .", "lacks a part"),
        (":r a owl:ObjectProperty . :a :r 1 .", "not declared to take such a value"),
        (":p a owl:AnnotationProperty , owl:TransitiveProperty .", "an annotation property stands"),
        (":r rdfs:subPropertyOf rdfs:subClassOf .", "a reserved IRI"),
    ] {
        refused(&turtle(triples), reason);
    }
}

#[test]
fn rdf_xml_has_many_ways_to_write_a_triple() {
    for (nodes, native) in [
        ("<A rdf:about='x:a' rdf:type='x:B'/>", "a : A; a : B;"),
        ("<A about='x:a'><r resource='x:b' rdf:type='x:B'/></A>", "a : A; r(a, b); b : B;"),
        ("<A rdf:ID='a' xml:base='y:z#old'/>", "\"y:z#a\" : A;"),
        ("<A rdf:about=' x:a\n'/>", "a : A;"),
        ("<A rdf:ID='a'/>", "\"#a\" : A;"),
        (
            "<A rdf:about='x:a'><r xmlns='y:' rdf:resource='x:b'/></A><B/>",
            "a : A; a : <\"y:r\">{b}; anonymous : B;",
        ),
        (
            "<owl:Class rdf:about='x:A'><owl:oneOf rdf:parseType='Collection'/></owl:Class>",
            "axiom ~A; axiom false -> A;",
        ),
    ] {
        means(&rdf_xml("", nodes), native);
    }
}
