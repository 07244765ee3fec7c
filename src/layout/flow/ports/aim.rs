//! The ports of straight and curved routes. They aim at their node's centre, as far as the pins beside them allow.

use super::faces::Face;
use super::pins::PIN_PITCH;
use super::port_positions::{Attachment, PortPositions};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::{Rect, round2};
use crate::graph::ports::facing;
use crate::layout::channels::keep_apart;
use crate::layout::flow::graph::FlowNode;

/// Between the pins of slanted routes, where the side has room. Their arrowheads are nearer than their tips.
const SLANTED_PITCH: f64 = 13.0;
/// The most that a route goes sideways at an arrowhead for each unit down. A flatter one would lie along the outline.
const FLATTEST_TIP: f64 = 4.0;
/// The same on a round or slanted outline, which a flatter route would cut.
const FLATTEST_ON_CURVE: f64 = 1.6;
/// Arrowheads side by side keep their lines this far apart, so that none covers the tip of the next.
const BETWEEN_ARROWS: f64 = 4.4;
/// A tip that is this far away holds no slant back.
const FAR_TIP: f64 = 1e3;
/// The main path's pin weighs so much that all others make way for it.
const MAIN_WEIGHT: f64 = 1e9;
/// A turn within this of a node's side is on it, but for rounding.
const ON_SIDE: f64 = 0.01;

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
    /// The slope is measured over this share of the node's width.
    const STEP_SHARE: f64 = 0.01;
    let rect = Rect::centred([0.0; 2], node.size);
    let step = STEP_SHARE * node.size.width;
    let depth = |x: f64| way.sign() * node.outline.point_on(&rect, facing(way), x)[1];
    SHARE * step / (depth(offset + side.sign() * step) - depth(offset)).max(1e-9)
}

