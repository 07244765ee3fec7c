//! Moves single blocks to where their edges cost least: to the weighted median of where those pull them.

use super::blocks::Blocks;
use crate::geometry::axes::{LeftRight, UpOrDown};
use crate::support::lists::Lists;

/// More sweeps help only the quick form, and little.
const SWEEPS: [UpOrDown; 4] = [UpOrDown::Down, UpOrDown::Up, UpOrDown::Down, UpOrDown::Up];

/// An auxiliary edge as one of its blocks sees it: that block would like to be `offset` right of `other`.
#[derive(Clone, Copy, Default)]
struct Tether {
    other: usize,
    offset: i64,
    weight: LeftRight<i64>,
}

/// An x, and what each unit left or right of it costs.
#[derive(Clone, Copy)]
struct WeightedX {
    x: i64,
    weight: LeftRight<i64>,
}

/// A block between just two others lines up with one of them, which saves two bends.
pub fn move_blocks(blocks: &Blocks, xs: &mut [i64], stays: impl Fn(usize) -> bool) {
    let neighbours = LeftRight::from_fn(|side| blocks.neighbours(side));
    let tethers = tethers(blocks);
    let mut wanted = Vec::new();
    for way in SWEEPS {
        let mut any_moved = false;
        for step in 0..blocks.count {
            let block = if way == UpOrDown::Down { step } else { blocks.count - 1 - step };
            if stays(block) {
                continue;
            }
            wanted.clear();
            for tether in &tethers[block] {
                wanted.push(WeightedX { x: xs[tether.other] + tether.offset, weight: tether.weight });
            }
            let Some(cheapest) = weighted_medians(&mut wanted) else { continue };
            let least =
                neighbours.left[block].iter().map(|left| xs[left.block] + left.distance).fold(i64::MIN, i64::max);
            let most =
                neighbours.right[block].iter().map(|right| xs[right.block] - right.distance).fold(i64::MAX, i64::min);

            let mut x = xs[block];
            let is_in_chain = matches!(tethers[block], [a, b] if (a.other < block) != (b.other < block));
            if is_in_chain {
                let in_line = [cheapest.left, cheapest.right].into_iter().filter(|end| (least..=most).contains(end));
                x = in_line.min_by_key(|end| end.abs_diff(x)).unwrap_or(x);
            }
            x = x.clamp(cheapest.left, cheapest.right).clamp(least, most);
            any_moved |= xs[block] != x;
            xs[block] = x;
        }
        if !any_moved {
            break;
        }
    }
}

fn tethers(blocks: &Blocks) -> Lists<Tether> {
    let both_ends = blocks.edges.iter().flat_map(|edge| {
        let mirrored = LeftRight::new(edge.weight.right, edge.weight.left);
        [
            (edge.upper, Tether { other: edge.lower, offset: -edge.offset as i64, weight: mirrored }),
            (edge.lower, Tether { other: edge.upper, offset: edge.offset as i64, weight: edge.weight }),
        ]
    });
    Lists::group(blocks.count, both_ends)
}

/// The ends of the range in which missing all that are `wanted` costs least.
fn weighted_medians(wanted: &mut [WeightedX]) -> Option<LeftRight<i64>> {
    wanted.sort_unstable_by_key(|one| one.x);
    // What a step to the right costs.
    let mut slope: i64 = -wanted.iter().map(|one| one.weight.left).sum::<i64>();
    for (place, &WeightedX { x, weight }) in wanted.iter().enumerate() {
        slope += weight.left + weight.right;
        if slope >= 0 {
            return Some(LeftRight::new(x, if slope == 0 { wanted[place + 1].x } else { x }));
        }
    }
    None
}
