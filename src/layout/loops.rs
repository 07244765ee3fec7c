//! Self-loops, nested on a node's right side, each with its label beyond it. One with ports runs round the node.
//!
//! Guarantees: no loop, and no edge from a port, passes through the label of a loop.

use crate::geometry::outline::Outline;
use crate::geometry::path::Path;
use crate::geometry::{Point, Rect, Side, Size, distance};
use crate::graph::ResolvedGraph;
use crate::graph::looks::Look;
use crate::layout::sketch::SketchedEdge;
use crate::support::lists::Lists;

/// How far the innermost loop reaches, and each further one beyond it. Less saves width, but crowds the arrowhead.
const FIRST_REACH: f64 = 22.0;
const FIRST_RING: f64 = 16.0;
const PITCH: f64 = 9.0;
/// Between the ends of loops on their node.
const END_PITCH: f64 = 8.0;
const LABEL_MARGIN: f64 = 3.0;
/// A measured node may get this much higher, so that its loops pass the labels within them without a step.
const MOST_GROWTH: f64 = 40.0;

/// An edge from a node to itself, in a layout that points down.
#[derive(Clone, Copy, Default)]
pub struct SelfLoop {
    pub edge: usize,
    pub node: usize,
    /// The size of all its labels in one stack.
    pub label: Option<Size>,
    /// Loops that look alike may share their ends.
    pub look: Option<Look>,
}

/// What loops need to know of the graph that has them. All of it points down.
pub trait LoopedGraph {
    fn node_count(&self) -> usize;
    fn self_loops(&self) -> Vec<SelfLoop>;
    fn node_size(&self, node: usize) -> Size;
    fn node_outline(&self, node: usize) -> Outline;

    /// Whether the loops of a node run from port to port.
    fn has_ports(&self, _node: usize) -> bool {
        false
    }

    /// For each node, whether an edge that is no loop may meet it at a port on its right side.
    fn right_ports_in_use(&self) -> Vec<bool> {
        vec![false; self.node_count()]
    }

    /// The size at which ends could be `half` from the middle of a node's side, if the node must and may grow to it.
    fn size_for_ends(&self, _node: usize, _half: f64) -> Option<Size> {
        None
    }
}

/// For layouts that know no ports, and whose nodes keep their size.
impl LoopedGraph for ResolvedGraph<'_> {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn self_loops(&self) -> Vec<SelfLoop> {
        let mut loops = Vec::new();
        for (index, edge) in self.edges.iter().enumerate() {
            if edge.source == edge.target {
                loops.push(SelfLoop { edge: index, node: edge.source, label: self.turned_labels(index), look: None });
            }
        }
        loops
    }

    fn node_size(&self, node: usize) -> Size {
        self.direction.turn_size(self.nodes[node].size)
    }

    fn node_outline(&self, node: usize) -> Outline {
        Outline::new(self.nodes[node].shape, self.direction)
    }
}

#[derive(Clone, Copy, Default)]
struct Loop {
    edge: usize,
    label: Option<Size>,
    look: Option<Look>,
    /// How far it reaches beyond the node's right side.
    reach: f64,
    /// Without ports: how far its ends are from the middle of that side. With ports: how far it keeps from the others.
    half: f64,
    /// How far from the node it steps outwards, to get round labels.
    step: Option<f64>,
    /// Without ports: how far from the middle it runs after that step.
    wide_half: f64,
}

pub struct Loops {
    /// For each node, from the inside.
    nested: Lists<Loop>,
    rooms: Vec<Size>,
    /// Nodes that may grow and are too small for their loops, with the size that they need.
    pub lacking: Vec<(usize, Size)>,
}

impl Loops {
    pub fn new(graph: &impl LoopedGraph) -> Self {
        let (count, edges) = (graph.node_count(), graph.self_loops());
        let nested = Lists::group(
            count,
            edges
                .iter()
                .map(|&SelfLoop { edge, node, label, look }| (node, Loop { edge, label, look, ..Loop::default() })),
        );
        let mut loops = Self { nested, rooms: vec![Size::default(); count], lacking: Vec::new() };
        if loops.is_empty() {
            return loops;
        }
        for (index, has_right_port) in graph.right_ports_in_use().into_iter().enumerate() {
            let (size, outline) = (graph.node_size(index), graph.node_outline(index));
            let nested = &mut loops.nested[index];
            if nested.is_empty() {
                continue;
            } else if graph.has_ports(index) {
                loops.rooms[index] = nest_rings(nested, has_right_port);
            } else {
                let needed = least_halves(nested).last().unwrap_or(0.0);
                let modest = outline.usable_beside(Size::new(size.width, size.height + MOST_GROWTH));
                let needed = if needed <= modest { needed } else { END_PITCH * (nested.len() as f64 - 0.5) };
                loops.lacking.extend(graph.size_for_ends(index, needed).map(|size| (index, size)));
                loops.rooms[index] = nest_on_side(size, outline, nested);
            }
            // An edge may pass right beside the node's room.
            loops.rooms[index].width += LABEL_MARGIN;
        }
        loops
    }

