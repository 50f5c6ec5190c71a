//! Any bytes as the XML catalog for an ontology with an import: no panic, no hang, and memory within
//! the limits on expansion.
#![no_main]

use shoq_format::{Reader, limits};

const ONTOLOGY: &str = "Ontology(<urn:whole> Import(<urn:parts:one.ofn>))";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let catalog = folder.path().join("catalog.xml");
    std::fs::write(&catalog, bytes).unwrap();
    std::fs::write(folder.path().join("one.ofn"), "Ontology(<urn:parts:one.ofn>)").unwrap();
    let mut reader = Reader::default();
    reader.catalog = Some(catalog);
    let read = || reader.read_str(ONTOLOGY);
    match shoq_fuzz::in_proportion(bytes.len(), 10 * limits::EXPANSION_BYTES, read) {
        Ok(problems) => assert_eq!(problems.len(), 1),
        Err(error) => shoq_fuzz::assert_printable(&error),
    }
});
