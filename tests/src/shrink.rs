//! Smaller versions of a case.

use crate::case::{Ask, Case, Connective, Fact, Term};

impl Term {
    fn smaller(&self) -> Vec<Self> {
        let around = |part: &Self, rebuild: &dyn Fn(Self) -> Self| -> Vec<Self> {
            [part.clone()].into_iter().chain(part.smaller().into_iter().map(rebuild)).collect()
        };
        let mut smaller = match *self {
            Self::Constant(_) => return Vec::new(),
            Self::Prop(_) | Self::Name(_) => Vec::new(),
            Self::Not(ref body) => around(body, &|body| !body),
            Self::At(name, ref body) => around(body, &|body| Self::At(name, Box::new(body))),
            Self::Binary(connective, ref left, ref right) => {
                let mut smaller = around(left, &|left| left.join(connective, (**right).clone()));
                smaller.extend(around(right, &|right| (**left).clone().join(connective, right)));
                if connective == Connective::Iff {
                    smaller.push(Self::Binary(Connective::Implies, left.clone(), right.clone()));
                }
                smaller
            }
            Self::Modal(quantifier, role, number, ref body) => {
                let mut smaller = around(body, &|body| body.under(quantifier, role, number));
                // Stepping down by one from a large number would take for ever.
                let lower = [0, 1, 2, number / 1000, number / 2].into_iter();
                let lower = lower.filter(|&lower| lower < number);
                smaller.extend(lower.map(|n| Self::Modal(quantifier, role, n, body.clone())));
                smaller
            }
        };
        smaller.extend([true, false].map(Self::Constant));
        smaller
    }
}

impl Fact {
    fn smaller(&self) -> Vec<Self> {
        let terms = self.term().map(Term::smaller).unwrap_or_default().into_iter();
        match *self {
            Self::Formula(_) => terms.map(Self::Formula).collect(),
            Self::Axiom(_) => terms.map(Self::Axiom).collect(),
            Self::Assertion(name, _) => terms.map(|term| Self::Assertion(name, term)).collect(),
            Self::Inclusion(..) | Self::Transitive(_) | Self::Reflexive(_) => Vec::new(),
        }
    }
}

/// The list without one statement, then with one statement smaller.
fn smaller_lists(facts: &[Fact]) -> impl Iterator<Item = Vec<Fact>> {
    let replace = |at: usize, by: &[Fact]| [&facts[..at], by, &facts[at + 1..]].concat();
    let dropped = (0..facts.len()).map(move |at| replace(at, &[]));
    let shrunk = (0..facts.len())
        .flat_map(move |at| facts[at].smaller().into_iter().map(move |fact| replace(at, &[fact])));
    dropped.chain(shrunk)
}

impl Case {
    /// The cases inside the logic that are one step smaller.
    pub fn smaller(&self) -> impl Iterator<Item = Self> {
        let asks = match &self.ask {
            Ask::Satisfiable => Vec::new(),
            Ask::Valid(formula) => formula.smaller().into_iter().map(Ask::Valid).collect(),
            Ask::Entails(claims) => smaller_lists(claims).map(Ask::Entails).collect(),
        };
        let plain = (self.ask != Ask::Satisfiable).then_some(Ask::Satisfiable);
        let asks = plain.into_iter().chain(asks).map(|ask| Self { facts: self.facts.clone(), ask });
        let lists = smaller_lists(&self.facts).map(|facts| Self { facts, ask: self.ask.clone() });
        lists.chain(asks).filter(Self::is_in_logic)
    }

    /// A case that still `fails`, and of which no smaller one does.
    pub fn shrunk(mut self, mut fails: impl FnMut(&Self) -> bool) -> Self {
        loop {
            let Some(smaller) = self.smaller().find(&mut fails) else { return self };
            self = smaller;
        }
    }
}
