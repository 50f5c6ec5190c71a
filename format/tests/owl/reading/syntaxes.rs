//! One ontology in six syntaxes, saved in many ways.

use super::*;
use shoq_format::Origin;

const MEANING: &str = "hunts <= eats; transitive in; axiom atmost(1, keeper, true);
    axiom <eats>true -> animal; axiom [hunts]animal; axiom ~(animal & plant);
    axiom being -> animal | plant; axiom animal | plant -> being;
    axiom predator -> animal & <eats>animal; axiom animal & <eats>animal -> predator;
    axiom lion -> atleast(2, hunts, zebra); axiom zebra -> [eats]plant;
    axiom chimera -> lion; axiom chimera -> zebra; axiom leo -> lion; axiom lion -> leo;
    elsa : lion; keeper(elsa, joy);";

#[test]
fn all_give_the_same_statements_and_classes() {
    let expected = "animal being chimera leo lion plant predator visitor zebra";
    for text in ZOO {
        means(text, MEANING);
        assert_eq!(classes(&read(text)), expected.split(' ').collect());
    }
}

#[test]
fn the_way_of_saving_does_not_matter() {
    let utf16 =
        |text: &str| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for text in ZOO {
        let variants: [Vec<u8>; 7] = [
            format!("\u{feff}{text}").into(),
            utf16(text),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
            format!("\n\n{}", text.replace('\n', " \n\n")).into(),
            text.replace("\n  ", "\n\t").into(),
        ];
        for bytes in variants {
            same(&Reader::default().read_bytes("zoo", &bytes[..]).unwrap()[0], MEANING);
        }
    }
}

#[test]
fn a_non_breaking_space_is_a_space_or_is_named() {
    for text in ZOO {
        for (at, _) in text.match_indices(' ').filter(|&(at, _)| !text[..at].ends_with(' ')) {
            match Reader::default().read_str(&format!("{}\u{a0}{}", &text[..at], &text[at + 1..])) {
                Ok(problems) => same(&problems[0], MEANING),
                Err(error) => assert!(error.to_string().contains("non-breaking"), "{error}"),
            }
        }
    }
}

#[test]
fn a_declared_encoding_is_honoured() {
    let text = rdf_xml("", "<owl:Class rdf:about='x:caf\u{e9}'/>");
    let text = format!("<?xml version='1.0' encoding='ISO-8859-1'?>{text}");
    let latin: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let problems = Reader::default().read_bytes("latin", &latin[..]).unwrap();
    assert_eq!(classes(&problems[0]), ["caf\u{e9}"].into());
}

#[test]
fn labels_come_on_request_and_in_english() {
    for text in ZOO {
        assert!(read(text).labels.is_empty());
        let labels = read_with(&reader(|it| it.labels = true), text).labels;
        assert_eq!(labels["http://purl.obolibrary.org/obo/ZOO_lion"], "the \"king\"");
    }
}

#[test]
fn an_origin_shows_the_whole_axiom() {
    let zoo = "http://purl.obolibrary.org/obo/ZOO_";
    let rendered = format!("DisjointClasses(<{zoo}animal> <{zoo}plant>)");
    let expected = [
        "DisjointClasses(:animal :plant)",
        r#"<DisjointClasses><Class IRI="animal"/><Class IRI="plant"/></DisjointClasses>"#,
        &format!("{rendered}  # line 23"),
        &format!("{rendered}  # line 15"),
        "Class: animal DisjointWith: plant  # line 17",
        "id: ZOO:animal disjoint_from: ZOO:plant ! plant  # line 10",
    ];
    for (text, expected) in ZOO.into_iter().zip(expected) {
        let mut problem = read_with(&reader(|it| it.labels = true), text);
        let both = ["animal", "plant"].map(|class| problem.prop(&format!("{zoo}{class}")));
        let axiom = Statement::Axiom(!problem.exprs.and(both));
        match &problem.entries.iter().find(|entry| entry.statement == axiom).unwrap().origin {
            Origin::Text(span) => {
                assert_eq!(&text[span.start as usize..span.end as usize], expected)
            }
            Origin::Rendered(0, words) => assert_eq!(&**words, expected),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn a_file_cut_short_is_refused_where_the_syntax_has_an_end() {
    for text in &ZOO[..3] {
        let cuts = (40..text.trim_end().len()).step_by(7).filter_map(|end| text.get(..end));
        cuts.for_each(|cut| drop(error_with(&Reader::default(), cut)));
    }
}

#[test]
fn no_slip_of_one_character_panics() {
    let lenient = reader(|it| (it.labels, it.skip_unsupported) = (true, true));
    for text in ZOO {
        let slips = ["", "\"", "<", ")", "\\", "é", "&", "{", ":"].into_iter().cycle();
        let places = text.char_indices().step_by(5).zip(slips);
        let damaged = places.map(|((at, c), slip)| [&text[..at], slip, &text[at + c.len_utf8()..]]);
        let refused = damaged.filter(|parts| lenient.read_str(&parts.concat()).is_err()).count();
        assert!(refused > 10);
    }
}
