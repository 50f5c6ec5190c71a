//! The meaning of a case in a small structure, written apart from the checker's evaluator.
//!
//! A structure may be partial. The value of an expression is then the states where it must hold and
//! those where it may, and both agree once every bit is decided.

use crate::case::{Ask, Case, Connective, Fact, NAMES, PROPS, Quantifier, ROLES, Term, UNIVERSAL};

/// A set of states, one bit for each.
pub(crate) type States = u64;

/// A set of states of which a part is known.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub(crate) must: States,
    pub(crate) may: States,
}

impl Bounds {
    pub(crate) fn exact(states: States) -> Self {
        Self { must: states, may: states }
    }

    pub(crate) fn open(self) -> States {
        self.may & !self.must
    }

    fn and(self, other: Self) -> Self {
        Self { must: self.must & other.must, may: self.may & other.may }
    }

    fn or(self, other: Self) -> Self {
        Self { must: self.must | other.must, may: self.may | other.may }
    }
}

/// The members of a set of states.
pub(crate) fn members(mut states: States) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (states != 0).then(|| states.trailing_zeros() as usize);
        states &= states.wrapping_sub(1);
        first
    })
}

/// A Kripke structure of 1 to 64 states.
#[derive(Clone, Debug)]
pub(crate) struct Structure {
    pub(crate) size: usize,
    /// The state of the bare expressions.
    pub(crate) root: usize,
    pub(crate) names: [usize; NAMES.len()],
    pub(crate) props: [Bounds; PROPS.len()],
    /// The successors of each state by each role.
    successors: Vec<[Bounds; ROLES.len()]>,
}

impl Structure {
    /// A structure in which nothing holds, or in which nothing is `decided` yet.
    pub(crate) fn new(size: usize, decided: bool) -> Self {
        let all = States::MAX >> (States::BITS as usize - size);
        let blank = Bounds { must: 0, may: if decided { 0 } else { all } };
        let mut successors = [blank; ROLES.len()];
        successors[UNIVERSAL] = Bounds::exact(all);
        let (names, props) = ([0; NAMES.len()], [blank; PROPS.len()]);
        Self { size, root: 0, names, props, successors: vec![successors; size] }
    }

    pub(crate) fn all(&self) -> States {
        self.successors[0][UNIVERSAL].must
    }

    pub(crate) fn successors(&self, role: usize, state: usize) -> Bounds {
        self.successors[state][role]
    }

    pub(crate) fn successors_mut(&mut self, role: usize, state: usize) -> &mut Bounds {
        &mut self.successors[state][role]
    }

