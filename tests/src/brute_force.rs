//! An exhaustive search for small models, one bit of the structure at a time.

use crate::case::{Ask, Case, Fact, NAMES, PROPS, Term, UNIVERSAL};
use crate::semantics::{Bounds, States, Structure, members};

/// The outcome of a search among the structures up to some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    /// A model with this many states exists.
    Found(usize),
    /// None of them is a model.
    Exhausted,
    /// The allowance ran out.
    CutOff,
}

/// One undecided bit of a structure.
#[derive(Clone, Copy)]
enum Bit {
    Prop { prop: usize, state: usize },
    Edge { role: usize, from: usize, to: usize },
}

impl Case {
    /// Looks for a model of at most `largest` states, among at most `allowance` partial structures.
    pub fn small_model(&self, largest: usize, mut allowance: usize) -> Search {
        for size in 1..=largest {
            let mut pending = namings(self, size);
            while let Some(mut structure) = pending.pop() {
                let Some(left) = allowance.checked_sub(1) else { return Search::CutOff };
                allowance = left;
                structure.close(&self.facts);
                match structure.next_bit(self) {
                    Next::Impossible => {}
                    Next::Model => return Search::Found(size),
                    Next::Decide(bit) => {
                        pending.extend([true, false].map(|value| structure.with(bit, value)));
                    }
                }
            }
        }
        Search::Exhausted
    }
}

/// The blank structures of a size, one for each way to place the names up to a renaming of states.
fn namings(case: &Case, size: usize) -> Vec<Structure> {
    let task = case.task();
    let used = |name: &usize| task.problem().signature.nominals.find(NAMES[*name]).is_some();
    let has_root = case.facts.iter().any(|fact| matches!(fact, Fact::Formula(_)));
    let mut namings = vec![(Structure::new(size, false), usize::from(has_root))];
    for name in (0..NAMES.len()).filter(used) {
        let placed = namings.iter().flat_map(|(structure, taken)| {
            (0..size.min(taken + 1)).map(move |state| {
                let mut structure = structure.clone();
                structure.names[name] = state;
                (structure, (state + 1).max(*taken))
            })
        });
        namings = placed.collect();
    }
    namings.into_iter().map(|(structure, _)| structure).collect()
}

enum Next {
    Impossible,
    Model,
    Decide(Bit),
}

impl Structure {
    fn next_bit(&self, case: &Case) -> Next {
        let mut edges = (0..UNIVERSAL).flat_map(|role| (0..self.size).map(move |x| (role, x)));
        let forced_absent = |(role, state)| {
            let Bounds { must, may } = self.successors(role, state);
            must & !may != 0
        };
        if edges.any(forced_absent) || self.refutes(&case.ask).may == 0 {
            return Next::Impossible;
        }
        let mut open = None;
        for fact in case.facts.iter().filter(|fact| fact.term().is_some()) {
            match self.truth(fact) {
                Bounds { may: 0, .. } => return Next::Impossible,
                Bounds { must: 0, .. } => open = open.or(Some(fact)),
                _ => {}
            }
        }
        let bit = match open {
            Some(fact) => self.bit_of_fact(fact),
            None => self.bit_of_question(&case.ask),
        };
        // The edges that must be present are closed, so they satisfy the statements about roles.
        bit.map_or(Next::Model, Next::Decide)
    }

    fn bit_of_fact(&self, fact: &Fact) -> Option<Bit> {
        let states = match *fact {
            Fact::Formula(_) => 1 << self.root,
            Fact::Assertion(name, _) => 1 << self.names[name],
            _ => self.all(),
        };
        self.bit_of(fact.term()?, states)
    }

    fn bit_of_question(&self, ask: &Ask) -> Option<Bit> {
        if self.refutes(ask).must != 0 {
            return None;
        }
        let first_term = match ask {
            Ask::Valid(formula) => Some(formula),
            Ask::Entails(claims) => claims.iter().find_map(Fact::term),
            Ask::Satisfiable => None,
        };
        let relevant = first_term.and_then(|term| self.bit_of(term, self.all()));
        relevant
            .or_else(|| {
                (0..UNIVERSAL).find_map(|role| self.open_edge(role, self.all(), self.all()))
            })
            .or_else(|| (0..PROPS.len()).find_map(|p| self.bit_of(&Term::Prop(p), self.all())))
    }

    fn open_edge(&self, role: usize, from: States, to: States) -> Option<Bit> {
        members(from).find_map(|from| {
            let to = members(self.successors(role, from).open() & to).next()?;
            Some(Bit::Edge { role, from, to })
        })
    }

    /// A bit that bears on the expression at one of the states, if it is undecided at any of them.
    fn bit_of(&self, term: &Term, states: States) -> Option<Bit> {
        let state = members(self.value(term).open() & states).next()?;
        match *term {
            Term::Constant(_) | Term::Name(_) => None,
            Term::Prop(prop) => Some(Bit::Prop { prop, state }),
            Term::Not(ref body) => self.bit_of(body, 1 << state),
            Term::At(name, ref body) => self.bit_of(body, 1 << self.names[name]),
            Term::Binary(_, ref left, ref right) => {
                self.bit_of(left, 1 << state).or_else(|| self.bit_of(right, 1 << state))
            }
            Term::Modal(_, role, _, ref body) => self
                .bit_of(body, self.successors(role, state).must)
                .or_else(|| self.open_edge(role, 1 << state, self.all())),
        }
    }

    fn with(&self, bit: Bit, value: bool) -> Self {
        let mut structure = self.clone();
        let (bounds, state) = match bit {
            Bit::Prop { prop, state } => (&mut structure.props[prop], state),
            Bit::Edge { role, from, to } => (structure.successors_mut(role, from), to),
        };
        if value {
            bounds.must |= 1 << state;
        } else {
            bounds.may &= !(1 << state);
        }
        structure
    }
}
