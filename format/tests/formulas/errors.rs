//! One small case for each error.

use crate::{read, reader, summary};
use shoq_format::{Cause, Logic, Question, Reader, Syntax, Task, TaskError};

#[track_caller]
fn refused(reader: &Reader, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let found = summary(&reader.read_str(text).expect_err(text));
        assert!(found.starts_with(expected), "{text:?} gives {found:?}");
    }
}

#[test]
fn native() {
    refused(
        &Reader::default(),
        &[
            ("a : p", "1:6: expected `;`, found the end of the text"),
            ("p; q\n\n", "1:5: expected `;`, found the end of the text"),
            ("p q;", "1:3: expected `;`, found `q`"),
            ("p ^ q;", "1:3: expected `;`, found `^`"),
            ("p);", "1:2: expected `;`, found `)`"),
            (";", "1:1: expected an expression, found `;`"),
            ("p &\n é & ;", "2:6: expected an expression, found `;`"),
            ("1p;", "1:1: expected an expression, found `1p`"),
            ("“p”;", "1:1: expected an expression, found `“` (U+201C)"),
            ("p\u{200b};", "1:2: expected `;`, found the invisible character U+200B"),
            ("p & (q;", "1:5: this parenthesis is never closed"),
            ("(p q);", "1:4: expected a connective or `)`, found `q`"),
            ("<r p;", "1:4: expected `>`"),
            ("[r>p;", "1:3: expected `]`"),
            ("<1>p;", "1:2: expected a role"),
            ("<r>_ p;", "1:6: expected a number"),
            ("<r>_-1 p;", "1:5: expected a number"),
            ("<r>_1000000000000000001 p;", "1:5: past the limit of 1000000000000000000"),
            ("atmost(99999999999999999999, r, p);", "1:8: past the limit"),
            ("atleast(2 r, p);", "1:11: expected `,`"),
            ("atleast(2, r p);", "1:14: expected `,`"),
            ("atleast(2, r, p;", "1:1: this parenthesis is never closed"),
            ("{a;", "1:3: expected `}`"),
            ("p & {};", "1:6: expected the name of a state"),
            ("@(p);", "1:2: expected the name of a state"),
            ("r(a);", "1:4: expected `,`"),
            ("r(a, b, c);", "1:7: expected `)`"),
            ("a = ;", "1:5: expected the name of a state"),
            ("* : p;", "1:1: expected the name of a state"),
            ("r <= ;", "1:6: expected a role"),
            ("transitive;", "1:11: expected a role"),
            ("axiom;", "1:6: expected an expression"),
            ("\"p;\nq\";", "1:1: this quoted name is never closed"),
            ("\"\";", "1:1: a name cannot be empty"),
            (r#""\q";"#, "1:3: expected one of the escapes"),
            (r#""\u{d800}";"#, "1:3: expected one of the escapes"),
            (r#""\u{+41}";"#, "1:3: expected one of the escapes"),
            (r#""\u{0}root" : p;"#, "1:3: a NUL character is not allowed"),
            ("p;\n\"\0\";", "2:2: a NUL character is not allowed"),
        ],
    );
}

#[test]
fn names_that_look_the_same() {
    refused(
        &Reader::default(),
        &[
            ("cat & ~c\u{430}t;", "1:8: the name c\u{430}t looks like cat"),
            ("c\u{430}t & ~cat;", "1:1: the name c\u{430}t looks like cat"),
            ("\u{43e} & \u{3bf};", "1:5: the name \u{3bf} looks like \u{43e}"),
            ("<r>p & [\"r\u{200b}\"]p;", "1:9: the name r\\u{200b} looks like r"),
            ("\"a b\" = \"a\u{a0}b\";", "1:9: the name a\u{a0}b looks like a b"),
            ("p & p\u{fe0f};", "1:5: the name p\\u{fe0f} looks like p"),
        ],
    );
    assert!(Reader::default().read_str(r#"cat & "c\u{430}t";"#).is_ok());
    assert!(Reader::default().read_str("cat : c\u{430}t;").is_ok());
}

#[test]
fn a_claim_cannot_bring_a_name_that_looks_like_the_problems() {
    let entails = |premises, claims| {
        Task::new(read(premises), Question::Entails(Box::new(read(claims))), Logic::K).err()
    };
    let (latin, mixed) = ("cat", "c\u{430}t");
    let expected = |new: &str, old: &str| Some(TaskError::LookAlike(new.into(), old.into()));
    assert_eq!(entails("cat;", "c\u{430}t;"), expected(mixed, latin));
    assert_eq!(entails("c\u{430}t : p;", "cat : p;"), expected(latin, mixed));
    assert_eq!(entails("<cat>p;", "<c\u{430}t>p;"), expected(mixed, latin));
    assert_eq!(entails("c\u{430}t;", "c\u{430}t & dog;"), None);
}

#[test]
fn intohylo() {
    refused(
        &Reader::default(),
        &[
            ("begin p1", "1:9: expected a connective, `;` or `end`, found the end"),
            ("begin p1;", "1:10: expected a formula, found the end"),
            ("begin p1 & end", "1:12: expected a formula, found `end`"),
            ("begin p1 v2 end", "1:10: expected a connective, `;` or `end`, found `v2`"),
            ("begin p1 # p2 end", "1:10: expected a connective, `;` or `end`, found `#`"),
            ("begin p1 end p2", "1:14: expected nothing after `end`"),
            ("begin { p1 end", "1:7: this comment is never closed"),
            ("begin @ p1 p2 end", "1:9: expected a nominal"),
            ("begin <r1 p1 end", "1:11: expected `>`"),
            ("begin Ap1 end", "1:7: `Ap1` could be a name or a formula"),
            ("begin p1vp2 end", "1:7: `p1vp2` could be a name or a formula"),
            ("begin D p1 end", "1:7: beyond the logic: the difference modalities"),
            ("begin B p1 end", "1:7: beyond the logic: the difference modalities"),
            ("begin <-r1>p1 end", "1:8: beyond the logic: the converse"),
            ("begin [r1-]p1 end", "1:10: beyond the logic: the converse"),
            ("begin down (x1 p1) end", "1:7: beyond the logic: the binder `down`"),
            ("-p1 & ", "1:6: expected a formula"),
            ("D p1", "1:1: beyond the logic: the difference modalities"),
        ],
    );
}

#[test]
fn lwb() {
    refused(
        &reader(Syntax::Lwb),
        &[
            ("p0", "1:1: expected a title line, `begin` and a numbered formula"),
            ("t\nbegin\n1: p0\n", "3:6: expected `end` as the last line"),
            ("t\nbegin\n1 p0\nend", "3:3: expected `:`"),
            ("t\nbegin\n1: p0\n1: p1\nend", "4:1: two formulas have the number 1"),
            ("t\nbegin\n1: p0\n: p1\nend", "3:5: expected a new line before the number"),
            ("t\nbegin\n1: p0 | p1\nend", "3:7: expected a connective or the next formula"),
            ("t\nbegin\n1: p0\np1\nend", "4:1: expected a connective or the next formula"),
            ("t\nbegin\n1: p0 &\n2: p1\nend", "3:8: expected a formula"),
            ("t\nbegin\n1: boxp0\nend", "3:4: `boxp0` could be a name or a formula"),
        ],
    );
}

#[test]
fn an_index_must_name_a_formula() {
    let mut reader = Reader::default();
    reader.index = Some(2);
    let cause = |text| reader.read_str(text).unwrap_err().cause;
    assert!(matches!(cause("t\nbegin\n1: p0\nend"), Cause::NoSuchIndex(2)));
    assert!(matches!(cause("p;"), Cause::NotNumbered));
}

#[test]
fn a_message_shows_the_line_safely() {
    let error =
        Reader::default().read_bytes("a\x1b.shoq", &b"p;\n\tq ? \x1b[2J;\n"[..]).unwrap_err();
    let expected = "a\\u{1b}.shoq:2:4: expected `;`, found `?`\n 2 |  q ? \\u{1b}[2J;\n   |    ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn a_message_clips_a_long_line() {
    let side = "p & ".repeat(1000);
    let message = Reader::default().read_str(&format!("{side}?{side};")).unwrap_err().to_string();
    let lines: Vec<_> = message.lines().collect();
    assert!(lines[0].starts_with("<text>:1:4001: "));
    assert!(lines[1].len() < 140 && lines[1].starts_with(" 1 | ...") && lines[1].ends_with("..."));
    assert_eq!(lines[1].find('?'), lines[2].find('^'));
}

#[cfg(not(feature = "owl"))]
#[test]
fn owl_needs_its_feature() {
    let error = Reader::default().read_str("Ontology(<urn:a>)").unwrap_err();
    assert!(matches!(error.cause, Cause::NoOwlReader(Syntax::Functional)));
}
