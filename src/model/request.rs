//! What callers send. The `serde` attributes on fields are for the schema; `deserialize/fields.rs` does the reading.

use serde::{Deserialize, Deserializer};
use utoipa::ToSchema;

use super::colors::Colors;
use super::deserialize::fields::{
    AnyValue, EdgeFields, FigureFields, FrameFields, GraphFields, NodeFields, SiteFields,
};
use super::deserialize::loose::Loose;
use super::deserialize::remarks::Remark;
use super::deserialize::scalars::MaybeInteger;
use super::deserialize::split::SplitObject;
use super::extras::Extras;
use super::figure::{FigureExtras, FrameExtras, FrameSchema, SiteExtras};
use super::id::Id;
use super::look::{EdgeExtras, GraphExtras, NodeExtras};
use super::previous::Previous;
use crate::geometry::Rect;
use crate::geometry::shape::Shape;

/// A directed graph.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
#[serde(from = "SplitObject<GraphFields<Node, Edge>, Extras<GraphExtras>>")]
#[non_exhaustive]
pub struct Graph {
    /// When absent, the nodes are taken from the edges in order of first mention.
    #[serde(default)]
    pub nodes: Option<Vec<Node>>,
    /// In a tree or hierarchy, edges point from parent to child.
    #[serde(default)]
    pub edges: Vec<Edge>,
    /// An earlier drawing to stay near to. `grid` and `labels` refuse it.
    #[serde(default)]
    pub previous: Option<Previous>,
    /// Its title and its groups.
    #[serde(flatten)]
    #[schema(value_type = GraphExtras)]
    pub extras: Extras<GraphExtras>,
}

impl Graph {
    /// A graph of these nodes and edges.
    pub fn new(nodes: Vec<Node>, edges: Vec<Edge>) -> Self {
        Self { nodes: Some(nodes), edges, ..Self::default() }
    }

    /// A graph whose nodes are the ends of these edges.
    pub fn from_edges(edges: Vec<Edge>) -> Self {
        Self { nodes: None, edges, ..Self::default() }
    }
}

impl From<SplitObject<GraphFields<Node, Edge>, Extras<GraphExtras>>> for Graph {
    fn from(sent: SplitObject<GraphFields<Node, Edge>, Extras<GraphExtras>>) -> Self {
        let GraphFields { nodes, edges, previous } = sent.main;
        Self { nodes, edges: edges.unwrap_or_default(), previous, extras: sent.picked }
    }
}

/// A box to be placed.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[serde(try_from = "SplitObject<NodeFields<String, Loose>, Extras<NodeExtras>>")]
#[non_exhaustive]
pub struct Node {
    /// Unique among the nodes.
    pub id: Id,
    /// The text in the box; defaults to the id.
    pub label: Option<String>,
    /// Measured from the label when absent. A given size is never changed.
    #[schema(minimum = 0, maximum = 1e9)]
    pub width: Option<f64>,
    /// Measured from the label when absent. A given size is never changed.
    #[schema(minimum = 0, maximum = 1e9)]
    pub height: Option<f64>,
    /// Defaults to `box`.
    pub shape: Option<Shape>,
    /// The point to snap for `grid`, and the top-left corner for `route` and for a node that is `pinned`.
    #[schema(minimum = -1e9, maximum = 1e9)]
    pub x: Option<f64>,
    /// The point to snap for `grid`, and the top-left corner for `route` and for a node that is `pinned`.
    #[schema(minimum = -1e9, maximum = 1e9)]
    pub y: Option<f64>,
    /// Echoed in the drawing, and added to the classes in SVG.
    pub class: Option<String>,
    /// Echoed in the drawing, and used in SVG.
    pub colors: Option<Colors>,
    /// It comes back, but takes no room and is not drawn. Its edges are hidden with it.
    #[serde(default)]
    pub hidden: bool,
    /// Its format gives the position of its centre, and not of its corner.
    #[serde(skip)]
    pub(crate) is_centred: bool,
    /// More of its look.
    #[serde(flatten)]
    #[schema(value_type = NodeExtras)]
    pub extras: Extras<NodeExtras>,
}

impl Node {
    /// A node with nothing but its id.
    pub fn new(id: impl Into<Id>) -> Self {
        Self {
            id: id.into(),
            label: None,
            width: None,
            height: None,
            shape: None,
            x: None,
            y: None,
            is_centred: false,
            class: None,
            colors: None,
            hidden: false,
            extras: Extras::default(),
        }
    }

    /// Whether it asks to stay where it is.
    pub(crate) fn is_pinned(&self) -> bool {
        self.extras.is_set() && self.extras.pinned == Some(true)
    }

