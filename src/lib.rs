//! Diagram layout: trees, hierarchies, flowcharts, networks, edge routing, grid snapping and boundary labels.
//!
//! Each function takes an input, its options and a [`Budget`], and returns a drawing or an [`Error`] that names the
//! place and the remedy. Inputs and options deserialise from the JSON of the HTTP service, and drawings serialise to it.
//!
//! ```
//! use haichi::{Budget, Direction, Edge, Graph, TreeOptions};
//!
//! let graph = Graph::from_edges(vec![Edge::new("CEO", "Sales"), Edge::new("CEO", "Research")]);
//! let mut options = TreeOptions::default();
//! options.direction = Direction::Right;
//!
//! let drawing = haichi::tree(&graph, &options, Budget::default())?;
//! assert!(drawing.stats.optimal);
//! assert!(drawing.nodes[0].x < drawing.nodes[1].x);
//! assert!(drawing.to_svg().starts_with("<svg"));
//! # Ok::<(), haichi::Error>(())
//! ```
//!
//! The layouts and SVG need no feature. With `default-features = false`, choose from these:
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `formats` | `Diagram`, which lays out a text in DOT, Mermaid, ELK, JSON or CSV |
//! | `png` | `to_png` on every drawing |
//! | `server` (default) | Both of those, and the `haichi` binary. Only this has HTTP and async dependencies |

#![forbid(unsafe_code)]

#[cfg(feature = "server")]
#[doc(hidden)]
pub mod cli;
mod formats;
mod geometry;
mod graph;
mod layout;
mod model;
#[cfg(feature = "formats")]
mod pipeline;
#[cfg(feature = "server")]
mod server;
mod support;
mod text;

#[cfg(feature = "png")]
pub use formats::png::{Png, PngOptions};
#[cfg(feature = "formats")]
pub use formats::syntax::Syntax;
pub use geometry::direction::Direction;
pub use geometry::shape::{Arrow, Shape};
pub use geometry::{Point, Rect, Side, Size};
pub use model::appearance::{Appearance, Theme};
pub use model::colors::{Color, Colors};
pub use model::details::{Caption, EdgeDetails, NodeDetails, ScaleBar};
pub use model::drawing::{
    Drawing, EdgeKind, GridDrawing, GridNode, LabelsDrawing, PlacedGroup, PlacedLabel, PlacedNode, RoutedEdge,
};
pub use model::extras::Extras;
pub use model::figure::{
    Backdrop, FigureExtras, FrameExtras, FrameShape, LabelDetails, PlacedImage, PlacedOutline, Plot, PlotAxis,
    SiteExtras, Tick,
};
pub use model::group::Group;
pub use model::id::Id;
pub use model::legend::{Legend, LegendEntry, LegendSymbol};
pub use model::look::{EdgeExtras, GraphExtras, NodeExtras};
pub use model::markup::{Align, Run, StyledLine, TextStyle};
pub use model::options::{
    Anchor, BackEdges, EdgeStyle, Effort, FlowMethod, FlowOptions, GridMethod, GridOptions, GridSize, HierarchyMethod,
    HierarchyOptions, LabelsMethod, LabelsOptions, Leader, Merge, NetworkMethod, NetworkOptions, Objective,
    RouteMethod, RouteOptions, Span, TreeMethod, TreeOptions, View,
};
pub use model::port::{PlacedPort, Port};
pub use model::previous::Previous;
pub use model::request::{Edge, Figure, Graph, Node, Site};
pub use model::stats::{FlowStats, GridStats, HierarchyStats, LabelsStats, NetworkStats, RouteStats, TreeStats};
pub use model::table::{Cell, Row};
pub use model::warning::{Warning, WarningCode};
#[cfg(feature = "formats")]
pub use pipeline::diagram::Diagram;
#[cfg(fuzzing)]
pub use pipeline::fuzz::fuzz;
pub use support::budget::Budget;
pub use support::error::{Error, ErrorCode};

/// Runs the examples of the manual as tests.
#[cfg(all(doctest, feature = "server"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryGuide;

/// Draws a tree or forest as narrowly as its rules allow. Fails if a node has two parents or lies on a cycle.
pub fn tree(graph: &Graph, options: &TreeOptions, budget: Budget) -> Result<Drawing<TreeStats>, Error> {
    layout::tree::layout(graph, options, &budget)
}

/// Draws an acyclic graph as a tree, with short links from further parents. Fails on a cycle.
pub fn hierarchy(graph: &Graph, options: &HierarchyOptions, budget: Budget) -> Result<Drawing<HierarchyStats>, Error> {
    layout::hierarchy::layout(graph, options, &budget)
}

/// Draws any directed graph in levels, so that its flow reads at a glance.
pub fn flow(graph: &Graph, options: &FlowOptions, budget: Budget) -> Result<Drawing<FlowStats>, Error> {
    layout::flow::layout(graph, options, &budget)
}

/// Draws a graph with no direction, so that distance in the picture follows distance in the graph.
pub fn network(graph: &Graph, options: &NetworkOptions, budget: Budget) -> Result<Drawing<NetworkStats>, Error> {
    layout::network::layout(graph, options, &budget)
}

/// Draws the edges between nodes that stay where they are. Each must have `x` and `y`.
pub fn route(graph: &Graph, options: &RouteOptions, budget: Budget) -> Result<Drawing<RouteStats>, Error> {
    layout::route::layout(graph, options, &budget)
}

/// Moves each node to a grid point of its own. A graph without positions is placed as by [`network`] first.
pub fn grid(graph: &Graph, options: &GridOptions, budget: Budget) -> Result<GridDrawing, Error> {
    layout::grid::layout(graph, options, &budget)
}

/// Places a label for each site beside the figure, with leaders that do not cross.
pub fn labels(figure: &Figure, options: &LabelsOptions, budget: Budget) -> Result<LabelsDrawing, Error> {
    layout::labels::layout(figure, options, &budget)
}
