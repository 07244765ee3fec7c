use haichi::{
    Budget, Drawing, Edge, EdgeKind, ErrorCode, Graph, HierarchyMethod, HierarchyOptions, HierarchyStats, Id,
    WarningCode,
};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::geometry::*;
use crate::support::rules::assert_sound;
use crate::support::*;

fn layout(graph: &Graph, options: Value) -> Drawing<HierarchyStats> {
    haichi::hierarchy(graph, &from_json(options), unlimited()).unwrap()
}

fn methods() -> impl Strategy<Value = HierarchyMethod> {
    proptest::sample::select(vec![
        HierarchyMethod::Search,
        HierarchyMethod::Search,
        HierarchyMethod::Cluster,
        HierarchyMethod::Fixed,
    ])
}

fn ids(drawing: &Drawing<HierarchyStats>) -> String {
    drawing
        .nodes
        .iter()
        .map(|node| format!("{}{}", node.id, "+".repeat(node.hidden_children.unwrap())))
        .collect::<Vec<_>>()
        .join(" ")
}

fn tree_parent<'a>(drawing: &'a Drawing<HierarchyStats>, child: &Id) -> Option<&'a Id> {
    drawing
        .edges
        .iter()
        .find(|edge| edge.target == *child && edge.kind == Some(EdgeKind::Tree))
        .map(|edge| &edge.source)
}

/// The least link length over all orders of the edges, which decide both the tree parents and the children's order.
fn shortest_links(graph: &mut Graph, settled: usize) -> f64 {
    let lengths = (settled..graph.edges.len()).map(|next| {
        graph.edges.swap(settled, next);
        let least = shortest_links(graph, settled + 1);
        graph.edges.swap(settled, next);
        least
    });
    lengths.reduce(f64::min).unwrap_or_else(|| layout(graph, json!({ "method": "fixed" })).stats.link_length)
}

