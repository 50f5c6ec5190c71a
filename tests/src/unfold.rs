//! From the model in a certificate to explicit states, which the independent semantics can judge.

use crate::case::{Case, NAMES, PROPS, ROLES};
use crate::semantics::{Bounds, States, Structure, members};
use shoq_format::certificate::{Model, Record};
use shoq_format::{Certificate, Role, Signature};

impl Case {
    /// Whether the model of a verified certificate is one of this case, if it has a model of at
    /// most 64 states.
    pub fn has_model_in(&self, certificate: &Certificate) -> Option<bool> {
        Some(structure_of(certificate, self)?.is_model_of(self))
    }
}

fn structure_of(certificate: &Certificate, case: &Case) -> Option<Structure> {
    let (mut props, mut roles, mut names) = (Vec::new(), Vec::new(), Vec::new());
    for record in certificate.open().ok()?.1 {
        match record.ok()? {
            Record::Prop(name) => props.push(name),
            Record::Role(name) => roles.push(name),
            Record::Nominal(name) => names.push(name),
            Record::Model(model) => return unfold(&model, [&props, &roles, &names], case),
            _ => return None,
        }
    }
    None
}

/// Gives each copy of each row a state of its own.
fn unfold(model: &Model, [props, roles, names]: [&[&str]; 3], case: &Case) -> Option<Structure> {
    let (mut size, mut rows) = (0, Vec::<States>::new());
    for &copies in &model.copies {
        let end = copies.checked_add(size).filter(|&end| end <= States::BITS.into())?;
        rows.push((size..end).map(|state| 1 << state).sum());
        size = end;
    }
    let ours = |known: &[&str], name: &str| known.iter().position(|&known| known == name);
    let mut structure = Structure::new(size as usize, true);
    for &(name, row) in &model.names {
        let state = members(rows[row as usize]).next()?;
        match names[name.index()] {
            Signature::ROOT => structure.root = state,
            name => structure.names[ours(&NAMES, name)?] = state,
        }
    }
    for (prop, holding) in &model.props {
        if let Some(prop) = ours(&PROPS, props[prop.index()]) {
            structure.props[prop] =
                Bounds::exact(holding.iter().map(|&row| rows[row as usize]).sum());
        }
    }
    let mut join = |role: Role, row: u32, successors: &dyn Fn(usize) -> States| {
        let Some(role) = ours(&ROLES, roles[role.index()]) else { return };
        for state in members(rows[row as usize]) {
            structure.successors_mut(role, state).must |= successors(state);
        }
    };
    for &(role, from, to) in &model.edges {
        join(role, from, &|_| rows[to as usize]);
    }
    for &(role, row) in &model.loops {
        join(role, row, &|state| 1 << state);
    }
    for &(role, row) in &model.cliques {
        join(role, row, &|state| rows[row as usize] & !(1 << state));
    }
    structure.close(&case.facts);
    structure.drop_open_edges();
    Some(structure)
}
