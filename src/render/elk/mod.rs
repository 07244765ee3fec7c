//! The answer to an ELK request: the text that was sent, with coordinates put in.

mod edges;
mod edits;

use edges::{ElkPoint, Section};
use edits::Edits;
use foldhash::HashMap;

use crate::model::drawing::{Drawing, PlacedNode, RoutedEdge};
use crate::model::elk::labels::NodeLabels;
use crate::model::elk::object::Field;
use crate::model::elk::settings::{Origin, Scope};
use crate::model::elk::{ElkEdge, Template, ports};
use crate::model::geometry::{Point, Rect, round2};
use crate::model::id::Id;

/// A node with all that belongs to it, in the drawing's coordinates.
#[derive(Default)]
struct Placed {
    rect: Rect,
    labels: Vec<Rect>,
    /// Each with its labels.
    ports: Vec<(Rect, Vec<Rect>)>,
}

impl Placed {
    fn corner(&self) -> Point {
        [self.rect.x, self.rect.y]
    }

    fn rects(&self) -> impl Iterator<Item = &Rect> {
        let ports = self.ports.iter().flat_map(|(port, labels)| labels.iter().chain([port]));
        self.labels.iter().chain(ports).chain([&self.rect])
    }
}

struct Writer<'a> {
    template: &'a Template,
    /// A view leaves nodes out.
    nodes: Vec<Option<Placed>>,
    /// What the shapes and the edges within each node count from.
    origins: Vec<[Origin; 2]>,
    edits: Edits,
}

impl Template {
    pub fn fill<Stats>(&self, text: &str, drawing: &Drawing<Stats>) -> Vec<u8> {
        let mut origins: Vec<[Origin; 2]> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let [shapes, edges] = origins.get(node.parent).copied().unwrap_or([Origin::Parent, Origin::Container]);
            origins.push([node.settings.shape_origin.unwrap_or(shapes), node.settings.edge_origin.unwrap_or(edges)]);
        }
        let mut writer = Writer { template: self, nodes: self.place(drawing), origins, edits: Edits::default() };
        (0..self.nodes.len()).for_each(|node| writer.node(node));

        // A view leaves edges out, but keeps their order.
        let mut drawn = drawing.edges.iter().zip(edges::junctions(&drawing.edges)).peekable();
        for (number, edge) in self.edges.iter().enumerate() {
            if let Some((routed, junctions)) =
                drawn.next_if(|(own, _)| [&own.source, &own.target] == edge.ends.each_ref())
            {
                writer.edge(number, edge, routed, &junctions);
            }
        }
        writer.edits.apply(text)
    }

    fn place<Stats>(&self, drawing: &Drawing<Stats>) -> Vec<Option<Placed>> {
        let drawn: HashMap<&Id, &PlacedNode> = drawing.nodes.iter().map(|node| (&node.id, node)).collect();
        let mut nodes: Vec<Option<Placed>> = self.nodes.iter().map(|_| None).collect();
        // A group that is not drawn is the box around its members.
        let mut members: Vec<Option<Rect>> = vec![None; self.nodes.len()];
        for (number, node) in self.nodes.iter().enumerate().skip(1).rev() {
            let own = node.id.as_ref().and_then(|id| drawn.get(id).copied());
            let Some(rect) = own.map(PlacedNode::rect).or(members[number]) else { continue };
            members[node.parent] = Some(members[node.parent].map_or(rect, |all| all.union(&rect).rounded()));
            nodes[number] = Some(self.place_node(number, rect, own));
        }
        let parts = nodes.iter().flatten().flat_map(Placed::rects);
        let content = parts.fold(drawing.bounds, |all, rect| all.union(rect));
        let padded = self.nodes[0].settings.padding().around(content);
        let root = match self.keeps_positions {
            _ if self.nodes.len() == 1 => Rect::default(),
            true => Rect::new(0.0, 0.0, padded.right().max(0.0), padded.bottom().max(0.0)),
            false => padded,
        };
        nodes[0] = Some(self.place_node(0, root.rounded(), None));
        nodes
    }

    fn place_node(&self, number: usize, rect: Rect, drawn: Option<&PlacedNode>) -> Placed {
        let (node, corner) = (&self.nodes[number], [rect.x, rect.y]);
        if node.ports.is_empty() && node.labels.is_empty() {
            return Placed { rect, ..Placed::default() };
        }
        let scope = Scope { own: &node.settings, parent: &self.nodes[node.parent].settings };
        let mut ports = ports::distribute(&node.ports, scope, rect.size());
        let points = drawn.map_or(&[][..], |drawn| &drawn.extras.ports);
        for ((own, port), point) in ports.iter_mut().zip(&node.ports).zip(points) {
            let axis = port.side.axis();
            *own = port.rect(rect.size(), [point.x, point.y][axis] - corner[axis] - port.anchor()[axis]);
        }
        let overhang = ports::overhang(rect.size(), ports.iter().copied());
        let labels = NodeLabels::new(&node.labels, scope, node.is_group).boxes(rect.size(), overhang);
        let ports = ports.into_iter().zip(&node.ports).map(|(own, port)| {
            let (own, labels) = (own.moved(corner), port.label_boxes(scope.own.port_labels));
            (own, labels.into_iter().map(|label| label.moved([own.x, own.y])).collect())
        });
        Placed { rect, labels: labels.into_iter().map(|label| label.moved(corner)).collect(), ports: ports.collect() }
    }
}

