//! The semantics: the rows at which each expression holds.
//!
//! A pass down the table finds the rows where each value is *asked for*, and a pass up computes it.
//! A value is right on those rows and means nothing elsewhere. The states of a row all satisfy the
//! same expressions, since exchanging two of them maps the model to itself.

use super::frame::Direction::{self, Backward, Forward};
use super::frame::Frame;
use super::set::Set;
use crate::Reason;
use crate::meter::Meter;
use hashbrown::HashMap;
use shoq_format::{Expr, Exprs, Modality, Node, Role, RoleOrder};

pub(super) struct Evaluator<'a> {
    pub(super) exprs: &'a Exprs,
    pub(super) roles: &'a RoleOrder,
    pub(super) frame: Frame<'a>,
    pub(super) copies: &'a [u64],
    /// Every row, and not as a complement.
    pub(super) rows: Set,
    /// The row of each state name.
    pub(super) named: Vec<u32>,
    /// By the row of an expression. The values of propositions and nominals are given.
    pub(super) asked: Vec<Set>,
    pub(super) values: Vec<Set>,
    pub(super) images: HashMap<(Role, Set), Set>,
    /// How many blocks have been made to stay in the three tables above.
    pub(super) kept: usize,
    pub(super) meter: &'a mut Meter,
}

impl Evaluator<'_> {
    pub(super) fn value(&self, expr: Expr) -> Set {
        let value = self.values[expr.row()].clone();
        if expr.is_negated() { !value } else { value }
    }

    fn is_atom(&self, expr: Expr) -> bool {
        self.exprs.parts(expr).is_empty()
    }

    fn keep(&mut self, blocks: usize) -> Result<(), Reason> {
        self.kept += blocks;
        self.meter.keep(self.kept)
    }

    pub(super) fn ask(&mut self, expr: Expr, rows: &Set) -> Result<(), Reason> {
        if rows.is_empty() || self.is_atom(expr) {
            return Ok(());
        }
        let before = self.asked[expr.row()].own_blocks();
        self.asked[expr.row()] = self.asked[expr.row()].or(rows);
        self.keep(self.asked[expr.row()].own_blocks().saturating_sub(before))?;
        self.meter.spend(self.asked[expr.row()].weight())
    }

    pub(super) fn run(&mut self) -> Result<(), Reason> {
        self.meter.spend(self.exprs.rows())?;
        let all = (0..self.exprs.rows()).map(Expr::from_row);
        all.clone().rev().try_for_each(|expr| self.ask_parts(expr))?;
        for expr in all {
            let asked = std::mem::take(&mut self.asked[expr.row()]);
            if !asked.is_empty() {
                self.values[expr.row()] = self.evaluate(expr, asked)?;
                self.keep(self.values[expr.row()].own_blocks())?;
            }
        }
        Ok(())
    }

    fn ask_parts(&mut self, expr: Expr) -> Result<(), Reason> {
        let asked = self.asked[expr.row()].clone();
        match self.exprs.node(expr) {
            _ if asked.is_empty() => Ok(()),
            Node::And(parts) => {
                self.meter.spend(parts.len())?;
                // Where an atom among the conjuncts is false, the value is known: the empty set
                // that it starts as is right there, and nothing more is asked.
                let undecided = self.intersect(asked, parts, true)?;
                self.keep(undecided.own_blocks())?;
                parts.iter().try_for_each(|&part| self.ask(part, &undecided))?;
                self.asked[expr.row()] = undecided;
                Ok(())
            }
            Node::Diamond(diamond) => {
                self.successors(diamond.role, asked).and_then(|rows| self.ask(diamond.body, &rows))
            }
            Node::At(name, body) => self.ask(body, &Set::of([self.named[name.index()]])),
            _ => Err(Reason::Unsupported),
        }
    }

    /// The rows of `within` that satisfy all the atoms among `parts`, or all the others.
    fn intersect(&mut self, mut within: Set, parts: &[Expr], atoms: bool) -> Result<Set, Reason> {
        // A complement costs its whole size unless a listed set has come before it.
        for complements in [false, true] {
            for &part in parts {
                let complement = self.values[part.row()].is_complement() != part.is_negated();
                if complement == complements && self.is_atom(part) == atoms && !within.is_empty() {
                    let before = within.weight();
                    within = within.and(&self.value(part));
                    self.meter.spend(before.max(within.weight()))?;
                }
            }
        }
        Ok(within)
    }

    /// A set that holds every successor of the given rows.
    fn successors(&mut self, role: Role, rows: Set) -> Result<Set, Reason> {
        if self.roles.is_universal(role) || !self.roles.is_simple(role) || rows.is_complement() {
            return Ok(Set::ALL);
        }
        let key = (role, rows);
        self.meter.spend(key.1.weight())?;
        if let Some(image) = self.images.get(&key) {
            return Ok(image.clone());
        }
        let image = self.related(Forward, role, &key.1)?;
        self.keep(image.own_blocks())?;
        self.images.insert(key, image.clone());
        Ok(image)
    }

    fn related(&mut self, direction: Direction, role: Role, rows: &Set) -> Result<Set, Reason> {
        let others = self.frame.related(direction, role, rows, self.meter, |_| false)?;
        Ok(others.or(&self.frame.looping(role, rows, self.meter)?))
    }

    fn evaluate(&mut self, expr: Expr, asked: Set) -> Result<Set, Reason> {
        match self.exprs.node(expr) {
            Node::And(parts) => self.intersect(asked, parts, false),
            Node::At(a, body) => Ok(Set::all_if(self.value(body).contains(self.named[a.index()]))),
            Node::Diamond(diamond) => self.diamond(diamond, asked),
            _ => Err(Reason::Unsupported),
        }
    }

    /// The rows of `asked` that have more than `grade` successors at which the body holds.
    fn diamond(&mut self, diamond: Modality, asked: Set) -> Result<Set, Reason> {
        let Modality { role, grade, body } = diamond;
        let found = self.successors(role, asked.clone())?.and(&self.value(body));
        let witnesses = if found.is_complement() { found.and(&self.rows) } else { found };
        self.meter.spend(witnesses.weight())?;
        if self.roles.is_universal(role) {
            self.meter.spend(64 * witnesses.weight())?;
            let states = witnesses.listed().map(|row| u128::from(self.copies[row as usize]));
            return Ok(Set::all_if(states.sum::<u128>() > grade.into()));
        }
        let with_one = self.related(Backward, role, &witnesses)?.and(&asked);
        if grade == 0 {
            return Ok(with_one);
        }
        let mut with_enough = Vec::new();
        for row in with_one.listed() {
            with_enough.extend(self.has_enough(row, diamond, &witnesses)?.then_some(row));
        }
        Ok(Set::of(with_enough))
    }

    /// Whether a state of the row has more successors among the witnesses than the grade.
    fn has_enough(&mut self, row: u32, diamond: Modality, witnesses: &Set) -> Result<bool, Reason> {
        let Modality { role, grade, .. } = diamond;
        // Fewer than 2³² rows of fewer than 2⁶⁴ states each: the sum fits.
        let size = |row: u32| u128::from(self.copies[row as usize]);
        let mut states = 0;
        let reached = self.frame.related(Forward, role, &Set::of([row]), self.meter, |next| {
            states += if witnesses.contains(next) { size(next) } else { 0 };
            states > grade.into()
        })?;
        if witnesses.contains(row) && !reached.contains(row) {
            let (itself, copies) = self.frame.within(row, role, self.meter)?;
            states += u128::from(itself) + if copies { size(row) - 1 } else { 0 };
        }
        Ok(states > grade.into())
    }
}
