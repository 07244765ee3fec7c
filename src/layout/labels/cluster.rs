//! The paper's method: labels that would collide merge into a block, and each block is tried at every offset at which
//! its best matching can change.
//!
//! The paper places each block as if it were alone. Here a block also merges with any whose leaders it would cross.
//!
//! A block's offsets grow with the square of its size, and the paper places it anew for each site that joins it. That
//! suits its figures of up to 25 sites. In a larger one, a large block is *hurried*: it takes in a whole crowd at once, and
//! is tried only at some central offsets.

use std::ops::Range;
use std::rc::Rc;

use super::matching::{LeaderCost, Matcher};
use super::problem::{SideProblem, SideSite};
use crate::support::budget::{Budget, Stop};

/// A larger block has millions of offsets; it could not be placed within any budget.
const LARGEST_BLOCK: usize = 1000;
/// Up to these, placing blocks as the paper does takes some tenths of a second at most.
const MOST_UNHURRIED_SITES: usize = 30;
const LARGEST_UNHURRIED_BLOCK: usize = 8;
/// A hurried block is tried at so many offsets, at least so many hundredths apart. They cover about four labels.
const HURRIED_OFFSETS: usize = 24;
const HURRIED_STEP: i64 = 300;

/// Each site's port, unless the budget ends or the last block has no legal place.
pub fn place(problem: &SideProblem, budget: &Budget) -> Option<Vec<i64>> {
    let mut matcher = Matcher::new(problem, budget);
    let mut starts: Vec<usize> = Vec::new();
    let mut ports: Vec<i64> = Vec::new();
    let mut end = 0;
    while end < problem.sites.len() {
        end += 1;
        let mut start = ports.len();
        if is_hurried(problem, end - starts.last().unwrap_or(&0)) {
            end = end_of_crowd(problem, &ports, end);
            if end - start > 1 {
                start = starts.pop().unwrap_or(0);
                ports.truncate(start);
            }
        }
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

fn is_hurried(problem: &SideProblem, block_size: usize) -> bool {
    problem.sites.len() > MOST_UNHURRIED_SITES && block_size > LARGEST_UNHURRIED_BLOCK
}

/// The end of the sites that would join the last block one after another. It is at least `end`.
fn end_of_crowd(problem: &SideProblem, placed: &[i64], mut end: usize) -> usize {
    if placed.len() + 1 < end {
        // The first block had no place, and is unlikely to find one with just one site more.
        return (end + end / 4).min(problem.sites.len());
    }
    let bottoms = problem.sites.iter().zip(placed).map(|(site, port)| port + site.half + problem.gap);
    let mut bottom = bottoms.max().unwrap_or(0);
    for (place, site) in problem.sites.iter().enumerate().skip(placed.len()) {
        if site.y - site.half >= bottom {
            break;
        }
        end = place + 1;
        // A block grows at both ends.
        bottom += problem.pitch(site) / 2;
    }
    end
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
    // A shift need not make up for more than the offsets are apart, which is usually at most a label.
    let slack = if is_hurried(problem, sites.len()) { HURRIED_STEP } else { tallest };
    let mut best: Option<(LeaderCost, Vec<i64>)> = None;
    for top in offsets(problem, sites, [least, most], budget)? {
        let cap = best.as_ref().map_or(i64::MAX / 2, |&((longest, _), _)| longest);
        let Some(found) = matcher.best(&members, top, cap + slack)? else { continue };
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
    Ok(if is_hurried(problem, sites.len()) { thinned(&tops) } else { tops })
}

/// The first of `tops` that keep their distance from each other.
fn thinned(tops: &[i64]) -> Vec<i64> {
    let mut kept: Vec<i64> = Vec::new();
    for &top in tops {
        if kept.len() < HURRIED_OFFSETS && kept.iter().all(|other| (top - other).abs() >= HURRIED_STEP) {
            kept.push(top);
        }
    }
    kept
}

/// The shift that makes the longest leader going up as long as the longest going down.
fn balancing_shift(sites: &[SideSite], ports: &[i64]) -> i64 {
    let longest =
        |sign: i64| sites.iter().zip(ports).map(|(site, port)| site.run + sign * (site.y - port)).max().unwrap_or(0);
    (longest(1) - longest(-1)) / 2
}
