//! Modal expressions, hash-consed, with negation as one bit.
//!
//! A disjunction is a negated conjunction and a box a negated diamond, so every expression is in
//! negation normal form without being rewritten. The parts of an expression precede it in the
//! table: a loop over the table stands in for recursion.

use crate::names::{Nominal, Prop, Role, widen};
use hashbrown::{DefaultHashBuilder, HashTable};
use serde::{Deserialize, Serialize};
use std::hash::BuildHasher;
use std::ops::Not;

/// A row of an [`Exprs`] table, or its negation. `!e` negates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Expr(u32);

impl Expr {
    /// Holds at every state.
    pub const TRUE: Self = Self(0);
    /// Holds at no state.
    pub const FALSE: Self = Self(1);

    /// The expression in the given row, not negated.
    #[inline]
    pub fn from_row(row: usize) -> Self {
        Self((row as u32) << 1)
    }

    /// Its row in the table.
    #[inline]
    pub fn row(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Twice its row, plus one if it is negated.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether it is the negation of its row.
    #[inline]
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// Its negation if `negate` is set, and itself otherwise.
    #[inline]
    #[must_use]
    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Expr {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// The role, grade and body of `<role>_grade body` or `[role]_grade body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Modality {
    /// The role that leads to the successors.
    pub role: Role,
    /// A diamond has more witnesses than this, and a box at most this many exceptions.
    pub grade: u64,
    /// What is said of the successors.
    pub body: Expr,
}

/// What a row of the table says. `Parts` is a list of expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Node<Parts> {
    /// `true`
    True,
    /// `p`
    Prop(Prop),
    /// `{a}`
    Nominal(Nominal),
    /// A conjunction. In a table it has two or more parts, sorted and distinct.
    And(Parts),
    /// `<r>_n e`
    Diamond(Modality),
    /// `@a e`. In a table `e` is not negated, since `@a ~e` is `~@a e`.
    At(Nominal, Expr),
}

impl<Parts> Node<Parts> {
    #[inline]
    fn with_parts<New>(self, convert: impl FnOnce(Parts) -> New) -> Node<New> {
        match self {
            Self::True => Node::True,
            Self::Prop(prop) => Node::Prop(prop),
            Self::Nominal(name) => Node::Nominal(name),
            Self::And(parts) => Node::And(convert(parts)),
            Self::Diamond(modality) => Node::Diamond(modality),
            Self::At(name, body) => Node::At(name, body),
        }
    }
}

/// A table of expressions in which equal expressions share a row.
#[derive(Clone, Debug)]
pub struct Exprs {
    nodes: Vec<Node<(u32, u32)>>,
    parts: Vec<Expr>,
    /// For each number of a name: its proposition and its nominal. `true` marks a free place.
    atoms: Vec<Expr>,
    /// For each row: the first two expressions that have it as their last part.
    first_users: Vec<Expr>,
    /// The hash and the row of every other node.
    rows: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    scratch: Vec<Expr>,
}

impl Default for Exprs {
    fn default() -> Self {
        let (parts, atoms, first_users, rows, hasher, scratch) = Default::default();
        Self { nodes: vec![Node::True], parts, atoms, first_users, rows, hasher, scratch }
    }
}

impl Exprs {
    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.nodes.len()
    }

    /// The row of `expr`, whose sign is ignored.
    #[inline]
    pub fn node(&self, expr: Expr) -> Node<&[Expr]> {
        view(&self.nodes, &self.parts, expr)
    }

    /// The expressions that the row of `expr` refers to.
    #[inline]
    pub fn parts(&self, expr: Expr) -> &[Expr] {
        match &self.nodes[expr.row()] {
            &Node::And((start, end)) => &self.parts[start as usize..end as usize],
            Node::Diamond(Modality { body, .. }) | Node::At(_, body) => std::slice::from_ref(body),
            Node::True | Node::Prop(_) | Node::Nominal(_) => &[],
        }
    }

    /// The conjuncts of a conjunction, sorted. Those of `!e` are the negated disjuncts of `e`.
    #[inline]
    pub fn as_and(&self, expr: Expr) -> Option<&[Expr]> {
        match self.node(expr) {
            Node::And(parts) if !expr.is_negated() => Some(parts),
            _ => None,
        }
    }

    /// The parts of a diamond.
    #[inline]
    pub fn as_diamond(&self, expr: Expr) -> Option<Modality> {
        match self.nodes[expr.row()] {
            Node::Diamond(modality) if !expr.is_negated() => Some(modality),
            _ => None,
        }
    }

    /// The parts of a box.
    #[inline]
    pub fn as_box(&self, expr: Expr) -> Option<Modality> {
        self.as_diamond(!expr).map(|dual| Modality { body: !dual.body, ..dual })
    }

    /// The name and body of `@a e`.
    #[inline]
    pub fn as_at(&self, expr: Expr) -> Option<(Nominal, Expr)> {
        match self.nodes[expr.row()] {
            Node::At(name, body) => Some((name, body.negated_if(expr.is_negated()))),
            _ => None,
        }
    }

    /// `p`
    pub fn prop(&mut self, prop: Prop) -> Expr {
        self.intern(Node::Prop(prop))
    }

    /// `{a}`
    pub fn nominal(&mut self, name: Nominal) -> Expr {
        self.intern(Node::Nominal(name))
    }

