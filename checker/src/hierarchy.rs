//! Draws the class hierarchy from proved subsumptions and verified models.
//!
//! It is sound, because it is the transitive closure of what the lemmas prove. It is complete,
//! because each pair of classes outside it is told apart by a state of some model.

use crate::Reason;
use crate::replay::Shown;
use shoq_format::certificate::Model;
use shoq_format::{Hierarchy, Names, Prop};

/// For each class and last for `true`: the other classes above it, or `None` if `false` is.
type Closure = Vec<Option<Vec<Prop>>>;

pub(crate) fn conclude(props: &Names<Prop>, shown: &mut Shown) -> Result<Hierarchy, Reason> {
    let mut above = closure(props.len(), shown)?;
    // For each class with an instance: the classes at all its instances that are not proved above it.
    let mut unrefuted: Closure = vec![None; above.len()];
    for label in shown.models.iter().flat_map(labels) {
        for class in label.iter().map(|class| class.index()).chain([props.len()]) {
            let proved = above[class].as_deref().unwrap_or_default();
            let open = |sup: &Prop| sup.index() != class && proved.binary_search(sup).is_err();
            shown.meter.spend(unrefuted[class].as_ref().map_or(label.len(), Vec::len))?;
            match &mut unrefuted[class] {
                Some(candidates) => candidates.retain(|sup| label.binary_search(sup).is_ok()),
                first => *first = Some(label.iter().copied().filter(open).collect()),
            }
        }
    }
    let names = props.iter().map(|class| props.name(class)).chain(["true"]);
    for ((name, proved), unrefuted) in names.zip(&above).zip(&unrefuted) {
        match unrefuted.as_deref() {
            None if proved.is_some() => return Err(Reason::NoInstance(name.into())),
            Some(&[sup, ..]) => return Err(Reason::Undecided(name.into(), props.name(sup).into())),
            _ => {}
        }
    }
    let everywhere = above.pop().flatten();
    Ok(Hierarchy::new(above, everywhere))
}

fn closure(classes: usize, shown: &mut Shown) -> Result<Closure, Reason> {
    let (top, bottom) = (classes, classes + 1);
    let mut direct = vec![Vec::new(); classes + 2];
    for &(sub, sup) in &shown.subsumptions {
        direct[sub.map_or(top, Prop::index)].push(sup.map_or(bottom, Prop::index));
    }
    let mut reached_from = vec![usize::MAX; classes + 2];
    let (mut closure, mut pending) = (Vec::new(), Vec::new());
    for start in 0..=top {
        let mut above = Vec::new();
        pending.extend([top, start]);
        while let Some(class) = pending.pop() {
            if std::mem::replace(&mut reached_from[class], start) != start {
                shown.meter.spend(8 + direct[class].len())?;
                above.extend((class != start && class < top).then_some(Prop::from(class as u32)));
                pending.extend(&direct[class]);
            }
        }
        above.sort_unstable();
        closure.push((reached_from[bottom] != start).then_some(above));
    }
    Ok(closure)
}

/// For each row, the classes that hold there, sorted.
fn labels(model: &Model) -> Vec<Vec<Prop>> {
    let mut labels = vec![Vec::new(); model.copies.len()];
    for (class, rows) in &model.props {
        rows.iter().for_each(|&row| labels[row as usize].push(*class));
    }
    labels.iter_mut().for_each(|label| label.sort_unstable());
    labels
}
