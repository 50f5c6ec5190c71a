//! The kinds of the properties that no document declares.

use super::graph::{Graph, Object, Triple};
use crate::owl::iris::{Iri, Iris, Kind};
use crate::owl::mapping::Mapping;
use crate::owl::vocabulary as v;
use hashbrown::{HashMap, HashSet};

const PROPERTIES: [Kind; 3] = [Kind::DataProperty, Kind::ObjectProperty, Kind::AnnotationProperty];

/// The vocabularies in which ontologies are commonly documented.
const ANNOTATING: [&str; 4] = [
    "http://www.w3.org/2004/02/skos/core#",
    "http://purl.org/dc/",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.obolibrary.org/obo/IAO_",
];

/// Why a property is taken to be of a kind. The first of these that applies decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    /// A restriction or a characteristic allows only that kind.
    Axiom,
    Range,
    /// It has a literal as a value.
    Literal,
    /// An axiom speaks of it.
    Mention,
    /// It leads from what may be an individual to a node.
    Edge,
    /// It describes a class, a property or an ontology, and is of a well-known vocabulary.
    Vocabulary,
    /// It leads from a class, a property or an ontology to a node.
    Note,
}

/// Declares each undeclared property as the kind that its use shows. A kind spreads along
/// `rdfs:subPropertyOf` and `owl:equivalentProperty`.
pub(in crate::owl) fn infer_properties<'g>(
    graphs: impl Iterator<Item = &'g Graph>,
    mapping: &mut Mapping,
) {
    let mut survey = Survey { iris: &mapping.iris, found: Vec::new(), links: Vec::new() };
    for graph in graphs {
        graph.triples.iter().for_each(|triple| survey.look_at(triple, graph));
    }
    let Survey { mut found, links, .. } = survey;
    let mut neighbours: HashMap<Iri, Vec<Iri>> = HashMap::new();
    links.iter().for_each(|&(from, to)| neighbours.entry(from).or_default().push(to));
    let declared: Vec<_> =
        links.iter().filter_map(|&(from, to)| Some((to, kind_of(from, &mapping.iris)?))).collect();
    found.sort_by_key(|&(evidence, ..)| evidence);
    let in_axioms = found.iter().filter(|(evidence, ..)| *evidence == Evidence::Mention);
    let mentioned: HashSet<_> = in_axioms.map(|&(_, property, _)| property).collect();
    // Where no axiom speaks of a property, its values constrain nothing. But a claim about them
    // could be false, so there nothing is taken for an annotation without good reason.
    let claims = mapping.reader.claims;
    let inferred = found.iter().filter_map(|&(evidence, property, kind)| match evidence {
        Evidence::Literal if !claims && !mentioned.contains(&property) => {
            Some((property, Kind::AnnotationProperty))
        }
        Evidence::Note if claims => None,
        _ => Some((property, kind)),
    });
    for (start, kind) in declared.into_iter().chain(inferred) {
        let mut pending = vec![start];
        while let Some(property) = pending.pop() {
            if is_open(property, &mapping.iris) {
                mapping.declare(property, kind);
                pending.extend(neighbours.get(&property).into_iter().flatten());
            }
        }
    }
}

fn kind_of(property: Iri, iris: &Iris) -> Option<Kind> {
    PROPERTIES.into_iter().find(|&kind| iris.is(property, kind))
}

/// Whether the IRI may be a property, of a kind that is not yet known.
fn is_open(property: Iri, iris: &Iris) -> bool {
    kind_of(property, iris).is_none()
        && !iris.is(property, Kind::Blank)
        && !is_reserved(property, iris)
}

/// Whether RDF, OWL or SWRL keeps the IRI for itself. Containers and reification are left free.
pub(super) fn is_reserved(iri: Iri, iris: &Iris) -> bool {
    let text = iris.text(iri);
    let is_free = |local: &str| {
        local.starts_with('_') || matches!(local, "value" | "subject" | "predicate" | "object")
    };
    iri.index() < v::ALL.len()
        || is_mistaken(text)
        || [v::OWL, v::RDFS, v::XSD, v::SWRL].iter().any(|namespace| text.starts_with(namespace))
        || text.strip_prefix(v::RDF).is_some_and(|local| !is_free(local))
}

/// Whether the IRI is of a forerunner of OWL 2, or has one of its namespaces slightly wrong.
pub(super) fn is_mistaken(iri: &str) -> bool {
    const STARTS: [&str; 5] = [
        "www.w3.org/2002/07/owl",
        "www.w3.org/2000/01/rdf-schema",
        "www.w3.org/1999/02/22-rdf-syntax-ns",
        "www.w3.org/2006/12/owl",
        "www.daml.org/2001/03/daml+oil",
    ];
    let rest = iri.strip_prefix("http://").or_else(|| iri.strip_prefix("https://"));
    rest.is_some_and(|rest| STARTS.iter().any(|start| rest.starts_with(start)))
        && ![v::OWL, v::RDFS, v::RDF].iter().any(|namespace| iri.starts_with(namespace))
}

