//! The ports of straight and curved routes. They aim at their node's centre, as far as the pins beside them allow.

use super::ends::EndHeading;
use super::pins::PIN_PITCH;
use super::positions::{Attachment, PortPositions};
use super::sides::Face;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::{Rect, round2};
use crate::graph::ports::facing;
use crate::layout::channels::keep_apart;
use crate::layout::flow::graph::FlowNode;

/// Between the pins of slanted routes, where the side has room. Their arrowheads are nearer than their tips.
const SLANTED_PITCH: f64 = 13.0;
/// The most that a route goes sideways at an arrowhead for each unit down. A flatter one would lie along the outline.
const FLATTEST_TIP: f64 = 4.0;
/// Arrowheads side by side keep their lines this far apart, so that none covers the tip of the next.
const BETWEEN_ARROWS: f64 = 4.4;
/// The same on a round or slanted outline, which a flatter route would cut.
const FLATTEST_ON_CURVE: f64 = 1.6;

/// How a route may leave its port.
#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    Upright,
    /// At any slant, but only after the length of an arrowhead that it shares, or that is beside it.
    SharedTip,
    /// By up to this much to either side for each unit down.
    Slanted(LeftRight<f64>),
}

/// The flattest slope towards `side` at which a route stays outside its node, from a port `offset` beside the centre.
fn clear_of_outline(node: &FlowNode, way: UpOrDown, offset: f64, side: LeftOrRight) -> f64 {
    /// Of the outline's own slope. At the whole of it, the route would graze the outline.
    const SHARE: f64 = 0.6;
    let (rect, step) = (Rect::centred([0.0; 2], node.size), 0.01 * node.size.width);
    let depth = |x: f64| way.sign() * node.outline.point_on(&rect, facing(way), x)[1];
    SHARE * step / (depth(offset + side.sign() * step) - depth(offset)).max(1e-9)
}

impl PortPositions<'_> {
    /// A route that heads outwards from a side corner can start at a slant.
    pub(super) fn drop_stubs(&mut self) {
        let (layering, sides) = (self.layering, self.sides);
        for (node, ends) in
            (0..layering.graph.nodes.len()).flat_map(|node| UpOrDown::BOTH.map(|way| (node, sides.ends.at(node)[way])))
        {
            for run in ends.chunk_by(|&a, &b| sides.faces[a] == sides.faces[b]) {
                let Face::SideCorner(side) = sides.faces[run[0]] else { continue };
                let corner = self.xs[layering.vertex_entries[node]] + side.sign() * layering.size_of(node).width / 2.0;
                let is_outward =
                    |&end: &usize| self.heading(end).is_some_and(|x| side.sign() * (x - corner) >= PIN_PITCH);
                if run.iter().all(is_outward) && !self.end(run[0]).is_incoming {
                    run.iter().for_each(|&end| self.ports[end].x = round2(corner));
                }
            }
        }
    }

    /// `slope` gives how far an arc goes sideways from one of its ends, for each unit that it goes on.
    pub fn aim(&mut self, slope: impl Fn(usize, UpOrDown) -> f64) {
        let (layering, sides) = (self.layering, self.sides);
        let mut slopes = vec![None; self.ports.len()];
        for (arc, end) in (0..layering.paths.len()).flat_map(|arc| UpOrDown::BOTH.map(|end| (arc, end))) {
            slopes[sides.ends.of_arcs[arc][end]] = Some(slope(arc, end));
        }
        let (mut xs, mut weights) = (Vec::new(), Vec::new());
        for (node, face) in (0..layering.graph.nodes.len())
            .flat_map(|node| UpOrDown::BOTH.map(|way| (node, sides.spread_at(node)[way])))
        {
            // The place of an outer route, or of one that crosses a border, was used already.
            if face.iter().any(|&end| self.heading(end).is_none()) {
                continue;
            }
            let (range, depth) = (self.range_of(node), layering.size_of(node).height / 2.0);
            let (centre, pins) = (range.left.midpoint(range.right), || sides.by_pin(face));
            xs.clear();
            weights.clear();
            for pin in pins() {
                let (is_main, sum) = (
                    pin.iter().any(|&end| self.is_on_main_line(end)),
                    pin.iter().filter_map(|&end| slopes[end]).sum::<f64>(),
                );
                let is_upright = is_main || pin.len() > 1;
                xs.push(if is_upright { centre } else { (centre + depth * sum).clamp(range.left, range.right) });
                weights.push(if is_main { 1e9 } else { 1.0 });
            }
            let pitch = pins().zip(pins().skip(1)).map(|(a, b)| self.ports[b[0]].x - self.ports[a[0]].x);
            keep_apart(&mut xs, &weights, pitch.fold(SLANTED_PITCH, f64::min), [range.left, range.right]);
            for (pin, &x) in pins().zip(&xs) {
                self.move_pin(pin, round2(x));
            }
        }
    }

    /// For each arc. Routes are upright in the rows in which outer routes turn.
    pub fn freedoms(&self, has_strips: &[bool]) -> Vec<UpDown<Freedom>> {
        let (layering, sides) = (self.layering, self.sides);
        let mut freedoms = vec![Freedom::Upright; self.ports.len()];
        for (index, node) in layering.graph.nodes.iter().enumerate() {
            if !node.ports.is_empty() || has_strips[layering.row_of(layering.vertex_entries[index])] {
                continue;
            }
            for ends in UpOrDown::BOTH.map(|way| sides.ends.at(index)[way]) {
                let has_shared_tip = ends.iter().any(|&end| sides.is_shared[end] && self.end(end).is_incoming);
                for (place, &end) in ends.iter().enumerate() {
                    let (own, port) = (self.end(end), self.ports[end]);
                    let out = (port.x - self.xs[layering.vertex_entries[index]]).abs();
                    let flattest = match port.attachment {
                        Attachment::Side(..) if out > node.size.width / 2.0 + 0.01 => continue,
                        _ if !matches!(own.heading, EndHeading::Entry(_)) => continue,
                        Attachment::Level(_) if sides.faces[end] == Face::Spread && !node.outline.fills_its_box() => {
                            FLATTEST_ON_CURVE
                        }
                        _ if own.is_incoming => FLATTEST_TIP,
                        _ => f64::MAX,
                    };
                    let beside =
                        LeftOrRight::BOTH.map(|side| ends.get(place.wrapping_add_signed(side.sign() as isize)));
                    let tips =
                        beside.into_iter().flatten().filter(|&&other| own.is_incoming && self.end(other).is_incoming);
                    let nearest = tips.map(|&other| (self.ports[other].x - port.x).abs()).fold(f64::MAX, f64::min);
                    let clear = ((nearest.min(1e3) / BETWEEN_ARROWS).powi(2) - 1.0).max(0.0).sqrt();
                    let mut flattest = LeftRight::both(flattest.min(clear));
                    if let Attachment::Side(side, _) = port.attachment {
                        flattest[side.opposite()] = 0.0;
                    } else if !node.outline.fills_its_box() {
                        let offset = port.x - self.xs[layering.vertex_entries[index]];
                        flattest = LeftRight::from_fn(|side| {
                            flattest[side].min(clear_of_outline(node, own.way, offset, side))
                        });
                    }
                    freedoms[end] = if has_shared_tip { Freedom::SharedTip } else { Freedom::Slanted(flattest) };
                }
            }
        }
        sides.ends.of_arcs.iter().map(|ends| ends.map(|end| freedoms[end])).collect()
    }
}
