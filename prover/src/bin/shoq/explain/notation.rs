//! Expressions and statements as text: native, or for OWL in the words of the Manchester syntax.
//!
//! A long expression gets a short name and is spelled out once. That keeps the output in proportion
//! to the proof, and bounds the depth of the recursion here by [`LONG`].

use super::names::{Shown, is_owl};
use hashbrown::HashMap;
use shoq_format::certificate::{Condition, Formula, State};
use shoq_format::{Expr, Exprs, Modality, Node, Nominal, Problem, Prop, Role, Statement};
use std::cell::RefCell;

/// The estimated length past which a part of an expression is abbreviated.
const LONG: usize = 120;

/// The same for a whole expression.
const VERY_LONG: usize = 400;

pub struct Notation<'a> {
    exprs: &'a Exprs,
    names: Shown,
    pub owl: bool,
    /// For each row, its length with its long parts abbreviated. An atom has 0.
    lengths: Vec<usize>,
    abbreviated: RefCell<Abbreviated>,
}

#[derive(Default)]
struct Abbreviated {
    exprs: Vec<Expr>,
    numbers: HashMap<usize, usize>,
}

impl<'a> Notation<'a> {
    pub fn new(problem: &Problem, exprs: &'a Exprs) -> Self {
        let owl = is_owl(problem);
        let names = Shown::new(problem, owl);
        let (lengths, abbreviated) = Default::default();
        let mut notation = Self { exprs, names, owl, lengths, abbreviated };
        for whole in (0..exprs.rows()).map(Expr::from_row) {
            let parts = exprs.parts(whole).iter().map(|&part| 3 + notation.length_as_part(part));
            let role =
                exprs.as_diamond(whole).map_or(0, |diamond| notation.role(diamond.role).len());
            notation.lengths.push(parts.sum::<usize>() + role);
        }
        notation
    }

    fn length_as_part(&self, expr: Expr) -> usize {
        match self.exprs.node(expr) {
            Node::Prop(prop) => self.prop(prop).len(),
            Node::Nominal(name) => self.nominal(name).len(),
            _ => Some(self.lengths[expr.row()]).filter(|&length| length <= LONG).unwrap_or(4),
        }
    }

    pub fn prop(&self, prop: Prop) -> &str {
        &self.names.props[prop.index()]
    }

    /// Empty for the default role.
    pub fn role(&self, role: Role) -> &str {
        &self.names.roles[role.index()]
    }

    pub fn nominal(&self, name: Nominal) -> &str {
        &self.names.nominals[name.index()]
    }

    fn role_alone(&self, role: Role) -> &str {
        Some(self.role(role)).filter(|name| !name.is_empty()).unwrap_or("<>")
    }

