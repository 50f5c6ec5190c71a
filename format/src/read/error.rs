//! Why an input cannot be read, and where.

use super::spelling::{is_invisible, shown};
use crate::{Skipped, Source, Syntax};
use std::fmt;

/// How many characters of a line are shown on each side of a place.
const CONTEXT: usize = 60;

/// What is wrong with an input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system could not read it.
    #[error("cannot be read: {0}")]
    Io(std::io::Error),
    /// It starts as gzip data, and does not go on so.
    #[error("the gzip data is damaged or cut short: {0}")]
    Gzip(std::io::Error),
    /// Its bytes are not in the encoding that it announces, or in UTF-8 if it announces none.
    #[error("the text is not valid {0}; save it as UTF-8")]
    Encoding(String),
    /// It holds the character that marks reserved names.
    #[error("a NUL character is not allowed; is this a binary file, or UTF-32?")]
    Nul,
    /// It is past one of the [`limits`](crate::limits): the number, and what it counts.
    #[error("past the limit of {0} {1}")]
    Limit(u64, &'static str),
    /// The grammar allows only something else here.
    #[error("expected {expected}, found {found}")]
    Expected {
        /// What could have stood here.
        expected: String,
        /// What stands here.
        found: String,
    },
    /// This construct has no end.
    #[error("this {0} is never closed")]
    Unclosed(&'static str),
    /// Two different names of one kind look the same.
    #[error(
        "the name {} looks like {}, which is spelt {} and not {}; rename one",
        shown(.0), shown(.1), .1.escape_default(), .0.escape_default()
    )]
    LookAlike(String, String),
    /// It uses this construct, which is beyond the logic.
    #[error("beyond the logic: {0}")]
    Unsupported(String),
    /// An index was given, and it does not number its formulas.
    #[error("an index was given, but this file does not number its formulas")]
    NotNumbered,
    /// It has no formula with the given index.
    #[error("there is no formula number {0}")]
    NoSuchIndex(u64),
    /// It is OWL, and the feature `owl` is off.
    #[error("this is OWL ({0} syntax), and this program was built without the feature `owl`")]
    NoOwlReader(Syntax),
    /// It has OWL axioms that are beyond the logic, and they were not to be left out.
    #[error("beyond the logic: {}", beyond(.0))]
    Beyond(Vec<Skipped>),
    /// It imports the ontology with this IRI, for which no local file is known.
    #[error(
        "no local file is known for the import <{0}>; name one in catalog-v001.xml or with --import"
    )]
    MissingImport(String),
    /// Something else is wrong with its content.
    #[error("{0}")]
    Malformed(String),
}

fn beyond(kinds: &[Skipped]) -> String {
    let counts = kinds.iter().map(|kind| format!("{} ({})", kind.construct, kind.count));
    let firsts = kinds.iter().map(|kind| format!("\n  first {}: {}", kind.construct, kind.example));
    counts.collect::<Vec<_>>().join(", ") + &firsts.collect::<String>()
}

/// A place in a text. It is displayed as the source line, with a mark below.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
    before: String,
    after: String,
}

impl Place {
    /// The place of the byte at `offset`.
    pub fn new(text: &str, offset: usize) -> Self {
        let (head, tail) = text.split_at(text.floor_char_boundary(offset));
        let start = &head[head.rfind('\n').map_or(0, |end| end + 1)..];
        let rest = tail.split('\n').next().unwrap_or_default();
        let before = match start.char_indices().nth_back(CONTEXT) {
            Some((cut, _)) if cut > 0 => format!("...{}", shown(&start[cut..])),
            _ => shown(start),
        };
        let after = match rest.char_indices().nth(CONTEXT) {
            Some((cut, _)) => format!("{}...", shown(&rest[..cut])),
            None => shown(rest),
        };
        let line = head.bytes().filter(|&byte| byte == b'\n').count() + 1;
        Self { line, column: start.chars().count() + 1, before, after }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { line, before, after, .. } = self;
        let margin = " ".repeat(line.to_string().len());
        let indent = " ".repeat(before.chars().count());
        write!(out, " {line} | {before}{after}\n {margin} | {indent}^")
    }
}

/// An input that cannot be read. Its display holds no control character but line feeds.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The name of the input.
    pub file: String,
    /// Where in it, if that is known.
    pub place: Option<Box<Place>>,
    /// What is wrong.
    pub cause: Cause,
}

impl ReadError {
    /// An error in a file as a whole.
    pub(crate) fn new(file: &str, cause: Cause) -> Self {
        Self { file: file.to_owned(), place: None, cause }
    }

    /// An error at a byte of a source.
    pub(crate) fn at(source: &Source, offset: usize, cause: Cause) -> Self {
        Self::in_text(source.name(), source.text(), offset, cause)
    }

    pub(super) fn in_text(file: &str, text: &str, offset: usize, cause: Cause) -> Self {
        Self { place: Some(Box::new(Place::new(text, offset))), ..Self::new(file, cause) }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let file = shown(&self.file);
        let cause = self.cause.to_string().split('\n').map(shown).collect::<Vec<_>>().join("\n");
        match &self.place {
            Some(place) => write!(out, "{file}:{}:{}: {cause}\n{place}", place.line, place.column),
            None => write!(out, "{file}: {cause}"),
        }
    }
}

impl std::error::Error for ReadError {}

/// A parser's error, which is small and has no line yet.
pub(super) struct Fault {
    pub offset: usize,
    pub cause: Box<Cause>,
}

impl Fault {
    #[cold]
    pub fn new(offset: usize, cause: Cause) -> Self {
        Self { offset, cause: Box::new(cause) }
    }

    /// Says that `expected` should stand at `offset`, and what stands there.
    #[cold]
    pub fn expected(text: &str, offset: usize, expected: &str) -> Self {
        let rest = &text[offset..];
        let word: String = rest.chars().take_while(|c| c.is_alphanumeric()).take(CONTEXT).collect();
        let found = match rest.chars().next() {
            None => "the end of the text".to_owned(),
            Some(c) if is_invisible(c) => format!("the invisible character U+{:04X}", c as u32),
            Some(_) if !word.is_empty() => format!("`{word}`"),
            Some(c) if c.is_ascii() => format!("`{c}`"),
            Some(c) => format!("`{c}` (U+{:04X})", c as u32),
        };
        let offset = if rest.is_empty() { text.trim_end().len() } else { offset };
        Self::new(offset, Cause::Expected { expected: expected.to_owned(), found })
    }
}
