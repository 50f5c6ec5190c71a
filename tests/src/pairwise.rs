//! The property of a hierarchy: it has just the subsumptions that are entailed one by one.

use crate::case::{Ask, Case, Connective, Fact, PROPS, Term};
use crate::{Examiner, Fault};
use shoq_format::{Hierarchy, Prop, Task};

impl Examiner {
    /// Classifies the statements of the case with the first prover, and compares the verified
    /// hierarchy with an examined entailment for each pair of classes, `true` and `false`.
    pub fn examine_hierarchy(&mut self, case: &Case) -> Result<(), Fault> {
        let task = case.hierarchy_task();
        let Ok(answer) = self.provers[0].classify(&task)? else {
            self.tally.hierarchies_unknown += 1;
            return Ok(());
        };
        self.tally.hierarchies += 1;
        for (sub, sup, listed) in subsumptions(&task, &answer.result) {
            let claim = sub.join(Connective::Implies, sup);
            let ask = Ask::Entails(vec![Fact::Axiom(claim.clone())]);
            let has_counterexample = self.examine(&Case { facts: case.facts.clone(), ask })?;
            if has_counterexample.contains(&Some(listed)) {
                return Err(Fault::WrongHierarchy(claim.to_string()));
            }
        }
        Ok(())
    }
}

/// Each subsumption that a hierarchy could state, and whether this one does.
fn subsumptions(task: &Task, hierarchy: &Hierarchy) -> Vec<(Term, Term, bool)> {
    let class = |(number, name): (usize, &&str)| -> Option<(Term, Prop)> {
        Some((Term::Prop(number), task.problem().signature.props.find(name)?))
    };
    let classes: Vec<_> = PROPS.iter().enumerate().filter_map(class).collect();
    let rows = classes.iter().map(|(term, prop)| (term.clone(), &hierarchy.above[prop.index()]));
    let mut all = Vec::new();
    for (sub, above) in rows.chain([(Term::Constant(true), &hierarchy.everywhere)]) {
        all.push((sub.clone(), Term::Constant(false), above.is_none()));
        for (sup, prop) in classes.iter().filter(|(sup, _)| *sup != sub) {
            let listed = above.as_ref().is_none_or(|above| above.contains(prop));
            all.push((sub.clone(), sup.clone(), listed));
        }
    }
    all
}
