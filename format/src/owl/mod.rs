//! The reader of OWL 2, in six syntaxes.
//!
//! Each parser turns its syntax into the constructs of functional syntax, and [`mapping`] turns
//! those into statements. RDF and Manchester syntax spell object and data properties alike, so
//! their axioms wait until the declarations of all imports are known.

mod catalog;
mod construct;
mod fault;
mod functional;
mod iris;
mod lexer;
mod manchester;
mod mapping;
mod naming;
mod obo;
mod owl_xml;
mod rdf;
mod simple_roles;
mod vocabulary;
mod xml;

pub use naming::iri_of;

use crate::{Cause, Problem, ReadError, Reader, Source, Syntax};
use catalog::Locator;
use fault::{Fault, Parsed};
use hashbrown::HashSet;
use mapping::Mapping;
use std::collections::VecDeque;
use std::path::Path;
use std::sync::Arc;

/// Reads an ontology and all that it imports. `path` is where it lies, if it is a file.
pub(crate) fn read(
    source: Arc<Source>,
    path: Option<&Path>,
    syntax: Syntax,
    reader: &Reader,
) -> Result<Problem, ReadError> {
    let mut closure =
        Closure { mapping: Mapping::new(reader), graphs: Vec::new(), frames: Vec::new() };
    let name = source.name().to_owned();
    closure.load(source, syntax)?;
    closure.load_imports(path)?;
    let mut problem = closure.finish().map_err(|fault| closure.error(fault))?;
    if reader.skip_unsupported && !reader.claims {
        simple_roles::skip_violations(&mut problem);
    } else if !problem.skipped.is_empty() {
        return Err(ReadError::new(&name, Cause::Beyond(problem.skipped)));
    }
    Ok(problem)
}

/// The documents read so far. Those that wait for declarations are listed by their numbers.
struct Closure<'r> {
    mapping: Mapping<'r>,
    graphs: Vec<(u32, rdf::Graph)>,
    frames: Vec<u32>,
}

impl Closure<'_> {
    fn load(&mut self, source: Arc<Source>, syntax: Syntax) -> Result<(), ReadError> {
        let document = self.mapping.add_source(source.clone());
        self.mapping.enter(document);
        let (text, mapping) = (source.text(), &mut self.mapping);
        let mut wait = |graph| self.graphs.push((document, graph));
        let outcome = match syntax {
            Syntax::Functional => functional::read(text, None, mapping),
            Syntax::OwlXml => owl_xml::read(text, mapping),
            Syntax::Obo => obo::read(text, mapping),
            Syntax::RdfXml => rdf::from_xml(text, mapping).map(&mut wait),
            Syntax::Turtle => rdf::from_turtle(text, mapping).map(&mut wait),
            Syntax::Manchester => {
                self.frames.push(document);
                manchester::declare(text, mapping)
            }
            _ => Err(Fault::new("this file is imported, but is in no syntax of OWL")),
        };
        outcome.map_err(|fault| self.error(fault))
    }

    /// Loads each import once, breadth first.
    fn load_imports(&mut self, path: Option<&Path>) -> Result<(), ReadError> {
        let mut locator = Locator::new(self.mapping.reader);
        let mut paths = vec![path.map(Path::to_path_buf)];
        let mut pending = VecDeque::from(std::mem::take(&mut self.mapping.imports));
        let (mut seen, mut without_file) = (HashSet::new(), Vec::new());
        while let Some((ontology, span)) = pending.pop_front() {
            if !seen.insert(ontology) {
                continue;
            }
            let iri = self.mapping.iris.text(ontology);
            let importer = paths[span.source as usize].as_deref();
            let Some(file) = locator.locate(iri, [path, importer])? else {
                without_file.push((ontology, span));
                continue;
            };
            let source = catalog::open(&file)?;
            if self.mapping.sources().iter().all(|known| known.digest() != source.digest()) {
                let syntax = Syntax::announced_by(source.text()).unwrap_or(Syntax::Native);
                self.load(Arc::new(source), syntax)?;
                paths.push(Some(file));
                pending.extend(self.mapping.imports.drain(..));
            }
        }
        // An import needs no file of its own if one of the documents has that name.
        let Some(&(ontology, span)) =
            without_file.iter().find(|it| !self.mapping.loaded.contains(&it.0))
        else {
            return Ok(());
        };
        let cause = Cause::MissingImport(self.mapping.iris.text(ontology).to_owned());
        Err(ReadError::at(
            &self.mapping.sources()[span.source as usize],
            span.start as usize,
            cause,
        ))
    }

    fn finish(&mut self) -> Parsed<Problem> {
        rdf::infer_properties(self.graphs.iter().map(|(_, graph)| graph), &mut self.mapping);
        for (document, graph) in self.graphs.drain(..) {
            self.mapping.enter(document);
            rdf::read(&graph, &mut self.mapping)?;
        }
        for &document in &self.frames {
            self.mapping.enter(document);
            let source = self.mapping.source().clone();
            manchester::read(source.text(), &mut self.mapping)?;
        }
        self.mapping.finish()
    }

    fn error(&self, fault: Fault) -> ReadError {
        let offset = fault.offset.unwrap_or(self.mapping.place.start);
        ReadError::at(self.mapping.source(), offset, *fault.cause)
    }
}
