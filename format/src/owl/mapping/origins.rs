//! How an axiom is shown to the user.

use super::terms::Meaning;
use super::{Mapping, Term};
use crate::Origin;
use crate::owl::construct::Construct;
use crate::owl::fault::Place;

/// The most bytes of an axiom that are rendered. Shared blank nodes can make it exponentially long.
const LONGEST: usize = 4000;

/// The words for the axiom under way.
pub(in crate::owl) enum Wording {
    /// The text at its place is the whole axiom.
    Text,
    /// The text at its place continues these two pieces of text, which give its subject.
    Under([Place; 2]),
    /// It lies scattered, so it is rendered in functional syntax.
    Functional,
}

impl Mapping<'_> {
    /// Rendering costs time and memory, so it is left to readers that were asked for labels.
    pub(super) fn origin_of(&mut self, construct: Construct, operands: &[Term]) -> Origin {
        if !self.reader.labels || matches!(self.wording, Wording::Text) {
            return Origin::Text(self.span(&self.place));
        }
        let (words, line) = (self.words(construct, operands), self.line());
        Origin::Rendered(self.document, format!("{words}  # line {line}").into())
    }

    pub(super) fn words(&mut self, construct: Construct, operands: &[Term]) -> String {
        let text = |place: &Place| {
            let whole = self.source().text().get(place.clone()).unwrap_or_default();
            let start = &whole[..whole.floor_char_boundary(LONGEST)];
            start.split_whitespace().chain((start.len() < whole.len()).then_some("..."))
        };
        match &self.wording {
            Wording::Text => text(&self.place).collect::<Vec<_>>().join(" "),
            Wording::Under(heading) => {
                heading.iter().chain([&self.place]).flat_map(text).collect::<Vec<_>>().join(" ")
            }
            Wording::Functional => {
                let axiom = self.terms.applied(construct, operands, Meaning::Other);
                self.terms.render(axiom, &self.iris, LONGEST)
            }
        }
    }

    /// The line on which the place under way starts.
    pub(super) fn line(&mut self) -> usize {
        if self.lines.is_empty() {
            let ends = self.source().text().match_indices('\n').map(|(end, _)| end + 1);
            self.lines = std::iter::once(0).chain(ends).collect();
        }
        self.lines.partition_point(|&start| start <= self.place.start)
    }
}
