//! Leaving out the axioms that put an upper bound on a role that is not simple.

use super::fault::excerpt;
use crate::{Entry, Expr, Node, Origin, Place, Problem, RoleOrder, Skipped, Statement};

/// Moves those axioms from the statements to what was skipped.
pub(super) fn skip_violations(problem: &mut Problem) {
    let Ok(roles) = RoleOrder::new(problem) else { return };
    // For each expression, whether it holds such a bound once its negations are pushed inward.
    let mut violates: Vec<bool> = Vec::new();
    for whole in (0..problem.exprs.rows()).map(Expr::from_row) {
        let is_bound = matches!(problem.exprs.node(whole), Node::Diamond(diamond)
            if diamond.grade > 0 && !roles.is_simple(diamond.role));
        let within = [false, true].map(|negate| {
            problem.exprs.parts(whole).iter().any(|part| violates[part.negated_if(negate).index()])
        });
        violates.extend([within[0], within[1] || is_bound]);
    }
    let is_violation = |entry: &Entry| match entry.statement {
        Statement::Axiom(expr) | Statement::Assertion(_, expr) => violates[expr.index()],
        _ => false,
    };
    let axioms = problem.entries.chunk_by(|a, b| a.origin == b.origin);
    let (left_out, kept): (Vec<_>, Vec<_>) = axioms.partition(|it| it.iter().any(is_violation));
    if let Some(first) = left_out.first() {
        let construct = "cardinality on a non-simple property".to_owned();
        let example = example(problem, &first[0].origin);
        problem.skipped.push(Skipped { construct, count: left_out.len(), example });
        problem.entries = kept.concat();
    }
}

fn example(problem: &Problem, origin: &Origin) -> String {
    match origin {
        Origin::Text(span) => {
            let source = &problem.sources[span.source as usize];
            let line = Place::new(source.text(), span.start as usize).line;
            let text = source.text().get(span.start as usize..span.end as usize);
            format!("{}:{line}: {}", source.name(), excerpt(text.unwrap_or_default()))
        }
        Origin::Rendered(source, text) => {
            format!("{}: {}", problem.sources[*source as usize].name(), excerpt(text))
        }
        _ => String::new(),
    }
}
