//! The benchmark command, on stand-ins whose answers are known and on results whose ratios are.

use flate2::write::GzEncoder;
use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempDir;

/// A script cannot be run while a process that another test forked has it open for writing.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

struct Folder {
    path: TempDir,
    _turn: MutexGuard<'static, ()>,
}

impl Folder {
    /// With a prover that acts on the first word of its problem, and a checker that confirms `sat`.
    fn new() -> Self {
        let _turn = ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = Self { path: TempDir::new().unwrap(), _turn };
        let prover = r#"read word rest < "$2"
            case $word in slow) exit 3;; outside) exit 2;; broken) exit 101;; esac
            echo "{\"verdict\": \"$word\"}""#;
        folder.script("shoq", prover);
        folder.script("shoq-check", "echo verified sat");
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path.path().join(name)).unwrap()
    }

    fn script(&self, name: &str, body: &str) {
        self.write(name, format!("#!/bin/sh\n{body}\n"));
        fs::set_permissions(self.path.path().join(name), fs::Permissions::from_mode(0o755))
            .unwrap();
    }

    /// The exit code and standard error.
    fn bench(&self, words: &str) -> (i32, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_bench"));
        let output = command
            .args(words.split(' '))
            .args(["-o", "out"])
            .current_dir(&self.path)
            .output()
            .unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    }

    fn outcomes(&self) -> String {
        let raw = self.read("out.tsv");
        let outcomes: Vec<_> =
            raw.lines().skip(1).map(|row| row.split('\t').nth(6).unwrap()).collect();
        outcomes.join(" ")
    }

    /// Raw results from a case, a program, an outcome and seconds.
    fn raw(&self, benchmark: &str, group: &str, rows: &[(&str, &str, &str, f64)]) {
        let header = "benchmark group case program is_peer limit outcome seconds cpu_seconds megabytes \
                      reading solving checking writing states certificate_bytes\n";
        let row = |&(case, program, outcome, seconds): &(&str, &str, &str, f64)| {
            let (is_peer, states) = (program == "peer", (100.0 * seconds) as u64);
            let figures = format!("{seconds}\t{seconds}\t8\t0\t1\t0.5\t0\t{states}\t50");
            format!("{benchmark}\t{group}\t{case}\t{program}\t{is_peer}\t4\t{outcome}\t{figures}\n")
        };
        self.write(
            "raw.tsv",
            header.replace(' ', "\t") + &rows.iter().map(row).collect::<String>(),
        );
    }

    #[track_caller]
    fn shows(&self, file: &str, part: &str) {
        let text = self.read(file);
        assert!(text.contains(part), "{part} is not in\n{text}");
    }
}

#[test]
fn only_an_expected_and_verified_answer_is_solved() {
    let folder = Folder::new();
    let cases = "a sat sat\nb ? sat\nc unsat sat\nd unsat unsat\ne sat slow\nf refused outside\ng sat outside\nh sat broken\n";
    folder.write("list.tsv", format!("name expect text\n{cases}").replace(' ', "\t"));
    assert_eq!(folder.bench("compare list.tsv --bin .").0, 1);
    assert_eq!(folder.outcomes(), "solved solved wrong rejected unknown solved refused crashed");
    folder.shows("out.md", "Wrong answers: 1 for shoq.");
    assert_eq!(folder.bench("compare list.tsv --bin . --match ^[ab]").0, 0);
}

#[test]
fn a_family_is_given_up_after_two_failures_in_a_row() {
    let folder = Folder::new();
    folder.script("generate", "echo $1");
    let sizes = ["slow", "sat", "slow", "slow", "sat"].iter().zip(1..);
    let cases: String = sizes.map(|(word, size)| format!("f.{size}\tsat\t{word}\n")).collect();
    folder.write("list.tsv", format!("name\texpect\tfamily\n{cases}g.1\tsat\tsat\n"));
    assert_eq!(folder.bench("compare list.tsv --bin . --generator ./generate --give-up").0, 0);
    assert_eq!(folder.outcomes(), "unknown solved unknown unknown skipped solved");
    folder.shows("out.md", "skipped and count as unsolved: 1 for shoq.");
    let (code, complaint) = folder.bench("compare list.tsv --bin .");
    assert!(
        code == 2 && complaint.contains("f.1 is of a family, which needs --generator"),
        "{complaint}"
    );
}

