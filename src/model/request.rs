//! What callers send.

use serde::Deserialize;
use utoipa::ToSchema;

use super::colors::Colors;
use super::deserialize::strict;
use super::extras::Extras;
use super::id::Id;
use super::look::{EdgeExtras, GraphExtras, NodeExtras};
use super::previous::Previous;
use crate::geometry::Rect;
use crate::geometry::shape::Shape;
use crate::support::limits;

/// A directed graph.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Graph {
    /// When absent, the nodes are taken from the edges in order of first mention.
    #[serde(default, deserialize_with = "strict::optional_objects::<_, _, { limits::NODES }>")]
    pub nodes: Option<Vec<Node>>,
    /// In a tree or hierarchy, edges point from parent to child.
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::EDGES }>")]
    pub edges: Vec<Edge>,
    /// For `hierarchy`, `flow` and `route`: an earlier drawing to stay near to. The other problems refuse it.
    #[serde(default, deserialize_with = "strict::optional_object")]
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

/// A box to be placed.
#[derive(Debug, Clone, Deserialize, ToSchema)]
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
    /// The point to snap for `grid`, and the top-left corner for `route`. Both require it; the others warn of it.
    #[schema(minimum = -1e9, maximum = 1e9)]
    pub x: Option<f64>,
    /// The point to snap for `grid`, and the top-left corner for `route`. Both require it; the others warn of it.
    #[schema(minimum = -1e9, maximum = 1e9)]
    pub y: Option<f64>,
    /// Echoed in the drawing, and added to the classes in SVG.
    pub class: Option<String>,
    /// Echoed in the drawing, and used in SVG.
    pub colors: Option<Colors>,
    /// It comes back, but takes no room and is not drawn. Its edges are hidden with it.
    #[serde(default, deserialize_with = "strict::is_true")]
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
}

/// A connection from one node to another.
#[derive(Debug, Clone, Deserialize, ToSchema)]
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
    #[serde(default, rename = "kind", deserialize_with = "strict::is_link")]
    #[schema(value_type = Option<String>)]
    pub is_link: bool,
    /// Echoed in the drawing, and added to the classes in SVG.
    pub class: Option<String>,
    /// Echoed in the drawing, and used in SVG.
    pub colors: Option<Colors>,
    /// It comes back, but takes no room and is not drawn.
    #[serde(default, deserialize_with = "strict::is_true")]
    pub hidden: bool,
    /// More of its look.
    #[serde(flatten)]
    #[schema(value_type = EdgeExtras)]
    pub extras: Extras<EdgeExtras>,
    #[serde(default, rename = "sourceHandle", deserialize_with = "strict::is_set")]
    #[schema(ignore)]
    pub(crate) leaves_port: bool,
    #[serde(default, rename = "targetHandle", deserialize_with = "strict::is_set")]
    #[schema(ignore)]
    pub(crate) enters_port: bool,
}

impl Edge {
    /// An edge with nothing but its ends.
    pub fn new(source: impl Into<Id>, target: impl Into<Id>) -> Self {
        let (source, target) = (source.into(), target.into());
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
}

/// A picture with points to be labelled from outside.
#[derive(Debug, Clone, Default, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Figure {
    /// The picture's extent. Defaults to the sites' bounding box, padded so that the labels fit beside it.
    #[serde(default, deserialize_with = "strict::optional_object")]
    pub frame: Option<Rect>,
    /// The points, all within the frame.
    #[serde(default, deserialize_with = "strict::objects::<_, _, { limits::SITES }>")]
    pub sites: Vec<Site>,
    #[serde(default, rename = "previous", deserialize_with = "strict::is_set")]
    #[schema(ignore)]
    pub(crate) has_previous: bool,
}

impl Figure {
    /// A figure of these sites.
    pub fn new(frame: Option<Rect>, sites: Vec<Site>) -> Self {
        Self { frame, sites, has_previous: false }
    }
}

/// A point to be labelled.
#[derive(Debug, Clone, Deserialize, ToSchema)]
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
}

impl Site {
    /// A site with nothing but its id and position.
    pub fn new(id: impl Into<Id>, x: f64, y: f64) -> Self {
        Self { id: id.into(), x, y, label: None, width: None, height: None }
    }
}
