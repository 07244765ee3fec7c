//! Which ends on a side share a *pin*, the point at which they meet their node. Their edges then merge into a trunk.
//!
//! Guarantees: only ends that are drawn alike and point the same way share a pin. The pins of a side fit on it, unless
//! the node cannot grow and its edges may not merge.

use foldhash::HashMap;

use super::arc_ends::{EndKind, FlowEnd, Straightness};
pub use crate::layout::pin_pitch::PIN_PITCH;
use crate::model::options::Merge;
use crate::support::sort::SharedSort;

/// Between pins on a side that has room. More looks airy, but bends edges that could be nearly straight.
pub const WIDEST_PITCH: f64 = 20.0;

/// A pitch rounded down to an even number, unless it is too small to lose that much. Pins around a whole middle then
/// have whole offsets, which can line up with those of other nodes.
pub fn even_pitch(pitch: f64) -> Option<f64> {
    const LEAST_ROUNDED: f64 = 4.0;
    (pitch >= LEAST_ROUNDED).then_some((pitch / 2.0).floor() * 2.0)
}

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

/// The runs of `ends` that share a pin.
pub fn runs<'a>(ends: &'a [usize], pins: &'a [usize]) -> impl Iterator<Item = &'a [usize]> {
    ends.chunk_by(|&a, &b| pins[a] == pins[b])
}

/// How far from the side's middle the pins reach at the least pitch. The main path's pin is in the middle.
fn reach(ends: &[usize], all: &[FlowEnd], pins: &[usize]) -> f64 {
    let mut last = 0;
    let mut main = None;
    for (place, pin) in runs(ends, pins).enumerate() {
        if pin.iter().any(|&end| all[end].straightness == Straightness::Main) {
            main = Some(place);
        }
        last = place;
    }
    let pitches = match main {
        Some(main) => main.max(last - main) as f64,
        None => last as f64 / 2.0,
    };
    PIN_PITCH * pitches
}

fn join_neighbours(ends: &[usize], all: &[FlowEnd], pins: &mut [usize], chosen: impl Fn(&FlowEnd) -> bool) {
    for run in ends.chunk_by(|&a, &b| all[a].may_join(&all[b]) && chosen(&all[a]) && chosen(&all[b])) {
        for &end in &run[1..] {
            pins[end] = pins[run[0]];
        }
    }
}

/// Gives all `chosen` ends that may join one pin, even if they then cross those between them. The pin takes the place
/// of the middle one.
fn gather(ends: &mut [usize], all: &[FlowEnd], pins: &mut [usize], chosen: impl Fn(&FlowEnd) -> bool) {
    #[derive(PartialEq, Eq, Hash)]
    struct Gathering {
        kind: EndKind,
        /// For ends that keep the pin that they have.
        kept_pin: Option<usize>,
    }
    let mut gatherings: HashMap<Gathering, Vec<usize>> = HashMap::default();
    for (place, &end) in ends.iter().enumerate() {
        let stays = all[end].look.is_none() || all[end].is_ordered() || !chosen(&all[end]);
        let gathering = Gathering { kind: all[end].kind(), kept_pin: stays.then_some(pins[end]) };
        gatherings.entry(gathering).or_default().push(place);
    }
    let mut places_by_pin: Vec<Vec<usize>> = gatherings.into_values().collect();
    places_by_pin.shared_sort_by_key(|places| places[places.len() / 2]);
    let mut gathered = Vec::with_capacity(ends.len());
    for places in places_by_pin {
        for &place in &places {
            pins[ends[place]] = ends[places[0]];
            gathered.push(ends[place]);
        }
    }
    ends.copy_from_slice(&gathered);
}
