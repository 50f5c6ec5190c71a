//! Scalable families, whose verdicts are known by construction.

use crate::{PATIENCE, has_model, tableaux};
use shoq::Blocking;
use shoq_tests::Prover;
use shoq_tests::families::{self, Family, GRADED, HARD, LONG};

fn decides(prover: &Prover, (name, family): (&str, Family), n: u64) {
    for satisfiable in [true, false] {
        let found = has_model(prover, &family(n, satisfiable));
        assert_eq!(found, satisfiable, "{} on {name} {n}", prover.name);
    }
}

#[test]
fn every_blocking_decides_the_small_members() {
    for prover in tableaux(PATIENCE) {
        LONG.into_iter().for_each(|family| decides(&prover, family, 20));
        GRADED.into_iter().for_each(|family| decides(&prover, family, 1));
        HARD.into_iter().for_each(|family| decides(&prover, family, 4));
    }
}

#[test]
fn depth_100_000_overflows_no_stack_in_the_tableau_engine() {
    decides(&Prover::tableau(Blocking::Pattern, PATIENCE), ("deep", families::deep), 100_000);
}
