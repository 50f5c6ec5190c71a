//! `shoq classify`, and checking and explaining what it writes.

use crate::shell::{Shell, assert_has};

const PETS: &str = "axiom cat -> pet;
axiom pet -> animal;
axiom rock -> ~animal;
axiom pet_rock -> pet & rock;";

const HIERARCHY: &str =
    "cat\tanimal\ncat\tpet\npet\tanimal\npet_rock\thttp://www.w3.org/2002/07/owl#Nothing\n";

fn classified() -> Shell {
    let shell = Shell::with(&[("p", PETS)]);
    let run = shell.run("shoq classify p -o h.tsv --cert c");
    run.exits(0).prints("hierarchy\n").says("unsatisfiable: pet_rock");
    shell
}

#[test]
fn the_hierarchy_goes_to_a_file_or_after_the_verdict() {
    let shell = classified();
    assert_eq!(shell.read("h.tsv"), HIERARCHY);
    assert_eq!(shell.ok("shoq classify p"), format!("hierarchy\n{HIERARCHY}"));
    assert_eq!(shell.ok("shoq classify p -o -"), HIERARCHY);
    assert_eq!(shell.run("shoq classify p --json").json()[0]["unsatisfiable"][0], "pet_rock");
    shell.ok("shoq classify p --threads 1 --cert one && cmp c one");
    for file in ["h.tsv", "h.owl", "h.ofn"] {
        shell.ok(&format!("shoq classify p -o {file} --cert c"));
        assert_eq!(shell.ok(&format!("shoq-check p c --hierarchy {file}")), "verified hierarchy\n");
    }
    assert_eq!(shell.ok("shoq-check p c --hierarchy - < h.tsv"), "verified hierarchy\n");
    shell.run("shoq classify p -o h.png").refuses("choose .tsv");
}

#[test]
fn a_line_added_or_removed_is_rejected() {
    let shell = classified();
    for (text, reason) in [
        (format!("{HIERARCHY}pet\tcat\n"), "line 5"),
        (HIERARCHY.replace("cat\tpet\n", ""), "missing"),
    ] {
        shell.write("h.tsv", text);
        shell.run("shoq-check p c --hierarchy h.tsv").exits(1).prints("rejected\n").says(reason);
        shell.run("shoq classify p --expect h.tsv").exits(1).says(reason);
    }
    shell.run("shoq-check p c --hierarchy c").refuses("is a certificate");
    shell.run("shoq-check p c").exits(1).says("needs `--hierarchy FILE`");
}

#[test]
fn both_binaries_can_fail_on_an_unsatisfiable_class() {
    let shell = classified();
    shell.write(
        "m.tsv",
        "problem\texpect\tcert\toptions\np\thierarchy:h.tsv\tc\t--fail-on-unsatisfiable",
    );
    for line in [
        "shoq classify p --fail-on-unsatisfiable",
        "shoq-check p c --hierarchy h.tsv --fail-on-unsatisfiable",
        "shoq solve m.tsv",
        "shoq-check m.tsv",
    ] {
        shell.run(line).exits(1).says("1 class is unsatisfiable").says("pet_rock");
    }
    shell
        .run("echo 'a : false;' | shoq classify - --fail-on-unsatisfiable")
        .exits(1)
        .says("no model");
    let classify =
        |text| shell.run(&format!("echo '{text}' | shoq classify - --fail-on-unsatisfiable"));
    classify("axiom p -> q;").exits(0);
    classify("axiom ~p & ~q;").exits(1).says("2 classes are unsatisfiable");
    shell.run("shoq-check m.tsv --hierarchy h.tsv").refuses("is for one problem");
    shell.run("shoq-check p c --fail-on-unsatisfiable").refuses("needs --hierarchy");
}

#[test]
fn two_outputs_appear_together_or_not_at_all() {
    let shell = Shell::with(&[("p", PETS)]);
    shell.run("shoq classify p -o h.tsv --cert /dev/full").refuses("No space left");
    shell.run("shoq classify p -o h.tsv --cert ./h.tsv").refuses("two outputs");
    assert_eq!(shell.listing(), "p");
    shell.ok("ln -s /dev/null null.tsv; shoq classify p -o null.tsv --cert /dev/null");
}

#[test]
fn with_axioms_left_out_the_hierarchy_is_partial() {
    let shell = Shell::with(&[(
        "p",
        "Prefix(:=<urn:x:>) Ontology(SymmetricObjectProperty(:r) SubClassOf(:A :B))",
    )]);
    shell.run("shoq classify p").refuses("--skip-unsupported leaves these out");
    assert_eq!(
        shell.ok("shoq classify p --skip-unsupported -o h.tsv --cert c"),
        "partial hierarchy\n"
    );
    assert_eq!(
        shell.ok("shoq-check p c --skip-unsupported --hierarchy h.tsv"),
        "verified partial hierarchy\n"
    );
}

#[test]
fn a_subsumption_is_explained_by_a_proof_and_its_absence_by_a_model() {
    let shell = classified();
    let explain = |options| shell.ok(&format!("shoq explain p c {options}"));
    for options in
        ["--class cat --subclass-of animal", "--class cat --subclass-of animal --minimal"]
    {
        assert_has(
            &explain(options),
            "S1  p:1: axiom cat -> pet;\n  S2  p:2: axiom pet -> animal;\n",
        );
        assert!(!explain(options).contains("rock"));
    }
    assert_has(&explain(""), "pet_rock is unsatisfiable");
    assert_has(&explain("--class pet_rock --subclass-of cat"), "p:3: axiom rock -> ~animal;");
    assert_has(&explain("--class pet --subclass-of cat"), "animal, pet  ");
    assert_has(&explain("--class rock"), "<- an instance");
    shell.run("shoq explain p c --class Cat").refuses("no class `Cat`, but it has cat");
}

#[test]
fn a_class_is_chosen_by_any_of_its_names() {
    let ontology = r#"Prefix(:=<http://example.org/>) Ontology(SubClassOf(:GO_1 owl:Nothing)
        AnnotationAssertion(rdfs:label :GO_1 "cell part") SubClassOf(:B <http://example.org/more#B>))"#;
    let shell = Shell::with(&[("p", ontology)]);
    shell.ok("shoq classify p --cert c");
    for name in ["http://example.org/GO_1", "cell part", "GO_1", "GO:1", "obo:GO_1"] {
        let explanation =
            shell.ok(&format!("shoq explain p c --class '{name}' --subclass-of owl:Nothing"));
        assert_has(&explanation, "'cell part' is unsatisfiable");
    }
    shell.run("shoq explain p c --class B").refuses("names several classes");
}
