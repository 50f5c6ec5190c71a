//! The native syntax: statements that end in a semicolon.

use super::cursor::{Comments, Cursor};
use super::error::{Cause, Fault};
use super::formula::{Connective, Dialect, Opening, Parser, Prefix};
use super::spelling::{Name, look_alikes};
use crate::{Expr, Names, Nominal, Origin, Problem, Prop, Role, Signature, Statement};
use std::collections::BTreeMap;

pub(super) fn parse(text: &str) -> Result<Problem, Fault> {
    let mut parser = Parser::new(Cursor::new(text, Comments::Hash), Native::default());
    while parser.cursor.skip_blanks() != 0 {
        let start = parser.cursor.at;
        let statement = parser.statement()?;
        parser.cursor.expect(";")?;
        parser.problem.add_from(statement, Origin::Text(parser.cursor.span_since(start)));
    }
    let Parser { problem, dialect, .. } = parser;
    dialect.props.refuse_look_alikes(&problem.signature.props)?;
    dialect.roles.refuse_look_alikes(&problem.signature.roles)?;
    dialect.nominals.refuse_look_alikes(&problem.signature.nominals)?;
    Ok(problem)
}

impl Parser<'_, Native> {
    /// The token after the first name tells the kind of a statement.
    fn statement(&mut self) -> Result<Statement, Fault> {
        let Self { cursor, problem, dialect, .. } = self;
        let mut ahead = *cursor;
        let first = if ahead.take("*") { None } else { Name::read(&mut ahead)? };
        if ahead.at == cursor.at {
            return Ok(Statement::Formula(self.expression()?));
        }
        if ahead.eat("<=") || ahead.take("⊑") {
            let sub = dialect.role(cursor, problem)?;
            *cursor = ahead;
            return Ok(Statement::Inclusion(sub, dialect.role(cursor, problem)?));
        }
        let differs = ahead.take("!=") || ahead.take("≠");
        if differs || ahead.take("=") {
            let left = dialect.nominal(cursor, problem)?;
            *cursor = ahead;
            let right = dialect.nominal(cursor, problem)?;
            return Ok(Statement::Assertion(
                left,
                problem.exprs.nominal(right).negated_if(differs),
            ));
        }
        if ahead.take(":") {
            let name = dialect.nominal(cursor, problem)?;
            *cursor = ahead;
            return Ok(Statement::Assertion(name, self.expression()?));
        }
        let keyword = first.as_ref().map_or("", Name::as_keyword);
        if matches!(keyword, "axiom" | "transitive" | "reflexive") {
            *cursor = ahead;
        }
        Ok(match keyword {
            "axiom" => Statement::Axiom(self.expression()?),
            "transitive" => Statement::Transitive(dialect.role(cursor, problem)?),
            "reflexive" => Statement::Reflexive(dialect.role(cursor, problem)?),
            _ if ahead.peek() == b'(' && counting(keyword).is_none() => self.edge()?,
            _ => Statement::Formula(self.expression()?),
        })
    }

    /// `r(a, b)`
    fn edge(&mut self) -> Result<Statement, Fault> {
        let Self { cursor, problem, dialect, .. } = self;
        let role = dialect.role(cursor, problem)?;
        cursor.expect("(")?;
        let from = dialect.nominal(cursor, problem)?;
        cursor.expect(",")?;
        let to = dialect.nominal(cursor, problem)?;
        cursor.expect(")")?;
        let target = problem.exprs.nominal(to);
        Ok(Statement::Assertion(from, problem.exprs.diamond(role, 0, target)))
    }
}

/// The names of one kind that could pass for others, each with the place of its first use.
struct Suspects<K>(BTreeMap<K, usize>);

impl<K> Default for Suspects<K> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Copy + Ord + From<u32> + Into<u32>> Suspects<K> {
    #[inline]
    fn intern(&mut self, names: &mut Names<K>, name: &Name) -> K {
        let number = names.intern(&name.text);
        if name.is_suspect {
            self.0.entry(number).or_insert(name.offset);
        }
        number
    }

    fn refuse_look_alikes(&self, names: &Names<K>) -> Result<(), Fault> {
        let suspects: Vec<_> = self.0.keys().copied().collect();
        look_alikes(names, &suspects).first().map_or(Ok(()), |&(suspect, twin)| {
            let cause = Cause::LookAlike(names.name(suspect).into(), names.name(twin).into());
            Err(Fault::new(self.0[&suspect], cause))
        })
    }
}

