//! What trees and hierarchies keep of an earlier drawing: the order of each family, and the frame of coordinates.

mod families;
mod frame;

pub use families::PreviousDrawing;
