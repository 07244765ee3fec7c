//! Edges round nodes that have their places.

use haichi::{
    Budget, Drawing, EdgeStyle, ErrorCode, Graph, Point, Previous, RouteOptions, RouteStats, Shape, WarningCode,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

use crate::groups::{assert_groups_hold, with_groups};
use crate::ports::assert_ports_are_met;
use crate::support::geometry::*;
use crate::support::route_warnings::{assert_only_blocked_edges_pierce, without_crowded_labels};
use crate::support::rules::{assert_sound, assert_unambiguous};
use crate::support::strategies::{any_graphs, with_areas, with_look, with_ports};
use crate::support::*;

fn route(graph: &Graph, options: Value) -> Drawing<RouteStats> {
    haichi::route(graph, &from_json(options), unlimited()).unwrap()
}

/// Each node in a cell of its own, on a line with others or not.
fn scattered(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = Graph> {
    let offset = || prop_oneof![Just(0.0), (0..40).prop_map(f64::from)];
    let places = (Just(Vec::from_iter(0..20)).prop_shuffle(), proptest::collection::vec([offset(), offset()], 20));
    (graphs.prop_map(with_areas), places).prop_map(|(mut graph, (cells, offsets))| {
        for ((node, cell), [right, down]) in graph.nodes.iter_mut().flatten().zip(cells).zip(offsets) {
            (node.x, node.y) =
                (Some(f64::from(cell % 5) * 330.0 + right - 300.0), Some(f64::from(cell / 5) * 260.0 + down));
            (node.width, node.height) =
                (node.width.map(|width| width.max(36.0)), node.height.map(|height| height.max(36.0)));
        }
        graph
    })
}

fn options() -> impl Strategy<Value = RouteOptions> {
    (select(vec!["orthogonal", "straight", "curved"]), select(vec![(10, 8), (10, 8), (0, 0), (40, 25)])).prop_map(
        |(style, (clearance, gap))| from_json(json!({ "edgeStyle": style, "clearance": clearance, "edgeGap": gap })),
    )
}

fn is_warned(drawing: &Drawing<RouteStats>, code: WarningCode) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == code)
}

