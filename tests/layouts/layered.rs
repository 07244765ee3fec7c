//! What flow's `layered` promises beyond a sound drawing.

use haichi::{Budget, Direction, Drawing, EdgeKind, FlowOptions, FlowStats, Graph, Shape, Size, WarningCode};
use proptest::prelude::*;
use serde_json::json;

use crate::flow::{assert_kinds_are_true, layout, some_path};
use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::*;

fn has_warning(drawing: &Drawing<FlowStats>, code: WarningCode) -> bool {
    drawing.warnings.iter().any(|warning| warning.code == code)
}

/// How far the main path's nodes and routes spread sideways.
fn main_path_spread(drawing: &Drawing<FlowStats>, direction: Direction) -> f64 {
    let main = drawing.edges.iter().filter(|edge| edge.main);
    let ends = main.clone().flat_map(|edge| [&edge.source, &edge.target]);
    let points = ends
        .map(|id| centre(rect(&drawing.nodes[index(drawing, id)])))
        .chain(main.flat_map(|edge| edge.points.clone()));
    let xs: Vec<f64> = points.map(|point| pointing_down(point, direction)[0]).collect();
    pairs(&xs).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max)
}

/// The fewest crossings between two levels of four, over all orders of both.
fn fewest_crossings(edges: &[(usize, usize)]) -> usize {
    let codes = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let orders: Vec<[i32; 4]> = codes.filter(|places| pairs(places).all(|(a, b)| a != b)).collect();
    let count = |top: &[i32; 4], bottom: &[i32; 4]| {
        pairs(edges).filter(|(a, b)| (top[a.0] - top[b.0]) * (bottom[a.1] - bottom[b.1]) < 0).count()
    };
    orders.iter().flat_map(|top| orders.iter().map(|bottom| count(top, bottom))).min().unwrap()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_main_path_is_one_straight_line(graph in strategies::any_graphs(16), mut style in strategies::style(), [keep_order, bundle, outside]: [bool; 3], work in strategies::work()) {
        (style["keepOrder"], style["bundle"]) = (keep_order.into(), bundle.into());
        (style["mainPath"], style["backEdges"]) = (json!(some_path(&graph)), if outside { "outside" } else { "near" }.into());
        let options: FlowOptions = from_json(style);
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert!(main_path_spread(&drawing, options.direction) <= TOLERANCE);
    }

    #[test]
    fn two_levels_get_the_fewest_crossings(edges in proptest::collection::btree_set((0..4usize, 0..4usize), 1..13)) {
        let edges = Vec::from_iter(edges);
        let drawing = layout(&numbered(edges.iter().map(|&(top, bottom)| (top, 4 + bottom))), json!({ "edgeStyle": "straight" }));
        assert_eq!(drawing.stats.crossings, fewest_crossings(&edges) as u64);
    }

    #[test]
    fn a_forest_keeps_the_request_s_order(forest in strategies::forests(25)) {
        let drawing = layout(&forest, json!({}));
        assert_eq!(drawing.stats.crossings, 0);
        for (a, b) in pairs(&drawing.edges).filter(|(a, b)| a.source == b.source) {
            assert!(x_of(&drawing, a.target.as_str()) < x_of(&drawing, b.target.as_str()));
        }
    }

    #[test]
    fn outside_back_edges_pass_beyond_the_nodes_between_their_ends(graph in strategies::any_graphs(12)) {
        let drawing = layout(&graph, json!({ "backEdges": "outside" }));
        for edge in drawing.edges.iter().filter(|edge| edge.kind == Some(EdgeKind::Back)) {
            let neighbours = drawing.edges.iter().filter(|other| [&other.source, &other.target].iter().any(|&end| *end == edge.source || *end == edge.target));
            let boxes: Vec<_> = neighbours.flat_map(|other| [&other.source, &other.target]).map(|id| rect(&drawing.nodes[index(&drawing, id)])).collect();
            assert!(edge.points.iter().any(|&[x, _]| boxes.iter().all(|rect| x < rect.x) || boxes.iter().all(|rect| x > rect.x + rect.width)));
        }
    }

    #[test]
    fn a_canvas_keeps_the_drawing_sound(graph in strategies::any_graphs(20), style in strategies::style(), [width, height] in [60.0..1200.0, 60.0..900.0], [with_path, bundle, outside]: [bool; 3], work in strategies::work()) {
        let mut options: FlowOptions = from_json(style);
        options.main_path = if with_path { some_path(&graph) } else { Vec::new() };
        (options.bundle, options.back_edges) = (Some(bundle), outside.then_some(haichi::BackEdges::Outside));
        options.canvas = Some(Size::new(width, height));
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_eq!(drawing.stats.scale, Some((width / drawing.bounds.width).min(height / drawing.bounds.height).min(1.0)));
        let is_straight = main_path_spread(&drawing, options.direction) <= TOLERANCE;
        let boxes = boxes_pointing_down(&drawing, options.direction);
        pairs(&boxes).for_each(|(a, b)| assert!(!overlap(*a, *b, [options.node_gap, options.level_gap]), "{a:?} is too near {b:?}"));
        assert!(is_straight || has_warning(&drawing, WarningCode::MainPathFolded));
    }

    #[test]
    fn a_canvas_never_lowers_the_zoom(graph in strategies::any_graphs(10), style in strategies::style(), [width, height] in [60.0..600.0, 60.0..500.0]) {
        let mut options: FlowOptions = from_json(style);
        let plain = haichi::flow(&graph, &options, unlimited()).unwrap().bounds;
        options.canvas = Some(Size::new(width, height));
        let fitted = haichi::flow(&graph, &options, unlimited()).unwrap().bounds;
        // Drawings are packed in whole units.
        let zoom = |bounds: haichi::Rect| (width / bounds.width.ceil()).min(height / bounds.height.ceil()).min(1.0);
        assert!(zoom(fitted) >= zoom(plain), "{fitted:?} for {plain:?}");
    }
}

