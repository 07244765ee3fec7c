//! Puts the pinned nodes that the phases have missed into their places, and mends the drawing around them.

use super::make_way::{Displacement, Surroundings};
use super::nodes::PinnedNode;
use crate::geometry::{Point, Rect, distance};
use crate::graph::ports::{Anchor, Position};
use crate::graph::{AttachedEdge, AttachedEnd, Attachments, ResolvedGraph};
use crate::layout::flow::drawing::ComponentDrawing;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::update::read::read;
use crate::layout::route::{self, Mending, RouteState};
use crate::layout::sketch::{Sketch, SketchedEdge, SketchedPort};
use crate::model::drawing::EdgeKind;
use crate::model::options::Style;
use crate::model::warning::WarningCode;
use crate::support::budget::Budget;
use crate::support::error::Error;

/// A box that went through its centre and back may be off by this much, from rounding to hundredths.
const SAME_PLACE: f64 = 0.016;

pub struct Displacer<'a> {
    pub pinned: &'a [PinnedNode],
    /// In the picture's frame.
    pub graph: &'a FlowGraph,
    pub lanes: &'a [usize],
    pub style: Style,
}

impl Displacer<'_> {
    pub fn finish(
        &self,
        drawn: &mut ComponentDrawing,
        resolved: &mut ResolvedGraph,
        budget: &Budget,
    ) -> Result<(), Error> {
        let direction = self.style.direction;
        let mut places = vec![None; self.graph.nodes.len()];
        let mut is_any_missed = false;
        for pinned in self.pinned {
            let place = pinned.rect.mapped(|point| direction.unturn(point));
            let drawn_box = drawn.sketch.boxes[pinned.node];
            let is_missed = distance(place.centre(), drawn_box.centre()) > SAME_PLACE;
            places[pinned.node] = Some(if is_missed { place } else { drawn_box });
            is_any_missed |= is_missed;
        }
        if !is_any_missed {
            return Ok(());
        }
        let mut sketch =
            std::mem::take(&mut drawn.sketch).with_labels_apart(|edge| resolved.edges[edge].label_sizes(direction));
        let Displacement { boxes, overlap } =
            Surroundings::new(&places, &sketch, resolved.nesting(), self.lanes, self.style)
                .make_way(self.graph, self.unchanged_boxes(resolved));
        if let Some(pair) = overlap {
            self.warn_of_overlap(resolved, pair);
        }
        let states = self.move_into(&mut sketch, boxes, resolved);

        let mut sketch = sketch.mapped(|point| direction.turn(point));
        let attachments = self.attachments(&sketch.ports, resolved);
        let mending = Mending { attachments: &attachments, lanes: self.lanes, style: self.style.edges, states };
        drawn.crossings = route::mend(resolved, mending, &mut sketch, budget)?;
        drawn.sketch = sketch.mapped(|point| direction.unturn(point));
        Ok(())
    }

    /// The boxes of the earlier drawing, if nothing has changed since. It may have been displaced itself, and to start
    /// from there keeps it as it is.
    fn unchanged_boxes(&self, resolved: &ResolvedGraph) -> Option<Vec<Rect>> {
        let mut graph = self.graph.clone();
        let update = read(resolved.previous()?, resolved, &mut graph).ok()?;
        let boxes: Vec<Rect> = graph.nodes.iter().map(|node| Some(node.previous?.rect)).collect::<Option<_>>()?;
        let has_stayed =
            |pinned: &PinnedNode| distance(pinned.rect.centre(), boxes[pinned.node].centre()) <= SAME_PLACE;
        let is_unchanged = update.is_unchanged && self.pinned.iter().all(has_stayed);
        is_unchanged.then(|| boxes.iter().map(|rect| rect.mapped(|point| self.style.direction.unturn(point))).collect())
    }

    /// Each of the `pair` is a pinned node, or a group around one.
    fn warn_of_overlap(&self, resolved: &mut ResolvedGraph, pair: [usize; 2]) {
        let [first, second] = pair.map(|node| resolved.name(node));
        let message = if pair.iter().any(|&node| resolved.is_group(node)) {
            format!("pinned nodes make {first} and {second} overlap; move or release one of those nodes")
        } else {
            format!("{first} and {second} are pinned where they overlap; move or release one of them")
        };
        let is_second =
            |node: usize| node == pair[1] || resolved.nesting().is_some_and(|nesting| nesting.holds(pair[1], node));
        let named = self.pinned.iter().find(|pinned| is_second(pinned.node)).map_or(pair[1], |pinned| pinned.node);
        resolved.warn_at(format!("{}/pinned", resolved.nodes[named].sent_at), WarningCode::BoxesOverlap, message);
    }

    /// Gives the nodes their new `boxes`. Labels and ports follow, and so do edges as far as they can.
    fn move_into(&self, sketch: &mut Sketch, boxes: Vec<Rect>, resolved: &ResolvedGraph) -> Vec<RouteState> {
        let before = std::mem::replace(&mut sketch.boxes, boxes);
        let after = &sketch.boxes;
        for label in &mut sketch.outer_labels {
            label.rect = match shift_between(before[label.node], after[label.node]) {
                Some(shift) => label.rect.moved(shift),
                None => title_in(label.rect, before[label.node], after[label.node]),
            };
        }
        for SketchedPort { node, point, .. } in sketch.ports.iter_mut().filter(|port| resolved.is_group(port.node)) {
            point[0] *= after[*node].width / before[*node].width.max(SAME_PLACE);
            point[1] *= after[*node].height / before[*node].height.max(SAME_PLACE);
        }
        let mut states = Vec::with_capacity(sketch.edges.len());
        for (drawn, edge) in sketch.edges.iter_mut().zip(&self.graph.edges) {
            let [at_source, at_target] = edge.ends().map(|node| shift_between(before[node], after[node]));
            states.push(match (at_source, at_target) {
                (Some(at_source), Some(at_target)) => follow(drawn, at_source, at_target),
                _ => RouteState::Stale,
            });
            let descent = |boxes: &[Rect]| boxes[edge.target].centre()[1] - boxes[edge.source].centre()[1];
            // A forward edge that did not point down before is in a fold, or in a group with its own direction.
            if drawn.kind == Some(EdgeKind::Forward) && descent(&before) > SAME_PLACE && descent(after) <= SAME_PLACE {
                drawn.kind = Some(if descent(after) < -SAME_PLACE { EdgeKind::Back } else { EdgeKind::Flat });
            }
        }
        states
    }

    /// The ends of all edges, with each port that was sent at the point that the phases gave it.
    fn attachments(&self, sent_ports: &[SketchedPort], resolved: &ResolvedGraph) -> Attachments {
        let mut ports: Vec<_> = self.graph.nodes.iter().map(|node| node.ports.clone()).collect();
        for &SketchedPort { node, port: number, point } in sent_ports {
            let side = resolved.nodes[node].details.ports[number].side;
            let port = &mut ports[node][number];
            let across = 1 - side.axis();
            port.anchors = vec![Anchor { side, position: Position::At(point[side.axis()]) }];
            port.depth = Some(point[across] * side.outwards()[across]);
        }
        let mut edges = Vec::with_capacity(self.graph.edges.len());
        for edge in &self.graph.edges {
            let end = |end: usize| AttachedEnd {
                node: edge.ends()[end],
                port: edge.constraints.ports[end],
                look: edge.looks[end],
            };
            edges.push(AttachedEdge { source: end(0), target: end(1) });
        }
        Attachments { ports, edges }
    }
}

