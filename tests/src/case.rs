//! A small problem and its question as a syntax tree, apart from the product's own tables.

use shoq_format::{Expr, Exprs, Logic, Problem, Question, Statement, Task};
use std::fmt;

/// The names of the propositions.
pub const PROPS: [&str; 5] = ["p", "q", "u", "v", "w"];
/// The names of the roles. The last is [`UNIVERSAL`].
pub const ROLES: [&str; 4] = ["r", "s", "t", "*"];
/// The names of the states.
pub const NAMES: [&str; 4] = ["a", "b", "c", "d"];
/// The role `*`.
pub const UNIVERSAL: usize = ROLES.len() - 1;

/// An expression. Its numbers index [`PROPS`], [`ROLES`] and [`NAMES`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// `true` or `false`
    Constant(bool),
    /// `p`
    Prop(usize),
    /// `{a}`
    Name(usize),
    /// `~e`
    Not(Box<Term>),
    /// Two expressions under a connective.
    Binary(Connective, Box<Term>, Box<Term>),
    /// A quantifier with its role, number and body.
    Modal(Quantifier, usize, u64, Box<Term>),
    /// `@a e`
    At(usize, Box<Term>),
}

/// A binary connective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    /// `&`
    And,
    /// `|`
    Or,
    /// `->`
    Implies,
    /// `<->`
    Iff,
}

/// A way to count successors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// `<r>_n e`
    Diamond,
    /// `[r]_n e`
    Box,
    /// `exactly(n, r, e)`
    Exactly,
}

/// A statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fact {
    /// A bare expression.
    Formula(Term),
    /// `axiom e`
    Axiom(Term),
    /// `a : e`
    Assertion(usize, Term),
    /// `r <= s`
    Inclusion(usize, usize),
    /// `transitive r`
    Transitive(usize),
    /// `reflexive r`
    Reflexive(usize),
}

/// What is asked of the statements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ask {
    /// Have they a model?
    Satisfiable,
    /// Does this formula hold everywhere? The statements then have no bare expression.
    Valid(Term),
    /// Do these claims follow?
    Entails(Vec<Fact>),
}

/// A problem and a question. It prints in the native syntax.
#[derive(Clone, PartialEq, Eq)]
pub struct Case {
    /// The statements.
    pub facts: Vec<Fact>,
    /// The question.
    pub ask: Ask,
}

impl std::ops::Not for Term {
    type Output = Self;

    fn not(self) -> Self {
        Self::Not(Box::new(self))
    }
}

impl Term {
    /// `self` and `right` under a connective.
    pub fn join(self, connective: Connective, right: Self) -> Self {
        Self::Binary(connective, Box::new(self), Box::new(right))
    }

    /// `self` under a quantifier.
    pub fn under(self, quantifier: Quantifier, role: usize, number: u64) -> Self {
        Self::Modal(quantifier, role, number, Box::new(self))
    }

    /// Whether no graded box on a role that is not `countable` arises once negations are pushed
    /// inward.
    fn is_in_logic(&self, positive: bool, countable: &[bool]) -> bool {
        let fits = |term: &Self, sign| term.is_in_logic(sign, countable);
        let fits_both = |term: &Self| fits(term, true) && fits(term, false);
        match self {
            Self::Constant(_) | Self::Prop(_) | Self::Name(_) => true,
            Self::Not(body) => fits(body, !positive),
            Self::At(_, body) => fits(body, positive),
            Self::Binary(Connective::Iff, left, right) => fits_both(left) && fits_both(right),
            Self::Binary(connective, left, right) => {
                fits(left, positive != (*connective == Connective::Implies))
                    && fits(right, positive)
            }
            Self::Modal(Quantifier::Exactly, role, number, body) => {
                (*number == 0 || countable[*role]) && fits_both(body)
            }
            Self::Modal(quantifier, role, number, body) => {
                let is_box = positive == (*quantifier == Quantifier::Box);
                (!is_box || *number == 0 || countable[*role]) && fits(body, positive)
            }
        }
    }

    fn build(&self, problem: &mut Problem) -> Expr {
        match self {
            Self::Constant(value) => Expr::FALSE.negated_if(*value),
            Self::Prop(prop) => problem.prop(PROPS[*prop]),
            Self::Name(name) => {
                let name = problem.nominal(NAMES[*name]);
                problem.exprs.nominal(name)
            }
            Self::Not(body) => !body.build(problem),
            Self::Binary(connective, left, right) => {
                let (left, right) = (left.build(problem), right.build(problem));
                match connective {
                    Connective::And => flat_and(&mut problem.exprs, left, right),
                    Connective::Or => !flat_and(&mut problem.exprs, !left, !right),
                    Connective::Implies => problem.exprs.implies(left, right),
                    Connective::Iff => problem.exprs.iff(left, right),
                }
            }
            Self::Modal(quantifier, role, number, body) => {
                let (role, body) = (build_role(problem, *role), body.build(problem));
                match quantifier {
                    Quantifier::Diamond => problem.exprs.diamond(role, *number, body),
                    Quantifier::Box => problem.exprs.boxed(role, *number, body),
                    Quantifier::Exactly => problem.exprs.exactly(*number, role, body),
                }
            }
            Self::At(name, body) => {
                let (name, body) = (problem.nominal(NAMES[*name]), body.build(problem));
                problem.exprs.at(name, body)
            }
        }
    }
}

/// Extends a conjunction on the left, as a reader does for `p & q & u`. One on the right stays nested.
fn flat_and(exprs: &mut Exprs, left: Expr, right: Expr) -> Expr {
    let conjuncts = [exprs.as_and(left).unwrap_or(&[left]), &[right]].concat();
    exprs.and(conjuncts)
}

