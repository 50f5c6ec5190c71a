//! What well-formed texts mean.

use crate::{native, read, reader};
use shoq_format::{Expr, Origin, Problem, Reader, Role, Signature, Span, Statement, Syntax};

/// Whether two native expressions are one row of the table.
fn same(left: &str, right: &str) -> bool {
    let problem = read(&format!("{left}; {right};"));
    problem.entries[0].statement == problem.entries[1].statement
}

fn text_at(problem: &Problem, span: Span) -> &str {
    &problem.sources[0].text()[span.start as usize..span.end as usize]
}

#[test]
fn each_native_statement() {
    let mut problem =
        read("r <= s; transitive s; reflexive r; axiom p; a : p; r(a, b); a = b; a != b; ~p;");
    let (r, s, p) = (problem.role("r"), problem.role("s"), problem.prop("p"));
    let (a, b) = (problem.nominal("a"), problem.nominal("b"));
    let is_b = problem.exprs.nominal(b);
    let expected = [
        Statement::Inclusion(r, s),
        Statement::Transitive(s),
        Statement::Reflexive(r),
        Statement::Axiom(p),
        Statement::Assertion(a, p),
        Statement::Assertion(a, problem.exprs.diamond(r, 0, is_b)),
        Statement::Assertion(a, is_b),
        Statement::Assertion(a, !is_b),
        Statement::Formula(!p),
    ];
    assert_eq!(problem.entries.iter().map(|entry| entry.statement).collect::<Vec<_>>(), expected);
}

#[test]
fn each_native_operator() {
    let mut problem = read(
        "true; false; <r>_2 p; [r]_2 p; <>p; [*]p; @a p; p & q; p | q; p -> q; p <-> q;
         atleast(3, r, p); atmost(3, r, p); exactly(3, r, p); <r>_1000000000000000000 p;",
    );
    let (r, default) = (problem.role("r"), problem.role(Signature::DEFAULT_ROLE));
    let (p, q, a) = (problem.prop("p"), problem.prop("q"), problem.nominal("a"));
    let exprs = &mut problem.exprs;
    let expected = [
        Expr::TRUE,
        Expr::FALSE,
        exprs.diamond(r, 2, p),
        exprs.boxed(r, 2, p),
        exprs.diamond(default, 0, p),
        exprs.boxed(Role::UNIVERSAL, 0, p),
        exprs.at(a, p),
        exprs.and([p, q]),
        exprs.or([p, q]),
        exprs.or([!p, q]),
        exprs.iff(p, q),
        exprs.diamond(r, 2, p),
        exprs.boxed(r, 3, !p),
        exprs.exactly(3, r, p),
        exprs.diamond(r, 10u64.pow(18), p),
    ];
    let found: Vec<_> = problem.entries.iter().map(|entry| entry.statement).collect();
    assert_eq!(found, expected.map(Statement::Formula));
}

#[test]
fn precedence_and_grouping() {
    assert!(same("~p & <r>q & @a u", "(~p) & (<r>q) & (@a u)"));
    assert!(same("p | q & u", "p | (q & u)"));
    assert!(same("p & q | u", "(p & q) | u"));
    assert!(same("p | q -> u", "(p | q) -> u"));
    assert!(same("p -> q -> u", "p -> (q -> u)"));
    assert!(same("p -> q <-> u -> w", "(p -> q) <-> (u -> w)"));
    assert!(same("p <-> q <-> u", "(p <-> q) <-> u"));
    assert!(!same("p -> q -> u", "(p -> q) -> u"));
    assert!(!same("<r>p & q", "<r>(p & q)"));
}

#[test]
fn chains_are_one_row_and_nothing_else_is_simplified() {
    assert!(same("(p & q) & (u & w)", "w & (u & (q & p))"));
    assert!(same("p & ~(q | ~(u & w))", "p & ~q & u & w"));
    assert!(same("p & q -> u | w", "~p | ~q | u | w"));
    assert!(same("~~p & p", "p"));
    assert!(!same("p & true", "p"));
    assert!(!same("p & ~p", "false"));
    assert!(!same("u & (p <-> q)", "u & (p -> q) & (q -> p)"));
    assert!(!same("u & exactly(1, r, p)", "u & atleast(1, r, p) & atmost(1, r, p)"));
}

#[test]
fn symbols_stand_for_their_ascii_forms() {
    assert_eq!(
        native("r ⊑ s; a ≠ b; ¬p ∧ ⟨r⟩_1 ⊤ ∨ ◇⊥ → □_2 q ↔ p;"),
        native("r <= s; a != b; ~p & <r>_1 true | <>false -> []_2 q <-> p;")
    );
}

