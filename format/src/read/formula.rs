//! One operator-precedence parser for the three formula syntaxes, with an explicit stack.
//!
//! A conjunction is kept open, as a run of conjuncts at the top of one stack, until something other
//! than `&`, `|`, `->`, a negation or a parenthesis needs it. Since `a | b` is `~(~a & ~b)` and
//! `a -> b` is `~(a & ~b)`, each of the three joins two neighbouring runs, which costs nothing. So
//! a chain becomes one row in linear time, however it is bracketed.

use super::cursor::Cursor;
use super::error::{Cause, Fault};
use crate::{Expr, Nominal, Origin, Problem, Role, Span, Statement, limits};

/// The tokens of one syntax.
pub(super) trait Dialect {
    /// Reads what stands where an expression starts. Blanks have been skipped.
    fn opening(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Opening, Fault>;

    /// Reads the connective that comes next, if one does. Blanks have been skipped.
    fn connective(cursor: &mut Cursor) -> Option<Connective>;
}

/// The first token of an expression, other than a parenthesis.
pub(super) enum Opening {
    Atom(Expr),
    Not,
    Prefix(Prefix),
    /// An operator whose body ends at a closing parenthesis.
    Call(Prefix),
}

#[derive(Clone, Copy)]
pub(super) enum Prefix {
    Diamond(Role, u64),
    Box(Role, u64),
    AtLeast(Role, u64),
    AtMost(Role, u64),
    Exactly(Role, u64),
    At(Nominal),
}

/// The binary connectives, from the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Connective {
    Iff,
    Implies,
    Or,
    And,
}

/// Something that waits for the expression to its right.
#[derive(Clone, Copy)]
enum Pending {
    /// An opening parenthesis, and its offset.
    Group(usize),
    Not,
    /// An operator, and the offsets of its start and end.
    Prefix(Prefix, u32, u32),
    /// A connective, and where the run of its left operand starts.
    Connective(Connective, usize),
}

/// The conjunction of the stack of conjuncts from `start` up, or its negation.
#[derive(Clone, Copy)]
struct Run {
    start: usize,
    negated: bool,
}

pub(super) struct Parser<'a, D> {
    pub cursor: Cursor<'a>,
    pub problem: Problem,
    pub dialect: D,
    pending: Vec<Pending>,
    conjuncts: Vec<Expr>,
}

impl<'a, D: Dialect> Parser<'a, D> {
    pub fn new(cursor: Cursor<'a>, dialect: D) -> Self {
        let (problem, pending, conjuncts) = Default::default();
        Self { cursor, problem, dialect, pending, conjuncts }
    }

    /// Reads an expression, and adds it to the problem as a bare one.
    pub fn formula(&mut self) -> Result<(), Fault> {
        self.cursor.skip_blanks();
        let start = self.cursor.at;
        let formula = Statement::Formula(self.expression()?);
        let end = start + self.cursor.since(start).trim_end().len();
        let span = Span { end: end as u32, ..self.cursor.span_since(start) };
        self.problem.add_from(formula, Origin::Text(span));
        Ok(())
    }

    /// Reads the longest expression that comes next.
    pub fn expression(&mut self) -> Result<Expr, Fault> {
        loop {
            let mut run = self.operand()?;
            loop {
                run = self.apply_prefixes(run);
                let closes = self.cursor.skip_blanks() == b')';
                let next = if closes { None } else { D::connective(&mut self.cursor) };
                run = self.apply_connectives(run, next);
                if let Some(connective) = next {
                    self.push_connective(run, connective);
                    break;
                }
                match self.pending.pop() {
                    None => return Ok(self.close(run)),
                    Some(_) if closes => self.cursor.at += 1,
                    Some(Pending::Group(start)) if matches!(self.cursor.peek(), 0 | b';') => {
                        return Err(Fault::new(start, Cause::Unclosed("parenthesis")));
                    }
                    Some(_) => return Err(self.cursor.expected("a connective or `)`")),
                }
            }
        }
    }

