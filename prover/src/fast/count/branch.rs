//! Column generation, and branch and bound with the split rule.

use super::pricing::{Line, Priced};
use super::program::{Program, Row, Subject, TRUTH, Test, Worth};
use super::simplex::{Basic, Simplex};
use super::{Choice, Solution};
use crate::budget::Stop;
use crate::fast::graph::NodeId;
use crate::fast::plan::Bounded;
use crate::fast::{Engine, Halt};
use dashu_ratio::RBig;
use shoq_format::Expr;
use shoq_format::certificate::{Bound, LemmaId, Step};

/// The first limit on nested splits. It doubles, so that no endless descent hides a solution.
const FIRST_DEPTH: usize = 8;

pub(super) enum Solved {
    Feasible(Solution),
    /// A lemma, with its assumptions.
    Infeasible(Vec<Expr>, LemmaId),
    /// The state counts itself, and its label must decide more first.
    Undecided,
}

enum Relaxed {
    Feasible(Vec<(usize, RBig)>),
    Infeasible(Vec<Line>),
    Undecided,
}

impl Engine<'_> {
    pub(super) fn solve_program(
        &mut self,
        id: NodeId,
        diamonds: &[Bounded],
        caps: &[Bounded],
    ) -> Result<Solved, Halt> {
        let mut program = self.program(id, diamonds, caps);
        let mut depth = FIRST_DEPTH;
        loop {
            if let Some(solved) = self.branch_and_bound(&mut program, depth)? {
                return Ok(solved);
            }
            depth *= 2;
        }
    }

    /// Returns nothing if no answer lies within `depth` splits.
    fn branch_and_bound(
        &mut self,
        program: &mut Program,
        depth: usize,
    ) -> Result<Option<Solved>, Halt> {
        let (mut splits, mut lines, mut complete) = (Vec::<Row>::new(), Vec::new(), true);
        loop {
            match self.relax(program, &splits)? {
                Relaxed::Undecided => return Ok(Some(Solved::Undecided)),
                Relaxed::Infeasible(proof) => lines.extend(proof),
                Relaxed::Feasible(values) => {
                    if let Some(solution) = round_up(program, &values)? {
                        return Ok(Some(Solved::Feasible(solution)));
                    }
                    if splits.len() < depth {
                        let (tests, number) = fractional_count(program, &values)?;
                        program.guide_by(&tests);
                        lines.push(Line::Step(Step::Split(
                            tests.iter().map(|&test| program.condition(test)).collect(),
                            number,
                        )));
                        splits.push(Row {
                            tests,
                            at_least: true,
                            number: number + 1,
                            bound: Bound::Split(splits.len() as u32),
                        });
                        continue;
                    }
                    complete = false;
                }
            }
            while splits.pop_if(|split| !split.at_least).is_some() {}
            let Some(split) = splits.last_mut() else {
                return Ok(complete.then(|| self.log_infeasible(lines)));
            };
            (split.at_least, split.number) = (false, split.number - 1);
        }
    }

    fn log_infeasible(&mut self, lines: Vec<Line>) -> Solved {
        let (mut assumed, mut steps) = (Vec::new(), Vec::new());
        for line in lines {
            match line {
                Line::Step(step) => steps.push(step),
                Line::Premise(expr) => assumed.push(expr),
                Line::Dropped => {}
            }
        }
        assumed.sort_unstable();
        assumed.dedup();
        let lemma = self.theory.log.tableau(assumed.iter().copied(), steps);
        Solved::Infeasible(assumed, lemma)
    }

    /// Solves the program without asking for integers. The splits come before its own rows.
    fn relax(&mut self, program: &mut Program, splits: &[Row]) -> Result<Relaxed, Halt> {
        let mut simplex = Simplex::default();
        let mut counted_in: Vec<Vec<usize>> = Vec::new();
        loop {
            let rows = splits.iter().chain(&program.rows);
            rows.clone()
                .skip(simplex.rows())
                .for_each(|row| simplex.add_row(row.at_least, row.number));
            for column in &program.columns[counted_in.len()..] {
                counted_in.push(
                    rows.clone()
                        .enumerate()
                        .filter(|(_, row)| program.passes(column, &row.tests))
                        .map(|entry| entry.0)
                        .collect(),
                );
            }
            if simplex.is_feasible() {
                return Ok(Relaxed::Feasible(simplex.solution()));
            }
            self.theory.budget.spend(8 * (simplex.rows() + counted_in.len()))?;
            let duals = simplex.duals()?;
            let wrong_sign =
                |(row, &dual): (&Row, &i128)| if row.at_least { dual < 0 } else { dual > 0 };
            if let Some(row) = rows.clone().zip(&duals).position(wrong_sign) {
                simplex.enter(Basic::Slack(row), &[row], duals[row] < 0);
            } else if let Some(column) = counted_in
                .iter()
                .position(|rows| rows.iter().map(|&row| duals[row]).sum::<i128>() > 0)
            {
                simplex.enter(Basic::Column(column), &counted_in[column], false);
            } else {
                let terms: Vec<_> =
                    duals.into_iter().zip(rows).filter(|term| term.0 != 0).collect();
                match self.price(program, &terms)? {
                    Priced::Column(column) => self.add_column(program, column),
                    Priced::Refuted(proof) => return Ok(Relaxed::Infeasible(proof)),
                    Priced::Undecided => return Ok(Relaxed::Undecided),
                }
            }
        }
    }
}

