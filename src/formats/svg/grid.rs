//! Snapped nodes on their grid lines.

use std::collections::HashSet;

use super::nodes::NodeLook;
use super::notice;
use super::paint::Paint;
use super::writer::{MARGIN, SvgWriter};
use crate::geometry::number::push_command;
use crate::geometry::path::Path;
use crate::geometry::{Rect, round2};
use crate::model::drawing::{GridDrawing, GridNode};

/// Beyond this many lines along an axis, only every so many are drawn.
const MOST_LINES: f64 = 2000.0;
/// The radius of a bare point where other nodes have boxes.
const POINT_RADIUS: f64 = 3.0;
/// Where none has, points and lines take their sizes from the grid: this share of a cell as the radius,
const POINT_SHARE: f64 = 0.3;
/// and so many widths of a line to a cell.
const STROKES_PER_CELL: f64 = 20.0;

impl GridDrawing {
    /// The drawing as a self-contained SVG document.
    pub fn to_svg(&self) -> String {
        if self.nodes.is_empty()
            && let Some(svg) = notice::of_empty_drawing(&self.warnings, self.appearance)
        {
            return svg;
        }
        let cell = self.cell.width.min(self.cell.height);
        let has_boxes = self.nodes.iter().any(|node| node.shape.is_some());
        let margin = if has_boxes { MARGIN.max(cell / 2.0) } else { cell };
        let radius = if has_boxes { POINT_RADIUS } else { cell * POINT_SHARE };
        let stroke = if has_boxes { 1.0 } else { cell / STROKES_PER_CELL };
        let view = self.bounds.padded(margin, margin);
        let mut svg =
            SvgWriter::new(view, &format!("{} nodes on a grid", self.nodes.len()), self.appearance, &self.warnings);
        svg.background(view);
        svg.open("path", "grid").numbers([("stroke-width", stroke)]).attribute("d", &self.grid_lines(view)).raw("/>\n");

        svg.title(self.title.as_ref());
        let boxes: HashSet<_> = self.nodes.iter().filter(|node| node.shape.is_some()).map(|node| &node.id).collect();
        svg.edges(&self.edges, stroke, |edge| boxes.contains(&edge.target));
        for node in self.nodes.iter().filter(|node| !node.hidden) {
            svg.grid_node(node, radius);
        }
        for node in &self.nodes {
            svg.trail(node, radius, stroke);
        }
        svg.edge_labels(&self.edges);
        svg.finish()
    }

    fn grid_lines(&self, view: Rect) -> String {
        let mut path = String::new();
        let [low, high] = view.rounded().corners().map(|corner| corner.map(round2));
        for (axis, cell, command) in [(0, self.cell.width, 'V'), (1, self.cell.height, 'H')] {
            let step = cell * ((high[axis] - low[axis]) / cell / MOST_LINES).ceil().max(1.0);
            let [first, last] = [low, high].map(|corner| (corner[axis] - self.origin[axis]) / step);
            for line in first.ceil() as i64..=last.floor() as i64 {
                let mut start = low;
                start[axis] = round2(self.origin[axis] + line as f64 * step);
                push_command(&mut path, 'M', &start);
                push_command(&mut path, command, &[high[1 - axis]]);
            }
        }
        path
    }
}

impl SvgWriter {
    /// A node without a shape is a dot of this `radius`.
    fn grid_node(&mut self, node: &GridNode, radius: f64) {
        let class = node.class.as_deref();
        let colors = node.colors.unwrap_or_default();
        let details = &*node.extras;
        if let Some(shape) = node.shape {
            self.node(&NodeLook { id: &node.id, shape, rect: node.rect(), lines: &node.lines, class, colors, details });
            return;
        }
        self.linked(details.href.as_deref(), |svg| {
            svg.open_as("circle", "node dot", class).attribute("data-id", node.id.as_str());
            svg.numbers([("cx", node.x), ("cy", node.y), ("r", radius)]);
            svg.paint(Paint::of_outline(colors, details));
            svg.close("circle", details.tooltip.as_deref());
        });
        self.outer_label(class, details);
    }

    /// The line from where a node was, if the drawing tells that.
    fn trail(&mut self, node: &GridNode, radius: f64, stroke: f64) {
        let Some(from) = node.from else { return };
        self.open("g", "move").attribute("data-id", node.id.as_str());
        self.numbers([("stroke-width", 1.5 * stroke)]).raw(">");
        self.open("path", "trail").attribute("d", &Path::through([from, [node.x, node.y]]).path()).raw("/>");
        self.dot("accent", from, radius / 2.0).raw("/></g>\n");
    }
}
