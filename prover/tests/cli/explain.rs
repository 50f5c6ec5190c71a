//! What an explanation cites and marks, and that names stay text in it.

use crate::shell::{Shell, assert_has};
use shoq_tests::Case;

/// The explanation of a problem, as the engine proves it.
fn explain(shell: &Shell, question: &str, engine: &str, options: &str) -> String {
    shell.ok(&format!("shoq solve p {question} --engine {engine} --cert c --timeout 60"));
    shell.ok(&format!("shoq explain p c {question} {options} --timeout 60"))
}

/// The lines of the file `p` that are listed as used.
fn cited(explanation: &str) -> Vec<usize> {
    let places = explanation.lines().filter(|line| line.starts_with("  S"));
    places.filter_map(|line| line.split_once(" p:")?.1.split(':').next()?.parse().ok()).collect()
}

fn has_model(statements: &[&str]) -> bool {
    use shoq::format::{Logic, Question, Task, Verdict};
    let task =
        Task::new(statements.concat().parse().unwrap(), Question::Satisfiable, Logic::K).unwrap();
    let mut options = shoq::Options::default();
    options.timeout = Some(std::time::Duration::from_secs(20));
    let answer = shoq::solve(&task, &options).unwrap().answer;
    answer.unwrap_or_else(|stop| panic!("{stop}: {statements:?}")).result == Verdict::Sat
}

#[test]
fn a_proof_cites_the_role_statements_that_it_relies_on() {
    for (problem, used) in [
        ("r <= s;\nr <= u;\ns <= t;\ntransitive u;\na : <r>p;\na : [t]~p;", &[1, 3, 5, 6][..]),
        ("r <= t;\ntransitive t;\nreflexive u;\nt <= s;\na : <r><r>p & [s]~p;", &[1, 2, 4, 5]),
        ("reflexive u;\nreflexive r;\nr <= s;\na : [s]p & ~p;", &[2, 3, 4]),
        ("* <= r;\nb : q;\na : [r]p;\nb : ~p;", &[1, 3, 4]),
        ("r <= s;\nu <= s;\na : <r>_2 p;\na : [s]_2 false;", &[1, 3, 4]),
    ] {
        for engine in ["fast", "tableau"] {
            let explanation = explain(&Shell::with(&[("p", problem)]), "", engine, "");
            assert_eq!(cited(&explanation), used, "{explanation}");
        }
    }
}

#[test]
fn the_cited_statements_suffice_and_a_minimal_set_has_none_to_spare() {
    let cases = (0..).map(Case::from_seed).filter(Case::is_in_logic);
    let texts = cases.map(|case| shoq::format::Printer::text_of(&case.problem()));
    let shell = Shell::with(&[]);
    for text in texts.filter(|text| !has_model(&[text])).take(40) {
        shell.write("p", &text);
        let lines: Vec<_> = text.lines().collect();
        let used = |options| -> Vec<_> {
            cited(&explain(&shell, "", "fast", options))
                .iter()
                .map(|line| lines[line - 1])
                .collect()
        };
        let (all, minimal) = (used(""), used("--minimal"));
        assert!(!has_model(&all) && !has_model(&minimal), "{text}");
        for spared in 0..minimal.len() {
            assert!(has_model(&[&minimal[..spared], &minimal[spared + 1..]].concat()), "{text}");
        }
    }
}

#[test]
fn each_step_names_its_premises() {
    let shell = Shell::with(&[("p", "r(a, b);\na : [r](p | q);\nb : ~p;\nb : ~q;")]);
    let explanation = explain(&shell, "", "tableau", "");
    let steps = explanation.split_once("\nProof\n").unwrap().1.lines().skip(1);
    for (number, step) in (1..).zip(steps) {
        let premises = step.rsplit("  ").next().unwrap().split([' ', ',']).skip(1);
        let premises: Vec<_> = premises.filter(|word| !word.is_empty()).collect();
        let is_earlier =
            |word: &&str| word.starts_with('S') || word.parse::<usize>().unwrap() < number;
        assert!(!premises.is_empty() && premises.iter().all(is_earlier), "{explanation}");
    }
}

