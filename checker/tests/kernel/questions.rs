//! A certificate proves its own claim, about the task that the checker was given.

use crate::draft::{Draft, fault, problem, task};
use shoq_check::{Checker, Place, Reason::*};
use shoq_format::certificate::{Claim, Record};
use shoq_format::{Expr, Logic, Node, Question, Skipped, Task, Verdict};

fn entails(premises: &str, claims: &str) -> Task {
    task(premises, Question::Entails(Box::new(problem(claims))))
}

#[test]
fn success_needs_the_goal() {
    let refutation = || Draft::refutation("p;");
    assert_eq!(fault(refutation().verdict()), (Place::Whole, NoRefutation));
    assert_eq!(fault(refutation().chain("false", &[]).verdict()), (Place::Whole, NoRefutation));
    assert_eq!(fault(refutation().model("1; p: 0").verdict()), (Place::Whole, NoRefutation));
    let refuted = Draft::satisfaction("false;").lemma("", "assertion root, false; close");
    assert_eq!(fault(refuted.verdict()), (Place::Whole, NoModel));
    let goal_first = Draft::refutation("false;").lemma("", "assertion root, false; close");
    assert_eq!(goal_first.chain("false", &[]).verdict(), Ok(Verdict::Unsat));
}

#[test]
fn verdicts_and_hierarchies_do_not_mix() {
    assert_eq!(fault(Draft::classification("").model("1").verdict()).1, OtherClaim);
    assert_eq!(fault(Draft::satisfaction("").model("1").hierarchy()).1, OtherClaim);
}

#[test]
fn a_certificate_names_its_inputs_and_its_question() {
    let (_, certificate) = Draft::satisfaction("p;\n").model("1; p: 0").finish();
    let check = |text, question, logic| {
        Checker::new(&Task::new(problem(text), question, logic).unwrap()).verdict(&certificate)
    };
    assert_eq!(check("\u{feff}p;\r\n", Question::Satisfiable, Logic::K), Ok(Verdict::Sat));
    assert_eq!(fault(check("p ;\n", Question::Satisfiable, Logic::K)).1, OtherInput);
    let other = |question: &str| OtherQuestion(question.into());
    assert_eq!(fault(check("p;\n", Question::Valid, Logic::K)).1, other("valid --logic K"));
    let in_s4 = check("p;\n", Question::Satisfiable, Logic::S4);
    assert_eq!(fault(in_s4).1, other("satisfiable --logic S4"));
}

#[test]
fn a_certificate_brings_no_name_of_its_own() {
    for (record, name) in
        [(Record::Prop("r"), "r"), (Record::Role("a"), "a"), (Record::Nominal("p"), "p")]
    {
        let draft = Draft::refutation("a : <r>p;").record(record);
        assert_eq!(fault(draft.verdict()), (Place::Record(0), UnknownName(name.into())));
    }
}

#[test]
fn a_record_uses_only_what_earlier_records_define() {
    let (itself, defined) = (Expr::from_row(1), Expr::TRUE);
    for node in [
        Node::Prop(0.into()),
        Node::Nominal(0.into()),
        Node::At(0.into(), defined),
        Node::And(vec![defined, !itself]),
    ] {
        let draft = Draft::refutation("a : p;").record(Record::Expr(Node::True));
        assert_eq!(
            fault(draft.record(Record::Expr(node)).verdict()),
            (Place::Record(1), Undefined)
        );
    }
}

#[test]
fn validity_denies_the_conjunction_of_the_bare_expressions() {
    let draft = |claim| Draft::new(task("axiom p; p; q | p;", Question::Valid), claim);
    let steps = "assertion root, ~(p & (q | p)); axiom root, p";
    let denied = fault(draft(Claim::Refutation).lemma("", "assertion root, p").verdict());
    assert_eq!(denied.1, NotStated);
    let steps =
        format!("{steps}; or root, ~(p & (q | p)), ~(q | p); and root, ~(q | p), ~p; close");
    assert_eq!(draft(Claim::Refutation).lemma("", &steps).verdict(), Ok(Verdict::Valid));
    let invalid = Draft::new(task("p; q;", Question::Valid), Claim::Model).model("1; p: 0");
    assert_eq!(invalid.verdict(), Ok(Verdict::Invalid));
}

