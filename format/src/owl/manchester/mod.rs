//! Manchester syntax: frames, whose sections each list axioms about the frame's subject.

mod expressions;

use super::construct::Construct::{self, *};
use super::fault::{Parsed, Place};
use super::iris::{Iri, Kind};
use super::lexer::{Lexer, MANCHESTER, Token, unescape};
use super::mapping::{Mapping, Term, Wording};
use super::vocabulary as v;

const COMMA: Token = Token::Sign(b',');
const ANNOTATIONS: Token = Token::Word("Annotations:");

/// The kind of entity that a frame with this keyword declares.
fn frame_kind(keyword: &str) -> Option<Kind> {
    Some(match keyword {
        "Class:" => Kind::Class,
        "ObjectProperty:" => Kind::ObjectProperty,
        "DataProperty:" => Kind::DataProperty,
        "AnnotationProperty:" => Kind::AnnotationProperty,
        "Datatype:" => Kind::Datatype,
        "Individual:" => Kind::Individual,
        _ => return None,
    })
}

/// The axiom whose operands follow this keyword.
fn axiom_keyword(keyword: &str) -> Option<Construct> {
    Some(match keyword {
        "EquivalentClasses:" => EquivalentClasses,
        "DisjointClasses:" => DisjointClasses,
        "EquivalentProperties:" => EquivalentObjectProperties,
        "DisjointProperties:" => DisjointObjectProperties,
        "SameIndividual:" => SameIndividual,
        "DifferentIndividuals:" => DifferentIndividuals,
        "Rule:" => DLSafeRule,
        _ => return None,
    })
}

/// The axiom that each item of a section states.
fn section_axiom(frame: Kind, keyword: &str) -> Option<Construct> {
    let is_property = matches!(frame, Kind::ObjectProperty | Kind::DataProperty);
    Some(match (frame, keyword) {
        (_, "Annotations:") => AnnotationAssertion,
        (Kind::Class, "SubClassOf:" | "SuperClassOf:") => SubClassOf,
        (Kind::Class, "EquivalentTo:") => EquivalentClasses,
        (Kind::Class, "DisjointWith:") => DisjointClasses,
        (Kind::Class, "DisjointUnionOf:") => DisjointUnion,
        (Kind::Class, "HasKey:") => HasKey,
        (Kind::Datatype, "EquivalentTo:") => DatatypeDefinition,
        (Kind::Individual, "Types:") | (Kind::Class, "Individuals:") => ClassAssertion,
        (Kind::Individual, "Facts:") => ObjectPropertyAssertion,
        (Kind::Individual, "SameAs:") => SameIndividual,
        (Kind::Individual, "DifferentFrom:") => DifferentIndividuals,
        (Kind::AnnotationProperty, "Domain:") => AnnotationPropertyDomain,
        (Kind::AnnotationProperty, "Range:") => AnnotationPropertyRange,
        (Kind::AnnotationProperty, "SubPropertyOf:") => SubAnnotationPropertyOf,
        (Kind::ObjectProperty, "InverseOf:") => InverseObjectProperties,
        (Kind::ObjectProperty, "SubPropertyChain:") => ObjectPropertyChain,
        (_, "Domain:") if is_property => ObjectPropertyDomain,
        (_, "Range:") if is_property => ObjectPropertyRange,
        (_, "SubPropertyOf:" | "SuperPropertyOf:") if is_property => SubObjectPropertyOf,
        (_, "EquivalentTo:") if is_property => EquivalentObjectProperties,
        (_, "DisjointWith:") if is_property => DisjointObjectProperties,
        (_, "Characteristics:") if is_property => FunctionalObjectProperty,
        _ => return None,
    })
}

