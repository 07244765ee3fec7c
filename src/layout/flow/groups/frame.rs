//! Puts a border and a title round the drawing of a group's inside.

use std::rc::Rc;

use super::border::{Border, GroupPort, Tail};
use super::containers::Container;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Side, Size, round2};
use crate::graph::ports::facing;
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, FlowNode, Level};
use crate::model::framing::Insets;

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
    /// The group's ports that have got their place from within: the number, and the x or y.
    pub ports: Vec<(usize, f64)>,
    /// The container's graph, as it was drawn.
    pub graph: Rc<FlowGraph>,
}

/// What a request says about a group.
pub struct GroupWishes<'a> {
    pub node: &'a FlowNode,
    pub least_size: Size,
    /// Empty unless a piece inside names one.
    pub ports: Vec<GroupPort>,
}

impl Frame {
    /// Whether its container's graph in another round is the same. Only sizes and ports differ between rounds.
    pub fn is_of(&self, graph: &FlowGraph) -> bool {
        self.graph.nodes.iter().zip(&graph.nodes).all(|(a, b)| a.size == b.size && a.ports == b.ports)
            && self.graph.edges.iter().zip(&graph.edges).all(|(a, b)| a.constraints.ports == b.constraints.ports)
    }

    /// `graph` is the container's, as it was drawn.
    pub fn new(
        container: &Container,
        graph: Rc<FlowGraph>,
        mut drawing: ComponentDrawing,
        group: Option<GroupWishes>,
    ) -> Self {
        let direction = container.direction;
        let mut sketch = std::mem::take(&mut drawing.sketch)
            .with_labels_apart(|edge| graph.edges[edge].labels())
            .mapped(|point| direction.turn(point));
        drawing.extent = Rect::around(drawing.extent.corners().map(|point| direction.turn(point)));
        let Some(group) = group else {
            return Self {
                size: drawing.extent.size(),
                drawing: ComponentDrawing { sketch, ..drawing },
                graph,
                ..Self::default()
            };
        };
        let tails = graph.edges.iter().zip(&sketch.edges).enumerate().filter_map(|(piece, (edge, drawn))| {
            let end = usize::from(graph.is_border(edge.target));
            let Level::Border(way) = graph.nodes[edge.ends()[end]].level else { return None };
            Some(Tail {
                piece,
                port: container.named_ports.get(&piece).copied(),
                side: facing(way).mapped(|point| direction.turn(point)),
                route: Path::through([[drawn.route.start(), drawn.route.end()][end]]),
            })
        });
        let mut border = Border::new(&group.ports, group.node.framing.port_extents, tails.collect());
        let members =
            if container.members.is_empty() { Rect::new(0.0, 0.0, EMPTY.width, EMPTY.height) } else { drawing.extent };
        let previous = group.node.previous.filter(|_| graph.is_update()).map(|previous| previous.rect);
        let (needed, title) = enclose(members, &group, &mut border, previous);
        let outer = rounded_out(needed, previous);
        drawing.crossings += border.finish(outer);

        let moved = |[x, y]: Point| [round2(x - outer.x), round2(y - outer.y)];
        let mut exits = vec![None; graph.edges.len()];
        for Tail { piece, side, route: tail, .. } in border.tails {
            let (is_source, route) = (graph.is_border(graph.edges[piece].source), &mut sketch.edges[piece].route);
            let outwards = |route: Path| if is_source { route.reversed() } else { route };
            let mut whole = outwards(std::mem::take(route));
            whole.append(&tail);
            (*route, exits[piece]) = (outwards(whole), Some((side, moved(tail.end())[side.axis()])));
        }
        let along = |(port, along): (usize, f64)| (port, moved([along; 2])[group.ports[port].side.axis()]);
        Self {
            drawing: ComponentDrawing { sketch: sketch.mapped(moved), ..drawing },
            size: outer.size(),
            corner: [outer.x, outer.y],
            title: title.map(|title| title.moved([-outer.x, -outer.y])),
            exits,
            ports: border.placed.into_iter().map(along).collect(),
            graph,
        }
    }
}

/// The box that a group needs around its `members`, and its title's.
fn enclose(members: Rect, group: &GroupWishes, border: &mut Border, previous: Option<Rect>) -> (Rect, Option<Rect>) {
    let (members, title) = (border.turn_aside(members), group.node.outer_label);
    let padding = group.node.framing.padding.unwrap_or(Insets::all(PADDING));
    let head = title.map_or(padding[Side::Top], |size| size.height + 2.0 * TITLE_MARGIN);
    let mut outer = Insets::from_fn(|side| if side == Side::Top { head } else { padding[side] }).around(members);
    let spare_width = (group.least_size.width - outer.width).max(0.0);
    let spare_height = (group.least_size.height - outer.height).max(0.0);
    let [left_share, top_share] = group.node.framing.content_alignment.unwrap_or([0.5; 2]);
    outer = Rect::new(
        outer.x - left_share * spare_width,
        outer.y - top_share * spare_height,
        outer.width + spare_width,
        outer.height + spare_height,
    );
    // A port's point counts from the corner, which must then stay.
    let has_points = group.ports.iter().any(|port| port.at.is_some());
    let whole_corner = |outer: Rect| if has_points { rounded_out(outer, previous) } else { outer };
    outer = whole_corner(border.lead_straight(members, whole_corner(outer)));

    let [[mut left, top], [mut right, bottom]] = outer.corners();
    let title = title.map(|size| {
        let crossing = border.tails.iter().filter(|tail| tail.side == Side::Top).map(|tail| tail.route.end()[0]);
        let around = |[left, right]: [f64; 2]| {
            let x = title_x(size.width, [left + PADDING / 2.0, right - PADDING / 2.0], crossing.clone().collect());
            let x = if has_points { x.max(left + PADDING / 2.0) } else { x };
            (x, left.min(x - PADDING / 2.0), right.max(x + size.width + PADDING / 2.0))
        };
        let lacking = if has_points { 0.0 } else { (size.width + PADDING - (right - left)).max(0.0) / 2.0 };
        let fresh = around([left - lacking, right + lacking]);
        // A title that could stick out on either side stays on the one that it had.
        let kept = previous
            .filter(|previous| !has_points && previous.x <= left + 1.0 && right - 1.0 <= previous.right())
            .map(|previous| around([previous.x, previous.right()]));
        let x;
        (x, left, right) = kept.filter(|kept| kept.2 - kept.1 <= fresh.2 - fresh.1 + SLACK).unwrap_or(fresh);
        Rect::new(x, top + TITLE_MARGIN, size.width, size.height)
    });
    (border.lead_aside(Rect::around([[left, top], [right, bottom]])), title)
}

/// With even sizes, whole coordinates inside stay whole outside. A `previous` box stays if it is about what is needed.
fn rounded_out(needed: Rect, previous: Option<Rect>) -> Rect {
    let is_within = |inner: Rect, outer: Rect| inner.corners().into_iter().all(|corner| outer.contains(corner));
    if let Some(previous) = previous.filter(|&previous| {
        is_within(needed, previous.padded(1.0, 1.0)) && is_within(previous, needed.padded(SLACK, SLACK))
    }) {
        return previous;
    }
    let base = previous.map_or([0.0; 2], |previous| [previous.x, previous.y]);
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
