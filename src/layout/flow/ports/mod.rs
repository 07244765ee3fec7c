//! Phase 4, assign ports: where each edge meets its node.
//!
//! `sides.rs` chooses each end's side from the order alone, so that placement can make room for it. Once entries have
//! their x, `positions.rs` finds the point on that side. Nodes with ports of their own are left to `fixed.rs`.
//!
//! Source: port distribution as in ELK (Schulze, Spönemann and von Hanxleden, 2014).
//! Needs: a proper layering.
//! Guarantees: the ends on a side are in the order of where they head, so they do not cross at their node.

mod corners;
mod ends;
mod fixed;
mod positions;
mod sides;

pub use positions::{Lead, Port, Ports};
pub use sides::{PortSides, choose_sides};
