//! A problem: statements over a table of names and expressions, each with its place.

use crate::certificate::{Rename, Renaming};
use crate::{Expr, Exprs, Nominal, Role, Signature, Source, Span};
use std::collections::BTreeMap;
use std::sync::Arc;

/// One thing that a problem says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Statement {
    /// A bare expression. All of them speak of one unnamed state.
    Formula(Expr),
    /// Holds at every state.
    Axiom(Expr),
    /// Holds at the named state. `r(a, b)` is `a : <r>{b}`, and `a = b` is `a : {b}`.
    Assertion(Nominal, Expr),
    /// Every edge of the first role is an edge of the second.
    Inclusion(Role, Role),
    /// The role is transitive.
    Transitive(Role),
    /// The role is reflexive.
    Reflexive(Role),
}

/// Where a statement comes from. Statements that one axiom gave have equal origins.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// A program added it.
    Code,
    /// This text states it.
    Text(Span),
    /// The source with this number states it at no one place; the text renders it.
    Rendered(u32, Arc<str>),
    /// It is the negation of the question.
    Question,
    /// It is a frame condition of the chosen logic.
    Logic,
}

/// A statement with its origin.
#[derive(Clone, Debug)]
pub struct Entry {
    /// What is said.
    pub statement: Statement,
    /// Where it is said.
    pub origin: Origin,
}

/// Axioms of one construct beyond the logic, which were left out on request.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The construct's name.
    pub construct: String,
    /// How many axioms were left out.
    pub count: usize,
    /// The first of them.
    pub example: String,
}

/// A set of statements.
///
/// ```
/// use shoq_format::{Problem, Statement};
///
/// let mut problem = Problem::default();
/// let (child, doctor) = (problem.role("child"), problem.prop("doctor"));
/// let two_doctors = problem.exprs.at_least(2, child, doctor);
/// let ann = problem.nominal("ann");
/// problem.add(Statement::Assertion(ann, two_doctors));
/// assert_eq!(problem.entries.len(), 1);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Problem {
    /// The names. Each proposition that is not reserved is a class of the hierarchy.
    pub signature: Signature,
    /// The expressions.
    pub exprs: Exprs,
    /// The statements, in the order of the input.
    pub entries: Vec<Entry>,
    /// The texts that were read: the problem's own file, then its imports.
    pub sources: Vec<Arc<Source>>,
    /// Which formula of a numbered file this is.
    pub index: Option<u64>,
    /// Where each modality with a grade above 0 is written, if the syntax tells.
    pub graded: Vec<(Expr, Span)>,
    /// What was left out. If anything was, a model of the rest proves nothing.
    pub skipped: Vec<Skipped>,
    /// A label to show for a name, if the reader was asked for labels. It carries no logic.
    pub labels: BTreeMap<String, String>,
}

impl Problem {
    /// The proposition called `name`, as an expression.
    pub fn prop(&mut self, name: &str) -> Expr {
        self.exprs.prop(self.signature.props.intern(name))
    }

    /// The role called `name`.
    pub fn role(&mut self, name: &str) -> Role {
        self.signature.roles.intern(name)
    }

    /// The state name `name`.
    pub fn nominal(&mut self, name: &str) -> Nominal {
        self.signature.nominals.intern(name)
    }

    /// Adds a statement that has no place in a text.
    pub fn add(&mut self, statement: Statement) {
        self.add_from(statement, Origin::Code);
    }

    /// Adds a statement.
    pub fn add_from(&mut self, statement: Statement, origin: Origin) {
        self.entries.push(Entry { statement, origin });
    }

    /// Copies the names, expressions and sources of `other`, and returns its statements in terms
    /// of this problem, without adding them.
    pub(crate) fn adopt(&mut self, other: Self) -> Option<Vec<Entry>> {
        let names = &other.signature;
        let mut renaming = Renaming {
            props: names
                .props
                .iter()
                .map(|p| self.signature.props.intern(names.props.name(p)))
                .collect(),
            roles: names.roles.iter().map(|r| self.role(names.roles.name(r))).collect(),
            nominals: names.nominals.iter().map(|a| self.nominal(names.nominals.name(a))).collect(),
            exprs: Vec::new(),
        };
        for row in 0..other.exprs.rows() {
            let mut node = other.exprs.owned_node(Expr::from_row(row));
            node.rename(&mut &renaming)?;
            renaming.exprs.push(self.exprs.build(node));
        }
        let shift = self.sources.len() as u32;
        self.sources.extend(other.sources);
        for (mut expr, span) in other.graded {
            expr.rename(&mut &renaming)?;
            self.graded.push((expr, Span { source: span.source + shift, ..span }));
        }
        self.labels.extend(other.labels);
        let mut entries = other.entries;
        for entry in &mut entries {
            entry.statement.rename(&mut &renaming)?;
            if let Origin::Text(Span { source, .. }) | Origin::Rendered(source, _) =
                &mut entry.origin
            {
                *source += shift;
            }
        }
        Some(entries)
    }
}
