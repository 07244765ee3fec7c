//! Bends an edge round the nodes that its straight line would pass through or graze, and so seem to join.
//!
//! A detour is a short way over the corners of those nodes, found by A*. Its graph is made as it is needed: from each
//! point the search aims at the edge's target, and at the corners of whatever is in the way. So the work depends on what an
//! edge passes, and not on the size of the drawing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::{HashMap, HashSet};

use crate::geometry::spatial::{BoxIndex, cuts};
use crate::geometry::{Point, Rect, between, distance};
use crate::support::budget::Budget;

/// A line grazes a node that it passes within this share of the clearance.
const GRAZING_SHARE: f64 = 0.3;
/// Where there is no way at the full clearance, these shares of it are tried.
const CLEARANCE_SHARES: [f64; 3] = [1.0, 0.4, 0.05];
/// Each further detour round one corner keeps this share of the clearance further off, up to so many lanes.
const LANE_SHARE: f64 = 0.5;
const LANES: usize = 4;
/// A bend costs as much as a line of so many clearances.
const COST_OF_BEND: f64 = 2.0;
/// A* overrates the way that is left by this much. Detours are hardly longer for it, and are found far sooner.
const HASTE: f64 = 1.2;
/// A line is searched for nodes in up to so many pieces, each about so many clearances long. The box round a whole
/// slanted line holds many nodes that it passes nowhere near.
const MOST_PIECES: usize = 16;
const PIECE_LENGTH: f64 = 30.0;
/// The boxes and pieces that may be looked at for one try at one edge, and for all edges. The latter takes a second or two.
const LOOKS_PER_TRY: usize = 100_000;
const MOST_LOOKS: usize = 30_000_000;

/// The search gave up.
pub struct NoDetour;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Waypoint {
    Source,
    Target,
    /// Corners are numbered clockwise from the top left.
    Corner {
        node: usize,
        corner: u8,
    },
}

/// The best way to a waypoint so far.
#[derive(Clone, Copy)]
struct BestArrival {
    from: Waypoint,
    cost: f64,
}

/// One try at one edge.
#[derive(Clone, Copy)]
struct DetourQuery {
    source: usize,
    target: usize,
    clearance: f64,
}

pub struct DetourFinder<'a> {
    boxes: &'a [Rect],
    index: BoxIndex<usize>,
    clearance: f64,
    /// How many detours go round each corner.
    uses: HashMap<Waypoint, usize>,
    looks: usize,
    budget: &'a Budget,
}

impl<'a> DetourFinder<'a> {
    /// Detours keep `clearance` from the boxes where there is room.
    pub fn new(boxes: &'a [Rect], clearance: f64, budget: &'a Budget) -> Self {
        let index = BoxIndex::new(boxes.iter().copied().zip(0..));
        Self { boxes, index, clearance, uses: HashMap::default(), looks: 0, budget }
    }

    /// The bends of an edge between the centres of two nodes. There are none if the straight line is free.
    pub fn bends(&mut self, source: usize, target: usize) -> Result<Vec<Point>, NoDetour> {
        for share in CLEARANCE_SHARES {
            // A drawing is not valid without its detours, so the end of the time does not stop them.
            if self.looks > MOST_LOOKS || self.budget.is_cancelled() {
                break;
            }
            let query = DetourQuery { source, target, clearance: share * self.clearance };
            if self.first_obstacle(Waypoint::Source, Waypoint::Target, query).is_none() {
                return Ok(Vec::new());
            }
            if let Some(corners) = self.search(query) {
                let bends = corners.iter().map(|&corner| self.point(corner, query)).collect();
                for corner in corners {
                    *self.uses.entry(corner).or_default() += 1;
                }
                return Ok(bends);
            }
        }
        Err(NoDetour)
    }