impl Writer<'_> {
    fn corner(&self, node: usize) -> Point {
        self.nodes[node].as_ref().map_or([0.0; 2], Placed::corner)
    }

    fn node(&mut self, number: usize) {
        let (node, root) = (&self.template.nodes[number], self.corner(0));
        let Some(placed) = &self.nodes[number] else { return };
        let origin = |owner: usize, corner: Point| if self.origins[owner][0] == Origin::Root { root } else { corner };
        self.edits.set_box(&node.object, placed.rect, origin(node.parent, self.corner(node.parent)));
        for (label, &rect) in node.labels.iter().zip(&placed.labels) {
            self.edits.set_corner(&label.object, rect, origin(number, placed.corner()));
        }
        for (port, (rect, labels)) in node.ports.iter().zip(&placed.ports) {
            self.edits.set_box(&port.object, *rect, origin(number, placed.corner()));
            for (label, &own) in port.labels.iter().zip(labels) {
                self.edits.set_corner(&label.object, own, origin(number, [rect.x, rect.y]));
            }
        }
    }

    fn edge(&mut self, number: usize, edge: &ElkEdge, routed: &RoutedEdge, junctions: &[Point]) {
        let (nodes, mut points, mut shapes) = (&self.template.nodes, routed.points.clone(), edge.ends.each_ref());
        for (named, shape) in edge.ports.into_iter().zip(&mut shapes) {
            if let Some([node, number]) = named {
                let (port, is_inside) = (&nodes[node].ports[number], edge.container == node);
                let placed = self.nodes[node].as_ref().filter(|_| self.template.has_structure);
                if let Some((rect, _)) = placed.map(|placed| &placed.ports[number]) {
                    let ([x, y], side) = if is_inside {
                        (port.inner_anchor(), port.side.opposite())
                    } else {
                        (port.anchor(), port.side)
                    };
                    edges::attach(&mut points, [rect.x + x, rect.y + y].map(round2), side);
                }
                *shape = &port.id;
            }
            points.reverse();
        }
        let kind = edge.settings.edge_origin.unwrap_or(self.origins[edge.holder][1]);
        let origin = self.corner(match kind {
            Origin::Container => edge.container,
            Origin::Parent => edge.holder,
            Origin::Root => 0,
        });
        let id = routed.id.as_ref().map_or(format!("e{number}_s0"), |id| format!("{id}_s0"));
        self.edits.set(&edge.object, Field::Sections, &[Section::new(id, &points, origin, shapes)]);
        let container = nodes[edge.container].id.as_ref().filter(|_| kind == Origin::Container);
        if container.is_some() || edge.object.range_of(Field::Container).is_some() {
            self.edits.set(&edge.object, Field::Container, &container);
        }
        if !junctions.is_empty() || edge.object.range_of(Field::JunctionPoints).is_some() {
            let points: Vec<ElkPoint> = junctions.iter().map(|&point| ElkPoint::new(point, origin)).collect();
            self.edits.set(&edge.object, Field::JunctionPoints, &points);
        }
        for (label, rect) in edges::label_boxes(edge, routed, nodes[edge.container].settings.edge_label_gap()) {
            self.edits.set_corner(&label.object, rect, origin);
        }
    }
}
