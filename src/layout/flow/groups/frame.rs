//! Puts a border and a title round the drawing of a group's inside.

use super::containers::Container;
use crate::layout::NONE;
use crate::layout::flow::anchors::facing;
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, Level};
use crate::model::geometry::{Rect, Side, Size, round2};

/// Between a group's border and what is in it. It holds an arrowhead.
pub const PADDING: f64 = 10.0;
/// Above and below a title.
pub const TITLE_MARGIN: f64 = 4.5;
/// Between a title and an edge.
const CLEARANCE: f64 = 3.0;
/// Of a group with nothing in it.
const EMPTY: Size = Size::new(16.0, 8.0);

/// A container's drawing in the picture's frame, from its group's top-left corner.
#[derive(Clone, Default)]
pub struct Frame {
    pub drawing: ComponentDrawing,
    pub size: Size,
    pub title: Option<Rect>,
    /// For each piece that meets the border: the side, and its x or y there.
    pub exits: Vec<Option<(Side, f64)>>,
}

impl Frame {
    /// `graph` is the container's, as it was drawn.
    pub fn new(container: &Container, graph: &FlowGraph, mut drawing: ComponentDrawing, title: Option<Size>) -> Self {
        let direction = container.direction;
        let mut sketch = std::mem::take(&mut drawing.sketch)
            .with_labels_apart(|edge| graph.edges[edge].labels())
            .mapped(|point| direction.turn(point));
        drawing.extent = Rect::around(drawing.extent.corners().map(|point| direction.turn(point)));
        if container.group == NONE {
            return Self {
                size: drawing.extent.size(),
                drawing: ComponentDrawing { sketch, ..drawing },
                ..Self::default()
            };
        }
        let border = |node: usize| {
            if let Level::Border(way) = graph.nodes[node].level {
                Some(facing(way).mapped(|point| direction.turn(point)))
            } else {
                None
            }
        };
        let exits = graph.edges.iter().zip(&sketch.edges).map(|(edge, drawn)| {
            let (side, point) = border(edge.source)
                .map(|side| (side, drawn.route.start()))
                .or_else(|| Some((border(edge.target)?, drawn.route.end())))?;
            Some((side, round2(point[side.axis()])))
        });
        let mut exits: Vec<_> = exits.collect();

        let content =
            if container.members.is_empty() { Rect::new(0.0, 0.0, EMPTY.width, EMPTY.height) } else { drawing.extent };
        let [[mut left, mut top], [mut right, bottom]] = content.padded(PADDING, PADDING).corners();
        let title = title.map(|size| {
            top -= size.height + 2.0 * TITLE_MARGIN - PADDING;
            let lacking = (size.width + PADDING - (right - left)).max(0.0) / 2.0;
            (left, right) = (left - lacking, right + lacking);
            let crossing = exits.iter().flatten().filter(|(side, _)| *side == Side::Top).map(|&(_, x)| x);
            let x = title_x(size.width, [left + PADDING / 2.0, right - PADDING / 2.0], crossing.collect());
            (left, right) = (left.min(x - PADDING / 2.0), right.max(x + size.width + PADDING / 2.0));
            Rect::new(x, top + TITLE_MARGIN, size.width, size.height)
        });
        // With even sizes, whole coordinates inside stay whole outside.
        let corner = [left.floor(), top.floor()];
        let [width, height] = [right - corner[0], bottom - corner[1]].map(|extent| (extent / 2.0).ceil() * 2.0);
        let offset = corner.map(|at| -at);

        sketch = sketch.mapped(|[x, y]| [round2(x + offset[0]), round2(y + offset[1])]);
        for ((exit, drawn), edge) in exits.iter_mut().zip(&mut sketch.edges).zip(&graph.edges) {
            let Some((side, along)) = exit else { continue };
            let is_source = graph.is_border(edge.source);
            let mut route = std::mem::take(&mut drawn.route);
            route = if is_source { route.reversed() } else { route };
            let mut point = route.end();
            point[1 - side.axis()] = if side.outwards().contains(&1.0) { [height, width][side.axis()] } else { 0.0 };
            route.line_to(point);
            (*along, drawn.route) = (point[side.axis()], if is_source { route.reversed() } else { route });
        }
        Self {
            drawing: ComponentDrawing { sketch, ..drawing },
            size: Size::new(width, height),
            title: title.map(|title| title.moved(offset)),
            exits,
        }
    }
}

/// The left end of a title that no edge at `crossing` meets: as near the middle of `room` as it can be, or else
/// sticking out as little as it can.
fn title_x(width: f64, room: [f64; 2], mut crossing: Vec<f64>) -> f64 {
    crossing.sort_by(f64::total_cmp);
    let centred = (room[0] + room[1] - width) / 2.0;
    let starts = [f64::MIN].into_iter().chain(crossing.iter().map(|x| x + CLEARANCE));
    let ends = crossing.iter().map(|x| x - CLEARANCE - width).chain([f64::MAX]);
    // Off the middle it looks best at the left side.
    let places = starts
        .zip(ends)
        .filter(|(first, last)| first <= last)
        .map(|(first, last)| if (first..=last).contains(&centred) { centred } else { room[0].clamp(first, last) });
    let cost = |&x: &f64| (room[0] - x).max(x + width - room[1]).max(0.0) + if x == centred { 0.0 } else { 1e-3 };
    places.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(centred)
}
