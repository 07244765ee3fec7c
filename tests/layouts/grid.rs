mod tiles;

use std::collections::HashSet;

use haichi::{Budget, ErrorCode, Graph, GridDrawing, GridNode, Node, Point, Rect, WarningCode};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::{Value, json};

use crate::support::geometry::{centre, length, overlap, pairs, pierces};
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

fn request(points: &[Point]) -> Graph {
    let nodes = points.iter().zip(0..).map(|(&[x, y], id): (_, i64)| {
        let mut node = Node::new(id);
        (node.x, node.y) = (Some(x), Some(y));
        node
    });
    Graph::new(nodes.collect(), Vec::new())
}

fn snap(points: &[Point], options: Value, budget: Budget) -> GridDrawing {
    haichi::grid(&request(points), &from_json(options), budget).unwrap()
}

fn expand(points: &[Point], fold: bool, budget: Budget) -> GridDrawing {
    snap(points, json!({ "method": "expansion", "cell": CELL, "fold": fold }), budget)
}

/// A cell and an origin.
fn lattices() -> impl Strategy<Value = (Point, Point)> {
    (select(vec![[10.0, 10.0], [35.0, 12.5], [20.0, 60.0]]), select(vec![[0.0, 0.0], [-13.5, 4.0]]))
}

fn options(method: &str, ([width, height], origin): (Point, Point)) -> Value {
    json!({ "method": method, "cell": { "width": width, "height": height }, "origin": origin })
}

fn squared_movement(points: &[Point], drawing: &GridDrawing) -> f64 {
    points.iter().zip(&drawing.nodes).map(|([x, y], node)| (x - node.x).powi(2) + (y - node.y).powi(2)).sum()
}

/// Over every assignment to `places`, by the subsets of points that the places so far have taken.
fn least_squares(points: &[Point], places: impl Iterator<Item = Point>) -> f64 {
    let mut least = vec![f64::INFINITY; 1 << points.len()];
    least[0] = 0.0;
    for place in places {
        for subset in (1..least.len()).rev() {
            let taken = points.iter().enumerate().filter(|(point, _)| subset >> point & 1 == 1);
            least[subset] = taken
                .map(|(point, &at)| least[subset ^ 1 << point] + length(&[at, place]).powi(2))
                .fold(least[subset], f64::min);
        }
    }
    least[least.len() - 1]
}

fn cells(drawing: &GridDrawing) -> Vec<[i64; 2]> {
    drawing.nodes.iter().map(|node| [node.column, node.row]).collect()
}

