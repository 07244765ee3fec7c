//! The shapes of nodes.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// A node's outline.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Shape {
    /// A rectangle.
    #[default]
    Box,
    /// A rectangle with round corners.
    Rounded,
    /// The ellipse inside the box.
    Ellipse,
    /// The rhombus through the middles of the box's sides.
    Diamond,
}

impl Shape {
    /// The radius of the corners of a box or rounded box of this size.
    pub(crate) fn corner_radius(self, width: f64, height: f64) -> f64 {
        if self == Self::Rounded { (width.min(height) / 2.0).min(12.0) } else { 0.0 }
    }
}
