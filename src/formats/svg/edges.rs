//! Edges, their arrowheads and their labels.

use std::collections::BTreeMap;

use super::arrows::{ARROW_LENGTH, ArrowStyle, hidden_length};
use super::paint::{Ink, Paint};
use super::text::TextBlock;
use super::trunks::Trunks;
use super::writer::{SvgWriter, path_data};
use crate::geometry::path::Path;
use crate::geometry::shape::Arrow;
use crate::geometry::{Point, between, distance};
use crate::model::drawing::{EdgeKind, RoutedEdge};
use crate::model::look::arrows;
use crate::text::Holder;

const EDGE_WIDTH: f64 = 1.25;
/// A wider line would show beside the tip of a usual arrowhead.
const THICK_WIDTH: f64 = 2.5;
const BEND_RADIUS: f64 = 7.0;
const JUNCTION_RADIUS: f64 = 3.5;

/// Takes up to `length` off the end of a line, and leaves its first point.
fn shorten(points: &mut Vec<Point>, mut length: f64) {
    while let [.., before, last] = points[..] {
        let step = distance(before, last);
        points.pop();
        if step > length || points.len() == 1 {
            return points.push(between(last, before, (length / step).min(0.9)));
        }
        length -= step;
    }
}

impl SvgWriter {
    pub fn edges(&mut self, edges: &[RoutedEdge], zoom: f64, is_directed: impl Fn(&RoutedEdge) -> bool) {
        self.open("g", "edges").numbers([("stroke-width", EDGE_WIDTH * zoom)]).raw(">\n");
        let trunks = Trunks::new(edges);
        for (number, edge) in edges.iter().enumerate().filter(|(_, edge)| !edge.hidden) {
            self.linked(edge.extras.href.as_deref(), |document| {
                let named = [edge.extras.source_arrow, edge.extras.target_arrow];
                document.edge((number, edge), arrows(edge.class.as_deref(), named, is_directed(edge)), &trunks)
            });
        }
        self.raw("</g>\n");
        let junctions: BTreeMap<usize, Point> =
            edges.iter().filter_map(|edge| edge.bundle.zip(edge.junction)).collect();
        for (bundle, junction) in junctions {
            self.dot("dot junction", junction, JUNCTION_RADIUS).numbers([("data-bundle", bundle as f64)]).raw("/>\n");
        }
    }

    fn edge(&mut self, (number, edge): (usize, &RoutedEdge), arrows: [Arrow; 2], trunks: &Trunks) {
        let class = match (edge.kind, self.appearance.uniform_edges) {
            (None, _) => "edge",
            (Some(EdgeKind::Tree), _) => "edge tree",
            (Some(EdgeKind::Link), true) => "edge link",
            (Some(EdgeKind::Link), false) => "edge link accented",
            (Some(EdgeKind::Forward), _) if edge.main => "edge forward main",
            (Some(EdgeKind::Forward), _) => "edge forward",
            (Some(EdgeKind::Back), true) => "edge back",
            (Some(EdgeKind::Back), false) => "edge back accented",
            (Some(EdgeKind::Flat), _) => "edge flat",
            (Some(EdgeKind::Loop), _) => "edge loop",
        };
        let (details, color) = (&*edge.extras, edge.colors.and_then(|colors| colors.stroke));
        let scale = details.stroke_width.map_or(1.0, |width| (width / THICK_WIDTH).max(1.0).powf(0.7));
        self.open_as("path", class, edge.class.as_deref()).identify(edge);
        if edge.path.contains('C') && scale == 1.0 {
            self.attribute("d", &edge.path);
        } else {
            let mut points = trunks.own_points(number, edge);
            for arrow in arrows.into_iter().filter(|_| scale > 1.0) {
                points.reverse();
                shorten(&mut points, hidden_length(arrow, scale));
            }
            let tips = [edge.points.first(), edge.points.last()].into_iter().zip(arrows);
            let tips = tips.filter_map(|(tip, arrow)| tip.filter(|_| arrow != Arrow::None));
            let radius = |corner: Point| {
                // A bend is tighter where it would reach under an arrowhead.
                let room =
                    tips.clone().map(|&tip| distance(tip, corner) - ARROW_LENGTH * scale).fold(BEND_RADIUS, f64::min);
                if trunks.is_fork(corner) { 0.0 } else { room.max(2.0) }
            };
            self.attribute("d", &path_data(Path::through(points).with_round_corners(radius)));
        }
        self.paint(Paint { fill: None, stroke: color, width: details.stroke_width, dashes: details.dashes.as_deref() });
        self.close("path", details.tooltip.as_deref());
        if arrows != [Arrow::None; 2] {
            let style =
                ArrowStyle { classes: (&class.replacen("edge", "arrowhead", 1), edge.class.as_deref()), color, scale };
            self.arrowhead(arrows[1], edge.points.iter().rev().copied(), style);
            self.arrowhead(arrows[0], edge.points.iter().copied(), style);
        }
    }

    pub fn edge_labels(&mut self, edges: &[RoutedEdge]) {
        for edge in edges.iter().filter(|edge| edge.label_box.is_some() || edge.extras.is_set()) {
            let (colors, details) = (edge.colors.unwrap_or_default(), &*edge.extras);
            let (ink, patch) = (self.ink(Ink::default(), colors), self.patch_color());
            let block = TextBlock {
                holder: Holder::Edge,
                lines: &edge.lines,
                styled: &details.styled_lines,
                font_size: details.font_size,
                ink,
            };
            if let Some(rect) = edge.label_box {
                self.linked(details.href.as_deref(), |document| {
                    document.open_as("g", "edge-label", edge.class.as_deref()).identify(edge).raw(">");
                    document.tooltip(details.tooltip.as_deref());
                    document.rect("patch", rect).paint(Paint::fill(colors.fill.or(patch))).raw(" rx=\"3\"/>");
                    document.text(block, rect).raw("</g>\n");
                });
            }
            for label in [&details.source_label_box, &details.target_label_box].into_iter().flatten() {
                self.open_as("g", "end-label", edge.class.as_deref()).identify(edge).raw(">");
                // Outside a flow it stands on its edge.
                self.rect("patch", label.rect()).paint(Paint::fill(patch)).raw(" rx=\"3\"/>");
                let block = TextBlock {
                    lines: &label.lines,
                    styled: &label.styled_lines,
                    ink: Ink { ground: None, ..ink },
                    ..block
                };
                self.text(block, label.rect()).raw("</g>\n");
            }
        }
    }

    fn identify(&mut self, edge: &RoutedEdge) -> &mut Self {
        if let Some(id) = &edge.id {
            self.attribute("data-id", id.as_str());
        }
        self.attribute("data-source", edge.source.as_str()).attribute("data-target", edge.target.as_str())
    }
}
