//! The *slots* of a node that has ports: the pins that it needs, and which end uses which. `offsets.rs` places them.

use foldhash::HashMap;

use super::arc_ends::{EndHeading, EndKind, FlowEnds};
use super::offsets::{self, PinSlot};
use super::pins::PIN_PITCH;
use crate::geometry::Side;
use crate::geometry::axes::{LeftOrRight, UpOrDown};
use crate::graph::ports::{Anchor, Position, facing};
use crate::layout::flow::graph::FlowNode;
use crate::layout::flow::proper::ProperLayering;
use crate::support::sort::SharedSort;

/// The ends of nested self-loops differ by this in their targets. It is small, so that other edges stay outside them.
const LOOP_STEP: f64 = 0.01;

/// One end's use of a slot.
pub struct SlotUse {
    pub end: usize,
    pub slot: usize,
    pub way: UpOrDown,
    /// The side of the node on which it makes its detour, if it must.
    pub side: LeftOrRight,
}

pub struct LoopSlots {
    pub edge: usize,
    /// At its source and its target.
    pub slots: [usize; 2],
}

/// All of a node's slots, and what uses them.
pub struct PinSlots<'a> {
    node: &'a FlowNode,
    /// Whether ends that name no port share a slot wherever they may.
    merges: bool,
    by_owner: HashMap<(SlotOwner, Side), usize>,
    pub slots: Vec<PinSlot>,
    /// The slot of each port that was sent.
    pub sent: Vec<usize>,
    pub uses: Vec<SlotUse>,
    pub loops: Vec<LoopSlots>,
}

/// What all the ends at a slot have in common.
#[derive(PartialEq, Eq, Hash)]
enum SlotOwner {
    Port(usize),
    Merged(EndKind),
}

impl<'a> PinSlots<'a> {
    pub fn new(layering: &ProperLayering<'a>, ends: &FlowEnds, index: usize, merges: bool) -> Self {
        let node = &layering.graph.nodes[index];
        let mut slots = Self {
            node,
            merges,
            by_owner: HashMap::default(),
            slots: Vec::new(),
            sent: Vec::new(),
            uses: Vec::new(),
            loops: Vec::new(),
        };
        for (number, port) in node.ports.iter().enumerate() {
            if port.is_sent {
                let slot = slots.find_or_add(Some(number), None, port.anchors[0]);
                slots.sent.push(slot);
            }
        }
        for way in UpOrDown::BOTH {
            slots.add_ends(layering, ends, index, way);
        }
        for (edge, depth) in layering.loops.edges_at(index).zip(1..) {
            let [source_port, target_port] = layering.graph.edges[edge].constraints.ports;
            let source = slots.add_loop_end(source_port, LOOP_STEP * f64::from(depth));
            let target = slots.add_loop_end(target_port, -LOOP_STEP * f64::from(depth));
            slots.loops.push(LoopSlots { edge, slots: [source, target] });
        }
        for side in Side::ALL {
            offsets::spread(&mut slots.slots, side, node);
        }
        slots
    }

    fn add_ends(&mut self, layering: &ProperLayering, ends: &FlowEnds, index: usize, way: UpOrDown) {
        let leaving = ends.at(index)[way];
        for (place, &number) in leaving.iter().enumerate() {
            let end = &ends.all[number];
            let share = (place as f64 + 0.5) / leaving.len() as f64;
            let port = end.port.map(|port| &self.node.ports[port]);
            let preferred_side = match port.map(|port| port.anchor(way, LeftOrRight::Left).side) {
                Some(Side::Top | Side::Bottom) => end.side,
                _ => nearer_side(layering, index, end.heading, share),
            };
            let anchor = match port {
                Some(port) => port.anchor(way, preferred_side),
                None => Anchor { side: facing(way), position: Position::Free },
            };
            let side = match anchor.side {
                Side::Left => LeftOrRight::Left,
                Side::Right => LeftOrRight::Right,
                Side::Top | Side::Bottom => preferred_side,
            };
            let target = match anchor.side {
                // Those that go up are above those that go down, and the outermost is furthest from its way.
                Side::Left => way.sign() * (1.0 + share),
                Side::Right => way.sign() * (2.0 - share),
                _ if anchor.side == facing(way) => share - 0.5,
                // Those that go round a corner are beyond the others, and in reverse order, so that they nest.
                _ => 2.0 * side.sign() - share,
            };
            let slot = self.find_or_add(end.port, end.look.is_some().then_some(end.kind()), anchor);
            self.slots[slot].targets.push(target);
            self.uses.push(SlotUse { end: number, slot, way, side });
        }
    }

    /// A self-loop is on the right side, if its port allows.
    fn add_loop_end(&mut self, port: Option<usize>, target: f64) -> usize {
        let anchor = match port.map(|port| &self.node.ports[port]) {
            Some(port) => port.anchor_on(Side::Right).unwrap_or(port.anchors[0]),
            None => Anchor { side: Side::Right, position: Position::Free },
        };
        let slot = self.find_or_add(port, None, anchor);
        self.slots[slot].targets.push(target);
        slot
    }

    /// The slot for an end at `port`. It has a `kind` if it may merge with others.
    fn find_or_add(&mut self, port: Option<usize>, kind: Option<EndKind>, anchor: Anchor) -> usize {
        let is_unnamed = port.is_none_or(|port| !self.node.ports[port].is_sent && anchor.position == Position::Free);
        let owner = match kind {
            Some(kind) if self.merges && is_unnamed => Some(SlotOwner::Merged(kind)),
            _ => port.map(SlotOwner::Port),
        };
        let new = self.slots.len();
        let slot = match owner {
            Some(owner) => *self.by_owner.entry((owner, anchor.side)).or_insert(new),
            None => new,
        };
        if slot == new {
            let depth = port.and_then(|port| self.node.ports[port].depth);
            self.slots.push(PinSlot { anchor, depth, targets: Vec::new(), offset: 0.0 });
        }
        slot
    }

    pub fn count_on(&self, side: Side) -> usize {
        self.slots.iter().filter(|slot| slot.anchor.side == side).count()
    }

    /// Whether a slot that is free to move is too near to another on this side.
    pub fn is_crowded(&self, side: Side) -> bool {
        let mut slots: Vec<&PinSlot> = self.slots.iter().filter(|slot| slot.anchor.side == side).collect();
        slots.shared_sort_by(|a, b| a.offset.total_cmp(&b.offset));
        slots.windows(2).any(|pair| {
            let are_fixed = pair[0].is_fixed() && pair[1].is_fixed();
            !are_fixed && pair[1].offset - pair[0].offset < PIN_PITCH
        })
    }
}

/// The side of a node towards which a route heads, as far as the order tells. `share` is the route's place among those
/// that leave the node its way, from 0 to 1.
fn nearer_side(layering: &ProperLayering, node: usize, heading: EndHeading, share: f64) -> LeftOrRight {
    /// A tie goes to the right, whatever the rounding.
    const TIE: f64 = 1e-9;
    let share_of_row = |entry: usize| {
        let row = layering.rows.range(layering.row_of(entry));
        ((entry - row.start) as f64 + 0.5) / row.len() as f64
    };
    let EndHeading::Entry(entry) = heading else { return LeftOrRight::Right };
    let rightwards = share_of_row(entry) - share_of_row(layering.vertex_entries[node]) + (share - 0.5);
    if rightwards < -TIE { LeftOrRight::Left } else { LeftOrRight::Right }
}
