//! The tokens of functional syntax and Manchester syntax.

use super::fault::{Fault, Parsed, Place, excerpt};
use super::iris::{Iri, Iris};
use super::vocabulary::PREFIXES;
use crate::Cause;
use hashbrown::HashMap;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    /// A keyword, a number or an abbreviated IRI.
    Word(&'a str),
    /// An IRI, without its angle brackets.
    Iri(&'a str),
    /// A literal without its quotes, still escaped, and its language if it has one.
    Literal(&'a str, &'a str),
    /// A sign of one character.
    Sign(u8),
    End,
}

/// For each byte, whether a word goes on with it without a closer look.
type WordBytes = [bool; 256];

const fn word_bytes(signs: &[u8]) -> WordBytes {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = byte != b'\\';
        byte += 1;
    }
    let mut sign = 0;
    while sign < signs.len() {
        table[signs[sign] as usize] = false;
        sign += 1;
    }
    table
}

pub(super) const FUNCTIONAL: &WordBytes = &word_bytes(b"()<>\"=");
pub(super) const MANCHESTER: &WordBytes = &word_bytes(b"()<>\"[]{},");

/// A text, read one token ahead.
pub(super) struct Lexer<'a> {
    text: &'a str,
    word_bytes: &'static WordBytes,
    /// The next token.
    pub token: Token<'a>,
    /// Where the next token stands.
    pub place: Place,
    /// Where the token before it ends.
    pub reached: usize,
    prefixes: HashMap<&'a str, &'a str>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, word_bytes: &'static WordBytes) -> Parsed<Self> {
        let prefixes = PREFIXES.into_iter().collect();
        let mut lexer =
            Self { text, word_bytes, token: Token::End, place: 0..0, reached: 0, prefixes };
        lexer.advance()?;
        Ok(lexer)
    }

    /// Moves past the next token.
    pub fn advance(&mut self) -> Parsed {
        self.reached = self.place.end;
        let start = self.skip_blanks(self.reached);
        let (token, end) = match self.text.as_bytes()[start..] {
            [] => (Token::End, start),
            // In a facet of Manchester syntax, `<` compares.
            [b'<', b' ' | b'=' | b'"' | b'-' | b'0'..=b'9', ..] => (Token::Sign(b'<'), start + 1),
            [b'<', ..] => self.full_iri(start)?,
            [b'"', ..] => self.literal(start)?,
            [sign, ..] => match self.word_end(start) {
                end if end == start => (Token::Sign(sign), start + 1),
                end => (Token::Word(&self.text[start..end]), end),
            },
        };
        (self.token, self.place) = (token, start..end);
        Ok(())
    }

    /// Moves past the next token if it is `token`.
    pub fn eat(&mut self, token: Token) -> Parsed<bool> {
        let found = self.token == token;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, sign: u8) -> Parsed {
        if self.eat(Token::Sign(sign))? {
            return Ok(());
        }
        Err(self.expected(&format!("`{}`", sign as char)))
    }

    pub fn expected(&self, what: &str) -> Fault {
        let found = match self.token {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", excerpt(&self.text[self.place.clone()])),
        };
        Fault::from(Cause::Expected { expected: what.to_owned(), found }).at(self.place.start)
    }

    /// Reads `name: <IRI>`, with this sign between the two if one is given.
    pub fn prefix(&mut self, sign: Option<u8>) -> Parsed {
        let name = if let Token::Word(word) = self.token { word.strip_suffix(':') } else { None };
        let name = name.ok_or_else(|| self.expected("a prefix that ends in `:`"))?;
        self.advance()?;
        sign.map_or(Ok(()), |sign| self.expect(sign))?;
        let Token::Iri(namespace) = self.token else { return Err(self.expected("a full IRI")) };
        self.prefixes.insert(name, namespace);
        self.advance()
    }

    pub fn has_prefix(&self, name: &str) -> bool {
        self.prefixes.contains_key(name)
    }

    /// Reads an IRI or a blank node.
    pub fn name(&mut self, iris: &mut Iris) -> Parsed<Iri> {
        let iri = match self.token {
            Token::Iri(text) => iris.named(text),
            Token::Word(word) => self.expand(word, iris),
            _ => return Err(self.expected("an IRI")),
        };
        let iri = iri.map_err(|fault| fault.at(self.place.start))?;
        self.advance()?;
        Ok(iri)
    }

    /// The IRI that a word abbreviates. One without a colon has the empty prefix.
    fn expand(&self, word: &str, iris: &mut Iris) -> Parsed<Iri> {
        let (prefix, local) = word.split_once(':').unwrap_or(("", word));
        match self.prefixes.get(prefix) {
            _ if prefix == "_" => iris.blank(local),
            Some(namespace) => iris.joined(namespace, &unescape(local)),
            None => Err(Fault::new(format!("the prefix `{}:` is not declared", excerpt(prefix)))),
        }
    }

    fn skip_blanks(&self, mut at: usize) -> usize {
        loop {
            at += match self.text.as_bytes().get(at) {
                Some(b' ' | b'\n' | b'\t') => 1,
                Some(b'#') => self.text[at..].find('\n').unwrap_or(self.text.len() - at),
                Some(b'!'..=b'~') | None => return at,
                Some(_) => match self.text[at..].chars().next() {
                    Some(blank) if blank.is_whitespace() => blank.len_utf8(),
                    _ => return at,
                },
            };
        }
    }

    fn word_end(&self, mut at: usize) -> usize {
        loop {
            let bytes = &self.text.as_bytes()[at..];
            at += bytes.iter().take_while(|&&byte| self.word_bytes[byte as usize]).count();
            let mut rest = self.text[at..].chars();
            at += match rest.next() {
                Some('\\') => 1 + rest.next().map_or(0, char::len_utf8),
                Some(other) if !other.is_ascii() && !other.is_whitespace() => other.len_utf8(),
                _ => return at,
            };
        }
    }

    fn full_iri(&self, start: usize) -> Parsed<(Token<'a>, usize)> {
        let rest = &self.text[start + 1..];
        match memchr::memchr3(b'>', b'<', b'\n', rest.as_bytes()) {
            Some(length) if rest.as_bytes()[length] == b'>' => {
                Ok((Token::Iri(&rest[..length]), start + length + 2))
            }
            _ => Err(Fault::from(Cause::Unclosed("IRI")).at(start)),
        }
    }

    /// A literal takes its datatype with it, which is of no use to the logic.
    fn literal(&self, start: usize) -> Parsed<(Token<'a>, usize)> {
        let bytes = self.text.as_bytes();
        let mut close = start + 1;
        loop {
            let found = bytes.get(close..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest));
            close += found.ok_or_else(|| Fault::from(Cause::Unclosed("literal")).at(start))?;
            if bytes[close] == b'"' {
                break;
            }
            close += 2;
        }
        let suffix = self.skip_blanks(close + 1);
        let (language, end) = match bytes[suffix..] {
            [b'@', ..] => (&self.text[suffix + 1..self.word_end(suffix)], self.word_end(suffix)),
            [b'^', b'^', ..] => match self.skip_blanks(suffix + 2) {
                datatype if bytes.get(datatype) == Some(&b'<') => ("", self.full_iri(datatype)?.1),
                datatype => ("", self.word_end(datatype)),
            },
            _ => ("", close + 1),
        };
        Ok((Token::Literal(&self.text[start + 1..close], language), end))
    }
}

/// The text with each backslash dropped, and the character after it kept.
pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut rest = text.chars();
    std::iter::from_fn(|| rest.next().and_then(|c| if c == '\\' { rest.next() } else { Some(c) }))
        .collect()
}
