//! The bytes of a certificate.

use crate::draft::{Draft, task};
use shoq_check::{Checker, Reason};
use shoq_format::certificate::{DecodeError, DecodeError::*};
use shoq_format::{Certificate, Question, Verdict};

const SPECIFICATION: &str = include_str!("../../../docs/certificates.md");

/// The length of the magic, the version and the size.
const PREAMBLE: usize = 20;

/// The lines of the specification's code block in this language.
fn block(language: &str) -> impl Iterator<Item = &'static str> {
    let start = format!("```{language}");
    SPECIFICATION
        .lines()
        .skip_while(move |line| *line != start)
        .skip(1)
        .take_while(|it| *it != "```")
}

/// The example's bytes, each line of which ends in a comment.
fn example() -> Vec<u8> {
    let pairs = block("hex").flat_map(|line| line.split('#').next().unwrap().split_whitespace());
    pairs.map(|pair| u8::from_str_radix(pair, 16).unwrap()).collect()
}

fn check(bytes: Vec<u8>) -> Result<Verdict, DecodeError> {
    let problem: String = block("shoq").map(|line| format!("{line}\n")).collect();
    let task = task(&problem, Question::Satisfiable);
    match Checker::new(&task).verdict(&Certificate::from_bytes(bytes)?) {
        Ok(verdict) => Ok(verdict),
        Err(rejection) => match rejection.reason {
            Reason::Undecodable(error) => Err(error),
            other => panic!("{other}"),
        },
    }
}

/// The bytes, with a size that fits them.
fn resized(mut bytes: Vec<u8>) -> Vec<u8> {
    let size = (bytes.len() - PREAMBLE) as u64;
    bytes[PREAMBLE - 8..PREAMBLE].copy_from_slice(&size.to_le_bytes());
    bytes
}

/// The example with these bytes before its last record.
fn with_record(record: &[u8]) -> Vec<u8> {
    let bytes = example();
    resized([&bytes[..bytes.len() - 1], record, &[0]].concat())
}

#[test]
fn the_example_of_the_specification_verifies() {
    assert_eq!(check(example()), Ok(Verdict::Unsat));
}

#[test]
fn other_files_and_versions_are_refused() {
    assert_eq!(check(b"a : p;".to_vec()), Err(NotACertificate));
    assert_eq!(check(Vec::new()), Err(NotACertificate));
    for version in [0, 2, 0x0100_0001] {
        let mut bytes = example();
        bytes[8..12].copy_from_slice(&u32::to_le_bytes(version));
        assert_eq!(check(bytes), Err(Version(version)));
    }
}

#[test]
fn no_prefix_verifies_whatever_size_it_states() {
    let bytes = example();
    for length in 8..bytes.len() {
        assert_eq!(check(bytes[..length].to_vec()), Err(Truncated));
        if length >= PREAMBLE {
            assert_eq!(check(resized(bytes[..length].to_vec())), Err(Truncated));
        }
    }
}

#[test]
fn nothing_follows_the_end() {
    assert_eq!(check([example(), vec![0]].concat()), Err(Trailing));
    assert_eq!(check(with_record(&[0])), Err(Trailing));
}

#[test]
fn a_stated_length_is_not_believed() {
    let endless = [253, 255, 255, 255, 255, 255, 255, 255, 127];
    for record in [1, 5, 7, 8] {
        assert_eq!(check(with_record(&[&[record][..], &endless].concat())), Err(Truncated));
    }
    let mut bytes = example();
    bytes[PREAMBLE - 8..PREAMBLE].fill(0xff);
    assert_eq!(check(bytes), Err(Truncated));
}

#[test]
fn what_is_unknown_is_no_hole() {
    let offset = example().len() - 1;
    let unknown_record = [10];
    let unknown_expression = [4, 6];
    let unknown_rule = [5, 0, 1, 16];
    let invalid_text = [1, 1, 0xff];
    let wide_lemma_number = [7, 1, 253, 0, 0, 0, 0, 1, 0, 0, 0];
    for record in
        [&unknown_record[..], &unknown_expression, &unknown_rule, &invalid_text, &wide_lemma_number]
    {
        assert_eq!(check(with_record(record)), Err(Damaged(offset)));
    }
}

#[test]
fn a_number_may_be_longer_than_it_needs() {
    assert_eq!(check(with_record(&[7, 251, 0, 0])), Ok(Verdict::Unsat));
}

#[test]
fn records_stop_at_the_first_error() {
    let certificate = Certificate::from_bytes(with_record(&[10])).unwrap();
    let (_, records) = certificate.open().unwrap();
    assert_eq!(records.take(100).filter(Result::is_err).count(), 1);
}

#[test]
fn certificates_can_follow_each_other() {
    let (_, other) = Draft::satisfaction("").model("1").finish();
    let both = [&example(), other.as_bytes()].concat();
    let expected = vec![Certificate::from_bytes(example()).unwrap(), other];
    assert_eq!(Certificate::sequence(&both), Ok(expected));
    assert_eq!(Certificate::sequence(&both[..both.len() - 1]), Err(Truncated));
    assert_eq!(Certificate::sequence(&[&both, &b"\n"[..]].concat()), Err(Trailing));
    assert_eq!(Certificate::sequence(&[]), Err(NotACertificate));
    assert_eq!(Certificate::from_bytes(both), Err(Trailing));
}
