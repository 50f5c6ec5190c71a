//! Checks that a finite model is well formed and satisfies every statement of the task.
//!
//! The statements about roles hold by construction: [`frame`] closes the edges under them.

mod evaluate;
mod frame;
mod set;

use crate::Reason;
use crate::meter::Meter;
use crate::rejection::require;
use evaluate::Evaluator;
use frame::Frame;
use set::Set;
use shoq_format::certificate::Model;
use shoq_format::{Expr, Names, Node, Nominal, Problem, Signature, Statement, Task};

pub(crate) fn check(task: &Task, model: &Model, meter: &mut Meter) -> Result<(), Reason> {
    let problem = task.problem();
    let Signature { props, roles, nominals, .. } = &problem.signature;
    meter.spend(problem.entries.len() + props.len() + roles.len())?;
    check_rows(model)?;
    let named = named_rows(nominals, model)?;
    let mut evaluator = Evaluator {
        exprs: &problem.exprs,
        roles: task.roles(),
        frame: Frame::new(task, model),
        copies: &model.copies,
        rows: Set::of(0..model.copies.len() as u32),
        asked: vec![Set::EMPTY; problem.exprs.rows()],
        values: atom_values(problem, model, &named)?,
        named,
        kept: 0,
        images: hashbrown::HashMap::new(),
        meter,
    };
    task.axioms().try_for_each(|axiom| evaluator.ask(axiom, &Set::ALL))?;
    let mut assertions: Vec<_> =
        task.assertions().map(|(name, expr)| (expr, evaluator.named[name.index()])).collect();
    assertions.sort_unstable();
    for same in assertions.chunk_by(|left, right| left.0 == right.0) {
        evaluator.ask(same[0].0, &Set::of(same.iter().map(|&(_, row)| row)))?;
    }
    evaluator.run()?;
    for (statement, entry) in problem.entries.iter().enumerate() {
        if let Some(row) = counterexample(&evaluator, entry.statement)? {
            return Err(Reason::False { statement, row });
        }
    }
    Ok(())
}

fn counterexample(evaluator: &Evaluator, statement: Statement) -> Result<Option<u32>, Reason> {
    match statement {
        Statement::Axiom(expr) => Ok(evaluator.rows.and(&evaluator.value(!expr)).listed().next()),
        Statement::Assertion(name, expr) => {
            let row = evaluator.named[name.index()];
            Ok(evaluator.value(!expr).contains(row).then_some(row))
        }
        Statement::Inclusion(..) | Statement::Transitive(_) | Statement::Reflexive(_) => Ok(None),
        _ => Err(Reason::Unsupported),
    }
}

fn check_rows(model: &Model) -> Result<(), Reason> {
    let rows = u32::try_from(model.copies.len()).map_err(|_| Reason::TooMuchWork)?;
    require(rows > 0 && !model.copies.contains(&0), Reason::EmptyRow)?;
    let named = model.names.iter().map(|&(_, row)| row);
    let listed = model.props.iter().flat_map(|(_, rows)| rows).copied();
    let joined = model.edges.iter().flat_map(|&(_, from, to)| [from, to]);
    let inner = model.loops.iter().chain(&model.cliques).map(|&(_, row)| row);
    let unknown = named.chain(listed).chain(joined).chain(inner).find(|&row| row >= rows);
    unknown.map_or(Ok(()), |row| Err(Reason::UnknownRow(row)))
}

fn named_rows(names: &Names<Nominal>, model: &Model) -> Result<Vec<u32>, Reason> {
    let bad = |name| Reason::BadName(names.name(name).into());
    let mut rows = vec![None; names.len()];
    for &(name, row) in &model.names {
        if rows[name.index()].replace(row).is_some() || model.copies[row as usize] != 1 {
            return Err(bad(name));
        }
    }
    names.iter().map(|name| rows[name.index()].ok_or_else(|| bad(name))).collect()
}

/// The value of each atom, by its row in the table of expressions, and the empty set elsewhere.
fn atom_values(problem: &Problem, model: &Model, named: &[u32]) -> Result<Vec<Set>, Reason> {
    let mut props = vec![None; problem.signature.props.len()];
    for (prop, rows) in &model.props {
        let ascend = rows.is_sorted_by(|left, right| left < right);
        if !ascend || props[prop.index()].replace(rows).is_some() {
            return Err(Reason::BadProp(problem.signature.props.name(*prop).into()));
        }
    }
    let value = |row| match problem.exprs.node(Expr::from_row(row)) {
        Node::True => Set::ALL,
        Node::Prop(prop) => Set::of(props[prop.index()].into_iter().flatten().copied()),
        Node::Nominal(name) => Set::of([named[name.index()]]),
        _ => Set::EMPTY,
    };
    Ok((0..problem.exprs.rows()).map(value).collect())
}
