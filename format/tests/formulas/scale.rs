//! Deep and long inputs, and the limits on them.

use crate::read;
use shoq_format::{Cause, Printer, Reader, Statement, limits};

const DEPTH: usize = 100_000;

#[test]
fn deep_modalities_are_read_and_printed() {
    let closing = ")".repeat(DEPTH);
    for text in [
        format!("{}p{closing};", "~<r>(".repeat(DEPTH)),
        format!("begin {}p1{closing} end", "-[r1](".repeat(DEPTH)),
        format!("title\nbegin\n1: {}p0{closing}\nend", "~dia(".repeat(DEPTH)),
    ] {
        let again = read(&Printer::text_of(&read(&text)));
        assert_eq!(again.exprs.rows(), DEPTH + 2);
    }
}

#[test]
fn a_deep_chain_is_one_row_however_it_leans() {
    let each = |piece: fn(usize) -> String| (0..DEPTH).map(piece).collect::<String>();
    for text in [
        format!("{}q{};", each(|n| format!("(p{n} & ")), ")".repeat(DEPTH)),
        format!("{}q{};", "~~(".repeat(DEPTH), each(|n| format!(" | p{n})"))),
        format!("{}q;", each(|n| format!("p{n} -> "))),
    ] {
        let problem = read(&text);
        let Statement::Formula(chain) = problem.entries[0].statement else { panic!("no formula") };
        assert_eq!(
            (problem.exprs.parts(chain).len(), problem.exprs.rows()),
            (DEPTH + 1, DEPTH + 3)
        );
    }
}

#[test]
fn nesting_has_a_limit() {
    let error = Reader::default().read_str(&"(".repeat(limits::NESTING + 1)).unwrap_err();
    assert!(matches!(error.cause, Cause::Limit(_, "levels of nesting")));
}

#[test]
fn a_file_has_a_limit() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("sparse");
    std::fs::File::create(&path).unwrap().set_len(limits::FILE_BYTES as u64 + 1).unwrap();
    let error = Reader::default().read_path(&path).unwrap_err();
    std::fs::remove_file(path).unwrap();
    assert!(matches!(error.cause, Cause::Limit(_, "bytes in a file")));
}

#[test]
fn a_stream_has_a_limit() {
    let endless = std::io::repeat(b' ');
    let error = Reader::default().read_bytes("pipe", endless).unwrap_err();
    assert!(matches!(error.cause, Cause::Limit(limit, _) if limit == limits::STREAM_BYTES as u64));
}
