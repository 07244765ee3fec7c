//! The options that a picture needs besides the coordinates.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The options that a picture needs besides the coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Appearance {
    /// As asked for.
    pub theme: Theme,
    /// The size for which labels were wrapped and measured.
    pub font_size: f64,
    /// An `href` becomes a link.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub links: bool,
    /// Back edges and a hierarchy's links look like other edges, because the format has line styles of its own.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub uniform_edges: bool,
}

impl Appearance {
    pub(crate) const FONT_SIZE: f64 = 14.0;

    /// Text is set at the usual size, and then scaled by this.
    pub(crate) fn zoom(self) -> f64 {
        self.font_size / Self::FONT_SIZE
    }
}

/// The colours of a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Theme {
    /// Dark on white.
    Light,
    /// Light on near-black.
    Dark,
}
