//! A problem and a question, reduced to one set of statements that has a model or has none.
//!
//! The question is negated here and nowhere else.

use crate::read::spelling::{look_alikes, unusual};
use crate::source::digest;
use crate::{
    Cause, Digest, Entry, Expr, Names, Node, Nominal, Origin, Problem, Role, RoleOrder, Signature,
    Statement, limits,
};
use std::fmt;

/// What is asked of a problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Question {
    /// Has it a model?
    Satisfiable,
    /// Does its formula hold at every state of every model of its other statements?
    Valid,
    /// Does every statement of this other problem hold in every model?
    Entails(Box<Problem>),
    /// Which of its classes subsume which?
    Hierarchy,
}

/// A modal logic, whose frame conditions apply to every role.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Logic {
    /// No condition.
    #[default]
    K,
    /// Serial.
    KD,
    /// Reflexive.
    KT,
    /// Transitive.
    K4,
    /// Serial and transitive.
    KD4,
    /// Reflexive and transitive.
    S4,
    /// The one role is universal.
    S5,
}

/// An answer to a question.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The problem has a model.
    Sat,
    /// The problem has no model.
    Unsat,
    /// The formula holds everywhere.
    Valid,
    /// The formula fails somewhere.
    Invalid,
    /// Every model satisfies the claims.
    Entailed,
    /// Some model falsifies a claim.
    NotEntailed,
}

impl fmt::Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Sat => "sat",
            Self::Unsat => "unsat",
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Entailed => "entailed",
            Self::NotEntailed => "not-entailed",
        })
    }
}

/// Why a question cannot be asked of a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TaskError {
    /// S5 was chosen for a problem with several roles.
    #[error("S5 needs a problem with one role, and this one has {0}")]
    SeveralRoles(usize),
    /// Validity was asked of a problem without a formula.
    #[error("validity is asked of a problem's formula, and this problem has no bare expression")]
    NoFormula,
    /// Some claims of an entailment were left out.
    #[error("a claim to be entailed uses {0}, which is beyond the logic and cannot be left out")]
    SkippedClaim(String),
    /// A name that only the claims have looks like this name of the problem.
    #[error("in the claims, {}", Cause::LookAlike(.0.clone(), .1.clone()))]
    LookAlike(String, String),
    /// A grade is past [`limits::GRADE`].
    #[error("a grade is past the limit of {}", limits::GRADE)]
    GradeTooLarge,
    /// The role hierarchy is past [`limits::ROLE_PAIRS`].
    #[error("the role hierarchy is past the limit of {} pairs of roles", limits::ROLE_PAIRS)]
    TooManyInclusions,
    /// A program used a name or an expression of one problem in another.
    #[error("a statement uses a name or an expression that is not of its problem")]
    Foreign,
}

/// What a prover searches and a checker verifies against.
#[derive(Clone, Debug)]
pub struct Task {
    problem: Problem,
    claims: Vec<Entry>,
    roles: RoleOrder,
    question: String,
    /// The verdict if there is a model, and if there is none.
    verdicts: (Verdict, Verdict),
}

impl Task {
    /// Asks `question` of `problem`, under the frame conditions of `logic`.
    pub fn new(mut problem: Problem, question: Question, logic: Logic) -> Result<Self, TaskError> {
        validate(&problem)?;
        let root = problem.nominal(Signature::ROOT);
        let (word, verdicts, claims) = match question {
            Question::Satisfiable => ("satisfiable", (Verdict::Sat, Verdict::Unsat), Vec::new()),
            Question::Hierarchy => ("hierarchy", (Verdict::Sat, Verdict::Unsat), Vec::new()),
            Question::Valid => {
                ("valid", (Verdict::Invalid, Verdict::Valid), deny_formula(&mut problem, root)?)
            }
            Question::Entails(claims) => (
                "entails",
                (Verdict::NotEntailed, Verdict::Entailed),
                deny_claims(&mut problem, *claims, root)?,
            ),
        };
        for entry in &mut problem.entries {
            if let Statement::Formula(expr) = entry.statement {
                entry.statement = Statement::Assertion(root, expr);
            }
        }
        add_frame_conditions(&mut problem, logic)?;
        let index = problem.index.map(|index| format!(" --index {index}")).unwrap_or_default();
        let skip = if problem.skipped.is_empty() { "" } else { " --skip-unsupported" };
        let question = format!("{word} --logic {logic:?}{index}{skip}");
        Ok(Self { roles: RoleOrder::new(&problem)?, problem, claims, question, verdicts })
    }

