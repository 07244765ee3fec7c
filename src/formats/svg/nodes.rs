//! Nodes of any drawing: their shapes, their tables and their labels.

use super::paint::{Ink, Paint};
use super::text::{TextBlock, TextFrame};
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::geometry::shape::Shape;
use crate::geometry::{Rect, Side};
use crate::model::colors::Colors;
use crate::model::details::NodeDetails;
use crate::model::id::Id;
use crate::model::look::has_class;
use crate::model::table::{Cell, Table};
use crate::text::Holder;

/// Between the two lines of a doubled outline.
const DOUBLE_GAP: f64 = 3.5;
const PORT_RADIUS: f64 = 2.2;

/// What a picture needs of a node.
pub struct NodeLook<'a> {
    pub id: &'a Id,
    pub shape: Shape,
    pub rect: Rect,
    pub lines: &'a [String],
    pub class: Option<&'a str>,
    pub colors: Colors,
    pub details: &'a NodeDetails,
}

impl SvgWriter {
    pub fn node(&mut self, node: &NodeLook) {
        let NodeLook { shape, rect, colors, details, .. } = *node;
        self.linked(details.href.as_deref(), |svg| {
            let class = if details.matched == Some(true) { "node matched" } else { "node" };
            svg.open_as("g", class, node.class).attribute("data-id", node.id.as_str()).raw(">");
            // Aliases tell why a search has found a node whose label does not match.
            let aliases = details.aliases.as_ref().map(|aliases| aliases.join("\n"));
            svg.tooltip(details.tooltip.as_deref().or(aliases.as_deref()));
            let paint = Paint::of_outline(colors, details);
            svg.outline(shape, rect, paint);
            if has_class(node.class, "double") && shape.has_stroke() && rect.width.min(rect.height) > 4.0 * DOUBLE_GAP {
                svg.outline(shape, rect.padded(-DOUBLE_GAP, -DOUBLE_GAP), paint);
            }
            let ink = svg.ink(Ink::default(), colors);
            let block = TextBlock {
                holder: Holder::Node(shape),
                lines: node.lines,
                styled: &details.styled_lines,
                font_size: details.font_size,
                ink,
            };
            if details.cells.is_empty() {
                svg.text(block, rect);
            } else {
                svg.cells(node, block);
            }
            for port in &details.ports {
                svg.dot("dot port", [port.x, port.y], PORT_RADIUS).attribute("data-port", port.id.as_str()).raw("/>");
            }
            svg.raw("</g>\n");
        });
        self.cell_links(&details.cells);
        self.outer_label(node.class, details);
    }

    /// Unseen boxes over the cells that have a link or a tooltip. They stand outside the node, as links cannot nest.
    fn cell_links(&mut self, cells: &[Cell]) {
        for cell in cells {
            if cell.tooltip.is_some() || (cell.href.is_some() && self.appearance.links) {
                self.linked(cell.href.as_deref(), |svg| {
                    svg.rect("cell-link", cell.rect()).attribute("fill", "transparent");
                    svg.close("rect", cell.tooltip.as_deref());
                });
            }
        }
    }

    pub fn outer_label(&mut self, class: Option<&str>, details: &NodeDetails) {
        if let Some(label) = &details.outer_label_box {
            self.caption("outer-label", class, label, Holder::Edge);
        }
    }

    fn outline(&mut self, shape: Shape, rect: Rect, paint: Paint) {
        let [x, y] = rect.centre();
        let (class, paint) = match shape {
            Shape::Point | Shape::Bar => {
                ("outline solid", Paint { fill: paint.fill.or(self.line_color(paint.stroke)), ..paint })
            }
            _ if !shape.has_stroke() => ("outline bare", paint),
            _ => ("outline", paint),
        };
        let placed = |path: Path| path_data(path.mapped(|[x, y]| [rect.x + x, rect.y + y]));
        let mut details = Vec::new();
        match shape {
            Shape::Box | Shape::Plain => self.rect(class, rect),
            Shape::Rounded => self.rect(class, rect).numbers([("rx", shape.corner_radius(rect.width, rect.height))]),
            Shape::Ellipse | Shape::Circle | Shape::Point => self.open("ellipse", class).numbers([
                ("cx", x),
                ("cy", y),
                ("rx", rect.width / 2.0),
                ("ry", rect.height / 2.0),
            ]),
            _ => {
                let contour = shape.contour(rect.size());
                details = contour.details;
                self.open("path", class).attribute("d", &(placed(contour.outline) + "Z"))
            }
        };
        self.paint(if shape.has_stroke() { paint } else { Paint::fill(paint.fill) }).raw("/>");
        if !details.is_empty() {
            let (class, fill) = if shape == Shape::Bullseye {
                ("detail solid", self.line_color(paint.stroke))
            } else {
                ("detail", None)
            };
            self.open("path", class).attribute("d", &details.into_iter().map(placed).collect::<String>());
            self.paint(Paint { fill, ..paint }).raw("/>");
        }
    }

