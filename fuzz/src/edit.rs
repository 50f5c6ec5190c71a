//! Edits to the records of a certificate.
//!
//! They work on the records as trees of JSON values, so they reach every field of every rule,
//! including rules that are added later.

use serde::Deserialize;
use serde_json::Value;
use shoq_format::certificate::{Claim, Header, Record, Writer};
use shoq_format::{Certificate, Task};

/// Variants with the same fields and the opposite meaning.
const OPPOSITES: [(&str, &str); 3] =
    [("Edge", "NoEdge"), ("Equal", "Distinct"), ("Exists", "Unique")];

/// A fuzzer's bytes as a series of choices. Past their end, each choice is the first.
pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    /// A number below `bound`, or 0.
    pub fn below(&mut self, bound: usize) -> usize {
        let mut byte = || self.0.split_off_first().map_or(0, |&byte| usize::from(byte));
        (if bound > 256 { byte() << 8 | byte() } else { byte() }) % bound.max(1)
    }
}

/// The records of a certificate.
#[derive(Clone)]
pub struct Editable {
    claim: Claim,
    records: Value,
}

impl Editable {
    /// The records of a well-formed certificate.
    pub fn new(certificate: &Certificate) -> Self {
        let (header, records) = certificate.open().unwrap();
        let records = records.map(|record| serde_json::to_value(record.unwrap()).unwrap());
        Self { claim: header.claim, records: records.collect() }
    }

    /// The records, unless an edit has made one of them ill-typed.
    pub fn records(&self) -> Option<Vec<Record<'_>>> {
        Vec::deserialize(&self.records).ok()
    }

    /// The records under a header whose digests are right for `task`.
    pub fn certificate_for(&self, task: &Task) -> Option<Certificate> {
        let (inputs, question) = (task.input_digests(), task.question_digest());
        let mut writer = Writer::new(&Header { inputs, question, claim: self.claim });
        self.records()?.iter().for_each(|record| writer.write(record));
        Some(writer.finish())
    }

    /// Changes one number, variant or list, or puts in its place one of its kind from `donor`.
    pub fn edit(&mut self, donor: &Self, choices: &mut Choices) {
        let places = places(&self.records);
        let (pointer, kind) = &places[choices.below(places.len())];
        let value = self.records.pointer_mut(pointer).unwrap();
        if choices.below(4) > 0 {
            return tweak(value, choices);
        }
        let mut gifts = self::places(&donor.records);
        gifts.retain(|(_, other)| other == kind);
        if let Some((pointer, _)) = gifts.get(choices.below(gifts.len())) {
            *value = donor.records.pointer(pointer).unwrap().clone();
        }
    }
}

/// A JSON pointer to each value but the names, with its kind: the pointer without its numbers.
fn places(root: &Value) -> Vec<(String, String)> {
    let mut places = Vec::new();
    let mut pending = vec![(root, String::new(), String::new())];
    while let Some((value, pointer, kind)) = pending.pop() {
        match value {
            Value::Array(items) => pending.extend(
                (0..)
                    .zip(items)
                    .map(|(n, item)| (item, format!("{pointer}/{n}"), format!("{kind}/"))),
            ),
            Value::Object(fields) if fields.values().all(Value::is_string) => continue,
            Value::Object(fields) => pending.extend(
                fields
                    .iter()
                    .map(|(key, it)| (it, format!("{pointer}/{key}"), format!("{kind}/{key}"))),
            ),
            _ => {}
        }
        places.push((pointer, kind));
    }
    places
}

fn tweak(value: &mut Value, choices: &mut Choices) {
    match value {
        Value::Number(number) => {
            let old = number.as_u64().unwrap();
            let (up, down) = (|by| old.wrapping_add(by), |by| old.wrapping_sub(by));
            let any = choices.below(32) as u64;
            *value = [old ^ 1, up(1), down(1), up(2), down(2), 0, any, u64::MAX][choices.below(8)]
                .into();
        }
        Value::Array(items) if !items.is_empty() => {
            let (one, other) = (choices.below(items.len()), choices.below(items.len()));
            match choices.below(5) {
                0 => items.swap(one, other),
                1 => items.insert(one, items[other].clone()),
                2 => drop(items.drain(one.min(other)..one.max(other))),
                _ => drop(items.remove(one)),
            }
        }
        Value::Object(fields) => {
            let mut pairs = OPPOSITES.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
            if let Some((key, inner)) =
                pairs.find_map(|(old, new)| Some((new, fields.remove(old)?)))
            {
                fields.insert(key.to_owned(), inner);
            }
        }
        _ => {}
    }
}
