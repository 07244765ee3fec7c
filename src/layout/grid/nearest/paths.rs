//! Assigns one node after another along a shortest augmenting path.
//!
//! Each point has a *bid*, and a taken cell's price is its owner's bid less its owner's cost there. Free cells have no
//! price. Invariant: no cell's cost and price together are below a point's bid. That proves the assignment optimal,
//! and it means that a point need only look at cells whose cost alone is about its bid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::board::{Board, FREE};
use crate::geometry::Point;
use crate::layout::grid::lattice::GridCell;
use crate::support::budget::{Budget, Stop};

/// The offers that points remember, in all.
const MOST_OFFERS: usize = 4_000_000;
const USUAL_OFFERS: usize = 24;

/// A cell that has been taken. Points bid for lots, as in an auction.
pub struct Lot {
    pub cell: GridCell,
    pub owner: usize,
    cost: f64,
}

struct Bidder {
    at: Point,
    bid: f64,
    /// Every cell whose cost and price are below `horizon`, with its cost. Prices only rise, so this stays complete.
    offers: Vec<(u32, f64)>,
    horizon: f64,
    /// How much further it looks next time.
    stride: f64,
    /// In the search at hand: its distance, and who takes which of its lots.
    distance: f64,
    via: (usize, u32),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Reach,
    LookFurther,
}

pub struct Market {
    pub board: Board,
    pub lots: Vec<Lot>,
    bidders: Vec<Bidder>,
    /// A row's squared height, where a column's is 1.
    row_weight: f64,
    events: BinaryHeap<Reverse<(u64, Event, usize)>>,
    touched: Vec<usize>,
    /// The nearest free cell in the search at hand: its distance, who takes it, and the cell.
    exit: (f64, usize, GridCell),
    offers: usize,
}

impl Market {
    /// `points` are in cells.
    pub fn new(points: &[Point], row_weight: f64, board: Board) -> Self {
        let (lots, events, touched) = Default::default();
        let mut market = Self {
            board,
            lots,
            bidders: Vec::with_capacity(points.len()),
            row_weight,
            events,
            touched,
            exit: (0.0, 0, [0; 2]),
            offers: 0,
        };
        for &at in points {
            let bid = market.cost(at, market.favourite(at));
            market.bidders.push(Bidder {
                at,
                bid,
                offers: Vec::new(),
                horizon: bid,
                stride: 2.0 * row_weight.min(1.0),
                distance: f64::INFINITY,
                via: (0, FREE),
            });
        }
        market
    }

    #[inline]
    fn cost(&self, [x, y]: Point, [column, row]: GridCell) -> f64 {
        (x - column as f64).powi(2) + self.row_weight * (y - row as f64).powi(2)
    }

    pub fn favourite(&self, at: Point) -> GridCell {
        self.board.nearest(at.map(|at| at.round() as i64))
    }

    /// Returns whether the cell was free.
    pub fn take(&mut self, point: usize, cell: GridCell) -> bool {
        let is_free = self.board.take(cell, self.lots.len());
        if is_free {
            self.lots.push(Lot { cell, owner: point, cost: self.cost(self.bidders[point].at, cell) });
        }
        is_free
    }

    fn hand_over(&mut self, lot: usize, owner: usize) {
        (self.lots[lot].owner, self.lots[lot].cost) = (owner, self.cost(self.bidders[owner].at, self.lots[lot].cell));
    }

    /// Finds one more lot for a point, by Dijkstra's algorithm. After a `Stop` the lots are as they were, and it may be called again.
    pub fn augment(&mut self, source: usize, budget: &Budget) -> Result<(), Stop> {
        for bidder in self.touched.drain(..) {
            self.bidders[bidder].distance = f64::INFINITY;
        }
        self.events.clear();
        self.exit.0 = f64::INFINITY;
        self.improve(source, 0.0, (source, FREE));
        while let Some(Reverse((key, event, point))) =
            self.events.pop().filter(|event| f64::from_bits(event.0.0) < self.exit.0)
        {
            match event {
                Event::Reach if f64::from_bits(key) > self.bidders[point].distance => continue,
                Event::Reach => {}
                Event::LookFurther => self.look_further(point, budget)?,
            }
            budget.spend(20 + 2 * self.bidders[point].offers.len())?;
            self.follow_offers(point);
        }

        let (distance, mut point, cell) = self.exit;
        self.take(point, cell);
        while point != source {
            let (taker, lot) = self.bidders[point].via;
            self.hand_over(lot as usize, taker);
            point = taker;
        }
        for bidder in self.touched.drain(..) {
            let bidder = &mut self.bidders[bidder];
            bidder.bid += (distance - std::mem::replace(&mut bidder.distance, f64::INFINITY)).max(0.0);
        }
        Ok(())
    }

