//! Edge routes: where they meet outlines, and how they cross the gap between two levels.

mod channel;
mod gap;
pub mod trunk;
mod wires;

pub use channel::{Bus, Segment};
pub use gap::{Gap, Turn};
pub use wires::{PlannedWires, Wires};
