//! The shape of each construct. Stored certificates rest on these shapes.

use super::*;

#[test]
fn class_expressions() {
    for (class, expr) in [
        ("owl:Thing", "true"),
        ("owl:Nothing", "false"),
        ("ObjectIntersectionOf(:A :B :C)", "A & B & C"),
        ("ObjectUnionOf(:A ObjectUnionOf(:B :C))", "A | (B | C)"),
        ("ObjectIntersectionOf(:A)", "A"),
        ("ObjectUnionOf(:A)", "A"),
        ("ObjectIntersectionOf()", "true"),
        ("ObjectOneOf()", "false"),
        ("ObjectComplementOf(:A)", "~A"),
        ("ObjectOneOf(:b :c)", "{b} | {c}"),
        ("ObjectSomeValuesFrom(:r :A)", "<r>A"),
        ("ObjectAllValuesFrom(:r :A)", "[r]A"),
        ("ObjectHasValue(:r :b)", "<r>{b}"),
        ("ObjectMinCardinality(0 :r :A)", "true"),
        ("ObjectMinCardinality(1000000000000 :r)", "atleast(1000000000000, r, true)"),
        ("ObjectMaxCardinality(2 :r :A)", "atmost(2, r, A)"),
        ("ObjectExactCardinality(2 :r :A)", "exactly(2, r, A)"),
        ("ObjectExactCardinality(0 :r)", "exactly(0, r, true)"),
        ("ObjectMaxCardinality(2 owl:topObjectProperty :A)", "atmost(2, *, A)"),
        ("ObjectSomeValuesFrom(ObjectInverseOf(owl:topObjectProperty) :A)", "<*>A"),
        ("ObjectSomeValuesFrom(owl:bottomObjectProperty :A)", "false"),
        ("ObjectAllValuesFrom(owl:bottomObjectProperty :A)", "true"),
        ("ObjectMaxCardinality(0 owl:bottomObjectProperty)", "true"),
    ] {
        means(&functional(&format!("ClassAssertion({class} :a)")), &format!("a : {expr};"));
    }
}

#[test]
fn class_axioms() {
    for (axiom, native) in [
        ("SubClassOf(:A :B)", "axiom A -> B;"),
        ("SubClassOf(owl:Thing :B)", "axiom B;"),
        ("SubClassOf(:A owl:Nothing)", "axiom ~A;"),
        ("SubClassOf(Annotation(Annotation(:p :q) :p \"x\"^^xsd:int) :A :B)", "axiom A -> B;"),
        (
            "EquivalentClasses(ObjectComplementOf(:C) :A :B)",
            "axiom A -> ~C; axiom ~C -> A; axiom A -> B; axiom B -> A;",
        ),
        ("DisjointClasses(:A :B :C)", "axiom ~(A & B); axiom ~(A & C); axiom ~(B & C);"),
        ("DisjointUnion(:A :B :C)", "axiom A -> B | C; axiom B | C -> A; axiom ~(B & C);"),
    ] {
        means(&functional(axiom), native);
    }
}

#[test]
fn property_axioms() {
    for (axiom, native) in [
        ("SubObjectPropertyOf(:r :s)", "r <= s;"),
        ("SubObjectPropertyOf(ObjectInverseOf(:r) ObjectInverseOf(:s))", "r <= s;"),
        ("SubObjectPropertyOf(owl:topObjectProperty :s)", "* <= s;"),
        ("SubObjectPropertyOf(:r owl:topObjectProperty)", ""),
        ("SubObjectPropertyOf(owl:bottomObjectProperty :s)", ""),
        ("SubObjectPropertyOf(ObjectInverseOf(:r) owl:bottomObjectProperty)", "axiom [r]false;"),
        ("EquivalentObjectProperties(:r :s :t)", "r <= s; s <= r; r <= t; t <= r;"),
        ("ObjectPropertyDomain(:r :A)", "axiom <r>true -> A;"),
        ("ObjectPropertyRange(:r :A)", "axiom [r]A;"),
        ("ObjectPropertyDomain(ObjectInverseOf(:r) :A)", "axiom [r]A;"),
        ("ObjectPropertyRange(ObjectInverseOf(:r) :A)", "axiom <r>true -> A;"),
        ("FunctionalObjectProperty(:r)", "axiom atmost(1, r, true);"),
        ("TransitiveObjectProperty(ObjectInverseOf(:r))", "transitive r;"),
        ("TransitiveObjectProperty(owl:topObjectProperty)", ""),
        ("ReflexiveObjectProperty(:r)", "reflexive r;"),
        ("ReflexiveObjectProperty(owl:topObjectProperty)", ""),
        ("ReflexiveObjectProperty(owl:bottomObjectProperty)", "axiom false;"),
    ] {
        means(&functional(axiom), native);
    }
}

