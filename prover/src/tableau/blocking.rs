//! Patterns and quasi-evidence (section 4.4), repaired, and the blockings of other calculi.
//!
//! A state x without successors is blocked by a state y with some if x can take y's edges. Every
//! blocking here asks at least that y expands the pattern of x, so one completion serves them all.

use super::Tableau;
use super::branch::{Entry, Shelf, StateId};
use shoq_format::{Expr, Modality, Node, Statement, Task};

/// When the tableau engine leaves the diamonds of a state x unexpanded.
///
/// The label of a state is the set of all its expressions, and its pattern has only the diamonds and
/// boxes. Each blocking decides the whole logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blocking {
    /// The pattern of some expanded state includes that of x. This is the paper's blocking.
    #[default]
    Pattern,
    /// The label of some expanded state includes that of x.
    Anywhere,
    /// The label of an ancestor of x includes that of x.
    Ancestor,
    /// An ancestor of x has the same label as x, as in Kripke's chains. What the ancestor gained
    /// after it was expanded, x may lack.
    Chain,
}

impl Blocking {
    /// Every blocking. Each blocks a state whenever a later one does.
    pub const ALL: &[Self] = &[Self::Pattern, Self::Anywhere, Self::Ancestor, Self::Chain];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pattern => "pattern",
            Self::Anywhere => "anywhere",
            Self::Ancestor => "ancestor",
            Self::Chain => "chain",
        }
    }
}

/// For each role, whether inclusions in either direction connect it to a reflexive role. Universal
/// roles have no edges to lend, and take no part.
pub(super) fn linked_roles(task: &Task) -> Vec<bool> {
    let (names, roles) = (&task.problem().signature.roles, task.roles());
    let mut neighbours = vec![Vec::new(); names.len()];
    for entry in &task.problem().entries {
        if let Statement::Inclusion(sub, sup) = entry.statement {
            neighbours[sub.index()].push(sup);
            neighbours[sup.index()].push(sub);
        }
    }
    let mut linked = vec![false; names.len()];
    let mut pending: Vec<_> = names.iter().filter(|&role| roles.is_reflexive(role)).collect();
    while let Some(role) = pending.pop() {
        if !roles.is_universal(role) && !std::mem::replace(&mut linked[role.index()], true) {
            pending.append(&mut neighbours[role.index()]);
        }
    }
    linked
}

impl Tableau<'_> {
    /// The diamonds and boxes of x, without the global ones: the paper's `P_Γ x`.
    fn modalities(&self, x: StateId) -> impl Iterator<Item = (Entry, Modality)> {
        let entries =
            self.branch.shelf(x, Shelf::Diamonds).chain(self.branch.shelf(x, Shelf::Boxes));
        entries.filter_map(|entry| {
            let expr = entry.expr()?;
            let Node::Diamond(modality) = self.branch.exprs.node(expr) else { return None };
            let body = modality.body.negated_if(expr.is_negated());
            let local = !self.task.roles().is_universal(modality.role);
            local.then_some((entry, Modality { body, ..modality }))
        })
    }

    /// The bodies that the repair has x decide, each with its modality.
    fn linked_bodies(&self, x: StateId) -> impl Iterator<Item = (Entry, Expr)> {
        let linked = self.modalities(x).filter(|(_, modality)| self.linked[modality.role.index()]);
        linked.map(|(entry, modality)| (entry, modality.body))
    }

    /// Whether t holds or is refused at x, if it is decided.
    fn sign(&self, x: StateId, t: Expr) -> Option<bool> {
        if self.branch.holds(x, t) {
            Some(true)
        } else {
            self.branch.refutation(x, t).map(|_| false)
        }
    }

    /// A body that x has yet to decide before it is blocked or expanded, with its modality.
    pub(super) fn undecided_body(&self, x: StateId) -> Option<(Entry, Expr)> {
        self.linked_bodies(x).find(|&(_, t)| self.sign(x, t).is_none())
    }

    /// Whether y expands the pattern of x: it has a successor, the modalities of x, and the same
    /// sign for each decided body.
    fn expands_pattern(&self, y: StateId, x: StateId) -> bool {
        self.has_successor(y)
            && self.modalities(x).all(|(entry, _)| self.branch.has(y, entry.fact))
            && self.linked_bodies(x).all(|(_, t)| self.sign(x, t) == self.sign(y, t))
    }

    fn label(&self, x: StateId) -> impl Iterator<Item = Entry> {
        self.branch.facts(x).filter(|entry| entry.expr().is_some())
    }

    fn includes_label(&self, y: StateId, x: StateId) -> bool {
        self.label(x).all(|entry| self.branch.has(y, entry.fact))
    }

    /// Whether x has all that its ancestor had when that got its first edge.
    fn repeats(&self, x: StateId, ancestor: StateId) -> bool {
        let expansion = self.edges(ancestor).next().map(|(_, y)| y.reason);
        let mut label = self.label(ancestor).filter(|entry| Some(entry.reason) < expansion);
        label.all(|entry| self.branch.has(x, entry.fact))
    }

    /// The parent of the witnesses that x gets: the member of its class that was expanded first.
    pub(super) fn parent_for_witnesses(&self, x: StateId) -> StateId {
        self.edges(x).next().and_then(|(_, y)| self.branch.parent(y.target)).unwrap_or(x)
    }

    /// The state that blocks x, which has no successor and has decided its bodies. The diamonds of x
    /// are quasi-evident if there is one.
    pub(super) fn blocker(&self, x: StateId) -> Option<StateId> {
        let blocks = |&y: &StateId| {
            self.expands_pattern(y, x)
                && (self.blocking == Blocking::Pattern || self.includes_label(y, x))
        };
        match self.blocking {
            Blocking::Pattern | Blocking::Anywhere => {
                let diamonds = self.modalities(x).filter_map(|(entry, _)| entry.expr());
                let holders = diamonds.filter(|t| !t.is_negated()).map(|t| self.branch.holders(t));
                let fewest = holders.min_by_key(|holders| holders.len())?;
                fewest.iter().copied().filter(|&y| self.branch.is_representative(y)).find(blocks)
            }
            Blocking::Ancestor | Blocking::Chain => {
                std::iter::successors(self.branch.parent(x), |&y| self.branch.parent(y))
                    .filter(|&y| self.blocking == Blocking::Ancestor || self.repeats(x, y))
                    .map(|y| self.branch.representative(y))
                    .find(blocks)
            }
        }
    }
}
