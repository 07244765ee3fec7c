//! Among arrangements of equal length, prefers fewer crossings and then the request's order.

use super::arrangement::SiblingOrder;
use crate::support::budget::Stop;
use crate::support::sort::SharedSort;

/// Lengths this close are equal, given the rounding of floats.
const TIE: f64 = 1e-6;

pub fn break_ties(arrangement: &mut SiblingOrder) -> Result<(), Stop> {
    for place in 0..arrangement.active.len() {
        let unit = arrangement.active[place];
        if disorder(arrangement, arrangement.children(unit)) > 0 {
            arrangement.mirror(unit);
            attempt(arrangement, true)?;
        }
        let mut sorted = arrangement.children(unit).to_vec();
        sorted.shared_sort_by_key(|&child| rank(arrangement, child));
        if sorted == arrangement.children(unit) {
            continue;
        }
        *arrangement.family_mut(unit) = sorted;
        if attempt(arrangement, true)? {
            continue;
        }
        // Each run of children without links, and then each pair of neighbours.
        let family = arrangement.children(unit).to_vec();
        let mut start = 0;
        for run in family
            .chunk_by(|&a, &b| !arrangement.is_active(a) && !arrangement.is_active(b))
            .map(<[usize]>::to_vec)
            .collect::<Vec<_>>()
        {
            let mut sorted = run.clone();
            sorted.shared_sort_by_key(|&child| rank(arrangement, child));
            if sorted != run {
                arrangement.family_mut(unit)[start..][..run.len()].copy_from_slice(&sorted);
                attempt(arrangement, true)?;
            }
            start += run.len();
        }
        for second in 1..family.len() {
            for right in (1..=second).rev() {
                let [a, b] = [right - 1, right].map(|place| arrangement.children(unit)[place]);
                let is_orderly = rank(arrangement, b) < rank(arrangement, a);
                if !is_orderly && !arrangement.is_active(a) && !arrangement.is_active(b) {
                    break;
                }
                arrangement.family_mut(unit).swap(right - 1, right);
                if !attempt(arrangement, is_orderly)? {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Roots come in the order of the nodes, and children in that of their edges.
fn rank(arrangement: &SiblingOrder, child: usize) -> (usize, usize) {
    (arrangement.tree_edge(child), child)
}

/// Positive if more neighbours are against the request's order than with it.
fn disorder(arrangement: &SiblingOrder, family: &[usize]) -> i64 {
    family.windows(2).map(|pair| if rank(arrangement, pair[0]) > rank(arrangement, pair[1]) { 1 } else { -1 }).sum()
}

/// Keeps the trial if it is shorter, or as long with fewer crossings, or with as many if it `is_orderly`.
fn attempt(arrangement: &mut SiblingOrder, is_orderly: bool) -> Result<bool, Stop> {
    arrangement.keep_if(|arrangement, length| {
        if (length - arrangement.length).abs() > TIE * length {
            return length < arrangement.length;
        }
        let change = || crossings(arrangement, &arrangement.trial_xs) - crossings(arrangement, &arrangement.xs);
        let shift = |unit: usize| arrangement.trial_xs[unit] - arrangement.xs[unit];
        let is_rigid = arrangement.links.iter().all(|link| {
            [link.source, link.target].iter().all(|&end| (shift(end) - shift(arrangement.links[0].source)).abs() < 0.1)
        });
        match is_rigid {
            true => is_orderly,
            false => {
                arrangement
                    .budget
                    .spend(arrangement.links.len() * (arrangement.links.len() + arrangement.active.len()))
                    .is_ok()
                    && change() < i64::from(is_orderly)
            }
        }
    })
}

/// How often straight links cross each other and the tree edges that lead to links.
fn crossings(arrangement: &SiblingOrder, xs: &[f32]) -> i64 {
    let line = |ends: [usize; 2]| ends.map(|end| [xs[end], arrangement.depths[end] as f32]);
    let side =
        |[a, b]: [[f32; 2]; 2], point: [f32; 2]| (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
    let straddles = |one: [[f32; 2]; 2], other: [[f32; 2]; 2]| side(one, other[0]) * side(one, other[1]) < 0.0;
    let links = arrangement.links.iter().map(|link| line([link.source, link.target]));
    let edges = arrangement
        .active
        .iter()
        .filter(|&&unit| arrangement.depths[unit] > 1)
        .map(|&unit| line([arrangement.parent(unit), unit]));
    let crossed = |(earlier, link)| {
        links
            .clone()
            .take(earlier)
            .chain(edges.clone())
            .filter(|&other| straddles(link, other) && straddles(other, link))
            .count()
    };
    links.clone().enumerate().map(crossed).sum::<usize>() as i64
}
