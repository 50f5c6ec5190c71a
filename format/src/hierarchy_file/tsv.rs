//! The lines of a hierarchy as TSV.

use super::{Mismatch, NOTHING};
use crate::{Hierarchy, Names, Prop};
use hashbrown::HashSet;
use std::borrow::Cow;

pub(super) struct Table<'a> {
    hierarchy: &'a Hierarchy,
    /// The classes with their written forms, sorted by those.
    fields: Vec<(Cow<'a, str>, Prop)>,
    /// The position of each class in `fields`, unless it is reserved.
    ranks: Vec<Option<u32>>,
}

/// Distinct names get distinct fields, and none gets the field of `owl:Nothing`.
fn field(name: &str) -> Cow<'_, str> {
    let has_control = name.bytes().fold(false, |found, byte| found | !(b' '..0x7f).contains(&byte))
        && name.contains(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'));
    let is_padded = name.is_empty() || name.trim().len() < name.len();
    if has_control || is_padded || name.starts_with(['"', '\u{feff}']) || name == NOTHING {
        return format!("\"{}\"", name.escape_default()).into();
    }
    name.into()
}

impl<'a> Table<'a> {
    pub fn new(hierarchy: &'a Hierarchy, classes: &'a Names<Prop>) -> Self {
        let named = classes.iter().filter(|&class| !classes.is_reserved(class));
        let mut fields: Vec<_> = named.map(|class| (field(classes.name(class)), class)).collect();
        fields.sort();
        let mut ranks = vec![None; classes.len()];
        (0..).zip(&fields).for_each(|(rank, (_, class))| ranks[class.index()] = Some(rank));
        Self { hierarchy, fields, ranks }
    }

    /// Calls `each` with the two fields of each line, in order.
    pub fn try_for_each_line<'t, E>(
        &'t self,
        mut each: impl FnMut(&'t str, &'t str) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut ranks = Vec::new();
        for (sub, class) in &self.fields {
            let Some(above) = &self.hierarchy.above[class.index()] else {
                each(sub, NOTHING)?;
                continue;
            };
            ranks.extend(above.iter().filter_map(|sup| self.ranks[sup.index()]));
            ranks.sort_unstable();
            ranks.drain(..).try_for_each(|sup| each(sub, &self.fields[sup as usize].0))?;
        }
        Ok(())
    }

    /// Whether the text is this table byte for byte.
    pub fn is_written_as(&self, mut text: &str) -> bool {
        let matched = self.try_for_each_line(|sub, sup| {
            let rest = [sub, "\t", sup, "\n"].into_iter().try_fold(text, str::strip_prefix);
            rest.map(|rest| text = rest).ok_or(())
        });
        matched.is_ok() && text.is_empty()
    }

    pub fn compare(&self, text: &str) -> Result<(), Mismatch> {
        let mut stated = HashSet::new();
        for (number, line) in (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()) {
            let pair = line.split_once('\t').map(|(sub, sup)| (sub.trim(), sup.trim()));
            let pair = pair.filter(|&(sub, sup)| self.has_line(sub, sup));
            if !stated.insert(pair.ok_or_else(|| Mismatch::False(number, line.to_owned()))?) {
                return Err(Mismatch::Repeated(number));
            }
        }
        self.try_for_each_line(|sub, sup| match stated.contains(&(sub, sup)) {
            true => Ok(()),
            false => Err(Mismatch::Missing(sub.to_owned(), sup.to_owned())),
        })
    }

    fn has_line(&self, sub: &str, sup: &str) -> bool {
        let class = |text: &str| {
            let rank = self.fields.binary_search_by(|(field, _)| (**field).cmp(text));
            rank.ok().map(|rank| self.fields[rank].1)
        };
        class(sub).is_some_and(|sub| match &self.hierarchy.above[sub.index()] {
            None => sup == NOTHING,
            Some(above) => class(sup).is_some_and(|sup| above.binary_search(&sup).is_ok()),
        })
    }
}
