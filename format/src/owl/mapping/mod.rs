//! The one mapping from OWL constructs to statements, which every syntax feeds.
//!
//! A parser hands over the parts of an axiom from the inside out, and each gets its meaning at
//! once. So nothing recurses, and no ontology is ever held as a tree.

mod axioms;
mod claims;
mod expressions;
mod origins;
mod terms;

pub(super) use origins::Wording;
pub(super) use terms::Term;

use super::construct::{Construct, Sort};
use super::fault::{Fault, Parsed, Place, excerpt};
use super::iris::{Iri, Iris, Kind};
use crate::{Expr, Origin, Problem, Reader, Skipped, Source, Span, limits};
use hashbrown::{HashMap, HashSet};
use std::sync::Arc;
use terms::{Meaning, Shape, Terms};

/// Why a construct gets no meaning.
enum Stop {
    /// It holds this construct, which the logic lacks.
    Beyond(Construct),
    /// It has the wrong number of operands.
    Arity,
    Fault(Fault),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// A problem in the making.
pub(super) struct Mapping<'r> {
    pub iris: Iris,
    /// The text that the parser is handing over.
    pub place: Place,
    /// How the axioms of the document under way are shown.
    pub wording: Wording,
    /// The IRIs that the document under way imports.
    pub imports: Vec<(Iri, Span)>,
    /// The names and versions of the documents so far.
    pub loaded: HashSet<Iri>,
    pub reader: &'r Reader,
    problem: Problem,
    document: u32,
    terms: Terms,
    /// The expression of each IRI that was used as a class.
    classes: Vec<Option<Expr>>,
    /// The origin of the axiom under way.
    origin: Origin,
    /// Where the lines of the document under way start, once that was asked.
    lines: Vec<usize>,
    /// The best label so far, and whether its language is English or not given.
    labels: HashMap<Iri, (String, bool)>,
    anonymous_claims: claims::Anonymous,
}

impl<'r> Mapping<'r> {
    pub fn new(reader: &'r Reader) -> Self {
        Self {
            iris: Iris::new(),
            place: 0..0,
            wording: Wording::Text,
            imports: Vec::new(),
            loaded: HashSet::new(),
            reader,
            problem: Problem::default(),
            document: 0,
            terms: Terms::default(),
            classes: Vec::new(),
            origin: Origin::Code,
            lines: Vec::new(),
            labels: HashMap::new(),
            anonymous_claims: claims::Anonymous::default(),
        }
    }

    pub fn sources(&self) -> &[Arc<Source>] {
        &self.problem.sources
    }

    /// Records a document, and returns its number.
    pub fn add_source(&mut self, source: Arc<Source>) -> u32 {
        self.problem.sources.push(source);
        self.problem.sources.len() as u32 - 1
    }

    /// Turns to a document.
    pub fn enter(&mut self, document: u32) {
        (self.document, self.place, self.wording) = (document, 0..0, Wording::Text);
        self.iris.enter(document, self.source().text().len());
        self.lines.clear();
        self.terms.clear();
    }

    /// The document under way.
    pub fn source(&self) -> &Arc<Source> {
        &self.problem.sources[self.document as usize]
    }

    /// A place in the document under way.
    pub fn span(&self, place: &Place) -> Span {
        Span { source: self.document, start: place.start as u32, end: place.end as u32 }
    }

    /// The term of an IRI or a blank node.
    pub fn name(&mut self, iri: Iri) -> Term {
        self.terms.leaf(Shape::Name(iri))
    }

    /// The IRI of a term that is one.
    pub fn iri(&self, term: Term) -> Option<Iri> {
        self.terms.iri(term)
    }

    /// The term of a cardinality.
    pub fn number(&mut self, text: &str) -> Parsed<Term> {
        match text.trim().parse() {
            Ok(number) if number <= limits::GRADE => Ok(self.terms.leaf(Shape::Number(number))),
            _ => Err(Fault::new(format!(
                "a cardinality is a whole number from 0 to the limit of {}, and {:?} is not",
                limits::GRADE,
                excerpt(text)
            ))),
        }
    }

    /// The term of a literal. `language` is empty if it has none.
    pub fn literal(&mut self, text: &str, language: &str) -> Term {
        self.terms.literal(text, is_english(language))
    }

    /// Offers a label for an entity. The first in English or without a language is kept, or
    /// failing that the first.
    pub fn label(&mut self, entity: Iri, text: &str, language: &str) {
        if self.reader.labels {
            self.keep_label(entity, text.to_owned(), is_english(language));
        }
    }

    fn keep_label(&mut self, entity: Iri, text: String, english: bool) {
        if self.labels.get(&entity).is_none_or(|&(_, was_english)| english && !was_english) {
            self.labels.insert(entity, (text, english));
        }
    }

    /// Notes what an IRI stands for. A class or an object property enters the signature.
    pub fn declare(&mut self, iri: Iri, kind: Kind) {
        match kind {
            _ if self.iris.is(iri, Kind::Blank) => self.iris.declare(iri, kind),
            Kind::Class => drop(self.named_class(iri)),
            Kind::ObjectProperty => drop(self.named_property(iri)),
            _ => self.iris.declare(iri, kind),
        }
    }

