//! Tables in nodes: a request's `rows`, DOT's records and its HTML tables, all as nested grids of cells.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::colors::Colors;
use super::id::Id;
use super::markup::{Align, StyledLine, StyledText};
use crate::geometry::{Rect, Side, Size};

/// A row of a node's table.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, ToSchema)]
#[non_exhaustive]
pub struct Row {
    /// Its name as a port.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<Id>,
    /// The text of each column.
    pub cells: Vec<String>,
}

impl Row {
    /// A row of these cells.
    pub fn new(id: Option<Id>, cells: Vec<String>) -> Self {
        Self { id, cells }
    }
}

/// A cell of a node's table, in its place.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Cell {
    /// Its left side, in the drawing's coordinates.
    pub x: f64,
    /// Its top side.
    pub y: f64,
    /// Extent along x.
    pub width: f64,
    /// Extent along y.
    pub height: f64,
    /// Its text. A cell that only holds others has none.
    pub lines: Vec<String>,
    /// The same with its styles and alignment, if it has any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub styled_lines: Vec<StyledLine>,
    /// The id of its row or port.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub id: Option<Id>,
    /// The sides on which it has a line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub borders: Vec<Side>,
    /// Its corners are round.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub rounded: bool,
    /// In place of its node's.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub colors: Option<Colors>,
    /// The lengths of its borders' dashes and gaps in turn.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub dashes: Option<Vec<f64>>,
    /// Shown when the pointer rests on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub tooltip: Option<String>,
    /// It becomes a link in SVG with the option `links`, if it is http, https or relative.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub href: Option<String>,
}

impl Cell {
    pub(crate) fn rect(&self) -> Rect {
        Rect::new(self.x, self.y, self.width, self.height)
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Table {
    /// The whole table first, and each part after the one that holds it.
    pub parts: Vec<TablePart>,
    /// It fills its node's box, whose outline is its frame. Otherwise it stands where a label would.
    pub fills_node: bool,
}

/// A cell with text, or a grid of further parts.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct TablePart {
    pub parent: usize,
    /// Its place in its parent's grid.
    pub rows: Range<usize>,
    pub columns: Range<usize>,
    pub text: Option<StyledText>,
    /// For the lines of its text that have no side of their own.
    pub align: Align,
    /// Within each side.
    pub padding: Size,
    /// Around and between its parts.
    pub spacing: f64,
    pub least_size: Size,
    pub borders: Vec<Side>,
    pub is_rounded: bool,
    pub colors: Colors,
    pub dashes: Option<&'static [f64]>,
    pub port: Option<Id>,
    pub tooltip: Option<String>,
    pub href: Option<String>,
}

impl TablePart {
    /// Otherwise it only arranges other parts, and is no cell of the answer.
    pub fn is_cell(&self) -> bool {
        let is_drawn = self.text.is_some() || !self.borders.is_empty() || self.colors != Colors::default();
        is_drawn || self.port.is_some() || self.tooltip.is_some() || self.href.is_some()
    }
}

impl Table {
    /// The padding of cells whose author has set none.
    pub const PADDING: Size = Size::new(8.0, 4.0);
    const HEADING_PADDING: Size = Size::new(12.0, 6.0);

    /// With `heading` above them, and a line above each.
    pub fn of_rows(heading: &str, rows: &[Row]) -> Self {
        let columns = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).max(1);
        let cell = |row: usize, columns: Range<usize>, text: &str| TablePart {
            rows: row..row + 1,
            columns,
            text: Some(StyledText { text: text.to_owned(), ..StyledText::default() }),
            padding: Self::PADDING,
            ..TablePart::default()
        };
        let mut parts = vec![TablePart::default()];
        if !heading.is_empty() {
            let mut part = TablePart { padding: Self::HEADING_PADDING, ..cell(0, 0..columns, heading) };
            if let Some(text) = &mut part.text {
                text.markup.restyle(|style| style.bold = true);
            }
            parts.push(part);
        }
        let first_row = usize::from(!heading.is_empty());
        for (number, row) in (first_row..).zip(rows) {
            let count = row.cells.len().max(1);
            for column in 0..count {
                // The last cell of a short row takes the rest.
                let end = if column + 1 == count { columns } else { column + 1 };
                parts.push(TablePart {
                    align: Align::Left,
                    borders: if number > 0 { vec![Side::Top] } else { Vec::new() },
                    port: row.id.clone(),
                    ..cell(number, column..end, row.cells.get(column).map_or("", String::as_str))
                });
            }
        }
        Self { parts, fills_node: true }
    }

    /// All its text, a cell to a line.
    #[cfg(feature = "formats")]
    pub fn text(&self) -> String {
        let texts = self.parts.iter().filter_map(|part| Some(part.text.as_ref()?.text.as_str()));
        texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
    }
}
