//! Where edges meet a node that has ports. All of it is decided before placement, which can then line ports up.
//!
//! A route whose port does not face its way makes a *detour*: it runs up or down beside its node, and first round a
//! corner if its port faces the opposite way.

use foldhash::{HashMap, HashMapExt};

use super::ends::{EndHeading, FlowEnds};
use super::pins::PIN_PITCH;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::geometry::{Point, Side, Size, round2};
use crate::graph::ports::{Anchor, Position, facing};
use crate::layout::flow::graph::{FlowNode, Look};
use crate::layout::flow::proper::{ProperLayering, Room};
use crate::model::options::Merge;

/// From a node to its first detour, which must hold an arrowhead, and between detours.
const FIRST_DETOUR: f64 = 16.0;
const DETOUR_PITCH: f64 = 8.0;
/// Keeps the detours of two nodes apart, whatever the `nodeGap`.
const DETOUR_MARGIN: f64 = 2.0;
const WIDEST_PITCH: f64 = 20.0;

/// A point at which edges meet a node.
#[derive(Debug, Clone, Copy)]
pub struct Pin {
    pub side: Side,
    /// From the node's centre.
    pub point: Point,
}

/// One end of an arc.
#[derive(Debug, Clone, Copy)]
pub struct FixedEnd {
    pub pin: Pin,
    /// The same for all ends that run together.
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
    /// Each port that was sent: its node, its number there, and its point.
    pub sent: Vec<(usize, usize, Point)>,
    pub rooms: Vec<(usize, Room)>,
    pub lacking: Vec<(usize, Size)>,
}

/// A pin whose point is yet to be found.
struct PinSlot {
    anchor: Anchor,
    depth: Option<f64>,
    /// For each of its ends, a number that grows along the side with where the end would best be.
    leanings: Vec<f64>,
    offset: f64,
}

impl PinSlot {
    fn is_fixed(&self) -> bool {
        matches!(self.anchor.position, Position::At(_))
    }

    fn leaning(&self) -> f64 {
        self.leanings.iter().sum::<f64>() / self.leanings.len().max(1) as f64
    }
}

/// The ends that leave one slot going one way, on one side of the node.
struct Detour {
    slot: usize,
    way: UpOrDown,
    side: LeftOrRight,
}

/// All of a node's slots, and what uses them.
struct PinSlots {
    slots: Vec<PinSlot>,
    /// For each port that was sent.
    sent: Vec<usize>,
    /// Each end, and each self-loop.
    used: Vec<(usize, Detour)>,
    loops: Vec<(usize, [usize; 2])>,
}

