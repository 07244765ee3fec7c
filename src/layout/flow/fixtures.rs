//! Seeded random graphs for the phases' unit tests, and the phases run on them up to a given one.

use super::graph::{FlowEdge, FlowGraph, FlowNode, Look};
use super::layered_graph::LayeredGraph;
use super::order::{self, Ordered};
use super::orient::{self, Skeleton};
use super::outer::OuterRoutes;
use super::ports::{self, Assigned};
use super::rank::{HeldLevels, Ranking};
use super::settings::{Aim, Settings};
use super::{bundles, place, rank};
use crate::geometry::direction::Direction;
use crate::geometry::{Side, Size};
use crate::graph::ports::{NodePort, Position};
use crate::model::options::{EdgeStyle, Effort, Merge, Style};
use crate::support::budget::Budget;
use crate::support::random::Random;

const CASES: u64 = 150;
const MOST_NODES: usize = 30;

/// A connected graph of boxes, with cycles, loops, parallel edges and labels. A test may change any field.
pub struct Case {
    pub seed: u64,
    pub graph: FlowGraph,
    pub settings: Settings,
    /// What each phase may spend: nothing, so little that it stops halfway, or all that it wants.
    pub work: u64,
}

/// The same cases on every run.
pub fn cases() -> impl Iterator<Item = Case> {
    (0..CASES).map(Case::new)
}

fn random_size(random: &mut Random) -> Size {
    Size::new(20.0 + random.below(100) as f64, 14.0 + random.below(40) as f64)
}

pub fn edge(source: usize, target: usize) -> FlowEdge {
    let looks = [Some(Look(0)), Some(Look(1))];
    FlowEdge { source, target, order: None, main: false, looks, previous: None, constraints: Default::default() }
}

fn random_graph(random: &mut Random) -> FlowGraph {
    let count = 2 + random.below(MOST_NODES - 1);
    let mut graph = FlowGraph::default();
    for _ in 0..count {
        graph.nodes.push(FlowNode { size: random_size(random), ..FlowNode::default() });
    }
    // A spanning tree keeps the graph connected.
    for node in 1..count {
        graph.edges.push(edge(random.below(node), node));
    }
    if random.one_in(3) {
        mark_main_path(&mut graph);
    }
    let has_cycles = random.one_in(2);
    for _ in 0..random.below(2 * count) {
        let (a, b) = (random.below(count), random.below(count));
        graph.edges.push(if has_cycles { edge(a, b) } else { edge(a.min(b), a.max(b)) });
    }
    if random.one_in(3) {
        for edge in &mut graph.edges {
            if random.one_in(4) {
                edge.constraints.labels[1] = Some(random_size(random));
            }
        }
    }
    graph
}

/// Makes the way from the root of the spanning tree to its last node the main path.
fn mark_main_path(tree: &mut FlowGraph) {
    let mut node = tree.nodes.len() - 1;
    tree.main_path.push(node);
    while node > 0 {
        let edge = &mut tree.edges[node - 1];
        edge.main = true;
        node = edge.source;
        tree.main_path.insert(0, node);
    }
}

fn random_settings(random: &mut Random) -> Settings {
    let edges = [EdgeStyle::Orthogonal, EdgeStyle::Straight, EdgeStyle::Curved][random.below(3)];
    Settings {
        style: Style { direction: Direction::Down, node_gap: 20.0, level_gap: 40.0, edges },
        canvas: None,
        bundle: random.one_in(3),
        merge: [Merge::Auto, Merge::Always, Merge::Never][random.below(3)],
        outer_back_edges: random.one_in(4),
        effort: if random.one_in(3) { Effort::Normal } else { Effort::Fast },
        seed: 1,
        is_group: false,
        interior: Default::default(),
        update: None,
        levels_passed: 0,
    }
}

impl Case {
    fn new(seed: u64) -> Self {
        let mut random = Random::new(seed + 1);
        let graph = random_graph(&mut random);
        let settings = random_settings(&mut random);
        let work = [0, random.below(50_000) as u64, u64::MAX, u64::MAX][random.below(4)];
        Self { seed, graph, settings, work }
    }

    /// For a test that adds to the case.
    pub fn random(&self) -> Random {
        Random::new(CASES + self.seed + 1)
    }

    /// Puts each node into one of three columns, and drops the main path, which cannot be straight across them.
    pub fn add_columns(&mut self) {
        let mut random = self.random();
        self.graph.columns = vec![40.0, 300.0, 0.0];
        for node in &mut self.graph.nodes {
            node.column = random.below(3);
        }
        self.graph.main_path.clear();
        for edge in &mut self.graph.edges {
            edge.main = false;
        }
        self.settings.outer_back_edges = false;
    }

    /// Gives about a third of the ends a port of their own, on any side.
    pub fn add_ports(&mut self) {
        let mut random = self.random();
        for edge in self.graph.edges.iter_mut().filter(|edge| !edge.is_loop() && !edge.main) {
            for (end, node) in edge.ends().into_iter().enumerate() {
                if random.one_in(3) {
                    let ports = &mut self.graph.nodes[node].ports;
                    edge.constraints.ports[end] = Some(ports.len());
                    ports.push(NodePort::on(Side::ALL[random.below(4)], Position::Free));
                }
            }
        }
    }

    pub fn budget(&self) -> Budget {
        Budget::work(self.work)
    }

    pub fn aim(&self) -> Aim {
        Aim { effort: self.settings.effort, is_narrow: false }
    }

    /// After phase 2.
    pub fn ranked(&self) -> Ranking {
        let skeleton = Skeleton::of(&self.graph);
        rank::shortest_edges(&skeleton, orient::break_cycles(&skeleton, None), &HeldLevels::default(), &self.budget())
    }

    /// What phase 3 starts from.
    pub fn layered(&self) -> LayeredGraph {
        let Ranking { orientation, ranks } = self.ranked();
        let bundles = bundles::find(&self.graph, &orientation, &ranks, &self.settings, &self.budget());
        LayeredGraph::new(&self.graph, &orientation, &ranks, &bundles, &self.settings).unwrap()
    }

    /// After phase 3.
    pub fn ordered(&self) -> Ordered {
        let orientation = self.ranked().orientation;
        order::reduce_crossings(
            &self.graph,
            &orientation,
            self.layered(),
            None,
            self.aim(),
            &self.settings,
            &self.budget(),
        )
    }

    /// Calls `check` with the result of phase 4, and the x that phase 5 gives each entry.
    pub fn placed(&self, check: impl FnOnce(&Assigned, &[f64])) {
        let orientation = self.ranked().orientation;
        let ordered = self.ordered();
        let straight = place::arcs_to_straighten(&self.graph, &ordered.layered, &orientation);
        let mut grown = None;
        let levels = ports::OrderedLevels {
            graph: &self.graph,
            layered: &ordered.layered,
            rows: &ordered.rows,
            is_straight: &straight,
        };
        let assigned = ports::assign(levels, &mut grown, OuterRoutes::on_nearer_sides, &self.settings);
        let dominators = ordered.dominators.as_ref();
        let placement =
            place::assign_x(&assigned, &straight, dominators, None, self.aim(), &self.settings, &self.budget());
        check(&assigned, &placement.xs);
    }
}
