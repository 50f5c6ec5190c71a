//! Stated equations and disequations, which the outer search is told outright.
//!
//! It could find them itself, but as decisions, and a clash at the end of a long row of equations
//! would take those back one at a time.

use super::names::name_in;
use super::theory::X;
use super::triggers::Lists;
use super::{Engine, Halt};
use shoq_format::certificate::{LemmaId, State, Step};
use shoq_format::{Expr, Nominal};

/// The assertion `a : {b}`.
type Equation = (Nominal, Expr);

impl Engine<'_> {
    pub(super) fn state_equations(&mut self) -> Result<(), Halt> {
        let (task, mut neighbours) = (self.theory.task, Vec::new());
        for (name, expr) in task.assertions() {
            let Some(other) = name_in(&self.theory.exprs, expr) else { continue };
            if expr.is_negated() {
                let stated = self.theory.exprs.at(name, expr);
                let lemma = self.theory.prove(
                    vec![!stated],
                    [Step::Assertion(name, expr), Step::At(X, !stated), Step::Close],
                );
                self.refute_globals(&lemma)?;
            } else {
                neighbours.extend([
                    (name.index(), (other, (name, expr))),
                    (other.index(), (name, (name, expr))),
                ]);
            }
        }
        let names = &task.problem().signature.nominals;
        let (neighbours, mut reached) =
            (Lists::new(names.len(), neighbours), vec![false; names.len()]);
        let mut pending = Vec::new();
        for least in names.iter() {
            pending.extend(
                (!std::mem::replace(&mut reached[least.index()], true)).then_some((least, None)),
            );
            while let Some((name, known)) = pending.pop() {
                for &(next, equation) in neighbours.of(name.index()) {
                    if !std::mem::replace(&mut reached[next.index()], true) {
                        pending.push((
                            next,
                            Some(self.prove_equal(
                                next,
                                least,
                                equation,
                                known.map(|lemma| (name, lemma)),
                            )?),
                        ));
                    }
                }
            }
        }
        Ok(())
    }

    /// Proves and requests `@name {least}`, from an equation of `name` with `least` itself or with a
    /// name for which that is proved.
    fn prove_equal(
        &mut self,
        name: Nominal,
        least: Nominal,
        equation: Equation,
        by: Option<(Nominal, LemmaId)>,
    ) -> Result<LemmaId, Halt> {
        let nominal = self.names.nominal(least);
        let goal = self.theory.exprs.at(name, nominal);
        let mut steps = vec![
            Step::Assertion(equation.0, equation.1),
            Step::Nominal(State::Named(equation.0), equation.1),
        ];
        if let Some((between, lemma)) = by {
            let known = self.theory.exprs.at(between, nominal);
            steps.extend([
                Step::Lemma(X, lemma),
                Step::At(X, known),
                Step::Nominal(State::Named(between), nominal),
            ]);
        }
        steps.extend([
            Step::At(X, !goal),
            Step::Nominal(State::Named(name), !nominal),
            Step::Close,
        ]);
        let core = self.theory.prove(vec![!goal], steps);
        self.refute_globals(&core)?;
        self.request(self.world.node, goal)?;
        Ok(core.lemma)
    }
}