/// The first pass: hands the declarations and imports to the mapping.
pub(super) fn declare(text: &str, mapping: &mut Mapping) -> Parsed {
    let mut parser = Parser { lexer: Lexer::new(text, MANCHESTER)?, mapping };
    for (ontology, place) in parser.header()? {
        parser.mapping.place = place;
        parser.mapping.import(ontology);
    }
    while parser.lexer.token != Token::End {
        let kind = frame_kind(parser.word());
        parser.lexer.advance()?;
        if let Some(kind) = kind.filter(|&kind| kind != Kind::Class && parser.at_name()) {
            let entity = parser.name()?;
            parser.mapping.declare(entity, kind);
        }
    }
    Ok(())
}

/// The second pass: hands the axioms to the mapping.
pub(super) fn read(text: &str, mapping: &mut Mapping) -> Parsed {
    let mut parser = Parser { lexer: Lexer::new(text, MANCHESTER)?, mapping };
    parser.header()?;
    while parser.lexer.token != Token::End {
        match (frame_kind(parser.word()), axiom_keyword(parser.word())) {
            (Some(kind), _) => parser.frame(kind)?,
            (_, Some(construct)) => parser.lone_axiom(construct)?,
            _ => return Err(parser.lexer.expected("a frame, or a section that fits this frame")),
        }
        parser.mapping.forget_terms();
    }
    Ok(())
}

struct Parser<'a, 'm, 'r> {
    lexer: Lexer<'a>,
    mapping: &'m mut Mapping<'r>,
}

