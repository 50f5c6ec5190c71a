//! The readers of the native syntax, InToHyLo and LWB, and the native printer.

mod decoding;
mod errors;
mod meaning;
mod printing;
mod scale;

use shoq_format::{Printer, Problem, ReadError, Reader, Syntax};

fn reader(syntax: Syntax) -> Reader {
    let mut reader = Reader::default();
    reader.syntax = Some(syntax);
    reader
}

/// The one problem of a text whose syntax is recognised.
fn read(text: &str) -> Problem {
    let mut problems = Reader::default().read_str(text).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(problems.len(), 1);
    problems.remove(0)
}

/// The statements of a text, in the native syntax and on one line.
fn native(text: &str) -> String {
    Printer::text_of(&read(text)).trim_end().replace('\n', " ")
}

/// The line, column and cause of an error.
fn summary(error: &ReadError) -> String {
    let place = error.place.as_ref().map(|place| format!("{}:{}: ", place.line, place.column));
    format!("{}{}", place.unwrap_or_default(), error.cause)
}
