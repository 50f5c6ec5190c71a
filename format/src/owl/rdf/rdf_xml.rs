//! RDF/XML, in which elements for nodes and elements for properties alternate.

use super::graph::{Graph, Object};
use crate::owl::fault::{Fault, Parsed, Place, excerpt};
use crate::owl::iris::{Iri, resolve};
use crate::owl::mapping::Mapping;
use crate::owl::vocabulary as v;
use crate::owl::xml::{Scope, Tag, Xml};

/// The subject and predicate of a triple that lacks its object, and where its element starts.
type Pending = (Iri, Iri, Place);

/// What an open element holds.
enum Content {
    /// Any number of nodes.
    Nodes,
    /// The properties of a node, of which so many were `rdf:li`.
    Properties(Iri, usize),
    /// A node or a text.
    Object(Pending),
    /// The members of a list, which the pending triple leads to.
    Collection(Pending),
    /// Nothing more.
    Nothing,
}

/// The attributes of an element.
#[derive(Default)]
struct Attributes {
    /// `rdf:about`, `rdf:resource` or `rdf:nodeID`.
    node: Option<Iri>,
    /// `rdf:ID`. On a property it names the triple, which carries no logic.
    id: Option<Iri>,
    parse_type: Option<String>,
    properties: Vec<(Iri, String)>,
}

struct Parser<'a, 'm, 'r> {
    xml: Xml<'a>,
    scope: Scope<'a>,
    mapping: &'m mut Mapping<'r>,
    graph: Graph,
    open: Vec<Content>,
}

pub(in crate::owl) fn from_xml(text: &str, mapping: &mut Mapping) -> Parsed<Graph> {
    let (scope, graph, open) = Default::default();
    let mut parser = Parser { xml: Xml::new(text), scope, mapping, graph, open };
    loop {
        let tag = parser.xml.next()?;
        parser.mapping.place = parser.xml.place.clone();
        match tag {
            Tag::Open(name) => parser.element(name)?,
            Tag::Close => parser.close()?,
            Tag::End => return Ok(parser.graph.finish(parser.mapping)),
        }
    }
}

