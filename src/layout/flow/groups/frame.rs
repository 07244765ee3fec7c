//! Puts a border and a title round the drawing of a group's inside.

use super::containers::Container;
use crate::layout::NONE;
use crate::layout::flow::anchors::facing;
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, Level, Node};
use crate::model::geometry::{Point, Rect, Side, Size, round2};

/// Between a group's border and what is in it. It holds an arrowhead.
pub const PADDING: f64 = 10.0;
/// Above and below a title.
pub const TITLE_MARGIN: f64 = 4.5;
/// Between a title and an edge.
const CLEARANCE: f64 = 3.0;
/// How much larger than it needs a group may stay in an update. It covers rounding.
const SLACK: f64 = 3.0;
/// Of a group with nothing in it.
const EMPTY: Size = Size::new(16.0, 8.0);

/// A container's drawing in the picture's frame, from its group's top-left corner.
#[derive(Clone, Default)]
pub struct Frame {
    pub drawing: ComponentDrawing,
    pub size: Size,
    /// Where its corner was as its container was drawn. In an update, that is in the earlier frame.
    pub corner: Point,
    pub title: Option<Rect>,
    /// For each piece that meets the border: the side, and its x or y there.
    pub exits: Vec<Option<(Side, f64)>>,
}

impl Frame {
    /// `graph` is the container's, as it was drawn.
    pub fn new(container: &Container, graph: &FlowGraph, mut drawing: ComponentDrawing, group: Option<&Node>) -> Self {
        let title = group.and_then(|group| group.outer_label);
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
        let former = group.and_then(|group| group.former).filter(|_| graph.is_update()).map(|former| former.rect);
        let title = title.map(|size| {
            top -= size.height + 2.0 * TITLE_MARGIN - PADDING;
            let crossing = exits.iter().flatten().filter(|(side, _)| *side == Side::Top).map(|&(_, x)| x);
            let around = |[left, right]: [f64; 2]| {
                let x = title_x(size.width, [left + PADDING / 2.0, right - PADDING / 2.0], crossing.clone().collect());
                (x, left.min(x - PADDING / 2.0), right.max(x + size.width + PADDING / 2.0))
            };
            let lacking = (size.width + PADDING - (right - left)).max(0.0) / 2.0;
            let fresh = around([left - lacking, right + lacking]);
            // A title that could stick out on either side stays on the one that it had.
            let kept = former
                .filter(|former| former.x <= left + 1.0 && right - 1.0 <= former.right())
                .map(|former| around([former.x, former.right()]));
            let x;
            (x, left, right) = kept.filter(|kept| kept.2 - kept.1 <= fresh.2 - fresh.1 + SLACK).unwrap_or(fresh);
            Rect::new(x, top + TITLE_MARGIN, size.width, size.height)
        });
        let needed = Rect::around([[left, top], [right, bottom]]);
        let Rect { x, y, width, height } = rounded_out(needed, former);
        let corner = [x, y];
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
            corner,
            title: title.map(|title| title.moved(offset)),
            exits,
        }
    }
}

/// With even sizes, whole coordinates inside stay whole outside. A `former` box stays if it is about what is needed.
fn rounded_out(needed: Rect, former: Option<Rect>) -> Rect {
    let is_within = |inner: Rect, outer: Rect| inner.corners().into_iter().all(|corner| outer.contains(corner));
    if let Some(former) = former
        .filter(|&former| is_within(needed, former.padded(1.0, 1.0)) && is_within(former, needed.padded(SLACK, SLACK)))
    {
        return former;
    }
    let base = former.map_or([0.0; 2], |former| [former.x, former.y]);
    let [x, y] = [(needed.x, base[0]), (needed.y, base[1])].map(|(at, base)| base + (at - base).floor());
    let [width, height] = [needed.right() - x, needed.bottom() - y].map(|extent| (extent / 2.0).ceil() * 2.0);
    Rect::new(x, y, width, height)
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