    pub fn is_empty(&self) -> bool {
        self.nested.items().is_empty()
    }

    /// What a node's loops take beside its box.
    pub fn room(&self, node: usize) -> Size {
        self.rooms[node]
    }

    pub fn any_at(&self, node: usize) -> bool {
        !self.nested[node].is_empty()
    }

    /// From the inside.
    pub fn edges_at(&self, node: usize) -> impl Iterator<Item = usize> {
        self.nested[node].iter().map(|own| own.edge)
    }

    /// How far the loops of a node with ports reach beyond its other sides.
    pub fn ring(&self, node: usize) -> f64 {
        self.nested[node].last().map_or(0.0, |outermost| outermost.wide_half)
    }

    /// `pins` gives the side of a loop's source and target, and their points from the node's centre, if it has ports.
    pub fn draw(
        &self,
        graph: &impl LoopedGraph,
        boxes: &[Rect],
        pins: impl Fn(usize) -> Option<[(Side, Point); 2]>,
        edges: &mut [SketchedEdge],
    ) {
        for (node, (loops, rect)) in self.nested.iter().zip(boxes).enumerate() {
            for own in loops {
                let (x, y, label) = (rect.right() + own.reach, rect.centre()[1], own.label);
                let (step, edge) = (own.step.map(|step| rect.right() + step), &mut edges[own.edge]);
                let mut label_y = y;
                if let Some(pins) = pins(own.edge) {
                    let around = rect.padded(own.half, own.half);
                    let ring = Rect { width: x - around.x, ..around };
                    let pins = pins.map(|(side, [right, down])| (side, [rect.centre()[0] + right, y + down]));
                    edge.route = round_the_node(pins, ring, label.is_some(), step);
                    label_y = if step.is_some() { ring.y } else { y };
                    if step.is_none() && pins.iter().all(|&(side, _)| side == Side::Right) {
                        label_y = pins[0].1[1].midpoint(pins[1].1[1]);
                    }
                } else {
                    let [lower, upper] = [1.0, -1.0].map(|sign: f64| {
                        let (end, wide) = (
                            graph.node_outline(node).side_at(rect, 1.0, y + sign * own.half),
                            y + sign * own.wide_half,
                        );
                        [end, [step.unwrap_or(x), end[1]], [step.unwrap_or(x), wide], [x, wide]]
                    });
                    edge.route = Path::through(lower.into_iter().chain(upper.into_iter().rev()));
                }
                edge.label_centre = label.map(|label| [x + LABEL_MARGIN + label.width / 2.0, label_y]);
            }
        }
    }
}

/// The size of a loop's labels, with their margin on the left, above and below.
fn label_room(own: &Loop) -> Size {
    let label = own.label;
    label.map_or(Size::default(), |label| Size::new(label.width + LABEL_MARGIN, label.height + 2.0 * LABEL_MARGIN))
}

/// How far from the middle each loop must run, to pass the loops and labels within it.
fn least_halves(nested: &[Loop]) -> impl Iterator<Item = f64> {
    nested.iter().scan(END_PITCH / 2.0, |next, own| {
        Some(std::mem::replace(next, (*next + END_PITCH).max(label_room(own).height / 2.0)))
    })
}

