//! A flow with `previous`.

use haichi::{
    Budget, Drawing, Edge, EdgeKind, FlowMethod, FlowOptions, FlowStats, Graph, Id, Node, Previous, WarningCode,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::json;

use crate::flow::{assert_kinds_are_true, layout, options, some_path};
use crate::groups::{assert_groups_hold, with_groups};
use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::strategies::{any_graphs, with_areas, with_level_wishes, with_look, with_ports};
use crate::support::*;

fn after(mut graph: Graph, drawing: &Drawing<FlowStats>) -> Graph {
    graph.previous = Some(Previous::from(drawing));
    graph
}

fn layered() -> impl Strategy<Value = FlowOptions> {
    options().prop_map(|mut options| {
        options.method = FlowMethod::Layered;
        options
    })
}

/// Adds and removes nodes and edges, and changes sizes.
fn edited(mut graph: Graph, edits: &[(u8, Index, Index)]) -> Graph {
    for (&(kind, a, b), number) in edits.iter().zip(100..) {
        let nodes = graph.nodes.as_mut().unwrap();
        if nodes.is_empty() {
            break;
        }
        let [from, to] = [a, b].map(|index| index.get(nodes).id.clone());
        let mut new = Node::new(number);
        new.extras.parent_id = a.get(nodes).extras.parent_id.clone();
        match kind {
            0 => graph.edges.push(Edge::new(from, to)),
            1 | 2 => {
                nodes.push(new);
                graph.edges.push(Edge::new(from, number));
                graph.edges.extend((kind == 2).then(|| Edge::new(number, to)));
            }
            3 => {
                nodes.retain(|node| node.id != from);
                graph.edges.retain(|edge| edge.source != from && edge.target != from);
            }
            _ if a.get(nodes).extras.ports.is_none() => a.get_mut(nodes).width = Some(170.0),
            _ => {}
        }
    }
    graph
}

fn edits() -> impl Strategy<Value = Vec<(u8, Index, Index)>> {
    proptest::collection::vec((0..5u8, any::<Index>(), any::<Index>()), 1..4)
}

fn assert_nothing_moves(graph: Graph, options: &FlowOptions, work: u64) {
    let before = haichi::flow(&graph, options, unlimited()).unwrap();
    let again = haichi::flow(&after(graph, &before), options, Budget::work(work)).unwrap();
    let moves: Vec<_> = before.nodes.iter().zip(&again.nodes).map(|(a, b)| [b.x - a.x, b.y - a.y]).collect();
    assert_eq!((again.changed, again.removed), (Some(Vec::new()), Some(Vec::new())), "{moves:?}");
    assert!(before.edges.iter().zip(&again.edges).all(|(a, b)| a.kind == b.kind));
}

/// An update's answer is not what a fresh drawing would be, so drawing afresh cannot keep it in place.
fn assert_nothing_moves_after_an_update(graph: Graph, edits: &[(u8, Index, Index)], options: &FlowOptions) {
    let first = haichi::flow(&graph, options, unlimited()).unwrap();
    let graph = edited(graph, edits);
    let update = haichi::flow(&after(graph.clone(), &first), options, unlimited()).unwrap();
    let again = haichi::flow(&after(graph.clone(), &update), options, unlimited()).unwrap();
    assert_sound(&graph, &again, options.edge_style);
    assert_groups_hold(&again, &[]);
    let moves: Vec<_> = update.nodes.iter().zip(&again.nodes).map(|(a, b)| [b.x - a.x, b.y - a.y]).collect();
    assert_eq!((again.changed, again.removed), (Some(Vec::new()), Some(Vec::new())), "{moves:?}");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn an_unchanged_request_moves_nothing(graph in with_look(any_graphs(14)), mut options in options(), with_path: bool, canvas in strategies::canvas()) {
        (options.main_path, options.canvas) = (if with_path { some_path(&graph) } else { Vec::new() }, canvas);
        assert_nothing_moves(graph, &options, u64::MAX);
    }

    #[test]
    fn nor_does_one_with_ports_and_levels(graph in with_ports(with_level_wishes(any_graphs(10).prop_map(with_areas))), options in layered()) {
        assert_nothing_moves(graph, &options, u64::MAX);
    }

    #[test]
    fn nor_does_one_with_groups(graph in with_groups(any_graphs(10).prop_map(with_areas)), options in layered()) {
        assert_nothing_moves(graph, &options, u64::MAX);
    }

    #[test]
    fn edit_update_resend_moves_nothing(graph in with_look(any_graphs(14)), edits in edits(), options in layered()) {
        assert_nothing_moves_after_an_update(graph, &edits, &options);
    }

    #[test]
    fn edit_update_resend_moves_nothing_with_ports_and_levels(graph in with_ports(with_level_wishes(any_graphs(10).prop_map(with_areas))), edits in edits(), options in layered()) {
        assert_nothing_moves_after_an_update(graph, &edits, &options);
    }

    #[test]
    fn edit_update_resend_moves_nothing_with_groups(graph in with_groups(any_graphs(10).prop_map(with_areas)), edits in edits(), options in layered()) {
        assert_nothing_moves_after_an_update(graph, &edits, &options);
    }

    #[test]
    fn an_update_is_sound_and_keeps_every_order(graph in any_graphs(14), edits in edits(), options in layered(), work in strategies::work()) {
        let before = haichi::flow(&graph, &options, unlimited()).unwrap();
        let graph = after(edited(graph, &edits), &before);
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_kinds_are_true(&graph, &drawing, &options);
        let (old, new) = (boxes_pointing_down(&before, options.direction), boxes_pointing_down(&drawing, options.direction));
        let places = before.nodes.iter().zip(old).filter_map(|(node, old)| {
            Some((centre(old), centre(new[drawing.nodes.iter().position(|own| own.id == node.id)?])))
        });
        let places: Vec<_> = places.collect();
        for (a, b) in pairs(&places).filter(|(a, b)| !options.keep_order && a.0[1] == b.0[1] && a.1[1] == b.1[1]) {
            assert_eq!(a.0[0] < b.0[0], a.1[0] < b.1[0], "{a:?} and {b:?} have changed sides");
        }
    }

    #[test]
    fn an_update_keeps_groups_and_ports(graph in with_groups(with_ports(with_level_wishes(any_graphs(9).prop_map(with_areas)))), edits in edits(), options in layered(), work in strategies::work()) {
        let before = haichi::flow(&graph, &options, unlimited()).unwrap();
        let graph = after(edited(graph, &edits), &before);
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_groups_hold(&drawing, &[]);
    }

    #[test]
    fn any_positions_give_a_sound_drawing(mut graph in any_graphs(12), corners in proptest::collection::vec([-500.0..500.0, -500.0..500.0], 0..14), mut options in options(), with_path: bool, canvas in strategies::canvas(), work in strategies::work()) {
        (options.main_path, options.canvas) = (if with_path { some_path(&graph) } else { Vec::new() }, canvas);
        let nodes: Vec<_> = corners.iter().zip(0..).map(|([x, y], id)| json!({ "id": id, "x": x, "y": y })).collect();
        graph.previous = Some(from_json(json!({ "nodes": nodes })));
        assert_sound(&graph, &haichi::flow(&graph, &options, Budget::work(work)).unwrap(), options.edge_style);
    }
}

fn ids(list: &Option<Vec<Id>>) -> Vec<&str> {
    list.iter().flatten().map(Id::as_str).collect()
}

#[test]
fn a_new_branch_goes_on_the_right_and_nothing_else_moves() {
    let before = layout(&graph("a>b b>c b>gone"), json!({}));
    let drawing = layout(&after(graph("a>b b>c a>d"), &before), json!({}));
    assert_eq!((ids(&drawing.changed), ids(&drawing.removed)), (vec!["d"], vec!["gone"]));
    assert_eq!((x_of(&drawing, "d") - x_of(&drawing, "b"), &drawing.edges[0].points), (80.0, &before.edges[0].points));
}

#[test]
fn coordinates_stay_in_the_earlier_frame() {
    let before = layout(&graph("a>b b>c"), json!({}));
    let drawing = layout(&after(graph("first>a a>b b>c"), &before), json!({}));
    assert_eq!((ids(&drawing.changed), drawing.nodes[0].y, drawing.bounds.y), (vec!["first"], -70.0, -70.0));
}

#[test]
fn a_back_edge_stays_one_when_the_cycle_gets_another_way_in() {
    let before = layout(&graph("a>b b>c c>a"), json!({}));
    let request = graph("s>c a>b b>c c>a");
    assert_eq!(layout(&request, json!({})).edges[3].kind, Some(EdgeKind::Forward));
    assert_eq!(layout(&after(request, &before), json!({})).edges[3].kind, Some(EdgeKind::Back));
}

#[test]
fn dragged_nodes_are_tidied_in_their_arrangement() {
    let mut request = graph("a>b a>c c>d");
    let nodes = [("a", 300, 5), ("b", 400, 90), ("c", 200, 101), ("d", 207, 180)]
        .map(|(id, x, y)| json!({ "id": id, "x": x, "y": y }));
    request.previous = Some(from_json(json!({ "nodes": nodes })));
    let drawing = layout(&request, json!({}));
    assert_eq!((drawing.nodes[1].y, x_of(&drawing, "c")), (drawing.nodes[2].y, x_of(&drawing, "d")));
    assert_eq!((drawing.nodes[0].x, drawing.nodes[1].x, drawing.warnings.len()), (300.0, 400.0, 0));
}

#[test]
fn lanes_keep_their_sides() {
    let mut request = graph("a>b b>c a>d");
    request.extras.groups = Some(from_json(json!([{ "id": "left" }, { "id": "right" }])));
    for (node, lane) in request.nodes.iter_mut().flatten().zip(["left", "right", "left", "right"]) {
        node.extras.parent_id = Some(lane.into());
    }
    let before = layout(&request, json!({ "lanes": ["left", "right"] }));
    let again = layout(&after(request, &before), json!({ "lanes": ["left", "right"] }));
    assert_eq!((again.groups, again.nodes), (before.groups, before.nodes));
}

#[test]
fn edges_keep_their_course_through_a_group_with_its_own_direction() {
    for (outer, inner) in [("down", "up"), ("right", "up"), ("down", "left")] {
        let mut request = graph("s>b a>b a>t t>s");
        request.extras.groups = Some(from_json(json!([{ "id": "g", "direction": inner }])));
        for member in &mut request.nodes.as_mut().unwrap()[1..=2] {
            member.extras.parent_id = Some("g".into());
        }
        let options = json!({ "direction": outer, "edgeStyle": "orthogonal" });
        let before = layout(&request, options.clone());
        request.nodes.as_mut().unwrap().push(Node::new("new"));
        assert_eq!(ids(&layout(&after(request, &before), options).changed), ["new"], "{inner} within {outer}");
    }
}

#[test]
fn a_previous_of_no_use_is_warned_of() {
    let chain = numbered((0..24).map(|node| (node, node + 1)));
    let folded = layout(&chain, json!({ "canvas": { "width": 800, "height": 600 } }));
    let fresh = layout(&chain, json!({}));
    for previous in [folded, layout(&chain, json!({ "direction": "up" })), layout(&graph("x>y"), json!({}))] {
        let drawing = layout(&after(chain.clone(), &previous), json!({}));
        assert_eq!((&drawing.nodes, drawing.warnings[0].code), (&fresh.nodes, WarningCode::PreviousIgnored));
    }
}

#[test]
fn the_start_of_a_main_path_goes_to_the_top_wherever_it_was() {
    let mut request = graph("start>a a>end start>b a>b b>start");
    request.previous = Some(from_json(json!({ "nodes": [{ "id": "a", "x": 0, "y": 400 }] })));
    let options = json!({ "mainPath": ["start", "a", "end"], "keepOrder": true, "edgeStyle": "orthogonal" });
    let drawing = layout(&request, options);
    assert_sound(&request, &drawing, haichi::EdgeStyle::Orthogonal);
    assert!(drawing.nodes[1..].iter().all(|node| node.y > drawing.nodes[0].y));
}