    fn corners_of(&mut self, cell: &Cell) -> &mut Self {
        if cell.rounded { self.numbers([("rx", Shape::Rounded.corner_radius(cell.width, cell.height))]) } else { self }
    }

    /// Draws the cells' fills, and returns the ink within each cell. `around` is that of the node.
    fn cell_fills(&mut self, node: &NodeLook, around: Ink) -> Vec<Ink> {
        let cells = &node.details.cells;
        let mut inks: Vec<Ink> = Vec::with_capacity(cells.len());
        // The cells that hold the current one, from the outermost inwards.
        let mut holders: Vec<usize> = Vec::new();
        for (number, cell) in cells.iter().enumerate() {
            let colors = cell.colors.unwrap_or_default();
            while holders.last().is_some_and(|&holder| !cells[holder].rect().contains(cell.rect().centre())) {
                holders.pop();
            }
            inks.push(self.ink(holders.last().map_or(around, |&holder| inks[holder]), colors));
            // A framed table with no outline round it looks like any other node.
            let is_body =
                holders.is_empty() && node.shape == Shape::Plain && node.colors.fill.is_none() && is_framed(cell);
            if colors.fill.is_some() || is_body {
                self.rect("cell", cell.rect()).corners_of(cell).paint(Paint::fill(colors.fill)).raw("/>");
            }
            holders.push(number);
        }
        inks
    }

    fn cells(&mut self, node: &NodeLook, of_node: TextBlock) {
        let cells = &node.details.cells;
        let block = |cell| cell_block(cell, of_node);
        // One size and one inset for all, so that columns line up.
        let written = || cells.iter().filter(|cell| !cell.lines.is_empty());
        let zoom = written().map(|cell| self.zoom_for(&block(cell), cell.rect().size())).fold(f64::MAX, f64::min);
        let spare = written().map(|cell| (cell.width - zoom * block(cell).size().width) / 2.0);
        let inset = spare.fold(zoom * Table::PADDING.width, f64::min);

        let inks = self.cell_fills(node, of_node.ink);
        for (cell, ink) in cells.iter().zip(inks) {
            if !cell.borders.is_empty() {
                let stroke = cell.colors.and_then(|colors| colors.stroke).or(node.colors.stroke);
                if is_framed(cell) {
                    self.rect("border", cell.rect()).corners_of(cell);
                } else {
                    self.open("path", "border").attribute("d", &borders(cell));
                }
                self.paint(Paint { stroke, dashes: cell.dashes.as_deref(), ..Paint::default() }).raw("/>");
            }
            self.text_in(TextBlock { ink, ..block(cell) }, TextFrame::within(cell.rect(), inset, zoom));
        }
    }
}

fn cell_block<'a>(cell: &'a Cell, of_node: TextBlock<'a>) -> TextBlock<'a> {
    TextBlock { holder: Holder::Cell, lines: &cell.lines, styled: &cell.styled_lines, ..of_node }
}

fn is_framed(cell: &Cell) -> bool {
    cell.borders.len() == Side::ALL.len()
}

fn borders(cell: &Cell) -> String {
    let [[left, top], [right, bottom]] = cell.rect().corners();
    let line = |side: &Side| match side {
        Side::Top => [[left, top], [right, top]],
        Side::Right => [[right, top], [right, bottom]],
        Side::Bottom => [[left, bottom], [right, bottom]],
        Side::Left => [[left, top], [left, bottom]],
    };
    cell.borders.iter().map(|side| path_data(Path::through(line(side)))).collect()
}