/// Returns the room that they take.
fn nest_on_side(size: Size, outline: Outline, nested: &mut [Loop]) -> Size {
    let (height, count) = (size.height, nested.len() as f64);
    let (usable, least): (f64, Vec<f64>) = (outline.usable_beside(size), least_halves(nested).collect());
    let look = |own: &Loop| own.look;
    let are_alike = nested.iter().all(|own| look(own).is_some() && look(own) == look(&nested[0]));
    let (fits, ends_fit) = (least[least.len() - 1] <= usable, END_PITCH * (count - 0.5) <= usable);
    // The ends of the last loop, and what the next must clear. Even the first needs some height.
    let mut inner = (f64::MIN, 2.0);
    for ((own, least), depth) in nested.iter_mut().zip(least).zip((1..).map(f64::from)) {
        let even = height / 2.0 * depth / (count + 1.0);
        own.half = match (fits, ends_fit) {
            (true, _) => least.max(even.min(usable - END_PITCH * (count - depth))).max(inner.0 + END_PITCH),
            (false, true) => END_PITCH * (depth - 0.5),
            (false, false) if are_alike => (height / 4.0).max(END_PITCH / 2.0).min(height / 2.0),
            (false, false) => (END_PITCH * (depth - 0.5)).min(height / 2.0 * (depth - 0.5) / count),
        };
        // Loops that share their ends step out only for a label.
        let is_clear = own.half >= inner.1;
        own.wide_half = if is_clear { own.half } else { inner.1.max(own.half + END_PITCH) };
        own.step = (!is_clear).then_some(FIRST_RING + PITCH * (count - depth));
        let label = label_room(own).height / 2.0;
        inner = (own.half, inner.1.max(label).max(if is_clear { 0.0 } else { own.wide_half + END_PITCH }));
    }
    let steps = nested.iter().filter_map(|own| own.step).fold(0.0, f64::max);
    let mut room = Size::new((steps + PITCH).max(FIRST_REACH) - PITCH, 0.0);
    for own in nested {
        let label = label_room(own);
        own.reach = room.width + PITCH;
        let stepped = own.step.map_or(0.0, |_| 2.0 * (own.wide_half + LABEL_MARGIN));
        room = Size::new(own.reach + label.width, room.height.max(label.height - 2.0 * LABEL_MARGIN).max(stepped));
    }
    room
}

/// Returns the room that they take on the right. Where other lines leave that side, labels stand above it.
fn nest_rings(nested: &mut [Loop], has_right_port: bool) -> Size {
    let is_crowded = has_right_port || nested.len() > 1;
    let (mut room, mut ring) = (Size::new(FIRST_REACH - PITCH, 0.0), FIRST_RING - PITCH);
    for own in nested {
        let label = label_room(own);
        let is_lifted = is_crowded && label.width > 0.0;
        let above = if is_lifted { label.height / 2.0 } else { 0.0 };
        own.step = is_lifted.then_some(room.width + PITCH);
        own.reach = own.step.unwrap_or(room.width) + PITCH;
        own.half = (ring + PITCH).max(above);
        own.wide_half = own.half + above;
        ring = own.wide_half;
        room = Size::new(own.reach + label.width, room.height.max(label.height));
    }
    room
}

/// Takes the shorter way along `ring`, or the way that passes the label on the right. With a `step`, the label is at
/// the top right corner, and a pin on the right side may go up to that at this x.
fn round_the_node(pins: [(Side, Point); 2], ring: Rect, is_labelled: bool, step: Option<f64>) -> Path {
    let [[left, top], [right, bottom]] = ring.corners();
    let corners = [[left, top], [right, top], [right, bottom], [left, bottom]];
    // Where each pin meets the ring, and how far round that is, clockwise and in sides.
    let mut on_ring = pins.map(|(side, point)| {
        let number = Side::ALL.iter().position(|&own| own == side).unwrap_or(0);
        let mut on_ring = corners[number];
        on_ring[side.axis()] = point[side.axis()];
        let share = distance(corners[number], on_ring) / distance(corners[number], corners[(number + 1) % 4]);
        (vec![point, on_ring], number as f64 + share)
    });
    let on_right = (0..2).filter(|&end| pins[end].0 == Side::Right);
    let upper = on_right.min_by(|&a, &b| on_ring[a].1.total_cmp(&on_ring[b].1));
    if let Some((x, end)) = step.zip(upper).filter(|&(_, end)| matches!(pins[1 - end].0, Side::Right | Side::Bottom)) {
        on_ring[end] = (vec![pins[end].1, [x, pins[end].1[1]], [x, top]], (x - left) / ring.width);
    }
    let [(leaving, from), (returning, to)] = on_ring;
    let clockwise = |to: f64| 4.0 - (from - to).rem_euclid(4.0);
    let passes_label = step.is_some() || is_labelled && pins.iter().any(|&(side, _)| side != Side::Right);
    let label = if step.is_some() { 1.0 } else { 1.5 };
    let is_clockwise =
        if passes_label { clockwise(label) <= clockwise(to) } else { clockwise(to) <= 2.0 || from == to };
    let length = if is_clockwise { clockwise(to) } else { 4.0 - clockwise(to) };
    let passed = (0..4)
        .map(|step| if is_clockwise { from.floor() + 1.0 + f64::from(step) } else { from.floor() - f64::from(step) });
    let passed = passed
        .take_while(|corner| (corner - from).abs() < length)
        .map(|corner| corners[corner.rem_euclid(4.0) as usize]);
    Path::through(leaving.into_iter().chain(passed).chain(returning.into_iter().rev()))
}
