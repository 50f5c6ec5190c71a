//! Model evaluation against the textbook semantics, on explicit states and closed relations.

use crate::draft::{Draft, fault};
use fastrand::Rng;
use shoq_check::Reason;
use shoq_format::Verdict;
use std::fmt::Write;

const ROLES: [&str; 4] = ["r", "s", "t", "*"];

/// A set of states, one bit for each.
type States = u128;

/// A model with every copy spelt out, and the texts that describe it.
struct World {
    rng: Rng,
    row_of: Vec<usize>,
    /// The successors of each state by each role.
    successors: [Vec<States>; 4],
    atoms: Vec<(String, States)>,
    statements: String,
    model: String,
}

impl World {
    /// Rows 0 and 1 are named. Many rows stand for no more than one state, so that a model can
    /// span several words of the checker's sets.
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let rows = if rng.bool() { rng.usize(2..8) } else { rng.usize(65..110) };
        let copies: Vec<_> =
            (0..rows).map(|row| if (2..8).contains(&row) { rng.usize(1..4) } else { 1 }).collect();
        let row_of: Vec<_> = (0..rows).flat_map(|row| vec![row; copies[row]]).collect();
        let model = copies.iter().map(|it| format!("{it} ")).collect::<String>() + "; a = 0; b = 1";
        let mut world = Self {
            rng,
            successors: ROLES.map(|_| vec![0; row_of.len()]),
            row_of,
            atoms: vec![("{a}".into(), 1), ("{b}".into(), 2)],
            statements: "true | p | q | <r><s><t>{a} | {b};".into(),
            model,
        };
        world.draw_props(rows);
        world.draw_edges(rows);
        world.draw_inner_edges(rows);
        world.close_roles();
        world
    }

    fn states(&self, test: impl Fn(usize) -> bool) -> States {
        (0..self.row_of.len()).filter(|&state| test(state)).map(|state| 1 << state).sum()
    }

    fn draw_props(&mut self, rows: usize) {
        for prop in ["p", "q"] {
            let chance = [0.05, 0.5, 0.95][self.rng.usize(..3)];
            let chosen: Vec<_> = (0..rows).map(|_| self.rng.f64() < chance).collect();
            let states = self.states(|state| chosen[self.row_of[state]]);
            self.model += &format!("; {prop}: {}", self.rows(states));
            self.atoms.push((prop.into(), states));
        }
    }

    fn draw_edges(&mut self, rows: usize) {
        self.successors[3] = vec![self.states(|_| true); self.row_of.len()];
        for _ in 0..self.rng.usize(..4 * rows) {
            let (role, from, to) =
                (self.rng.usize(..3), self.rng.usize(..rows), self.rng.usize(..rows));
            write!(self.model, "; {}: {from}>{to}", ROLES[role]).unwrap();
            let targets = self.states(|state| self.row_of[state] == to);
            for state in (0..self.row_of.len()).filter(|&state| self.row_of[state] == from) {
                self.successors[role][state] |= targets;
            }
        }
    }

    fn draw_inner_edges(&mut self, rows: usize) {
        for _ in 0..self.rng.usize(..8) {
            let (role, row, is_loop) =
                (self.rng.usize(..3), self.rng.usize(..rows.min(8)), self.rng.bool());
            let kind = if is_loop { "loop" } else { "clique" };
            write!(self.model, "; {kind} {}: {row}", ROLES[role]).unwrap();
            for state in (0..self.row_of.len()).filter(|&state| self.row_of[state] == row) {
                self.successors[role][state] |=
                    self.states(|other| self.row_of[other] == row && (other == state) == is_loop);
            }
        }
    }

    /// Draws statements about roles, and applies them until nothing changes.
    fn close_roles(&mut self) {
        let mut facts = Vec::new();
        for _ in 0..self.rng.usize(..5) {
            let among = if self.rng.usize(..8) == 0 { 4 } else { 3 };
            let (kind, sub, sup) =
                (self.rng.usize(..4), self.rng.usize(..among), self.rng.usize(..3));
            let start = ["reflexive", "transitive"].get(kind).map(|word| word.to_string());
            let start = start.unwrap_or_else(|| format!("{} <=", ROLES[sub]));
            write!(self.statements, "{start} {};", ROLES[sup]).unwrap();
            facts.push((kind, sub, sup));
        }
        let states = 0..self.row_of.len();
        let mut grown = true;
        while std::mem::take(&mut grown) {
            for (&(kind, sub, sup), state) in
                facts.iter().flat_map(|fact| states.clone().map(move |state| (fact, state)))
            {
                let old = self.successors[sup][state];
                let middles = states.clone().filter(|middle| old >> middle & 1 == 1);
                self.successors[sup][state] |= match kind {
                    0 => 1 << state,
                    1 => middles.fold(0, |all, middle| all | self.successors[sup][middle]),
                    _ => self.successors[sub][state],
                };
                grown |= self.successors[sup][state] != old;
            }
        }
    }

    /// A random expression, and the states where it holds.
    fn expression(&mut self, depth: usize) -> (String, States) {
        if depth == 0 {
            return self.atoms[self.rng.usize(..self.atoms.len())].clone();
        }
        let (text, value) = self.expression(depth - 1);
        let (other_depth, role) = (self.rng.usize(..depth), self.rng.usize(..7) % 4);
        let (other, other_value) = self.expression(other_depth);
        let (operator, grade) = (self.rng.usize(..10), self.rng.u32(..5).saturating_sub(1));
        let more_than = |body: States| {
            self.states(|state| (self.successors[role][state] & body).count_ones() > grade)
        };
        let (all, modality) = (self.states(|_| true), ROLES[role]);
        match operator {
            0 => (format!("~{text}"), all & !value),
            1 | 2 => (format!("({text} & {other})"), value & other_value),
            3 | 4 => (format!("({text} | {other})"), value | other_value),
            5 => (format!("@b {text}"), self.states(|_| value & 2 != 0)),
            6 | 7 => (format!("<{modality}>_{grade} {text}"), more_than(value)),
            _ => (format!("[{modality}]_{grade} {text}"), all & !more_than(!value)),
        }
    }

    fn rows(&self, states: States) -> String {
        let members = (0..self.row_of.len()).filter(|state| states >> state & 1 == 1);
        let mut rows: Vec<_> = members.map(|state| format!("{} ", self.row_of[state])).collect();
        rows.dedup();
        rows.concat()
    }
}