    /// Notes that the document under way imports an ontology.
    pub fn import(&mut self, ontology: Iri) {
        self.imports.push((ontology, self.span(&self.place)));
    }

    /// The term of a construct that is a part of an axiom.
    pub fn part(&mut self, construct: Construct, operands: &[Term]) -> Parsed<Term> {
        let operands = self.without_annotations(operands);
        let meaning = match construct.sort() {
            Sort::Part => self.within_logic(operands).and_then(|()| self.mean(construct, operands)),
            Sort::PartBeyond => Err(Stop::Beyond(construct)),
            Sort::Axiom | Sort::AxiomBeyond => {
                return Err(Fault::new(format!("{} cannot be an operand", construct.name())));
            }
        };
        let meaning = match meaning {
            Ok(meaning) => meaning,
            Err(stop) => Meaning::Beyond(self.stopped(stop, construct, operands)?),
        };
        Ok(self.terms.applied(construct, operands, meaning))
    }

    /// Adds the statements of an axiom, or notes that it is beyond the logic.
    pub fn axiom(&mut self, construct: Construct, operands: &[Term]) -> Parsed {
        let operands = self.without_annotations(operands);
        let outcome = match construct.sort() {
            Sort::Axiom => self.within_logic(operands).and_then(|()| {
                self.origin = self.origin_of(construct, operands);
                self.state(construct, operands)
            }),
            Sort::AxiomBeyond => Err(Stop::Beyond(construct)),
            Sort::Part if construct == Construct::Annotation => Ok(()),
            Sort::Part | Sort::PartBeyond => {
                return Err(Fault::new(format!("{} is not an axiom", construct.name())));
            }
        };
        if let Err(stop) = outcome {
            let beyond = self.stopped(stop, construct, operands)?;
            self.skip(beyond.name(), |mapping| mapping.words(construct, operands));
        }
        Ok(())
    }

    /// Applies a construct to the operands on a parser's stack from `first` on. A part takes their
    /// place, and an axiom leaves nothing.
    pub fn reduce(
        &mut self,
        construct: Construct,
        is_axiom: bool,
        stack: &mut Vec<Term>,
        first: usize,
    ) -> Parsed {
        if is_axiom {
            self.axiom(construct, stack)?;
            self.forget_terms();
            stack.clear();
        } else {
            let term = self.part(construct, &stack[first..])?;
            stack.truncate(first);
            stack.push(term);
        }
        Ok(())
    }

    /// Frees the terms so far. None of them may be used again.
    pub fn forget_terms(&mut self) {
        self.terms.clear();
    }

    /// Counts an axiom that is beyond the logic because of `construct`.
    pub fn skip(&mut self, construct: &str, example: impl FnOnce(&mut Self) -> String) {
        match self.problem.skipped.iter_mut().find(|kind| kind.construct == construct) {
            Some(kind) => kind.count += 1,
            None => {
                let (line, words) = (self.line(), excerpt(&example(self)));
                let example = format!("{}:{line}: {words}", self.source().name());
                let construct = construct.to_owned();
                self.problem.skipped.push(Skipped { construct, count: 1, example });
            }
        }
    }

    /// The problem, once all documents are read.
    pub fn finish(&mut self) -> Parsed<Problem> {
        self.roll_up_claims()?;
        for (entity, (label, _)) in self.labels.drain() {
            self.problem.labels.insert(self.iris.text(entity).to_owned(), label);
        }
        Ok(std::mem::take(&mut self.problem))
    }

    fn without_annotations<'t>(&self, operands: &'t [Term]) -> &'t [Term] {
        let is_annotation = |&&term: &&Term| {
            matches!(self.terms.shape(term), Shape::Applied(Construct::Annotation, ..))
        };
        &operands[operands.iter().take_while(is_annotation).count()..]
    }

    fn within_logic(&self, operands: &[Term]) -> Result<(), Stop> {
        operands.iter().try_for_each(|&term| match self.terms.meaning(term) {
            Meaning::Beyond(construct) => Err(Stop::Beyond(construct)),
            _ => Ok(()),
        })
    }

    /// What is beyond the logic in a construct. Its classes stay classes of the hierarchy.
    fn stopped(&mut self, stop: Stop, whole: Construct, operands: &[Term]) -> Parsed<Construct> {
        let beyond = match stop {
            Stop::Beyond(construct) => construct,
            Stop::Fault(fault) => return Err(fault),
            Stop::Arity => {
                let (name, count) = (whole.name(), operands.len());
                return Err(Fault::new(format!("wrong number of operands for {name}: {count}")));
            }
        };
        for &operand in &operands[whole.class_operands(operands.len())] {
            if let Shape::Name(_) = self.terms.shape(operand) {
                self.class(operand)?;
            }
        }
        Ok(beyond)
    }
}

fn is_english(language: &str) -> bool {
    language.is_empty() || language.split('-').next().is_some_and(|l| l.eq_ignore_ascii_case("en"))
}
