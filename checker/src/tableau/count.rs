//! Counting in binary: the rules split, count and outweighed.

use super::{Alternative, Applied, Tableau};
use crate::Reason;
use crate::rejection::require;
use shoq_format::Modality;
use shoq_format::certificate::{Bound, Condition, Formula, State};
use std::rc::Rc;

/// At least, or at most, `number` states meet all the conditions.
#[derive(Clone)]
pub(super) struct Tally {
    conditions: Rc<[Condition]>,
    at_least: bool,
    number: u128,
}

impl Tally {
    fn more_than(number: u64, conditions: &[Condition]) -> Self {
        Self { conditions: conditions.into(), at_least: true, number: u128::from(number) + 1 }
    }

    fn at_most(number: u64, conditions: &[Condition]) -> Self {
        Self { conditions: conditions.into(), at_least: false, number: number.into() }
    }
}

/// At `state`, the lower bounds whose conditions it meets outweigh the upper bounds whose
/// conditions it meets.
pub(super) struct Constraint {
    state: State,
    terms: Vec<(u64, Tally)>,
}

/// Whether the weighted sum of `value` over the lower bounds exceeds that over the upper bounds.
fn has_excess(terms: &[(u64, Tally)], value: impl Fn(&Tally) -> u128) -> Result<bool, Reason> {
    let (mut lower, mut upper) = (0u128, 0u128);
    for (weight, tally) in terms {
        let sum = if tally.at_least { &mut lower } else { &mut upper };
        let term = value(tally).checked_mul((*weight).into());
        *sum = term.and_then(|term| sum.checked_add(term)).ok_or(Reason::Overflow)?;
    }
    Ok(lower > upper)
}

impl Tableau<'_> {
    /// Split: `/  more than n states meet C | at most n do`. One of them is true.
    pub(super) fn split(&mut self, conditions: &[Condition], number: u64) -> Applied {
        conditions.iter().try_for_each(|&condition| self.known(condition).map(drop))?;
        let sides = [Tally::more_than(number, conditions), Tally::at_most(number, conditions)];
        self.branch_on(sides.into_iter().map(Alternative::Split))
    }

    fn known(&self, condition: Condition) -> Result<Condition, Reason> {
        self.branch.require_known(Formula(condition, State::ASSUMED)).map(|()| condition)
    }

    fn tally(&self, bound: Bound) -> Result<Tally, Reason> {
        match bound {
            Bound::Modality(x, expr) => {
                self.premise(x, expr)?;
                let diamond = self.context.exprs.as_diamond(expr.negated_if(expr.is_negated()));
                let Modality { role, grade, body } =
                    diamond.ok_or(Reason::Shape("a diamond or a box"))?;
                let side = if expr.is_negated() { Tally::at_most } else { Tally::more_than };
                Ok(side(grade, &[Condition::Edge(role, x), Condition::Holds(body)]))
            }
            Bound::Exists(z) => Ok(Tally::more_than(0, &[self.known(Condition::Equal(z))?])),
            Bound::Unique(z) => Ok(Tally::at_most(1, &[self.known(Condition::Equal(z))?])),
            Bound::Split(n) => {
                self.branch.splits.get(n as usize).cloned().ok_or(Reason::UnknownSplit)
            }
            _ => Err(Reason::Unsupported),
        }
    }

    /// Count: from bounds `#Cᵢ ≥ nᵢ` and `#Dⱼ ≤ mⱼ` with `Σ λᵢ nᵢ > Σ μⱼ mⱼ`, a fresh y with
    /// `Σ λᵢ [Cᵢ y] > Σ μⱼ [Dⱼ y]`. If no state were so, the sum over all states would give
    /// `Σ λᵢ nᵢ ≤ Σ λᵢ #Cᵢ ≤ Σ μⱼ #Dⱼ ≤ Σ μⱼ mⱼ`.
    pub(super) fn count(&mut self, terms: &[(u64, Bound)]) -> Applied {
        let terms = terms.iter().map(|&(weight, bound)| Ok((weight, self.tally(bound)?)));
        let terms = terms.collect::<Result<Vec<_>, Reason>>()?;
        require(has_excess(&terms, |tally| tally.number)?, Reason::NoExcess)?;
        let state = self.branch.fresh_state()?;
        self.branch.counts.push(Constraint { state, terms });
        Ok(())
    }

    /// A clash if the latest constraint fails even in the best case: y meets each lower bound's
    /// conditions unless one is refuted, and an upper bound's only if all are on the branch.
    pub(super) fn outweighed(&mut self) -> Applied {
        let Constraint { state, terms } = self.branch.counts.last().ok_or(Reason::NoCount)?;
        self.meter.spend(terms.iter().map(|(_, tally)| 1 + 4 * tally.conditions.len()).sum())?;
        let holds = |condition| self.branch.holds(Formula(condition, *state));
        let met_at_best = |Tally { conditions, at_least, .. }: &Tally| {
            let met = |&c: &Condition| if *at_least { !holds(!c) } else { holds(c) };
            u128::from(conditions.iter().all(met))
        };
        require(!has_excess(terms, met_at_best)?, Reason::NotOutweighed)?;
        self.branch.clash = true;
        Ok(())
    }
}