    /// Reads up to the next atom.
    #[inline]
    fn operand(&mut self) -> Result<Run, Fault> {
        while self.pending.len() <= limits::NESTING {
            let opens = self.cursor.skip_blanks() == b'(';
            let start = self.cursor.at;
            if opens {
                self.cursor.at += 1;
                self.pending.push(Pending::Group(start));
                continue;
            }
            let opening = self.dialect.opening(&mut self.cursor, &mut self.problem)?;
            let placed = |prefix| Pending::Prefix(prefix, start as u32, self.cursor.at as u32);
            match opening {
                Opening::Atom(atom) => return Ok(self.open(atom)),
                Opening::Not => self.pending.push(Pending::Not),
                Opening::Prefix(prefix) => self.pending.push(placed(prefix)),
                Opening::Call(prefix) => {
                    self.pending.extend([placed(prefix), Pending::Group(start)])
                }
            }
        }
        Err(Fault::new(self.cursor.at, Cause::Limit(limits::NESTING as u64, "levels of nesting")))
    }

    #[inline]
    fn apply_prefixes(&mut self, mut run: Run) -> Run {
        loop {
            match self.pending.last() {
                Some(Pending::Not) => run.negated = !run.negated,
                Some(&Pending::Prefix(prefix, start, end)) => {
                    let body = self.close(run);
                    let whole = self.apply(prefix, body, Span { source: 0, start, end });
                    run = self.open(whole);
                }
                _ => return run,
            }
            self.pending.pop();
        }
    }

    #[inline]
    fn apply(&mut self, prefix: Prefix, body: Expr, span: Span) -> Expr {
        let Problem { exprs, graded, .. } = &mut self.problem;
        let (whole, grade) = match prefix {
            Prefix::Diamond(role, grade) => (exprs.diamond(role, grade, body), grade),
            Prefix::Box(role, grade) => (exprs.boxed(role, grade, body), grade),
            Prefix::AtLeast(role, count) => {
                (exprs.at_least(count, role, body), count.saturating_sub(1))
            }
            Prefix::AtMost(role, count) => (exprs.at_most(count, role, body), count),
            Prefix::Exactly(role, count) => {
                let bounds = [Prefix::AtLeast(role, count), Prefix::AtMost(role, count)];
                let bounds = bounds.map(|bound| self.apply(bound, body, span));
                return self.problem.exprs.and(bounds);
            }
            Prefix::At(name) => (exprs.at(name, body), 0),
        };
        if grade > 0 {
            graded.push((whole, span));
        }
        whole
    }

    /// Applies the pending connectives that bind before `next`. Only `->` groups to the right.
    #[inline]
    fn apply_connectives(&mut self, mut right: Run, next: Option<Connective>) -> Run {
        while let Some(&Pending::Connective(connective, start)) = self.pending.last()
            && (Some(connective) > next
                || (Some(connective) == next && connective != Connective::Implies))
        {
            self.pending.pop();
            right = if connective == Connective::Iff {
                let right = self.close(right);
                let left = self.close(Run { start, negated: false });
                let whole = self.problem.exprs.iff(left, right);
                self.open(whole)
            } else {
                let negated = connective != Connective::And;
                self.make_conjuncts(right, negated);
                Run { start, negated }
            };
        }
        right
    }

    #[inline]
    fn push_connective(&mut self, left: Run, connective: Connective) {
        self.make_conjuncts(left, connective == Connective::Or);
        self.pending.push(Pending::Connective(connective, left.start));
    }

    /// Leaves in the place of `run` conjuncts that say it, or that say its negation.
    #[inline]
    fn make_conjuncts(&mut self, run: Run, negate: bool) {
        if run.negated != negate {
            let whole = self.close(Run { negated: true, ..run });
            self.conjuncts.push(whole);
        }
    }

    #[inline]
    fn open(&mut self, expr: Expr) -> Run {
        self.conjuncts.push(expr);
        Run { start: self.conjuncts.len() - 1, negated: false }
    }

    /// Takes the topmost run off the stack, as one expression.
    #[inline]
    fn close(&mut self, run: Run) -> Expr {
        let whole = match self.conjuncts[run.start..] {
            [only] => only,
            ref parts => self.problem.exprs.and(parts.iter().copied()),
        };
        self.conjuncts.truncate(run.start);
        whole.negated_if(run.negated)
    }
}
