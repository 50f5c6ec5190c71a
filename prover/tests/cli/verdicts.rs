//! Questions, verdicts, exit codes, and what the checker says of a certificate that does not fit.

use crate::shell::{SAT, Shell, UNSAT};
use shoq_format::certificate::{Claim, Header, Model, Record, Writer};
use shoq_format::{Logic, Nominal, Question, Reader, Task};

const NUMBERED: &str = "title\nbegin\n1: box p0 -> p0\n2: p0 v ~p0\n3: box p0 -> box box p0\nend\n";

#[test]
fn each_question_gets_its_verdict_and_the_checker_agrees() {
    let claims = [("yes", "a : <r>true;"), ("no", "a : p;")];
    let shell =
        Shell::with(&[("sat", SAT), ("unsat", UNSAT), ("t", "[r]p -> p;"), claims[0], claims[1]]);
    for (problem, question, verdict) in [
        ("sat", "", "sat"),
        ("unsat", "", "unsat"),
        ("t", "--valid", "invalid"),
        ("t", "--valid --logic kt", "valid"),
        ("sat", "--entails yes", "entailed"),
        ("sat", "--entails no", "not-entailed"),
    ] {
        for engine in ["--engine fast", "--engine tableau", "--blocking anywhere"] {
            let solved = shell.run(&format!("shoq solve {problem} {question} {engine} --cert c"));
            assert_eq!(solved.exits(0).prints(&format!("{verdict}\n")).err, "");
            let checked =
                shell.run(&format!("shoq-check {problem} c {question} --expect {verdict}"));
            assert_eq!(checked.exits(0).prints(&format!("verified {verdict}\n")).err, "");
        }
    }
}

#[test]
fn an_unexpected_verdict_is_printed_and_exits_with_one() {
    let shell = Shell::with(&[("p", SAT)]);
    shell
        .run("shoq solve p --cert c --expect unsat")
        .exits(1)
        .prints("sat\n")
        .says("expected unsat");
    shell.run("shoq-check p c --expect unsat").exits(1).prints("verified sat\n");
}

#[test]
fn bad_usage_and_bad_problems_exit_with_two() {
    let beyond = "transitive t; t <= r;\na : atmost(1, r, p);";
    let shell = Shell::with(&[("p", SAT), ("typo", "a : p;\nb : (q;"), ("beyond", beyond)]);
    shell.run("shoq p").refuses("`shoq solve PROBLEM`");
    shell.run("shoq solve missing").refuses("missing: cannot be read");
    shell.run("shoq solve typo").refuses("typo:2:");
    shell.run("shoq solve beyond").refuses("beyond:2:").says("`t` <= `r`");
    shell.run("shoq solve p --valid --entails p").refuses("cannot be used with");
    shell.run("shoq solve p --timeout soon").refuses("number of seconds");
    shell.run("shoq solve p --memory 3X").refuses("such as 500M");
    shell.run("shoq solve p --engine fast --blocking chain").refuses("--engine tableau");
    shell.run("shoq solve p --syntax lwb").refuses("p:1:");
    shell.run("shoq-check p").refuses("then its certificate");
    shell.run("shoq-check p missing").refuses("missing: cannot be read");
    shell.run("shoq-check - -").refuses("only one input");
}

#[test]
fn a_problem_or_a_certificate_comes_from_standard_input() {
    let shell = Shell::with(&[("p", UNSAT)]);
    assert_eq!(
        shell.ok("shoq solve - --cert c < p && shoq-check - c < p"),
        "unsat\nverified unsat\n"
    );
    shell.run("shoq solve p --cert - | shoq-check p -").exits(0).prints("verified unsat\n");
}

#[test]
fn no_stream_is_read_twice_and_taken_for_an_empty_text() {
    let shell = Shell::with(&[("p", SAT), ("q", SAT), ("false", "a : q;"), ("unsat", UNSAT)]);
    shell.run("cat p | shoq solve /dev/stdin --entails -").refuses("only one input");
    shell.run("mkfifo pipe; timeout 20 shoq solve pipe --entails ./pipe").refuses("only one input");
    assert_eq!(shell.ok("cat p | shoq solve - --entails <(cat false)"), "not-entailed\n");
    for line in [
        "shoq solve p q --entails - < false",
        "shoq solve p q --entails <(cat false)",
        "shoq solve --batch /dev/stdin < unsat",
        "shoq-check --batch p --entails - < false",
    ] {
        assert!(!shell.run(line).exits(2).says("a batch reads only files").out.contains("ok"));
    }
}

