//! The rare fields of an answer.

use serde::Serialize;
use utoipa::ToSchema;

use super::extras::{Extras, fields};
use super::id::Id;
use super::look::{EdgeExtras, NodeExtras};
use super::markup::{Align, StyledLine};
use super::port::PlacedPort;
use super::table::{Cell, Row};
use crate::geometry::shape::Arrow;
use crate::geometry::{Point, Rect, Side, Size, round2};

/// Text with room of its own, such as the title.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Caption {
    /// Its left side.
    pub x: f64,
    /// Its top side.
    pub y: f64,
    /// Extent along x.
    pub width: f64,
    /// Extent along y.
    pub height: f64,
    /// As sent.
    pub label: String,
    /// The label, wrapped.
    pub lines: Vec<String>,
    /// The same with its styles and alignment, if it has any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub styled_lines: Vec<StyledLine>,
}

impl Caption {
    /// With its corner at the origin.
    pub(crate) fn new(label: &str, size: Size, lines: Vec<String>, styled_lines: Vec<StyledLine>) -> Self {
        Self { x: 0.0, y: 0.0, width: size.width, height: size.height, label: label.to_owned(), lines, styled_lines }
    }

    pub(crate) fn centred(self, centre: Point) -> Self {
        let Rect { x, y, .. } = Rect::centred(centre, self.size()).rounded();
        Self { x, y, ..self }
    }

    pub(crate) fn size(&self) -> Size {
        Size::new(self.width, self.height)
    }

    pub(crate) fn rect(&self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }
}

/// Shows how long a branch of some length is drawn.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[non_exhaustive]
pub struct ScaleBar {
    /// What it stands for, in the unit of the edges' `length`.
    pub length: f64,
    /// Its two ends.
    #[schema(value_type = Vec<[f64; 2]>, min_items = 2, max_items = 2)]
    pub points: [Point; 2],
    /// That length as text.
    pub caption: Caption,
}

