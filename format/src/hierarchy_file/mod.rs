//! A hierarchy in a file: writing it as TSV, and comparing a stored one with the proved one.

#[cfg(feature = "owl")]
mod ontology;
mod tsv;

use crate::read::spelling::shown;
use crate::{Hierarchy, Names, Prop, ReadError, Source, Syntax};
use std::sync::Arc;

/// How a stored hierarchy differs from the proved one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Mismatch {
    /// The line with this number and text states something that the hierarchy does not.
    #[error("line {} is not in the proved hierarchy: {}", .0, shown(.1))]
    False(usize, String),
    /// The line with this number says what an earlier one did.
    #[error("line {0} repeats an earlier line")]
    Repeated(usize),
    /// The first class is below the second, and the file does not say so.
    #[error("a proved subsumption is missing: {} is below {}", shown(.0), shown(.1))]
    Missing(String, String),
    /// The file is an ontology that cannot be read.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
}

impl Hierarchy {
    /// Checks that `stored` states this hierarchy over `classes`, no more and no less.
    ///
    /// A TSV file has the lines of [`Self::write_tsv`], in any order. An OWL ontology has
    /// subsumptions and equivalences between named classes, from which all the others follow.
    ///
    /// # Panics
    ///
    /// If `classes` are not the propositions that the hierarchy was made for.
    pub fn compare(&self, classes: &Names<Prop>, stored: Arc<Source>) -> Result<(), Mismatch> {
        let table = tsv::Table::new(self, classes);
        if table.is_written_as(stored.text()) {
            return Ok(());
        }
        match Syntax::announced_by(stored.text()).filter(|_| !stored.name().ends_with(".tsv")) {
            None | Some(Syntax::Native | Syntax::InToHyLo | Syntax::Lwb) => {
                table.compare(stored.text())
            }
            #[cfg(feature = "owl")]
            Some(syntax) => ontology::compare(self, classes, stored, syntax),
            #[cfg(not(feature = "owl"))]
            Some(syntax) => {
                Err(ReadError::new(stored.name(), crate::Cause::NoOwlReader(syntax)).into())
            }
        }
    }

    /// Writes a sorted line `SUB<TAB>SUPER` for each subsumption between two different `classes`.
    /// An unsatisfiable class has one line, with `owl:Nothing` above it.
    ///
    /// A name that would not survive in such a line is written in double quotes, with escapes.
    /// There are many small writes, so `out` should be buffered.
    ///
    /// # Panics
    ///
    /// If `classes` are not the propositions that the hierarchy was made for.
    pub fn write_tsv(
        &self,
        classes: &Names<Prop>,
        mut out: impl std::io::Write,
    ) -> std::io::Result<()> {
        tsv::Table::new(self, classes).try_for_each_line(|sub, sup| {
            [sub, "\t", sup, "\n"].iter().try_for_each(|piece| out.write_all(piece.as_bytes()))
        })
    }
}

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
