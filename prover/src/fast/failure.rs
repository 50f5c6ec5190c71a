//! The lemma that a successor's failure gives its predecessor.

use super::explore::Attempt;
use super::graph::NodeId;
use super::solver::{Core, Kind};
use super::theory::{X, Y};
use super::{Engine, Halt};
use hashbrown::HashSet;
use shoq_format::certificate::{State, Step};
use shoq_format::{Expr, Role};

#[derive(Default)]
pub(super) struct Failures {
    /// By the row of a diamond: the number of the last failure that it caused.
    last: Vec<u32>,
    count: u32,
    /// The diamonds that the solver of a layer knows to imply `<r>true`.
    weakened: HashSet<(u8, Expr)>,
}

impl Failures {
    pub(super) fn last_of(&self, diamond: Expr) -> u32 {
        self.last.get(diamond.row()).copied().unwrap_or(0)
    }

    fn note(&mut self, diamond: Expr) {
        self.count = self.count.wrapping_add(1);
        self.last.resize(self.last.len().max(diamond.row() + 1), 0);
        self.last[diamond.row()] = self.count;
    }
}

/// Where the expressions of a successor's core come from.
#[derive(Default)]
struct Sources {
    /// The diamonds that give a body, or the edge along which a box sends something.
    diamonds: Vec<Expr>,
    has_body: bool,
    /// The boxes and the global expressions, and the steps that take them to the successor.
    others: Vec<Expr>,
    steps: Vec<Step>,
}

impl Engine<'_> {
    /// Takes the core of the successor for one diamond, or for several that `cap` merges.
    pub(super) fn refute_successor(
        &mut self,
        id: NodeId,
        diamonds: &[Expr],
        cap: Option<Expr>,
        core: &Core,
    ) -> Result<Attempt, Halt> {
        self.failures.note(diamonds[0]);
        let Sources { diamonds: mut used, has_body, others: mut assumed, steps: sends } =
            self.sources(id, diamonds, core);
        used.extend(used.is_empty().then_some(diamonds[0]));
        if !has_body && used.len() == 1 && id != self.world.node {
            used[0] = self.weaken_diamonds(id, self.theory.diamond(used[0]).role);
        }
        assumed.extend(used.iter().copied().chain(cap.filter(|_| used.len() > 1)));
        let witnesses = used.iter().map(|&diamond| Step::Diamond(X, diamond, 1));
        let merges = (2..=used.len() as u32)
            .filter_map(|other| Some(Step::Box(X, cap?, vec![Y, State::Fresh(other)])));
        // Each merge leaves two alternatives in which a successor satisfies `false`.
        let closes = std::iter::repeat_n(Step::Close, 2 * used.len() - 1);
        let steps =
            witnesses.chain(merges).chain(sends).chain([Step::Lemma(Y, core.lemma)]).chain(closes);
        let lemma = self.theory.prove(assumed, steps);
        self.refute_label(id, &lemma).map(|()| Attempt::Again)
    }

    /// A box is the better source of what a diamond gives too: the lemma then holds of any diamond.
    fn sources(&mut self, id: NodeId, diamonds: &[Expr], core: &Core) -> Sources {
        let mut missing: HashSet<_> =
            core.exprs.iter().copied().filter(|&expr| expr != Expr::TRUE).collect();
        let diamonds: Vec<_> =
            diamonds.iter().map(|&expr| (self.theory.diamond(expr), expr)).collect();
        let mut sources = Sources::default();
        for same_role in diamonds.chunk_by(|left, right| left.0.role == right.0.role) {
            let (steps, used) = (sources.steps.len(), sources.diamonds.len());
            self.theory.send(self.graph[id].label.of(Kind::Box), same_role[0].0.role, |sent| {
                if missing.remove(&sent.expr) {
                    sources.others.push(sent.from);
                    sources.steps.push(sent.step());
                }
            });
            let with_body = same_role.iter().filter(|diamond| missing.remove(&diamond.0.body));
            sources.diamonds.extend(with_body.map(|diamond| diamond.1));
            if sources.diamonds.len() > used {
                sources.has_body = true;
            } else if sources.steps.len() > steps {
                sources.diamonds.push(same_role[0].1);
            }
        }
        for &given in core.exprs.iter().filter(|expr| missing.contains(*expr)) {
            sources.others.push(given);
            sources.steps.push(Step::Global(X, given, Y));
        }
        sources
    }

    /// Returns `<role>true`, and has the solver know that the node's diamonds on `role` imply it.
    fn weaken_diamonds(&mut self, id: NodeId, role: Role) -> Expr {
        let (weakest, layer) =
            (self.theory.exprs.diamond(role, 0, Expr::TRUE), self.graph[id].layer);
        for position in 0..self.graph[id].label.of(Kind::Diamond).len() {
            let diamond = self.graph[id].label.of(Kind::Diamond)[position];
            let is_stronger = diamond != weakest && self.theory.diamond(diamond).role == role;
            if is_stronger && self.failures.weakened.insert((layer, diamond)) {
                let steps =
                    [Step::Diamond(X, diamond, 1), Step::Box(X, !weakest, vec![Y]), Step::Close];
                let lemma = self.theory.prove(vec![diamond, !weakest], steps);
                self.teach(id, &lemma);
            }
        }
        weakest
    }
}
