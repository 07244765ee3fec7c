//! Nodes and edges.

use std::collections::BTreeMap;

use super::buses::Buses;
use super::document::{Document, MARGIN};
use crate::model::drawing::{Drawing, EdgeKind, PlacedNode, RoutedEdge};
use crate::model::geometry::{Point, Rect, Size, round2};
use crate::model::id::Id;
use crate::model::request::Shape;
use crate::model::route::Route;
use crate::text::Holder;

const EDGE_WIDTH: f64 = 1.25;
const BEND_RADIUS: f64 = 7.0;
const BADGE_HEIGHT: f64 = 16.0;
const JUNCTION_RADIUS: f64 = 3.5;

impl<Stats> Drawing<Stats> {
    /// The drawing as a self-contained SVG document.
    pub fn to_svg(&self) -> String {
        let view = self.bounds.padded(MARGIN, MARGIN);
        let title = format!("Diagram of {} nodes and {} edges", self.nodes.len(), self.edges.len());
        let mut document = Document::new(view, &title, &self.warnings);
        document.rect("background", view).raw("/>\n");
        // Below a parent the direction goes without saying.
        document.edges(&self.edges, 1.0, |edge| !matches!(edge.kind, None | Some(EdgeKind::Tree)));
        self.nodes.iter().for_each(|node| document.node(&node.id, node.shape, node.rect(), &node.lines));
        self.nodes.iter().for_each(|node| document.badge(node));
        document.edge_labels(&self.edges);
        document.finish()
    }
}

impl Document {
    pub fn node(&mut self, id: &Id, shape: Shape, rect: Rect, lines: &[String]) {
        let [x, y] = rect.centre();
        self.open("g", "node").attribute("data-id", id.as_str()).raw(">");
        match shape {
            Shape::Box => self.rect("outline", rect),
            Shape::Rounded => {
                self.rect("outline", rect).numbers([("rx", shape.corner_radius(rect.width, rect.height))])
            }
            Shape::Ellipse => self.open("ellipse", "outline").numbers([
                ("cx", x),
                ("cy", y),
                ("rx", rect.width / 2.0),
                ("ry", rect.height / 2.0),
            ]),
            Shape::Diamond => {
                let corners = Route::through([[x, rect.y], [rect.right(), y], [x, rect.bottom()], [rect.x, y]]);
                self.open("path", "outline").attribute("d", &(path_data(corners) + "Z"))
            }
        };
        self.raw("/>").text(lines, Holder::Node(shape), rect, x).raw("</g>\n");
    }

    /// The number of hidden children, on the node's lower right corner.
    fn badge(&mut self, node: &PlacedNode) {
        let Some(count) = node.hidden_children.filter(|&count| count > 0) else { return };
        let (text, font) = ([format!("+{count}")], Holder::Edge.font());
        let size = Size::new(font.block(&text).width + 10.0, BADGE_HEIGHT);
        let rect = Rect::centred([node.rect().right() + 8.0 - size.width / 2.0, node.rect().bottom()], size);
        self.open("g", "badge").attribute("data-id", node.id.as_str()).raw(">");
        self.rect("pill", rect).numbers([("rx", BADGE_HEIGHT / 2.0)]).raw("/>");
        self.text(&text, Holder::Edge, rect, rect.centre()[0]).raw("</g>\n");
    }

    pub fn edges(&mut self, edges: &[RoutedEdge], zoom: f64, has_arrow: impl Fn(&RoutedEdge) -> bool) {
        if edges.iter().any(&has_arrow) {
            self.raw("<defs>");
            for class in ["arrow", "accent"] {
                // The tip reaches just into the outline's stroke, which hides the line's blunt end.
                self.raw("<marker id=\"haichi-").raw(class).raw("\" markerUnits=\"userSpaceOnUse\" orient=\"auto\"");
                self.numbers([("markerWidth", 10.0), ("markerHeight", 8.0), ("refX", 9.5), ("refY", 4.0)]);
                self.raw(">").open("path", class).raw(" d=\"M0 0.2L10 4L0 7.8Z\"/></marker>");
            }
            self.raw("</defs>\n");
        }
        self.open("g", "edges").numbers([("stroke-width", EDGE_WIDTH * zoom)]).raw(">\n");
        let buses = Buses::new(edges);
        for edge in edges {
            let (class, marker) = match edge.kind {
                None => ("edge", "arrow"),
                Some(EdgeKind::Tree) => ("edge tree", "arrow"),
                Some(EdgeKind::Link) => ("edge link", "accent"),
                Some(EdgeKind::Forward) if edge.main => ("edge forward main", "arrow"),
                Some(EdgeKind::Forward) => ("edge forward", "arrow"),
                Some(EdgeKind::Back) => ("edge back", "accent"),
                Some(EdgeKind::Loop) => ("edge loop", "arrow"),
            };
            self.open("path", class).identify(edge);
            if edge.path.contains('C') {
                self.attribute("d", &edge.path);
            } else {
                let radius = |corner: Point| if buses.is_branch(edge, corner) { 0.0 } else { BEND_RADIUS };
                self.attribute("d", &path_data(Route::through(edge.points.iter().copied()).with_round_corners(radius)));
            }
            if has_arrow(edge) {
                self.raw(" marker-end=\"url(#haichi-").raw(marker).raw(")\"");
            }
            self.raw("/>\n");
        }
        self.raw("</g>\n");
        let junctions: BTreeMap<usize, Point> =
            edges.iter().filter_map(|edge| edge.bundle.zip(edge.junction)).collect();
        for (bundle, junction) in junctions {
            self.dot("dot junction", junction, JUNCTION_RADIUS).numbers([("data-bundle", bundle as f64)]).raw("/>\n");
        }
    }

    pub fn edge_labels(&mut self, edges: &[RoutedEdge]) {
        for (edge, rect) in edges.iter().filter_map(|edge| Some((edge, edge.label_box?))) {
            self.open("g", "edge-label").identify(edge).raw(">").rect("patch", rect).raw(" rx=\"3\"/>");
            self.text(&edge.lines, Holder::Edge, rect, rect.centre()[0]).raw("</g>\n");
        }
    }

    fn identify(&mut self, edge: &RoutedEdge) -> &mut Self {
        if let Some(id) = &edge.id {
            self.attribute("data-id", id.as_str());
        }
        self.attribute("data-source", edge.source.as_str()).attribute("data-target", edge.target.as_str())
    }
}

fn path_data(route: Route) -> String {
    route.mapped(|point| point.map(round2)).path()
}