#[test]
fn search_agrees_with_brute_force() {
    for edges in ["r>a r>b r>c a>x c>y b>y c>x", "r>a r>b r>c a>x a>y r>y c>x", "r>a a>b a>c r>d r>c d>b b>e"] {
        let mut graph = graph(edges);
        assert_eq!(layout(&graph, json!({})).stats.link_length, shortest_links(&mut graph, 0), "{edges}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn drawings_are_sound(graph in strategies::acyclic_graphs(24), style in strategies::style(), method in methods(), work in strategies::work()) {
        let mut options: HierarchyOptions = from_json(style);
        options.method = method;
        let fixed = method == HierarchyMethod::Fixed;
        let drawing = haichi::hierarchy(&graph, &options, Budget::work(work)).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        let boxes = boxes_pointing_down(&drawing, options.direction);
        pairs(&boxes).for_each(|(a, b)| assert!(!overlap(*a, *b, [options.node_gap, options.level_gap])));

        let ends = |kind| {
            let edges = drawing.edges.iter().filter(move |edge| edge.kind == Some(kind));
            edges.map(|edge| (index(&drawing, &edge.source), index(&drawing, &edge.target))).collect::<Vec<_>>()
        };
        let (tree, links) = (ends(EdgeKind::Tree), ends(EdgeKind::Link));
        for &(source, target) in &links {
            let parents: Vec<_> = tree.iter().filter(|edge| edge.1 == target).collect();
            assert!(parents.len() == 1 && boxes[source].y <= boxes[parents[0].0].y + TOLERANCE, "a deepest parent is the tree parent");
        }
        for &(parent, child) in &tree {
            let row: Vec<_> = tree.iter().filter(|edge| edge.0 == parent).map(|edge| boxes[edge.1]).collect();
            assert!(row.iter().all(|sibling| (sibling.y - boxes[child].y).abs() < TOLERANCE && sibling.y > boxes[parent].y));
            assert!(!fixed || row.is_sorted_by_key(|sibling| sibling.x));
            let left = row.iter().map(|sibling| sibling.x).fold(f64::MAX, f64::min);
            let right = row.iter().map(|sibling| sibling.x + sibling.width).fold(f64::MIN, f64::max);
            let is_labelled = graph.edges.iter().any(|edge| edge.label.is_some());
            assert!(is_labelled || (centre(boxes[parent])[0] - (left + right) / 2.0).abs() <= 1.0);
        }
        let straight = |&(source, target): &(usize, usize)| {
            length(&[[centre(boxes[source])[0], boxes[source].y + boxes[source].height], [centre(boxes[target])[0], boxes[target].y]])
        };
        assert!((links.iter().map(straight).sum::<f64>() - drawing.stats.link_length).abs() < 0.5);
        assert_eq!(drawing, haichi::hierarchy(&graph, &options, Budget::work(work)).unwrap());
    }

    #[test]
    fn dotted_lines_and_a_canvas_keep_the_drawing_sound(mut graph in strategies::any_graphs(20), style in strategies::style(), method in methods(), canvas in strategies::canvas(), extra: u64) {
        let number = |id: &Id| id.as_str().parse::<u32>().unwrap();
        for (edge, place) in graph.edges.iter_mut().zip(0..) {
            edge.is_link = number(&edge.source) >= number(&edge.target) || extra >> place & 3 == 0;
        }
        let mut options: HierarchyOptions = from_json(style);
        (options.method, options.canvas, options.effort) = (method, canvas, haichi::Effort::Fast);
        let drawing = haichi::hierarchy(&graph, &options, unlimited()).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);
        for (sent, edge) in graph.edges.iter().zip(&drawing.edges).filter(|(_, edge)| edge.kind == Some(EdgeKind::Tree)) {
            assert!(!sent.is_link || graph.edges.iter().all(|other| other.target != edge.target || other.is_link));
            let [parent, child] = [&edge.source, &edge.target].map(|id| boxes_pointing_down(&drawing, options.direction)[index(&drawing, id)]);
            assert!(parent.y + parent.height + options.level_gap <= child.y + TOLERANCE);
        }
        graph.previous = Some((&drawing).into());
        assert_eq!(haichi::hierarchy(&graph, &options, unlimited()).unwrap().changed, Some(Vec::new()));
    }

    #[test]
    fn a_label_lies_on_its_own_edge_alone(mut graph in strategies::acyclic_graphs(12), style in strategies::style(), upward: u64) {
        for (edge, place) in graph.edges.iter_mut().zip(0..) {
            edge.label = (place % 3 > 0).then(|| "reports to".to_owned());
            if upward >> place & 7 == 0 {
                (edge.source, edge.target, edge.is_link) = (edge.target.clone(), edge.source.clone(), true);
            }
        }
        let drawing = layout(&graph, style);
        for (own, label) in drawing.edges.iter().enumerate().filter_map(|(own, edge)| Some((own, edge.label_box?))) {
            let touching = (0..drawing.edges.len()).filter(|&edge| pierces(&drawing.edges[edge].points, label));
            assert_eq!(touching.collect::<Vec<_>>(), [own]);
        }
    }

    #[test]
    fn an_edit_never_reorders_the_rest(graph in strategies::acyclic_graphs(20), method in methods(), [old_style, style] in [strategies::style(), strategies::style()], [added, removed]: [u32; 2]) {
        let without = |mask: u32| {
            let is_kept = |id: &Id| mask >> id.as_str().parse::<u32>().unwrap() & 7 != 0;
            let nodes = graph.nodes.iter().flatten().filter(|node| is_kept(&node.id)).cloned().collect();
            Graph::new(nodes, graph.edges.iter().filter(|edge| is_kept(&edge.source) && is_kept(&edge.target)).cloned().collect())
        };
        let (old, mut options): (HierarchyOptions, HierarchyOptions) = (from_json(old_style), from_json(style));
        let before = haichi::hierarchy(&without(added), &old, Budget::work(50_000)).unwrap();
        let mut edited = without(removed);
        (edited.previous, options.method, options.direction) = (Some((&before).into()), method, old.direction);
        let after = haichi::hierarchy(&edited, &options, unlimited()).unwrap();

        let find = |drawing: &Drawing<HierarchyStats>, id: &Id| drawing.nodes.iter().position(|node| node.id == *id);
        let kept: Vec<_> = after.nodes.iter().enumerate().filter_map(|(now, node)| Some((&node.id, find(&before, &node.id)?, now))).collect();
        let [then, now] = [&before, &after].map(|drawing| boxes_pointing_down(drawing, old.direction));
        for (a, b) in pairs(&kept).filter(|(a, b)| [&before, &after].iter().all(|drawing| tree_parent(drawing, a.0) == tree_parent(drawing, b.0))) {
            assert_eq!(then[a.1].x < then[b.1].x, now[a.2].x < now[b.2].x);
        }
        let stays = |id: &Id| kept.iter().any(|&(other, old, new)| other == id && (before.nodes[old].x, before.nodes[old].y) == (after.nodes[new].x, after.nodes[new].y));
        assert_eq!(after.changed, Some(after.nodes.iter().map(|node| node.id.clone()).filter(|id| !stays(id)).collect()));
        assert_eq!(after.removed, Some(before.nodes.iter().map(|node| node.id.clone()).filter(|id| find(&after, id).is_none()).collect()));
    }

    #[test]
    fn top_shows_those_with_most_descendants(graph in strategies::acyclic_graphs(16), top in 0..8usize) {
        let size = |id: &Id| crate::flow::reached(&graph, id).len();
        let mut sizes: Vec<usize> = graph.nodes.iter().flatten().map(|node| size(&node.id)).collect();
        let mut shown: Vec<usize> = layout(&graph, json!({ "view": { "top": top }, "method": "fixed" })).nodes.iter().map(|node| size(&node.id)).collect();
        [&mut sizes, &mut shown].into_iter().for_each(|sizes| sizes.sort_by(|a, b| b.cmp(a)));
        assert_eq!(shown, sizes[..top.min(sizes.len())]);
    }
}