    /// The caller settles the `id`. An unusable value is skipped with a remark.
    pub(crate) fn from_fields<Label: Into<String>, Any: AnyValue>(
        id: Id,
        fields: NodeFields<Label, Any>,
        extras: Extras<NodeExtras>,
        remarks: &mut Vec<Remark>,
    ) -> Self {
        Self {
            id,
            label: fields.label.map(Into::into),
            width: fields.width.map(f64::from),
            height: fields.height.map(f64::from),
            shape: fields.shape,
            x: fields.x.map(f64::from),
            y: fields.y.map(f64::from),
            class: fields.class.and_then(Any::into_string),
            colors: fields.colors,
            hidden: is_hidden(fields.hidden, remarks),
            is_centred: false,
            extras,
        }
    }
}

impl TryFrom<SplitObject<NodeFields<String, Loose>, Extras<NodeExtras>>> for Node {
    type Error = &'static str;

    fn try_from(mut sent: SplitObject<NodeFields<String, Loose>, Extras<NodeExtras>>) -> Result<Self, Self::Error> {
        let id = sent.main.id.take().ok_or("missing field `id`")?;
        let mut remarks = Vec::new();
        let mut node = Self::from_fields(id, sent.main, sent.picked, &mut remarks);
        node.extras.add_remarks(remarks);
        Ok(node)
    }
}

fn is_hidden(value: Option<impl AnyValue>, remarks: &mut Vec<Remark>) -> bool {
    let Some(value) = value else { return false };
    let is_hidden = value.into_bool();
    if is_hidden.is_none() {
        Remark::skipped("hidden", "true or false").add_to(remarks);
    }
    is_hidden == Some(true)
}

/// A connection from one node to another.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[serde(try_from = "SplitObject<EdgeFields<Id, String, Loose>, Extras<EdgeExtras>>")]
#[non_exhaustive]
pub struct Edge {
    /// The node it leaves.
    pub source: Id,
    /// The node it points to.
    pub target: Id,
    /// Echoed in the drawing.
    pub id: Option<Id>,
    /// Text on the edge; the layout makes room for it.
    pub label: Option<String>,
    /// For `flow`: among a node's outgoing edges, smaller leaves further left.
    pub order: Option<i64>,
    /// For `hierarchy`: `kind: "link"` makes it a dotted line, never the tree edge while its child has another parent.
    #[serde(default, rename = "kind")]
    #[schema(value_type = Option<String>)]
    pub is_link: bool,
    /// Echoed in the drawing, and added to the classes in SVG.
    pub class: Option<String>,
    /// Echoed in the drawing, and used in SVG.
    pub colors: Option<Colors>,
    /// It comes back, but takes no room and is not drawn.
    #[serde(default)]
    pub hidden: bool,
    /// More of its look.
    #[serde(flatten)]
    #[schema(value_type = EdgeExtras)]
    pub extras: Extras<EdgeExtras>,
    #[serde(default, rename = "sourceHandle")]
    #[schema(ignore)]
    pub(crate) leaves_port: bool,
    #[serde(default, rename = "targetHandle")]
    #[schema(ignore)]
    pub(crate) enters_port: bool,
}

impl Edge {
    /// An edge with nothing but its ends.
    pub fn new(source: impl Into<Id>, target: impl Into<Id>) -> Self {
        let source = source.into();
        let target = target.into();
        Self {
            source,
            target,
            id: None,
            label: None,
            order: None,
            is_link: false,
            class: None,
            colors: None,
            hidden: false,
            extras: Extras::default(),
            leaves_port: false,
            enters_port: false,
        }
    }

    /// An unusable value is skipped with a remark. Errors are worded as serde words its own.
    pub(crate) fn from_fields<End: Into<Id>, Label: Into<String>, Any: AnyValue>(
        fields: EdgeFields<End, Label, Any>,
        extras: Extras<EdgeExtras>,
        remarks: &mut Vec<Remark>,
    ) -> Result<Self, &'static str> {
        let order = match fields.order {
            None => None,
            Some(MaybeInteger::Integer(order)) => Some(order),
            Some(MaybeInteger::Fraction) => return Err("`order` must be an integer"),
        };
        Ok(Self {
            source: fields.source.ok_or("missing field `source`")?.into(),
            target: fields.target.ok_or("missing field `target`")?.into(),
            id: fields.id,
            label: fields.label.map(Into::into),
            order,
            is_link: fields.is_link,
            class: fields.class.and_then(Any::into_string),
            colors: fields.colors,
            hidden: is_hidden(fields.hidden, remarks),
            extras,
            leaves_port: fields.source_handle.is_some(),
            enters_port: fields.target_handle.is_some(),
        })
    }
}

