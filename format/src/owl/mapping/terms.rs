//! The parts of an axiom, as a flat table in which operands precede what they are operands of.

use crate::owl::construct::Construct;
use crate::owl::iris::{Iri, Iris};
use crate::{Expr, Role};
use hashbrown::HashMap;

/// A part of an axiom, by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::owl) struct Term(u32);

/// How a term is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// An IRI or a blank node, whose place tells what it stands for.
    Name(Iri),
    Number(u64),
    /// A range of [`Terms::text`], and whether its language is English or not given.
    Literal(u32, u32, bool),
    /// A construct with a range of [`Terms::operands`].
    Applied(Construct, u32, u32),
}

/// An object property expression.
#[derive(Clone, Copy, Debug)]
pub(super) struct Property {
    /// `None` for the bottom property, which has no edges.
    pub role: Option<Role>,
    pub inverse: bool,
}

/// What a construct means with its operands.
#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Class(Expr),
    Property(Property),
    Individual(Iri),
    /// It holds this construct, which the logic lacks.
    Beyond(Construct),
    /// It has no meaning by itself.
    Other,
}

#[derive(Default)]
pub(super) struct Terms {
    rows: Vec<(Shape, Meaning)>,
    operands: Vec<Term>,
    text: String,
    /// For the rows so far compared, the first row with the same structure.
    representatives: Vec<Term>,
    structures: HashMap<(Shape, Vec<Term>), Term>,
}

impl Terms {
    pub fn clear(&mut self) {
        self.rows.clear();
        self.operands.clear();
        self.text.clear();
        if !self.representatives.is_empty() {
            (self.representatives, self.structures) = Default::default();
        }
    }

    pub fn leaf(&mut self, shape: Shape) -> Term {
        self.push(shape, Meaning::Other)
    }

    pub fn literal(&mut self, text: &str, english: bool) -> Term {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        self.leaf(Shape::Literal(start, self.text.len() as u32, english))
    }

    pub fn applied(&mut self, construct: Construct, operands: &[Term], meaning: Meaning) -> Term {
        let start = self.operands.len() as u32;
        self.operands.extend_from_slice(operands);
        self.push(Shape::Applied(construct, start, self.operands.len() as u32), meaning)
    }

    fn push(&mut self, shape: Shape, meaning: Meaning) -> Term {
        self.rows.push((shape, meaning));
        Term(self.rows.len() as u32 - 1)
    }

    pub fn shape(&self, term: Term) -> Shape {
        self.rows[term.0 as usize].0
    }

    pub fn meaning(&self, term: Term) -> Meaning {
        self.rows[term.0 as usize].1
    }

    pub fn operands(&self, term: Term) -> &[Term] {
        match self.shape(term) {
            Shape::Applied(_, start, end) => &self.operands[start as usize..end as usize],
            _ => &[],
        }
    }

    /// The IRI of a name, bare or with its kind as in `Class(name)`.
    pub fn iri(&self, term: Term) -> Option<Iri> {
        use Construct::{AnnotationProperty, Class, NamedIndividual};
        let name = match self.shape(term) {
            Shape::Applied(Class | NamedIndividual | AnnotationProperty, ..) => {
                *self.operands(term).first()?
            }
            _ => term,
        };
        if let Shape::Name(iri) = self.shape(name) { Some(iri) } else { None }
    }

    /// The text of a literal, and whether its language is English or not given.
    pub fn text(&self, term: Term) -> Option<(&str, bool)> {
        let Shape::Literal(start, end, english) = self.shape(term) else { return None };
        Some((&self.text[start as usize..end as usize], english))
    }

    /// A term that is the same for all that OWL calls structurally equivalent to this one.
    pub fn representative(&mut self, term: Term) -> Term {
        use Construct::{ObjectIntersectionOf, ObjectOneOf, ObjectUnionOf};
        for row in (self.representatives.len() as u32..=term.0).map(Term) {
            let operands = self.operands(row).iter();
            let mut parts: Vec<_> = operands.map(|t| self.representatives[t.0 as usize]).collect();
            let shape = match self.shape(row) {
                Shape::Applied(construct, ..) => Shape::Applied(construct, 0, 0),
                leaf => leaf,
            };
            if let Shape::Applied(ObjectIntersectionOf | ObjectUnionOf | ObjectOneOf, ..) = shape {
                parts.sort_unstable();
                parts.dedup();
            }
            self.representatives.push(*self.structures.entry((shape, parts)).or_insert(row));
        }
        self.representatives[term.0 as usize]
    }

    /// The term in functional syntax, cut off after about `longest` bytes.
    pub fn render(&self, term: Term, iris: &Iris, longest: usize) -> String {
        let mut out = String::new();
        let mut open = vec![std::slice::from_ref(&term).iter()];
        while let Some(operands) = open.last_mut() {
            let Some(&term) = operands.next() else {
                open.pop();
                out += if open.is_empty() { "" } else { ")" };
                continue;
            };
            if out.len() > longest {
                return out + " ...";
            }
            out += if out.is_empty() || out.ends_with('(') { "" } else { " " };
            out += &match self.shape(term) {
                Shape::Name(iri) => iris.show(iri),
                Shape::Number(number) => number.to_string(),
                Shape::Literal(..) => format!("{:?}", self.text(term).unwrap_or_default().0),
                Shape::Applied(construct, ..) => {
                    open.push(self.operands(term).iter());
                    format!("{}(", construct.name())
                }
            };
        }
        out
    }
}
