//! What placement should line up, and how much it matters.

use crate::layout::flow::dominators::Dominators;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{DOWN, LayeredGraph, UP};
use crate::layout::flow::orient::Orientation;
use crate::layout::flow::proper::{CORNER_STUB, ProperLayering};
use crate::model::shape::Shape;

// What a unit of sideways distance costs.
pub const HOP: i64 = 4;
const BETWEEN_PASSES: i64 = 16;
const LIKELY_MAIN: i64 = 12;
const FROM_CORNER: i64 = 8;
const STRETCHED_STUB: i64 = 3;
const SPLIT_TO_MERGE: i64 = 12;

/// `lower` would like to be `offset` right of `upper`.
#[derive(Debug, Clone, Copy)]
pub struct AuxiliaryEdge {
    pub upper: usize,
    pub lower: usize,
    pub offset: i64,
    pub weight: i64,
}

/// Pulls between slots.
pub fn find(
    chart: &FlowGraph,
    orientation: &Orientation,
    strands: &LayeredGraph,
    ladder: &ProperLayering,
    dominators: Option<&[Dominators; 2]>,
) -> Vec<AuxiliaryEdge> {
    let likely = likely_main(chart, orientation, strands);
    let offsets = corner_offsets(chart, strands, ladder, &likely);
    let mut pulls = Vec::with_capacity(ladder.paths.items().len());
    for ((path, likely), offset) in ladder.paths.iter().zip(likely).zip(offsets) {
        // A corner's stub can be any length, so a label on the way had better line up with the far end.
        if let (&[upper, _, lower], true) = (path, offset != 0) {
            pulls.push(AuxiliaryEdge { upper, lower, offset, weight: FROM_CORNER - STRETCHED_STUB });
        }
        for (step, hop) in path.windows(2).enumerate() {
            let (offset, weight) = match step {
                0 if offset != 0 && path.len() == 3 => (offset, STRETCHED_STUB),
                0 if offset != 0 => (offset, FROM_CORNER),
                _ if step > 0 && step + 2 < path.len() => (0, BETWEEN_PASSES),
                _ => (0, HOP),
            };
            pulls.push(AuxiliaryEdge {
                upper: hop[0],
                lower: hop[1],
                offset,
                weight: weight + if likely { LIKELY_MAIN } else { 0 },
            });
        }
    }
    let Some(dominators) = dominators else { return pulls };
    for (split, &merge) in dominators[UP].parents.iter().enumerate().take(strands.levels.len()) {
        let encloses = merge < strands.levels.len() && dominators[DOWN].parents[merge] == split;
        if encloses && strands.levels[merge] > strands.levels[split] + 1 {
            let [upper, lower] = [split, merge].map(|vertex| ladder.vertex_slots[vertex]);
            pulls.push(AuxiliaryEdge { upper, lower, offset: 0, weight: SPLIT_TO_MERGE });
        }
    }
    pulls
}

/// For each strand that will leave a diamond's side corner, how far beside the centre it would run down.
fn corner_offsets(chart: &FlowGraph, strands: &LayeredGraph, ladder: &ProperLayering, likely: &[bool]) -> Vec<i64> {
    let (mut below, mut offsets) = (strands.below(), vec![0; strands.strands.len()]);
    for (vertex, node) in chart.nodes.iter().enumerate().filter(|(_, node)| node.shape == Shape::Diamond) {
        let branches = &mut below[vertex];
        branches.sort_by_key(|&strand| ladder.paths[strand][1]);
        let is_main = |&strand: &usize| strands.strands[strand].main || likely[strand];
        // Twice the place of the branch that goes straight on; between two, they fork.
        let middle = branches.iter().position(is_main).zip(branches.iter().rposition(is_main));
        let middle = middle.map_or(branches.len().saturating_sub(1), |(first, last)| first + last);
        let reach = (node.size.width / 2.0 + CORNER_STUB).floor() as i64;
        branches
            .iter()
            .enumerate()
            .for_each(|(place, &strand)| offsets[strand] = reach * (2 * place).cmp(&middle) as i64);
    }
    offsets
}

/// With one start and one end but no main path, the strands on the longest ways between them.
fn likely_main(chart: &FlowGraph, orientation: &Orientation, strands: &LayeredGraph) -> Vec<bool> {
    let Some([start, end]) = orientation.terminals.filter(|_| chart.main_path.is_empty()) else {
        return vec![false; strands.strands.len()];
    };
    let mut forward: Vec<_> = strands.strands.iter().filter(|strand| !orientation.is_back[strand.edge]).collect();
    forward.sort_by_key(|strand| strands.levels[strand.upper]);
    let (mut from_start, mut to_end) = (vec![0; strands.levels.len()], vec![i64::MIN / 2; strands.levels.len()]);
    to_end[end] = 0;
    forward
        .iter()
        .for_each(|strand| from_start[strand.lower] = from_start[strand.lower].max(from_start[strand.upper] + 1));
    forward.iter().rev().for_each(|strand| to_end[strand.upper] = to_end[strand.upper].max(to_end[strand.lower] + 1));
    strands.strands.iter().map(|strand| from_start[strand.upper] + 1 + to_end[strand.lower] == to_end[start]).collect()
}
