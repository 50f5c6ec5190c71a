//! Random cases over the whole logic.
//!
//! Each case first draws a dialect: a few names, and a subset of the features. Few names make its
//! statements interact, and leaving features out reaches the paths that an engine takes only in
//! their absence. A case has enough statements to be unsatisfiable more often than not, and
//! [`Case::walk_to_border`] finds where it becomes so.

use crate::case::{Ask, Case, Connective, Fact, NAMES, PROPS, Quantifier, ROLES, Term, UNIVERSAL};
use quickcheck::{Arbitrary, Gen};
use std::ops::RangeInclusive;
use std::slice::{Chunks, Iter};

/// The numbers around whose multiples large grades are drawn.
const SCALES: [u64; 5] =
    [1_000_000, 1_000_000_000, 1_000_000_007, 1 << 40, 100_000_000_000_000_000];

/// How many of a fuzzer's bytes steer one part of a case.
const PART_BYTES: usize = 16;

/// A source of choices: given bytes first, so that a fuzzer steers them, then a seeded generator.
struct Dice<'a> {
    bytes: Iter<'a, u8>,
    rng: fastrand::Rng,
    /// A fuzzer's bytes for the later parts. A change to one part leaves the others as they are.
    parts: Option<Chunks<'a, u8>>,
}

impl Dice<'_> {
    /// Turns to the choices for the next part, and tells whether there are any.
    fn next_part(&mut self) -> bool {
        let Some(parts) = &mut self.parts else { return true };
        let part = parts.next().unwrap_or_default();
        self.bytes = part.iter();
        self.rng.seed(part.last().map_or(0, |&byte| byte.into()));
        !part.is_empty()
    }

    fn below(&mut self, bound: usize) -> usize {
        match self.bytes.next() {
            Some(&byte) => usize::from(byte) % bound,
            None => self.rng.u32(..bound as u32) as usize,
        }
    }

    fn within(&mut self, range: RangeInclusive<usize>) -> usize {
        range.start() + self.below(range.end() - range.start() + 1)
    }

    fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

struct Dialect<'a> {
    dice: Dice<'a>,
    props: usize,
    roles: usize,
    names: usize,
    depth: usize,
    largest_small_grade: usize,
    /// Large grades lie within one of a small multiple of this, so that their sums are tight.
    scale: Option<u64>,
    /// The chances in percent of a nominal, of `@`, of `*` and of an axiom.
    nominals: usize,
    jumps: usize,
    globals: usize,
    axioms: usize,
    /// The chance in percent of a simple statement about individuals.
    individuals: usize,
    countable: [bool; ROLES.len()],
}

impl<'a> Dialect<'a> {
    fn draw(mut dice: Dice<'a>) -> Self {
        dice.next_part();
        Self {
            props: dice.within(1..=PROPS.len()),
            roles: dice.pick(&[1, 1, 2, 2, 3]),
            names: dice.within(1..=NAMES.len()),
            depth: dice.pick(&[1, 1, 2, 2, 2, 3]),
            largest_small_grade: dice.pick(&[0, 0, 1, 1, 2, 2, 3, 5]),
            scale: dice.percent(15).then(|| dice.pick(&SCALES)),
            nominals: dice.pick(&[0, 0, 15, 35]),
            jumps: dice.pick(&[0, 0, 0, 8]),
            globals: dice.pick(&[0, 0, 8, 20]),
            axioms: dice.pick(&[0, 25, 25, 50]),
            individuals: dice.pick(&[0, 0, 0, 0, 0, 85]),
            countable: [true; ROLES.len()],
            dice,
        }
    }

    fn name(&mut self) -> usize {
        self.dice.below(self.names)
    }

    fn plain_role(&mut self) -> usize {
        self.dice.below(self.roles)
    }

    fn role(&mut self) -> usize {
        if self.dice.percent(self.globals) { UNIVERSAL } else { self.plain_role() }
    }

    fn grade(&mut self) -> u64 {
        match self.scale {
            Some(scale) if self.dice.percent(65) => {
                scale * self.dice.pick(&[1, 1, 1, 2, 2, 3]) + self.dice.below(3) as u64 - 1
            }
            _ => self.dice.within(0..=self.largest_small_grade) as u64,
        }
    }

    fn literal(&mut self) -> Term {
        let atom = if self.dice.percent(self.nominals) {
            Term::Name(self.name())
        } else {
            Term::Prop(self.dice.below(self.props))
        };
        if self.dice.percent(50) { atom } else { !atom }
    }

