//! The one restriction of the logic: a graded box needs a simple role.

use shoq_format::{Entry, Expr, Origin, Role, Span, Statement, Task};
use std::collections::VecDeque;
use std::fmt;

/// A box `[r]_n` with n > 0 on a role that has a transitive subrole.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NonSimpleRole {
    /// The box, once negations are pushed inward.
    pub expr: Expr,
    /// Where it is written, or failing that its statement.
    pub origin: Origin,
    /// The names of the box's role and of ever smaller subroles, the last of them transitive.
    pub chain: Vec<String>,
}

impl fmt::Display for NonSimpleRole {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let shown = |name: &String| {
            if name.starts_with('\0') {
                "the default role".into()
            } else {
                format!("`{}`", name.escape_debug())
            }
        };
        let names: Vec<_> = self.chain.iter().rev().map(shown).collect();
        let (Some(transitive), Some(role)) = (names.first(), names.last()) else { return Ok(()) };
        write!(
            out,
            "a graded box (an upper bound on successors) needs a simple role, but {role} "
        )?;
        match names.len() {
            1 => write!(out, "is transitive"),
            _ => write!(out, "has the transitive subrole {transitive}: {}", names.join(" <= ")),
        }
    }
}

impl std::error::Error for NonSimpleRole {}

/// Finds the first statement that, in negation normal form, has a graded box on a non-simple role.
pub(crate) fn require_simple_roles(task: &Task) -> Result<(), NonSimpleRole> {
    let (problem, roles) = (task.problem(), task.roles());
    let complex = |role| !roles.is_simple(role) && !roles.is_universal(role);
    let refused =
        |expr| problem.exprs.as_box(expr).filter(|boxed| boxed.grade > 0 && complex(boxed.role));
    if !(0..problem.exprs.rows()).any(|row| refused(!Expr::from_row(row)).is_some()) {
        return Ok(());
    }
    let mut seen = vec![false; 2 * problem.exprs.rows()];
    for entry in &problem.entries {
        let (Statement::Axiom(whole) | Statement::Assertion(_, whole)) = entry.statement else {
            continue;
        };
        let mut pending = vec![whole];
        while let Some(expr) = pending.pop() {
            if let Some(boxed) = refused(expr) {
                return Err(NonSimpleRole {
                    expr,
                    origin: place(task, entry, expr),
                    chain: chain(task, boxed.role),
                });
            }
            if !std::mem::replace(&mut seen[expr.index()], true) {
                pending.extend(
                    problem.exprs.parts(expr).iter().map(|part| part.negated_if(expr.is_negated())),
                );
            }
        }
    }
    Ok(())
}

/// The place of `boxed` in the statement, or in the claims that the statement denies.
fn place(task: &Task, entry: &Entry, boxed: Expr) -> Origin {
    let statements =
        if entry.origin == Origin::Question { task.claims() } else { std::slice::from_ref(entry) };
    let holds = |statement: &Entry, span: Span| matches!(statement.origin, Origin::Text(whole) if whole.source == span.source && (whole.start..whole.end).contains(&span.start));
    let mut places = task.problem().graded.iter().filter(|(expr, _)| expr.row() == boxed.row());
    match (
        places.find(|&&(_, span)| statements.iter().any(|statement| holds(statement, span))),
        statements,
    ) {
        (Some(&(_, span)), _) => Origin::Text(span),
        (None, [only]) => only.origin.clone(),
        (None, _) => entry.origin.clone(),
    }
}

/// A shortest chain of stated inclusions from `role` down to a transitive role.
fn chain(task: &Task, role: Role) -> Vec<String> {
    let names = &task.problem().signature.roles;
    let mut below = vec![Vec::new(); names.len()];
    for entry in &task.problem().entries {
        if let Statement::Inclusion(sub, sup) = entry.statement {
            below[sup.index()].push(sub);
        }
    }
    let mut reached_from = vec![None; names.len()];
    let (mut pending, mut last) = (VecDeque::new(), role);
    while !task.roles().is_transitive(last) {
        for &sub in &below[last.index()] {
            if sub != role && reached_from[sub.index()].is_none() {
                reached_from[sub.index()] = Some(last);
                pending.push_back(sub);
            }
        }
        last = pending.pop_front().expect("a role that is not simple has a transitive subrole");
    }
    let upward = std::iter::successors(Some(last), |role| reached_from[role.index()]);
    let mut chain: Vec<_> = upward.map(|role| names.name(role).to_owned()).collect();
    chain.reverse();
    chain
}
