//! Phase 4, assign ports: where each edge meets its node.

mod positions;
mod sides;

pub use positions::{Lead, Port, Ports};
pub use sides::{PortSides, choose_sides};
