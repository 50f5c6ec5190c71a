//! Replays the lemmas of a verified proof, and writes a line for each step with its premises.

use super::branch::{Because, Branch, Mark, cited};
use super::contents::{Contents, Lemma};
use super::document::{Kind, Line, Premise};
use super::notation::Notation;
use super::statements::Statements;
use hashbrown::{HashMap, HashSet};
use shoq_format::certificate::{Bound, Condition, Formula, LemmaId, State, Step};
use shoq_format::{Expr, Modality, Node, Role, Statement};

pub struct Proof {
    /// The axioms used, each by its first entry, sorted.
    pub axioms: Vec<usize>,
    pub lines: Vec<Line>,
}

/// The proof of `goals`. `conclusion` is what they show together, unless they refute the task.
pub fn write(
    contents: &Contents,
    statements: &Statements,
    notation: &Notation,
    goals: &[LemmaId],
    conclusion: Option<String>,
) -> Proof {
    let reached = contents.reached_from(goals);
    let is_goal: HashSet<_> = goals.iter().collect();
    let as_rule = |id| sole_rule(contents.lemma(id)).filter(|_| !is_goal.contains(&id));
    let is_alone = reached.iter().filter(|&&id| as_rule(id).is_none()).count() == 1;
    let (mut lines, mut proved, mut number) = (Vec::<Line>::new(), HashMap::new(), 1);
    for &id in &reached {
        let prefix = if is_alone { String::new() } else { format!("{number}.") };
        let start = lines.len();
        let shared = Shared { contents, statements, notation, proved: &proved };
        Replay::new(shared, &mut lines, prefix).lemma(id, format!("L{number}"));
        if let Some(rule) = as_rule(id) {
            let premises = lines.drain(start..).flat_map(|line| line.premises);
            proved.insert(
                id,
                (rule, premises.filter(|it| matches!(it, Premise::Statement(_))).collect()),
            );
        } else {
            proved.insert(id, ("lemma", vec![Premise::Line(start)]));
            number += 1;
        }
    }
    let last = lines.iter().rfind(|line| line.kind == Kind::Lemma);
    if let Some(text) =
        conclusion.filter(|text| goals.len() != 1 || last.is_none_or(|it| it.text != *text))
    {
        let premises = goals.iter().map(|goal| proved[goal].1[0]).collect();
        lines.push(Line {
            kind: Kind::Lemma,
            depth: 0,
            label: "So".into(),
            text,
            rule: "from",
            premises,
        });
    }
    Proof { axioms: renumber_statements(&mut lines), lines }
}

/// The rule of a lemma that is one step and a clash. A use of it reads better as that step.
fn sole_rule(lemma: &Lemma) -> Option<&'static str> {
    match &lemma.steps[..] {
        [_] => Some("from"),
        [Step::Lemma(..), _] => None,
        [step, _] => Some(step.rule()),
        _ => None,
    }
}

/// Makes the premises count only the axioms that are used, and returns those.
fn renumber_statements(lines: &mut [Line]) -> Vec<usize> {
    let premises = lines.iter_mut().flat_map(|line| &mut line.premises);
    let mut uses: Vec<_> = premises
        .filter_map(
            |premise| if let Premise::Statement(axiom) = premise { Some(axiom) } else { None },
        )
        .collect();
    uses.sort_unstable();
    let mut axioms = Vec::new();
    for axiom in uses {
        if axioms.last() != Some(axiom) {
            axioms.push(*axiom);
        }
        *axiom = axioms.len() - 1;
    }
    axioms
}

struct Shared<'a> {
    contents: &'a Contents,
    statements: &'a Statements<'a>,
    notation: &'a Notation<'a>,
    /// How to cite each earlier lemma.
    proved: &'a HashMap<LemmaId, (&'static str, Because)>,
}

/// At least, or at most, `number` states meet the conditions.
#[derive(Clone)]
struct Tally {
    conditions: Vec<Condition>,
    at_least: bool,
    number: u128,
}

impl Tally {
    fn new(conditions: Vec<Condition>, more_than: bool, number: u64) -> Self {
        Self { conditions, at_least: more_than, number: u128::from(number) + u128::from(more_than) }
    }
}

enum Alternative {
    Formula(Formula),
    Split(Tally),
}

/// An alternative that is still to close, with all that the branch had when it opened.
struct Open {
    alternative: Alternative,
    rule: &'static str,
    because: Because,
    mark: Mark,
    depth: usize,
    splits: usize,
    counts: usize,
}

