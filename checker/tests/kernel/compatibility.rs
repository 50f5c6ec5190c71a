//! Stored certificates that every later release must verify. The files are never made again.

use shoq_check::Checker;
use shoq_format::certificate::{Bound, Condition, Formula, Record, Step};
use shoq_format::{Certificate, Logic, Problem, Prop, Question, Reader, Task, Verdict};
use std::collections::HashSet;
use std::mem::discriminant;

fn path(file: &str) -> String {
    format!("{}/tests/fixtures/{file}", env!("CARGO_MANIFEST_DIR"))
}

fn problem(file: &str) -> Problem {
    Reader::default().read_path(path(file)).unwrap().pop().unwrap()
}

fn certificate(name: &str) -> Certificate {
    Certificate::from_bytes(std::fs::read(path(&format!("{name}.cert"))).unwrap()).unwrap()
}

#[test]
fn stored_verdicts_verify() {
    let claims = Question::Entails(Box::new(problem("claims.shoq")));
    for (name, file, question, logic, verdict) in [
        ("refutation", "refutation.shoq", Question::Satisfiable, Logic::K, Verdict::Unsat),
        ("model", "model.shoq", Question::Satisfiable, Logic::K, Verdict::Sat),
        ("valid", "valid.lwb", Question::Valid, Logic::S4, Verdict::Valid),
        ("not-entailed", "premises.intohylo", claims, Logic::KD, Verdict::NotEntailed),
    ] {
        let task = Task::new(problem(file), question, logic).unwrap();
        assert_eq!(Checker::new(&task).verdict(&certificate(name)), Ok(verdict));
    }
}

#[test]
fn the_stored_hierarchy_verifies() {
    let task = Task::new(problem("hierarchy.shoq"), Question::Hierarchy, Logic::K).unwrap();
    let hierarchy = Checker::new(&task).hierarchy(&certificate("hierarchy")).unwrap();
    let (q, w) = (Prop::from(1), Prop::from(3));
    assert_eq!(hierarchy.above, [Some(vec![q, w]), Some(vec![w]), None, Some(vec![])]);
    assert_eq!(hierarchy.everywhere, Some(vec![w]));
}

/// How many variants of an enum are among the items.
fn variants<'a, T: 'a>(items: impl Iterator<Item = &'a T>) -> usize {
    items.map(discriminant).collect::<HashSet<_>>().len()
}

#[test]
fn the_stored_certificates_use_every_variant() {
    let certificates = ["refutation", "hierarchy"].map(certificate);
    let (mut nodes, mut steps) = (Vec::new(), Vec::new());
    let records: Vec<_> =
        certificates.iter().flat_map(|it| it.open().unwrap().1).map(Result::unwrap).collect();
    for record in &records {
        match record {
            Record::Expr(node) => nodes.push(node),
            Record::Lemma { steps: tableau, .. } => steps.extend(tableau),
            _ => {}
        }
    }
    let (mut conditions, mut bounds) = (Vec::<&Condition>::new(), Vec::<&Bound>::new());
    for step in &steps {
        match step {
            Step::Cut(Formula(condition, _)) => conditions.push(condition),
            Step::Count(terms) => bounds.extend(terms.iter().map(|(_, bound)| bound)),
            _ => {}
        }
    }
    assert_eq!(variants(records.iter()), 9);
    assert_eq!(variants(nodes.into_iter()), 6);
    assert_eq!(variants(steps.into_iter()), 16);
    assert_eq!(variants(conditions.into_iter()), 5);
    assert_eq!(variants(bounds.into_iter()), 4);
}
