//! Where edges meet a node that has ports. All of it is decided before placement, which can then line ports up.
//!
//! A route whose port does not face its way makes a *detour*: it runs up or down beside its node, and first round a
//! corner if its port faces the opposite way.

use foldhash::HashMap;

use super::arc_ends::FlowEnds;
use super::offsets::PinSlot;
use super::pins::PIN_PITCH;
use super::slots::{PinSlots, SlotUse};
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::{Side, round2};
use crate::graph::ports::facing;
use crate::layout::flow::graph::FlowNode;
use crate::layout::flow::proper::{NodeRoom, ProperLayering};
use crate::layout::loops::{NeededSize, Pin};
use crate::layout::sketch::SketchedPort;
use crate::model::options::Merge;
use crate::support::sort::SharedSort;

/// From a node to its first detour, which must hold an arrowhead, and between detours.
const FIRST_DETOUR: f64 = 16.0;
const DETOUR_PITCH: f64 = 8.0;
/// Keeps the detours of two nodes apart, whatever the `nodeGap`.
const DETOUR_MARGIN: f64 = 2.0;
/// A detour that goes up and one that goes down share a line only if their starts are this far apart.
const LEAST_BETWEEN_STARTS: f64 = 1.0;

/// One end of an arc.
#[derive(Debug, Clone, Copy)]
pub struct FixedEnd {
    pub pin: Pin,
    /// The first of the ends that run together with it.
    pub trunk: usize,
    /// Where its route runs vertically, from the node's centre.
    pub x: f64,
    /// For one that goes round a corner: where it runs sideways.
    pub y: Option<f64>,
    /// The side on which it makes the outermost detour, if it does.
    pub outermost: Option<LeftOrRight>,
}

#[derive(Default)]
pub struct FixedPorts {
    /// By end.
    pub ends: HashMap<usize, FixedEnd>,
    /// For each self-loop at such a node, at its source and its target.
    pub loops: HashMap<usize, [Pin; 2]>,
    /// Each port that was sent.
    pub sent: Vec<SketchedPort>,
    /// The room that each node with ports needs with its detours.
    pub rooms: Vec<NodeRoom>,
    /// Nodes that may grow and are too small for their pins.
    pub lacking: Vec<NeededSize>,
}

impl FixedPorts {
    pub fn new(layering: &ProperLayering, ends: &FlowEnds, merge: Merge) -> Self {
        let mut fixed = Self::default();
        for (index, node) in layering.graph.nodes.iter().enumerate() {
            if !node.has_ports() {
                continue;
            }
            let mut slots = PinSlots::new(layering, ends, index, merge == Merge::Always);
            if merge == Merge::Auto && Side::ALL.into_iter().any(|side| slots.is_crowded(side)) {
                slots = PinSlots::new(layering, ends, index, true);
            }
            fixed.ask_for_size(&slots, index, node);
            fixed.add(&slots, index, node, layering.room_of(index));
        }
        fixed
    }

    /// Notes the size that each crowded side needs.
    fn ask_for_size(&mut self, slots: &PinSlots, index: usize, node: &FlowNode) {
        for side in Side::ALL {
            if !slots.is_crowded(side) {
                continue;
            }
            let mut halves = [0.0; 2];
            halves[side.axis()] = PIN_PITCH * (slots.count_on(side) + 1) as f64 / 2.0;
            if let Some(size) = node.size_for(halves) {
                self.lacking.push(NeededSize { node: index, size });
            }
        }
    }

    fn add(&mut self, slots: &PinSlots, index: usize, node: &FlowNode, bare_room: NodeRoom) {
        let pins: Vec<Pin> = slots.slots.iter().map(|slot| pin(slot, node)).collect();
        for (port, &slot) in slots.sent.iter().enumerate() {
            self.sent.push(SketchedPort { node: index, port, point: pins[slot].point });
        }
        for self_loop in &slots.loops {
            self.loops.insert(self_loop.edge, self_loop.slots.map(|slot| pins[slot]));
        }
        let mut trunks = NodeTrunks::new(&slots.uses, &pins, bare_room);
        for side in LeftOrRight::BOTH {
            trunks.nest_detours(side);
        }
        for used in &slots.uses {
            self.ends.insert(used.end, trunks.list[trunks.numbers[&TrunkKey::new(used, &pins)]]);
        }
        self.rooms.push(trunks.room);
    }
}

