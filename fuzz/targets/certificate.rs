//! Any bytes as a certificate for the problems of the checker's fixtures: no panic, no hang, no
//! false verdict, and memory within the limit on a branch.
#![no_main]

use shoq::Checker;
use shoq_format::{Certificate, Logic, Question, Task, Verdict};
use std::sync::LazyLock;

/// What the formulas take that any tableau may hold at once.
const ALLOWANCE: usize = 300 << 20;

/// Where a certificate states how many bytes follow.
const SIZE: std::ops::Range<usize> = 12..20;

static TASKS: LazyLock<[(Task, Verdict); 3]> = LazyLock::new(|| {
    [
        (
            include_str!("../../checker/tests/fixtures/refutation.shoq"),
            Question::Satisfiable,
            Verdict::Unsat,
        ),
        (
            include_str!("../../checker/tests/fixtures/model.shoq"),
            Question::Satisfiable,
            Verdict::Sat,
        ),
        (
            include_str!("../../checker/tests/fixtures/hierarchy.shoq"),
            Question::Hierarchy,
            Verdict::Sat,
        ),
    ]
    .map(|(text, question, verdict)| {
        (Task::new(text.parse().unwrap(), question, Logic::K).unwrap(), verdict)
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // With its size set right, an input that has grown or shrunk still reaches the records.
    let mut resized = bytes.to_vec();
    if let Some(size) = resized.get_mut(SIZE) {
        size.copy_from_slice(&((bytes.len() - SIZE.end) as u64).to_le_bytes());
    }
    let several = Certificate::sequence(bytes).ok().filter(|all| all.len() > 1);
    for certificate in several.into_iter().flatten().chain(Certificate::from_bytes(resized)) {
        shoq_fuzz::in_proportion(bytes.len(), ALLOWANCE, || check(&certificate));
    }
});

fn check(certificate: &Certificate) {
    for (task, verdict) in &*TASKS {
        let checker = Checker::new(task);
        match checker.verdict(certificate) {
            Ok(found) => assert_eq!(found, *verdict),
            Err(rejection) => assert!(!rejection.to_string().contains(char::is_control)),
        }
        if let Ok(hierarchy) = checker.hierarchy(certificate) {
            assert_eq!(hierarchy.everywhere.is_some(), *verdict == Verdict::Sat);
        }
    }
}
