//! From bytes to problems: decode, recognise the syntax, parse.

mod cursor;
mod decode;
mod error;
mod formula;
mod intohylo;
mod lwb;
mod native;
pub(crate) mod spelling;
mod syntax;

pub use decode::input_bytes;
pub use error::{Cause, Place, ReadError};
pub use syntax::Syntax;

#[cfg(feature = "owl")]
use crate::owl::read as read_owl;
use crate::{Names, Problem, Source};
use error::Fault;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How to read a problem.
///
/// Each method gives one problem, except for a numbered file without an index, which gives one for
/// each formula.
///
/// ```
/// let mut reader = shoq_format::Reader::default();
/// reader.index = Some(2);
/// let problems = reader.read_str("title\nbegin\n1: p0\n2: box p0 -> p0\nend")?;
/// assert_eq!(problems[0].index, Some(2));
/// # Ok::<(), shoq_format::ReadError>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reader {
    /// The syntax, if it is not to be recognised from the content.
    pub syntax: Option<Syntax>,
    /// The one formula to read of a numbered file.
    pub index: Option<u64>,
    /// Whether to leave out the OWL axioms beyond the logic, and not refuse them.
    pub skip_unsupported: bool,
    /// The local file for each of these imported IRIs.
    pub imports: Vec<(String, PathBuf)>,
    /// An XML catalog of local files for imports, in place of the one beside the problem.
    pub catalog: Option<PathBuf>,
    /// Whether to fill in [`Problem::labels`].
    pub labels: bool,
    /// Whether the input holds the claims of an entailment.
    pub claims: bool,
}

impl Reader {
    /// Reads a file. Its imports are looked for beside it.
    pub fn read_path(&self, path: impl AsRef<Path>) -> Result<Vec<Problem>, ReadError> {
        self.read(Source::open(path.as_ref())?, Some(path.as_ref()))
    }

    /// Reads a stream, such as standard input or a slice of bytes, which messages call `name`.
    pub fn read_bytes(
        &self,
        name: &str,
        bytes: impl std::io::Read,
    ) -> Result<Vec<Problem>, ReadError> {
        self.read(Source::from_stream(name, bytes)?, None)
    }

    /// Reads a text.
    pub fn read_str(&self, text: &str) -> Result<Vec<Problem>, ReadError> {
        self.read(Source::from_text("<text>", text.to_owned())?, None)
    }

    fn read(&self, source: Source, path: Option<&Path>) -> Result<Vec<Problem>, ReadError> {
        let source = Arc::new(source);
        let problems = match self.syntax {
            Some(syntax) => self.read_as(syntax, &source, path)?,
            None => self.recognise(&source, path)?,
        };
        if self.index.is_some() && !self.claims && problems.iter().any(|it| it.index.is_none()) {
            return Err(ReadError::new(source.name(), Cause::NotNumbered));
        }
        Ok(problems)
    }

    /// A well-formed native text is native, whatever words it starts with. On a text in another
    /// syntax the native parser stops within the first statement.
    fn recognise(
        &self,
        source: &Arc<Source>,
        path: Option<&Path>,
    ) -> Result<Vec<Problem>, ReadError> {
        let text = source.text();
        let as_native = match native::parse(text) {
            Err(fault) => fault,
            parsed => return finish(source, parsed.map(|problem| vec![problem])),
        };
        match Syntax::announced_by(text) {
            Some(syntax) => self.read_as(syntax, source, path),
            None => finish(source, frameless(text, as_native).map(|problem| vec![problem])),
        }
    }

    fn read_as(
        &self,
        syntax: Syntax,
        source: &Arc<Source>,
        path: Option<&Path>,
    ) -> Result<Vec<Problem>, ReadError> {
        let text = source.text();
        match syntax {
            Syntax::Native => finish(source, native::parse(text).map(|problem| vec![problem])),
            Syntax::InToHyLo => finish(source, intohylo::parse(text).map(|problem| vec![problem])),
            Syntax::Lwb => finish(source, lwb::parse(text, self.index)),
            _ => Ok(vec![read_owl(source.clone(), path, syntax, self)?]),
        }
    }
}

/// Reads InToHyLo without `begin` and `end`. So that a slip in a native text is reported and does
/// not change its syntax, the text must have no semicolon, or only numbered names.
fn frameless(text: &str, as_native: Fault) -> Result<Problem, Fault> {
    fn numbered<K: Copy + From<u32> + Into<u32>>(names: &Names<K>) -> bool {
        let has_number = |name| names.name(name).ends_with(|last: char| last.is_ascii_digit());
        names.iter().all(|name| names.is_reserved(name) || has_number(name))
    }
    let is_typical = |problem: &Problem| {
        numbered(&problem.signature.props) && numbered(&problem.signature.roles)
    };
    match intohylo::parse(text) {
        Ok(problem) if !text.contains(';') || is_typical(&problem) => Ok(problem),
        Err(fault) if fault.offset > as_native.offset && !text.contains(';') => Err(fault),
        Err(fault) if matches!(*fault.cause, Cause::Unsupported(_)) => Err(fault),
        _ => Err(as_native),
    }
}

fn finish(
    source: &Arc<Source>,
    parsed: Result<Vec<Problem>, Fault>,
) -> Result<Vec<Problem>, ReadError> {
    let mut problems = parsed.map_err(|fault| ReadError::at(source, fault.offset, *fault.cause))?;
    for problem in &mut problems {
        problem.sources.push(source.clone());
    }
    Ok(problems)
}

#[cfg(not(feature = "owl"))]
fn read_owl(
    source: Arc<Source>,
    _: Option<&Path>,
    syntax: Syntax,
    _: &Reader,
) -> Result<Problem, ReadError> {
    Err(ReadError::new(source.name(), Cause::NoOwlReader(syntax)))
}

/// Reads the native syntax.
///
/// ```
/// let problem: shoq_format::Problem = "transitive r; a : <r>p;".parse()?;
/// assert_eq!(problem.entries.len(), 2);
/// # Ok::<(), shoq_format::ReadError>(())
/// ```
impl std::str::FromStr for Problem {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Self, ReadError> {
        let reader = Reader { syntax: Some(Syntax::Native), ..Reader::default() };
        Ok(reader.read_str(text)?.remove(0))
    }
}
