//! The options that say where OWL imports are.

use crate::shell::Shell;

const MANIFEST: &str = "name\tproblem\texpect\toptions
named\tmain\tunsat\t--import urn:part?v=1=parts/unsat
listed\tmain\tsat\t--catalog parts/catalog
";

fn project() -> Shell {
    Shell::with(&[
        ("in/main", "Ontology(Import(<urn:part?v=1>))"),
        ("in/parts/sat", "Ontology()"),
        ("in/parts/unsat", "Ontology(SubClassOf(owl:Thing owl:Nothing))"),
        ("in/parts/catalog", r#"<catalog><uri name="urn:part?v=1" uri="sat"/></catalog>"#),
        ("in/list.tsv", MANIFEST),
    ])
}

#[test]
fn an_import_is_read_from_the_file_that_is_named() {
    let shell = project();
    let import = "--import 'urn:part?v=1=in/parts/unsat'";
    assert_eq!(shell.ok(&format!("shoq solve in/main {import} --cert c")), "unsat\n");
    assert_eq!(shell.ok(&format!("shoq-check in/main c {import}")), "verified unsat\n");
    let other = shell.run("shoq-check in/main c --catalog in/parts/catalog");
    other.exits(1).says("sat is not the text");
    shell.run("shoq-check in/main c --import urn:part").refuses("then `=`, then the file");
}

#[test]
fn a_manifest_names_imports_from_its_own_folder() {
    let shell = project();
    shell.run("shoq solve in/list.tsv --certify && shoq-check in/list.tsv").exits(0).says("2 ok");
    for input in ["in/parts/unsat", "in/parts/catalog"] {
        shell.run(&format!("shoq-check in/list.tsv --junit {input}")).refuses("is also the input");
    }
}

#[test]
fn a_certificate_that_was_made_with_more_files_is_stale() {
    let shell = project();
    shell.ok("shoq solve in/main --catalog in/parts/catalog --cert c");
    shell.run("shoq-check in/parts/sat c").exits(1).says("made for other input: it is stale");
}
