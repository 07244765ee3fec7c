//! The side on which each end meets its node. It is decided here and nowhere else.

use super::corners;
use super::ends::{FlowEnd, FlowEnds};
use super::fixed::{FixedEnd, FixedPorts};
use super::pins::{self, PIN_PITCH, SideOfNode};
use crate::geometry::Size;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::flow::graph::FlowNode;
use crate::layout::flow::outer::OuterRoutes;
use crate::layout::flow::proper::ProperLayering;
use crate::model::options::Merge;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Face {
    /// The top or the bottom, whichever its route heads for, at a point of its own.
    Spread,
    /// The corner in the middle of that face, which it may share.
    Corner,
    /// A side corner. The route runs a little sideways, and then turns.
    SideCorner(LeftOrRight),
    /// A side, from which the route runs straight to its outer track.
    ToTrack(LeftOrRight),
    /// Wherever `fixed.rs` has put it.
    Fixed,
    /// The border of the group that is being drawn, straight above or below the rest of its route.
    Border,
}

pub struct PortSides {
    pub ends: FlowEnds,
    /// For each end.
    pub faces: Vec<Face>,
    /// For each end, the first of those that share its pin, and whether there are any others.
    pub pins: Vec<usize>,
    pub is_shared: Vec<bool>,
    /// For each node, the sides to which ends may still move.
    pub is_free: Vec<LeftRight<bool>>,
    pub fixed: FixedPorts,
    /// Nodes that may grow and are too small for their pins, with the size that they need.
    pub lacking: Vec<(usize, Size)>,
}

impl PortSides {
    /// The ends that are spread along a node's top and bottom, from the left.
    pub fn spread_at(&self, node: usize) -> UpDown<&[usize]> {
        self.ends.at(node).map(|ends| {
            let mut runs = ends.chunk_by(|&a, &b| self.faces[a] == self.faces[b]);
            runs.find(|run| self.faces[run[0]] == Face::Spread).unwrap_or_default()
        })
    }

    /// The runs of `ends` that are on one face. At a vertex, each face has one run at most.
    pub fn by_face<'a>(&'a self, ends: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
        ends.chunk_by(|&a, &b| self.faces[a] == self.faces[b])
    }

    /// The runs of `ends` that share a pin.
    pub fn by_pin<'a>(&'a self, ends: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
        ends.chunk_by(|&a, &b| self.pins[a] == self.pins[b])
    }

    fn share_pins(&mut self, index: usize, node: &FlowNode, merge: Merge) {
        let Self { ends, faces, pins, .. } = self;
        let (mut across, mut along) = (0.0_f64, LeftRight::both(-PIN_PITCH / 2.0));
        for way in UpOrDown::BOTH {
            let (all, at_node) = ends.at_mut(index, way);
            for ends in at_node.chunk_by_mut(|&a, &b| faces[a] == faces[b]) {
                match faces[ends[0]] {
                    Face::Spread => {
                        let (half, may_grow) = (node.outline.usable_half(node.size.width), node.may_grow[0]);
                        across = across.max(pins::share(SideOfNode { ends, half, may_grow }, all, merge, pins));
                    }
                    // Those from above and those from below have half of the side each.
                    Face::ToTrack(left_or_right) => {
                        let half = node.outline.usable_beside(node.size) / 2.0 - PIN_PITCH / 4.0;
                        let half = if node.outline.has_corner_ports() { 0.0 } else { half };
                        let side = SideOfNode { ends, half, may_grow: node.may_grow[1] };
                        along[left_or_right] += PIN_PITCH / 2.0 + pins::share(side, all, merge, pins);
                    }
                    Face::Corner | Face::SideCorner(_) => ends.iter().for_each(|&end| pins[end] = ends[0]),
                    Face::Fixed | Face::Border => {}
                }
            }
        }
        self.lacking.extend(node.size_for([across, along.left.max(along.right)]).map(|size| (index, size)));
    }

    /// An arc's upper or lower end, if it is at a node with ports.
    #[inline]
    pub fn fixed_end(&self, arc: usize, end: UpOrDown) -> Option<&FixedEnd> {
        let end = self.ends.of_arcs[arc][end];
        (self.faces[end] == Face::Fixed).then(|| &self.fixed.ends[&end])
    }

    /// Whether an arc is the first between two nodes without ports that have no other neighbours on those sides.
    pub fn is_plain_step(&self, layering: &ProperLayering, arc: usize) -> bool {
        let (ends, all) = (self.ends.of_arcs[arc], &self.ends.all);
        let is_only_neighbour = |end: UpOrDown| {
            let (own, other) = (&all[ends[end]], all[ends[end.opposite()]].vertex);
            let is_plain = layering.graph.nodes.get(own.vertex).is_some_and(|node| node.ports.is_empty());
            let face = self.ends.at(own.vertex)[own.way];
            is_plain
                && (end == UpOrDown::Down || face[0] == ends.up)
                && face.iter().all(|&end| all[all[end].other].vertex == other)
        };
        is_only_neighbour(UpOrDown::Up) && is_only_neighbour(UpOrDown::Down)
    }

    /// Whether an arc is the only forward edge on that side of the node at this end, or has a corner to itself.
    pub fn is_alone(&self, arc: usize, end: UpOrDown) -> bool {
        /// Among more, one is as good as another.
        const FEW: usize = 4;
        let own = self.ends.of_arcs[arc][end];
        let (all, face) = (&self.ends.all, self.ends.at(self.ends.all[own].vertex)[end.opposite()]);
        let is_forward = |end: usize| all[end].is_incoming == (all[end].way == UpOrDown::Up);
        match self.faces[own] {
            Face::Corner => !self.is_shared[own] && all[own].vertex < self.is_free.len(),
            Face::Spread => face.len() <= FEW && face.iter().all(|&other| is_forward(other) == (other == own)),
            _ => false,
        }
    }

    /// The side corner by which an arc leaves its upper or lower end, if it does.
    pub fn side_corner(&self, arc: usize, end: UpOrDown) -> Option<LeftOrRight> {
        if let Face::SideCorner(side) = self.faces[self.ends.of_arcs[arc][end]] { Some(side) } else { None }
    }
}

