//! The edges of the auxiliary graph: which entries placement should line up, and how much each pair matters.

use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::flow::dominators::Dominators;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::LayeredGraph;
use crate::layout::flow::orient::Orientation;
use crate::layout::flow::ports::PortSides;
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};
use crate::support::sort::SharedSort;

// What a unit of sideways distance costs. Only their ratios matter: a heavier pair is straightened at the cost of the
// lighter ones around it.
/// A segment at a vertex.
pub const SEGMENT: i64 = 4;
/// A segment between two dummy vertices, where a bend would be in the middle of nowhere.
const BETWEEN_DUMMIES: i64 = 16;
/// A long edge's segment at a node that has no other edge there. Nothing explains a bend in it.
const LONE_END: i64 = 8;
/// A back edge must not pull its nodes off the lines of the flow.
const END_OF_BACK_EDGE: i64 = 2;
/// Added along the likely main path.
const LIKELY_MAIN: i64 = 12;
/// A segment from a side corner that has to turn back under its diamond, which takes two more bends.
const HOOK: i64 = 64;
/// One that ends further out. It only makes the stub longer.
const LONGER_STUB: i64 = 3;
/// The same for the outermost route round a node with ports.
const LONGER_DETOUR: i64 = 1;
/// A split and the merge of its branches.
const SPLIT_TO_MERGE: i64 = 12;
/// The two nodes of a plain step, where they cannot be one block.
const PLAIN_STEP: i64 = 16;

/// `lower` would like to be `offset` right of `upper`.
#[derive(Debug, Clone, Copy)]
pub struct AuxiliaryEdge {
    pub upper: usize,
    pub lower: usize,
    pub offset: f64,
    /// For each unit that it is left, or right, of there.
    pub weight: LeftRight<i64>,
}

impl AuxiliaryEdge {
    /// Moves the ends of a segment of `arc` from the centres of its nodes to where it leaves them. `is_at` tells which
    /// of its ends are at a node.
    fn aim_at_ports(&mut self, layering: &ProperLayering, sides: &PortSides, arc: usize, is_at: UpDown<bool>) {
        for end in UpOrDown::BOTH.into_iter().filter(|&end| is_at[end]) {
            if let Some(side) = sides.side_corner(arc, end) {
                let stub = layering.size_of(layering.layered.arcs[arc].ends[end]).width / 2.0 + CORNER_STUB;
                self.start_at_side_corner(end, side, stub.floor());
            }
        }
        for end in UpOrDown::BOTH.into_iter().filter(|&end| is_at[end]) {
            let Some(fixed) = sides.fixed_end(arc, end) else { continue };
            self.offset -= end.sign() * fixed.x;
            // The outermost detour can run further out.
            if let Some(side) = fixed.outermost {
                let outwards = if end == UpOrDown::Up { side } else { side.opposite() };
                self.weight[outwards] = self.weight[outwards].min(LONGER_DETOUR);
            }
        }
    }

    /// The segment's `end` runs down `stub` beside its node's centre, on this side.
    fn start_at_side_corner(&mut self, end: UpOrDown, side: LeftOrRight, stub: f64) {
        // The side of the upper entry on which that wants the lower one.
        let outwards = if end == UpOrDown::Up { side } else { side.opposite() };
        let is_first = self.offset == 0.0;
        self.offset += outwards.sign() * stub;
        self.weight[outwards.opposite()] = HOOK;
        if is_first {
            self.weight[outwards] = LONGER_STUB;
        }
    }
}

