//! The first phase of the revised simplex method, in exact arithmetic, with Bland's rule.
//!
//! All coefficients are 0 or 1. A lower bound starts with an artificial variable in the basis and
//! an upper bound with its slack. The program is feasible when the artificial ones are all 0.

use crate::budget::Stop;
use dashu_int::UBig;
use dashu_ratio::RBig;

/// A variable, in the order of Bland's rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Basic {
    Artificial(usize),
    Slack(usize),
    Column(usize),
}

/// A sparse vector, sorted by position.
type Sparse = Vec<(usize, RBig)>;

struct Line {
    basic: Basic,
    value: RBig,
    /// This row of the inverse of the basis.
    inverse: Sparse,
}

#[derive(Default)]
pub(super) struct Simplex {
    lines: Vec<Line>,
}

impl Simplex {
    pub(super) fn rows(&self) -> usize {
        self.lines.len()
    }

    /// Adds a row in which no basic column has a coefficient.
    pub(super) fn add_row(&mut self, at_least: bool, number: u64) {
        let row = self.lines.len();
        let basic = if at_least { Basic::Artificial(row) } else { Basic::Slack(row) };
        self.lines.push(Line { basic, value: number.into(), inverse: vec![(row, RBig::ONE)] });
    }

    fn artificial(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| matches!(line.basic, Basic::Artificial(_)))
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.artificial().all(|line| line.value.is_zero())
    }

    /// The columns whose value is not 0.
    pub(super) fn solution(&self) -> Vec<(usize, RBig)> {
        let column = |line: &Line| {
            if let Basic::Column(column) = line.basic {
                Some((column, line.value.clone()))
            } else {
                None
            }
        };
        self.lines.iter().filter(|line| !line.value.is_zero()).filter_map(column).collect()
    }

    /// The dual value of each row, scaled to integers. A column helps if its rows sum to above 0.
    pub(super) fn duals(&self) -> Result<Vec<i128>, Stop> {
        let mut duals = vec![RBig::ZERO; self.lines.len()];
        self.artificial()
            .flat_map(|line| &line.inverse)
            .for_each(|(row, value)| duals[*row] += value);
        while let Some(scale) = duals
            .iter()
            .map(RBig::denominator)
            .find(|&denominator| *denominator != UBig::ONE)
            .cloned()
        {
            duals.iter_mut().for_each(|dual| *dual = &*dual * &scale);
        }
        duals
            .iter()
            .map(|dual| i64::try_from(dual.numerator()).map(i128::from).map_err(|_| Stop::Size))
            .collect()
    }

    /// Brings a variable into the basis. It has a 1 in each of `rows`, or a -1 if it is a surplus.
    pub(super) fn enter(&mut self, entering: Basic, rows: &[usize], surplus: bool) {
        let mut has = vec![false; self.lines.len()];
        rows.iter().for_each(|&row| has[row] = true);
        let coefficient = |line: &Line| {
            let sum = line
                .inverse
                .iter()
                .filter(|entry| has[entry.0])
                .fold(RBig::ZERO, |sum, entry| sum + &entry.1);
            if surplus { -sum } else { sum }
        };
        let direction: Sparse = self
            .lines
            .iter()
            .map(coefficient)
            .enumerate()
            .filter(|entry| !entry.1.is_zero())
            .collect();
        let limits = direction.iter().filter(|entry| entry.1 > RBig::ZERO);
        let (leaving, pivot) = limits
            .min_by_key(|(line, rate)| (&self.lines[*line].value / rate, self.lines[*line].basic))
            .expect("a variable that lowers an artificial one is limited by it");
        let inverse: Sparse =
            self.lines[*leaving].inverse.iter().map(|(row, value)| (*row, value / pivot)).collect();
        let value = &self.lines[*leaving].value / pivot;
        for (line, rate) in direction.iter().filter(|entry| entry.0 != *leaving) {
            let line = &mut self.lines[*line];
            line.value -= &value * rate;
            subtract(&mut line.inverse, &inverse, rate);
        }
        self.lines[*leaving] = Line { basic: entering, value, inverse };
    }
}

fn subtract(from: &mut Sparse, other: &Sparse, times: &RBig) {
    let known = from.len();
    for (row, value) in other {
        match from[..known].binary_search_by_key(row, |entry| entry.0) {
            Ok(position) => from[position].1 -= value * times,
            Err(_) => from.push((*row, -(value * times))),
        }
    }
    from.retain(|entry| !entry.1.is_zero());
    from.sort_by_key(|entry| entry.0);
}