#[test]
fn a_counterexample_falsifies_some_claim() {
    let names = "true | p | q | <r><s>{a};";
    for (claims, counterexample, no_counterexample) in [
        ("axiom p;", "1 1; p: 0", "1 1; p: 0 1"),
        ("a : p;", "1 1; p: 1", "1 1; p: 0"),
        ("p; q;", "1 1; p: 0; q: 1", "1 1; p: 1; q: 1"),
        ("a : p; a : q;", "1; p: 0", "1; p: 0; q: 0"),
        ("r <= s;", "1 1; r: 0>1; witness: 1", "1 1; r: 0>1; s: 0>1; witness: 1"),
        ("reflexive r;", "1 1; r: 0>0; witness: 1", "1 1; r: 0>0 1>1; witness: 1"),
        ("transitive r;", "1 1; r: 0>1 1>0; witness: 0", "1 1; r: 0>1 1>1; witness: 1"),
    ] {
        let check = |model| {
            Draft::new(entails(names, claims), Claim::Model)
                .model(&format!("{model}; a = 0"))
                .verdict()
        };
        assert_eq!(check(counterexample), Ok(Verdict::NotEntailed), "{claims}");
        assert_eq!(fault(check(no_counterexample)).1, False { statement: 1, row: 0 }, "{claims}");
    }
}

#[test]
fn claims_are_matched_to_the_problem_by_name() {
    let check = |model| Draft::new(entails("true | q | p;", "axiom p;"), Claim::Model).model(model);
    assert_eq!(check("1; q: 0").verdict(), Ok(Verdict::NotEntailed));
    assert_eq!(fault(check("1; p: 0").verdict()).1, False { statement: 1, row: 0 });
}

#[test]
fn a_claim_is_no_premise() {
    let draft = |premises| Draft::new(entails(premises, "axiom p;"), Claim::Refutation);
    let steps = "assertion root, <*>~p; diamond root, <*>~p, 1; axiom 1, p; close";
    assert_eq!(draft("axiom p;").lemma("", steps).verdict(), Ok(Verdict::Entailed));
    assert_eq!(fault(draft("").lemma("", steps).verdict()).1, NotStated);
    let reflexive = Draft::new(entails("[r]false;", "reflexive r;"), Claim::Refutation);
    let steps = "assertion root, [r]false; box root, [r]false, root; close";
    assert_eq!(fault(reflexive.lemma("", steps).verdict()).1, NotASuccessor);
}

#[test]
fn each_logic_has_its_frame_conditions() {
    use Logic::*;
    let holding_in = |formula: &str, model| {
        let has_model = |&logic: &Logic| {
            let task = Task::new(problem(formula), Question::Satisfiable, logic).unwrap();
            Draft::new(task, Claim::Model).model(model).verdict().is_ok()
        };
        [K, KD, KT, K4, KD4, S4, S5].into_iter().filter(has_model).collect::<Vec<_>>()
    };
    assert_eq!(holding_in("[r]false;", "1"), [K, K4]);
    assert_eq!(holding_in("<r>true;", "1"), [KT, S4, S5]);
    assert_eq!(holding_in("<r>p;", "1 1 1; p: 2; r: 0>1 1>2 2>2"), [K4, KD4, S4, S5]);
    assert_eq!(holding_in("<r>p;", "1 1; p: 1"), [S5]);
}

#[test]
fn a_model_of_a_part_proves_nothing() {
    let partial = |text, claim| {
        let mut problem = problem(text);
        problem.skipped.push(Skipped::default());
        Draft::new(Task::new(problem, Question::Satisfiable, Logic::K).unwrap(), claim)
    };
    assert_eq!(fault(partial("", Claim::Model).model("1").verdict()).1, PartialModel);
    let refuted = partial("false;", Claim::Refutation).lemma("", "assertion root, false; close");
    assert_eq!(refuted.verdict(), Ok(Verdict::Unsat));
}

#[test]
fn a_rejection_says_where_and_why() {
    let message = |draft: Draft| draft.verdict().unwrap_err().to_string();
    assert_eq!(message(Draft::refutation("")), "no lemma is free of assumptions");
    assert!(message(Draft::refutation("").forget(3)).starts_with("record 0: lemma 3 is forgotten"));
    assert_eq!(
        message(Draft::satisfaction("").model("1; root = 2")),
        "model 0: the model has no row 2"
    );
}
