//! The IRI under which a name is written to an ontology.

use super::iris::is_absolute;
use super::vocabulary::OWL;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use std::borrow::Cow;

const NAMESPACE: &str = "urn:shoq:name#";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'_').remove(b'-');
const BUILT_IN: [&str; 4] = ["Thing", "Nothing", "topObjectProperty", "bottomObjectProperty"];

/// The IRI that stands for a name in OWL output. Distinct names get distinct IRIs.
///
/// An IRI stands for itself, unless OWL fixes its meaning or some syntax cannot hold it.
///
/// ```
/// assert_eq!(shoq_format::iri_of("http://example.org/Cat"), "http://example.org/Cat");
/// assert_eq!(shoq_format::iri_of("black cat"), "urn:shoq:name#black%20cat");
/// ```
pub fn iri_of(name: &str) -> Cow<'_, str> {
    let is_unfit = |c: char| c.is_control() || matches!(c, '<' | '>' | '\u{fffe}' | '\u{ffff}');
    let is_taken = name.starts_with(NAMESPACE)
        || name.strip_prefix(OWL).is_some_and(|local| BUILT_IN.contains(&local));
    if is_absolute(name)
        && name.starts_with(char::is_alphabetic)
        && !is_taken
        && !name.contains(is_unfit)
    {
        return name.into();
    }
    format!("{NAMESPACE}{}", utf8_percent_encode(name, ESCAPED)).into()
}
