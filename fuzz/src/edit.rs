//! Edits to the records of a certificate.
//!
//! They work on a record as a tree of JSON values, so they reach every field of every rule,
//! including rules that are added later.

use fastrand::Rng;
use serde::Deserialize;
use serde_json::Value;
use shoq_format::certificate::{Claim, Header, LemmaId, Model, Record, State, Step, Writer};
use shoq_format::{Certificate, Expr, Nominal, Role, Task};

/// Variants, or fields, of one type and with another meaning.
const TWINS: [[&str; 2]; 6] = [
    ["Edge", "NoEdge"],
    ["Equal", "Distinct"],
    ["Exists", "Unique"],
    ["Fresh", "Named"],
    ["Prop", "Nominal"],
    ["loops", "cliques"],
];

/// How often an edit is drawn again if it changes nothing, or makes the record ill-typed.
const ATTEMPTS: usize = 8;

/// The records of a certificate.
#[derive(Clone)]
pub struct Editable<'a> {
    claim: Claim,
    /// The records, without the last.
    pub records: Vec<Record<'a>>,
}

impl<'a> Editable<'a> {
    /// The records of a well-formed certificate.
    pub fn new(certificate: &'a Certificate) -> Self {
        let (header, records) = certificate.open().unwrap();
        Self { claim: header.claim, records: records.map(Result::unwrap).collect() }
    }

    /// The records under a header whose digests are right for `task`.
    pub fn certificate_for(&self, task: &Task) -> Certificate {
        let (inputs, question) = (task.input_digests(), task.question_digest());
        let mut writer = Writer::new(&Header { inputs, question, claim: self.claim });
        self.records.iter().for_each(|record| writer.write(record));
        writer.finish()
    }

    /// Drops the records after one of the lemmas.
    pub fn end_at_a_lemma(&mut self, rng: &mut Rng) {
        let ends = (1..).zip(&self.records).filter(|(_, record)| assumptions(record).is_some());
        if let Some((end, _)) = rng.choice(ends.collect::<Vec<_>>()) {
            self.records.truncate(end);
        }
    }

    /// Adds a refutation from the last lemma, and from assertions that a new name meets its
    /// assumptions. So a false lemma shows as a false verdict.
    pub fn refute_by_last_lemma(&mut self) {
        let lemmas: Vec<_> = self.records.iter().filter_map(assumptions).collect();
        let Some((assumed, earlier)) = lemmas.split_last() else { return };
        let names = self.records.iter().filter(|record| matches!(record, Record::Nominal(_)));
        let (name, lemma) = (Nominal::from(names.count() as u32), LemmaId(earlier.len() as u32));
        let assertions = assumed.iter().map(|&expr| Step::Assertion(name, expr));
        let steps =
            assertions.chain([Step::Lemma(State::Named(name), lemma), Step::Close]).collect();
        self.records.extend([Record::Nominal("new"), Record::Lemma { assumed: Vec::new(), steps }]);
        self.blank_unused_lemmas();
    }

    /// Makes each lemma trivial that the last does not rest on, so that it cites no statement.
    fn blank_unused_lemmas(&mut self) {
        let lemmas: Vec<_> =
            self.records.iter_mut().filter(|it| assumptions(it).is_some()).collect();
        let mut used = vec![LemmaId(lemmas.len() as u32 - 1)];
        for (number, lemma) in lemmas.into_iter().enumerate().rev() {
            match lemma {
                _ if !used.contains(&LemmaId(number as u32)) => {
                    let first = Expr::from_row(0);
                    *lemma = Record::Chain { assumed: vec![first, !first], hints: Vec::new() };
                }
                Record::Chain { hints, .. } => used.extend(&*hints),
                Record::Lemma { steps, .. } => used.extend(steps.iter().filter_map(|step| {
                    if let Step::Lemma(_, lemma) = step { Some(lemma) } else { None }
                })),
                _ => {}
            }
        }
    }

    /// Gives each model what a prover's seldom has: one more edge, loop, clique or copy.
    pub fn grow_models(&mut self, rng: &mut Rng) {
        let roles = self.records.iter().filter(|record| matches!(record, Record::Role(_))).count();
        for record in &mut self.records {
            let Record::Model(Model { copies, edges, loops, cliques, .. }) = record else {
                continue;
            };
            let Some(role) = rng.choice(0..roles as u32).map(Role::from) else { return };
            let [from, to] = [(); 2].map(|()| rng.u32(..copies.len() as u32));
            match rng.usize(..4) {
                0 => edges.push((role, from, to)),
                1 => loops.push((role, from)),
                2 => cliques.push((role, from)),
                _ => copies[from as usize] += 1,
            }
        }
    }

