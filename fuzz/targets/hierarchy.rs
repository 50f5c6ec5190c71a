//! Any bytes as a stored hierarchy, in TSV or OWL: no panic, no hang, and no file is taken for two
//! different hierarchies.
#![no_main]

use shoq::Options;
use shoq_format::{Hierarchy, Logic, Question, Source, Task, limits};
use std::sync::{Arc, LazyLock};

/// Each has the same four classes, and another hierarchy.
const AXIOMS: [&str; 7] = [
    "",
    "axiom p -> q;",
    "axiom p <-> q;",
    "axiom p -> q; axiom q -> u;",
    "axiom p -> q; axiom ~u;",
    "axiom p -> q; axiom ~u; axiom w;",
    "axiom false;",
];

static HIERARCHIES: LazyLock<[(Task, Hierarchy); 7]> = LazyLock::new(|| {
    AXIOMS.map(|axioms| {
        let problem = format!("axiom p | q | u | w | true; {axioms}").parse().unwrap();
        let task = Task::new(problem, Question::Hierarchy, Logic::K).unwrap();
        let answer = shoq::classify(&task, &Options::default()).unwrap().answer.unwrap();
        (task, answer.result)
    })
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(stored) = Source::from_stream("stored", bytes).map(Arc::new) else { return };
    let is_stored = |(task, hierarchy): &&(Task, Hierarchy)| {
        let compare = || hierarchy.compare(&task.problem().signature.props, stored.clone());
        shoq_fuzz::in_proportion(stored.text().len(), 10 * limits::EXPANSION_BYTES, compare)
            .inspect_err(shoq_fuzz::assert_printable)
            .is_ok()
    };
    assert!(HIERARCHIES.iter().filter(is_stored).count() <= 1);
});