    fn modal(&mut self, depth: usize) -> Term {
        let quantifier = self.dice.pick(&[Quantifier::Diamond, Quantifier::Box]);
        let (role, grade) = (self.role(), self.grade());
        let is_box = quantifier == Quantifier::Box;
        let grade =
            if is_box && (!self.countable[role] || self.dice.percent(30)) { 0 } else { grade };
        let counts = grade > 0 || !is_box;
        let body = if counts && self.dice.percent(20) {
            Term::Constant(!is_box)
        } else {
            self.term(depth - 1)
        };
        let exact = grade > 0 && self.dice.percent(12);
        body.under(if exact { Quantifier::Exactly } else { quantifier }, role, grade)
    }

    fn operand(&mut self, depth: usize) -> Term {
        if self.dice.percent(self.jumps) {
            Term::At(self.name(), Box::new(self.term(depth.saturating_sub(1))))
        } else if depth > 0 && self.dice.percent(55) {
            self.modal(depth)
        } else {
            self.literal()
        }
    }

    fn term(&mut self, depth: usize) -> Term {
        use Connective::{And, Iff, Implies, Or};
        let mut term = self.operand(depth);
        for _ in 0..self.dice.pick(&[0, 0, 0, 1, 1, 1, 2]) {
            let connective = self.dice.pick(&[And, And, And, Or, Or, Or, Or, Implies, Iff]);
            term = term.join(connective, self.operand(depth));
        }
        term
    }

    /// A modality, or a choice between it and something else.
    fn demand(&mut self) -> Term {
        let modal = self.modal(self.depth);
        if self.dice.percent(35) {
            modal.join(Connective::Or, self.term(self.depth))
        } else {
            modal
        }
    }

    /// A long conjunction, most of it boxes on one role.
    fn wide(&mut self) -> Term {
        let role = self.plain_role();
        (0..self.dice.within(4..=11)).fold(self.modal(1), |all, _| {
            let part = self.literal().join(Connective::Or, self.operand(self.depth - 1));
            let boxed = self.dice.percent(65);
            all.join(
                Connective::And,
                if boxed { part.under(Quantifier::Box, role, 0) } else { part },
            )
        })
    }

    /// Three disjoint kinds, and the exact number of each two together. Fractions would always do,
    /// so only integer reasoning finds an odd sum impossible.
    fn parity(&mut self) -> Vec<Fact> {
        let (role, number) = (self.role(), 1 + self.grade());
        let mut facts = Vec::new();
        for (one, other) in [(0, 1), (1, 2), (0, 2)] {
            let both = |connective| Term::Prop(one).join(connective, Term::Prop(other));
            let role = if self.dice.percent(15) { self.role() } else { role };
            let number = number + u64::from(self.dice.percent(20));
            facts.push(Fact::Axiom(!both(Connective::And)));
            facts.push(Fact::Assertion(
                0,
                both(Connective::Or).under(Quantifier::Exactly, role, number),
            ));
        }
        facts
    }

    fn axiom(&mut self) -> Term {
        match self.dice.below(12) {
            0..=4 => self.literal().join(Connective::Implies, self.demand()),
            5 | 6 => {
                let left = self.literal().under(Quantifier::Diamond, self.role(), 0);
                left.join(Connective::Implies, self.operand(self.depth - 1))
            }
            7 => self.literal().join(Connective::Iff, self.modal(self.depth)),
            8 => self.literal().join(Connective::Or, self.term(0)),
            9 if self.globals > 0 => {
                Term::Constant(false).under(Quantifier::Box, UNIVERSAL, 1 + self.grade())
            }
            _ => self.demand(),
        }
    }

    fn role_fact(&mut self) -> Fact {
        match self.dice.below(40) {
            0 if self.globals > 0 => Fact::Inclusion(UNIVERSAL, self.plain_role()),
            1 if self.globals > 0 => Fact::Inclusion(self.plain_role(), UNIVERSAL),
            0..20 if self.roles > 1 => {
                let sub = self.plain_role();
                Fact::Inclusion(sub, (sub + self.dice.within(1..=self.roles - 1)) % self.roles)
            }
            other if other % 2 == 0 => Fact::Reflexive(self.plain_role()),
            _ => Fact::Transitive(self.plain_role()),
        }
    }

    /// Edges between names, caps that make a search merge their ends, and what tells those apart.
    fn about_individuals(&mut self) -> Fact {
        let role = self.plain_role();
        let term = match self.dice.below(5) {
            0 | 1 => Term::Name(self.name()).under(Quantifier::Diamond, role, 0),
            2 => self.literal().under(Quantifier::Box, role, self.countable[role].into()),
            3 => self.literal(),
            _ => self.modal(1),
        };
        Fact::Assertion(self.name(), term)
    }

