//! The class expressions, properties and lists that the nodes of a graph stand for.

use super::graph::{Graph, Object, Triple};
use super::properties::{is_data, is_mistaken, is_reserved};
use crate::owl::construct::Construct::{self, *};
use crate::owl::fault::Fault;
use crate::owl::iris::{Iri, Kind};
use crate::owl::mapping::{Mapping, Term};
use crate::owl::vocabulary as v;
use hashbrown::HashMap;

/// What a cell of a list costs of the document's allowance, as many lists may share it.
const CELL_BYTES: usize = 16;

/// Why a triple gives no axiom.
pub(super) enum Miss {
    /// It fits no pattern of OWL 2, for this reason.
    Unused(&'static str),
    Fault(Fault),
}

impl From<Fault> for Miss {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl From<&'static str> for Miss {
    fn from(reason: &'static str) -> Self {
        Self::Unused(reason)
    }
}

pub(super) type Found<T = ()> = Result<T, Miss>;

/// A class expression whose operands are being read.
struct Unfinished {
    /// The blank node that stands for it.
    node: Option<Iri>,
    construct: Construct,
    operands: Vec<Term>,
    /// The classes that are still to be appended to the operands.
    classes: std::vec::IntoIter<Object>,
}

pub(super) struct Interpreter<'g, 'm, 'r> {
    pub graph: &'g Graph,
    pub mapping: &'m mut Mapping<'r>,
    /// The class expression of each blank node so far, or why it has none.
    known: HashMap<Iri, Result<Term, &'static str>>,
}

impl<'g, 'm, 'r> Interpreter<'g, 'm, 'r> {
    pub fn new(graph: &'g Graph, mapping: &'m mut Mapping<'r>) -> Self {
        Self { graph, mapping, known: HashMap::new() }
    }

    pub fn is(&self, node: Iri, kind: Kind) -> bool {
        self.mapping.iris.is(node, kind)
    }

    pub fn only_annotates(&self, property: Iri) -> bool {
        self.is(property, Kind::AnnotationProperty)
            && !self.is(property, Kind::ObjectProperty)
            && !self.is(property, Kind::DataProperty)
    }

    /// The term of an object, as it is written.
    pub fn leaf(&mut self, object: Object) -> Term {
        match object {
            Object::Node(node) => self.mapping.name(node),
            Object::Literal(number) => self.mapping.literal(self.graph.literals.name(number), ""),
        }
    }

    pub fn individual(&mut self, object: Object) -> Found<Term> {
        Ok(self.mapping.name(object.node().ok_or("a literal stands where an individual belongs")?))
    }

    /// The term of a property, and whether it is a data property.
    pub fn property(&mut self, object: Object) -> Found<(Term, bool)> {
        let node = object.node().ok_or("a literal stands where a property belongs")?;
        if self.is(node, Kind::Blank) {
            let inverted = self.graph.part(node, v::INVERSE_OF).and_then(Object::node);
            let inverted = inverted.filter(|&named| self.is(named, Kind::ObjectProperty));
            let name =
                self.mapping.name(inverted.ok_or("a blank node is no inverse of a property")?);
            return Ok((self.mapping.part(ObjectInverseOf, &[name])?, false));
        }
        let is_built_in = (v::TOP_PROPERTY..=v::BOTTOM_DATA_PROPERTY).contains(&node);
        if !is_built_in && is_reserved(node, &self.mapping.iris) {
            return Err("a reserved IRI stands where a property belongs".into());
        }
        if self.only_annotates(node) {
            return Err(
                "an annotation property stands where an object or data property belongs".into()
            );
        }
        Ok((self.mapping.name(node), self.is(node, Kind::DataProperty)))
    }

    pub fn list(&mut self, head: Object) -> Found<Vec<Object>> {
        let (mut members, mut rest) = (Vec::new(), head);
        while rest != Object::Node(v::NIL) {
            let parts = |cell| self.graph.part(cell, v::FIRST).zip(self.graph.part(cell, v::REST));
            let cell =
                rest.node().and_then(parts).filter(|_| members.len() < self.graph.triples.len());
            let (first, next) = cell.ok_or("a list is broken, forked or circular")?;
            self.mapping.iris.allowance.spend(CELL_BYTES)?;
            members.push(first);
            rest = next;
        }
        Ok(members)
    }

    /// The terms of the members of a list.
    pub fn members(
        &mut self,
        head: Object,
        read: fn(&mut Self, Object) -> Found<Term>,
    ) -> Found<Vec<Term>> {
        self.list(head)?.into_iter().map(|member| read(self, member)).collect()
    }

    pub fn class(&mut self, object: Object) -> Found<Term> {
        let mut stack = Vec::new();
        let outcome = self.visit(object, &mut stack);
        self.complete(outcome, stack)
    }

    /// The class expression that a triple gives its named subject.
    pub fn defined_class(&mut self, definition: &Triple) -> Found<Term> {
        let whole = self.unfold(definition)?;
        self.complete(Ok(None), vec![whole])
    }

