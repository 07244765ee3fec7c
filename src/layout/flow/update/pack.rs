//! The components of an update stay where they were, and make way only where they would meet.

use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::pack::{Packing, gaps};
use crate::model::geometry::Rect;
use crate::model::options::Style;

/// Comparing all pairs of more components would take too long.
pub const MOST_COMPONENTS: usize = 2000;

/// The box round what a component was, if anything.
pub fn former_extent(graph: &FlowGraph, style: Style) -> Option<Rect> {
    let members = graph.nodes.iter().filter(|node| !node.is_border());
    let corners = members.filter_map(|node| node.former).flat_map(|former| former.rect.corners());
    // The route of a piece goes on outside its group.
    let is_whole = |end: usize| graph.nodes[end].ports.is_empty();
    let routes =
        graph.edges.iter().filter(|edge| edge.ends().into_iter().all(is_whole)).filter_map(|edge| edge.former.as_ref());
    let points = routes.flat_map(|route| &route.points).map(|&point| style.direction.unturn(point));
    corners.clone().next().map(|_| Rect::around(corners.chain(points)))
}

/// Each of `extents` comes with whether it has a former place. Nothing is above or below the one that is `anchored`.
pub fn in_place(extents: &[(Rect, bool)], anchored: Option<usize>, style: Style) -> Packing {
    /// Boxes that were packed exactly a gap apart must not count as too near.
    const SLACK: f64 = 0.02;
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
            let room = rects[other].padded(gaps.width - SLACK, gaps.height - SLACK);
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
