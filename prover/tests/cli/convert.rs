//! `shoq convert` keeps the verdict.

use crate::shell::Shell;

#[test]
fn a_question_and_a_logic_become_part_of_the_problem() {
    let shell =
        Shell::with(&[("p", "[]p -> [][]p;"), ("roles", "r <= s; s <= t;"), ("claim", "r <= t;")]);
    for (problem, verdict) in [
        ("p", "sat\n"),
        ("p --valid", "sat\n"),
        ("p --valid --logic K4", "unsat\n"),
        ("roles --entails claim", "unsat\n"),
        ("claim --entails roles", "sat\n"),
    ] {
        for file in ["out.shoq", "out.ofn"] {
            assert_eq!(
                shell.ok(&format!("shoq convert {problem} -o {file} && shoq solve {file}")),
                verdict
            );
        }
    }
    assert_eq!(shell.ok("shoq convert p | shoq solve - --valid --logic S4"), "valid\n");
    assert!(shell.ok("shoq convert p --to functional").contains("Ontology("));
}

#[test]
fn what_cannot_be_written_is_refused_and_what_is_left_out_is_listed() {
    let shell = Shell::with(&[("p.ofn", "Ontology(SymmetricObjectProperty(<urn:r>))")]);
    shell.run("shoq convert p.ofn -o p.ttl").refuses("choose .shoq or .ofn");
    shell.run("shoq convert p.ofn -o p.ofn").refuses("is also the input");
    shell.run("shoq convert p.ofn --skip-unsupported").exits(0).says("left out 1 axiom");
}
