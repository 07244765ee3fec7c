//! Shortens the links by simulated annealing over the order of children and the choice among deepest parents.
//!
//! Guarantees: the result is the shortest arrangement seen, and its work is counted, so it repeats.

mod arrangement;
mod moves;
mod ties;

use arrangement::SiblingOrder;
use moves::Mover;

use super::measures::Measures;
use super::spanning::SpanningForest;
use crate::model::options::Effort;
use crate::support::budget::{Budget, Stop};

const WORK_PER_UNIT: u64 = 8000;
const MOST_WORK: u64 = 100_000_000;
const FAST_SHARE: u64 = 25;
const SHUFFLES_PER_LINK: usize = 12;
const BUNDLES: usize = 4;
/// With no more links than this, the search starts again until two lengths are within this ratio.
const FEW_LINKS: usize = 100;
const AGREEMENT: f64 = 1.08;
const MOST_RESTARTS: usize = 3;
/// Starting temperatures, as shares of the mean link's length: to rearrange, and to refine.
const HEAT: f64 = 0.4;
const WARMTH: f64 = 0.02;

/// The forest is too deep to search.
pub struct TooDeep;

/// With `is_free`, only those nodes move.
pub fn shorten_links(
    spanning: &mut SpanningForest,
    measures: &Measures,
    level_gap: f64,
    effort: Effort,
    is_free: Option<&dyn Fn(usize) -> bool>,
    budget: &Budget,
) -> Result<(), TooDeep> {
    let can_move = |is_free| spanning.links.iter().any(|link| link.is_rival) || (0..spanning.levels.len()).any(is_free);
    if spanning.links.is_empty() || !is_free.is_none_or(can_move) || budget.spend(20 * spanning.levels.len()).is_err() {
        return Ok(());
    }
    let search = |budget: &Budget| {
        let mut arrangement =
            SiblingOrder::new(spanning, &measures.cells, drops(spanning, measures, level_gap), budget)
                .ok_or(TooDeep)?;
        let mut annealer = Annealer { mover: Mover::new(), free: None };
        match is_free {
            Some(is_free) => _ = annealer.update(&mut arrangement, is_free, effort),
            None => annealer.arrange(&mut arrangement, effort),
        }
        arrangement.write_to(spanning);
        Ok(())
    };
    // The annealing ends by itself, but breaking ties may take long in a large family.
    let allowance = match effort {
        Effort::Fast => 2 * MOST_WORK / FAST_SHARE,
        Effort::Normal => 3 * MOST_WORK / 2,
        Effort::Best => u64::MAX,
    };
    let share = 1.0 - (measures.sizes.len() as f64 / 200_000.0).clamp(0.05, 0.4);
    budget.sharing(share, |budget| budget.allowing(allowance, search))
}

/// The square of the height of each link.
fn drops(spanning: &SpanningForest, measures: &Measures, level_gap: f64) -> Vec<f32> {
    let heights = measures.row_heights(&spanning.levels, spanning.levels.iter().max().map_or(0, |deepest| deepest + 1));
    let tops = heights.iter().scan(0.0, |bottom, [headroom, height]| {
        *bottom += level_gap + headroom + height;
        Some(*bottom - height)
    });
    let tops: Vec<f64> = tops.collect();
    let drop = |source: usize, target: usize| {
        tops[spanning.levels[target]] - tops[spanning.levels[source]] - measures.sizes[source].height
    };
    spanning.links.iter().map(|link| drop(link.source, link.target).powi(2) as f32).collect()
}

struct Annealer {
    mover: Mover,
    /// The only nodes that may move, if not all may.
    free: Option<Vec<usize>>,
}

