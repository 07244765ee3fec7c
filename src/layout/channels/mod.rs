//! Edge routes: where they meet outlines, and how they cross the gap between two levels.

mod channel;
pub mod crossings;
mod gap;
mod isotonic;
pub mod trunk;
mod wires;

pub use channel::Bus;
pub use gap::{Gap, TRACK_MARGIN, Turn};
pub use isotonic::keep_apart;
pub use wires::{PlannedWires, Wires};
