//! A class hierarchy, over the propositions of a problem.

use crate::Prop;

/// Every subsumption between the classes of one problem.
///
/// Each list is indexed by [`Prop::index`] or holds propositions in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hierarchy {
    /// For each class the other classes that subsume it, or `None` if it is unsatisfiable.
    pub above: Vec<Option<Vec<Prop>>>,
    /// The classes that hold at every state, or `None` if the problem has no model.
    pub everywhere: Option<Vec<Prop>>,
}

impl Hierarchy {
    /// A hierarchy from its two parts.
    pub fn new(above: Vec<Option<Vec<Prop>>>, everywhere: Option<Vec<Prop>>) -> Self {
        Self { above, everywhere }
    }

    /// The unsatisfiable classes.
    pub fn unsatisfiable(&self) -> impl Iterator<Item = Prop> {
        (0..)
            .zip(&self.above)
            .filter(|(_, above)| above.is_none())
            .map(|(class, _)| Prop::from(class))
    }
}
