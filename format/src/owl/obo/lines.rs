//! The stanzas of an OBO file, and their lines `tag: value {qualifiers} ! comment`.

use crate::owl::fault::{Fault, Parsed, Place};
use std::borrow::Cow;

#[derive(Clone)]
pub(super) struct Line<'a> {
    pub tag: &'a str,
    /// All after the colon, still escaped.
    pub rest: &'a str,
    pub place: Place,
}

pub(super) struct Stanza<'a> {
    /// What stands in the square brackets. It is empty for the header.
    pub kind: &'a str,
    pub start: usize,
    pub lines: Vec<Line<'a>>,
}

impl<'a> Stanza<'a> {
    pub fn tagged(&self, tag: &str) -> impl Iterator<Item = &Line<'a>> {
        self.lines.iter().filter(move |line| line.tag == tag)
    }

    /// Whether a line says `tag: true`.
    pub fn is(&self, tag: &str) -> bool {
        self.tagged(tag).any(|line| line.value() == "true")
    }
}

/// Calls `each` on the header, and then on each stanza.
pub(super) fn for_each_stanza<'a>(
    text: &'a str,
    mut each: impl FnMut(&Stanza<'a>) -> Parsed,
) -> Parsed {
    let mut stanza = Stanza { kind: "", start: 0, lines: Vec::new() };
    let mut end = 0;
    for whole in text.split_inclusive('\n') {
        end += whole.len();
        let (start, line) = (end - whole.trim_start().len(), whole.trim());
        if let Some((kind, _)) = line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
            each(&stanza)?;
            (stanza.kind, stanza.start) = (if kind.is_empty() { "?" } else { kind }, start);
            stanza.lines.clear();
        } else if !line.is_empty() && !line.starts_with('!') {
            let no_tag = || Fault::new("expected `tag: value`, or a stanza").at(start);
            let (tag, rest) = line.split_once(':').ok_or_else(no_tag)?;
            stanza.lines.push(Line { tag: tag.trim_end(), rest, place: start..start + line.len() });
        }
    }
    each(&stanza)
}

impl<'a> Line<'a> {
    /// The value, without qualifiers and comment.
    pub fn value(&self) -> &'a str {
        split(self.rest, &['{', '!']).0.trim()
    }

    /// The value, which must be `N` words.
    pub fn words<const N: usize>(&self) -> Parsed<[&'a str; N]> {
        let words: Vec<_> = self.value().split_whitespace().collect();
        let wrong = |_| Fault::new(format!("`{}` takes {N} word(s) here", self.tag));
        words.try_into().map_err(|words| wrong(words).at(self.place.start))
    }

    /// The pairs `name=value` in braces, without quotes.
    pub fn qualifiers(&self) -> Parsed<Vec<(&'a str, &'a str)>> {
        let Some(inside) = split(self.rest, &['{', '!']).1.strip_prefix('{') else {
            return Ok(Vec::new());
        };
        let damaged =
            || Fault::new("expected qualifiers `{name=\"value\", ...}`").at(self.place.start);
        let (mut rest, after) = split(inside, &['}']);
        let after = after.strip_prefix('}').ok_or_else(damaged)?.trim_start();
        let mut pairs = Vec::new();
        while !rest.trim().is_empty() {
            let (pair, more) = split(rest, &[',']);
            let (name, value) = pair.split_once('=').ok_or_else(damaged)?;
            pairs.push((name.trim(), value.trim().trim_matches('"')));
            rest = more.trim_start_matches(',');
        }
        if after.is_empty() || after.starts_with('!') { Ok(pairs) } else { Err(damaged()) }
    }
}

/// Splits before the first of the signs that is neither escaped nor in quotes.
fn split<'a>(text: &'a str, signs: &[char]) -> (&'a str, &'a str) {
    let (mut escaped, mut quoted) = (false, false);
    let at = text.find(|c| {
        let is_plain = !std::mem::take(&mut escaped);
        escaped = is_plain && c == '\\';
        quoted ^= is_plain && c == '"';
        is_plain && !quoted && signs.contains(&c)
    });
    text.split_at(at.unwrap_or(text.len()))
}

pub(super) fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut rest = text.chars();
    let next = || match rest.next()? {
        '\\' => Some(match rest.next()? {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            other => other,
        }),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}