impl Annealer {
    fn arrange(&mut self, arrangement: &mut SiblingOrder, effort: Effort) {
        let start = (arrangement.length, arrangement.snapshot());
        // Children without links matter only as bulk at first, and one by one at the end.
        arrangement.bundle(BUNDLES);
        let size = arrangement.size() as u64;
        let share = if effort == Effort::Fast { FAST_SHARE } else { 1 };
        let work = (WORK_PER_UNIT * size * (1 + size / 150)).min(MOST_WORK) / share;
        let are_few = effort != Effort::Fast && arrangement.links.len() <= FEW_LINKS;
        let (first, heat) = if are_few { (work / 2, 3.0 * HEAT) } else { (work, HEAT) };
        let mut outcome = self.anneal(arrangement, first, heat);
        arrangement.unbundle();
        outcome = outcome.and_then(|()| self.anneal(arrangement, work / 4, WARMTH));
        if are_few {
            outcome = outcome.and_then(|()| self.restart(arrangement, work));
        }
        if start.0 <= arrangement.length {
            arrangement.restore(start.1);
        }
        for lap in 1u64.. {
            outcome = outcome.and_then(|()| ties::break_ties(arrangement));
            if effort != Effort::Best || outcome.is_err() {
                break;
            }
            outcome = self.anneal(arrangement, work * lap.min(16), HEAT / (1 + lap % 3).pow(2) as f64);
        }
    }

    /// With few links, one that is stuck is much of the whole length, and annealing soon has too little heat to free it.
    fn restart(&mut self, arrangement: &mut SiblingOrder, work: u64) -> Result<(), Stop> {
        for lap in 0..(FEW_LINKS / arrangement.links.len()).min(MOST_RESTARTS) {
            if lap > 0 {
                self.anneal(arrangement, work, 2.0 * HEAT)?;
            }
            let least = arrangement.length;
            let earlier = arrangement.snapshot();
            let shuffled = (0..SHUFFLES_PER_LINK * arrangement.links.len()).try_for_each(|_| {
                self.mover.change(arrangement);
                arrangement.keep_if(|_, _| true).map(drop)
            });
            let outcome = shuffled.and_then(|()| self.anneal(arrangement, work, HEAT));
            let length = arrangement.length;
            if least <= length {
                arrangement.restore(earlier);
            }
            if outcome.is_err() || least.max(length) <= AGREEMENT * least.min(length) {
                return outcome;
            }
        }
        Ok(())
    }

    fn update(
        &mut self,
        arrangement: &mut SiblingOrder,
        is_free: &dyn Fn(usize) -> bool,
        effort: Effort,
    ) -> Result<(), Stop> {
        let families =
            arrangement.active.iter().map(|&unit| arrangement.children(unit)).filter(|family| family.len() > 1);
        let free: Vec<usize> = families.flatten().copied().filter(|&child| is_free(child)).collect();
        let movable = (free.len() + arrangement.links.iter().filter(|link| link.is_rival).count()) as u64;
        let work =
            (if effort == Effort::Fast { 10 } else { 40 } * movable * (100 + arrangement.size() as u64)).min(MOST_WORK);
        self.free = Some(free);
        self.anneal(arrangement, work, WARMTH)
    }

    /// Cools from `heat` to nothing over this much work.
    fn anneal(&mut self, arrangement: &mut SiblingOrder, work: u64, heat: f64) -> Result<(), Stop> {
        let (budget, begun) = (arrangement.budget, arrangement.budget.spent());
        let mut least = arrangement.length;
        let mut best = None;
        let mut outcome = Ok(());
        while outcome.is_ok() && budget.spent() - begun < work {
            // Only arithmetic that is the same on every platform decides, so no `exp` or `ln`.
            let left = 1.0 - (budget.spent() - begun) as f64 / work as f64;
            let chance = self.mover.random.below(1 << 20) as f64 / f64::from(1 << 20);
            let limit = arrangement.length
                + heat * left * left * chance * chance * 3.0 * least / arrangement.links.len() as f64;
            match &self.free {
                Some(free) => self.mover.change_one_of(arrangement, free),
                None => self.mover.change(arrangement),
            }
            let mut is_leaving_best = false;
            outcome = arrangement
                .keep_if(|arrangement, length| {
                    is_leaving_best = best.is_none() && length > arrangement.length && length < limit;
                    length < limit && !is_leaving_best
                })
                .map(drop);
            if is_leaving_best {
                best = Some(arrangement.snapshot());
                outcome = outcome.and(budget.spend(4 * arrangement.active.len()));
            } else if arrangement.length < least {
                (least, best) = (arrangement.length, None);
            }
        }
        if let Some(best) = best {
            arrangement.restore(best);
        }
        outcome
    }
}
