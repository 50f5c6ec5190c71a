//! Ontologies from text to verified verdicts and hierarchies, and back to text.

mod pitfalls;
mod writing;

use shoq::{Checker, Options};
use shoq_format::{Hierarchy, Logic, Problem, Question, Reader, Task, Verdict};

fn functional(axioms: &str) -> String {
    format!("Prefix(:=<x:>) Ontology({axioms})")
}

fn read(text: &str) -> Problem {
    Reader::default().read_str(text).unwrap().remove(0)
}

fn verdict(problem: Problem, question: Question, logic: Logic) -> Verdict {
    let task = Task::new(problem, question, logic).unwrap();
    let answer = shoq::solve(&task, &Options::default()).unwrap().answer.unwrap();
    Checker::new(&task).verdict(&answer.certificate).unwrap()
}

fn is_consistent(text: &str) -> bool {
    verdict(read(text), Question::Satisfiable, Logic::K) == Verdict::Sat
}

fn entails(text: &str, claims: &str) -> bool {
    let mut reader = Reader::default();
    reader.claims = true;
    let claims = reader.read_str(&functional(claims)).unwrap().remove(0);
    verdict(read(text), Question::Entails(Box::new(claims)), Logic::K) == Verdict::Entailed
}

fn classify(text: &str) -> (Task, Hierarchy) {
    let task = Task::new(read(text), Question::Hierarchy, Logic::K).unwrap();
    let answer = shoq::classify(&task, &Options::default()).unwrap().answer.unwrap();
    let hierarchy = Checker::new(&task).hierarchy(&answer.certificate).unwrap();
    (task, hierarchy)
}

/// The lines of the hierarchy as `SUB<SUPER`, without namespaces.
fn subsumptions(text: &str) -> String {
    let ((task, hierarchy), mut tsv) = (classify(text), Vec::new());
    hierarchy.write_tsv(&task.problem().signature.props, &mut tsv).unwrap();
    let line = |line: &str| {
        let local = |iri: &str| iri.rsplit([':', '_', '#']).next().unwrap().to_owned();
        line.split('\t').map(local).collect::<Vec<_>>().join("<")
    };
    String::from_utf8(tsv).unwrap().lines().map(line).collect::<Vec<_>>().join(" ")
}

#[test]
fn six_syntaxes_give_one_hierarchy() {
    for text in [
        include_str!("../../../format/tests/owl/zoo.ofn"),
        include_str!("../../../format/tests/owl/zoo.owx"),
        include_str!("../../../format/tests/owl/zoo.rdf"),
        include_str!("../../../format/tests/owl/zoo.ttl"),
        include_str!("../../../format/tests/owl/zoo.omn"),
        include_str!("../../../format/tests/owl/zoo.obo"),
    ] {
        let expected = "animal<being chimera<Nothing leo<animal leo<being leo<lion leo<predator \
            lion<animal lion<being lion<leo lion<predator plant<being predator<animal predator<being";
        assert_eq!(subsumptions(text), expected);
    }
}
