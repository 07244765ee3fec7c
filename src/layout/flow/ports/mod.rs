//! Phase 4, assign ports: where each edge meets its node.
//!
//! `faces.rs` chooses each end's side from the order alone, so that placement can make room for it, and `pins.rs`
//! merges ends that would not fit. Once entries have their x, `positions.rs` and `spread.rs` find the point on that
//! side. Nodes that have ports are left to `fixed.rs`.
//!
//! Source: port distribution as in ELK (Schulze, Spönemann and von Hanxleden, 2014).
//! Needs: ordered levels.
//! Guarantees: the ends on a side are in the order of where they head, so they do not cross at their node, unless they
//! must to merge. No edge ends where another starts, and arrow tips are one point or apart.

mod aim;
mod corners;
mod ends;
mod faces;
mod fixed;
mod offsets;
mod pins;
mod positions;
mod slides;
mod slots;
mod spread;
mod trunks;

pub use aim::Freedom;
pub use faces::PortSides;
pub use pins::PIN_PITCH;
pub use positions::{Lead, PortPosition, PortPositions};

use spread::Spreader;

use super::graph::FlowGraph;
use super::layered_graph::{LayeredGraph, Rows};
use super::outer::OuterRoutes;
use super::proper::ProperLayering;
use super::settings::Settings;
use crate::model::options::{EdgeStyle, Merge};

/// Ordered levels in which each end has its side, and each entry its room.
pub struct Assigned<'a> {
    pub layering: ProperLayering<'a>,
    pub outer_routes: OuterRoutes,
    pub sides: PortSides,
}

/// What this phase starts from.
pub struct OrderedLevels<'a> {
    pub graph: &'a FlowGraph,
    pub layered: &'a LayeredGraph,
    pub rows: &'a Rows,
    /// For each arc, whether placement will try to keep it straight.
    pub is_straight: &'a [bool],
}

/// `grown` gets a copy of the graph, if some of its nodes have to be larger for their edges.
pub fn assign<'a>(
    levels: OrderedLevels<'a>,
    grown: &'a mut Option<FlowGraph>,
    outer_routes: impl Fn(&ProperLayering) -> OuterRoutes,
    settings: &Settings,
) -> Assigned<'a> {
    let OrderedLevels { graph, layered, rows, is_straight } = levels;
    let choose = |graph: &'a FlowGraph| {
        let layering = ProperLayering::new(graph, layered, rows, settings.style.node_gap);
        let outer_routes = outer_routes(&layering);
        let sides = faces::choose_sides(&layering, &outer_routes, is_straight, settings.merge);
        Assigned { layering, outer_routes, sides }
    };
    let mut assigned = choose(graph);
    let lacking: Vec<_> = assigned.sides.lacking.iter().chain(&assigned.layering.loops.lacking).copied().collect();
    if !lacking.is_empty() {
        drop(assigned);
        assigned = choose(grown.insert(graph.grown(&lacking)));
    }
    assigned.layering.make_room(&assigned.sides.fixed.rooms);
    // Slanted routes are straighter each on its own.
    if settings.merge == Merge::Always || settings.style.edges == EdgeStyle::Orthogonal {
        trunks::extend(&mut assigned.layering, &mut assigned.sides);
    }
    assigned
}

/// The point of each end, given each entry's x.
pub fn locate<'a>(assigned: &'a Assigned, xs: &'a [f64], settings: &Settings) -> PortPositions<'a> {
    let mut ports = PortPositions::new(&assigned.layering, &assigned.sides, &assigned.outer_routes, xs);
    let mut spreader = Spreader::new(&mut ports);
    if settings.style.edges == EdgeStyle::Orthogonal {
        if !settings.interior.avoids_flanks {
            spreader.use_sides();
        }
        spreader.straighten();
    } else {
        ports.drop_stubs();
    }
    ports.align_on_borders();
    ports
}
