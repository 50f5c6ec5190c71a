//! Asks whether a successor can be as the pricing has described it.
//!
//! Only its label is looked for. Whether its own successors exist is found out if it is chosen.

use super::pricing::{Levels, Line, Pricing};
use super::program::{Column, Subject, Worth};
use crate::fast::graph::{NodeId, Owner, Status};
use crate::fast::names::name_in;
use crate::fast::solver::Kind;
use crate::fast::successor::Sent;
use crate::fast::theory::{X, Y};
use crate::fast::{Engine, Halt};
use hashbrown::{HashMap, HashSet};
use shoq_format::certificate::{Condition, Formula, Step};
use shoq_format::{Expr, Nominal};

/// What a count must know of a node.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Found {
    pub(super) seed: Vec<Expr>,
    /// The names that it has, sorted.
    pub(super) names: Vec<Nominal>,
    pub(super) scarce: bool,
}

pub(super) enum Probed {
    Column(Column),
    /// Lines were added that make the branch clash.
    Clash(Levels),
    Undecided,
}

/// How the branch comes to have an expression at the successor.
#[derive(Clone, Copy)]
enum Source {
    Cut(Worth),
    Sent(Sent),
    /// The expression is `~{a}`, the state is `a`, and the successor is another.
    Another,
}

/// An expression that the successor needs, its source, and the level of the decision behind it.
type Wanted = (Expr, Source, usize);