fn build_role(problem: &mut Problem, role: usize) -> shoq_format::Role {
    if role == UNIVERSAL { shoq_format::Role::UNIVERSAL } else { problem.role(ROLES[role]) }
}

impl Fact {
    /// Its expression, unless it speaks of roles.
    pub fn term(&self) -> Option<&Term> {
        match self {
            Self::Formula(term) | Self::Axiom(term) | Self::Assertion(_, term) => Some(term),
            Self::Inclusion(..) | Self::Transitive(_) | Self::Reflexive(_) => None,
        }
    }

    fn build(&self, problem: &mut Problem) -> Statement {
        match *self {
            Self::Formula(ref term) => Statement::Formula(term.build(problem)),
            Self::Axiom(ref term) => Statement::Axiom(term.build(problem)),
            Self::Assertion(name, ref term) => {
                Statement::Assertion(problem.nominal(NAMES[name]), term.build(problem))
            }
            Self::Inclusion(sub, sup) => {
                Statement::Inclusion(build_role(problem, sub), build_role(problem, sup))
            }
            Self::Transitive(role) => Statement::Transitive(build_role(problem, role)),
            Self::Reflexive(role) => Statement::Reflexive(build_role(problem, role)),
        }
    }
}

fn problem_of(facts: &[Fact]) -> Problem {
    let mut problem = Problem::default();
    for fact in facts {
        let statement = fact.build(&mut problem);
        problem.add(statement);
    }
    problem
}

impl Case {
    /// Its statements, and the formula whose validity is asked.
    pub fn problem(&self) -> Problem {
        let mut problem = problem_of(&self.facts);
        if let Ask::Valid(formula) = &self.ask {
            let formula = formula.build(&mut problem);
            problem.add(Statement::Formula(formula));
        }
        problem
    }

    /// Its question.
    pub fn question(&self) -> Question {
        match &self.ask {
            Ask::Satisfiable => Question::Satisfiable,
            Ask::Valid(_) => Question::Valid,
            Ask::Entails(claims) => Question::Entails(Box::new(problem_of(claims))),
        }
    }

    /// What a prover and a checker take.
    pub fn task(&self) -> Task {
        Task::new(self.problem(), self.question(), Logic::K).expect("a case is within all limits")
    }

    /// The task of classifying its statements.
    pub fn hierarchy_task(&self) -> Task {
        Task::new(problem_of(&self.facts), Question::Hierarchy, Logic::K)
            .expect("a case is within all limits")
    }

    /// The same question about the first `length` statements.
    pub fn prefix(&self, length: usize) -> Self {
        Self { facts: self.facts[..length].to_vec(), ask: self.ask.clone() }
    }

    /// For each role, whether a graded box may stand on it.
    pub(crate) fn countable_roles(&self) -> [bool; ROLES.len()] {
        let mut countable = [true; ROLES.len()];
        for fact in ROLES.iter().flat_map(|_| &self.facts) {
            match *fact {
                Fact::Transitive(role) => countable[role] = false,
                Fact::Inclusion(sub, sup) => countable[sup] &= countable[sub],
                _ => {}
            }
        }
        countable[UNIVERSAL] = true;
        countable
    }

    /// Whether every graded box is on a simple role or on `*`.
    pub fn is_in_logic(&self) -> bool {
        let countable = self.countable_roles();
        let fit = |facts: &[Fact], sign| {
            facts.iter().filter_map(Fact::term).all(|term| term.is_in_logic(sign, &countable))
        };
        fit(&self.facts, true)
            && match &self.ask {
                Ask::Satisfiable => true,
                Ask::Valid(formula) => formula.is_in_logic(false, &countable),
                Ask::Entails(claims) => fit(claims, false),
            }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(out, "{value}"),
            Self::Prop(prop) => write!(out, "{}", PROPS[*prop]),
            Self::Name(name) => write!(out, "{{{}}}", NAMES[*name]),
            Self::Not(body) => write!(out, "~{body}"),
            Self::Binary(connective, left, right) => {
                let sign = match connective {
                    Connective::And => "&",
                    Connective::Or => "|",
                    Connective::Implies => "->",
                    Connective::Iff => "<->",
                };
                write!(out, "({left} {sign} {right})")
            }
            Self::Modal(quantifier, role, number, body) => {
                let role = ROLES[*role];
                let grade = if *number == 0 { String::new() } else { format!("_{number} ") };
                match quantifier {
                    Quantifier::Diamond => write!(out, "<{role}>{grade}{body}"),
                    Quantifier::Box => write!(out, "[{role}]{grade}{body}"),
                    Quantifier::Exactly => write!(out, "exactly({number}, {role}, {body})"),
                }
            }
            Self::At(name, body) => write!(out, "@{} {body}", NAMES[*name]),
        }
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Formula(term) => write!(out, "{term};"),
            Self::Axiom(term) => write!(out, "axiom {term};"),
            Self::Assertion(name, term) => write!(out, "{} : {term};", NAMES[*name]),
            Self::Inclusion(sub, sup) => write!(out, "{} <= {};", ROLES[*sub], ROLES[*sup]),
            Self::Transitive(role) => write!(out, "transitive {};", ROLES[*role]),
            Self::Reflexive(role) => write!(out, "reflexive {};", ROLES[*role]),
        }
    }
}

/// One line: the problem, and the question in a comment.
impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.facts.iter().try_for_each(|fact| write!(out, "{fact} "))?;
        match &self.ask {
            Ask::Satisfiable => Ok(()),
            Ask::Valid(formula) => write!(out, "{formula}; # --valid"),
            Ask::Entails(claims) => {
                write!(out, "# --entails")?;
                claims.iter().try_for_each(|claim| write!(out, " {claim}"))
            }
        }
    }
}

/// Quickcheck shows a failing case by this trait.
impl fmt::Debug for Case {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
