//! A certifying prover for graded hybrid logic with global modalities and role hierarchies.
