//! Folders, manifests, shards and their reports.

use crate::shell::{SAT, Shell, UNSAT, assert_has, hard_formula};

const MANIFEST: &str = "name\tproblem\texpect\toptions
plain\tsat.shoq\tsat
# A comment, and a blank line.

claim\tsat.shoq\tentailed\t--entails 'the claim.txt'
any\tdeep/unsat.shoq\t?
typo\ttypo.txt\trefused
";

fn project() -> Shell {
    Shell::with(&[
        ("in/sat.shoq", SAT),
        ("in/deep/unsat.shoq", UNSAT),
        ("in/the claim.txt", "a : <r>true;"),
        ("in/typo.txt", "a : (p;"),
        ("in/.hidden/typo.shoq", "a : (p;"),
        ("in/list.tsv", MANIFEST),
    ])
}

#[test]
fn a_folder_is_solved_and_checked_in_the_order_of_its_paths() {
    let shell = project();
    let solved =
        shell.run("shoq solve in --certify").exits(0).says("passed over 3 files").says("2 ok");
    solved.prints("ok      in/deep/unsat.shoq: unsat\nok      in/sat.shoq: sat\n");
    assert_has(&shell.ok("shoq-check in"), "ok      in/sat.shoq: verified sat\n");
    shell.run("shoq-check in --expect sat").exits(1).says("1 ok, 1 failed");
    shell.write("in/sat.shoq", "a : q;");
    assert_has(
        &shell.run("shoq-check in").exits(1).says("stale").out,
        "FAILED  in/sat.shoq: rejected",
    );
}

#[test]
fn the_checker_also_finds_a_certificate_whose_ending_replaces_the_problems() {
    let shell = Shell::with(&[("p.shoq", SAT), ("p.txt", "notes")]);
    assert_eq!(
        shell.ok("shoq solve p.shoq --cert p.cert; shoq-check ."),
        "sat\nok      ./p.shoq: verified sat\n"
    );
}

#[test]
fn a_missing_certificate_or_an_empty_batch_does_not_pass() {
    let shell = project();
    shell.run("shoq-check --batch in/sat.shoq").exits(2).says("in/sat.shoq.cert: cannot be read");
    shell.run("mkdir empty; shoq-check empty").refuses("empty holds no problem");
    shell.run("printf 'problem\\texpect\\ngone\\trefused' > m.tsv; shoq solve m.tsv").exits(2);
}

#[test]
fn a_manifest_gives_each_problem_its_question_and_its_expectation() {
    let shell = project();
    let solved = shell.ok("shoq solve in/list.tsv --cert-dir certs");
    assert_eq!(
        solved,
        "ok      plain: sat\nok      claim: entailed\nok      any: unsat\nok      typo: refused\n"
    );
    assert_eq!(shell.ok("ls certs"), "any.cert\nclaim.cert\nplain.cert\n");
    shell
        .run("cd in/deep; shoq-check ../list.tsv --cert-dir ../../certs")
        .exits(0)
        .says("3 ok")
        .says("passed over 1 problem");
    shell.write("in/typo.txt", SAT);
    shell.run("shoq solve in/list.tsv").exits(1).says("expected a refusal");
}