    /// The problem with the frame conditions and the negated question. Its bare expressions have
    /// become assertions about [`Signature::ROOT`], which is always one of its names.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The statements that the question claims, and that [`Self::problem`] therefore denies.
    pub fn claims(&self) -> &[Entry] {
        &self.claims
    }

    /// The closure of the statements about roles.
    pub fn roles(&self) -> &RoleOrder {
        &self.roles
    }

    /// The expressions that hold at every state.
    pub fn axioms(&self) -> impl Iterator<Item = Expr> {
        self.problem.entries.iter().filter_map(|entry| match entry.statement {
            Statement::Axiom(expr) => Some(expr),
            _ => None,
        })
    }

    /// The expressions that hold at named states.
    pub fn assertions(&self) -> impl Iterator<Item = (Nominal, Expr)> {
        self.problem.entries.iter().filter_map(|entry| match entry.statement {
            Statement::Assertion(name, expr) => Some((name, expr)),
            _ => None,
        })
    }

    /// The question in a fixed spelling, such as `valid --logic S4 --index 3`.
    pub fn question(&self) -> &str {
        &self.question
    }

    /// The digest of [`Self::question`].
    pub fn question_digest(&self) -> Digest {
        digest(&self.question)
    }

    /// The digest of each input: the problem, its imports, then the claims and their imports.
    pub fn input_digests(&self) -> Vec<Digest> {
        self.problem.sources.iter().map(|source| source.digest()).collect()
    }

    /// Whether axioms were left out, so that a model proves nothing.
    pub fn is_partial(&self) -> bool {
        !self.problem.skipped.is_empty()
    }

    /// What it means for the question that [`Self::problem`] has a model, or has none.
    pub fn verdict(&self, has_model: bool) -> Verdict {
        if has_model { self.verdicts.0 } else { self.verdicts.1 }
    }
}

/// Checks what a reader ensures and a program may not: known names, and grades within the limit.
fn validate(problem: &Problem) -> Result<(), TaskError> {
    let Signature { props, roles, nominals } = &problem.signature;
    let role = |role: Role| role.index() < roles.len();
    let name = |name: Nominal| name.index() < nominals.len();
    let expr = |expr: Expr| expr.row() < problem.exprs.rows();
    let mut known = problem.entries.iter().all(|entry| match entry.statement {
        Statement::Formula(body) | Statement::Axiom(body) => expr(body),
        Statement::Assertion(state, body) => name(state) && expr(body),
        Statement::Inclusion(sub, sup) => role(sub) && role(sup),
        Statement::Transitive(subject) | Statement::Reflexive(subject) => role(subject),
    });
    for whole in (0..problem.exprs.rows()).map(Expr::from_row) {
        known &= problem.exprs.parts(whole).iter().all(|&part| part < whole);
        known &= match problem.exprs.node(whole) {
            Node::Diamond(diamond) if diamond.grade > limits::GRADE => {
                return Err(TaskError::GradeTooLarge);
            }
            Node::Diamond(diamond) => role(diamond.role),
            Node::Prop(prop) => prop.index() < props.len(),
            Node::Nominal(state) | Node::At(state, _) => name(state),
            Node::True | Node::And(_) => true,
        };
    }
    if known { Ok(()) } else { Err(TaskError::Foreign) }
}

fn formula_of(entry: &Entry) -> Option<Expr> {
    match entry.statement {
        Statement::Formula(expr) => Some(expr),
        _ => None,
    }
}

/// Replaces the bare expressions by the negation of their conjunction, and returns them.
fn deny_formula(problem: &mut Problem, root: Nominal) -> Result<Vec<Entry>, TaskError> {
    let claims: Vec<_> =
        problem.entries.extract_if(.., |entry| formula_of(entry).is_some()).collect();
    if claims.is_empty() {
        return Err(TaskError::NoFormula);
    }
    let formula = problem.exprs.and(claims.iter().filter_map(formula_of));
    problem.add_from(Statement::Assertion(root, !formula), Origin::Question);
    Ok(claims)
}

