//! Turns expressions into variables and clauses, when a label first needs them.
//!
//! Only the direction that is needed is loaded: from a conjunction to its conjuncts, and from a
//! disjunction to its disjuncts.

use super::analyse::Seen;
use super::clauses::{ClauseRef, KEEP};
use super::{Core, Lit, Solver, Value, Var};
use crate::fast::theory::{Purpose, Theory};
use crate::fast::triggers::Trigger;
use shoq_format::certificate::LemmaId;
use shoq_format::{Expr, Node, Role};

/// A conjunction with this many parts has no variables for its disjunctions.
const LARGE: usize = 8;

/// This many boxes on one role in a conjunction are sent to the successors as one.
const MERGED_BOXES: usize = 4;

/// A range in one of the solver's tables.
#[derive(Clone, Copy, Default)]
pub(super) struct Span(u32, u32);

impl Span {
    fn since<T>(start: usize, table: &[T]) -> Self {
        Self(start as u32, table.len() as u32)
    }

    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

/// What needing a literal entails.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    Unloaded,
    Nothing,
    /// All of some parts, and one from each of some [`Solver::disjunctions`].
    All {
        parts: Span,
        disjunctions: Span,
    },
    /// One of these parts, the cheapest first.
    Any(Span),
    Mark(Trigger),
    /// The marks of an edge.
    Edge(Role),
    /// Those too, and if it can be had the body, which makes the state its own witness.
    Loop(Role, Lit),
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
    pub(in crate::fast) fn add_lemma(&mut self, theory: &Theory, lemma: &Core) {
        self.add_clause(theory, lemma, lemma.exprs.len() as u32 / 2);
    }

    /// Adds the clause of a lemma for good.
    pub(in crate::fast) fn keep_lemma(&mut self, theory: &Theory, lemma: &Core) {
        self.add_clause(theory, lemma, KEEP);
    }

    fn add_clause(&mut self, theory: &Theory, core: &Core, glue: u32) {
        let lits: Vec<_> = core.exprs.iter().map(|&expr| self.lit(theory, !expr)).collect();
        self.clauses.add(lits, core.lemma, glue);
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

    /// Appends the parts of `expr`, with its sign, the cheapest first.
    fn push_parts(&mut self, theory: &Theory, expr: Expr) -> Span {
        let start = self.parts.len();
        for &part in theory.exprs.parts(expr) {
            let part = self.lit(theory, part.negated_if(expr.is_negated()));
            self.parts.push(part);
        }
        let exprs = &self.exprs;
        self.parts[start..]
            .sort_by_key(|part| theory.cost(exprs[part.var()].negated_if(part.0 & 1 == 1)));
        Span::since(start, &self.parts)
    }

    /// Adds the clause that `premise` implies one of the disjuncts.
    fn load_clause(
        &mut self,
        theory: &Theory,
        premise: Lit,
        disjunction: Expr,
        lemma: LemmaId,
    ) -> Span {
        let disjuncts = self.push_parts(theory, disjunction);
        self.clauses.add(
            self.parts[disjuncts.range()].iter().copied().chain([!premise]),
            lemma,
            KEEP,
        );
        disjuncts
    }

    fn load_conjunction(&mut self, theory: &mut Theory, lit: Lit) -> Demand {
        let whole = self.expr(lit);
        let mut conjuncts = theory.exprs.parts(whole).to_vec();
        let is_large = conjuncts.len() >= LARGE && theory.may_hide_parts;
        let is_clause = |part: &mut Expr| {
            theory.exprs.as_and(!*part).is_some() && (is_large || !theory.is_body(*part))
        };
        let clauses: Vec<_> = conjuncts.extract_if(.., is_clause).collect();
        let merged = if conjuncts.len() >= MERGED_BOXES {
            theory.merge_boxes(whole, &mut conjuncts, MERGED_BOXES)
        } else {
            Vec::new()
        };
        let start = self.parts.len();
        for (part, lemma) in conjuncts
            .into_iter()
            .map(|part| (part, None))
            .chain(merged.into_iter().map(|(part, lemma)| (part, Some(lemma))))
        {
            let (lemma, part) =
                (lemma.unwrap_or_else(|| theory.log.conjunct(whole, part)), self.lit(theory, part));
            self.parts.push(part);
            self.clauses.add([!lit, part], lemma, KEEP);
        }
        let (parts, start) = (Span::since(start, &self.parts), self.disjunctions.len());
        for clause in clauses {
            let lemma = theory.log.clause(whole, clause);
            let disjuncts = self.load_clause(theory, lit, clause, lemma);
            self.disjunctions.push(disjuncts);
        }
        Demand::All { parts, disjunctions: Span::since(start, &self.disjunctions) }
    }

    fn load_disjunction(&mut self, theory: &mut Theory, lit: Lit) -> Demand {
        let lemma = theory.log.disjunction(self.expr(lit));
        Demand::Any(self.load_clause(theory, lit, self.expr(lit), lemma))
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
            (false, 0)
                if theory.roles.is_reflexive(diamond.role) && theory.purpose == Purpose::Decide =>
            {
                let body = self.push_parts(theory, expr).range().start;
                return (Kind::Diamond, Demand::Loop(diamond.role, self.parts[body]));
            }
            (false, _) => return (Kind::Diamond, Demand::Edge(diamond.role)),
            (true, 0) => Kind::Box,
            (true, _) if theory.roles.is_simple(diamond.role) => Kind::Cap,
            // Only the engine's own cuts negate such a diamond, and no statement rests on those.
            (true, _) => Kind::Other,
        };
        if !expr.is_negated() || diamond.grade > 0 || !theory.roles.is_reflexive(diamond.role) {
            return (kind, Demand::Nothing);
        }
        let lemma = theory.log.reflexive(expr);
        (
            kind,
            Demand::All {
                parts: self.load_clause(theory, lit, expr, lemma),
                disjunctions: Span::default(),
            },
        )
    }

    /// Orders a diamond among those that differ from it only in their grades.
    fn load_grades(&mut self, theory: &mut Theory, diamond: Expr) {
        for other in theory.neighbours(diamond) {
            let grade = |expr| theory.exprs.as_diamond(expr).map(|diamond| diamond.grade);
            let (stronger, weaker) =
                if grade(diamond) > grade(other) { (diamond, other) } else { (other, diamond) };
            let lemma = theory.prove_weaker(stronger, weaker);
            self.add_lemma(theory, &lemma);
        }
    }

    /// If `lit` is `@a e`, adds the clause that it and `{a}` imply `e`.
    pub(super) fn load_at(&mut self, theory: &mut Theory, lit: Lit) {
        if !std::mem::replace(&mut self.meanings[lit.index()].at_loaded, true)
            && let Some(core) = theory.prove_at(self.expr(lit))
        {
            self.keep_lemma(theory, &core);
        }
    }
}
