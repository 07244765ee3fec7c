//! The layout options of one element of an ELK graph. Defaults are those of elkjs 0.13.

use crate::geometry::direction::Direction;
use crate::geometry::{Point, Side, Size};
use crate::model::extras::fields;
use crate::model::framing::Insets;
use crate::model::options::EdgeStyle;

/// Between nodes, between levels, and between components.
pub const GAP: f64 = 20.0;
/// `stress.desiredEdgeLength`.
pub const EDGE_LENGTH: f64 = 100.0;
/// Of the block in which components are packed.
pub const ASPECT_RATIO: f64 = 1.6;
/// Between a node's border and its children, for `layered` and for `mrtree`.
const PADDING: f64 = 12.0;
const TREE_PADDING: f64 = 20.0;
/// `spacing.portPort`, `spacing.labelNode` and `spacing.edgeLabel`.
const PORT_GAP: f64 = 10.0;
const LABEL_GAP: f64 = 5.0;
const EDGE_LABEL_GAP: f64 = 2.0;
/// In place of an extent of `nodeSize.minimum` that is missing or 0.
const MINIMUM_EXTENT: f64 = 20.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct ElkSettings {
    // For what is in a node.
    pub algorithm: Algorithm,
    pub direction: Option<Direction>,
    pub edge_style: Option<EdgeStyle>,
    pub includes_children: Option<bool>,
    pub merges_edges: bool,
    pub centres_levels: bool,
    pub aspect_ratio: Option<f64>,
    pub separates_components: Option<bool>,
    pub padding: Option<Insets>,
    /// The shares of the spare width and height that lie before the members.
    pub content_alignment: Point,
    pub shape_origin: Option<CoordinateOrigin>,
    pub edge_origin: Option<CoordinateOrigin>,

    // Spacings, also for what is in a node. `base_gap` scales the defaults of the next five.
    pub base_gap: Option<f64>,
    pub node_gap: Option<f64>,
    pub level_gap: Option<f64>,
    pub bend_gap: Option<f64>,
    pub track_gap: Option<f64>,
    pub component_gap: Option<f64>,
    pub port_gap: Option<f64>,
    pub label_gap: Option<f64>,
    pub edge_label_gap: Option<f64>,

    // For a node.
    pub individual: IndividualSpacings,
    /// In place of `x` and `y`, for the algorithm `fixed`.
    pub position: Option<Point>,
    pub layer_constraint: Option<LayerConstraint>,
    pub port_constraints: PortConstraints,
    pub port_alignment: Option<Alignment>,
    /// For each of `Side::ALL`.
    pub side_alignments: [Option<Alignment>; 4],
    pub port_labels: PortLabels,
    pub label_padding: Option<Insets>,
    pub sizing: Sizing,
    pub minimum_size: Size,
    pub has_fixed_size: bool,

    // For `network`: the wished length of an edge, or of all in the root, and whether a node stays where it is.
    pub edge_length: Option<f64>,
    pub is_pinned: bool,

    // For a port.
    pub side: Option<Side>,
    pub index: Option<i64>,
    pub border_offset: Option<f64>,
    pub anchor: Option<Point>,

    // For a label, or for all those of a node or an edge.
    pub placement: Option<LabelPlacement>,
    pub edge_label_place: Option<EdgeLabelPlace>,
    pub is_inline: Option<bool>,
}

fields!(ElkSettings);

impl ElkSettings {
    /// Fills in where the defaults of `mrtree` differ from those of `layered`.
    pub fn take_tree_defaults(&mut self) {
        self.direction.get_or_insert(Direction::Down);
        self.edge_style.get_or_insert(EdgeStyle::Straight);
        self.padding.get_or_insert(Insets::all(TREE_PADDING));
        self.level_gap = self.level_gap.or(self.node_gap);
    }

    pub fn padding(&self) -> Insets {
        self.padding.unwrap_or(Insets::all(PADDING))
    }

    pub fn node_gap(&self) -> Option<f64> {
        self.node_gap.or(self.base_gap)
    }

    pub fn level_gap(&self) -> Option<f64> {
        self.level_gap.or(self.base_gap)
    }

    pub fn component_gap(&self) -> Option<f64> {
        self.component_gap.or(self.base_gap)
    }

    pub fn bend_gap(&self) -> Option<f64> {
        self.bend_gap.or(self.base_gap.map(|gap| gap / 2.0))
    }

