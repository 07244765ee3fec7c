//! Finds two boxes that overlap.

use std::collections::BTreeMap;

use crate::geometry::{Rect, hundredths};

/// Sweeps from the left. Until the first overlap, the open boxes are disjoint in y, so one neighbour tells.
pub fn overlapping_pair(boxes: &[Rect]) -> Option<[usize; 2]> {
    let corners: Vec<_> = boxes.iter().map(|rect| rect.corners().map(|corner| corner.map(hundredths))).collect();
    let solid = (0..boxes.len()).filter(|&node| (0..2).all(|axis| corners[node][0][axis] < corners[node][1][axis]));
    let mut events: Vec<_> =
        solid.flat_map(|node| [(corners[node][0][0], true, node), (corners[node][1][0], false, node)]).collect();
    events.sort_unstable();
    let mut open: BTreeMap<i64, usize> = BTreeMap::new();
    for (_, opens, node) in events {
        let [[_, top], [_, bottom]] = corners[node];
        if !opens {
            open.remove(&top);
        } else if let Some((_, &other)) =
            open.range(..bottom).next_back().filter(|&(_, &other)| corners[other][1][1] > top)
        {
            return Some([other.min(node), other.max(node)]);
        } else {
            open.insert(top, node);
        }
    }
    None
}
