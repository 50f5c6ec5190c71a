//! What a run of the properties has covered.

use shoq_format::Certificate;
use shoq_format::certificate::Record;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

/// Counts of verdicts and of rule applications. It prints as Markdown.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    /// The problems examined.
    pub problems: u64,
    /// The models that the independent semantics evaluated.
    pub models_evaluated: u64,
    /// The refuted problems for which every small structure was ruled out.
    pub searches_exhausted: u64,
    /// The refuted problems for which the search for small models was cut off.
    pub searches_cut_off: u64,
    /// The hierarchies that were compared pair by pair.
    pub hierarchies: u64,
    /// The classifications that had no answer.
    pub hierarchies_unknown: u64,
    /// By prover, and by whether it found a model, none, or no answer.
    verdicts: BTreeMap<(&'static str, Option<bool>), u64>,
    /// By prover and rule.
    rules: BTreeMap<(&'static str, &'static str), u64>,
}

impl Tally {
    pub(crate) fn count(
        &mut self,
        prover: &'static str,
        has_model: Option<bool>,
        certificate: Option<&Certificate>,
    ) {
        *self.verdicts.entry((prover, has_model)).or_default() += 1;
        let mut used = |rule, times| *self.rules.entry((prover, rule)).or_default() += times as u64;
        let records = certificate.and_then(|certificate| certificate.open().ok());
        for record in records.into_iter().flat_map(|(_, records)| records).flatten() {
            match record {
                Record::Lemma { steps, .. } => steps.iter().for_each(|step| used(step.rule(), 1)),
                Record::Chain { hints, .. } => used("lemma, in a chain", hints.len()),
                Record::Model(model) if model.copies.iter().any(|&copies| copies > 1) => {
                    used("(a model with multiplicities)", 1);
                }
                _ => {}
            }
        }
    }

    /// How often the prover found a model, found that there is none, or had no answer.
    pub fn verdicts(&self, prover: &'static str, has_model: Option<bool>) -> u64 {
        self.verdicts.get(&(prover, has_model)).copied().unwrap_or(0)
    }

    /// How often the certificates of the prover apply the rule.
    pub fn uses(&self, prover: &'static str, rule: &'static str) -> u64 {
        self.rules.get(&(prover, rule)).copied().unwrap_or(0)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let provers: BTreeSet<_> = self.verdicts.keys().map(|&(prover, _)| prover).collect();
        let mut row = |title: &str, cell: &dyn Fn(&'static str) -> String| {
            let cells: Vec<_> = provers.iter().map(|prover| cell(prover)).collect();
            writeln!(out, "| {title} | {} |", cells.join(" | "))
        };
        row(&format!("{} problems", self.problems), &str::to_owned)?;
        row("---", &|_| "--:".into())?;
        for (title, has_model) in [("sat", Some(true)), ("unsat", Some(false)), ("unknown", None)] {
            row(title, &|prover| {
                let count = self.verdicts(prover, has_model);
                format!("{count} ({:.2}%)", 100.0 * count as f64 / self.problems as f64)
            })?;
        }
        for rule in self.rules.keys().map(|&(_, rule)| rule).collect::<BTreeSet<_>>() {
            row(rule, &|prover| self.uses(prover, rule).to_string())?;
        }
        if self.hierarchies + self.hierarchies_unknown > 0 {
            let Self { hierarchies, hierarchies_unknown, .. } = self;
            writeln!(out, "\nHierarchies: {hierarchies} compared, {hierarchies_unknown} unknown.")?;
        }
        writeln!(
            out,
            "\nThe independent semantics confirmed {} models. Against the refutations, the search for \
             small models was complete {} times and cut off {} times.",
            self.models_evaluated, self.searches_exhausted, self.searches_cut_off
        )
    }
}
