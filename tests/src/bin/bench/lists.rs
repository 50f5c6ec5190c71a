//! Case lists: tables with the columns `name`, `expect`, `options`, and one of `problem`, `text` and
//! `family`.

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use flate2::read::MultiGzDecoder;
use regex_lite::Regex;
use serde::Deserialize;
use shoq_tests::families::{self, Family};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

#[derive(Args)]
pub struct Lists {
    /// Case lists
    #[arg(required = true, value_name = "LIST.tsv")]
    lists: Vec<PathBuf>,
    /// Take only the cases whose name matches
    #[arg(long = "match", value_name = "REGEX")]
    filter: Option<Regex>,
    /// The program that prints a problem, given the words of a `family` column
    #[arg(long, value_name = "PATH")]
    generator: Option<PathBuf>,
}

#[derive(Deserialize)]
struct Line {
    name: String,
    expect: String,
    problem: Option<PathBuf>,
    text: Option<String>,
    family: Option<String>,
    options: Option<String>,
}

enum Source {
    File(PathBuf),
    Text(String),
    Generated(PathBuf, Vec<String>),
    Own(Family, u64, bool),
}

#[derive(Clone)]
pub enum Expect {
    /// A verdict, if one is known.
    Verdict(Option<String>),
    /// A hierarchy, with its file if one is known.
    Hierarchy(Option<PathBuf>),
    Refusal,
}

pub struct Case {
    pub group: String,
    pub name: String,
    pub expect: Expect,
    /// The family in which it is harder than the cases before it, if any.
    pub series: Option<String>,
    source: Source,
    options: Vec<String>,
    folder: PathBuf,
}

/// A case as files that every program can read.
pub struct Unpacked {
    pub problem: PathBuf,
    pub options: Vec<String>,
    pub expect: Expect,
}

/// The word after `name`.
pub fn option<'a>(options: &'a [String], name: &str) -> Option<&'a str> {
    options.iter().skip_while(|&word| word != name).nth(1).map(String::as_str)
}

impl Lists {
    /// The selected cases. With `twins`, a file NAME.ofn.gz beside the list stands for the problem of
    /// the case NAME, so that a peer with fewer syntaxes reads the same file as shoq.
    pub fn read(&self, twins: bool) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for list in &self.lists {
            cases.extend(
                self.read_list(list, twins).with_context(|| format!("in {}", list.display()))?,
            );
        }
        cases.retain(|case| self.filter.as_ref().is_none_or(|filter| filter.is_match(&case.name)));
        Ok(cases)
    }

    fn read_list(&self, list: &Path, twins: bool) -> Result<Vec<Case>> {
        let list = std::path::absolute(list)?;
        let folder = list.parent().context("a list is a file")?;
        let label = list.file_stem().filter(|&stem| stem != "cases").or(folder.file_name());
        let label = label.unwrap_or_default().to_string_lossy();
        let mut reader =
            csv::ReaderBuilder::new().delimiter(b'\t').quoting(false).from_path(&list)?;
        let columns = reader.headers()?.clone();
        let has_problems = columns.iter().any(|name| matches!(name, "problem" | "text" | "family"));
        ensure!(has_problems, "no column is called `problem`, `text` or `family`");
        let lines = reader.deserialize().map(|line| self.case(line?, &label, folder, twins));
        let mut cases = lines.collect::<Result<Vec<_>>>()?;
        if cases.iter().all(|case| option(&case.options, "--logic").is_some()) {
            for case in &mut cases {
                case.group =
                    format!("{label} {}", option(&case.options, "--logic").unwrap_or_default());
            }
        }
        Ok(cases)
    }

    fn case(&self, line: Line, group: &str, folder: &Path, twins: bool) -> Result<Case> {
        let Line { name, expect, problem, text, family, options } = line;
        let options = shlex::split(&options.unwrap_or_default())
            .with_context(|| format!("the options of {name} have an open quote"))?;
        let twin =
            Some(folder.join(format!("{name}.ofn.gz"))).filter(|twin| twins && twin.exists());
        let numbered = family.is_some() || option(&options, "--index").is_some();
        let source = match (twin.or(problem), family, &self.generator) {
            (Some(file), ..) => Source::File(folder.join(file)),
            (None, Some(words), Some(generator)) => Source::Generated(
                generator.clone(),
                words.split_whitespace().map(Into::into).collect(),
            ),
            (None, Some(_), None) => bail!("{name} is of a family, which needs --generator"),
            (None, None, _) => Source::Text(text.unwrap_or_default()),
        };
        let expect = match expect.strip_prefix("hierarchy:") {
            Some(file) => Expect::Hierarchy((file != "?").then(|| folder.join(file))),
            None if expect == "refused" => Expect::Refusal,
            None => Expect::Verdict((expect != "?").then_some(expect)),
        };
        let words = name.split('.').filter(|word| word.parse::<u64>().is_err());
        let series = numbered.then(|| words.collect::<Vec<_>>().join("."));
        Ok(Case {
            group: group.into(),
            name,
            expect,
            series,
            source,
            options,
            folder: folder.into(),
        })
    }
}