#[test]
fn larger_graphs_are_sound_at_every_effort() {
    let large = strategies::any_graphs(100)
        .prop_filter("large", |graph| graph.edges.len() > 80 && graph.nodes.iter().flatten().count() > 50);
    for (number, (graph, mut style)) in samples((large, strategies::style()), 6).into_iter().enumerate() {
        if number % 2 == 0 {
            style["mainPath"] = json!(some_path(&graph));
        }
        // The best effort searches for as long as it may, so counted work ends it.
        for (effort, work) in [("fast", u64::MAX), ("normal", u64::MAX), ("best", 3_000_000)] {
            style["effort"] = effort.into();
            let options: FlowOptions = from_json(style.clone());
            let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
            assert_sound(&graph, &drawing, options.edge_style);
            assert_kinds_are_true(&graph, &drawing, &options);
            assert!(main_path_spread(&drawing, options.direction) <= TOLERANCE, "graph {number}, {effort}");
            assert!(effort == "best" || !drawing.stats.budget_exhausted, "graph {number}, {effort}");
        }
    }
}

#[test]
fn a_merge_sits_below_its_split() {
    let drawing = layout(&graph("s>a s>b s>c c>d a>z b>z d>z"), json!({}));
    assert_eq!(x_of(&drawing, "s"), x_of(&drawing, "z"));
}

#[test]
fn the_main_path_runs_between_its_branches() {
    let drawing = layout(&graph("s>m s>a s>b s>c s>d m>z a>z b>z c>z d>z"), json!({ "mainPath": ["s", "m", "z"] }));
    assert!((x_of(&drawing, "m") / drawing.bounds.width - 0.5).abs() < 0.2);
}

#[test]
fn a_decision_s_edges_use_its_corners() {
    let mut chart = graph("s>q q>yes q>no yes>z no>z");
    chart.nodes.as_mut().unwrap()[1].shape = Some(Shape::Diamond);
    let drawing = layout(&chart, json!({ "mainPath": ["s", "q", "yes", "z"] }));
    let [x, y] = centre(rect(&drawing.nodes[1]));
    let corner = |point: &[f64; 2]| [(point[0] - x).abs(), point[1] - y];
    assert_eq!(corner(drawing.edges[0].points.last().unwrap()), [0.0, -15.0]);
    assert_eq!([1, 2].map(|edge| corner(&drawing.edges[edge].points[0])), [[0.0, 15.0], [30.0, 0.0]]);
}

