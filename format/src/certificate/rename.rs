//! Carries records from one numbering of names and expressions to another.

use super::{Bound, Condition, Formula, LemmaId, Model, Record, State, Step};
use crate::{Expr, Node, Nominal, Prop, Role, Statement};

/// A map between two numberings. `None` means that a number is not defined.
pub trait Renamer {
    /// The new number of a proposition.
    fn prop(&mut self, prop: Prop) -> Option<Prop>;
    /// The new number of a role.
    fn role(&mut self, role: Role) -> Option<Role>;
    /// The new number of a state name.
    fn nominal(&mut self, name: Nominal) -> Option<Nominal>;
    /// The new number of an expression.
    fn expr(&mut self, expr: Expr) -> Option<Expr>;
    /// The new number of a lemma.
    fn lemma(&mut self, lemma: LemmaId) -> Option<LemmaId> {
        Some(lemma)
    }
}

/// A [`Renamer`] given by tables, each indexed by the old number.
#[derive(Clone, Debug, Default)]
pub struct Renaming {
    /// The propositions.
    pub props: Vec<Prop>,
    /// The roles.
    pub roles: Vec<Role>,
    /// The state names.
    pub nominals: Vec<Nominal>,
    /// The rows of expressions.
    pub exprs: Vec<Expr>,
}

impl Renamer for &Renaming {
    fn prop(&mut self, prop: Prop) -> Option<Prop> {
        self.props.get(prop.index()).copied()
    }

    fn role(&mut self, role: Role) -> Option<Role> {
        self.roles.get(role.index()).copied()
    }

    fn nominal(&mut self, name: Nominal) -> Option<Nominal> {
        self.nominals.get(name.index()).copied()
    }

    #[inline]
    fn expr(&mut self, expr: Expr) -> Option<Expr> {
        Some(self.exprs.get(expr.row())?.negated_if(expr.is_negated()))
    }
}

/// Something that holds numbers of names, expressions or lemmas.
pub trait Rename {
    /// Replaces each number. `None` means that one was not defined.
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()>;
}

macro_rules! rename_numbers {
    ($($kind:ty => $method:ident),*) => {$(
        impl Rename for $kind {
            #[inline]
            fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
                to.$method(*self).map(|new| *self = new)
            }
        }
    )*};
}

rename_numbers!(Prop => prop, Role => role, Nominal => nominal, Expr => expr, LemmaId => lemma);

macro_rules! each {
    ($to:ident: $($field:expr),*) => {{
        $($field.rename($to)?;)*
        Some(())
    }};
}

impl<T: Rename> Rename for Vec<T> {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        self.iter_mut().try_for_each(|item| item.rename(to))
    }
}

impl Rename for Node<Vec<Expr>> {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::True => Some(()),
            Self::Prop(prop) => prop.rename(to),
            Self::Nominal(name) => name.rename(to),
            Self::And(parts) => parts.rename(to),
            Self::Diamond(diamond) => each!(to: diamond.role, diamond.body),
            Self::At(name, body) => each!(to: name, body),
        }
    }
}

impl Rename for Statement {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::Formula(expr) | Self::Axiom(expr) => expr.rename(to),
            Self::Assertion(name, expr) => each!(to: name, expr),
            Self::Inclusion(sub, sup) => each!(to: sub, sup),
            Self::Transitive(role) | Self::Reflexive(role) => role.rename(to),
        }
    }
}

impl Rename for State {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::Fresh(_) => Some(()),
            Self::Named(name) => name.rename(to),
        }
    }
}

impl Rename for Condition {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::Holds(expr) => expr.rename(to),
            Self::Edge(role, from) | Self::NoEdge(role, from) => each!(to: role, from),
            Self::Equal(other) | Self::Distinct(other) => other.rename(to),
        }
    }
}

impl Rename for Bound {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::Modality(state, expr) => each!(to: state, expr),
            Self::Exists(state) | Self::Unique(state) => state.rename(to),
            Self::Split(_) => Some(()),
        }
    }
}

impl Rename for Step {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::Close | Self::Outweighed => Some(()),
            Self::Axiom(x, expr)
            | Self::Diamond(x, expr, _)
            | Self::Nominal(x, expr)
            | Self::At(x, expr) => {
                each!(to: x, expr)
            }
            Self::Assertion(name, expr) => each!(to: name, expr),
            Self::And(x, whole, part) => each!(to: x, whole, part),
            Self::Or(x, whole, parts) => each!(to: x, whole, parts),
            Self::Box(x, expr, successors) => each!(to: x, expr, successors),
            Self::Transitive(x, premise, y, conclusion) => each!(to: x, premise, y, conclusion),
            Self::Global(x, expr, y) => each!(to: x, expr, y),
            Self::Cut(Formula(condition, x)) => each!(to: condition, x),
            Self::Lemma(x, lemma) => each!(to: x, lemma),
            Self::Split(conditions, _) => conditions.rename(to),
            Self::Count(terms) => terms.iter_mut().try_for_each(|(_, bound)| bound.rename(to)),
        }
    }
}

impl Rename for Model {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        self.names.iter_mut().try_for_each(|(name, _)| name.rename(to))?;
        self.props.iter_mut().try_for_each(|(prop, _)| prop.rename(to))?;
        self.loops.iter_mut().chain(&mut self.cliques).try_for_each(|(role, _)| role.rename(to))?;
        self.edges.iter_mut().try_for_each(|(role, ..)| role.rename(to))
    }
}

impl Rename for Record<'_> {
    fn rename(&mut self, to: &mut impl Renamer) -> Option<()> {
        match self {
            Self::End | Self::Prop(_) | Self::Role(_) | Self::Nominal(_) => Some(()),
            Self::Expr(node) => node.rename(to),
            Self::Lemma { assumed, steps } => each!(to: assumed, steps),
            Self::Chain { assumed, hints } => each!(to: assumed, hints),
            Self::Forget(lemmas) => lemmas.rename(to),
            Self::Model(model) => model.rename(to),
            Self::Subsumption { sub, sup, lemma } => each!(to: sub, sup, lemma),
        }
    }
}
