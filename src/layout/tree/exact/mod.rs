//! Solves the tree's integer program by branch and cut.
//!
//! Needs: a valid drawing to start from. Guarantees: wherever the search stops, the incumbent is valid and its lower
//! bound is proved. It ends only with a proof or with the budget.

mod dictionary;
mod form;
mod gaps;
mod halt;
mod search;
mod substitution;

use gaps::Gaps;
use halt::Halt;
use search::{Attempt, BranchAndBound};

use super::incumbent::Incumbent;
use super::program::Program;
use super::shape::Tree;
use crate::support::budget::Budget;

pub fn improve(tree: &Tree, neighbours: &[[usize; 2]], congruent: bool, best: &mut Incumbent, budget: &Budget) {
    let Ok(program) = Program::generate(tree, neighbours, &best.packing.contours, congruent, budget) else { return };
    let gaps = Gaps::new(tree, &program);
    // Which cuts a proof needs is hard to foresee, so a different start often succeeds where one got lost.
    for number in 0.. {
        let outcome = BranchAndBound::new(tree, &program, &gaps, Attempt::numbered(number), best, budget)
            .and_then(BranchAndBound::run);
        if !matches!(outcome, Err(Halt::Outgrown)) {
            break;
        }
    }
}
