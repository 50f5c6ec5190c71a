//! The IRIs that OWL gives a meaning. They have the same numbers in every table of IRIs, in
//! the order below: code refers to runs of them as ranges.

use super::iris::Iri;

pub(super) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(super) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(super) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(super) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// The prefixes that need no declaration.
pub(super) const PREFIXES: [(&str, &str); 4] =
    [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

macro_rules! vocabulary {
    ($($namespace:ident { $($constant:ident $local:literal)* })*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($($constant,)*)* }

        $($(pub(super) const $constant: Iri = Iri(Position::$constant as u32);)*)*

        /// The namespace and local name of each constant, by its number.
        pub(super) const ALL: &[(&str, &str)] = &[$($(($namespace, $local),)*)*];
    };
}

vocabulary! {
    RDF {
        TYPE "type"  FIRST "first"  REST "rest"  NIL "nil"  LIST "List"  PROPERTY "Property"
        PLAIN_LITERAL "PlainLiteral"  XML_LITERAL "XMLLiteral"  LANG_STRING "langString"
    }
    RDFS {
        SUB_CLASS_OF "subClassOf"  SUB_PROPERTY_OF "subPropertyOf"  DOMAIN "domain"  RANGE "range"
        RDFS_CLASS "Class"  DATATYPE "Datatype"  LITERAL "Literal"
        LABEL "label"  COMMENT "comment"  SEE_ALSO "seeAlso"  IS_DEFINED_BY "isDefinedBy"
    }
    OWL {
        THING "Thing"  NOTHING "Nothing"  REAL "real"  RATIONAL "rational"
        TOP_PROPERTY "topObjectProperty"  BOTTOM_PROPERTY "bottomObjectProperty"
        TOP_DATA_PROPERTY "topDataProperty"  BOTTOM_DATA_PROPERTY "bottomDataProperty"

        ONTOLOGY "Ontology"  IMPORTS "imports"  VERSION_IRI "versionIRI"
        VERSION_INFO "versionInfo"  PRIOR_VERSION "priorVersion"  DEPRECATED "deprecated"
        COMPATIBLE_WITH "backwardCompatibleWith"  INCOMPATIBLE_WITH "incompatibleWith"

        CLASS "Class"  RESTRICTION "Restriction"  DATA_RANGE "DataRange"
        OBJECT_PROPERTY "ObjectProperty"  DATA_PROPERTY "DatatypeProperty"
        ANNOTATION_PROPERTY "AnnotationProperty"  ONTOLOGY_PROPERTY "OntologyProperty"
        NAMED_INDIVIDUAL "NamedIndividual"
        DEPRECATED_CLASS "DeprecatedClass"  DEPRECATED_PROPERTY "DeprecatedProperty"

        FUNCTIONAL "FunctionalProperty"  INVERSE_FUNCTIONAL "InverseFunctionalProperty"
        TRANSITIVE "TransitiveProperty"  REFLEXIVE "ReflexiveProperty"
        IRREFLEXIVE "IrreflexiveProperty"  SYMMETRIC "SymmetricProperty"
        ASYMMETRIC "AsymmetricProperty"

        INTERSECTION_OF "intersectionOf"  UNION_OF "unionOf"  COMPLEMENT_OF "complementOf"
        ONE_OF "oneOf"  SOME_VALUES_FROM "someValuesFrom"  ALL_VALUES_FROM "allValuesFrom"
        HAS_VALUE "hasValue"  HAS_SELF "hasSelf"
        MIN "minCardinality"  MAX "maxCardinality"  EXACT "cardinality"
        MIN_QUALIFIED "minQualifiedCardinality"  MAX_QUALIFIED "maxQualifiedCardinality"
        EXACT_QUALIFIED "qualifiedCardinality"
        ON_PROPERTY "onProperty"  ON_CLASS "onClass"  ON_DATA_RANGE "onDataRange"
        ON_DATATYPE "onDatatype"  WITH_RESTRICTIONS "withRestrictions"
        DATATYPE_COMPLEMENT_OF "datatypeComplementOf"

        EQUIVALENT_CLASS "equivalentClass"  DISJOINT_WITH "disjointWith"
        DISJOINT_UNION_OF "disjointUnionOf"  HAS_KEY "hasKey"
        EQUIVALENT_PROPERTY "equivalentProperty"  PROPERTY_DISJOINT_WITH "propertyDisjointWith"
        INVERSE_OF "inverseOf"  PROPERTY_CHAIN "propertyChainAxiom"
        SAME_AS "sameAs"  DIFFERENT_FROM "differentFrom"

        ALL_DISJOINT_CLASSES "AllDisjointClasses"  ALL_DISJOINT_PROPERTIES "AllDisjointProperties"
        ALL_DIFFERENT "AllDifferent"  MEMBERS "members"  DISTINCT_MEMBERS "distinctMembers"
        NEGATIVE_ASSERTION "NegativePropertyAssertion"  SOURCE_INDIVIDUAL "sourceIndividual"
        ASSERTION_PROPERTY "assertionProperty"  TARGET_INDIVIDUAL "targetIndividual"
        TARGET_VALUE "targetValue"

        AXIOM "Axiom"  ANNOTATION "Annotation"  ANNOTATED_SOURCE "annotatedSource"
        ANNOTATED_PROPERTY "annotatedProperty"  ANNOTATED_TARGET "annotatedTarget"
    }
    SWRL { RULE "Imp"  HEAD "head"  BODY "body" }
}
