//! A quick try at the world's program: give each diamond to the first states that can take it.
//!
//! The world is counted again after every new demand. This finds most solutions without the simplex,
//! and finds much the same one each time, so that few of the states that rely on it change. Only the
//! diamonds that find no room become rows of a program, which is thus small and gives a short lemma.

use super::branch::Solved;
use super::probe::Found;
use super::{Choice, Solution};
use crate::fast::plan::Bounded;
use crate::fast::{Engine, Halt, NodeId};
use shoq_format::Expr;
use std::cmp::Reverse;

/// Beyond this many diamonds, the probes would cost more than the simplex.
const MOST_DIAMONDS: usize = 128;

/// A kind of state, and how many there are of it.
type Kinds = Vec<(Found, u64)>;

fn has(found: &Found, body: Expr) -> bool {
    body == Expr::TRUE || found.seed.contains(&body)
}

/// Whether there can be `count` states of this kind, beside the kinds other than `replaced`.
fn keeps_names_unique(kinds: &Kinds, replaced: Option<usize>, found: &Found, count: u64) -> bool {
    let mut others = kinds.iter().enumerate().filter(|entry| Some(entry.0) != replaced);
    found.names.is_empty()
        || count == 1
            && others
                .all(|(_, (other, _))| other.names.iter().all(|name| !found.names.contains(name)))
}

impl Engine<'_> {
    pub(super) fn solve_group(
        &mut self,
        id: NodeId,
        diamonds: &[Bounded],
        caps: &[Bounded],
    ) -> Result<Solved, Halt> {
        if id != self.world.node || diamonds.len() > MOST_DIAMONDS || caps.is_empty() {
            return self.solve_program(id, diamonds, caps);
        }
        let (mut kinds, mut hard, mut easy) = (Kinds::new(), Vec::new(), diamonds.to_vec());
        easy.sort_by_key(|(diamond, _)| Reverse(diamond.grade));
        while let Some(misfit) = self.first_misfit(&mut kinds, &easy, caps)? {
            hard.push(easy.remove(misfit));
            match self.solve_program(id, &hard, caps)? {
                Solved::Feasible(solution) => {
                    kinds = solution
                        .choices
                        .into_iter()
                        .map(|choice| (choice.found, choice.count))
                        .collect()
                }
                other => return Ok(other),
            }
        }
        let choice = |(found, count)| Choice {
            found,
            roles: Vec::new(),
            essentials: Vec::new(),
            count,
            node: None,
        };
        Ok(Solved::Feasible(Solution {
            choices: kinds.into_iter().map(choice).collect(),
            own: None,
        }))
    }

    /// Fits the diamonds in turn, and returns the position of the first that finds no room.
    fn first_misfit(
        &mut self,
        kinds: &mut Kinds,
        diamonds: &[Bounded],
        caps: &[Bounded],
    ) -> Result<Option<usize>, Halt> {
        for (position, (diamond, _)) in diamonds.iter().enumerate() {
            let lacking = self.fit_into(kinds, diamond.body, diamond.grade + 1)?;
            if lacking == 0 {
                continue;
            }
            let found = self.new_kind(diamond.body, caps)?;
            let Some(found) = found.filter(|found| keeps_names_unique(kinds, None, found, lacking))
            else {
                return Ok(Some(position));
            };
            kinds.push((found, lacking));
            let without = |body| {
                kinds
                    .iter()
                    .filter(|kind| !has(&kind.0, body))
                    .map(|kind| u128::from(kind.1))
                    .sum::<u128>()
            };
            if without(Expr::FALSE) >= u64::MAX.into()
                || caps.iter().any(|(cap, _)| without(!cap.body) > cap.grade.into())
            {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// Makes up to `count` of the states satisfy `body`, and returns how many are lacking.
    fn fit_into(&mut self, kinds: &mut Kinds, body: Expr, count: u64) -> Result<u64, Halt> {
        let mut lacking = kinds
            .iter()
            .filter(|kind| has(&kind.0, body))
            .fold(count, |lacking, kind| lacking.saturating_sub(kind.1));
        for position in 0..kinds.len() {
            if lacking == 0 || has(&kinds[position].0, body) {
                continue;
            }
            let Some(found) = self.probe(&[&kinds[position].0.seed[..], &[body]].concat(), 0)?.1
            else {
                continue;
            };
            let taken = if found.names.is_empty() { lacking.min(kinds[position].1) } else { 1 };
            let whole = taken == kinds[position].1;
            // A count may rest on the names that the kind has, though its seed does not ask for them.
            let keeps_names = kinds[position].0.names.iter().all(|name| found.names.contains(name));
            if keeps_names && keeps_names_unique(kinds, whole.then_some(position), &found, taken) {
                lacking -= taken;
                if whole {
                    kinds[position].0 = found;
                } else {
                    kinds[position].1 -= taken;
                    kinds.push((found, taken));
                }
            }
        }
        Ok(lacking)
    }

    /// A kind of state that satisfies `body`, and is an exception to few caps.
    fn new_kind(&mut self, body: Expr, caps: &[Bounded]) -> Result<Option<Found>, Halt> {
        let seed = Vec::from_iter((body != Expr::TRUE).then_some(body));
        let Some(mut found) = self.probe(&seed, 0)?.1 else { return Ok(None) };
        for (cap, _) in caps {
            if !has(&found, !cap.body) {
                found =
                    self.probe(&[&found.seed[..], &[!cap.body]].concat(), 0)?.1.unwrap_or(found);
            }
        }
        Ok(Some(found))
    }
}
