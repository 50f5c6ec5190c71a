//! What is wrong with a document, before it is known which file that is.

use crate::Cause;
use crate::limits::NESTING;
use std::fmt::Display;
use std::ops::Range;

/// A range of bytes in the document under way.
pub(super) type Place = Range<usize>;

/// The outcome of a step of reading.
pub(super) type Parsed<T = ()> = Result<T, Fault>;

/// A cause for refusing a document.
#[derive(Debug)]
pub(super) struct Fault {
    pub cause: Box<Cause>,
    /// The byte at which it lies, or `None` for the place that the mapping has reached.
    pub offset: Option<usize>,
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Self {
        Self { cause: Box::new(cause), offset: None }
    }
}

impl Fault {
    pub fn new(message: impl ToString) -> Self {
        Cause::Malformed(message.to_string()).into()
    }

    pub fn limit(limit: usize, of: &'static str) -> Self {
        Cause::Limit(limit as u64, of).into()
    }

    /// A fault in the grammar of `text`. A non-breaking space there looks right, and often is the cause.
    pub fn grammar(syntax: &str, error: impl Display, text: &str) -> Self {
        let hint = if text.contains('\u{a0}') { "; a non-breaking space stands here" } else { "" };
        Self::new(format!("bad {syntax}: {error}{hint}"))
    }

    pub fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }
}

/// Refuses to open one more bracket or element at `offset` when `depth` of them are open.
pub(super) fn check_depth(depth: usize, offset: usize) -> Parsed {
    if depth < NESTING {
        Ok(())
    } else {
        Err(Fault::limit(NESTING, "levels of nesting").at(offset))
    }
}

/// The start of `text` on one line, for a message.
pub(super) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 300;
    let start = &text[..text.floor_char_boundary(LONGEST)];
    let words: Vec<_> = start.split_whitespace().collect();
    words.join(" ") + if start.len() < text.len() { " ..." } else { "" }
}
