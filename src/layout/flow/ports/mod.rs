//! Phase 4, assign ports: where each edge meets its node.
//!
//! `faces.rs` chooses each end's side from the order alone, so that placement can make room for it, and `pins.rs`
//! merges ends that would not fit. Once entries have their x, `port_positions.rs` and `spread.rs` find the point on
//! that side. Nodes that have ports are left to `fixed_ports.rs`.
//!
//! Source: port distribution as in ELK (Schulze, Spönemann and von Hanxleden, 2014).
//! Needs: ordered levels.
//! Guarantees: the ends on a side are in the order of where they head, so they do not cross at their node, unless they
//! must to merge. No edge ends where another starts, and arrow tips are one point or apart.

mod aim;
mod arc_ends;
mod corners;
mod faces;
mod fixed_ports;
mod offsets;
mod pins;
mod port_positions;
mod slides;
mod slots;
mod spread;
mod trunks;

pub use aim::Freedom;
pub use faces::PortSides;
pub use pins::PIN_PITCH;
pub use port_positions::{PortLead, PortPosition, PortPositions};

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

#[cfg(test)]
mod tests {
    use super::faces::Face;
    use super::port_positions::Attachment;
    use super::*;
    use crate::geometry::direction::Direction;
    use crate::geometry::outline::Outline;
    use crate::geometry::shape::Shape;
    use crate::geometry::{Point, Rect, distance, round2};
    use crate::layout::flow::fixtures::cases;

    /// The width of an arrowhead.
    const LEAST_DISTANCE: f64 = 7.0;

    /// Calls `check` with the ports of each case. Some nodes are diamonds, and all may grow to hold their pins.
    fn for_each_case(check: impl Fn(&PortPositions, &Settings, u64)) {
        for mut case in cases() {
            let mut random = case.random();
            for node in &mut case.graph.nodes {
                node.may_grow = [true; 2];
                if random.one_in(5) {
                    node.outline = Outline::new(Shape::Diamond, Direction::Down);
                }
            }
            case.placed(|assigned, xs| {
                let xs: Vec<f64> = xs.iter().map(|&x| round2(x)).collect();
                check(&locate(assigned, &xs, &case.settings), &case.settings, case.seed);
            });
        }
    }

    fn point_on_outline(ports: &PortPositions, end: usize) -> Point {
        let index = ports.end(end).vertex;
        let node = &ports.layering.graph.nodes[index];
        ports.ports[end].lead(node.outline, &Rect::centred([ports.centre_of(index), 0.0], node.size)).on_outline
    }

    #[test]
    fn the_ends_on_a_side_are_in_the_order_of_their_headings() {
        for_each_case(|ports, settings, seed| {
            let mut spread: Vec<usize> = (0..ports.ports.len()).collect();
            spread.retain(|&end| ports.sides.faces[end] == Face::Spread);
            spread.sort_by_key(|&end| (ports.end(end).vertex, ports.end(end).way, ports.end(end).heading));
            for pair in spread.windows(2) {
                let (left, right) = (ports.end(pair[0]), ports.end(pair[1]));
                let are_on_one_side = left.vertex == right.vertex && left.way == right.way;
                let is_merged = ports.sides.is_shared[pair[0]] || ports.sides.is_shared[pair[1]];
                let may_cross = left.heading == right.heading || is_merged && settings.merge == Merge::Always;
                if are_on_one_side && !may_cross {
                    assert!(ports.ports[pair[0]].x <= ports.ports[pair[1]].x, "case {seed}, node {}", left.vertex);
                }
            }
        });
    }

    #[test]
    fn an_arrow_tip_is_apart_from_all_other_ends_but_the_tips_of_its_pin() {
        for_each_case(|ports, _, seed| {
            for node in 0..ports.layering.graph.nodes.len() {
                let at_node = ports.sides.ends.at(node);
                let ends = [at_node.up, at_node.down].concat();
                for &tip in ends.iter().filter(|&&end| ports.end(end).is_incoming) {
                    for &other in &ends {
                        let apart = distance(point_on_outline(ports, tip), point_on_outline(ports, other));
                        let is_one_tip = apart == 0.0 && ports.end(other).is_incoming;
                        assert!(is_one_tip || apart >= LEAST_DISTANCE, "case {seed}, node {node}: {apart} apart");
                    }
                }
            }
        });
    }

    #[test]
    fn ends_that_have_moved_to_one_side_of_a_node_are_apart() {
        for_each_case(|ports, _, seed| {
            let mut moved: Vec<usize> =
                (0..ports.ports.len()).filter(|&end| ports.sides.faces[end] == Face::Spread).collect();
            moved.retain(|&end| matches!(ports.ports[end].attachment, Attachment::Side(..)));
            for (place, &a) in moved.iter().enumerate() {
                for &b in moved[..place].iter().filter(|&&b| ports.end(b).vertex == ports.end(a).vertex) {
                    let apart = distance(point_on_outline(ports, a), point_on_outline(ports, b));
                    assert!(apart >= LEAST_DISTANCE, "case {seed}, node {}", ports.end(a).vertex);
                }
            }
        });
    }

    #[test]
    fn sliding_pins_makes_more_edges_upright() {
        let upright = |ports: &PortPositions| {
            (0..ports.layering.paths.len()).filter(|&arc| ports.of_arc(arc).up.x == ports.of_arc(arc).down.x).count()
        };
        let mut before = 0;
        let mut after = 0;
        for case in cases() {
            case.placed(|assigned, xs| {
                let mut ports = PortPositions::new(&assigned.layering, &assigned.sides, &assigned.outer_routes, xs);
                Spreader::new(&mut ports);
                before += upright(&ports);
                Spreader::new(&mut ports).straighten();
                after += upright(&ports);
            });
        }
        assert!(after > before, "{before} became {after}");
    }
}
