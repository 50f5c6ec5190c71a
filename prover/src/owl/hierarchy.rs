//! A hierarchy as an ontology of its direct subsumptions and equivalences.

use super::OWL;
use super::direct::{Links, links};
use shoq_format::{Hierarchy, Names, Prop, Syntax, iri_of};
use std::io::{self, Write};
use std::path::Path;

/// The text of an ontology in one syntax. In each piece, `{0}` stands for the class and `{1}` for
/// the one that it is linked to.
struct Template {
    opening: &'static str,
    class: &'static str,
    below: &'static str,
    equivalent: &'static str,
    class_end: &'static str,
    closing: &'static str,
    escape: fn(&str) -> String,
}

const RDF_XML: Template = Template {
    opening: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
        <rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"\n         \
        xmlns:rdfs=\"http://www.w3.org/2000/01/rdf-schema#\"\n         \
        xmlns:owl=\"http://www.w3.org/2002/07/owl#\">\n  <owl:Ontology/>\n",
    class: "  <owl:Class rdf:about=\"{0}\">\n",
    below: "    <rdfs:subClassOf rdf:resource=\"{1}\"/>\n",
    equivalent: "    <owl:equivalentClass rdf:resource=\"{1}\"/>\n",
    class_end: "  </owl:Class>\n",
    closing: "</rdf:RDF>\n",
    escape: in_xml,
};

const OWL_XML: Template = Template {
    opening: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
        <Ontology xmlns=\"http://www.w3.org/2002/07/owl#\">\n",
    class: "  <Declaration><Class IRI=\"{0}\"/></Declaration>\n",
    below: "  <SubClassOf><Class IRI=\"{0}\"/><Class IRI=\"{1}\"/></SubClassOf>\n",
    equivalent: "  <EquivalentClasses><Class IRI=\"{0}\"/><Class IRI=\"{1}\"/></EquivalentClasses>\n",
    class_end: "",
    closing: "</Ontology>\n",
    escape: in_xml,
};

const TURTLE: Template = Template {
    opening: "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n\
        @prefix owl: <http://www.w3.org/2002/07/owl#> .\n\n[] a owl:Ontology .\n",
    class: "<{0}> a owl:Class",
    below: " ;\n  rdfs:subClassOf <{1}>",
    equivalent: " ;\n  owl:equivalentClass <{1}>",
    class_end: " .\n",
    closing: "",
    escape: in_turtle,
};

const FUNCTIONAL: Template = Template {
    opening: "Ontology(\n",
    class: "Declaration(Class(<{0}>))\n",
    below: "SubClassOf(<{0}> <{1}>)\n",
    equivalent: "EquivalentClasses(<{0}> <{1}>)\n",
    class_end: "",
    closing: ")\n",
    escape: str::to_owned,
};

const MANCHESTER: Template = Template {
    // Some parsers want even these two declared.
    opening: "Ontology:\n\nClass: <http://www.w3.org/2002/07/owl#Thing>\n\
        \nClass: <http://www.w3.org/2002/07/owl#Nothing>\n",
    class: "\nClass: <{0}>\n",
    below: "  SubClassOf: <{1}>\n",
    equivalent: "  EquivalentTo: <{1}>\n",
    class_end: "",
    closing: "",
    escape: str::to_owned,
};

fn in_xml(iri: &str) -> String {
    iri.replace('&', "&amp;").replace('"', "&quot;")
}

fn in_turtle(iri: &str) -> String {
    iri.chars().fold(String::new(), |mut escaped, c| {
        match c {
            ' ' | '"' | '{' | '}' | '|' | '^' | '`' | '\\' => {
                escaped.push_str(&format!("\\u{:04X}", c as u32));
            }
            _ => escaped.push(c),
        }
        escaped
    })
}

/// The syntax of [`write_hierarchy`] that a file's extension asks for: `owl` or `rdf`, `owx`,
/// `ttl`, `ofn` or `omn`.
pub fn hierarchy_syntax(path: &Path) -> Option<Syntax> {
    Some(match &*path.extension()?.to_str()?.to_ascii_lowercase() {
        "owl" | "rdf" => Syntax::RdfXml,
        "owx" => Syntax::OwlXml,
        "ttl" => Syntax::Turtle,
        "ofn" => Syntax::Functional,
        "omn" => Syntax::Manchester,
        _ => return None,
    })
}

/// Writes each of the `classes` with its direct superclasses, or with a class that it is
/// equivalent to. That is `owl:Nothing` for an unsatisfiable one.
///
/// # Errors
///
/// Besides those of `out`, if [`hierarchy_syntax`] never gives this syntax.
///
/// # Panics
///
/// If `classes` are not the propositions that the hierarchy was made for.
pub fn write_hierarchy(
    hierarchy: &Hierarchy,
    classes: &Names<Prop>,
    syntax: Syntax,
    mut out: impl Write,
) -> io::Result<()> {
    let template = template(syntax)?;
    let iris: Vec<_> =
        classes.iter().map(|it| (template.escape)(&iri_of(classes.name(it)))).collect();
    let mut order: Vec<_> = classes.iter().filter(|&class| !classes.is_reserved(class)).collect();
    order.sort_by_key(|&class| classes.name(class));
    let [thing, nothing] = ["Thing", "Nothing"].map(|local| [OWL, local].concat());
    out.write_all(template.opening.as_bytes())?;
    let mut frame = |class: &str, link: &str, others: &[&String]| {
        fill(template.class, [class, ""], &mut out)?;
        others.iter().try_for_each(|other| fill(link, [class, other], &mut out))?;
        out.write_all(template.class_end.as_bytes())
    };
    for (class, links) in order.iter().zip(links(hierarchy, &order)) {
        let iri = |class: &Prop| &iris[class.index()];
        match links {
            Links::Unsatisfiable => frame(iri(class), template.equivalent, &[&nothing]),
            Links::Everywhere => frame(iri(class), template.equivalent, &[&thing]),
            Links::SameAs(other) => frame(iri(class), template.equivalent, &[iri(&other)]),
            Links::Below(parents) => {
                frame(iri(class), template.below, &parents.iter().map(iri).collect::<Vec<_>>())
            }
        }?;
    }
    if hierarchy.everywhere.is_none() {
        frame(&thing, template.below, &[&nothing])?;
    }
    out.write_all(template.closing.as_bytes())
}

fn template(syntax: Syntax) -> io::Result<Template> {
    Ok(match syntax {
        Syntax::RdfXml => RDF_XML,
        Syntax::OwlXml => OWL_XML,
        Syntax::Turtle => TURTLE,
        Syntax::Functional => FUNCTIONAL,
        Syntax::Manchester => MANCHESTER,
        _ => {
            let message = format!("a hierarchy cannot be written in the {syntax} syntax");
            return Err(io::Error::new(io::ErrorKind::Unsupported, message));
        }
    })
}

fn fill(mut piece: &str, iris: [&str; 2], out: &mut impl Write) -> io::Result<()> {
    while let Some((text, hole)) = piece.split_once('{') {
        write!(out, "{text}{}", iris[usize::from(hole.starts_with('1'))])?;
        piece = &hole["0}".len()..];
    }
    out.write_all(piece.as_bytes())
}
