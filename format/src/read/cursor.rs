//! A position in a text, and the tokens that the three formula syntaxes have in common.

use super::error::{Cause, Fault};
use crate::{Span, limits};

/// What a comment looks like.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    /// There are none.
    Never,
    /// From `#` to the end of the line.
    Hash,
    /// From `{` to `}`.
    Braces,
}

/// What ends a comment that runs to the end of its line, as an editor would show it.
const LINE_ENDS: [char; 6] = ['\n', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'];

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    comments: Comments,
    /// The next byte, always on a character boundary.
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, comments: Comments) -> Self {
        Self { text, comments, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The text from `start` up to here.
    #[inline]
    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn span_since(&self, start: usize) -> Span {
        Span { source: 0, start: start as u32, end: self.at as u32 }
    }

    /// The next byte, or 0 at the end: a source holds no NUL.
    #[inline]
    pub fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// Moves over white space and comments, and peeks. A comment with no end is not passed.
    #[inline]
    pub fn skip_blanks(&mut self) -> u8 {
        loop {
            match self.peek() {
                b' ' | b'\t'..=b'\r' => self.at += 1,
                b'#' | b'{' | 0x80.. if self.skip_rare_blank() => {}
                byte => return byte,
            }
        }
    }

    #[inline(never)]
    fn skip_rare_blank(&mut self) -> bool {
        let rest = self.rest();
        let length = match (self.peek(), self.comments) {
            (b'#', Comments::Hash) => rest.find(LINE_ENDS).unwrap_or(rest.len()),
            (b'{', Comments::Braces) => rest.find('}').map_or(0, |end| end + 1),
            _ => rest.len() - rest.trim_start().len(),
        };
        self.at += length;
        length > 0
    }

    /// Moves over `token` if it comes next, with no blank before it.
    #[inline]
    pub fn take(&mut self, token: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(token.as_bytes());
        self.at += if found { token.len() } else { 0 };
        found
    }

    /// Moves over blanks, and over `token` if it comes next.
    #[inline]
    pub fn eat(&mut self, token: &str) -> bool {
        self.skip_blanks();
        self.take(token)
    }

    #[inline]
    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Moves over an ASCII name, and returns it. It is empty if no letter comes next.
    #[inline]
    pub fn word(&mut self) -> &'a str {
        let start = self.at;
        if self.peek().is_ascii_alphabetic() {
            while self.peek().is_ascii_alphanumeric() || matches!(self.peek(), b'_' | b'\'') {
                self.at += 1;
            }
        }
        self.since(start)
    }

    /// Moves over blanks, and over `word` if it is the whole of the next name.
    #[inline]
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.skip_blanks();
        let mut ahead = *self;
        let found = ahead.word() == word;
        self.at = if found { ahead.at } else { self.at };
        found
    }

    /// Reads a decimal number up to [`limits::GRADE`].
    pub fn number(&mut self) -> Result<u64, Fault> {
        if !self.skip_blanks().is_ascii_digit() {
            return Err(self.expected("a number"));
        }
        let start = self.at;
        while self.peek().is_ascii_digit() {
            self.at += 1;
        }
        let number = self.since(start).parse().ok().filter(|&number| number <= limits::GRADE);
        number
            .ok_or_else(|| Fault::new(start, Cause::Limit(limits::GRADE, "for a grade or number")))
    }

    /// The fault that `what` does not come next.
    #[cold]
    pub fn expected(&self, what: &str) -> Fault {
        if self.comments == Comments::Braces && self.peek() == b'{' {
            return Fault::new(self.at, Cause::Unclosed("comment"));
        }
        Fault::expected(self.text, self.at, what)
    }
}