    /// Adds the edges that the statements about roles demand.
    pub(crate) fn close(&mut self, facts: &[Fact]) {
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for fact in facts {
                for state in 0..self.size {
                    let Some((role, demanded)) = self.demanded(fact, state) else { break };
                    let successors = self.successors_mut(role, state);
                    grown |= demanded.must & !successors.must != 0;
                    successors.must |= demanded.must;
                }
            }
        }
    }

    /// Settles every open edge as absent.
    pub(crate) fn drop_open_edges(&mut self) {
        self.successors.iter_mut().flatten().for_each(|bounds| bounds.may = bounds.must);
    }

    /// The role and the successors of `state` that a statement about roles asks for.
    fn demanded(&self, fact: &Fact, state: usize) -> Option<(usize, Bounds)> {
        match *fact {
            Fact::Inclusion(sub, sup) => Some((sup, self.successors(sub, state))),
            Fact::Reflexive(role) => Some((role, Bounds::exact(1 << state))),
            Fact::Transitive(role) => {
                let first = self.successors(role, state);
                let second = |from, side: fn(Bounds) -> States| {
                    members(from).fold(0, |all, middle| all | side(self.successors(role, middle)))
                };
                let (must, may) = (second(first.must, |b| b.must), second(first.may, |b| b.may));
                Some((role, Bounds { must, may }))
            }
            Fact::Formula(_) | Fact::Axiom(_) | Fact::Assertion(..) => None,
        }
    }

    fn not(&self, bounds: Bounds) -> Bounds {
        Bounds { must: self.all() & !bounds.may, may: self.all() & !bounds.must }
    }

    /// The states at which `test` says yes for certain, and perhaps.
    fn states_where(&self, test: impl Fn(usize) -> (bool, bool)) -> Bounds {
        (0..self.size).fold(Bounds::default(), |bounds, state| {
            let (must, may) = test(state);
            bounds.or(Bounds { must: States::from(must) << state, may: States::from(may) << state })
        })
    }

    fn at_least(&self, number: u64, role: usize, body: Bounds) -> Bounds {
        self.states_where(|state| {
            let Bounds { must, may } = self.successors(role, state).and(body);
            (u64::from(must.count_ones()) >= number, u64::from(may.count_ones()) >= number)
        })
    }

    /// Everywhere if the set has the state, and otherwise nowhere.
    fn at(&self, state: usize, bounds: Bounds) -> Bounds {
        self.states_where(|_| (bounds.must >> state & 1 == 1, bounds.may >> state & 1 == 1))
    }

    fn everywhere(&self, bounds: Bounds) -> Bounds {
        self.at_least(self.size as u64, UNIVERSAL, bounds)
    }

    /// The states where the expression holds.
    pub(crate) fn value(&self, term: &Term) -> Bounds {
        match *term {
            Term::Constant(value) => Bounds::exact(if value { self.all() } else { 0 }),
            Term::Prop(prop) => self.props[prop],
            Term::Name(name) => Bounds::exact(1 << self.names[name]),
            Term::Not(ref body) => self.not(self.value(body)),
            Term::At(name, ref body) => self.at(self.names[name], self.value(body)),
            Term::Binary(connective, ref left, ref right) => {
                let (left, right) = (self.value(left), self.value(right));
                match connective {
                    Connective::And => left.and(right),
                    Connective::Or => left.or(right),
                    Connective::Implies => self.not(left).or(right),
                    Connective::Iff => left.and(right).or(self.not(left.or(right))),
                }
            }
            Term::Modal(quantifier, role, number, ref body) => {
                let body = self.value(body);
                let more = |body| self.at_least(number + 1, role, body);
                match quantifier {
                    Quantifier::Diamond => more(body),
                    Quantifier::Box => self.not(more(self.not(body))),
                    Quantifier::Exactly => {
                        self.at_least(number, role, body).and(self.not(more(body)))
                    }
                }
            }
        }
    }

    /// Whether the statement holds, as all states or none.
    pub(crate) fn truth(&self, fact: &Fact) -> Bounds {
        match *fact {
            Fact::Formula(ref term) => self.at(self.root, self.value(term)),
            Fact::Assertion(name, ref term) => self.at(self.names[name], self.value(term)),
            Fact::Axiom(ref term) => self.everywhere(self.value(term)),
            Fact::Inclusion(..) | Fact::Transitive(_) | Fact::Reflexive(_) => {
                self.everywhere(self.states_where(|state| {
                    self.demanded(fact, state).map_or((true, true), |(role, demanded)| {
                        let present = self.successors(role, state);
                        (demanded.may & !present.must == 0, demanded.must & !present.may == 0)
                    })
                }))
            }
        }
    }

    /// Whether the structure is a counterexample to what is asked, as all states or none.
    pub(crate) fn refutes(&self, ask: &Ask) -> Bounds {
        let all = Bounds::exact(self.all());
        match ask {
            Ask::Satisfiable => all,
            Ask::Valid(formula) => self.not(self.everywhere(self.value(formula))),
            Ask::Entails(claims) => {
                let (mut formula, mut others) = (all, all);
                for claim in claims {
                    match claim {
                        Fact::Formula(term) => formula = formula.and(self.value(term)),
                        other => others = others.and(self.truth(other)),
                    }
                }
                self.not(others.and(self.at_least(1, UNIVERSAL, formula)))
            }
        }
    }

    /// Whether it satisfies the statements and refutes what is asked, however it is completed.
    pub(crate) fn is_model_of(&self, case: &Case) -> bool {
        case.facts.iter().all(|fact| self.truth(fact).must != 0)
            && self.refutes(&case.ask).must != 0
    }
}