    #[inline]
    fn improve(&mut self, point: usize, distance: f64, via: (usize, u32)) {
        let bidder = &mut self.bidders[point];
        if distance < bidder.distance && distance < self.exit.0 {
            if bidder.distance.is_infinite() {
                self.touched.push(point);
            }
            (bidder.distance, bidder.via) = (distance, via);
            self.events.push(Reverse((distance.to_bits(), Event::Reach, point)));
        }
    }

    #[inline]
    fn price(&self, lot: u32) -> f64 {
        let lot = &self.lots[lot as usize];
        self.bidders[lot.owner].bid - lot.cost
    }

    fn follow_offers(&mut self, point: usize) {
        let Bidder { distance, bid, horizon, .. } = self.bidders[point];
        let offers = std::mem::take(&mut self.bidders[point].offers);
        for &(lot, cost) in &offers {
            self.improve(
                self.lots[lot as usize].owner,
                distance + (cost + self.price(lot) - bid).max(0.0),
                (point, lot),
            );
        }
        self.events.push(Reverse(((distance + (horizon - bid).max(0.0)).to_bits(), Event::LookFurther, point)));
        // With no room to remember them, it starts afresh in the next search.
        if self.offers > MOST_OFFERS {
            self.offers -= offers.len();
            self.bidders[point].horizon = horizon.min(bid);
            self.bidders[point].stride = self.bidders[point].stride.max(2.0 * (horizon - bid));
        } else {
            self.bidders[point].offers = offers;
        }
    }

    /// Moves a point's horizon out, but not past a free cell.
    fn look_further(&mut self, point: usize, budget: &Budget) -> Result<(), Stop> {
        let Bidder { at, distance, bid, horizon, stride, .. } = self.bidders[point];
        let mut offers = std::mem::take(&mut self.bidders[point].offers);
        self.offers -= offers.len();
        offers.clear();
        // If it is stopped here, it has forgotten its offers.
        self.bidders[point].horizon = horizon.min(bid);
        let mut horizon = horizon.max(bid) * (1.0 + 1e-14) + stride;
        let mut free = None;
        let nearest_column = self.cost([at[0], 0.0], [self.favourite(at)[0], 0]);
        for row in self.board.lines(1, at[1], ((horizon - nearest_column) / self.row_weight).sqrt()) {
            let columns =
                self.board.lines(0, at[0], (horizon - self.row_weight * (at[1] - row as f64).powi(2)).max(0.0).sqrt());
            budget.spend(10 + 2 * (columns.end() + 1 - columns.start()).max(0) as usize)?;
            self.board.scan(row, columns, |column, lot| match self.cost(at, [column, row]) {
                cost if cost >= horizon => {}
                cost if lot == FREE => (horizon, free) = (cost, Some([column, row])),
                cost if cost + self.price(lot) < horizon => offers.push((lot, cost)),
                _ => {}
            });
        }
        if let Some(exit) =
            free.map(|cell| (distance + (horizon - bid).max(0.0), point, cell)).filter(|exit| exit.0 < self.exit.0)
        {
            self.exit = exit;
        }
        self.offers += offers.len();
        let growth = if offers.len() < USUAL_OFFERS && free.is_none() || horizon - bid > 1.5 * stride {
            2.0
        } else if offers.len() > 2 * USUAL_OFFERS {
            0.75
        } else {
            1.0
        };
        let bidder = &mut self.bidders[point];
        (bidder.offers, bidder.horizon, bidder.stride) =
            (offers, horizon, (stride * growth).max(self.row_weight.min(1.0) / 8.0));
        Ok(())
    }
}
