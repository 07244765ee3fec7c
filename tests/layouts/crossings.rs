//! Pins how few crossings flow gets, and with groups or ports also its bends and area, so that no change loses that
//! unnoticed. Lower a figure when a change gains.

use haichi::Graph;
use serde_json::json;

use crate::flow::layout;
use crate::support::*;

/// Another tie-break moves a sum by a per cent or two.
const NOISE: f64 = 1.03;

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

/// Like a system's parts: teams of a few services, some within a department. Most calls stay in their team.
fn architecture(random: &mut Random) -> Graph {
    let team_count = 4 + random.below(5);
    let mut groups = vec![json!({ "id": "department", "label": "Department" })];
    let mut nodes = Vec::new();
    let mut edges = Vec::new();
    for team in 0..team_count {
        let id = format!("team {team}");
        let parent = (random.below(3) == 0).then_some("department");
        groups.push(json!({ "id": id, "label": id, "parentId": parent }));
        let first = nodes.len();
        for node in first..first + 2 + random.below(5) {
            nodes.push(json!({ "id": node, "width": 60 + 10 * random.below(6), "height": 36, "parentId": id }));
            if node > first {
                edges.push(json!({ "source": first + random.below(node - first), "target": node }));
            }
            if first > 0 && random.below(2) == 0 {
                edges.push(json!({ "source": random.below(first), "target": node }));
            }
        }
    }
    from_json(json!({ "nodes": nodes, "edges": edges, "groups": groups }))
}

/// Like a netlist: each part has ordered inputs and outputs. Inputs are fed by recent parts, and a few by later ones.
fn circuit(random: &mut Random) -> Graph {
    const OUTPUTS: usize = 2;
    let count = 20 + random.below(20);
    let mut nodes = Vec::new();
    let mut edges = Vec::new();
    for node in 0..count {
        let mut ports = Vec::new();
        for output in 0..OUTPUTS {
            ports.push(json!({ "id": format!("out{output}"), "side": "bottom", "order": output }));
        }
        for input in 0..=random.below(3) {
            let id = format!("in{input}");
            ports.push(json!({ "id": id, "side": "top", "order": input }));
            let is_feedback = node == 0 || random.below(12) == 0;
            let source =
                if is_feedback { (node + 1 + random.below(4)) % count } else { node - 1 - random.below(node.min(8)) };
            let output = format!("out{}", random.below(OUTPUTS));
            edges.push(json!({ "source": source, "sourcePort": output, "target": node, "targetPort": id }));
        }
        nodes.push(json!({ "id": node, "width": 80, "height": 40, "ports": ports }));
    }
    from_json(json!({ "nodes": nodes, "edges": edges }))
}

/// Sums over a family of graphs.
#[derive(Debug, Default)]
struct Quality {
    crossings: u64,
    bends: u64,
    area: u64,
}

fn assert_is_no_worse(make: fn(&mut Random) -> Graph, pinned: Quality) {
    const GRAPHS: usize = 10;
    let mut random = Random(1);
    let mut sum = Quality::default();
    for _ in 0..GRAPHS {
        let drawing = layout(&make(&mut random), json!({ "edgeStyle": "orthogonal" }));
        sum.crossings += drawing.stats.crossings;
        sum.bends += drawing.edges.iter().map(|edge| edge.points.len() as u64 - 2).sum::<u64>();
        sum.area += (drawing.bounds.width * drawing.bounds.height) as u64;
    }
    let holds = |sum: u64, pinned: u64| sum as f64 <= NOISE * pinned as f64;
    assert!(
        holds(sum.crossings, pinned.crossings) && holds(sum.bends, pinned.bends) && holds(sum.area, pinned.area),
        "{sum:?} for {pinned:?}"
    );
}

#[test]
fn groups_stay_as_good_as_they_are() {
    assert_is_no_worse(architecture, Quality { crossings: 61, bends: 456, area: 9_116_107 });
}

#[test]
fn ports_stay_as_good_as_they_are() {
    assert_is_no_worse(circuit, Quality { crossings: 448, bends: 1296, area: 7_363_244 });
}