struct Replay<'a> {
    shared: Shared<'a>,
    lines: &'a mut Vec<Line>,
    start: usize,
    prefix: String,
    depth: usize,
    branch: Branch<'a>,
    open: Vec<Open>,
    splits: Vec<(Tally, usize)>,
    /// The state, the bounds and the line of each count.
    counts: Vec<(State, Vec<Tally>, usize)>,
}

fn holds(x: State, expr: Expr) -> Formula {
    Formula(Condition::Holds(expr), x)
}

impl<'a> Replay<'a> {
    fn new(shared: Shared<'a>, lines: &'a mut Vec<Line>, prefix: String) -> Self {
        let (start, branch) = (lines.len(), Branch::new(shared.statements));
        let (open, splits, counts) = Default::default();
        Self { shared, lines, start, prefix, depth: 1, branch, open, splits, counts }
    }

    fn lemma(&mut self, id: LemmaId, label: String) {
        let lemma = self.shared.contents.lemma(id);
        let text = match &lemma.assumed[..] {
            [] => "the statements contradict each other".into(),
            assumed => self.shared.notation.excluded(assumed),
        };
        self.lines.push(Line {
            kind: Kind::Lemma,
            depth: 0,
            label,
            text,
            rule: "",
            premises: vec![],
        });
        for &expr in &lemma.assumed {
            self.derive(holds(State::ASSUMED, expr), "assumed", Vec::new());
        }
        lemma.steps.iter().for_each(|step| self.step(step));
    }

    fn line(
        &mut self,
        kind: Kind,
        text: String,
        rule: &'static str,
        mut premises: Because,
    ) -> usize {
        premises.sort_unstable();
        premises.dedup();
        let label = format!("{}{}", self.prefix, self.lines.len() - self.start);
        self.lines.push(Line { kind, depth: self.depth, label, text, rule, premises });
        self.lines.len() - 1
    }

    fn derive(&mut self, formula: Formula, rule: &'static str, because: Because) {
        let line = self.line(Kind::Step, self.shared.notation.formula(formula), rule, because);
        self.branch.add(formula, line);
    }

    fn clash(&mut self, rule: &'static str, because: Because) {
        let line = self.line(Kind::Clash, "contradiction".into(), rule, because);
        self.branch.clash = Some(vec![Premise::Line(line)]);
    }

    /// Why those of the formulas that are on the branch are there.
    fn why(&self, formulas: impl IntoIterator<Item = Formula>) -> Because {
        formulas.into_iter().filter_map(|formula| self.branch.why(formula)).flatten().collect()
    }

    fn modality(&self, expr: Expr) -> Modality {
        let exprs = &self.shared.contents.exprs;
        exprs.as_diamond(expr).or(exprs.as_box(expr)).expect("the checker has seen its shape")
    }

    fn step(&mut self, step: &Step) {
        let Shared { contents: Contents { exprs, .. }, statements, .. } = self.shared;
        let (rule, stated) = (step.rule(), |statement| cited(statements.find(statement)));
        match *step {
            Step::Close => self.close(),
            Step::Axiom(x, expr) => {
                self.derive(holds(x, expr), rule, stated(Statement::Axiom(expr)))
            }
            Step::Assertion(name, expr) => {
                let because = stated(Statement::Assertion(name, expr));
                self.derive(holds(State::Named(name), expr), rule, because);
            }
            Step::And(x, whole, part) => {
                self.derive(holds(x, part), rule, self.why([holds(x, whole)]))
            }
            Step::Or(x, whole, ref alternatives) => self.or(x, whole, alternatives),
            Step::Diamond(x, diamond, count) => self.diamond(x, diamond, count),
            Step::Box(x, boxed, ref successors) => self.boxed(x, boxed, successors),
            Step::Transitive(x, premise, y, conclusion) => {
                self.transitive(x, premise, y, conclusion)
            }
            Step::Nominal(x, expr) => {
                let Node::Nominal(name) = exprs.node(expr) else { return };
                let equal = Condition::Equal(State::Named(name));
                let formula = Formula(if expr.is_negated() { !equal } else { equal }, x);
                self.derive(formula, rule, self.why([holds(x, expr)]));
            }
            Step::At(x, expr) => {
                let Some((name, body)) = exprs.as_at(expr) else { return };
                self.derive(holds(State::Named(name), body), rule, self.why([holds(x, expr)]));
            }
            Step::Global(x, expr, y) => {
                let role =
                    exprs.as_at(expr).map_or_else(|| self.modality(expr).role, |_| Role::UNIVERSAL);
                let because = self.why([holds(x, expr), Formula(Condition::Edge(role, x), y)]);
                self.derive(holds(y, expr), rule, because);
            }
            Step::Cut(Formula(condition, y)) => {
                let sides =
                    [condition, !condition].map(|side| Alternative::Formula(Formula(side, y)));
                self.branch_on(sides.into(), rule, Vec::new());
            }
            Step::Lemma(x, id) => self.use_lemma(x, id),
            Step::Split(ref conditions, number) => {
                let side = |more| Alternative::Split(Tally::new(conditions.clone(), more, number));
                self.branch_on(vec![side(true), side(false)], rule, Vec::new());
            }
            Step::Count(ref terms) => self.count(terms),
            Step::Outweighed => self.outweighed(),
            _ => _ = self.line(Kind::Step, format!("{step:?}"), rule, Vec::new()),
        }
    }

