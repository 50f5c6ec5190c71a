//! Bounds the work and the memory that a certificate may demand.

use crate::Reason;
use crate::rejection::require;

/// Steps of work that any certificate may demand.
const BASE: u64 = 1 << 29;

/// Further steps for each byte of the certificate and each expression of the problem.
const PER_UNIT: u64 = 1 << 10;

/// Formulas, and likewise open alternatives, that any tableau may hold at once.
const BASE_ROOM: usize = 1 << 20;

/// Blocks of rows that the evaluation of any model may keep.
const BASE_BLOCKS: usize = 1 << 25;

/// Further room, of either kind, for each byte of the certificate and each expression of the problem.
const ROOM_PER_UNIT: usize = 16;

/// The work that is still allowed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    left: u64,
    formulas: usize,
    blocks: usize,
}

impl Meter {
    pub(crate) fn for_input(units: usize) -> Self {
        let left = PER_UNIT.saturating_mul(units as u64).saturating_add(BASE);
        let room = |base| ROOM_PER_UNIT.saturating_mul(units).saturating_add(base);
        Self { left, formulas: room(BASE_ROOM), blocks: room(BASE_BLOCKS) }
    }

    /// Fails if a tableau may not hold so many formulas, or open alternatives.
    #[inline]
    pub(crate) fn hold(&self, size: usize) -> Result<(), Reason> {
        require(size <= self.formulas, Reason::BranchTooLarge)
    }

    /// Fails if the evaluation of a model may not keep so many blocks of rows.
    pub(crate) fn keep(&self, blocks: usize) -> Result<(), Reason> {
        require(blocks <= self.blocks, Reason::ModelTooLarge)
    }

    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), Reason> {
        self.left = self.left.checked_sub(work as u64).ok_or(Reason::TooMuchWork)?;
        Ok(())
    }

    /// The work done since this meter was copied from `earlier`.
    pub(crate) fn spent_since(self, earlier: Self) -> usize {
        usize::try_from(earlier.left - self.left).unwrap_or(usize::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use shoq_format::{Certificate, Logic, Question, Reader, Task};

    fn fixture(name: &str, question: Question) -> (Task, Certificate) {
        let path = format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"));
        let problem = Reader::default().read_path(format!("{path}.shoq")).unwrap().remove(0);
        let task = Task::new(problem, question, Logic::K).unwrap();
        let bytes = std::fs::read(format!("{path}.cert")).unwrap();
        (task, Certificate::from_bytes(bytes).unwrap())
    }

    fn work_of_fixture(name: &str, question: Question) -> usize {
        let (task, certificate) = fixture(name, question);
        let allowed = Meter::for_input(certificate.as_bytes().len() + task.problem().exprs.rows());
        let mut shown = crate::replay::replay(&crate::Checker::new(&task), &certificate).unwrap();
        if name == "hierarchy" {
            crate::hierarchy::conclude(&task.problem().signature.props, &mut shown).unwrap();
        }
        shown.meter.spent_since(allowed)
    }

    /// Work that is no longer counted escapes the limit, and work that is counted higher may put a
    /// stored certificate past it. So these figures change only on purpose.
    #[test]
    fn the_fixtures_cost_what_they_did() {
        let work = [
            work_of_fixture("refutation", Question::Satisfiable),
            work_of_fixture("model", Question::Satisfiable),
            work_of_fixture("hierarchy", Question::Hierarchy),
        ];
        assert_eq!(work, [3073, 381, 644]);
    }

    #[test]
    fn the_stored_model_keeps_the_blocks_that_it_did() {
        let (task, certificate) = fixture("model", Question::Satisfiable);
        let shown = crate::replay::replay(&crate::Checker::new(&task), &certificate).unwrap();
        let within = |blocks| {
            crate::model::check(&task, &shown.models[0], &mut Meter { blocks, ..shown.meter })
        };
        assert_eq!([within(4), within(5)], [Err(Reason::ModelTooLarge), Ok(())]);
    }

    #[test]
    fn each_limit_is_the_documented_one() {
        let mut meter = Meter::for_input(1000);
        assert_eq!(meter.hold(1_064_576), Ok(()));
        assert_eq!(meter.hold(1_064_577), Err(Reason::BranchTooLarge));
        assert_eq!(meter.keep(33_570_432), Ok(()));
        assert_eq!(meter.keep(33_570_433), Err(Reason::ModelTooLarge));
        assert_eq!(meter.spend(537_894_912), Ok(()));
        assert_eq!(meter.spend(1), Err(Reason::TooMuchWork));
    }
}
