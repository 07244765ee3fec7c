//! A drawing in levels, and nodes of any drawing.

use super::document::{Document, MARGIN};
use crate::model::colors::Colors;
use crate::model::drawing::{Drawing, EdgeKind, PlacedNode};
use crate::model::geometry::{Rect, Size, round2};
use crate::model::id::Id;
use crate::model::route::Route;
use crate::model::shape::Shape;
use crate::text::Holder;

const BADGE_HEIGHT: f64 = 16.0;

impl<Stats> Drawing<Stats> {
    /// The drawing as a self-contained SVG document.
    pub fn to_svg(&self) -> String {
        let margin = MARGIN * self.appearance.zoom().max(1.0);
        let view = self.bounds.padded(margin, margin);
        let nodes = self.nodes.iter().filter(|node| !node.hidden);
        let edge_count = self.edges.iter().filter(|edge| !edge.hidden).count();
        let title = format!("Diagram of {} nodes and {edge_count} edges", nodes.clone().count());
        let mut document = Document::new(view, &title, self.appearance, &self.warnings);
        document.rect("background", view).raw("/>\n");
        // Below a parent the direction goes without saying.
        document.edges(&self.edges, 1.0, |edge| !matches!(edge.kind, None | Some(EdgeKind::Tree)));
        nodes.for_each(|node| {
            document.node(&node.id, node.shape, node.rect(), &node.lines, (node.class.as_deref(), node.colors))
        });
        self.nodes.iter().for_each(|node| document.badge(node));
        document.edge_labels(&self.edges);
        document.finish()
    }
}

impl Document {
    pub fn node(
        &mut self,
        id: &Id,
        shape: Shape,
        rect: Rect,
        lines: &[String],
        (class, colors): (Option<&str>, Option<Colors>),
    ) {
        let ([x, y], colors) = (rect.centre(), colors.unwrap_or_default());
        self.open_as("g", "node", class).attribute("data-id", id.as_str()).raw(">");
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
        self.paint(colors.fill, colors.stroke)
            .raw("/>")
            .text(lines, Holder::Node(shape), rect, x, colors)
            .raw("</g>\n");
    }

    /// The number of hidden children, on the node's lower right corner.
    fn badge(&mut self, node: &PlacedNode) {
        let Some(count) = node.hidden_children.filter(|&count| count > 0) else { return };
        let (text, font) = ([format!("+{count}")], Holder::Edge.font());
        let zoom = self.appearance.zoom();
        let size = Size::new(zoom * (font.block(&text).width + 10.0), zoom * BADGE_HEIGHT);
        let rect = Rect::centred([node.rect().right() + 8.0 - size.width / 2.0, node.rect().bottom()], size);
        self.open("g", "badge").attribute("data-id", node.id.as_str()).raw(">");
        self.rect("pill", rect).numbers([("rx", size.height / 2.0)]).raw("/>");
        self.text(&text, Holder::Edge, rect, rect.centre()[0], Colors::default()).raw("</g>\n");
    }
}

pub fn path_data(route: Route) -> String {
    route.mapped(|point| point.map(round2)).path()
}
