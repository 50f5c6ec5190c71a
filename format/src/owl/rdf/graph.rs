//! The triples of one document, with an index of those that are parts of larger structures.

use crate::Names;
use crate::owl::fault::Place;
use crate::owl::iris::{Iri, Iris, Kind};
use crate::owl::mapping::Mapping;
use crate::owl::vocabulary as v;
use hashbrown::{HashMap, HashSet};

/// The most bytes that are kept of a literal. Only cardinalities matter to the logic.
const LITERAL_BYTES: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Object {
    Node(Iri),
    /// A number in [`Graph::literals`].
    Literal(u32),
}

impl Object {
    pub fn node(self) -> Option<Iri> {
        if let Self::Node(node) = self { Some(node) } else { None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Triple {
    pub subject: Iri,
    pub predicate: Iri,
    pub object: Object,
    place: (u32, u32),
}

impl Triple {
    pub fn place(&self) -> Place {
        self.place.0 as usize..self.place.1 as usize
    }
}

#[derive(Default)]
pub(in crate::owl) struct Graph {
    pub(super) triples: Vec<Triple>,
    pub(super) literals: Names<u32>,
    /// The object for a subject and a predicate that allows only one, or `None` if it has several.
    parts: HashMap<(Iri, Iri), Option<Object>>,
    /// The first triple that makes its subject a class expression.
    definitions: HashMap<Iri, Triple>,
    /// The type of each node that stands for an axiom or an annotation.
    axiom_nodes: HashMap<Iri, Iri>,
}

/// Whether the predicate makes a class expression of its subject.
pub(super) fn defines(predicate: Iri) -> bool {
    (v::INTERSECTION_OF..=v::EXACT_QUALIFIED).contains(&predicate)
}

fn is_part(predicate: Iri) -> bool {
    matches!(predicate, v::FIRST | v::REST | v::INVERSE_OF | v::MEMBERS | v::DISTINCT_MEMBERS)
        || (v::ON_PROPERTY..=v::ON_DATA_RANGE).contains(&predicate)
        || (v::SOURCE_INDIVIDUAL..=v::TARGET_VALUE).contains(&predicate)
        || (v::ANNOTATED_SOURCE..=v::ANNOTATED_TARGET).contains(&predicate)
}

impl Graph {
    pub(super) fn add(&mut self, subject: Iri, predicate: Iri, object: Object, place: &Place) {
        let place = (place.start as u32, place.end as u32);
        let triple = Triple { subject, predicate, object, place };
        self.triples.push(triple);
        if is_part(predicate) {
            let only = self.parts.entry((subject, predicate)).or_insert(Some(object));
            only.take_if(|earlier| *earlier != object);
        } else if defines(predicate) {
            self.definitions.entry(subject).or_insert(triple);
        }
    }

    /// Adds a triple whose object is a literal, at the place that the mapping has reached.
    pub(super) fn add_literal(
        &mut self,
        (subject, predicate): (Iri, Iri),
        (text, language): (&str, &str),
        mapping: &mut Mapping,
    ) {
        if predicate == v::LABEL {
            mapping.label(subject, text, language);
        }
        let text = text.trim();
        let number = match text.floor_char_boundary(LITERAL_BYTES) {
            end if end < text.len() => self.literals.intern(&[&text[..end], "..."].concat()),
            _ => self.literals.intern(text),
        };
        self.add(subject, predicate, Object::Literal(number), &mapping.place);
    }

    /// The one object that `subject` has for `predicate`.
    pub(super) fn part(&self, subject: Iri, predicate: Iri) -> Option<Object> {
        *self.parts.get(&(subject, predicate))?
    }

    pub(super) fn has(&self, subject: Iri, predicate: Iri) -> bool {
        self.parts.contains_key(&(subject, predicate))
    }

    pub(super) fn definition(&self, subject: Iri) -> Option<Triple> {
        self.definitions.get(&subject).copied()
    }

    /// The type of a node that stands for an axiom or an annotation.
    pub(super) fn axiom_type(&self, node: Iri) -> Option<Iri> {
        self.axiom_nodes.get(&node).copied()
    }

    /// The triple that an `owl:Axiom` or `owl:Annotation` is about.
    pub(super) fn annotated(&self, node: Iri) -> Option<(Iri, Iri, Object)> {
        let source = self.part(node, v::ANNOTATED_SOURCE)?.node()?;
        let property = self.part(node, v::ANNOTATED_PROPERTY)?.node()?;
        Some((source, property, self.part(node, v::ANNOTATED_TARGET)?))
    }

    /// Ends the document, and hands its declarations and imports to the mapping.
    pub(super) fn finish(mut self, mapping: &mut Mapping) -> Self {
        self.add_annotated_axioms();
        for triple in &self.triples {
            let (subject, Object::Node(object)) = (triple.subject, triple.object) else { continue };
            match (triple.predicate, object) {
                (
                    v::TYPE,
                    v::ALL_DISJOINT_CLASSES | v::ALL_DISJOINT_PROPERTIES | v::ALL_DIFFERENT,
                )
                | (v::TYPE, v::NEGATIVE_ASSERTION | v::AXIOM | v::ANNOTATION | v::RULE) => {
                    self.axiom_nodes.entry(subject).or_insert(object);
                }
                (v::TYPE, _) => {
                    let kind = declared_kind(object, mapping.iris.is(subject, Kind::Blank));
                    kind.into_iter().for_each(|kind| mapping.declare(subject, kind));
                }
                (v::ON_DATATYPE | v::DATATYPE_COMPLEMENT_OF, _) => {
                    mapping.declare(subject, Kind::Datatype);
                }
                (v::IMPORTS, _) => {
                    mapping.place = triple.place();
                    mapping.import(object);
                }
                _ => {}
            }
        }
        self.mark_loaded(mapping);
        self
    }

    /// Notes which ontology this document is, if only one is not merely referred to.
    fn mark_loaded(&self, mapping: &mut Mapping) {
        let links = self.triples.iter().filter(|triple| {
            matches!(triple.predicate, v::IMPORTS | v::PRIOR_VERSION)
                || matches!(triple.predicate, v::COMPATIBLE_WITH | v::INCOMPATIBLE_WITH)
        });
        let others = links.filter(|triple| triple.object != Object::Node(triple.subject));
        let others: HashSet<_> = others.map(|triple| triple.object).collect();
        let headers = self.triples.iter().filter(|triple| {
            (triple.predicate, triple.object) == (v::TYPE, Object::Node(v::ONTOLOGY))
                && !others.contains(&Object::Node(triple.subject))
        });
        let names: HashSet<_> = headers.map(|triple| triple.subject).collect();
        let [name] = Vec::from_iter(names)[..] else { return };
        let versions =
            self.triples.iter().filter(|it| (it.subject, it.predicate) == (name, v::VERSION_IRI));
        mapping.loaded.extend(versions.filter_map(|triple| triple.object.node()).chain([name]));
    }

    /// An `owl:Axiom` states its triple, which some tools then do not write a second time.
    fn add_annotated_axioms(&mut self) {
        let axioms = self.triples.iter().filter(|triple| {
            (triple.predicate, triple.object) == (v::TYPE, Object::Node(v::AXIOM))
        });
        let annotated: Vec<_> =
            axioms.filter_map(|node| Some((self.annotated(node.subject)?, node.place()))).collect();
        let mut missing: HashSet<_> = annotated.iter().map(|&(triple, _)| triple).collect();
        for triple in self.triples.iter().filter(|_| !annotated.is_empty()) {
            missing.remove(&(triple.subject, triple.predicate, triple.object));
        }
        for (triple, place) in annotated.into_iter().filter(|(triple, _)| missing.remove(triple)) {
            self.add(triple.0, triple.1, triple.2, &place);
        }
    }

    /// The triple as N-Triples nearly writes it.
    pub(super) fn show(&self, triple: &Triple, iris: &Iris) -> String {
        let object = match triple.object {
            Object::Node(node) => iris.show(node),
            Object::Literal(number) => format!("{:?}", self.literals.name(number)),
        };
        format!("{} {} {object}", iris.show(triple.subject), iris.show(triple.predicate))
    }
}

/// What it declares to have this type.
fn declared_kind(class: Iri, is_blank: bool) -> Option<Kind> {
    Some(match class {
        v::DATATYPE | v::DATA_RANGE => Kind::Datatype,
        v::ONTOLOGY => Kind::Ontology,
        _ if is_blank => return None,
        v::CLASS | v::RDFS_CLASS | v::DEPRECATED_CLASS => Kind::Class,
        v::OBJECT_PROPERTY => Kind::ObjectProperty,
        v::DATA_PROPERTY => Kind::DataProperty,
        v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY => Kind::AnnotationProperty,
        v::NAMED_INDIVIDUAL | v::THING => Kind::Individual,
        _ => return None,
    })
}