/// Adds the statement that one of the claims fails, and returns them.
fn deny_claims(
    problem: &mut Problem,
    claims: Problem,
    root: Nominal,
) -> Result<Vec<Entry>, TaskError> {
    validate(&claims)?;
    if let Some(skipped) = claims.skipped.first() {
        return Err(TaskError::SkippedClaim(skipped.construct.clone()));
    }
    let Signature { props, roles, nominals } = &problem.signature;
    let known = (props.len(), roles.len(), nominals.len());
    let claims = problem.adopt(claims).ok_or(TaskError::Foreign)?;
    refuse_look_alikes(&problem.signature.props, known.0)?;
    refuse_look_alikes(&problem.signature.roles, known.1)?;
    refuse_look_alikes(&problem.signature.nominals, known.2)?;
    let formula = problem.exprs.and(claims.iter().filter_map(formula_of));
    let failures: Vec<_> =
        claims.iter().map(|claim| failure(problem, claim.statement, formula)).collect();
    let some_failure = problem.exprs.or(failures);
    problem.add_from(Statement::Assertion(root, some_failure), Origin::Question);
    Ok(claims)
}

/// Fails if a name that came with the claims looks like one of the first `known`.
fn refuse_look_alikes<K: Copy + From<u32> + Into<u32>>(
    names: &Names<K>,
    known: usize,
) -> Result<(), TaskError> {
    let is_new = |name: K| name.into() as usize >= known;
    for (one, other) in look_alikes(names, &unusual(names)) {
        if is_new(one) != is_new(other) {
            let (new, old) = if is_new(one) { (one, other) } else { (other, one) };
            return Err(TaskError::LookAlike(names.name(new).into(), names.name(old).into()));
        }
    }
    Ok(())
}

/// An expression, the same at every state, that can be made true just where `claim` fails.
///
/// A claim about roles fails on a missing edge from some x to some y. A fresh proposition that is
/// true at y alone shows that; and however it is chosen, it shows a missing edge.
fn failure(problem: &mut Problem, claim: Statement, formula: Expr) -> Expr {
    let mut missing_edge = |path: &[Role], role: Role| {
        let target = problem.prop(Signature::WITNESS);
        let reached = path.iter().fold(target, |rest, &step| problem.exprs.diamond(step, 0, rest));
        let missed = problem.exprs.boxed(role, 0, !target);
        problem.exprs.and([reached, missed])
    };
    let counterexample = match claim {
        Statement::Formula(_) => return problem.exprs.boxed(Role::UNIVERSAL, 0, !formula),
        Statement::Assertion(name, expr) => return problem.exprs.at(name, !expr),
        Statement::Axiom(expr) => !expr,
        Statement::Inclusion(sub, sup) => missing_edge(&[sub], sup),
        Statement::Transitive(role) => missing_edge(&[role, role], role),
        Statement::Reflexive(role) => missing_edge(&[], role),
    };
    problem.exprs.diamond(Role::UNIVERSAL, 0, counterexample)
}

fn add_frame_conditions(problem: &mut Problem, logic: Logic) -> Result<(), TaskError> {
    let roles: Vec<_> =
        problem.signature.roles.iter().filter(|&role| role != Role::UNIVERSAL).collect();
    if logic == Logic::S5 && roles.len() > 1 {
        return Err(TaskError::SeveralRoles(roles.len()));
    }
    for role in roles {
        let mut serial = || Statement::Axiom(problem.exprs.diamond(role, 0, Expr::TRUE));
        let conditions = match logic {
            Logic::K => vec![],
            Logic::KD => vec![serial()],
            Logic::KT => vec![Statement::Reflexive(role)],
            Logic::K4 => vec![Statement::Transitive(role)],
            Logic::KD4 => vec![serial(), Statement::Transitive(role)],
            Logic::S4 => vec![Statement::Reflexive(role), Statement::Transitive(role)],
            Logic::S5 => vec![Statement::Inclusion(Role::UNIVERSAL, role)],
        };
        for condition in conditions {
            problem.add_from(condition, Origin::Logic);
        }
    }
    Ok(())
}