/// Boxes of 60 by 30 at these corners.
fn placed(edges: &str, corners: &[Point]) -> Graph {
    let mut graph = graph(edges);
    graph.nodes.iter_mut().flatten().zip(corners).for_each(|(node, &[x, y])| (node.x, node.y) = (Some(x), Some(y)));
    graph
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn routes_are_sound_and_nodes_stay(graph in scattered(any_graphs(14)), options in options(), work in strategies::work()) {
        let drawing = haichi::route(&graph, &options, Budget::work(work)).unwrap();
        assert!(graph.nodes.iter().flatten().zip(&drawing.nodes).all(|(sent, node)| (sent.x, sent.y) == (Some(node.x), Some(node.y))));
        assert_eq!(drawing, haichi::route(&graph, &options, Budget::work(work)).unwrap());
        assert!(!is_warned(&drawing, WarningCode::RouteBlocked));
        let (graph, drawing) = without_crowded_labels(&graph, &drawing, options.edge_style);
        assert_sound(&graph, &drawing, options.edge_style);
        assert_unambiguous(&drawing);
    }

    #[test]
    fn crossings_and_bends_are_counted(graph in scattered(any_graphs(14))) {
        let drawing = route(&graph, json!({}));
        let lines: Vec<_> = drawing.edges.iter().map(|edge| &edge.points).collect();
        assert_eq!(drawing.stats.crossings, pairs(&lines).map(|(a, b)| crossings(a, b) as u64).sum::<u64>());
        assert_eq!(drawing.stats.bends, lines.iter().map(|line| line.len() as u64 - 2).sum::<u64>());
    }

    #[test]
    fn edges_meet_their_ports(graph in with_ports(scattered(any_graphs(10))), options in options(), work in strategies::work()) {
        let drawing = haichi::route(&graph, &options, Budget::work(work)).unwrap();
        assert_ports_are_met(&graph, &drawing, options.edge_style);
        assert!(!is_warned(&drawing, WarningCode::RouteBlocked));
        let (graph, drawing) = without_crowded_labels(&graph, &drawing, options.edge_style);
        assert_sound(&graph, &drawing, options.edge_style);
    }

    #[test]
    fn edges_keep_to_their_groups(mut graph in with_groups(any_graphs(9).prop_map(with_areas)), gap in select(vec![12, 30, 200]), options in options()) {
        let places = haichi::flow(&graph, &from_json(json!({ "nodeGap": gap, "levelGap": gap })), unlimited()).unwrap();
        // Each group is sent as a node, with the box that the flow gave it.
        let nodes = graph.nodes.as_mut().unwrap();
        for (node, place) in nodes.iter_mut().zip(&places.nodes) {
            (node.x, node.y, node.width, node.height) = (Some(place.x), Some(place.y), Some(place.width), Some(place.height));
        }
        for group in &places.groups {
            let mut node = sized(group.id.clone(), group.width, group.height);
            (node.x, node.y) = (Some(group.x), Some(group.y));
            nodes.push(node);
        }
        let mut drawing = haichi::route(&graph, &options, unlimited()).unwrap();
        assert!(!is_warned(&drawing, WarningCode::RouteBlocked));
        drawing.nodes.retain(|node| node.extras.is_group.is_none());
        assert_groups_hold(&drawing, &[]);
    }

    #[test]
    fn nodes_may_touch_and_overlap(mut graph in with_look(any_graphs(10)), corners in proptest::collection::vec([0..6, 0..6], 10), options in options(), work in strategies::work()) {
        for (node, [x, y]) in graph.nodes.iter_mut().flatten().zip(corners) {
            (node.x, node.y) = (Some(60.0 * f64::from(x)), Some(30.0 * f64::from(y)));
        }
        let drawing = haichi::route(&graph, &options, Budget::work(work)).unwrap();
        assert_only_blocked_edges_pierce(&drawing, &options);
    }

    #[test]
    fn a_drag_leaves_the_routes_that_it_does_not_touch(mut graph in scattered(any_graphs(12)), dragged: Index, options in options()) {
        let before = haichi::route(&graph, &options, unlimited()).unwrap();
        graph.previous = Some(Previous::from(&before));
        assert_eq!(&haichi::route(&graph, &options, unlimited()).unwrap().edges, &before.edges);
        let Some(nodes) = graph.nodes.as_mut().filter(|nodes| !nodes.is_empty()) else { return Ok(()) };
        let (place, node) = (dragged.index(nodes.len()), dragged.get_mut(nodes));
        (node.x, node.y) = (node.x.map(|x| x + 31.0), node.y.map(|y| y + 17.0));
        let after = haichi::route(&graph, &options, unlimited()).unwrap();
        let (moved, reach) = (&after.nodes[place], 30.0);
        let near = haichi::Rect::new(moved.x - 31.0 - reach, moved.y - 17.0 - reach, moved.width + 31.0 + 2.0 * reach, moved.height + 17.0 + 2.0 * reach);
        for (old, new) in before.edges.iter().zip(&after.edges).filter(|(old, _)| !pierces(&old.points, near)) {
            let freed = haichi::Rect::new(near.x - options.clearance, near.y - options.clearance, near.width + 2.0 * options.clearance, near.height + 2.0 * options.clearance);
            let corners = |edge: &haichi::RoutedEdge| edge.path.matches(['H', 'V', 'L', 'C']).count();
            let is_better = corners(new) < corners(old) || length(&new.points) < length(&old.points);
            assert!(old.points == new.points || is_better && pierces(&new.points, freed), "{old:?} became {new:?}");
        }
        let (graph, after) = without_crowded_labels(&graph, &after, options.edge_style);
        assert_sound(&graph, &after, options.edge_style);
    }

    #[test]
    fn a_grid_routes_its_edges_when_asked(graph in scattered(any_graphs(12))) {
        let options = from_json(json!({ "cell": { "width": 200, "height": 130 }, "edgeStyle": "orthogonal" }));
        let drawing = haichi::grid(&graph, &options, unlimited()).unwrap();
        for (edge, node) in drawing.edges.iter().flat_map(|edge| drawing.nodes.iter().map(move |node| (edge, node))) {
            let taken = haichi::Rect::new(node.x, node.y, node.width.unwrap(), node.height.unwrap());
            assert!(node.id == edge.source || node.id == edge.target || !pierces(&edge.points, taken), "{edge:?} runs through {node:?}");
        }
    }
}

