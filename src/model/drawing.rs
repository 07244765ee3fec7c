//! What callers get back. A drawing holds all that is needed to draw it.

use serde::Serialize;
use utoipa::ToSchema;

use super::appearance::Appearance;
use super::colors::Colors;
use super::details::{Caption, EdgeDetails, NodeDetails, ScaleBar};
use super::extras::Extras;
use super::figure::{FrameShape, LabelDetails, PlacedImage, PlacedOutline, Plot};
use super::id::Id;
use super::legend::Legend;
use super::options::Anchor;
use super::previous::{Previous, PreviousEdge, PreviousKind, PreviousNode};
use super::request::{Edge, Node};
use super::stats::{GridStats, LabelsStats};
use super::warning::Warning;
use crate::geometry::direction::Direction;
use crate::geometry::shape::Shape;
use crate::geometry::{Point, Rect, Side, Size};

/// A drawing of a graph in levels.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct Drawing<Stats> {
    /// Holds everything drawn.
    pub bounds: Rect,
    /// The heading, if one was sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub title: Option<Caption>,
    /// In request order.
    pub nodes: Vec<PlacedNode>,
    /// In a flow: all groups, each after its parent.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<PlacedGroup>,
    /// In request order.
    pub edges: Vec<RoutedEdge>,
    /// What the looks of the edges stand for, if they have a `relation`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub legend: Option<Legend>,
    /// In a tree whose edges have a `length`.
    #[serde(rename = "scaleBar", skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub scale_bar: Option<ScaleBar>,
    /// How it is meant to look.
    pub appearance: Appearance,
    /// The problem's own figures.
    pub stats: Stats,
    /// Whatever was dropped, guessed or not honoured.
    pub warnings: Vec<Warning>,
    /// With `previous`: the nodes that are new or have moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub changed: Option<Vec<Id>>,
    /// With `previous`: its nodes that are not in this drawing.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub removed: Option<Vec<Id>>,
}

impl<Stats> Drawing<Stats> {
    pub(crate) fn scale_on(&self, canvas: Option<Size>) -> Option<f64> {
        canvas.map(|canvas| self.bounds.size().zoom_to_fit(canvas))
    }
}

/// A node in its place.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PlacedNode {
    /// As sent.
    pub id: Id,
    /// The box's left side.
    pub x: f64,
    /// The box's top side.
    pub y: f64,
    /// As sent, or measured.
    pub width: f64,
    /// As sent, or measured.
    pub height: f64,
    /// The outline within the box.
    pub shape: Shape,
    /// As sent, or the id.
    pub label: String,
    /// The label, wrapped.
    pub lines: Vec<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub class: Option<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
    /// With a `view`: how many of its children are not shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub hidden_children: Option<usize>,
    /// As sent. It has no place of its own, and no size unless one was sent.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hidden: bool,
    /// More of its look.
    #[serde(flatten)]
    #[schema(value_type = NodeDetails)]
    pub extras: Extras<NodeDetails>,
}

impl PlacedNode {
    /// With what was sent, and nothing that a layout adds.
    pub(crate) fn echoing(sent: &Node) -> Self {
        Self {
            id: sent.id.clone(),
            x: 0.0,
            y: 0.0,
            width: sent.width.unwrap_or(0.0),
            height: sent.height.unwrap_or(0.0),
            shape: sent.shape.unwrap_or_default(),
            label: sent.label.clone().unwrap_or_else(|| sent.id.to_string()),
            lines: Vec::new(),
            class: sent.class.clone(),
            colors: sent.colors,
            hidden_children: None,
            extras: Extras::echoing_node(&sent.extras),
            hidden: false,
        }
    }

    pub(crate) fn rect(&self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }
}

/// A group in its place.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct PlacedGroup {
    /// As sent.
    pub id: Id,
    /// The box's left side.
    pub x: f64,
    /// The box's top side.
    pub y: f64,
    /// Extent along x.
    pub width: f64,
    /// Extent along y.
    pub height: f64,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub label: Option<String>,
    /// The label, wrapped.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<String>,
    /// Where the label goes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub label_box: Option<Rect>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub direction: Option<Direction>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub class: Option<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
    /// Its parent, its ports, and more of its look.
    #[serde(flatten)]
    #[schema(value_type = NodeDetails)]
    pub extras: Extras<NodeDetails>,
}

impl PlacedGroup {
    pub(crate) fn rect(&self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }
}

