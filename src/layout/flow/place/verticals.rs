//! Chooses the segments that must be vertical. Each run of them makes a block.

use std::ops::Range;

use crate::geometry::axes::UpOrDown;
use crate::layout::flow::ports::PortSides;
use crate::layout::flow::proper::ProperLayering;
use crate::layout::flow::settings::Aim;
use crate::support::lists::NONE;

/// Why a segment should be vertical. A later reason wins over an earlier one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum WhyVertical {
    /// From a label to a node that has no other edge there, or between two such ends.
    LoneEnd,
    LongEdge,
    Trunk,
    PlainStep,
    MainPath,
}

/// An entry would like to be in line with `upper`. Of two claims, the greater wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct VerticalClaim {
    reason: WhyVertical,
    upper: usize,
}

/// For each entry, the one above that it must be in line with. No two such segments cross, so the blocks have an order.
/// `may_join` tells whether an entry and one below it may be in one block.
pub fn find(
    layering: &ProperLayering,
    sides: &PortSides,
    aim: Aim,
    may_join: impl Fn(usize, usize) -> bool,
) -> Vec<Option<usize>> {
    let claims = claims(layering, sides, aim, may_join);
    let mut above = vec![None; claims.len()];
    let mut limits = vec![NONE; claims.len()];
    for reason in
        [WhyVertical::MainPath, WhyVertical::PlainStep, WhyVertical::Trunk, WhyVertical::LongEdge, WhyVertical::LoneEnd]
    {
        let wanted = |lower: usize| claims[lower].filter(|claim| claim.reason == reason).map(|claim| claim.upper);
        for row in 0..layering.rows.len() {
            if layering.rows.range(row).any(|lower| wanted(lower).is_some()) {
                grant(layering.rows.range(row), wanted, &mut above, &mut limits);
            }
        }
    }
    above
}

/// From the left, gives each entry of a row the upper one that it wants, unless that would cross a vertical segment.
/// `limits` is scratch space.
fn grant(
    row: Range<usize>,
    wanted: impl Fn(usize) -> Option<usize>,
    above: &mut [Option<usize>],
    limits: &mut [usize],
) {
    // An entry's limit is the upper end of the nearest vertical segment on its right.
    let mut limit = NONE;
    for lower in row.clone().rev() {
        limits[lower] = limit;
        limit = above[lower].unwrap_or(limit);
    }
    let mut least = 0;
    for lower in row {
        if above[lower].is_none() {
            above[lower] = wanted(lower).filter(|upper| (least..limits[lower]).contains(upper));
        }
        if let Some(upper) = above[lower] {
            least = upper + 1;
        }
    }
}

/// Each entry's strongest claim.
fn claims(
    layering: &ProperLayering,
    sides: &PortSides,
    aim: Aim,
    may_join: impl Fn(usize, usize) -> bool,
) -> Vec<Option<VerticalClaim>> {
    let entries = layering.entries();
    let mut claims = vec![None; entries.len()];
    // To stay one line, the main path would have to follow a pinned node, and so undo its drag.
    let is_main_rigid = !layering.graph.main_path.iter().any(|&node| layering.graph.nodes[node].is_pinned);
    for (index, (arc, path)) in layering.layered.arcs.iter().zip(layering.paths.iter()).enumerate() {
        // Of several edges with labels, none is in line with the nodes.
        let is_alone = path.len() == 2 || sides.ends.at(arc.ends.up).down.len() == 1;
        let is_step = !aim.is_narrow && is_alone && sides.is_plain_step(layering, index);
        let is_lone = |entry: usize, end: UpOrDown| {
            if entries[entry].is_dummy() { entries[entry].is_label } else { sides.is_alone(index, end) }
        };
        for (&upper, &lower) in path.iter().zip(&path[1..]) {
            let is_in_one_column = layering.columns.get(upper) == layering.columns.get(lower);
            let may_be_one_block = arc.main && is_main_rigid || may_join(upper, lower);
            if !is_in_one_column || !may_be_one_block {
                continue;
            }
            let reason = if arc.main {
                WhyVertical::MainPath
            } else if is_step {
                WhyVertical::PlainStep
            } else if entries[upper].trunk.is_some() && entries[lower].trunk.is_some() {
                WhyVertical::Trunk
            } else if entries[upper].is_dummy() && entries[lower].is_dummy() {
                WhyVertical::LongEdge
            } else if !aim.is_narrow && is_lone(upper, UpOrDown::Up) && is_lone(lower, UpOrDown::Down) {
                WhyVertical::LoneEnd
            } else {
                continue;
            };
            claims[lower] = claims[lower].max(Some(VerticalClaim { reason, upper }));
        }
    }
    claims
}
