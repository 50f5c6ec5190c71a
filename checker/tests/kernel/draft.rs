//! Certificates written by hand, in a notation for tests.
//!
//! Expressions are native. A state is a number if it is fresh, and otherwise a name. Steps are
//! separated by `;`, and each is the name of its rule and its arguments, separated by `,`.
//! A condition is an expression, `= x`, `!= x`, `r from x` or `no r from x`. A weighted bound is
//! `2 at x <r>p`, `2 exists x`, `2 unique x` or `2 split 0`. A model lists the copies of each row,
//! then names, propositions and edges: `1 1 5; a = 1; p: 0 2; r: 0>1 1>2`. Edges within a row are
//! `loop r: 2` and `clique r: 2`.

use shoq_check::{Checker, Place, Reason, Rejection};
use shoq_format::certificate::{
    Bound, Claim, Condition, Formula, Header, LemmaId, Model, Record, Rename, Renaming, State,
    Step, Writer,
};
use shoq_format::{
    Certificate, Expr, Hierarchy, Logic, Node, Nominal, Problem, Question, Role, Signature,
    Statement, Task, Verdict,
};

pub fn problem(text: &str) -> Problem {
    text.parse().unwrap_or_else(|error| panic!("{error}"))
}

pub fn task(text: &str, question: Question) -> Task {
    Task::new(problem(text), question, Logic::K).unwrap()
}

pub fn header(task: &Task, claim: Claim) -> Header {
    Header { inputs: task.input_digests(), question: task.question_digest(), claim }
}

/// The place and reason of a rejection.
#[track_caller]
pub fn fault<T: std::fmt::Debug>(result: Result<T, Rejection>) -> (Place, Reason) {
    let rejection = result.expect_err("the certificate is accepted");
    (rejection.place, rejection.reason)
}

/// Lets a lemma use the usual names, whatever else its problem says.
pub const NAMES: &str = "true | p | q | u | <r><s><t>{a} | {b} | {c};";

fn lemma_in(problem: &str, assumed: &str, steps: &str) -> Result<Verdict, Rejection> {
    Draft::refutation(&format!("{problem} {NAMES}")).lemma(assumed, steps).verdict()
}

/// The steps close a tableau for the assumptions.
#[track_caller]
pub fn accepted(problem: &str, assumed: &str, steps: &str) {
    let expected =
        if assumed.is_empty() { Ok(Verdict::Unsat) } else { Err(Reason::NoRefutation.into()) };
    assert_eq!(lemma_in(problem, assumed, steps), expected);
}

/// The step with this number is rejected for this reason.
#[track_caller]
pub fn rejected(problem: &str, assumed: &str, steps: &str, step: usize, reason: Reason) {
    let (place, found) = fault(lemma_in(problem, assumed, steps));
    let rule = items(steps, ';').nth(step).map_or("end", |step| first_word(step).0);
    assert_eq!((place.to_string(), found), (format!("lemma 0, step {step} ({rule}): "), reason));
}

