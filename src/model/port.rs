//! Ports: as callers send them, and as they come back.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::id::Id;
use crate::geometry::Side;

/// A place on a node at which edges meet it.
#[derive(Debug, Clone, PartialEq, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Port {
    /// Unique among its node's ports.
    pub id: Id,
    /// As seen in the picture. By default the one nearest to `x` and `y`, or else the one that suits its first edge.
    pub side: Option<Side>,
    /// With `y`: its point, from its node's top-left corner.
    pub x: Option<f64>,
    /// With `x`: its point.
    pub y: Option<f64>,
    /// Among the ports of its side, smaller is further left or up.
    pub order: Option<i64>,
}

impl Port {
    /// A port that may be anywhere on a side.
    pub fn new(id: impl Into<Id>, side: Side) -> Self {
        Self { id: id.into(), side: Some(side), x: None, y: None, order: None }
    }
}

/// A port in its place.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PlacedPort {
    /// As sent.
    pub id: Id,
    /// As sent, or chosen.
    pub side: Side,
    /// In the drawing's coordinates.
    pub x: f64,
    /// In the drawing's coordinates.
    pub y: f64,
}
