//! Phase 5, place: gives each entry its x, with edges as short and upright as the order allows, in little width.
//!
//! Source: network simplex on an auxiliary graph (Gansner and others, 1993, section 4.2), here over vertical blocks
//! as in Brandes and Köpf (2001).
//! Needs: a proper layering, and the sides of the ports.
//! Guarantees: entries keep their order and their separation, and the main path is one vertical line. A long edge is
//! vertical between its first and last gap, except where it crosses the main path or another long edge.

mod auxiliary;
mod blocks;

use auxiliary::SEGMENT;
use blocks::Blocks;

use super::dominators::Dominators;
use super::network_simplex::NetworkSimplex;
use super::ports::PortSides;
use super::proper::ProperLayering;
use super::settings::Aim;
use crate::layout::axes::UpDown;
use crate::model::budget::Budget;

pub use auxiliary::arcs_to_straighten;

pub fn assign_x(
    layering: &ProperLayering,
    is_straight: &[bool],
    sides: &PortSides,
    dominators: Option<&UpDown<Dominators>>,
    aim: Aim,
    budget: &Budget,
) -> Vec<f64> {
    let blocks = Blocks::new(layering, &auxiliary::edges(layering, is_straight, sides, dominators));
    let walls = blocks.walls();
    let mut simplex = NetworkSimplex::new(blocks.count + 2);
    blocks.separations.iter().for_each(|apart| simplex.separate(apart.left, apart.right, apart.length));
    blocks.edges.iter().for_each(|edge| simplex.align(edge.upper, edge.lower, edge.offset, edge.weight));
    // A unit of width costs as much as bending a segment in every fourth row, or, in a narrow drawing, as all of them.
    let segments = if aim.is_narrow { 4 * blocks.edges.len() as i64 + 1 } else { 1 + layering.rows.len() as i64 / 4 };
    simplex.shorten(walls.left, walls.right, SEGMENT * segments);
    let mut xs = match simplex.solve(budget) {
        Some(optimum) => optimum.centred(walls.left, walls.right),
        None => blocks.packed(),
    };
    blocks.move_to_medians(&mut xs);
    blocks.of_entry.iter().map(|&block| (xs[block] - xs[walls.left]) as f64).collect()
}
