//! Builds the label: the part of the assignment that the inputs and the axioms rest on.

use super::clauses::KEEP;
use super::load::{Demand, Kind, Meaning, Span};
use super::{Lit, Solver, Value};
use crate::fast::theory::Theory;
use crate::fast::triggers::{Trigger, Triggers};
use shoq_format::{Expr, Role};

/// Something that takes a choice.
#[derive(Clone, Copy)]
enum Choice {
    Disjunction(Span),
    Wish(Lit),
}

/// The lengths of the lists at the start of a level, when all else was expanded.
#[derive(Clone, Copy)]
pub(super) struct Height {
    needed: u32,
    marks: u32,
    choices: u32,
    chosen: u32,
}

#[derive(Default)]
pub(super) struct Needs {
    needed: Vec<Lit>,
    expanded: usize,
    choices: Vec<Choice>,
    chosen: usize,
    marks: Vec<Trigger>,
    followed: usize,
    marked: Vec<bool>,
    /// By trigger: the conjunctions that watch it. Each watches one conjunct, unmarked if it can be.
    watchers: Vec<Vec<Trigger>>,
}

impl Needs {
    pub(super) fn new(triggers: &Triggers) -> Self {
        let count = triggers.all().len();
        let mut needs = Self {
            marked: vec![false; count],
            watchers: vec![Vec::new(); count],
            ..Self::default()
        };
        for whole in triggers.all() {
            if let Some(part) = triggers.conjuncts.of(whole.index()).last() {
                needs.watchers[part.index()].push(whole);
            }
        }
        needs.mark(Trigger::ALWAYS);
        needs
    }

    pub(super) fn height(&self) -> Height {
        let [needed, marks, choices, chosen] =
            [self.needed.len(), self.marks.len(), self.choices.len(), self.chosen]
                .map(|n| n as u32);
        Height { needed, marks, choices, chosen }
    }

    pub(super) fn undo(&mut self, height: Height, meanings: &mut [Meaning]) {
        self.needed
            .drain(height.needed as usize..)
            .for_each(|lit| meanings[lit.index()].needed = false);
        self.marks
            .drain(height.marks as usize..)
            .for_each(|trigger| self.marked[trigger.index()] = false);
        self.choices.truncate(height.choices as usize);
        (self.expanded, self.followed, self.chosen) =
            (self.needed.len(), self.marks.len(), height.chosen as usize);
    }

    #[inline]
    pub(super) fn mark(&mut self, trigger: Trigger) {
        if !std::mem::replace(&mut self.marked[trigger.index()], true) {
            self.marks.push(trigger);
        }
    }

    fn mark_edge(&mut self, triggers: &Triggers, role: Role) {
        triggers.of_edge.of(role.index()).iter().for_each(|&trigger| self.mark(trigger));
    }

    /// Marks what a marked trigger implies.
    fn follow(&mut self, triggers: &Triggers, trigger: Trigger) {
        triggers.implied.of(trigger.index()).iter().for_each(|&whole| self.mark(whole));
        let mut watchers = std::mem::take(&mut self.watchers[trigger.index()]);
        watchers.retain(|&whole| {
            let unmarked =
                triggers.conjuncts.of(whole.index()).iter().find(|part| !self.marked[part.index()]);
            match unmarked {
                Some(part) => self.watchers[part.index()].push(whole),
                None => self.mark(whole),
            }
            unmarked.is_none()
        });
        self.watchers[trigger.index()] = watchers;
    }
}

impl Solver {
    #[inline]
    pub(super) fn need(&mut self, lit: Lit) {
        if !std::mem::replace(&mut self.meanings[lit.index()].needed, true) {
            self.needs.needed.push(lit);
        }
    }

    pub(super) fn wish(&mut self, lit: Lit) {
        self.needs.choices.push(Choice::Wish(lit));
    }

    fn must_propagate(&self) -> bool {
        self.propagated < self.trail.len() || self.clauses.any_pending()
    }

