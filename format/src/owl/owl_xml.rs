//! OWL/XML.

use super::construct::Construct::{self, *};
use super::fault::{Fault, Parsed, excerpt};
use super::iris::{Iri, is_absolute, resolve};
use super::mapping::{Mapping, Term};
use super::vocabulary::PREFIXES;
use super::xml::{Tag, Xml, local_name};
use hashbrown::HashMap;

/// An element that is open.
struct Open {
    construct: Construct,
    start: usize,
    first_operand: usize,
}

struct Parser<'a, 'm, 'r> {
    xml: Xml<'a>,
    mapping: &'m mut Mapping<'r>,
    base: String,
    prefixes: HashMap<String, String>,
    open: Vec<Open>,
    operands: Vec<Term>,
}

pub(super) fn read(text: &str, mapping: &mut Mapping) -> Parsed {
    let prefixes = PREFIXES.iter().map(|&(name, iri)| (name.into(), iri.into())).collect();
    let (base, open, operands) = Default::default();
    let mut parser = Parser { xml: Xml::new(text), mapping, base, prefixes, open, operands };
    parser.root()?;
    loop {
        let tag = parser.xml.next()?;
        parser.xml.expect_no_text()?;
        parser.mapping.place = parser.xml.place.clone();
        match tag {
            Tag::Open(name) => parser.element(local_name(name))?,
            Tag::Close => parser.close()?,
            Tag::End => return Ok(()),
        }
    }
}

impl Parser<'_, '_, '_> {
    fn root(&mut self) -> Parsed {
        if !matches!(self.xml.next()?, Tag::Open(name) if local_name(name) == "Ontology") {
            return Err(self.xml.fault("expected the element `Ontology`"));
        }
        let [base, name, version] =
            ["xml:base", "ontologyIRI", "versionIRI"].map(|key| self.xml.attribute(key));
        self.base = base.or(name).unwrap_or_default().to_owned();
        for iri in name.into_iter().chain(version) {
            let iri = self.mapping.iris.named(iri)?;
            self.mapping.loaded.insert(iri);
        }
        Ok(())
    }

    fn element(&mut self, name: &str) -> Parsed {
        if self.xml.attribute("xml:base").is_some() {
            return Err(Fault::new("`xml:base` is read only on the element `Ontology`"));
        }
        if let Some(construct) = Construct::named(name) {
            return self.construct(construct);
        }
        if self.open.is_empty() {
            return if name == "Prefix" { self.prefix() } else { Err(unknown(name)) };
        }
        let iri = match name {
            "Literal" => {
                let language = self.xml.attribute("xml:lang").unwrap_or_default().to_owned();
                self.content()?;
                self.operands.push(self.mapping.literal(&self.xml.text, &language));
                return Ok(());
            }
            "AnonymousIndividual" => {
                let label = required(&self.xml, "nodeID")?;
                let node = self.mapping.iris.blank(label.strip_prefix("_:").unwrap_or(label))?;
                self.content()?;
                node
            }
            "IRI" => self.content().and_then(|()| self.iri(None))?,
            "AbbreviatedIRI" => self.content().and_then(|()| self.abbreviated(None))?,
            _ => return Err(unknown(name)),
        };
        self.operands.push(self.mapping.name(iri));
        Ok(())
    }

    fn prefix(&mut self) -> Parsed {
        let (name, iri) = (required(&self.xml, "name")?, required(&self.xml, "IRI")?);
        self.prefixes.insert(name.trim_end_matches(':').to_owned(), iri.to_owned());
        self.content()
    }

    /// Opens a construct, with the operand that its attributes or its text give.
    fn construct(&mut self, construct: Construct) -> Parsed {
        let (start, first_operand) = (self.xml.place.start, self.operands.len());
        self.open.push(Open { construct, start, first_operand });
        match construct {
            Class | ObjectProperty | NamedIndividual | Datatype | DataProperty
            | AnnotationProperty | Variable => {
                let iri = match self.xml.attribute("abbreviatedIRI") {
                    Some(_) => self.abbreviated(Some("abbreviatedIRI"))?,
                    None => self.iri(Some("IRI"))?,
                };
                self.operands.push(self.mapping.name(iri));
            }
            ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality => {
                self.operands.push(self.mapping.number(required(&self.xml, "cardinality")?)?);
            }
            Import => {
                let iri = self.content().and_then(|()| self.iri(None))?;
                self.operands.push(self.mapping.name(iri));
                self.close()?;
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self) -> Parsed {
        let Some(Open { construct, start, first_operand }) = self.open.pop() else { return Ok(()) };
        self.mapping.place = start..self.xml.place.end;
        let is_axiom = self.open.is_empty();
        self.mapping.reduce(construct, is_axiom, &mut self.operands, first_operand)?;
        Ok(())
    }

    /// Reads to the end of an element that holds only text.
    fn content(&mut self) -> Parsed {
        match self.xml.next()? {
            Tag::Close => Ok(()),
            _ => Err(self.xml.fault("an element stands where only text belongs")),
        }
    }

    /// The IRI in an attribute, or else in the text just read.
    ///
    /// The OWL API writes a relative IRI by cutting the base off its front, at any character. So
    /// it is put back in the same way, unless the reference is a fragment or starts with a dot.
    fn iri(&mut self, attribute: Option<&str>) -> Parsed<Iri> {
        let reference = value(&self.xml, attribute)?;
        let iris = &mut self.mapping.iris;
        if is_absolute(reference) || reference.starts_with("_:") {
            iris.named(reference)
        } else if reference.starts_with('.') {
            iris.named(&resolve(&self.base, reference))
        } else if reference.starts_with('#') {
            iris.joined(self.base.split('#').next().unwrap_or_default(), reference)
        } else {
            iris.joined(&self.base, reference)
        }
    }

    fn abbreviated(&mut self, attribute: Option<&str>) -> Parsed<Iri> {
        let word = value(&self.xml, attribute)?;
        let (prefix, local) = word.split_once(':').unwrap_or(("", word));
        let undeclared =
            || Fault::new(format!("the prefix `{}:` is not declared", excerpt(prefix)));
        self.mapping.iris.joined(self.prefixes.get(prefix).ok_or_else(undeclared)?, local)
    }
}

fn value<'x>(xml: &'x Xml, attribute: Option<&str>) -> Parsed<&'x str> {
    attribute.map_or(Ok(&*xml.text), |name| required(xml, name)).map(str::trim_ascii)
}

fn required<'x>(xml: &'x Xml, attribute: &str) -> Parsed<&'x str> {
    xml.attribute(attribute).ok_or_else(|| xml.fault(format!("`{attribute}` is missing")))
}

fn unknown(name: &str) -> Fault {
    Fault::new(format!("OWL/XML has no element `{}` in this place", excerpt(name)))
}