/// Whether the IRI ends like a predicate that states an axiom, as when its prefix was forgotten.
fn ends_like_logic(iri: &str) -> bool {
    let runs = [
        v::SUB_CLASS_OF.index()..=v::SUB_PROPERTY_OF.index(),
        v::INTERSECTION_OF.index()..=v::INVERSE_OF.index(),
    ];
    runs.into_iter().flat_map(|run| &v::ALL[run]).any(|(_, local)| iri.ends_with(local))
}

pub(super) fn is_data(object: Object, iris: &Iris) -> bool {
    object.node().is_none_or(|node| iris.is(node, Kind::Datatype))
}

struct Survey<'i> {
    iris: &'i Iris,
    found: Vec<(Evidence, Iri, Kind)>,
    /// Pairs of properties that have one kind, in both orders.
    links: Vec<(Iri, Iri)>,
}

impl Survey<'_> {
    fn look_at(&mut self, triple: &Triple, graph: &Graph) {
        let &Triple { subject, predicate, object, .. } = triple;
        match (predicate, object) {
            (v::SUB_PROPERTY_OF | v::EQUIVALENT_PROPERTY, Object::Node(other)) => {
                self.links.extend([(subject, other), (other, subject)]);
                [subject, other].into_iter().for_each(|property| self.mention(property));
            }
            (v::PROPERTY_DISJOINT_WITH | v::INVERSE_OF, Object::Node(other)) => {
                [subject, other].into_iter().for_each(|property| self.mention(property));
            }
            (v::ON_PROPERTY, Object::Node(property)) => self.restriction(subject, property, graph),
            (v::ASSERTION_PROPERTY, Object::Node(property)) => {
                self.note(Evidence::Axiom, property, graph.has(subject, v::TARGET_VALUE));
            }
            (v::TYPE, Object::Node(v::FUNCTIONAL)) | (v::DOMAIN | v::PROPERTY_CHAIN, _) => {
                self.mention(subject);
            }
            (v::TYPE, Object::Node(class))
                if (v::INVERSE_FUNCTIONAL..=v::ASYMMETRIC).contains(&class) =>
            {
                self.note(Evidence::Axiom, subject, false);
            }
            (v::RANGE, _) => {
                self.mention(subject);
                self.note(Evidence::Range, subject, is_data(object, self.iris));
            }
            _ if is_open(predicate, self.iris) => self.value(triple, graph),
            _ => {}
        }
    }

    fn restriction(&mut self, node: Iri, property: Iri, graph: &Graph) {
        let filler = match graph.definition(node) {
            Some(Triple { predicate: v::HAS_VALUE, object, .. }) => Some(object.node().is_none()),
            Some(Triple {
                predicate: v::SOME_VALUES_FROM | v::ALL_VALUES_FROM, object, ..
            }) => Some(is_data(object, self.iris)),
            _ if graph.has(node, v::ON_DATA_RANGE) => Some(true),
            _ => graph.has(node, v::ON_CLASS).then_some(false),
        };
        match filler {
            Some(is_data) => self.note(Evidence::Axiom, property, is_data),
            None => self.note(Evidence::Mention, property, false),
        }
    }

    fn value(&mut self, triple: &Triple, graph: &Graph) {
        let is = |kind| self.iris.is(triple.subject, kind);
        let is_entity = [Kind::Class, Kind::Datatype, Kind::Ontology].into_iter().any(is)
            || PROPERTIES.into_iter().any(is)
            || graph.axiom_type(triple.subject).is_some();
        let text = self.iris.text(triple.predicate);
        let is_known = ANNOTATING.iter().any(|namespace| text.starts_with(namespace));
        let (evidence, kind) = match (is_entity && !is(Kind::Individual), triple.object) {
            (true, _) if is_known => (Evidence::Vocabulary, Kind::AnnotationProperty),
            (_, Object::Literal(_)) => (Evidence::Literal, Kind::DataProperty),
            (true, Object::Node(_)) if ends_like_logic(text) => return,
            (true, Object::Node(_)) => (Evidence::Note, Kind::AnnotationProperty),
            (false, Object::Node(_)) => (Evidence::Edge, Kind::ObjectProperty),
        };
        self.found.push((evidence, triple.predicate, kind));
    }

    fn mention(&mut self, property: Iri) {
        self.note(Evidence::Mention, property, false);
    }

    fn note(&mut self, evidence: Evidence, property: Iri, is_data: bool) {
        if is_open(property, self.iris) {
            let kind = if is_data { Kind::DataProperty } else { Kind::ObjectProperty };
            self.found.push((evidence, property, kind));
        }
    }
}
