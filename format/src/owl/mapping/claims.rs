//! Anonymous individuals in claims.
//!
//! A claim about `_:x` says that some such individual exists. Where the assertions between
//! anonymous individuals form trees, each tree is one nested diamond: at the named individual that
//! leads to it, or else under `<*>`.

use super::Mapping;
use crate::owl::fault::{Fault, Parsed, Place};
use crate::owl::iris::{Iri, Kind};
use crate::{Expr, Origin, Role, Statement};
use std::collections::BTreeMap;

/// What is claimed of each anonymous individual.
pub(super) type Anonymous = BTreeMap<Iri, Description>;

pub(super) struct Description {
    classes: Vec<Expr>,
    /// The one edge that leads here, with its start.
    parent: Option<(Option<Role>, Iri)>,
    /// The edges to anonymous individuals that are not yet among the classes.
    children: usize,
    /// The first axiom that mentions it.
    first: (Origin, u32, Place),
}

impl Mapping<'_> {
    pub(super) fn is_existential(&self, individual: Iri) -> bool {
        self.reader.claims && self.iris.is(individual, Kind::Blank)
    }

    fn description(&mut self, individual: Iri) -> &mut Description {
        self.anonymous_claims.entry(individual).or_insert_with(|| Description {
            classes: Vec::new(),
            parent: None,
            children: 0,
            first: (self.origin.clone(), self.document, self.place.clone()),
        })
    }

    pub(super) fn claim_class(&mut self, individual: Iri, class: Expr) {
        self.description(individual).classes.push(class);
    }

    pub(super) fn claim_edge(&mut self, role: Option<Role>, from: Iri, to: Iri) -> Parsed {
        match self.description(to).parent.replace((role, from)) {
            Some(earlier) if earlier != (role, from) => return Err(self.no_tree(to)),
            None if self.is_existential(from) => self.description(from).children += 1,
            _ => {}
        }
        Ok(())
    }

    /// Folds each tree into one statement, from the leaves up.
    pub(super) fn roll_up_claims(&mut self) -> Parsed {
        let leaves = self.anonymous_claims.iter().filter(|(_, node)| node.children == 0);
        let mut ready: Vec<_> = leaves.map(|(&individual, _)| individual).rev().collect();
        while let Some(node) = ready.pop().and_then(|leaf| self.anonymous_claims.remove(&leaf)) {
            self.origin = node.first.0;
            let body = self.problem.exprs.and(node.classes);
            let role = node.parent.map_or(Some(Role::UNIVERSAL), |(role, _)| role);
            let exists = self.more_than(0, role, body);
            match node.parent {
                None => self.add(Statement::Axiom(exists)),
                Some((_, parent)) if self.is_existential(parent) => {
                    let description = self.description(parent);
                    description.classes.push(exists);
                    description.children -= 1;
                    ready.extend((description.children == 0).then_some(parent));
                }
                Some((_, parent)) => self.assertion(parent, exists)?,
            }
        }
        let Some((on_cycle, node)) = self.anonymous_claims.pop_first() else { return Ok(()) };
        (_, self.document, self.place) = node.first;
        Err(self.no_tree(on_cycle))
    }

    fn no_tree(&self, individual: Iri) -> Fault {
        Fault::new(format!(
            "in a claim, anonymous individuals must form trees, but {} has two edges that lead to \
             it or lies on a cycle",
            self.iris.show(individual)
        ))
    }
}