#[test]
fn swapped_arguments_are_called_that() {
    let shell = Shell::with(&[("p", SAT)]);
    shell.ok("shoq solve p --cert c");
    shell.run("shoq-check c p").refuses("are the arguments swapped?");
    shell.run("shoq explain c p").refuses("are the arguments swapped?");
    shell.run("shoq-check p p").exits(1).prints("rejected\n").says("not a shoq certificate");
}

#[test]
fn a_stale_certificate_names_the_file_that_changed() {
    let shell = Shell::with(&[("p", UNSAT), ("claims", "a : q;")]);
    shell.ok("shoq solve p --entails claims --cert c");
    shell.write("claims", "a : ~q;");
    let stale = shell.run("shoq-check p c --entails claims");
    stale.exits(1).prints("rejected\n").says("stale").says("claims is not the text");
}

#[test]
fn a_certificate_survives_a_change_of_line_ends() {
    let shell = Shell::with(&[("p", "a : p;\na : ~p;\n")]);
    shell.ok("shoq solve p --cert c");
    shell.write("p", "\u{feff}a : p;\r\na : ~p;\r\n");
    assert_eq!(shell.ok("shoq-check p c"), "verified unsat\n");
}

#[test]
fn a_certificate_for_another_question_names_the_options_that_it_needs() {
    let shell = Shell::with(&[("p", "[r]p -> p;")]);
    shell.ok("shoq solve p --valid --logic S4 --cert c && shoq solve p --entails p --cert e");
    shell
        .run("shoq-check p c --valid")
        .exits(1)
        .says("needs `--valid --logic S4`, and got `--valid`");
    shell.run("shoq-check p e").exits(1).says("needs `--entails FILE`, and got no question option");
}

#[test]
fn a_damaged_certificate_is_rejected() {
    let shell = Shell::with(&[("p", UNSAT)]);
    shell.ok("shoq solve p --cert c && head -c -3 c > short && cat c c > twice && : > empty");
    for file in ["short", "twice", "empty"] {
        shell.run(&format!("shoq-check p {file}")).exits(1).prints("rejected\n");
        shell.run(&format!("shoq explain p {file}")).exits(1).prints("rejected\n");
    }
    shell.run("shoq-check p twice").says("2 certificates, for 1 formula");
    shell.run("shoq-check p empty").says("the file is empty");
    shell.run("gzip c; shoq-check p c.gz").exits(1).says("packed with gzip");
}

#[test]
fn a_numbered_file_gets_a_line_for_each_formula_whatever_the_threads() {
    let shell = Shell::with(&[("f", NUMBERED)]);
    for threads in [1, 3] {
        let solve =
            format!("shoq solve f --valid --logic KT --threads {threads} --cert c{threads}");
        assert_eq!(shell.ok(&solve), "valid\nvalid\ninvalid\n");
    }
    shell.ok("cmp c1 c3");
    let check = |more| shell.run(&format!("shoq-check f --valid --logic KT {more}"));
    check("c1").exits(0).prints("verified valid\nverified valid\nverified invalid\n");
    check("c1 --expect valid").exits(1).says("formula 3: expected valid");
    check("c1 --index 3").exits(0).prints("verified invalid\n");
    shell.ok("shoq solve f --valid --logic KT --index 2 --cert one");
    check("one").exits(1).prints("rejected\n").says("1 certificate, for 3 formulas");
    check("one --index 1").exits(1).says("--index 2");
    shell.run("shoq-check f c1 --index 1").exits(1).says("no certificate for `satisfiable");
}

