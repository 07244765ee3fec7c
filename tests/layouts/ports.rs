//! A flow's ports, and its wishes about levels.

use haichi::{Budget, Drawing, EdgeKind, EdgeStyle, FlowOptions, Graph, Id, Side, WarningCode};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::json;

use crate::flow::{layout, options, some_path};
use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::strategies::{SIDES, any_graphs, with_areas, with_level_wishes, with_ports};
use crate::support::*;

pub fn assert_ports_are_met<S>(graph: &Graph, drawing: &Drawing<S>, style: EdgeStyle) {
    for (sent, node) in graph.nodes.iter().flatten().zip(&drawing.nodes) {
        let ports: Vec<_> = sent.extras.ports.iter().flatten().zip(&node.extras.ports).collect();
        assert_eq!(ports.len(), sent.extras.ports.as_ref().map_or(0, Vec::len));
        for (sent, port) in &ports {
            let missed = sent.x.zip(sent.y).map_or(0.0, |(x, y)| (node.x + x - port.x).hypot(node.y + y - port.y));
            assert!(sent.side == Some(port.side) && missed < 0.03, "{port:?} is not {sent:?}");
        }
        for ((first, a), (second, b)) in pairs(&ports) {
            assert!((a.x, a.y) != (b.x, b.y), "{a:?} is at {b:?}");
            if let Some((first, second)) =
                first.order.zip(second.order).filter(|(first, second)| a.side == b.side && first != second)
            {
                assert_eq!(first < second, a.x + a.y < b.x + b.y, "{a:?} and {b:?} are out of order");
            }
        }
    }
    for edge in &drawing.edges {
        let (extras, last) = (&edge.extras, edge.points.len() - 1);
        let ends = [
            (&edge.source, &extras.source_port, extras.source_side, [0, 1]),
            (&edge.target, &extras.target_port, extras.target_side, [last, last - 1]),
        ];
        for (id, port, side, places) in ends {
            let Some(node) = drawing.nodes.iter().find(|node| node.id == *id) else { continue };
            let ([x, y], next) = (edge.points[places[0]], edge.points[places[1]]);
            let port = port.as_ref().map(|id| node.extras.ports.iter().find(|port| port.id == *id).unwrap());
            assert!(port.is_none_or(|port| (port.x - x).hypot(port.y - y) < 0.03), "{edge:?} misses {port:?}");
            let Some(side) = port.map(|port| port.side).or(side).filter(|_| style == EdgeStyle::Orthogonal) else {
                continue;
            };
            let outwards = [y - next[1], next[0] - x, next[1] - y, x - next[0]];
            assert!(
                outwards[SIDES.iter().position(|&own| own == side).unwrap()] > 0.0,
                "{edge:?} does not leave by {side:?}"
            );
        }
    }
}

fn ids(graph: &Graph, picks: &[Index]) -> Vec<Id> {
    let nodes = graph.nodes.as_ref().unwrap();
    picks.iter().filter(|_| !nodes.is_empty()).map(|pick| pick.get(nodes).id.clone()).collect()
}

