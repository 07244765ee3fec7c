//! The side on which each end meets its node. It is decided here and nowhere else.

use super::arc_ends::{EndsToArrange, FlowEnd, FlowEnds};
use super::corners;
use super::fixed_ports::{FixedEnd, FixedPorts};
use super::pins::{self, PIN_PITCH, SideOfNode};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::flow::graph::FlowNode;
use crate::layout::flow::outer::OuterRoutes;
use crate::layout::flow::proper::ProperLayering;
use crate::layout::loops::NeededSize;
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
    /// Wherever `fixed_ports.rs` has put it.
    Fixed,
    /// The border of the group that is being drawn, straight above or below the rest of its route.
    Border,
}

pub struct PortSides {
    pub ends: FlowEnds,
    /// For each end.
    pub faces: Vec<Face>,
    /// For each end, the first of those that share its pin.
    pub pins: Vec<usize>,
    /// For each end, whether another has the same pin.
    pub is_shared: Vec<bool>,
    /// For each node, the sides to which ends may still move.
    pub is_free: Vec<LeftRight<bool>>,
    pub fixed: FixedPorts,
    /// Nodes that may grow and are too small for their pins.
    pub lacking: Vec<NeededSize>,
}

impl PortSides {
    /// The ends that are spread along a node's top and bottom, from the left.
    pub fn spread_at(&self, node: usize) -> UpDown<&[usize]> {
        self.ends
            .at(node)
            .map(|ends| self.by_face(ends).find(|run| self.faces[run[0]] == Face::Spread).unwrap_or_default())
    }

