//! Ordered forests and their packing by contours or in stacks, for trees and hierarchies.

mod contour;
mod forest;
pub mod stacking;
mod units;

pub use contour::{Cells, Packing};
pub use forest::Forest;
pub use units::{LABEL_MARGIN, whole_units};