/// Both forms of each family whose text grows, at a size and at ten times that.
pub fn scaling(size: u64, generator: Option<&Path>) -> Vec<Case> {
    let mut cases = Vec::new();
    for (name, family) in families::LONG {
        for (verdict, n) in ["sat", "unsat"].into_iter().flat_map(|v| [(v, size), (v, 10 * size)]) {
            let words = vec![name.into(), n.to_string(), verdict.into()];
            cases.push(Case {
                group: format!("{name}, {verdict}"),
                name: n.to_string(),
                expect: Expect::Verdict(Some(verdict.into())),
                series: None,
                source: generator.map_or(Source::Own(family, n, verdict == "sat"), |generator| {
                    Source::Generated(generator.into(), words)
                }),
                options: Vec::new(),
                folder: PathBuf::new(),
            });
        }
    }
    cases
}

/// The file itself, or a copy in `scratch` if it is compressed.
fn plain(file: &Path, scratch: &Path) -> Result<PathBuf> {
    let mut opened = File::open(file).with_context(|| format!("cannot read {}", file.display()))?;
    let Some(stem) = file.file_stem().filter(|_| file.extension().is_some_and(|end| end == "gz"))
    else {
        return Ok(file.into());
    };
    let copy = scratch.join(stem);
    std::io::copy(&mut MultiGzDecoder::new(&mut opened), &mut File::create(&copy)?)
        .with_context(|| format!("cannot unpack {}", file.display()))?;
    Ok(copy)
}

impl Case {
    pub fn unpack(&self, scratch: &Path) -> Result<Unpacked> {
        let mut problem = scratch.join("problem");
        match &self.source {
            Source::File(file) => problem = plain(file, scratch)?,
            Source::Text(text) => fs::write(&problem, format!("{text}\n"))?,
            Source::Own(family, n, satisfiable) => fs::write(&problem, family(*n, *satisfiable))?,
            Source::Generated(generator, words) => {
                let status =
                    Command::new(generator).args(words).stdout(File::create(&problem)?).status();
                let status =
                    status.with_context(|| format!("cannot run {}", generator.display()))?;
                ensure!(status.success(), "{} failed: {status}", generator.display());
            }
        }
        let mut options = self.options.clone();
        if let Some(claims) = options.iter_mut().skip_while(|word| *word != "--entails").nth(1) {
            *claims = plain(&self.folder.join(&claims), scratch)?.to_string_lossy().into();
        }
        let expect = match &self.expect {
            Expect::Hierarchy(Some(file)) => Expect::Hierarchy(Some(plain(file, scratch)?)),
            other => other.clone(),
        };
        Ok(Unpacked { problem, options, expect })
    }
}