impl Parser<'_, '_, '_> {
    fn element(&mut self, name: &str) -> Parsed {
        self.xml.expect_no_text()?;
        self.scope.enter(&self.xml, &mut self.mapping.iris.allowance)?;
        let (namespace, local) = self.scope.expand(name)?;
        let keyword = if namespace == v::RDF { local } else { "" };
        let name = self.mapping.iris.joined(namespace, local)?;
        let (outer, inner) = match self.open.pop() {
            None if keyword == "RDF" => (None, Content::Nodes),
            Some(Content::Properties(subject, mut members)) => {
                let mut predicate = name;
                if keyword == "li" {
                    members += 1;
                    predicate = self.mapping.iris.joined(v::RDF, &format!("_{members}"))?;
                }
                (Some(Content::Properties(subject, members)), self.property(subject, predicate)?)
            }
            outer => {
                let node = self.node((keyword != "Description").then_some(name))?;
                let outer = outer.map(|outer| self.hold(outer, node)).transpose()?;
                (outer, Content::Properties(node, 0))
            }
        };
        self.open.extend(outer.into_iter().chain([inner]));
        Ok(())
    }

    fn node(&mut self, class: Option<Iri>) -> Parsed<Iri> {
        let attributes = self.attributes("about")?;
        if attributes.parse_type.is_some() || attributes.node.and(attributes.id).is_some() {
            return Err(Fault::new("a node has one name at most, and no `rdf:parseType`"));
        }
        let node = attributes.node.or(attributes.id).unwrap_or_else(|| self.mapping.iris.fresh());
        if let Some(class) = class {
            self.graph.add(node, v::TYPE, Object::Node(class), &self.xml.place);
        }
        self.describe(node, attributes.properties)?;
        Ok(node)
    }

    /// Puts a node into the element around it, and returns what that may hold next.
    fn hold(&mut self, outer: Content, node: Iri) -> Parsed<Content> {
        match outer {
            Content::Nodes => Ok(Content::Nodes),
            Content::Object(pending) => {
                self.complete(pending, node);
                Ok(Content::Nothing)
            }
            Content::Collection(pending) => {
                let cell = self.mapping.iris.fresh();
                self.complete(pending, cell);
                self.graph.add(cell, v::FIRST, Object::Node(node), &self.xml.place);
                Ok(Content::Collection((cell, v::REST, self.xml.place.clone())))
            }
            _ => Err(Fault::new("the property around this element has an object already")),
        }
    }

    fn property(&mut self, subject: Iri, predicate: Iri) -> Parsed<Content> {
        let Attributes { node, parse_type, properties, .. } = self.attributes("resource")?;
        let pending = (subject, predicate, self.xml.place.clone());
        let has_object = node.is_some() || !properties.is_empty();
        Ok(match (parse_type.as_deref(), has_object) {
            (None, false) => Content::Object(pending),
            (None, true) => {
                let object = node.unwrap_or_else(|| self.mapping.iris.fresh());
                self.complete(pending, object);
                self.describe(object, properties)?;
                Content::Nothing
            }
            (Some(_), true) => return Err(Fault::new("`rdf:parseType` excludes other attributes")),
            (Some("Collection"), _) => Content::Collection(pending),
            (Some("Resource"), _) => {
                let object = self.mapping.iris.fresh();
                self.complete(pending, object);
                Content::Properties(object, 0)
            }
            (Some(_), _) => {
                self.xml.skip_content()?;
                Content::Object(pending)
            }
        })
    }

    fn close(&mut self) -> Parsed {
        match self.open.pop() {
            Some(Content::Object((subject, predicate, place))) => {
                self.mapping.place.start = place.start;
                let literal = (&*self.xml.text, self.scope.language());
                self.graph.add_literal((subject, predicate), literal, self.mapping);
            }
            content => {
                self.xml.expect_no_text()?;
                if let Some(Content::Collection(pending)) = content {
                    self.complete(pending, v::NIL);
                }
            }
        }
        self.scope.leave();
        Ok(())
    }

    fn complete(&mut self, (subject, predicate, place): Pending, object: Iri) {
        self.graph.add(subject, predicate, Object::Node(object), &place);
    }

    /// Adds the triples that are written as attributes.
    fn describe(&mut self, node: Iri, properties: Vec<(Iri, String)>) -> Parsed {
        for (predicate, value) in properties {
            if predicate == v::TYPE {
                let class = self.mapping.iris.named(&resolve(self.scope.base(), &value))?;
                self.graph.add(node, predicate, Object::Node(class), &self.xml.place);
            } else {
                let literal = (&*value, self.scope.language());
                self.graph.add_literal((node, predicate), literal, self.mapping);
            }
        }
        Ok(())
    }

    /// Sorts the attributes of an element on which `naming` is the one that holds an IRI.
    fn attributes(&mut self, naming: &str) -> Parsed<Attributes> {
        let mut found = Attributes::default();
        let (iris, base) = (&mut self.mapping.iris, self.scope.base());
        for (name, value) in self.xml.attributes.iter().filter(|(name, _)| !Scope::owns(name)) {
            // Early RDF/XML wrote its own attributes without a prefix.
            let (namespace, local) =
                if name.contains(':') { self.scope.expand(name)? } else { (v::RDF, *name) };
            let keyword = if namespace == v::RDF { local } else { "" };
            match keyword {
                "nodeID" if found.node.is_none() => found.node = Some(iris.blank(value)?),
                _ if keyword == naming && found.node.is_none() => {
                    found.node = Some(iris.named(&resolve(base, value))?);
                }
                "ID" => found.id = Some(iris.named(&resolve(base, &format!("#{value}")))?),
                "parseType" => found.parse_type = Some(value.to_string()),
                "datatype" if value.strip_prefix(v::RDF) == Some("XMLLiteral") => {
                    found.parse_type = Some("Literal".to_owned());
                }
                "datatype" => {}
                "" | "type" | "value" | "first" => {
                    found.properties.push((iris.joined(namespace, local)?, value.to_string()));
                }
                _ => return Err(Fault::new(format!("`{}` cannot stand here", excerpt(name)))),
            }
        }
        Ok(found)
    }
}
