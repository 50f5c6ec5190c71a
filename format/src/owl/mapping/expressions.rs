//! Entities, property expressions and class expressions.

use super::terms::{Meaning, Property, Shape};
use super::{Mapping, Stop, Term};
use crate::owl::construct::Construct::{self, *};
use crate::owl::fault::{Fault, Parsed};
use crate::owl::iris::{Iri, Kind};
use crate::owl::vocabulary as v;
use crate::{Expr, Nominal, Role};

impl Mapping<'_> {
    pub(super) fn mean(
        &mut self,
        construct: Construct,
        operands: &[Term],
    ) -> Result<Meaning, Stop> {
        Ok(match (construct, operands) {
            (Class, &[name]) => Meaning::Class(self.class(name)?),
            (ObjectProperty, &[name]) => Meaning::Property(self.property(name)?),
            (NamedIndividual, &[name]) => Meaning::Individual(self.entity(name, Kind::Individual)?),
            (Datatype, &[name]) => self.entity(name, Kind::Datatype).and(Ok(Meaning::Other))?,
            (DataProperty, &[name]) => {
                self.entity(name, Kind::DataProperty).and(Ok(Meaning::Other))?
            }
            (AnnotationProperty, &[name]) => {
                self.entity(name, Kind::AnnotationProperty).and(Ok(Meaning::Other))?
            }
            (Annotation, [_, _]) => Meaning::Other,
            (ObjectInverseOf, &[property]) => {
                let Property { role, inverse } = self.property(property)?;
                let is_own_inverse = role.is_none_or(|role| role == Role::UNIVERSAL);
                Meaning::Property(Property { role, inverse: !inverse && !is_own_inverse })
            }
            _ => Meaning::Class(self.class_expression(construct, operands)?),
        })
    }

    fn class_expression(&mut self, construct: Construct, operands: &[Term]) -> Result<Expr, Stop> {
        Ok(match (construct, operands) {
            (ObjectIntersectionOf, _) => {
                let parts = self.each(operands, Self::class)?;
                self.problem.exprs.and(parts)
            }
            (ObjectUnionOf, _) => {
                let parts = self.each(operands, Self::class)?;
                self.problem.exprs.or(parts)
            }
            (ObjectOneOf, _) => {
                let members = self.each(operands, Self::singleton)?;
                self.problem.exprs.or(members)
            }
            (ObjectComplementOf, &[class]) => !self.class(class)?,
            (ObjectSomeValuesFrom, &[property, class]) => {
                let (role, body) = (self.role(property)?, self.class(class)?);
                self.more_than(0, role, body)
            }
            (ObjectAllValuesFrom, &[property, class]) => {
                let (role, body) = (self.role(property)?, self.class(class)?);
                !self.more_than(0, role, !body)
            }
            (ObjectHasValue, &[property, individual]) => {
                let (role, body) = (self.role(property)?, self.singleton(individual)?);
                self.more_than(0, role, body)
            }
            (
                ObjectMinCardinality | ObjectMaxCardinality | ObjectExactCardinality,
                &[count, property, ref class @ ..],
            ) if class.len() <= 1 => self.cardinality(construct, count, property, class.first())?,
            _ => return Err(Stop::Arity),
        })
    }

    fn cardinality(
        &mut self,
        construct: Construct,
        count: Term,
        property: Term,
        class: Option<&Term>,
    ) -> Result<Expr, Stop> {
        let Shape::Number(count) = self.terms.shape(count) else {
            return Err(self.expected("a number", count).into());
        };
        let role = self.role(property)?;
        let body = class.map_or(Ok(Expr::TRUE), |&class| self.class(class))?;
        let at_least = (construct != ObjectMaxCardinality)
            .then(|| count.checked_sub(1).map_or(Expr::TRUE, |n| self.more_than(n, role, body)));
        let at_most =
            (construct != ObjectMinCardinality).then(|| !self.more_than(count, role, body));
        Ok(self.problem.exprs.and(at_least.into_iter().chain(at_most)))
    }

    /// `<role>_grade body`, which is false for the bottom property.
    pub(super) fn more_than(&mut self, grade: u64, role: Option<Role>, body: Expr) -> Expr {
        let Some(role) = role else { return Expr::FALSE };
        let diamond = self.problem.exprs.diamond(role, grade, body);
        if grade > 0 {
            self.problem.graded.push((diamond, self.span(&self.place)));
        }
        diamond
    }

    pub(super) fn each<T>(
        &mut self,
        terms: &[Term],
        read: impl Fn(&mut Self, Term) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        terms.iter().map(|&term| read(self, term)).collect()
    }

    pub(super) fn class(&mut self, term: Term) -> Parsed<Expr> {
        match (self.named(term), self.terms.meaning(term)) {
            (Some(iri), _) => Ok(self.named_class(iri)),
            (_, Meaning::Class(expr)) => Ok(expr),
            _ => Err(self.expected("a class", term)),
        }
    }

    pub(super) fn named_class(&mut self, iri: Iri) -> Expr {
        if self.classes.len() <= iri.index() {
            self.classes.resize(iri.index() + 1, None);
        }
        *self.classes[iri.index()].get_or_insert_with(|| {
            self.iris.declare(iri, Kind::Class);
            match iri {
                v::THING => Expr::TRUE,
                v::NOTHING => Expr::FALSE,
                _ => self.problem.prop(self.iris.text(iri)),
            }
        })
    }

    pub(super) fn property(&mut self, term: Term) -> Parsed<Property> {
        match (self.named(term), self.terms.meaning(term)) {
            (Some(iri), _) => Ok(self.named_property(iri)),
            (_, Meaning::Property(property)) => Ok(property),
            _ => Err(self.expected("an object property", term)),
        }
    }

    pub(super) fn named_property(&mut self, iri: Iri) -> Property {
        self.iris.declare(iri, Kind::ObjectProperty);
        let role = match iri {
            v::TOP_PROPERTY => Some(Role::UNIVERSAL),
            v::BOTTOM_PROPERTY => None,
            _ => Some(self.problem.role(self.iris.text(iri))),
        };
        Property { role, inverse: false }
    }

    /// A property in a place where the logic cannot follow it backwards.
    pub(super) fn role(&mut self, term: Term) -> Result<Option<Role>, Stop> {
        let property = self.property(term)?;
        if property.inverse { Err(Stop::Beyond(ObjectInverseOf)) } else { Ok(property.role) }
    }

    pub(super) fn individual(&mut self, term: Term) -> Parsed<Iri> {
        match (self.terms.shape(term), self.terms.meaning(term)) {
            (Shape::Name(iri), _) | (_, Meaning::Individual(iri)) => Ok(iri),
            _ => Err(self.expected("an individual", term)),
        }
    }

    /// The state name of an individual. A name for an anonymous one keeps satisfiability and all
    /// consequences of an ontology, but would make a claim stronger.
    pub(super) fn state_name(&mut self, individual: Iri) -> Parsed<Nominal> {
        if self.is_existential(individual) {
            return Err(Fault::new(format!(
                "in a claim, the anonymous individual {} may stand only in class assertions and \
                 positive property assertions",
                self.iris.show(individual)
            )));
        }
        Ok(self.problem.nominal(self.iris.text(individual)))
    }

    /// `{individual}`
    pub(super) fn nominal(&mut self, individual: Iri) -> Parsed<Expr> {
        let name = self.state_name(individual)?;
        Ok(self.problem.exprs.nominal(name))
    }

    pub(super) fn singleton(&mut self, term: Term) -> Parsed<Expr> {
        let individual = self.individual(term)?;
        self.nominal(individual)
    }

    pub(super) fn entity(&mut self, term: Term, kind: Kind) -> Parsed<Iri> {
        let Shape::Name(iri) = self.terms.shape(term) else {
            return Err(self.expected("an IRI", term));
        };
        self.iris.declare(iri, kind);
        Ok(iri)
    }

    fn named(&self, term: Term) -> Option<Iri> {
        match self.terms.shape(term) {
            Shape::Name(iri) if !self.iris.is(iri, Kind::Blank) => Some(iri),
            _ => None,
        }
    }

    pub(super) fn expected(&self, what: &str, term: Term) -> Fault {
        Fault::new(format!("expected {what}, found {}", self.terms.render(term, &self.iris, 100)))
    }
}
