//! Compares a hierarchy that is stored as an OWL ontology: each of its axioms is a proved
//! subsumption, and each proved subsumption is a chain of its axioms.

use super::{Mismatch, NOTHING};
use crate::{
    Expr, Hierarchy, Names, Node, Origin, Place, Problem, Prop, Reader, Source, Statement, Syntax,
    iri_of,
};
use hashbrown::HashMap;
use std::sync::Arc;

const THING: &str = "http://www.w3.org/2002/07/owl#Thing";

/// A subsumption. `None` is `owl:Thing` on the left and `owl:Nothing` on the right.
type Link = (Option<Prop>, Option<Prop>);

pub(super) fn compare(
    proved: &Hierarchy,
    classes: &Names<Prop>,
    source: Arc<Source>,
    syntax: Syntax,
) -> Result<(), Mismatch> {
    let stored = crate::owl::read(source, None, syntax, &Reader::default())?;
    let ours: HashMap<_, _> = classes.iter().map(|it| (iri_of(classes.name(it)), it)).collect();
    let theirs = &stored.signature.props;
    let known: Vec<_> = theirs.iter().map(|it| ours.get(theirs.name(it)).copied()).collect();
    // What each class is stated to be directly below, with `owl:Thing` last.
    let mut direct = vec![Vec::new(); classes.len() + 1];
    for entry in stored.entries.iter().filter(|it| !is_trivial(&stored, it.statement)) {
        let link = link_of(&stored, entry.statement, &known).filter(|&link| holds(proved, link));
        let (sub, sup) = link.ok_or_else(|| false_line(&stored, &entry.origin))?;
        direct[sub.map_or(classes.len(), Prop::index)].push(sup);
    }
    let name = |class: Option<Prop>, built_in| class.map_or(built_in, |it| classes.name(it)).into();
    match first_missing(proved, classes, &direct) {
        Some((sub, sup)) => Err(Mismatch::Missing(name(sub, THING), name(sup, NOTHING))),
        None => Ok(()),
    }
}

fn above(proved: &Hierarchy, class: Option<Prop>) -> Option<&[Prop]> {
    class.map_or(&proved.everywhere, |class| &proved.above[class.index()]).as_deref()
}

fn holds(proved: &Hierarchy, (sub, sup): Link) -> bool {
    above(proved, sub).is_none_or(|above| {
        sup.is_some_and(|sup| Some(sup) == sub || above.binary_search(&sup).is_ok())
    })
}

/// What the counterexamples to an axiom would satisfy.
fn counterexample(stored: &Problem, statement: Statement) -> Option<Vec<Expr>> {
    let Statement::Axiom(axiom) = statement else { return None };
    Some(stored.exprs.as_and(!axiom).map_or(vec![!axiom], <[Expr]>::to_vec))
}

/// Whether it puts a class below `owl:Thing` or above `owl:Nothing`.
fn is_trivial(stored: &Problem, statement: Statement) -> bool {
    counterexample(stored, statement).is_some_and(|parts| parts.contains(&Expr::FALSE))
}

fn link_of(stored: &Problem, statement: Statement, known: &[Option<Prop>]) -> Option<Link> {
    let (mut sub, mut sup) = (None, None);
    for part in counterexample(stored, statement)?.into_iter().filter(|&it| it != Expr::TRUE) {
        let Node::Prop(class) = stored.exprs.node(part) else { return None };
        let side = if part.is_negated() { &mut sup } else { &mut sub };
        if side.replace(known[class.index()]?).is_some() {
            return None;
        }
    }
    Some((sub, sup))
}

fn false_line(stored: &Problem, origin: &Origin) -> Mismatch {
    let Origin::Text(span) = origin else { return Mismatch::False(0, String::new()) };
    let (text, start) = (stored.sources[span.source as usize].text(), span.start as usize);
    let written = text.get(start..span.end as usize).unwrap_or_default();
    let words: Vec<_> = written.split_whitespace().take(40).collect();
    Mismatch::False(Place::new(text, start).line, words.join(" "))
}

fn first_missing(
    proved: &Hierarchy,
    classes: &Names<Prop>,
    direct: &[Vec<Option<Prop>>],
) -> Option<Link> {
    let (top, bottom) = (classes.len(), classes.len() + 1);
    let mut reached_from = vec![usize::MAX; bottom + 1];
    let named = classes.iter().filter(|&class| !classes.is_reserved(class));
    named.map(Some).chain([None]).find_map(|sub| {
        let start = sub.map_or(top, Prop::index);
        let mut pending = vec![top, start];
        while let Some(class) = pending.pop() {
            if std::mem::replace(&mut reached_from[class], start) != start && class != bottom {
                pending.extend(direct[class].iter().map(|sup| sup.map_or(bottom, Prop::index)));
            }
        }
        let is_missing =
            |sup: &&Prop| reached_from[sup.index()] != start && !classes.is_reserved(**sup);
        match above(proved, sub) {
            None => (reached_from[bottom] != start).then_some((sub, None)),
            Some(above) => above.iter().find(is_missing).map(|&sup| (sub, Some(sup))),
        }
    })
}
