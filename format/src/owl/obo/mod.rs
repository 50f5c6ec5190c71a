//! The OBO flat file format, under its standard translation to OWL.

mod identifiers;
mod lines;

use super::construct::Construct::{self, *};
use super::fault::{Fault, Parsed, Place, excerpt};
use super::functional;
use super::iris::{Iri, Kind};
use super::mapping::{Mapping, Term, Wording};
use hashbrown::HashMap;
use identifiers::{Identifiers, OBO, is_url};
use lines::{Line, Stanza, for_each_stanza, unescape};

/// The tags that carry logic in some stanza, each with its axiom in a `[Typedef]` if it has one.
const LOGICAL: [(&str, Option<Construct>); 19] = [
    ("is_a", Some(SubObjectPropertyOf)),
    ("equivalent_to", Some(EquivalentObjectProperties)),
    ("disjoint_from", Some(DisjointObjectProperties)),
    ("inverse_of", Some(InverseObjectProperties)),
    ("domain", Some(ObjectPropertyDomain)),
    ("range", Some(ObjectPropertyRange)),
    ("is_transitive", Some(TransitiveObjectProperty)),
    ("is_reflexive", Some(ReflexiveObjectProperty)),
    ("is_symmetric", Some(SymmetricObjectProperty)),
    ("is_asymmetric", Some(AsymmetricObjectProperty)),
    ("is_functional", Some(FunctionalObjectProperty)),
    ("is_inverse_functional", Some(InverseFunctionalObjectProperty)),
    ("transitive_over", Some(ObjectPropertyChain)),
    ("holds_over_chain", Some(ObjectPropertyChain)),
    ("equivalent_to_chain", Some(ObjectPropertyChain)),
    ("relationship", None),
    ("intersection_of", None),
    ("union_of", None),
    ("instance_of", None),
];

/// All `intersection_of` lines of a term, or all its `union_of` lines.
struct Definition<'a> {
    class: Iri,
    id: Place,
    join: Construct,
    lines: Vec<Line<'a>>,
}

struct Translator<'a, 'm, 'r> {
    identifiers: Identifiers<'a>,
    definitions: Vec<Definition<'a>>,
    positions: HashMap<(Iri, Construct), usize>,
    mapping: &'m mut Mapping<'r>,
}

pub(super) fn read(text: &str, mapping: &mut Mapping) -> Parsed {
    let (identifiers, definitions, positions) =
        (Identifiers::new(text)?, Vec::new(), HashMap::new());
    let mut translator = Translator { identifiers, definitions, positions, mapping };
    for_each_stanza(text, |stanza| match stanza.kind {
        "" => stanza.lines.iter().try_for_each(|line| translator.header_line(line)),
        _ => translator.stanza(stanza),
    })?;
    std::mem::take(&mut translator.definitions).into_iter().try_for_each(|it| translator.define(it))
}

/// Any other tag annotates. But one that carries logic elsewhere, or nearly spells one that does,
/// is a slip.
fn annotation(line: &Line) -> Parsed {
    fn letters(tag: &str) -> impl Iterator<Item = u8> {
        tag.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase())
    }
    match LOGICAL.iter().find(|(tag, _)| letters(tag).eq(letters(line.tag))) {
        None => Ok(()),
        Some((tag, _)) if *tag == line.tag => Err(Fault::new(format!("`{tag}` cannot stand here"))),
        Some((tag, _)) => Err(Fault::new(format!("this tag is spelt `{tag}`"))),
    }
}

impl<'a> Translator<'a, '_, '_> {
    fn header_line(&mut self, line: &Line) -> Parsed {
        self.mapping.place = line.place.clone();
        let (iris, value) = (&mut self.mapping.iris, line.value());
        match line.tag {
            "ontology" if is_url(value) => self.mapping.loaded.extend([iris.named(value)?]),
            "ontology" => {
                for extension in ["owl", "obo"] {
                    self.mapping.loaded.insert(iris.named(&format!("{OBO}{value}.{extension}"))?);
                }
            }
            "import" if value.contains([':', '.', '/']) => {
                let ontology = iris.named(&unescape(value))?;
                self.mapping.import(ontology);
            }
            "import" => {
                let ontology = iris.named(&format!("{OBO}{value}.owl"))?;
                self.mapping.import(ontology);
            }
            "owl-axioms" => {
                self.mapping.wording = Wording::Functional;
                functional::read(&unescape(line.rest), Some(line.place.clone()), self.mapping)
                    .map_err(|fault| fault.at(line.place.start))?;
            }
            _ => annotation(line)?,
        }
        Ok(())
    }