impl TryFrom<SplitObject<EdgeFields<Id, String, Loose>, Extras<EdgeExtras>>> for Edge {
    type Error = &'static str;

    fn try_from(sent: SplitObject<EdgeFields<Id, String, Loose>, Extras<EdgeExtras>>) -> Result<Self, Self::Error> {
        let mut remarks = Vec::new();
        let mut edge = Self::from_fields(sent.main, sent.picked, &mut remarks)?;
        edge.extras.add_remarks(remarks);
        Ok(edge)
    }
}

/// A picture with points to be labelled from outside.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
#[serde(from = "SentFigure")]
#[non_exhaustive]
pub struct Figure {
    /// The picture's extent. Defaults to the image's size, or else to the sites' bounding box, padded so that the labels
    /// fit beside it. With `axes`, it is their range.
    #[serde(default)]
    #[schema(value_type = Option<FrameSchema>)]
    pub frame: Option<Rect>,
    /// The points, all within the frame.
    #[serde(default)]
    pub sites: Vec<Site>,
    #[serde(default, rename = "previous")]
    #[schema(ignore)]
    pub(crate) has_previous: bool,
    /// The frame's shape.
    #[serde(skip)]
    pub frame_extras: Extras<FrameExtras>,
    /// Its title and its image.
    #[serde(flatten)]
    #[schema(value_type = FigureExtras)]
    pub extras: Extras<FigureExtras>,
}

impl Figure {
    /// A figure of these sites.
    pub fn new(frame: Option<Rect>, sites: Vec<Site>) -> Self {
        Self { frame, sites, ..Self::default() }
    }
}

type SentFrame = SplitObject<FrameFields, Extras<FrameExtras>>;

type FigureObject = SplitObject<FigureFields<Site, SentFrame>, Extras<FigureExtras>>;

struct SentFigure(FigureObject);

impl<'de> Deserialize<'de> for SentFigure {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SplitObject::from_struct(deserializer, "Figure", &["frame", "sites", "previous"]).map(Self)
    }
}

impl From<SentFigure> for Figure {
    fn from(SentFigure(sent): SentFigure) -> Self {
        sent.into()
    }
}

impl From<FigureObject> for Figure {
    fn from(sent: FigureObject) -> Self {
        let FigureFields { frame, sites, has_previous } = sent.main;
        let mut figure = Self { sites, has_previous, extras: sent.picked, ..Self::default() };
        if let Some(SplitObject { main: FrameFields { x, y, width, height }, picked }) = frame {
            figure.frame = Some(Rect::new(x.into(), y.into(), width.into(), height.into()));
            figure.frame_extras = picked;
        }
        figure
    }
}

/// A point to be labelled.
#[derive(Debug, Clone, Deserialize, ToSchema)]
#[serde(from = "SentSite")]
#[non_exhaustive]
pub struct Site {
    /// Unique among the sites.
    pub id: Id,
    /// Position in the figure.
    #[schema(minimum = -1e9, maximum = 1e9)]
    pub x: f64,
    /// Position in the figure.
    #[schema(minimum = -1e9, maximum = 1e9)]
    pub y: f64,
    /// The label's text; defaults to the id.
    pub label: Option<String>,
    /// The label's width; measured when absent.
    #[schema(minimum = 0, maximum = 1e9)]
    pub width: Option<f64>,
    /// The label's height; measured when absent.
    #[schema(minimum = 0, maximum = 1e9)]
    pub height: Option<f64>,
    /// Its look.
    #[serde(flatten)]
    #[schema(value_type = SiteExtras)]
    pub extras: Extras<SiteExtras>,
}

impl Site {
    /// A site with nothing but its id and position.
    pub fn new(id: impl Into<Id>, x: f64, y: f64) -> Self {
        Self { id: id.into(), x, y, label: None, width: None, height: None, extras: Extras::default() }
    }
}

struct SentSite(SplitObject<SiteFields<String>, Extras<SiteExtras>>);

impl<'de> Deserialize<'de> for SentSite {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        SplitObject::from_struct(deserializer, "Site", &["id", "x", "y", "label", "width", "height"]).map(Self)
    }
}

impl From<SentSite> for Site {
    fn from(SentSite(sent): SentSite) -> Self {
        sent.into()
    }
}

impl<Label: Into<String>> From<SplitObject<SiteFields<Label>, Extras<SiteExtras>>> for Site {
    fn from(sent: SplitObject<SiteFields<Label>, Extras<SiteExtras>>) -> Self {
        let fields = sent.main;
        Self {
            extras: sent.picked,
            id: fields.id,
            x: fields.x.into(),
            y: fields.y.into(),
            label: fields.label.map(Into::into),
            width: fields.width.map(f64::from),
            height: fields.height.map(f64::from),
        }
    }
}
