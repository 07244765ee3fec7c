//! The side on which each end meets its node. It is decided here and nowhere else.

use super::corners;
use super::ends::{End, Ends};
use super::fixed::{FixedEnd, FixedPorts};
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::layout::flow::outer::OuterRoutes;
use crate::layout::flow::proper::ProperLayering;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Face {
    /// The top or the bottom, whichever its route heads for, at a point of its own.
    Spread,
    /// The corner in the middle of that face, which it may share.
    Corner,
    /// A side corner. The route runs a little sideways, and then turns.
    SideCorner(Hand),
    /// A side, from which the route runs straight to its outer track.
    ToTrack(Hand),
    /// Wherever `fixed.rs` has put it.
    Fixed,
    /// The border of the group that is being drawn, straight above or below the rest of its route.
    Border,
}

pub struct PortSides {
    pub ends: Ends,
    /// For each end.
    pub faces: Vec<Face>,
    pub fixed: FixedPorts,
}

impl PortSides {
    /// An arc's upper or lower end, if it is at a node with ports.
    #[inline]
    pub fn fixed_end(&self, arc: usize, end: Way) -> Option<&FixedEnd> {
        let end = self.ends.of_arcs[arc][end];
        (self.faces[end] == Face::Fixed).then(|| &self.fixed.ends[&end])
    }

    /// The side corner by which an arc leaves its upper or lower end, if it does.
    pub fn side_corner(&self, arc: usize, end: Way) -> Option<Hand> {
        if let Face::SideCorner(hand) = self.faces[self.ends.of_arcs[arc][end]] { Some(hand) } else { None }
    }
}

pub fn choose_sides(layering: &ProperLayering, outer: &OuterRoutes, is_straight: &[bool]) -> PortSides {
    let ends = Ends::new(layering, outer, is_straight);
    let at_junction = |end: &End| end.vertex >= layering.graph.nodes.len();
    let mut faces: Vec<Face> =
        ends.all.iter().map(|end| if at_junction(end) { Face::Corner } else { Face::Spread }).collect();
    for arch in layering.vertex_entries.len() - layering.layered.arches.len()..layering.vertex_entries.len() {
        ends.at(arch).down.iter().zip(Hand::BOTH).for_each(|(&end, hand)| faces[end] = Face::SideCorner(hand));
    }
    for (node, entry) in (0..layering.graph.nodes.len()).zip(&layering.vertex_entries) {
        let (mut at_node, own) = (ends.at(node), &layering.graph.nodes[node]);
        if !own.ports.is_empty() {
            at_node
                .up
                .iter()
                .chain(at_node.down)
                .for_each(|&end| faces[end] = if own.is_border() { Face::Border } else { Face::Fixed });
            continue;
        }
        let mut is_free = LeftRight::from_fn(|hand| !layering.is_bridged(node, hand));
        is_free.right &= !layering.loops.any_at(node);
        if let Some((hand, _)) = layering.outer_label(node) {
            is_free[hand] = false;
        }
        for hand in Hand::BOTH {
            if is_free[hand] && layering.beside(*entry, hand).is_none() {
                for way in Way::BOTH {
                    let count = at_node[way].iter().filter(|&&end| ends.all[end].outer() == Some(hand)).count();
                    let (to_track, rest) = split_off(at_node[way], hand, count);
                    to_track.iter().for_each(|&end| faces[end] = Face::ToTrack(hand));
                    at_node[way] = rest;
                    is_free[hand] &= count == 0;
                }
            }
        }
        if layering.graph.outline(node).has_corner_ports() {
            use_corners(&ends.all, at_node, is_free, &mut faces);
        }
    }
    part_parallel_edges(&ends, layering.graph.nodes.len(), &mut faces);
    PortSides { fixed: FixedPorts::new(layering, &ends), ends, faces }
}

/// The outermost `count` ends on one hand, and the rest.
fn split_off(face: &[usize], hand: Hand, count: usize) -> (&[usize], &[usize]) {
    match hand {
        Hand::Left => face.split_at(count),
        Hand::Right => (&face[face.len() - count..], &face[..face.len() - count]),
    }
}

fn use_corners(ends: &[End], at_node: UpDown<&[usize]>, is_free: LeftRight<bool>, faces: &mut [Face]) {
    let cuts = corners::share(ends, at_node, is_free);
    for way in Way::BOTH {
        let mut middle = at_node[way];
        for hand in Hand::BOTH {
            let (on_side, rest) = split_off(middle, hand, cuts[way][hand]);
            on_side.iter().for_each(|&end| faces[end] = Face::SideCorner(hand));
            middle = rest;
        }
        if middle.iter().all(|&end| ends[end].is_incoming == ends[middle[0]].is_incoming) {
            middle.iter().for_each(|&end| faces[end] = Face::Corner);
        }
    }
}

/// Parallel edges from one corner to another would hide each other, so their upper node's ends are spread out.
fn part_parallel_edges(ends: &Ends, nodes: usize, faces: &mut [Face]) {
    for below in (0..nodes).map(|node| ends.at(node).down) {
        let hide_each_other = |a: usize, b: usize| {
            let shares_corner =
                |a: usize, b: usize| faces[a] == faces[b] && matches!(faces[a], Face::Corner | Face::SideCorner(_));
            let (first, second) = (&ends.all[a], &ends.all[b]);
            first.heading == second.heading && shares_corner(a, b) && shares_corner(first.other, second.other)
        };
        if below.windows(2).any(|pair| hide_each_other(pair[0], pair[1])) {
            for &end in below {
                if !matches!(faces[end], Face::ToTrack(_)) {
                    faces[end] = Face::Spread;
                }
            }
        }
    }
}
