//! The layout options of one element of an ELK graph. Defaults are those of elkjs 0.13.

use crate::model::extras::fields;
use crate::model::framing::Insets;
use crate::model::geometry::{Point, Side, Size};
use crate::model::options::Direction;

/// Between nodes, and between levels.
pub const GAP: f64 = 20.0;
const PADDING: f64 = 12.0;
const PORT_GAP: f64 = 10.0;
const LABEL_GAP: f64 = 5.0;
const EDGE_LABEL_GAP: f64 = 2.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Settings {
    // For what is in a node.
    pub direction: Option<Direction>,
    pub includes_children: Option<bool>,
    /// Between nodes and between levels, and the default of both.
    pub gaps: [Option<f64>; 2],
    pub base_gap: Option<f64>,
    pub padding: Option<Insets>,
    pub port_gap: Option<f64>,
    pub label_gap: Option<f64>,
    pub edge_label_gap: Option<f64>,
    pub shape_origin: Option<Origin>,
    pub edge_origin: Option<Origin>,

    // For a node.
    pub port_constraints: PortConstraints,
    pub port_alignment: Option<Alignment>,
    /// For each of `Side::ALL`.
    pub side_alignments: [Option<Alignment>; 4],
    pub port_labels: PortLabels,
    pub label_padding: Option<Insets>,
    pub sizing: Sizing,
    pub least_size: Option<Size>,
    pub is_first: bool,
    pub is_last: bool,

    // For a port.
    pub side: Option<Side>,
    pub index: Option<i64>,
    pub border_offset: Option<f64>,
    pub anchor: Option<Point>,

    // For a label, or for all those of a node or an edge.
    pub placement: Option<Placement>,
    /// At the source (0), in the middle (1), or at the target (2).
    pub slot: Option<usize>,
    pub is_inline: Option<bool>,
}

fields!(Settings);

impl Settings {
    pub fn padding(&self) -> Insets {
        self.padding.unwrap_or(Insets::all(PADDING))
    }

    pub fn gaps(&self) -> [Option<f64>; 2] {
        self.gaps.map(|gap| gap.or(self.base_gap))
    }

    pub fn edge_label_gap(&self) -> f64 {
        self.edge_label_gap.unwrap_or(EDGE_LABEL_GAP)
    }
}

/// A node's settings, and those of its parent, which has the say in spacings.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub own: &'a Settings,
    pub parent: &'a Settings,
}

impl Scope<'_> {
    pub fn port_gap(self) -> f64 {
        self.parent.port_gap.unwrap_or(PORT_GAP)
    }

    pub fn label_gap(self) -> f64 {
        self.parent.label_gap.unwrap_or(LABEL_GAP)
    }

    pub fn label_padding(self) -> Insets {
        self.own.label_padding.or(self.parent.label_padding).unwrap_or(Insets::all(LABEL_GAP))
    }

    pub fn alignment(self, side: Side) -> Alignment {
        self.own.side_alignments[side.number()].or(self.own.port_alignment).unwrap_or(Alignment::Distributed)
    }
}

/// What coordinates count from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Origin {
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
    /// Close together, with this share of the spare room before them.
    Packed(f64),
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
pub struct Placement {
    /// `None` inside the node.
    pub beyond: Option<Side>,
    /// Along x and y: at the start (0), in the middle (1), or at the end (2).
    pub cell: [u8; 2],
}
