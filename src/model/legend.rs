//! What the colours and lines of a drawing stand for.

use serde::Serialize;
use utoipa::ToSchema;

use super::colors::Color;
use super::details::Caption;
use crate::geometry::Rect;

/// What the colours or lines of a drawing stand for. It has room of its own within the drawing's bounds.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Legend {
    /// Holds all of it.
    pub bounds: Rect,
    /// Its heading.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub title: Option<Caption>,
    /// In reading order.
    pub entries: Vec<LegendEntry>,
}

/// One look, and its meaning.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct LegendEntry {
    /// The meaning, in its place.
    pub caption: Caption,
    /// How the look is shown.
    pub symbol: LegendSymbol,
    /// Where the symbol goes.
    pub symbol_box: Rect,
    /// Of the line, the swatch's fill or the stop. Without it, the theme's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub color: Option<Color>,
    /// The lengths of the line's dashes and gaps in turn.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub dashes: Vec<f64>,
}

/// How a legend shows a look.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LegendSymbol {
    /// A piece of an edge, across the middle of its box.
    Line,
    /// A filled box.
    Swatch,
    /// A mark on a ramp of colours, above its caption. The ramp runs from each stop to the next.
    Stop,
}
