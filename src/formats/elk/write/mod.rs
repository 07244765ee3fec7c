//! The answer to an ELK request: the text that was sent, with coordinates put in.

mod edges;
mod edits;
mod fixed;
mod place;

use edges::{ElkPoint, LabelInAnswer, Section};
use edits::Edits;
use place::Placed;

use super::template::object::AnswerField;
use super::template::settings::CoordinateOrigin;
use super::template::{ElkEdge, ElkEdgeEnd, PortRef, ROOT, Template};
use crate::geometry::{Point, round2};
use crate::model::drawing::{Drawing, RoutedEdge};
use crate::model::id::Id;
use crate::model::warning::Warning;

/// What the coordinates within a node count from.
#[derive(Clone, Copy)]
struct Origins {
    shapes: CoordinateOrigin,
    edges: CoordinateOrigin,
}

struct Writer<'a> {
    template: &'a Template,
    /// A view leaves nodes out.
    nodes: Vec<Option<Placed>>,
    origins: Vec<Origins>,
    edits: Edits,
}

impl Template {
    pub fn fill<Stats>(&self, text: &str, drawing: &Drawing<Stats>) -> Vec<u8> {
        let mut nodes = place::place_all(self, drawing);
        if self.nodes[ROOT].keeps_children {
            fixed::move_back(self, &mut nodes);
        }
        let mut writer = Writer { template: self, nodes, origins: self.origins(), edits: Edits::default() };
        writer.warnings(&drawing.warnings);
        for number in 0..self.nodes.len() {
            writer.node(number);
        }

        // A view leaves edges out, but keeps their order.
        let mut drawn = drawing.edges.iter().zip(edges::junctions(&drawing.edges)).peekable();
        for (number, edge) in self.edges.iter().enumerate() {
            let next =
                drawn.next_if(|(routed, _)| routed.source == edge.source.node && routed.target == edge.target.node);
            // The algorithm `fixed` leaves edges as they were sent.
            if let Some((routed, junctions)) = next
                && !self.nodes[edge.container].keeps_children
            {
                writer.edge(number, edge, routed, &junctions);
            }
        }
        writer.edits.apply(text)
    }

    /// The id of the port that an edge meets, or else of the node.
    fn shape_at<'a>(&'a self, end: &'a ElkEdgeEnd) -> &'a Id {
        match end.port {
            Some(PortRef { node, port }) => &self.nodes[node].ports[port].id,
            None => &end.node,
        }
    }

    fn origins(&self) -> Vec<Origins> {
        let usual = Origins { shapes: CoordinateOrigin::Parent, edges: CoordinateOrigin::Container };
        let mut origins: Vec<Origins> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let inherited = origins.get(node.parent).copied().unwrap_or(usual);
            origins.push(Origins {
                shapes: node.settings.shape_origin.unwrap_or(inherited.shapes),
                edges: node.settings.edge_origin.unwrap_or(inherited.edges),
            });
        }
        origins
    }
}