    pub fn track_gap(&self) -> Option<f64> {
        self.track_gap.or(self.base_gap.map(|gap| gap / 2.0))
    }

    pub fn edge_label_gap(&self) -> f64 {
        self.edge_label_gap.unwrap_or(EDGE_LABEL_GAP)
    }

    /// `nodeSize.minimum`, if `nodeSize.constraints` ask for it.
    pub fn least_size(&self) -> Size {
        if !self.sizing.minimum {
            return Size::default();
        }
        let or_default = |extent: f64| if extent > 0.0 { extent } else { MINIMUM_EXTENT };
        Size::new(or_default(self.minimum_size.width), or_default(self.minimum_size.height))
    }
}

/// The spacings around one node, in place of its parent's.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct IndividualSpacings {
    pub node_gap: Option<f64>,
    pub port_gap: Option<f64>,
    pub label_gap: Option<f64>,
}

/// A node's settings, and those of its parent, which has the say in spacings.
#[derive(Clone, Copy)]
pub struct NodeScope<'a> {
    pub node: &'a ElkSettings,
    pub parent: &'a ElkSettings,
}

impl NodeScope<'_> {
    pub fn port_gap(self) -> f64 {
        self.node.individual.port_gap.or(self.parent.port_gap).unwrap_or(PORT_GAP)
    }

    pub fn label_gap(self) -> f64 {
        self.node.individual.label_gap.or(self.parent.label_gap).unwrap_or(LABEL_GAP)
    }

    pub fn label_padding(self) -> Insets {
        self.node.label_padding.or(self.parent.label_padding).unwrap_or(Insets::all(LABEL_GAP))
    }

    pub fn alignment(self, side: Side) -> Alignment {
        self.node.side_alignments[side.number()].or(self.node.port_alignment).unwrap_or(Alignment::Distributed)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Algorithm {
    #[default]
    Layered,
    /// `mrtree`, which is drawn in levels too.
    Tree,
    /// `stress` or `force`.
    Network,
    /// Nothing moves.
    Fixed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LayerConstraint {
    First,
    Last,
}

/// Where on its edge a label stands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum EdgeLabelPlace {
    Tail,
    Center,
    Head,
}

/// What coordinates count from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum CoordinateOrigin {
    Container,
    Parent,
    Root,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub enum PortConstraints {
    #[default]
    Free,
    FixedSide,
    FixedOrder,
    FixedPosition,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Alignment {
    /// The same room between ports as before the first and after the last.
    Distributed,
    /// From corner to corner.
    Justified,
    /// Close together, at the start, in the middle or at the end of the side.
    Packed(Third),
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum PortLabels {
    /// Beside the port's edges.
    #[default]
    Outside,
    /// The same, but straight ahead of a port that has no edge.
    OutsideAndNear,
    Inside,
    Fixed,
}

/// What a node's size is made to hold, whatever size it was sent with.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Sizing {
    pub labels: bool,
    pub ports: bool,
    pub port_labels: bool,
    pub minimum: bool,
}

/// Where a node's label stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct LabelPosition {
    /// `None` inside the node.
    pub beyond: Option<Side>,
    pub column: Third,
    pub row: Third,
}

/// ELK divides a node into three columns, from the left, and three rows, from the top.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Third {
    Start,
    Middle,
    End,
}

impl Third {
    pub const ALL: [Self; 3] = [Self::Start, Self::Middle, Self::End];

    /// The share of the spare room that lies before what is aligned so.
    pub fn share(self) -> f64 {
        match self {
            Self::Start => 0.0,
            Self::Middle => 0.5,
            Self::End => 1.0,
        }
    }
}

impl LabelPosition {
    /// The side that its cell lies along. `None` for the cell in the middle. A corner belongs to its row.
    pub fn nearest_side(self) -> Option<Side> {
        match (self.row, self.column) {
            (Third::Start, _) => Some(Side::Top),
            (Third::End, _) => Some(Side::Bottom),
            (Third::Middle, Third::Start) => Some(Side::Left),
            (Third::Middle, Third::End) => Some(Side::Right),
            (Third::Middle, Third::Middle) => None,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum LabelPlacement {
    /// It stays at its `x` and `y`.
    AsSent,
    At(LabelPosition),
}
