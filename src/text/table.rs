//! Lays out a node's table: sizes go from the cells up to the whole, and places from the whole down.

use std::ops::Range;

use super::holder::Holder;
use super::label::Label;
use super::setting::{Text, holder_size, set};
use crate::geometry::shape::Shape;
use crate::geometry::{Rect, Size};
use crate::model::markup::StyledText;
use crate::model::table::{Cell, Table};
use crate::support::lists::Lists;

pub struct SetTable {
    /// From the node's top-left corner.
    pub cells: Vec<Cell>,
    pub node_size: Size,
}

/// A grid's columns or rows.
#[derive(Clone, Default)]
struct TableTracks(Vec<f64>);

impl TableTracks {
    /// Widens the tracks of `span` alike until they hold `extent`.
    fn hold(&mut self, span: &Range<usize>, extent: f64, spacing: f64) {
        self.0.resize(self.0.len().max(span.end), 0.0);
        let tracks = &mut self.0[span.clone()];
        let lacking = extent - tracks.iter().sum::<f64>() - spacing * (span.len() - 1) as f64;
        tracks.iter_mut().for_each(|track| *track += lacking.max(0.0) / span.len() as f64);
    }

    fn total(&self, spacing: f64) -> f64 {
        self.0.iter().sum::<f64>() + spacing * (self.0.len() + 1) as f64
    }

    /// Turns each track's extent into where it starts, once they fill `room`, and adds the end of the last.
    fn spread(&mut self, start: f64, room: f64, spacing: f64) {
        let (spare, mut at) = ((room - self.total(spacing)) / self.0.len().max(1) as f64, start + spacing);
        for track in &mut self.0 {
            (*track, at) = (at, at + *track + spare + spacing);
        }
        self.0.push(at);
    }

    /// The start and extent of a span, once they are spread.
    fn of(&self, span: &Range<usize>, spacing: f64) -> (f64, f64) {
        (self.0[span.start], self.0[span.end] - self.0[span.start] - spacing)
    }
}

#[derive(Clone, Default)]
struct Measured {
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
    let mut parts = measure(table, most_lines);
    let (natural, holder) = (parts[0].size, Holder::Node(shape));
    let own = match shape {
        _ if table.fills_node && matches!(shape, Shape::Box | Shape::Rounded) || shape == Shape::Plain => None,
        _ => Some(holder_size(holder, natural, given, zoom)),
    };
    let even = |extent: f64| (extent * zoom / 2.0).ceil() * 2.0;
    let measured = own.unwrap_or(Size::new(even(natural.width), even(natural.height)));
    let node_size = Size::new(
        given[0].unwrap_or(measured.width.max(least.width)),
        given[1].unwrap_or(measured.height.max(least.height)),
    );

    // A table that is too large for a given size is scaled down as a whole.
    let area = if own.is_some() {
        holder.text_area(node_size)
    } else {
        Rect::new(0.0, 0.0, node_size.width, node_size.height)
    };
    let fit = (area.width / natural.width).min(area.height / natural.height);
    let scale = zoom.min(fit).min(if own.is_some() { holder.fit(natural, area.size()) } else { fit }).max(1e-6);
    let stretched =
        if own.is_none() && table.fills_node { Size::new(area.width / scale, area.height / scale) } else { natural };
    let origin = Rect::centred(area.centre(), Size::new(stretched.width * scale, stretched.height * scale));

    let mut cells = Vec::new();
    for (index, part) in table.parts.iter().enumerate() {
        let mut rect = Rect::new(0.0, 0.0, stretched.width, stretched.height);
        if index > 0 {
            let (grid, spacing) = (&parts[part.parent], table.parts[part.parent].spacing);
            ((rect.x, rect.width), (rect.y, rect.height)) =
                (grid.columns.of(&part.columns, spacing), grid.rows.of(&part.rows, spacing));
        }
        let inner = rect.padded(-part.padding.width, -part.padding.height);
        parts[index].columns.spread(inner.x, inner.width, part.spacing);
        parts[index].rows.spread(inner.y, inner.height, part.spacing);
        if part.is_cell() {
            let Text { lines, styled, .. } = std::mem::take(&mut parts[index].text);
            cells.push(Cell {
                x: origin.x + rect.x * scale,
                y: origin.y + rect.y * scale,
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
    SetTable { cells, node_size }
}

fn measure(table: &Table, mut most_lines: usize) -> Vec<Measured> {
    let held = Lists::group(
        table.parts.len(),
        table.parts.iter().enumerate().skip(1).map(|(index, part)| (part.parent, index)),
    );
    let mut parts = vec![Measured::default(); table.parts.len()];
    for (index, part) in table.parts.iter().enumerate().rev() {
        let mut own = Measured::default();
        if let Some(StyledText { text, markup }) = &part.text {
            let label = Label { align: part.align, ..Label::styled(text, markup) };
            own.text = set(label, Holder::Cell, [None; 2], 1.0, most_lines.max(1));
            most_lines = most_lines.saturating_sub(own.text.lines.len());
            own.size = own.text.size;
        }
        // Cells that span several tracks take only what the others leave lacking.
        let mut inner = held[index].to_vec();
        inner.sort_by_key(|&inner| table.parts[inner].columns.len());
        inner
            .iter()
            .for_each(|&inner| own.columns.hold(&table.parts[inner].columns, parts[inner].size.width, part.spacing));
        inner.sort_by_key(|&inner| table.parts[inner].rows.len());
        inner.iter().for_each(|&inner| own.rows.hold(&table.parts[inner].rows, parts[inner].size.height, part.spacing));
        if !inner.is_empty() {
            own.size = Size::new(own.columns.total(part.spacing), own.rows.total(part.spacing));
        }
        own.size = Size::new(
            (own.size.width + 2.0 * part.padding.width).max(part.least_size.width),
            (own.size.height + 2.0 * part.padding.height).max(part.least_size.height),
        );
        parts[index] = own;
    }
    parts
}
