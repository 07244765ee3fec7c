//! The guarantees of `network`.

use haichi::{
    Budget, Drawing, Edge, EdgeStyle, Graph, NetworkOptions, NetworkStats, Node, PlacedGroup, Point, Rect, Size,
    WarningCode,
};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use crate::groups::with_groups;
use crate::support::geometry::*;
use crate::support::rules::{assert_echoed, captions, is_at};
use crate::support::strategies::*;
use crate::support::*;

type NetworkDrawing = Drawing<NetworkStats>;

fn options() -> impl Strategy<Value = NetworkOptions> {
    let edge_length = select(vec![None, None, None, Some(1.0), Some(90.0), Some(400.0)]);
    let style = select(vec![None, None, None, None, Some("orthogonal"), Some("straight"), Some("curved")]);
    (select(vec![20.0, 20.0, 0.0, 7.5, 55.0]), edge_length, style, canvas()).prop_map(|(gap, length, style, canvas)| {
        from_json(json!({ "nodeGap": gap, "edgeLength": length, "edgeStyle": style, "canvas": canvas }))
    })
}

/// Plain ones, and those with any look or with groups. Some edges have a `length`.
fn graphs() -> impl Strategy<Value = Graph> {
    let graphs = prop_oneof![any_graphs(14), with_look(any_graphs(10)), with_groups(any_graphs(14))];
    let lengths = proptest::collection::vec(proptest::option::weighted(0.1, select(vec![0.0, 0.5, 3.0])), 30);
    (graphs, lengths).prop_map(|(mut graph, lengths)| {
        for (edge, length) in graph.edges.iter_mut().zip(lengths) {
            edge.extras.length = length;
        }
        graph
    })
}

/// Enough cases for each combination to occur, since these are larger than most.
fn fewer_cases() -> ProptestConfig {
    ProptestConfig { cases: seeded().cases / 2, ..seeded() }
}

fn lay_out(graph: &Graph, options: serde_json::Value) -> NetworkDrawing {
    haichi::network(graph, &from_json(options), unlimited()).unwrap()
}

fn with_previous(graph: &Graph, drawing: &NetworkDrawing) -> Graph {
    let mut graph = graph.clone();
    graph.previous = Some(from_json(json!(drawing)));
    graph
}

fn has_warning(drawing: &NetworkDrawing, code: WarningCode) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == code)
}

fn group_box(group: &PlacedGroup) -> Rect {
    Rect::new(group.x, group.y, group.width, group.height)
}

fn holds(outer: Rect, inner: Rect) -> bool {
    inner.x >= outer.x - TOLERANCE
        && inner.y >= outer.y - TOLERANCE
        && inner.x + inner.width <= outer.x + outer.width + TOLERANCE
        && inner.y + inner.height <= outer.y + outer.height + TOLERANCE
}

fn assert_valid(graph: &Graph, drawing: &NetworkDrawing, gap: f64) {
    assert_echoed(graph, drawing);
    let plain: Vec<_> = drawing.nodes.iter().filter(|node| node.extras.is_group != Some(true)).collect();
    for (a, b) in pairs(&plain) {
        let are_pinned = a.extras.pinned == Some(true) && b.extras.pinned == Some(true);
        assert!(are_pinned || !overlap(rect(a), rect(b), [gap; 2]), "{a:?} is too near {b:?}");
    }

    let members = plain.iter().map(|node| (&node.extras.parent_id, rect(node)));
    let boxes: Vec<_> =
        members.chain(drawing.groups.iter().map(|group| (&group.extras.parent_id, group_box(group)))).collect();
    for (parent, member) in &boxes {
        if let Some(group) = drawing.groups.iter().find(|group| Some(&group.id) == parent.as_ref()) {
            assert!(holds(group_box(group), *member), "{member:?} is not in {group:?}");
        }
    }
    let has_overlap = pairs(&boxes).any(|(a, b)| a.0 == b.0 && overlap(a.1, b.1, [0.0; 2]));
    assert!(!has_overlap || has_warning(drawing, WarningCode::BoxesOverlap), "boxes overlap with no warning");

    let labels: Vec<Rect> = drawing.edges.iter().filter_map(|edge| edge.label_box).collect();
    if !has_warning(drawing, WarningCode::LabelsOverlap) {
        assert!(pairs(&labels).all(|(a, b)| !overlap(*a, *b, [0.0; 2])), "labels overlap");
        for label in &labels {
            assert!(plain.iter().all(|node| !overlap(*label, rect(node), [0.0; 2])), "{label:?} is on a node");
        }
    }
    let points = drawing.edges.iter().flat_map(|edge| &edge.points).map(|&[x, y]| Rect::new(x, y, 0.0, 0.0));
    for part in boxes.iter().map(|part| part.1).chain(labels).chain(captions(drawing)).chain(points) {
        assert!(holds(drawing.bounds, part), "{part:?} is out of bounds");
    }
}

