//! The first phase of the revised simplex method, in exact integer arithmetic.
//!
//! All coefficients are 0 or 1. A lower bound starts with an artificial variable in the basis and
//! an upper bound with its slack. The program is feasible when the artificial ones are all 0.
//!
//! The numbers are minors of the matrix, and so are the weights of the count rule, which must fit
//! in 64 bits. So nothing is gained beyond 128, and an overflow ends the search with `unknown`.

use crate::budget::Stop;
use num_integer::Integer;

/// A variable, in the order of Bland's rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Basic {
    Artificial(usize),
    Slack(usize),
    Column(usize),
}

/// A basic variable. Its value and its row of the inverse of the basis are multiplied by `scale`.
#[derive(Clone)]
struct Line {
    basic: Basic,
    scale: i128,
    value: i128,
    /// Sorted by position, without zeros.
    inverse: Vec<(usize, i128)>,
}

/// The columns whose value is not 0, as multiples of one `1 / denominator`.
pub(super) struct Fractions {
    pub(super) numerators: Vec<(usize, i128)>,
    pub(super) denominator: i128,
}

#[derive(Default)]
pub(super) struct Simplex {
    lines: Vec<Line>,
    /// The pivots since the last one that changed a value.
    stalled: usize,
    scratch: Vec<(usize, i128)>,
}

#[inline]
fn times(left: i128, right: i128) -> Result<i128, Stop> {
    match (i64::try_from(left), i64::try_from(right)) {
        (Ok(left), Ok(right)) => Ok(i128::from(left) * i128::from(right)),
        _ => left.checked_mul(right).ok_or(Stop::Size),
    }
}

fn common_scale<'a>(mut lines: impl Iterator<Item = &'a Line>) -> Result<i128, Stop> {
    lines.try_fold(1, |scale, line| {
        if line.scale == 1 { Ok(scale) } else { times(scale / line.scale.gcd(&scale), line.scale) }
    })
}

impl Simplex {
    pub(super) fn rows(&self) -> usize {
        self.lines.len()
    }

    /// Adds a row in which no basic column has a coefficient.
    pub(super) fn add_row(&mut self, at_least: bool, number: u64) {
        let row = self.lines.len();
        let basic = if at_least { Basic::Artificial(row) } else { Basic::Slack(row) };
        self.lines.push(Line { basic, scale: 1, value: number.into(), inverse: vec![(row, 1)] });
    }

    fn artificial(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| matches!(line.basic, Basic::Artificial(_)))
    }

    pub(super) fn is_feasible(&self) -> bool {
        self.artificial().all(|line| line.value == 0)
    }

    /// Whether the first variable that helps must enter, and not the best: Bland's rule cannot cycle.
    pub(super) fn may_cycle(&self) -> bool {
        self.stalled > 4 * self.lines.len()
    }

    pub(super) fn solution(&self) -> Result<Fractions, Stop> {
        let column =
            |line: &Line| if let Basic::Column(column) = line.basic { Some(column) } else { None };
        let lines = self
            .lines
            .iter()
            .filter(|line| line.value != 0)
            .filter_map(|line| Some((column(line)?, line)));
        let denominator = common_scale(lines.clone().map(|entry| entry.1))?;
        let numerators =
            lines.map(|(column, line)| Ok((column, times(line.value, denominator / line.scale)?)));
        let numerators = numerators.collect::<Result<Vec<_>, Stop>>()?;
        numerators
            .iter()
            .try_fold(denominator, |sum, entry| sum.checked_add(entry.1))
            .ok_or(Stop::Size)?;
        Ok(Fractions { numerators, denominator })
    }

    /// The dual value of each row, scaled to integers. A column helps if its rows sum to above 0.
    pub(super) fn duals(&self) -> Result<Vec<i128>, Stop> {
        let (mut duals, scale) = (vec![0i128; self.lines.len()], common_scale(self.artificial())?);
        for line in self.artificial() {
            let factor = scale / line.scale;
            for &(row, value) in &line.inverse {
                duals[row] = duals[row].checked_add(times(value, factor)?).ok_or(Stop::Size)?;
            }
        }
        if duals.iter().all(|&dual| i64::try_from(dual).is_ok()) {
            Ok(duals)
        } else {
            Err(Stop::Size)
        }
    }

    /// Brings a variable into the basis. It has `coefficient` in each of `rows`.
    pub(super) fn enter(
        &mut self,
        entering: Basic,
        rows: &[usize],
        coefficient: i128,
    ) -> Result<(), Stop> {
        let mut column = vec![0; self.lines.len()];
        rows.iter().for_each(|&row| column[row] = coefficient as i8);
        let rate = |line: &Line| {
            line.inverse.iter().map(|&(row, value)| value * i128::from(column[row])).sum()
        };
        let rates: Vec<i128> = self.lines.iter().map(rate).collect();
        let leaving = self.first_to_reach_zero(&rates)?;
        let pivot = Line { basic: entering, scale: rates[leaving], ..self.lines[leaving].clone() };
        self.stalled = if pivot.value == 0 { self.stalled + 1 } else { 0 };
        for (position, &rate) in
            rates.iter().enumerate().filter(|entry| *entry.1 != 0 && entry.0 != leaving)
        {
            self.lines[position].eliminate(rate, &pivot, &mut self.scratch)?;
        }
        self.lines[leaving] = pivot;
        Ok(())
    }

    fn first_to_reach_zero(&self, rates: &[i128]) -> Result<usize, Stop> {
        let mut falling = (0..rates.len()).filter(|&line| rates[line] > 0);
        let first =
            falling.next().expect("a variable that lowers an artificial one is limited by it");
        falling.try_fold(first, |best, next| {
            let key = |line: usize, other: usize| {
                Ok((times(self.lines[line].value, rates[other])?, self.lines[line].basic))
            };
            Ok(if key(next, best)? < key(best, next)? { next } else { best })
        })
    }
}

impl Line {
    /// Subtracts the multiple of the pivot's line that takes the entering variable out of this one.
    fn eliminate(
        &mut self,
        rate: i128,
        pivot: &Self,
        merged: &mut Vec<(usize, i128)>,
    ) -> Result<(), Stop> {
        let combine = |own: i128, other: i128| {
            times(own, pivot.scale)?.checked_sub(times(other, rate)?).ok_or(Stop::Size)
        };
        let (mut own, mut other) =
            (self.inverse.iter().peekable(), pivot.inverse.iter().peekable());
        merged.clear();
        while let Some(row) = own.peek().into_iter().chain(other.peek()).map(|entry| entry.0).min()
        {
            let at_row = |entry: &&(usize, i128)| entry.0 == row;
            let value = combine(
                own.next_if(at_row).map_or(0, |entry| entry.1),
                other.next_if(at_row).map_or(0, |entry| entry.1),
            )?;
            merged.extend((value != 0).then_some((row, value)));
        }
        std::mem::swap(&mut self.inverse, merged);
        (self.value, self.scale) =
            (combine(self.value, pivot.value)?, times(self.scale, pivot.scale)?);
        let divisor = self.inverse.iter().fold(self.scale, |divisor, entry| {
            if divisor == 1 { 1 } else { divisor.gcd(&(entry.1 % divisor)) }
        });
        if divisor > 1 {
            self.inverse.iter_mut().for_each(|entry| entry.1 /= divisor);
            (self.value, self.scale) = (self.value / divisor, self.scale / divisor);
        }
        // Sums of entries then need no check.
        if self.inverse.iter().all(|entry| entry.1.unsigned_abs() < 1 << 90) {
            Ok(())
        } else {
            Err(Stop::Size)
        }
    }
}
