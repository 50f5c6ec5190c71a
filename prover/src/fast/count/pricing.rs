//! Looks for a kind of successor at which the lower bounds outweigh the upper bounds.
//!
//! The search decides variables, the profitable value first, until the weights are sure to add up,
//! and then probes the successor. It jumps back over decisions that a failure does not rest on. If it
//! finds nothing, its tree of cuts is the closed tableau that follows the count rule.

use super::probe::Probed;
use super::program::{Column, Program, Row, Subject, TRUTH, Test, Worth};
use crate::fast::theory::Y;
use crate::fast::{Engine, Halt};
use shoq_format::certificate::{Bound, Formula, State, Step};
use shoq_format::{Expr, RoleOrder};

/// A line of a lemma's proof.
pub(super) enum Line {
    Step(Step),
    /// An assumption that the steps around it use.
    Premise(Expr),
    Dropped,
}

pub(super) enum Priced {
    Column(Column),
    Refuted(Vec<Line>),
    Undecided,
}

/// The levels of the decisions that a closed branch rests on, sorted.
pub(super) type Levels = Vec<usize>;

pub(super) struct Decision {
    pub(super) test: Test,
    /// The position of its cut among the lines.
    cut: usize,
    trail: usize,
    cursor: usize,
    /// Once the first alternative is closed: what that rests on, and where the second starts.
    first: Option<(Levels, usize)>,
}

/// How a term's tests stand.
#[derive(Clone, Copy, Default)]
struct Standing {
    failed: u32,
    open: u32,
    /// The open tests for an edge, which fail if they stay open.
    open_edges: u32,
}

pub(super) struct Pricing<'a> {
    pub(super) program: &'a Program,
    roles: &'a RoleOrder,
    /// Rows with their dual values, the lower bounds first.
    terms: Vec<(i128, &'a Row)>,
    /// By variable: the terms that test it, and for which value.
    tested_in: Vec<Vec<(usize, bool)>>,
    standings: Vec<Standing>,
    /// By variable: its value, and the level that gave it.
    pub(super) values: Vec<Option<(bool, usize)>>,
    trail: Vec<usize>,
    /// The decision of level n is at n - 1.
    pub(super) decisions: Vec<Decision>,
    /// The term at which to go on looking for an open test.
    cursor: usize,
    /// The most and the least that the weights can add up to.
    best: i128,
    worst: i128,
    pub(super) lines: Vec<Line>,
}