#[test]
fn a_view_is_the_union_of_its_parts_with_their_ancestors() {
    let graph = graph("r>a r>b r>c a>x b>x a>y x>Straße c>z c>z");
    let view = |view: Value| layout(&graph, json!({ "view": view }));
    assert_eq!(ids(&view(json!({ "focus": ["x"] }))), "r+ a+ b x+");
    assert_eq!(ids(&view(json!({ "expand": ["r"] }))), "r a++ b+ c+");
    assert_eq!(ids(&view(json!({ "search": "ASSE", "focus": ["z"] }))), "r a+ b c x Straße z");
    assert!(view(json!({ "top": 2 })).to_svg().contains(">+2</text>"));
    assert_eq!(view(json!({ "search": "q" })).warnings[0].code, WarningCode::NothingToDraw);
    let error =
        haichi::hierarchy(&graph, &from_json(json!({ "view": { "expand": ["a", "q"] } })), unlimited()).unwrap_err();
    assert_eq!(error.pointer.as_deref(), Some("/options/view/expand/1"));
}

#[test]
fn a_dotted_line_moves_no_one() {
    let mut chart = graph("ceo>sales ceo>ops ops>lead sales>ann");
    let plain = layout(&chart, json!({ "method": "fixed" }));
    for (source, target) in [("lead", "ann"), ("ann", "ops"), ("ann", "ceo")] {
        chart.edges.insert(0, from_json::<Edge>(json!({ "source": source, "target": target, "kind": "link" })));
    }
    let dotted = layout(&chart, json!({ "method": "fixed" }));
    assert!(dotted.edges[..3].iter().all(|edge| edge.kind == Some(EdgeKind::Link)));
    assert!(plain.nodes.iter().all(|node| tree_parent(&plain, &node.id) == tree_parent(&dotted, &node.id)));
    // The gaps between levels may grow to hold the lines.
    let levels = |drawing: &Drawing<HierarchyStats>| {
        drawing
            .nodes
            .iter()
            .map(|node| drawing.nodes.iter().filter(|other| other.y < node.y).count())
            .collect::<Vec<_>>()
    };
    let offsets = |drawing: &Drawing<HierarchyStats>| {
        drawing.nodes.iter().map(|node| node.x - drawing.nodes[0].x).collect::<Vec<_>>()
    };
    assert_eq!((offsets(&dotted), levels(&dotted)), (offsets(&plain), levels(&plain)));
    assert!(!from_json::<Edge>(json!({ "source": 1, "target": 2, "kind": { "any": ["link"] } })).is_link);
}

#[test]
fn where_nothing_is_gained_the_request_s_order_stays() {
    let drawing = layout(&graph("r>p r>q r>s r>t r>a r>b r>u r>v r>w a>x b>x"), json!({}));
    assert!(["p", "q", "s", "t", "a", "b", "u", "v", "w"].map(|id| x_of(&drawing, id)).is_sorted());
}

