//! How native names are spelt, and which of them look the same.

use super::cursor::Cursor;
use super::error::{Cause, Fault};
use crate::Names;
use std::borrow::Cow;
use std::collections::HashMap;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark, is_nfc};

/// A name as it is written.
pub(super) struct Name<'a> {
    pub text: Cow<'a, str>,
    pub offset: usize,
    pub is_quoted: bool,
    /// Whether it is written with characters that could pass for others.
    pub is_suspect: bool,
}

impl<'a> Name<'a> {
    /// Reads the name that comes next, if one does.
    #[inline]
    pub fn read(cursor: &mut Cursor<'a>) -> Result<Option<Self>, Fault> {
        if cursor.skip_blanks() == b'"' {
            return Self::quoted(cursor).map(Some);
        }
        let offset = cursor.at;
        let word = cursor.word();
        if cursor.peek().is_ascii() {
            let name = Self { text: word.into(), offset, is_quoted: false, is_suspect: false };
            return Ok((!word.is_empty()).then_some(name));
        }
        cursor.at = offset;
        cursor.at += bare_length(cursor.rest());
        Ok((cursor.at > offset).then(|| Self::literal(cursor.since(offset), offset, false)))
    }

    /// The name without quotes, or nothing if it has them: a keyword is never quoted.
    #[inline]
    pub fn as_keyword(&self) -> &str {
        if self.is_quoted { "" } else { &self.text }
    }

    fn literal(text: &'a str, offset: usize, is_quoted: bool) -> Self {
        let is_suspect = !is_plain(text);
        let text = if is_suspect && !is_nfc(text) { text.nfc().collect() } else { text.into() };
        Self { text, offset, is_quoted, is_suspect }
    }

    /// A name with `\u{...}` in it means exactly the characters that it lists.
    fn quoted(cursor: &mut Cursor<'a>) -> Result<Self, Fault> {
        let offset = cursor.at;
        cursor.at += 1;
        let mut unescaped = String::new();
        let mut is_exact = false;
        let last = loop {
            let rest = cursor.rest();
            let length = rest.bytes().position(|byte| matches!(byte, b'"' | b'\\' | b'\n'));
            let piece = &rest[..length.unwrap_or(rest.len())];
            cursor.at += piece.len();
            if cursor.take("\"") {
                break piece;
            } else if !cursor.take("\\") {
                return Err(Fault::new(offset, Cause::Unclosed("quoted name")));
            }
            is_exact |= cursor.peek() == b'u';
            unescaped.push_str(piece);
            unescaped.push(escape(cursor)?);
        };
        if unescaped.is_empty() && last.is_empty() {
            return Err(Fault::new(offset, Cause::Malformed("a name cannot be empty".to_owned())));
        } else if unescaped.is_empty() {
            return Ok(Self::literal(last, offset, true));
        }
        unescaped.push_str(last);
        let text = if is_exact { unescaped.into() } else { unescaped.nfc().collect() };
        let is_suspect = !is_exact && !is_plain(cursor.since(offset));
        Ok(Self { text, offset, is_quoted: true, is_suspect })
    }
}

/// Reads what follows a backslash.
fn escape(cursor: &mut Cursor) -> Result<char, Fault> {
    let simple = [("\"", '"'), ("\\", '\\'), ("n", '\n'), ("r", '\r'), ("t", '\t')];
    if let Some((_, meaning)) = simple.into_iter().find(|(letter, _)| cursor.take(letter)) {
        return Ok(meaning);
    }
    let start = *cursor;
    let digits = cursor.take("u{").then(|| cursor.rest().split('}').next()).flatten();
    let digits = digits.filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()));
    cursor.at += digits.map_or(0, str::len);
    match digits.and_then(|it| u32::from_str_radix(it, 16).ok()).and_then(char::from_u32) {
        Some('\0') => Err(Fault::new(start.at, Cause::Nul)),
        Some(meaning) if cursor.take("}") => Ok(meaning),
        _ => Err(start.expected(r#"one of the escapes \" \\ \n \r \t \u{HEX}"#)),
    }
}

/// The length of the name without quotes that `text` starts with.
pub(crate) fn bare_length(text: &str) -> usize {
    let goes_on = |c: char| c.is_alphanumeric() || c == '_' || c == '\'' || is_combining_mark(c);
    if !text.starts_with(char::is_alphabetic) {
        return 0;
    }
    text.find(|c| !goes_on(c)).unwrap_or(text.len())
}

/// Whether the text is all printable ASCII.
fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'))
}

/// Whether the character is a control, or one of Unicode's default ignorable code points.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c as u32, 0xad | 0x34f | 0x61c | 0x115f | 0x1160 | 0x17b4 | 0x17b5
            | 0x180b..=0x180f | 0x200b..=0x200f | 0x2028..=0x202e | 0x2060..=0x206f | 0x3164
            | 0xfe00..=0xfe0f | 0xfeff | 0xffa0 | 0xfff0..=0xfff8 | 0x1bca0..=0x1bca3
            | 0x1d173..=0x1d17a | 0xe0000..=0xe0fff)
}

/// The text as a terminal can safely show it: tabs as spaces, and invisible characters escaped.
pub(crate) fn shown(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '\t' => shown.push(' '),
            _ if is_invisible(c) => shown.extend(c.escape_unicode()),
            _ => shown.push(c),
        }
    }
    shown
}

/// What a name looks like: its skeleton in the sense of Unicode's Technical Standard 39.
fn appearance(name: &str) -> String {
    let spaced = name.chars().map(|c| if c.is_whitespace() { ' ' } else { c });
    unicode_security::skeleton(&spaced.filter(|&c| !is_invisible(c)).collect::<String>()).collect()
}

/// The names that an input can spell, but not in printable ASCII.
pub(crate) fn unusual<K: Copy + From<u32> + Into<u32>>(names: &Names<K>) -> Vec<K> {
    let is_unusual = |name: &str| !is_plain(name) && !name.contains('\0');
    names.iter().filter(|&name| is_unusual(names.name(name))).collect()
}

/// Each of the `suspects` that looks like a plain name or an earlier suspect, with that name.
pub(crate) fn look_alikes<K: Copy + From<u32> + Into<u32>>(
    names: &Names<K>,
    suspects: &[K],
) -> Vec<(K, K)> {
    if suspects.is_empty() {
        return Vec::new();
    }
    let plain = names.iter().filter(|&name| is_plain(names.name(name)));
    let mut seen: HashMap<_, _> = plain.map(|name| (appearance(names.name(name)), name)).collect();
    let twin = |&suspect: &K| {
        let first = *seen.entry(appearance(names.name(suspect))).or_insert(suspect);
        (first.into() != suspect.into()).then_some((suspect, first))
    };
    suspects.iter().filter_map(twin).collect()
}