#[test]
fn edges_keep_off_the_round_corners_of_a_box() {
    let mut fan = numbered((1..9).map(|leaf| (0, leaf)));
    fan.nodes = Some((0..9).map(|id| sized(id, 68.0, 40.0)).collect());
    fan.nodes.as_mut().unwrap()[0].shape = Some(Shape::Rounded);
    assert!(layout(&fan, json!({})).edges.iter().all(|edge| edge.points[0][1] >= 39.0));
}

#[test]
fn components_stand_side_by_side() {
    let drawing = layout(&graph("a>b a>c x>y y>z"), json!({}));
    let corners: Vec<_> = drawing.nodes.iter().map(|node| [node.x, node.y]).collect();
    assert_eq!(corners, [[40.0, 0.0], [0.0, 70.0], [80.0, 70.0], [170.0, 0.0], [170.0, 70.0], [170.0, 140.0]]);
}

#[test]
fn a_canvas_wraps_a_fan_and_folds_a_chain() {
    let canvas = json!({ "width": 600, "height": 500 });
    let fan = layout(&numbered((1..=24).map(|leaf| (0, leaf))), json!({ "canvas": canvas }));
    assert_eq!((fan.stats.scale, fan.stats.crossings), (Some(1.0), 0));
    let chain = numbered((0..24).map(|node| (node, node + 1)));
    let folded = layout(&chain, json!({ "canvas": canvas, "mainPath": some_path(&chain) }));
    assert!(folded.stats.scale == Some(1.0) && has_warning(&folded, WarningCode::MainPathFolded));
}

#[test]
fn small_components_fill_the_room_beside_a_tall_one() {
    let mut request = graph("a>b b>c c>d d>e e>f");
    request.nodes.as_mut().unwrap().extend((0..20).map(|id| sized(id, 60.0, 30.0)));
    assert_eq!(layout(&request, json!({ "canvas": { "width": 420, "height": 380 } })).stats.scale, Some(1.0));
}

#[test]
fn a_leaf_does_not_swap_the_branches_above_it() {
    for edges in ["s>a s>b a>z b>z a>leaf", "r>s s>a s>b a>x x>z b>z x>leaf q>z", "s>a s>b b>leaf a>z b>z"] {
        let drawing = layout(&graph(edges), json!({}));
        assert!(x_of(&drawing, "a") < x_of(&drawing, "b") && drawing.stats.crossings == 0, "{edges}");
    }
}

#[test]
fn a_fixed_effort_ends_by_itself_and_more_gives_fewer_crossings() {
    let tangle = numbered((1..60).flat_map(|node| [(node * 37 % 61 % node, node), (node * 23 % 59 % node, node)]));
    let stats = |effort: &str, work: u64| {
        haichi::flow(&tangle, &from_json(json!({ "effort": effort, "edgeStyle": "straight" })), Budget::work(work))
            .unwrap()
            .stats
    };
    let [first, fast, normal, best] =
        [stats("normal", 0), stats("fast", u64::MAX), stats("normal", u64::MAX), stats("best", 40_000_000)];
    assert!([&best, &normal, &fast, &first].is_sorted_by(|a, b| a.crossings < b.crossings));
    assert_eq!([first, fast, normal, best].map(|stats| stats.budget_exhausted), [true, false, false, true]);
}

#[test]
fn partition_warns_that_it_has_no_near_back_edges() {
    let cycle: Graph = graph("a>b b>a");
    assert!(has_warning(
        &layout(&cycle, json!({ "method": "partition", "backEdges": "near" })),
        WarningCode::OptionIgnored
    ));
    assert!(layout(&cycle, json!({ "backEdges": "near" })).warnings.is_empty());
}
