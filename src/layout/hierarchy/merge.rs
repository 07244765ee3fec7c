//! Joins linked sibling subtrees into rows, the most strongly linked first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::support::budget::{Budget, Stop};

struct Cluster {
    row: Vec<usize>,
    outside_links: i64,
    /// For each linked cluster, the subtree on this side of every link to it.
    links: BTreeMap<usize, Vec<usize>>,
}

/// Rows of subtrees with no link between rows. Subtree `i` has `outside_links[i]` links that leave the family.
pub fn clusters(outside_links: Vec<i64>, between: &[[usize; 2]], budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
    let single = |(subtree, outside_links)| Cluster { row: vec![subtree], outside_links, links: BTreeMap::new() };
    let mut clusters: Vec<Cluster> = outside_links.into_iter().enumerate().map(single).collect();
    for (from, to) in between.iter().flat_map(|&[a, b]| [(a, b), (b, a)]) {
        budget.spend(20)?;
        clusters[from].links.entry(to).or_default().push(from);
    }
    let entry = |clusters: &[Cluster], a: usize, b: usize| {
        let shared = clusters[a].links.get(&b)?.len() as i64;
        Some((shared - clusters[a].outside_links - clusters[b].outside_links, Reverse([a.min(b), a.max(b)])))
    };
    let mut heap: BinaryHeap<_> = between.iter().filter_map(|&[a, b]| entry(&clusters, a, b)).collect();
    let mut positions = vec![0; clusters.len()];
    while let Some(queued @ (_, Reverse([left, right]))) = heap.pop() {
        budget.spend(30)?;
        // A merge queues the pairs whose score may rise. Those whose score fell are corrected here.
        let current = entry(&clusters, left, right);
        if current != Some(queued) {
            heap.extend(current);
            continue;
        }
        budget.spend(clusters[left].row.len() + clusters[right].row.len())?;
        face(&mut clusters[left], right, 1, &positions);
        face(&mut clusters[right], left, -1, &positions);
        let mut row = std::mem::take(&mut clusters[left].row);
        row.append(&mut clusters[right].row);
        for (position, &subtree) in row.iter().enumerate() {
            positions[subtree] = position as i64;
        }

        let (kept, gone) =
            if clusters[left].links.len() >= clusters[right].links.len() { (left, right) } else { (right, left) };
        clusters[kept].row = row;
        clusters[kept].outside_links += clusters[gone].outside_links;
        for (third, ends_of_gone) in std::mem::take(&mut clusters[gone].links) {
            budget.spend(40 + ends_of_gone.len())?;
            let third_ends = clusters[third].links.remove(&gone).unwrap_or_default();
            clusters[third].links.entry(kept).or_default().extend(third_ends);
            clusters[kept].links.entry(third).or_default().extend(ends_of_gone);
            heap.extend(entry(&clusters, kept, third));
        }
    }
    Ok(clusters.into_iter().map(|cluster| cluster.row).filter(|row| !row.is_empty()).collect())
}

/// Turns a cluster so that its links to `other` leave from its right half (`side` 1) or left (-1), and drops them.
fn face(cluster: &mut Cluster, other: usize, side: i64, positions: &[i64]) {
    let last = cluster.row.len() as i64 - 1;
    let ends = cluster.links.remove(&other).unwrap_or_default();
    if side * ends.iter().map(|&subtree| 2 * positions[subtree] - last).sum::<i64>() < 0 {
        cluster.row.reverse();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn linked_ends_meet() {
        let between = [[0, 3], [0, 3], [1, 4], [1, 4], [0, 4]];
        assert_eq!(clusters(vec![0; 5], &between, &Budget::default()), Ok(vec![vec![3, 0, 4, 1], vec![2]]));
    }
}