/// Rounding up keeps every lower bound. It is a solution if it keeps the upper bounds too.
fn round_up(program: &Program, values: &[(usize, RBig)]) -> Result<Option<Solution>, Stop> {
    let counts = values.iter().map(|(column, value)| {
        Ok((&program.columns[*column], u64::try_from(value.ceil()).map_err(|_| Stop::Size)?))
    });
    let counts = counts.collect::<Result<Vec<_>, Stop>>()?;
    let total = |tests: &[Test]| {
        counts
            .iter()
            .filter(|entry| program.passes(entry.0, tests))
            .map(|entry| u128::from(entry.1))
            .sum::<u128>()
    };
    if values.iter().any(|(_, value)| !value.is_int())
        && program.rows.iter().any(|row| !row.at_least && total(&row.tests) > row.number.into())
    {
        return Ok(None);
    }
    if total(&[]) >= u64::MAX.into() {
        return Err(Stop::Size);
    }
    let own = counts.iter().find(|entry| entry.0.itself).map(|entry| entry.0.roles.clone());
    let is_world =
        program.variables.iter().all(|variable| !matches!(variable.subject, Subject::Edge(_)));
    let successors = counts
        .iter()
        .filter(|(column, _)| !column.itself && (is_world || !column.roles.is_empty()));
    let choices = successors.map(|&(column, count)| {
        let nominals = program.variables.iter().enumerate().filter_map(|(number, variable)| {
            let value = program.value(column, number);
            let Subject::Body(body) = variable.subject else { return None };
            (variable.name.is_some() && variable.worth[usize::from(value)] == Worth::Essential)
                .then_some(body.negated_if(!value))
        });
        let essentials = if column.found.scarce || !column.found.names.is_empty() {
            column.essentials.iter().copied().chain(nominals).collect()
        } else {
            Vec::new()
        };
        Choice {
            found: column.found.clone(),
            roles: column.roles.clone(),
            essentials,
            count,
            node: None,
        }
    });
    Ok(Some(Solution { choices: choices.collect(), own }))
}

/// Few tests that a fractional number of successors pass, and that number rounded down.
///
/// A split on a coarse class of successors cannot be dodged by moving the fraction to a like column.
fn fractional_count(program: &Program, values: &[(usize, RBig)]) -> Result<(Vec<Test>, u64), Stop> {
    let target = values
        .iter()
        .find(|(_, value)| !value.is_int())
        .expect("an integer solution needs no split")
        .0;
    let own_test =
        |variable| Test { variable, value: program.value(&program.columns[target], variable) };
    let mut unused: Vec<_> = (TRUTH + 1..program.variables.len()).map(own_test).collect();
    let passing = |tests: &[Test]| {
        values
            .iter()
            .filter(|entry| program.passes(&program.columns[entry.0], tests))
            .collect::<Vec<_>>()
    };
    let sum =
        |tests: &[Test]| passing(tests).into_iter().fold(RBig::ZERO, |sum, entry| sum + &entry.1);
    // Without an edge, a lower bound could be met by states that are no successors.
    let is_edge = |test: &&Test| {
        test.value && matches!(program.variables[test.variable].subject, Subject::Edge(_))
    };
    let mut tests = Vec::from_iter(
        unused.iter().filter(is_edge).min_by_key(|&&edge| sum(&[edge]).is_int()).copied(),
    );
    while sum(&tests).is_int() {
        let merit = |&position: &usize| {
            let with = [&tests[..], &[unused[position]]].concat();
            (sum(&with).is_int(), passing(&with).len())
        };
        let best =
            (0..unused.len()).min_by_key(merit).expect("no two basic columns pass the same tests");
        tests.push(unused.remove(best));
    }
    let number = u64::try_from(sum(&tests).floor())
        .ok()
        .filter(|&number| number < u64::MAX)
        .ok_or(Stop::Size)?;
    Ok((tests, number))
}
