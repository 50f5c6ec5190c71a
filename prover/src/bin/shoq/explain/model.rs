//! A model as rows to show, and the place in it where a claim fails.

use super::document::StateRow;
use super::notation::Notation;
use shoq_check::{Checker, Reason};
use shoq_format::certificate::{Claim, Header, Model, Record, Writer};
use shoq_format::{
    Certificate, Expr, Logic, Origin, Question, Role, Signature, Statement, Task, Verdict,
};

/// The rows that edges lead to from `starts`, nearest first, then those from the next start.
pub fn reachable(model: &Model, starts: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut successors = vec![Vec::new(); model.copies.len()];
    model.edges.iter().for_each(|&(_, from, to)| successors[from as usize].push(to));
    let mut seen = vec![false; model.copies.len()];
    let mut is_new = |row: &u32| !std::mem::replace(&mut seen[*row as usize], true);
    let (mut order, mut done) = (Vec::new(), 0);
    for start in starts {
        order.extend(Some(start).filter(&mut is_new));
        while let Some(&row) = order.get(done) {
            order.extend(successors[row as usize].iter().copied().filter(&mut is_new));
            done += 1;
        }
    }
    order
}

/// Whether a statement or a claim speaks of all states. If none does, then the states that edges
/// lead to from the named ones are a model by themselves.
pub fn needs_every_state(task: &Task) -> bool {
    let exprs = &task.problem().exprs;
    let mut is_global = Vec::new();
    for whole in (0..exprs.rows()).map(Expr::from_row) {
        let own = exprs.as_diamond(whole).is_some_and(|it| task.roles().is_universal(it.role));
        is_global.push(own || exprs.parts(whole).iter().any(|part| is_global[part.row()]));
    }
    let stated = task.problem().entries.iter().filter(|entry| entry.origin != Origin::Question);
    stated.chain(task.claims()).any(|entry| match entry.statement {
        Statement::Formula(expr) | Statement::Axiom(expr) | Statement::Assertion(_, expr) => {
            is_global[expr.row()]
        }
        Statement::Inclusion(sub, _) | Statement::Transitive(sub) => task.roles().is_universal(sub),
        _ => false,
    })
}

/// The given rows, which no edge leaves.
pub fn rows(task: &Task, model: &Model, order: &[u32], notation: &Notation) -> Vec<StateRow> {
    let mut positions = vec![None; model.copies.len()];
    order.iter().enumerate().for_each(|(position, &row)| positions[row as usize] = Some(position));
    let position = |row: u32| positions[row as usize];
    let copies = |&row: &u32| model.copies[row as usize].into();
    let mut rows: Vec<_> =
        order.iter().map(|row| StateRow { copies: copies(row), ..StateRow::default() }).collect();
    let names = &task.problem().signature.nominals;
    for &(name, row) in model.names.iter().filter(|(name, _)| names.name(*name) != Signature::ROOT)
    {
        position(row).inspect(|&at| rows[at].names.push(notation.nominal(name).into()));
    }
    for (prop, holders) in &model.props {
        for at in holders.iter().filter_map(|&row| position(row)) {
            rows[at].props.push(notation.prop(*prop).into());
        }
    }
    for &(role, from, to) in &model.edges {
        if let Some((from, to)) = position(from).zip(position(to)) {
            rows[from].successors.push((notation.role(role).into(), to));
        }
    }
    let is_many = |row: u32| model.copies[row as usize] > 1;
    let loops =
        model.loops.iter().map(|it| (it, if is_many(it.1) { "(each to itself)" } else { "" }));
    let cliques = model.cliques.iter().filter(|it| is_many(it.1)).map(|it| (it, "(to the others)"));
    for (&(role, row), whither) in loops.chain(cliques) {
        let label = format!("{} {whither}", notation.role(role));
        position(row).inspect(|&at| rows[at].successors.push((label.trim().into(), at)));
    }
    for row in &mut rows {
        row.names.sort_unstable();
        row.props.sort_unstable();
        row.successors.sort_unstable();
        row.successors.dedup();
    }
    rows
}

