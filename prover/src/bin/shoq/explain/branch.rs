//! A branch that remembers why each formula is on it. A certificate leaves that unsaid.

use super::document::Premise;
use super::statements::Statements;
use hashbrown::HashMap;
use shoq_format::certificate::{Condition, Formula, State};
use shoq_format::{Expr, Role};

/// The most equations that are cited for carrying one formula to another state.
const CITED_EQUATIONS: usize = 16;

pub type Because = Vec<Premise>;

enum Change {
    Stored(Formula),
    Merged { loser: State, winner: State },
}

#[derive(Default)]
struct Class {
    merged_into: Option<(State, Because)>,
    size: usize,
    formulas: Vec<Formula>,
}

#[derive(Clone)]
pub struct Mark {
    trail: usize,
    fresh: u32,
    clash: Option<Because>,
}

pub struct Branch<'a> {
    statements: &'a Statements<'a>,
    classes: HashMap<State, Class>,
    /// In terms of representatives. An edge is here for each superrole, with the role that it got.
    formulas: HashMap<Formula, (Because, Option<Role>)>,
    trail: Vec<Change>,
    fresh: u32,
    pub clash: Option<Because>,
}

fn other_state(condition: &mut Condition) -> Option<&mut State> {
    use Condition::{Distinct, Edge, Equal, NoEdge};
    if let Edge(_, x) | NoEdge(_, x) | Equal(x) | Distinct(x) = condition { Some(x) } else { None }
}

fn states(Formula(mut condition, y): Formula) -> impl Iterator<Item = State> {
    std::iter::once(y).chain(other_state(&mut condition).copied())
}

pub fn cited(statements: impl IntoIterator<Item = usize>) -> Because {
    statements.into_iter().map(Premise::Statement).collect()
}

impl<'a> Branch<'a> {
    pub fn new(statements: &'a Statements<'a>) -> Self {
        let (classes, formulas, trail) = Default::default();
        Self { statements, classes, formulas, trail, fresh: 1, clash: None }
    }

    pub fn fresh_state(&mut self) -> State {
        self.fresh += 1;
        State::Fresh(self.fresh - 1)
    }

    /// The formula in terms of representatives. Adds the equations that lead there to `because`.
    fn normal(&self, Formula(mut condition, mut y): Formula, because: &mut Because) -> Formula {
        for state in other_state(&mut condition).into_iter().chain([&mut y]) {
            while let Some((next, why)) =
                self.classes.get(state).and_then(|c| c.merged_into.as_ref())
            {
                because.extend(why);
                *state = *next;
            }
        }
        because.truncate(CITED_EQUATIONS);
        match condition {
            Condition::Distinct(x) => Formula(Condition::Distinct(x.min(y)), x.max(y)),
            _ => Formula(condition, y),
        }
    }

    /// What puts the formula on the branch, if it is there.
    pub fn why(&self, formula: Formula) -> Option<Because> {
        let roles = self.statements.task.roles();
        let mut because = Vec::new();
        let more = match self.normal(formula, &mut because) {
            Formula(Condition::Holds(Expr::TRUE), _) => return Some(Vec::new()),
            Formula(Condition::Equal(x), y) => (x == y).then(Vec::new)?,
            Formula(Condition::Edge(role, _), _) if roles.is_universal(role) => {
                return Some(cited(self.statements.inclusion(Role::UNIVERSAL, role)));
            }
            Formula(Condition::Edge(role, x), y) if x == y && roles.is_reflexive(role) => {
                cited(self.statements.reflexivity(role))
            }
            normal => {
                let (why, given) = self.formulas.get(&normal)?;
                if let (Condition::Edge(role, _), &Some(given)) = (normal.0, given) {
                    because.extend(cited(self.statements.inclusion(given, role)));
                }
                why.clone()
            }
        };
        because.extend(more);
        Some(because)
    }

    pub fn add(&mut self, formula: Formula, line: usize) {
        let mut because = vec![Premise::Line(line)];
        match self.normal(formula, &mut because) {
            Formula(Condition::Equal(x), y) if x == y => {}
            Formula(Condition::Equal(x), y) => self.merge(x, y, because),
            Formula(Condition::Edge(given, x), y) => {
                for &role in self.statements.task.roles().above(given) {
                    self.store(Formula(Condition::Edge(role, x), y), because.clone(), Some(given));
                }
            }
            other => self.store(other, because, None),
        }
    }

    fn store(&mut self, formula: Formula, mut because: Because, given: Option<Role>) {
        let formula @ Formula(condition, y) = self.normal(formula, &mut because);
        if self.formulas.try_insert(formula, (because, given)).is_ok() {
            states(formula).for_each(|x| self.classes.entry(x).or_default().formulas.push(formula));
            self.trail.push(Change::Stored(formula));
        }
        if self.clash.is_none()
            && let Some(contrary) = self.why(Formula(!condition, y))
        {
            self.clash = self.why(formula).map(|own| [own, contrary].concat());
        }
    }

    fn merge(&mut self, x: State, y: State, because: Because) {
        let mut size = |state| self.classes.entry(state).or_default().size;
        let (loser, winner) = if size(x) < size(y) { (x, y) } else { (y, x) };
        let class = self.classes.entry(loser).or_default();
        class.merged_into = Some((winner, because));
        let (size, formulas) = (class.size, class.formulas.clone());
        self.classes.entry(winner).or_default().size += size + 1;
        self.trail.push(Change::Merged { loser, winner });
        for formula in formulas {
            let (because, given) = self.formulas[&formula].clone();
            self.store(formula, because, given);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), fresh: self.fresh, clash: self.clash.clone() }
    }

    pub fn undo(&mut self, mark: Mark) {
        for change in self.trail.drain(mark.trail..).rev() {
            match change {
                Change::Stored(formula) => {
                    self.formulas.remove(&formula);
                    states(formula)
                        .for_each(|x| _ = self.classes.entry(x).or_default().formulas.pop());
                }
                Change::Merged { loser, winner } => {
                    let class = self.classes.entry(loser).or_default();
                    class.merged_into = None;
                    let size = class.size;
                    self.classes.entry(winner).or_default().size -= size + 1;
                }
            }
        }
        (self.fresh, self.clash) = (mark.fresh, mark.clash);
    }
}