#[test]
fn a_manifest_from_a_spreadsheet_reads_alike() {
    let shell = project();
    let saved = "\u{feff}Problem \t\"Expect\"\t\r\n\t\t\r\n\"in/sat.shoq\"\tSAT\t\r\n";
    shell.write("m.tsv", saved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_eq!(shell.ok("shoq solve m.tsv"), "ok      in/sat.shoq: sat\n");
}

#[test]
fn a_faulty_manifest_is_refused_with_its_line() {
    let shell = Shell::with(&[("p", SAT)]);
    for (manifest, complaint) in [
        ("p\tsat", "m.tsv:1: a manifest starts with the names of its columns"),
        ("problem\texpected\np\tsat", "m.tsv:1: unknown column `expected`"),
        ("problem\tproblem\np\tp", "m.tsv:1: the column `problem` stands twice"),
        ("problem\texpect\n\np\tmaybe", "m.tsv:3: cannot expect `maybe`"),
        ("problem\np\tunsat", "m.tsv:2: `unsat` stands in a column without a name"),
        ("problem\toptions\np\t--cert p", "m.tsv:2: unexpected argument '--cert'"),
        ("problem\toptions\np\t\np\t--logic S4", "would share the certificate"),
        ("problem\tcert\np\tp", "is also an input"),
    ] {
        shell.write("m.tsv", manifest);
        shell.run("shoq solve m.tsv --certify").refuses(complaint);
    }
}

#[test]
fn each_problem_has_its_own_time_and_the_lowest_failure_is_the_exit_code() {
    let shell = Shell::with(&[("hard", &hard_formula()), ("sat", SAT), ("typo", "(")]);
    let run = shell.run("shoq solve hard sat --timeout 1 --threads 1");
    run.exits(3).prints("UNKNOWN hard: unknown\nok      sat: sat\n");
    shell.run("shoq solve hard typo --timeout 0").exits(2);
    shell.run("shoq solve typo sat --expect unsat").exits(1);
}

#[test]
fn shards_divide_a_batch_without_gap_or_overlap() {
    let shell = project();
    let names = |shard| -> Vec<_> {
        let reports =
            shell.run(&format!("shoq solve in/list.tsv --json --shard {shard}")).exits(0).json();
        reports.iter().map(|report| report["name"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(
        [names("1/3"), names("2/3"), names("3/3")].concat(),
        ["plain", "typo", "claim", "any"]
    );
    assert!(names("5/5").is_empty());
    shell.run("shoq solve in --shard 0/2").refuses("from 1 to N");
}

#[test]
fn junit_is_well_formed_whatever_the_names() {
    let name = "<a&\"b\x1b>.shoq";
    let shell = Shell::with(&[(name, SAT), ("b.shoq", UNSAT), ("c.shoq", "a : \x01;")]);
    let run = shell.run("shoq solve . --expect sat --junit .report").exits(1);
    assert!(!(run.out + &run.err).contains('\x1b'));
    let text = shell.read(".report");
    let document = roxmltree::Document::parse(&text).unwrap();
    let totals =
        ["tests", "failures", "errors"].map(|it| document.root_element().attribute(it).unwrap());
    assert_eq!(totals, ["3", "1", "1"]);
    let cases: Vec<_> =
        document.descendants().filter(|node| node.has_tag_name("testcase")).collect();
    assert_eq!(cases[0].attribute("name"), Some("./<a&\"b\\u{1b}>.shoq"));
    let failure = cases[1].first_element_child().unwrap();
    assert_eq!(failure.attribute("message"), Some("expected sat, but the verdict is unsat"));
}

#[test]
fn the_processes_of_a_killed_batch_end_too() {
    let shell = Shell::with(&[("hard", &hard_formula())]);
    // The child inherits descriptor 3, so `cat` sees the end of its pipe only when the child ends.
    shell.ok("timeout --foreground -s KILL 0.5 shoq solve --batch hard --timeout 30 3>&1 | timeout 20 cat");
}

#[test]
fn each_option_of_a_batch_implies_one() {
    let shell = Shell::with(&[("p", SAT)]);
    shell.ok("shoq solve p --certify");
    for option in ["--batch", "--cert-dir .", "--shard 1/1", "--junit report"] {
        assert_eq!(shell.ok(&format!("shoq-check p {option}")), "ok      p: verified sat\n");
    }
    shell.run("shoq-check --batch -").refuses("cannot take a problem from standard input");
}

#[test]
fn a_name_that_looks_like_an_option_is_a_file() {
    let shell = Shell::with(&[("--valid", SAT), ("m.tsv", "problem\n--valid")]);
    let lines = shell.ok("shoq solve m.tsv --certify && shoq-check m.tsv");
    assert_eq!(lines, "ok      --valid: sat\nok      --valid: verified sat\n");
}

#[test]
fn a_shorter_name_serves_only_the_checker_and_only_if_the_own_is_missing() {
    let shell = Shell::with(&[("p.shoq", SAT), ("p.cert", "another's")]);
    shell.ok("shoq solve p.shoq --certify && shoq-check .");
    assert_eq!(shell.read("p.cert"), "another's");
    shell.run("rm *.cert; shoq-check .").exits(2).says("p.shoq.cert: cannot be read");
}

#[test]
fn a_file_with_a_certificate_is_a_problem_whatever_its_ending() {
    let shell = Shell::with(&[("in/p.txt", SAT)]);
    shell.ok("shoq solve in/p.txt --certify");
    let run = shell.run("shoq-check in").exits(0).prints("ok      in/p.txt: verified sat\n");
    assert!(!run.err.contains("passed over"));
}

#[test]
fn only_a_file_of_several_formulas_has_them_numbered() {
    let files = [("one", "t\nbegin\n7: p0\nend"), ("two", "t\nbegin\n1: p0\n2: false\nend")];
    let lines = Shell::with(&files).ok("shoq solve one two");
    assert_eq!(lines, "ok      one: sat\nok      two#1: sat\nok      two#2: unsat\n");
}

#[test]
fn a_process_that_gives_no_answer_is_neither_a_pass_nor_a_refusal() {
    let manifest = "problem\texpect\toptions\np\trefused\t--valid";
    let shell = Shell::with(&[("p", SAT), ("m.tsv", manifest)]);
    let run = shell.run("shoq solve m.tsv --entails p").exits(2).prints("ERROR   p: no answer\n");
    run.says("ended without an answer").says("cannot be used with");
}

#[test]
fn a_refusal_that_is_expected_has_no_details() {
    let run = project().run("shoq solve in/list.tsv --shard 4/4").exits(0);
    assert!(run.err.starts_with("1 problem in "), "{run:?}");
}

#[test]
fn junit_counts_each_outcome_and_may_take_standard_output() {
    let shell = Shell::with(&[("a", SAT), ("b", UNSAT), ("c", "(")]);
    let run = shell.run("shoq solve a a a b b c --expect sat --junit -").exits(1).says("ok      a");
    assert_has(&run.out, r#"tests="6" failures="2" errors="1""#);
    for element in ["<system-out>sat<", r#"<failure type="unsat""#, r#"<error type="no answer""#] {
        assert_has(&run.out, element);
    }
}

#[test]
fn an_option_that_names_no_file_is_passed_on_as_it_is() {
    let manifest = "problem\tname\toptions\np\town\t--logic K\np\tcommon";
    let shell = Shell::with(&[("in/p", "[r]p -> p;"), ("in/m.tsv", manifest)]);
    let run = shell.run("shoq solve in/m.tsv --valid --logic KT").exits(0);
    run.prints("ok      own: invalid\nok      common: valid\n");
}