impl Writer<'_> {
    fn corner(&self, node: usize) -> Point {
        self.nodes[node].as_ref().map_or([0.0; 2], Placed::corner)
    }

    /// The root keeps its `x` and `y`, and `CoordinateOrigin::Root` counts from where they do.
    fn root_origin(&self) -> Point {
        let [left, top] = self.corner(ROOT);
        let [x, y] = self.template.nodes[ROOT].position;
        [left - x, top - y]
    }

    /// What a shape within `node` counts from, if its owner has this corner.
    fn shape_origin(&self, node: usize, owner_corner: Point) -> Point {
        if self.origins[node].shapes == CoordinateOrigin::Root { self.root_origin() } else { owner_corner }
    }

    fn warnings(&mut self, warnings: &[Warning]) {
        let root = &self.template.nodes[ROOT].object;
        // An answer that is sent again must not keep its old warnings.
        if !warnings.is_empty() || root.range_of(AnswerField::Warnings).is_some() {
            self.edits.set(root, AnswerField::Warnings, &warnings);
        }
    }

    fn node(&mut self, number: usize) {
        let node = &self.template.nodes[number];
        let Some(placed) = &self.nodes[number] else { return };
        let outer_origin =
            if number == ROOT { self.root_origin() } else { self.shape_origin(node.parent, self.corner(node.parent)) };
        self.edits.set_box(&node.object, placed.rect, outer_origin);
        let origin = self.shape_origin(number, placed.corner());
        for (label, &rect) in node.labels.iter().zip(&placed.labels) {
            self.edits.set_corner(&label.object, rect, origin);
        }
        for (port, placed_port) in node.ports.iter().zip(&placed.ports) {
            self.edits.set_box(&port.object, placed_port.rect, origin);
            let label_origin = self.shape_origin(number, [placed_port.rect.x, placed_port.rect.y]);
            for (label, &rect) in port.labels.iter().zip(&placed_port.labels) {
                self.edits.set_corner(&label.object, rect, label_origin);
            }
        }
    }

    /// What an edge's points count from, in the drawing's coordinates.
    fn edge_origin(&self, edge: &ElkEdge) -> Point {
        let [left, top] = match self.origins[edge.holder].edges {
            CoordinateOrigin::Container => self.corner(edge.container),
            CoordinateOrigin::Parent => self.corner(edge.holder),
            CoordinateOrigin::Root => self.root_origin(),
        };
        // The route is where the drawing has it, even if its container has been moved since.
        let [right, down] = self.nodes[edge.container].as_ref().map_or([0.0; 2], |container| container.shift);
        [left - right, top - down]
    }

    fn edge(&mut self, number: usize, edge: &ElkEdge, routed: &RoutedEdge, junctions: &[Point]) {
        let template = self.template;
        let nodes = &template.nodes;
        let origin = self.edge_origin(edge);

        let mut points = routed.points.clone();
        if let Some(port) = edge.source.port {
            self.attach(&mut points, port, edge.container);
        }
        if let Some(port) = edge.target.port {
            points.reverse();
            self.attach(&mut points, port, edge.container);
            points.reverse();
        }
        let id = match &routed.id {
            Some(id) => format!("{id}_s0"),
            None => format!("e{number}_s0"),
        };
        let section =
            Section::new(id, &points, origin, template.shape_at(&edge.source), template.shape_at(&edge.target));
        self.edits.set(&edge.object, AnswerField::Sections, &[section]);

        let counts_from_container = self.origins[edge.holder].edges == CoordinateOrigin::Container;
        let container = if counts_from_container { nodes[edge.container].id.as_ref() } else { None };
        if container.is_some() || edge.object.range_of(AnswerField::Container).is_some() {
            self.edits.set(&edge.object, AnswerField::Container, &container);
        }
        if !junctions.is_empty() || edge.object.range_of(AnswerField::JunctionPoints).is_some() {
            let points: Vec<ElkPoint> = junctions.iter().map(|&point| ElkPoint::new(point, origin)).collect();
            self.edits.set(&edge.object, AnswerField::JunctionPoints, &points);
        }
        for LabelInAnswer { label, rect } in
            edges::label_boxes(edge, routed, nodes[edge.container].settings.edge_label_gap())
        {
            self.edits.set_corner(&label.object, rect, origin);
        }
    }

    /// Makes a route start at a port's anchor, and not on its node's border.
    fn attach(&self, points: &mut Vec<Point>, named: PortRef, container: usize) {
        if !self.template.has_structure {
            return;
        }
        let Some(placed) = &self.nodes[named.node] else { return };
        let port = &self.template.nodes[named.node].ports[named.port];
        let rect = placed.ports[named.port].rect.moved(placed.shift.map(|distance| -distance));
        let is_inside = container == named.node;
        let [x, y] = if is_inside { port.inner_anchor() } else { port.anchor() };
        let side = if is_inside { port.side.opposite() } else { port.side };
        edges::attach(points, [rect.x + x, rect.y + y].map(round2), side);
    }
}