fn assert_edges_meet_their_nodes(drawing: &NetworkDrawing) {
    for edge in &drawing.edges {
        let meets = |node, group: &Option<_>, point| {
            is_at(drawing, node, point) || group.as_ref().is_some_and(|group| is_at(drawing, group, point))
        };
        assert!(meets(&edge.source, &edge.extras.source_group, edge.points[0]), "{edge:?} is not at its source");
        assert!(
            meets(&edge.target, &edge.extras.target_group, *edge.points.last().unwrap()),
            "{edge:?} is not at its target"
        );
    }
}

fn centres(drawing: &NetworkDrawing) -> Vec<Point> {
    drawing.nodes.iter().map(|node| centre(rect(node))).collect()
}

fn drawn_distance(drawing: &NetworkDrawing, a: impl Into<haichi::Id>, b: impl Into<haichi::Id>) -> f64 {
    length(&[a.into(), b.into()].map(|id| centre(rect(&drawing.nodes[index(drawing, &id)]))))
}

/// By Floyd and Warshall's algorithm, and the scale of least squares.
fn stress_of(drawing: &NetworkDrawing) -> f64 {
    let count = drawing.nodes.len();
    let mut wished = vec![vec![f64::INFINITY; count]; count];
    for edge in &drawing.edges {
        let (a, b) = (index(drawing, &edge.source), index(drawing, &edge.target));
        wished[a][b] = 1.0;
        wished[b][a] = 1.0;
    }
    for via in 0..count {
        for a in 0..count {
            for b in 0..count {
                wished[a][b] = wished[a][b].min(wished[a][via] + wished[via][b]);
            }
        }
    }
    let (centres, numbers) = (centres(drawing), Vec::from_iter(0..count));
    let joined = pairs(&numbers).filter(|&(&a, &b)| wished[a][b].is_finite());
    let ratios: Vec<f64> = joined.map(|(&a, &b)| length(&[centres[a], centres[b]]) / wished[a][b]).collect();
    let scale = ratios.iter().sum::<f64>() / ratios.iter().map(|ratio| ratio * ratio).sum::<f64>();
    ratios.iter().map(|ratio| (scale * ratio - 1.0).powi(2)).sum::<f64>() / ratios.len().max(1) as f64
}

fn mesh(side: usize) -> Graph {
    let across = (0..side * side).filter(|node| (node + 1) % side > 0).map(|node| (node, node + 1));
    numbered(across.chain((side..side * side).map(|node| (node - side, node))))
}

/// A tree with a few more edges.
fn sparse_graph(count: usize, seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    let children = (1..count).chain((5..count).step_by(5));
    numbered(children.map(|node| (random.usize(node.saturating_sub(8)..node), node)))
}

