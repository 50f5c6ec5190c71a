//! A problem that is printed and read again has the same statements, up to the nesting of
//! conjunctions, and its text grows at most in proportion.
#![no_main]

use shoq_format::certificate::{Rename, Renaming};
use shoq_format::{Expr, Node, Printer, Problem, Reader, Statement, Syntax};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for syntax in [Syntax::Native, Syntax::InToHyLo, Syntax::Lwb] {
        let mut reader = Reader::default();
        reader.syntax = Some(syntax);
        reader.read_bytes("input", bytes).iter().flatten().for_each(reprint);
    }
});

fn reprint(problem: &Problem) {
    let text = Printer::text_of(problem);
    assert!(text.len() <= 20 * problem.sources[0].text().len(), "the text blows up");
    let again = Reader::default().read_str(&text).unwrap_or_else(|error| panic!("{error}"));
    let mut shared = Problem::default();
    assert_eq!(flattened(problem, &mut shared), flattened(&again[0], &mut shared), "{text}");
}

/// The statements of `problem` in the tables of `shared`, with no conjunction as a conjunct.
fn flattened(problem: &Problem, shared: &mut Problem) -> Vec<Statement> {
    let (from, to) = (&problem.signature, &mut shared.signature);
    let mut renaming = Renaming {
        props: from.props.iter().map(|it| to.props.intern(from.props.name(it))).collect(),
        roles: from.roles.iter().map(|it| to.roles.intern(from.roles.name(it))).collect(),
        nominals: from
            .nominals
            .iter()
            .map(|it| to.nominals.intern(from.nominals.name(it)))
            .collect(),
        exprs: Vec::new(),
    };
    for row in 0..problem.exprs.rows() {
        let mut node = problem.exprs.owned_node(Expr::from_row(row));
        node.rename(&mut &renaming).expect("parts come before the whole");
        if let Node::And(parts) = &mut node {
            let conjuncts = |&part| shared.exprs.as_and(part).unwrap_or(&[part]).to_vec();
            *parts = parts.iter().flat_map(conjuncts).collect();
        }
        renaming.exprs.push(shared.exprs.build(node));
    }
    let mut statements: Vec<_> = problem.entries.iter().map(|entry| entry.statement).collect();
    statements.rename(&mut &renaming).expect("a statement is of its problem");
    statements
}
