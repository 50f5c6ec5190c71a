//! Writing a hierarchy as TSV, and comparing stored ones with it.

use shoq_format::{Hierarchy, Mismatch, Names, Prop, Source};
use std::sync::Arc;

const NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";

fn names(all: &[&str]) -> Names<Prop> {
    let mut names = Names::default();
    all.iter().for_each(|name| _ = names.intern(name));
    names
}

fn props(numbers: &[u32]) -> Option<Vec<Prop>> {
    Some(numbers.iter().map(|&number| number.into()).collect())
}

/// `c` is below `b`, `a` holds everywhere, and `u` is unsatisfiable.
fn example() -> (Hierarchy, Names<Prop>) {
    let above = vec![props(&[1, 2]), props(&[2]), props(&[]), None];
    (Hierarchy::new(above, props(&[2])), names(&["x:c", "x:b", "x:a", "x:u"]))
}

fn tsv((hierarchy, classes): &(Hierarchy, Names<Prop>)) -> String {
    let mut bytes = Vec::new();
    hierarchy.write_tsv(classes, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn compare((hierarchy, classes): &(Hierarchy, Names<Prop>), text: &str) -> Result<(), Mismatch> {
    hierarchy.compare(classes, Arc::new(Source::from_stream("stored", text.as_bytes()).unwrap()))
}

#[test]
fn lines_are_sorted_and_an_unsatisfiable_class_has_one() {
    assert_eq!(tsv(&example()), format!("x:b\tx:a\nx:c\tx:a\nx:c\tx:b\nx:u\t{NOTHING}\n"));
}

#[test]
fn order_blank_lines_and_line_ends_do_not_matter() {
    let text = tsv(&example());
    compare(&example(), &text).unwrap();
    let reversed: Vec<_> = text.lines().rev().collect();
    compare(&example(), &format!("\u{feff}{}", reversed.join(" \r\n\r\n"))).unwrap();
}

#[test]
fn a_removed_line_is_named() {
    let text = tsv(&example());
    for line in text.split_inclusive('\n') {
        let Err(Mismatch::Missing(sub, sup)) = compare(&example(), &text.replace(line, "")) else {
            panic!("{line} is not missed");
        };
        assert_eq!(format!("{sub}\t{sup}\n"), line);
    }
}

#[test]
fn an_added_line_is_named() {
    let unsatisfiable = format!("x:b\t{NOTHING}");
    for line in
        ["x:a\tx:b", "x:a\tx:a", "x:u\tx:a", "x:z\tx:a", "x:b x:a", "x:b\tx:a\tx:a", &unsatisfiable]
    {
        let outcome = compare(&example(), &(tsv(&example()) + line));
        assert!(matches!(outcome, Err(Mismatch::False(5, text)) if text == line));
    }
    let outcome = compare(&example(), &(tsv(&example()) + "x:b\tx:a"));
    assert!(matches!(outcome, Err(Mismatch::Repeated(5))));
}

#[test]
fn names_stay_text() {
    let classes = names(&["a\tb\nc", "\"q\"", NOTHING, " ", "\u{1b}[0m", "é\\", "\0reserved"]);
    let mut above = vec![props(&[5, 6]); 5];
    above.extend([props(&[6]), props(&[])]);
    let both = (Hierarchy::new(above, props(&[])), classes);
    let subs =
        [r#"" ""#, r#""\"q\"""#, r#""\u{1b}[0m""#, r#""a\tb\nc""#, &format!("\"{NOTHING}\"")];
    assert_eq!(tsv(&both), subs.map(|sub| format!("{sub}\té\\\n")).concat());
    compare(&both, &format!("\n{}", tsv(&both))).unwrap();
}

#[cfg(feature = "owl")]
#[test]
fn an_ontology_must_imply_all_and_say_no_more() {
    let direct =
        ["SubClassOf(:c :b)", "EquivalentClasses(:a owl:Thing)", "SubClassOf(:u owl:Nothing)"];
    let all = direct.join("\n");
    let compare =
        |axioms: &str| compare(&example(), &format!("Prefix(:=<x:>) Ontology(\n{axioms})"));
    compare(&all).unwrap();
    compare(&format!("{all} SubClassOf(:c :a) SubClassOf(:b owl:Thing) SubClassOf(:u :c)"))
        .unwrap();
    for axiom in direct {
        assert!(matches!(compare(&all.replace(axiom, "")), Err(Mismatch::Missing(..))), "{axiom}");
    }
    for axiom in [
        "SubClassOf(:b :c)",
        "SubClassOf(owl:Thing :b)",
        "SubClassOf(:b owl:Nothing)",
        "SubClassOf(owl:Thing owl:Nothing)",
        "SubClassOf(:z :a)",
        "SubClassOf(:c ObjectSomeValuesFrom(:r :a))",
        "DisjointClasses(:c :b)",
        "ClassAssertion(:a :i)",
    ] {
        let outcome = compare(&format!("{all}\n{axiom}"));
        assert!(matches!(outcome, Err(Mismatch::False(5, text)) if text == axiom), "{axiom}");
    }
    let beyond = compare(&format!("{all} SymmetricObjectProperty(:r)"));
    assert!(matches!(beyond, Err(Mismatch::Unreadable(_))));
}
