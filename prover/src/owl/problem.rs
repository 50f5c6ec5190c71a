//! A problem as an ontology in functional syntax.

use super::OWL;
use shoq_format::{Expr, Node, Nominal, Problem, Role, Statement, iri_of};
use std::io::{self, Write};
use std::mem::{replace, take};

/// An expression that is used twice, and has more parts than this, gets a class of its own.
/// Otherwise the text could be exponentially longer than the problem.
const LARGEST_REPEATED: usize = 1000;

/// Writes an ontology that has a model just when the problem has one.
///
/// `*` becomes `owl:topObjectProperty`, `@a e` becomes `<*>({a} & e)`, and the bare expressions
/// speak of one anonymous individual. Apart from classes for large repeated expressions, the two
/// have the same models.
///
/// ```
/// let mut text = Vec::new();
/// shoq::owl::write_problem(&"axiom cat -> pet;".parse()?, &mut text)?;
/// let axiom = "SubClassOf(<urn:shoq:name#cat> <urn:shoq:name#pet>)";
/// assert!(String::from_utf8(text)?.contains(axiom));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_problem(problem: &Problem, out: impl Write) -> io::Result<()> {
    let mut writer = Writer { problem, abbreviated: abbreviated(problem), out };
    writeln!(writer.out, "Prefix(owl:=<{OWL}>)\nOntology(")?;
    writer.declarations()?;
    problem.entries.iter().try_for_each(|entry| writer.statement(entry.statement))?;
    for expr in all_exprs(problem) {
        if writer.abbreviated[expr.index()] {
            let name = abbreviation(expr);
            writeln!(writer.out, "Declaration(Class({name}))")?;
            let definition = [vec![Piece::Text(name)], writer.spelt_out(expr)].concat();
            writer.line(applied("SubClassOf", definition))?;
        }
    }
    writeln!(writer.out, ")")
}

/// Each row and its negation, with parts before wholes.
fn all_exprs(problem: &Problem) -> impl DoubleEndedIterator<Item = Expr> + use<> {
    (0..problem.exprs.rows()).map(Expr::from_row).flat_map(|expr| [expr, !expr])
}

/// The parts that are written for an expression, with its negation pushed inward.
fn written_parts(problem: &Problem, expr: Expr) -> impl Iterator<Item = Expr> {
    problem.exprs.parts(expr).iter().map(move |part| part.negated_if(expr.is_negated()))
}

/// For each expression, whether it is written as a class of its own that implies it.
fn abbreviated(problem: &Problem) -> Vec<bool> {
    let mut uses = vec![0_usize; 2 * problem.exprs.rows()];
    for entry in &problem.entries {
        if let Statement::Formula(e) | Statement::Axiom(e) | Statement::Assertion(_, e) =
            entry.statement
        {
            uses[e.index()] += 1;
        }
    }
    for expr in all_exprs(problem).rev() {
        if uses[expr.index()] > 0 {
            written_parts(problem, expr).for_each(|part| uses[part.index()] += 1);
        }
    }
    let (mut sizes, mut abbreviated) = (Vec::new(), Vec::new());
    for expr in all_exprs(problem) {
        let size = 1 + written_parts(problem, expr).map(|part| sizes[part.index()]).sum::<usize>();
        abbreviated.push(size > LARGEST_REPEATED && uses[expr.index()] > 1);
        sizes.push(if abbreviated[expr.index()] { 1 } else { size });
    }
    abbreviated
}

/// No name has this IRI, since `/` is escaped in those of this namespace.
fn abbreviation(expr: Expr) -> String {
    format!("<{}part/{}>", iri_of(""), expr.index())
}

/// A piece of an axiom. Blanks go between the pieces.
#[derive(Clone)]
enum Piece {
    Open(&'static str),
    Close,
    Text(String),
    Class(Expr),
    /// The class of an expression, written as the complement of its negation's.
    Complement(Expr),
}

fn applied(construct: &'static str, operands: impl IntoIterator<Item = Piece>) -> Vec<Piece> {
    [Piece::Open(construct)].into_iter().chain(operands).chain([Piece::Close]).collect()
}

fn entity(name: &str) -> Piece {
    Piece::Text(format!("<{}>", iri_of(name)))
}

struct Writer<'a, W> {
    problem: &'a Problem,
    abbreviated: Vec<bool>,
    out: W,
}

