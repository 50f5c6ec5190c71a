//! LWB: a title line, `begin`, numbered formulas, `end`. Each formula is a problem of its own.

use super::cursor::{Comments, Cursor};
use super::error::{Cause, Fault};
use super::formula::{Connective, Dialect, Opening, Parser};
use super::intohylo::common_word;
use crate::Problem;
use std::collections::HashSet;
use std::ops::Range;

/// The offset of the first formula's number, if the text opens as an LWB file does.
pub(super) fn first_number(text: &str) -> Option<usize> {
    let title = text.len() - text.trim_start().len();
    let after_title = title + text[title..].find('\n').unwrap_or(0);
    [after_title, title].into_iter().find_map(|start| {
        let mut cursor = Cursor::new(text, Comments::Never);
        cursor.at = start;
        (cursor.eat_word("begin") && cursor.skip_blanks().is_ascii_digit()).then_some(cursor.at)
    })
}

/// Parses the formula with the number `index`, or all of them.
pub(super) fn parse(text: &str, index: Option<u64>) -> Result<Vec<Problem>, Fault> {
    let mut formulas = split(text)?;
    if let Some(index) = index {
        formulas.retain(|&(number, _)| number == index);
        if formulas.is_empty() {
            return Err(Fault::new(text.trim_end().len(), Cause::NoSuchIndex(index)));
        }
    }
    formulas.into_iter().map(|(number, range)| formula(text, number, range)).collect()
}

/// Finds the number and extent of each formula, by the colons: no formula holds one.
fn split(text: &str) -> Result<Vec<(u64, Range<usize>)>, Fault> {
    let mut cursor = Cursor::new(text, Comments::Never);
    cursor.at = first_number(text)
        .ok_or_else(|| cursor.expected("a title line, `begin` and a numbered formula"))?;
    let body = text.trim_end().strip_suffix("end").filter(|it| it.ends_with(char::is_whitespace));
    let body = body.ok_or_else(|| Fault::expected(text, text.len(), "`end` as the last line"))?;
    let mut formulas = Vec::new();
    let mut seen = HashSet::new();
    while cursor.at < body.len() {
        let label = cursor.at;
        let number = cursor.number()?;
        if !seen.insert(number) {
            let cause = Cause::Malformed(format!("two formulas have the number {number}"));
            return Err(Fault::new(label, cause));
        }
        cursor.expect(":")?;
        let start = cursor.at;
        cursor.at = match cursor.rest().split_once(':') {
            Some((before, _)) => {
                start + before.trim_end().trim_end_matches(|c: char| c.is_ascii_digit()).len()
            }
            None => body.len(),
        };
        formulas.push((number, start..cursor.at));
        if !cursor.since(start).ends_with(char::is_whitespace) {
            return Err(cursor.expected("a new line before the number of a formula"));
        }
    }
    Ok(formulas)
}

fn formula(text: &str, number: u64, range: Range<usize>) -> Result<Problem, Fault> {
    let mut parser = Parser::new(Cursor::new(&text[..range.end], Comments::Never), Lwb);
    parser.cursor.at = range.start;
    parser.formula()?;
    if parser.cursor.at < range.end {
        return Err(parser.cursor.expected("a connective or the next formula"));
    }
    parser.problem.index = Some(number);
    Ok(parser.problem)
}

struct Lwb;

impl Dialect for Lwb {
    #[inline]
    fn opening(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Opening, Fault> {
        let start = *cursor;
        if cursor.take("~") {
            Ok(Opening::Not)
        } else {
            common_word(cursor.word(), &start, problem)
        }
    }

    #[inline]
    fn connective(cursor: &mut Cursor) -> Option<Connective> {
        match cursor.peek() {
            b'&' if cursor.take("&") => Some(Connective::And),
            b'v' if cursor.eat_word("v") => Some(Connective::Or),
            b'-' if cursor.take("->") => Some(Connective::Implies),
            b'<' if cursor.take("<->") => Some(Connective::Iff),
            _ => None,
        }
    }
}
