//! Turns expressions into variables and clauses, when a label first needs them.
//!
//! Only the direction that is needed is loaded: from a conjunction to its conjuncts, and from a
//! disjunction to its disjuncts.

use super::analyse::Seen;
use super::clauses::{ClauseRef, KEEP};
use super::{Lit, Solver, Value, Var};
use crate::fast::theory::{Theory, X};
use crate::fast::triggers::Trigger;
use shoq_format::certificate::{LemmaId, Step};
use shoq_format::{Expr, Node, Role};

/// What needing a literal entails.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    Unloaded,
    Nothing,
    /// All of these parts: the conjuncts, or the body of a box on a reflexive role.
    All {
        start: u32,
        end: u32,
    },
    /// One of these parts, the cheapest first.
    Any {
        start: u32,
        end: u32,
    },
    Mark(Trigger),
    /// The marks of an edge.
    Edge(Role),
}

/// What the search of the successors makes of an expression in a label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::fast) enum Kind {
    Diamond,
    Box,
    /// A box with a grade above 0.
    Cap,
    Global,
    Nominal,
    /// A proposition, or something that a predecessor may ask for.
    Other,
    /// Of no interest outside the solver.
    Inner,
}

#[derive(Clone, Copy)]
pub(super) struct Meaning {
    pub(super) demand: Demand,
    pub(super) kind: Kind,
    pub(super) needed: bool,
    /// Whether the clause of [`Solver::load_at`] is there.
    at_loaded: bool,
}

impl Solver {
    pub(super) fn new_var(&mut self, expr: Expr) -> Lit {
        let lit = Lit(self.values.len() as u32);
        self.exprs.push(expr);
        self.vars.push(Var {
            level: 0,
            position: 0,
            reason: ClauseRef::NONE,
            unit: LemmaId(u32::MAX),
        });
        self.values.extend([Value::Open; 2]);
        self.meanings.extend(
            [Meaning {
                demand: Demand::Unloaded,
                kind: Kind::Inner,
                needed: false,
                at_loaded: false,
            }; 2],
        );
        self.analysis.seen.push(Seen::No);
        self.clauses.grow();
        self.order.grow(!lit);
        lit
    }

    #[inline]
    pub(super) fn known(&self, expr: Expr) -> Option<Lit> {
        let var =
            self.var_of.get(expr.row()).copied().filter(|&var| var != 0 || expr.row() == 0)?;
        Some(Lit(2 * var + u32::from(expr.is_negated())))
    }

    #[inline]
    pub(super) fn lit(&mut self, theory: &Theory, expr: Expr) -> Lit {
        self.known(expr).unwrap_or_else(|| {
            if expr.row() >= self.var_of.len() {
                self.var_of.resize(theory.exprs.rows(), 0);
            }
            let lit = self.new_var(Expr::from_row(expr.row()));
            self.var_of[expr.row()] = lit.var() as u32;
            if expr.is_negated() { !lit } else { lit }
        })
    }

    /// Adds the clause of a lemma, which may be deleted again unless it is short.
    pub(in crate::fast) fn add_lemma(&mut self, theory: &Theory, assumed: &[Expr], lemma: LemmaId) {
        self.add_assumed(theory, assumed, lemma, assumed.len() as u32 / 2);
    }

    /// Adds the clause of a lemma for good.
    pub(in crate::fast) fn keep_lemma(
        &mut self,
        theory: &Theory,
        assumed: &[Expr],
        lemma: LemmaId,
    ) {
        self.add_assumed(theory, assumed, lemma, KEEP);
    }

    fn add_assumed(&mut self, theory: &Theory, assumed: &[Expr], lemma: LemmaId, glue: u32) {
        let lits: Vec<_> = assumed.iter().map(|&expr| self.lit(theory, !expr)).collect();
        self.clauses.add(lits, lemma, glue);
    }

    /// Adds the clauses of an expression and of its parts, down to the modalities.
    #[inline]
    pub(super) fn load(&mut self, theory: &mut Theory, lit: Lit) {
        if matches!(self.meanings[lit.index()].demand, Demand::Unloaded) {
            let mut next = self.parts.len();
            self.load_one(theory, lit);
            while let Some(&part) = self.parts.get(next) {
                next += 1;
                if matches!(self.meanings[part.index()].demand, Demand::Unloaded) {
                    self.load_one(theory, part);
                }
            }
        }
    }

