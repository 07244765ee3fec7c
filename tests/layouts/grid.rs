use std::collections::HashSet;

use haichi::{Budget, Graph, GridDrawing, Node, Point, WarningCode};
use proptest::prelude::*;
use serde_json::json;

use crate::support::geometry::pairs;
use crate::support::*;

const CELL: f64 = 10.0;

/// Scattered, or on a coarse lattice so that coordinates tie and points repeat.
fn point_sets(most: usize) -> impl Strategy<Value = Vec<Point>> {
    let lattice = (-4..5, -4..5).prop_map(|(x, y)| [f64::from(x) * 7.0, f64::from(y) * 7.0]);
    prop_oneof![
        proptest::collection::vec([-80.0..80.0, -80.0..80.0], 0..most),
        proptest::collection::vec(lattice, 0..most)
    ]
}

fn expand(points: &[Point], fold: bool, budget: Budget) -> GridDrawing {
    let nodes = points.iter().zip(0..).map(|(&[x, y], id): (_, i64)| {
        let mut node = Node::new(id);
        (node.x, node.y) = (Some(x), Some(y));
        node
    });
    haichi::grid(
        &Graph::new(nodes.collect(), Vec::new()),
        &from_json(json!({ "method": "expansion", "cell": CELL, "fold": fold })),
        budget,
    )
    .unwrap()
}

fn cells(drawing: &GridDrawing) -> Vec<[i64; 2]> {
    drawing.nodes.iter().map(|node| [node.column, node.row]).collect()
}

/// The recurrence as defined, over every sequence.
fn edit_distance(points: &[Point]) -> f64 {
    if points.len() < 2 {
        return 0.0;
    }
    let by_axis = [0, 1].map(|axis| {
        let mut sorted = points.to_vec();
        sorted.sort_by(|a, b| (a[axis], a[1 - axis]).partial_cmp(&(b[axis], b[1 - axis])).unwrap());
        let (last, before) = (sorted.pop().unwrap(), sorted[sorted.len() - 1]);
        let [along, across] = [axis, 1 - axis].map(|axis| (last[axis] - before[axis]) / CELL);
        edit_distance(&sorted) + CELL * ((along - along.round().max(1.0)).abs() + (across - across.round()).abs())
    });
    by_axis[0].min(by_axis[1])
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn cells_are_distinct_and_no_pair_changes_sides(points in point_sets(60), fold: bool, work in strategies::work()) {
        let drawing = expand(&points, fold, Budget::work(work / 4));
        let cells = cells(&drawing);
        assert_eq!(cells.iter().collect::<HashSet<_>>().len(), points.len());
        assert!(drawing.nodes.iter().all(|node| [node.x, node.y] == [node.column as f64 * CELL, node.row as f64 * CELL]));
        let placed: Vec<_> = points.iter().zip(cells).collect();
        for ((a, at_a), (b, at_b)) in pairs(&placed) {
            assert!((0..2).all(|axis| (a[axis] - b[axis]) * (at_a[axis] - at_b[axis]) as f64 >= 0.0));
        }
    }

    #[test]
    fn the_edit_distance_is_the_least(mut points in point_sets(11)) {
        let found = expand(&points, false, unlimited()).stats.edit_distance.unwrap();
        points.sort_by(|a, b| a.partial_cmp(b).unwrap());
        points.dedup();
        assert!((found - edit_distance(&points)).abs() < 0.006);
    }

    #[test]
    fn folding_only_shrinks_and_keeps_whole_gaps(points in point_sets(30)) {
        let [open, folded] = [false, true].map(|fold| cells(&expand(&points, fold, unlimited())));
        for axis in [0, 1] {
            let mut order: Vec<usize> = (0..points.len()).collect();
            order.sort_by(|&a, &b| (points[a][axis], open[a][axis]).partial_cmp(&(points[b][axis], open[b][axis])).unwrap());
            for pair in order.windows(2) {
                let [before, after] = [&open, &folded].map(|cells| cells[pair[1]][axis] - cells[pair[0]][axis]);
                let whole = ((points[pair[1]][axis] - points[pair[0]][axis]) / CELL).floor() as i64;
                assert!((before.min(whole)..=before).contains(&after));
            }
        }
    }
}

#[test]
fn duplicates_form_a_block() {
    assert_eq!(cells(&expand(&[[21.0, -9.0]; 5], true, unlimited())), [[2, -1], [3, -1], [4, -1], [2, 0], [3, 0]]);
}

#[test]
fn boxes_are_echoed_and_their_overlap_is_warned_of() {
    let nodes = json!([{ "id": "a", "x": 1, "y": 2, "width": 60, "height": 20 }, { "id": "b", "x": 52, "y": 0, "label": "B" }, { "id": "c", "x": 0, "y": 110 }]);
    let graph: Graph = from_json(json!({ "nodes": nodes, "edges": [{ "source": "a", "target": "c" }] }));
    let snap = |cell: f64| haichi::grid(&graph, &from_json(json!({ "cell": cell })), unlimited()).unwrap();
    let tight = snap(50.0);
    assert_eq!(tight.nodes.iter().map(|node| node.width).collect::<Vec<_>>(), [Some(60.0), Some(40.0), None]);
    assert_eq!(tight.edges[0].points, [[26.67, 20.0], [0.0, 100.0]]);
    assert_eq!(tight.warnings[0].code, WarningCode::BoxesOverlap);
    assert!(snap(60.0).warnings.is_empty());
}