    /// The runs of `ends` that are on one face. At a vertex, each face has one run at most.
    pub fn by_face<'a>(&'a self, ends: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
        ends.chunk_by(|&a, &b| self.faces[a] == self.faces[b])
    }

    /// The runs of `ends` that share a pin.
    pub fn by_pin<'a>(&'a self, ends: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
        pins::runs(ends, &self.pins)
    }

    /// Merges the ends at a node that must merge, and notes whether it has to grow for the pins that are left.
    fn share_pins(&mut self, index: usize, node: &FlowNode, merge: Merge) {
        let Self { ends, faces, pins, .. } = self;
        let [may_widen, may_heighten] = node.may_grow;
        let mut reach_on_top = 0.0_f64;
        // The ends from above and those from below have half of a side each, with a pitch between the halves.
        let mut reach_on_sides = LeftRight::both(-PIN_PITCH / 2.0);
        for way in UpOrDown::BOTH {
            let EndsToArrange { all, at_vertex } = ends.at_mut(index, way);
            for ends in at_vertex.chunk_by_mut(|&a, &b| faces[a] == faces[b]) {
                match faces[ends[0]] {
                    Face::Spread => {
                        let half = node.outline.usable_half(node.size.width);
                        let reach = pins::share(SideOfNode { ends, half, may_grow: may_widen }, all, merge, pins);
                        reach_on_top = reach_on_top.max(reach);
                    }
                    Face::ToTrack(side) => {
                        let half = if node.outline.has_corner_ports() {
                            0.0
                        } else {
                            node.outline.usable_beside(node.size) / 2.0 - PIN_PITCH / 4.0
                        };
                        let reach = pins::share(SideOfNode { ends, half, may_grow: may_heighten }, all, merge, pins);
                        reach_on_sides[side] += PIN_PITCH / 2.0 + reach;
                    }
                    Face::Corner | Face::SideCorner(_) => {
                        for &end in ends.iter() {
                            pins[end] = ends[0];
                        }
                    }
                    Face::Fixed | Face::Border => {}
                }
            }
        }
        if let Some(size) = node.size_for([reach_on_top, reach_on_sides.left.max(reach_on_sides.right)]) {
            self.lacking.push(NeededSize { node: index, size });
        }
    }

    /// An arc's upper or lower end, if it is at a node with ports.
    #[inline]
    pub fn fixed_end(&self, arc: usize, end: UpOrDown) -> Option<&FixedEnd> {
        let end = self.ends.of_arcs[arc][end];
        (self.faces[end] == Face::Fixed).then(|| &self.fixed.ends[&end])
    }

    /// Whether an arc is the first between two nodes without ports that have no other neighbours on those sides.
    pub fn is_plain_step(&self, layering: &ProperLayering, arc: usize) -> bool {
        let all = &self.ends.all;
        let ends = self.ends.of_arcs[arc];
        let has_only_that_neighbour = |end: &FlowEnd| {
            let is_plain = layering.graph.nodes.get(end.vertex).is_some_and(|node| node.ports.is_empty());
            let leads_there = |&beside: &usize| all[all[beside].other].vertex == all[end.other].vertex;
            is_plain && self.ends.at(end.vertex)[end.way].iter().all(leads_there)
        };
        let is_first = self.ends.at(all[ends.up].vertex).down[0] == ends.up;
        is_first && has_only_that_neighbour(&all[ends.up]) && has_only_that_neighbour(&all[ends.down])
    }

    /// Whether an arc is the only forward edge on that side of the node at this end, or has a corner to itself.
    pub fn is_alone(&self, arc: usize, end: UpOrDown) -> bool {
        /// Among more, one is as good as another.
        const FEW: usize = 4;
        let all = &self.ends.all;
        let number = self.ends.of_arcs[arc][end];
        let vertex = all[number].vertex;
        match self.faces[number] {
            Face::Corner => {
                let is_node = vertex < self.is_free.len();
                is_node && !self.is_shared[number]
            }
            Face::Spread => {
                let face = self.ends.at(vertex)[end.opposite()];
                face.len() <= FEW && face.iter().all(|&other| all[other].is_with_the_flow() == (other == number))
            }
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
    let nodes = &layering.graph.nodes;
    let mut faces = Vec::with_capacity(ends.all.len());
    for end in &ends.all {
        let is_at_node = end.vertex < nodes.len();
        faces.push(if is_at_node { Face::Spread } else { Face::Corner });
    }
    let vertex_count = layering.vertex_entries.len();
    for arch in vertex_count - layering.layered.arches.len()..vertex_count {
        for (&end, side) in ends.at(arch).down.iter().zip(LeftOrRight::BOTH) {
            faces[end] = Face::SideCorner(side);
        }
    }
    let mut is_free = Vec::with_capacity(nodes.len());
    for node in 0..nodes.len() {
        is_free.push(choose_at(node, layering, &ends, &mut faces));
    }

    let fixed = FixedPorts::new(layering, &ends, merge);
    let mut sides = PortSides {
        pins: (0..faces.len()).collect(),
        is_shared: vec![false; faces.len()],
        lacking: fixed.lacking.clone(),
        fixed,
        ends,
        faces,
        is_free,
    };
    for (index, node) in nodes.iter().enumerate() {
        sides.share_pins(index, node, merge);
    }
    for (end, &pin) in sides.pins.iter().enumerate() {
        if pin != end {
            sides.is_shared[end] = true;
            sides.is_shared[pin] = true;
        }
    }
    sides
}

/// Chooses the faces of the ends at a node. Returns which of its sides are still free.
fn choose_at(index: usize, layering: &ProperLayering, ends: &FlowEnds, faces: &mut [Face]) -> LeftRight<bool> {
    let node = &layering.graph.nodes[index];
    let mut at_node = ends.at(index);
    if !node.ports.is_empty() {
        let face = if node.is_border() { Face::Border } else { Face::Fixed };
        put_on(face, at_node.up, faces);
        put_on(face, at_node.down, faces);
        return LeftRight::both(false);
    }
    let mut is_free = LeftRight::from_fn(|side| !layering.is_busy(index, side));
    for side in LeftOrRight::BOTH {
        let sees_tracks = is_free[side] && layering.beside(layering.vertex_entries[index], side).is_none();
        if !sees_tracks {
            continue;
        }
        for way in UpOrDown::BOTH {
            let count = at_node[way].iter().filter(|&&end| ends.all[end].outer() == Some(side)).count();
            put_on(Face::ToTrack(side), take_outermost(&mut at_node[way], side, count), faces);
            is_free[side] &= count == 0;
        }
    }
    if !node.outline.has_corner_ports() {
        return is_free;
    }
    use_corners(&ends.all, at_node, is_free, faces);
    LeftRight::both(false)
}

fn put_on(face: Face, ends: &[usize], faces: &mut [Face]) {
    for &end in ends {
        faces[end] = face;
    }
}

/// Takes the outermost `count` ends on one side off a face.
fn take_outermost<'a>(face: &mut &'a [usize], side: LeftOrRight, count: usize) -> &'a [usize] {
    let cut = if side == LeftOrRight::Left { count } else { face.len() - count };
    let parts = LeftRight::new(&face[..cut], &face[cut..]);
    *face = parts[side.opposite()];
    parts[side]
}

fn use_corners(ends: &[FlowEnd], at_node: UpDown<&[usize]>, is_free: LeftRight<bool>, faces: &mut [Face]) {
    let cuts = corners::share(ends, at_node, is_free);
    for way in UpOrDown::BOTH {
        let mut middle = at_node[way];
        for side in LeftOrRight::BOTH {
            put_on(Face::SideCorner(side), take_outermost(&mut middle, side, cuts[way][side]), faces);
        }
        if middle.windows(2).all(|pair| ends[pair[0]].may_join(&ends[pair[1]])) {
            put_on(Face::Corner, middle, faces);
        }
    }
}
