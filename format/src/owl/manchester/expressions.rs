//! The expressions of Manchester syntax. `not` and restrictions bind tightest, then `and`, `or`.
//!
//! Classes and data ranges share one grammar, and a lone name or inverse is an expression too.

use super::{COMMA, Parser};
use crate::Cause;
use crate::owl::construct::Construct::{self, *};
use crate::owl::fault::{Fault, Parsed, check_depth};
use crate::owl::iris::Kind;
use crate::owl::lexer::Token;
use crate::owl::mapping::Term;

/// A term, and whether it is a literal, a data range or a data property.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub term: Term,
    pub is_data: bool,
}

/// An expression up to its closing bracket.
#[derive(Default)]
struct Level {
    disjuncts: Vec<Operand>,
    conjuncts: Vec<Operand>,
    /// The constructs that wait for their last operand, with the others and where each starts.
    prefixes: Vec<(Construct, Vec<Operand>, usize)>,
}

fn restriction(word: &str) -> Option<Construct> {
    Some(match word {
        "some" => ObjectSomeValuesFrom,
        "only" => ObjectAllValuesFrom,
        "value" => ObjectHasValue,
        "Self" => ObjectHasSelf,
        "min" => ObjectMinCardinality,
        "max" => ObjectMaxCardinality,
        "exactly" => ObjectExactCardinality,
        _ => return None,
    })
}

pub(super) fn is_keyword(word: &str) -> bool {
    matches!(word, "and" | "or" | "not" | "that" | "inverse") || restriction(word).is_some()
}

fn is_number(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_digit())
        && word.trim_end_matches(['f', 'F']).parse::<f64>().is_ok()
}

impl Parser<'_, '_, '_> {
    pub(super) fn expression(&mut self) -> Parsed<Operand> {
        let (mut level, mut outer) = (Level::default(), Vec::new());
        loop {
            check_depth(outer.len() + level.prefixes.len(), self.lexer.place.start)?;
            if self.lexer.eat(Token::Sign(b'('))? {
                outer.push(std::mem::take(&mut level));
                continue;
            }
            let mut finished = self.primary(&mut level)?;
            while let Some(operand) = finished {
                finished = self.append(operand, &mut level)?;
                if let Some(whole) = finished {
                    let Some(resumed) = outer.pop() else { return Ok(whole) };
                    self.lexer.expect(b')')?;
                    level = resumed;
                }
            }
        }
    }

    /// Reads an operand, or else a construct that waits for one.
    fn primary(&mut self, level: &mut Level) -> Parsed<Option<Operand>> {
        let start = self.lexer.place.start;
        if self.lexer.eat(Token::Word("not"))? {
            level.prefixes.push((ObjectComplementOf, Vec::new(), start));
            return Ok(None);
        }
        if self.lexer.eat(Token::Sign(b'{'))? {
            let mut members = vec![self.value()?];
            while self.lexer.eat(COMMA)? {
                members.push(self.value()?);
            }
            self.lexer.expect(b'}')?;
            return self.build(ObjectOneOf, &members, start).map(Some);
        }
        let mut operands = vec![self.property()?];
        let Some(construct) = restriction(self.word()) else {
            return self.with_facets(operands[0], start).map(Some);
        };
        self.lexer.advance()?;
        let waits = match construct {
            ObjectSomeValuesFrom | ObjectAllValuesFrom => true,
            ObjectHasSelf => false,
            ObjectHasValue => {
                operands.push(self.value()?);
                false
            }
            _ => {
                self.mapping.place = self.lexer.place.clone();
                let term = self.mapping.number(self.word())?;
                operands.insert(0, Operand { term, is_data: false });
                self.lexer.advance()?;
                self.at_name()
                    || matches!(self.word(), "not" | "inverse")
                    || matches!(self.lexer.token, Token::Sign(b'(' | b'{'))
            }
        };
        if waits {
            level.prefixes.push((construct, operands, start));
            return Ok(None);
        }
        self.build(construct, &operands, start).map(Some)
    }

    /// Adds an operand to a level, and returns the level's expression if it ends there.
    fn append(&mut self, mut operand: Operand, level: &mut Level) -> Parsed<Option<Operand>> {
        while let Some((construct, mut operands, start)) = level.prefixes.pop() {
            operands.push(operand);
            operand = self.build(construct, &operands, start)?;
        }
        level.conjuncts.push(operand);
        if self.lexer.eat(Token::Word("and"))? || self.lexer.eat(Token::Word("that"))? {
            return Ok(None);
        }
        let conjunction = self.join(ObjectIntersectionOf, &std::mem::take(&mut level.conjuncts))?;
        level.disjuncts.push(conjunction);
        if self.lexer.eat(Token::Word("or"))? {
            return Ok(None);
        }
        self.join(ObjectUnionOf, &level.disjuncts).map(Some)
    }

    fn join(&mut self, construct: Construct, operands: &[Operand]) -> Parsed<Operand> {
        match operands {
            [only] => Ok(*only),
            _ => self.build(construct, operands, self.lexer.reached),
        }
    }

    fn build(&mut self, construct: Construct, parts: &[Operand], start: usize) -> Parsed<Operand> {
        let on_data = parts.iter().any(|part| part.is_data);
        let terms: Vec<_> = parts.iter().map(|part| part.term).collect();
        self.mapping.place = start..self.lexer.reached;
        let term = self.mapping.part(construct.for_data_if(on_data), &terms)?;
        let is_boolean = matches!(
            construct,
            ObjectIntersectionOf | ObjectUnionOf | ObjectComplementOf | ObjectOneOf
        );
        Ok(Operand { term, is_data: on_data && is_boolean })
    }

    fn with_facets(&mut self, datatype: Operand, start: usize) -> Parsed<Operand> {
        if !self.lexer.eat(Token::Sign(b'['))? {
            return Ok(datatype);
        }
        while !self.lexer.eat(Token::Sign(b']'))? {
            if self.lexer.token == Token::End {
                return Err(Fault::from(Cause::Unclosed("list of facets")).at(start));
            }
            self.lexer.advance()?;
        }
        Ok(Operand { is_data: true, ..self.build(DatatypeRestriction, &[datatype], start)? })
    }

    /// A name, or the inverse of one.
    pub(super) fn property(&mut self) -> Parsed<Operand> {
        let start = self.lexer.place.start;
        let is_inverse = self.lexer.eat(Token::Word("inverse"))?;
        let in_brackets = is_inverse && self.lexer.eat(Token::Sign(b'('))?;
        let iri = self.name()?;
        if in_brackets {
            self.lexer.expect(b')')?;
        }
        let is = |kind| self.mapping.iris.is(iri, kind);
        let is_data = is(Kind::DataProperty) || is(Kind::Datatype);
        let name = Operand { term: self.mapping.name(iri), is_data };
        if is_inverse { self.build(ObjectInverseOf, &[name], start) } else { Ok(name) }
    }

    /// An individual or a literal.
    pub(super) fn value(&mut self) -> Parsed<Operand> {
        let text = match self.lexer.token {
            Token::Literal(text, _) => text,
            Token::Word(word @ ("true" | "false")) => word,
            Token::Word(word) if is_number(word) => word,
            _ => {
                let individual = self.name()?;
                return Ok(Operand { term: self.mapping.name(individual), is_data: false });
            }
        };
        self.lexer.advance()?;
        Ok(Operand { term: self.mapping.literal(text, ""), is_data: true })
    }
}