/// An edge with its route.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct RoutedEdge {
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub id: Option<Id>,
    /// As sent.
    pub source: Id,
    /// As sent.
    pub target: Id,
    /// The edge's role in a hierarchy or flow.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub kind: Option<EdgeKind>,
    /// From the source's outline to the target's. A curve is followed to within 1 unit.
    #[schema(value_type = Vec<[f64; 2]>)]
    pub points: Vec<Point>,
    /// The same route as SVG path data.
    pub path: String,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub label: Option<String>,
    /// The label, wrapped.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<String>,
    /// Where the label goes.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub label_box: Option<Rect>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub class: Option<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
    /// The edge is on a flow's main path.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub main: bool,
    /// Edges with the same number share a junction.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub bundle: Option<usize>,
    /// The point through which all edges of the bundle pass.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<[f64; 2]>, nullable = false)]
    pub junction: Option<Point>,
    /// It, or one of its nodes, was sent as hidden. Its route has no length.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hidden: bool,
    /// More of its look.
    #[serde(flatten)]
    #[schema(value_type = EdgeDetails)]
    pub extras: Extras<EdgeDetails>,
}

impl RoutedEdge {
    /// With what was sent, and nothing that a layout adds.
    pub(crate) fn echoing(sent: &Edge) -> Self {
        Self {
            id: sent.id.clone(),
            source: sent.source.clone(),
            target: sent.target.clone(),
            kind: None,
            points: Vec::new(),
            path: String::new(),
            label: sent.label.clone(),
            lines: Vec::new(),
            label_box: None,
            class: sent.class.clone(),
            colors: sent.colors,
            main: false,
            bundle: None,
            junction: None,
            extras: Extras::echoing_edge(&sent.extras),
            hidden: false,
        }
    }
}

/// An edge's role. Later releases may add kinds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EdgeKind {
    /// In a hierarchy: from the parent that the child hangs below.
    Tree,
    /// In a hierarchy: from a further parent.
    Link,
    /// In a flow: with the direction.
    Forward,
    /// In a flow: against the direction. It closes a cycle, of nodes or of groups, or yields to a wish about levels.
    Back,
    /// In a flow: from a node to itself.
    Loop,
    /// In a flow: within one level.
    Flat,
}

/// Nodes snapped to a grid.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct GridDrawing {
    /// Holds everything drawn.
    pub bounds: Rect,
    /// The distances between grid lines.
    pub cell: Size,
    /// The grid point of column 0 and row 0.
    #[schema(value_type = [f64; 2])]
    pub origin: Point,
    /// The point of a box that is on its grid point.
    pub anchor: Anchor,
    /// The heading, if one was sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub title: Option<Caption>,
    /// In request order.
    pub nodes: Vec<GridNode>,
    /// In request order. Without `edgeStyle` they are straight, unless a node is in their way.
    pub edges: Vec<RoutedEdge>,
    /// What the colours stand for, if nodes have a `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub legend: Option<Legend>,
    /// How it is meant to look.
    pub appearance: Appearance,
    /// The problem's own figures.
    pub stats: GridStats,
    /// Whatever was dropped, guessed or not honoured.
    pub warnings: Vec<Warning>,
}

/// A node on its own grid point. One that was sent with no size, shape or label is a bare point and has none here.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct GridNode {
    /// As sent.
    pub id: Id,
    /// A box's left side. It is on the grid, unless the `anchor` is the centre.
    pub x: f64,
    /// A box's top side. It is on the grid, unless the `anchor` is the centre.
    pub y: f64,
    /// Of its grid point, in cells from the origin.
    pub column: i64,
    /// Of its grid point, in cells from the origin.
    pub row: i64,
    /// With `showMoves`: where its anchor was. For `tiles`, the true map is stretched over the grid.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<[f64; 2]>, nullable = false)]
    pub from: Option<Point>,
    /// As sent, or measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub width: Option<f64>,
    /// As sent, or measured.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub height: Option<f64>,
    /// The outline within the box.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub shape: Option<Shape>,
    /// As sent, or the id.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub label: Option<String>,
    /// The label, wrapped.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<String>,
    /// As sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub class: Option<String>,
    /// As sent, with a `fill` from the legend if nodes have a `value`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
    /// As sent. It is on its nearest grid point, which it may share.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hidden: bool,
    /// More of its look.
    #[serde(flatten)]
    #[schema(value_type = NodeDetails)]
    pub extras: Extras<NodeDetails>,
}

