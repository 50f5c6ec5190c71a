//! The rows and columns of an integer program.
//!
//! A successor is described by the values of some *variables*: whether it is the state itself,
//! which roles lead to it, and which bodies hold there. A row counts the successors that pass its
//! tests. Only a value that some row profits from is needed of a successor; its opposite is merely
//! not claimed, which errs on the safe side.

use super::probe::Found;
use crate::fast::Engine;
use crate::fast::graph::{NodeId, Owner};
use crate::fast::names::name_in;
use crate::fast::plan::Bounded;
use crate::fast::theory::X;
use hashbrown::HashMap;
use shoq_format::certificate::{Bound, Condition, State};
use shoq_format::{Expr, Nominal, Role};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Itself,
    Edge(Role),
    /// An expression that is not negated.
    Body(Expr),
}

/// Why a value must be made true of a successor that is said to have it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Worth {
    None,
    /// Only so that a row which merely guides the search sees the truth.
    Guidance,
    /// A diamond or a cap rests on it.
    Essential,
}

pub(super) struct Variable {
    pub(super) subject: Subject,
    /// Of false, and of true.
    pub(super) worth: [Worth; 2],
    /// If the body is a nominal: its name, and the name that stands for it.
    pub(super) name: Option<(Nominal, Nominal)>,
}

/// A variable with a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Test {
    pub(super) variable: usize,
    pub(super) value: bool,
}

/// The variable for the body `true`.
pub(super) const TRUTH: usize = 0;

#[derive(Clone)]
pub(super) struct Row {
    pub(super) tests: Vec<Test>,
    pub(super) at_least: bool,
    pub(super) number: u64,
    pub(super) bound: Bound,
}

pub(super) struct Column {
    /// The value of each variable that is no nominal.
    pub(super) values: Vec<bool>,
    pub(super) itself: bool,
    pub(super) roles: Vec<Role>,
    pub(super) essentials: Vec<Expr>,
    pub(super) found: Found,
}

pub(super) struct Program {
    pub(super) node: NodeId,
    pub(super) variables: Vec<Variable>,
    numbers: HashMap<Subject, usize>,
    /// The variable that says whether a successor is the state itself, if the state counts itself.
    pub(super) itself: Option<usize>,
    pub(super) rows: Vec<Row>,
    pub(super) columns: Vec<Column>,
    has_row: hashbrown::HashSet<Nominal>,
}

impl Program {
    pub(super) fn value(&self, column: &Column, variable: usize) -> bool {
        match self.variables[variable].name {
            Some((name, representative)) => column
                .found
                .names
                .binary_search(if column.itself { &name } else { &representative })
                .is_ok(),
            None => column.values[variable],
        }
    }

    pub(super) fn passes(&self, column: &Column, tests: &[Test]) -> bool {
        tests.iter().all(|test| self.value(column, test.variable) == test.value)
    }

    /// What a state must satisfy to stand in for a successor that cannot be copied at will.
    pub(super) fn essentials(&self, column: &Column) -> Vec<Expr> {
        if !column.found.scarce && column.found.names.is_empty() {
            return Vec::new();
        }
        let nominals = self.variables.iter().enumerate().filter_map(|(number, variable)| {
            let (Subject::Body(nominal), Some(_)) = (variable.subject, variable.name) else {
                return None;
            };
            let value = self.value(column, number);
            (variable.worth[usize::from(value)] == Worth::Essential)
                .then_some(nominal.negated_if(!value))
        });
        column.essentials.iter().copied().chain(nominals).collect()
    }

    pub(super) fn condition(&self, test: Test) -> Condition {
        let positive = match self.variables[test.variable].subject {
            Subject::Itself => Condition::Equal(X),
            Subject::Edge(role) => Condition::Edge(role, X),
            Subject::Body(body) => Condition::Holds(body),
        };
        if test.value { positive } else { !positive }
    }

    /// A nominal's value is that of the node that is found, so a row may test only what it needs.
    pub(super) fn guide_by(&mut self, tests: &[Test]) {
        for test in tests {
            let variable = &mut self.variables[test.variable];
            if variable.name.is_some() {
                variable.worth = variable.worth.map(|worth| worth.max(Worth::Guidance));
            }
        }
    }
}

