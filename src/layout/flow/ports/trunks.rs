//! Edges that share a pin join as far from it as they can: wherever they are neighbours in a row, and stay together
//! from there to the pin, they share one dummy vertex.
//!
//! Guarantees: no crossing is added. An edge that joins its target's trunk shares no more than a pin with others at its
//! source, so every way that a reader can follow along the arrows is an edge. Labels stay on their own edges.

use super::faces::PortSides;
use crate::geometry::axes::UpOrDown;
use crate::layout::flow::proper::ProperLayering;
use crate::support::lists::NONE;

/// Up to this many lines from one port are as clear side by side as in one trunk, and have fewer bends.
const MOST_SIDE_BY_SIDE: usize = 4;

pub fn extend(layering: &mut ProperLayering, sides: &mut PortSides) {
    let nets = SharedPins::new(sides);
    if !nets.is_shared.contains(&true) {
        return;
    }
    let count = layering.entries().len();
    let mut joins = DummyJoins { joins_previous: vec![false; count], trunks: vec![None; count] };
    // Trunks into targets have the first choice of dummy vertices.
    for is_incoming in [true, false] {
        for end in UpOrDown::BOTH {
            let following = nets.ways_to_pins(layering, sides, end, is_incoming);
            joins.join_towards(layering, end, &following);
        }
    }
    let numbers = layering.join_dummies(&joins.joins_previous, &joins.trunks);
    sides.ends.renumber_headings(&numbers);
}

/// Like the fields of `PortSides`, but the many edges at one port also count as sharing a pin.
struct SharedPins {
    pins: Vec<usize>,
    is_shared: Vec<bool>,
}

impl SharedPins {
    fn new(sides: &PortSides) -> Self {
        let mut shared = Self { pins: sides.pins.clone(), is_shared: sides.is_shared.clone() };
        let mut trunk_sizes = vec![0; sides.pins.len()];
        for fixed in sides.fixed.ends.values() {
            trunk_sizes[fixed.trunk] += 1;
        }
        for (&end, fixed) in &sides.fixed.ends {
            let first = fixed.trunk;
            let is_crowded = trunk_sizes[first] > MOST_SIDE_BY_SIDE;
            if end != first && is_crowded && sides.ends.all[end].may_join(&sides.ends.all[first]) {
                shared.pins[end] = first;
                shared.is_shared[end] = true;
                shared.is_shared[first] = true;
            }
        }
        shared
    }

    /// For each dummy vertex, what follows it on the way to a shared pin at that `end` of its arc, or else `NONE`.
    /// Pins are numbered after the entries.
    fn ways_to_pins(
        &self,
        layering: &ProperLayering,
        sides: &PortSides,
        end: UpOrDown,
        is_incoming: bool,
    ) -> Vec<usize> {
        let count = layering.entries().len();
        let mut following = vec![NONE; count];
        for (arc, ends) in sides.ends.of_arcs.iter().enumerate() {
            let dummies = layering.dummies_of(arc);
            let is_at_shared_pin = self.is_shared[ends[end]] && sides.ends.all[ends[end]].is_incoming == is_incoming;
            let prefers_other_end = !is_incoming && self.is_shared[ends[end.opposite()]];
            if !is_at_shared_pin || prefers_other_end || dummies.is_empty() || layering.layered.arcs[arc].main {
                continue;
            }
            for pair in dummies.windows(2) {
                match end {
                    UpOrDown::Down => following[pair[0]] = pair[1],
                    UpOrDown::Up => following[pair[1]] = pair[0],
                }
            }
            following[layering.next_to_end(arc, end)] = count + self.pins[ends[end]];
        }
        following
    }
}

/// For each entry.
struct DummyJoins {
    /// Whether it becomes one with its left neighbour.
    joins_previous: Vec<bool>,
    /// The end of its arc at which its trunk has its pin.
    trunks: Vec<Option<UpOrDown>>,
}

impl DummyJoins {
    /// Joins neighbours that lead to the same pin or trunk. It goes row by row, away from the pins.
    fn join_towards(&mut self, layering: &ProperLayering, end: UpOrDown, following: &[usize]) {
        // The first of the dummy vertices that each has become one with.
        let mut leaders: Vec<usize> = (0..following.len()).collect();
        for step in 0..layering.rows.len() {
            let row = if end == UpOrDown::Up { step } else { layering.rows.len() - 1 - step };
            for entry in layering.rows.range(row).skip(1) {
                let left = entry - 1;
                let may_join = |entry: usize| {
                    following[entry] != NONE
                        && !layering.entries()[entry].is_label
                        && self.trunks[entry] != Some(end.opposite())
                };
                let goal = |entry: usize| leaders.get(following[entry]).copied().unwrap_or(following[entry]);
                let is_same_column = layering.columns.get(entry) == layering.columns.get(left);
                if may_join(entry) && may_join(left) && goal(entry) == goal(left) && is_same_column {
                    leaders[entry] = leaders[left];
                    self.joins_previous[entry] = true;
                    self.trunks[left..=entry].fill(Some(end));
                }
            }
        }
    }
}