    /// Changes the list of records or one of them, perhaps with a piece of `donor`.
    pub fn edit(&mut self, donor: &Self, rng: &mut Rng) {
        let (cut, gift) = (rng.usize(..=self.records.len()), rng.choice(&donor.records));
        match rng.usize(..16) {
            0 => {
                let tail = &donor.records[cut.min(donor.records.len())..];
                self.records.splice(cut.., tail.iter().cloned());
            }
            1 | 2 => change_list(&mut self.records, gift, rng),
            // One lemma may hold a whole tableau, and would be lost among its expressions.
            other => self.edit_one(other % 2 == 0, donor, rng),
        }
    }

    fn edit_one(&mut self, prefer_exprs: bool, donor: &Self, rng: &mut Rng) {
        let is_name = |record: &Record| {
            matches!(record, Record::Prop(_) | Record::Role(_) | Record::Nominal(_))
        };
        let candidates = self.records.iter_mut().filter(|record| !is_name(record));
        let (preferred, others): (Vec<_>, Vec<_>) =
            candidates.partition(|record| matches!(record, Record::Expr(_)) == prefer_exprs);
        let Some(record) = rng.choice(if preferred.is_empty() { others } else { preferred }) else {
            return;
        };
        let alike =
            |other: &&Record| std::mem::discriminant(*other) == std::mem::discriminant(record);
        let gift = rng.choice(donor.records.iter().filter(alike).collect::<Vec<_>>());
        let gift = gift.map(|gift| serde_json::to_value(gift).unwrap());
        let mut attempts = (0..ATTEMPTS).filter_map(|_| {
            let mut value = serde_json::to_value(&record).unwrap();
            change(&mut value, gift.as_ref(), rng);
            Record::deserialize(value).ok()
        });
        if let Some(edited) = attempts.find(|edited| edited != record) {
            *record = edited;
        }
    }
}

fn assumptions<'a>(record: &'a Record) -> Option<&'a [Expr]> {
    match record {
        Record::Lemma { assumed, .. } | Record::Chain { assumed, .. } => Some(assumed),
        _ => None,
    }
}

/// Changes one number, variant or list within `value`. `gift` has a like place in another record.
fn change(value: &mut Value, gift: Option<&Value>, rng: &mut Rng) {
    if let Some(gift) = gift.filter(|_| rng.usize(..16) == 0) {
        return value.clone_from(gift);
    }
    match value {
        Value::Number(number) => {
            let old = number.as_u64().unwrap();
            let near = [1, 1, 2].map(|by| [old.wrapping_add(by), old.wrapping_sub(by)]).concat();
            let far = [old ^ 1, old ^ 1, 0, rng.u64(..32), rng.u64(..32), u64::MAX];
            *value = rng.choice([&near[..], &far].concat()).into();
        }
        Value::Array(items) => {
            let gift = gift.and_then(Value::as_array).and_then(|items| rng.choice(items));
            if items.is_empty() || rng.usize(..3) == 0 {
                change_list(items, gift, rng);
            } else {
                change(rng.choice(items).unwrap(), gift, rng);
            }
        }
        Value::Object(fields) => {
            let twins = TWINS.iter().find(|keys| keys.iter().any(|&key| fields.contains_key(key)));
            if let Some(&[one, other]) = twins.filter(|_| rng.usize(..8) == 0) {
                let moved = [(other, fields.remove(one)), (one, fields.remove(other))];
                fields.extend(moved.into_iter().filter_map(|(key, it)| Some((key.into(), it?))));
            } else if let Some((key, field)) = rng.choice(fields) {
                change(field, gift.and_then(|gift| gift.get(key)), rng);
            }
        }
        _ => {}
    }
}

fn change_list<T: Clone>(items: &mut Vec<T>, gift: Option<&T>, rng: &mut Rng) {
    if items.is_empty() {
        return items.extend(gift.cloned());
    }
    let (one, other) = (rng.usize(..items.len()), rng.usize(..items.len()));
    match rng.usize(..6) {
        0 => items.swap(one, other),
        1 => items.insert(one, items[other].clone()),
        2 => drop(items.splice(one..one, gift.cloned())),
        3 => drop(items.drain(one.min(other)..one.max(other))),
        _ => drop(items.remove(one)),
    }
}
