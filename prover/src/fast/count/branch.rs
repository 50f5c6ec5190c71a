//! Column generation, and branch and bound with the split rule.

use super::pricing::{Line, Priced};
use super::program::{Column, Program, Row, Subject, TRUTH, Test};
use super::simplex::{Basic, Fractions, Simplex};
use super::{Choice, Solution};
use crate::budget::Stop;
use crate::fast::graph::NodeId;
use crate::fast::plan::Bounded;
use crate::fast::{Engine, Halt};

use crate::fast::solver::Core;
use shoq_format::certificate::{Bound, Step};

/// The first limit on nested splits. It doubles, so that no endless descent hides a solution.
const FIRST_DEPTH: usize = 8;

pub(super) enum Solved {
    Feasible(Solution),
    Infeasible(Core),
    /// The state counts itself, and its label must decide more first.
    Undecided,
}

enum Relaxed {
    Feasible(Fractions),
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
                    let counts = round_up(program, &values)?;
                    let fractional = values.denominator > 1;
                    let Some(broken) = fractional.then(|| broken_row(program, &counts)).flatten()
                    else {
                        return Ok(Some(Solved::Feasible(solution(program, &counts))));
                    };
                    if splits.len() < depth {
                        let (tests, number) = fractional_count(program, &values, broken);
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
        Solved::Infeasible(self.theory.prove(assumed, steps))
    }

    /// Solves the program without asking for integers. The splits come before its own rows.
    fn relax(&mut self, program: &mut Program, splits: &[Row]) -> Result<Relaxed, Halt> {
        let mut simplex = Simplex::default();
        let mut counted_in: Vec<Vec<usize>> = Vec::new();
        loop {
            let rows = splits.iter().chain(&program.rows);
            // The row of a name is new to the earlier columns, unless the state itself has that name.
            let counts_old = |row: &Row| {
                program.columns[..counted_in.len()]
                    .iter()
                    .any(|column| column.itself && program.passes(column, &row.tests))
            };
            if rows.clone().skip(simplex.rows()).any(counts_old) {
                (simplex, counted_in) = Default::default();
            }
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
                return Ok(Relaxed::Feasible(simplex.solution()?));
            }
            self.theory.budget.spend(8 * (simplex.rows() + counted_in.len()))?;
            let duals = simplex.duals()?;
            let wrong_sign =
                |(row, &dual): (&Row, &i128)| if row.at_least { dual < 0 } else { dual > 0 };
            let gains =
                counted_in.iter().map(|rows| rows.iter().map(|&row| duals[row]).sum::<i128>());
            let mut helpful = gains.zip(0..).filter(|entry| entry.0 > 0);
            if let Some(row) = rows.clone().zip(&duals).position(wrong_sign) {
                simplex.enter(Basic::Slack(row), &[row], duals[row].signum())?;
            } else if let Some((_, column)) =
                if simplex.may_cycle() { helpful.next() } else { helpful.max() }
            {
                simplex.enter(Basic::Column(column), &counted_in[column], 1)?;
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

/// The columns of a solution, each with its number rounded up. That keeps every lower bound.
fn round_up<'a>(program: &'a Program, values: &Fractions) -> Result<Vec<(&'a Column, u64)>, Stop> {
    let mut total = 0u64;
    let count = |(column, value): &(usize, i128)| {
        let count = u64::try_from((value - 1) / values.denominator + 1).ok()?;
        total = total.checked_add(count).filter(|&total| total < u64::MAX)?;
        Some((&program.columns[*column], count))
    };
    values.numerators.iter().map(count).collect::<Option<_>>().ok_or(Stop::Size)
}

fn broken_row<'a>(program: &'a Program, counts: &[(&Column, u64)]) -> Option<&'a Row> {
    program.rows.iter().filter(|row| !row.at_least).find(|row| {
        let passing = counts.iter().filter(|entry| program.passes(entry.0, &row.tests));
        passing.map(|entry| entry.1).sum::<u64>() > row.number
    })
}

fn solution(program: &Program, counts: &[(&Column, u64)]) -> Solution {
    let own = counts.iter().find(|entry| entry.0.itself).map(|entry| entry.0.roles.clone());
    let is_world =
        program.variables.iter().all(|variable| !matches!(variable.subject, Subject::Edge(_)));
    let successors = counts
        .iter()
        .filter(|(column, _)| !column.itself && (is_world || !column.roles.is_empty()));
    let choices = successors.map(|&(column, count)| Choice {
        found: column.found.clone(),
        roles: column.roles.clone(),
        essentials: program.essentials(column),
        count,
        node: None,
    });
    Solution { choices: choices.collect(), own }
}

/// Few tests that a fractional number of successors pass, and that number rounded down.
///
/// They include those of the upper bound that rounding broke, so the number is bounded and the splits
/// come to an end. A coarse split cannot be dodged by moving the fraction to a like column.
fn fractional_count(program: &Program, values: &Fractions, broken: &Row) -> (Vec<Test>, u64) {
    let passing = |tests: &[Test]| -> Vec<_> {
        values
            .numerators
            .iter()
            .filter(|entry| program.passes(&program.columns[entry.0], tests))
            .collect()
    };
    let sum = |passing: &[&(usize, i128)]| passing.iter().map(|entry| entry.1).sum::<i128>();
    let is_whole = |numerator: i128| numerator % values.denominator == 0;
    let mut tests = broken.tests.clone();
    // The fraction nearest to the next integer is the likeliest to survive being rounded up.
    let target = passing(&tests)
        .into_iter()
        .max_by_key(|entry| entry.1 % values.denominator)
        .expect("a column breaks the row")
        .0;
    let own_test =
        |variable| Test { variable, value: program.value(&program.columns[target], variable) };
    let mut unused: Vec<_> = (TRUTH + 1..program.variables.len()).map(own_test).collect();
    // Without an edge, a lower bound could be met by states that are no successors.
    let is_edge = |test: &&Test| {
        test.value && matches!(program.variables[test.variable].subject, Subject::Edge(_))
    };
    if !tests.iter().any(|test| is_edge(&test)) {
        tests.extend(unused.iter().find(is_edge));
    }
    while is_whole(sum(&passing(&tests))) {
        let merit = |&position: &usize| {
            let passing = passing(&[&tests[..], &[unused[position]]].concat());
            (is_whole(sum(&passing)), passing.len())
        };
        let best =
            (0..unused.len()).min_by_key(merit).expect("no two basic columns pass the same tests");
        tests.push(unused.remove(best));
    }
    let number = (sum(&passing(&tests)) / values.denominator) as u64;
    (tests, number)
}