#[test]
fn assertions() {
    for (axiom, native) in [
        ("ObjectPropertyAssertion(:r :a :b)", "r(a, b);"),
        ("ObjectPropertyAssertion(ObjectInverseOf(:r) :a :b)", "r(b, a);"),
        ("ObjectPropertyAssertion(owl:bottomObjectProperty :a :b)", "a : false;"),
        ("NegativeObjectPropertyAssertion(:r :a :b)", "a : ~<r>{b};"),
        ("SameIndividual(:a :b :c)", "a = b; a = c;"),
        ("DifferentIndividuals(:a :b)", "axiom ~({a} & {b});"),
        ("ClassAssertion(:A _:x)", "anonymous : A;"),
        ("ClassAssertion(ObjectSomeValuesFrom(:p :p) :p)", "p : <p>p;"),
    ] {
        means(&functional(axiom), native);
    }
}

#[test]
fn declarations_and_annotations_carry_no_logic() {
    let problem = read(&functional(
        "Declaration(Class(:A)) Declaration(Class(owl:Thing)) Declaration(DataProperty(:d))
         Declaration(Datatype(:t)) Declaration(NamedIndividual(:a)) # SubClassOf(:A :B)
         AnnotationAssertion(:p :B \"SubClassOf(:A :B) \\\" # )\"@en)
         SubAnnotationPropertyOf(:p :q) AnnotationPropertyDomain(:p :C) AnnotationPropertyRange(:p :C)",
    ));
    same(&problem, "");
    assert_eq!(classes(&problem), ["A"].into());
}

#[test]
fn many_disjoint_classes_make_a_balanced_tree() {
    let names = |count: usize| (0..count).map(|n| format!(":c{n} ")).collect::<String>();
    let disjoint = |count| functional(&format!("DisjointClasses({})", names(count)));
    assert_eq!(read(&disjoint(8)).entries.len(), 28);
    assert_eq!(read(&disjoint(10_000)).entries.len(), 9_999);
    let mut problem = read(&disjoint(9));
    let mut nodes: Vec<_> = (0..9).map(|n| problem.prop(&format!("x:c{n}"))).collect();
    let mut expected = Vec::new();
    for (left, right) in [(0, 1), (2, 3), (9, 10), (4, 5), (7, 8), (6, 13), (12, 14), (11, 15)] {
        expected.push(Statement::Axiom(!problem.exprs.and([nodes[left], nodes[right]])));
        nodes.push(problem.exprs.or([nodes[left], nodes[right]]));
    }
    assert_eq!(Vec::from_iter(problem.entries.iter().map(|entry| entry.statement)), expected);
}

#[test]
fn nested_operands_are_not_merged() {
    let mut problem = read(&functional(
        "SubClassOf(ObjectIntersectionOf(:A :B) ObjectUnionOf(:C ObjectUnionOf(:A :B)))",
    ));
    let [a, b, c] = ["x:A", "x:B", "x:C"].map(|class| problem.prop(class));
    let (both, either) = (problem.exprs.and([a, b]), problem.exprs.or([a, b]));
    let any = problem.exprs.or([c, either]);
    assert_eq!(problem.entries[0].statement, Statement::Axiom(problem.exprs.implies(both, any)));
}

#[test]
fn repeated_operands_count_once_unless_they_are_all_there_is() {
    for (axiom, native) in [
        ("DisjointClasses(:A :B :A)", "axiom ~(A & B);"),
        ("DisjointClasses(ObjectUnionOf(:A :B) ObjectUnionOf(:B :A) :C)", "axiom ~((A | B) & C);"),
        ("DisjointClasses(:A ObjectUnionOf(:A) :B)", "axiom ~A; axiom ~(A & B);"),
        ("DisjointClasses(:A :A)", "axiom ~A;"),
        ("DisjointClasses(:A :A :A)", "axiom ~A;"),
        ("DisjointClasses(:A)", ""),
        ("DifferentIndividuals(:a :a)", "axiom ~{a};"),
        ("DifferentIndividuals(:a :b :b)", "axiom ~({a} & {b});"),
    ] {
        means(&functional(axiom), native);
    }
}

#[test]
fn a_grade_has_its_place() {
    let text = functional("SubClassOf(:A ObjectMaxCardinality(1 :r))");
    let [(_, span)] = read(&text).graded[..] else { panic!("one grade") };
    assert_eq!(&text[span.start as usize..span.end as usize], "ObjectMaxCardinality(1 :r)");
}

#[test]
fn keywords_are_names_after_a_prefix() {
    means(&functional("SubClassOf(:Declaration :Prefix)"), "axiom Declaration -> Prefix;");
    means(&manchester("Class: :some SubClassOf: :not only :Class"), "axiom some -> [not]Class;");
}
