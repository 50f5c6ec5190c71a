//! Colour, progress, help, completions and manual pages.

use crate::shell::{SAT, Shell, assert_has, hard_formula};

fn at_terminal(shell: &Shell, line: &str) -> String {
    shell.run(&format!("SHELL=$BASH script -qec '{line}' /dev/null")).out
}

#[test]
fn colour_needs_a_terminal_and_honours_no_color() {
    let shell = Shell::with(&[("p", SAT)]);
    assert_has(&at_terminal(&shell, "shoq solve p"), "\x1b[32msat");
    assert_has(&at_terminal(&shell, "shoq-check p missing"), "\x1b[31merror:");
    assert!(!at_terminal(&shell, "NO_COLOR=1 shoq solve p --expect unsat").contains("\x1b[3"));
    assert!(!shell.run("shoq solve p --expect unsat 2>&1").out.contains('\x1b'));
}

#[test]
fn progress_shows_only_at_a_terminal_and_is_erased() {
    let shell = Shell::with(&[("p", &hard_formula())]);
    let screen = at_terminal(&shell, "NO_COLOR=1 shoq solve p --timeout 2");
    assert_has(&screen, " s  working");
    assert_has(&screen, "\r\x1b[Kunknown");
    let slowly = |line| at_terminal(&shell, &format!("{line} <(sleep 1.5) c"));
    assert_has(&slowly("shoq-check"), " s  checking");
    assert_has(&slowly(": | shoq-check --entails -"), " s  checking");
    assert!(!slowly("TERM=dumb shoq-check").contains("checking"));
    assert!(!slowly("shoq-check --entails -").contains("checking"), "it would erase what is typed");
    assert_eq!(shell.run("shoq solve p --timeout 0.8").err, "note: time ran out\n");
}

#[test]
fn the_progress_of_a_batch_counts_answers_that_wait_to_be_shown() {
    let shell = Shell::with(&[("slow", &hard_formula()), ("quick", SAT)]);
    let screen = at_terminal(&shell, "shoq solve --batch slow quick --threads 2 --timeout 2");
    assert_has(&screen, " s  1 of 2 done");
}

#[test]
fn each_command_has_examples_and_each_binary_a_manual_and_completions() {
    let shell = Shell::with(&[]);
    for command in
        ["shoq", "shoq solve", "shoq classify", "shoq explain", "shoq convert", "shoq-check"]
    {
        assert_has(&shell.ok(&format!("{command} --help")), &format!("Examples:\n  {command} "));
    }
    for binary in ["shoq", "shoq-check"] {
        let page = shell.ok(&format!("{binary} --generate man"));
        [".TH", "\\-\\-entails", "EXIT CODES"].iter().for_each(|part| assert_has(&page, part));
        assert_eq!(page.contains(".SH \"SHOQ SOLVE\""), binary == "shoq");
        for name in ["bash", "zsh", "fish", "powershell"] {
            assert_has(&shell.ok(&format!("{binary} --generate {name}")), "skip-unsupported");
        }
        let complete = "COMP_WORDS=($b --ge); COMP_CWORD=1; $(complete -p $b | grep -o ' _shoq[a-z_-]*') $b --ge $b";
        let line = format!("b={binary}; source <($b --generate bash); {complete}; echo $COMPREPLY");
        assert_eq!(shell.ok(&line), "--generate\n");
    }
}
