//! The heuristics of a hard search: activity, saved phases and restarts.
//!
//! Only the variables met in a conflict since the inputs changed are *hot*, and only those are
//! decided by activity. An easy state thus never pays for the variables of the others.

use super::{Lit, Value};

const ABSENT: u32 = u32::MAX;
const DECAY: f32 = 0.95;

/// The fewest conflicts between two restarts.
const FIRST_RUN: u32 = 50;

#[derive(Clone, Copy)]
struct Entry {
    activity: f32,
    /// Its place in the heap.
    place: u32,
    /// The last period in which it was hot.
    period: u32,
    /// The literal that was true last.
    phase: Lit,
}

pub(super) struct Order {
    entries: Vec<Entry>,
    heap: Vec<u32>,
    increment: f32,
    period: u32,

    since_restart: u32,
}

impl Default for Order {
    fn default() -> Self {
        Self { entries: Vec::new(), heap: Vec::new(), increment: 1.0, period: 1, since_restart: 0 }
    }
}

impl Order {
    pub(super) fn grow(&mut self, phase: Lit) {
        self.entries.push(Entry { activity: 0.0, place: ABSENT, period: 0, phase });
    }

    pub(super) fn cool(&mut self) {
        self.heap.drain(..).for_each(|var| self.entries[var as usize].place = ABSENT);
        self.period = self.period.wrapping_add(1);
    }

    #[inline]
    pub(super) fn unassigned(&mut self, lit: Lit) {
        let entry = &mut self.entries[lit.var()];
        entry.phase = lit;
        if entry.period == self.period && entry.place == ABSENT {
            self.heap.push(lit.var() as u32);
            self.rise(self.heap.len() - 1);
        }
    }

    #[inline]
    pub(super) fn bump(&mut self, var: usize) {
        let entry = &mut self.entries[var];
        entry.activity += self.increment;
        entry.period = self.period;
        if entry.place != ABSENT {
            let place = entry.place as usize;
            self.rise(place);
        }
    }

    pub(super) fn conflict(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e30 {
            self.entries.iter_mut().for_each(|entry| entry.activity *= 1e-30);
            self.increment *= 1e-30;
        }

        self.since_restart += 1;
    }

    /// Whether to restart. The runs grow with the struggle: a long search is seldom helped by one.
    pub(super) fn restart_due(&mut self, struggle: u32) -> bool {
        let due = struggle.min(self.since_restart) >= FIRST_RUN + struggle / 2;
        if due {
            self.since_restart = 0;
        }
        due
    }

    /// The most active hot variable that is unassigned, in its saved phase.
    pub(super) fn next(&mut self, values: &[Value]) -> Option<Lit> {
        while !self.heap.is_empty() {
            let entry = &mut self.entries[self.heap.swap_remove(0) as usize];
            entry.place = ABSENT;
            let phase = entry.phase;
            self.sink_top();
            if values[phase.index()] == Value::Open {
                return Some(phase);
            }
        }
        None
    }

    fn activity(&self, place: usize) -> f32 {
        self.entries[self.heap[place] as usize].activity
    }

    fn put(&mut self, place: usize, var: u32) {
        self.heap[place] = var;
        self.entries[var as usize].place = place as u32;
    }

    fn rise(&mut self, mut place: usize) {
        let (var, activity) = (self.heap[place], self.activity(place));
        while place > 0 && self.activity((place - 1) / 2) < activity {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, var);
    }

    fn sink_top(&mut self) {
        let Some(&var) = self.heap.first() else { return };
        let (mut place, activity) = (0, self.activity(0));
        while 2 * place + 1 < self.heap.len() {
            let left = 2 * place + 1;
            let child = left
                + usize::from(
                    left + 1 < self.heap.len() && self.activity(left + 1) > self.activity(left),
                );
            if self.activity(child) <= activity {
                break;
            }
            self.put(place, self.heap[child]);
            place = child;
        }
        self.put(place, var);
    }
}
