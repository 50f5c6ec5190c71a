//! Functional syntax.

use super::construct::Construct;
use super::fault::{Fault, Parsed, Place, check_depth, excerpt};
use super::lexer::{FUNCTIONAL, Lexer, Token, unescape};
use super::mapping::{Mapping, Term};

/// A bracket that is open.
struct Open {
    /// `None` for a list of properties in `HasKey`.
    construct: Option<Construct>,
    start: usize,
    first_operand: usize,
}

struct Parser<'a, 'm, 'r> {
    lexer: Lexer<'a>,
    mapping: &'m mut Mapping<'r>,
    /// The place of the whole text, if it is embedded in another document.
    embedded: Option<Place>,
    open: Vec<Open>,
    operands: Vec<Term>,
}

/// Reads a document, which is the whole source or is `embedded` at a place in it.
pub(super) fn read(text: &str, embedded: Option<Place>, mapping: &mut Mapping) -> Parsed {
    let lexer = Lexer::new(text, FUNCTIONAL)?;
    let mut parser = Parser { lexer, mapping, embedded, open: Vec::new(), operands: Vec::new() };
    parser.header()?;
    while !(parser.open.is_empty() && parser.lexer.eat(Token::Sign(b')'))?) {
        parser.step()?;
    }
    match parser.lexer.token {
        Token::End => Ok(()),
        _ => Err(parser.lexer.expected("the end of the file after the ontology")),
    }
}

impl Parser<'_, '_, '_> {
    fn header(&mut self) -> Parsed {
        while self.lexer.eat(Token::Word("Prefix"))? {
            self.lexer.expect(b'(')?;
            self.lexer.prefix(Some(b'='))?;
            self.lexer.expect(b')')?;
        }
        if !self.lexer.eat(Token::Word("Ontology"))? {
            return Err(self.lexer.expected("`Prefix` or `Ontology`"));
        }
        self.lexer.expect(b'(')?;
        for _name_then_version in 0..2 {
            if self.at_name() {
                let iri = self.lexer.name(&mut self.mapping.iris)?;
                self.mapping.loaded.insert(iri);
            }
        }
        Ok(())
    }

    fn at_name(&self) -> bool {
        match self.lexer.token {
            Token::Word(word) => word.contains(':'),
            token => matches!(token, Token::Iri(_)),
        }
    }

    fn step(&mut self) -> Parsed {
        let inside = self.open.last().map(|open| open.construct);
        let operand = match self.lexer.token {
            _ if inside.is_some() && self.at_name() => {
                let iri = self.lexer.name(&mut self.mapping.iris)?;
                self.operands.push(self.mapping.name(iri));
                return Ok(());
            }
            Token::Word(word) if word.starts_with(char::is_alphabetic) && !self.at_name() => {
                return self.keyword(word);
            }
            Token::Sign(b')') => return self.close(),
            Token::Sign(b'(') if inside == Some(Some(Construct::HasKey)) => {
                return self.push(None, self.lexer.place.start);
            }
            _ if inside.is_none() => return Err(self.lexer.expected("an axiom or `)`")),
            Token::Literal(text, language) => self.mapping.literal(&unescape(text), language),
            Token::Word(number) => {
                self.reach(self.lexer.place.clone());
                self.mapping.number(number)?
            }
            _ => return Err(self.lexer.expected("an operand or `)`")),
        };
        self.operands.push(operand);
        self.lexer.advance()
    }

    fn keyword(&mut self, word: &str) -> Parsed {
        let start = self.lexer.place.start;
        let Some(construct) = Construct::named(word) else {
            let cause = format!("`{}` is neither a construct of OWL 2 nor an IRI", excerpt(word));
            return Err(Fault::new(cause).at(start));
        };
        self.lexer.advance()?;
        self.push(Some(construct), start)
    }

    fn push(&mut self, construct: Option<Construct>, start: usize) -> Parsed {
        check_depth(self.open.len(), start)?;
        self.open.push(Open { construct, start, first_operand: self.operands.len() });
        self.lexer.expect(b'(')
    }

    fn close(&mut self) -> Parsed {
        if let Some(Open { construct: Some(construct), start, first_operand }) = self.open.pop() {
            self.reach(start..self.lexer.place.end);
            let is_axiom = self.open.is_empty();
            self.mapping.reduce(construct, is_axiom, &mut self.operands, first_operand)?;
        }
        self.lexer.advance()
    }

    fn reach(&mut self, place: Place) {
        self.mapping.place = self.embedded.clone().unwrap_or(place);
    }
}
