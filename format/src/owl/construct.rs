//! The constructs of OWL 2, under the names that functional syntax and OWL/XML share.

use std::ops::Range;

/// Where a construct stands, and whether the logic has it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    /// A part of an axiom.
    Part,
    /// A part of an axiom that is beyond the logic.
    PartBeyond,
    Axiom,
    AxiomBeyond,
}

macro_rules! constructs {
    ($($sort:ident { $($name:ident)* })*) => {
        /// A construct of OWL 2 or of its rules.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(clippy::enum_variant_names)]
        pub(super) enum Construct { $($($name,)*)* }

        impl Construct {
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($(stringify!($name) => Some(Self::$name),)*)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self { $($(Self::$name => stringify!($name),)*)* }
            }

            pub fn sort(self) -> Sort {
                match self { $($(Self::$name)|* => Sort::$sort,)* }
            }
        }
    };
}

constructs! {
    Part {
        Class ObjectProperty NamedIndividual Datatype DataProperty AnnotationProperty Annotation
        ObjectInverseOf ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf
        ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue
        ObjectMinCardinality ObjectMaxCardinality ObjectExactCardinality
    }
    Axiom {
        SubClassOf Declaration EquivalentClasses DisjointClasses DisjointUnion
        SubObjectPropertyOf EquivalentObjectProperties ObjectPropertyDomain ObjectPropertyRange
        FunctionalObjectProperty ReflexiveObjectProperty TransitiveObjectProperty
        ClassAssertion ObjectPropertyAssertion NegativeObjectPropertyAssertion
        SameIndividual DifferentIndividuals
        AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyDomain
        AnnotationPropertyRange Import
    }
    PartBeyond {
        ObjectHasSelf ObjectPropertyChain
        DataSomeValuesFrom DataAllValuesFrom DataHasValue
        DataMinCardinality DataMaxCardinality DataExactCardinality
        DataIntersectionOf DataUnionOf DataComplementOf DataOneOf
        DatatypeRestriction FacetRestriction
        Body Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom
        SameIndividualAtom DifferentIndividualsAtom
    }
    AxiomBeyond {
        InverseObjectProperties InverseFunctionalObjectProperty DisjointObjectProperties
        IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty
        SubDataPropertyOf EquivalentDataProperties DisjointDataProperties
        DataPropertyDomain DataPropertyRange FunctionalDataProperty
        DataPropertyAssertion NegativeDataPropertyAssertion DatatypeDefinition HasKey DLSafeRule
    }
}

impl Construct {
    /// Which of its `count` operands are classes.
    pub fn class_operands(self, count: usize) -> Range<usize> {
        use Construct::*;
        let (start, end) = match self {
            ObjectIntersectionOf | ObjectUnionOf | ObjectComplementOf => (0, count),
            SubClassOf | EquivalentClasses | DisjointClasses | DisjointUnion => (0, count),
            ObjectSomeValuesFrom | ObjectAllValuesFrom => (1, 2),
            ObjectPropertyDomain | ObjectPropertyRange | DataPropertyDomain => (1, 2),
            ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => (2, 3),
            ClassAssertion | HasKey | ClassAtom => (0, 1),
            _ => (0, 0),
        };
        start.min(count)..end.min(count)
    }

    /// Its counterpart for data, or itself. RDF and Manchester syntax spell the two alike.
    pub fn for_data(self) -> Self {
        use Construct::*;
        match self {
            ObjectIntersectionOf => DataIntersectionOf,
            ObjectUnionOf => DataUnionOf,
            ObjectComplementOf => DataComplementOf,
            ObjectOneOf => DataOneOf,
            ObjectSomeValuesFrom => DataSomeValuesFrom,
            ObjectAllValuesFrom => DataAllValuesFrom,
            ObjectHasValue => DataHasValue,
            ObjectMinCardinality => DataMinCardinality,
            ObjectMaxCardinality => DataMaxCardinality,
            ObjectExactCardinality => DataExactCardinality,
            EquivalentClasses => DatatypeDefinition,
            SubObjectPropertyOf => SubDataPropertyOf,
            EquivalentObjectProperties => EquivalentDataProperties,
            DisjointObjectProperties => DisjointDataProperties,
            ObjectPropertyDomain => DataPropertyDomain,
            ObjectPropertyRange => DataPropertyRange,
            FunctionalObjectProperty => FunctionalDataProperty,
            ObjectPropertyAssertion => DataPropertyAssertion,
            NegativeObjectPropertyAssertion => NegativeDataPropertyAssertion,
            other => other,
        }
    }

    /// [`Self::for_data`] if `data` is set, and itself otherwise.
    pub fn for_data_if(self, data: bool) -> Self {
        if data { self.for_data() } else { self }
    }
}
