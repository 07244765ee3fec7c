//! Puts a border and a title round the drawing of a group's inside.

use std::rc::Rc;

use super::border::{GroupBorder, GroupPort, PlacedGroupPort, Tail};
use super::containers::{BorderEnd, Container};
use super::title::TitleSpace;
use crate::geometry::axes::LeftRight;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Side, Size, round2};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::{FlowGraph, FlowNode};
use crate::layout::sketch::Sketch;
use crate::model::framing::Insets;

/// Between a group's border and what is in it. It holds an arrowhead.
pub const PADDING: f64 = 10.0;
/// Above and below a title.
pub const TITLE_MARGIN: f64 = 4.5;
/// How much larger than it needs a group may stay in an update. It covers rounding.
const SLACK: f64 = 3.0;
/// How much smaller it may stay, on each side.
const TIGHTNESS: f64 = 1.0;
/// The inside of a group with nothing in it.
const EMPTY: Size = Size::new(16.0, 8.0);

/// A container's drawing in the picture's frame, from its group's top-left corner.
#[derive(Clone, Default)]
pub struct GroupFrame {
    pub drawing: ComponentDrawing,
    pub size: Size,
    /// Where its corner was as its container was drawn. In an update, that is in the earlier frame.
    pub corner: Point,
    pub title: Option<Rect>,
    /// For each piece that meets the border, where it does.
    pub exits: Vec<Option<BorderExit>>,
    /// The group's ports that have got their place from within.
    pub ports: Vec<PlacedGroupPort>,
    /// The container's graph, as it was drawn.
    pub graph: Rc<FlowGraph>,
}

#[derive(Clone, Copy)]
pub struct BorderExit {
    pub side: Side,
    /// Its x or y on that side.
    pub along: f64,
}

/// What a request says about a group.
pub struct GroupConstraints<'a> {
    pub node: &'a FlowNode,
    pub least_size: Size,
    /// Empty unless a piece inside names one.
    pub ports: Vec<GroupPort>,
}

impl GroupConstraints<'_> {
    /// The point of a port counts from the group's corner, which must then stay where it is.
    fn has_port_points(&self) -> bool {
        self.ports.iter().any(|port| port.at.is_some())
    }
}

impl GroupFrame {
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
        group: Option<GroupConstraints>,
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
        let tails = tails(container, &graph, &sketch);
        let mut border = GroupBorder::new(&group.ports, group.node.framing.port_extents, tails);
        let members =
            if container.members.is_empty() { Rect::new(0.0, 0.0, EMPTY.width, EMPTY.height) } else { drawing.extent };
        let previous = if graph.is_update() { group.node.previous.map(|previous| previous.rect) } else { None };
        let Enclosure { needed, title } = enclose(members, &group, &mut border, previous);
        let outer = rounded_out(needed, previous);
        drawing.crossings += border.finish(outer);

        let from_corner = |[x, y]: Point| [round2(x - outer.x), round2(y - outer.y)];
        let mut exits = vec![None; graph.edges.len()];
        for tail in &border.tails {
            let route = &mut sketch.edges[tail.piece].route;
            if graph.is_border(graph.edges[tail.piece].source) {
                let mut outwards = std::mem::take(route).reversed();
                outwards.append(&tail.route);
                *route = outwards.reversed();
            } else {
                route.append(&tail.route);
            }
            let along = from_corner(tail.route.end())[tail.side.axis()];
            exits[tail.piece] = Some(BorderExit { side: tail.side, along });
        }
        let mut ports = border.placed;
        for PlacedGroupPort { port, along } in &mut ports {
            *along = from_corner([*along; 2])[group.ports[*port].side.axis()];
        }
        Self {
            drawing: ComponentDrawing { sketch: sketch.mapped(from_corner), ..drawing },
            size: outer.size(),
            corner: [outer.x, outer.y],
            title: title.map(|title| title.moved([-outer.x, -outer.y])),
            exits,
            ports,
            graph,
        }
    }
}

