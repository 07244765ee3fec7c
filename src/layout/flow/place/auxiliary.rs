//! The edges of the auxiliary graph: which entries placement should line up, and how much each pair matters.

use crate::layout::axes::UpDown;
use crate::layout::flow::dominators::Dominators;
use crate::layout::flow::orient::Orientation;
use crate::layout::flow::ports::PortSides;
use crate::layout::flow::proper::ProperLayering;

// What a unit of sideways distance costs. Only their ratios matter: a heavier pair is straightened at the cost of the
// lighter ones around it.
/// A segment at a vertex.
pub const SEGMENT: i64 = 4;
/// A segment between two dummy vertices, where a bend would be in the middle of nowhere.
const BETWEEN_DUMMIES: i64 = 16;
/// Added along the likely main path.
const LIKELY_MAIN: i64 = 12;
/// A segment from a diamond's side corner.
const FROM_CORNER: i64 = 8;
/// The part of that which stays with the first segment, when a label lies on the way.
const STRETCHED_STUB: i64 = 3;
/// A split and the merge of its branches.
const SPLIT_TO_MERGE: i64 = 12;

/// `lower` would like to be `offset` right of `upper`.
#[derive(Debug, Clone, Copy)]
pub struct AuxiliaryEdge {
    pub upper: usize,
    pub lower: usize,
    pub offset: i64,
    pub weight: i64,
}

pub fn edges(
    layering: &ProperLayering,
    is_straight: &[bool],
    sides: &PortSides,
    dominators: Option<&UpDown<Dominators>>,
) -> Vec<AuxiliaryEdge> {
    let mut edges = Vec::with_capacity(layering.paths.items().len());
    for (arc, path) in layering.paths.iter().enumerate() {
        let (offset, extra) = (sides.offsets[arc], if is_straight[arc] { LIKELY_MAIN } else { 0 });
        // A corner's stub can be any length, so a label on the way had better line up with the far end.
        if let (&[upper, _, lower], true) = (path, offset != 0) {
            edges.push(AuxiliaryEdge { upper, lower, offset, weight: FROM_CORNER - STRETCHED_STUB });
        }
        for (step, segment) in path.windows(2).enumerate() {
            let (offset, weight) = match step {
                0 if offset != 0 && path.len() == 3 => (offset, STRETCHED_STUB),
                0 if offset != 0 => (offset, FROM_CORNER),
                _ if step > 0 && step + 2 < path.len() => (0, BETWEEN_DUMMIES),
                _ => (0, SEGMENT),
            };
            edges.push(AuxiliaryEdge { upper: segment[0], lower: segment[1], offset, weight: weight + extra });
        }
    }
    if let Some(dominators) = dominators {
        edges.extend(splits_and_merges(layering, dominators));
    }
    edges
}

/// A merge belongs below its split if each dominates the other from its own side.
fn splits_and_merges(
    layering: &ProperLayering,
    dominators: &UpDown<Dominators>,
) -> impl Iterator<Item = AuxiliaryEdge> {
    let levels = &layering.layered.levels;
    dominators.up.parents.iter().enumerate().take(levels.len()).filter_map(|(split, &merge)| {
        let encloses = merge < levels.len() && dominators.down.parents[merge] == split;
        (encloses && levels[merge] > levels[split] + 1).then(|| {
            let [upper, lower] = [split, merge].map(|vertex| layering.vertex_entries[vertex]);
            AuxiliaryEdge { upper, lower, offset: 0, weight: SPLIT_TO_MERGE }
        })
    })
}

/// The likely main path, which placement keeps straight where it can: with one start and one end but no main path,
/// the arcs on the longest paths between them.
pub fn arcs_to_straighten(layering: &ProperLayering, orientation: &Orientation) -> Vec<bool> {
    let (arcs, levels) = (&layering.layered.arcs, &layering.layered.levels);
    let Some(UpDown { up: start, down: end }) = orientation.terminals.filter(|_| layering.graph.main_path.is_empty())
    else {
        return vec![false; arcs.len()];
    };
    let mut forward: Vec<_> = arcs.iter().filter(|arc| !orientation.is_back[arc.edge]).map(|arc| arc.ends).collect();
    forward.sort_by_key(|ends| levels[ends.up]);
    let (mut from_start, mut to_end) = (vec![0; levels.len()], vec![i64::MIN / 2; levels.len()]);
    to_end[end] = 0;
    for ends in &forward {
        from_start[ends.down] = from_start[ends.down].max(from_start[ends.up] + 1);
    }
    for ends in forward.iter().rev() {
        to_end[ends.up] = to_end[ends.up].max(to_end[ends.down] + 1);
    }
    arcs.iter().map(|arc| from_start[arc.ends.up] + 1 + to_end[arc.ends.down] == to_end[start]).collect()
}