#[derive(Default)]
struct Native {
    props: Suspects<Prop>,
    roles: Suspects<Role>,
    nominals: Suspects<Nominal>,
}

impl Native {
    fn role(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Role, Fault> {
        if cursor.eat("*") {
            return Ok(Role::UNIVERSAL);
        }
        let name = Name::read(cursor)?.ok_or_else(|| cursor.expected("a role"))?;
        Ok(self.roles.intern(&mut problem.signature.roles, &name))
    }

    fn nominal(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Nominal, Fault> {
        let name = Name::read(cursor)?.ok_or_else(|| cursor.expected("the name of a state"))?;
        Ok(self.nominals.intern(&mut problem.signature.nominals, &name))
    }

    /// Reads the role of a modality, if it has one, and the bracket that closes it.
    fn bracketed(
        &mut self,
        cursor: &mut Cursor,
        problem: &mut Problem,
        [close, variant]: [&str; 2],
    ) -> Result<Role, Fault> {
        if cursor.eat(close) || cursor.take(variant) {
            return Ok(problem.role(Signature::DEFAULT_ROLE));
        }
        let role = self.role(cursor, problem)?;
        if !cursor.eat(variant) {
            cursor.expect(close)?;
        }
        Ok(role)
    }

    /// Reads what starts with a symbol.
    fn symbolic(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Opening, Fault> {
        Ok(if cursor.take("~") || cursor.take("¬") {
            Opening::Not
        } else if cursor.take("<") || cursor.take("⟨") {
            graded(Prefix::Diamond, self.bracketed(cursor, problem, [">", "⟩"])?, cursor)?
        } else if cursor.take("[") {
            graded(Prefix::Box, self.bracketed(cursor, problem, ["]", "]"])?, cursor)?
        } else if cursor.take("◇") {
            graded(Prefix::Diamond, problem.role(Signature::DEFAULT_ROLE), cursor)?
        } else if cursor.take("□") {
            graded(Prefix::Box, problem.role(Signature::DEFAULT_ROLE), cursor)?
        } else if cursor.take("@") {
            Opening::Prefix(Prefix::At(self.nominal(cursor, problem)?))
        } else if cursor.take("{") {
            let name = self.nominal(cursor, problem)?;
            cursor.expect("}")?;
            Opening::Atom(problem.exprs.nominal(name))
        } else if cursor.take("⊤") {
            Opening::Atom(Expr::TRUE)
        } else if cursor.take("⊥") {
            Opening::Atom(Expr::FALSE)
        } else {
            return Err(cursor.expected("an expression"));
        })
    }
}

/// Reads the grade of a modality, if it has one.
fn graded(
    modality: fn(Role, u64) -> Prefix,
    role: Role,
    cursor: &mut Cursor,
) -> Result<Opening, Fault> {
    let grade = if cursor.eat("_") { cursor.number()? } else { 0 };
    Ok(Opening::Prefix(modality(role, grade)))
}

fn counting(keyword: &str) -> Option<fn(Role, u64) -> Prefix> {
    match keyword {
        "atleast" => Some(Prefix::AtLeast),
        "atmost" => Some(Prefix::AtMost),
        "exactly" => Some(Prefix::Exactly),
        _ => None,
    }
}

impl Dialect for Native {
    #[inline]
    fn opening(&mut self, cursor: &mut Cursor, problem: &mut Problem) -> Result<Opening, Fault> {
        let Some(name) = Name::read(cursor)? else {
            return self.symbolic(cursor, problem);
        };
        if let Some(operator) = counting(name.as_keyword())
            && cursor.eat("(")
        {
            let count = cursor.number()?;
            cursor.expect(",")?;
            let role = self.role(cursor, problem)?;
            cursor.expect(",")?;
            return Ok(Opening::Call(operator(role, count)));
        }
        Ok(Opening::Atom(match name.as_keyword() {
            "true" => Expr::TRUE,
            "false" => Expr::FALSE,
            _ => problem.exprs.prop(self.props.intern(&mut problem.signature.props, &name)),
        }))
    }

    #[inline]
    fn connective(cursor: &mut Cursor) -> Option<Connective> {
        let mut either = |ascii, variant| cursor.take(ascii) || cursor.take(variant);
        if either("&", "∧") {
            Some(Connective::And)
        } else if either("|", "∨") {
            Some(Connective::Or)
        } else if either("->", "→") {
            Some(Connective::Implies)
        } else {
            either("<->", "↔").then_some(Connective::Iff)
        }
    }
}
