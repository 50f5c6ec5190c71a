//! Absorption: an axiom is asked of a state only where it could be false.
//!
//! Propositions and nominals are false unless a label has them. So an expression built from them
//! with `&`, `|` and diamonds is true only where the labels *mark* it, bottom up. Every expression
//! has such a *trigger* that it implies, if only `ALWAYS`, and an axiom wakes where the trigger of
//! its negation is marked. This only delays the use of an axiom, so it needs no proof.

use hashbrown::HashMap;
use shoq_format::certificate::LemmaId;
use shoq_format::{Expr, Exprs, Node, Role, RoleOrder, Task};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Trigger(u32);

impl Trigger {
    pub(super) const ALWAYS: Self = Self(0);
    const NEVER: Self = Self(1);

    #[inline]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// For each number, a list. Built once from pairs.
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Lists<T> {
    pub(super) fn new(size: usize, mut pairs: Vec<(usize, T)>) -> Self {
        pairs.sort_by_key(|pair| pair.0);
        let mut starts = vec![0; size + 1];
        pairs.iter().for_each(|pair| starts[pair.0 + 1] += 1);
        (0..size).for_each(|key| starts[key + 1] += starts[key]);
        Self { starts, items: pairs.into_iter().map(|pair| pair.1).collect() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    #[inline]
    pub(super) fn of(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}

pub(super) struct Triggers {
    /// By [`Expr::index`]: its trigger, and whether the expression is true wherever that is marked.
    of_expr: Vec<(Trigger, bool)>,
    /// The triggers that each one marks at the same state.
    pub(super) implied: Lists<Trigger>,
    /// For a conjunction, the triggers that mark it together.
    pub(super) conjuncts: Lists<Trigger>,
    /// The triggers that each one marks at a predecessor, by an edge below the role.
    pub(super) lifted: Lists<(Role, Trigger)>,
    /// By role: the triggers that any edge of it marks.
    pub(super) of_edge: Lists<Trigger>,
    /// The axioms that each trigger wakes, by their positions.
    pub(super) wakes: Lists<u32>,
    /// Whether a trigger passes along edges, up or down, so that a state must remember it.
    pub(super) travels: Vec<bool>,
}

struct Builder<'a> {
    roles: &'a RoleOrder,
    transitive: Vec<Role>,
    count: u32,
    diamonds: HashMap<(Role, Trigger), Trigger>,
    implied: Vec<(usize, Trigger)>,
    conjuncts: Vec<(usize, Trigger)>,
    lifted: Vec<(usize, (Role, Trigger))>,
}

impl Triggers {
    pub(super) fn new(task: &Task, exprs: &Exprs, axioms: &[(Expr, LemmaId)]) -> Self {
        let (roles, all_roles) = (task.roles(), &task.problem().signature.roles);
        let transitive = all_roles.iter().filter(|&role| roles.is_transitive(role)).collect();
        let (diamonds, implied, conjuncts, lifted) = Default::default();
        let mut builder =
            Builder { roles, transitive, count: 2, diamonds, implied, conjuncts, lifted };
        let mut of_expr =
            vec![(Trigger::ALWAYS, false); if axioms.is_empty() { 0 } else { 2 * exprs.rows() }];
        for expr in below_negated_axioms(exprs, axioms) {
            of_expr[expr.index()] = builder.trigger(exprs, expr, &of_expr);
        }
        let count = builder.count as usize;
        let mut travels = vec![false; count];
        builder.lifted.iter().for_each(|&(below, (_, above))| {
            (travels[below], travels[above.index()]) = (true, true)
        });
        let of_edge = all_roles.iter().flat_map(|role| {
            let marked = roles
                .above(role)
                .iter()
                .filter_map(|&above| builder.diamonds.get(&(above, Trigger::ALWAYS)));
            marked.map(move |&trigger| (role.index(), trigger))
        });
        let wakes = (0..)
            .zip(axioms)
            .map(|(position, &(axiom, _))| (of_expr[(!axiom).index()].0.index(), position));
        Self {
            of_edge: Lists::new(all_roles.len(), of_edge.collect()),
            wakes: Lists::new(count, wakes.collect()),
            implied: Lists::new(count, builder.implied),
            conjuncts: Lists::new(count, builder.conjuncts),
            lifted: Lists::new(count, builder.lifted),
            of_expr,
            travels,
        }
    }

    pub(super) fn all(&self) -> impl ExactSizeIterator<Item = Trigger> + use<> {
        (0..self.travels.len() as u32).map(Trigger)
    }

    /// The trigger whose mark shows that `expr` is true in the model under way, if there is one.
    #[inline]
    pub(super) fn exact(&self, expr: Expr) -> Option<Trigger> {
        self.of_expr.get(expr.index()).filter(|entry| entry.1).map(|entry| entry.0)
    }
}

/// The expressions whose triggers the axioms' depend on, parts first.
fn below_negated_axioms(exprs: &Exprs, axioms: &[(Expr, LemmaId)]) -> Vec<Expr> {
    let mut wanted = vec![false; 2 * exprs.rows()];
    axioms.iter().for_each(|&(axiom, _)| wanted[(!axiom).index()] = true);
    let mut found = Vec::new();
    for row in (0..if axioms.is_empty() { 0 } else { exprs.rows() }).rev() {
        for expr in [Expr::from_row(row), !Expr::from_row(row)] {
            if wanted[expr.index()] {
                found.push(expr);
                if exprs.as_box(expr).is_none() {
                    exprs
                        .parts(expr)
                        .iter()
                        .for_each(|part| wanted[part.negated_if(expr.is_negated()).index()] = true);
                }
            }
        }
    }
    found.reverse();
    found
}

impl Builder<'_> {
    fn fresh(&mut self) -> Trigger {
        self.count += 1;
        Trigger(self.count - 1)
    }

    fn trigger(&mut self, exprs: &Exprs, expr: Expr, known: &[(Trigger, bool)]) -> (Trigger, bool) {
        let negated = expr.is_negated();
        let parts = exprs.parts(expr).iter().map(|part| known[part.negated_if(negated).index()]);
        let exact = parts.clone().all(|part| part.1);
        match exprs.node(expr) {
            Node::True => (if negated { Trigger::NEVER } else { Trigger::ALWAYS }, true),
            Node::Prop(_) | Node::Nominal(_) if !negated => (self.fresh(), true),
            Node::And(_) => (self.junction(parts.map(|part| part.0).collect(), !negated), exact),
            Node::Diamond(diamond) if !negated && !self.roles.is_universal(diamond.role) => (
                self.diamond(diamond.role, known[diamond.body.index()].0),
                exact && diamond.grade == 0,
            ),
            _ => (Trigger::ALWAYS, false),
        }
    }

    fn junction(&mut self, mut parts: Vec<Trigger>, conjunction: bool) -> Trigger {
        let (neutral, absorbing) = if conjunction {
            (Trigger::ALWAYS, Trigger::NEVER)
        } else {
            (Trigger::NEVER, Trigger::ALWAYS)
        };
        parts.retain(|&part| part != neutral);
        parts.dedup();
        match parts[..] {
            _ if parts.contains(&absorbing) => absorbing,
            [] => neutral,
            [only] => only,
            _ => {
                let whole = self.fresh();
                if conjunction {
                    self.conjuncts.extend(parts.iter().map(|&part| (whole.index(), part)));
                } else {
                    self.implied.extend(parts.iter().map(|part| (part.index(), whole)));
                }
                whole
            }
        }
    }

    fn diamond(&mut self, role: Role, body: Trigger) -> Trigger {
        if body == Trigger::NEVER || body == Trigger::ALWAYS && self.roles.is_reflexive(role) {
            return body;
        }
        let (whole, new) = self.one_step(role, body);
        if new
            && body != Trigger::ALWAYS
            && !self.roles.is_simple(role)
            && !self.roles.is_transitive(role)
        {
            for position in 0..self.transitive.len() {
                let sub = self.transitive[position];
                if self.roles.includes(sub, role) {
                    let by_path = self.one_step(sub, body).0;
                    self.implied.push((by_path.index(), whole));
                }
            }
        }
        whole
    }

    /// The trigger for `<role>body` but for paths along transitive subroles, and whether it is new.
    fn one_step(&mut self, role: Role, body: Trigger) -> (Trigger, bool) {
        if let Some(&known) = self.diamonds.get(&(role, body)) {
            return (known, false);
        }
        let whole = self.fresh();
        self.diamonds.insert((role, body), whole);
        if body != Trigger::ALWAYS {
            self.lifted.push((body.index(), (role, whole)));
            self.lifted
                .extend(self.roles.is_transitive(role).then_some((whole.index(), (role, whole))));
            self.implied.extend(self.roles.is_reflexive(role).then_some((body.index(), whole)));
        }
        (whole, true)
    }
}