    /// Finishes the expressions on the stack, given the outcome of the latest visit.
    fn complete(
        &mut self,
        mut latest: Found<Option<Term>>,
        mut stack: Vec<Unfinished>,
    ) -> Found<Term> {
        loop {
            if let Err(Miss::Unused(reason)) = latest {
                self.known.extend(stack.iter().filter_map(|it| Some((it.node?, Err(reason)))));
            }
            let term = latest?;
            let Some(top) = stack.last_mut() else {
                return term.ok_or("a class expression is missing".into());
            };
            top.operands.extend(term);
            latest = match top.classes.next() {
                Some(class) => self.visit(class, &mut stack),
                None => {
                    let term = self.mapping.part(top.construct, &top.operands)?;
                    self.known.extend(top.node.map(|node| (node, Ok(term))));
                    stack.pop();
                    Ok(Some(term))
                }
            };
        }
    }

    /// The term of a class if that is at hand. Otherwise its expression goes on the stack.
    fn visit(&mut self, class: Object, stack: &mut Vec<Unfinished>) -> Found<Option<Term>> {
        let node = class.node().ok_or("a literal stands where a class belongs")?;
        if !self.is(node, Kind::Class) && self.is(node, Kind::Datatype) {
            return Err("a datatype stands where a class belongs".into());
        }
        if !self.is(node, Kind::Blank) {
            let is_unknown = !self.is(node, Kind::Class) && node.index() >= v::ALL.len();
            let text = self.mapping.iris.text(node);
            if is_unknown && (text.starts_with(v::OWL) || is_mistaken(text)) {
                return Err("OWL 2 has no such class".into());
            }
            return Ok(Some(self.mapping.name(node)));
        }
        if let Some(&known) = self.known.get(&node) {
            return Ok(Some(known?));
        }
        let definition =
            self.graph.definition(node).ok_or("a blank node is no class expression")?;
        let unfolded = self.unfold(&definition);
        let until_finished = match unfolded {
            Err(Miss::Unused(reason)) => reason,
            _ => "a class expression contains itself",
        };
        self.known.insert(node, Err(until_finished));
        stack.push(Unfinished { node: Some(node), ..unfolded? });
        Ok(None)
    }

    fn unfold(&mut self, definition: &Triple) -> Found<Unfinished> {
        let object = definition.object;
        let (construct, operands, classes) = match definition.predicate {
            v::INTERSECTION_OF => (ObjectIntersectionOf, Vec::new(), self.list(object)?),
            v::UNION_OF => (ObjectUnionOf, Vec::new(), self.list(object)?),
            v::COMPLEMENT_OF => (ObjectComplementOf, Vec::new(), vec![object]),
            v::ONE_OF => (ObjectOneOf, self.members(object, Self::individual)?, Vec::new()),
            _ => self.restriction(definition)?,
        };
        Ok(Unfinished { node: None, construct, operands, classes: classes.into_iter() })
    }

    fn restriction(&mut self, definition: &Triple) -> Found<(Construct, Vec<Term>, Vec<Object>)> {
        let &Triple { subject, predicate, object, .. } = definition;
        let property = self.graph.part(subject, v::ON_PROPERTY);
        let (property, on_data) =
            self.property(property.ok_or("a restriction needs one property")?)?;
        let construct = match predicate {
            v::SOME_VALUES_FROM => ObjectSomeValuesFrom,
            v::ALL_VALUES_FROM => ObjectAllValuesFrom,
            v::HAS_VALUE => ObjectHasValue,
            v::HAS_SELF => return Ok((ObjectHasSelf, vec![property], Vec::new())),
            v::MIN | v::MIN_QUALIFIED => ObjectMinCardinality,
            v::MAX | v::MAX_QUALIFIED => ObjectMaxCardinality,
            v::EXACT | v::EXACT_QUALIFIED => ObjectExactCardinality,
            _ => return Err("it is no restriction".into()),
        };
        let (mut operands, filler) = match object {
            _ if predicate < v::MIN => (vec![property], Some(object)),
            Object::Node(_) => return Err("a cardinality is no literal".into()),
            Object::Literal(text) => {
                let count = self.mapping.number(self.graph.literals.name(text));
                let count = count.map_err(|fault| fault.at(definition.place().start))?;
                (vec![count, property], self.qualification(definition)?)
            }
        };
        if on_data || filler.is_some_and(|filler| is_data(filler, &self.mapping.iris)) {
            operands.extend(filler.map(|filler| self.leaf(filler)));
            return Ok((construct.for_data(), operands, Vec::new()));
        }
        if construct == ObjectHasValue {
            operands.push(self.individual(object)?);
            return Ok((construct, operands, Vec::new()));
        }
        Ok((construct, operands, filler.into_iter().collect()))
    }

    /// What a cardinality counts, if it does not count everything.
    fn qualification(&self, cardinality: &Triple) -> Found<Option<Object>> {
        let node = cardinality.subject;
        let filler = match [v::ON_CLASS, v::ON_DATA_RANGE].map(|part| self.graph.has(node, part)) {
            [false, false] if cardinality.predicate < v::MIN_QUALIFIED => return Ok(None),
            [true, false] => self.graph.part(node, v::ON_CLASS),
            [false, true] => self.graph.part(node, v::ON_DATA_RANGE),
            _ => None,
        };
        Ok(Some(filler.ok_or("a qualified cardinality needs one class")?))
    }
}