impl<'a> Pricing<'a> {
    fn new(program: &'a Program, roles: &'a RoleOrder, terms: &[(i128, &'a Row)]) -> Self {
        let mut terms = terms.to_vec();
        terms.sort_by_key(|term| (term.0 < 0, -term.0.abs()));
        let count = Step::Count(
            terms.iter().map(|&(weight, row)| (weight.unsigned_abs() as u64, row.bound)).collect(),
        );
        let premises = terms.iter().filter_map(|(_, row)| {
            if let Bound::Modality(_, expr) = row.bound { Some(Line::Premise(expr)) } else { None }
        });
        let mut pricing = Self {
            program,
            roles,
            tested_in: vec![Vec::new(); program.variables.len()],
            standings: vec![Standing::default(); terms.len()],
            values: vec![None; program.variables.len()],
            lines: premises.chain([Line::Step(count)]).collect(),
            terms,
            trail: Vec::new(),
            decisions: Vec::new(),
            cursor: 0,
            best: 0,
            worst: 0,
        };
        for term in 0..pricing.terms.len() {
            for &test in &pricing.terms[term].1.tests {
                pricing.tested_in[test.variable].push((term, test.value));
                pricing.standings[term].open += 1;
                pricing.standings[term].open_edges += u32::from(pricing.asks_for_edge(test));
            }
            pricing.weigh(term, 1);
        }
        pricing.set(Test { variable: TRUTH, value: true });
        pricing
    }

    fn asks_for_edge(&self, test: Test) -> bool {
        test.value && matches!(self.program.variables[test.variable].subject, Subject::Edge(_))
    }

    /// Adds a term to the two sums, or with a sign of -1 takes it out.
    fn weigh(&mut self, term: usize, sign: i128) {
        let (weight, Standing { failed, open, open_edges }) =
            (self.terms[term].0, self.standings[term]);
        let (surely, possibly) = (failed == 0 && open == 0, failed == 0);
        let (at_best, at_worst) =
            if weight > 0 { (possibly, surely) } else { (surely, possibly && open_edges == 0) };
        self.best += sign * weight * i128::from(at_best);
        self.worst += sign * weight * i128::from(at_worst);
    }

    /// Updates the terms when a variable gets a value, or with a change of -1 loses it.
    fn retally(&mut self, test: Test, change: i32) {
        for position in 0..self.tested_in[test.variable].len() {
            let (term, value) = self.tested_in[test.variable][position];
            let edge = i32::from(self.asks_for_edge(Test { value, ..test }));
            self.weigh(term, -1);
            let standing = &mut self.standings[term];
            standing.open = standing.open.wrapping_add_signed(-change);
            standing.open_edges = standing.open_edges.wrapping_add_signed(-change * edge);
            standing.failed =
                standing.failed.wrapping_add_signed(change * i32::from(value != test.value));
            self.weigh(term, 1);
        }
    }

    fn set(&mut self, test: Test) {
        self.values[test.variable] = Some((test.value, self.decisions.len()));
        self.trail.push(test.variable);
        self.retally(test, 1);
    }

    /// Sets the latest decision's variable and the edges that it implies. If one of those is denied,
    /// the branch has a clash, and this returns what that rests on.
    fn follow(&mut self, test: Test) -> Option<Levels> {
        self.set(test);
        let subject = self.program.variables[test.variable].subject;
        if !test.value || matches!(subject, Subject::Body(_)) {
            return None;
        }
        for variable in 0..self.values.len() {
            let implied = match (subject, self.program.variables[variable].subject) {
                (Subject::Itself, Subject::Edge(role)) => self.roles.is_reflexive(role),
                (Subject::Edge(sub), Subject::Edge(sup)) => self.roles.includes(sub, sup),
                _ => false,
            };
            match self.values[variable] {
                None if implied => self.set(Test { variable, value: true }),
                Some((false, level)) if implied => return Some(vec![level, self.decisions.len()]),
                _ => {}
            }
        }
        None
    }

    fn decide(&mut self, test: Test) -> Option<Levels> {
        self.decisions.push(Decision {
            test,
            cut: self.lines.len(),
            trail: self.trail.len(),
            cursor: self.cursor,
            first: None,
        });
        self.lines.push(Line::Step(Step::Cut(Formula(self.program.condition(test), Y))));
        self.follow(test)
    }

    /// The next test to decide, or none if the successor is described and worth having.
    fn next_test(&mut self) -> Option<Test> {
        if let Some(variable) =
            self.program.itself.filter(|&variable| self.values[variable].is_none())
        {
            return Some(Test { variable, value: true });
        }
        // Where a cap weighs, successors must be shared, and one that serves more diamonds saves rounds.
        let greedy = self.terms.last().is_some_and(|term| term.0 < 0);
        while self.worst <= 0 || greedy && self.terms[self.cursor].0 > 0 {
            let ((weight, row), standing) = (self.terms[self.cursor], self.standings[self.cursor]);
            if standing.failed == 0 && standing.open > 0 && (weight > 0 || standing.open_edges == 0)
            {
                let test = row.tests.iter().find(|test| self.values[test.variable].is_none())?;
                return Some(Test { value: test.value == (weight > 0), ..*test });
            }
            self.cursor = (self.cursor + 1) % self.terms.len();
        }
        // A body whose two values are both needed has no safe default. Nor has a nominal whose
        // absence is, since names may yet be merged.
        let undecided = |&variable: &usize| {
            let described = &self.program.variables[variable];
            let two_sided = match described.name {
                Some(_) => described.worth[0] == Worth::Essential,
                None => !described.worth.contains(&Worth::None),
            };
            self.values[variable].is_none() && two_sided
        };
        (0..self.values.len()).find(undecided).map(|variable| Test { variable, value: false })
    }

    /// Makes the branch clash by its weights, and returns what that rests on.
    fn outweigh(&mut self) -> Levels {
        let mut levels = Vec::new();
        for (&(weight, row), standing) in self.terms.iter().zip(&self.standings) {
            let level_if = |passed: bool| {
                let values = &self.values;
                move |test: &Test| {
                    values[test.variable]
                        .filter(|set| (set.0 == test.value) == passed)
                        .map(|set| set.1)
                }
            };
            if weight > 0 {
                levels.extend(row.tests.iter().filter_map(level_if(false)).min());
            } else if standing.failed == 0 && standing.open == 0 {
                levels.extend(row.tests.iter().filter_map(level_if(true)));
                if let (Bound::Unique(State::Named(_)), Subject::Body(nominal)) = (
                    row.bound,
                    self.program.variables[row.tests.first().map_or(TRUTH, |test| test.variable)]
                        .subject,
                ) {
                    self.lines.push(Line::Step(Step::Nominal(Y, nominal)));
                }
            }
        }
        self.lines.push(Line::Step(Step::Outweighed));
        levels
    }

    /// Closes the branch, and opens the next alternative that the clash does not close as well.
    /// Tells whether there is one.
    fn backjump(&mut self, mut levels: Levels) -> bool {
        self.lines.push(Line::Step(Step::Close));
        levels.sort_unstable();
        levels.dedup();
        while let Some(mut decision) = self.decisions.pop() {
            while let Some(variable) =
                self.trail.get(decision.trail..).and_then(|undone| undone.last().copied())
            {
                self.trail.pop();
                let value = self.values[variable].take().is_some_and(|set| set.0);
                self.retally(Test { variable, value }, -1);
            }
            self.cursor = decision.cursor;
            let matters = levels.pop_if(|level| *level == self.decisions.len() + 1).is_some();
            match decision.first.take() {
                None if matters => {
                    let other = Test { value: !decision.test.value, ..decision.test };
                    self.decisions.push(Decision {
                        test: other,
                        first: Some((levels, self.lines.len())),
                        ..decision
                    });
                    let Some(clash) = self.follow(other) else { return true };
                    self.lines.push(Line::Step(Step::Close));
                    levels = clash;
                }
                None => self.lines[decision.cut] = Line::Dropped,
                Some((first, _)) if matters => {
                    levels.extend(first);
                    levels.sort();
                    levels.dedup();
                }
                Some((_, second)) => self.lines[decision.cut..second].fill_with(|| Line::Dropped),
            }
        }
        false
    }
}

impl Engine<'_> {
    pub(super) fn price(
        &mut self,
        program: &Program,
        terms: &[(i128, &Row)],
    ) -> Result<Priced, Halt> {
        let mut pricing = Pricing::new(program, self.theory.roles, terms);
        loop {
            self.theory.budget.spend(4)?;
            let clash = if pricing.best <= 0 {
                self.theory.budget.spend(terms.len())?;
                Some(pricing.outweigh())
            } else if let Some(test) = pricing.next_test() {
                pricing.decide(test)
            } else {
                match self.probe_described(&mut pricing)? {
                    Probed::Column(column) => return Ok(Priced::Column(column)),
                    Probed::Clash(levels) => Some(levels),
                    Probed::Undecided => return Ok(Priced::Undecided),
                }
            };
            if clash.is_some_and(|levels| !pricing.backjump(levels)) {
                return Ok(Priced::Refuted(pricing.lines));
            }
        }
    }
}