    /// The corners on the way from the source to the target.
    fn search(&mut self, query: DetourQuery) -> Option<Vec<Waypoint>> {
        let last_look = self.looks + LOOKS_PER_TRY;
        let goal = self.point(Waypoint::Target, query);
        let mut approaches = HashMap::default();
        approaches.insert(Waypoint::Source, BestArrival { from: Waypoint::Source, cost: 0.0 });
        let mut settled = HashSet::default();
        // The bits of floats that are not negative are in their order.
        let mut queue = BinaryHeap::from([Reverse((0_u64, Waypoint::Source))]);
        while let Some(Reverse((_, here))) = queue.pop() {
            if here == Waypoint::Target {
                return Some(corners_on_the_way(&approaches));
            }
            if !settled.insert(here) {
                continue;
            }
            let cost_so_far = approaches[&here].cost + COST_OF_BEND * query.clearance;
            for next in self.in_sight(here, query, last_look)? {
                let point = self.point(next, query);
                let cost = cost_so_far + distance(self.point(here, query), point);
                if !settled.contains(&next) && approaches.get(&next).is_none_or(|known| cost < known.cost) {
                    approaches.insert(next, BestArrival { from: here, cost });
                    queue.push(Reverse(((cost + HASTE * distance(point, goal)).to_bits(), next)));
                }
            }
        }
        None
    }

    /// The target if it can be seen from here, and otherwise the visible corners of what hides it, and of what hides
    /// those. `None` if that takes too long.
    fn in_sight(&mut self, here: Waypoint, query: DetourQuery, last_look: usize) -> Option<Vec<Waypoint>> {
        let mut aims = vec![Waypoint::Target];
        let mut obstacles = HashSet::default();
        let mut visible = Vec::new();
        while let Some(aim) = aims.pop() {
            if self.looks > last_look {
                return None;
            }
            match self.first_obstacle(here, aim, query) {
                None => visible.push(aim),
                Some(node) if obstacles.insert(node) => {
                    aims.extend((0..4).map(|corner| Waypoint::Corner { node, corner }));
                }
                Some(_) => {}
            }
        }
        Some(visible)
    }

    fn point(&self, waypoint: Waypoint, query: DetourQuery) -> Point {
        match waypoint {
            Waypoint::Source => self.boxes[query.source].centre(),
            Waypoint::Target => self.boxes[query.target].centre(),
            Waypoint::Corner { node, corner } => {
                let lane = self.uses.get(&waypoint).map_or(0, |uses| uses % LANES);
                let margin = query.clearance * (1.0 + LANE_SHARE * lane as f64);
                let [[left, top], [right, bottom]] = self.boxes[node].padded(margin, margin).corners();
                [[left, top], [right, top], [right, bottom], [left, bottom]][usize::from(corner)]
            }
        }
    }

    /// A node that the line between two waypoints passes through or grazes. It is among the first on the way.
    fn first_obstacle(&mut self, from: Waypoint, to: Waypoint, query: DetourQuery) -> Option<usize> {
        let line = [self.point(from, query), self.point(to, query)];
        let margin = GRAZING_SHARE * query.clearance;
        // A line cannot avoid the node that it starts or ends in, nor any that overlaps that one.
        let start = (from == Waypoint::Source).then_some(query.source);
        let end = (to == Waypoint::Target).then_some(query.target);
        let is_unavoidable = |node: usize| {
            [start, end]
                .into_iter()
                .flatten()
                .any(|end_node| end_node == node || self.boxes[end_node].overlaps(&self.boxes[node]))
        };
        let pieces = ((distance(line[0], line[1]) / (PIECE_LENGTH * self.clearance)) as usize).clamp(1, MOST_PIECES);
        for piece in 0..pieces {
            let ends = [piece, piece + 1].map(|end| between(line[0], line[1], end as f64 / pieces as f64));
            self.looks += 1;
            for &node in self.index.meeting(Rect::around(ends).padded(margin, margin).corners()) {
                self.looks += 1;
                if cuts(line, &self.boxes[node].padded(margin, margin)) && !is_unavoidable(node) {
                    return Some(node);
                }
            }
        }
        None
    }
}

fn corners_on_the_way(approaches: &HashMap<Waypoint, BestArrival>) -> Vec<Waypoint> {
    let mut corners = Vec::new();
    let mut here = approaches[&Waypoint::Target].from;
    while here != Waypoint::Source {
        corners.push(here);
        here = approaches[&here].from;
    }
    corners.reverse();
    corners
}
