//! The OWL that the prover writes.

use super::*;
use shoq::owl::{hierarchy_syntax, write_hierarchy, write_problem};
use shoq_format::{Source, Syntax};
use shoq_tests::Case;
use std::path::Path;
use std::sync::Arc;

fn converted(problem: &Problem) -> String {
    let mut text = Vec::new();
    write_problem(problem, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn written((task, hierarchy): &(Task, Hierarchy), syntax: Syntax) -> String {
    let mut text = Vec::new();
    write_hierarchy(hierarchy, &task.problem().signature.props, syntax, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn a_hierarchy_has_only_its_direct_links() {
    let classified = classify(&functional(
        "SubClassOf(:a :c) EquivalentClasses(:c :b) SubClassOf(:b :d) SubClassOf(:a :e)
         SubClassOf(owl:Thing :t) SubClassOf(:u owl:Nothing)",
    ));
    let text =
        written(&classified, Syntax::Functional).replace("http://www.w3.org/2002/07/owl#", "");
    let links: Vec<_> = text.lines().filter(|line| line.contains("> <")).collect();
    let expected = [
        "SubClassOf(<x:a> <x:b>)",
        "SubClassOf(<x:a> <x:e>)",
        "SubClassOf(<x:b> <x:d>)",
        "EquivalentClasses(<x:c> <x:b>)",
        "EquivalentClasses(<x:t> <Thing>)",
        "EquivalentClasses(<x:u> <Nothing>)",
    ];
    assert_eq!(links, expected);
}

#[test]
fn a_written_hierarchy_matches_its_own_problem_and_no_other() {
    let odd_names = r#"axiom "a\tb" -> "</x> & 'y'"; axiom "x:{1} \"&\\" <-> "urn:shoq:name#p";
        axiom p -> "http://www.w3.org/2002/07/owl#Thing"; axiom "_:b" -> ~p & "é"; axiom all; axiom ~u;"#;
    let problems =
        [odd_names.to_owned(), format!("{odd_names} axiom é -> p;"), format!("{odd_names} u;")];
    let classified = problems.map(|text| classify(&text));
    for extension in ["owl", "rdf", "owx", "ttl", "ofn", "OMN"] {
        let syntax = hierarchy_syntax(&Path::new("hierarchy").with_extension(extension)).unwrap();
        for (number, one) in classified.iter().enumerate() {
            let text = written(one, syntax);
            for (other, (task, hierarchy)) in classified.iter().enumerate() {
                let stored = Arc::new(Source::from_stream("stored", text.as_bytes()).unwrap());
                let outcome = hierarchy.compare(&task.problem().signature.props, stored);
                assert_eq!(outcome.is_ok(), number == other, "{outcome:?}\n{text}");
            }
        }
    }
}

#[test]
fn each_statement_has_its_axiom() {
    for (native, axiom) in [
        (
            "axiom p & q -> <r>p;",
            "SubClassOf(ObjectIntersectionOf(<p> <q>) ObjectSomeValuesFrom(<r> <p>))",
        ),
        ("[r]_2 p;", "ClassAssertion(ObjectMaxCardinality(2 <r> ObjectComplementOf(<p>)) _:state)"),
        (
            "a : <*>_2 true;",
            "ClassAssertion(ObjectMinCardinality(3 owl:topObjectProperty owl:Thing) <a>)",
        ),
        (
            "a : @b p;",
            "ObjectSomeValuesFrom(owl:topObjectProperty ObjectIntersectionOf(ObjectOneOf(<b>) <p>))",
        ),
        ("r(a, b);", "ObjectPropertyAssertion(<r> <a> <b>)"),
        ("a : ~<r>{b};", "NegativeObjectPropertyAssertion(<r> <a> <b>)"),
        ("r <= s;", "SubObjectPropertyOf(<r> <s>)"),
    ] {
        let text = converted(&read(native)).replace("urn:shoq:name#", "");
        assert!(text.contains(axiom), "{text}");
    }
}

#[test]
fn a_converted_task_has_a_model_just_when_the_task_has() {
    let mut options = Options::default();
    options.timeout = Some(std::time::Duration::from_millis(30));
    let has_model = |task: &Task| {
        let answer = shoq::solve(task, &options).unwrap().answer.ok()?;
        Some(answer.result == task.verdict(true))
    };
    let mut outcomes = [0; 2];
    for task in (0..200).map(|seed| Case::from_seed(seed).task()) {
        let text = converted(task.problem());
        let again = Task::new(read(&text), Question::Satisfiable, Logic::K).unwrap();
        if let (Some(before), Some(after)) = (has_model(&task), has_model(&again)) {
            assert_eq!(before, after, "{text}");
            outcomes[usize::from(before)] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn shared_expressions_are_not_written_out_exponentially() {
    let parity = |depth| format!("{}p{}", "(p <-> ".repeat(depth), ")".repeat(depth));
    for (depth, has_model) in [(60, false), (61, true)] {
        let text = converted(&read(&format!("axiom ~p; <r>_1 true & [r]_1 {};", parity(depth))));
        assert!(text.len() < 1_000_000);
        assert_eq!(is_consistent(&text), has_model);
    }
}
