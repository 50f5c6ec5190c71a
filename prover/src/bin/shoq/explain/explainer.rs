//! Chooses what to show of a verified certificate, and says what it means.

use super::contents::Contents;
use super::document::Explanation;
use super::notation::Notation;
use super::statements::{Quoter, Statements};
use super::{classes, minimal, model, proof};
use crate::session::Session;
use shoq_check::command::Failure;
use shoq_check::command::terminal::{counted, printable};
use shoq_format::certificate::{LemmaId, Model};
use shoq_format::{Expr, Node, Origin, Problem, Prop, Signature, Statement, Task, Verdict};

pub struct Explainer<'a> {
    pub session: &'a Session,
    pub task: &'a Task,
    pub contents: &'a Contents,
    pub minimal: bool,
}

/// That one class lies below another, or else is unsatisfiable.
#[derive(Clone, Copy)]
struct Conclusion {
    sub: Prop,
    sup: Option<Prop>,
}

impl Explainer<'_> {
    fn problem(&self) -> &Problem {
        self.task.problem()
    }

    fn notation(&self) -> Notation<'_> {
        Notation::new(self.problem(), &self.contents.exprs)
    }

    fn start(&self, summary: impl Into<String>) -> Explanation {
        let problem = printable(self.problem().sources[0].name()).into();
        Explanation { problem, summary: vec![summary.into()], ..Explanation::default() }
    }

    pub fn verdict(&self, verdict: Verdict) -> Result<Explanation, Failure> {
        match self.contents.refutation() {
            Some(goal) if verdict == self.task.verdict(false) => {
                let summary = match verdict {
                    Verdict::Valid => {
                        "The formula holds everywhere: to deny it is a contradiction."
                    }
                    Verdict::Entailed => {
                        "The claims hold in every model: to deny one is a contradiction."
                    }
                    _ => "The problem has no model: the statements below contradict each other.",
                };
                self.proof(self.start(summary), &[goal], None)
            }
            _ => Ok(self.model_for(verdict, &self.contents.models[0])),
        }
    }

    /// Without a class it takes one that is proved unsatisfiable directly.
    pub fn subsumption(
        &self,
        sub: Option<&str>,
        sup: Option<&str>,
    ) -> Result<Explanation, Failure> {
        let find =
            |name: Option<&str>| name.map(|it| classes::find(self.problem(), it)).transpose();
        let is_nothing = |name: &&str| *name == "owl:Nothing" || name.ends_with("/owl#Nothing");
        let (sub, sup) = (find(sub)?, find(sup.filter(|name| !is_nothing(name)))?);
        if let Some(goal) = self.contents.refutation() {
            let summary = "The problem has no model, so every class is unsatisfiable.";
            return self.proof(self.start(summary), &[goal], None);
        }
        let advice =
            "no class is unsatisfiable; choose what to explain with --class and --subclass-of";
        let sub = sub.or_else(|| self.unsatisfiable_class()).ok_or(Failure::refused(advice))?;
        let (notation, lemmas) = (self.notation(), classes::chain(self.contents, sub, sup));
        let summary = match (notation.prop(sub), sup.map(|sup| notation.prop(sup)), &lemmas) {
            (sub, Some(sup), Some(_)) => format!("{sub} is a subclass of {sup}."),
            (sub, Some(sup), None) => {
                format!("{sub} is not a subclass of {sup}, as this model shows.")
            }
            (sub, None, Some(_)) => format!("{sub} is unsatisfiable: it can have no instance."),
            (sub, None, None) => format!("{sub} is satisfiable, as this model shows."),
        };
        let mut explanation = self.start(summary);
        if let Some(lemmas) = lemmas {
            return self.proof(explanation, &lemmas, Some(Conclusion { sub, sup }));
        }
        let (model, row) = classes::counterexample(self.contents, sub, sup)
            .expect("a verified hierarchy has a model for each subsumption that it does not prove");
        let remark = if sup.is_some() { "the subsumption fails here" } else { "an instance" };
        let order = model::reachable(model, [row]);
        self.show_model(&mut explanation, model, &order, Some(remark));
        if order.len() < model.copies.len() {
            let others = counted(model.copies.len() - order.len(), "state");
            explanation
                .summary
                .push(format!("Not shown: {others} to which no edge leads from these."));
        }
        Ok(explanation)
    }

    fn unsatisfiable_class(&self) -> Option<Prop> {
        let empty = self.contents.subsumptions.iter().filter(|known| known.sup == Expr::FALSE);
        empty.min_by_key(|known| known.lemma).and_then(|known| {
            match self.contents.exprs.node(known.sub) {
                Node::Prop(class) => Some(class),
                _ => self.problem().signature.props.iter().next(),
            }
        })
    }

    fn proof(
        &self,
        mut explanation: Explanation,
        lemmas: &[LemmaId],
        conclusion: Option<Conclusion>,
    ) -> Result<Explanation, Failure> {
        let used = self.fill_in(&mut explanation, self.task, self.contents, lemmas, conclusion);
        if self.minimal {
            let mut problem = self.problem().clone();
            if let Some(Conclusion { sub, sup, .. }) = conclusion {
                let (sub, sup) = (problem.exprs.prop(sub), sup.map(|sup| problem.exprs.prop(sup)));
                let denial = problem.exprs.and(sup.map(|sup| !sup).into_iter().chain([sub]));
                let root = problem.nominal(Signature::ROOT);
                problem.add_from(Statement::Assertion(root, denial), Origin::Question);
            }
            let minimal::Refuted { task, certificate } =
                minimal::shrink(self.session, problem, &used)?;
            let contents = Contents::of_verified(&task, &certificate);
            self.fill_in(
                &mut explanation,
                &task,
                &contents,
                contents.refutation().as_slice(),
                None,
            );
            explanation
                .summary
                .push("None of the problem's statements below can be dropped.".into());
        }
        Ok(explanation)
    }

    /// Writes the proof of `lemmas`, and returns the axioms that it uses.
    fn fill_in(
        &self,
        explanation: &mut Explanation,
        task: &Task,
        contents: &Contents,
        lemmas: &[LemmaId],
        conclusion: Option<Conclusion>,
    ) -> Vec<usize> {
        let (notation, statements) =
            (Notation::new(task.problem(), &contents.exprs), Statements::new(task));
        let mut quoter = Quoter::new(task.problem(), &notation);
        let conclusion = conclusion.map(|it| notation.subsumption(it.sub, it.sup));
        let proof::Proof { axioms, lines } =
            proof::write(contents, &statements, &notation, lemmas, conclusion);
        explanation.claims = quoter.cite_all(self.task.claims());
        explanation.statements = statements.cite(&axioms, &mut quoter);
        (explanation.lines, explanation.abbreviations) = (lines, notation.abbreviations());
        axioms
    }

    fn model_for(&self, verdict: Verdict, model: &Model) -> Explanation {
        let mut explanation = self.start(match verdict {
            Verdict::Invalid => "The formula fails at the marked state of this model.",
            Verdict::NotEntailed => "A claim fails in this model of the problem.",
            _ => "The problem has this model.",
        });
        let root = self.problem().signature.nominals.find(Signature::ROOT);
        let mut names = model.names.clone();
        names.sort_unstable_by_key(|&(name, _)| (Some(name) == root, name));
        let (_, root_row) = names.pop().expect("a verified model names the root");
        let mut stated =
            self.problem().entries.iter().filter(|entry| entry.origin != Origin::Question);
        let has_formula = stated
            .any(|it| matches!(it.statement, Statement::Assertion(name, _) if Some(name) == root));
        let marked = match verdict {
            Verdict::Sat => has_formula.then_some((root_row, "the formula holds here")),
            _ => self.cite_failing_claim(&mut explanation, model, verdict),
        };
        let mut starts: Vec<_> =
            marked.iter().map(|it| it.0).chain(names.iter().map(|it| it.1)).collect();
        starts.extend((has_formula || starts.is_empty()).then_some(root_row));
        if model::needs_every_state(self.task) {
            starts.extend(0..model.copies.len() as u32);
        }
        self.show_model(
            &mut explanation,
            model,
            &model::reachable(model, starts),
            marked.map(|it| it.1),
        );
        explanation
    }

    /// Returns the row where it fails, with a remark.
    fn cite_failing_claim(
        &self,
        explanation: &mut Explanation,
        model: &Model,
        verdict: Verdict,
    ) -> Option<(u32, &'static str)> {
        let (claim, row) = model::failing_claim(self.task, model, verdict)?;
        let (claims, notation) = (self.task.claims(), self.notation());
        let parts: Vec<_> =
            claims.iter().filter(|it| it.origin == claims[claim].origin).cloned().collect();
        explanation.claims = Quoter::new(self.problem(), &notation).cite_all(&parts);
        explanation.abbreviations = notation.abbreviations();
        Some((row, "the claim fails here"))
    }

    /// Shows the rows in `order`, the first of them with the remark.
    fn show_model(
        &self,
        explanation: &mut Explanation,
        model: &Model,
        order: &[u32],
        remark: Option<&str>,
    ) {
        let mut rows = model::rows(self.task, model, order, &self.notation());
        rows[0].remark = remark.map(Into::into);
        explanation.states = model::join_alike(rows);
        let mut say = |sentence: &str| explanation.summary.push(sentence.into());

        if explanation.states.iter().any(|row| row.copies > 1) {
            say("A state marked ×n stands for n alike, and an edge to it leads to each of them.");
        }
        let is_about_roles = |statement| {
            matches!(
                statement,
                Statement::Inclusion(..) | Statement::Transitive(_) | Statement::Reflexive(_)
            )
        };
        if self.problem().entries.iter().any(|entry| is_about_roles(entry.statement)) {
            say("Edges that follow by inclusion, reflexivity or transitivity are left implicit.");
        }
        if self.task.is_partial() {
            say("Axioms were left out, and this model may violate them.");
        }
    }
}