/// For a bare point, the square round its dot.
fn box_of(node: &GridNode) -> Rect {
    match node.width.zip(node.height) {
        Some((width, height)) => Rect::new(node.x, node.y, width, height),
        None => Rect::new(node.x - 0.15 * CELL, node.y - 0.15 * CELL, 0.3 * CELL, 0.3 * CELL),
    }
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
    fn cells_are_distinct_and_stats_are_true(points in point_sets(60), method in select(vec!["ordered", "nearest", "expansion"]), lattice @ (cell, origin) in lattices(), work in strategies::work()) {
        let drawing = snap(&points, options(method, lattice), Budget::work(work / 4));
        let (cells, stats) = (cells(&drawing), &drawing.stats);
        assert_eq!(cells.iter().collect::<HashSet<_>>().len(), points.len());
        assert!(drawing.nodes.iter().all(|node| [node.x, node.y] == [origin[0] + node.column as f64 * cell[0], origin[1] + node.row as f64 * cell[1]]));
        let placed: Vec<_> = points.iter().zip(&cells).collect();
        let changes = pairs(&placed).map(|((a, at_a), (b, at_b))| (0..2).filter(|&axis| (a[axis] - b[axis]) * ((at_a[axis] - at_b[axis]) as f64) < 0.0).count());
        assert_eq!(stats.side_changes, changes.sum::<usize>() as u64);
        assert!(method == "nearest" || stats.side_changes == 0);
        assert_eq!(stats.optimal, (method == "nearest").then_some(!stats.budget_exhausted));
        let lines = |axis: usize| pairs(&cells).map(|(a, b)| a[axis].abs_diff(b[axis]) + 1).fold(cells.len().min(1) as u64, u64::max);
        assert_eq!([stats.columns, stats.rows], [lines(0), lines(1)]);
        let moves = points.iter().zip(&drawing.nodes).map(|(&from, node)| length(&[from, [node.x, node.y]]));
        assert!((moves.clone().fold(0.0, f64::max) - stats.largest_movement).abs() < 0.01);
        assert!((moves.sum::<f64>() / points.len().max(1) as f64 - stats.mean_movement).abs() < 0.01);
    }

    #[test]
    fn ordered_keeps_gaps_and_settles(points in point_sets(60), lattice @ (cell, _) in lattices(), work in strategies::work()) {
        let drawing = snap(&points, options("ordered", lattice), Budget::work(work));
        for axis in [0, 1] {
            let mut run: Vec<_> = points.iter().zip(cells(&drawing)).map(|(point, cell)| (point[axis], cell[axis])).collect();
            run.sort_by(|a, b| a.partial_cmp(b).unwrap());
            assert!(run.windows(2).all(|pair| (pair[1].1 - pair[0].1) as f64 >= (pair[1].0 - pair[0].0) / cell[axis] - 1.000_001));
        }
        let snapped: Vec<Point> = drawing.nodes.iter().map(|node| [node.x, node.y]).collect();
        assert_eq!(snap(&snapped, options("ordered", lattice), unlimited()).nodes, drawing.nodes);
    }

    #[test]
    fn ordered_keeps_boxes_apart_that_were_apart(gaps in proptest::collection::vec([0.0..4.0, 0.0..4.0], 16), lattice in lattices(), work in strategies::work()) {
        let mut corner = [0.0; 2];
        let points: Vec<Point> = gaps.iter().zip(0..).map(|(gap, place): (&Point, u8)| {
            corner = [if place % 4 == 0 { 0.0 } else { corner[0] + 63.0 } + gap[0], f64::from(place / 4) * 37.0 + gap[1]];
            corner
        }).collect();
        let mut graph = request(&points);
        graph.nodes.iter_mut().flatten().for_each(|node| (node.width, node.height) = (Some(63.0), Some(33.0)));
        let drawing = haichi::grid(&graph, &from_json(options("ordered", lattice)), Budget::work(work)).unwrap();
        assert!(pairs(&drawing.nodes).all(|(a, b)| (a.x - b.x).abs() >= 63.0 || (a.y - b.y).abs() >= 33.0));
        assert!(drawing.warnings.is_empty() && drawing.stats.side_changes == 0);
    }

    #[test]
    fn centres_are_snapped_and_unequal_boxes_stay_apart(widths in proptest::collection::vec(10.0..90.0, 12), lattice @ (cell, origin) in lattices(), work in strategies::work()) {
        let mut nodes = Vec::new();
        for (row, widths) in widths.chunks(4).enumerate() {
            let mut x = 0.0;
            for width in widths.iter().map(|width: &f64| width.round()) {
                nodes.push(json!({ "id": nodes.len(), "x": x, "y": 31 * row, "width": width, "height": width / 3.0 }));
                x += width + 1.0;
            }
        }
        let mut options = options("ordered", lattice);
        options["anchor"] = json!("center");
        let drawing = haichi::grid(&from_json(json!({ "nodes": nodes })), &from_json(options), Budget::work(work)).unwrap();
        for node in &drawing.nodes {
            let point = [origin[0] + node.column as f64 * cell[0], origin[1] + node.row as f64 * cell[1]];
            assert!(length(&[centre(box_of(node)), point]) < 0.01);
        }
        assert!(pairs(&drawing.nodes).all(|(a, b)| !overlap(box_of(a), box_of(b), [0.0; 2])));
    }

    #[test]
    fn no_edge_passes_a_node_that_is_not_its_own(points in point_sets(25), ends in proptest::collection::vec([0..25_usize, 0..25_usize], 30), method in select(vec!["ordered", "nearest", "expansion", "tiles"]), size in proptest::option::of(4.0..60.0), work in strategies::work()) {
        prop_assume!(!points.is_empty());
        let mut graph = request(&points);
        graph.edges = ends.iter().map(|ends| ends.map(|end| (end % points.len()) as i64)).map(|[a, b]| haichi::Edge::new(a, b)).collect();
        graph.edges.retain(|edge| edge.source != edge.target);
        graph.nodes.iter_mut().flatten().for_each(|node| (node.width, node.height) = (size, size.map(|width| width / 2.0)));
        let options = json!({ "method": method, "cell": size.map_or(CELL, |width| width + 8.0) });
        let drawing = haichi::grid(&graph, &from_json(options), Budget::work(work.min(20_000))).unwrap();
        assert!(drawing.warnings.is_empty(), "{:?}", drawing.warnings);
        for edge in &drawing.edges {
            let mut others = drawing.nodes.iter().filter(|node| node.id != edge.source && node.id != edge.target);
            assert!(others.all(|node| !pierces(&edge.points, box_of(node))), "{edge:?}");
        }
    }

    #[test]
    fn the_chosen_cell_is_the_grid_that_a_sketch_follows(offsets in proptest::collection::vec([-0.06..0.06, -0.06..0.06], 20), cell in select(vec![0.5, 25.0, 80.0, 1200.0])) {
        let lines = |place: usize| [place % 5, place / 5].map(|line| line as f64);
        let points: Vec<Point> = offsets.iter().enumerate().map(|(place, offset): (_, &Point)| [0, 1].map(|axis| cell * (lines(place)[axis] + offset[axis]))).collect();
        let drawing = snap(&points, json!({}), unlimited());
        assert_eq!((drawing.stats.cell.width, drawing.stats.columns, drawing.stats.rows), (cell, 5, 4));
    }

    #[test]
    fn a_chosen_cell_is_echoed_and_holds_the_boxes(points in point_sets(20), method in select(vec!["ordered", "nearest", "expansion"])) {
        let mut graph = request(&points);
        graph.nodes.iter_mut().flatten().for_each(|node| node.label = Some("Label".into()));
        let chosen = haichi::grid(&graph, &from_json(json!({ "method": method })), unlimited()).unwrap();
        let given = haichi::grid(&graph, &from_json(json!({ "method": method, "cell": chosen.stats.cell })), unlimited()).unwrap();
        assert!(chosen == given && chosen.warnings.is_empty(), "{:?}", chosen.warnings);
    }

    #[test]
    fn a_graph_without_positions_is_placed_first(graph in strategies::any_graphs(10), method in select(vec!["ordered", "nearest", "tiles"]), work in strategies::work()) {
        let drawing = haichi::grid(&graph, &from_json(json!({ "method": method })), Budget::work(work.min(20_000))).unwrap();
        assert_eq!(cells(&drawing).iter().collect::<HashSet<_>>().len(), drawing.nodes.len());
        assert!(drawing.nodes.iter().all(|node| node.label.is_some()));
        assert!(drawing.warnings.iter().all(|warning| warning.code != WarningCode::BoxesOverlap));
    }

    #[test]
    fn ordered_keeps_the_shape(points in proptest::collection::vec([-80.0..80.0, -30.0..30.0], 150..200)) {
        let stats = snap(&points, json!({ "cell": CELL }), Budget::work(200_000)).stats;
        let extent = |axis: usize| pairs(&points).map(|(a, b)| (a[axis] - b[axis]).abs()).fold(0.0, f64::max);
        let drift = (stats.columns - 1) as f64 / (stats.rows - 1) as f64 * extent(1) / extent(0);
        assert!((0.77..1.3).contains(&drift) && stats.columns + stats.rows < 100, "{stats:?}");
    }

    #[test]
    fn nearest_agrees_with_brute_force(points in point_sets(8), lattice @ (cell, origin) in lattices(), board in proptest::option::of((1..5i32, 0..3i32)), work in strategies::work()) {
        let points: Vec<Point> = points.iter().map(|point| point.map(|at| at / 4.0)).collect();
        let (mut options, mut lines) = (options("nearest", lattice), [-7..8, -7..8]);
        if let Some((columns, spare)) = board {
            let rows = (points.len().max(1) as i32 + columns - 1) / columns + spare;
            (options["gridSize"], lines) = (json!({ "columns": columns, "rows": rows }), [0..columns, 0..rows]);
        }
        let places = lines[0].clone().flat_map(|column| lines[1].clone().map(move |row| [origin[0] + f64::from(column) * cell[0], origin[1] + f64::from(row) * cell[1]]));
        let (least, drawing) = (least_squares(&points, places), snap(&points, options, Budget::work(work)));
        assert!(drawing.stats.budget_exhausted || (squared_movement(&points, &drawing) - least).abs() < 1e-6);
        assert!(board.is_none() || cells(&drawing).iter().all(|cell| (0..2).all(|axis| lines[axis].contains(&(cell[axis] as i32)))));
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
    for (method, work) in ["ordered", "nearest"].into_iter().flat_map(|method| [(method, 0), (method, u64::MAX)]) {
        let stats = snap(&[[21.0, -9.0]; 400], json!({ "method": method, "cell": CELL }), Budget::work(work)).stats;
        assert!(stats.columns.max(stats.rows) <= 23, "{stats:?}");
    }
}

#[test]
fn one_collision_moves_one_line() {
    let points = [[0.0, 1.0], [9.0, 2.0], [12.0, 2.0], [1.0, 10.0], [21.0, 19.0]];
    assert_eq!(cells(&snap(&points, json!({ "cell": CELL }), unlimited())), [[0, 0], [1, 0], [2, 0], [0, 1], [3, 2]]);
}

#[test]
fn a_board_must_hold_all_nodes_and_needs_nearest() {
    for (method, rows, remedy) in [("nearest", 2, "6 cells, too few for 7 nodes"), ("ordered", 9, "`nearest`")] {
        let options = from_json(json!({ "method": method, "cell": CELL, "gridSize": { "columns": 3, "rows": rows } }));
        let error = haichi::grid(&request(&[[0.0; 2]; 7]), &options, unlimited()).unwrap_err();
        assert!(error.code == ErrorCode::InvalidValue && error.detail.contains(remedy), "{error}");
    }
}

#[test]
fn moves_are_shown_on_request() {
    let drawing = snap(&[[-4.0, 13.0]], json!({ "cell": CELL, "showMoves": true }), unlimited());
    assert_eq!((drawing.nodes[0].from, drawing.bounds.x), (Some([-4.0, 13.0]), -4.0));
    assert!(drawing.to_svg().contains("M-4 13L0 10"));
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

#[test]
fn a_board_far_from_all_points_is_warned_of() {
    let warnings = |origin: Point| {
        let options =
            json!({ "method": "nearest", "cell": CELL, "origin": origin, "gridSize": { "columns": 3, "rows": 3 } });
        snap(&[[500.0, 500.0], [510.0, 505.0]], options, unlimited())
            .warnings
            .iter()
            .map(|own| own.code)
            .collect::<Vec<_>>()
    };
    assert_eq!([warnings([0.0; 2]), warnings([490.0; 2])], [vec![WarningCode::BoardMissed], vec![]]);
}

#[test]
fn a_crowd_that_is_cut_short_beats_sorting_and_nears_the_optimum() {
    const SIDE: usize = 32;
    let bell = || (0.0..1.0, 0.0..1.0, 0.0..1.0).prop_map(|(a, b, c): (f64, f64, f64)| 100.0 * (a + b + c));
    let points = samples((bell(), bell()).prop_map(|(x, y)| [x, 0.6 * y + 0.4 * x]), SIDE * SIDE);
    let options = json!({ "method": "nearest", "cell": CELL, "gridSize": { "columns": SIDE, "rows": SIDE } });
    let mut sorted = points.clone();
    sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
    sorted.chunks_mut(SIDE).for_each(|column| column.sort_by(|a, b| a[1].total_cmp(&b[1])));
    let cell = |place: usize| [place / SIDE, place % SIDE].map(|line| line as f64 * CELL);
    let sorting: f64 = sorted.iter().enumerate().map(|(place, &point)| length(&[point, cell(place)]).powi(2)).sum();

    let [none, some, all] = [0, 40_000_000, u64::MAX].map(|work| snap(&points, options.clone(), Budget::work(work)));
    assert_eq!([&none, &some, &all].map(|drawing| drawing.stats.optimal), [false, false, true].map(Some));
    let [none, some, least] = [none, some, all].map(|drawing| squared_movement(&points, &drawing));
    assert!(
        none <= sorting + 0.01 && some <= 1.002 * least && 1.02 * least < sorting,
        "{none} {some} {least} {sorting}"
    );
}

#[test]
fn an_edge_that_is_walled_in_is_warned_of() {
    let node = |place: i64| json!({ "id": place, "x": place % 4 * 20, "y": place / 4 * 20, "width": 20, "height": 20 });
    let nodes: Vec<Value> = (0..12).map(node).collect();
    let graph = from_json(json!({ "nodes": nodes, "edges": [{ "source": 5, "target": 7 }] }));
    let drawing = haichi::grid(&graph, &from_json(json!({ "cell": 20 })), unlimited()).unwrap();
    assert_eq!(drawing.warnings.iter().map(|warning| warning.code).collect::<Vec<_>>(), [WarningCode::RouteBlocked]);
}

#[test]
fn a_missing_position_is_an_error_unless_edges_can_place_the_nodes() {
    let nodes = json!([{ "id": "a", "x": 1, "y": 2 }, { "id": "b" }]);
    let snap = |request: Value| haichi::grid(&from_json(request), &Default::default(), unlimited());
    assert!(snap(json!({ "nodes": nodes })).unwrap_err().detail.contains("no `x`"));
    let placed = snap(json!({ "nodes": nodes, "edges": [{ "source": "a", "target": "b" }] })).unwrap();
    assert_eq!(placed.warnings[0].pointer.as_deref(), Some("/nodes/1"));
}