    fn stanza(&mut self, stanza: &Stanza<'a>) -> Parsed {
        self.mapping.place = stanza.start..stanza.start;
        let [id_line] = stanza.tagged("id").collect::<Vec<_>>()[..] else {
            return Err(Fault::new("a stanza needs exactly one `id`"));
        };
        let [id] = id_line.words()?;
        let kind = match stanza.kind {
            "Term" => Kind::Class,
            "Typedef" if self.identifiers.metadata.contains(id) => Kind::AnnotationProperty,
            "Typedef" => Kind::ObjectProperty,
            "Instance" => Kind::Individual,
            other => return Err(Fault::new(format!("OBO has no stanza [{}]", excerpt(other)))),
        };
        let entity = self.identifiers.iri(id, &mut self.mapping.iris)?;
        self.mapping.declare(entity, kind);
        self.mapping.wording = Wording::Under([id_line.place.clone(), 0..0]);
        let subject = self.mapping.name(entity);
        for line in &stanza.lines {
            self.mapping.place = line.place.clone();
            match (kind, line.tag) {
                (_, "name") => self.mapping.label(entity, &unescape(line.value()), ""),
                (Kind::Class, "intersection_of") => {
                    self.gather(entity, id_line, ObjectIntersectionOf, line)
                }
                (Kind::Class, "union_of") => self.gather(entity, id_line, ObjectUnionOf, line),
                (Kind::Class, _) => self.term_line(subject, line)?,
                (Kind::ObjectProperty, _) => self.relation_line(subject, line)?,
                (Kind::Individual, _) => self.instance_line(subject, line)?,
                _ => {}
            }
        }

        self.mapping.forget_terms();
        Ok(())
    }

    fn term_line(&mut self, class: Term, line: &Line) -> Parsed {
        let (construct, other) = match line.tag {
            "is_a" => (SubClassOf, self.only_name(line)?),
            "equivalent_to" => (EquivalentClasses, self.only_name(line)?),
            "disjoint_from" => (DisjointClasses, self.only_name(line)?),
            "relationship" if self.annotates(line) => return Ok(()),
            "relationship" => (SubClassOf, self.restriction(line)?),

            _ => return annotation(line),
        };
        let qualifiers = line.qualifiers()?;
        let class = match ["gci_relation", "gci_filler"].map(|name| find(&qualifiers, name)) {
            [None, None] => class,
            [Some(relation), Some(filler)] => {
                let operands = [self.name(relation)?, self.name(filler)?];
                let context = self.mapping.part(ObjectSomeValuesFrom, &operands)?;
                self.mapping.part(ObjectIntersectionOf, &[class, context])?
            }
            _ => return Err(Fault::new("`gci_relation` and `gci_filler` need each other")),
        };
        self.mapping.axiom(construct, &[class, other])
    }

    /// Keeps a line for later, as a further stanza with the same `id` may add to its definition.
    fn gather(&mut self, class: Iri, id: &Line, join: Construct, line: &Line<'a>) {
        let position = *self.positions.entry((class, join)).or_insert_with(|| {
            let id = id.place.clone();
            self.definitions.push(Definition { class, id, join, lines: Vec::new() });
            self.definitions.len() - 1
        });
        self.definitions[position].lines.push(line.clone());
    }

    fn define(&mut self, definition: Definition) -> Parsed {
        self.mapping.wording = Wording::Under([definition.id, 0..0]);
        let (mut operands, mut start) = (Vec::new(), None);
        for line in &definition.lines {
            self.mapping.place = *start.get_or_insert(line.place.start)..line.place.end;
            let is_name = line.words::<1>().is_ok();
            operands.push(if is_name { self.only_name(line)? } else { self.restriction(line)? });
        }
        let whole = self.mapping.part(definition.join, &operands)?;
        let class = self.mapping.name(definition.class);
        self.mapping.axiom(EquivalentClasses, &[class, whole])
    }

