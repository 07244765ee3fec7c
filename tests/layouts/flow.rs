use haichi::{
    Budget, Direction, Drawing, EdgeKind, ErrorCode, FlowOptions, FlowStats, Graph, Id, RoutedEdge, WarningCode,
};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::geometry::*;
use crate::support::rules::{assert_sound, has_area};
use crate::support::*;

const METHODS: [&str; 2] = ["layered", "partition"];

pub fn layout(graph: &Graph, options: Value) -> Drawing<FlowStats> {
    haichi::flow(graph, &from_json(options), unlimited()).unwrap()
}

pub fn reached<'a>(graph: &'a Graph, start: &'a Id) -> Vec<&'a Id> {
    let mut reached = vec![start];
    while let Some(edge) =
        graph.edges.iter().find(|edge| reached.contains(&&edge.source) && !reached.contains(&&edge.target))
    {
        reached.push(&edge.target);
    }
    reached
}

/// A path from the first edge's source, always along the first edge that leads somewhere new.
pub fn some_path(graph: &Graph) -> Vec<Id> {
    let mut path: Vec<Id> = graph.edges.iter().take(1).map(|edge| edge.source.clone()).collect();
    while let Some(edge) =
        graph.edges.iter().find(|edge| Some(&edge.source) == path.last() && !path.contains(&edge.target))
    {
        path.push(edge.target.clone());
    }
    path
}

pub fn options() -> impl Strategy<Value = FlowOptions> {
    let merge = proptest::sample::select(vec!["auto", "auto", "always", "never"]);
    (strategies::style(), proptest::sample::select(&METHODS[..]), merge, any::<[bool; 3]>()).prop_map(
        |(mut options, method, merge, [bundle, keep_order, outside])| {
            options["merge"] = merge.into();
            options["backEdges"] = outside.then_some("outside").into();
            (options["method"], options["bundle"], options["keepOrder"]) =
                (method.into(), bundle.into(), keep_order.into());
            from_json(options)
        },
    )
}

pub fn assert_kinds_are_true(graph: &Graph, drawing: &Drawing<FlowStats>, options: &FlowOptions) {
    let boxes = boxes_pointing_down(drawing, options.direction);
    pairs(&boxes)
        .for_each(|(a, b)| assert!(!overlap(*a, *b, [options.node_gap, options.level_gap]), "{a:?} is too near {b:?}"));
    for edge in &drawing.edges {
        let [source, target] = [&edge.source, &edge.target].map(|id| centre(boxes[index(drawing, id)])[1]);
        match edge.kind.unwrap() {
            EdgeKind::Forward => assert!(source < target),
            EdgeKind::Back => {
                assert!(source > target && !edge.main && reached(graph, &edge.target).contains(&&edge.source))
            }
            _ => assert_eq!(edge.source, edge.target),
        }
    }
}

