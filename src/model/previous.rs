//! An earlier drawing, as far as a later one needs it. All but ids and positions is a hint, and is skipped if unusable.

use serde::{Deserialize, Deserializer};
use utoipa::ToSchema;

use super::geometry::{Point, Rect};
use super::id::Id;
use super::loose::Loose;
use super::{limits, strict};

/// A route with more points is skipped.
const LONGEST_ROUTE: usize = 5000;

/// An earlier response, or just nodes with their positions. Other fields are ignored, so one from any release will do.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Previous {
    /// Where the nodes were.
    #[serde(deserialize_with = "strict::objects::<_, _, { limits::NODES }>")]
    pub(crate) nodes: Vec<PreviousNode>,
    /// Where the edges ran, and which were tree edges.
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::EDGES }>")]
    pub(crate) edges: Vec<PreviousEdge>,
    #[serde(default, deserialize_with = "groups")]
    #[schema(ignore)]
    pub(crate) groups: Vec<PreviousNode>,
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PreviousNode {
    pub id: Id,
    pub x: f64,
    pub y: f64,
    /// Without a size, the node is taken to have had the one that it has now.
    #[serde(default, deserialize_with = "length")]
    pub width: Option<f64>,
    #[serde(default, deserialize_with = "length")]
    pub height: Option<f64>,
    #[serde(default, deserialize_with = "id")]
    pub parent_id: Option<Id>,
    /// Its position means nothing.
    #[serde(default, deserialize_with = "strict::is_true")]
    pub hidden: bool,
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PreviousEdge {
    pub source: Id,
    pub target: Id,
    #[serde(default, deserialize_with = "kind")]
    #[schema(value_type = Option<String>)]
    pub kind: FormerKind,
    #[serde(default, deserialize_with = "points")]
    #[schema(value_type = Vec<Vec<f64>>)]
    pub points: Vec<Point>,
    /// Only one with curves is kept. It shows where their corners were.
    #[serde(default, deserialize_with = "curves")]
    #[schema(ignore)]
    pub path: Option<String>,
    #[serde(default, deserialize_with = "rect")]
    #[schema(ignore)]
    pub label_box: Option<Rect>,
    #[serde(default, deserialize_with = "strict::is_true")]
    pub hidden: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum FormerKind {
    Link,
    Forward,
    #[default]
    Other,
}

impl PreviousNode {
    pub fn of(id: &Id, rect: Rect, parent_id: Option<&Id>, hidden: bool) -> Self {
        let (width, height) = (Some(rect.width), Some(rect.height));
        Self { id: id.clone(), x: rect.x, y: rect.y, width, height, parent_id: parent_id.cloned(), hidden }
    }
}

fn rect_of(value: &Loose) -> Option<Rect> {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|key| value.field(key).number());
    Some(Rect::new(x?, y?, width?.max(0.0), height?.max(0.0)))
}

fn rect<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Rect>, D::Error> {
    Loose::deserialize(deserializer).map(|value| rect_of(&value))
}

fn length<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<f64>, D::Error> {
    Loose::deserialize(deserializer).map(|value| value.number().filter(|&length| length >= 0.0))
}

fn id<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Id>, D::Error> {
    Loose::deserialize(deserializer).map(|value| value.id())
}

fn curves<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    let Loose::Text(path) = Loose::deserialize(deserializer)? else { return Ok(None) };
    Ok(Some(path).filter(|path| path.contains('C')))
}

fn kind<'de, D: Deserializer<'de>>(deserializer: D) -> Result<FormerKind, D::Error> {
    Ok(match Loose::deserialize(deserializer)? {
        Loose::Text(kind) if kind == "link" => FormerKind::Link,
        Loose::Text(kind) if kind == "forward" => FormerKind::Forward,
        _ => FormerKind::Other,
    })
}

fn points<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Point>, D::Error> {
    let value = Loose::deserialize(deserializer)?;
    let point = |point: &Loose| if let [x, y] = point.items() { Some([x.number()?, y.number()?]) } else { None };
    let items = Some(value.items()).filter(|items| items.len() <= LONGEST_ROUTE);
    Ok(items.and_then(|items| items.iter().map(point).collect()).unwrap_or_default())
}

fn groups<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<PreviousNode>, D::Error> {
    let group = |value: &Loose| Some(PreviousNode::of(&value.field("id").id()?, rect_of(value)?, None, false));
    Loose::deserialize(deserializer).map(|groups| groups.items().iter().filter_map(group).collect())
}
