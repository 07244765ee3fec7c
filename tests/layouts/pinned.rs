//! Pinned nodes in a flow.

use haichi::{
    Budget, Direction, Drawing, EdgeKind, FlowOptions, FlowStats, Graph, PlacedNode, Point, Previous, WarningCode,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::json;

use crate::flow::{layout, options, some_path};
use crate::groups::{assert_groups_hold, grouped, with_groups};
use crate::ports::assert_ports_are_met;
use crate::support::geometry::*;
use crate::support::route_warnings::without_crowded_labels;
use crate::support::rules::assert_sound;
use crate::support::strategies::{any_graphs, with_areas, with_level_wishes, with_look, with_ports};
use crate::support::*;

type Flow = Drawing<FlowStats>;

/// What somebody does to a drawing before sending its request again.
#[derive(Debug)]
struct Dragging {
    drags: Vec<Drag>,
    sends_previous: bool,
}

#[derive(Debug)]
struct Drag {
    node: Index,
    by: Point,
}

fn dragging() -> impl Strategy<Value = Dragging> {
    let length = || prop_oneof![Just(0.0), -20.0..20.0, (-150..150).prop_map(f64::from), -600.0..600.0];
    let drag = (any::<Index>(), [length(), length()]).prop_map(|(node, by)| Drag { node, by });
    (proptest::collection::vec(drag, 1..4), any::<bool>())
        .prop_map(|(drags, sends_previous)| Dragging { drags, sends_previous })
}

/// Pins a node this far from where it is in a drawing.
fn drag(graph: &mut Graph, drawing: &Flow, node: usize, [right, down]: Point) {
    let sent = &mut graph.nodes.as_mut().unwrap()[node];
    sent.extras.pinned = Some(true);
    sent.x = Some(drawing.nodes[node].x + right);
    sent.y = Some(drawing.nodes[node].y + down);
}

fn is_pinned(node: &PlacedNode) -> bool {
    node.extras.pinned == Some(true)
}

fn is_warned(drawing: &Flow, code: WarningCode) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == code)
}

fn corners(drawing: &Flow) -> Vec<Point> {
    drawing.nodes.iter().map(|node| [node.x, node.y]).collect()
}

/// Draws a graph, drags some of its nodes, and checks all that the next drawing promises.
fn check_dragging(mut graph: Graph, options: &FlowOptions, dragging: &Dragging, work: u64) -> Flow {
    let first = haichi::flow(&graph, options, Budget::work(work)).unwrap();
    if first.nodes.is_empty() {
        return first;
    }
    for Drag { node, by } in &dragging.drags {
        drag(&mut graph, &first, node.index(first.nodes.len()), *by);
    }
    if dragging.sends_previous {
        graph.previous = Some(Previous::from(&first));
    }
    let drawing = haichi::flow(&graph, options, Budget::work(work)).unwrap();
    for (sent, node) in graph.nodes.iter().flatten().zip(&drawing.nodes).filter(|(_, node)| is_pinned(node)) {
        assert_eq!([sent.x, sent.y], [Some(node.x), Some(node.y)]);
    }
    let mut do_pinned_overlap = false;
    let mut are_pinned_crowded = false;
    for (a, b) in pairs(&drawing.nodes) {
        let are_pinned = is_pinned(a) && is_pinned(b);
        assert!(are_pinned || !overlap(rect(a), rect(b), [0.0; 2]), "{a:?} overlaps {b:?}");
        do_pinned_overlap |= are_pinned && overlap(rect(a), rect(b), [-0.1; 2]);
        // With less between them, there is no room for a route or an outer label.
        let has_outer_label = a.extras.outer_label.is_some() || b.extras.outer_label.is_some();
        are_pinned_crowded |= are_pinned && overlap(rect(a), rect(b), [if has_outer_label { 150.0 } else { 4.0 }; 2]);
    }
    let is_overlap_warned = is_warned(&drawing, WarningCode::BoxesOverlap);
    let has_several_pinned = drawing.nodes.iter().filter(|node| is_pinned(node)).count() > 1;
    assert!(is_overlap_warned || !do_pinned_overlap);
    assert!(!is_overlap_warned || are_pinned_crowded || has_several_pinned && !drawing.groups.is_empty());
    if !is_overlap_warned && !are_pinned_crowded {
        assert!(!is_warned(&drawing, WarningCode::RouteBlocked));
        let (graph, drawing) = without_crowded_labels(&graph, &drawing, options.edge_style);
        assert_sound(&graph, &drawing, options.edge_style);
        assert_ports_are_met(&graph, &drawing, options.edge_style);
        assert_groups_hold(&drawing, &options.lanes);
    }
    drawing
}

