//! Edges that share a pin join as far from it as they can: wherever they are neighbours in a row, and stay together
//! from there to the pin, they share one dummy vertex.
//!
//! Guarantees: no crossing is added. An edge that joins its target's trunk shares no more than a pin with others at its
//! source, so every way that a reader can follow along the arrows is an edge. Labels stay on their own edges.

use super::sides::PortSides;
use crate::geometry::axes::UpOrDown;
use crate::layout::flow::proper::ProperLayering;
use crate::support::lists::NONE;

pub fn extend(layering: &mut ProperLayering, sides: &mut PortSides) {
    // The edges at one port are a net, and share a pin like any that merge.
    let (mut pins, mut is_shared) = (sides.pins.clone(), sides.is_shared.clone());
    let mut sizes = vec![0; pins.len()];
    sides.fixed.ends.values().for_each(|fixed| sizes[fixed.trunk] += 1);
    // Up to four lines side by side are as clear as one, and have fewer bends.
    for (&end, fixed) in sides.fixed.ends.iter().filter(|&(&end, fixed)| fixed.trunk != end && sizes[fixed.trunk] > 4) {
        let may_join = sides.ends.all[end].may_join(&sides.ends.all[fixed.trunk]);
        if may_join {
            (pins[end], is_shared[end], is_shared[fixed.trunk]) = (fixed.trunk, true, true);
        }
    }
    if !is_shared.contains(&true) {
        return;
    }
    let count = layering.entries().len();
    let (mut joins_previous, mut trunks) = (vec![false; count], vec![None; count]);
    for (is_incoming, end) in
        [true, false].into_iter().flat_map(|is_incoming| UpOrDown::BOTH.map(|end| (is_incoming, end)))
    {
        // What follows each dummy vertex on its way to the pin. Pins are numbered after the entries.
        let mut following = vec![NONE; count];
        for (arc, ends) in sides.ends.of_arcs.iter().enumerate() {
            let (own, dummies) = (ends[end], layering.dummies_of(arc));
            let is_first_choice = is_incoming || !is_shared[ends[end.opposite()]];
            let joins = is_shared[own] && sides.ends.all[own].is_incoming == is_incoming && is_first_choice;
            if joins && !dummies.is_empty() && !layering.layered.arcs[arc].main {
                for pair in dummies.windows(2) {
                    let [from, to] = if end == UpOrDown::Down { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                    following[from] = to;
                }
                following[layering.next_to_end(arc, end)] = count + pins[own];
            }
        }
        let mut leaders: Vec<usize> = (0..count).collect();
        for step in 0..layering.rows.len() {
            let row = layering.rows.range(if end == UpOrDown::Up { step } else { layering.rows.len() - 1 - step });
            for entry in row.skip(1) {
                let goal = |entry: usize| {
                    let is_free = !layering.entries()[entry].is_label && trunks[entry].is_none_or(|own| own == end);
                    let next = Some(following[entry]).filter(|&next| next != NONE && is_free)?;
                    Some((leaders.get(next).copied().unwrap_or(next), layering.lanes.get(entry)))
                };
                if goal(entry).is_some() && goal(entry) == goal(entry - 1) {
                    (joins_previous[entry], leaders[entry]) = (true, leaders[entry - 1]);
                    trunks[entry - 1..=entry].fill(Some(end));
                }
            }
        }
    }
    let numbers = layering.join_dummies(&joins_previous, &trunks);
    sides.ends.renumber_headings(&numbers);
}
