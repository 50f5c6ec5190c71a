//! Time and memory end a run with `unknown`, wherever it is.

use crate::shell::{SAT, Shell, hard_formula};
use std::process::Stdio;

#[test]
fn a_timeout_ends_the_search_and_writes_no_certificate() {
    let shell = Shell::with(&[("p", &hard_formula())]);
    for engine in ["fast", "tableau"] {
        let run = shell.run(&format!("shoq solve p --timeout 0.2 --cert c --engine {engine}"));
        run.exits(3).prints("unknown\n").says("time ran out");
    }
    assert_eq!(shell.listing(), "p");
}

#[test]
fn a_timeout_covers_reading() {
    let shell = Shell::with(&[]);
    let mut command = shell.command("shoq solve - --timeout 0.1 --json");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let _never_closed = child.stdin.take();
    let run = crate::shell::Run::from(child.wait_with_output().unwrap());
    assert_eq!(run.exits(3).json()[0]["status"], "unknown");
}

#[test]
fn a_numbered_file_keeps_the_verdicts_that_it_has_and_gets_no_certificate() {
    let text = format!("title\nbegin\n1: p0\n2: {}\nend", hard_formula().replace('|', "v"));
    let shell = Shell::with(&[("f", &text)]);
    shell
        .run("shoq solve f --timeout 2 --cert c")
        .exits(3)
        .prints("sat\nunknown\n")
        .says("formula 2");
    assert_eq!(shell.listing(), "f");
}

#[test]
fn a_memory_limit_gives_unknown() {
    let shell = Shell::with(&[("p", &hard_formula()), ("small", SAT)]);
    shell
        .run("shoq solve p --memory 1M --timeout 20")
        .exits(3)
        .prints("unknown\n")
        .says("memory ran out");
    assert_eq!(shell.ok("shoq solve small --memory 1G"), "sat\n");
}

#[test]
fn a_failed_allocation_gives_unknown() {
    let run = Shell::with(&[]).run("truncate -s 900M p; ulimit -v 500000; shoq solve p");
    run.exits(3).prints("unknown\n").says("memory ran out");
}

#[test]
fn an_oversized_certificate_is_refused_by_its_limit_within_a_gigabyte() {
    let shell = Shell::with(&[("p", SAT)]);
    let check = |file| shell.run(&format!("ulimit -v 1000000; shoq-check p {file}"));
    shell.ok("truncate -s 1000000001 c");
    check("c").refuses("c: past the limit of 1000000000 bytes in a file");
    check("- < /dev/zero").refuses("past the limit of 500000000 bytes from a pipe");
}
