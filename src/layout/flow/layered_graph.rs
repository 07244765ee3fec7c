//! The layered graph: what is really drawn between the levels. Its vertices are the nodes, then the bundles'
//! junctions, then the arches of flat edges. Its arcs all point down.
//!
//! An arc that passes a level has a dummy vertex there. Dummies are not stored: the arc stands for them.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::graph::{FlowEdge, FlowGraph};
use super::orient::Orientation;
use super::settings::Settings;
use crate::geometry::Size;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::support::check;
use crate::support::error::Error;
use crate::support::lists::{Lists, renumbering};
use crate::support::memory::{self, Use};

/// Each level's items from the left, by key: the vertices are numbered first, then the arcs.
pub type Rows = Vec<Vec<u32>>;

#[derive(Debug, Clone, Copy)]
pub struct Arc {
    pub ends: UpDown<usize>,
    /// The first edge that runs along it.
    pub edge: usize,
    pub main: bool,
    /// Of its ports; see `NodePort::rank`.
    pub ranks: UpDown<i32>,
    /// The side on which it goes round a node whose port faces the wrong way.
    pub side: LeftOrRight,
}

/// The arcs along which an edge is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum EdgeArcs {
    Forward(usize),
    /// A back edge, which runs against its arc.
    Reversed(usize),
    /// The arcs into and out of a junction.
    Bundled(UpDown<usize>),
    /// A flat edge: the arcs from its arch to its source and its target.
    Arch([usize; 2]),
    /// None: a flat edge between neighbours.
    Bridge,
    /// None: a back edge that goes round the outside of the drawing.
    Outer,
    /// None: a self-loop.
    Loop,
}

/// The flat edges between two neighbours.
#[derive(Clone)]
pub struct Bridge {
    pub nodes: LeftRight<usize>,
    /// From the top.
    pub edges: Vec<usize>,
    pub size: Size,
}

/// What takes a place in a level.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Item {
    Vertex(usize),
    /// The dummy vertex of this arc.
    Dummy(usize),
}

impl Item {
    /// The arcs on one side of this item, given those of the vertices.
    pub fn arcs<'a>(&'a self, of_vertices: &'a Lists) -> &'a [usize] {
        match self {
            Self::Vertex(vertex) => &of_vertices[*vertex],
            Self::Dummy(arc) => std::slice::from_ref(arc),
        }
    }
}

#[derive(Clone)]
pub struct LayeredGraph {
    /// Each vertex's level.
    pub levels: Vec<usize>,
    pub arcs: Vec<Arc>,
    /// For each edge.
    pub edge_arcs: Vec<EdgeArcs>,
    /// The edge of each arch.
    pub arches: Vec<usize>,
    pub bridges: Vec<Bridge>,
    /// A constraint about levels has made the main path flat or turned it back, so no arc is a main one.
    pub bends_main_path: bool,
}