impl Engine<'_> {
    /// The node for a seed, and what it is like unless it is dead.
    pub(super) fn probe(
        &mut self,
        seed: &[Expr],
        layer: u8,
    ) -> Result<(NodeId, Option<Found>), Halt> {
        self.theory.budget.spend(seed.len())?;
        loop {
            let node = self.node_for(seed, layer);
            if self.is_dead(node) {
                return Ok((node, None));
            }
            let borrowed = self.graph[node].shelf;
            let idle = self.graph[node].status == Status::Idle;
            // A node that dies, or whose label was borrowed and changes, may no longer be the one to ask.
            if idle && (self.settle(node)?.is_none() || self.graph[node].shelf != borrowed) {
                continue;
            }
            let names = self.representatives(node);
            if self.graph[node].labelled || self.graph[node].status == Status::Open {
                return Ok((
                    node,
                    Some(Found { seed: seed.to_vec(), names, scarce: self.is_scarce(node) }),
                ));
            }
        }
    }

    pub(super) fn probe_described(&mut self, pricing: &mut Pricing) -> Result<Probed, Halt> {
        let (id, program) = (pricing.program.node, pricing.program);
        let own_level = program.itself.and_then(|variable| pricing.values[variable]);
        let itself = own_level.is_some_and(|set| set.0);
        let mut wanted = self.wanted_by_decisions(pricing, itself);
        if let (Some((false, level)), Owner::Named(name)) = (own_level, self.graph[id].owner) {
            wanted.push((!self.names.nominal(name), Source::Another, level));
        }
        let seen = &mut self.successors.seen;
        seen.clear();
        let essential =
            |entry: &&Wanted| matches!(entry.1, Source::Cut(Worth::Essential) | Source::Sent(_));
        let essentials = wanted
            .iter()
            .filter(essential)
            .map(|entry| entry.0)
            .filter(|&expr| expr != Expr::TRUE)
            .collect();
        wanted.retain(|entry| entry.0 != Expr::TRUE && seen.insert(entry.0.index()));
        let seed: Vec<_> = wanted.iter().map(|entry| entry.0).collect();
        let found = if itself {
            match self.probe_itself(pricing, &wanted, own_level.map_or(0, |set| set.1)) {
                Some(ending) => return Ok(ending),
                None => {
                    let mut names: Vec<_> = self.names_of(id).collect();
                    names.sort_unstable();
                    Found { seed, names, scarce: false }
                }
            }
        } else {
            match self.probe(&seed, self.layer_below(id))? {
                (_, Some(found)) => found,
                (dead, None) => {
                    return Ok(Probed::Clash(self.refute_described(pricing, &wanted, dead)));
                }
            }
        };
        let default = |variable: usize| program.variables[variable].worth[0] != Worth::None;
        let values = pricing
            .values
            .iter()
            .enumerate()
            .map(|(variable, set)| set.map_or_else(|| default(variable), |set| set.0))
            .collect();
        let roles = pricing.decisions.iter().filter_map(|decision| {
            match program.variables[decision.test.variable].subject {
                Subject::Edge(role) if decision.test.value => Some(role),
                _ => None,
            }
        });
        Ok(Probed::Column(Column { values, itself, roles: roles.collect(), essentials, found }))
    }

    fn wanted_by_decisions(&mut self, pricing: &Pricing, itself: bool) -> Vec<Wanted> {
        let mut wanted = Vec::new();
        for (level, decision) in (1..).zip(&pricing.decisions) {
            let (variable, value) =
                (&pricing.program.variables[decision.test.variable], decision.test.value);
            match (variable.subject, variable.worth[usize::from(value)]) {
                (Subject::Edge(role), _) if value => {
                    self.theory.send(
                        self.graph[pricing.program.node].label.of(Kind::Box),
                        role,
                        |sent| {
                            // A loop adds no path, so it need not pass a box on.
                            wanted.extend((!itself || !sent.transitive).then_some((
                                sent.expr,
                                Source::Sent(sent),
                                level,
                            )));
                        },
                    );
                }
                (Subject::Body(body), worth) if worth != Worth::None => {
                    wanted.push((body.negated_if(!value), Source::Cut(worth), level))
                }
                _ => {}
            }
        }
        wanted
    }

    /// Compares what is wanted with the state's own label. Returns nothing if it has all of it.
    fn probe_itself(
        &mut self,
        pricing: &mut Pricing,
        wanted: &[Wanted],
        own_level: usize,
    ) -> Option<Probed> {
        let node = &mut self.graph[pricing.program.node];
        let label: HashSet<_> = node.label.all().iter().copied().collect();
        let is_nominal = |expr| name_in(&self.theory.exprs, expr).is_some();
        let has = |expr: Expr| {
            label.contains(&expr)
                || expr.is_negated() && is_nominal(expr) && !label.contains(&!expr)
        };
        let wishes = &mut node.extra().wishes;
        let refused =
            |expr: Expr| expr == Expr::FALSE || label.contains(&!expr) || wishes.contains(&expr);
        if let Some(&(expr, source, level)) =
            wanted.iter().find(|entry| !has(entry.0) && refused(entry.0))
        {
            pricing.lines.extend((expr != Expr::FALSE).then_some(Line::Premise(!expr)));
            add_source(&mut pricing.lines, expr, source);
            return Some(Probed::Clash(vec![own_level, level]));
        }
        let known = wishes.len();
        // A state would rather not be a named one.
        for &(expr, ..) in wanted.iter().filter(|entry| !has(entry.0)) {
            wishes.extend(is_nominal(expr).then_some(!expr).into_iter().chain([expr]));
        }
        (wishes.len() > known).then(|| {
            node.labelled = false;
            Probed::Undecided
        })
    }

    fn refute_described(
        &mut self,
        pricing: &mut Pricing,
        wanted: &[Wanted],
        dead: NodeId,
    ) -> Levels {
        let core = self.core(dead);
        let sources: HashMap<_, _> =
            wanted.iter().map(|&(expr, source, level)| (expr, (source, level))).collect();
        let mut levels = Vec::new();
        for &expr in &core.exprs {
            match sources.get(&expr) {
                Some(&(source, level)) => {
                    add_source(&mut pricing.lines, expr, source);
                    levels.push(level);
                }
                None => pricing
                    .lines
                    .extend([Line::Premise(expr), Line::Step(Step::Global(X, expr, Y))]),
            }
        }
        pricing.lines.push(Line::Step(Step::Lemma(Y, core.lemma)));
        levels
    }
}

/// Adds the lines after which the branch has `expr` at the successor.
fn add_source(lines: &mut Vec<Line>, expr: Expr, source: Source) {
    match source {
        Source::Cut(_) => {}
        Source::Sent(sent) => lines.extend([Line::Premise(sent.from), Line::Step(sent.step())]),
        Source::Another => {
            let steps = [
                Step::Cut(Formula(Condition::Holds(!expr), Y)),
                Step::Nominal(Y, !expr),
                Step::Nominal(X, !expr),
                Step::Close,
            ];
            lines.extend([Line::Premise(!expr)].into_iter().chain(steps.map(Line::Step)));
        }
    }
}
