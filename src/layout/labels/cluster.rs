//! The paper's method: labels that would collide merge into a block, and each block is tried at every offset at which
//! its best matching can change.
//!
//! The paper places each block as if it were alone. Here a block also merges with any whose leaders it would cross.

use std::ops::Range;
use std::rc::Rc;

use super::matching::{LeaderCost, Matcher};
use super::problem::{SideProblem, SideSite};
use crate::support::budget::{Budget, Stop};

/// A larger block has millions of offsets; it could not be placed within any budget.
const LARGEST_BLOCK: usize = 1000;

/// Each site's port, unless the budget ends or the last block has no legal place.
pub fn place(problem: &SideProblem, budget: &Budget) -> Option<Vec<i64>> {
    let mut matcher = Matcher::new(problem, budget);
    let mut starts: Vec<usize> = Vec::new();
    let mut ports: Vec<i64> = Vec::new();
    for end in 1..=problem.sites.len() {
        let mut start = ports.len();
        loop {
            if end - start > LARGEST_BLOCK {
                return None;
            }
            let block = place_block(problem, start..end, &mut matcher, budget).ok()?;
            let clash = match &block {
                Some(block) => last_clash(problem, &ports, block, budget).ok()?,
                None => start.checked_sub(1),
            };
            if let Some(site) = clash {
                starts.truncate(starts.partition_point(|&start| start <= site));
                start = starts.pop().unwrap_or(0);
                ports.truncate(start);
                continue;
            }
            // A first block with no place may yet find one together with the next site.
            if let Some(block) = block {
                starts.push(start);
                ports.extend(block);
            }
            break;
        }
    }
    Some(ports).filter(|ports| ports.len() == problem.sites.len())
}

/// The last of the `placed` sites whose label or leader is in the way of the block after them.
fn last_clash(problem: &SideProblem, placed: &[i64], block: &[i64], budget: &Budget) -> Result<Option<usize>, Stop> {
    for (index, (above, &above_port)) in problem.sites.iter().zip(placed).enumerate().rev() {
        budget.spend(block.len())?;
        let clashes = problem.sites[placed.len()..].iter().zip(block).any(|(below, &below_port)| {
            above_port + above.half + problem.gap + below.half > below_port
                || above.column > below.column && above_port + problem.clearance > below.y
                || above.column < below.column && above.y + problem.clearance > below_port
        });
        if clashes {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn place_block(
    problem: &SideProblem,
    block: Range<usize>,
    matcher: &mut Matcher,
    budget: &Budget,
) -> Result<Option<Vec<i64>>, Stop> {
    let sites = &problem.sites[block.clone()];
    let members: Rc<[u32]> = block.map(|site| site as u32).collect();
    let [least, most] =
        problem.span.map_or([i64::MIN, i64::MAX], |[top, bottom]| [top, bottom - problem.height(sites)]);
    let tallest = sites.iter().map(|site| problem.pitch(site)).max().unwrap_or(0);
    let mut best: Option<(LeaderCost, Vec<i64>)> = None;
    for top in offsets(problem, sites, [least, most], budget)? {
        let cap = best.as_ref().map_or(i64::MAX / 2, |&((longest, _), _)| longest);
        // Offsets are at most a label apart, so a shift need not make up for more.
        let Some(found) = matcher.best(&members, top, cap + tallest)? else { continue };
        let shifted = (top + balancing_shift(sites, &found.1)).clamp(least, most);
        let balanced = if shifted == top { None } else { matcher.best(&members, shifted, cap)? };
        best = best.into_iter().chain([found]).chain(balanced).min_by_key(|&(cost, _)| cost);
    }
    Ok(best.map(|(_, ports)| ports))
}

/// The tops that put some label level with a site or just clear of it, and those at the frame's ends. The most
/// central come first, since a good early result cuts the others short.
fn offsets(
    problem: &SideProblem,
    sites: &[SideSite],
    [least, most]: [i64; 2],
    budget: &Budget,
) -> Result<Vec<i64>, Stop> {
    let mut tops: Vec<i64> = problem.span.iter().flat_map(|_| [least, most]).collect();
    let mut above = 0;
    let mut centre = 0;
    for label in sites {
        budget.spend(60 * sites.len())?;
        let near = sites.iter().flat_map(|site| [site.y, site.y - problem.clearance, site.y + problem.clearance]);
        tops.extend(near.map(|port| port - label.half - above).filter(|top| (least..=most).contains(top)));
        centre += (label.y - label.half - above) / sites.len() as i64;
        above += problem.pitch(label);
    }
    tops.sort_unstable_by_key(|&top| ((top - centre).abs(), top));
    tops.dedup();
    Ok(tops)
}

/// The shift that makes the longest leader going up as long as the longest going down.
fn balancing_shift(sites: &[SideSite], ports: &[i64]) -> i64 {
    let longest =
        |sign: i64| sites.iter().zip(ports).map(|(site, port)| site.run + sign * (site.y - port)).max().unwrap_or(0);
    (longest(1) - longest(-1)) / 2
}
