//! Each problem's options. Their doc comments are also the OpenAPI descriptions and the command line's help.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::appearance::{Appearance, Theme};
use super::colors::Color;
use super::deserialize::strict;
use super::id::Id;
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size};
use crate::support::check;
use crate::support::error::Error;
use crate::support::limits::FONT_SIZES;

/// Declares an options struct with each field's default beside it.
macro_rules! options {
    ($(#[$meta:meta])* $name:ident { $($(#[$field_meta:meta])* $field:ident: $type:ty = $default:expr,)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, PartialEq, Serialize, Deserialize, ToSchema)]
        #[serde(default, deny_unknown_fields, rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$field_meta])* pub $field: $type,)*
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)* }
            }
        }
    };
}

/// Adds the options that all problems share.
macro_rules! problem_options {
    ($(#[$meta:meta])* $name:ident { $($fields:tt)* }) => {
        options! {
            $(#[$meta])*
            $name {
                $($fields)*
                /// The size of labels, from which missing sizes are measured. Edge labels are six sevenths of it.
                #[schema(minimum = 1, maximum = 1000)]
                font_size: f64 = Appearance::FONT_SIZE,
                /// The colours of the SVG.
                theme: Theme = Theme::Light,
                /// The ground of the picture in place of the theme's: a CSS colour, or `transparent`.
                background: Option<Color> = None,
            }
        }

        impl $name {
            pub(crate) fn text_appearance(&self) -> Result<Appearance, Error> {
                let font_size = check::between(self.font_size, FONT_SIZES, "/options/fontSize")?;
                Ok(Appearance { theme: self.theme, background: self.background, font_size, links: false, uniform_edges: false })
            }
        }
    };
}

/// Adds the options that all drawings of nodes and edges share.
macro_rules! node_options {
    ($(#[$meta:meta])* $name:ident { $($fields:tt)* }) => {
        problem_options! {
            $(#[$meta])*
            $name {
                $($fields)*
                /// Make each `href` that is http, https or relative a link in the SVG.
                links: bool = false,
            }
        }

        impl $name {
            pub(crate) fn appearance(&self) -> Result<Appearance, Error> {
                Ok(Appearance { links: self.links, ..self.text_appearance()? })
            }
        }
    };
}

/// Adds the options that all drawings in levels share. They are plain fields, since `serde(flatten)` would lose
/// the place of an error and accept unknown names.
macro_rules! graph_options {
    ($(#[$meta:meta])* $name:ident { $($fields:tt)* }) => {
        node_options! {
            $(#[$meta])*
            $name {
                $($fields)*
                /// Where edges point.
                direction: Direction = Direction::Down,
                /// Least distance between neighbours in a level.
                #[schema(minimum = 0, maximum = 1e9)]
                node_gap: f64 = 20.0,
                /// Least distance between levels.
                #[schema(minimum = 0, maximum = 1e9)]
                level_gap: f64 = 40.0,
                /// How edges are drawn.
                edge_style: EdgeStyle = EdgeStyle::Orthogonal,
                /// The area to fit, by rearranging. Coordinates are never scaled; `stats.scale` is the zoom that a viewer needs.
                canvas: Option<Size> = None,
            }
        }

        impl $name {
            pub(crate) fn style(&self) -> Result<Style, Error> {
                Ok(Style {
                    direction: self.direction,
                    node_gap: check::length(self.node_gap, "/options/nodeGap")?,
                    level_gap: check::length(self.level_gap, "/options/levelGap")?,
                    edges: self.edge_style,
                })
            }
        }
    };
}

/// Adds the options of the drawings in levels whose default method is a local search.
macro_rules! search_options {
    ($(#[$meta:meta])* $name:ident { $($fields:tt)* }) => {
        graph_options! {
            $(#[$meta])*
            $name {
                $($fields)*
                /// How hard the default method tries. `fast` and `normal` are fixed amounts of work; `best` uses the whole budget.
                effort: Effort = Effort::Normal,
            }
        }
    };
}

/// Declares an option's choices.
macro_rules! choices {
    ($(#[$meta:meta])* $name:ident { $($variants:tt)* }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum $name { $($variants)* }
    };
}

/// The shared options of a drawing in levels, validated.
#[derive(Debug, Clone, Copy)]
pub struct Style {
    pub direction: Direction,
    pub node_gap: f64,
    pub level_gap: f64,
    pub edges: EdgeStyle,
}

choices! {
    /// How edges are drawn.
    EdgeStyle {
        /// Horizontal and vertical segments.
        Orthogonal,
        /// Segments at any angle.
        Straight,
        /// Smooth curves.
        Curved,
    }
}

graph_options! {
    /// Options of the tree layout.
    TreeOptions {
        /// `exact` searches until the least breadth is proved or the budget ends, `auto` for a moment, `tidy` not at all.
        method: TreeMethod = TreeMethod::Auto,
        /// Draw identical subtrees identically. Turning this off can save breadth.
        congruent: bool = true,
        /// Put all nodes of equal depth on one line.
        align_levels: bool = false,
        /// Start all leaves on one line.
        align_leaves: bool = false,
        /// Share the root's children between its two sides, as in a mind map.
        both_sides: bool = false,
        /// Show only these nodes and their ancestors.
        view: Option<View> = None,
    }
}

choices! {
    /// How a tree is laid out.
    TreeMethod {
        /// The exact search, on a small fixed amount of work.
        Auto,
        /// The least breadth, by integer programming.
        Exact,
        /// Subtrees packed by their contours.
        Tidy,
    }
}

search_options! {
    /// Options of the hierarchy layout.
    HierarchyOptions {
        /// `search` finds short links, `cluster` is a quick rule for them, and `fixed` keeps the order of the edges.
        method: HierarchyMethod = HierarchyMethod::Search,
        /// Show only these nodes and their ancestors.
        view: Option<View> = None,
    }
}

options! {
    /// The nodes to show: all that any of these selects, and their ancestors.
    View {
        /// This many with the most descendants.
        #[schema(maximum = 4294967295u32)]
        top: Option<u32> = None,
        /// These.
        focus: Vec<Id> = Vec::new(),
        /// Those whose label or one of whose `aliases` contains this, in any case. They come back as `matched`.
        search: Option<String> = None,
        /// These and their children.
        expand: Vec<Id> = Vec::new(),
        /// These and their descendants.
        below: Vec<Id> = Vec::new(),
        /// How many levels of descendants `below` selects. Without `below`, it selects so many under the roots.
        #[schema(maximum = 4294967295u32)]
        depth: Option<u32> = None,
    }
}

choices! {
    /// How a hierarchy's children are ordered.
    HierarchyMethod {
        /// By annealing the length of the links.
        Search,
        /// Linked subtrees side by side.
        Cluster,
        /// In the order of the edges.
        Fixed,
    }
}

search_options! {
    /// Options of the flow layout.
    FlowOptions {
        /// `layered` reduces crossings and keeps the drawing compact. `partition` shares out each level evenly.
        method: FlowMethod = FlowMethod::Layered,
        /// Ids along edges: the flow to keep straight and in the middle.
        main_path: Vec<Id> = Vec::new(),
        /// Take each edge's `order` from its place in the request, unless it has one.
        keep_order: bool = false,
        /// Where two or more nodes all point to the same two or more, draw one junction. By default only
        /// `partition` does.
        bundle: Option<bool> = None,
        /// Where edges that close a cycle run. Defaults to `near`; in `partition` it is always `outside`.
        back_edges: Option<BackEdges> = None,
        /// Sets of ids. Each set shares a level.
        same_level: Vec<Vec<Id>> = Vec::new(),
        /// Ids of nodes that no other node is above.
        first_level: Vec<Id> = Vec::new(),
        /// Ids of nodes that no other node is below.
        last_level: Vec<Id> = Vec::new(),
        /// Ids of outermost groups, which become swimlanes in this order.
        lanes: Vec<Id> = Vec::new(),
        /// Whether edges into one node, or out of one, share a trunk and one arrowhead. `auto` merges them where they
        /// would not fit apart; `never` makes a measured node larger instead.
        merge: Merge = Merge::Auto,
    }
}

choices! {
    /// When edges of one node that are drawn alike share a trunk.
    Merge {
        /// Where they would not fit apart.
        Auto,
        /// Wherever they can.
        Always,
        /// Nowhere.
        Never,
    }
}

choices! {
    /// How a flow is laid out.
    FlowMethod {
        /// Few crossings, short edges and little area.
        Layered,
        /// Levels shared out evenly.
        Partition,
    }
}

choices! {
    /// How much work a search does.
    Effort {
        /// A little.
        Fast,
        /// Enough for most of the gain.
        Normal,
        /// Until the budget ends, or nothing is left to gain.
        Best,
    }
}

choices! {
    /// Where edges that close a cycle run.
    BackEdges {
        /// Between the nodes, like other edges.
        Near,
        /// Along the drawing's flanks.
        Outside,
    }
}

node_options! {
    /// Options of the network layout.
    NetworkOptions {
        /// `stress` makes distances in the picture follow those in the graph.
        method: NetworkMethod = NetworkMethod::Stress,
        /// The wished length of an edge, from centre to centre. An edge's `length` is a multiple of it. By default it
        /// suits the boxes.
        #[schema(minimum = 0.01, maximum = 1e9)]
        edge_length: Option<f64> = None,
        /// Least distance between nodes.
        #[schema(minimum = 0, maximum = 1e9)]
        node_gap: f64 = 20.0,
        /// Route the edges round the nodes, in this style. Without it they are straight, and may pass behind nodes.
        edge_style: Option<EdgeStyle> = None,
        /// The area to fit, by turning and packing. Coordinates are never scaled; `stats.scale` is the zoom that a viewer needs.
        canvas: Option<Size> = None,
    }
}

choices! {
    /// How a network is laid out.
    NetworkMethod {
        /// Stochastic gradient descent on stress.
        Stress,
    }
}

node_options! {
    /// Options of edge routing.
    RouteOptions {
        /// `search` weighs length, bends and crossings for each edge in turn.
        method: RouteMethod = RouteMethod::Search,
        /// How edges are drawn.
        edge_style: EdgeStyle = EdgeStyle::Orthogonal,
        /// How far routes keep from nodes, where there is room.
        #[schema(minimum = 0, maximum = 1e9)]
        clearance: f64 = 10.0,
        /// How far routes keep from each other, where there is room.
        #[schema(minimum = 0, maximum = 1e9)]
        edge_gap: f64 = 8.0,
        /// Ids of outermost groups that any edge may pass through, as it does through swimlanes.
        lanes: Vec<Id> = Vec::new(),
    }
}

choices! {
    /// How edges are routed.
    RouteMethod {
        /// A* on the lines round the nodes, and then nudging.
        Search,
    }
}

node_options! {
    /// Options of grid snapping.
    GridOptions {
        /// `ordered` is compact and no two points change sides. `nearest` moves them least. `expansion` grows the drawing
        /// point by point. `tiles` makes a tile map, and is the default for GeoJSON and for a table of places.
        method: GridMethod = GridMethod::Ordered,
        /// The distance between grid lines: one number, or a width and a height. By default one that suits the points.
        #[serde(deserialize_with = "strict::square_or_size")]
        #[schema(value_type = Option<CellSize>)]
        cell: Option<Size> = None,
        /// The grid point of column 0 and row 0.
        #[schema(min_items = 2, max_items = 2)]
        origin: [f64; 2] = [0.0; 2],
        /// The point of a box that goes to a grid point.
        anchor: Anchor = Anchor::Corner,
        /// For `nearest`: a board from the origin that all nodes must stay on.
        grid_size: Option<GridSize> = None,
        /// Give each node the point that it came `from`, which the SVG then shows.
        show_moves: bool = false,
        /// For `expansion`: join neighbouring columns or rows wherever no two nodes would meet.
        fold: bool = true,
        /// Route all edges in this style. Without it they are straight, and only bend round a node that is in their way.
        edge_style: Option<EdgeStyle> = None,
    }
}

/// One number for a square cell, or a width and a height.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "it is only a schema")]
enum CellSize {
    Oblong(Size),
    Square(f64),
}

/// A number of columns and rows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields, expecting = "an object with `columns` and `rows`")]
#[non_exhaustive]
pub struct GridSize {
    /// Along x.
    pub columns: u32,
    /// Along y.
    pub rows: u32,
}

impl GridSize {
    /// A board of this many columns and rows.
    pub const fn new(columns: u32, rows: u32) -> Self {
        Self { columns, rows }
    }
}

choices! {
    /// How points are snapped.
    GridMethod {
        /// Few columns and rows, with every pair on its own sides.
        Ordered,
        /// The least total squared movement.
        Nearest,
        /// A sequence of growing bounding boxes.
        Expansion,
        /// A compact map in which neighbours touch.
        Tiles,
    }
}

choices! {
    /// The point of a box that is snapped.
    Anchor {
        /// Its top-left corner.
        Corner,
        /// Its centre.
        Center,
    }
}

impl Anchor {
    /// The share of a box's width that is left of it, and of its height above it.
    pub(crate) fn share(self) -> f64 {
        if self == Self::Center { 0.5 } else { 0.0 }
    }
}

node_options! {
    /// Options of boundary labelling.
    LabelsOptions {
        /// `exact` searches for the least longest leader, and proves it. `cluster` moves blocks of touching labels.
        method: LabelsMethod = LabelsMethod::Exact,
        /// What to make short: the `longest` leader and then the total, or the `total`.
        objective: Objective = Objective::Longest,
        /// The sides that labels may stand on: any of `right`, `left`, `top` and `bottom`.
        #[schema(min_items = 1)]
        sides: Vec<Side> = vec![Side::Right],
        /// `po` runs along the side and then out to it; `opo` runs out, along a gutter and out again.
        leader: Leader = Leader::Po,
        /// Least distance between labels.
        #[schema(minimum = 0, maximum = 1e9)]
        label_gap: f64 = 2.0,
        /// How near a leader's outward run may pass another site. Without it, which in Rust is 0, leaders keep 4 from other
        /// sites and from each other wherever there is room.
        #[serde(deserialize_with = "strict::not_zero", skip_serializing_if = "strict::is_zero")]
        #[schema(minimum = 0.01, maximum = 1e9)]
        clearance: f64 = 0.0,
        /// `frame` keeps labels within the side's length where they fit; `free` lets them pass its ends.
        span: Span = Span::Frame,
        /// `x` and `y` are data: they are scaled to suit the labels, with y upwards, and axes are drawn. By default that is
        /// so for a table whose sites would otherwise make no readable picture.
        axes: Option<bool> = None,
    }
}

choices! {
    /// How labels are placed.
    LabelsMethod {
        /// The least longest leader, by a recursion on the farthest site.
        Exact,
        /// Blocks of touching labels, each placed at its best offset.
        Cluster,
    }
}

choices! {
    /// What a labelling makes short.
    Objective {
        /// The longest leader, and then all together.
        Longest,
        /// All leaders together.
        Total,
    }
}

choices! {
    /// The shape of leaders.
    Leader {
        /// Along the side, then out to it.
        Po,
        /// Out of the frame, along a gutter, then out to the label.
        Opo,
        /// One segment.
        Straight,
    }
}

choices! {
    /// How far labels may slide along a side.
    Span {
        /// Within the side's length.
        Frame,
        /// Any distance.
        Free,
    }
}
