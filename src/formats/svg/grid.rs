//! Snapped nodes on their grid lines.

use std::collections::HashSet;

use super::nodes::NodeLook;
use super::notice;
use super::paint::Paint;
use super::writer::{MARGIN, SvgWriter};
use crate::geometry::number::push_command;
use crate::geometry::path::Path;
use crate::geometry::{Rect, round2};
use crate::model::drawing::GridDrawing;

/// Beyond this many lines along an axis, only every so many are drawn.
const MOST_LINES: f64 = 2000.0;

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
        // Bare points have no natural size, so they and their lines take theirs from the grid.
        let margin = if has_boxes { MARGIN.max(cell / 2.0) } else { cell };
        let (radius, stroke) = if has_boxes { (3.0, 1.0) } else { (cell * 0.3, cell / 20.0) };
        let view = self.bounds.padded(margin, margin);
        let mut document =
            SvgWriter::new(view, &format!("{} nodes on a grid", self.nodes.len()), self.appearance, &self.warnings);
        document.background(view);
        document
            .open("path", "grid")
            .numbers([("stroke-width", stroke)])
            .attribute("d", &self.grid_lines(view))
            .raw("/>\n");

        document.title(self.title.as_ref());
        let boxes: HashSet<_> = self.nodes.iter().filter(|node| node.shape.is_some()).map(|node| &node.id).collect();
        document.edges(&self.edges, stroke, |edge| boxes.contains(&edge.target));
        for node in self.nodes.iter().filter(|node| !node.hidden) {
            let (class, colors, details) = (node.class.as_deref(), node.colors.unwrap_or_default(), &*node.extras);
            if let Some(shape) = node.shape {
                document.node(&NodeLook {
                    id: &node.id,
                    shape,
                    rect: node.rect(),
                    lines: &node.lines,
                    class,
                    colors,
                    details,
                });
                continue;
            }
            document.linked(details.href.as_deref(), |document| {
                document.open_as("circle", "node dot", class).attribute("data-id", node.id.as_str());
                document.numbers([("cx", node.x), ("cy", node.y), ("r", radius)]);
                document.paint(Paint::of_outline(colors, details));
                document.close("circle", details.tooltip.as_deref());
            });
            document.outer_label(class, details);
        }
        for (node, from) in self.nodes.iter().filter_map(|node| Some((node, node.from?))) {
            let path = Path::through([from, [node.x, node.y]]).path();
            document
                .open("g", "move")
                .attribute("data-id", node.id.as_str())
                .numbers([("stroke-width", 1.5 * stroke)])
                .raw(">");
            document
                .open("path", "trail")
                .attribute("d", &path)
                .raw("/>")
                .dot("accent", from, radius / 2.0)
                .raw("/></g>\n");
        }
        document.edge_labels(&self.edges);
        document.finish()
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
