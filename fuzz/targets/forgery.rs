//! Forgery. The bytes describe a problem, and seed the edits to certificates from both sides of its
//! border of satisfiability. With the digests set right, no edited certificate proves a false
//! verdict or a false hierarchy, and a model that is verified is one by an independent semantics.
#![no_main]

use fastrand::Rng;
use libfuzzer_sys::Corpus;
use shoq::{Answer, Checker, Engine, Options};
use shoq_format::certificate::{Record, Rename, Renaming, Step};
use shoq_format::{Certificate, Logic, Printer, Problem, Question, Statement, Task, Verdict};
use shoq_fuzz::{Editable, TIMEOUT};
use shoq_tests::Case;
use shoq_tests::case::{Ask, Connective, Fact, Term};
use std::hash::{DefaultHasher, Hasher};

/// How many forgeries are made of one certificate.
const FORGERIES: usize = 32;

/// A larger certificate takes long to edit, and an edit to it says no more.
const LARGEST: usize = 2_000;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    let mut options = Options::default();
    options.timeout = Some(TIMEOUT);
    let mut forger = Forger { rng: Rng::with_seed(hasher.finish()), options };
    let case = Case { ask: Ask::Satisfiable, ..Case::from_bytes(bytes) };
    forger.attack(&case).map_or(Corpus::Reject, |()| Corpus::Keep)
});

fn task(problem: Problem, question: Question) -> Option<Task> {
    Task::new(problem, question, Logic::K).ok()
}

fn is_verified(task: &Task, forged: &Editable) -> bool {
    Checker::new(task).verdict(&forged.certificate_for(task)).is_ok()
}

struct Forger {
    rng: Rng,
    options: Options,
}

impl Forger {
    /// Gives `None` if the case takes too long to solve.
    fn attack(&mut self, case: &Case) -> Option<()> {
        let engine = self.rng.choice([Engine::Fast, Engine::Tableau])?;
        let (mut satisfiable, mut unsatisfiable) = (None, None);
        let walked = case.walk_to_border(|prefix| {
            let answer = self.solve(&prefix.task(), engine).ok_or(())?;
            let has_model = answer.result == Verdict::Sat;
            let side = if has_model { &mut satisfiable } else { &mut unsatisfiable };
            *side = Some((prefix, answer.certificate));
            Ok::<_, ()>(Some(has_model))
        });
        walked.ok()?;
        if let Some((case, proof)) = &unsatisfiable {
            self.forge_refutation(case.task().problem(), proof)?;
        }
        let Some((case, model)) = &satisfiable else { return Some(()) };
        if self.rng.usize(..4) == 0 {
            return self.forge_hierarchy(case.hierarchy_task().problem());
        }
        self.forge_model(case, model, unsatisfiable.map(|(case, _)| case.task()))
    }

    fn solve(&self, task: &Task, engine: Engine) -> Option<Answer<Verdict>> {
        let mut options = self.options.clone();
        options.engine = engine;
        shoq::solve(task, &options).ok()?.answer.ok()
    }

