//! How each name is written so that it reads back as itself.

use crate::Names;
use crate::read::spelling::{bare_length, is_invisible, look_alikes, unusual};
use std::collections::{HashMap, HashSet};
use std::fmt::{self, Display, Write};
use unicode_normalization::is_nfc;

const KEYWORDS: [&str; 8] =
    ["true", "false", "axiom", "transitive", "reflexive", "atleast", "atmost", "exactly"];

/// The written forms of the names of one kind.
#[derive(Clone, Debug)]
pub(super) struct Spellings<'a, K> {
    names: &'a Names<K>,
    /// The forms that do not follow from a name's own text alone.
    special: HashMap<u32, String>,
}

impl<'a, K: Copy + From<u32> + Into<u32>> Spellings<'a, K> {
    /// `stem` is what a name is called that cannot be spelt and suggests nothing itself.
    pub fn new(names: &'a Names<K>, stem: &str) -> Self {
        let mut spellings = Self { names, special: HashMap::new() };
        let is_spellable =
            |name: &K| !names.name(*name).is_empty() && !names.name(*name).contains('\0');
        for (name, _) in look_alikes(names, &unusual(names)) {
            spellings.set(name, quoted(names.name(name), true).to_string());
        }
        let mut taken = HashSet::new();
        for name in names.iter().filter(|name| !is_spellable(name)) {
            let hint = names.name(name).trim_start_matches('\0');
            let is_word = !hint.is_empty() && hint.bytes().all(|byte| byte.is_ascii_alphabetic());
            let stem = if is_word { hint } else { stem };
            let mut fresh = stem.to_owned();
            let mut number = taken.len();
            while names.find(&fresh).is_some() || !taken.insert(fresh.clone()) {
                number += 1;
                fresh = format!("{stem}_{number}");
            }
            spellings.set(name, written(&fresh).to_string());
        }
        spellings
    }

    pub fn set(&mut self, name: K, form: String) {
        self.special.insert(name.into(), form);
    }

    pub fn relabel<S: AsRef<str>>(&mut self, label: impl Fn(&str) -> Option<S>) {
        for name in self.names.iter().filter(|&name| !self.names.is_reserved(name)) {
            if let Some(label) = label(self.names.name(name)) {
                self.special.insert(name.into(), written(label.as_ref()).to_string());
            }
        }
    }

    pub fn spelt(&self, name: K) -> impl Display {
        fmt::from_fn(move |out| match self.special.get(&name.into()) {
            Some(form) => out.write_str(form),
            None => written(self.names.name(name)).fmt(out),
        })
    }
}

fn written(name: &str) -> impl Display {
    let is_exact = !is_nfc(name) || name.contains(|c| is_invisible(c) && !matches!(c, '\n' | '\t'));
    let is_bare = !name.is_empty() && bare_length(name) == name.len() && !KEYWORDS.contains(&name);
    fmt::from_fn(move |out| {
        if is_bare && !is_exact { out.write_str(name) } else { quoted(name, is_exact).fmt(out) }
    })
}

/// With `is_exact`, everything but printable ASCII is given by its number, which keeps the reader
/// from normalising the name or taking it for a slip.
fn quoted(name: &str, is_exact: bool) -> impl Display {
    fmt::from_fn(move |out| {
        out.write_char('"')?;
        for c in name.chars() {
            match c {
                '"' | '\\' => write!(out, "\\{c}"),
                ' '..='~' => out.write_char(c),
                _ if is_exact => c.escape_unicode().fmt(out),
                '\n' | '\t' => c.escape_default().fmt(out),
                _ => out.write_char(c),
            }?;
        }
        out.write_char('"')
    })
}