#[test]
fn a_model_marks_the_claim_that_fails_and_its_state() {
    let shell = Shell::with(&[(
        "p",
        "r(a, b); r(b, c); a : p & ~q; b : p & q; c : ~p; axiom {a} | {b} | {c};",
    )]);
    for (failing, state) in [("axiom p;", "c"), ("b : ~q;", "b"), ("axiom ~(p & q);", "b")] {
        shell.write("claims", format!("a : p;\n{failing}"));
        let explanation = explain(&shell, "--entails claims", "fast", "");
        assert_has(&explanation, &format!("Failing claim\n  claims:2: {failing}\n"));
        let marked =
            explanation.lines().find(|line| line.ends_with("<- the claim fails here")).unwrap();
        assert!(marked.split([' ', ',']).any(|word| word == state), "{explanation}");
    }
    for failing in ["r <= s;", "transitive r;", "reflexive r;", "z & ~p;"] {
        shell.write("claims", format!("r <= r;\n{failing}"));
        assert_has(
            &explain(&shell, "--entails claims", "fast", ""),
            &format!("claims:2: {failing}\n"),
        );
    }
}

#[test]
fn a_model_shows_multiplicities_in_every_format() {
    let shell = Shell::with(&[("p", "a : exactly(9007199254740993, r, p);")]);
    for format in ["text", "dot", "svg", "html"] {
        assert_has(
            &explain(&shell, "", "fast", &format!("--format {format}")),
            "×9007199254740993",
        );
    }
}

pub const ODD_NAMES: &str =
    "\"</script><b id=evil>\" : \"a\tb\x1b[31m\" & <\"q\\\"&lt;\\\\\">\"\u{202e}x\";";

#[test]
fn odd_names_stay_text_in_every_format() {
    for problem in [ODD_NAMES.to_owned(), format!("{ODD_NAMES} axiom ~\"\u{202e}x\";")] {
        let shell = Shell::with(&[("p", &problem)]);
        explain(&shell, "", "fast", "");
        for file in ["e.txt", "e.dot", "e.svg", "e.html"] {
            shell.ok(&format!("shoq explain p c -o {file}"));
            assert!(!shell.read(file).contains(['\x1b', '\t', '\u{202e}']), "{file}");
        }
        assert_has(&shell.read("e.txt"), r"a\tb\u{1b}[31m");
        assert!(!shell.read("e.html").contains("<b id"));
        let picture = shell.read("e.svg");
        let picture = roxmltree::Document::parse(&picture).unwrap();
        assert!(
            picture
                .descendants()
                .any(|node| node.text().is_some_and(|it| it.contains("</script>")))
        );
    }
}

#[test]
fn owl_entities_appear_by_their_labels_unless_two_share_one() {
    let ontology = r#"Prefix(:=<urn:x#>) Ontology(
        AnnotationAssertion(rdfs:label :C1 "heart valve") AnnotationAssertion(rdfs:label :C2 "twin")
        AnnotationAssertion(rdfs:label :C3 "twin") SubClassOf(:C1 :C2) DisjointClasses(:C2 :C3)
        ClassAssertion(:C1 :a) ClassAssertion(:C3 :a))"#;
    let explanation = explain(&Shell::with(&[("p", ontology)]), "", "fast", "");
    assert_has(
        &explanation,
        "'heart valve' SubClassOf <urn:x#C2>\n      p:3: SubClassOf(:C1 :C2)\n",
    );
}

#[test]
fn an_axiom_of_many_triples_is_pieced_together_and_has_its_line() {
    let turtle =
        "@prefix : <http://example.org/x#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
        :B a owl:Class . :A a owl:Class .
        :A owl:equivalentClass [ a owl:Class ; owl:complementOf :B ] .
        :a a :A , :B .";
    let explanation = explain(&Shell::with(&[("p", turtle)]), "", "fast", "");
    assert_has(&explanation, "p:3: EquivalentClasses(<…A> ObjectComplementOf(<…B>))\n");
}

#[test]
fn a_deep_problem_is_explained_in_proportion_to_its_size() {
    let depth = 5000;
    let shell =
        Shell::with(&[("p", &format!("{}p & {}~p;", "<r>".repeat(depth), "[r]".repeat(depth)))]);
    let explanation = explain(&shell, "", "fast", "");
    assert_has(&explanation, "\nAbbreviations\n  #1 = ");
    assert!(explanation.len() < 4000 * depth, "{}", explanation.len());
}

#[test]
fn an_unknown_ending_is_refused() {
    Shell::with(&[]).run("shoq explain p c -o why.pdf").refuses("choose .txt, .dot, .svg or .html");
}