    /// Copies of the original, each prepared and then given up to three edits.
    fn forgeries<'a>(
        &mut self,
        [original, donor]: [&'a Certificate; 2],
        prepare: impl Fn(&mut Editable, &mut Rng),
    ) -> Option<Vec<Editable<'a>>> {
        if original.as_bytes().len() > LARGEST {
            return None;
        }
        let (mut all, donor) = (vec![Editable::new(original); FORGERIES], Editable::new(donor));
        for forged in &mut all {
            prepare(forged, &mut self.rng);
            for _ in 0..self.rng.choice([0, 1, 1, 1, 1, 2, 3])? {
                forged.edit(&donor, &mut self.rng);
            }
        }
        Some(all)
    }

    fn without_one(&mut self, problem: &Problem) -> Problem {
        let mut weaker = problem.clone();
        if !weaker.entries.is_empty() {
            weaker.entries.remove(self.rng.usize(..weaker.entries.len()));
        }
        weaker
    }

    /// Most edits spoil a model for the whole problem, so it also meets single statements.
    fn forge_model(&mut self, case: &Case, model: &Certificate, unsat: Option<Task>) -> Option<()> {
        let grow = |forged: &mut Editable, rng: &mut Rng| {
            (0..rng.usize(..5)).for_each(|_| forged.grow_models(rng));
        };
        let cases = [case.clone(), self.one_statement(case), self.one_statement(case)];
        let tasks = cases.each_ref().map(Case::task);
        for forged in self.forgeries([model; 2], grow)? {
            for (case, task) in cases.iter().zip(&tasks) {
                let is_false = is_verified(task, &forged)
                    && case.has_model_in(&forged.certificate_for(task)) == Some(false);
                assert!(!is_false, "a false model is verified: {:?}\n{case}", forged.records);
            }
            let is_false = unsat.as_ref().is_some_and(|unsat| is_verified(unsat, &forged));
            assert!(!is_false, "a model is verified past the border: {:?}", forged.records);
        }
        Some(())
    }

    /// The same names and roles, with one statement or its negation. The others are made trivial.
    fn one_statement(&mut self, case: &Case) -> Case {
        let (mut case, kept) = (case.clone(), self.rng.usize(..case.facts.len().max(1)));
        for (position, fact) in case.facts.iter_mut().enumerate() {
            if let Fact::Formula(term) | Fact::Axiom(term) | Fact::Assertion(_, term) = fact {
                if position != kept {
                    *term = term.clone().join(Connective::Or, Term::Constant(true));
                } else if self.rng.bool() {
                    *term = !term.clone();
                }
            }
        }
        case
    }

    /// An edit to an expression would mostly cite a statement that the problem lacks. So a forgery
    /// meets the original less one statement, and also the problem that states just what it cites.
    /// That has all the statements about roles, or all but one.
    fn forge_refutation(&mut self, problem: &Problem, proof: &Certificate) -> Option<()> {
        let weaker = task(self.without_one(problem), Question::Satisfiable)?;
        let mut frame = problem.clone();
        frame.entries.retain(|entry| {
            !matches!(entry.statement, Statement::Axiom(_) | Statement::Assertion(..))
        });
        for mut forged in self.forgeries([proof; 2], |forged, rng| forged.end_at_a_lemma(rng))? {
            self.assert_sound(&weaker, &forged);
            forged.refute_by_last_lemma();
            let frame =
                if self.rng.usize(..4) == 0 { self.without_one(&frame) } else { frame.clone() };
            with_cited(frame, &forged).inspect(|task| self.assert_sound(task, &forged));
        }
        Some(())
    }

    fn assert_sound(&self, task: &Task, refutation: &Editable) {
        let has_model =
            || self.solve(task, Engine::Fast).is_some_and(|it| it.result == Verdict::Sat);
        if is_verified(task, refutation) && has_model() {
            let text = Printer::text_of(task.problem());
            panic!("a false refutation is verified: {:?}\n{text}", refutation.records);
        }
    }

    /// The certificates for two problems, of which one has a statement less, are spliced.
    fn forge_hierarchy(&mut self, problem: &Problem) -> Option<()> {
        let mut sides = Vec::new();
        for problem in [problem.clone(), self.without_one(problem)] {
            let task = task(problem, Question::Hierarchy)?;
            sides.push((shoq::classify(&task, &self.options).ok()?.answer.ok()?, task));
        }
        self.rng.shuffle(&mut sides);
        for forged in self.forgeries([0, 1].map(|side| &sides[side].0.certificate), |_, _| ())? {
            for (truth, task) in &sides {
                let found = Checker::new(task).hierarchy(&forged.certificate_for(task));
                if found.is_ok_and(|found| found != truth.result) {
                    let text = Printer::text_of(task.problem());
                    panic!("a false hierarchy is verified: {:?}\n{text}", forged.records);
                }
            }
        }
        Some(())
    }
}

/// Adds the axioms and assertions that the steps of a proof cite.
fn with_cited(mut problem: Problem, proof: &Editable) -> Option<Task> {
    let mut renaming = Renaming::default();
    for mut record in proof.records.iter().cloned() {
        record.rename(&mut &renaming)?;
        match record {
            Record::Prop(name) => renaming.props.push(problem.signature.props.intern(name)),
            Record::Role(name) => renaming.roles.push(problem.role(name)),
            Record::Nominal(name) => renaming.nominals.push(problem.nominal(name)),
            Record::Expr(node) => renaming.exprs.push(problem.exprs.build(node)),
            Record::Lemma { steps, .. } => steps.into_iter().for_each(|step| match step {
                Step::Axiom(_, expr) => problem.add(Statement::Axiom(expr)),
                Step::Assertion(name, expr) => problem.add(Statement::Assertion(name, expr)),
                _ => {}
            }),
            _ => {}
        }
    }
    task(problem, Question::Satisfiable)
}
