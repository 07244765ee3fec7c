//! Edges, their arrowheads and their labels.

use std::collections::BTreeMap;

use super::buses::Buses;
use super::document::Document;
use super::graph::path_data;
use crate::model::drawing::{EdgeKind, RoutedEdge};
use crate::model::geometry::Point;
use crate::model::route::Route;
use crate::text::Holder;

const EDGE_WIDTH: f64 = 1.25;
const BEND_RADIUS: f64 = 7.0;
const JUNCTION_RADIUS: f64 = 3.5;

fn has_class(edge: &RoutedEdge, class: &str) -> bool {
    edge.class.iter().flat_map(|own| own.split(' ')).any(|own| own == class)
}

impl Document {
    pub fn edges(&mut self, edges: &[RoutedEdge], zoom: f64, is_directed: impl Fn(&RoutedEdge) -> bool) {
        self.open("g", "edges").numbers([("stroke-width", EDGE_WIDTH * zoom)]).raw(">\n");
        let buses = Buses::new(edges);
        for edge in edges.iter().filter(|edge| !edge.hidden) {
            let class = match edge.kind {
                None => "edge",
                Some(EdgeKind::Tree) => "edge tree",
                Some(EdgeKind::Link) => "edge link",
                Some(EdgeKind::Forward) if edge.main => "edge forward main",
                Some(EdgeKind::Forward) => "edge forward",
                Some(EdgeKind::Back) => "edge back",
                Some(EdgeKind::Loop) => "edge loop",
            };
            self.open_as("path", class, edge.class.as_deref()).identify(edge);
            if edge.path.contains('C') {
                self.attribute("d", &edge.path);
            } else {
                let radius = |corner: Point| if buses.is_branch(edge, corner) { 0.0 } else { BEND_RADIUS };
                self.attribute("d", &path_data(Route::through(edge.points.iter().copied()).with_round_corners(radius)));
            }
            let color = edge.colors.and_then(|colors| colors.stroke);
            self.paint(None, color).raw("/>\n");
            if is_directed(edge) && !has_class(edge, "open") && !has_class(edge, "invisible") {
                let class = class.replacen("edge", "arrowhead", 1);
                self.arrowhead(edge.points.iter().rev().copied(), (&class, edge.class.as_deref()), color);
                if has_class(edge, "both") {
                    self.arrowhead(edge.points.iter().copied(), (&class, edge.class.as_deref()), color);
                }
            }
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
            let colors = edge.colors.unwrap_or_default();
            self.open_as("g", "edge-label", edge.class.as_deref()).identify(edge).raw(">");
            self.rect("patch", rect).paint(colors.fill, None).raw(" rx=\"3\"/>");
            self.text(&edge.lines, Holder::Edge, rect, rect.centre()[0], colors).raw("</g>\n");
        }
    }

    fn identify(&mut self, edge: &RoutedEdge) -> &mut Self {
        if let Some(id) = &edge.id {
            self.attribute("data-id", id.as_str());
        }
        self.attribute("data-source", edge.source.as_str()).attribute("data-target", edge.target.as_str())
    }
}
