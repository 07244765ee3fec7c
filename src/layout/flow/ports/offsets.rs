//! Places the slots on one side of a node that has ports. Fixed ones stay, and the others share the gaps between them.

use super::pins::PIN_PITCH;
use super::pins::{WIDEST_PITCH, even_pitch};
use crate::geometry::{Side, round2};
use crate::graph::ports::{Anchor, Position};
use crate::layout::flow::graph::FlowNode;
use crate::support::sort::SharedSort;

/// The outermost gaps end this far beyond the usable part of a side, since no slot is at the very end of a gap.
const BEYOND_USABLE: f64 = 1.2;
/// A gap this wide has room for slots, however wide the others are.
const ROOMY_GAP: f64 = 12.0;

/// A pin whose point is yet to be found.
pub struct PinSlot {
    pub anchor: Anchor,
    /// How far from the node's centre it lies across its side, if it is not on the outline.
    pub depth: Option<f64>,
    /// For each of its ends, a number that grows along the side with where the end would best be.
    pub targets: Vec<f64>,
    /// From the middle of its side.
    pub offset: f64,
}

impl PinSlot {
    pub fn is_fixed(&self) -> bool {
        matches!(self.anchor.position, Position::At(_))
    }

    fn is_ordered(&self) -> bool {
        matches!(self.anchor.position, Position::Ordered(_))
    }

    fn barycentre(&self) -> f64 {
        self.targets.iter().sum::<f64>() / self.targets.len().max(1) as f64
    }
}

/// A slot that is free to move, and the gap between fixed ones that it is in.
struct LooseSlot {
    slot: usize,
    gap: usize,
}

pub fn spread(slots: &mut [PinSlot], side: Side, node: &FlowNode) {
    let mut fixed = Vec::new();
    let mut loose = Vec::new();
    for (number, slot) in slots.iter_mut().enumerate() {
        if slot.anchor.side != side {
            continue;
        }
        if slot.is_fixed() {
            slot.offset = slot.anchor.position.offset();
            fixed.push(number);
        } else {
            loose.push(LooseSlot { slot: number, gap: 0 });
        }
    }
    if loose.is_empty() {
        return;
    }
    fixed.shared_sort_by(|&a, &b| slots[a].offset.total_cmp(&slots[b].offset));
    loose.shared_sort_by(|a, b| slots[a.slot].barycentre().total_cmp(&slots[b.slot].barycentre()));

    let length = if side.axis() == 0 { node.box_within_margin().width } else { node.box_within_margin().height };
    // Between ports with a size, and from the outermost to the corners, there is the same room.
    let (half, widest_pitch) = match node.framing.port_extents {
        Some(extents) => (length.midpoint(extents[side.axis()].min(length)), f64::MAX),
        None => ((BEYOND_USABLE * node.outline.usable_half(length)).min(length / 2.0), WIDEST_PITCH),
    };
    // Gap `n` lies between bounds `n` and `n + 1`.
    let mut bounds = Vec::with_capacity(fixed.len() + 2);
    bounds.push(-half);
    bounds.extend(fixed.iter().map(|&slot| slots[slot].offset));
    bounds.push(half);

    choose_gaps(&mut loose, slots, &fixed, &bounds, length);
    keep_requested_order(&mut loose, slots);
    spill(&mut loose, &bounds);
    for sharing in loose.chunk_by(|a, b| a.gap == b.gap) {
        let (from, to) = (bounds[sharing[0].gap], bounds[sharing[0].gap + 1]);
        let mut middle = from.midpoint(to);
        let mut pitch = ((to - from) / (sharing.len() + 1) as f64).min(widest_pitch);
        if let Some(even) = even_pitch(pitch) {
            middle = middle.round();
            pitch = even;
        }
        for (place, loose) in sharing.iter().enumerate() {
            let mut offset = middle + pitch * (place as f64 - (sharing.len() - 1) as f64 / 2.0);
            if half > length / 2.0 {
                offset = offset.clamp(-length / 2.0, length / 2.0);
            }
            slots[loose.slot].offset = round2(offset);
        }
    }
}

/// Each slot takes the gap that its barycentre has among those of the fixed slots, or the next one that has room.
fn choose_gaps(loose: &mut [LooseSlot], slots: &[PinSlot], fixed: &[usize], bounds: &[f64], side_length: f64) {
    let mut barycentres: Vec<f64> = fixed.iter().map(|&slot| slots[slot].barycentre()).collect();
    barycentres.sort_by(f64::total_cmp);
    let gap_count = fixed.len() + 1;
    let least_width = (side_length / gap_count as f64 / 2.0).min(ROOMY_GAP);
    let roomy: Vec<usize> = (0..gap_count).filter(|&gap| bounds[gap + 1] - bounds[gap] >= least_width).collect();
    for LooseSlot { slot, gap } in loose {
        let wanted = barycentres.partition_point(|&barycentre| barycentre < slots[*slot].barycentre());
        let next_roomy = roomy.get(roomy.partition_point(|&gap| gap < wanted));
        *gap = next_roomy.or(roomy.last()).copied().unwrap_or(wanted);
    }
}

/// The slots with an `order` change places among themselves until they are in it.
fn keep_requested_order(loose: &mut [LooseSlot], slots: &[PinSlot]) {
    let mut ordered: Vec<usize> =
        loose.iter().map(|loose| loose.slot).filter(|&slot| slots[slot].is_ordered()).collect();
    ordered.shared_sort_by(|&a, &b| slots[a].anchor.position.offset().total_cmp(&slots[b].anchor.position.offset()));
    let places = loose.iter_mut().filter(|loose| slots[loose.slot].is_ordered());
    for (place, slot) in places.zip(ordered) {
        place.slot = slot;
    }
}

/// Moves slots from gaps that are too full into the next ones, if there is room for all.
fn spill(loose: &mut [LooseSlot], bounds: &[f64]) {
    // The positions that the least pitch allows are numbered through all gaps. These are the first of each gap.
    let mut first_positions = Vec::with_capacity(bounds.len() - 1);
    let mut total = 0;
    for gap in bounds.windows(2) {
        first_positions.push(total);
        total += ((gap[1] - gap[0]) / PIN_PITCH - 1.0) as usize;
    }
    let count = loose.len();
    if count > total {
        return;
    }
    let mut next_free = 0;
    for (place, LooseSlot { gap, .. }) in loose.iter_mut().enumerate() {
        let latest = total - (count - place);
        let position = next_free.max(first_positions[*gap]).min(latest);
        *gap = first_positions.partition_point(|&first| first <= position) - 1;
        next_free = position + 1;
    }
}