    fn restriction(&mut self, line: &Line) -> Parsed<Term> {
        let ([relation, filler], qualifiers) = (line.words()?, line.qualifiers()?);
        let operands = [self.name(relation)?, self.name(filler)?];
        let mut parts = Vec::new();
        for (name, construct) in [
            ("cardinality", ObjectExactCardinality),
            ("minCardinality", ObjectMinCardinality),
            ("maxCardinality", ObjectMaxCardinality),
        ] {
            if let Some(count) = find(&qualifiers, name) {
                let count = self.mapping.number(count)?;
                parts.push(self.mapping.part(construct, &[count, operands[0], operands[1]])?);
            }
        }
        let [some, only] = ["all_some", "all_only"].map(|it| find(&qualifiers, it) == Some("true"));
        let plain: &[Construct] = match (some, only) {
            _ if !parts.is_empty() => &[],
            (true, true) => &[ObjectSomeValuesFrom, ObjectAllValuesFrom],
            (false, true) => &[ObjectAllValuesFrom],
            _ if self.identifiers.class_level.contains(relation) => &[ObjectHasValue],
            _ => &[ObjectSomeValuesFrom],
        };
        for &construct in plain {
            parts.push(self.mapping.part(construct, &operands)?);
        }
        self.mapping.part(ObjectIntersectionOf, &parts)
    }

    fn relation_line(&mut self, relation: Term, line: &Line) -> Parsed {
        let Some(&(tag, construct)) = LOGICAL.iter().find(|(tag, _)| *tag == line.tag) else {
            return annotation(line);
        };
        match construct {
            None if tag == "relationship" => Ok(()),
            None => {
                self.mapping
                    .skip(&format!("{tag} of a relation"), |_| format!("{tag}:{}", line.rest));
                Ok(())
            }
            Some(ObjectPropertyChain) => {
                let chain = self.mapping.part(ObjectPropertyChain, &[])?;
                self.mapping.axiom(SubObjectPropertyOf, &[chain, relation])
            }
            Some(construct) if tag.starts_with("is_") && tag != "is_a" => match line.value() {
                "true" => self.mapping.axiom(construct, &[relation]),
                "false" => Ok(()),
                _ => Err(Fault::new(format!("`{tag}` is `true` or `false`"))),
            },
            Some(construct) => {
                let other = self.only_name(line)?;
                self.mapping.axiom(construct, &[relation, other])
            }
        }
    }

    fn instance_line(&mut self, individual: Term, line: &Line) -> Parsed {
        let is_edge = |[relation, value]: [&str; 2]| {
            self.identifiers.relations.contains(relation) && !value.starts_with('"')
        };
        match line.tag {
            "instance_of" => {
                let class = self.only_name(line)?;
                self.mapping.axiom(ClassAssertion, &[class, individual])
            }
            "property_value" if !line.words().is_ok_and(is_edge) => Ok(()),
            "relationship" | "property_value" if self.annotates(line) => Ok(()),
            "relationship" | "property_value" => {
                let [relation, value] = line.words()?;
                let operands = [self.name(relation)?, individual, self.name(value)?];
                self.mapping.axiom(ObjectPropertyAssertion, &operands)
            }
            _ => annotation(line),
        }
    }

    /// Whether the line's relation is a metadata tag.
    fn annotates(&self, line: &Line) -> bool {
        let relation = line.value().split_whitespace().next();
        relation.is_some_and(|relation| self.identifiers.metadata.contains(relation))
    }

    fn only_name(&mut self, line: &Line) -> Parsed<Term> {
        let [id] = line.words()?;
        self.name(id)
    }

    fn name(&mut self, id: &str) -> Parsed<Term> {
        let iri = self.identifiers.iri(id, &mut self.mapping.iris)?;
        Ok(self.mapping.name(iri))
    }
}

fn find<'a>(qualifiers: &[(&str, &'a str)], name: &str) -> Option<&'a str> {
    qualifiers.iter().find(|(key, _)| *key == name).map(|&(_, value)| value)
}