    fn or(&mut self, x: State, whole: Expr, alternatives: &[Expr]) {
        let negations = self.shared.contents.exprs.parts(whole).iter().copied();
        let because = self.why(negations.chain([whole]).map(|expr| holds(x, expr)));
        let alternatives = alternatives.iter().map(|&expr| Alternative::Formula(holds(x, expr)));
        self.branch_on(alternatives.collect(), "or", because);
    }

    fn diamond(&mut self, x: State, diamond: Expr, count: u32) {
        let Modality { role, body, .. } = self.modality(diamond);
        let (notation, because) = (self.shared.notation, self.why([holds(x, diamond)]));
        let mut witnesses: Vec<State> = Vec::new();
        for _ in 0..count {
            let y = self.branch.fresh_state();
            let given = [Condition::Edge(role, x), Condition::Holds(body)];
            let mut words = given.map(|condition| notation.formula(Formula(condition, y))).to_vec();
            let [first, last] =
                [witnesses.first(), witnesses.last()].map(|z| z.map(|&z| notation.state(z)));
            match (first, last) {
                (Some(first), Some(last)) if first != last => {
                    words.push(format!("none of {first} to {last}"))
                }
                (first, _) => words.extend(first.map(|first| format!("not {first}"))),
            }
            let line = self.line(Kind::Step, words.join(", "), "diamond", because.clone());
            let apart = witnesses.iter().map(|&z| Condition::Distinct(z));
            given.into_iter().chain(apart).for_each(|it| self.branch.add(Formula(it, y), line));
            witnesses.push(y);
        }
    }

    fn boxed(&mut self, x: State, boxed: Expr, successors: &[State]) {
        let Modality { role, body, .. } = self.modality(boxed);
        let edges = successors.iter().map(|&y| Formula(Condition::Edge(role, x), y));
        let because = self.why(edges.chain([holds(x, boxed)]));
        let pairs = (0..successors.len()).flat_map(|z| (0..z).map(move |y| (y, z)));
        let equations = pairs.map(|(y, z)| Formula(Condition::Equal(successors[y]), successors[z]));
        let alternatives = equations.chain(successors.iter().map(|&y| holds(y, body)));
        self.branch_on(alternatives.map(Alternative::Formula).collect(), "box", because);
    }

    fn transitive(&mut self, x: State, premise: Expr, y: State, conclusion: Expr) {
        let (outer, inner) = (self.modality(premise).role, self.modality(conclusion).role);
        let mut because = self.why([holds(x, premise), Formula(Condition::Edge(inner, x), y)]);
        because.extend(cited(self.shared.statements.inclusion(inner, outer)));
        because.extend(cited(self.shared.statements.find(Statement::Transitive(inner))));
        self.derive(holds(y, conclusion), "transitive", because);
    }

    fn use_lemma(&mut self, x: State, id: LemmaId) {
        let assumed = self.shared.contents.lemma(id).assumed.iter().copied();
        let mut because = self.why(assumed.clone().map(|expr| holds(x, expr)));
        let &(rule, ref premises) = &self.shared.proved[&id];
        because.extend(premises);
        match assumed.clone().find(|&expr| self.branch.why(holds(x, expr)).is_none()) {
            Some(last) => self.derive(holds(x, !last), rule, because),
            None => self.clash(rule, because),
        }
    }