#[test]
fn a_name_has_its_kind_from_its_place() {
    let signature = read("x : <x>x & {x};").signature;
    assert_eq!((signature.props.len(), signature.roles.len(), signature.nominals.len()), (1, 2, 1));
    assert_eq!(
        native("axiom : atleast & <transitive>\"true\"; reflexive <= exactly;"),
        r#""axiom" : "atleast" & <"transitive">"true"; "reflexive" <= "exactly";"#
    );
}

#[test]
fn quotes_and_accents_do_not_make_a_new_name() {
    assert!(same("p", "\"p\""));
    assert!(same("caf\u{e9}", "cafe\u{301}"));
    assert!(same("\"caf\u{e9} \\t\"", "\"cafe\u{301} \\t\""));
    assert!(same("caf\u{e9}", r#""caf\u{e9}""#));
    assert!(!same("caf\u{e9}", r#""cafe\u{301}""#));
    assert!(read(r##""a\"b\\c\n#;";"##).signature.props.find("a\"b\\c\n#;").is_some());
    assert_eq!(read("p1 & pl & pI & हिन्दी & 名前';").signature.props.len(), 5);
}

#[test]
fn a_comment_ends_with_any_kind_of_line() {
    for end in ["\n", "\r", "\r\n", "\u{85}", "\u{2028}", "\u{2029}"] {
        assert_eq!(native(&format!("p; # q;{end}~p; # u;")), "p; ~p;");
    }
}

#[test]
fn statements_and_grades_keep_their_places() {
    let problem = read("# a note\n  a : <r>p &\n [r]_2 q ;exactly(1, r, p);");
    let origins = problem.entries.iter().map(|entry| match entry.origin {
        Origin::Text(span) => text_at(&problem, span),
        _ => panic!("no span"),
    });
    assert_eq!(origins.collect::<Vec<_>>(), ["a : <r>p &\n [r]_2 q ;", "exactly(1, r, p);"]);
    let graded: Vec<_> = problem.graded.iter().map(|&(_, span)| text_at(&problem, span)).collect();
    assert_eq!(graded, ["[r]_2", "exactly(1, r,"]);
}

#[test]
fn intohylo() {
    for (text, meaning) in [
        ("begin end", ""),
        ("begin ~p1; -P1; !v15; end", "~p1; ~p1; ~v15;"),
        ("begin p1 ^ p2 v v3 end", "p1 & p2 | v3;"),
        ("begin p1 --> p2 <--> p1 -> p3 end", "p1 -> p2 <-> p1 -> p3;"),
        ("begin [R1]<r1>[]<> box dia true end", "[r1]<r1>[]<>[]<>true;"),
        ("begin A E false end", "[*]<*>false;"),
        ("begin n1: p1 & @ N1 n2 end", "@n1 p1 & @n1 {n2};"),
        ("{ end; } begin { D } p1 end { p2 }", "p1;"),
    ] {
        assert_eq!(native(text), native(meaning), "{text}");
    }
}

#[test]
fn a_text_without_a_frame_is_native_if_it_can_be() {
    assert_eq!(native("n1 : p1 | n2;"), "n1 : p1 | n2;");
    assert_eq!(native("n1 : p1 | n2"), native("@n1 p1 | {n2};"));
    assert_eq!(native("-p1; <r1>p1;"), "~p1; <r1>p1;");
    assert_eq!(native("begin : end;"), "begin : end;");
    assert_eq!(native("Prefix(a, b); Class: p;"), "Prefix(a, b); Class : p;");
    assert_eq!(reader(Syntax::InToHyLo).read_str("n1;").unwrap()[0].signature.nominals.len(), 1);
}

#[test]
fn lwb_gives_a_problem_for_each_formula() {
    let text = "title: 2 formulas\n\nbegin\n1: box p0 v\n  dia ~p1\n\n7 : true\nend\n\n";
    let problems = Reader::default().read_str(text).unwrap();
    let found: Vec<_> =
        problems.iter().map(|it| (it.index, shoq_format::Printer::text_of(it))).collect();
    assert_eq!(found, [(Some(1), native("[]p0 | <>~p1;") + "\n"), (Some(7), "true;\n".into())]);
}

#[test]
fn with_an_index_only_that_formula_is_parsed() {
    let mut reader = Reader::default();
    reader.index = Some(2);
    let problems = reader.read_str("begin\n1: ((\n2: p0\n3: ?\nend").unwrap();
    assert_eq!((problems.len(), problems[0].index, problems[0].entries.len()), (1, Some(2), 1));
}

#[test]
fn syntaxes_are_parsed_from_their_names() {
    for &syntax in Syntax::ALL {
        assert_eq!(syntax.to_string().parse(), Ok(syntax));
    }
    assert!("owl".parse::<Syntax>().unwrap_err().contains("owlxml"));
}