impl Engine<'_> {
    pub(super) fn program(
        &mut self,
        id: NodeId,
        diamonds: &[Bounded],
        caps: &[Bounded],
    ) -> Program {
        let (variables, numbers, rows, columns, has_row) = Default::default();
        let mut program =
            Program { node: id, variables, numbers, itself: None, rows, columns, has_row };
        self.variable(&mut program, Subject::Body(Expr::TRUE));
        for &bounded in diamonds.iter().chain(caps) {
            self.add_row(&mut program, bounded, Worth::Essential);
        }
        if self.graph[id].owner == Owner::World {
            return program;
        }
        // The world enforces its own caps. Here they only keep the search from asking for too much.
        let mut limits = self.world.caps.clone();
        if let Some(extra) = &mut self.graph[id].extra {
            extra.limits.retain(|&limit| self.world.is_true(limit));
            limits.extend(&extra.limits);
        }
        for bounded in self.bounded(&limits) {
            self.add_row(&mut program, bounded, Worth::Guidance);
        }
        if diamonds
            .iter()
            .chain(caps)
            .any(|(modality, _)| self.theory.roles.is_reflexive(modality.role))
        {
            let variable = self.variable(&mut program, Subject::Itself);
            let row = |at_least, bound| Row {
                tests: vec![Test { variable, value: true }],
                at_least,
                number: 1,
                bound,
            };
            program.rows.extend([row(true, Bound::Exists(X)), row(false, Bound::Unique(X))]);
            program.itself = Some(variable);
        }
        program
    }

    fn variable(&mut self, program: &mut Program, subject: Subject) -> usize {
        *program.numbers.entry(subject).or_insert_with(|| {
            let name = if let Subject::Body(body) = subject {
                name_in(&self.theory.exprs, body)
            } else {
                None
            };
            // The count rests on who stands for the name, even if no successor is asked to have it.
            name.inspect(|&name| self.graph.link(program.node, self.names.node(name)));
            let name = name.map(|name| (name, self.representative(name, &mut Vec::new())));
            program.variables.push(Variable { subject, worth: [Worth::None; 2], name });
            program.variables.len() - 1
        })
    }

    /// The test for `body`. Passing it profits a lower bound, and failing it an upper bound.
    fn body_test(
        &mut self,
        program: &mut Program,
        body: Expr,
        at_least: bool,
        worth: Worth,
    ) -> Test {
        let test = Test {
            variable: self.variable(program, Subject::Body(Expr::from_row(body.row()))),
            value: !body.is_negated(),
        };
        let profitable =
            &mut program.variables[test.variable].worth[usize::from(test.value == at_least)];
        *profitable = worth.max(*profitable);
        if program.variables[test.variable].worth[0] == Worth::Essential {
            program.guide_by(&[test]);
        }
        test
    }

    fn add_row(&mut self, program: &mut Program, (modality, expr): Bounded, worth: Worth) {
        let at_least = !expr.is_negated();
        let mut tests = Vec::new();
        if !self.theory.roles.is_universal(modality.role) {
            tests.push(Test {
                variable: self.variable(program, Subject::Edge(modality.role)),
                value: true,
            });
        }
        tests.push(self.body_test(program, modality.body, at_least, worth));
        program.rows.push(Row {
            tests,
            at_least,
            number: modality.grade + u64::from(at_least),
            bound: Bound::Modality(X, expr),
        });
    }

    /// Adds a column, and a row for each name that no column had before.
    pub(super) fn add_column(&mut self, program: &mut Program, column: Column) {
        for &name in column.found.names.iter().filter(|_| !column.itself) {
            if program.has_row.insert(name) {
                let tests =
                    vec![self.body_test(program, self.names.nominal(name), false, Worth::Guidance)];
                program.rows.push(Row {
                    tests,
                    at_least: false,
                    number: 1,
                    bound: Bound::Unique(State::Named(name)),
                });
            }
        }
        program.columns.push(column);
    }
}
