//! The components of an update stay where they were, and make way only where they would meet.

use crate::geometry::Rect;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::pack::{Packing, gaps};
use crate::layout::sketch::beside;
use crate::model::options::Style;

/// Comparing all pairs of more components would take too long.
pub const MOST_COMPONENTS: usize = 2000;

/// The box round what a component was, if anything.
pub fn previous_extent(graph: &FlowGraph, style: Style) -> Option<Rect> {
    let members = graph.nodes.iter().filter(|node| !node.is_border());
    let corners = members.filter_map(|node| node.previous).flat_map(|previous| previous.rect.corners());
    corners.clone().next()?;
    let mut extent = Rect::around(corners);
    let mut has_loop = vec![false; graph.nodes.len()];
    for edge in &graph.edges {
        has_loop[edge.source] |= edge.is_loop();
        let Some(route) = edge.previous.as_ref().filter(|route| !route.points.is_empty()) else { continue };
        extent = extent.union(&Rect::around(route.points.iter().map(|&point| style.direction.unturn(point))));
        if let Some((centre, size)) = route.label.zip(edge.labels()[1]) {
            extent = extent.union(&Rect::centred(style.direction.unturn(centre), size));
        }
    }
    for (node, has_loop) in graph.nodes.iter().zip(has_loop) {
        if let Some((previous, label)) = node.previous.zip(node.outer_label) {
            extent = extent.union(&beside(&previous.rect, node.outer_label_side(has_loop), label));
        }
    }
    Some(extent)
}

/// The room round a component that no other may reach into.
pub fn room_around(extent: Rect, style: Style) -> Rect {
    /// Boxes that were packed exactly a gap apart must not count as too near.
    const SLACK: f64 = 0.02;
    let gaps = gaps(style, false);
    extent.padded(gaps.width - SLACK, gaps.height - SLACK)
}

/// Each of `extents` comes with whether it has a previous place. Nothing is above or below the one that is `anchored`.
pub fn in_place(extents: &[(Rect, bool)], anchored: Option<usize>, style: Style) -> Packing {
    let (gaps, airy) = (gaps(style, false), gaps(style, true));
    let mut order: Vec<usize> = (0..extents.len()).collect();
    order.sort_by(|&a, &b| {
        extents[b].1.cmp(&extents[a].1).then(if extents[a].1 {
            extents[a].0.x.total_cmp(&extents[b].0.x)
        } else {
            a.cmp(&b)
        })
    });
    let (mut rects, mut whole): (Vec<Rect>, Option<Rect>) = (extents.iter().map(|&(rect, _)| rect).collect(), None);
    for (done, &own) in order.iter().enumerate() {
        let mut rect = rects[own];
        if let Some(whole) = whole.filter(|_| !extents[own].1) {
            (rect.x, rect.y) = (whole.right() + airy.width, whole.y);
        }
        let mut earlier: Vec<usize> = order[..done].to_vec();
        earlier.sort_by(|&a, &b| rects[a].x.total_cmp(&rects[b].x));
        let is_tall = |other: usize| anchored == Some(own) || anchored == Some(other);
        let meets = |rect: &Rect, other: usize| {
            let room = room_around(rects[other], style);
            rect.x < room.right()
                && room.x < rect.right()
                && (is_tall(other) || rect.y < room.bottom() && room.y < rect.bottom())
        };
        // One that stood below another goes on doing so. Whatever it meets after that, it passes on the right.
        for &other in earlier.iter().filter(|&&other| !is_tall(other)) {
            let (right, down) =
                (rects[other].right() + gaps.width - rect.x, rects[other].bottom() + gaps.height - rect.y);
            if meets(&rect, other) && down < right {
                rect.y += down.ceil();
            }
        }
        for &other in &earlier {
            if meets(&rect, other) {
                rect.x += (rects[other].right() + gaps.width - rect.x).ceil();
            }
        }
        (rects[own], whole) = (rect, Some(whole.map_or(rect, |whole| whole.union(&rect))));
    }
    let whole = whole.unwrap_or_default();
    Packing {
        corners: rects.iter().map(|rect| [rect.x, rect.y]).collect(),
        size: whole.size(),
        origin: [whole.x, whole.y],
    }
}