impl<W: Write> Writer<'_, W> {
    fn declarations(&mut self) -> io::Result<()> {
        let names = &self.problem.signature;
        let classes = names.props.iter().map(|it| ("Class", names.props.name(it)));
        let roles = names.roles.iter().filter(|&role| role != Role::UNIVERSAL);
        let roles = roles.map(|it| ("ObjectProperty", names.roles.name(it)));
        let states = names.nominals.iter().map(|it| ("NamedIndividual", names.nominals.name(it)));
        classes.chain(roles).chain(states).try_for_each(|(kind, name)| {
            writeln!(self.out, "Declaration({kind}(<{}>))", iri_of(name))
        })
    }

    fn statement(&mut self, statement: Statement) -> io::Result<()> {
        self.line(match statement {
            Statement::Formula(expr) => {
                applied("ClassAssertion", [Piece::Class(expr), Piece::Text("_:state".into())])
            }
            Statement::Axiom(expr) => self.subsumption(expr),
            Statement::Assertion(name, expr) => self.assertion(name, expr),
            Statement::Inclusion(sub, sup) => {
                applied("SubObjectPropertyOf", [self.role(sub), self.role(sup)])
            }
            Statement::Transitive(role) => applied("TransitiveObjectProperty", [self.role(role)]),
            Statement::Reflexive(role) => applied("ReflexiveObjectProperty", [self.role(role)]),
            _ => return Err(io::Error::other("a statement has no form in OWL")),
        })
    }

    /// The negated classes among an axiom's alternatives go to the left, where reasoners want them.
    fn subsumption(&self, axiom: Expr) -> Vec<Piece> {
        let exprs = &self.problem.exprs;
        let whole = [!axiom];
        let refuted = exprs.as_and(!axiom).filter(|_| !self.abbreviated[axiom.index()]);
        let is_class =
            |part: &Expr| !part.is_negated() && matches!(exprs.node(*part), Node::Prop(_));
        let (left, right): (Vec<_>, Vec<_>) =
            refuted.unwrap_or(&whole).iter().copied().partition(is_class);
        let join = |construct, neutral, parts: Vec<Expr>| match parts[..] {
            [] => vec![Piece::Class(neutral)],
            [only] => vec![Piece::Class(only)],
            _ => applied(construct, parts.into_iter().map(Piece::Class)),
        };
        let sub = join("ObjectIntersectionOf", Expr::TRUE, left);
        let sup = join("ObjectUnionOf", Expr::FALSE, right.into_iter().map(|part| !part).collect());
        applied("SubClassOf", [sub, sup].concat())
    }

    fn assertion(&self, name: Nominal, expr: Expr) -> Vec<Piece> {
        let (exprs, name) = (&self.problem.exprs, self.individual(name));
        let choose = |plain, negated| if expr.is_negated() { negated } else { plain };
        if let Node::Diamond(edge) = exprs.node(expr)
            && let Node::Nominal(target) = exprs.node(edge.body)
            && edge.grade == 0
            && !edge.body.is_negated()
        {
            let construct = choose("ObjectPropertyAssertion", "NegativeObjectPropertyAssertion");
            return applied(construct, [self.role(edge.role), name, self.individual(target)]);
        }
        applied("ClassAssertion", [Piece::Class(expr), name])
    }

    /// The outermost construct of an expression.
    fn spelt_out(&self, expr: Expr) -> Vec<Piece> {
        let choose = |plain, negated| if expr.is_negated() { negated } else { plain };
        let parts = written_parts(self.problem, expr).map(Piece::Class);
        let one_of = |name| applied("ObjectOneOf", [self.individual(name)]);
        match self.problem.exprs.node(expr) {
            Node::Prop(_) | Node::Nominal(_) if expr.is_negated() => vec![Piece::Complement(expr)],
            Node::Prop(class) => vec![entity(self.problem.signature.props.name(class))],
            Node::Nominal(name) => one_of(name),
            Node::And(_) => applied(choose("ObjectIntersectionOf", "ObjectUnionOf"), parts),
            Node::Diamond(diamond) if diamond.grade == 0 => {
                let construct = choose("ObjectSomeValuesFrom", "ObjectAllValuesFrom");
                applied(construct, [self.role(diamond.role)].into_iter().chain(parts))
            }
            Node::Diamond(diamond) => {
                let count =
                    Piece::Text((diamond.grade + u64::from(!expr.is_negated())).to_string());
                // A class that only implies what is counted would weaken an upper bound.
                let counted = match expr.is_negated() && self.has_parts(diamond.body) {
                    true => Piece::Complement(diamond.body),
                    false => Piece::Class(diamond.body),
                };
                let construct = choose("ObjectMinCardinality", "ObjectMaxCardinality");
                applied(construct, [count, self.role(diamond.role), counted])
            }
            Node::At(name, _) => {
                let there = applied("ObjectIntersectionOf", one_of(name).into_iter().chain(parts));
                applied("ObjectSomeValuesFrom", [vec![self.role(Role::UNIVERSAL)], there].concat())
            }
            _ => vec![Piece::Text(choose("owl:Thing", "owl:Nothing").into())],
        }
    }

    /// Only an expression with parts can be abbreviated, or hold an abbreviation.
    fn has_parts(&self, expr: Expr) -> bool {
        !self.problem.exprs.parts(expr).is_empty()
    }

    fn role(&self, role: Role) -> Piece {
        match role {
            Role::UNIVERSAL => Piece::Text("owl:topObjectProperty".into()),
            _ => entity(self.problem.signature.roles.name(role)),
        }
    }

    fn individual(&self, name: Nominal) -> Piece {
        entity(self.problem.signature.nominals.name(name))
    }

    fn line(&mut self, mut pending: Vec<Piece>) -> io::Result<()> {
        pending.reverse();
        let mut blank = "";
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Open(construct) => write!(self.out, "{}{construct}(", take(&mut blank))?,
                Piece::Close => write!(self.out, ")")?,
                Piece::Text(text) => write!(self.out, "{}{text}", replace(&mut blank, " "))?,
                Piece::Class(expr) if self.abbreviated[expr.index()] => {
                    pending.push(Piece::Text(abbreviation(expr)));
                }
                Piece::Class(expr) => pending.extend(self.spelt_out(expr).into_iter().rev()),
                Piece::Complement(expr) => {
                    pending.extend([
                        Piece::Close,
                        Piece::Class(!expr),
                        Piece::Open("ObjectComplementOf"),
                    ]);
                }
            }
        }
        writeln!(self.out)
    }
}
