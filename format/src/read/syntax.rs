//! The syntaxes, and how a text shows which one it is in.

use super::cursor::{Comments, Cursor};
use super::lwb;
use std::fmt;

/// A syntax for problems. It is displayed and parsed as its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// The native syntax.
    Native,
    /// InToHyLo, as Spartacus and HTab read it.
    InToHyLo,
    /// The numbered formulas of the Logics Workbench's benchmark.
    Lwb,
    /// OWL in RDF/XML.
    RdfXml,
    /// OWL in Turtle or N-Triples.
    Turtle,
    /// OWL/XML.
    OwlXml,
    /// OWL functional syntax.
    Functional,
    /// OWL Manchester syntax.
    Manchester,
    /// The OBO flat file format.
    Obo,
}

const MANCHESTER_OPENINGS: [&str; 6] =
    ["Prefix", "Ontology", "Class", "ObjectProperty", "AnnotationProperty", "Individual"];
const OBO_OPENINGS: [&str; 8] = [
    "format-version:",
    "data-version:",
    "default-namespace:",
    "date:",
    "ontology:",
    "[Term]",
    "[Typedef]",
    "[Instance]",
];

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[
        Self::Native,
        Self::InToHyLo,
        Self::Lwb,
        Self::RdfXml,
        Self::Turtle,
        Self::OwlXml,
        Self::Functional,
        Self::Manchester,
        Self::Obo,
    ];

    /// What a command line calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Native => "native",
            Self::InToHyLo => "intohylo",
            Self::Lwb => "lwb",
            Self::RdfXml => "rdfxml",
            Self::Turtle => "turtle",
            Self::OwlXml => "owlxml",
            Self::Functional => "functional",
            Self::Manchester => "manchester",
            Self::Obo => "obo",
        }
    }

    /// The syntax that the opening of a text shows. The native syntax has no such opening.
    pub(crate) fn announced_by(text: &str) -> Option<Self> {
        let mut cursor = Cursor::new(text, Comments::Hash);
        cursor.skip_blanks();
        let opening = cursor.rest();
        let word = cursor.word();
        cursor.skip_blanks();
        match (word, cursor.peek()) {
            ("Prefix" | "Ontology", b'(') => Some(Self::Functional),
            (_, b':') if MANCHESTER_OPENINGS.contains(&word) => Some(Self::Manchester),
            _ if is_xml(opening) => Some(xml_syntax(opening)),
            _ if is_turtle(opening, word) => Some(Self::Turtle),
            _ if is_obo(opening) => Some(Self::Obo),
            _ if lwb::first_number(text).is_some() => Some(Self::Lwb),
            _ => Cursor::new(text, Comments::Braces).eat_word("begin").then_some(Self::InToHyLo),
        }
    }
}

/// What stands between the `<` that opens the text and the next `>`.
fn first_tag(text: &str) -> Option<&str> {
    Some(text.strip_prefix('<')?.split_once('>')?.0)
}

fn is_xml(text: &str) -> bool {
    let has_namespace = first_tag(text).is_some_and(|tag| tag.contains("xmlns"));
    has_namespace || text.starts_with("<?") || text.starts_with("<!")
}

/// Tells the two XML syntaxes apart by the root element.
fn xml_syntax(mut text: &str) -> Syntax {
    while let Some((_, markup)) = text.split_once('<') {
        text = match markup.strip_prefix("!--") {
            Some(comment) => comment.split_once("-->").map_or("", |(_, rest)| rest),
            None if markup.starts_with(['?', '!']) => markup,
            None => {
                let tag = markup.split('>').next().unwrap_or_default();
                let name = tag.split([' ', '\t', '\n', '/']).next().unwrap_or_default();
                let is_owl = name.rsplit(':').next() == Some("Ontology") && !tag.contains(":about");
                return if is_owl { Syntax::OwlXml } else { Syntax::RdfXml };
            }
        };
    }
    Syntax::RdfXml
}

fn is_turtle(text: &str, first_word: &str) -> bool {
    let is_directive = |word: &str| {
        let has_iri = || text.lines().next().and_then(|line| line.split_once('<')).is_some();
        (first_word.eq_ignore_ascii_case(word) && has_iri())
            || text.strip_prefix('@').is_some_and(|rest| rest.starts_with(word))
    };
    let is_iri = |tag: &str| tag.contains(':') && !tag.contains(['"', ' ']);
    is_directive("prefix")
        || is_directive("base")
        || text.starts_with("_:")
        || first_tag(text).is_some_and(is_iri)
}

/// An OBO file opens with a header clause or a stanza, perhaps after comments.
fn is_obo(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('!'));
    let has_stanza = |line: &str| line.contains(": ") && text.contains("\n[Term]\n");
    first.is_some_and(|line| OBO_OPENINGS.iter().any(|it| line.starts_with(it)) || has_stanza(line))
}

impl fmt::Display for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.name())
    }
}

impl std::str::FromStr for Syntax {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|it| it.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|syntax| syntax.name()).collect();
            format!("the syntaxes are {}", names.join(", "))
        })
    }
}