/// How far an edge's target is beyond its source in the drawing's direction.
fn descent(drawing: &Flow, edge: usize, direction: Direction) -> f64 {
    let edge = &drawing.edges[edge];
    let [from, to] = [&edge.source, &edge.target].map(|id| centre(rect(&drawing.nodes[index(drawing, id)])));
    match direction {
        Direction::Down => to[1] - from[1],
        Direction::Up => from[1] - to[1],
        Direction::Right => to[0] - from[0],
        _ => from[0] - to[0],
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn pinned_nodes_stay_and_forward_edges_point_down(graph in any_graphs(12).prop_map(with_areas), mut options in options(), with_path: bool, dragging in dragging(), work in strategies::work()) {
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        let drawing = check_dragging(graph, &options, &dragging, work);
        for (number, edge) in drawing.edges.iter().enumerate() {
            assert!(edge.kind != Some(EdgeKind::Forward) || descent(&drawing, number, options.direction) > 0.0, "{edge:?}");
        }
    }

    #[test]
    fn pinned_nodes_stay_with_any_look_and_canvas(graph in with_look(any_graphs(9).prop_map(with_areas)), mut options in options(), canvas in strategies::canvas(), dragging in dragging(), work in strategies::work()) {
        options.canvas = canvas;
        check_dragging(graph, &options, &dragging, work);
    }

    #[test]
    fn pinned_nodes_stay_among_groups_ports_and_lanes(graph in with_groups(with_ports(with_level_wishes(any_graphs(8).prop_map(with_areas)))), mut options in options(), lanes in 0..3_usize, dragging in dragging(), work in strategies::work()) {
        let outermost = graph.extras.groups.iter().flatten().filter(|group| group.parent_id.is_none());
        options.lanes = outermost.take(lanes).map(|group| group.id.clone()).collect();
        check_dragging(graph, &options, &dragging, work);
    }

    #[test]
    fn pinning_nodes_where_they_are_changes_nothing(mut graph in with_groups(any_graphs(8)), options in options(), pinned: [bool; 8], sends_previous: bool, work in strategies::work()) {
        if sends_previous {
            graph.previous = Some(Previous::from(&haichi::flow(&graph, &options, Budget::work(work)).unwrap()));
        }
        let first = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        for node in (0..first.nodes.len()).filter(|&node| pinned[node]) {
            drag(&mut graph, &first, node, [0.0; 2]);
        }
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_eq!(corners(&drawing), corners(&first));
        assert_eq!((drawing.edges, drawing.groups, drawing.warnings), (first.edges, first.groups, first.warnings));
    }
}

/// A graph's first drawing, and the one after these drags.
fn before_and_after(mut graph: Graph, drags: &[(&str, Point)]) -> [Flow; 2] {
    let first = layout(&graph, json!({}));
    for &(id, by) in drags {
        drag(&mut graph, &first, index(&first, &id.into()), by);
    }
    let second = layout(&graph, json!({}));
    [first, second]
}

#[test]
fn a_short_drag_into_free_room_moves_no_other_node() {
    for by in [[30.0, 0.0], [12.3, 15.0], [0.0, -15.0], [400.0, 7.77]] {
        let [first, second] = before_and_after(graph("a>b a>c b>d c>d d>e"), &[("c", by)]);
        let moved: Vec<usize> = (0..5).filter(|&node| corners(&first)[node] != corners(&second)[node]).collect();
        assert_eq!(moved, [2], "{by:?}");
    }
}

#[test]
fn a_node_that_is_dragged_past_others_pushes_them_on_and_turns_no_edge() {
    for down in [-200.0, -70.0, 70.0, 200.0] {
        let [first, second] = before_and_after(graph("a>b b>c c>d d>e e>b"), &[("c", [10.0, down])]);
        assert!(first.edges.iter().zip(&second.edges).all(|(before, after)| before.kind == after.kind), "{down}");
        let staying = if down > 0.0 { 0..2 } else { 3..5 };
        assert_eq!(corners(&first)[staying.clone()], corners(&second)[staying], "{down}");
    }
}

#[test]
fn only_the_edge_between_pinned_nodes_that_have_changed_places_points_up() {
    let [_, drawing] = before_and_after(graph("a>b b>c c>d d>e"), &[("b", [0.0, 70.0]), ("c", [150.0, -70.0])]);
    let is_back: Vec<bool> = drawing.edges.iter().map(|edge| edge.kind == Some(EdgeKind::Back)).collect();
    assert_eq!(is_back, [false, true, false, false]);
}

#[test]
fn an_answer_with_pinned_nodes_stays_when_it_comes_back_as_previous() {
    for down in [0.0, 30.0, 45.0, 60.0, 100.0] {
        let mut request = graph("a>b a>c b>d c>d d>e d>f e>h f>h");
        let first = layout(&request, json!({}));
        drag(&mut request, &first, 1, [-20.0, down]);
        drag(&mut request, &first, 5, [40.0, -down]);
        let second = layout(&request, json!({}));
        request.previous = Some(Previous::from(&second));
        assert_eq!(layout(&request, json!({})).changed, Some(Vec::new()), "{down}");
    }
}

#[test]
fn a_drawing_goes_to_a_node_that_is_pinned_far_from_it() {
    let [first, second] = before_and_after(graph("a>b a>c b>d c>d"), &[("b", [5000.0, -3000.0])]);
    let moved: Vec<Point> = corners(&first).iter().map(|[x, y]| [x + 5000.0, y - 3000.0]).collect();
    assert_eq!(corners(&second), moved);
}

#[test]
fn pinned_nodes_that_overlap_are_warned_of() {
    let [_, drawing] = before_and_after(graph("a>b b>c c>d d>e"), &[("b", [0.0, 35.0]), ("c", [10.0, -35.0])]);
    assert_eq!(drawing.warnings[0].code, WarningCode::BoxesOverlap);
    assert_eq!(drawing.warnings[0].pointer.as_deref(), Some("/nodes/2/pinned"));
}

#[test]
fn members_follow_their_pinned_node_where_their_group_would_cover_another() {
    let request = grouped("a>b c>d", "left:a,b right:c,d");
    let [_, drawing] = before_and_after(request, &[("a", [0.0; 2]), ("c", [-300.0, 0.0])]);
    assert!(drawing.warnings.is_empty(), "{:?}", drawing.warnings);
    assert_groups_hold(&drawing, &[]);
}
