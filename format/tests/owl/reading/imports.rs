//! Imports, from local files only.

use super::*;
use std::path::{Path, PathBuf};

/// A fresh folder with these files. Its name has a space.
fn folder(test: &str, files: &[(&str, String)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("imports {test}"));
    let _ = std::fs::remove_dir_all(&folder);
    for (name, text) in files {
        std::fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        std::fs::write(folder.join(name), text).unwrap();
    }
    folder
}

fn catalog(entries: &str) -> (&'static str, String) {
    let root = "catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'";
    ("catalog-v001.xml", format!("<?xml version='1.0'?>\n<{root}>{entries}</catalog>"))
}

#[test]
fn a_catalog_leads_to_files_in_any_syntax_and_cycles_end() {
    let folder = folder(
        "catalog",
        &[
            catalog(
                "<group xml:base='my%20parts/'><uri name='x:b' uri='b.ttl'/></group>
             <rewriteURI uriStartString='y:' rewritePrefix='more/'/>",
            ),
            (
                "a.ofn",
                "Ontology(<x:a> Import(<x:b>) Import(<y:c.omn>) SubClassOf(<x:A> <x:B>))".into(),
            ),
            (
                "my parts/b.ttl",
                turtle("<x:b> owl:imports <x:a> , <y:c.omn> . :B rdfs:subClassOf :C ."),
            ),
            ("more/c.omn", manchester("Import: <d.obo> Class: C SubClassOf: D")),
            ("more/d.obo", obo("import: d.obo\n[Term]\nid: D\nis_a: E")),
        ],
    );
    let problem = Reader::default().read_path(folder.join("a.ofn")).unwrap().remove(0);
    same(&problem, "axiom A -> B; axiom B -> C; axiom C -> D; axiom D -> E;");
    let names = problem.sources.iter().map(|it| Path::new(it.name()).file_name().unwrap());
    assert_eq!(names.collect::<Vec<_>>(), ["a.ofn", "b.ttl", "c.omn", "d.obo"]);
}

#[test]
fn options_come_before_the_catalog_beside_the_problem() {
    let folder = folder(
        "options",
        &[
            catalog("<uri name='x:b' uri='b.ofn'/>"),
            ("other.xml", catalog("<uri name='x:b' uri='c.ofn'/>").1),
            ("a.owx", owl_xml("<Import>x:b</Import>")),
            ("b.ofn", functional("ClassAssertion(:B :a)")),
            ("c.ofn", functional("ClassAssertion(:C :a)")),
        ],
    );
    let read = |reader: Reader| reader.read_path(folder.join("a.owx")).unwrap().remove(0);
    same(&read(Reader::default()), "a : B;");
    same(&read(reader(|it| it.catalog = Some(folder.join("other.xml")))), "a : C;");
    same(&read(reader(|it| it.imports.push(("x:b".into(), folder.join("c.ofn"))))), "a : C;");
}

#[test]
fn declarations_cross_files_and_blank_nodes_do_not() {
    let folder = folder(
        "scope",
        &[
            ("a.ofn", functional("Import(<b.ttl>) ClassAssertion(:A _:x)")),
            ("b.ttl", turtle("<x:b> owl:imports <c.ofn> . :a :note :b .")),
            ("c.ofn", functional("Declaration(AnnotationProperty(:note)) ClassAssertion(:B _:x)")),
        ],
    );
    let problem = Reader::default().read_path(folder.join("a.ofn")).unwrap().remove(0);
    same(&problem, "anonymous : A; anonymous : B;");
    assert_eq!(problem.signature.nominals.len(), 2);
}

#[test]
fn a_missing_import_is_an_error_even_when_skipping() {
    let skipping = reader(|it| it.skip_unsupported = true);
    for text in [
        functional("Import(<x:b>)"),
        turtle("<x:a> owl:imports <x:b> . <x:b> a owl:Ontology ."),
        manchester("Import: <x:b>"),
        obo("import: x:b"),
    ] {
        let error = error_with(&skipping, &text);
        assert!(matches!(&error.cause, Cause::MissingImport(iri) if iri == "x:b"), "{error}");
        assert_eq!(error.place.unwrap().line, 3);
    }
}

#[test]
fn a_fault_names_the_imported_file() {
    for (target, cause) in [
        ("broken.ofn", "broken.ofn:3:1: wrong number"),
        ("native.shoq", "native.shoq:1:1: this file is imported, but is in no syntax of OWL"),
        ("absent.ofn", "absent.ofn: cannot be read"),
        ("sub", "must be a regular file"),
        ("x:elsewhere", "no local file is known for the import <x:b>"),
    ] {
        let folder = folder(
            "faults",
            &[
                catalog(&format!("<uri name='x:b' uri='{target}'/>")),
                ("a.ofn", functional("Import(<x:b>)")),
                ("broken.ofn", functional("SubClassOf(:A)")),
                ("native.shoq", "p;".into()),
                ("sub/file", String::new()),
            ],
        );
        let message = Reader::default().read_path(folder.join("a.ofn")).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