    fn fact(&mut self, bare: bool) -> Fact {
        if self.dice.percent(self.individuals) {
            return self.about_individuals();
        }
        if self.dice.percent(self.axioms) {
            return Fact::Axiom(self.axiom());
        }
        let about_names = self.nominals > 0 || self.jumps > 0;
        let term = match self.dice.below(16) {
            0 | 1 if about_names => {
                Term::Name(self.name()).under(Quantifier::Diamond, self.plain_role(), 0)
            }
            2 if about_names => !Term::Name(self.name()),
            3 if about_names && self.dice.percent(40) => Term::Name(self.name()),
            4 | 5 => self.term(self.depth),
            6 if self.dice.percent(40) => self.wide(),
            _ => self.demand(),
        };
        match self.dice.below(4) {
            0 if bare => Fact::Formula(term),
            0 | 1 => Fact::Assertion(self.name(), term),
            _ => Fact::Assertion(0, term),
        }
    }

    fn ask(&mut self) -> Ask {
        match self.dice.below(10) {
            0 => Ask::Valid(self.term(self.depth)),
            1 => {
                let claims = (0..self.dice.pick(&[1, 1, 2])).map(|_| {
                    if self.dice.percent(25) { self.role_fact() } else { self.fact(true) }
                });
                Ask::Entails(claims.collect())
            }
            _ => Ask::Satisfiable,
        }
    }

    fn case(mut self) -> Case {
        self.dice.next_part();
        let role_facts = (0..self.dice.pick(&[0, 0, 1, 1, 2, 3, 4])).map(|_| self.role_fact());
        let mut case = Case { facts: role_facts.collect(), ask: Ask::Satisfiable };
        self.countable = case.countable_roles();
        self.dice.next_part();
        case.ask = self.ask();
        if !case.is_in_logic() {
            case.ask = Ask::Satisfiable;
        }
        let (frame, bare) = (case.facts.len(), !matches!(case.ask, Ask::Valid(_)));
        let mut candidate = case.clone();
        let parity = self.dice.percent(6).then(|| self.dice.below(4));
        for position in 0..self.dice.within(6..=24) {
            if !self.dice.next_part() {
                break;
            }
            if parity == Some(position) {
                candidate.facts.extend(self.parity());
            }
            candidate.facts.push(self.fact(bare));
            // Giving two states the same demand provokes blocking.
            if let Some(Fact::Assertion(_, term)) = candidate.facts.last()
                && self.dice.percent(15)
            {
                candidate.facts.push(Fact::Assertion(self.dice.below(self.names), term.clone()));
            }
            let fits = candidate.is_in_logic();
            case.facts.extend(candidate.facts.drain(frame..).filter(|_| fits));
        }
        case
    }
}

impl Case {
    /// The case with this number, which is the same on every machine.
    pub fn from_seed(seed: u64) -> Self {
        Self::from_dice(seed, None)
    }

    /// The case that a fuzzer's bytes describe: each byte makes one choice. The dialect, the roles,
    /// the question and each statement have sixteen bytes of their own.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        Self::from_dice(0, Some(bytes.chunks(PART_BYTES)))
    }

    fn from_dice(seed: u64, parts: Option<Chunks<u8>>) -> Self {
        Dialect::draw(Dice { bytes: [].iter(), rng: fastrand::Rng::with_seed(seed), parts }).case()
    }

    /// Visits prefixes of the statements by bisection, and so ends at the longest one with a model
    /// and the shortest one without. `has_model` may give `None` if it cannot tell.
    pub fn walk_to_border<E>(
        &self,
        mut has_model: impl FnMut(Self) -> Result<Option<bool>, E>,
    ) -> Result<(), E> {
        let about_roles = self.facts.iter().take_while(|fact| fact.term().is_none()).count();
        let mut lengths = (about_roles + 1).min(self.facts.len())..self.facts.len() + 1;
        while !lengths.is_empty() {
            let middle = lengths.start.midpoint(lengths.end);
            match has_model(self.prefix(middle))? {
                Some(true) => lengths.start = middle + 1,
                Some(false) | None => lengths.end = middle,
            }
        }
        Ok(())
    }
}

impl Arbitrary for Case {
    fn arbitrary(source: &mut Gen) -> Self {
        // Quickcheck favours extreme integers, so one alone would often repeat a case.
        let bytes = [(); 16].map(|()| u64::from(u8::arbitrary(source)));
        Self::from_seed(bytes.iter().fold(0, |seed, byte| seed.rotate_left(4) ^ byte))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(self.smaller().collect::<Vec<_>>().into_iter())
    }
}