/// Joins plain rows that have the same propositions and the same edges in and out.
pub fn join_alike(rows: Vec<StateRow>) -> Vec<StateRow> {
    let mut predecessors = vec![Vec::new(); rows.len()];
    for (from, row) in rows.iter().enumerate() {
        row.successors.iter().for_each(|(role, to)| predecessors[*to].push((role, from)));
    }
    let (mut firsts, mut positions, mut count) = (hashbrown::HashMap::new(), Vec::new(), 0);
    for (at, (row, before)) in rows.iter().zip(predecessors).enumerate() {
        let is_plain =
            row.names.is_empty() && row.remark.is_none() && before.iter().all(|it| it.1 != at);
        let look = (&row.props, &row.successors, before);
        let position = if is_plain { *firsts.entry(look).or_insert(count) } else { count };
        positions.push(position);
        count = count.max(position + 1);
    }
    drop(firsts);
    let mut joined: Vec<StateRow> = Vec::new();
    for (mut row, &position) in rows.into_iter().zip(&positions) {
        row.successors.iter_mut().for_each(|(_, to)| *to = positions[*to]);
        row.successors.sort_unstable();
        row.successors.dedup();
        match joined.get_mut(position) {
            Some(first) => first.copies += row.copies,
            None => joined.push(row),
        }
    }
    joined
}

/// The position of a claim that is false in the model, and a row where it is.
///
/// The checker does the evaluating: it rejects the model for a problem that states the claims.
pub fn failing_claim(task: &Task, model: &Model, verdict: Verdict) -> Option<(usize, u32)> {
    let mut problem = task.problem().clone();
    let before = problem.entries.len();
    let root = problem.nominal(Signature::ROOT);
    let formulas = task.claims().iter().filter_map(|claim| match claim.statement {
        Statement::Formula(expr) => Some(expr),
        _ => None,
    });
    let formula = problem.exprs.and(formulas);
    for claim in task.claims() {
        let mut edge = |path: &[Role], role| {
            let target = problem.prop(Signature::WITNESS);
            let exprs = &mut problem.exprs;
            let by_path = path.iter().fold(target, |rest, &step| exprs.diamond(step, 0, rest));
            let by_role = exprs.diamond(role, 0, target);
            Statement::Axiom(exprs.implies(by_path, by_role))
        };
        let statement = match claim.statement {
            Statement::Formula(expr) if verdict == Verdict::Invalid => {
                Statement::Assertion(root, expr)
            }
            Statement::Formula(_) => {
                Statement::Axiom(problem.exprs.diamond(Role::UNIVERSAL, 0, formula))
            }
            Statement::Inclusion(sub, sup) => edge(&[sub], sup),
            Statement::Transitive(role) => edge(&[role, role], role),
            Statement::Reflexive(role) => edge(&[], role),
            other => other,
        };
        problem.add(statement);
    }
    let claiming = Task::new(problem, Question::Satisfiable, Logic::K).ok()?;
    match Checker::new(&claiming).verdict(&certificate(&claiming, model)).err()?.reason {
        Reason::False { statement, row } => Some((statement.checked_sub(before)?, row)),
        _ => None,
    }
}

fn certificate(task: &Task, model: &Model) -> Certificate {
    let (inputs, question) = (task.input_digests(), task.question_digest());
    let mut writer = Writer::new(&Header { inputs, question, claim: Claim::Model });
    let Signature { props, roles, nominals, .. } = &task.problem().signature;
    props.iter().for_each(|prop| writer.write(&Record::Prop(props.name(prop))));
    roles.iter().for_each(|role| writer.write(&Record::Role(roles.name(role))));
    nominals.iter().for_each(|name| writer.write(&Record::Nominal(nominals.name(name))));
    writer.write(&Record::Model(model.clone()));
    writer.finish()
}
