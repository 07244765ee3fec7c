//! Groups, as callers send them.

use serde::Deserialize;
use utoipa::ToSchema;

use super::colors::Colors;
use super::id::Id;
use super::markup::Markup;
use super::port::Port;
use crate::geometry::direction::Direction;

/// A box around nodes and other groups.
#[derive(Debug, Clone, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Group {
    /// Unique among groups and nodes.
    pub id: Id,
    /// Its title; by default it has none.
    pub label: Option<String>,
    /// The group that it is in.
    pub parent_id: Option<Id>,
    /// Where the edges among its members point; by default as around it.
    pub direction: Option<Direction>,
    /// For edges that name it.
    pub ports: Option<Vec<Port>>,
    /// Echoed in the drawing, and added to the classes in SVG.
    pub class: Option<String>,
    /// Echoed in the drawing, and used in SVG.
    pub colors: Option<Colors>,
    /// The size of its title.
    #[schema(minimum = 1, maximum = 1000)]
    pub font_size: Option<f64>,
    /// The width of its border.
    #[schema(minimum = 0, maximum = 100)]
    pub stroke_width: Option<f64>,
    /// The lengths of its border's dashes and gaps in turn.
    pub dashes: Option<Vec<f64>>,
    /// Shown when the pointer rests on it.
    pub tooltip: Option<String>,
    /// It becomes a link in SVG with the option `links`, if it is http, https or relative.
    pub href: Option<String>,
    #[serde(skip)]
    pub(crate) markup: Markup,
    /// Its author may never have seen `direction` take effect, so it must not make the drawing worse.
    #[serde(skip)]
    pub(crate) is_direction_tentative: bool,
    /// Its place in the request's list, if others may have been taken out before it.
    #[serde(skip)]
    pub(crate) sent_at: Option<usize>,
}

impl Group {
    /// A group with nothing but its id.
    pub fn new(id: impl Into<Id>) -> Self {
        Self {
            id: id.into(),
            label: None,
            parent_id: None,
            direction: None,
            ports: None,
            class: None,
            colors: None,
            font_size: None,
            stroke_width: None,
            dashes: None,
            tooltip: None,
            href: None,
            markup: Markup::default(),
            is_direction_tentative: false,
            sent_at: None,
        }
    }
}
