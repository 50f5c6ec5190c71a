//! The entities that a DOCTYPE declares, and their expansion.

use crate::limits::ENTITY_NESTING;
use crate::owl::fault::{Fault, Parsed, excerpt};
use crate::owl::iris::Allowance;
use hashbrown::HashMap;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::BytesRef;

pub(super) struct Entities<'a> {
    /// The text of each entity, or `None` for one that lies in another file.
    declared: HashMap<&'a str, Option<&'a str>>,
    allowance: Allowance,
}

impl<'a> Entities<'a> {
    /// No entities yet, for a document of this many bytes.
    pub fn new(bytes: usize) -> Self {
        Self { declared: HashMap::new(), allowance: Allowance::new(bytes) }
    }

    /// Reads the declarations in `<!DOCTYPE ... [ ... ]>`.
    pub fn declare(&mut self, doctype: &'a str) -> Parsed {
        let Some((_, mut rest)) = split_unquoted(doctype, '[') else { return Ok(()) };
        loop {
            rest = rest.trim_start();
            let split = if rest.starts_with(']') {
                return Ok(());
            } else if rest.starts_with("<!--") {
                rest.split_once("-->")
            } else if rest.starts_with("<?") {
                rest.split_once("?>")
            } else if let Some(entity) = rest.strip_prefix("<!ENTITY") {
                split_unquoted(entity, '>').filter(|(body, _)| self.declare_one(body).is_some())
            } else if rest.starts_with("<!") {
                // A default value of an attribute would change what the elements say.
                split_unquoted(rest, '>').filter(|(body, _)| !body.contains(['"', '\'']))
            } else {
                None
            };
            let unread = || format!("this part of the DOCTYPE is not read: {}", excerpt(rest));
            rest = split.ok_or_else(|| Fault::new(unread()))?.1;
        }
    }

    fn declare_one(&mut self, body: &'a str) -> Option<()> {
        let (name, value) = body.trim().split_once(char::is_whitespace)?;
        let value = value.trim_start();
        let text = match value.chars().next()? {
            quote @ ('"' | '\'') => Some(value[1..].strip_suffix(quote)?),
            _ => None,
        };
        self.declared.entry(name).or_insert(text);
        Some(())
    }

    /// Appends `text` to `out`, with its references replaced.
    pub fn expand(&mut self, text: &'a str, out: &mut String) -> Parsed {
        let (mut rest, mut outer) = (text, Vec::new());
        loop {
            let Some((plain, reference)) = rest.split_once('&') else {
                out.push_str(rest);
                let Some(resumed) = outer.pop() else { return Ok(()) };
                rest = resumed;
                continue;
            };
            out.push_str(plain);
            let lone = || Fault::new("this `&` starts no entity; write it as `&amp;`");
            let (name, after) = reference.split_once(';').ok_or_else(lone)?;
            rest = after;
            if let Some(character) = BytesRef::new(name).resolve_char_ref().map_err(Fault::new)? {
                out.push(character);
            } else if let Some(predefined) = resolve_xml_entity(name) {
                out.push_str(predefined);
            } else {
                outer.push(rest);
                rest = self.text_of(name, outer.len())?;
            }
        }
    }

    fn text_of(&mut self, name: &str, depth: usize) -> Parsed<&'a str> {
        let refuse = |why: &str| Err(Fault::new(format!("the entity `&{};` {why}", excerpt(name))));
        match self.declared.get(name) {
            None => refuse("is not declared"),
            Some(None) => refuse("lies in another file, which is never read"),
            Some(Some(text)) if text.contains('<') => refuse("holds markup, which is not read"),
            Some(_) if depth > ENTITY_NESTING => {
                Err(Fault::limit(ENTITY_NESTING, "levels of entities within entities"))
            }
            Some(Some(text)) => self.allowance.spend(text.len()).and(Ok(text)),
        }
    }
}

/// Splits at the first `sign` that is outside quotes.
fn split_unquoted(text: &str, sign: char) -> Option<(&str, &str)> {
    let mut quote = None;
    let at = text.find(|c| {
        match (quote, c) {
            (None, '"' | '\'') => quote = Some(c),
            _ if quote == Some(c) => quote = None,
            _ => {}
        }
        quote.is_none() && c == sign
    })?;
    Some((&text[..at], &text[at + 1..]))
}
