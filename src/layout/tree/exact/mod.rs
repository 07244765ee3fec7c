//! Solves the tree's integer program by branch and cut.
//!
//! Needs: a valid drawing to start from. Guarantees: wherever the search stops, the incumbent is valid and its lower
//! bound is proved. It ends only with a proof or with the budget.

mod dictionary;
mod form;
mod gaps;
mod search;

use form::Overflow;
use gaps::Gaps;
use search::{Attempt, Search};

use super::program::Program;
use super::{Incumbent, Tree};
use crate::model::budget::{Budget, Stop};

/// Why an attempt ends without a proof.
#[derive(Debug)]
enum Halt {
    Stopped,
    /// Its numbers, its memory or its branching are past their limits.
    Outgrown,
}

impl From<Stop> for Halt {
    fn from(_: Stop) -> Self {
        Self::Stopped
    }
}

impl From<Overflow> for Halt {
    fn from(_: Overflow) -> Self {
        Self::Outgrown
    }
}

pub fn improve(tree: &Tree, neighbours: &[[usize; 2]], congruent: bool, best: &mut Incumbent, budget: &Budget) {
    let Ok(program) = Program::generate(tree, neighbours, &best.packing.contours, congruent, budget) else { return };
    let gaps = Gaps::new(tree, &program);
    // Which cuts a proof needs is hard to foresee, so a different start often succeeds where one got lost.
    for number in 0.. {
        let outcome = Search::new(tree, &program, &gaps, Attempt::numbered(number), best, budget).and_then(Search::run);
        if !matches!(outcome, Err(Halt::Outgrown)) {
            break;
        }
    }
}
