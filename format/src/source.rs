//! The text of an input, its digest, and places in it.

use sha2::{Digest as _, Sha256};

/// A SHA-256 digest.
pub type Digest = [u8; 32];

pub(crate) fn digest(text: &str) -> Digest {
    Sha256::digest(text).into()
}

/// One input, as UTF-8 with LF and no byte order mark.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    digest: Digest,
}

impl Source {
    pub(crate) fn new(name: String, text: String) -> Self {
        Self { digest: digest(&text), name, text }
    }

    /// What messages call this input, usually its path.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The digest of the decoded text.
    pub fn digest(&self) -> Digest {
        self.digest
    }
}

/// A range of bytes in one of a problem's sources.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    /// The position of the source in [`Problem::sources`](crate::Problem::sources).
    pub source: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}
