pub mod geometry;
pub mod route_warnings;
pub mod rules;
pub mod strategies;

use haichi::{Budget, Edge, Graph, Node};
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use serde::de::DeserializeOwned;

/// The same cases on every run. `PROPTEST_CASES` asks for more.
pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// For tests that judge a share of the cases.
pub fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = TestRunner::new(seeded());
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

pub fn unlimited() -> Budget {
    Budget::work(u64::MAX)
}

pub fn from_json<T: DeserializeOwned>(value: serde_json::Value) -> T {
    serde_json::from_value(value).unwrap()
}

pub fn sized(id: impl Into<haichi::Id>, width: f64, height: f64) -> Node {
    let mut node = Node::new(id);
    (node.width, node.height) = (Some(width), Some(height));
    node
}

/// A graph of 60 by 30 boxes from `"a>b b>c"`.
pub fn graph(edges: &str) -> Graph {
    let pairs: Vec<_> = edges.split_whitespace().map(|edge| edge.split_once('>').unwrap()).collect();
    let mut ids = Vec::new();
    for id in pairs.iter().flat_map(|&(source, target)| [source, target]) {
        if !ids.contains(&id) {
            ids.push(id);
        }
    }
    Graph::new(
        ids.into_iter().map(|id| sized(id, 60.0, 30.0)).collect(),
        pairs.into_iter().map(|(a, b)| Edge::new(a, b)).collect(),
    )
}

/// A graph of nodes numbered from 0, with these edges.
pub fn numbered(pairs: impl Iterator<Item = (usize, usize)>) -> Graph {
    Graph::from_edges(pairs.map(|(source, target)| Edge::new(source as i64, target as i64)).collect())
}