    /// Needs what takes no choice. Tells whether it stopped because there is something to propagate.
    #[inline]
    pub(super) fn expand_needs(&mut self, theory: &mut Theory) -> bool {
        while !self.must_propagate() {
            if let Some(&lit) = self.needs.needed.get(self.needs.expanded) {
                self.needs.expanded += 1;
                self.expand(theory, lit);
            } else if let Some(&trigger) = self.needs.marks.get(self.needs.followed) {
                self.needs.followed += 1;
                self.needs.follow(&theory.triggers, trigger);
                for position in 0..theory.triggers.wakes.of(trigger.index()).len() {
                    self.wake(theory, theory.triggers.wakes.of(trigger.index())[position]);
                }
            } else {
                return false;
            }
        }
        true
    }

    #[inline]
    fn expand(&mut self, theory: &mut Theory, lit: Lit) {
        match self.meanings[lit.index()].demand {
            Demand::Unloaded | Demand::Nothing => {}
            Demand::Mark(trigger) => self.needs.mark(trigger),
            Demand::Edge(role) => self.needs.mark_edge(&theory.triggers, role),
            Demand::Loop(role, body) => {
                self.needs.mark_edge(&theory.triggers, role);
                self.wish(body);
            }
            Demand::Any(disjuncts) => self.needs.choices.push(Choice::Disjunction(disjuncts)),
            Demand::All { parts, disjunctions } => {
                let disjunctions = self.disjunctions[disjunctions.range()].iter();
                self.needs
                    .choices
                    .extend(disjunctions.map(|&disjuncts| Choice::Disjunction(disjuncts)));
                for position in parts.range() {
                    let part = self.parts[position];
                    if self.value(part) == Value::Open {
                        self.imply_again(lit, part);
                    }
                    self.need(part);
                }
            }
        }
    }

    fn wake(&mut self, theory: &mut Theory, axiom: u32) {
        let (axiom, lemma) = theory.axioms[axiom as usize];
        let lit = self.lit(theory, axiom);
        self.load(theory, lit);
        match self.value(lit) {
            Value::True => {}
            Value::Open => self.assign_unit(lit, lemma),
            Value::False => _ = self.clauses.add([lit], lemma, KEEP),
        }
        self.need(lit);
    }

    /// Works on the choices until one adds something. Tells whether one did.
    pub(super) fn justify(&mut self, theory: &mut Theory) -> bool {
        while let Some(&choice) = self.needs.choices.get(self.needs.chosen) {
            let lit = match choice {
                Choice::Wish(lit) => Some(lit).filter(|&lit| self.value(lit) != Value::False),
                Choice::Disjunction(disjuncts) => {
                    self.choose(theory, &self.parts[disjuncts.range()])
                }
            };
            if let Some(lit) = lit.filter(|&lit| self.value(lit) == Value::Open) {
                self.decide(theory, lit);
                return true;
            }
            self.needs.chosen += 1;
            if let Some(lit) = lit {
                self.need(lit);
                if self.expand_needs(theory) {
                    return true;
                }
            }
        }
        false
    }

    /// The disjunct to need, unless one is needed already.
    #[inline]
    fn choose(&self, theory: &Theory, disjuncts: &[Lit]) -> Option<Lit> {
        if disjuncts.iter().any(|lit| self.meanings[lit.index()].needed) {
            return None;
        }
        let with = |value| disjuncts.iter().copied().filter(move |&lit| self.value(lit) == value);
        with(Value::True).next().or_else(|| {
            // The successors already make a marked expression true, so its negation comes last.
            let contradicted = |lit: Lit| {
                theory
                    .triggers
                    .exact(self.expr(!lit))
                    .is_some_and(|mark| self.needs.marked[mark.index()])
            };
            let lit = with(Value::Open)
                .find(|&lit| !contradicted(lit))
                .or_else(|| with(Value::Open).next());
            Some(lit.expect("propagation leaves a disjunct of a true disjunction"))
        })
    }

    /// The label that was just found, in the order in which it was needed.
    pub(in crate::fast) fn label(&self) -> impl Iterator<Item = (Kind, Expr)> + Clone {
        self.needs
            .needed
            .iter()
            .map(|&lit| (self.meanings[lit.index()].kind, self.expr(lit)))
            .filter(|entry| entry.0 != Kind::Inner)
    }

    /// The triggers that the label marks.
    pub(in crate::fast) fn marks(&self) -> &[Trigger] {
        &self.needs.marks
    }
}
