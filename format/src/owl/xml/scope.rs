//! What an element inherits: namespaces, the base and the language.

use super::Xml;
use crate::owl::fault::{Fault, Parsed, excerpt};
use crate::owl::iris::{Allowance, resolve};
use hashbrown::HashMap;

#[derive(Default)]
pub(in crate::owl) struct Scope<'a> {
    /// The values in force, by prefix. `xml:base` and `xml:lang` are here under those names.
    values: HashMap<&'a str, String>,
    /// Each value that an open element replaced, with the depth of that element.
    replaced: Vec<(usize, &'a str, Option<String>)>,
    depth: usize,
}

impl<'a> Scope<'a> {
    /// Whether the attribute belongs to XML itself.
    pub fn owns(attribute: &str) -> bool {
        attribute == "xmlns" || attribute.starts_with("xmlns:") || attribute.starts_with("xml:")
    }

    /// Enters the element that the latest tag opened.
    pub fn enter(&mut self, xml: &Xml<'a>, allowance: &mut Allowance) -> Parsed {
        self.depth += 1;
        for (name, value) in xml.attributes.iter().filter(|(name, _)| Self::owns(name)) {
            let key = name.strip_prefix("xmlns").map_or(*name, |it| it.trim_start_matches(':'));
            let base = if key == "xml:base" { self.base() } else { "" };
            let value = resolve(base, value).into_owned();
            allowance.spend(value.len())?;
            self.replaced.push((self.depth, key, self.values.insert(key, value)));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        while let Some((_, key, value)) = self.replaced.pop_if(|entry| entry.0 == self.depth) {
            match value {
                Some(value) => self.values.insert(key, value),
                None => self.values.remove(key),
            };
        }
        self.depth -= 1;
    }

    /// The namespace and the local part of a qualified name.
    pub fn expand<'n>(&self, name: &'n str) -> Parsed<(&str, &'n str)> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let undeclared = || Fault::new(format!("no namespace is declared for `{}`", excerpt(name)));
        Ok((self.values.get(prefix).ok_or_else(undeclared)?, local))
    }

    /// The base, which is empty if none is given.
    pub fn base(&self) -> &str {
        self.values.get("xml:base").map_or("", String::as_str)
    }

    /// The language, which is empty if none is given.
    pub fn language(&self) -> &str {
        self.values.get("xml:lang").map_or("", String::as_str)
    }
}
