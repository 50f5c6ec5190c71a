//! Forgery. The bytes describe a problem, and edits to certificates from both sides of its border
//! of satisfiability. With the digests set right, no edited certificate proves a false verdict or
//! a false hierarchy.
#![no_main]

use shoq::{Checker, Engine, Options};
use shoq_format::certificate::{Record, Rename, Renaming, Step};
use shoq_format::{Logic, Origin, Problem, Question, Statement, Task, Verdict};
use shoq_fuzz::{Choices, Editable};
use shoq_tests::Case;
use std::time::Duration;

/// How many of the bytes describe the problem. The rest describe the edits.
const PROBLEM_BYTES: usize = 64;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (problem, edits) = bytes.split_at(bytes.len().min(PROBLEM_BYTES));
    let mut choices = Choices(edits);
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(50));
    options.engine = [Engine::Fast, Engine::Tableau][choices.below(2)];
    let mut problem = Case::from_bytes(problem).task().problem().clone();
    problem.entries.sort_by_key(|entry| entry.origin != Origin::Question);
    if let Some(border) = Border::find(&problem, &options) {
        match choices.below(4) {
            0 => border.forge_model(&mut choices),
            1 => border.forge_hierarchy(&mut choices, &options),
            _ => border.forge_refutation(&mut choices, &options),
        }
    }
});

fn task(problem: Problem, question: Question) -> Option<Task> {
    Task::new(problem, question, Logic::K).ok()
}

/// The verified verdict and its certificate, if the problem is in the logic and is solved in time.
fn solve(task: &Task, options: &Options) -> Option<(Verdict, Editable)> {
    let answer = shoq::solve(task, options).ok()?.answer.ok()?;
    Some((answer.result, Editable::new(&answer.certificate)))
}

fn verified(task: &Task, records: &Editable) -> Option<Verdict> {
    Checker::new(task).verdict(&records.certificate_for(task)?).ok()
}

/// Shows `test` the original, and then each edit of it. Some edits are built upon.
fn forge(original: &Editable, donor: &Editable, choices: &mut Choices, test: impl Fn(&Editable)) {
    let mut base = original.clone();
    test(&base);
    while !choices.0.is_empty() {
        let mut edited = base.clone();
        edited.edit(donor, choices);
        test(&edited);
        if choices.below(4) == 0 && edited.records().is_some() {
            base = edited;
        }
    }
}

/// Two problems with the same names, of which the second has one more statement and no model.
struct Border {
    satisfiable: (Task, Editable),
    unsatisfiable: (Task, Editable),
}

impl Border {
    fn find(problem: &Problem, options: &Options) -> Option<Self> {
        let (mut satisfiable, mut unsatisfiable) = (None, None);
        let mut lengths = 0..problem.entries.len() + 1;
        while !lengths.is_empty() {
            let (middle, mut prefix) = (lengths.start.midpoint(lengths.end), problem.clone());
            prefix.entries.truncate(middle);
            let task = task(prefix, Question::Satisfiable)?;
            match solve(&task, options)? {
                (Verdict::Sat, model) => {
                    (lengths.start, satisfiable) = (middle + 1, Some((task, model)))
                }
                (_, proof) => (lengths.end, unsatisfiable) = (middle, Some((task, proof))),
            }
        }
        Some(Self { satisfiable: satisfiable?, unsatisfiable: unsatisfiable? })
    }

    fn forge_model(&self, choices: &mut Choices) {
        let (model, (task, _)) = (&self.satisfiable.1, &self.unsatisfiable);
        forge(model, model, choices, |forged| assert_eq!(verified(task, forged), None));
    }

    /// An edit to an expression would mostly cite a statement that the problem lacks. So the
    /// edited proof also meets the problem that states just what it cites, less one role statement.
    fn forge_refutation(&self, choices: &mut Choices, options: &Options) {
        let (original, proof) = &self.unsatisfiable;
        let mut frame = original.problem().clone();
        let (dropped, mut position) = (choices.below(8), 0..);
        frame.entries.retain(|entry| {
            !matches!(entry.statement, Statement::Axiom(_) | Statement::Assertion(..))
                && position.next() != Some(dropped)
        });
        forge(proof, proof, choices, |forged| {
            assert_eq!(verified(&self.satisfiable.0, forged), None);
            if let Some(task) = with_cited(frame.clone(), forged)
                && verified(&task, forged).is_some()
            {
                assert!(!matches!(solve(&task, options), Some((Verdict::Sat, _))));
            }
        });
    }

    /// The certificates for two problems, of which one has a statement less, are spliced.
    fn forge_hierarchy(&self, choices: &mut Choices, options: &Options) {
        let classified = |problem: Problem| {
            let task = task(problem, Question::Hierarchy)?;
            let answer = shoq::classify(&task, options).ok()?.answer.ok()?;
            Some((task, answer.result, Editable::new(&answer.certificate)))
        };
        let mut weaker = self.satisfiable.0.problem().clone();
        let whole = classified(weaker.clone());
        let (dropped, mut position) = (choices.below(weaker.entries.len()), 0..);
        weaker.entries.retain(|_| position.next() != Some(dropped));
        let (Some(one), Some(other)) = (whole, classified(weaker)) else { return };
        let (original, donor) = if choices.below(2) == 0 { (&one, &other) } else { (&other, &one) };
        forge(&original.2, &donor.2, choices, |forged| {
            for (task, truth, _) in [&one, &other] {
                let found =
                    forged.certificate_for(task).map(|it| Checker::new(task).hierarchy(&it));
                assert!(found.and_then(Result::ok).is_none_or(|found| found == *truth));
            }
        });
    }
}

/// Adds the axioms and assertions that the steps of a proof cite.
fn with_cited(mut problem: Problem, proof: &Editable) -> Option<Task> {
    let mut renaming = Renaming::default();
    for mut record in proof.records()? {
        record.rename(&mut &renaming)?;
        match record {
            Record::Prop(name) => renaming.props.push(problem.signature.props.intern(name)),
            Record::Role(name) => renaming.roles.push(problem.role(name)),
            Record::Nominal(name) => renaming.nominals.push(problem.nominal(name)),
            Record::Expr(node) => renaming.exprs.push(problem.exprs.build(node)),
            Record::Lemma { steps, .. } => steps.into_iter().for_each(|step| match step {
                Step::Axiom(_, expr) => problem.add(Statement::Axiom(expr)),
                Step::Assertion(name, expr) => problem.add(Statement::Assertion(name, expr)),
                _ => {}
            }),
            _ => {}
        }
    }
    task(problem, Question::Satisfiable)
}
