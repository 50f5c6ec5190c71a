//! An empty folder in which to run shell commands, with the two binaries on the path.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const SAT: &str = "a : <r>p;";
pub const UNSAT: &str = "a : <r>p; a : [r]~p;";

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// More pigeons than holes, in propositional logic: beyond every engine here.
pub fn hard_formula() -> String {
    const HOLES: usize = 24;
    let mut clauses = Vec::new();
    for pigeon in 0..=HOLES {
        let places = (0..HOLES).map(|hole| format!("p{}", pigeon * HOLES + hole));
        clauses.push(format!("({})", places.collect::<Vec<_>>().join(" | ")));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..HOLES).map(move |it| (other, it))) {
            clauses.push(format!("~(p{} & p{})", pigeon * HOLES + hole, other * HOLES + hole));
        }
    }
    clauses.join(" & ")
}

pub struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Shell {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let shell = Self(tempfile::Builder::new().prefix("shoq test ").tempdir().unwrap());
        files.iter().for_each(|(name, text)| shell.write(name, text));
        shell
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&std::fs::read(self.path(name)).unwrap()).into()
    }

    /// The names in the folder, hidden ones too.
    pub fn listing(&self) -> String {
        self.run("LC_ALL=C ls -A").out.trim().replace('\n', " ")
    }

    pub fn command(&self, line: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_shoq")).parent().unwrap();
        assert!(
            binaries.join("shoq-check").exists(),
            "run `cargo build` or plain `cargo test` first"
        );
        let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
        let mut command = Command::new("bash");
        command.args(["-c", line]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", path).env("TERM", "xterm");
        command.env_remove("NO_COLOR").env_remove("CLICOLOR_FORCE").env_remove("CLICOLOR");
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    /// The standard output of a command that has to succeed.
    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        self.run(line).exits(0).out
    }
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into();
        let code = output.status.code().unwrap_or(-1);
        Self { code, out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{self:#?}");
        self
    }

    #[track_caller]
    pub fn prints(self, out: &str) -> Self {
        assert_eq!(self.out, out, "{self:#?}");
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "no {words:?} in {self:#?}");
        self
    }

    /// Exit 2, no verdict, and these words as the reason.
    #[track_caller]
    pub fn refuses(self, words: &str) -> Self {
        self.exits(2).prints("").says(words)
    }

    pub fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
