//! New boxes for the nodes and groups of a drawing that points down, once its pinned nodes are in their places.
//!
//! Nodes first move up or down, as far as it takes for their edges to go on pointing down. Then the members of each group
//! are pushed sideways until they are apart, from the innermost group outwards. A group around a pinned node cannot be
//! pushed. Where two such groups overlap, a line is drawn between their pinned nodes, and all is done again with the
//! members of each on their side of it.

use super::separate::{self, PushedBox};
use crate::geometry::axes::LeftOrRight;
use crate::geometry::spatial::BoxIndex;
use crate::geometry::{Rect, Side};
use crate::graph::nesting::Nesting;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::sketch::Sketch;
use crate::model::drawing::EdgeKind;
use crate::model::framing::Insets;
use crate::model::options::Style;
use crate::support::lists::{Lists, NONE};
use crate::support::sort::SharedSort;

/// An edge is shortened to no less than this, beside its label. It holds a bend and an arrowhead.
const SHORTEST_EDGE: f64 = 20.0;
/// Boxes that are nearer than this, or than the gaps of the options, are pushed apart. A route can pass between them.
const LEAST_GAP: f64 = 12.0;
/// Whatever the options, this much stays between boxes, or routes would have no way to their ports.
const NARROWEST_WAY: f64 = 6.0;
/// Boxes that were rounded may be nearer than they were meant to be by this much.
const SLACK: f64 = 0.02;
/// A group whose members have moved keeps no more padding than this. Any more was room for edges.
const WIDEST_PADDING: f64 = 16.0;
/// Round a title.
const TITLE_MARGIN: f64 = 5.0;
/// Each round parts the groups that overlap, which may then meet others.
const ROUNDS: usize = 5;
/// Beyond all coordinates.
const FAR: f64 = 1e12;
const EVERYWHERE: AllowedRange = AllowedRange { low: [-FAR; 2], high: [FAR; 2] };

pub struct Displacement {
    pub boxes: Vec<Rect>,
    /// Two nodes or groups that could not be parted.
    pub overlap: Option<[usize; 2]>,
}

/// Where something has to stay.
#[derive(Clone, Copy, PartialEq)]
struct AllowedRange {
    low: [f64; 2],
    high: [f64; 2],
}

/// The drawing as the phases left it.
pub struct Surroundings<'a> {
    /// The box of each pinned node.
    places: &'a [Option<Rect>],
    sketch: &'a Sketch,
    /// Each after its parent.
    groups: &'a [usize],
    lanes: &'a [usize],
    /// Of each node, and then of the whole drawing.
    members: Lists,
    is_group: Vec<bool>,
    is_lane: Vec<bool>,
    /// It is a pinned node, or a group around one.
    is_fixed: Vec<bool>,
    /// The outer label of each node, or the title of each group.
    labels: Vec<Option<Rect>>,
    style: Style,
}

struct Outcome {
    boxes: Vec<Rect>,
    /// The least box of each fixed group: the one round its fixed members alone.
    cores: Vec<Rect>,
    overlaps: Vec<[usize; 2]>,
}

impl<'a> Surroundings<'a> {
    pub fn new(
        places: &'a [Option<Rect>],
        sketch: &'a Sketch,
        nesting: Option<&'a Nesting>,
        lanes: &'a [usize],
        style: Style,
    ) -> Self {
        let count = places.len();
        let parent = |node: usize| nesting.map_or(NONE, |nesting| nesting.parents[node]);
        let mut surroundings = Self {
            places,
            sketch,
            groups: nesting.map_or(&[], |nesting| &nesting.groups),
            lanes,
            members: Lists::group(count + 1, (0..count).map(|node| (parent(node).min(count), node))),
            is_group: nesting.map_or(vec![false; count], |nesting| nesting.is_group.clone()),
            is_lane: vec![false; count],
            is_fixed: places.iter().map(Option::is_some).collect(),
            labels: vec![None; count],
            style,
        };
        for &group in surroundings.groups.iter().rev() {
            surroundings.is_fixed[group] =
                surroundings.members[group].iter().any(|&member| surroundings.is_fixed[member]);
        }
        for &lane in lanes {
            surroundings.is_lane[lane] = true;
        }
        for label in &sketch.outer_labels {
            surroundings.labels[label.node] = Some(label.rect);
        }
        surroundings
    }