impl<'a> Parser<'a, '_, '_> {
    /// The next token if it is a word, and otherwise the empty word.
    fn word(&self) -> &'a str {
        if let Token::Word(word) = self.lexer.token { word } else { "" }
    }

    fn at_name(&self) -> bool {
        match self.lexer.token {
            Token::Word(word) => !word.ends_with(':') && !expressions::is_keyword(word),
            token => matches!(token, Token::Iri(_)),
        }
    }

    fn name(&mut self) -> Parsed<Iri> {
        if !self.at_name() || self.word().starts_with('\'') {
            return Err(self.lexer.expected("an IRI"));
        }
        if let datatype @ ("integer" | "decimal" | "float" | "string") = self.word()
            && !self.lexer.has_prefix("")
        {
            self.lexer.advance()?;
            return self.mapping.iris.joined(v::XSD, datatype);
        }
        self.lexer.name(&mut self.mapping.iris)
    }

    /// Reads all before the first frame, and returns the imports.
    fn header(&mut self) -> Parsed<Vec<(Iri, Place)>> {
        let mut imports = Vec::new();
        loop {
            if self.lexer.eat(Token::Word("Prefix:"))? {
                self.lexer.prefix(None)?;
            } else if self.lexer.eat(Token::Word("Ontology:"))? {
                while self.at_name() {
                    let name_or_version = self.name()?;
                    self.mapping.loaded.insert(name_or_version);
                }
            } else if self.lexer.eat(Token::Word("Import:"))? {
                let place = self.lexer.place.clone();
                imports.push((self.name()?, place));
            } else if self.lexer.token == ANNOTATIONS {
                self.skip_annotations()?;
            } else {
                return Ok(imports);
            }
        }
    }

    /// Skips the annotations of an axiom, and theirs.
    fn skip_annotations(&mut self) -> Parsed {
        let mut depth = 0_usize;
        loop {
            while self.lexer.eat(ANNOTATIONS)? {
                depth += 1;
            }
            if depth == 0 {
                return Ok(());
            }
            self.annotation(None)?;
            if !self.lexer.eat(COMMA)? {
                depth -= 1;
            }
        }
    }

    fn annotation(&mut self, subject: Option<Iri>) -> Parsed {
        if let (v::LABEL, Some(subject), Token::Literal(text, language)) =
            (self.name()?, subject, self.lexer.token)
        {
            self.mapping.label(subject, &unescape(text), language);
        }
        self.value().map(drop)
    }

    fn frame(&mut self, kind: Kind) -> Parsed {
        let start = self.lexer.place.start;
        self.lexer.advance()?;
        let subject = match kind {
            Kind::Class => self.expression()?.term,
            Kind::ObjectProperty => self.property()?.term,
            _ => self.value()?.term,
        };
        let entity = self.mapping.iri(subject);
        entity.into_iter().for_each(|entity| self.mapping.declare(entity, kind));
        let heading = start..self.lexer.reached;
        while let Some(construct) = section_axiom(kind, self.word()) {
            let is_reversed =
                matches!(self.word(), "SuperClassOf:" | "SuperPropertyOf:" | "Types:");
            self.mapping.wording = Wording::Under([heading.clone(), self.lexer.place.clone()]);
            let construct = construct.for_data_if(kind == Kind::DataProperty);
            loop {
                self.lexer.advance()?;
                self.skip_annotations()?;
                match construct {
                    AnnotationAssertion => self.annotation(entity)?,
                    _ => self.item(construct, subject, is_reversed)?,
                }
                if self.lexer.token != COMMA {
                    break;
                }
            }
        }
        Ok(())
    }

    fn item(&mut self, construct: Construct, subject: Term, is_reversed: bool) -> Parsed {
        let start = self.lexer.place.start;
        let (construct, operands) = match construct {
            FunctionalObjectProperty => (self.characteristic()?, vec![subject]),
            FunctionalDataProperty => self.characteristic().map(|_| (construct, vec![subject]))?,
            ObjectPropertyAssertion => self.fact(subject)?,
            _ if is_reversed => (construct, vec![self.expression()?.term, subject]),
            DisjointUnion => (construct, [vec![subject], self.list()?.0].concat()),
            HasKey => {
                while self.lexer.eat(COMMA)? || self.at_name() || self.word() == "inverse" {
                    self.property()?;
                }
                (construct, vec![subject])
            }
            ObjectPropertyChain => {
                let mut links = vec![self.property()?.term];
                while self.lexer.eat(Token::Word("o"))? {
                    links.push(self.property()?.term);
                }
                (SubObjectPropertyOf, vec![self.mapping.part(construct, &links)?, subject])
            }
            _ => (construct, vec![subject, self.expression()?.term]),
        };
        self.mapping.place = start..self.lexer.reached;
        self.mapping.axiom(construct, &operands)
    }

    fn characteristic(&mut self) -> Parsed<Construct> {
        let construct = Construct::named(&format!("{}ObjectProperty", self.word()));
        let construct = construct.filter(|&construct| construct != ObjectProperty);
        let construct = construct.ok_or_else(|| self.lexer.expected("a characteristic"))?;
        self.lexer.advance()?;
        Ok(construct)
    }

    fn fact(&mut self, subject: Term) -> Parsed<(Construct, Vec<Term>)> {
        let negative = self.lexer.eat(Token::Word("not"))?;
        let (property, value) = (self.property()?, self.value()?);
        let construct =
            if negative { NegativeObjectPropertyAssertion } else { ObjectPropertyAssertion };
        let construct = construct.for_data_if(property.is_data || value.is_data);
        Ok((construct, vec![property.term, subject, value.term]))
    }

    /// Expressions with commas between them, and whether any is about data.
    fn list(&mut self) -> Parsed<(Vec<Term>, bool)> {
        let mut items = vec![self.expression()?];
        while self.lexer.eat(COMMA)? {
            items.push(self.expression()?);
        }
        Ok((items.iter().map(|item| item.term).collect(), items.iter().any(|item| item.is_data)))
    }

    fn lone_axiom(&mut self, construct: Construct) -> Parsed {
        let start = self.lexer.place.start;
        self.lexer.advance()?;
        self.skip_annotations()?;
        let (operands, is_data) = match construct {
            DLSafeRule => self.skip_rule().and(Ok((Vec::new(), false)))?,
            _ => self.list()?,
        };
        (self.mapping.place, self.mapping.wording) = (start..self.lexer.reached, Wording::Text);
        self.mapping.axiom(construct.for_data_if(is_data), &operands)
    }

    fn skip_rule(&mut self) -> Parsed {
        while self.lexer.token != Token::End && !self.word().ends_with(':') {
            self.lexer.advance()?;
        }
        Ok(())
    }
}
