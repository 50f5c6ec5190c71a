//! The IRIs and blank nodes of an ontology, and what is known of each.

use super::fault::{Fault, Parsed, excerpt};
use super::vocabulary as v;
use crate::{Cause, Names, limits};
use std::borrow::Cow;

/// An IRI or a blank node, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Iri(pub u32);

impl Iri {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an IRI may stand for. Punning gives one IRI several kinds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Blank,
    Class,
    Datatype,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
    Ontology,
}

/// The bytes that prefixes, bases, entities and shared lists may still expand to.
pub(super) struct Allowance(usize);

impl Allowance {
    /// The allowance of a document of this many bytes.
    pub fn new(bytes: usize) -> Self {
        Self(bytes.saturating_mul(limits::EXPANSION_RATIO).max(limits::EXPANSION_BYTES))
    }

    pub fn spend(&mut self, bytes: usize) -> Parsed {
        self.0 = self.0.checked_sub(bytes).ok_or_else(|| {
            Fault::limit(
                limits::EXPANSION_RATIO,
                "times the file's size for the expansion of entities, prefixes and lists",
            )
        })?;
        Ok(())
    }
}

/// The table of IRIs.
///
/// A blank node is in it under a name that starts with `_` and holds `:`, as no IRI does.
pub(super) struct Iris {
    names: Names<u32>,
    kinds: Vec<u8>,
    /// The number of the document under way. Blank nodes are local to their document.
    document: u32,
    unlabelled: usize,
    pub allowance: Allowance,
    joined: String,
}

impl Iris {
    pub fn new() -> Self {
        let (names, kinds, joined) = Default::default();
        let allowance = Allowance::new(0);
        let mut iris = Self { names, kinds, document: 0, unlabelled: 0, allowance, joined };
        for (namespace, local) in v::ALL {
            iris.add(&[*namespace, local].concat());
        }
        let datatypes =
            [v::LITERAL, v::PLAIN_LITERAL, v::XML_LITERAL, v::LANG_STRING, v::REAL, v::RATIONAL];
        let notes = [v::LABEL, v::COMMENT, v::SEE_ALSO, v::IS_DEFINED_BY, v::DEPRECATED];
        let versions =
            [v::VERSION_INFO, v::PRIOR_VERSION, v::COMPATIBLE_WITH, v::INCOMPATIBLE_WITH];
        for (kind, members) in [
            (Kind::Class, &[v::THING, v::NOTHING][..]),
            (Kind::ObjectProperty, &[v::TOP_PROPERTY, v::BOTTOM_PROPERTY]),
            (Kind::DataProperty, &[v::TOP_DATA_PROPERTY, v::BOTTOM_DATA_PROPERTY]),
            (Kind::Datatype, &datatypes),
            (Kind::AnnotationProperty, &notes),
            (Kind::AnnotationProperty, &versions),
        ] {
            members.iter().for_each(|&iri| iris.declare(iri, kind));
        }
        iris
    }

    /// Turns to a document of this many bytes.
    pub fn enter(&mut self, document: u32, bytes: usize) {
        (self.document, self.unlabelled) = (document, 0);
        self.allowance = Allowance::new(bytes);
    }

    fn add(&mut self, name: &str) -> Iri {
        let iri = Iri(self.names.intern(name));
        if iri.index() == self.kinds.len() {
            self.kinds.push(0);
            if name.starts_with(v::XSD) {
                self.declare(iri, Kind::Datatype);
            }
        }
        iri
    }

    /// The IRI with this text.
    pub fn named(&mut self, text: &str) -> Parsed<Iri> {
        self.allowance.spend(text.len())?;
        if let Some(label) = text.strip_prefix("_:") {
            return self.blank(label);
        }
        let known = self.kinds.len();
        let iri = self.add(text);
        let is_new = iri.index() == known;
        if is_new && text.contains('\0') {
            return Err(Cause::Nul.into());
        }
        if text.starts_with('_') && text.contains(':') {
            return Err(Fault::new(format!("{:?} is not an IRI", excerpt(text))));
        }
        Ok(iri)
    }

    /// The IRI whose text is `namespace` followed by `local`.
    pub fn joined(&mut self, namespace: &str, local: &str) -> Parsed<Iri> {
        let mut text = std::mem::take(&mut self.joined);
        text.clear();
        text.extend([namespace, local]);
        let iri = self.named(&text);
        self.joined = text;
        iri
    }

    /// The blank node with this label in the document under way.
    pub fn blank(&mut self, label: &str) -> Parsed<Iri> {
        self.allowance.spend(label.len())?;
        Ok(self.add_blank(&match self.document {
            0 => format!("_:{label}"),
            document => format!("_{document}:{label}"),
        }))
    }

    /// A blank node that no label refers to.
    pub fn fresh(&mut self) -> Iri {
        self.unlabelled += 1;
        self.add_blank(&format!("_n{}:{}", self.document, self.unlabelled))
    }

    fn add_blank(&mut self, name: &str) -> Iri {
        let node = self.add(name);
        self.declare(node, Kind::Blank);
        node
    }

    pub fn text(&self, iri: Iri) -> &str {
        self.names.name(iri.0)
    }

    /// The IRI as functional syntax and Turtle write it.
    pub fn show(&self, iri: Iri) -> String {
        let text = self.text(iri);
        let short = |(prefix, namespace): &(&str, &str)| {
            text.strip_prefix(namespace).map(|local| format!("{prefix}:{local}"))
        };
        match text.strip_prefix('_') {
            Some(label) if self.is(iri, Kind::Blank) => {
                format!("_:{}", label.trim_start_matches(':').replace(':', "_"))
            }
            _ => v::PREFIXES.iter().find_map(short).unwrap_or_else(|| format!("<{text}>")),
        }
    }

    pub fn declare(&mut self, iri: Iri, kind: Kind) {
        self.kinds[iri.index()] |= 1 << kind as u8;
    }

    pub fn is(&self, iri: Iri, kind: Kind) -> bool {
        self.kinds[iri.index()] & 1 << kind as u8 != 0
    }
}

/// Whether the reference starts with a scheme.
pub(super) fn is_absolute(reference: &str) -> bool {
    let in_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    let length = reference.bytes().take_while(in_scheme).count();
    length > 0 && reference.as_bytes().get(length) == Some(&b':')
}

/// Resolves a reference as RFC 3986 says. Without a base it stays relative: the meaning of a file
/// does not depend on where the file lies.
pub(super) fn resolve<'a>(base: &str, reference: &'a str) -> Cow<'a, str> {
    let reference = reference.trim_ascii();
    if base.is_empty() || is_absolute(reference) || reference.starts_with("_:") {
        return reference.into();
    }
    let document = base.split('#').next().unwrap_or(base);
    if reference.is_empty() || reference.starts_with('#') {
        return [document, reference].concat().into();
    }
    oxiri::IriRef::parse_unchecked(document).resolve_unchecked(reference).into_inner().into()
}
