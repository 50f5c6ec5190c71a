//! What is known of the hierarchy: subsumptions that are proved, and those that no model refutes.

use crate::fast::Stamps;
use shoq_format::certificate::{LemmaId, Model};
use shoq_format::{Expr, Hierarchy, Prop};
use std::ops::Range;

/// A proposition's number, or one more than the last for `true`.
pub(super) type Class = usize;

/// A subclass, its superclass or else `false`, and the lemma.
pub(super) type Proved = (Class, Option<Class>, LemmaId);

pub(super) struct Taxonomy {
    /// The classes whose superclasses are looked for.
    own: Range<Class>,
    /// The expression of each class.
    exprs: Vec<Expr>,
    /// For each class, the classes proved directly above it.
    parents: Vec<Vec<Class>>,
    empty: Vec<bool>,
    /// For each class with an instance: the classes at all of its instances, but for some that are
    /// proved above it.
    candidates: Vec<Option<Vec<Class>>>,
    pub(super) proved: Vec<Proved>,
    /// The result of [`Self::climb`], as a list and as a set.
    above: Vec<Class>,
    is_above: Stamps,
}

impl Taxonomy {
    pub(super) fn new(mut exprs: Vec<Expr>) -> Self {
        exprs.push(Expr::TRUE);
        Self::knowing_nothing(exprs, 0..0)
    }

    /// A taxonomy of the same classes, to look for what is above some of them.
    pub(super) fn share(&self, own: Range<Class>) -> Self {
        Self::knowing_nothing(self.exprs.clone(), own)
    }

    fn knowing_nothing(exprs: Vec<Expr>, own: Range<Class>) -> Self {
        let (proved, above, is_above) = Default::default();
        let classes = exprs.len();
        Self {
            own,
            exprs,
            parents: vec![Vec::new(); classes],
            empty: vec![false; classes],
            candidates: vec![None; classes],
            proved,
            above,
            is_above,
        }
    }

    pub(super) fn top(&self) -> Class {
        self.exprs.len() - 1
    }

    pub(super) fn expr(&self, class: Class) -> Expr {
        self.exprs[class]
    }

    pub(super) fn own(&self) -> Range<Class> {
        self.own.clone()
    }

    /// Notes that `sup` subsumes `sub`, or without one that `sub` is unsatisfiable.
    pub(super) fn assume(&mut self, sub: Class, sup: Option<Class>) {
        self.parents[sub].extend(sup);
        self.empty[sub] |= sup.is_none();
    }

    /// Notes it with its proof.
    pub(super) fn prove(&mut self, sub: Class, sup: Option<Class>, lemma: LemmaId) {
        self.proved.push((sub, sup, lemma));
        self.assume(sub, sup);
    }

    /// Whether the class has no instance in a model yet, nor is proved to have none.
    pub(super) fn is_unknown(&self, class: Class) -> bool {
        self.candidates[class].is_none() && !self.empty[class]
    }

    /// Finds the classes that are proved above `class`, itself and `true` among them.
    fn climb(&mut self, class: Class) {
        self.is_above.clear();
        self.above.clear();
        let mut next = 0;
        let mut found = &[class, self.exprs.len() - 1][..];
        loop {
            self.above.extend(found.iter().filter(|&&sup| self.is_above.insert(sup)));
            let Some(&reached) = self.above.get(next) else { return };
            (found, next) = (&self.parents[reached], next + 1);
        }
    }

    /// The classes that may be above `class` and are not proved to be.
    pub(super) fn open(&mut self, class: Class) -> &[Class] {
        if self.candidates[class].as_ref().is_some_and(|candidates| !candidates.is_empty()) {
            self.climb(class);
            self.candidates[class]
                .iter_mut()
                .for_each(|candidates| candidates.retain(|&sup| !self.is_above.contains(sup)));
        }
        self.candidates[class].as_deref().unwrap_or_default()
    }

    /// How many classes are or may be above `class`. A subclass has at least as many.
    pub(super) fn depth(&mut self, class: Class) -> usize {
        let open = self.open(class).len();
        self.climb(class);
        open + self.above.len()
    }

    /// Drops the candidates that a state of the model refutes.
    pub(super) fn learn(&mut self, model: &Model) {
        let mut labels = vec![Vec::new(); model.copies.len()];
        for (class, rows) in &model.props {
            rows.iter().for_each(|&row| labels[row as usize].push(class.index()));
        }
        // The smallest labels come first, since they leave the fewest candidates.
        labels.sort_by_key(Vec::len);
        for label in &labels {
            let own = self.own();
            for class in
                label.iter().copied().chain([self.top()]).filter(|class| own.contains(class))
            {
                match &mut self.candidates[class] {
                    Some(candidates) => candidates.retain(|sup| label.binary_search(sup).is_ok()),
                    None => {
                        self.climb(class);
                        self.candidates[class] = Some(
                            label
                                .iter()
                                .copied()
                                .filter(|&sup| !self.is_above.contains(sup))
                                .collect(),
                        );
                    }
                }
            }
        }
    }

    pub(super) fn hierarchy(&mut self) -> Hierarchy {
        let top = self.top();
        let row = |class: Class| {
            (!self.empty[class] && !self.empty[top]).then(|| {
                self.climb(class);
                let mut above: Vec<_> = self
                    .above
                    .iter()
                    .filter(|&&sup| sup != class && sup != top)
                    .map(|&sup| Prop::from(sup as u32))
                    .collect();
                above.sort_unstable();
                above
            })
        };
        let mut above: Vec<_> = (0..=top).map(row).collect();
        let everywhere = above.pop().flatten();
        Hierarchy::new(above, everywhere)
    }
}