    fn load_one(&mut self, theory: &mut Theory, lit: Lit) {
        let expr = self.expr(lit);
        let plain = if theory.is_body(expr) { Kind::Other } else { Kind::Inner };
        let marks = theory.triggers.exact(expr).map_or(Demand::Nothing, Demand::Mark);
        let (kind, demand) = match (theory.exprs.node(expr), expr.is_negated()) {
            (Node::Prop(_), false) => (Kind::Other, marks),
            (Node::Nominal(_), false) => (Kind::Nominal, marks),
            (Node::Nominal(_), true) => (Kind::Other, Demand::Nothing),
            (Node::And(_), false) => (plain, self.load_conjunction(theory, lit)),
            (Node::And(_), true) => (plain, self.load_disjunction(theory, lit)),
            (Node::At(..), _) => (Kind::Global, Demand::Nothing),
            (Node::Diamond(_), _) => self.load_modality(theory, lit),
            _ => (plain, Demand::Nothing),
        };
        let meaning = &mut self.meanings[lit.index()];
        (meaning.kind, meaning.demand) = (kind, demand);
    }

    /// Appends the parts of `expr`, with its sign, and returns their range.
    fn push_parts(&mut self, theory: &Theory, expr: Expr) -> (u32, u32) {
        let start = self.parts.len() as u32;
        for &part in theory.exprs.parts(expr) {
            let part = self.lit(theory, part.negated_if(expr.is_negated()));
            self.parts.push(part);
        }
        (start, self.parts.len() as u32)
    }

    fn load_conjunction(&mut self, theory: &mut Theory, lit: Lit) -> Demand {
        let (start, end) = self.push_parts(theory, self.expr(lit));
        for position in start..end {
            let part = self.parts[position as usize];
            let lemma = theory.log.conjunct(self.expr(lit), self.expr(part));
            self.clauses.add([!lit, part], lemma, KEEP);
        }
        Demand::All { start, end }
    }

    fn load_disjunction(&mut self, theory: &mut Theory, lit: Lit) -> Demand {
        let (start, end) = self.push_parts(theory, self.expr(lit));
        let (exprs, parts) = (&self.exprs, &mut self.parts[start as usize..]);
        parts.sort_by_key(|part| theory.cost(exprs[part.var()].negated_if(part.0 & 1 == 1)));
        let lemma = theory.log.disjunction(self.expr(lit));
        self.clauses.add(
            [!lit].into_iter().chain(self.parts[start as usize..].iter().copied()),
            lemma,
            KEEP,
        );
        Demand::Any { start, end }
    }

    fn load_modality(&mut self, theory: &mut Theory, lit: Lit) -> (Kind, Demand) {
        let expr = self.expr(lit);
        let positive = Expr::from_row(expr.row());
        let diamond = theory.exprs.as_diamond(positive).expect("a modality");
        if self.meanings[(!lit).index()].kind == Kind::Inner {
            self.load_grades(theory, positive);
        }
        let kind = match (expr.is_negated(), diamond.grade) {
            _ if theory.roles.is_universal(diamond.role) => Kind::Global,
            (false, _) => return (Kind::Diamond, Demand::Edge(diamond.role)),
            (true, 0) => Kind::Box,
            (true, _) if theory.roles.is_simple(diamond.role) => Kind::Cap,
            // Only the engine's own cuts negate such a diamond, and no statement rests on those.
            (true, _) => Kind::Other,
        };
        if !expr.is_negated() || diamond.grade > 0 || !theory.roles.is_reflexive(diamond.role) {
            return (kind, Demand::Nothing);
        }
        let (start, end) = self.push_parts(theory, expr);
        self.clauses.add([!lit, self.parts[start as usize]], theory.log.reflexive(expr), KEEP);
        (kind, Demand::All { start, end })
    }

    /// Orders a diamond among those that differ from it only in their grades.
    fn load_grades(&mut self, theory: &mut Theory, diamond: Expr) {
        for other in theory.neighbours(diamond) {
            let grade = |expr| theory.exprs.as_diamond(expr).map(|diamond| diamond.grade);
            let (stronger, weaker) =
                if grade(diamond) > grade(other) { (diamond, other) } else { (other, diamond) };
            let lemma = theory.prove_weaker(stronger, weaker);
            self.add_lemma(theory, &[stronger, !weaker], lemma);
        }
    }

    /// If `lit` is `@a e`, adds the clause that it and `{a}` imply `e`.
    pub(super) fn load_at(&mut self, theory: &mut Theory, lit: Lit) {
        let expr = self.expr(lit);
        if let Some((name, body)) = theory.exprs.as_at(expr)
            && !std::mem::replace(&mut self.meanings[lit.index()].at_loaded, true)
        {
            let here = theory.exprs.nominal(name);
            let assumed = if here == !body { vec![expr, here] } else { vec![expr, here, !body] };
            let lemma = theory.log.tableau(
                assumed.iter().copied(),
                [Step::Nominal(X, here), Step::At(X, expr), Step::Close],
            );
            self.keep_lemma(theory, &assumed, lemma);
        }
    }
}