/// The pairs of edges from one node that leave it, or have their targets on one level, against their `order`.
fn broken_orders(graph: &Graph, drawing: &Drawing<FlowStats>, direction: Direction) -> usize {
    let (boxes, edges) =
        (boxes_pointing_down(drawing, direction), Vec::from_iter(graph.edges.iter().zip(&drawing.edges)));
    let ordered = pairs(&edges)
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .filter(|(a, b)| a.0.source == b.0.source && a.0.order < b.0.order);
    let is_broken = |&(&(_, left), &(_, right)): &(&(_, &RoutedEdge), &(_, &RoutedEdge))| {
        let [first, second] = [left, right].map(|edge| centre(boxes[index(drawing, &edge.target)]));
        // Edges that leave by one side show their order where they turn.
        let [start, other_start] = [left, right].map(|edge| {
            let [first, second] = [0, 1].map(|place| pointing_down(edge.points[place], direction));
            if first[1] == second[1] { second[0] } else { first[0] }
        });
        start > other_start || (first[1] - second[1]).abs() <= TOLERANCE && first[0] > second[0]
    };
    ordered.filter(is_broken).count()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn drawings_are_sound(graph in strategies::any_graphs(16), mut options in options(), with_path: bool, work in strategies::work()) {
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_kinds_are_true(&graph, &drawing, &options);
        assert_eq!(drawing.edges.iter().filter(|edge| edge.main).count(), options.main_path.len().saturating_sub(1));
        // A node without a size has but one port.
        if drawing.nodes.iter().all(has_area) {
            pairs(&drawing.edges).for_each(|(a, b)| assert_ne!(a.points, b.points, "one edge hides another"));
        }
        assert_eq!(drawing, haichi::flow(&graph, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn crossings_are_counted(graph in strategies::any_graphs(14).prop_map(strategies::with_areas), mut options in options()) {
        options.bundle = Some(false);
        let drawing = haichi::flow(&graph, &options, unlimited()).unwrap();
        let lines: Vec<_> = drawing.edges.iter().map(|edge| trace(&edge.path)).collect();
        let counted: usize = pairs(&lines).map(|(a, b)| crossings(a, b)).sum();
        let crossing: Vec<_> = pairs(&drawing.edges).filter(|(a, b)| crossings(&trace(&a.path), &trace(&b.path)) > 0).map(|(a, b)| (&a.path, &b.path)).collect();
        assert_eq!(drawing.stats.crossings, counted as u64, "these cross: {crossing:?}");
    }

    #[test]
    fn consistent_orders_are_all_kept(mut graph in strategies::acyclic_graphs(12), places in Just(Vec::from_iter(0..12i64)).prop_shuffle(), mut options in options(), work in strategies::work()) {
        // One order of all nodes gives constraints that cannot contradict each other.
        for edge in &mut graph.edges {
            edge.order = Some(10 * places[edge.target.as_integer().unwrap() as usize] - 50);
        }
        options.keep_order = false;
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert!(drawing.warnings.is_empty(), "{:?}", drawing.warnings);
        assert_eq!(broken_orders(&graph, &drawing, options.direction), 0);
    }

    #[test]
    fn a_conflict_is_warned_of_and_costs_only_the_constraints_that_it_names(mut graph in strategies::acyclic_graphs(12).prop_map(strategies::with_areas), method in proptest::sample::select(&METHODS[..])) {
        graph.edges.iter_mut().zip(0..).for_each(|(edge, place)| edge.order = Some(place));
        // Edges that share a diamond's corner do not show their order there.
        graph.nodes.iter_mut().flatten().for_each(|node| node.shape = None);
        let drawing = layout(&graph, json!({ "method": method, "bundle": false, "merge": "never" }));
        let broken = broken_orders(&graph, &drawing, Direction::Down);
        assert_eq!(broken > 0, drawing.warnings.iter().any(|warning| warning.code == WarningCode::OrderConflict));
        // The first two edges have no earlier ones to give way to.
        let first_two = Graph::new(graph.nodes.clone().unwrap(), graph.edges.iter().take(2).cloned().collect());
        assert_eq!(broken_orders(&first_two, &drawing, Direction::Down), 0);
    }

    #[test]
    fn a_bundle_is_complete(graph in strategies::acyclic_graphs(10), method in proptest::sample::select(&METHODS[..])) {
        let drawing = layout(&graph, json!({ "method": method, "bundle": true }));
        for edge in drawing.edges.iter().filter(|edge| edge.bundle.is_some()) {
            let bundle: Vec<_> = drawing.edges.iter().filter(|other| other.bundle == edge.bundle).collect();
            let sources = bundle.iter().filter(|other| other.target == edge.target).count();
            let targets = bundle.iter().filter(|other| other.source == edge.source).count();
            assert!(sources >= 2 && targets >= 2 && sources * targets == bundle.len());
            assert!(bundle.iter().all(|other| other.junction == edge.junction));
        }
        // No two nodes still point to the same two without a bundle. A repeated edge never joins one.
        let is_first = |place: usize| {
            let edge = &drawing.edges[place];
            drawing.edges[..place].iter().all(|other| other.label.is_some() || (&other.source, &other.target) != (&edge.source, &edge.target))
        };
        let free: Vec<_> = drawing.edges.iter().enumerate().filter(|&(place, edge)| edge.bundle.is_none() && edge.label.is_none() && is_first(place)).map(|(_, edge)| (&edge.source, &edge.target)).collect();
        for (a, b) in pairs(&free).filter(|(a, b)| a.0 != b.0 && a.1 != b.1) {
            assert!(!(free.contains(&(a.0, b.1)) && free.contains(&(b.0, a.1))), "{a:?} and {b:?} could be bundled");
        }
    }
}

#[test]
fn the_main_path_s_ends_are_alone_at_the_top_and_the_bottom() {
    for method in METHODS {
        let drawing =
            layout(&graph("a>b s>a a>z b>c c>d d>a z>x x>s"), json!({ "method": method, "mainPath": ["s", "a", "z"] }));
        let y = |id: &str| drawing.nodes[index(&drawing, &id.into())].y;
        assert!(["a", "b", "c", "d", "x"].iter().all(|id| y("s") < y(id) && y(id) < y("z")), "{method}");
    }
}

#[test]
fn a_main_path_may_end_on_a_cycle() {
    for method in METHODS {
        let drawing = layout(&graph("s>z z>x x>z"), json!({ "method": method, "mainPath": ["s", "z"] }));
        let kinds: Vec<_> = drawing.edges.iter().map(|edge| edge.kind.unwrap()).collect();
        assert_eq!(kinds, [EdgeKind::Forward, EdgeKind::Back, EdgeKind::Forward], "{method}");
    }
}

#[test]
fn the_earlier_edge_wins_a_conflict_of_order() {
    for method in METHODS {
        let drawing =
            layout(&graph("p>a p>b q>b q>a"), json!({ "method": method, "keepOrder": true, "bundle": false }));
        assert!(x_of(&drawing, "a") < x_of(&drawing, "b"));
        assert!(
            drawing.warnings[0].code == WarningCode::OrderConflict
                && drawing.warnings[0].pointer.as_deref() == Some("/edges/3")
        );
    }
}

#[test]
fn constraints_about_order_win_over_a_bundle() {
    for method in METHODS {
        let mut request = graph("p>u p>v p>w q>u q>w");
        let bundled = |drawing: &Drawing<FlowStats>| drawing.edges.iter().filter(|edge| edge.bundle.is_some()).count();
        assert_eq!(bundled(&layout(&request, json!({ "method": method, "bundle": true }))), 4);
        request.edges.iter_mut().zip(0..3).for_each(|(edge, order)| edge.order = Some(order));
        let drawing = layout(&request, json!({ "method": method, "bundle": true }));
        assert_eq!(
            (bundled(&drawing), drawing.warnings.len(), broken_orders(&request, &drawing, Direction::Down)),
            (0, 0, 0)
        );
    }
}

#[test]
fn a_cycle_with_no_way_in_is_entered_at_its_first_node() {
    let drawing = layout(&graph("c>d d>c a>b b>a b>d"), json!({}));
    let back = drawing.edges.iter().filter(|edge| edge.kind == Some(EdgeKind::Back)).map(|edge| edge.target.as_str());
    assert_eq!(back.collect::<Vec<_>>(), ["d", "a"]);
}

#[test]
fn partition_shares_out_the_canvas() {
    let drawing = layout(
        &graph("s>a s>b s>c a>z b>z c>z"),
        json!({ "method": "partition", "canvas": { "width": 601, "height": 601 } }),
    );
    assert_eq!(["a", "b", "c", "s", "z"].map(|id| x_of(&drawing, id)), [30.0, 230.0, 430.0, 230.0, 230.0]);
    assert!((drawing.nodes[4].y - 400.0).abs() < 0.05 && drawing.stats.scale == Some(1.0));
    let cramped =
        layout(&graph("s>a s>b s>c"), json!({ "method": "partition", "canvas": { "width": 110, "height": 600 } }));
    assert_eq!((cramped.bounds.width, cramped.stats.scale), (220.0, Some(0.5)));
}

#[test]
fn partition_puts_branches_on_both_sides_and_back_edges_on_the_flanks() {
    let drawing =
        layout(&graph("s>m s>a s>b a>z b>z m>z m>s"), json!({ "method": "partition", "mainPath": ["s", "m", "z"] }));
    assert!(x_of(&drawing, "b") < x_of(&drawing, "m") && x_of(&drawing, "m") < x_of(&drawing, "a"));
    assert!(
        drawing.edges[6]
            .points
            .iter()
            .any(|point| point[0] < x_of(&drawing, "b") - 30.0 || point[0] > x_of(&drawing, "a") + 30.0)
    );
}

#[test]
fn a_broken_main_path_is_refused() {
    for (path, code, place) in [
        (["a", "c"], ErrorCode::BrokenMainPath, 1),
        (["x", "a"], ErrorCode::UnknownId, 0),
        (["c", "c"], ErrorCode::BrokenMainPath, 1),
    ] {
        let error =
            haichi::flow(&graph("a>b b>c c>c"), &from_json(json!({ "mainPath": path })), unlimited()).unwrap_err();
        assert_eq!((error.code, error.pointer), (code, Some(format!("/options/mainPath/{place}"))));
    }
}

#[test]
fn a_long_cycle_needs_no_stack() {
    for method in METHODS {
        let drawing =
            layout(&numbered((0..30_000).map(|node| (node, (node + 1) % 30_000))), json!({ "method": method }));
        assert_eq!((drawing.edges[29_999].kind, drawing.stats.crossings), (Some(EdgeKind::Back), 0));
    }
}
