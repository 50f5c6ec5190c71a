//! Any bytes as OWL: no panic, no hang, and memory within the limits on expansion.
#![no_main]

use shoq_format::{Syntax, limits};

const SYNTAXES: [Syntax; 6] = [
    Syntax::RdfXml,
    Syntax::Turtle,
    Syntax::OwlXml,
    Syntax::Functional,
    Syntax::Manchester,
    Syntax::Obo,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for syntax in SYNTAXES {
        shoq_fuzz::read_as(bytes, Some(syntax), 10 * limits::EXPANSION_BYTES);
    }
});