#[test]
fn an_update_may_turn_the_drawing() {
    let mut graph = graph("r>a r>b r>c");
    graph.previous = Some((&layout(&self::graph("r>c r>a r>b"), json!({ "direction": "right" }))).into());
    let drawing = layout(&graph, json!({}));
    assert!(["c", "a", "b"].map(|id| x_of(&drawing, id)).is_sorted());
}

#[test]
fn linked_subtrees_become_neighbours_and_face_each_other() {
    let graph = graph("r>a r>m r>n r>b a>a1 a>a2 b>b1 b>b2 a1>x b2>x");
    let layout = |method: &str| layout(&graph, json!({ "method": method }));
    let clustered = layout("cluster");
    assert_eq!((x_of(&clustered, "a1") - x_of(&clustered, "b2")).abs(), 80.0);
    assert_eq!(clustered.stats.link_length, 89.44);
    assert!(layout("fixed").stats.link_length > 300.0);
}

#[test]
fn a_cycle_is_named_without_the_way_to_it() {
    let error = haichi::hierarchy(&graph("egg>shell r>hen hen>egg egg>hen"), &HierarchyOptions::default(), unlimited())
        .unwrap_err();
    assert_eq!((error.code, error.pointer.as_deref()), (ErrorCode::Cycle, Some("/edges/3")));
    assert!(error.detail.starts_with(r#""hen" → "egg" → "hen" is a cycle"#), "{error}");
}

#[test]
fn too_many_long_links_are_refused() {
    let graph = numbered((0..3000).flat_map(|node| [(node, node + 1), (0, node + 1)]));
    assert_eq!(
        haichi::hierarchy(&graph, &HierarchyOptions::default(), Budget::work(0)).unwrap_err().code,
        ErrorCode::TooLarge
    );
}

#[test]
fn a_link_takes_the_side_that_is_free() {
    let example = std::fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/hierarchy.json")).unwrap();
    let (small, example) = (graph("a>b b>c a>c a>d"), serde_json::from_slice(&example).unwrap());
    for (graph, method) in [(&small, "search"), (&small, "cluster"), (&example, "search")] {
        let drawing = layout(graph, json!({ "method": method }));
        assert_eq!(pairs(&drawing.edges).map(|(a, b)| crossings(&a.points, &b.points)).sum::<usize>(), 0, "{method}");
    }
}

#[test]
fn a_root_with_only_links_stands_just_above_its_children() {
    let drawing = layout(&graph("grandma>father father>child mother>child"), json!({}));
    let y_of = |id: &str| drawing.nodes[index(&drawing, &id.into())].y;
    assert_eq!(y_of("mother"), y_of("father"));
}

#[test]
fn a_link_to_itself_is_a_loop() {
    let mut chart = graph("a>b b>b");
    assert_eq!(haichi::hierarchy(&chart, &Default::default(), unlimited()).unwrap_err().code, ErrorCode::Cycle);
    chart.edges[1].is_link = true;
    let drawing = layout(&chart, json!({}));
    assert_sound(&chart, &drawing, HierarchyOptions::default().edge_style);
    assert!(drawing.edges[1].kind == Some(EdgeKind::Link) && length(&drawing.edges[1].points) > 20.0);
}

#[test]
fn below_and_depth_select_descendants() {
    let graph = graph("r>a r>b a>x b>x x>y y>z s>t");
    let view = |view: Value| ids(&layout(&graph, json!({ "view": view })));
    assert_eq!(view(json!({ "depth": 0 })), "r++ s+");
    assert_eq!(view(json!({ "depth": 1 })), "r a+ b+ s t");
    assert_eq!(view(json!({ "below": ["a"] })), "r a b x y z");
    assert_eq!(view(json!({ "below": ["b", "s"], "depth": 1 })), "r a b x+ s t");
    assert_eq!(view(json!({ "below": ["a"], "depth": 0 })), "r+ a+");
}

#[test]
fn equal_parents_look_equal_and_a_dotted_line_does_not() {
    let mut graph = graph("r>a r>b a>x b>x");
    let marks = |graph: &Graph| {
        let svg = layout(graph, json!({})).to_svg();
        ["class=\"edge link accented\"", "class=\"arrowhead"].map(|mark| svg.matches(mark).count())
    };
    assert_eq!(marks(&graph), [0, 0]);
    let curved = layout(&graph, json!({ "edgeStyle": "curved" }));
    assert_eq!(curved.edges[2].points.last(), curved.edges[3].points.last());
    graph.edges[3].is_link = true;
    assert_eq!(marks(&graph), [1, 1]);
}

#[test]
fn a_relation_has_one_look_in_every_view() {
    let mut graph = graph("r>a r>b r>c");
    for (edge, relation) in graph.edges.iter_mut().zip(["is a", "part of", "made of"]) {
        edge.extras.relation = Some(relation.to_owned());
    }
    let whole = layout(&graph, json!({}));
    let part = layout(&graph, json!({ "view": { "focus": ["c"] } }));
    assert_eq!((part.edges[0].colors, &part.edges[0].extras), (whole.edges[2].colors, &whole.edges[2].extras));
    assert_eq!([&whole, &part].map(|drawing| drawing.legend.as_ref().unwrap().entries.len()), [3, 1]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn relations_and_least_lengths_keep_the_drawing_sound(graph in strategies::with_level_wishes(strategies::acyclic_graphs(16)), style in strategies::style(), method in methods(), canvas in strategies::canvas(), kinds: u128) {
        let mut graph = strategies::with_areas(graph);
        for (edge, place) in graph.edges.iter_mut().zip(0..) {
            let relation = [None, Some("is a"), Some("is a"), Some("part of")][(kinds >> (2 * place) & 3) as usize];
            edge.extras.relation = relation.map(str::to_owned);
        }
        let mut options: HierarchyOptions = from_json(style);
        (options.method, options.canvas, options.effort) = (method, canvas, haichi::Effort::Fast);
        let drawing = haichi::hierarchy(&graph, &options, unlimited()).unwrap();
        assert_sound(&graph, &drawing, options.edge_style);

        for (a, b) in pairs(&drawing.edges).filter(|(a, b)| a.extras.relation != b.extras.relation) {
            assert!((a.colors, &a.extras.dashes) != (b.colors, &b.extras.dashes), "{a:?} looks like {b:?}");
            assert!(!run_together(&a.points, &b.points, 4.0), "{a:?} shares a trunk with {b:?}");
        }
        for edge in drawing.edges.iter().filter(|edge| edge.extras.relation.is_some()) {
            let legend = drawing.legend.as_ref().unwrap();
            let entry = legend.entries.iter().find(|entry| edge.extras.relation.as_ref() == Some(&entry.caption.label));
            assert_eq!(entry.unwrap().color, edge.colors.and_then(|colors| colors.stroke));
            assert!(drawing.nodes.iter().all(|node| !overlap(rect(node), legend.bounds, [0.0; 2])));
        }
        let boxes = boxes_pointing_down(&drawing, options.direction);
        for edge in drawing.edges.iter().filter(|edge| canvas.is_none() || edge.kind == Some(EdgeKind::Tree)) {
            let [parent, child] = [&edge.source, &edge.target].map(|id| boxes[index(&drawing, id)]);
            let levels = f64::from(edge.extras.min_length.unwrap_or(1).max(1));
            assert!(parent.y + parent.height + levels * options.level_gap <= child.y + TOLERANCE, "{edge:?} is short");
        }
    }

    #[test]
    fn a_node_that_is_opened_stays_in_its_place(mut graph in strategies::acyclic_graphs(20), style in strategies::style(), clicks: [proptest::sample::Index; 4]) {
        let mut open: Vec<Id> = Vec::new();
        let browse = |graph: &Graph, open: &[Id]| {
            let mut options = style.clone();
            options["effort"] = json!("fast");
            options["view"] = json!({ "depth": 0, "expand": open });
            layout(graph, options)
        };
        let mut before = browse(&graph, &open);
        for click in clicks {
            let closed: Vec<_> = before.nodes.iter().filter(|node| node.hidden_children > Some(0)).collect();
            if closed.is_empty() {
                break;
            }
            let clicked = *click.get(&closed);
            open.push(clicked.id.clone());
            graph.previous = Some((&before).into());
            let after = browse(&graph, &open);
            let now = &after.nodes[index(&after, &clicked.id)];
            assert_eq!((now.x, now.y), (clicked.x, clicked.y));
            before = after;
        }
    }
}
