//! Runs the properties on very many random problems, and reports what they covered.

use clap::Parser;
use shoq::{Blocking, Stop};
use shoq_tests::{Case, Examiner, Fault, Prover};
use std::convert::Infallible;
use std::mem::discriminant;
use std::process::ExitCode;
use std::time::{Duration, Instant};

/// Gives random problems near the border of satisfiability to both engines, checks every
/// certificate, and compares the verdicts with each other and with a search for small models.
///
/// Prints each failing problem shrunk, and so each one that the fast engine leaves unknown. Exits
/// with 1 if a property fails.
#[derive(Parser)]
struct Arguments {
    /// The number of problems
    #[arg(long, default_value_t = 1_000_000)]
    count: u64,
    /// Stop after this many seconds, and report the problems so far
    #[arg(long, value_name = "N")]
    seconds: Option<u64>,
    /// The number of the first case; each case gives about four problems
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Milliseconds for the fast engine on one problem; 0 leaves it out
    #[arg(long, default_value_t = 200, value_name = "MS")]
    fast: u64,
    /// Milliseconds for the tableau engine on one problem; 0 leaves it out
    #[arg(long, default_value_t = 3, value_name = "MS")]
    tableau: u64,
    /// Run the tableau engine with every blocking
    #[arg(long)]
    blockings: bool,
    /// Also classify each problem, and compare the hierarchy with an entailment for each pair
    #[arg(long)]
    hierarchies: bool,
    /// Partial structures to try against each refutation
    #[arg(long, default_value_t = 100, value_name = "N")]
    structures: usize,
    /// How many failing problems to print before stopping, and how many unknown ones
    #[arg(long, default_value_t = 10, value_name = "N")]
    show: usize,
}

impl Arguments {
    fn examiner(&self) -> Examiner {
        let blockings = if self.blockings { Blocking::ALL } else { &[Blocking::Pattern] };
        let tableau = |&blocking| Prover::tableau(blocking, Duration::from_millis(self.tableau));
        let mut provers = vec![Prover::fast(Duration::from_millis(self.fast))];
        provers.extend(blockings.iter().map(tableau));
        provers.retain(|prover| prover.options.timeout != Some(Duration::ZERO));
        Examiner::new(provers, self.structures)
    }

    fn examine(&self, examiner: &mut Examiner, case: &Case) -> Result<Vec<Option<bool>>, Fault> {
        if self.hierarchies {
            examiner.examine_hierarchy(case)?;
        }
        examiner.examine(case)
    }

    /// A small case with a fault of the same kind, and that fault.
    fn shrunk_fault(&self, case: Case, mut fault: Fault) -> (Case, Fault) {
        let mut examiner = self.examiner();
        let case = case.shrunk(|smaller| {
            let found = self.examine(&mut examiner, smaller).err();
            let alike = found.filter(|found| discriminant(found) == discriminant(&fault));
            alike.map(|found| fault = found).is_some()
        });
        (case, fault)
    }

    /// A small case that the fast engine leaves unknown, and why. There is none if a second try
    /// succeeds, as on a machine that was busy.
    fn shrunk_unknown(&self, case: Case) -> Option<(Case, Stop)> {
        let prover = Prover::fast(Duration::from_millis(self.fast));
        let stop = |case: &Case| prover.solve(&case.task()).ok()?.err();
        let mut why = stop(&case)?;
        let small = case.shrunk(|smaller| stop(smaller).map(|stop| why = stop).is_some());
        Some((small, why))
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let (mut examiner, start) = (arguments.examiner(), Instant::now());
    if examiner.provers.is_empty() {
        eprintln!("error: --fast 0 and --tableau 0 leave no engine to test");
        return ExitCode::from(2);
    }
    let (mut faults, mut unknowns) = (0, 0);
    for seed in (0..).map(|offset| arguments.seed.wrapping_add(offset)) {
        let late = arguments.seconds.is_some_and(|seconds| start.elapsed().as_secs() >= seconds);
        if late || examiner.tally.problems >= arguments.count || faults >= arguments.show.max(1) {
            break;
        }
        let mut reported = false;
        let Ok(()) = Case::from_seed(seed).walk_to_border(|case| {
            let answers = arguments.examine(&mut examiner, &case);
            match &answers {
                _ if reported => {}
                Err(fault) => {
                    let (case, fault) = arguments.shrunk_fault(case, fault.clone());
                    println!("seed {seed}: {fault}\n    {case}");
                    (faults, reported) = (faults + 1, true);
                }
                Ok(answers)
                    if arguments.fast > 0 && answers[0].is_none() && unknowns < arguments.show =>
                {
                    if let Some((case, stop)) = arguments.shrunk_unknown(case) {
                        println!("seed {seed}: fast has no answer: {stop}\n    {case}");
                        (unknowns, reported) = (unknowns + 1, true);
                    }
                }
                Ok(_) => {}
            }
            Ok::<_, Infallible>(answers.into_iter().flatten().flatten().next())
        });
    }
    println!("{}\n{faults} failing cases, {:.0?}", examiner.tally, start.elapsed());
    ExitCode::from(u8::from(faults > 0))
}
