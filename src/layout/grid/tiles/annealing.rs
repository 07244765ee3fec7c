//! Simulated annealing of a mosaic. A move exchanges a tile with what is on a cell near it, or pushes a line of tiles
//! on by one cell.
//!
//! Guarantees: the cells stay distinct, and wherever the budget ends, the answer costs no more than the start.

use super::mosaic::{AROUND, Mosaic, TEAR};
use crate::layout::grid::lattice::GridCell;
use crate::support::budget::{Budget, Stop};
use crate::support::lists::NONE;
use crate::support::random::Random;

/// Heating the mosaic and cooling it again.
#[derive(Clone, Copy)]
struct AnnealingRun {
    /// The moves that are tried for each tile.
    sweeps: usize,
    /// In the cost of two neighbours that do not touch.
    first_temperature: f32,
}

/// These are short and mild, so that a small budget and a large map get a good answer too.
const FIRST_RUNS: [AnnealingRun; 2] =
    [AnnealingRun { sweeps: 40, first_temperature: 0.4 }, AnnealingRun { sweeps: 200, first_temperature: 0.6 }];
/// A very large map has fewer sweeps in those.
const MOST_MOVES_IN_A_RUN: usize = 400_000;
/// This one melts the map, so each time it sets in another way. The best is kept.
const FULL_RUN: AnnealingRun = AnnealingRun { sweeps: 700, first_temperature: 1.1 };
/// A small map can set in few ways, so it has one full run for so many tiles.
const TILES_PER_FULL_RUN: usize = 3;
/// Over all full runs, which is about a fifth of a second.
const MOVES_IN_FULL_RUNS: usize = 250_000;
/// Below this, next to nothing changes any more.
const LAST_TEMPERATURE: f32 = 0.2;
/// The most tiles that are pushed at once.
const LONGEST_PUSH: usize = 6;
/// For each tile, in the budget's units.
const WORK_OF_COUNTING: usize = 4;

/// One tile's part in a move.
struct TileStep {
    tile: usize,
    from: GridCell,
    to: GridCell,
}

struct TileAnnealer<'a> {
    mosaic: Mosaic<'a>,
    random: Random,
    /// The move that is being tried.
    steps: Vec<TileStep>,
    /// Counted from that of the start.
    cost: f64,
    /// As last counted.
    tears: usize,
}

/// `mosaic` is empty, and `cells` are the start.
pub fn improve(mut mosaic: Mosaic, cells: &mut [GridCell], budget: &Budget) {
    for (tile, &cell) in cells.iter().enumerate() {
        mosaic.lay(tile, cell);
    }
    let mut annealer =
        TileAnnealer { tears: mosaic.tears(), mosaic, random: Random::new(1), steps: Vec::new(), cost: 0.0 };
    let mut least_cost = 0.0;
    let full_runs = (MOVES_IN_FULL_RUNS / (FULL_RUN.sweeps * cells.len())).min(cells.len() / TILES_PER_FULL_RUN);
    for run in FIRST_RUNS.into_iter().chain(std::iter::repeat_n(FULL_RUN, full_runs)) {
        let outcome = annealer.run(run, budget);
        if annealer.cost < least_cost {
            least_cost = annealer.cost;
            for (tile, cell) in cells.iter_mut().enumerate() {
                *cell = annealer.mosaic.cell(tile);
            }
        }
        if outcome.is_err() {
            return;
        }
    }
}

impl TileAnnealer<'_> {
    /// The last tenth of the sweeps take only what gains.
    fn run(&mut self, AnnealingRun { sweeps, first_temperature }: AnnealingRun, budget: &Budget) -> Result<(), Stop> {
        let sweeps = sweeps.min(MOST_MOVES_IN_A_RUN.div_ceil(self.mosaic.tile_count()));
        let warm_sweeps = sweeps * 9 / 10;
        for sweep in 0..sweeps {
            let mut temperature = 0.0;
            if sweep < warm_sweeps {
                let progress = sweep as f32 / warm_sweeps as f32;
                temperature = first_temperature + progress * (LAST_TEMPERATURE - first_temperature);
            }
            for tile in 0..self.mosaic.tile_count() {
                if self.choose_move(tile) {
                    budget.spend(2 * self.steps.len() * self.mosaic.work_of_cost())?;
                    self.try_move(temperature, budget);
                }
            }
        }
        Ok(())
    }

    /// Fills `steps` with a random move of this tile. Returns whether that move can be made.
    fn choose_move(&mut self, tile: usize) -> bool {
        self.steps.clear();
        let from = self.mosaic.cell(tile);
        let [right, down] = AROUND[self.random.below(AROUND.len())];
        if self.random.one_in(3) {
            return self.choose_push(from, [right, down]);
        }
        let mut to = [from[0] + right, from[1] + down];
        if self.random.one_in(4) {
            let [right, down] = AROUND[self.random.below(AROUND.len())];
            to = [to[0] + right, to[1] + down];
        }
        if to == from || !self.mosaic.is_inside(to) {
            return false;
        }
        self.steps.push(TileStep { tile, from, to });
        let other = self.mosaic.tile_at(to);
        if other != NONE {
            self.steps.push(TileStep { tile: other, from: to, to: from });
        }
        true
    }

    /// All tiles from this cell up to the next empty one move on by a cell.
    fn choose_push(&mut self, mut from: GridCell, [right, down]: GridCell) -> bool {
        while self.mosaic.tile_at(from) != NONE {
            let to = [from[0] + right, from[1] + down];
            if self.steps.len() == LONGEST_PUSH || !self.mosaic.is_inside(to) {
                return false;
            }
            self.steps.push(TileStep { tile: self.mosaic.tile_at(from), from, to });
            from = to;
        }
        true
    }

    /// Metropolis's rule: a loss is accepted with a chance that falls with its size.
    fn try_move(&mut self, temperature: f32, budget: &Budget) {
        const CHANCES: usize = 1 << 20;
        let mut loss = 0.0;
        for step in &self.steps {
            self.mosaic.lift(step.tile);
            loss -= self.mosaic.cost(step.tile, step.from);
        }
        for step in &self.steps {
            loss += self.mosaic.cost(step.tile, step.to);
            self.mosaic.lay(step.tile, step.to);
        }
        let chance = (1 + self.random.below(CHANCES)) as f32 / CHANCES as f32;
        let acceptable_loss = -temperature * chance.ln();
        // Counting is slow, so it is done only if the move may have made or mended a tear, and that may decide.
        let mut tears = self.tears;
        let least_loss = if tears > 0 { loss - TEAR } else { loss };
        if least_loss < acceptable_loss && self.may_change_tears() {
            // The next move stops the search if this has used up the budget.
            _ = budget.spend(WORK_OF_COUNTING * self.mosaic.tile_count());
            tears = self.mosaic.tears();
            loss += TEAR * (tears as f32 - self.tears as f32);
        }
        if loss < acceptable_loss {
            self.cost += f64::from(loss);
            self.tears = tears;
            return;
        }
        for step in &self.steps {
            self.mosaic.lift(step.tile);
        }
        for step in &self.steps {
            self.mosaic.lay(step.tile, step.from);
        }
    }

    /// After the move. It has emptied at most its first cell, and filled its last.
    fn may_change_tears(&self) -> bool {
        let (emptied, filled) = (self.steps[0].from, self.steps[self.steps.len() - 1].to);
        emptied != filled && !(self.mosaic.keeps_topology(emptied) && self.mosaic.keeps_topology(filled))
    }
}
