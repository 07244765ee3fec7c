//! Random requests.

use haichi::{Edge, Graph, Node, Shape, Size};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde_json::{Value, json};

/// A node with any shape, measured or of an awkward size.
fn node() -> impl Strategy<Value = Node> {
    let size = prop_oneof![6 => Just((60.0, 30.0)), 6 => (12.0..150.0, 12.0..90.0), 1 => select(vec![(0.0, 0.0), (0.0, 30.0), (60.0, 0.0)])];
    let shape = select(vec![Shape::Box, Shape::Box, Shape::Rounded, Shape::Ellipse, Shape::Diamond]);
    (proptest::option::weighted(0.85, size), shape).prop_map(|(size, shape)| {
        let mut node = Node::new("");
        (node.width, node.height) = size.unzip();
        node.shape = Some(shape);
        node
    })
}

fn label() -> impl Strategy<Value = Option<String>> {
    proptest::option::weighted(0.15, select(vec!["no", "a longer condition", "two\nlines"]).prop_map(str::to_owned))
}

type Pairs = Vec<(Index, Index, Option<String>)>;

/// Up to `most` nodes numbered from 0. `join` makes edges from random pairs of them.
fn graphs(most: usize, join: fn(usize, [usize; 2], usize) -> Option<[usize; 2]>) -> impl Strategy<Value = Graph> {
    let parts = (
        proptest::collection::vec(node(), 0..=most),
        proptest::collection::vec((any::<Index>(), any::<Index>(), label()), 0..2 * most),
    );
    (parts, any::<bool>()).prop_map(move |((mut nodes, pairs), labelled): ((_, Pairs), _)| {
        nodes.iter_mut().zip(0..).for_each(|(node, id): (&mut Node, i64)| node.id = id.into());
        let count = nodes.len();
        let edges = pairs.into_iter().take(3 * count).enumerate().filter_map(|(place, (a, b, label))| {
            let [source, target] = join(place, [a.index(count), b.index(count)], count)?;
            let mut edge = Edge::new(source as i64, target as i64);
            edge.label = label.filter(|_| labelled);
            Some(edge)
        });
        Graph::new(nodes, edges.collect())
    })
}

pub fn forests(most: usize) -> impl Strategy<Value = Graph> {
    graphs(most, |place, [a, _], count| (place + 1 < count).then_some([a % (place + 1), place + 1]))
}

pub fn acyclic_graphs(most: usize) -> impl Strategy<Value = Graph> {
    graphs(most, |_, [a, b], _| (a != b).then_some([a.min(b), a.max(b)]))
}

pub fn any_graphs(most: usize) -> impl Strategy<Value = Graph> {
    prop_oneof![graphs(most, |_, ends, _| Some(ends)), acyclic_graphs(most)]
}

pub const SHAPES: &str = "box rounded ellipse diamond circle doubleCircle stadium cylinder horizontalCylinder hexagon octagon \
    pentagon parallelogram leftParallelogram trapezoid invertedTrapezoid triangle invertedTriangle house invertedHouse \
    subroutine linedBox dividedBox stackedBox box3d component document documents tape note card folder flag manualInput \
    loopLimit delay display storedData dataStore underline braces rightArrow leftArrow star cloud plain point bullseye \
    crossedCircle bar hourglass bolt";

/// With any shapes, tables, font sizes, a title, and labels beside nodes and at the ends of edges.
pub fn with_look(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = Graph> {
    let shape = select(SHAPES.split_whitespace().collect::<Vec<_>>());
    let node = (shape, label(), proptest::option::weighted(0.2, 5.0..30.0), proptest::option::weighted(0.2, 1..4usize));
    let looks = (proptest::collection::vec(node, 20), proptest::collection::vec([label(), label()], 40), label());
    (graphs, looks).prop_map(|(mut graph, (nodes, edges, title))| {
        for (node, (shape, outer_label, font_size, rows)) in graph.nodes.iter_mut().flatten().zip(nodes) {
            node.shape = super::from_json(shape.into());
            (node.extras.outer_label, node.extras.font_size) = (outer_label, font_size);
            let row =
                |row: usize| haichi::Row::new(Some((row as i64).into()), vec!["cell".repeat(row + 1); 1 + row % 2]);
            node.extras.rows = rows.map(|rows| (0..rows).map(row).collect());
        }
        for (edge, [source, target]) in graph.edges.iter_mut().zip(edges) {
            (edge.extras.source_label, edge.extras.target_label) = (source, target);
        }
        graph.extras.title = title;
        graph
    })
}

/// With a size for each node that has none, so that its edges have ports of their own.
pub fn with_areas(mut graph: Graph) -> Graph {
    for node in graph.nodes.iter_mut().flatten() {
        (node.width, node.height) =
            (node.width.filter(|&width| width > 0.0), node.height.filter(|&height| height > 0.0));
    }
    graph
}

/// The options that all drawings in levels share.
pub fn style() -> impl Strategy<Value = Value> {
    let gaps = select(vec![(20.0, 40.0), (20.0, 40.0), (7.5, 13.3), (55.0, 90.0), (0.0, 9.0), (20.0, 0.0), (0.0, 0.0)]);
    (select(vec!["down", "up", "right", "left"]), select(vec!["orthogonal", "straight", "curved"]), gaps)
        .prop_map(|(direction, edges, (across, along))| json!({ "direction": direction, "edgeStyle": edges, "nodeGap": across, "levelGap": along }))
}

/// Counted work that stops a search at its start, somewhere inside, or late.
pub fn work() -> impl Strategy<Value = u64> {
    prop_oneof![Just(0), 0..3000u64, 0..100_000u64, Just(5_000_000)]
}

/// Half the time none, and otherwise mostly too small.
pub fn canvas() -> impl Strategy<Value = Option<Size>> {
    proptest::option::of((100.0..900.0, 100.0..900.0).prop_map(|(width, height)| Size::new(width, height)))
}