    /// Nodes start from their `earlier` boxes, if there are any.
    pub fn make_way(&self, graph: &FlowGraph, earlier: Option<Vec<Rect>>) -> Displacement {
        let start = match earlier {
            Some(earlier) => self.at_earlier_places(&earlier),
            None => self.with_edges_pointing_down(graph),
        };
        let mut bounds = vec![EVERYWHERE; start.len()];
        let mut outcome = self.arrange(&start, &bounds);
        for _ in 1..ROUNDS {
            if !self.draw_lines(&outcome, &mut bounds) {
                break;
            }
            outcome = self.arrange(&start, &bounds);
        }
        let overlap = outcome.overlaps.first().copied();
        let mut boxes = outcome.boxes;
        if overlap.is_some() && !self.groups.is_empty() {
            self.part_nodes_across_groups(&mut boxes);
        }
        self.line_up_lanes(&mut boxes);
        Displacement { boxes, overlap }
    }

    /// A group that has members is framed round them later.
    fn at_earlier_places(&self, earlier: &[Rect]) -> Vec<Rect> {
        let mut boxes = self.sketch.boxes.clone();
        for (node, rect) in boxes.iter_mut().enumerate().filter(|&(node, _)| self.members[node].is_empty()) {
            *rect = self.places[node].unwrap_or(Rect::centred(earlier[node].centre(), rect.size()));
        }
        boxes
    }

    /// The boxes with each pinned node in its place. Those above it are pushed up, and those below it down.
    fn with_edges_pointing_down(&self, graph: &FlowGraph) -> Vec<Rect> {
        struct DownwardEdge {
            upper: usize,
            lower: usize,
            length: f64,
        }
        let before = &self.sketch.boxes;
        let mut edges = Vec::new();
        for (edge, drawn) in graph.edges.iter().zip(&self.sketch.edges) {
            let length = before[edge.target].y - before[edge.source].bottom();
            let joins_nodes = !self.is_group[edge.source] && !self.is_group[edge.target];
            if drawn.kind == Some(EdgeKind::Forward) && joins_nodes && length > -SLACK {
                let label = edge.labels()[1].map_or(0.0, |size| self.style.direction.turn_size(size).height);
                edges.push(DownwardEdge {
                    upper: edge.source,
                    lower: edge.target,
                    length: length.min(SHORTEST_EDGE + label),
                });
            }
        }
        edges.shared_sort_by(|a, b| before[a.upper].y.total_cmp(&before[b.upper].y));
        let mut boxes: Vec<Rect> = self.places.iter().zip(before).map(|(place, &rect)| place.unwrap_or(rect)).collect();
        let lacking = |boxes: &[Rect], edge: &DownwardEdge| {
            (boxes[edge.upper].bottom() + edge.length - boxes[edge.lower].y - SLACK).ceil().max(0.0)
        };
        for edge in edges.iter().rev().filter(|edge| !self.is_fixed[edge.upper]) {
            boxes[edge.upper].y -= lacking(&boxes, edge);
        }
        for edge in edges.iter().filter(|edge| !self.is_fixed[edge.lower]) {
            boxes[edge.lower].y += lacking(&boxes, edge);
        }
        boxes
    }

    /// Parts the members of each group, and keeps them within its `bounds`.
    fn arrange(&self, start: &[Rect], bounds: &[AllowedRange]) -> Outcome {
        let mut outcome = Outcome { boxes: start.to_vec(), cores: start.to_vec(), overlaps: Vec::new() };
        let mut inner_bounds = bounds.to_vec();
        for &group in self.groups {
            let inner = inner_bounds[group].inset(self.padding(group));
            inner_bounds[group] = inner;
            for &member in &self.members[group] {
                inner_bounds[member] = inner_bounds[member].within(inner);
            }
        }
        // A group's members have yet to follow it from where it was framed.
        let mut framed = start.to_vec();
        for &group in self.groups.iter().rev() {
            let members = &self.members[group];
            if self.is_fixed[group] {
                let fixed = members.iter().copied().filter(|&member| self.is_fixed[member]);
                outcome.cores[group] = self.frame(group, fixed, &outcome.cores);
            }
            let has_changed = members.iter().any(|&member| outcome.boxes[member] != self.sketch.boxes[member]);
            if !members.is_empty() && (has_changed || self.is_fixed[group] && inner_bounds[group] != EVERYWHERE) {
                let limits = if self.is_fixed[group] { inner_bounds[group] } else { EVERYWHERE };
                self.part(members, limits, &mut outcome.boxes);
                outcome.overlaps.extend(self.overlaps_among(members, &outcome.boxes));
                outcome.boxes[group] = self.frame(group, members.iter().copied(), &outcome.boxes);
                framed[group] = outcome.boxes[group];
            }
        }
        let outermost = &self.members[start.len()];
        self.part(outermost, EVERYWHERE, &mut outcome.boxes);
        outcome.overlaps.extend(self.overlaps_among(outermost, &outcome.boxes));
        for &group in self.groups {
            let shift = [outcome.boxes[group].x - framed[group].x, outcome.boxes[group].y - framed[group].y];
            for &member in &self.members[group] {
                outcome.boxes[member] = outcome.boxes[member].moved(shift);
            }
        }
        outcome
    }

