//! Among arrangements of equal length, prefers fewer crossings and then the request's order.

use super::skeleton::Skeleton;
use crate::model::budget::Stop;

/// Lengths this close are equal, given the rounding of floats.
const TIE: f64 = 1e-6;

pub fn break_ties(skeleton: &mut Skeleton) -> Result<(), Stop> {
    for place in 0..skeleton.active.len() {
        let unit = skeleton.active[place];
        if disorder(skeleton, skeleton.children(unit)) > 0 {
            skeleton.mirror(unit);
            attempt(skeleton, true)?;
        }
        let mut sorted = skeleton.children(unit).to_vec();
        sorted.sort_by_key(|&child| rank(skeleton, child));
        if sorted == skeleton.children(unit) {
            continue;
        }
        *skeleton.family_mut(unit) = sorted;
        if attempt(skeleton, true)? {
            continue;
        }
        // Each run of children without links, and then each pair of neighbours.
        let family = skeleton.children(unit).to_vec();
        let mut start = 0;
        for run in family
            .chunk_by(|&a, &b| !skeleton.is_active(a) && !skeleton.is_active(b))
            .map(<[usize]>::to_vec)
            .collect::<Vec<_>>()
        {
            let mut sorted = run.clone();
            sorted.sort_by_key(|&child| rank(skeleton, child));
            if sorted != run {
                skeleton.family_mut(unit)[start..][..run.len()].copy_from_slice(&sorted);
                attempt(skeleton, true)?;
            }
            start += run.len();
        }
        for second in 1..family.len() {
            for right in (1..=second).rev() {
                let [a, b] = [right - 1, right].map(|place| skeleton.children(unit)[place]);
                let is_orderly = rank(skeleton, b) < rank(skeleton, a);
                if !is_orderly && !skeleton.is_active(a) && !skeleton.is_active(b) {
                    break;
                }
                skeleton.family_mut(unit).swap(right - 1, right);
                if !attempt(skeleton, is_orderly)? {
                    break;
                }
            }
        }
    }
    Ok(())
}

/// Roots come in the order of the nodes, and children in that of their edges.
fn rank(skeleton: &Skeleton, child: usize) -> (usize, usize) {
    (skeleton.tree_edge(child), child)
}

/// Positive if more neighbours are against the request's order than with it.
fn disorder(skeleton: &Skeleton, family: &[usize]) -> i64 {
    family.windows(2).map(|pair| if rank(skeleton, pair[0]) > rank(skeleton, pair[1]) { 1 } else { -1 }).sum()
}

/// Keeps the trial if it is shorter, or as long with fewer crossings, or with as many if it `is_orderly`.
fn attempt(skeleton: &mut Skeleton, is_orderly: bool) -> Result<bool, Stop> {
    skeleton.settle(|skeleton, length| {
        if (length - skeleton.length).abs() > TIE * length {
            return length < skeleton.length;
        }
        let change = || crossings(skeleton, &skeleton.trial_xs) - crossings(skeleton, &skeleton.xs);
        let shift = |unit: usize| skeleton.trial_xs[unit] - skeleton.xs[unit];
        let is_rigid = skeleton.links.iter().all(|link| {
            [link.source, link.target].iter().all(|&end| (shift(end) - shift(skeleton.links[0].source)).abs() < 0.1)
        });
        match is_rigid {
            true => is_orderly,
            false => {
                skeleton.budget.spend(skeleton.links.len() * (skeleton.links.len() + skeleton.active.len())).is_ok()
                    && change() < i64::from(is_orderly)
            }
        }
    })
}

/// How often straight links cross each other and the tree edges that lead to links.
fn crossings(skeleton: &Skeleton, xs: &[f32]) -> i64 {
    let line = |ends: [usize; 2]| ends.map(|end| [xs[end], skeleton.depths[end] as f32]);
    let side =
        |[a, b]: [[f32; 2]; 2], point: [f32; 2]| (b[0] - a[0]) * (point[1] - a[1]) - (b[1] - a[1]) * (point[0] - a[0]);
    let straddles = |one: [[f32; 2]; 2], other: [[f32; 2]; 2]| side(one, other[0]) * side(one, other[1]) < 0.0;
    let links = skeleton.links.iter().map(|link| line([link.source, link.target]));
    let edges = skeleton
        .active
        .iter()
        .filter(|&&unit| skeleton.depths[unit] > 1)
        .map(|&unit| line([skeleton.parent(unit), unit]));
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
