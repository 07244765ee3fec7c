//! Edges, their arrowheads and their labels.

use std::borrow::Cow;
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

pub const EDGE_WIDTH: f64 = 1.25;
/// A wider line would show beside the tip of a usual arrowhead.
const THICK_WIDTH: f64 = 2.5;
/// Arrowheads grow with this power of a line's width, or they would dwarf the nodes.
const ARROW_GROWTH: f64 = 0.7;
const BEND_RADIUS: f64 = 7.0;
const LEAST_BEND_RADIUS: f64 = 2.0;
const JUNCTION_RADIUS: f64 = 3.5;

/// Takes up to `length` off the end of a line, and leaves its first point.
fn shorten(points: &mut Vec<Point>, mut length: f64) {
    /// Some of the first segment stays, so that the line keeps its direction.
    const LARGEST_SHARE: f64 = 0.9;
    while let [.., before, last] = points[..] {
        let step = distance(before, last);
        points.pop();
        if step > length || points.len() == 1 {
            points.push(between(last, before, (length / step).min(LARGEST_SHARE)));
            return;
        }
        length -= step;
    }
}

/// What is drawn at an edge's ends.
#[derive(Clone, Copy)]
struct Arrowheads {
    source: Arrow,
    target: Arrow,
    scale: f64,
}

impl Arrowheads {
    fn of(edge: &RoutedEdge, is_directed: bool) -> Self {
        let details = &*edge.extras;
        let [source, target] = arrows(edge.class.as_deref(), [details.source_arrow, details.target_arrow], is_directed);
        let scale = details.stroke_width.map_or(1.0, |width| (width / THICK_WIDTH).max(1.0).powf(ARROW_GROWTH));
        Self { source, target, scale }
    }
}

/// The path data of a line with curves. The end of a branch lies on its last segment, which is straight.
fn curved_line(edge: &RoutedEdge) -> Cow<'_, str> {
    let Some([x, y]) = edge.extras.branch_end else { return Cow::Borrowed(&edge.path) };
    let before_last = edge.path.rsplit_once(['H', 'V']).map_or(edge.path.as_str(), |(before, _)| before);
    Cow::Owned(format!("{before_last}L{x} {y}"))
}

/// The path data of a line of straight segments, with its corners rounded.
fn rounded_line(number: usize, edge: &RoutedEdge, heads: Arrowheads, trunks: &Trunks) -> String {
    let mut points = trunks.unshared_points(number, edge);
    if let Some(end) = edge.extras.branch_end {
        points.pop();
        points.push(end);
    }
    if heads.scale > 1.0 {
        points.reverse();
        shorten(&mut points, hidden_length(heads.source, heads.scale));
        points.reverse();
        shorten(&mut points, hidden_length(heads.target, heads.scale));
    }
    // A bend is tighter where it would reach under an arrowhead.
    let room_before = |arrow: Arrow, tip: Option<&Point>, corner: Point| match tip {
        Some(&tip) if arrow != Arrow::None => distance(tip, corner) - ARROW_LENGTH * heads.scale,
        _ => f64::INFINITY,
    };
    let radius = |corner: Point| {
        // A round corner would hide where a short branch begins.
        let is_to_scale = edge.kind.is_none() && edge.extras.length.is_some();
        if is_to_scale || trunks.is_fork(corner) {
            return 0.0;
        }
        let at_source = room_before(heads.source, edge.points.first(), corner);
        let at_target = room_before(heads.target, edge.points.last(), corner);
        BEND_RADIUS.min(at_source).min(at_target).max(LEAST_BEND_RADIUS)
    };
    path_data(Path::through(points).with_round_corners(radius))
}

/// The look of a relation is not to be hidden by that of a dotted line.
fn is_accented_link(edge: &RoutedEdge) -> bool {
    edge.extras.dotted == Some(true) && edge.extras.relation.is_none()
}

impl SvgWriter {
    pub fn edges(&mut self, edges: &[RoutedEdge], zoom: f64, is_directed: impl Fn(&RoutedEdge) -> bool) {
        self.open("g", "edges").numbers([("stroke-width", EDGE_WIDTH * zoom)]).raw(">\n");
        let trunks = Trunks::new(edges);
        for (number, edge) in edges.iter().enumerate().filter(|(_, edge)| !edge.hidden) {
            let heads = Arrowheads::of(edge, is_directed(edge));
            self.linked(edge.extras.href.as_deref(), |svg| svg.edge(number, edge, heads, &trunks));
        }
        self.raw("</g>\n");
        let junctions: BTreeMap<usize, Point> =
            edges.iter().filter_map(|edge| edge.bundle.zip(edge.junction)).collect();
        for (bundle, junction) in junctions {
            self.dot("dot junction", junction, JUNCTION_RADIUS).numbers([("data-bundle", bundle as f64)]).raw("/>\n");
        }
    }

    fn edge(&mut self, number: usize, edge: &RoutedEdge, heads: Arrowheads, trunks: &Trunks) {
        let class = match (edge.kind, self.appearance.uniform_edges) {
            (None, _) => "edge",
            (Some(EdgeKind::Tree), _) => "edge tree",
            (Some(EdgeKind::Link), false) if is_accented_link(edge) => "edge link accented",
            (Some(EdgeKind::Link), _) => "edge link",
            (Some(EdgeKind::Forward), _) if edge.main => "edge forward main",
            (Some(EdgeKind::Forward), _) => "edge forward",
            (Some(EdgeKind::Back), true) => "edge back",
            (Some(EdgeKind::Back), false) => "edge back accented",
            (Some(EdgeKind::Flat), _) => "edge flat",
            (Some(EdgeKind::Loop), _) => "edge loop",
        };
        let details = &*edge.extras;
        let color = edge.colors.and_then(|colors| colors.stroke);
        self.open_as("path", class, edge.class.as_deref()).identify(edge);
        if edge.path.contains('C') && heads.scale == 1.0 {
            self.attribute("d", &curved_line(edge));
        } else {
            self.attribute("d", &rounded_line(number, edge, heads, trunks));
        }
        self.paint(Paint { fill: None, stroke: color, width: details.stroke_width, dashes: details.dashes.as_deref() });
        self.close("path", details.tooltip.as_deref());
        self.tip_guide(edge);
        if heads.source != Arrow::None || heads.target != Arrow::None {
            let class = &class.replacen("edge", "arrowhead", 1);
            let style = ArrowStyle { class, callers_class: edge.class.as_deref(), color, scale: heads.scale };
            self.arrowhead(heads.target, edge.points.iter().rev().copied(), style);
            self.arrowhead(heads.source, edge.points.iter().copied(), style);
        }
    }

    pub fn edge_labels(&mut self, edges: &[RoutedEdge]) {
        for edge in edges.iter().filter(|edge| edge.label_box.is_some() || edge.extras.is_set()) {
            let colors = edge.colors.unwrap_or_default();
            let details = &*edge.extras;
            let ink = self.ink(Ink::default(), colors);
            let patch = self.patch_color();
            let block = TextBlock {
                holder: Holder::Edge,
                lines: &edge.lines,
                styled: &details.styled_lines,
                font_size: details.font_size,
                ink,
            };
            if let Some(rect) = edge.label_box {
                self.linked(details.href.as_deref(), |svg| {
                    svg.open_as("g", "edge-label", edge.class.as_deref()).identify(edge).raw(">");
                    svg.tooltip(details.tooltip.as_deref());
                    svg.rect("patch", rect).paint(Paint::fill(colors.fill.or(patch))).raw(" rx=\"3\"/>");
                    svg.text(block, rect).raw("</g>\n");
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