proptest! {
    #![proptest_config(fewer_cases())]

    #[test]
    fn every_drawing_is_valid_at_any_budget(graph in graphs(), options in options(), work in work()) {
        let drawing = haichi::network(&graph, &options, Budget::work(work)).unwrap();
        assert_valid(&graph, &drawing, options.node_gap);
        assert_edges_meet_their_nodes(&drawing);
        assert!(!has_warning(&drawing, WarningCode::BoxesOverlap));
        assert_eq!(drawing, haichi::network(&graph, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn an_earlier_drawing_of_the_same_graph_comes_back(graph in graphs(), options in options(), work in work()) {
        let first = haichi::network(&graph, &options, Budget::work(work)).unwrap();
        let again = haichi::network(&with_previous(&graph, &first), &options, Budget::work(100_000)).unwrap();
        assert_eq!(again.changed, Some(Vec::new()));
    }

    #[test]
    fn pinned_nodes_stay(
        mut graph in graphs(),
        pins in proptest::collection::vec(proptest::option::weighted(0.3, [-300.0..300.0, -300.0..300.0]), 14),
        options in options(),
        work in work(),
        is_update in any::<bool>(),
    ) {
        if is_update {
            graph = with_previous(&graph, &haichi::network(&graph, &options, Budget::work(0)).unwrap());
        }
        for (node, pin) in graph.nodes.iter_mut().flatten().zip(&pins) {
            if let &Some([x, y]) = pin {
                (node.x, node.y, node.extras.pinned) = (Some(x), Some(y), Some(true));
            }
        }
        let drawing = haichi::network(&graph, &options, Budget::work(work)).unwrap();
        assert_valid(&graph, &drawing, options.node_gap);
        for (node, pin) in drawing.nodes.iter().zip(pins).filter(|(node, _)| node.extras.is_group != Some(true)) {
            assert!(pin.is_none_or(|pin| pin == [node.x, node.y]), "{node:?} has moved");
        }
    }

    #[test]
    fn stress_is_that_of_the_drawing(graph in any_graphs(14)) {
        let drawing = lay_out(&graph, json!({}));
        assert!((drawing.stats.stress - stress_of(&drawing)).abs() < 1e-4);
    }
}

#[test]
fn crossings_are_those_of_the_drawing() {
    let complete = numbered((0..7).flat_map(|a| (0..a).map(move |b| (a, b))));
    for graph in [complete, sparse_graph(60, 1)] {
        let drawing = lay_out(&graph, json!({}));
        let counted: usize = pairs(&drawing.edges).map(|(a, b)| crossings(&a.points, &b.points)).sum();
        assert!(counted > 0);
        assert_eq!(drawing.stats.crossings, counted as u64);
    }
}

#[test]
fn a_path_is_one_level_line_from_its_first_node() {
    let centres = centres(&lay_out(&graph("a>b b>c c>d d>e e>f"), json!({ "edgeLength": 150 })));
    for pair in centres.windows(2) {
        assert_eq!([pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]], [150.0, 0.0]);
    }
}

#[test]
fn a_mesh_is_flat_and_upright_with_all_pairs_and_with_pivots() {
    for (side, most_stress) in [(8, 0.019), (45, 0.012)] {
        let drawing = lay_out(
            &Graph::new((0..side * side).map(|id| sized(id as i64, 20.0, 20.0)).collect(), mesh(side).edges),
            json!({}),
        );
        assert_eq!(drawing.stats.crossings, 0);
        assert!(drawing.stats.stress < most_stress, "{}", drawing.stats.stress);
        let corner = &drawing.nodes[0];
        assert!(corner.x < 0.05 * drawing.bounds.width && corner.y < 0.05 * drawing.bounds.height);
    }
}

/// The figures are a little above today's, so that a loss of quality shows.
#[test]
fn stress_is_low_and_few_edges_pass_behind_nodes() {
    let mut stress = 0.0;
    let mut passed = 0;
    for seed in 0..10 {
        let drawing = lay_out(&sparse_graph(50, seed), json!({}));
        stress += drawing.stats.stress / 10.0;
        for edge in &drawing.edges {
            let others = drawing.nodes.iter().filter(|node| node.id != edge.source && node.id != edge.target);
            passed += others.filter(|node| pierces(&edge.points, rect(node))).count();
        }
    }
    assert!(stress < 0.031 && passed <= 2, "stress {stress}, and {passed} edges pass behind nodes");
}

#[test]
fn a_small_mesh_has_no_slanted_edge() {
    for edge in lay_out(&mesh(5), json!({})).edges {
        assert!((0..2).any(|axis| edge.points[0][axis] == edge.points[1][axis]), "{edge:?}");
    }
}

#[test]
fn an_edge_is_as_long_as_its_length_says() {
    let mut graph = graph("a>b b>c c>d");
    graph.edges[1].extras.length = Some(3.0);
    graph.edges[2].extras.length = Some(0.75);
    let drawing = lay_out(&graph, json!({ "edgeLength": 300 }));
    for (from, to, wished) in [("a", "b", 300.0), ("b", "c", 900.0), ("c", "d", 225.0)] {
        assert!((drawn_distance(&drawing, from, to) - wished).abs() < 1.0, "{from} to {to}");
    }
    let drawing = lay_out(&graph, json!({}));
    assert!((drawn_distance(&drawing, "b", "c") / drawn_distance(&drawing, "c", "d") - 4.0).abs() < 0.05);
}

#[test]
fn a_drawing_is_turned_and_packed_to_fit_its_canvas() {
    let ladder = numbered((2..20).map(|node| (node - 2, node)).chain((0..10).map(|rung| (2 * rung, 2 * rung + 1))));
    let triangles = numbered((0..36).map(|node| (node, node / 3 * 3 + (node + 1) % 3)));
    for graph in [ladder, triangles] {
        for canvas in [Size::new(2000.0, 500.0), Size::new(500.0, 2000.0)] {
            let NetworkDrawing { bounds, stats, .. } = lay_out(&graph, json!({ "canvas": canvas }));
            assert_eq!(bounds.width > 1.5 * bounds.height, canvas.width > canvas.height, "{bounds:?}");
            assert_eq!(stats.scale, Some((canvas.width / bounds.width).min(canvas.height / bounds.height).min(1.0)));
        }
    }
}

#[test]
fn a_new_node_goes_beside_its_neighbour_and_few_others_move() {
    for seed in 0..5 {
        let graph = sparse_graph(40, seed);
        let first = lay_out(&graph, json!({}));
        let mut grown = with_previous(&graph, &first);
        grown.edges.push(Edge::new(20, "new"));
        let drawing = lay_out(&grown, json!({}));
        assert!(drawing.changed.as_ref().unwrap().len() <= 4, "{:?}", drawing.changed);
        let longest = first.edges.iter().map(|edge| drawn_distance(&first, edge.source.clone(), edge.target.clone()));
        let (new, longest) = (drawn_distance(&drawing, 20, "new"), longest.fold(0.0, f64::max));
        assert!(new < 1.2 * longest, "{new} and {longest}");
    }
}

#[test]
fn a_node_that_was_alone_goes_to_its_first_neighbour() {
    let mut graph = graph("a>b b>c c>d d>e e>f f>g");
    graph.nodes.as_mut().unwrap().push(sized("alone", 60.0, 30.0));
    let mut joined = with_previous(&graph, &lay_out(&graph, json!({ "edgeLength": 100 })));
    joined.edges.push(Edge::new("alone", "g"));
    let drawing = lay_out(&joined, json!({ "edgeLength": 100 }));
    assert_eq!(drawing.changed, Some(vec!["alone".into()]));
    assert!(drawn_distance(&drawing, "alone", "g") < 130.0);
}

#[test]
fn free_nodes_lie_between_the_pinned_ones() {
    let mut graph = graph("a>b b>c c>d d>e");
    for (place, y) in [(0, -1000.0), (4, -400.0)] {
        let node = &mut graph.nodes.as_mut().unwrap()[place];
        (node.x, node.y, node.extras.pinned) = (Some(5000.0), Some(y), Some(true));
    }
    let nodes = lay_out(&graph, json!({})).nodes;
    assert!(
        nodes.windows(2).all(|pair| pair[1].y > pair[0].y + 100.0 && (pair[1].x - 5000.0).abs() < 20.0),
        "{nodes:?}"
    );
}

#[test]
fn parallel_edges_and_their_labels_are_apart() {
    let mut graph = graph("a>b b>a a>b a>a");
    for edge in &mut graph.edges {
        edge.label = Some("label".to_owned());
    }
    let drawing = lay_out(&graph, json!({}));
    assert_eq!((drawing.stats.crossings, &drawing.warnings), (0, &Vec::new()));
    assert!(pairs(&drawing.edges).all(|(a, b)| !run_together(&a.points, &b.points, 1.0)));
}

#[test]
fn with_an_edge_style_no_edge_passes_behind_a_node() {
    let complete = numbered((0..12).flat_map(|a| (0..a).map(move |b| (a, b))));
    let passes_behind = |style: Option<EdgeStyle>| {
        let drawing = lay_out(&complete, json!({ "edgeStyle": style }));
        drawing.edges.iter().any(|edge| drawing.nodes.iter().any(|node| pierces(&edge.points, rect(node))))
    };
    assert!(passes_behind(None));
    assert!(!passes_behind(Some(EdgeStyle::Straight)) && !passes_behind(Some(EdgeStyle::Orthogonal)));
}

#[test]
fn heaps_come_apart() {
    let star = numbered((1..400).map(|leaf| (0, leaf)));
    let mut all_in_one_place = star.clone();
    let nodes = Vec::from_iter((0..400).map(|id| json!({ "id": id, "x": 1e9, "y": -1e9 })));
    all_in_one_place.previous = Some(from_json(json!({ "nodes": nodes })));
    let mut with_giant = Graph::new((0..400).map(Node::new).collect(), star.edges.clone());
    with_giant.nodes.as_mut().unwrap()[7] = sized(7, 1e9, 1e9);
    for graph in [star, all_in_one_place, with_giant] {
        for work in [0, u64::MAX] {
            let drawing = haichi::network(&graph, &NetworkOptions::default(), Budget::work(work)).unwrap();
            assert_valid(&graph, &drawing, 20.0);
        }
    }
}

/// Any difference in arithmetic between platforms would be amplified by the descent, and show here.
#[test]
fn the_answer_is_the_same_on_every_platform() {
    let pairs = (1..120).map(|node| (node * 5 / 8, node)).chain((7..120).step_by(7).map(|node| (node / 3, node)));
    let graph = Graph::new((0..120).map(|id| sized(id, 60.0, 30.0)).collect(), numbered(pairs).edges);
    let node = &lay_out(&graph, json!({})).nodes[60];
    assert_eq!([node.x, node.y], [308.44, 1210.6]);
}
