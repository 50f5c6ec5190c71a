//! RDF/XML and Turtle: triples first, then the axioms that they spell.
//!
//! Every triple is accounted for. It states an axiom, is a part of a well-formed one, or is known
//! to carry no logic; any other is reported.

mod axioms;
mod expressions;
mod graph;
mod properties;
mod rdf_xml;
mod turtle;

pub(super) use axioms::read;
pub(super) use graph::Graph;
pub(super) use properties::infer_properties;
pub(super) use rdf_xml::from_xml;
pub(super) use turtle::from_turtle;
