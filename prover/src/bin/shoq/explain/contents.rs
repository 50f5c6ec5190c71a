//! The records of a verified certificate, in the numbering of its task.

use shoq_format::certificate::{LemmaId, Model, Record, Rename, Renaming, State, Step};
use shoq_format::{Certificate, Expr, Exprs, Task};

pub struct Lemma {
    pub assumed: Vec<Expr>,
    pub steps: Vec<Step>,
}

pub struct Subsumption {
    pub sub: Expr,
    pub sup: Expr,
    pub lemma: LemmaId,
}

#[derive(Default)]
pub struct Contents {
    /// The task's expressions, and those that only the certificate has.
    pub exprs: Exprs,
    pub lemmas: Vec<Lemma>,
    pub models: Vec<Model>,
    pub subsumptions: Vec<Subsumption>,
}

impl Contents {
    pub fn of_verified(task: &Task, certificate: &Certificate) -> Self {
        Self::decode(task, certificate).expect("the checker has decoded the same records")
    }

    fn decode(task: &Task, certificate: &Certificate) -> Option<Self> {
        let names = &task.problem().signature;
        let mut contents = Self { exprs: task.problem().exprs.clone(), ..Self::default() };
        let mut renaming = Renaming::default();
        for record in certificate.open().ok()?.1 {
            let mut record = record.ok()?;
            record.rename(&mut &renaming)?;
            match record {
                Record::Prop(name) => renaming.props.push(names.props.find(name)?),
                Record::Role(name) => renaming.roles.push(names.roles.find(name)?),
                Record::Nominal(name) => renaming.nominals.push(names.nominals.find(name)?),
                Record::Expr(node) => renaming.exprs.push(contents.exprs.build(node)),
                Record::Lemma { assumed, steps } => contents.lemmas.push(Lemma { assumed, steps }),
                Record::Chain { assumed, hints } => {
                    let uses = hints.into_iter().map(|hint| Step::Lemma(State::ASSUMED, hint));
                    let steps = uses.chain([Step::Close]).collect();
                    contents.lemmas.push(Lemma { assumed, steps });
                }
                Record::Model(model) => contents.models.push(model),
                Record::Subsumption { sub, sup, lemma } => {
                    contents.subsumptions.push(Subsumption { sub, sup, lemma });
                }
                _ => {}
            }
        }
        contents.skip_restatements();
        Some(contents)
    }

    /// Makes every use of a lemma a use of the first one that says the same.
    fn skip_restatements(&mut self) {
        let (mut firsts, mut first_of) = (hashbrown::HashMap::new(), Vec::new());
        for (position, lemma) in (0..).zip(&mut self.lemmas) {
            for step in &mut lemma.steps {
                if let Step::Lemma(_, used) = step {
                    *used = first_of[used.0 as usize];
                }
            }
            lemma.assumed.sort_unstable();
            first_of.push(*firsts.entry(&lemma.assumed).or_insert(LemmaId(position)));
        }
        self.subsumptions.iter_mut().for_each(|it| it.lemma = first_of[it.lemma.0 as usize]);
    }

    /// The first lemma without assumptions.
    pub fn refutation(&self) -> Option<LemmaId> {
        let position = self.lemmas.iter().position(|lemma| lemma.assumed.is_empty())?;
        Some(LemmaId(position as u32))
    }

    pub fn lemma(&self, id: LemmaId) -> &Lemma {
        &self.lemmas[id.0 as usize]
    }

    /// The goals and all lemmas that they rest on, in order.
    pub fn reached_from(&self, goals: &[LemmaId]) -> Vec<LemmaId> {
        let mut reached = std::collections::BTreeSet::new();
        let mut pending = goals.to_vec();
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(self.lemma(id).steps.iter().filter_map(|step| match step {
                    Step::Lemma(_, used) => Some(used),
                    _ => None,
                }));
            }
        }
        reached.into_iter().collect()
    }
}