#[test]
fn the_json_of_the_checker_is_an_audit_record() {
    let shell = Shell::with(&[("p", UNSAT)]);
    let solved = &shell.run("shoq solve p --cert c --json").exits(0).json()[0];
    let record = &shell.run("shoq-check p c --json").exits(0).json()[0];
    let digest = |file| shell.ok(&format!("sha256sum {file}"))[..64].to_owned();
    for report in [solved, record] {
        assert_eq!(report["schema"], 1);
        assert_eq!(report["version"], env!("CARGO_PKG_VERSION"));
        assert_eq!([&report["status"], &report["verdict"]], ["verified", "unsat"]);
        assert_eq!(report["question"], "satisfiable --logic K");
        assert_eq!(report["inputs"][0]["sha256"], digest("p"));
        assert_eq!(report["certificate"]["sha256"], digest("c"));
    }
    for phase in ["reading", "solving", "checking", "writing", "total"] {
        assert!(solved["seconds"][phase].is_f64(), "{phase}");
        shell.run("shoq solve p --stats").prints("unsat\n").says(phase);
    }
    assert_eq!(shell.run("shoq solve p --json --no-check").json()[0]["status"], "unchecked");
    assert_eq!(shell.run("shoq-check p p --json").exits(1).json()[0]["status"], "rejected");
    let failed = &shell.run("shoq-check missing c --json --expect sat").exits(2).json()[0];
    let fields = ["program", "problem", "expected", "status"].map(|field| &failed[field]);
    assert_eq!(fields, ["shoq-check", "missing", "sat", "error"]);
}

#[test]
fn with_axioms_left_out_only_a_refutation_counts() {
    let ontology =
        |more| format!("Prefix(:=<urn:x:>) Ontology(SymmetricObjectProperty(:r) {more})");
    let shell = Shell::with(&[
        ("sat", &ontology("")),
        ("unsat", &ontology("ClassAssertion(owl:Nothing :a)")),
    ]);
    shell.run("shoq solve unsat").refuses("SymmetricObjectProperty");
    shell
        .run("shoq solve sat --skip-unsupported")
        .exits(3)
        .prints("unknown\n")
        .says("left out 1 axiom");
    shell.run("shoq solve unsat --skip-unsupported --cert c").exits(0).prints("unsat\n");
    shell
        .run("shoq-check unsat c --skip-unsupported")
        .prints("verified unsat\n")
        .says("left out 1 axiom with SymmetricObjectProperty");
}

#[test]
fn only_a_problem_beyond_the_logic_is_advised_to_skip_axioms() {
    let beyond = "Ontology(SymmetricObjectProperty(<urn:r>))";
    let shell = Shell::with(&[("p", SAT), ("beyond", beyond), ("typo", "(")]);
    let is_advised = |line| shell.run(line).exits(2).err.contains("--skip-unsupported");
    assert!(is_advised("shoq-check beyond p"));
    assert!(!is_advised("shoq-check p p --entails beyond"));
    assert!(!is_advised("shoq-check typo p"));
}

#[test]
fn a_false_statement_is_shown_with_its_place() {
    let shell = Shell::with(&[("p", "axiom true;\n  axiom false;")]);
    let problem = Reader::default().read_path(shell.path("p")).unwrap().remove(0);
    let task = Task::new(problem, Question::Satisfiable, Logic::K).unwrap();
    let (inputs, question) = (task.input_digests(), task.question_digest());
    let mut forgery = Writer::new(&Header { inputs, question, claim: Claim::Model });
    forgery.write(&Record::Nominal("\0root"));
    let names = vec![(Nominal::from(0), 0)];
    forgery.write(&Record::Model(Model { copies: vec![1], names, ..Model::default() }));
    shell.write("c", forgery.finish().as_bytes());
    let run = shell.run("shoq-check p c").exits(1).prints("rejected\n");
    run.says("error: model 0: statement 1 of the problem is false at row 0: p:2:3\n");
}

#[test]
fn the_statistics_of_the_checker_have_the_size_of_the_certificate() {
    let shell = Shell::with(&[("p", SAT)]);
    shell.ok("shoq solve p --cert c");
    let size = shell.ok("stat -c %s c");
    shell.run("shoq-check p c --stats").says(&format!("certificate bytes    {size}"));
}

#[test]
fn with_an_output_on_standard_output_the_answer_goes_aside() {
    let shell = Shell::with(&[("p", SAT)]);
    assert_eq!(shell.run("shoq solve p --cert - > c").exits(0).err, "sat\n");
    shell.run("shoq solve p --json --cert - | cmp c").exits(0).says(r#""verdict":"sat""#);
}
