//! Prints problems, statements and expressions in the native syntax. No verdict rests on this.

mod expression;
mod names;

use crate::{Expr, Exprs, Node, Nominal, Problem, Prop, Role, Signature, Statement};
use names::Spellings;
use std::fmt::{self, Display, Write};

/// Prints in the native syntax, so that the reader gives back the same statements.
///
/// A name that no input can spell is printed as an ordinary one that the problem does not use.
///
/// ```
/// use shoq_format::{Printer, Problem};
///
/// let problem: Problem = "a : <r>{b};  axiom ¬p ∨ ◇q;".parse()?;
/// assert_eq!(Printer::text_of(&problem), "r(a, b);\naxiom p -> <>q;\n");
/// # Ok::<(), shoq_format::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Printer<'a> {
    exprs: &'a Exprs,
    props: Spellings<'a, Prop>,
    roles: Spellings<'a, Role>,
    nominals: Spellings<'a, Nominal>,
    /// The role that modalities leave out.
    default_role: Option<Role>,
}

impl<'a> Printer<'a> {
    /// A printer for expressions of this table, over these names.
    pub fn new(signature: &'a Signature, exprs: &'a Exprs) -> Self {
        let mut roles = Spellings::new(&signature.roles, "r");
        roles.set(Role::UNIVERSAL, "*".to_owned());
        Self {
            exprs,
            props: Spellings::new(&signature.props, "p"),
            roles,
            nominals: Spellings::new(&signature.nominals, "a"),
            default_role: signature.roles.find(Signature::DEFAULT_ROLE),
        }
    }

    /// Shows each name as the label that `label` gives for it, if any. Two names may then be
    /// shown alike, so the output is for people only.
    #[must_use]
    pub fn with_labels<S: AsRef<str>>(mut self, label: impl Fn(&str) -> Option<S>) -> Self {
        self.props.relabel(&label);
        self.roles.relabel(&label);
        self.nominals.relabel(&label);
        self
    }

    /// A whole problem, a statement to a line.
    pub fn text_of(problem: &Problem) -> String {
        let mut printer = Printer::new(&problem.signature, &problem.exprs);
        let statements = || problem.entries.iter().map(|entry| entry.statement);
        // A statement about the default role needs a name for it, and then so does each modality.
        printer.default_role.take_if(|&mut role| {
            statements().any(|statement| match statement {
                Statement::Inclusion(sub, sup) => sub == role || sup == role,
                Statement::Transitive(subject) | Statement::Reflexive(subject) => subject == role,
                _ => false,
            })
        });
        statements().map(|statement| format!("{};\n", printer.statement(statement))).collect()
    }

    /// A statement, without its semicolon.
    pub fn statement(&self, statement: Statement) -> impl Display {
        fmt::from_fn(move |out| match statement {
            Statement::Formula(expr) => self.write_expr(expr, out),
            Statement::Axiom(expr) => write!(out, "axiom {}", self.expr(expr)),
            Statement::Assertion(name, expr) => self.write_assertion(name, expr, out),
            Statement::Inclusion(sub, sup) => {
                write!(out, "{} <= {}", self.role(sub), self.role(sup))
            }
            Statement::Transitive(role) => write!(out, "transitive {}", self.role(role)),
            Statement::Reflexive(role) => write!(out, "reflexive {}", self.role(role)),
        })
    }

    /// An expression. One that a certificate brings may share so many parts that its text is
    /// astronomically long: pass it through [`Self::clipped`].
    pub fn expr(&self, expr: Expr) -> impl Display {
        fmt::from_fn(move |out| self.write_expr(expr, out))
    }

    /// The first `limit` characters of `text`, and `…` if there are more. The rest is never made.
    pub fn clipped(text: impl Display, limit: usize) -> String {
        let mut clip = Clip { text: String::new(), room: limit };
        if write!(clip, "{text}").is_err() {
            clip.text.push('…');
        }
        clip.text
    }

    /// A proposition, quoted if it needs to be.
    pub fn prop(&self, prop: Prop) -> impl Display {
        self.props.spelt(prop)
    }

    /// A role, quoted if it needs to be.
    pub fn role(&self, role: Role) -> impl Display {
        self.roles.spelt(role)
    }

    /// The name of a state, quoted if it needs to be.
    pub fn nominal(&self, name: Nominal) -> impl Display {
        self.nominals.spelt(name)
    }

    fn write_assertion(&self, name: Nominal, expr: Expr, out: &mut fmt::Formatter) -> fmt::Result {
        let name = self.nominal(name);
        if let Node::Nominal(other) = self.exprs.node(expr) {
            let sign = if expr.is_negated() { "!=" } else { "=" };
            write!(out, "{name} {sign} {}", self.nominal(other))
        } else if let Some(edge) = self.exprs.as_diamond(expr)
            && let Node::Nominal(target) = self.exprs.node(edge.body)
            && edge.grade == 0
            && !edge.body.is_negated()
            && Some(edge.role) != self.default_role
        {
            write!(out, "{}({name}, {})", self.role(edge.role), self.nominal(target))
        } else {
            write!(out, "{name} : {}", self.expr(expr))
        }
    }
}

/// A sink that fails once it is full.
struct Clip {
    text: String,
    room: usize,
}

impl Write for Clip {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(fmt::Error)?;
            self.text.push(c);
        }
        Ok(())
    }
}
