//! What makes a flow easy to read: ends that cannot be mistaken, merged edges, and few bends.

use haichi::{Budget, Drawing, EdgeStyle, FlowStats, Graph, Merge, Node, Point, RoutedEdge, Shape};
use proptest::prelude::*;
use serde_json::json;

use crate::flow::{layout, options, some_path};
use crate::groups::with_groups;
use crate::support::geometry::*;
use crate::support::rules::{assert_sound, assert_unambiguous};
use crate::support::strategies::{any_graphs, with_level_wishes, with_ports};
use crate::support::*;

/// Dense enough that sides get crowded, with measured nodes and edges of two kinds.
fn crowded_graphs() -> impl Strategy<Value = Graph> {
    (any_graphs(12), 2..12i64, proptest::collection::vec(proptest::bool::weighted(0.2), 24)).prop_map(
        |(mut graph, hubs, dashed)| {
            graph.nodes.iter_mut().flatten().for_each(|node| (node.width, node.height) = (None, None));
            for (edge, is_dashed) in graph.edges.iter_mut().zip(dashed) {
                edge.target = (edge.target.as_integer().unwrap() % hubs).into();
                edge.class = is_dashed.then(|| "dashed".to_owned());
            }
            graph
        },
    )
}

fn shaped(mut graph: Graph, id: &str, shape: Shape) -> Graph {
    graph.nodes.iter_mut().flatten().filter(|node| node.id == id.into()).for_each(|node| node.shape = Some(shape));
    graph
}

fn bends(drawing: &Drawing<FlowStats>) -> Vec<usize> {
    drawing.edges.iter().map(|edge| edge.points.len() - 2).collect()
}

fn tips(drawing: &Drawing<FlowStats>) -> usize {
    let mut tips: Vec<Point> = drawing.edges.iter().map(|edge| edge.points[edge.points.len() - 1]).collect();
    tips.sort_by(|a, b| a.partial_cmp(b).unwrap());
    tips.dedup();
    tips.len()
}