    /// The conjunction of a set: `true` for the empty set, and the element itself for one.
    pub fn and(&mut self, conjuncts: impl IntoIterator<Item = Expr>) -> Expr {
        let mut parts = std::mem::take(&mut self.scratch);
        parts.clear();
        parts.extend(conjuncts);
        parts.sort_unstable();
        parts.dedup();
        let expr = match parts[..] {
            [] => Expr::TRUE,
            [only] => only,
            _ => self.intern(Node::And(&parts)),
        };
        self.scratch = parts;
        expr
    }

    /// The disjunction of a set.
    pub fn or(&mut self, disjuncts: impl IntoIterator<Item = Expr>) -> Expr {
        !self.and(disjuncts.into_iter().map(Not::not))
    }

    /// `premise -> conclusion`
    pub fn implies(&mut self, premise: Expr, conclusion: Expr) -> Expr {
        self.or([!premise, conclusion])
    }

    /// `left <-> right`
    pub fn iff(&mut self, left: Expr, right: Expr) -> Expr {
        let both_ways = [self.implies(left, right), self.implies(right, left)];
        self.and(both_ways)
    }

    /// `<role>_grade body`: more than `grade` successors satisfy `body`.
    pub fn diamond(&mut self, role: Role, grade: u64, body: Expr) -> Expr {
        self.intern(Node::Diamond(Modality { role, grade, body }))
    }

    /// `[role]_grade body`: at most `grade` successors fail `body`.
    pub fn boxed(&mut self, role: Role, grade: u64, body: Expr) -> Expr {
        !self.diamond(role, grade, !body)
    }

    /// At least `count` successors satisfy `body`.
    pub fn at_least(&mut self, count: u64, role: Role, body: Expr) -> Expr {
        count.checked_sub(1).map_or(Expr::TRUE, |grade| self.diamond(role, grade, body))
    }

    /// At most `count` successors satisfy `body`.
    pub fn at_most(&mut self, count: u64, role: Role, body: Expr) -> Expr {
        !self.diamond(role, count, body)
    }

    /// Exactly `count` successors satisfy `body`.
    pub fn exactly(&mut self, count: u64, role: Role, body: Expr) -> Expr {
        let bounds = [self.at_least(count, role, body), self.at_most(count, role, body)];
        self.and(bounds)
    }

    /// `@name body`
    pub fn at(&mut self, name: Nominal, body: Expr) -> Expr {
        self.intern(Node::At(name, Expr::from_row(body.row()))).negated_if(body.is_negated())
    }

    /// The expression that `node` describes.
    pub fn build(&mut self, node: Node<Vec<Expr>>) -> Expr {
        match node {
            Node::True => Expr::TRUE,
            Node::And(parts) => self.and(parts),
            Node::At(name, body) => self.at(name, body),
            other => self.intern(other.with_parts(|_| &[][..])),
        }
    }

    /// The row of `expr` as a value of its own.
    pub fn owned_node(&self, expr: Expr) -> Node<Vec<Expr>> {
        self.node(expr).with_parts(<[Expr]>::to_vec)
    }

    /// Finds or adds a row. The hash table is the last resort, since it soon outgrows the cache.
    fn intern(&mut self, node: Node<&[Expr]>) -> Expr {
        let (places, key, width) = match node {
            Node::Prop(prop) => (&mut self.atoms, 2 * prop.index(), 1),
            Node::Nominal(name) => (&mut self.atoms, 2 * name.index() + 1, 1),
            Node::And(&[.., last])
            | Node::Diamond(Modality { body: last, .. })
            | Node::At(_, last) => (&mut self.first_users, 2 * last.row(), 2),
            Node::True | Node::And(_) => return Expr::TRUE,
        };
        places.resize(places.len().max(key + width), Expr::TRUE);
        for place in &mut places[key..key + width] {
            if *place == Expr::TRUE {
                *place = Expr::from_row(self.nodes.len());
                return self.push(node);
            }
            if view(&self.nodes, &self.parts, *place) == node {
                return *place;
            }
        }
        let hash = self.hasher.hash_one(node) as u32;
        let expr = |entry: &(u32, u32)| Expr::from_row(entry.1 as usize);
        let same = |entry: &(u32, u32)| entry.0 == hash && self.node(expr(entry)) == node;
        if let Some(entry) = self.rows.find(widen(hash), same) {
            return expr(entry);
        }
        let entry = (hash, self.nodes.len() as u32);
        self.rows.insert_unique(widen(hash), entry, |entry| widen(entry.0));
        self.push(node)
    }

    fn push(&mut self, node: Node<&[Expr]>) -> Expr {
        // A number that wrapped would name another expression. Memory runs out long before.
        assert!(self.nodes.len().max(self.parts.len()) < 1 << 31, "too many expressions");
        self.nodes.push(node.with_parts(|parts| {
            self.parts.extend_from_slice(parts);
            ((self.parts.len() - parts.len()) as u32, self.parts.len() as u32)
        }));
        Expr::from_row(self.nodes.len() - 1)
    }
}

#[inline]
fn view<'a>(nodes: &[Node<(u32, u32)>], parts: &'a [Expr], expr: Expr) -> Node<&'a [Expr]> {
    nodes[expr.row()].with_parts(|(start, end)| &parts[start as usize..end as usize])
}