#[test]
fn nodes_that_face_each_other_get_a_straight_line() {
    let drawing = route(&placed("a>b", &[[0.0, 0.0], [40.0, 100.0]]), json!({}));
    assert_eq!(drawing.edges[0].path, "M50 30V100");
}

#[test]
fn a_route_keeps_its_clearance_and_runs_in_the_middle_of_its_channel() {
    let mut request = placed("a>b x>y", &[[0.0, 0.0], [200.0, 100.0], [0.0, 500.0], [200.0, 600.0]]);
    (request.edges[0].extras.source_side, request.edges[0].extras.target_side) =
        (Some(haichi::Side::Right), Some(haichi::Side::Left));
    (request.edges[1].extras.source_side, request.edges[1].extras.target_side) =
        (Some(haichi::Side::Left), Some(haichi::Side::Left));
    let drawing = route(&request, json!({ "clearance": 25 }));
    assert_eq!([0, 1].map(|edge| drawing.edges[edge].path.as_str()), ["M60 15H130V115H200", "M0 515H-25V615H200"]);
}

#[test]
fn a_route_goes_round_rather_than_across() {
    let drawing = route(
        &placed("top>bottom top>bottom left>right", &[[100.0, 60.0], [100.0, 140.0], [-100.0, 100.0], [300.0, 100.0]]),
        json!({}),
    );
    assert_eq!((drawing.stats.crossings, drawing.stats.bends), (0, 2));
}

#[test]
fn a_diamond_is_met_at_its_corners() {
    let mut request = placed("a>d d>b d>c", &[[0.0, 0.0], [0.0, 100.0], [200.0, 200.0], [-200.0, 200.0]]);
    request.nodes.as_mut().unwrap()[1].shape = Some(Shape::Diamond);
    let drawing = route(&request, json!({}));
    assert_eq!(
        [drawing.edges[0].points[1], drawing.edges[1].points[0], drawing.edges[2].points[0]],
        [[30.0, 100.0], [60.0, 115.0], [0.0, 115.0]]
    );
}

#[test]
fn a_node_that_is_walled_in_is_warned_of() {
    let mut request = placed("a>b wall>b", &[[50.0, 50.0], [500.0, 50.0], [0.0, 0.0]]);
    let wall = &mut request.nodes.as_mut().unwrap()[2];
    (wall.width, wall.height) = (Some(200.0), Some(200.0));
    let drawing = route(&request, json!({}));
    assert_eq!(
        (drawing.warnings[0].code, drawing.warnings[0].pointer.as_deref()),
        (WarningCode::RouteBlocked, Some("/edges/0"))
    );
    assert_eq!((drawing.edges[0].points[0], drawing.edges[0].points.last()), ([110.0, 65.0], Some(&[500.0, 65.0])));
}

#[test]
fn a_route_avoids_a_node_between_the_box_and_the_outline_of_its_source() {
    for corner in [[128.0, 194.0], [95.0, 194.0]] {
        let mut request = placed("a>b", &[[0.0, 0.0], [110.0, 400.0]]);
        let nodes = request.nodes.as_mut().unwrap();
        (nodes[0].width, nodes[0].height, nodes[0].shape) = (Some(200.0), Some(200.0), Some(Shape::Ellipse));
        let mut speck = sized("speck", 50.0, 5.0);
        (speck.x, speck.y) = (Some(corner[0]), Some(corner[1]));
        nodes.push(speck);
        let drawing = route(&request, json!({}));
        assert!(drawing.warnings.is_empty());
        assert!(!pierces(&drawing.edges[0].points, rect(&drawing.nodes[2])), "{corner:?}");
    }
}