pub fn edges(
    layering: &ProperLayering,
    is_straight: &[bool],
    sides: &PortSides,
    dominators: Option<&UpDown<Dominators>>,
) -> Vec<AuxiliaryEdge> {
    let mut edges = Vec::with_capacity(layering.paths.items().len());
    for (arc, path) in layering.paths.iter().enumerate() {
        let extra = if is_straight[arc] { LIKELY_MAIN } else { 0 };
        for (step, (&upper, &lower)) in path.iter().zip(&path[1..]).enumerate() {
            let is_at = UpDown::new(step == 0, step + 2 == path.len());
            if layering.is_border(upper) || layering.is_border(lower) {
                continue;
            }
            let is_lone = UpOrDown::BOTH.into_iter().any(|end| is_at[end] && sides.is_alone(arc, end));
            let weight = match (is_at.up || is_at.down, layering.is_reversed(arc)) {
                (false, _) => BETWEEN_DUMMIES,
                (true, true) => END_OF_BACK_EDGE,
                (true, false) if is_lone && path.len() > 2 => LONE_END,
                (true, false) => SEGMENT,
            };
            let weight = layering.edge_of(arc).weighted(weight) + extra;
            let mut edge = AuxiliaryEdge { upper, lower, offset: 0.0, weight: LeftRight::both(weight) };
            edge.aim_at_ports(layering, sides, arc, is_at);
            edges.push(edge);
        }
    }
    for bridge in &layering.layered.bridges {
        let LeftRight { left: upper, right: lower } = bridge.nodes.map(|node| layering.vertex_entries[node]);
        let weight = layering.graph.edges[bridge.edges[0]].weighted(SEGMENT);
        edges.push(AuxiliaryEdge { upper, lower, offset: 0.0, weight: LeftRight::both(weight) });
    }
    for arc in (0..layering.paths.len()).filter(|&arc| sides.is_plain_step(layering, arc)) {
        let UpDown { up: upper, down: lower } = layering.ends_of(arc);
        edges.push(AuxiliaryEdge { upper, lower, offset: 0.0, weight: LeftRight::both(PLAIN_STEP) });
    }
    if let Some(dominators) = dominators {
        add_splits_and_merges(layering, dominators, &mut edges);
    }
    edges
}

/// A merge belongs below its split if each dominates the other from its own side.
fn add_splits_and_merges(layering: &ProperLayering, dominators: &UpDown<Dominators>, edges: &mut Vec<AuxiliaryEdge>) {
    let levels = &layering.layered.levels;
    let has_ports = |vertex: usize| layering.graph.nodes.get(vertex).is_some_and(|node| !node.ports.is_empty());
    for split in 0..levels.len() {
        let merge = dominators.up.parents[split];
        let encloses = merge < levels.len() && dominators.down.parents[merge] == split;
        if encloses && !has_ports(split) && !has_ports(merge) && levels[merge] > levels[split] + 1 {
            let (upper, lower) = (layering.vertex_entries[split], layering.vertex_entries[merge]);
            edges.push(AuxiliaryEdge { upper, lower, offset: 0.0, weight: LeftRight::both(SPLIT_TO_MERGE) });
        }
    }
}

/// The likely main path, which placement keeps straight where it can: with one start and one end but no main path,
/// the arcs on the longest paths between them.
pub fn arcs_to_straighten(graph: &FlowGraph, layered: &LayeredGraph, orientation: &Orientation) -> Vec<bool> {
    let LayeredGraph { arcs, levels, .. } = layered;
    let UpDown { up: start, down: end } = match orientation.terminals {
        Some(terminals) if graph.main_path.is_empty() => terminals,
        _ => return vec![false; arcs.len()],
    };
    let mut forward: Vec<_> = arcs.iter().filter(|arc| !orientation.is_back[arc.edge]).map(|arc| arc.ends).collect();
    forward.shared_sort_by_key(|ends| levels[ends.up]);
    let mut from_start = vec![0; levels.len()];
    // A vertex that does not reach the end stays far below zero.
    let mut to_end = vec![i64::MIN / 2; levels.len()];
    to_end[end] = 0;
    for ends in &forward {
        from_start[ends.down] = from_start[ends.down].max(from_start[ends.up] + 1);
    }
    for ends in forward.iter().rev() {
        to_end[ends.up] = to_end[ends.up].max(to_end[ends.down] + 1);
    }
    arcs.iter().map(|arc| from_start[arc.ends.up] + 1 + to_end[arc.ends.down] == to_end[start]).collect()
}
