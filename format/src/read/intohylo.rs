//! InToHyLo: formulas separated by semicolons, usually between `begin` and `end`.

use super::cursor::{Comments, Cursor};
use super::error::{Cause, Fault};
use super::formula::{Connective, Dialect, Opening, Parser, Prefix};
use crate::{Expr, Problem, Role, Signature};
use std::borrow::Cow;

pub(super) fn parse(text: &str) -> Result<Problem, Fault> {
    let mut parser = Parser::new(Cursor::new(text, Comments::Braces), InToHyLo::default());
    let is_framed = parser.cursor.eat_word("begin");
    let ends = |cursor: &mut Cursor| {
        if is_framed { cursor.eat_word("end") } else { cursor.skip_blanks() == 0 }
    };
    while !ends(&mut parser.cursor) {
        parser.formula()?;
        if !parser.cursor.eat(";") && !ends(&mut { parser.cursor }) {
            let next = if is_framed { "a connective, `;` or `end`" } else { "a connective or `;`" };
            return Err(parser.cursor.expected(next));
        }
    }
    match parser.cursor.skip_blanks() {
        0 => Ok(parser.problem),
        _ => Err(parser.cursor.expected("nothing after `end`")),
    }
}

#[derive(Default)]
struct InToHyLo {
    /// The text and role of the last modality. Most files have one role, and little else.
    last: Option<(String, Role)>,
}

impl Dialect for InToHyLo {
    #[inline]
    fn opening(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Opening, Fault> {
        let first = cursor.peek();
        if !matches!(first, b'~' | b'-' | b'!' | b'<' | b'[' | b'@') {
            return named(cursor, problem);
        }
        cursor.at += 1;
        Ok(Opening::Prefix(match first {
            b'<' => Prefix::Diamond(self.role(cursor, problem, ">")?, 0),
            b'[' => Prefix::Box(self.role(cursor, problem, "]")?, 0),
            b'@' => {
                cursor.skip_blanks();
                if !is_numbered({ *cursor }.word(), b'n') {
                    return Err(cursor.expected("a nominal, such as `n1`"));
                }
                Prefix::At(problem.nominal(&lower_case(cursor.word(), b'n')))
            }
            _ => return Ok(Opening::Not),
        }))
    }

    #[inline]
    fn connective(cursor: &mut Cursor) -> Option<Connective> {
        match cursor.peek() {
            b'&' | b'^' if cursor.take("&") || cursor.take("^") => Some(Connective::And),
            b'|' | b'v' if cursor.take("|") || cursor.eat_word("v") => Some(Connective::Or),
            b'-' if cursor.take("->") || cursor.take("-->") => Some(Connective::Implies),
            b'<' if cursor.take("<->") || cursor.take("<-->") => Some(Connective::Iff),
            _ => None,
        }
    }
}

impl InToHyLo {
    /// Reads the inside of a modality, and the bracket that closes it.
    #[inline]
    fn role(
        &mut self,
        cursor: &mut Cursor,
        problem: &mut Problem,
        close: &str,
    ) -> Result<Role, Fault> {
        cursor.skip_blanks();
        let word = cursor.word();
        if cursor.skip_blanks() == b'-' && !(word.is_empty() && cursor.rest().starts_with("->")) {
            return Err(unsupported(cursor.at, "the converse of a role"));
        }
        cursor.expect(close)?;
        Ok(match &self.last {
            Some((text, role)) if text.bytes().eq(word.bytes()) => *role,
            _ => {
                let name = if word.is_empty() { Signature::DEFAULT_ROLE } else { word };
                let role = problem.role(&lower_case(name, b'r'));
                let last = self.last.get_or_insert((String::new(), role));
                word.clone_into(&mut last.0);
                last.1 = role;
                role
            }
        })
    }
}

/// Reads an atom or an operator that is written as a word.
#[inline]
fn named(cursor: &mut Cursor, problem: &mut Problem) -> Result<Opening, Fault> {
    let start = *cursor;
    Ok(match cursor.word() {
        "A" => Opening::Prefix(Prefix::Box(Role::UNIVERSAL, 0)),
        "E" => Opening::Prefix(Prefix::Diamond(Role::UNIVERSAL, 0)),
        "D" | "B" => return Err(unsupported(start.at, "the difference modalities `D` and `B`")),
        "down" => return Err(unsupported(start.at, "the binder `down`")),
        word if is_numbered(word, b'n') => {
            let name = problem.nominal(&lower_case(word, b'n'));
            if cursor.eat(":") {
                Opening::Prefix(Prefix::At(name))
            } else {
                Opening::Atom(problem.exprs.nominal(name))
            }
        }
        word => return common_word(word, &start, problem),
    })
}

/// The meaning of a word at `start` that InToHyLo and LWB have in common.
#[inline]
pub(super) fn common_word(
    word: &str,
    start: &Cursor,
    problem: &mut Problem,
) -> Result<Opening, Fault> {
    Ok(match word {
        "true" => Opening::Atom(Expr::TRUE),
        "false" => Opening::Atom(Expr::FALSE),
        "box" => Opening::Prefix(Prefix::Box(problem.role(Signature::DEFAULT_ROLE), 0)),
        "dia" => Opening::Prefix(Prefix::Diamond(problem.role(Signature::DEFAULT_ROLE), 0)),
        "" | "v" | "begin" | "end" => return Err(start.expected("a formula")),
        _ if is_run_together(word) => {
            let advice = format!("`{word}` could be a name or a formula; add spaces or rename it");
            return Err(Fault::new(start.at, Cause::Malformed(advice)));
        }
        _ => Opening::Atom(problem.prop(&lower_case(word, b'p'))),
    })
}

/// Whether other provers would split the word, as they would `Ap1` and `p1vp2`.
#[inline]
fn is_run_together(word: &str) -> bool {
    if word.bytes().skip(1).all(|byte| byte.is_ascii_digit()) {
        return false;
    }
    let is_atom = |word: &str| {
        is_numbered(word, b'p') || is_numbered(word, b'n') || word == "true" || word == "false"
    };
    word.split('v').all(|mut part| {
        while let Some(rest) = ["A", "E", "box", "dia"].iter().find_map(|it| part.strip_prefix(it))
        {
            part = rest;
        }
        part.is_empty() || is_atom(part)
    })
}

/// Whether the word is `letter`, in either case, and a number.
#[inline]
fn is_numbered(word: &str, letter: u8) -> bool {
    matches!(word.as_bytes(), [first, digits @ ..] if first.to_ascii_lowercase() == letter
        && !digits.is_empty() && digits.iter().all(u8::is_ascii_digit))
}

/// `P1` and `p1` are one name, and likewise for nominals and roles.
#[inline]
fn lower_case(word: &str, letter: u8) -> Cow<'_, str> {
    if word.as_bytes().first() != Some(&letter) && is_numbered(word, letter) {
        Cow::Owned(word.to_ascii_lowercase())
    } else {
        Cow::Borrowed(word)
    }
}

fn unsupported(offset: usize, construct: &str) -> Fault {
    Fault::new(offset, Cause::Unsupported(construct.to_owned()))
}