impl PinSlots {
    /// With `merges`, ends that name no port share a slot wherever they may.
    fn new(layering: &ProperLayering, ends: &FlowEnds, index: usize, merges: bool) -> Self {
        let (node, mut slots, mut known) = (&layering.graph.nodes[index], Vec::<PinSlot>::new(), HashMap::new());
        let mut slot_for = |port: Option<usize>, kind: Option<(bool, Look)>, anchor: Anchor, leaning: Option<f64>| {
            let is_unnamed = port.is_none_or(|port| !node.ports[port].is_sent && anchor.position == Position::Free);
            let key = kind.filter(|_| merges && is_unnamed).map(Err).or(port.map(Ok));
            let number = key.map_or(slots.len(), |key| *known.entry((key, anchor.side)).or_insert(slots.len()));
            if number == slots.len() {
                let depth = port.and_then(|port| node.ports[port].depth);
                slots.push(PinSlot { anchor, depth, leanings: Vec::new(), offset: 0.0 });
            }
            slots[number].leanings.extend(leaning);
            number
        };
        let sent = node.ports.iter().enumerate().filter(|(_, port)| port.is_sent);
        let sent: Vec<usize> = sent.map(|(number, port)| slot_for(Some(number), None, port.anchors[0], None)).collect();

        let mut used = Vec::new();
        for way in UpOrDown::BOTH {
            let leaving = ends.at(index)[way];
            for (place, &number) in leaving.iter().enumerate() {
                let (end, share) = (&ends.all[number], (place as f64 + 0.5) / leaving.len() as f64);
                let port = end.port.map(|port| &node.ports[port]);
                let left_or_right = match port.map(|port| port.anchor(way, LeftOrRight::Left).side) {
                    Some(Side::Top | Side::Bottom) => end.side,
                    _ => nearer_side(layering, index, end.heading, share),
                };
                let anchor = port.map_or(Anchor { side: facing(way), position: Position::Free }, |port| {
                    port.anchor(way, left_or_right)
                });
                let (left_or_right, leaning) = match anchor.side {
                    // Those that go up are above those that go down, and the outermost is furthest from its way.
                    Side::Left => (LeftOrRight::Left, way.sign() * (1.0 + share)),
                    Side::Right => (LeftOrRight::Right, way.sign() * (2.0 - share)),
                    side if side == facing(way) => (left_or_right, share - 0.5),
                    _ => (left_or_right, 2.0 * left_or_right.sign() - share),
                };
                used.push((
                    number,
                    Detour {
                        slot: slot_for(end.port, end.look.map(|look| (end.is_incoming, look)), anchor, Some(leaning)),
                        way,
                        side: left_or_right,
                    },
                ));
            }
        }
        let loops: Vec<(usize, [usize; 2])> = (layering.loops.edges_at(index).zip(1..))
            .map(|(edge, depth)| {
                let slot = |end: usize| {
                    let port = layering.graph.edges[edge].constraints.ports[end];
                    let anchor =
                        port.map(|port| node.ports[port].anchor_on(Side::Right).unwrap_or(node.ports[port].anchors[0]));
                    let leaning = [0.01, -0.01][end] * f64::from(depth);
                    slot_for(
                        port,
                        None,
                        anchor.unwrap_or(Anchor { side: Side::Right, position: Position::Free }),
                        Some(leaning),
                    )
                };
                (edge, [0, 1].map(slot))
            })
            .collect();

        Side::ALL.into_iter().for_each(|side| spread(&mut slots, side, node));
        Self { slots, sent, used, loops }
    }

    /// The sides on which a slot that is free to move is too near to another, each with its number of slots.
    fn crowded_sides(&self) -> impl Iterator<Item = (Side, usize)> {
        Side::ALL.into_iter().filter_map(|side| {
            let mut slots: Vec<&PinSlot> = self.slots.iter().filter(|slot| slot.anchor.side == side).collect();
            slots.sort_by(|a, b| a.offset.total_cmp(&b.offset));
            let is_crowded = |pair: &[&PinSlot]| {
                pair[1].offset - pair[0].offset < PIN_PITCH && !pair.iter().all(|slot| slot.is_fixed())
            };
            slots.windows(2).any(is_crowded).then_some((side, slots.len()))
        })
    }
}

impl FixedPorts {
    pub fn new(layering: &ProperLayering, ends: &FlowEnds, merge: Merge) -> Self {
        let mut fixed = Self::default();
        for (index, node) in layering.graph.nodes.iter().enumerate().filter(|(_, node)| node.has_ports()) {
            let mut slots = PinSlots::new(layering, ends, index, merge == Merge::Always);
            if merge == Merge::Auto && slots.crowded_sides().next().is_some() {
                slots = PinSlots::new(layering, ends, index, true);
            }
            for (side, count) in slots.crowded_sides() {
                let mut halves = [0.0; 2];
                halves[side.axis()] = PIN_PITCH * (count + 1) as f64 / 2.0;
                fixed.lacking.extend(node.size_for(halves).map(|size| (index, size)));
            }
            fixed.add(slots, index, node, layering.room_of(index));
        }
        fixed
    }

    fn add(&mut self, PinSlots { slots, sent, used, loops }: PinSlots, index: usize, node: &FlowNode, room: Room) {
        let pins: Vec<Pin> = slots.iter().map(|slot| pin(slot, node)).collect();
        self.sent.extend(sent.into_iter().enumerate().map(|(number, slot)| (index, number, pins[slot].point)));
        self.loops.extend(loops.into_iter().map(|(edge, slots)| (edge, slots.map(|slot| pins[slot]))));
        let room = self.route(&used, &pins, room);
        self.rooms.push((index, room));
    }

