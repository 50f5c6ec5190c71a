//! The axiom that each triple states, if it states one.

use super::expressions::{Found, Interpreter, Miss};
use super::graph::{Graph, Object, Triple, defines};
use super::properties::{is_data, is_reserved};
use crate::owl::construct::Construct::{self, *};
use crate::owl::fault::Parsed;
use crate::owl::iris::{Iri, Kind};
use crate::owl::mapping::{Mapping, Term, Wording};
use crate::owl::vocabulary as v;

/// Hands the axioms of a graph to the mapping, in the order of their triples.
pub(in crate::owl) fn read(graph: &Graph, mapping: &mut Mapping) -> Parsed {
    mapping.wording = Wording::Functional;
    let mut interpreter = Interpreter::new(graph, mapping);
    for triple in &graph.triples {
        interpreter.mapping.place = triple.place();
        match interpreter.triple(triple) {
            Ok(()) => {}
            Err(Miss::Fault(fault)) => return Err(fault),
            Err(Miss::Unused(reason)) => {
                interpreter.mapping.skip("unused triple", |mapping| {
                    format!("{reason}: {}", graph.show(triple, &mapping.iris))
                });
            }
        }
    }
    Ok(())
}

fn ensure(holds: bool, otherwise: &'static str) -> Found {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

impl Interpreter<'_, '_, '_> {
    fn triple(&mut self, triple: &Triple) -> Found {
        let &Triple { subject, predicate, object, .. } = triple;
        let pair = [Object::Node(subject), object];
        let is_datatype = self.is(subject, Kind::Datatype) && !self.is(subject, Kind::Class);
        match predicate {
            v::TYPE => self.typing(triple),
            _ if is_datatype && (defines(predicate) || predicate == v::EQUIVALENT_CLASS) => {
                self.data_range(triple)
            }
            v::ON_DATATYPE | v::WITH_RESTRICTIONS | v::DATATYPE_COMPLEMENT_OF if is_datatype => {
                self.data_range(triple)
            }
            _ if defines(predicate) => self.definition(triple),
            v::SUB_CLASS_OF => self.relate(SubClassOf, &pair, Self::class),
            v::EQUIVALENT_CLASS => self.relate(EquivalentClasses, &pair, Self::class),
            v::DISJOINT_WITH => self.relate(DisjointClasses, &pair, Self::class),
            v::DISJOINT_UNION_OF => {
                let classes = [vec![pair[0]], self.list(object)?].concat();
                self.relate(DisjointUnion, &classes, Self::class)
            }
            v::HAS_KEY => {
                let operands = [vec![self.class(pair[0])?], self.leaves(object)?].concat();
                self.state(HasKey, &operands)
            }
            v::SAME_AS => self.relate(SameIndividual, &pair, Self::individual),
            v::DIFFERENT_FROM => self.relate(DifferentIndividuals, &pair, Self::individual),
            v::MEMBERS | v::DISTINCT_MEMBERS => self.many_disjoint(triple),
            _ => self.about_properties(triple),
        }
    }

    fn about_properties(&mut self, triple: &Triple) -> Found {
        let &Triple { subject, predicate, object, .. } = triple;
        let pair = [Object::Node(subject), object];
        let annotating = pair.map(|side| side.node().is_some_and(|it| self.only_annotates(it)));
        match predicate {
            v::SUB_PROPERTY_OF if annotating[1] => Ok(()),
            v::EQUIVALENT_PROPERTY if annotating == [true, true] => Ok(()),
            v::DOMAIN | v::RANGE if annotating[0] => Ok(()),
            v::SUB_PROPERTY_OF => self.relate_properties(SubObjectPropertyOf, &pair),
            v::EQUIVALENT_PROPERTY => self.relate_properties(EquivalentObjectProperties, &pair),
            v::PROPERTY_DISJOINT_WITH => self.relate_properties(DisjointObjectProperties, &pair),
            v::INVERSE_OF if self.is(subject, Kind::Blank) => self.property(pair[0]).map(drop),
            v::INVERSE_OF => self.relate_properties(InverseObjectProperties, &pair),
            v::PROPERTY_CHAIN => {
                let links = self.leaves(object)?;
                let operands =
                    [self.mapping.part(ObjectPropertyChain, &links)?, self.leaf(pair[0])];
                self.state(SubObjectPropertyOf, &operands)
            }
            v::DOMAIN => {
                let ((property, on_data), class) = (self.property(pair[0])?, self.class(object)?);
                self.state(ObjectPropertyDomain.for_data_if(on_data), &[property, class])
            }
            v::RANGE => {
                let (property, on_data) = self.property(pair[0])?;
                let on_data = on_data || is_data(object, &self.mapping.iris);
                let range = if on_data { self.leaf(object) } else { self.class(object)? };
                self.state(ObjectPropertyRange.for_data_if(on_data), &[property, range])
            }
            _ => self.supporting(triple),
        }
    }

    /// A part of a structure is used when the triple that completes the structure is read.
    fn supporting(&mut self, triple: &Triple) -> Found {
        let &Triple { subject, predicate, .. } = triple;
        let definition = || self.graph.definition(subject).map(|triple| triple.predicate);
        let is_a = |class| self.graph.axiom_type(subject) == Some(class);
        let is_used = match predicate {
            v::FIRST | v::REST => self.is(subject, Kind::Blank),
            v::ON_PROPERTY => definition().is_some_and(|by| by >= v::SOME_VALUES_FROM),
            v::ON_CLASS | v::ON_DATA_RANGE => definition().is_some_and(|by| by >= v::MIN),
            v::SOURCE_INDIVIDUAL | v::ASSERTION_PROPERTY => is_a(v::NEGATIVE_ASSERTION),
            v::TARGET_INDIVIDUAL | v::TARGET_VALUE => is_a(v::NEGATIVE_ASSERTION),
            v::ANNOTATED_SOURCE | v::ANNOTATED_PROPERTY | v::ANNOTATED_TARGET => {
                is_a(v::AXIOM) || is_a(v::ANNOTATION)
            }
            v::HEAD | v::BODY => is_a(v::RULE),
            v::IMPORTS => triple.object.node().is_some(),
            v::VERSION_IRI => true,
            _ => return self.assertion(triple),
        };
        ensure(is_used, "it is a part of nothing complete")
    }

    fn assertion(&mut self, triple: &Triple) -> Found {
        let &Triple { subject, predicate, object, .. } = triple;
        let text = self.mapping.iris.text(predicate);
        let is_facet = text.starts_with(v::XSD) || text.strip_prefix(v::RDF) == Some("langRange");
        if text.starts_with(v::SWRL) || (is_facet && self.is(subject, Kind::Blank)) {
            return Ok(());
        }
        let (construct, kind) = match object {
            Object::Node(_) => (ObjectPropertyAssertion, Kind::ObjectProperty),
            Object::Literal(_) => (DataPropertyAssertion, Kind::DataProperty),
        };
        let annotates = self.is(predicate, Kind::AnnotationProperty);
        if predicate.index() < v::ALL.len() && annotates {
            return Ok(());
        }
        let is_reserved = is_reserved(predicate, &self.mapping.iris);
        let is_about_axiom =
            self.graph.axiom_type(subject).is_some() && self.is(subject, Kind::Blank);
        if is_about_axiom && !is_reserved {
            return Ok(());
        }
        if !self.is(predicate, kind) {
            ensure(annotates || !is_reserved, "OWL 2 gives the predicate no meaning here")?;
            return ensure(annotates, "the predicate is not declared to take such a value");
        }
        let (property, _) = self.property(Object::Node(predicate))?;
        let operands = [property, self.mapping.name(subject), self.leaf(object)];
        self.state(construct, &operands)
    }

    fn typing(&mut self, triple: &Triple) -> Found {
        let (subject, node) = (triple.subject, Object::Node(triple.subject));
        let class = triple.object.node().ok_or("a literal stands where a class belongs")?;
        let characteristic = match class {
            v::FUNCTIONAL => FunctionalObjectProperty,
            v::INVERSE_FUNCTIONAL => InverseFunctionalObjectProperty,
            v::TRANSITIVE => TransitiveObjectProperty,
            v::REFLEXIVE => ReflexiveObjectProperty,
            v::IRREFLEXIVE => IrreflexiveObjectProperty,
            v::SYMMETRIC => SymmetricObjectProperty,
            v::ASYMMETRIC => AsymmetricObjectProperty,
            v::ONTOLOGY | v::LIST | v::PROPERTY | v::RDFS_CLASS | v::DATATYPE => return Ok(()),
            v::CLASS | v::RESTRICTION | v::DATA_RANGE | v::NAMED_INDIVIDUAL => return Ok(()),
            v::OBJECT_PROPERTY | v::DATA_PROPERTY | v::ANNOTATION_PROPERTY => return Ok(()),
            v::ONTOLOGY_PROPERTY | v::DEPRECATED_CLASS | v::DEPRECATED_PROPERTY => return Ok(()),
            v::ALL_DISJOINT_CLASSES
            | v::ALL_DISJOINT_PROPERTIES
            | v::ALL_DIFFERENT
            | v::NEGATIVE_ASSERTION
            | v::AXIOM
            | v::ANNOTATION
            | v::RULE => {
                ensure(self.graph.axiom_type(subject) == Some(class), "one node is two axioms")?;
                return self.axiom_node(class, triple);
            }
            _ if self.mapping.iris.text(class).starts_with(v::SWRL) => return Ok(()),
            _ => {
                let operands = [self.class(triple.object)?, self.leaf(node)];
                return self.state(ClassAssertion, &operands);
            }
        };
        self.relate_properties(characteristic, &[node])
    }

    fn axiom_node(&mut self, class: Iri, triple: &Triple) -> Found {
        let (graph, node) = (self.graph, triple.subject);
        let is_complete = match class {
            v::RULE => {
                let rule = self.mapping.name(node);
                return self.state(DLSafeRule, &[rule]);
            }
            v::NEGATIVE_ASSERTION => return self.negative_assertion(triple),
            v::AXIOM => graph.annotated(node).is_some(),
            v::ANNOTATION => true,
            _ => graph.has(node, v::MEMBERS) || graph.has(node, v::DISTINCT_MEMBERS),
        };
        ensure(is_complete, "the axiom lacks a part, or has it twice")
    }

    fn negative_assertion(&mut self, triple: &Triple) -> Found {
        let (graph, node) = (self.graph, triple.subject);
        let part = |part| graph.part(node, part).ok_or("the axiom lacks a part, or has it twice");
        let (property, on_data) = self.property(part(v::ASSERTION_PROPERTY)?)?;
        let source = self.individual(part(v::SOURCE_INDIVIDUAL)?)?;
        let on_data = on_data || graph.has(node, v::TARGET_VALUE);
        let target = match on_data {
            true => self.leaf(part(v::TARGET_VALUE)?),
            false => self.individual(part(v::TARGET_INDIVIDUAL)?)?,
        };
        let construct = NegativeObjectPropertyAssertion.for_data_if(on_data);
        self.state(construct, &[property, source, target])
    }

    fn many_disjoint(&mut self, triple: &Triple) -> Found {
        let members = self.list(triple.object)?;
        match (self.graph.axiom_type(triple.subject), triple.predicate) {
            (Some(v::ALL_DIFFERENT), _) | (None, v::DISTINCT_MEMBERS) => {
                self.relate(DifferentIndividuals, &members, Self::individual)
            }
            (Some(v::ALL_DISJOINT_CLASSES), v::MEMBERS) => {
                self.relate(DisjointClasses, &members, Self::class)
            }
            (Some(v::ALL_DISJOINT_PROPERTIES), v::MEMBERS) => {
                self.relate_properties(DisjointObjectProperties, &members)
            }
            _ => Err("no type says what the members are".into()),
        }
    }

    /// A blank node only stands for its expression. A named class is equivalent to it.
    fn definition(&mut self, triple: &Triple) -> Found {
        let subject = Object::Node(triple.subject);
        let is_first = self.graph.definition(triple.subject).is_some_and(|first| {
            (first.predicate, first.object) == (triple.predicate, triple.object)
        });
        if self.is(triple.subject, Kind::Blank) {
            ensure(is_first, "one blank node is two class expressions")?;
            return self.class(subject).map(drop);
        }
        let operands = [self.class(subject)?, self.defined_class(triple)?];
        self.state(EquivalentClasses, &operands)
    }

    /// A blank data range says nothing until an axiom beyond the logic uses it.
    fn data_range(&mut self, triple: &Triple) -> Found {
        if self.is(triple.subject, Kind::Blank) && triple.predicate != v::EQUIVALENT_CLASS {
            return Ok(());
        }
        let operands = [self.mapping.name(triple.subject), self.leaf(triple.object)];
        self.state(DatatypeDefinition, &operands)
    }

    fn leaves(&mut self, list: Object) -> Found<Vec<Term>> {
        self.members(list, |this, member| Ok(this.leaf(member)))
    }

    fn relate(
        &mut self,
        construct: Construct,
        objects: &[Object],
        read: fn(&mut Self, Object) -> Found<Term>,
    ) -> Found {
        let operands: Found<Vec<_>> = objects.iter().map(|&object| read(self, object)).collect();
        self.state(construct, &operands?)
    }

    fn relate_properties(&mut self, construct: Construct, all: &[Object]) -> Found {
        let properties: Found<Vec<_>> = all.iter().map(|&object| self.property(object)).collect();
        let (operands, on_data): (Vec<_>, Vec<_>) = properties?.into_iter().unzip();
        let for_data = construct.for_data_if(on_data.contains(&true));
        let fits = !on_data.contains(&true) || for_data != construct;
        ensure(fits, "a data property stands where an object property belongs")?;
        self.state(for_data, &operands)
    }

    fn state(&mut self, construct: Construct, operands: &[Term]) -> Found {
        Ok(self.mapping.axiom(construct, operands)?)
    }
}
