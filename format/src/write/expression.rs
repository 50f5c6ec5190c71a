//! Prints an expression with an explicit stack, and with few parentheses.
//!
//! `<->` and `exactly` each stand for a conjunction that mentions an operand twice. They are
//! recognised and printed as such, or else the text would double with each level.

use super::Printer;
use crate::{Expr, Modality, Node};
use std::fmt::{self, Display};

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Iff,
    Implies,
    Or,
    And,
    Prefix,
}

/// What is still to be written.
enum Piece<'a> {
    Text(&'static str),
    /// An expression, in parentheses unless it binds at least so tightly.
    Expr(Expr, Binding),
    /// The remaining parts of a conjunction or, negated, of a disjunction.
    Parts(&'a [Expr], Binding),
}

impl<'a> Printer<'a> {
    pub(super) fn write_expr(&self, expr: Expr, out: &mut fmt::Formatter) -> fmt::Result {
        let mut todo = vec![Piece::Expr(expr, Binding::Iff)];
        while let Some(piece) = todo.pop() {
            match piece {
                Piece::Text(text) => out.write_str(text)?,
                Piece::Expr(expr, context) => self.write_head(expr, context, &mut todo, out)?,
                Piece::Parts([], _) => {}
                Piece::Parts([first, rest @ ..], binding) => {
                    let is_or = binding == Binding::Or;
                    if !rest.is_empty() {
                        let connective = Piece::Text(if is_or { " | " } else { " & " });
                        todo.extend([Piece::Parts(rest, binding), connective]);
                    }
                    todo.push(Piece::Expr(first.negated_if(is_or), binding));
                }
            }
        }
        Ok(())
    }

    /// Writes the start of an expression, and leaves the rest to do.
    fn write_head(
        &self,
        expr: Expr,
        context: Binding,
        todo: &mut Vec<Piece<'a>>,
        out: &mut fmt::Formatter,
    ) -> fmt::Result {
        let is_negated = expr.is_negated();
        let sign = if is_negated { "~" } else { "" };
        match self.exprs.node(expr) {
            Node::True => out.write_str(if is_negated { "false" } else { "true" }),
            Node::Prop(prop) => write!(out, "{sign}{}", self.prop(prop)),
            Node::Nominal(name) => write!(out, "{sign}{{{}}}", self.nominal(name)),
            Node::At(name, body) => {
                todo.push(Piece::Expr(body.negated_if(is_negated), Binding::Prefix));
                write!(out, "@{} ", self.nominal(name))
            }
            Node::Diamond(Modality { role, grade, body }) => {
                todo.push(Piece::Expr(body.negated_if(is_negated), Binding::Prefix));
                out.write_str(if is_negated { "[" } else { "<" })?;
                if Some(role) != self.default_role {
                    self.role(role).fmt(out)?;
                }
                out.write_str(if is_negated { "]" } else { ">" })?;
                if grade > 0 { write!(out, "_{grade} ") } else { Ok(()) }
            }
            Node::And(parts) => match self.as_exactly(parts) {
                Some(Modality { role, grade, body }) => {
                    todo.extend([Piece::Text(")"), Piece::Expr(body, Binding::Iff)]);
                    write!(out, "{sign}exactly({grade}, {}, ", self.role(role))
                }
                None => self.write_connective(expr, context, todo, out),
            },
        }
    }

    fn write_connective(
        &self,
        expr: Expr,
        context: Binding,
        todo: &mut Vec<Piece<'a>>,
        out: &mut fmt::Formatter,
    ) -> fmt::Result {
        let parts = self.exprs.parts(expr);
        let is_iff = self.is_iff(parts);
        let (binding, operands) = match *parts {
            [one_way, _] if is_iff => (Binding::Iff, self.exprs.parts(one_way)),
            _ if !expr.is_negated() => (Binding::And, parts),
            [left, right] if left.is_negated() != right.is_negated() => (Binding::Implies, parts),
            _ => (Binding::Or, parts),
        };
        let is_negated_iff = is_iff && expr.is_negated();
        if is_negated_iff || binding < context {
            out.write_str(if is_negated_iff { "~(" } else { "(" })?;
            todo.push(Piece::Text(")"));
        }
        if let (Binding::Iff | Binding::Implies, &[one, other]) = (binding, operands) {
            // The arrow denies `left & ~right`; so does an equivalence, with the signs exchanged.
            let (left, right) = match (!one.is_negated(), is_iff) {
                (true, _) => (one, !other),
                (false, true) => (!one, other),
                (false, false) => (other, !one),
            };
            let arrow = Piece::Text(if is_iff { " <-> " } else { " -> " });
            todo.extend([
                Piece::Expr(right, Binding::Implies),
                arrow,
                Piece::Expr(left, Binding::Or),
            ]);
        } else {
            todo.push(Piece::Parts(operands, binding));
        }
        Ok(())
    }

    /// Whether the conjuncts are `~(a & ~b)` and `~(~a & b)`.
    fn is_iff(&self, parts: &[Expr]) -> bool {
        let &[one, other] = parts else { return false };
        matches!((self.exprs.as_and(!one), self.exprs.as_and(!other)),
            (Some(&[a, b]), Some(&[c, d])) if a == !c && b == !d)
    }

    /// The role, count and body, if the conjuncts are the two bounds of `exactly`.
    fn as_exactly(&self, parts: &[Expr]) -> Option<Modality> {
        let &[one, other] = parts else { return None };
        let (lower, upper) = if one.is_negated() { (other, one) } else { (one, other) };
        let (lower, upper) = (self.exprs.as_diamond(lower)?, self.exprs.as_diamond(!upper)?);
        let is_exact =
            Some(upper) == lower.grade.checked_add(1).map(|grade| Modality { grade, ..lower });
        (is_exact && Some(upper.role) != self.default_role).then_some(upper)
    }
}