/// Moves an edge with its source and its target. If they part only in height, it is stretched, which keeps its style.
fn follow(edge: &mut SketchedEdge, at_source: Point, at_target: Point) -> RouteState {
    /// A route that is flattened to less has no room for its arrowhead after the last bend.
    const LEAST_HEIGHT: f64 = 16.0;
    if distance(at_source, at_target) < SAME_PLACE {
        *edge = std::mem::take(edge).moved(at_source);
        return RouteState::AsDrawn;
    }
    let start = edge.route.start()[1];
    let height = edge.route.end()[1] - start;
    let new_height = height + at_target[1] - at_source[1];
    let keeps_way = height * new_height > 0.0 && height.abs().min(new_height.abs()) >= LEAST_HEIGHT;
    // A route that goes round a node at one of its ends would be pressed into that.
    let stays_between =
        edge.route.hull().all(|[_, y]| (y - start - height / 2.0).abs() <= height.abs() / 2.0 + SAME_PLACE);
    // So would one that leaves a side and then passes back under its node, if it were flattened.
    let runs_level_with_end =
        |[from, to]: [Point; 2]| from[1] == to[1] && [start, edge.route.end()[1]].contains(&from[1]);
    let is_pressed = new_height.abs() < height.abs() && edge.route.lines().any(runs_level_with_end);
    if (at_source[0] - at_target[0]).abs() >= SAME_PLACE || !keeps_way || !stays_between || is_pressed {
        return RouteState::Stale;
    }
    let stretched = |[x, y]: Point| [x + at_source[0], start + at_source[1] + (y - start) * new_height / height];
    edge.route = std::mem::take(&mut edge.route).mapped(stretched);
    edge.label_centre = edge.label_centre.map(stretched);
    edge.end_labels = None;
    edge.bundle = None;
    RouteState::Stretched
}

/// How far a box has moved, unless it has changed its size.
fn shift_between(before: Rect, after: Rect) -> Option<Point> {
    let growth = distance([before.width, before.height], [after.width, after.height]);
    (growth < SAME_PLACE).then_some([after.x - before.x, after.y - before.y])
}

/// The title of a group that has changed its size stays in the middle, or at its distance from the nearer side.
fn title_in(title: Rect, before: Rect, after: Rect) -> Rect {
    /// The least distance from a title to a side.
    const INSET: f64 = 4.0;
    let centre = [0, 1].map(|axis| {
        let half_length = |rect: Rect| rect.centre()[axis] - rect.corners()[0][axis];
        let offset = title.centre()[axis] - before.centre()[axis];
        let growth = half_length(after) - half_length(before);
        let reach = if offset.abs() < 1.0 { 0.0 } else { offset.abs() + growth };
        after.centre()[axis] + reach.min(half_length(after) - half_length(title) - INSET).max(0.0).copysign(offset)
    });
    Rect::centred(centre, title.size())
}