impl LayeredGraph {
    /// `ranks` must put no edge's upper end below its lower end. Junctions and arches get levels of their own between them.
    pub fn new(
        graph: &FlowGraph,
        orientation: &Orientation,
        ranks: &[usize],
        bundles: &[Vec<usize>],
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut levels: Vec<usize> = ranks.iter().map(|rank| 2 * rank + 1).collect();
        let mut vertices = vec![None; graph.edges.len()];
        for bundle in bundles {
            bundle.iter().for_each(|&edge| vertices[edge] = Some(levels.len()));
            levels.push(bundle.iter().map(|&edge| levels[graph.edges[edge].source] + 1).max().unwrap_or(0));
        }
        let is_flat = |edge: &FlowEdge| ranks[edge.source] == ranks[edge.target];
        let arches: Vec<usize> =
            graph.proper_edges().filter(|(_, edge)| is_flat(edge)).map(|(index, _)| index).collect();
        for &edge in &arches {
            vertices[edge] = Some(levels.len());
            levels.push(levels[graph.edges[edge].source] - 1);
        }
        let spans = long_spans(graph, &levels);
        remove_empty_levels(&mut levels, spans.flat_map(|span| span.step_by(2)));
        let dummies: usize = graph
            .proper_edges()
            .map(|(_, edge)| levels[edge.source].abs_diff(levels[edge.target]).saturating_sub(1))
            .sum();
        check::passes(settings.levels_passed + dummies)?;
        memory::claim(Use::LabelRowPasses, label_row_passes(graph, dummies))?;

        let bends_main_path = graph.edges.iter().any(|edge| edge.main && ranks[edge.source] >= ranks[edge.target]);
        let (arcs, edge_arcs, bridges) = (Vec::with_capacity(graph.edges.len()), Vec::new(), Vec::new());
        let mut layered = Self { levels, arcs, edge_arcs, arches, bridges, bends_main_path };
        let mut shared = HashMap::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let (ends, is_back) = (orientation.ends(graph, index), orientation.is_back[index]);
            let ports = [0, 1].map(|end| graph.port(edge, end));
            let side = if ports.iter().any(Option::is_some) { clearer_side(graph, edge) } else { LeftOrRight::Right };
            let rank = |end: usize, way: UpOrDown| ports[end].map_or(0, |port| port.rank(way, side));
            let ranks = UpDown::new(rank(is_back.into(), UpOrDown::Down), rank((!is_back).into(), UpOrDown::Up));
            let arc = Arc { ends, edge: index, main: edge.main && !bends_main_path, ranks, side };
            let goes_outside =
                || settings.outer_back_edges && edge.ends().iter().all(|&end| graph.nodes[end].ports.is_empty());
            let edge_arcs = match (vertices[index], is_back) {
                _ if edge.is_loop() => EdgeArcs::Loop,
                (Some(arch), _) if is_flat(edge) => EdgeArcs::Arch([0, 1].map(|end| {
                    layered.add(Arc {
                        ends: UpDown::new(arch, edge.ends()[end]),
                        ranks: UpDown::new(0, rank(end, UpOrDown::Up)),
                        ..arc
                    })
                })),
                (_, true) if goes_outside() => EdgeArcs::Outer,
                (_, true) => EdgeArcs::Reversed(layered.add(arc)),
                (None, false) => EdgeArcs::Forward(layered.add(arc)),
                (Some(junction), false) => EdgeArcs::Bundled(UpDown::from_fn(|way| {
                    let mut ends = arc.ends;
                    ends[way.opposite()] = junction;
                    let half = *shared.entry((ends.up, ends.down)).or_insert_with(|| layered.add(Arc { ends, ..arc }));
                    layered.arcs[half].main |= arc.main;
                    half
                })),
            };
            layered.edge_arcs.push(edge_arcs);
        }
        Ok(layered)
    }

    /// The edge of a vertex that is an arch.
    pub fn arch_of(&self, vertex: usize) -> Option<usize> {
        (vertex + self.arches.len()).checked_sub(self.levels.len()).map(|arch| self.arches[arch])
    }

    /// Which end of its edge an arc's end is: 0 for the source, 1 for the target.
    pub fn edge_end(&self, arc: usize, end: UpOrDown) -> usize {
        match self.edge_arcs[self.arcs[arc].edge] {
            EdgeArcs::Arch([_, to_target]) => usize::from(arc == to_target),
            EdgeArcs::Reversed(_) => usize::from(end == UpOrDown::Up),
            _ => usize::from(end == UpOrDown::Down),
        }
    }

    /// Takes out the levels that hold no vertex, unless an edge's least length needs them.
    pub fn remove_empty_rows(&mut self, graph: &FlowGraph, rows: &mut Rows) {
        let spans = long_spans(graph, &self.levels);
        let is_kept = remove_empty_levels(&mut self.levels, spans.flatten());
        let mut is_kept = is_kept.into_iter();
        rows.retain(|_| is_kept.next() == Some(true));
    }

    /// Takes out the arches of the edges that have become bridges, and numbers what is left anew.
    pub fn replace_arches(&mut self, graph: &FlowGraph, bridges: Vec<Bridge>, rows: &mut Rows) {
        bridges.iter().flat_map(|bridge| &bridge.edges).for_each(|&edge| self.edge_arcs[edge] = EdgeArcs::Bridge);
        let stays = |edge: usize| self.edge_arcs[edge] != EdgeArcs::Bridge;
        let vertices = (0..self.levels.len()).map(|vertex| self.arch_of(vertex).is_none_or(stays));
        let is_kept: Vec<bool> = vertices.chain(self.arcs.iter().map(|arc| stays(arc.edge))).collect();
        let keys: Vec<usize> = renumbering(&is_kept);
        for row in rows.iter_mut() {
            *row = row.iter().filter(|&&key| is_kept[key as usize]).map(|&key| keys[key as usize] as u32).collect();
        }
        let before = self.levels.len();
        self.arches.retain(|&edge| stays(edge));
        self.arcs.retain(|arc| stays(arc.edge));
        self.arcs.iter_mut().for_each(|arc| arc.ends = arc.ends.map(|vertex| keys[vertex]));
        self.levels = self.levels.iter().zip(&is_kept).filter(|(_, kept)| **kept).map(|(&level, _)| level).collect();
        let renumbered = |arc: usize| keys[before + arc] - self.levels.len();
        for edge_arcs in &mut self.edge_arcs {
            match edge_arcs {
                EdgeArcs::Forward(arc) | EdgeArcs::Reversed(arc) => *arc = renumbered(*arc),
                EdgeArcs::Bundled(arcs) => *arcs = arcs.map(renumbered),
                EdgeArcs::Arch(arcs) => *arcs = arcs.map(renumbered),
                EdgeArcs::Bridge | EdgeArcs::Outer | EdgeArcs::Loop => {}
            }
        }
        self.bridges = bridges;
        self.remove_empty_rows(graph, rows);
    }

    fn add(&mut self, arc: Arc) -> usize {
        self.arcs.push(arc);
        self.arcs.len() - 1
    }

    pub fn item(&self, key: u32) -> Item {
        (key as usize).checked_sub(self.levels.len()).map_or(Item::Vertex(key as usize), Item::Dummy)
    }

    pub fn level_count(&self) -> usize {
        self.levels.iter().max().map_or(0, |lowest| lowest + 1)
    }

    /// The levels on which an arc has a dummy vertex.
    pub fn dummy_levels(&self, arc: usize) -> Range<usize> {
        self.levels[self.arcs[arc].ends.up] + 1..self.levels[self.arcs[arc].ends.down]
    }

    /// The arcs that leave each vertex going `way`.
    pub fn arcs_going(&self, way: UpOrDown) -> Lists {
        Lists::group(
            self.levels.len(),
            self.arcs.iter().enumerate().map(|(index, arc)| (arc.ends[way.opposite()], index)),
        )
    }
}