fn picks(most: usize) -> impl Strategy<Value = Vec<Index>> {
    proptest::collection::vec(any::<Index>(), 0..=most)
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn edges_meet_their_ports(graph in with_ports(with_level_wishes(any_graphs(10).prop_map(with_areas))), mut options in options(), set in picks(4), with_path: bool, canvas in strategies::canvas(), work in strategies::work()) {
        (options.same_level, options.canvas) = (vec![ids(&graph, &set)], canvas);
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_ports_are_met(&graph, &drawing, options.edge_style);
        assert_eq!(drawing, haichi::flow(&graph, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn levels_are_as_wished(graph in with_level_wishes(any_graphs(12).prop_map(with_areas)), mut options in options(), sets in proptest::collection::vec(picks(3), 0..3), first in picks(2), last in picks(2), canvas in strategies::canvas(), work in strategies::work()) {
        options.same_level = sets.iter().map(|set| ids(&graph, set)).collect();
        (options.first_level, options.last_level) = (ids(&graph, &first), ids(&graph, &last));
        // Tall enough that nothing is folded into columns, where y says nothing about levels.
        options.canvas = canvas.map(|canvas| match options.direction {
            haichi::Direction::Down | haichi::Direction::Up => haichi::Size::new(canvas.width / 2.0, 1e5),
            _ => haichi::Size::new(1e5, canvas.height / 2.0),
        });
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        let ys: Vec<f64> = boxes_pointing_down(&drawing, options.direction).into_iter().map(|rect| centre(rect)[1]).collect();
        let y = |id: &Id| ys[index(&drawing, id)];
        for set in &options.same_level {
            assert!(set.iter().all(|id| (y(id) - y(&set[0])).abs() <= TOLERANCE));
        }
        assert!(options.first_level.iter().all(|id| ys.iter().all(|other| y(id) <= other + TOLERANCE)));
        let has_conflict = drawing.warnings.iter().any(|warning| warning.code == WarningCode::LevelConflict);
        assert!(has_conflict || options.last_level.iter().all(|id| ys.iter().all(|other| y(id) >= other - TOLERANCE)));
        for edge in drawing.edges.iter().filter(|edge| edge.source != edge.target) {
            let drop = y(&edge.target) - y(&edge.source);
            let kind = if drop.abs() <= TOLERANCE { EdgeKind::Flat } else if drop > 0.0 { EdgeKind::Forward } else { EdgeKind::Back };
            assert_eq!(edge.kind, Some(kind));
        }
    }

    #[test]
    fn two_levels_with_fixed_ports_get_the_fewest_crossings(edges in proptest::collection::btree_set((0..6usize, 0..6usize), 1..8)) {
        // Three nodes on each level, each with two ports.
        let node = |number: usize| {
            let ports = [0, 1].map(|port| json!({ "id": port, "x": 20 + 20 * port, "y": if number < 3 { 30 } else { 0 } }));
            json!({ "id": number, "width": 60, "height": 30, "ports": ports })
        };
        let edge = |&(from, to): &(usize, usize)| json!({ "source": from / 2, "sourcePort": from % 2, "target": 3 + to / 2, "targetPort": to % 2 });
        let graph = from_json(json!({ "nodes": Vec::from_iter((0..6).map(node)), "edges": Vec::from_iter(edges.iter().map(edge)) }));
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let (edges, place) = (Vec::from_iter(edges), |order: &[i32; 3], port: usize| 2 * order[port / 2] + port as i32 % 2);
        let count = |top, bottom| pairs(&edges).filter(|(a, b)| (place(top, a.0) - place(top, b.0)) * (place(bottom, a.1) - place(bottom, b.1)) < 0).count();
        let fewest = orders.iter().flat_map(|top| orders.iter().map(move |bottom| (top, bottom))).map(|(top, bottom)| count(top, bottom)).min();
        assert_eq!(Some(layout(&graph, json!({ "edgeStyle": "straight" })).stats.crossings as usize), fewest);
    }
}

fn with_edge_field(edges: &str, place: usize, change: impl FnOnce(&mut haichi::EdgeExtras)) -> Graph {
    let mut graph = graph(edges);
    change(&mut graph.edges[place].extras);
    graph
}

#[test]
fn an_edge_spans_its_least_length_even_through_empty_levels() {
    let drawing = layout(&with_edge_field("a>b", 0, |edge| edge.min_length = Some(3)), json!({}));
    assert_eq!(drawing.nodes[1].y, 30.0 + 3.0 * 20.0);
    let drawing = layout(&with_edge_field("a>b b>c c>d a>e", 3, |edge| edge.min_length = Some(3)), json!({}));
    assert_eq!(drawing.nodes[4].y, drawing.nodes[3].y);
}

#[test]
fn a_canvas_wraps_a_wide_level_whatever_is_asked_of_a_few_of_its_nodes() {
    let fan = || numbered((1..=24).map(|leaf| (0, leaf)));
    let on_canvas = |request: &Graph, mut options: serde_json::Value| {
        options["canvas"] = json!({ "width": 600, "height": 500 });
        let drawing = layout(request, options);
        assert!(drawing.stats.scale >= Some(0.8), "{:?}", drawing.stats.scale);
        drawing.nodes.iter().map(|node| node.y).collect::<Vec<f64>>()
    };
    let mut request = fan();
    request.edges[0].extras.min_length = Some(2);
    let ys = on_canvas(&request, json!({}));
    assert!(ys[2..].iter().all(|&y| y < ys[1]));

    let ys = on_canvas(&fan(), json!({ "sameLevel": [[1, 24]] }));
    assert_eq!(ys[1], ys[24]);
    let ys = on_canvas(&fan(), json!({ "firstLevel": [0], "lastLevel": [1] }));
    assert!(ys.iter().all(|y| (ys[0]..=ys[1]).contains(y)));
}

#[test]
fn flat_edges_between_neighbours_are_straight_and_point_right() {
    let mut request = graph("s>c s>b s>a a>b b>c");
    request.edges[3].label = Some("then".into());
    let drawing = layout(&request, json!({ "sameLevel": [["a", "b", "c"]] }));
    for edge in &drawing.edges[3..] {
        assert!(edge.points.len() == 2 && edge.points[0][0] < edge.points[1][0], "{edge:?}");
    }
}

#[test]
fn an_outer_route_that_closes_no_cycle_still_points_up() {
    let options = json!({ "sameLevel": [["a", "g"]], "firstLevel": ["i"], "backEdges": "outside" });
    let drawing = layout(&graph("a>e d>k a>j d>f a>d h>i a>e b>e g>i"), options);
    for edge in drawing.edges.iter().filter(|edge| edge.target.as_str() == "i") {
        assert!(edge.kind == Some(EdgeKind::Back) && edge.points[0][1] > edge.points[edge.points.len() - 1][1]);
    }
}

#[test]
fn contradictions_are_warned_of() {
    let long = with_edge_field("a>b", 0, |edge| edge.min_length = Some(2));
    for (graph, options, pointer) in [
        (&long, json!({ "sameLevel": [["a", "b"]] }), "/edges/0/minLength"),
        (&graph("a>b"), json!({ "firstLevel": ["a"], "lastLevel": ["a"] }), "/options/lastLevel/0"),
        (
            &graph("a>b"),
            json!({ "firstLevel": ["b"], "lastLevel": ["a"], "mainPath": ["a", "b"] }),
            "/options/mainPath",
        ),
    ] {
        let warning = &layout(graph, options).warnings[0];
        assert_eq!((warning.code, warning.pointer.as_deref()), (WarningCode::LevelConflict, Some(pointer)));
    }
}

#[test]
fn a_main_path_is_straight_from_port_to_port() {
    let node = |id: &str, [top, bottom]: [f64; 2]| json!({ "id": id, "width": 81, "height": 30, "ports": [{ "id": "in", "x": top, "y": 0 }, { "id": "out", "x": bottom, "y": 30 }] });
    let edge = |source: &str, target: &str| json!({ "source": source, "sourcePort": "out", "target": target, "targetPort": "in" });
    let nodes = [node("a", [10.0, 70.3]), node("b", [12.5, 60.0]), node("c", [33.3, 5.0])];
    let graph = from_json(json!({ "nodes": nodes, "edges": [edge("a", "b"), edge("b", "c"), edge("a", "c")] }));
    let drawing = layout(&graph, json!({ "mainPath": ["a", "b", "c"] }));
    assert_eq!([0, 1].map(|edge| drawing.edges[edge].points.len()), [2, 2]);
}

#[test]
fn no_leaves_a_decision_by_the_corner_that_it_names() {
    let mut chart = with_edge_field("q>yes q>no", 1, |edge| edge.source_side = Some(Side::Right));
    chart.nodes.as_mut().unwrap()[0].shape = Some(haichi::Shape::Diamond);
    let drawing = haichi::flow(&chart, &FlowOptions::default(), unlimited()).unwrap();
    assert_eq!(drawing.edges[1].points[0], [drawing.nodes[0].x + 60.0, 15.0]);
    assert_eq!(drawing.edges[1].points.len(), 3);
}