/// Which segments of `edge` another runs along.
fn shared_segments(edge: &RoutedEdge, other: &RoutedEdge) -> Vec<usize> {
    (0..edge.points.len() - 1).filter(|&at| run_together(&edge.points[at..at + 2], &other.points, 0.5)).collect()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_drawing_is_ambiguous(graph in with_level_wishes(crowded_graphs()), mut options in options(), with_path: bool, canvas in strategies::canvas(), work in strategies::work()) {
        (options.main_path, options.canvas) = (if with_path { some_path(&graph) } else { Vec::new() }, canvas);
        let drawing = haichi::flow(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        assert_unambiguous(&drawing);
    }

    #[test]
    fn no_grouped_drawing_is_ambiguous(mut graph in with_groups(crowded_graphs()), options in options()) {
        // A group has the size of its members, whatever meets it.
        graph.edges.retain(|edge| edge.source.as_integer().and(edge.target.as_integer()).is_some());
        assert_unambiguous(&haichi::flow(&graph, &options, unlimited()).unwrap());
    }

    #[test]
    fn no_edge_of_a_port_passes_through_a_label(graph in with_ports(crowded_graphs()), options in options()) {
        let drawing = haichi::flow(&graph, &options, unlimited()).unwrap();
        for (a, b) in pairs(&drawing.edges).flat_map(|(a, b)| [(a, b), (b, a)]) {
            assert!(a.label_box.is_none_or(|label| !pierces(&b.points, label)), "{b:?} runs through the label of {a:?}");
        }
    }

    #[test]
    fn a_trunk_suggests_no_other_edge(graph in crowded_graphs(), mut options in options()) {
        (options.bundle, options.edge_style) = (Some(false), EdgeStyle::Orthogonal);
        let drawing = haichi::flow(&graph, &options, unlimited()).unwrap();
        for (place, edge) in drawing.edges.iter().enumerate() {
            let (mut last_of_source, mut first_of_target) = (0, usize::MAX);
            for (_, other) in drawing.edges.iter().enumerate().filter(|&(other, _)| other != place) {
                for segment in shared_segments(edge, other) {
                    assert!(options.merge != Merge::Never && edge.class == other.class, "{edge:?} merges with {other:?}");
                    assert!(edge.source == other.source || edge.target == other.target, "{edge:?} runs along {other:?}");
                    if edge.target != other.target {
                        last_of_source = last_of_source.max(segment);
                    } else if edge.source != other.source {
                        first_of_target = first_of_target.min(segment);
                    }
                }
            }
            assert!(last_of_source <= first_of_target, "{edge:?} leads from its target's trunk into its source's");
        }
    }
}

#[test]
fn tips_that_do_not_fit_merge_or_make_their_node_wider() {
    let mut request = numbered((1..=8).map(|source| (source, 0)));
    let width = |drawing: &Drawing<FlowStats>| drawing.nodes[index(drawing, &0.into())].width;
    let [auto, never] = ["auto", "never"].map(|merge| layout(&request, json!({ "merge": merge })));
    assert_eq!((tips(&auto), width(&auto), tips(&never), width(&never)), (1, 40.0, 8, 68.0));
    request.nodes = Some((0..=8).map(|id| if id == 0 { sized(0, 100.0, 30.0) } else { Node::new(id) }).collect());
    assert_eq!(["auto", "always"].map(|merge| tips(&layout(&request, json!({ "merge": merge })))), [8, 1]);
    request.nodes.as_mut().unwrap()[0].width = Some(30.0);
    assert_eq!(width(&layout(&request, json!({ "merge": "never" }))), 30.0);
}

#[test]
fn long_edges_join_their_trunk_early() {
    let drawing = layout(&graph("a>b b>c c>d d>z a>z b>z"), json!({ "merge": "always" }));
    assert!(run_together(&drawing.edges[4].points, &drawing.edges[5].points, 100.0));
}

#[test]
fn an_even_decision_is_symmetric_with_one_bend_in_each_branch() {
    let mut request = shaped(graph("s>c c>l c>r l>z r>z"), "c", Shape::Diamond);
    (request.edges[1].label, request.edges[2].label) = (Some("no".into()), Some("yes".into()));
    let drawing = layout(&request, json!({}));
    let x = |id: &str| x_of(&drawing, id);
    assert_eq!((bends(&drawing), x("c") - x("l"), x("z")), (vec![0, 1, 1, 1, 1], x("r") - x("c"), x("c")));
}

#[test]
fn a_loop_returns_to_a_free_corner() {
    let mut request = shaped(graph("s>c c>body body>c c>z"), "c", Shape::Diamond);
    (request.edges[1].label, request.edges[3].label) = (Some("yes".into()), Some("no".into()));
    let drawing = layout(&request, json!({}));
    assert_unambiguous(&drawing);
    assert_eq!((bends(&drawing), x_of(&drawing, "body")), (vec![0, 0, 2, 1], x_of(&drawing, "c")));
}

#[test]
fn a_side_chain_stands_in_one_column() {
    let mut request = graph("s>a a>b b>c c>z s>p p>q q>r r>z");
    request
        .nodes
        .iter_mut()
        .flatten()
        .zip([60, 200, 40, 120].into_iter().cycle())
        .for_each(|(node, width)| node.width = Some(width.into()));
    let drawing = layout(&request, json!({}));
    for chain in [["a", "b", "c"], ["p", "q", "r"]] {
        assert_eq!(chain.map(|id| x_of(&drawing, id)), [x_of(&drawing, chain[0]); 3]);
    }
}

#[test]
fn opposite_edges_rank_by_distance_and_run_as_pairs() {
    let drawing = layout(&graph("s>a a>s a>b b>a b>c c>b c>z z>c a>p p>a p>q q>p q>z z>q"), json!({}));
    let y = |id: &str| drawing.nodes[index(&drawing, &id.into())].y;
    assert_eq!(["s", "a", "b", "p", "c", "q", "z"].map(y), [0.0, 70.0, 140.0, 140.0, 210.0, 210.0, 280.0]);
    let [down, up] = [0, 1].map(|edge| &drawing.edges[edge].points);
    assert_eq!((down.len(), up.len(), down[0][0].midpoint(up[0][0])), (2, 2, x_of(&drawing, "s")));
}

#[test]
fn a_curve_with_nothing_in_its_way_is_a_line() {
    for shape in [Shape::Box, Shape::Ellipse] {
        let drawing = layout(&shaped(graph("a>b a>c a>d"), "a", shape), json!({ "edgeStyle": "curved" }));
        assert_eq!(bends(&drawing), [0; 3], "{shape:?}");
    }
}

#[test]
fn crowded_links_of_a_hierarchy_share_their_tips() {
    let edges: String = (0..9).map(|parent| format!("root>p{parent} p{parent}>child ")).collect();
    assert_unambiguous(&haichi::hierarchy(&graph(&edges), &Default::default(), unlimited()).unwrap());
}