    /// A node's box with its outer label, or a group's box. A lane has no ends.
    fn extent(&self, node: usize, boxes: &[Rect]) -> Rect {
        let rect = boxes[node];
        let before = self.sketch.boxes[node];
        match self.labels[node] {
            _ if self.is_lane[node] => Rect { y: -FAR, height: 2.0 * FAR, ..rect },
            Some(label) if !self.is_group[node] => rect.union(&label.moved([rect.x - before.x, rect.y - before.y])),
            _ => rect,
        }
    }

    fn padding(&self, group: usize) -> Insets {
        let rect = self.sketch.boxes[group];
        let members = self.members[group].iter().flat_map(|&member| self.extent(member, &self.sketch.boxes).corners());
        let inside = Rect::around(members);
        let head =
            if self.is_lane[group] { Side::Top } else { Side::Top.mapped(|point| self.style.direction.unturn(point)) };
        let title = self.labels[group].unwrap_or_default();
        Insets::from_fn(|side| {
            let before = match side {
                Side::Top => inside.y - rect.y,
                Side::Right => rect.right() - inside.right(),
                Side::Bottom => rect.bottom() - inside.bottom(),
                Side::Left => inside.x - rect.x,
            };
            let for_title = if side == head { [title.height, title.width][side.axis()] } else { 0.0 };
            before.min(WIDEST_PADDING + for_title)
        })
    }

    /// The box of a group round some of its members, wide enough for its title.
    fn frame(&self, group: usize, members: impl Iterator<Item = usize>, boxes: &[Rect]) -> Rect {
        let rect =
            self.padding(group).around(Rect::around(members.flat_map(|member| self.extent(member, boxes).corners())));
        let Some(title) = self.labels[group] else { return rect };
        let lacking = |length: f64, needed: f64| ((needed - length) / 2.0 + TITLE_MARGIN).ceil().max(0.0);
        rect.padded(lacking(rect.width, title.width), lacking(rect.height, title.height))
    }

    /// Moves those of `nodes` that are not fixed into `bounds`, and then apart.
    fn part(&self, nodes: &[usize], bounds: AllowedRange, boxes: &mut [Rect]) {
        let has_lanes = nodes.iter().any(|&node| self.is_lane[node]);
        // Lanes touch, so what stands beside one has to keep the whole way free by itself.
        let gap_beside = if has_lanes { LEAST_GAP } else { self.style.node_gap.clamp(NARROWEST_WAY, LEAST_GAP) };
        let gap_above = self.style.level_gap.clamp(NARROWEST_WAY, LEAST_GAP);
        let mut pushed = Vec::with_capacity(nodes.len());
        for &node in nodes {
            if !self.is_fixed[node] {
                boxes[node] = boxes[node].moved(bounds.shift_into(self.extent(node, boxes)));
            }
            let beside = if self.is_lane[node] { 0.0 } else { gap_beside };
            let room = self.extent(node, boxes).padded(beside / 2.0 - SLACK, gap_above / 2.0 - SLACK);
            pushed.push(PushedBox { room, is_fixed: self.is_fixed[node] });
        }
        let further = if has_lanes { 0.0 } else { (self.style.node_gap - gap_beside).max(0.0) };
        for (&node, right) in nodes.iter().zip(separate::apart(&pushed, further + SLACK, bounds.closed_side())) {
            boxes[node].x += right;
        }
    }

    /// Each of `nodes` that is fixed and overlaps an earlier one, with one of those.
    fn overlaps_among(&self, nodes: &[usize], boxes: &[Rect]) -> Vec<[usize; 2]> {
        let mut earlier: BoxIndex<usize> = BoxIndex::new(std::iter::empty());
        let inside = |node: usize| {
            let rect = if self.is_lane[node] { self.extent(node, boxes) } else { boxes[node] };
            rect.padded(-SLACK, -SLACK)
        };
        let mut pairs = Vec::new();
        for &node in nodes.iter().filter(|&&node| self.is_fixed[node]) {
            let met =
                earlier.meeting(inside(node).corners()).copied().find(|&other| inside(other).overlaps(&inside(node)));
            pairs.extend(met.map(|other| [other, node]));
            earlier.insert(inside(node), node);
        }
        pairs
    }

