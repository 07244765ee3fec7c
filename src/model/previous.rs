//! An earlier drawing, as far as a later one needs it.

use serde::Deserialize;
use utoipa::ToSchema;

use super::id::Id;
use super::{limits, strict};

/// An earlier response. Its other fields are ignored, so one from any release will do.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Previous {
    /// Where the nodes were.
    #[serde(deserialize_with = "strict::objects::<_, _, { limits::NODES }>")]
    pub(crate) nodes: Vec<PreviousNode>,
    /// Which were tree edges.
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::EDGES }>")]
    pub(crate) edges: Vec<PreviousEdge>,
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
pub struct PreviousNode {
    pub id: Id,
    pub x: f64,
    pub y: f64,
    /// Its position means nothing.
    #[serde(default, deserialize_with = "strict::is_true")]
    pub hidden: bool,
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
pub struct PreviousEdge {
    pub source: Id,
    pub target: Id,
    #[serde(default, rename = "kind", deserialize_with = "strict::is_link")]
    #[schema(value_type = Option<String>)]
    pub is_link: bool,
    #[serde(default, deserialize_with = "strict::is_true")]
    pub hidden: bool,
}
