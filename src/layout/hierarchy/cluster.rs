//! The paper's ordering: from the top down, put linked subtrees side by side and turn outside links outwards.
//!
//! If the budget ends, the families not yet reached keep the order of their edges.

use std::cmp::Ordering;

use super::merge::clusters;
use super::spanning::SpanningForest;
use crate::support::budget::{Budget, Stop};

/// Where the other end of a link lies, seen from a subtree that holds this end.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Bearing {
    /// In the same subtree, at this place in the first preorder.
    Inside(usize),
    Left,
    Right,
    /// At an ancestor straight above.
    Above,
}

/// One end of a link, by its place in the first preorder.
#[derive(Debug, Clone, Copy)]
struct ClusterEnd {
    place: usize,
    other: Bearing,
}

/// A child subtree's links to the left and right of its whole family.
#[derive(Debug, Clone, Copy, Default)]
struct Outside {
    left: i64,
    right: i64,
}

pub fn reorder(spanning: &mut SpanningForest, budget: &Budget) {
    let forest = &mut spanning.forest;
    let mut places = vec![0; forest.preorder.len()];
    for (place, &node) in forest.preorder.iter().enumerate() {
        places[node] = place;
    }
    let ends = spanning.links.iter().flat_map(|link| {
        let (source, target) = (places[link.source], places[link.target]);
        [
            ClusterEnd { place: source, other: Bearing::Inside(target) },
            ClusterEnd { place: target, other: Bearing::Inside(source) },
        ]
    });
    let mut pending = vec![(forest.root(), ends.collect::<Vec<_>>())];
    while let Some((parent, ends)) = pending.pop().filter(|(_, ends)| !ends.is_empty()) {
        let children = forest.children[parent].to_vec();
        let starts: Vec<usize> = children.iter().map(|&child| places[child]).collect();
        let Ok(order) = order_family(&starts, &ends, budget) else { break };
        for (position, &child) in order.iter().enumerate() {
            forest.children[parent][position] = children[child];
        }
        let handed = children.into_iter().zip(side_down(&starts, &order, &ends));
        pending.extend(handed.filter(|(_, ends)| !ends.is_empty()));
    }
    forest.update_preorder();
}

/// Which child's subtree holds a place, given where each starts. `None` is the parent itself.
fn child_at(starts: &[usize], place: usize) -> Option<usize> {
    starts.partition_point(|&start| start <= place).checked_sub(1)
}

fn order_family(starts: &[usize], ends: &[ClusterEnd], budget: &Budget) -> Result<Vec<usize>, Stop> {
    budget.spend(8 * (starts.len() + ends.len()))?;
    let mut outside = vec![Outside::default(); starts.len()];
    let mut between = Vec::new();
    for end in ends {
        let Some(child) = child_at(starts, end.place) else { continue };
        match end.other {
            Bearing::Left => outside[child].left += 1,
            Bearing::Right => outside[child].right += 1,
            Bearing::Above => {}
            Bearing::Inside(place) => {
                between.extend(child_at(starts, place).filter(|&other| child < other).map(|other| [child, other]))
            }
        }
    }
    let mut clusters = clusters(outside.iter().map(|links| links.left + links.right).collect(), &between, budget)?;
    for cluster in &mut clusters {
        // The paper's formula (9), with its left and right exchanged: subtrees passed now, less those if reversed.
        let last = cluster.len() as i64 - 1;
        let passed =
            cluster.iter().zip(0..).map(|(&child, at)| (2 * at - last) * (outside[child].left - outside[child].right));
        if passed.sum::<i64>() > 0 {
            cluster.reverse();
        }
    }
    clusters.sort_by_cached_key(|cluster| {
        (
            cluster.iter().map(|&child| outside[child].right - outside[child].left).sum::<i64>(),
            cluster.iter().min().copied(),
        )
    });
    Ok(clusters.concat())
}

/// Each child's link ends, with the bearings that the family's order has settled.
fn side_down(starts: &[usize], order: &[usize], ends: &[ClusterEnd]) -> Vec<Vec<ClusterEnd>> {
    // Doubled, so that the parent has one too: the middle.
    let mut positions = vec![0; order.len()];
    for (position, &child) in order.iter().enumerate() {
        positions[child] = 2 * position;
    }
    let mut handed = vec![Vec::new(); order.len()];
    for end in ends {
        let Some(child) = child_at(starts, end.place) else {
            continue;
        };
        let towards = |position: usize| match position.cmp(&positions[child]) {
            Ordering::Less => Bearing::Left,
            Ordering::Equal => Bearing::Above,
            Ordering::Greater => Bearing::Right,
        };
        let other = match end.other {
            Bearing::Inside(place) => match child_at(starts, place) {
                Some(holder) if holder == child => end.other,
                Some(holder) => towards(positions[holder]),
                None => towards(order.len() - 1),
            },
            Bearing::Above => towards(order.len() - 1),
            side => side,
        };
        handed[child].push(ClusterEnd { place: end.place, other });
    }
    handed
}
