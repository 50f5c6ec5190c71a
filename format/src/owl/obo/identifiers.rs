//! The IRIs of OBO identifiers, and what the header and the relations' stanzas say about them.

use super::lines::{Stanza, for_each_stanza, unescape};
use crate::owl::fault::Parsed;
use crate::owl::iris::{Iri, Iris};
use crate::owl::vocabulary::PREFIXES;
use hashbrown::{HashMap, HashSet};

pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";

pub(super) struct Identifiers<'a> {
    /// The namespace of identifiers without a prefix.
    unprefixed: String,
    prefixes: HashMap<&'a str, &'a str>,
    /// The cross-reference that a relation without a prefix is short for.
    shorthands: HashMap<&'a str, &'a str>,
    /// The relations that only annotate.
    pub metadata: HashSet<&'a str>,
    /// The relations that lead to a class as an individual.
    pub class_level: HashSet<&'a str>,
    /// All relations that have a stanza.
    pub relations: HashSet<&'a str>,
}

impl<'a> Identifiers<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let (shorthands, metadata, class_level, relations) = Default::default();
        let (unprefixed, prefixes) = (format!("{OBO}TEMP#"), PREFIXES.into_iter().collect());
        let mut all = Self { unprefixed, prefixes, shorthands, metadata, class_level, relations };
        for_each_stanza(text, |stanza| {
            match stanza.kind {
                "" => all.header(stanza),
                "Typedef" => all.relation(stanza),
                _ => {}
            }
            Ok(())
        })?;
        Ok(all)
    }

    fn header(&mut self, header: &Stanza<'a>) {
        if let Some(name) = header.tagged("ontology").next().map(|line| line.value()) {
            self.unprefixed = format!("{}{name}#", if is_url(name) { "" } else { OBO });
        }
        for line in header.tagged("idspace") {
            let mut words = line.value().split_whitespace();
            self.prefixes.extend(words.next().zip(words.next()));
        }
    }

    fn relation(&mut self, stanza: &Stanza<'a>) {
        let Some(id) = stanza.tagged("id").next().map(|line| line.value()) else { return };
        self.relations.insert(id);
        self.metadata.extend(stanza.is("is_metadata_tag").then_some(id));
        self.class_level.extend(stanza.is("is_class_level").then_some(id));
        let references =
            stanza.tagged("xref").filter_map(|it| it.value().split_whitespace().next());
        let is_foreign = |id: &&str| !id.starts_with("BFO:") && !id.starts_with("RO:");
        if let Some(reference) = references.min_by_key(is_foreign).filter(|_| !id.contains(':')) {
            self.shorthands.insert(id, reference);
        }
    }

    pub fn iri(&self, id: &str, iris: &mut Iris) -> Parsed<Iri> {
        let id = unescape(self.shorthands.get(id).unwrap_or(&id));
        match id.split_once(':') {
            _ if is_url(&id) => iris.named(&id),
            None => iris.joined(&self.unprefixed, &id),
            Some((prefix, local)) => match self.prefixes.get(prefix) {
                Some(namespace) => iris.joined(namespace, local),
                None if local.contains('_') => iris.joined(OBO, &[prefix, "#_", local].concat()),
                None => iris.joined(OBO, &[prefix, "_", local].concat()),
            },
        }
    }
}

pub(super) fn is_url(id: &str) -> bool {
    ["http:", "https:", "ftp:", "urn:"].iter().any(|scheme| id.starts_with(scheme))
}
