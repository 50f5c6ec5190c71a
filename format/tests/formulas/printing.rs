//! The native printer.

use crate::{native, read};
use shoq_format::{Logic, Printer, Problem, Question, Statement, Task};

#[test]
fn a_tidy_text_prints_as_it_is() {
    for text in [
        "r <= s; * <= r; transitive s; reflexive r;",
        "r(a, b); *(a, b); a = b; a != b; a : <>{b}; a : <r>_1 {b}; a : [r]~{b};",
        "axiom p -> q; p | q | u; p & (q | u); ~(p <-> q); true & (p <-> q);",
        "@a ~p; []_2 <*>false; ~exactly(2, r, p & q);",
        r#""http://example.org/a#b" : "true" & "a\"\\\n\t" & "\u{1b}[2J" & größe';"#,
    ] {
        assert_eq!(native(text), text);
    }
}

#[test]
fn shared_operands_are_printed_once() {
    let equivalences = (0..200).map(|n| format!("p{n}")).collect::<Vec<_>>().join(" <-> ") + ";";
    let counts = format!("{}p{};", "exactly(2, r, ".repeat(200), ")".repeat(200));
    for text in [equivalences, counts] {
        let printed = native(&text);
        assert!(printed.len() < 2 * text.len());
        assert_eq!(read(&printed).exprs.rows(), read(&text).exprs.rows());
    }
}

#[test]
fn clipping_stops_before_an_astronomic_text() {
    let mut problem = Problem::default();
    let (role, mut expr) = (problem.role("r"), problem.prop("p"));
    for _ in 0..200 {
        let twice = [problem.exprs.diamond(role, 0, expr), problem.exprs.boxed(role, 0, expr)];
        expr = problem.exprs.and(twice);
    }
    let printer = Printer::new(&problem.signature, &problem.exprs);
    assert_eq!(Printer::clipped(printer.expr(expr), 9), "<r>(<r>(<…");
    assert_eq!(Printer::clipped("abc", 3), "abc");
}

#[test]
fn reserved_names_become_names_that_the_problem_lacks() {
    let task = Task::new(read("root : <r>p; []p;"), Question::Valid, Logic::KT).unwrap();
    let text = Printer::text_of(task.problem());
    assert_eq!(text, "root : <r>p;\nroot_1 : <r_2>~p;\nreflexive r;\nreflexive r_2;\n");
}

#[test]
fn any_names_read_back_as_themselves() {
    let names = ["cat", "c\u{430}t", "caf\u{e9}", "cafe\u{301}", "a b", "a\u{a0}b", "a\tb", "\r"];
    let mut problem = Problem::default();
    for name in names {
        let prop = problem.prop(name);
        problem.add(Statement::Formula(prop));
    }
    let props = read(&Printer::text_of(&problem)).signature.props;
    assert_eq!(props.iter().map(|prop| props.name(prop)).collect::<Vec<_>>(), names);
}

#[test]
fn labels_stand_in_for_names() {
    let problem = read("a : <r>p & q;");
    let printer = Printer::new(&problem.signature, &problem.exprs)
        .with_labels(|name| (name == "p").then_some("red wine"));
    let shown = printer.statement(problem.entries[0].statement).to_string();
    assert_eq!(shown, "a : <r>\"red wine\" & q");
}
