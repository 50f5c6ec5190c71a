//! An output appears whole or not at all, and never harms an input or an earlier output.

use crate::shell::{SAT, Shell, hard_formula};

/// A problem whose certificate has many kilobytes.
fn large() -> String {
    (0..2000).map(|number| format!("name{number} : p;")).collect()
}

#[test]
fn a_full_disk_leaves_the_earlier_output() {
    let shell = Shell::with(&[("p", &large()), ("c", "earlier")]);
    shell.run("trap '' XFSZ; ulimit -f 1; shoq solve p --cert c").refuses("cannot write c");
    assert_eq!((shell.read("c"), shell.listing()), ("earlier".into(), "c p".into()));
    shell.run("shoq solve p --cert /dev/full").refuses("No space left");
    shell.run("shoq solve p > /dev/full").refuses("cannot write to standard output");
}

#[test]
fn a_kill_in_the_middle_of_writing_leaves_no_trace() {
    let shell = Shell::with(&[("p", &large()), ("c", "earlier")]);
    for target in ["c", "new"] {
        let killed = format!("ulimit -c 0 -f 1; shoq solve p --cert {target}; kill -l $?");
        assert_eq!(shell.ok(&killed), "XFSZ\n");
        assert_eq!((shell.read("c"), shell.listing()), ("earlier".into(), "c p".into()));
    }
}

#[test]
fn an_interrupt_or_a_kill_during_the_search_leaves_no_trace() {
    let shell = Shell::with(&[("p", &hard_formula()), ("c", "earlier")]);
    for signal in ["INT", "TERM", "KILL"] {
        let stopped =
            format!("timeout --preserve-status -s {signal} 0.3 shoq solve p --cert c; kill -l $?");
        assert_eq!(shell.ok(&stopped), format!("{signal}\n"));
        assert_eq!((shell.read("c"), shell.listing()), ("earlier".into(), "c p".into()));
    }
}

#[test]
fn a_closed_pipe_fails_a_certificate_but_not_a_verdict() {
    let shell = Shell::with(&[("p", SAT)]);
    let into_closed_pipe = |line| -> crate::shell::Run {
        let mut child = shell.command(&format!("read -r _; {line}"));
        let piped = std::process::Stdio::piped;
        let mut child = child.stdin(piped()).stdout(piped()).stderr(piped()).spawn().unwrap();
        drop(child.stdout.take());
        child.wait_with_output().unwrap().into()
    };
    assert_eq!(into_closed_pipe("shoq solve p --cert c").exits(0).err, "");
    into_closed_pipe("shoq-check p c --expect unsat").exits(1);
    into_closed_pipe("shoq explain p c").exits(0);
    into_closed_pipe("shoq solve p --cert -").refuses("Broken pipe");
}

#[test]
fn standard_output_and_pipes_are_written_in_place() {
    let shell = Shell::with(&[("p", SAT), ("log", "before\n")]);
    shell.ok("shoq solve p --cert c");
    shell.run("shoq solve p --cert /dev/stdout > out && cmp c out").exits(0).says("sat");
    shell.ok("shoq solve p --cert /dev/stdout >> log && tail -n +2 log | cmp c");
    shell.ok("shoq solve p --cert /dev/fd/3 3> third && cmp c third");
    shell.ok("mkdir fd; shoq solve p --cert fd/1 && cmp c fd/1");
    shell.ok("shoq solve p --cert /dev/fd/3 3>> log && tail -n +2 log | cmp <(cat c c)");
    shell.ok("mkfifo pipe; shoq solve p --cert pipe & cmp c pipe && test -p pipe");
    assert_eq!(shell.ok("shoq solve p --cert /dev/null && test -c /dev/null"), "sat\n");
}

#[test]
fn a_symbolic_link_stays_and_its_target_keeps_its_permissions() {
    let shell = Shell::with(&[("p", SAT), ("store/old", "earlier")]);
    shell
        .ok("chmod 640 store/old; ln -s store/old link; ln -s store/new dangling; ln -s loop loop");
    shell.ok("shoq solve p --cert link && test -L link && shoq-check p store/old");
    assert_eq!(shell.ok("stat -c %a store/old"), "640\n");
    shell.ok("shoq solve p --cert dangling && test -L dangling && shoq-check p store/new");
    shell.run("shoq solve p --cert loop").refuses("form a loop");
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_search() {
    let shell = Shell::with(&[("p", &hard_formula()), ("folder/kept", "earlier")]);
    shell.run("shoq solve p --timeout 5 --cert nowhere/c").refuses("cannot write nowhere/c");
    for path in ["folder", "new/", "p/c"] {
        shell.run(&format!("shoq solve p --timeout 5 --cert {path}")).refuses("directory");
    }
    shell.run(&format!("shoq solve p --timeout 5 --cert {}", "c".repeat(300))).refuses("too long");
    shell
        .run("chmod a-w folder/kept; shoq solve p --timeout 5 --cert folder/kept")
        .refuses("read-only");
}

#[test]
fn an_output_that_is_also_an_input_is_refused() {
    let (main, part) = ("Ontology(Import(<urn:part>))", "Ontology(<urn:part>)");
    let catalog = r#"<catalog><uri name="urn:part" uri="part"/></catalog>"#;
    let files = [
        ("p", SAT),
        ("claims", SAT),
        ("main", main),
        ("part", part),
        ("catalog-v001.xml", catalog),
    ];
    let shell = Shell::with(&files);
    shell.ok("ln -s p soft; ln p hard; shoq solve p --cert c.txt");
    for line in [
        "shoq solve p --cert p",
        "shoq solve p --cert ./soft",
        "shoq solve p --cert hard",
        "shoq solve - --cert p < p",
        "shoq solve p --entails claims --cert claims",
        "shoq solve main --cert part",
        "shoq solve main --cert catalog-v001.xml",
        "shoq explain p c.txt -o c.txt",
        "shoq solve p claims --junit claims",
    ] {
        shell.run(line).refuses("is also the input");
    }
    files.iter().for_each(|(name, text)| assert_eq!(shell.read(name), *text));
}