impl PortPositions<'_> {
    /// A route that heads outwards from a side corner can start at a slant.
    pub(super) fn drop_stubs(&mut self) {
        let sides = self.sides;
        for (index, node) in self.layering.graph.nodes.iter().enumerate() {
            for way in UpOrDown::BOTH {
                for run in sides.by_face(sides.ends.at(index)[way]) {
                    let Face::SideCorner(side) = sides.faces[run[0]] else { continue };
                    let corner = self.centre_of(index) + side.sign() * node.size.width / 2.0;
                    let is_outward =
                        |&end: &usize| self.heading(end).is_some_and(|x| side.sign() * (x - corner) >= PIN_PITCH);
                    if run.iter().all(is_outward) && !self.end(run[0]).is_incoming {
                        self.move_pin(run, round2(corner));
                    }
                }
            }
        }
    }

    /// `slope` gives how far an arc goes sideways from one of its ends, for each unit that it goes on.
    pub fn aim(&mut self, slope: impl Fn(usize, UpOrDown) -> f64) {
        let sides = self.sides;
        let mut slopes = vec![0.0; self.ports.len()];
        for (arc, ends) in sides.ends.of_arcs.iter().enumerate() {
            for end in UpOrDown::BOTH {
                slopes[ends[end]] = slope(arc, end);
            }
        }
        let mut aims = Aims::default();
        for node in 0..self.layering.graph.nodes.len() {
            let faces = sides.spread_at(node);
            for face in [faces.up, faces.down] {
                // The place of an outer route, or of one that crosses a border, was used already.
                if face.iter().all(|&end| self.heading(end).is_some()) {
                    self.aim_face(node, face, &slopes, &mut aims);
                }
            }
        }
    }

    fn aim_face(&mut self, node: usize, face: &[usize], slopes: &[f64], Aims { xs, weights }: &mut Aims) {
        let sides = self.sides;
        let range = self.range_of(node);
        let centre = range.left.midpoint(range.right);
        let depth = self.layering.size_of(node).height / 2.0;
        xs.clear();
        weights.clear();
        let mut pitch = SLANTED_PITCH;
        let mut last_x = f64::NEG_INFINITY;
        for pin in sides.by_pin(face) {
            let is_main = pin.iter().any(|&end| self.is_on_main_line(end));
            let is_upright = is_main || pin.len() > 1;
            xs.push(if is_upright { centre } else { (centre + depth * slopes[pin[0]]).clamp(range.left, range.right) });
            weights.push(if is_main { MAIN_WEIGHT } else { 1.0 });
            pitch = pitch.min(self.ports[pin[0]].x - last_x);
            last_x = self.ports[pin[0]].x;
        }
        keep_apart(xs, weights, pitch, [range.left, range.right]);
        for (pin, &x) in sides.by_pin(face).zip(xs.iter()) {
            self.move_pin(pin, round2(x));
        }
    }

    /// How each arc may leave its ports. Routes are upright in the rows in which outer routes turn.
    pub fn freedoms(&self, has_strips: &[bool]) -> Vec<UpDown<Freedom>> {
        let Self { layering, sides, .. } = self;
        let mut freedoms = vec![Freedom::Upright; self.ports.len()];
        for (index, node) in layering.graph.nodes.iter().enumerate() {
            if !node.ports.is_empty() || has_strips[layering.row_of(layering.vertex_entries[index])] {
                continue;
            }
            for way in UpOrDown::BOTH {
                let ends = sides.ends.at(index)[way];
                let has_shared_tip = ends.iter().any(|&end| sides.is_shared[end] && self.end(end).is_incoming);
                for (place, &end) in ends.iter().enumerate() {
                    freedoms[end] = if self.stays_upright(node, end) {
                        Freedom::Upright
                    } else if has_shared_tip {
                        Freedom::SharedTip
                    } else {
                        Freedom::Slanted(self.flattest_slopes(node, ends, place))
                    };
                }
            }
        }
        sides.ends.of_arcs.iter().map(|ends| ends.map(|end| freedoms[end])).collect()
    }

    /// Whether an end is an outer route's, or turns beside its node.
    fn stays_upright(&self, node: &FlowNode, end: usize) -> bool {
        let offset = self.ports[end].x - self.centre_of(self.end(end).vertex);
        let is_on_side = matches!(self.ports[end].attachment, Attachment::Side(..));
        self.end(end).outer().is_some() || is_on_side && offset.abs() > node.size.width / 2.0 + ON_SIDE
    }

    /// How far the end at `place` among a node's `ends` may slant to either side.
    fn flattest_slopes(&self, node: &FlowNode, ends: &[usize], place: usize) -> LeftRight<f64> {
        let number = ends[place];
        let end = self.end(number);
        let port = self.ports[number];
        let is_curved = !node.outline.fills_its_box();
        let flattest = if is_curved && self.sides.faces[number] == Face::Spread {
            FLATTEST_ON_CURVE
        } else if end.is_incoming {
            FLATTEST_TIP
        } else {
            f64::MAX
        };

        let mut nearest_tip = FAR_TIP;
        for &other in &ends[place.saturating_sub(1)..ends.len().min(place + 2)] {
            if other != number && end.is_incoming && self.end(other).is_incoming {
                nearest_tip = nearest_tip.min((self.ports[other].x - port.x).abs());
            }
        }
        // At this slope, parallel lines from the two tips are `BETWEEN_ARROWS` apart.
        let clear_of_tips = ((nearest_tip / BETWEEN_ARROWS).powi(2) - 1.0).max(0.0).sqrt();

        let mut flattest = LeftRight::both(flattest.min(clear_of_tips));
        if let Attachment::Side(side, _) = port.attachment {
            flattest[side.opposite()] = 0.0;
        } else if is_curved {
            let offset = port.x - self.centre_of(end.vertex);
            for side in LeftOrRight::BOTH {
                flattest[side] = flattest[side].min(clear_of_outline(node, end.way, offset, side));
            }
        }
        flattest
    }
}

/// Where the pins of one face would best be, and how much that counts. All faces use the same lists.
#[derive(Default)]
struct Aims {
    xs: Vec<f64>,
    weights: Vec<f64>,
}
