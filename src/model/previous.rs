//! An earlier drawing, as far as a later one needs it. All but ids and positions is a hint, and is skipped if unusable,
//! with a remark where the field is a documented one.

use serde::de::{DeserializeSeed, IgnoredAny, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use utoipa::ToSchema;

use super::deserialize::lenient::{Lenient, LenientVisitor, Scalar, Verdict};
use super::deserialize::loose::{LARGEST_NUMBER, Loose};
use super::deserialize::remarks::Remark;
use super::deserialize::strict;
use super::id::Id;
use crate::geometry::{Point, Rect};
use crate::support::limits;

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
#[serde(rename_all = "camelCase", from = "SentNode")]
pub struct PreviousNode {
    pub id: Id,
    pub x: f64,
    pub y: f64,
    /// Without a size, the node is taken to have had the one that it has now.
    #[schema(minimum = 0)]
    pub width: Option<f64>,
    #[schema(minimum = 0)]
    pub height: Option<f64>,
    pub parent_id: Option<Id>,
    /// Its position means nothing.
    #[serde(default)]
    pub hidden: bool,
    #[serde(skip)]
    pub remarks: Vec<Remark>,
}

#[derive(Debug, Clone, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", from = "SentEdge")]
pub struct PreviousEdge {
    pub source: Id,
    pub target: Id,
    #[schema(value_type = Option<String>)]
    pub kind: PreviousKind,
    #[serde(default)]
    #[schema(value_type = Vec<Vec<f64>>)]
    pub points: Vec<Point>,
    /// Only one with curves is kept. It shows where their corners were.
    #[serde(skip)]
    pub path: Option<String>,
    #[serde(skip)]
    pub label_box: Option<Rect>,
    #[serde(default)]
    pub hidden: bool,
    #[serde(skip)]
    pub remarks: Vec<Remark>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SentNode {
    id: Id,
    x: f64,
    y: f64,
    width: Option<IfUsable<Length>>,
    height: Option<IfUsable<Length>>,
    parent_id: Option<IfUsable<Id>>,
    hidden: Option<IfUsable<bool>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct SentEdge {
    source: Id,
    target: Id,
    #[serde(default, deserialize_with = "kind")]
    kind: PreviousKind,
    points: Option<IfUsable<SentRoute>>,
    #[serde(default, deserialize_with = "curves")]
    path: Option<String>,
    #[serde(default, deserialize_with = "rect")]
    label_box: Option<Rect>,
    hidden: Option<IfUsable<bool>>,
}

impl From<SentNode> for PreviousNode {
    fn from(sent: SentNode) -> Self {
        let mut remarks = Vec::new();
        let width = usable(sent.width, "width", "a number, 0 or more", &mut remarks).map(|length| length.0);
        let height = usable(sent.height, "height", "a number, 0 or more", &mut remarks).map(|length| length.0);
        let parent_id = usable(sent.parent_id, "parentId", "the id of a group", &mut remarks);
        let hidden = usable(sent.hidden, "hidden", "true or false", &mut remarks).unwrap_or(false);
        Self { id: sent.id, x: sent.x, y: sent.y, width, height, parent_id, hidden, remarks }
    }
}

impl From<SentEdge> for PreviousEdge {
    fn from(sent: SentEdge) -> Self {
        let SentEdge { source, target, kind, points, path, label_box, hidden } = sent;
        let mut remarks = Vec::new();
        let points = usable(points, "points", "a list of [x, y]", &mut remarks).map_or(Vec::new(), |points| points.0);
        let hidden = usable(hidden, "hidden", "true or false", &mut remarks).unwrap_or(false);
        Self { source, target, kind, points, path, label_box, hidden, remarks }
    }
}

/// Any value. It holds `None` if that is no `T`.
struct IfUsable<T>(Option<T>);

impl<'de, T: Lenient> Deserialize<'de> for IfUsable<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match LenientVisitor::new(&mut Vec::new()).deserialize(deserializer)? {
            Verdict::Usable(value) => Ok(Self(Some(value))),
            Verdict::Unusable | Verdict::Null => Ok(Self(None)),
        }
    }
}

fn usable<T>(hint: Option<IfUsable<T>>, key: &'static str, send: &'static str, remarks: &mut Vec<Remark>) -> Option<T> {
    let IfUsable(value) = hint?;
    if value.is_none() {
        remarks.push(Remark::skipped(key, send));
    }
    value
}

struct Length(f64);

impl Lenient for Length {
    fn from_scalar(scalar: Scalar) -> Option<Self> {
        f64::from_scalar(scalar).filter(|length| (0.0..=LARGEST_NUMBER).contains(length)).map(Self)
    }
}

struct SentRoute(Vec<Point>);

impl Lenient for SentRoute {
    fn from_list<'de, A: SeqAccess<'de>>(mut list: A, _: &mut Vec<Remark>) -> Result<Option<Self>, A::Error> {
        let mut points = Vec::new();
        while let Some(IfUsable(numbers)) = list.next_element::<IfUsable<Vec<f64>>>()? {
            // An answer may have such a route, so it is no mistake.
            if points.len() == LONGEST_ROUTE {
                return IgnoredAny.visit_seq(list).map(|_| Some(Self(Vec::new())));
            }
            match numbers.as_deref() {
                Some(&[x, y]) if x.abs().max(y.abs()) <= LARGEST_NUMBER => points.push([x, y]),
                _ => return IgnoredAny.visit_seq(list).map(|_| None),
            }
        }
        Ok(Some(Self(points)))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum PreviousKind {
    Link,
    Forward,
    #[default]
    Other,
}

impl PreviousNode {
    pub fn of(id: &Id, rect: Rect, parent_id: Option<&Id>, hidden: bool) -> Self {
        let width = Some(rect.width);
        let height = Some(rect.height);
        Self {
            id: id.clone(),
            x: rect.x,
            y: rect.y,
            width,
            height,
            parent_id: parent_id.cloned(),
            hidden,
            remarks: Vec::new(),
        }
    }
}

fn rect_of(value: &Loose) -> Option<Rect> {
    let number = |key: &str| value.field(key).number();
    Some(Rect::new(number("x")?, number("y")?, number("width")?.max(0.0), number("height")?.max(0.0)))
}

fn rect<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Rect>, D::Error> {
    Loose::deserialize(deserializer).map(|value| rect_of(&value))
}

fn curves<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    let Loose::Text(path) = Loose::deserialize(deserializer)? else { return Ok(None) };
    Ok(Some(path).filter(|path| path.contains('C')))
}

fn kind<'de, D: Deserializer<'de>>(deserializer: D) -> Result<PreviousKind, D::Error> {
    Ok(match Loose::deserialize(deserializer)? {
        Loose::Text(kind) if kind == "link" => PreviousKind::Link,
        Loose::Text(kind) if kind == "forward" => PreviousKind::Forward,
        _ => PreviousKind::Other,
    })
}

fn groups<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<PreviousNode>, D::Error> {
    let group = |value: &Loose| Some(PreviousNode::of(&value.field("id").id()?, rect_of(value)?, None, false));
    Loose::deserialize(deserializer).map(|groups| groups.items().iter().filter_map(group).collect())
}
