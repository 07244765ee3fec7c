//! Lays out a node's table: sizes go from the cells up to the whole, and places from the whole down.

use std::ops::Range;

use super::holder::Holder;
use super::label::Label;
use super::setting::{Text, holder_size, set};
use crate::geometry::shape::Shape;
use crate::geometry::{Point, Rect, Size};
use crate::model::markup::StyledText;
use crate::model::table::{Cell, Table};
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

pub struct SetTable {
    /// From the node's top-left corner.
    pub cells: Vec<Cell>,
    pub node_size: Size,
}

/// A table is never scaled to nothing, since its size is divided by the scale.
const LEAST_SCALE: f64 = 1e-6;

/// A grid's columns or rows.
#[derive(Clone, Default)]
struct TableTracks {
    /// The extent of each, until they are spread. Then where each starts, and where one more would.
    lengths: Vec<f64>,
}

impl TableTracks {
    /// Widens the tracks of `span` alike until they hold `extent`.
    fn hold(&mut self, span: &Range<usize>, extent: f64, spacing: f64) {
        self.lengths.resize(self.lengths.len().max(span.end), 0.0);
        let tracks = &mut self.lengths[span.clone()];
        let lacking = extent - tracks.iter().sum::<f64>() - spacing * (span.len() - 1) as f64;
        for track in tracks {
            *track += lacking.max(0.0) / span.len() as f64;
        }
    }

    fn total(&self, spacing: f64) -> f64 {
        self.lengths.iter().sum::<f64>() + spacing * (self.lengths.len() + 1) as f64
    }

    /// Places the tracks so that they fill `room`.
    fn spread(&mut self, start: f64, room: f64, spacing: f64) {
        let spare = (room - self.total(spacing)) / self.lengths.len().max(1) as f64;
        let mut at = start + spacing;
        for track in &mut self.lengths {
            let extent = std::mem::replace(track, at);
            at = at + extent + spare + spacing;
        }
        self.lengths.push(at);
    }

    /// Once they are spread.
    fn start_of(&self, span: &Range<usize>) -> f64 {
        self.lengths[span.start]
    }

    fn extent_of(&self, span: &Range<usize>, spacing: f64) -> f64 {
        self.lengths[span.end] - self.lengths[span.start] - spacing
    }
}

#[derive(Clone, Default)]
struct MeasuredPart {
    text: Text,
    size: Size,
    columns: TableTracks,
    rows: TableTracks,
}

/// The work and memory that a table takes, in cells. A cell counts for each column and row that it spans.
pub fn cell_count(table: &Table) -> usize {
    table.parts.iter().map(|part| (part.columns.len() + part.rows.len()).saturating_sub(1).max(1)).sum()
}

/// `least` is the least size of a node whose extents are not `given`.
pub fn set_table(
    table: &Table,
    shape: Shape,
    given: [Option<f64>; 2],
    least: Size,
    zoom: f64,
    most_lines: usize,
) -> SetTable {
    let parts = measure(table, most_lines);
    let natural = parts[0].size;
    let holder = Holder::Node(shape);
    // Otherwise the table stands within an outline, as a label would.
    let is_whole_node = shape == Shape::Plain || (table.fills_node && matches!(shape, Shape::Box | Shape::Rounded));
    let measured = if is_whole_node {
        let even = |extent: f64| (extent * zoom / 2.0).ceil() * 2.0;
        Size::new(even(natural.width), even(natural.height))
    } else {
        holder_size(holder, natural, given, zoom)
    };
    let [width, height] = given;
    let node_size = Size::new(
        width.unwrap_or(measured.width.max(least.width)),
        height.unwrap_or(measured.height.max(least.height)),
    );

    // A table that is too large for a given size is scaled down as a whole.
    let area = if is_whole_node {
        Rect::new(0.0, 0.0, node_size.width, node_size.height)
    } else {
        holder.text_area(node_size)
    };
    let mut fit = (area.width / natural.width).min(area.height / natural.height);
    if !is_whole_node {
        fit = fit.min(holder.fit(natural, area.size()));
    }
    let scale = zoom.min(fit).max(LEAST_SCALE);
    let stretched =
        if is_whole_node && table.fills_node { Size::new(area.width / scale, area.height / scale) } else { natural };
    let origin = Rect::centred(area.centre(), Size::new(stretched.width * scale, stretched.height * scale));
    let cells = place_cells(table, parts, stretched, [origin.x, origin.y], scale);
    SetTable { cells, node_size }
}

/// The parts share out `size`. The cells are then scaled, and moved to `corner`.
fn place_cells(table: &Table, mut parts: Vec<MeasuredPart>, size: Size, corner: Point, scale: f64) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (index, part) in table.parts.iter().enumerate() {
        let mut rect = Rect::new(0.0, 0.0, size.width, size.height);
        if index > 0 {
            let grid = &parts[part.parent];
            let spacing = table.parts[part.parent].spacing;
            rect = Rect::new(
                grid.columns.start_of(&part.columns),
                grid.rows.start_of(&part.rows),
                grid.columns.extent_of(&part.columns, spacing),
                grid.rows.extent_of(&part.rows, spacing),
            );
        }
        let inner = rect.padded(-part.padding.width, -part.padding.height);
        parts[index].columns.spread(inner.x, inner.width, part.spacing);
        parts[index].rows.spread(inner.y, inner.height, part.spacing);
        if part.is_cell() {
            let Text { lines, styled, .. } = std::mem::take(&mut parts[index].text);
            cells.push(Cell {
                x: corner[0] + rect.x * scale,
                y: corner[1] + rect.y * scale,
                width: rect.width * scale,
                height: rect.height * scale,
                lines,
                styled_lines: styled,
                id: part.port.clone(),
                borders: part.borders.clone(),
                rounded: part.is_rounded,
                colors: part.colors.unless_empty(),
                dashes: part.dashes.map(Vec::from),
                tooltip: part.tooltip.clone(),
                href: part.href.clone(),
            });
        }
    }
    cells
}

fn measure(table: &Table, mut most_lines: usize) -> Vec<MeasuredPart> {
    let held = Lists::group(
        table.parts.len(),
        table.parts.iter().enumerate().skip(1).map(|(index, part)| (part.parent, index)),
    );
    let mut parts = vec![MeasuredPart::default(); table.parts.len()];
    for (index, part) in table.parts.iter().enumerate().rev() {
        let mut measured = MeasuredPart::default();
        if let Some(StyledText { text, markup }) = &part.text {
            let label = Label { align: part.align, ..Label::styled(text, markup) };
            measured.text = set(label, Holder::Cell, [None; 2], 1.0, most_lines.max(1));
            most_lines = most_lines.saturating_sub(measured.text.lines.len());
            measured.size = measured.text.size;
        }
        // Cells that span several tracks take only what the others leave lacking.
        let mut inner = held[index].to_vec();
        inner.shared_sort_by_key(|&inner| table.parts[inner].columns.len());
        for &inner in &inner {
            measured.columns.hold(&table.parts[inner].columns, parts[inner].size.width, part.spacing);
        }
        inner.shared_sort_by_key(|&inner| table.parts[inner].rows.len());
        for &inner in &inner {
            measured.rows.hold(&table.parts[inner].rows, parts[inner].size.height, part.spacing);
        }
        if !inner.is_empty() {
            measured.size = Size::new(measured.columns.total(part.spacing), measured.rows.total(part.spacing));
        }
        measured.size = Size::new(
            (measured.size.width + 2.0 * part.padding.width).max(part.least_size.width),
            (measured.size.height + 2.0 * part.padding.height).max(part.least_size.height),
        );
        parts[index] = measured;
    }
    parts
}
