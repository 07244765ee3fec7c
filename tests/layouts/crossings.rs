//! Pins how few crossings flow gets, so that no change loses that unnoticed. Lower a figure when a change gains.

use haichi::Graph;
use serde_json::json;

use crate::flow::layout;
use crate::support::*;

/// A linear congruential generator of our own, so that no library's release changes the graphs.
struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % end
    }
}

/// Like a function's basic blocks: mostly falling through, with branches, jumps to the end and loops.
fn control_flow(random: &mut Random) -> Graph {
    let count = 30 + random.below(50);
    let mut edges: Vec<_> = (1..count).map(|node| (node - 1, node)).collect();
    for node in 1..count - 2 {
        match random.below(8) {
            0..=2 => edges.push((node, (node + 2 + random.below(6)).min(count - 1))),
            3 => edges.push((node, count - 1)),
            4 => edges.push((node, node.saturating_sub(1 + random.below(8)))),
            _ => {}
        }
    }
    numbered(edges.into_iter())
}

/// Like packages: each needs a few later ones, and the last are needed by many.
fn dependencies(random: &mut Random) -> Graph {
    let count = 25 + random.below(30);
    let mut edges = Vec::new();
    for node in 0..count - 1 {
        for _ in 0..=random.below(3) {
            let span = count - 1 - node;
            edges.push((node, count - 1 - random.below(span).min(random.below(span))));
        }
    }
    numbered(edges.into_iter())
}

#[test]
fn crossings_stay_as_few_as_they_are() {
    // Another tie-break moves a sum by a per cent or two.
    const NOISE: f64 = 1.03;
    let mut random = Random(1);
    let families = [control_flow, dependencies].map(|make| (0..20).map(|_| make(&mut random)).collect::<Vec<_>>());
    let mut losses = Vec::new();
    for (options, pinned) in [
        (json!({ "edgeStyle": "straight" }), [82, 1605]),
        (json!({ "edgeStyle": "straight", "effort": "fast" }), [107, 2677]),
        (json!({ "edgeStyle": "orthogonal" }), [82, 1617]),
    ] {
        let sums = families
            .each_ref()
            .map(|graphs| graphs.iter().map(|graph| layout(graph, options.clone()).stats.crossings).sum::<u64>());
        if sums.iter().zip(pinned).any(|(&sum, pinned)| sum as f64 > NOISE * f64::from(pinned)) {
            losses.push(format!("{options}: {sums:?} for {pinned:?}"));
        }
    }
    assert_eq!(losses, [""; 0]);
}