#[test]
fn a_group_without_a_box_surrounds_its_members() {
    let mut request = placed("a>b c>d", &[[0.0, 100.0], [400.0, 100.0], [200.0, 40.0], [200.0, 160.0]]);
    request.extras.groups = Some(from_json(json!([{ "id": "g", "label": "Title" }])));
    request.nodes.as_mut().unwrap()[2..].iter_mut().for_each(|node| node.extras.parent_id = Some("g".into()));
    assert_groups_hold(&route(&request, json!({})), &[]);
    request.edges.pop();
    assert_eq!([json!({}), json!({ "lanes": ["g"] })].map(|options| route(&request, options).stats.bends), [2, 0]);
}

#[test]
fn a_large_drawing_is_cut_into_tiles_and_stays_sound() {
    let mut request = numbered((0..399).flat_map(|node| [(node, node + 1), (node, (node * 7 + 3) % 400)]).step_by(3));
    let nodes = (0..400).map(|id| {
        let mut node = sized(id, 60.0, 30.0);
        (node.x, node.y) = (Some((id % 20 * 130 + id * 7 % 31) as f64), Some((id / 20 * 100 + id * 11 % 23) as f64));
        node
    });
    request.nodes = Some(nodes.collect());
    let drawing = haichi::route(&request, &Default::default(), Budget::work(0)).unwrap();
    assert!(drawing.warnings.is_empty());
    assert_sound(&request, &drawing, EdgeStyle::Orthogonal);
}

#[test]
fn a_node_needs_its_position() {
    let error = haichi::route(&placed("a>b", &[[0.0, 0.0]]), &Default::default(), unlimited()).unwrap_err();
    assert_eq!((error.code, error.pointer.as_deref()), (ErrorCode::InvalidValue, Some("/nodes/1/x")));
}

#[test]
fn a_detour_goes_with_its_obstacle_and_not_before() {
    for style in ["orthogonal", "straight", "curved"] {
        let options = json!({ "edgeStyle": style });
        let with_obstacle_at = |corner: Point| {
            let mut request = placed("a>b", &[[0.0, 0.0], [400.0, 0.0]]);
            let mut obstacle = sized("obstacle", 60.0, 90.0);
            (obstacle.x, obstacle.y) = (Some(corner[0]), Some(corner[1]));
            request.nodes.as_mut().unwrap().push(obstacle);
            request
        };
        let before = route(&with_obstacle_at([200.0, -30.0]), options.clone());
        assert!(before.stats.bends > 0);
        let update = |mut request: Graph| {
            request.previous = Some(Previous::from(&before));
            route(&request, options.clone())
        };
        assert_eq!(update(with_obstacle_at([203.0, -30.0])).edges, before.edges, "{style}");

        let mut hidden = with_obstacle_at([200.0, -30.0]);
        hidden.nodes.as_mut().unwrap()[2].hidden = true;
        for request in [with_obstacle_at([200.0, 300.0]), placed("a>b", &[[0.0, 0.0], [400.0, 0.0]]), hidden] {
            assert_eq!(update(request).stats.bends, 0, "{style}");
        }
    }
}

#[test]
fn a_straight_line_that_grazes_a_corner_of_its_node_is_kept() {
    let mut request = placed("a>b", &[[1000.0, 10.0], [0.0, 0.0]]);
    let options = json!({ "edgeStyle": "straight" });
    let mut before = route(&request, options.clone());
    // It ends on the top of `b`, and comes from slightly below that.
    before.edges[0].points = vec![[1000.0, 12.0], [58.5, 0.0]];
    before.edges[0].path = "M1000 12L58.5 0".to_owned();
    request.previous = Some(Previous::from(&before));
    assert_eq!(route(&request, options).edges, before.edges);
}
