//! A flow's groups and swimlanes.

use haichi::{
    Budget, Direction, Drawing, Edge, FlowOptions, Graph, Group, Id, PlacedGroup, Point, Port, Rect, Side, WarningCode,
};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::json;

use crate::flow::{layout, options, some_path};
use crate::ports::assert_ports_are_met;
use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::strategies::{any_graphs, with_areas, with_level_wishes, with_look, with_ports};
use crate::support::*;

/// With up to five groups in any nesting, some with a title or a direction, and some edges that name them, most
/// with a label.
pub fn with_groups(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = Graph> {
    let direction = proptest::option::weighted(
        0.25,
        select(vec![Direction::Down, Direction::Up, Direction::Left, Direction::Right]),
    );
    let group = (any::<Index>(), proptest::option::of(select(vec!["Title", "A title that is much longer"])), direction);
    let parts = (
        proptest::collection::vec(group, 1..6),
        proptest::collection::vec(any::<Index>(), 20),
        proptest::collection::vec((any::<[Index; 2]>(), proptest::option::weighted(0.7, Just("notifies"))), 0..3),
    );
    (graphs, parts).prop_map(|(mut graph, (groups, homes, links))| {
        let id = |number: usize| Id::from(format!("g{number}"));
        let count = groups.len();
        let groups = groups.into_iter().enumerate().map(|(number, (parent, title, direction))| {
            let mut group = Group::new(id(number));
            (group.label, group.direction) = (title.map(str::to_owned), direction);
            group.parent_id = Some(parent.index(2 * number + 1)).filter(|&parent| parent < number).map(id);
            group
        });
        graph.extras.groups = Some(groups.collect());
        let nodes = graph.nodes.as_mut().unwrap();
        for (node, home) in nodes.iter_mut().zip(homes) {
            node.extras.parent_id = Some(home.index(count + 1)).filter(|&home| home < count).map(id);
        }
        let ids: Vec<Id> = nodes.iter().map(|node| node.id.clone()).chain((0..count).map(id)).collect();
        for (([group, other], label), turn) in links.into_iter().zip([false, true]) {
            let (group, other) = (id(group.index(count)), other.get(&ids).clone());
            let mut edge = if turn { Edge::new(other, group) } else { Edge::new(group, other) };
            edge.label = label.map(str::to_owned);
            graph.edges.push(edge);
        }
        graph
    })
}

/// Each group gets three ports, and edges between them and any node.
fn with_group_ports(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = Graph> {
    let sides = proptest::collection::vec(select(vec![Side::Top, Side::Right, Side::Bottom, Side::Left]), 15);
    let links = proptest::collection::vec(any::<([Index; 3], bool)>(), 1..8);
    (graphs, sides, links, any::<bool>()).prop_map(|(mut graph, sides, links, is_ordered)| {
        let groups = graph.extras.groups.as_mut().unwrap();
        for (group, sides) in groups.iter_mut().zip(sides.chunks(3)) {
            let ports = sides.iter().zip(0..).map(|(&side, number)| {
                let mut port = Port::new(number, side);
                port.order = Some(-number).filter(|_| is_ordered);
                port
            });
            group.ports = Some(ports.collect());
        }
        let nodes = graph.nodes.as_ref().unwrap();
        for ([group, port, node], leaves) in links.into_iter().filter(|_| !nodes.is_empty()) {
            let (group, node) = (group.get(groups).id.clone(), node.get(nodes).id.clone());
            let mut edge = if leaves { Edge::new(group, node) } else { Edge::new(node, group) };
            *if leaves { &mut edge.extras.source_port } else { &mut edge.extras.target_port } =
                Some((port.index(3) as i64).into());
            graph.edges.push(edge);
        }
        graph
    })
}

fn box_of(group: &PlacedGroup) -> Rect {
    Rect::new(group.x, group.y, group.width, group.height)
}

/// How far a point is inside a box, or outside if negative.
fn depth([x, y]: Point, rect: Rect) -> f64 {
    (x - rect.x).min(y - rect.y).min(rect.x + rect.width - x).min(rect.y + rect.height - y)
}

fn is_within(inner: Rect, outer: Rect, margin: f64) -> bool {
    [[inner.x, inner.y], [inner.x + inner.width, inner.y + inner.height]]
        .iter()
        .all(|&corner| depth(corner, outer) >= margin - TOLERANCE)
}

fn border_crossings(points: &[Point], rect: Rect) -> usize {
    let steps = points.windows(2).flat_map(|pair| {
        let count = length(pair) as u32 + 1;
        (0..=count).map(move |step| {
            [0, 1].map(|axis| pair[0][axis] + (pair[1][axis] - pair[0][axis]) * f64::from(step) / f64::from(count))
        })
    });
    let sides: Vec<bool> =
        steps.map(|point| depth(point, rect)).filter(|depth| depth.abs() > 1.0).map(|depth| depth > 0.0).collect();
    sides.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

pub fn assert_groups_hold<S>(drawing: &Drawing<S>, lanes: &[Id]) {
    let nodes = drawing.nodes.iter().map(|node| (&node.id, node.extras.parent_id.as_ref(), rect(node)));
    let items: Vec<_> = nodes
        .chain(drawing.groups.iter().map(|group| (&group.id, group.extras.parent_id.as_ref(), box_of(group))))
        .collect();
    let parent = |id: &&Id| items.iter().find(|item| item.0 == *id).unwrap().1;
    let is_in = |id: &Id, group: &Id| std::iter::successors(parent(&id), parent).any(|around| around == group);
    pairs(&items)
        .filter(|(a, b)| a.1 == b.1)
        .for_each(|(a, b)| assert!(!overlap(a.2, b.2, [0.0; 2]), "{a:?} meets {b:?}"));
    for (place, group) in drawing.groups.iter().enumerate() {
        let own = box_of(group);
        assert!(
            is_within(own, drawing.bounds, 0.0)
                && drawing.groups[place..].iter().all(|later| Some(&later.id) != group.extras.parent_id.as_ref())
        );
        for member in items.iter().filter(|item| item.1 == Some(&group.id)) {
            assert!(is_within(member.2, own, 8.0), "{member:?} is not in {own:?}");
            assert!(group.label_box.is_none_or(|title| !overlap(title, member.2, [0.0; 2])));
        }
        assert_eq!(group.label.is_some(), group.label_box.is_some_and(|title| is_within(title, own, 0.0)));
        for edge in &drawing.edges {
            let ends = [(&edge.source, edge.points[0]), (&edge.target, edge.points[edge.points.len() - 1])];
            ends.iter()
                .filter(|end| *end.0 == group.id)
                .for_each(|&(_, point)| assert!(depth(point, own).abs() < 0.1, "{edge:?} is not on {own:?}"));
            assert!(
                group.label_box.is_none_or(|title| !pierces(&edge.points, title)),
                "{edge:?} crosses the title of {group:?}"
            );
            let must_cross = ends.iter().all(|end| *end.0 != group.id)
                && is_in(&edge.source, &group.id) != is_in(&edge.target, &group.id);
            assert!(
                lanes.contains(&group.id) || border_crossings(&edge.points, own) <= usize::from(must_cross),
                "{edge:?} and {group:?}"
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn groups_hold_with_ports_and_levels(graph in with_groups(with_ports(with_level_wishes(any_graphs(9).prop_map(with_areas)))), mut options in options(), with_path: bool, canvas in strategies::canvas(), work in strategies::work()) {
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        options.canvas = canvas;
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_ports_are_met(&graph, &drawing, options.edge_style);
        assert_groups_hold(&drawing, &[]);
        assert_eq!(drawing, haichi::flow(&graph, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn a_groups_ports_are_met_from_within_and_without(graph in with_group_ports(with_groups(with_ports(any_graphs(8).prop_map(with_areas)))), options in options(), work in strategies::work()) {
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_groups_hold(&drawing, &[]);
        for (group, sent) in drawing.groups.iter().map(|group| (group, graph.extras.groups.iter().flatten().find(|sent| sent.id == group.id).unwrap())) {
            let (ports, sent) = (&group.extras.ports, sent.ports.as_deref().unwrap());
            for edge in &drawing.edges {
                let ends = [(&edge.source, &edge.extras.source_port, edge.points[0]), (&edge.target, &edge.extras.target_port, edge.points[edge.points.len() - 1])];
                for (_, id, point) in ends.into_iter().filter(|end| *end.0 == group.id && end.1.is_some()) {
                    let port = ports.iter().find(|port| Some(&port.id) == id.as_ref()).unwrap();
                    assert!(length(&[point, [port.x, port.y]]) < 0.03, "{edge:?} misses {port:?}");
                }
            }
            for (port, sent) in ports.iter().zip(sent) {
                let gaps = [(Side::Top, port.y - group.y), (Side::Left, port.x - group.x), (Side::Bottom, group.y + group.height - port.y), (Side::Right, group.x + group.width - port.x)];
                assert!(gaps.iter().all(|&(side, gap)| if Some(side) == sent.side { gap.abs() < 0.03 } else { gap > 0.0 }), "{port:?} of {group:?}");
            }
            for (a, b) in pairs(&ports.iter().zip(sent).collect::<Vec<_>>()).filter(|(a, b)| a.0.side == b.0.side && a.1.order.is_some() && b.1.order.is_some()) {
                assert_eq!(a.1.order < b.1.order, a.0.x + a.0.y < b.0.x + b.0.y, "{a:?} and {b:?}");
            }
        }
    }

    #[test]
    fn groups_hold_with_any_look(graph in with_groups(with_look(any_graphs(9).prop_map(with_areas))), options in options(), work in strategies::work()) {
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_groups_hold(&drawing, &[]);
        roxmltree::Document::parse(&drawing.to_svg()).unwrap();
    }

    #[test]
    fn lanes_touch_and_span_the_drawing(graph in with_level_wishes(with_groups(any_graphs(10).prop_map(with_areas))), mut options in options(), with_path: bool, work in strategies::work()) {
        let outermost = graph.extras.groups.iter().flatten().filter(|group| group.parent_id.is_none());
        options.lanes = outermost.rev().take(3).map(|group| group.id.clone()).collect();
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_groups_hold(&drawing, &options.lanes);
        let lanes: Vec<Rect> = options.lanes.iter().map(|id| {
            let lane = box_of(drawing.groups.iter().find(|group| group.id == *id).unwrap());
            if matches!(options.direction, Direction::Down | Direction::Up) { lane } else { Rect::new(lane.y, lane.x, lane.height, lane.width) }
        }).collect();
        for pair in lanes.windows(2) {
            assert!((pair[0].x + pair[0].width - pair[1].x).abs() < TOLERANCE && (pair[0].y, pair[0].height) == (pair[1].y, pair[1].height), "{pair:?}");
        }
    }
}

/// From `"g:a,b h:c"`.
pub fn grouped(edges: &str, groups: &str) -> Graph {
    let mut graph = graph(edges);
    let groups = groups.split(' ').map(|group| group.split_once(':').unwrap());
    for (group, member) in
        groups.clone().flat_map(|(group, members)| members.split(',').map(move |member| (group, member)))
    {
        graph.nodes.iter_mut().flatten().find(|node| node.id.as_str() == member).unwrap().extras.parent_id =
            Some(group.into());
    }
    graph.extras.groups = Some(groups.map(|(id, _)| Group::new(id)).collect());
    graph
}

#[test]
fn members_are_ordered_to_suit_the_groups_around_them() {
    let drawing = layout(&grouped("a>f b>d c>e d>i e>h f>j", "one:a,b,c two:d,e,f three:h,i,j"), json!({}));
    assert_eq!(drawing.stats.crossings, 0);
    assert!(drawing.edges.iter().all(|edge| edge.points.len() == 2));
}

#[test]
fn a_group_has_its_own_direction_although_edges_reach_its_members() {
    let mut request = grouped("s>a a>b b>t", "g:a,b");
    request.extras.groups.as_mut().unwrap()[0].direction = Some(Direction::Right);
    let [s, a, b, t] = &layout(&request, json!({})).nodes[..] else { panic!() };
    assert!(s.y < a.y && a.y == b.y && b.y < t.y && a.x + a.width < b.x);
}

#[test]
fn the_label_of_an_edge_that_names_a_lane_is_on_the_part_that_is_drawn() {
    for (source, target) in [("shop", "pay"), ("pay", "shop"), ("bank", "order"), ("order", "bank")] {
        let mut request = grouped("order>pay", "bank:pay shop:order");
        let mut edge = Edge::new(source, target);
        edge.label = Some("reminds".to_owned());
        request.edges.push(edge);
        let drawing = layout(&request, json!({ "lanes": ["bank", "shop"], "edgeStyle": "orthogonal" }));
        assert!(pierces(&drawing.edges[1].points, drawing.edges[1].label_box.unwrap()), "{source} to {target}");
    }
}

#[test]
fn edges_that_pass_each_other_to_opposite_ports_of_their_group_share_no_line() {
    let ports = json!([{ "id": "p", "side": "bottom", "order": 0 }, { "id": "q", "side": "bottom", "order": 1 }]);
    let graph: Graph = from_json(json!({
        "groups": [{ "id": "g", "ports": [{ "id": "l", "side": "left" }, { "id": "r", "side": "right" }] }],
        "nodes": [{ "id": "a", "parentId": "g", "ports": ports }],
        "edges": [
            { "source": "a", "sourcePort": "p", "target": "g", "targetPort": "r" },
            { "source": "a", "sourcePort": "q", "target": "g", "targetPort": "l" },
        ],
    }));
    let options = FlowOptions::default();
    let drawing = haichi::flow(&graph, &options, unlimited()).unwrap();
    assert_sound(&graph, &drawing, options.edge_style);
    assert!(!run_together(&drawing.edges[0].points, &drawing.edges[1].points, 4.0));
    assert_eq!(drawing.stats.crossings, 1);
}

#[test]
fn edges_that_change_places_on_the_way_to_their_groups_ports_share_no_line() {
    let bottom = json!([{ "id": "p", "side": "bottom", "order": 0 }, { "id": "q", "side": "bottom", "order": 1 }]);
    let right = json!([{ "id": "upper", "side": "right", "order": 0 }, { "id": "lower", "side": "right", "order": 1 }]);
    let graph: Graph = from_json(json!({
        "groups": [{ "id": "g", "ports": right }],
        "nodes": [{ "id": "a", "parentId": "g", "ports": bottom }],
        "edges": [
            { "source": "a", "sourcePort": "p", "target": "g", "targetPort": "upper" },
            { "source": "a", "sourcePort": "q", "target": "g", "targetPort": "lower" },
        ],
    }));
    let drawing = layout(&graph, json!({}));
    assert!(!run_together(&drawing.edges[0].points, &drawing.edges[1].points, 0.5));
    assert_eq!(drawing.stats.crossings, 1);
}

#[test]
fn an_edge_into_a_lane_and_one_out_of_it_meet_its_border_apart() {
    for style in ["orthogonal", "straight", "curved"] {
        for [into, out] in [["a", "a"], ["a", "b"], ["b", "b"], ["c", "c"], ["c", "a"], ["b", "c"]] {
            let mut request = grouped("a>b a>c", "one:a,b two:c");
            request.edges.extend([Edge::new(into, "one"), Edge::new("one", out)]);
            let drawing = layout(&request, json!({ "lanes": ["one", "two"], "edgeStyle": style }));
            let ends = [*drawing.edges[2].points.last().unwrap(), drawing.edges[3].points[0]];
            assert!(length(&ends) >= 4.0, "{style}, from {into} and to {out}: {ends:?}");
        }
    }
}

#[test]
fn members_without_edges_form_a_block() {
    let nodes = Vec::from_iter((0..16).map(|id| json!({ "id": id, "width": 60, "height": 30, "parentId": "g" })));
    let group = &layout(&from_json(json!({ "nodes": nodes, "groups": [{ "id": "g" }] })), json!({})).groups[0];
    assert!((1.0..4.0).contains(&(group.width / group.height)), "{group:?}");
}

#[test]
fn groups_within_each_other_are_flattened() {
    let nodes =
        json!([{ "id": "a", "parentId": "b" }, { "id": "b", "parentId": "a" }, { "id": "c", "parentId": "nowhere" }]);
    let drawing = layout(&from_json(json!({ "nodes": nodes })), json!({}));
    assert!(drawing.groups.is_empty() && drawing.warnings[0].code == WarningCode::GroupsFlattened);
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let groups = (0..5000).map(|number: i64| json!({ "id": number, "parentId": (number > 0).then_some(number - 1) }));
    let request = json!({ "groups": Vec::from_iter(groups), "nodes": [{ "id": "a", "parentId": 4999 }, { "id": "b" }], "edges": [{ "source": "a", "target": "b" }] });
    let drawing = layout(&from_json(request), json!({}));
    assert_eq!((drawing.groups.len(), drawing.edges[0].points.len()), (5000, 2));
}
