//! What every drawing in levels owes its request.

use haichi::{Drawing, EdgeStyle, Graph, Id, PlacedNode, Point, Rect, RoutedEdge, Shape};

use super::geometry::*;

pub fn assert_sound<S>(graph: &Graph, drawing: &Drawing<S>, style: EdgeStyle) {
    assert_echoed(graph, drawing);
    let labels = drawing.edges.iter().filter_map(|edge| edge.label_box).chain(captions(drawing));
    let boxes: Vec<Rect> = drawing.nodes.iter().map(rect).chain(labels).collect();
    pairs(&boxes).for_each(|(a, b)| assert!(!overlap(*a, *b, [0.0; 2]), "{a:?} overlaps {b:?}"));

    let corners = boxes.iter().flat_map(|rect| [[rect.x, rect.y], [rect.x + rect.width, rect.y + rect.height]]);
    for [x, y] in corners.chain(drawing.edges.iter().flat_map(|edge| edge.points.clone())) {
        let inside = |value: f64, extent: f64| (-TOLERANCE..=extent + TOLERANCE).contains(&value);
        let [x, y] = [x - drawing.bounds.x, y - drawing.bounds.y];
        assert!(inside(x, drawing.bounds.width) && inside(y, drawing.bounds.height), "({x}, {y}) is out of bounds");
    }

    for edge in &drawing.edges {
        let points = &edge.points;
        assert!(is_at(drawing, &edge.source, points[0]), "{edge:?} does not start on its source");
        assert!(is_at(drawing, &edge.target, points[points.len() - 1]), "{edge:?} does not end on its target");
        assert!(points.as_flattened().iter().all(|value| (value * 100.0).round() / 100.0 == *value));
        assert!(edge.path.starts_with(&format!("M{} {}", points[0][0], points[0][1])));
        assert!(
            style != EdgeStyle::Orthogonal
                || points.windows(2).all(|pair| pair[0][0] == pair[1][0] || pair[0][1] == pair[1][1]),
            "{edge:?} slants"
        );
        // A hierarchy stacks the labels of links above their targets, which a link from below does not pass.
        // A loop's label may be pushed aside by those of its ends.
        let is_stacked = edge.source == edge.target
            && edge.extras.source_label.as_ref().or(edge.extras.target_label.as_ref()).is_some();
        if let Some(label) = edge.label_box.filter(|_| edge.kind != Some(haichi::EdgeKind::Link) && !is_stacked) {
            const NEAR: f64 = 6.0;
            let around = Rect::new(label.x - NEAR, label.y - NEAR, label.width + 2.0 * NEAR, label.height + 2.0 * NEAR);
            assert!(pierces(points, around), "the label of {edge:?} is not at it");
        }
        for node in &drawing.nodes {
            let is_entered = [&edge.source, &edge.target].contains(&&node.id) && node.shape != Shape::Box;
            assert!(is_entered || !pierces(points, rect(node)), "{edge:?} runs through {node:?}");
        }
    }
    for (a, b) in pairs(&drawing.edges) {
        let bundled = a.bundle.is_some() && a.bundle == b.bundle;
        assert!(
            share_an_end(drawing, a, b) || bundled || !run_together(&a.points, &b.points, 4.0),
            "{a:?} runs along {b:?}"
        );
    }
}

/// Whether two edges meet a node at one point, which is where a trunk or the edges of a port begin. A node without an
/// area has no room for more than one.
fn share_an_end<S>(drawing: &Drawing<S>, a: &RoutedEdge, b: &RoutedEdge) -> bool {
    fn ends(edge: &RoutedEdge) -> [(&Id, Point); 2] {
        [(&edge.source, edge.points[0]), (&edge.target, edge.points[edge.points.len() - 1])]
    }
    for (id, point) in ends(a) {
        let is_a_point = drawing.nodes.iter().any(|node| node.id == *id && !has_area(node));
        for (other_id, other_point) in ends(b) {
            if id == other_id && (is_a_point || length(&[point, other_point]) <= TOLERANCE) {
                return true;
            }
        }
    }
    false
}

