//! Seeded random scenes for the tests of each phase, and plain geometry to check them with.

use serde_json::json;

use super::bodies;
use super::scene::Scene;
use crate::geometry::direction::Direction;
use crate::geometry::spatial::cuts;
use crate::geometry::{Point, Rect};
use crate::graph::{Attachments, ResolvedGraph, ResolvedPorts, Selection};
use crate::model::options::{Merge, RouteOptions};
use crate::model::request::Graph;
use crate::support::random::Random;

pub const SEEDS: std::ops::Range<u64> = 0..60;

/// Boxes that keep apart, of which many are in line with others, and edges between any two. Half of those have a label.
pub fn random_request(seed: u64) -> Graph {
    let mut random = Random::new(seed);
    let mut cells: Vec<usize> = (0..16).collect();
    random.shuffle(&mut cells);
    cells.truncate(3 + random.below(10));
    let mut nodes = Vec::new();
    for (id, cell) in cells.iter().enumerate() {
        let x = cell % 4 * 150 + 15 * random.below(3);
        let y = cell / 4 * 120 + 10 * random.below(3);
        let width = 60 + 20 * random.below(3);
        nodes.push(json!({ "id": id, "x": x, "y": y, "width": width, "height": 60 }));
    }
    let mut edges = Vec::new();
    for _ in 0..2 * nodes.len() {
        let source = random.below(nodes.len());
        let target = (source + 1 + random.below(nodes.len() - 1)) % nodes.len();
        let mut edge = json!({ "source": source, "target": target });
        if random.one_in(2) {
            edge["label"] = json!(if random.one_in(3) { "a rather long label" } else { "yes" });
        }
        edges.push(edge);
    }
    serde_json::from_value(json!({ "nodes": nodes, "edges": edges })).unwrap()
}

pub fn with_scene<T>(request: &Graph, check: impl FnOnce(&ResolvedGraph, &Scene) -> T) -> T {
    with_options(request, &RouteOptions::default(), check)
}

pub fn with_options<T>(request: &Graph, options: &RouteOptions, check: impl FnOnce(&ResolvedGraph, &Scene) -> T) -> T {
    let selection = Selection::with_groups(request).unwrap();
    let mut graph = ResolvedGraph::with_previous(&selection, options.appearance().unwrap(), Direction::Down).unwrap();
    let boxes = bodies::place(&mut graph).unwrap();
    let ports = ResolvedPorts::new(&mut graph).unwrap();
    let attachments = Attachments::new(&mut graph, ports, Merge::Auto, |_| false).unwrap();
    let scene = Scene::new(&graph, &attachments, &boxes, &[], options).unwrap();
    check(&graph, &scene)
}

pub fn for_random_scenes(mut check: impl FnMut(u64, &Scene)) {
    for seed in SEEDS {
        with_scene(&random_request(seed), |_, scene| check(seed, scene));
    }
}

/// Whether an orthogonal line enters a box. It may touch it.
pub fn enters(line: &[Point], rect: &Rect) -> bool {
    let [low, high] = rect.corners();
    let spans = |pair: &[Point], axis: usize| {
        pair[0][axis].max(pair[1][axis]) > low[axis] && pair[0][axis].min(pair[1][axis]) < high[axis]
    };
    line.windows(2).any(|pair| spans(pair, 0) && spans(pair, 1))
}

/// Whether a line of any slant enters a node by more than shows.
pub fn cuts_a_node(line: &[Point], scene: &Scene) -> bool {
    let cuts_line = |rect: Rect| line.windows(2).any(|pair| cuts([pair[0], pair[1]], &rect));
    scene.bodies.iter().any(|body| cuts_line(body.rect.padded(-0.4, -0.4)))
}

pub fn enters_a_node(line: &[Point], scene: &Scene) -> bool {
    scene.bodies.iter().any(|body| enters(line, &body.rect))
}