impl GridNode {
    /// Of the dot that stands for a bare point. Where no node has a box, it is drawn to the scale of the grid.
    pub(crate) fn dot_radius(cell: Size, has_boxes: bool, has_edges: bool) -> f64 {
        const AMONG_BOXES: f64 = 3.0;
        const SHARE_OF_CELL: f64 = 0.3;
        /// Edges need room to pass between neighbouring dots.
        const SHARE_AMONG_EDGES: f64 = 0.15;
        if has_boxes {
            return AMONG_BOXES;
        }
        cell.width.min(cell.height) * if has_edges { SHARE_AMONG_EDGES } else { SHARE_OF_CELL }
    }

    /// With what was sent, and nothing that a layout adds.
    pub(crate) fn echoing(sent: &Node) -> Self {
        Self {
            id: sent.id.clone(),
            x: 0.0,
            y: 0.0,
            column: 0,
            row: 0,
            from: None,
            extras: Extras::echoing_node(&sent.extras),
            width: sent.width,
            height: sent.height,
            shape: sent.shape,
            label: sent.label.clone(),
            lines: Vec::new(),
            class: sent.class.clone(),
            colors: sent.colors,
            hidden: false,
        }
    }

    pub(crate) fn rect(&self) -> Rect {
        Rect::new(self.x, self.y, self.width.unwrap_or(0.0), self.height.unwrap_or(0.0))
    }
}

/// Labels beside a figure, in the figure's coordinates.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct LabelsDrawing {
    /// Holds the frame, the labels and the title.
    pub bounds: Rect,
    /// As sent, or the default.
    pub frame: Rect,
    /// The frame's `shape`, unless it is `box`.
    #[serde(rename = "frameShape", skip_serializing_if = "FrameShape::is_box")]
    pub frame_shape: FrameShape,
    /// The heading, if one was sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub title: Option<Caption>,
    /// The image behind the sites, if one was sent.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub figure: Option<PlacedImage>,
    /// The sites were places, and have been projected and scaled.
    #[serde(rename = "isMap", skip_serializing_if = "std::ops::Not::not")]
    pub is_map: bool,
    /// The features of the GeoJSON that was sent as `figure`.
    #[serde(rename = "baseMap", skip_serializing_if = "Vec::is_empty")]
    pub base_map: Vec<PlacedOutline>,
    /// The axes, if `x` and `y` were data.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub plot: Option<Plot>,
    /// In request order.
    pub labels: Vec<PlacedLabel>,
    /// How it is meant to look.
    pub appearance: Appearance,
    /// The problem's own figures.
    pub stats: LabelsStats,
    /// Whatever was dropped, guessed or not honoured.
    pub warnings: Vec<Warning>,
}

/// A site's label and its leader.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct PlacedLabel {
    /// The site's id.
    pub id: Id,
    /// The label's left side.
    pub x: f64,
    /// The label's top side.
    pub y: f64,
    /// As sent, or measured.
    pub width: f64,
    /// As sent, or measured.
    pub height: f64,
    /// The side of the frame that it stands on.
    pub side: Side,
    /// As sent, or the id.
    pub label: String,
    /// The label, wrapped.
    pub lines: Vec<String>,
    /// The leader, from the site to the middle of the label's inner edge.
    #[schema(value_type = Vec<[f64; 2]>)]
    pub points: Vec<Point>,
    /// The same leader as SVG path data.
    pub path: String,
    /// Its look, and its feature on a map.
    #[serde(flatten)]
    #[schema(value_type = LabelDetails)]
    pub extras: Extras<LabelDetails>,
}

impl PlacedLabel {
    pub(crate) fn rect(&self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }
}

impl<Stats> From<&Drawing<Stats>> for Previous {
    fn from(drawing: &Drawing<Stats>) -> Self {
        let nodes = drawing.nodes.iter().map(|node| {
            let rect = Rect::new(node.x, node.y, node.width, node.height);
            PreviousNode::of(&node.id, rect, node.extras.parent_id.as_ref(), node.hidden)
        });
        let groups = drawing.groups.iter().map(|group| {
            PreviousNode::of(&group.id, Rect::new(group.x, group.y, group.width, group.height), None, false)
        });
        let edges = drawing.edges.iter().map(|edge| PreviousEdge {
            source: edge.source.clone(),
            target: edge.target.clone(),
            kind: match edge.kind {
                Some(EdgeKind::Link) => PreviousKind::Link,
                Some(EdgeKind::Forward) => PreviousKind::Forward,
                _ => PreviousKind::Other,
            },
            points: edge.points.clone(),
            path: edge.path.contains('C').then(|| edge.path.clone()),
            label_box: edge.label_box,
            hidden: edge.hidden,
            remarks: Vec::new(),
        });
        Self { nodes: nodes.collect(), edges: edges.collect(), groups: groups.collect() }
    }
}