fn pin(slot: &PinSlot, node: &FlowNode) -> Pin {
    let side = slot.anchor.side;
    let rect = node.box_within_margin();
    let mut point = node.outline.point_on(&rect, side, round2(rect.centre()[side.axis()] + slot.offset));
    if let Some(depth) = slot.depth {
        let across = 1 - side.axis();
        point[across] = rect.centre()[across] + depth * side.outwards()[across];
    }
    Pin { side, point }
}

/// Ends run together if they leave one slot going one way, and pass their node on the same side.
#[derive(PartialEq, Eq, Hash)]
struct TrunkKey {
    slot: usize,
    way: UpOrDown,
    detour: Option<LeftOrRight>,
}

impl TrunkKey {
    fn new(used: &SlotUse, pins: &[Pin]) -> Self {
        let makes_detour = pins[used.slot].side != facing(used.way);
        Self { slot: used.slot, way: used.way, detour: makes_detour.then_some(used.side) }
    }
}

struct Detour {
    trunk: usize,
    /// It starts on the top or the bottom, and so runs outside all that start on the side.
    rounds_corner: bool,
    /// How far its pin is from the node's centre: against its way, or away from the corner that it rounds.
    start: f64,
}

/// The trunks at one node.
struct NodeTrunks {
    /// What all ends of each have in common.
    list: Vec<FixedEnd>,
    numbers: HashMap<TrunkKey, usize>,
    detours: LeftRight<UpDown<Vec<Detour>>>,
    /// What the node takes without its detours, and with those that are nested so far.
    bare_room: NodeRoom,
    room: NodeRoom,
}

impl NodeTrunks {
    fn new(uses: &[SlotUse], pins: &[Pin], bare_room: NodeRoom) -> Self {
        let mut list = Vec::new();
        let mut numbers = HashMap::default();
        let mut detours: LeftRight<UpDown<Vec<Detour>>> = LeftRight::default();
        for used in uses {
            let key = TrunkKey::new(used, pins);
            if numbers.contains_key(&key) {
                continue;
            }
            let pin = pins[used.slot];
            let [x, y] = pin.point;
            if let Some(side) = key.detour {
                let rounds_corner = matches!(pin.side, Side::Top | Side::Bottom);
                let start = if rounds_corner { -side.sign() * x } else { -used.way.sign() * y };
                detours[side][used.way].push(Detour { trunk: list.len(), rounds_corner, start });
            }
            numbers.insert(key, list.len());
            list.push(FixedEnd { pin, trunk: used.end, x, y: None, outermost: None });
        }
        Self { list, numbers, detours, bare_room, room: bare_room }
    }

    /// Gives each detour on one side a line, so that they do not cross, and makes room for those lines.
    fn nest_detours(&mut self, side: LeftOrRight) {
        let mut detours = std::mem::take(&mut self.detours[side]);
        for way in UpOrDown::BOTH {
            detours[way].shared_sort_by(|a, b| a.rounds_corner.cmp(&b.rounds_corner).then(a.start.total_cmp(&b.start)));
        }
        // Those that go up and those that go down need separate lines only if they pass each other.
        let pass_each_other = match (detours.up.last(), detours.down.last()) {
            (Some(up), Some(down)) => {
                up.rounds_corner || down.rounds_corner || up.start + down.start > -LEAST_BETWEEN_STARTS
            }
            _ => false,
        };
        let first_lines = UpDown::new(if pass_each_other { detours.down.len() } else { 0 }, 0);
        let line_count = detours.down.len().max(first_lines.up + detours.up.len());
        let reach_of = |line: usize| (self.bare_room.reach[side] + FIRST_DETOUR + DETOUR_PITCH * line as f64).floor();
        for way in UpOrDown::BOTH {
            for (detour, line) in detours[way].iter().zip(first_lines[way]..) {
                let trunk = &mut self.list[detour.trunk];
                trunk.x = side.sign() * reach_of(line);
                if line + 1 == line_count {
                    trunk.outermost = Some(side);
                }
                if detour.rounds_corner {
                    let back = way.opposite();
                    let is_first = self.room.height[back] == self.bare_room.height[back];
                    self.room.height[back] += if is_first { FIRST_DETOUR } else { DETOUR_PITCH };
                    trunk.y = Some(back.sign() * self.room.height[back]);
                }
            }
        }
        if line_count > 0 {
            self.room.reach[side] = reach_of(line_count - 1) + DETOUR_MARGIN;
        }
    }
}