fn items(text: &str, separator: char) -> impl Iterator<Item = &str> {
    text.split(separator).map(str::trim).filter(|item| !item.is_empty())
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

fn number<T: std::str::FromStr<Err: std::fmt::Debug>>(text: &str) -> T {
    text.parse().expect(text)
}

/// The position of `item`, and whether it had to be added.
fn position<T: PartialEq>(list: &mut Vec<T>, item: T) -> (u32, bool) {
    let found = list.iter().position(|other| *other == item);
    if found.is_none() {
        list.push(item);
    }
    (found.unwrap_or(list.len() - 1) as u32, found.is_none())
}

/// A certificate under way. Names and expressions are defined when they are first used.
pub struct Draft {
    pub task: Task,
    writer: Writer,
    names: [Vec<String>; 3],
    nodes: Vec<Node<Vec<Expr>>>,
}

impl Draft {
    pub fn new(task: Task, claim: Claim) -> Self {
        let writer = Writer::new(&header(&task, claim));
        Self { task, writer, names: Default::default(), nodes: Vec::new() }
    }

    pub fn refutation(problem: &str) -> Self {
        Self::new(task(problem, Question::Satisfiable), Claim::Refutation)
    }

    pub fn satisfaction(problem: &str) -> Self {
        Self::new(task(problem, Question::Satisfiable), Claim::Model)
    }

    pub fn classification(problem: &str) -> Self {
        Self::new(task(problem, Question::Hierarchy), Claim::Hierarchy)
    }

    pub fn record(mut self, record: Record) -> Self {
        self.writer.write(&record);
        self
    }

    pub fn lemma(mut self, assumed: &str, steps: &str) -> Self {
        let assumed = self.exprs(assumed);
        let steps = items(steps, ';').map(|step| self.step(step)).collect();
        self.record(Record::Lemma { assumed, steps })
    }

    pub fn chain(mut self, assumed: &str, hints: &[u32]) -> Self {
        let (assumed, hints) = (self.exprs(assumed), hints.iter().copied().map(LemmaId).collect());
        self.record(Record::Chain { assumed, hints })
    }

    pub fn forget(self, lemma: u32) -> Self {
        self.record(Record::Forget(vec![LemmaId(lemma)]))
    }

    pub fn subsumption(mut self, sub: &str, sup: &str, lemma: u32) -> Self {
        let (sub, sup) = (self.expr(sub), self.expr(sup));
        self.record(Record::Subsumption { sub, sup, lemma: LemmaId(lemma) })
    }

    /// The bare expressions' state `root` is row 0 unless the text places it.
    pub fn model(mut self, text: &str) -> Self {
        let (copies, rest) = text.split_once(';').unwrap_or((text, ""));
        let mut model =
            Model { copies: items(copies, ' ').map(number).collect(), ..Model::default() };
        for part in items(rest, ';').chain((!text.contains("root")).then_some("root = 0")) {
            let (name, rows) = part.split_once([':', '=']).expect(part);
            let (name, rows) = (name.trim(), items(rows, ' '));
            if part.contains('=') {
                model.names.extend(rows.map(|row| (self.nominal(name), number::<u32>(row))));
            } else if let Some((kind, role)) = name.split_once(' ') {
                let list = if kind == "loop" { &mut model.loops } else { &mut model.cliques };
                list.extend(rows.map(|row| (self.role(role), number::<u32>(row))));
            } else if part.contains('>') {
                let (role, pairs) = (self.role(name), rows.filter_map(|edge| edge.split_once('>')));
                model.edges.extend(pairs.map(|(from, to)| (role, number(from), number(to))));
            } else {
                model.props.push((self.name(0, name).into(), rows.map(number).collect()));
            }
        }
        self.record(Record::Model(model))
    }

    pub fn finish(self) -> (Task, Certificate) {
        (self.task, self.writer.finish())
    }

    pub fn verdict(self) -> Result<Verdict, Rejection> {
        let (task, certificate) = self.finish();
        Checker::new(&task).verdict(&certificate)
    }

    pub fn hierarchy(self) -> Result<Hierarchy, Rejection> {
        let (task, certificate) = self.finish();
        Checker::new(&task).hierarchy(&certificate)
    }

    /// The number of a proposition (kind 0), role (1) or state name (2).
    fn name(&mut self, kind: usize, name: &str) -> u32 {
        let name = match name {
            "*" => Signature::UNIVERSAL_ROLE,
            "root" => Signature::ROOT,
            "witness" => Signature::WITNESS,
            _ => name,
        };
        let (number, is_new) = position(&mut self.names[kind], name.to_owned());
        if is_new {
            self.writer.write(&[Record::Prop, Record::Role, Record::Nominal][kind](name));
        }
        number
    }

    fn role(&mut self, name: &str) -> Role {
        self.name(1, name).into()
    }

    fn nominal(&mut self, name: &str) -> Nominal {
        self.name(2, name).into()
    }

    pub fn expr(&mut self, text: &str) -> Expr {
        let parsed = problem(&format!("{text};"));
        let Signature { props, roles, nominals, .. } = &parsed.signature;
        let mut renaming = Renaming {
            props: props.iter().map(|prop| self.name(0, props.name(prop)).into()).collect(),
            roles: roles.iter().map(|role| self.role(roles.name(role))).collect(),
            nominals: nominals.iter().map(|name| self.nominal(nominals.name(name))).collect(),
            exprs: Vec::new(),
        };
        for row in 0..parsed.exprs.rows() {
            let mut node = parsed.exprs.owned_node(Expr::from_row(row));
            node.rename(&mut &renaming).unwrap();
            let (number, is_new) = position(&mut self.nodes, node.clone());
            if is_new {
                self.writer.write(&Record::Expr(node));
            }
            renaming.exprs.push(Expr::from_row(number as usize));
        }
        let Statement::Formula(mut expr) = parsed.entries[0].statement else { panic!("{text}") };
        expr.rename(&mut &renaming).unwrap();
        expr
    }

    fn exprs(&mut self, text: &str) -> Vec<Expr> {
        items(text, ',').map(|expr| self.expr(expr)).collect()
    }

    fn state(&mut self, text: &str) -> State {
        text.parse().map_or_else(|_| State::Named(self.nominal(text)), State::Fresh)
    }

    fn condition(&mut self, text: &str) -> Condition {
        match text.split(' ').collect::<Vec<_>>()[..] {
            ["=", x] => Condition::Equal(self.state(x)),
            ["!=", x] => Condition::Distinct(self.state(x)),
            [role, "from", x] => Condition::Edge(self.role(role), self.state(x)),
            ["no", role, "from", x] => Condition::NoEdge(self.role(role), self.state(x)),
            _ => Condition::Holds(self.expr(text)),
        }
    }

    fn bound(&mut self, text: &str) -> (u64, Bound) {
        let bound = match text.splitn(4, ' ').collect::<Vec<_>>()[1..] {
            ["at", x, expr] => Bound::Modality(self.state(x), self.expr(expr)),
            ["exists", x] => Bound::Exists(self.state(x)),
            ["unique", x] => Bound::Unique(self.state(x)),
            ["split", split] => Bound::Split(number(split)),
            _ => panic!("no bound: {text}"),
        };
        (number(first_word(text).0), bound)
    }

    fn step(&mut self, text: &str) -> Step {
        let (rule, arguments) = first_word(text);
        match (rule, &items(arguments, ',').collect::<Vec<_>>()[..]) {
            ("close", []) => Step::Close,
            ("axiom", [x, e]) => Step::Axiom(self.state(x), self.expr(e)),
            ("assertion", [a, e]) => Step::Assertion(self.nominal(a), self.expr(e)),
            ("and", [x, e, part]) => Step::And(self.state(x), self.expr(e), self.expr(part)),
            ("or", [x, e, rest @ ..]) => {
                Step::Or(self.state(x), self.expr(e), self.exprs(&rest.join(",")))
            }
            ("diamond", [x, e, n]) => Step::Diamond(self.state(x), self.expr(e), number(n)),
            ("box", [x, e, rest @ ..]) => {
                Step::Box(self.state(x), self.expr(e), rest.iter().map(|y| self.state(y)).collect())
            }
            ("transitive", [x, e, y, f]) => {
                Step::Transitive(self.state(x), self.expr(e), self.state(y), self.expr(f))
            }
            ("nominal", [x, e]) => Step::Nominal(self.state(x), self.expr(e)),
            ("at", [x, e]) => Step::At(self.state(x), self.expr(e)),
            ("global", [x, e, y]) => Step::Global(self.state(x), self.expr(e), self.state(y)),
            ("cut", [y, condition]) => Step::Cut(Formula(self.condition(condition), self.state(y))),
            ("lemma", [x, lemma]) => Step::Lemma(self.state(x), LemmaId(number(lemma))),
            ("split", [n, rest @ ..]) => {
                Step::Split(rest.iter().map(|it| self.condition(it)).collect(), number(n))
            }
            ("count", terms) => Step::Count(terms.iter().map(|term| self.bound(term)).collect()),
            ("outweighed", []) => Step::Outweighed,
            _ => panic!("no step: {text}"),
        }
    }
}