#[test]
fn the_modal_peer_gets_its_own_syntax_and_flags_and_is_held_to_the_verified_verdict() {
    let folder = Folder::new();
    let mut packed = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed
        .write_all(b"sat\nbegin\n1: p0\n12: box(p1 v v2) <-> dia true -> [r1]false\nend\n")
        .unwrap();
    folder.write("formulas.gz", packed.finish().unwrap());
    folder.write(
        "list.tsv",
        "name\texpect\tproblem\toptions\nx\t?\tformulas.gz\t--logic S4 --index 12\n",
    );
    folder.script("peer", r#"cat "$2" > seen; shift 2; echo "$@" >> seen; echo Unsatisfiable"#);
    assert_eq!(folder.bench("compare list.tsv --bin . --cegarbox ./peer").0, 0);
    assert_eq!(folder.read("seen"), "[](p1|v2)<=><>$true=>[]$false\n-t -4\n");
    assert_eq!(folder.outcomes(), "solved wrong");
    folder.script("peer", "exec sleep 600");
    assert_eq!(folder.bench("compare list.tsv --bin . --cegarbox ./peer --timeout 0.1").0, 0);
    assert!(folder.outcomes().ends_with(" unknown"));
}

#[test]
fn the_speed_ratio_charges_the_limit_and_leaves_out_trivial_and_hopeless_cases() {
    let folder = Folder::new();
    let cases = [
        ("won", "solved", 0.125, "unknown", 9.0),
        ("lost", "solved", 2.0, "solved", 1.0),
        ("trivial", "solved", 0.001, "solved", 0.04),
        ("hopeless", "unknown", 4.0, "unknown", 4.0),
    ];
    let rows = cases
        .map(|(case, ours, a, theirs, b)| [(case, "shoq", ours, a), (case, "peer", theirs, b)]);
    folder.raw("compare", "</text>|", rows.as_flattened());
    assert_eq!(folder.bench("report raw.tsv").0, 0);
    folder.shows("out.md", r"| \</text\>\| | shoq | 4 | 3 | 8 | peer | 2 | 8 | 4.00 (2) |");
    folder.shows("out.md", "| 0.00 | 3.00 | 1.50 | 0.00 | 0.50 |");
    folder.shows("out.md", "| lost (2.000 s, 1.000 s) | 1 | 0 |");
    folder.shows("out.svg", ">&lt;/text&gt;| (4 cases)<");
}

#[test]
fn blockings_are_compared_on_the_cases_that_all_verify() {
    let folder = Folder::new();
    let rows = [
        ("a", "pattern", "solved", 1.0),
        ("a", "chain", "solved", 3.0),
        ("b", "pattern", "solved", 2.0),
        ("b", "chain", "unknown", 4.0),
    ];
    folder.raw("blocking", "list", &rows);
    assert_eq!(folder.bench("report raw.tsv").0, 0);
    folder.shows("out.md", "| list (2, 1) | pattern | 2 | 100 | 1.00 | 50 | 1.00 | 1.00 | 1.00 |");
    folder.shows("out.md", "| list (2, 1) | chain | 1 | 300 | 3.00 | 50 | 1.00 | 3.00 | 3.00 |");
}

#[test]
fn scaling_is_the_ratio_of_two_sizes() {
    let folder = Folder::new();
    folder.raw(
        "scaling",
        "deep",
        &[("10", "shoq", "solved", 0.25), ("100", "shoq", "solved", 3.0)],
    );
    assert_eq!(folder.bench("report raw.tsv").0, 0);
    folder.shows("out.md", "| deep | 10, 100 | 0.250 s, 3.000 s | 12.0 | 8, 8 | 1.0 |");
}

#[test]
fn each_blocking_is_run_until_its_processor_time_is_spent() {
    let folder = Folder::new();
    folder
        .script("shoq", r#"case "$*" in *"--blocking chain"*) while :; do :; done;; esac; exit 2"#);
    folder.write("list.tsv", "name\texpect\ttext\nx\trefused\tp\n");
    assert_eq!(folder.bench("blocking list.tsv --bin . --timeout 0.2").0, 0);
    assert_eq!(folder.outcomes(), "solved solved solved unknown");
}