    /// Draws a line between each two that overlap but for their cores, and keeps each on its side. Returns whether that
    /// has changed any bounds.
    fn draw_lines(&self, outcome: &Outcome, bounds: &mut [AllowedRange]) -> bool {
        let mut has_changed = false;
        for &pair in &outcome.overlaps {
            // A line between two that stand side by side comes first, since it turns no edge round.
            let axes = if pair.iter().any(|&node| self.is_lane[node]) { 0..1 } else { 0..2 };
            for axis in axes {
                let low = |rects: &[Rect], node: usize| rects[node].corners()[0][axis];
                let high = |rects: &[Rect], node: usize| rects[node].corners()[1][axis];
                let is_in_order = low(&outcome.cores, pair[0]) < low(&outcome.cores, pair[1]);
                let [first, second] = if is_in_order { pair } else { [pair[1], pair[0]] };
                let [from, to] = [high(&outcome.cores, first), low(&outcome.cores, second)];
                if from > to {
                    continue;
                }
                let half_gap = LEAST_GAP.min(to - from) / 2.0;
                let middle = high(&outcome.boxes, first).midpoint(low(&outcome.boxes, second));
                let line = middle.max(from + half_gap).min(to - half_gap);
                has_changed |= line - half_gap < bounds[first].high[axis] || line + half_gap > bounds[second].low[axis];
                bounds[first].high[axis] = bounds[first].high[axis].min(line - half_gap);
                bounds[second].low[axis] = bounds[second].low[axis].max(line + half_gap);
                break;
            }
        }
        has_changed
    }

    /// Where groups have to overlap, their nodes still do not.
    fn part_nodes_across_groups(&self, boxes: &mut [Rect]) {
        let nodes: Vec<usize> = (0..boxes.len()).filter(|&node| !self.is_group[node]).collect();
        self.part(&nodes, EVERYWHERE, boxes);
        for &group in self.groups.iter().rev().filter(|&&group| !self.members[group].is_empty()) {
            boxes[group] = self.frame(group, self.members[group].iter().copied(), boxes);
        }
    }

    /// Makes the lanes touch each other, and span all that is drawn.
    fn line_up_lanes(&self, boxes: &mut [Rect]) {
        let whole = Rect::around(boxes.iter().flat_map(Rect::corners));
        let mut outermost = self.members[boxes.len()].to_vec();
        outermost.shared_sort_by(|&a, &b| boxes[a].x.total_cmp(&boxes[b].x));
        for pair in outermost.windows(2).filter(|pair| self.is_lane[pair[0]] && self.is_lane[pair[1]]) {
            boxes[pair[0]].width = boxes[pair[0]].width.max(boxes[pair[1]].x - boxes[pair[0]].x);
        }
        // Routes may run in the room that the lanes at the sides had beyond their members.
        if let Some(&first) = outermost.first().filter(|&&node| self.is_lane[node]) {
            boxes[first] = grown_to(boxes[first], self.sketch.boxes[first].x.min(boxes[first].x));
        }
        if let Some(&last) = outermost.last().filter(|&&node| self.is_lane[node]) {
            boxes[last] = grown_to(boxes[last], self.sketch.boxes[last].right().max(boxes[last].right()));
        }
        for &lane in self.lanes {
            boxes[lane] = Rect { y: whole.y, height: whole.height, ..boxes[lane] };
        }
    }
}

fn grown_to(rect: Rect, x: f64) -> Rect {
    rect.union(&Rect::around([[x, rect.y]]))
}

impl AllowedRange {
    fn inset(self, padding: Insets) -> Self {
        if self == EVERYWHERE {
            return self;
        }
        Self {
            low: [self.low[0] + padding[Side::Left], self.low[1] + padding[Side::Top]],
            high: [self.high[0] - padding[Side::Right], self.high[1] - padding[Side::Bottom]],
        }
    }

    fn within(self, outer: Self) -> Self {
        Self {
            low: [0, 1].map(|axis| self.low[axis].max(outer.low[axis])),
            high: [0, 1].map(|axis| self.high[axis].min(outer.high[axis])),
        }
    }

    /// The least move that takes a box within them.
    fn shift_into(self, rect: Rect) -> [f64; 2] {
        let [low, high] = rect.corners();
        [0, 1].map(|axis| (self.low[axis] - low[axis]).max(0.0) + (self.high[axis] - high[axis]).min(0.0))
    }

    /// A side on which they end. Insets have made an open side a little nearer than `FAR`.
    fn closed_side(self) -> Option<LeftOrRight> {
        if self.high[0] < FAR / 2.0 {
            Some(LeftOrRight::Right)
        } else if self.low[0] > -FAR / 2.0 {
            Some(LeftOrRight::Left)
        } else {
            None
        }
    }
}
