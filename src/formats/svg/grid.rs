//! Snapped nodes on their grid lines.

use std::collections::HashSet;

use super::nodes::NodeLook;
use super::notice;
use super::paint::Paint;
use super::writer::{MARGIN, SvgWriter, path_data};
use crate::geometry::number::push_command;
use crate::geometry::path::Path;
use crate::geometry::{Rect, between, round2};
use crate::model::drawing::{GridDrawing, GridNode};
use crate::model::options::{Anchor, GridMethod};

/// Beyond this many lines along an axis, only every so many are drawn.
const MOST_LINES: f64 = 2000.0;
/// Where no node has a box, lines are drawn to the scale of the dots: so many to a radius.
const STROKES_PER_RADIUS: f64 = 6.0;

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
        let is_tile_map = self.stats.method == GridMethod::Tiles;
        let margin = match (is_tile_map, has_boxes) {
            (true, _) => MARGIN,
            (false, true) => MARGIN.max(cell / 2.0),
            (false, false) => cell,
        };
        let radius = GridNode::dot_radius(self.cell, has_boxes, self.edges.iter().any(|edge| !edge.hidden));
        let stroke = if has_boxes { 1.0 } else { radius / STROKES_PER_RADIUS };
        let view = self.bounds.padded(margin, margin);
        let what = if is_tile_map { "tiles of a map" } else { "nodes on a grid" };
        let mut svg = SvgWriter::new(view, &format!("{} {what}", self.nodes.len()), self.appearance, &self.warnings);
        svg.background(view);
        if !is_tile_map {
            svg.open("path", "grid").numbers([("stroke-width", stroke)]);
            svg.attribute("d", &self.grid_lines(view)).raw("/>\n");
        }

        svg.title(self.title.as_ref());
        let boxes: HashSet<_> = self.nodes.iter().filter(|node| node.shape.is_some()).map(|node| &node.id).collect();
        svg.edges(&self.edges, stroke, |edge| boxes.contains(&edge.target));
        if is_tile_map {
            svg.raw("<style>\n").raw(include_str!("tiles.css")).raw("</style>\n").open("g", "tiles").raw(">\n");
        }
        for node in self.nodes.iter().filter(|node| !node.hidden) {
            svg.grid_node(node, radius);
        }
        if is_tile_map {
            svg.raw("</g>\n");
        }
        for node in &self.nodes {
            svg.trail(node, self.anchor, radius, stroke);
        }
        svg.edge_labels(&self.edges);
        svg.legend(self.legend.as_ref());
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
    fn trail(&mut self, node: &GridNode, anchor: Anchor, radius: f64, stroke: f64) {
        let Some(from) = node.from else { return };
        let [corner, far_corner] = node.rect().corners();
        let to = between(corner, far_corner, anchor.share());
        self.open("g", "move").attribute("data-id", node.id.as_str());
        self.numbers([("stroke-width", 1.5 * stroke)]).raw(">");
        self.open("path", "trail").attribute("d", &path_data(Path::through([from, to]))).raw("/>");
        self.dot("accent", from, radius / 2.0).raw("/></g>\n");
    }
}
