//! How to drive the provers that shoq is compared with.

use crate::lists::{Expect, Unpacked, option};
use crate::process::{self, Finished, Limit};
use crate::results::Outcome;
use anyhow::{Context, Result, bail, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// CEGARBox++ recurses on its input.
const CEGARBOX_STACK: libc::rlim_t = 1 << 30;

pub enum Peer {
    Cegarbox(PathBuf),
    Konclude(PathBuf),
}

impl Peer {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Cegarbox(_) => "CEGARBox++",
            Self::Konclude(_) => "Konclude",
        }
    }

    pub fn run(
        &self,
        case: &Unpacked,
        limit: Limit,
        scratch: &Path,
    ) -> Result<(Outcome, Finished)> {
        match self {
            Self::Cegarbox(program) => cegarbox(program, case, limit, scratch),
            Self::Konclude(program) => konclude(program, case, limit, scratch),
        }
    }
}

/// Translating the problem is not timed.
fn cegarbox(
    program: &Path,
    case: &Unpacked,
    limit: Limit,
    scratch: &Path,
) -> Result<(Outcome, Finished)> {
    let Expect::Verdict(expected) = &case.expect else { bail!("CEGARBox++ gives only verdicts") };
    let input = scratch.join("peer-input");
    fs::write(
        &input,
        translate(&fs::read_to_string(&case.problem)?, option(&case.options, "--index"))?,
    )?;
    let mut command = Command::new(program);
    command.arg("-f").arg(input).args(match option(&case.options, "--logic") {
        None | Some("K") => &[][..],
        Some("KT") => &["-t"],
        Some("S4") => &["-t", "-4"],
        Some(other) => bail!("CEGARBox++ is run in K, KT and S4, and not in {other}"),
    });
    command.args(case.options.iter().any(|word| word == "--valid").then_some("-a"));
    let run = process::run(&mut command, limit, CEGARBOX_STACK)?;
    let verdict = match run.stdout.trim() {
        _ if run.code != Some(0) => return Ok((Outcome::Unknown, run)),
        "Satisfiable" => "sat",
        "Unsatisfiable" => "unsat",
        "Valid" => "valid",
        "Invalid" => "invalid",
        _ => return Ok((Outcome::Unknown, run)),
    };
    let right = expected.as_ref().is_none_or(|expected| expected == verdict);
    Ok((if right { Outcome::Solved } else { Outcome::Wrong }, run))
}

/// A formula of an LWB or InToHyLo file, as the one line without spaces that CEGARBox++ reads.
fn translate(text: &str, index: Option<&str>) -> Result<String> {
    const SIGNS: [(&str, &str); 4] = [("<->", "<=>"), ("->", "=>"), ("[r1]", "[]"), ("<r1>", "<>")];
    let mut rest = match index {
        Some(index) => text
            .lines()
            .find_map(|line| line.strip_prefix(index)?.strip_prefix(':'))
            .with_context(|| format!("the file has no formula {index}"))?,
        None => text,
    };
    let mut line = String::new();
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
        let sign = SIGNS.iter().find(|(ours, _)| rest.starts_with(ours));
        let token;
        (token, rest) =
            rest.split_at(sign.map_or(word.max(first.len_utf8()), |(ours, _)| ours.len()));
        line.push_str(match token {
            "begin" | "end" => "",
            "box" => "[]",
            "dia" => "<>",
            "v" => "|",
            "true" => "$true",
            "false" => "$false",
            _ => sign.map_or(token.trim(), |(_, theirs)| theirs),
        });
    }
    Ok(line + "\n")
}

/// Konclude needs two workers. Its hierarchy is not compared.
fn konclude(
    program: &Path,
    case: &Unpacked,
    limit: Limit,
    scratch: &Path,
) -> Result<(Outcome, Finished)> {
    ensure!(
        matches!(case.expect, Expect::Hierarchy(_)),
        "Konclude is compared on hierarchies only"
    );
    let mut command = Command::new(program);
    command.args(["classification", "-w", "2", "-i"]).arg(&case.problem);
    let run = process::run(command.arg("-o").arg(scratch.join("peer.owx")), limit, 0)?;
    let solved = run.code == Some(0) && !run.stdout.contains("{error}");
    Ok((if solved { Outcome::Solved } else { Outcome::Unknown }, run))
}
