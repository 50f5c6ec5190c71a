//! The part of a hierarchy's certificate that settles one subsumption.

use super::contents::Contents;
use super::names::local_name;
use super::statements::shortest_path;
use hashbrown::HashMap;
use shoq_check::command::Failure;
use shoq_check::command::terminal::printable;
use shoq_format::certificate::{LemmaId, Model};
use shoq_format::{Expr, Problem, Prop};

/// The class with this name, or else with this label, OBO identifier or last part of its IRI.
pub fn find(problem: &Problem, given: &str) -> Result<Prop, Failure> {
    let props = &problem.signature.props;
    let bare = given.trim_start_matches(['<', ':', '\'']).trim_end_matches(['>', '\'']);
    if let Some(class) = props.find(given).or(props.find(bare)) {
        return Ok(class);
    }
    let called = |same: &dyn Fn(&str) -> bool| -> Vec<_> {
        let fits =
            |name| same(local_name(name)) || problem.labels.get(name).is_some_and(|it| same(it));
        props.iter().filter(|&class| fits(props.name(class))).collect()
    };
    let list = |classes: &[Prop]| {
        let names = classes.iter().take(5).map(|&class| printable(props.name(class)));
        names.collect::<Vec<_>>().join(", ")
    };
    let (given, lower) = (printable(given), bare.to_lowercase());
    let (as_obo, unprefixed) = (bare.replace(':', "_"), bare.split_once(':').map(|it| it.1));
    Err(Failure::Refused(
        match &called(&|name| name == bare || name == as_obo || Some(name) == unprefixed)[..] {
            &[class] => return Ok(class),
            [] => match &called(&|name| name.to_lowercase().contains(&lower))[..] {
                [] => format!("the problem has no class `{given}`"),
                similar => {
                    format!("the problem has no class `{given}`, but it has {}", list(similar))
                }
            },
            several => {
                format!("`{given}` names several classes; give one in full: {}", list(several))
            }
        },
    ))
}

/// Lemmas that lead from `sub` up to `sup`, or to `false`.
pub fn chain(contents: &Contents, sub: Prop, sup: Option<Prop>) -> Option<Vec<LemmaId>> {
    let mut exprs = contents.exprs.clone();
    let (sub, sup) = (exprs.prop(sub), sup.map_or(Expr::FALSE, |sup| exprs.prop(sup)));
    let mut above = HashMap::<_, Vec<_>>::new();
    for known in &contents.subsumptions {
        above.entry(known.sub).or_default().push((known.sup, known.lemma));
    }
    let next = |class| above.get(&class).into_iter().flatten().copied();
    shortest_path(&[sub, Expr::TRUE], |class| class == sup || class == Expr::FALSE, next)
}

/// A model and a row of it that is in `sub` and not in `sup`. The row has the fewest classes.
pub fn counterexample(contents: &Contents, sub: Prop, sup: Option<Prop>) -> Option<(&Model, u32)> {
    contents.models.iter().find_map(|model| {
        let rows =
            |class| model.props.iter().find(|(prop, _)| Some(*prop) == class).map(|it| &it.1);
        let outside = |row: &u32| rows(sup).is_none_or(|rows| rows.binary_search(row).is_err());
        let mut classes = vec![0; model.copies.len()];
        model.props.iter().flat_map(|(_, rows)| rows).for_each(|&row| classes[row as usize] += 1);
        let candidates = rows(Some(sub))?.iter().copied().filter(outside);
        Some((model, candidates.min_by_key(|&row| classes[row as usize])?))
    })
}
