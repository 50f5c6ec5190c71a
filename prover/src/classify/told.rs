//! The subsumptions that an axiom states outright: `a -> b`, and `a -> b & ...`.

use super::taxonomy::Taxonomy;
use crate::proof::Log;
use shoq_format::certificate::{State, Step};
use shoq_format::{Expr, Exprs, Node, Task};

const X: State = State::ASSUMED;

pub(super) fn prove_told(task: &Task, exprs: &Exprs, log: &mut Log, taxonomy: &mut Taxonomy) {
    let class = |expr: Expr| match exprs.node(expr) {
        Node::Prop(class) if !expr.is_negated() => Some(class.index()),
        _ => None,
    };
    for axiom in task.axioms() {
        let Some(&[first, second]) = exprs.as_and(!axiom) else { continue };
        for (premise, conclusion) in [(first, !second), (second, !first)] {
            let Some(sub) = class(premise) else { continue };
            for &part in exprs.as_and(conclusion).unwrap_or(&[conclusion]) {
                let Some(sup) = class(part).filter(|&sup| sup != sub) else { continue };
                if !taxonomy.own().contains(&sub) {
                    taxonomy.assume(sub, Some(sup));
                    continue;
                }
                let pick = (part != conclusion).then_some(Step::And(X, conclusion, part));
                let steps = [Step::Axiom(X, axiom), Step::Or(X, axiom, vec![conclusion])]
                    .into_iter()
                    .chain(pick)
                    .chain([Step::Close]);
                taxonomy.prove(sub, Some(sup), log.tableau([premise, !part], steps));
            }
        }
    }
}