    fn conditions(&self, tally: &Tally, y: &str) -> String {
        let spell = |&condition| self.shared.notation.condition(condition, y);
        tally.conditions.iter().map(spell).collect::<Vec<_>>().join(", ")
    }

    fn tally(&self, bound: Bound) -> (Tally, Because) {
        let only = |z, more, number| (Tally::new(vec![Condition::Equal(z)], more, number), vec![]);
        match bound {
            Bound::Modality(x, expr) => {
                let Modality { role, grade, body } = self.modality(Expr::from_row(expr.row()));
                let conditions = vec![Condition::Edge(role, x), Condition::Holds(body)];
                (Tally::new(conditions, !expr.is_negated(), grade), self.why([holds(x, expr)]))
            }
            Bound::Exists(z) => only(z, true, 0),
            Bound::Unique(z) => only(z, false, 1),
            Bound::Split(number) => {
                let (tally, line) = &self.splits[number as usize];
                (tally.clone(), vec![Premise::Line(*line)])
            }
            _ => (Tally::new(Vec::new(), true, 0), Vec::new()),
        }
    }

    /// `[f]` stands for 1 if f holds and for 0 if not.
    fn count(&mut self, terms: &[(u64, Bound)]) {
        let y = self.branch.fresh_state();
        let name = self.shared.notation.state(y);
        let (tallies, reasons): (Vec<_>, Vec<_>) =
            terms.iter().map(|term| self.tally(term.1)).unzip();
        let [(lower, least), (upper, most)] = [true, false].map(|at_least| {
            let side = terms.iter().zip(&tallies).filter(|(_, tally)| tally.at_least == at_least);
            let (words, numbers): (Vec<_>, Vec<_>) = side
                .map(|(&(weight, _), tally)| {
                    let factor = if weight == 1 { String::new() } else { format!("{weight}×") };
                    let words = format!("{factor}[{}]", self.conditions(tally, &name));
                    (words, u128::from(weight) * tally.number)
                })
                .unzip();
            let sum = if words.is_empty() { "0".into() } else { words.join(" + ") };
            (sum, numbers.iter().sum::<u128>())
        });
        let text = format!("as {least} > {most}, some {name} has {lower} > {upper}");
        let line = self.line(Kind::Step, text, "count", reasons.concat());
        self.counts.push((y, tallies, line));
    }

    fn outweighed(&mut self) {
        let Some((y, tallies, line)) = self.counts.last() else { return };
        let settled = tallies.iter().flat_map(|tally| {
            let formula = |&it: &Condition| Formula(if tally.at_least { !it } else { it }, *y);
            tally.conditions.iter().map(formula)
        });
        let mut because = self.why(settled);
        because.push(Premise::Line(*line));
        self.clash("outweighed", because);
    }

    fn branch_on(&mut self, alternatives: Vec<Alternative>, rule: &'static str, because: Because) {
        match alternatives[..] {
            [] => return self.clash(rule, because),
            [Alternative::Formula(only)] => return self.derive(only, rule, because),
            _ => {}
        }
        let (depth, splits, counts) = (self.depth, self.splits.len(), self.counts.len());
        for alternative in alternatives.into_iter().rev() {
            let (because, mark) = (because.clone(), self.branch.mark());
            self.open.push(Open { alternative, rule, because, mark, depth, splits, counts });
        }
        self.next_alternative();
    }

    fn close(&mut self) {
        if self.lines.last().is_some_and(|line| line.kind != Kind::Clash) {
            let because = self.branch.clash.take().unwrap_or_default();
            self.clash("from", because);
        }
        self.next_alternative();
    }

    fn next_alternative(&mut self) {
        let Some(open) = self.open.pop() else { return };
        self.branch.undo(open.mark);
        self.splits.truncate(open.splits);
        self.counts.truncate(open.counts);
        self.depth = open.depth;
        let text = match &open.alternative {
            Alternative::Formula(formula) => self.shared.notation.formula(*formula),
            Alternative::Split(tally) => {
                let side = if tally.at_least { "least" } else { "most" };
                format!(
                    "at {side} {} states ?z have [{}]",
                    tally.number,
                    self.conditions(tally, "?z")
                )
            }
        };
        let line = self.line(Kind::Case, format!("case {text}"), open.rule, open.because);
        self.depth += 1;
        match open.alternative {
            Alternative::Formula(formula) => self.branch.add(formula, line),
            Alternative::Split(tally) => self.splits.push((tally, line)),
        }
    }
}