#[test]
fn each_expression_has_its_textbook_value() {
    for seed in 0..400 {
        let mut world = World::new(seed);
        let (expr, value) = world.expression(1 + seed as usize % 5);
        let World { statements, model, .. } = &world;
        let check = |claim: String, marked: States| {
            let draft = Draft::satisfaction(&format!("{claim}; {statements} true | u;"));
            draft.model(&format!("{model}; u: {}", world.rows(marked))).verdict()
        };
        let context = format!("seed {seed}: {expr}");
        assert_eq!(check(format!("axiom u <-> {expr}"), value), Ok(Verdict::Sat), "{context}");

        // With one row marked wrongly, or asked about alone, that row is the counterexample.
        let state = seed as usize * 7 % world.row_of.len();
        let row = world.row_of[state];
        let one_row = world.states(|state| world.row_of[state] == row);
        let wrong = if value & one_row == 0 { expr.clone() } else { format!("~{expr}") };
        let expected = Reason::False { statement: 0, row: row as u32 };
        for (claim, marked) in [
            (format!("axiom u <-> {expr}"), value ^ one_row),
            (format!("axiom u -> {wrong}"), one_row),
        ] {
            assert_eq!(fault(check(claim, marked)).1, expected, "{context}");
        }
        assert_eq!(check(format!("axiom u -> ~{wrong}"), one_row), Ok(Verdict::Sat), "{context}");
    }
}