    /// Gives each end its x, so that the detours nest, and returns the room that the node then needs.
    fn route(&mut self, used: &[(usize, Detour)], pins: &[Pin], own: Room) -> Room {
        let key = |detour: &Detour| {
            (detour.slot, detour.way, Some(detour.side).filter(|_| pins[detour.slot].side != facing(detour.way)))
        };
        let mut trunks: HashMap<_, FixedEnd> = HashMap::new();
        let mut detours: LeftRight<UpDown<Vec<&Detour>>> = LeftRight::default();
        for (number, detour) in used {
            let pin = pins[detour.slot];
            trunks.entry(key(detour)).or_insert_with(|| {
                detours[detour.side][detour.way].extend((pin.side != facing(detour.way)).then_some(detour));
                FixedEnd { pin, trunk: *number, x: pin.point[0], y: None, outermost: None }
            });
        }
        let mut room = own;
        for left_or_right in LeftOrRight::BOTH {
            // How far against its way a detour begins.
            let start = |detour: &Detour| match pins[detour.slot] {
                Pin { side: Side::Left | Side::Right, point } => (0, -detour.way.sign() * point[1]),
                Pin { point, .. } => (1, -left_or_right.sign() * point[0]),
            };
            let mut furthest = UpDown::both(f64::MIN);
            for way in UpOrDown::BOTH {
                detours[left_or_right][way]
                    .sort_by(|a, b| start(a).0.cmp(&start(b).0).then(start(a).1.total_cmp(&start(b).1)));
                furthest[way] = detours[left_or_right][way]
                    .last()
                    .map_or(f64::MIN, |&last| if start(last).0 == 0 { start(last).1 } else { f64::MAX / 4.0 });
            }
            // Those that go up and those that go down need lines of their own only if they pass each other.
            let first =
                UpDown::new(if furthest.up + furthest.down > -1.0 { detours[left_or_right].down.len() } else { 0 }, 0);
            let count = detours[left_or_right].down.len().max(first.up + detours[left_or_right].up.len());
            let line = |number: usize| (own.reach[left_or_right] + FIRST_DETOUR + DETOUR_PITCH * number as f64).floor();
            for way in UpOrDown::BOTH {
                for (detour, number) in detours[left_or_right][way].iter().zip(first[way]..) {
                    let Some(end) = trunks.get_mut(&key(detour)) else { continue };
                    (end.x, end.outermost) =
                        (left_or_right.sign() * line(number), Some(left_or_right).filter(|_| number + 1 == count));
                    if end.pin.side == facing(way.opposite()) {
                        let (back, is_first) =
                            (way.opposite(), room.height[way.opposite()] == own.height[way.opposite()]);
                        room.height[back] += if is_first { FIRST_DETOUR } else { DETOUR_PITCH };
                        end.y = Some(back.sign() * room.height[back]);
                    }
                }
            }
            room.reach[left_or_right] =
                count.checked_sub(1).map_or(own.reach[left_or_right], |last| line(last) + DETOUR_MARGIN);
        }
        self.ends.extend(used.iter().map(|(number, detour)| (*number, trunks[&key(detour)])));
        room
    }
}

/// The side of a node towards which a route heads, as far as the order tells. `share` is its place among the node's.
fn nearer_side(layering: &ProperLayering, node: usize, heading: EndHeading, share: f64) -> LeftOrRight {
    let share_of_row = |entry: usize| {
        let row = layering.rows.range(layering.row_of(entry));
        ((entry - row.start) as f64 + 0.5) / row.len() as f64
    };
    let EndHeading::Entry(entry) = heading else { return LeftOrRight::Right };
    if share_of_row(entry) - share_of_row(layering.vertex_entries[node]) + (share - 0.5) < -1e-9 {
        LeftOrRight::Left
    } else {
        LeftOrRight::Right
    }
}

