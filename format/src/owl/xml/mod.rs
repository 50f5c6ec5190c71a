//! XML as a stream of tags, with entities expanded within limits.

mod entities;
mod scope;

pub(super) use scope::Scope;

use super::fault::{Fault, Parsed, Place, check_depth, excerpt};
use crate::limits::XML_ATTRIBUTES;
use entities::Entities;
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag<'a> {
    /// An element with this qualified name starts.
    Open(&'a str),
    /// The innermost element ends.
    Close,
    /// The document ends, after its one root element.
    End,
}

pub(super) struct Xml<'a> {
    source: &'a str,
    events: quick_xml::Reader<&'a [u8]>,
    entities: Entities<'a>,
    /// Where the latest tag stands.
    pub place: Place,
    /// The attributes of the latest opening tag, by their qualified names.
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
    /// The characters between the latest tag and the one before it.
    pub text: String,
    depth: usize,
    has_root: bool,
    /// Whether the innermost element ends without a further tag.
    is_empty: bool,
}

impl<'a> Xml<'a> {
    pub fn new(source: &'a str) -> Self {
        Self {
            source,
            events: quick_xml::Reader::from_str(source),
            entities: Entities::new(source.len()),
            place: 0..0,
            attributes: Vec::new(),
            text: String::new(),
            depth: 0,
            has_root: false,
            is_empty: false,
        }
    }

    pub fn next(&mut self) -> Parsed<Tag<'a>> {
        self.text.clear();
        if std::mem::take(&mut self.is_empty) {
            self.depth -= 1;
            return Ok(Tag::Close);
        }
        loop {
            let tag = self.event().map_err(|fault| fault.at(self.place.start))?;
            if let Some(tag) = tag {
                return Ok(tag);
            }
        }
    }

    fn event(&mut self) -> Parsed<Option<Tag<'a>>> {
        let start = self.events.buffer_position() as usize;
        let event = self.events.read_event();
        self.place = start..self.events.buffer_position() as usize;
        let written = self.source.get(self.place.clone()).unwrap_or_default();
        match event.map_err(|error| Fault::grammar("XML", error, written))? {
            Event::Start(tag) => {
                return self.open(written, tag.len(), tag.name().0.len()).map(Some);
            }
            Event::Empty(tag) => {
                self.is_empty = true;
                return self.open(written, tag.len(), tag.name().0.len()).map(Some);
            }
            Event::End(_) => {
                self.depth -= 1;
                return Ok(Some(Tag::Close));
            }
            Event::Eof if self.depth == 0 && self.has_root => return Ok(Some(Tag::End)),
            Event::Eof => return Err(Fault::new("the file ends before its root element does")),
            Event::Text(text) => self.text.push_str(&text),
            Event::CData(text) => self.text.push_str(&text),
            Event::GeneralRef(_) => self.entities.expand(written, &mut self.text)?,
            Event::DocType(_) => self.entities.declare(written)?,
            Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
        }
        Ok(None)
    }

    fn open(&mut self, written: &'a str, length: usize, name_length: usize) -> Parsed<Tag<'a>> {
        if self.depth == 0 && std::mem::replace(&mut self.has_root, true) {
            return Err(Fault::new("a second root element"));
        }
        check_depth(self.depth, self.place.start)?;
        self.depth += 1;
        self.attributes.clear();
        let content = written.get(1..=length).ok_or_else(|| Fault::new("a tag is damaged"))?;
        for attribute in Attributes::new(content, name_length).with_checks(false) {
            let attribute = attribute.map_err(|error| Fault::grammar("XML", error, written))?;
            let name = checked_name(attribute.key.0)?;
            if self.attribute(name).is_some() {
                return Err(Fault::new(format!("the attribute `{}` is repeated", excerpt(name))));
            }
            if self.attributes.len() == XML_ATTRIBUTES {
                return Err(Fault::limit(XML_ATTRIBUTES, "attributes on one element"));
            }
            let value = self.expanded(attribute.value)?;
            self.attributes.push((name, value));
        }
        checked_name(&content[..name_length]).map(Tag::Open)
    }

    fn expanded(&mut self, value: Cow<'a, str>) -> Parsed<Cow<'a, str>> {
        match value {
            Cow::Borrowed(text) if text.contains('&') => {
                let mut expanded = String::new();
                self.entities.expand(text, &mut expanded)?;
                Ok(expanded.into())
            }
            plain => Ok(plain),
        }
    }

    /// An attribute of the latest opening tag.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| &**value)
    }

    /// Refuses characters before the latest tag, where only elements belong.
    pub fn expect_no_text(&self) -> Parsed {
        if self.text.bytes().all(|byte| byte.is_ascii_whitespace()) || self.text.trim().is_empty() {
            return Ok(());
        }
        Err(self.fault(format!("stray text before this tag: {}", excerpt(&self.text))))
    }

    /// Skips what is inside the element that the latest tag opened.
    pub fn skip_content(&mut self) -> Parsed {
        let depth = self.depth;
        while self.depth >= depth {
            self.next()?;
        }
        (self.depth, self.is_empty) = (depth, true);
        Ok(())
    }

    pub fn fault(&self, cause: impl ToString) -> Fault {
        Fault::new(cause).at(self.place.start)
    }
}

/// The tokenizer takes anything up to an ASCII blank as a name, a non-breaking space too.
fn checked_name(name: &str) -> Parsed<&str> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b':';
    let is_foreign =
        |c: char| c.is_whitespace() || (c.is_ascii_punctuation() && !":_-.".contains(c));
    if name.bytes().all(is_plain) {
        return Ok(name);
    }
    match name.chars().find(|&c| is_foreign(c)) {
        None => Ok(name),
        Some('\u{a0}') => Err(Fault::new("XML does not allow a non-breaking space inside a tag")),
        Some(c) => Err(Fault::new(format!("XML does not allow {c:?} in a name"))),
    }
}

/// A qualified name without its prefix.
pub(super) fn local_name(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}
