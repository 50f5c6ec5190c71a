//! The statements of each axiom.
//!
//! Stored certificates refer to the expressions built here and for class expressions, so their
//! shapes never change, and depend on the order of the operands alone.

use super::terms::{Property, Shape};
use super::{Mapping, Stop, Term};
use crate::owl::construct::Construct::{self, *};
use crate::owl::fault::Parsed;
use crate::owl::iris::Iri;
use crate::owl::vocabulary as v;
use crate::{Expr, Role, Statement};
use hashbrown::HashSet;

/// The most operands whose disjointness is stated pair by pair.
const PAIRWISE: usize = 8;

impl Mapping<'_> {
    /// Adds the statements of an axiom: all of them, or none if it stops at an inverse.
    pub(super) fn state(&mut self, construct: Construct, operands: &[Term]) -> Result<(), Stop> {
        match (construct, operands) {
            (SubClassOf, &[sub, sup]) => {
                let (sub, sup) = (self.class(sub)?, self.class(sup)?);
                self.implication(sub, sup);
            }
            (EquivalentClasses, [_, ..]) => self.equivalent_classes(operands)?,
            (DisjointClasses, [_, ..]) => self.disjoint(operands, Self::class)?,
            (DisjointUnion, &[whole, ref parts @ ..]) => {
                let (whole, union) = (self.class(whole)?, self.each(parts, Self::class)?);
                let union = self.problem.exprs.or(union);
                self.implication(whole, union);
                self.implication(union, whole);
                self.disjoint(parts, Self::class)?;
            }
            (SubObjectPropertyOf, &[sub, sup]) => {
                let roles = self.parallel_roles(&[sub, sup])?;
                self.inclusion(roles[0], roles[1]);
            }
            (EquivalentObjectProperties, [_, ..]) => {
                let roles = self.parallel_roles(operands)?;
                for &other in &roles[1..] {
                    self.inclusion(roles[0], other);
                    self.inclusion(other, roles[0]);
                }
            }
            (ObjectPropertyDomain | ObjectPropertyRange, &[property, class]) => {
                let (property, class) = (self.property(property)?, self.class(class)?);
                self.bound(property, construct == ObjectPropertyDomain, class);
            }
            (FunctionalObjectProperty, &[property]) => {
                let role = self.role(property)?;
                let several = self.more_than(1, role, Expr::TRUE);
                self.add(Statement::Axiom(!several));
            }
            (ReflexiveObjectProperty, &[property]) => match self.property(property)?.role {
                None => self.add(Statement::Axiom(Expr::FALSE)),
                Some(Role::UNIVERSAL) => {}
                Some(role) => self.add(Statement::Reflexive(role)),
            },
            (TransitiveObjectProperty, &[property]) => match self.property(property)?.role {
                None | Some(Role::UNIVERSAL) => {}
                Some(role) => self.add(Statement::Transitive(role)),
            },
            _ => return self.state_assertion(construct, operands),
        }
        Ok(())
    }

    fn state_assertion(&mut self, construct: Construct, operands: &[Term]) -> Result<(), Stop> {
        match (construct, operands) {
            (ClassAssertion, &[class, individual]) => {
                let (class, individual) = (self.class(class)?, self.individual(individual)?);
                if self.is_existential(individual) {
                    self.claim_class(individual, class);
                } else {
                    self.assertion(individual, class)?;
                }
            }
            (ObjectPropertyAssertion | NegativeObjectPropertyAssertion, &[property, from, to]) => {
                let Property { role, inverse } = self.property(property)?;
                let (from, to) = (self.individual(from)?, self.individual(to)?);
                let (from, to) = if inverse { (to, from) } else { (from, to) };
                self.edge(role, from, to, construct == NegativeObjectPropertyAssertion)?;
            }
            (SameIndividual, &[first, ref others @ ..]) => {
                let first = self.individual(first)?;
                for other in self.each(others, Self::singleton)? {
                    self.assertion(first, other)?;
                }
            }
            (DifferentIndividuals, [_, ..]) => self.disjoint(operands, Self::singleton)?,
            _ => return self.note(construct, operands),
        }
        Ok(())
    }

    /// The axioms that carry no logic.
    fn note(&mut self, construct: Construct, operands: &[Term]) -> Result<(), Stop> {
        match (construct, operands) {
            (Declaration, &[entity]) => match self.terms.shape(entity) {
                Shape::Applied(Class | ObjectProperty | NamedIndividual, ..) => {}
                Shape::Applied(Datatype | DataProperty | AnnotationProperty, ..) => {}
                _ => return Err(self.expected("an entity with its kind", entity).into()),
            },
            (Import, &[ontology]) => {
                let Shape::Name(ontology) = self.terms.shape(ontology) else {
                    return Err(self.expected("an IRI", ontology).into());
                };
                self.import(ontology);
            }
            (AnnotationAssertion, &[property, subject, value]) => {
                if self.reader.labels
                    && self.terms.iri(property) == Some(v::LABEL)
                    && let Some(subject) = self.terms.iri(subject)
                    && let Some((text, english)) = self.terms.text(value)
                {
                    self.keep_label(subject, text.to_owned(), english);
                }
            }
            (SubAnnotationPropertyOf | AnnotationPropertyDomain, [_, _]) => {}
            (AnnotationPropertyRange, [_, _]) => {}
            _ => return Err(Stop::Arity),
        }
        Ok(())
    }

    pub(super) fn add(&mut self, statement: Statement) {
        self.problem.add_from(statement, self.origin.clone());
    }

    fn implication(&mut self, premise: Expr, conclusion: Expr) {
        let axiom = match (premise, conclusion) {
            (Expr::TRUE, _) => conclusion,
            (_, Expr::FALSE) => !premise,
            _ => self.problem.exprs.implies(premise, conclusion),
        };
        self.add(Statement::Axiom(axiom));
    }

    /// Each operand implies the first named one, or else the first, and is implied by it.
    fn equivalent_classes(&mut self, operands: &[Term]) -> Parsed {
        let mut classes = self.each(operands, Self::class)?;
        let named = operands.iter().position(|&term| self.terms.iri(term).is_some());
        let hub = classes.remove(named.unwrap_or(0));
        for other in classes {
            self.implication(hub, other);
            self.implication(other, hub);
        }
        Ok(())
    }

    fn disjoint(&mut self, operands: &[Term], read: fn(&mut Self, Term) -> Parsed<Expr>) -> Parsed {
        let mut parts = self.each(operands, read)?;
        if parts.len() > 2 {
            parts = self.without_repetitions(operands, parts);
        }
        if parts.len() > PAIRWISE {
            self.disjoint_halves(&parts);
            return Ok(());
        }
        for (position, &first) in parts.iter().enumerate() {
            for &second in &parts[position + 1..] {
                self.exclusion(first, second);
            }
        }
        Ok(())
    }

    /// The operands are a set, so one that is written twice counts once. But operands that only
    /// mean the same are two, and one operand alone that is written twice excludes itself.
    fn without_repetitions(&mut self, operands: &[Term], parts: Vec<Expr>) -> Vec<Expr> {
        if parts.iter().collect::<HashSet<_>>().len() == parts.len() {
            return parts;
        }
        let mut seen = HashSet::new();
        let pairs = operands.iter().zip(parts);
        let firsts = pairs.filter(|&(&term, _)| seen.insert(self.terms.representative(term)));
        let distinct: Vec<_> = firsts.map(|(_, part)| part).collect();
        if let [only] = distinct[..] { vec![only, only] } else { distinct }
    }

    /// States that no two parts overlap, in linear size, and returns their union. The recursion is
    /// as deep as the logarithm of their number.
    fn disjoint_halves(&mut self, parts: &[Expr]) -> Expr {
        if let [only] = parts {
            return *only;
        }
        let (left, right) = parts.split_at(parts.len() / 2);
        let (left, right) = (self.disjoint_halves(left), self.disjoint_halves(right));
        self.exclusion(left, right);
        self.problem.exprs.or([left, right])
    }

    fn exclusion(&mut self, first: Expr, second: Expr) {
        let both = self.problem.exprs.and([first, second]);
        self.add(Statement::Axiom(!both));
    }

    /// The roles of properties that all run the same way, so that inverses cancel.
    fn parallel_roles(&mut self, operands: &[Term]) -> Result<Vec<Option<Role>>, Stop> {
        let properties = self.each(operands, Self::property)?;
        let runs_forward =
            |p: &Property| !p.inverse && p.role.is_some_and(|r| r != Role::UNIVERSAL);
        if properties.iter().any(|p| p.inverse) && properties.iter().any(runs_forward) {
            return Err(Stop::Beyond(ObjectInverseOf));
        }
        Ok(properties.iter().map(|property| property.role).collect())
    }

    fn inclusion(&mut self, sub: Option<Role>, sup: Option<Role>) {
        match (sub, sup) {
            (None, _) | (_, Some(Role::UNIVERSAL)) => {}
            (Some(sub), Some(sup)) => self.add(Statement::Inclusion(sub, sup)),
            (Some(_), None) => {
                let has_edge = self.more_than(0, sub, Expr::TRUE);
                self.add(Statement::Axiom(!has_edge));
            }
        }
    }

    /// The domain of a property, or its range.
    fn bound(&mut self, property: Property, is_domain: bool, class: Expr) {
        if is_domain == property.inverse {
            let strays = self.more_than(0, property.role, !class);
            self.add(Statement::Axiom(!strays));
        } else {
            let has_edge = self.more_than(0, property.role, Expr::TRUE);
            self.implication(has_edge, class);
        }
    }

    fn edge(&mut self, role: Option<Role>, from: Iri, to: Iri, negative: bool) -> Parsed {
        if !negative && self.is_existential(to) {
            return self.claim_edge(role, from, to);
        }
        let target = self.nominal(to)?;
        let edge = self.more_than(0, role, target);
        if !negative && self.is_existential(from) {
            self.claim_class(from, edge);
            return Ok(());
        }
        self.assertion(from, edge.negated_if(negative))
    }

    pub(super) fn assertion(&mut self, individual: Iri, class: Expr) -> Parsed {
        let name = self.state_name(individual)?;
        self.add(Statement::Assertion(name, class));
        Ok(())
    }
}
