//! Draws all containers in several rounds, each with hints from the one before, and keeps the best round.

use std::time::Duration;

use super::containers::Containers;
use super::frame::GroupFrame;
use super::hints::BorderHints;
use super::round::{ContainerDrawer, Round};
use crate::layout::flow::settings::Settings;
use crate::model::options::Effort;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// Every so many rounds, groups' ports count as free, so that the drawings around them can start afresh.
const CYCLE: usize = 3;
/// The most rounds at each effort.
const FAST_ROUNDS: usize = CYCLE - 1;
const NORMAL_ROUNDS: usize = 4 * CYCLE;
const BEST_ROUNDS: usize = 10 * CYCLE;
/// A normal effort ends after so many rounds that have saved no crossing.
const PATIENCE: usize = CYCLE + 1;
/// With more pieces, a normal effort is one cycle of quick searches. Full ones would save about a tenth of the
/// crossings, in four times the time.
const FEW_PIECES: usize = 60;
/// Placing and routing cannot be cut short, so a round starts only if this much time is left for each piece.
const TIME_TO_FINISH_PIECE: Duration = Duration::from_micros(20);
/// How much larger a drawing may get for a direction that its author may never have seen.
const TOLERATED_GROWTH: f64 = 1.1;

pub fn best_round(drawer: &ContainerDrawer, budget: &Budget) -> Result<Vec<GroupFrame>, Error> {
    let containers = drawer.containers;
    let schedule = RoundSchedule::new(containers, drawer.settings);
    let first_share = 1.0 / schedule.rounds.min(CYCLE) as f64;
    let no_hints = BorderHints::default();
    let mut best = budget.sharing(first_share, |budget| drawer.draw_all(&schedule.round(0, &no_hints, &[]), budget))?;
    let mut best_figures = Figures::of(&best);
    let mut hints = BorderHints::new(containers, &best);
    let mut last_gain = 0;
    let mut number = 1;
    while schedule.is_worth_drawing(number, last_gain, best_figures.crossings) {
        let round = schedule.round(number, &hints, &best);
        let share = 1.0 / (schedule.rounds - number) as f64;
        let time_to_finish = TIME_TO_FINISH_PIECE * schedule.pieces as u32;
        let Some(frames) = budget.attempting(share, time_to_finish, |budget| drawer.draw_all(&round, budget)) else {
            break;
        };
        let frames = frames?;
        // Every other cycle starts without hints, to leave the order that the earlier rounds have settled on.
        let starts_afresh = (number + 1) % (2 * CYCLE) == CYCLE;
        hints = if starts_afresh { BorderHints::default() } else { BorderHints::new(containers, &frames) };

        let figures = Figures::of(&frames);
        if figures.crossings < best_figures.crossings {
            last_gain = number;
        }
        if figures < best_figures {
            best_figures = figures;
            best = frames;
        }
        number += 1;
    }
    Ok(best)
}

/// How many rounds there are, and how hard each tries.
struct RoundSchedule {
    rounds: usize,
    /// That of each container's search in a round.
    effort: Effort,
    /// How many rounds in a row may save no crossing.
    patience: usize,
    pieces: usize,
    is_update: bool,
}

impl RoundSchedule {
    fn new(containers: &Containers, settings: &Settings) -> Self {
        let pieces = containers.piece_count().max(1);
        let is_large = containers.are_linked() && pieces > FEW_PIECES;
        let is_update = settings.update.is_some();
        let is_normal = settings.effort == Effort::Normal;
        let rounds = match settings.effort {
            _ if !containers.are_linked() || is_update => 1,
            Effort::Fast => FAST_ROUNDS,
            Effort::Normal if is_large => CYCLE,
            Effort::Normal => NORMAL_ROUNDS,
            Effort::Best => BEST_ROUNDS,
        };
        let effort = if is_normal && is_large { Effort::Fast } else { settings.effort };
        Self { rounds, effort, patience: if is_normal { PATIENCE } else { rounds }, pieces, is_update }
    }

    /// All rules for stopping but the budget. The best round so far has these `crossings`, and the last one that saved
    /// any was `last_gain`.
    fn is_worth_drawing(&self, round: usize, last_gain: usize, crossings: u64) -> bool {
        if round >= self.rounds || crossings == 0 || round > last_gain + self.patience {
            return false;
        }
        // The last quick round of a cycle pays only in a tangle.
        let is_last_quick_round = round + 1 == CYCLE && self.effort == Effort::Fast;
        !is_last_quick_round || crossings >= self.pieces as u64
    }

    fn round<'a>(&self, number: usize, hints: &'a BorderHints, best: &'a [GroupFrame]) -> Round<'a> {
        Round {
            seed: 1 + number as u64,
            effort: self.effort,
            are_ports_binding: !number.is_multiple_of(CYCLE) || self.is_update,
            hints,
            // A quick search seldom does better on the same graph with another seed.
            reusable: if self.effort == Effort::Fast { best } else { &[] },
        }
    }
}

/// How good a round is. Less is better, and an earlier field counts first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub struct Figures {
    crossings: u64,
    bends: usize,
    area: f64,
}

impl Figures {
    pub fn of(frames: &[GroupFrame]) -> Self {
        let outermost = frames[0].size;
        let mut figures = Self { crossings: 0, bends: 0, area: outermost.width * outermost.height };
        for frame in frames {
            figures.crossings += frame.drawing.crossings;
            for edge in &frame.drawing.sketch.edges {
                figures.bends += edge.route.steps().count().saturating_sub(2);
            }
        }
        figures
    }

    pub fn is_hardly_worse_than(self, other: Self) -> bool {
        self.crossings <= other.crossings
            && self.bends as f64 <= TOLERATED_GROWTH * other.bends as f64
            && self.area <= TOLERATED_GROWTH * other.area
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PIECES: usize = 100;

    /// How many rounds are drawn if none does better than the first, which has these crossings.
    fn rounds_drawn(rounds: usize, effort: Effort, crossings: usize) -> usize {
        let schedule = RoundSchedule { rounds, effort, patience: PATIENCE, pieces: PIECES, is_update: false };
        let mut drawn = 1;
        while schedule.is_worth_drawing(drawn, 0, crossings as u64) {
            drawn += 1;
        }
        drawn
    }

    #[test]
    fn the_third_quick_round_is_drawn_only_with_a_crossing_for_each_piece() {
        assert_eq!(rounds_drawn(CYCLE, Effort::Fast, PIECES - 1), 2);
        assert_eq!(rounds_drawn(CYCLE, Effort::Fast, PIECES), 3);
    }

    #[test]
    fn full_rounds_end_with_the_last_crossing_or_with_the_patience() {
        assert_eq!(rounds_drawn(NORMAL_ROUNDS, Effort::Normal, 0), 1);
        assert_eq!(rounds_drawn(NORMAL_ROUNDS, Effort::Normal, 1), 1 + PATIENCE);
    }
}
