//! What all layers use: errors, limits, the budget, memory accounts, containers and a solver.

pub mod budget;
pub mod check;
pub mod disjoint_sets;
pub mod error;
pub mod fenwick;
pub mod limits;
pub mod lists;
pub mod memory;
pub mod network_simplex;
pub mod random;
pub mod sort;
pub mod strong_components;