/// Gives the slots of one side their offsets: fixed ones stay, and the others share the gaps between them.
fn spread(slots: &mut [PinSlot], side: Side, node: &FlowNode) {
    let on_side = (0..slots.len()).filter(|&slot| slots[slot].anchor.side == side);
    let (mut fixed, mut loose): (Vec<usize>, Vec<usize>) = on_side.partition(|&slot| slots[slot].is_fixed());
    fixed.iter().for_each(|&slot| slots[slot].offset = slots[slot].anchor.position.offset());
    fixed.sort_by(|&a, &b| slots[a].offset.total_cmp(&slots[b].offset));
    loose.sort_by(|&a, &b| slots[a].leaning().total_cmp(&slots[b].leaning()));
    let is_ordered = |slot: &usize| matches!(slots[*slot].anchor.position, Position::Ordered(_));
    let mut ordered: Vec<usize> = loose.iter().copied().filter(is_ordered).collect();
    ordered.sort_by(|&a, &b| slots[a].anchor.position.offset().total_cmp(&slots[b].anchor.position.offset()));

    let length = [node.own_box().width, node.own_box().height][side.axis()];
    // Between ports with a size, and from the outermost to the corners, there is the same room.
    let (half, widest_pitch) = match node.framing.port_extents {
        Some(extents) => (length.midpoint(extents[side.axis()].min(length)), f64::MAX),
        None => ((1.2 * node.outline.usable_half(length)).min(length / 2.0), WIDEST_PITCH),
    };
    let bounds: Vec<f64> =
        [-half].into_iter().chain(fixed.iter().map(|&slot| slots[slot].offset)).chain([half]).collect();
    let mut leanings: Vec<f64> = fixed.iter().map(|&slot| slots[slot].leaning()).collect();
    leanings.sort_by(f64::total_cmp);
    let roomy: Vec<usize> = (0..=fixed.len())
        .filter(|&gap| bounds[gap + 1] - bounds[gap] >= (length / (fixed.len() + 1) as f64 / 2.0).min(12.0))
        .collect();
    let gap_for = |slot: usize| {
        let wanted = leanings.partition_point(|&leaning| leaning < slots[slot].leaning());
        roomy.get(roomy.partition_point(|&gap| gap < wanted)).or(roomy.last()).copied().unwrap_or(wanted)
    };
    let mut places: Vec<(usize, usize)> = loose.iter().map(|&slot| (gap_for(slot), slot)).collect();
    places.iter_mut().filter(|(_, slot)| is_ordered(slot)).zip(ordered).for_each(|((_, slot), next)| *slot = next);
    let capacities: Vec<usize> = bounds.windows(2).map(|gap| ((gap[1] - gap[0]) / PIN_PITCH - 1.0) as usize).collect();
    spill(&mut places, &capacities);
    for sharing in places.chunk_by(|a, b| a.0 == b.0) {
        let (from, to) = (bounds[sharing[0].0], bounds[sharing[0].0 + 1]);
        let pitch = ((to - from) / (sharing.len() + 1) as f64).min(widest_pitch);
        // Whole offsets can line up with those of other nodes.
        let (middle, pitch) = if pitch >= 4.0 {
            (from.midpoint(to).round(), (pitch / 2.0).floor() * 2.0)
        } else {
            (from.midpoint(to), pitch)
        };
        for (place, &(_, slot)) in sharing.iter().enumerate() {
            let offset = middle + pitch * (place as f64 - (sharing.len() - 1) as f64 / 2.0);
            slots[slot].offset =
                round2(if half > length / 2.0 { offset.clamp(-length / 2.0, length / 2.0) } else { offset });
        }
    }
}

/// Moves slots from gaps that are too full into the next ones, if there is room for all. Each is a gap and a slot.
fn spill(places: &mut [(usize, usize)], capacities: &[usize]) {
    // Seats are numbered through all gaps.
    let ends: Vec<usize> =
        capacities.iter().scan(0, |sum, capacity| Some(*sum + capacity).inspect(|&end| *sum = end)).collect();
    let (total, count, mut next) = (ends[ends.len() - 1], places.len(), 0);
    for (place, (gap, _)) in places.iter_mut().enumerate().filter(|_| count <= total) {
        let seat = next.max(ends[*gap] - capacities[*gap]).min(total - (count - place));
        (*gap, next) = (ends.partition_point(|&end| end <= seat), seat + 1);
    }
}

fn pin(slot: &PinSlot, node: &FlowNode) -> Pin {
    let (side, own) = (slot.anchor.side, node.own_box());
    let mut point = node.outline.point_on(&own, side, round2(own.centre()[side.axis()] + slot.offset));
    if let Some(depth) = slot.depth {
        point[1 - side.axis()] = own.centre()[1 - side.axis()] + depth * side.outwards()[1 - side.axis()];
    }
    Pin { side, point }
}
