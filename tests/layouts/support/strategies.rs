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

pub const SIDES: [haichi::Side; 4] = [haichi::Side::Top, haichi::Side::Right, haichi::Side::Bottom, haichi::Side::Left];

/// Boxes with ports that are fixed, ordered or free, and edges that name a port, a side or neither.
pub fn with_ports(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = Graph> {
    let ports = proptest::collection::vec(proptest::collection::vec((select(&SIDES[..]), 0..3u8, -3..3i64), 0..5), 20);
    let ends = proptest::collection::vec([(0..4u8, any::<Index>()), (0..4u8, any::<Index>())], 40);
    (graphs, ports, ends).prop_map(|(mut graph, ports, ends)| {
        let nodes = graph.nodes.as_mut().unwrap();
        for (node, ports) in nodes.iter_mut().zip(ports).filter(|(_, ports)| !ports.is_empty()) {
            let [width, height] = [node.width, node.height].map(|extent| extent.unwrap_or(50.0).max(40.0));
            (node.width, node.height, node.shape) = (Some(width), Some(height), None);
            let port = |(number, (side, kind, order)): (usize, (haichi::Side, u8, i64))| {
                let (mut port, share) = (haichi::Port::new(format!("p{number}"), side), (number as f64 + 1.0) / 5.0);
                let point = [[share, 0.0], [1.0, share], [share, 1.0], [0.0, share]]
                    [SIDES.iter().position(|&own| own == side).unwrap()];
                (port.x, port.y) = (kind == 0).then_some((point[0] * width, point[1] * height)).unzip();
                port.order = (kind == 1).then_some(order);
                port
            };
            node.extras.ports = Some(ports.into_iter().enumerate().map(port).collect());
        }
        for (edge, ends) in graph.edges.iter_mut().zip(ends) {
            let [source, target] = [(&edge.source, ends[0]), (&edge.target, ends[1])].map(|(id, (kind, choice))| {
                let ports = nodes[id.as_integer().unwrap() as usize].extras.ports.as_deref();
                (
                    ports.filter(|_| kind < 2).map(|ports| choice.get(ports).id.clone()),
                    (kind == 2).then(|| *choice.get(&SIDES)),
                )
            });
            let extras = &mut *edge.extras;
            ((extras.source_port, extras.source_side), (extras.target_port, extras.target_side)) = (source, target);
        }
        graph
    })
}

/// With least lengths, weights, and edges that have no say in levels.
pub fn with_level_wishes(graphs: impl Strategy<Value = Graph>) -> impl Strategy<Value = Graph> {
    let wish = (
        proptest::option::weighted(0.2, 0..4u32),
        proptest::option::weighted(0.2, 0.0..9.0),
        proptest::option::weighted(0.15, Just(false)),
    );
    (graphs, proptest::collection::vec(wish, 40)).prop_map(|(mut graph, wishes)| {
        for (edge, wish) in graph.edges.iter_mut().zip(wishes) {
            let extras = &mut *edge.extras;
            (extras.min_length, extras.weight, extras.constraint) = wish;
        }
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
