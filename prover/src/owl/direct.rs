//! The fewest links from which a hierarchy follows.

use shoq_format::{Hierarchy, Prop};
use std::cmp::Reverse;

/// What is said of one class.
pub(super) enum Links {
    Unsatisfiable,
    /// It holds at every state.
    Everywhere,
    /// It is equivalent to this class, which has the links of both.
    SameAs(Prop),
    /// It is directly below these classes.
    Below(Vec<Prop>),
}

/// The links of each class in `order`. The first of some equivalent classes stands for them all.
pub(super) fn links(hierarchy: &Hierarchy, order: &[Prop]) -> impl Iterator<Item = Links> {
    let mut ranks = vec![None; hierarchy.above.len()];
    order.iter().enumerate().for_each(|(rank, class)| ranks[class.index()] = Some(rank));
    let above = |class: Prop| hierarchy.above[class.index()].as_deref().unwrap_or_default();
    let everywhere = hierarchy.everywhere.as_deref().unwrap_or_default();
    // For each class, the latest one whose links lead to it.
    let mut covered = vec![None; ranks.len()];
    order.iter().map(move |&class| {
        if hierarchy.above[class.index()].is_none() {
            return Links::Unsatisfiable;
        }
        if everywhere.binary_search(&class).is_ok() {
            return Links::Everywhere;
        }
        // A class strictly above another has fewer classes above it; an equivalent one has as many.
        let mut nearest_first = above(class).to_vec();
        nearest_first
            .retain(|sup| ranks[sup.index()].is_some() && everywhere.binary_search(sup).is_err());
        nearest_first.sort_by_key(|&sup| (Reverse(above(sup).len()), ranks[sup.index()]));
        let (same, higher) = nearest_first
            .split_at(nearest_first.partition_point(|&sup| above(sup).len() == above(class).len()));
        if let Some(&first) = same.first().filter(|it| ranks[it.index()] < ranks[class.index()]) {
            return Links::SameAs(first);
        }
        let mut parents = Vec::new();
        for &sup in higher {
            if covered[sup.index()] != Some(class) {
                parents.push(sup);
                above(sup).iter().for_each(|further| covered[further.index()] = Some(class));
            }
        }
        parents.sort_by_key(|parent| ranks[parent.index()]);
        Links::Below(parents)
    })
}