/// Declares a struct whose fields are left out of an answer where they are empty.
macro_rules! answer_fields {
    ($(#[$meta:meta])* $name:ident {
        $($(#[$option_meta:meta])* $option:ident: $type:ty,)*
    } lists {
        $($(#[$list_meta:meta])* $list:ident: $item:ty,)*
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Default, PartialEq, Serialize, ToSchema)]
        #[serde(rename_all = "camelCase")]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$option_meta])* #[serde(skip_serializing_if = "Option::is_none")] #[schema(nullable = false)] pub $option: Option<$type>,)*
            $($(#[$list_meta])* #[serde(skip_serializing_if = "Vec::is_empty")] pub $list: Vec<$item>,)*
        }

        fields!($name);
    };
}

answer_fields! {
    /// The fields that few nodes of a drawing have.
    NodeDetails {
        /// As sent.
        align: Align,
        /// As sent.
        rows: Vec<Row>,
        /// As sent.
        outer_label: String,
        /// Where that goes.
        outer_label_box: Caption,
        /// As sent.
        font_size: f64,
        /// As sent.
        stroke_width: f64,
        /// As sent.
        dashes: Vec<f64>,
        /// As sent.
        tooltip: String,
        /// As sent.
        href: String,
        /// As sent.
        value: f64,
        /// As sent.
        parent_id: Id,
        /// As sent.
        assistant: bool,
        /// As sent.
        pinned: bool,
        /// As sent.
        aliases: Vec<String>,
        /// The option `view.search` has found it.
        matched: bool,
        /// Another node names it as `parentId`, so it has the box of a group.
        is_group: bool,
    } lists {
        /// In `flow`: those that were sent.
        ports: PlacedPort,
        /// Its `lines` with their styles and alignment, if they have any.
        styled_lines: StyledLine,
        /// Its table, which is drawn in place of `lines`. A cell comes after any that holds it.
        cells: Cell,
    }
}

answer_fields! {
    /// The fields that few edges of a drawing have.
    EdgeDetails {
        /// As sent.
        source_arrow: Arrow,
        /// As sent.
        target_arrow: Arrow,
        /// As sent.
        source_label: String,
        /// Where that goes.
        source_label_box: Caption,
        /// As sent.
        target_label: String,
        /// Where that goes.
        target_label_box: Caption,
        /// As sent.
        font_size: f64,
        /// As sent.
        stroke_width: f64,
        /// As sent.
        dashes: Vec<f64>,
        /// As sent.
        tooltip: String,
        /// As sent.
        href: String,
        /// As sent. In a hierarchy, the edge has the relation's `colors` and `dashes` unless it has its own.
        relation: String,
        /// In a hierarchy: a link that was sent as one, and so is drawn apart from the edges of equal parents.
        dotted: bool,
        /// In a hierarchy: a link that runs sideways or against the direction, and so needs an arrowhead.
        astray: bool,
        /// As sent.
        source_port: Id,
        /// As sent.
        target_port: Id,
        /// As sent.
        source_side: Side,
        /// As sent.
        target_side: Side,
        /// As sent.
        source_group: Id,
        /// As sent.
        target_group: Id,
        /// As sent.
        length: f64,
        /// With `alignLeaves`: where its `length` ends. The rest of its route only leads to the leaf, and is dotted.
        #[schema(value_type = Option<[f64; 2]>)]
        branch_end: Point,
        /// As sent.
        min_length: u32,
        /// As sent.
        weight: f64,
        /// As sent.
        constraint: bool,
    } lists {
        /// Its `lines` with their styles and alignment, if they have any.
        styled_lines: StyledLine,
    }
}

impl Extras<NodeDetails> {
    /// Moves the cells and ports from the node's own coordinates to the drawing's.
    pub(crate) fn placed(mut self, corner: Point, outer_label_centre: Option<Point>) -> Self {
        if self.is_set() {
            for cell in &mut self.cells {
                // Rounding the corners, and not the extents, keeps neighbouring cells in touch.
                let [[left, top], [right, bottom]] = cell.rect().moved(corner).corners().map(|point| point.map(round2));
                cell.x = left;
                cell.y = top;
                cell.width = round2(right - left);
                cell.height = round2(bottom - top);
            }
            for port in &mut self.ports {
                port.x = round2(corner[0] + port.x);
                port.y = round2(corner[1] + port.y);
            }
            self.outer_label_box =
                self.outer_label_box.take().zip(outer_label_centre).map(|(label, centre)| label.centred(centre));
        }
        self
    }

    pub(crate) fn echoing_node(sent: &Extras<NodeExtras>) -> Self {
        if !sent.is_set() {
            return Self::default();
        }
        Self::unless_empty(NodeDetails {
            align: sent.align,
            rows: sent.rows.clone(),
            outer_label: sent.outer_label.clone(),
            font_size: sent.font_size,
            stroke_width: sent.stroke_width,
            dashes: sent.dashes.clone(),
            tooltip: sent.tooltip.clone(),
            href: sent.href.clone(),
            value: sent.value,
            parent_id: sent.parent_id.clone(),
            assistant: sent.assistant,
            aliases: sent.aliases.clone(),
            pinned: sent.pinned,
            ..NodeDetails::default()
        })
    }
}

impl Extras<EdgeDetails> {
    pub(crate) fn echoing_edge(sent: &Extras<EdgeExtras>) -> Self {
        if !sent.is_set() {
            return Self::default();
        }
        Self::unless_empty(EdgeDetails {
            source_arrow: sent.source_arrow,
            target_arrow: sent.target_arrow,
            source_label: sent.source_label.clone(),
            target_label: sent.target_label.clone(),
            font_size: sent.font_size,
            stroke_width: sent.stroke_width,
            dashes: sent.dashes.clone(),
            tooltip: sent.tooltip.clone(),
            href: sent.href.clone(),
            relation: sent.relation.clone(),
            source_port: sent.source_port.clone(),
            target_port: sent.target_port.clone(),
            source_side: sent.source_side,
            target_side: sent.target_side,
            source_group: sent.source_group.clone(),
            target_group: sent.target_group.clone(),
            length: sent.length,
            min_length: sent.min_length,
            weight: sent.weight,
            constraint: sent.constraint,
            ..EdgeDetails::default()
        })
    }
}
