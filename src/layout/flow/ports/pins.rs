//! Which ends on a side share a *pin*, the point at which they meet their node. Their edges then merge into a trunk.
//!
//! Guarantees: only ends that are drawn alike and point the same way share a pin. The pins of a side fit on it, unless
//! the node cannot grow and its edges may not merge.

use foldhash::HashMap;

use super::ends::{FlowEnd, Straightness};
use crate::model::options::Merge;

/// The least distance between pins. An arrowhead is a little narrower.
pub const PIN_PITCH: f64 = 8.0;

/// The ends on one side of a node, from the left.
pub struct SideOfNode<'a> {
    pub ends: &'a mut [usize],
    /// How far from its middle pins may be.
    pub half: f64,
    pub may_grow: bool,
}

/// Sets each end's pin to the first end that shares it, and brings those together. Returns how far from the side's
/// middle the pins would reach.
pub fn share(side: SideOfNode, all: &[FlowEnd], merge: Merge, pins: &mut [usize]) -> f64 {
    let SideOfNode { ends, half, may_grow } = side;
    if merge == Merge::Always {
        let is_clear = |end: &FlowEnd| end.is_incoming || end.is_alone_at_other_end;
        join_neighbours(ends, all, pins, is_clear);
        gather(ends, all, pins, is_clear);
    }
    // Arrowheads need the room more than the starts of edges do.
    for is_incoming in [true, false] {
        if reach(ends, all, pins) > half {
            join_neighbours(ends, all, pins, |end| end.is_incoming == is_incoming);
        }
    }
    if !may_grow && reach(ends, all, pins) > half {
        gather(ends, all, pins, |_| true);
    }
    reach(ends, all, pins)
}

/// The main path's pin is in the middle.
fn reach(ends: &[usize], all: &[FlowEnd], pins: &[usize]) -> f64 {
    let (mut count, mut main) = (0_usize, None);
    for sharing in ends.chunk_by(|&a, &b| pins[a] == pins[b]) {
        if sharing.iter().any(|&end| all[end].straightness == Straightness::Main) {
            main = Some(count);
        }
        count += 1;
    }
    let last = count.saturating_sub(1);
    PIN_PITCH * main.map_or(last as f64 / 2.0, |main| main.max(last - main) as f64)
}

fn join_neighbours(ends: &[usize], all: &[FlowEnd], pins: &mut [usize], chosen: impl Fn(&FlowEnd) -> bool) {
    for run in ends.chunk_by(|&a, &b| all[a].may_join(&all[b]) && chosen(&all[a]) && chosen(&all[b])) {
        run[1..].iter().for_each(|&end| pins[end] = pins[run[0]]);
    }
}

/// One pin for all `chosen` ends that may join, even if they then cross those between them. It takes the middle one's place.
fn gather(ends: &mut [usize], all: &[FlowEnd], pins: &mut [usize], chosen: impl Fn(&FlowEnd) -> bool) {
    let mut places: HashMap<_, Vec<usize>> = HashMap::default();
    for (place, &end) in ends.iter().enumerate() {
        let stays = all[end].look.is_none() || all[end].is_ordered() || !chosen(&all[end]);
        places.entry((all[end].kind(), stays.then_some(pins[end]))).or_default().push(place);
    }
    let mut places: Vec<Vec<usize>> = places.into_values().collect();
    places.sort_by_key(|places| places[places.len() / 2]);
    let mut gathered = Vec::with_capacity(ends.len());
    for places in places {
        places.iter().for_each(|&place| pins[ends[place]] = ends[places[0]]);
        gathered.extend(places.into_iter().map(|place| ends[place]));
    }
    ends.copy_from_slice(&gathered);
}