pub fn choose_sides(layering: &ProperLayering, outer: &OuterRoutes, is_straight: &[bool], merge: Merge) -> PortSides {
    let ends = FlowEnds::new(layering, outer, is_straight);
    let at_junction = |end: &FlowEnd| end.vertex >= layering.graph.nodes.len();
    let mut faces: Vec<Face> =
        ends.all.iter().map(|end| if at_junction(end) { Face::Corner } else { Face::Spread }).collect();
    for arch in layering.vertex_entries.len() - layering.layered.arches.len()..layering.vertex_entries.len() {
        ends.at(arch).down.iter().zip(LeftOrRight::BOTH).for_each(|(&end, side)| faces[end] = Face::SideCorner(side));
    }
    let nodes = 0..layering.graph.nodes.len();
    let is_free = nodes.clone().map(|node| choose_at(node, layering, &ends, &mut faces)).collect();
    let (fixed, pins) = (FixedPorts::new(layering, &ends, merge), (0..faces.len()).collect());
    let (is_shared, lacking) = (vec![false; faces.len()], fixed.lacking.clone());
    let mut sides = PortSides { fixed, ends, faces, pins, is_shared, is_free, lacking };
    nodes.for_each(|node| sides.share_pins(node, &layering.graph.nodes[node], merge));
    for (end, &pin) in sides.pins.iter().enumerate().filter(|&(end, &pin)| pin != end) {
        (sides.is_shared[end], sides.is_shared[pin]) = (true, true);
    }
    sides
}

/// Returns which of the node's sides are still free.
fn choose_at(node: usize, layering: &ProperLayering, ends: &FlowEnds, faces: &mut [Face]) -> LeftRight<bool> {
    let (mut at_node, own) = (ends.at(node), &layering.graph.nodes[node]);
    if !own.ports.is_empty() {
        let face = if own.is_border() { Face::Border } else { Face::Fixed };
        at_node.up.iter().chain(at_node.down).for_each(|&end| faces[end] = face);
        return LeftRight::both(false);
    }
    let mut is_free = LeftRight::from_fn(|side| !layering.is_busy(node, side));
    for side in LeftOrRight::BOTH {
        if is_free[side] && layering.beside(layering.vertex_entries[node], side).is_none() {
            for way in UpOrDown::BOTH {
                let count = at_node[way].iter().filter(|&&end| ends.all[end].outer() == Some(side)).count();
                let (to_track, rest) = split_off(at_node[way], side, count);
                to_track.iter().for_each(|&end| faces[end] = Face::ToTrack(side));
                at_node[way] = rest;
                is_free[side] &= count == 0;
            }
        }
    }
    if !own.outline.has_corner_ports() {
        return is_free;
    }
    use_corners(&ends.all, at_node, is_free, faces);
    LeftRight::both(false)
}

/// The outermost `count` ends on one side, and the rest.
fn split_off(face: &[usize], side: LeftOrRight, count: usize) -> (&[usize], &[usize]) {
    match side {
        LeftOrRight::Left => face.split_at(count),
        LeftOrRight::Right => (&face[face.len() - count..], &face[..face.len() - count]),
    }
}

fn use_corners(ends: &[FlowEnd], at_node: UpDown<&[usize]>, is_free: LeftRight<bool>, faces: &mut [Face]) {
    let cuts = corners::share(ends, at_node, is_free);
    for way in UpOrDown::BOTH {
        let mut middle = at_node[way];
        for side in LeftOrRight::BOTH {
            let (on_side, rest) = split_off(middle, side, cuts[way][side]);
            on_side.iter().for_each(|&end| faces[end] = Face::SideCorner(side));
            middle = rest;
        }
        if middle.windows(2).all(|pair| ends[pair[0]].may_join(&ends[pair[1]])) {
            middle.iter().for_each(|&end| faces[end] = Face::Corner);
        }
    }
}