/// For each piece that leaves the members' drawing, a tail that begins where it does so.
fn tails(container: &Container, graph: &FlowGraph, sketch: &Sketch) -> Vec<Tail> {
    let mut tails = Vec::new();
    for (piece, drawn) in sketch.edges.iter().enumerate() {
        let Some(border) = BorderEnd::of(graph, piece) else { continue };
        let start = if border.end == 0 { drawn.route.start() } else { drawn.route.end() };
        tails.push(Tail {
            piece,
            port: container.named_ports.get(&piece).copied(),
            side: container.side_facing(border.way),
            route: Path::through([start]),
        });
    }
    tails
}

/// The box that a group needs, and that of its title.
struct Enclosure {
    needed: Rect,
    title: Option<Rect>,
}

fn enclose(members: Rect, group: &GroupConstraints, border: &mut GroupBorder, previous: Option<Rect>) -> Enclosure {
    let members = border.turn_aside(members);
    let settled = |outer: Rect| if group.has_port_points() { rounded_out(outer, previous) } else { outer };
    let outer = settled(padded(members, group));
    let outer = settled(border.lead_straight(members, outer));

    let mut sides = LeftRight::new(outer.x, outer.right());
    let mut title = None;
    if let Some(size) = group.node.outer_label {
        let space = TitleSpace {
            width: size.width,
            inset: PADDING / 2.0,
            crossings: border.crossings_of_top(),
            is_left_fixed: group.has_port_points(),
        };
        let mut place = space.place_afresh(sides);
        // A title that could stick out on either side stays on the one that it had.
        if let Some(previous) = previous
            && !space.is_left_fixed
            && previous.x <= sides.left + TIGHTNESS
            && sides.right - TIGHTNESS <= previous.right()
        {
            let kept = space.place_between(LeftRight::new(previous.x, previous.right()));
            if kept.group_width() <= place.group_width() + SLACK {
                place = kept;
            }
        }
        sides = place.sides;
        title = Some(Rect::new(place.x, outer.y + TITLE_MARGIN, size.width, size.height));
    }
    let needed = border.lead_aside(Rect::around([[sides.left, outer.y], [sides.right, outer.bottom()]]));
    Enclosure { needed, title }
}

/// The members with the group's padding and the height of its title, in a box of the group's least size or more.
fn padded(members: Rect, group: &GroupConstraints) -> Rect {
    let padding = group.node.framing.padding.unwrap_or(Insets::all(PADDING));
    let head = group.node.outer_label.map_or(padding[Side::Top], |title| title.height + 2.0 * TITLE_MARGIN);
    let outer = Insets::from_fn(|side| if side == Side::Top { head } else { padding[side] }).around(members);
    let spare_width = (group.least_size.width - outer.width).max(0.0);
    let spare_height = (group.least_size.height - outer.height).max(0.0);
    let [left_share, top_share] = group.node.framing.content_alignment.unwrap_or([0.5; 2]);
    Rect::new(
        outer.x - left_share * spare_width,
        outer.y - top_share * spare_height,
        outer.width + spare_width,
        outer.height + spare_height,
    )
}

/// With even sizes, whole coordinates inside stay whole outside. A `previous` box stays if it is about what is needed.
fn rounded_out(needed: Rect, previous: Option<Rect>) -> Rect {
    let is_within = |inner: Rect, outer: Rect| inner.corners().into_iter().all(|corner| outer.contains(corner));
    if let Some(previous) = previous
        && is_within(needed, previous.padded(TIGHTNESS, TIGHTNESS))
        && is_within(previous, needed.padded(SLACK, SLACK))
    {
        return previous;
    }
    // In an update, the corner is a whole number of units from where it was.
    let base = previous.unwrap_or_default();
    let x = base.x + (needed.x - base.x).floor();
    let y = base.y + (needed.y - base.y).floor();
    let even = |length: f64| (length / 2.0).ceil() * 2.0;
    Rect::new(x, y, even(needed.right() - x), even(needed.bottom() - y))
}