/// An upper bound on the further dummy vertices in the rows that labels get between the levels.
fn label_row_passes(graph: &FlowGraph, dummies: usize) -> usize {
    let gaps_passed = dummies + graph.edges.len();
    let mut passes = 0;
    // The labels at sources, in the middle and at targets each have rows of their own.
    for slot in 0..3 {
        let labels = graph.edges.iter().filter(|edge| edge.has_labels() && edge.labels()[slot].is_some()).count();
        passes += gaps_passed.min(labels.saturating_mul(graph.edges.len()));
    }
    passes
}

/// The side of its nodes on which an edge would cross the fewest other ports, if it had to go round them.
fn clearer_side(graph: &FlowGraph, edge: &FlowEdge) -> LeftOrRight {
    /// More ports would not change the choice much, and would take quadratic time.
    const LOOKED_AT: usize = 16;
    let mut surplus_on_right = 0.0;
    for (end, own) in (0..2).filter_map(|end| Some((end, graph.port(edge, end)?.anchors[0]))) {
        for other in graph.nodes[edge.ends()[end]].ports.iter().take(LOOKED_AT).map(|port| port.anchors[0]) {
            let beside = if other.side == own.side {
                (other.position.offset() - own.position.offset()).clamp(-1.0, 1.0)
            } else {
                0.0
            };
            surplus_on_right += other.side.outwards()[0] + beside;
        }
    }
    if surplus_on_right > 0.0 { LeftOrRight::Left } else { LeftOrRight::Right }
}

/// The levels from the upper end on that each edge with a least length needs.
fn long_spans(graph: &FlowGraph, levels: &[usize]) -> impl Iterator<Item = Range<usize>> + use<> {
    let long = graph
        .edges
        .iter()
        .filter(|edge| edge.constraints.is_set() && edge.constraints.min_length > 1 && edge.constraints.is_constraint);
    let span = |edge: &FlowEdge| {
        let [source, target] = edge.ends().map(|end| levels[end]);
        source.min(target)..source.max(target).min(source.min(target) + 2 * edge.constraints.min_length)
    };
    long.map(span).collect::<Vec<_>>().into_iter()
}

/// Renumbers levels so that none is empty, but for those that are `needed`. Returns which were kept.
pub fn remove_empty_levels(levels: &mut [usize], needed: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut is_kept = vec![false; levels.iter().max().map_or(0, |lowest| lowest + 1)];
    levels.iter().copied().chain(needed).for_each(|level| is_kept[level] = true);
    let numbers: Vec<usize> = renumbering(&is_kept);
    levels.iter_mut().for_each(|level| *level = numbers[*level]);
    is_kept
}
