//! Runs what the manual shows, each page from top to bottom in a folder of its own.
//!
//! A block marked `file=NAME` is saved. In a `console` block each `$` line is run, and must print
//! the lines below it, where `[..]` stands for any text. A command may fail only before `echo $?`.
//! With `UPDATE_DOCS=1` in the environment, outputs that differ are written into the pages.

use crate::shell::{Shell, assert_has, workspace};

const UPDATE: &str = "UPDATE_DOCS=1 cargo test --tests docs::";

fn page(name: &str) -> String {
    std::fs::read_to_string(workspace().join(name)).unwrap()
}

fn keep_current(name: &str, current: &str) {
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(workspace().join(name), current).unwrap();
    }
    let stored = page(name);
    let difference = stored.lines().zip(current.lines()).find(|(stored, now)| stored != now);
    assert!(stored == current, "{name} is out of date at {difference:#?}; run {UPDATE}");
}

fn fits(pattern: &str, line: &str) -> bool {
    let Some((start, rest)) = pattern.split_once("[..]") else { return pattern == line };
    let tails =
        |line: &str| (0..=line.len()).any(|at| line.get(at..).is_some_and(|it| fits(rest, it)));
    line.strip_prefix(start).is_some_and(tails)
}

/// The block with the outputs of today. A line keeps its wildcards while it fits.
fn replay(shell: &Shell, block: &str) -> String {
    let (mut current, mut code) = (String::new(), 0);
    for entry in format!("\n{block}").split("\n$ ").skip(1) {
        let (command, shown) = entry.split_once('\n').unwrap_or((entry, ""));
        assert!(code == 0 || command == "echo $?", "a command failed:\n{current}");
        let run = shell.run(&format!("exec 2>&1; (exit {code}); {command}"));
        current += &format!("$ {command}\n");
        for line in run.out.lines() {
            current += shown.lines().find(|pattern| fits(pattern, line)).unwrap_or(line);
            current += "\n";
        }
        code = run.code;
    }
    assert_eq!(code, 0, "a command failed:\n{current}");
    current
}

fn run_page(shell: &Shell, name: &str) {
    let text = page(name);
    let parts = text.split("```").enumerate().map(|(at, part)| {
        let Some((info, block)) = part.split_once('\n').filter(|_| at % 2 == 1) else {
            return part.into();
        };
        if let Some((_, file)) = info.split_once(" file=") {
            shell.write(file, block);
        }
        if info == "console" { format!("console\n{}", replay(shell, block)) } else { part.into() }
    });
    keep_current(name, &parts.collect::<Vec<String>>().join("```"));
}

fn with_examples() -> Shell {
    let shell = Shell::with(&[]);
    let copied = shell
        .command("cp -r \"$EXAMPLES\" .")
        .env("EXAMPLES", workspace().join("examples"))
        .status();
    assert!(copied.unwrap().success());
    shell
}

#[test]
fn readme() {
    let shell = with_examples();
    run_page(&shell, "README.md");
    keep_current("docs/family.svg", &shell.read("family.svg"));
}

#[test]
fn tutorial() {
    run_page(&Shell::with(&[]), "docs/tutorial.md");
    assert_has(&page("docs/tutorial.md"), &page("examples/clinic.ofn"));
}

#[test]
fn commands() {
    let shell = with_examples();
    run_page(&shell, "docs/commands.md");
    let text = page("docs/commands.md");
    let help =
        shell.ok("shoq-check -h; for it in solve classify explain convert; do shoq $it -h; done");
    let options = help.split([' ', ',', ';', '\n']).filter(|word| word.starts_with("--"));
    options.filter(|it| !["--help", "--version"].contains(it)).for_each(|it| assert_has(&text, it));
    let record = &shell.run("shoq solve four.shoq --json").json()[0];
    record.as_object().unwrap().keys().for_each(|field| assert_has(&text, &format!("`{field}`")));
}

/// The repository of the CI page, and the command of its workflow.
fn recipe() -> (Shell, String) {
    let shell = with_examples();
    run_page(&shell, "docs/ci.md");
    let workflow = shell.read(".github/workflows/verify.yml");
    let command =
        workflow.lines().find_map(|line| line.trim().strip_prefix("- run: ")).unwrap().into();
    (shell, command)
}

#[test]
fn the_workflow_passes_with_the_checker_alone_until_a_problem_changes() {
    let (shell, command) = recipe();
    shell.ok("mkdir only && ln -s \"$(command -v shoq-check)\" only");
    shell.ok(&format!("PATH=only; {command}"));
    assert_has(&shell.read("report.xml"), r#"tests="2" failures="0" errors="0""#);
    shell.write("examples/claim.shoq", "ann : doctor;");
    shell.run(&format!("PATH=only; {command}")).exits(1).says("stale");
}

#[test]
#[ignore = "needs pre-commit"]
fn the_hook_stops_a_commit_with_a_stale_certificate() {
    let (shell, _) = recipe();
    let git = "export PRE_COMMIT_HOME=$PWD/.git/cache GIT_CONFIG_GLOBAL=/dev/null; git";
    let commit =
        format!("{git} -c user.name=test -c user.email=test@example.org commit -am change");
    shell.ok(&format!("{git} init && git add . && pre-commit install"));
    shell.run(&commit).exits(0).says("Passed");
    shell.write("examples/claim.shoq", "ann : parent;");
    shell.run(&commit).exits(1).says("stale");
    shell.ok(&format!("shoq solve manifest.tsv --certify && {commit}"));
}

#[test]
fn every_link_leads_to_a_file_and_the_readme_lists_every_page() {
    let pages = std::fs::read_dir(workspace().join("docs")).unwrap();
    let pages = pages.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let pages: Vec<_> = pages.filter(|name| name.ends_with(".md")).collect();
    pages.iter().for_each(|name| assert_has(&page("README.md"), &format!("]({name})")));
    for name in pages.iter().map(String::as_str).chain(["README.md"]) {
        let prose: String = page(name).split('`').step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next()) {
            let path = workspace().join(name).with_file_name(target);
            assert!(target.contains("://") || path.exists(), "{name} links to {target}");
        }
    }
}