/// No arrow tips are fused, no edge ends where another starts, and none passes through another's label.
pub fn assert_unambiguous<S>(drawing: &Drawing<S>) {
    for (a, b) in pairs(&drawing.edges).flat_map(|(a, b)| [(a, b), (b, a)]) {
        let apart = |other: Option<&Point>| length(&[a.points[a.points.len() - 1], *other.unwrap()]);
        let is_one_port = a.extras.target_port.is_some() && a.extras.target_port == b.extras.source_port;
        assert!(a.target != b.source || is_one_port || apart(b.points.first()) >= 4.0, "{a:?} ends where {b:?} starts");
        assert!(
            a.target != b.target || !(0.2..7.0).contains(&apart(b.points.last())),
            "the tips of {a:?} and {b:?} fuse"
        );
        assert!(a.label_box.is_none_or(|label| !pierces(&b.points, label)), "{b:?} runs through the label of {a:?}");
    }
}

pub fn assert_echoed<S>(graph: &Graph, drawing: &Drawing<S>) {
    assert_eq!(graph.edges.len(), drawing.edges.len());
    for (sent, edge) in graph.edges.iter().zip(&drawing.edges) {
        assert_eq!((&sent.source, &sent.target, &sent.label), (&edge.source, &edge.target, &edge.label));
        assert_eq!(sent.label.is_some(), edge.label_box.is_some());
    }
    let Some(nodes) = &graph.nodes else { return };
    assert_eq!(nodes.len(), drawing.nodes.len());
    for (sent, node) in nodes.iter().zip(&drawing.nodes) {
        assert_eq!((&sent.id, sent.shape.unwrap_or_default()), (&node.id, node.shape));
        assert_eq!((sent.width.unwrap_or(node.width), sent.height.unwrap_or(node.height)), (node.width, node.height));
    }
}

/// The boxes of the title, of outer labels, and of the labels at the ends of edges.
pub fn captions<S>(drawing: &Drawing<S>) -> impl Iterator<Item = Rect> {
    let at_ends = drawing.edges.iter().flat_map(|edge| [&edge.extras.source_label_box, &edge.extras.target_label_box]);
    let all = at_ends.chain(drawing.nodes.iter().map(|node| &node.extras.outer_label_box)).chain([&drawing.title]);
    all.flatten().map(caption_box)
}

pub fn caption_box(caption: &haichi::Caption) -> Rect {
    Rect::new(caption.x, caption.y, caption.width, caption.height)
}

pub fn has_area(node: &PlacedNode) -> bool {
    node.width > 0.0 && node.height > 0.0
}

/// Whether a point is on the outline of the node, or the border of the group, with this id.
pub fn is_at<S>(drawing: &Drawing<S>, id: &Id, point: Point) -> bool {
    if let Some(node) = drawing.nodes.iter().find(|node| node.id == *id) {
        return is_on_outline(node, point);
    }
    let group = drawing.groups.iter().find(|group| group.id == *id).expect("an edge ends at a node or a group");
    let [x, y] = [point[0] - group.x, point[1] - group.y];
    let depth = x.min(y).min(group.width - x).min(group.height - y);
    depth.abs() < 0.1
}

fn is_on_outline(node: &PlacedNode, point: Point) -> bool {
    let [x, y] = [0, 1].map(|axis| (point[axis] - centre(rect(node))[axis]).abs());
    // The other shapes are compared with their pictures, in `look.rs`.
    if !has_area(node) || ![Shape::Box, Shape::Rounded, Shape::Ellipse, Shape::Diamond].contains(&node.shape) {
        return x <= node.width / 2.0 + TOLERANCE && y <= node.height / 2.0 + TOLERANCE;
    }
    let gauge = |grown: f64| {
        let [half_width, half_height] = [node.width, node.height].map(|extent| (extent / 2.0 + grown).max(1e-9));
        match node.shape {
            Shape::Ellipse => (x / half_width).hypot(y / half_height),
            Shape::Diamond => x / half_width + y / half_height,
            _ => (x / half_width).max(y / half_height),
        }
    };
    gauge(0.2) <= 1.0 && gauge(if node.shape == Shape::Rounded { -4.0 } else { -0.2 }) >= 1.0
}