    fn either(&self, native: &'static str, owl: &'static str) -> &'static str {
        if self.owl { owl } else { native }
    }

    pub fn expr(&self, expr: Expr) -> String {
        if self.lengths[expr.row()] > VERY_LONG { self.abbreviate(expr) } else { self.spell(expr) }
    }

    fn abbreviate(&self, expr: Expr) -> String {
        let Abbreviated { exprs, numbers } = &mut *self.abbreviated.borrow_mut();
        let number = *numbers.entry(expr.row()).or_insert_with(|| {
            exprs.push(expr);
            exprs.len()
        });
        let sign = if exprs[number - 1] == expr { "" } else { self.either("~", "not ") };
        format!("{sign}#{number}")
    }

    /// Each abbreviation so far, and those that their texts need.
    pub fn abbreviations(&self) -> Vec<(String, String)> {
        let nth = |position| self.abbreviated.borrow().exprs.get(position).copied();
        let define = |position| Some((format!("#{}", position + 1), self.spell(nth(position)?)));
        (0..).map_while(define).collect()
    }

    /// An operand, in brackets unless it binds tightly.
    fn part(&self, expr: Expr) -> String {
        if self.lengths[expr.row()] > LONG {
            return self.abbreviate(expr);
        }
        match self.exprs.node(expr) {
            Node::And(_) => format!("({})", self.spell(expr)),
            Node::Diamond(_) | Node::At(..) if self.owl => format!("({})", self.spell(expr)),
            _ => self.spell(expr),
        }
    }

    fn spell(&self, expr: Expr) -> String {
        let sign = if expr.is_negated() { self.either("~", "not ") } else { "" };
        match self.exprs.node(expr) {
            Node::True if expr.is_negated() => self.either("false", "Nothing").into(),
            Node::Prop(prop) => format!("{sign}{}", self.prop(prop)),
            Node::Nominal(name) => format!("{sign}{{{}}}", self.nominal(name)),
            Node::And(parts) if !expr.is_negated() => self.conjunction(parts),
            Node::And(parts) => match self.sides(parts) {
                (left, right) if !self.owl && !left.is_empty() && !right.is_empty() => {
                    self.excluded(parts)
                }
                _ => self.disjunction(&parts.iter().map(|&part| !part).collect::<Vec<_>>()),
            },
            Node::Diamond(diamond) => self.modality(diamond, expr.is_negated()),
            Node::At(name, body) => {
                let (name, body) =
                    (self.nominal(name), self.part(body.negated_if(expr.is_negated())));
                if self.owl { format!("{name} Type {body}") } else { format!("@{name} {body}") }
            }
            _ => self.either("true", "Thing").into(),
        }
    }

    fn modality(&self, Modality { role, grade, body }: Modality, negated: bool) -> String {
        let role = self.role(role);
        let (count, counted) = (grade + u64::from(!negated), grade > 0 && !role.is_empty());
        let body = if negated && !counted { !body } else { body };
        let grade = if grade > 0 { format!("_{grade} ") } else { String::new() };
        match (self.owl, counted, negated) {
            (true, true, false) => format!("{role} min {count} {}", self.part(body)),
            (true, true, true) => format!("{role} max {count} {}", self.part(body)),
            (true, false, false) => format!("{role} some {}", self.part(body)),
            (true, false, true) => format!("{role} only {}", self.part(body)),
            (false, true, false) => format!("atleast({count}, {role}, {})", self.part(body)),
            (false, true, true) => format!("atmost({count}, {role}, {})", self.part(body)),
            (false, false, false) => format!("<{role}>{grade}{}", self.part(body)),
            (false, false, true) => format!("[{role}]{grade}{}", self.part(body)),
        }
    }

    fn join(&self, parts: &[Expr], connective: &str, empty: Expr) -> String {
        match parts {
            [] => self.spell(empty),
            &[only] if self.owl => self.expr(only),
            _ => parts.iter().map(|&part| self.part(part)).collect::<Vec<_>>().join(connective),
        }
    }

    fn conjunction(&self, parts: &[Expr]) -> String {
        self.join(parts, self.either(" & ", " and "), Expr::TRUE)
    }

    fn disjunction(&self, parts: &[Expr]) -> String {
        self.join(parts, self.either(" | ", " or "), Expr::FALSE)
    }

    /// The conditions and the alternatives of an implication that says that not all of `parts`
    /// hold, each part on the side where it needs no negation.
    fn sides(&self, parts: &[Expr]) -> (Vec<Expr>, Vec<Expr>) {
        let is_denial = |&part: &Expr| {
            let inner = self.exprs.parts(part);
            let negative = !inner.is_empty() && inner.iter().all(|inner| inner.is_negated());
            part.is_negated() != negative
        };
        let (mut right, mut left): (Vec<_>, Vec<_>) = parts.iter().copied().partition(is_denial);
        if right.is_empty() && left.len() > 1 {
            right.extend(left.pop_if(|last| matches!(self.exprs.node(*last), Node::Diamond(_))));
        }
        (left, right.into_iter().map(|part| !part).collect())
    }

    /// That no state satisfies all of `parts`.
    pub fn excluded(&self, parts: &[Expr]) -> String {
        let conjuncts = if let &[only] = parts { self.exprs.as_and(only) } else { None };
        let (left, right) = self.sides(conjuncts.unwrap_or(parts));
        self.implication(&self.conjunction(&left), &self.disjunction(&right))
    }

    pub fn subsumption(&self, sub: Prop, sup: Option<Prop>) -> String {
        self.implication(self.prop(sub), sup.map_or(&self.spell(Expr::FALSE), |sup| self.prop(sup)))
    }

    fn implication(&self, condition: &str, consequence: &str) -> String {
        format!("{condition} {} {consequence}", self.either("->", "SubClassOf"))
    }

    pub fn statement(&self, statement: Statement) -> String {
        let role = |role| self.role_alone(role);
        match statement {
            Statement::Formula(expr) => self.expr(expr),
            Statement::Axiom(expr) if !self.owl => format!("axiom {}", self.expr(expr)),
            Statement::Axiom(expr) => self.excluded(&[!expr]),
            Statement::Assertion(name, expr) => self.holds(State::Named(name), expr),
            Statement::Inclusion(sub, sup) => {
                format!("{} {} {}", role(sub), self.either("<=", "SubPropertyOf"), role(sup))
            }
            Statement::Transitive(subject) => format!("transitive {}", role(subject)),
            Statement::Reflexive(subject) => format!("reflexive {}", role(subject)),
            other => format!("{other:?}"),
        }
    }

    pub fn state(&self, state: State) -> String {
        match state {
            State::Named(name) => self.nominal(name).into(),
            State::Fresh(number @ 1..) => format!("?y{number}"),
            _ => "?x".into(),
        }
    }

    pub fn holds(&self, state: State, expr: Expr) -> String {
        self.formula(Formula(Condition::Holds(expr), state))
    }

    pub fn formula(&self, Formula(condition, y): Formula) -> String {
        self.condition(condition, &self.state(y))
    }

    pub fn condition(&self, condition: Condition, y: &str) -> String {
        let edge = |role, x| format!("{}({}, {y})", self.role_alone(role), self.state(x));
        match condition {
            Condition::Holds(expr) => format!("{y} : {}", self.expr(expr)),
            Condition::Edge(role, x) => edge(role, x),
            Condition::NoEdge(role, x) => format!("not {}", edge(role, x)),
            Condition::Equal(x) => format!("{y} = {}", self.state(x)),
            Condition::Distinct(x) => format!("{y} != {}", self.state(x)),
            other => format!("{y} {other:?}"),
        }
    }
}
