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

impl Arc {
    /// Straight from an edge's upper end to its lower end.
    fn of_edge(graph: &FlowGraph, orientation: &Orientation, index: usize) -> Self {
        let edge = &graph.edges[index];
        let (at_source, at_target) = (graph.port(edge, 0), graph.port(edge, 1));
        let side =
            if at_source.is_some() || at_target.is_some() { clearer_side(graph, edge) } else { LeftOrRight::Right };
        let ports = if orientation.is_back[index] {
            UpDown::new(at_target, at_source)
        } else {
            UpDown::new(at_source, at_target)
        };
        let ranks = UpDown::from_fn(|end| ports[end].map_or(0, |port| port.rank(end.opposite(), side)));
        Self { ends: orientation.ends(graph, index), edge: index, main: edge.main, ranks, side }
    }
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
        // The nodes take the odd levels, which leaves room for junctions and arches.
        let mut levels: Vec<usize> = ranks.iter().map(|rank| 2 * rank + 1).collect();
        // Each edge's junction or arch.
        let mut vertices = vec![None; graph.edges.len()];
        for bundle in bundles {
            for &edge in bundle {
                vertices[edge] = Some(levels.len());
            }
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
        remove_empty_levels(&mut levels, spans.into_iter().flat_map(|span| span.step_by(2)));
        let dummies: usize = graph
            .proper_edges()
            .map(|(_, edge)| levels[edge.source].abs_diff(levels[edge.target]).saturating_sub(1))
            .sum();
        check::passes(settings.levels_passed + dummies)?;
        memory::claim(Use::LabelRowPasses, label_row_passes(graph, dummies))?;

        let bends_main_path = graph.edges.iter().any(|edge| edge.main && ranks[edge.source] >= ranks[edge.target]);
        let arcs = Vec::with_capacity(graph.edges.len());
        let mut layered = Self { levels, arcs, edge_arcs: Vec::new(), arches, bridges: Vec::new(), bends_main_path };
        let mut halves = HashMap::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let is_back = orientation.is_back[index];
            let has_ports = |node: usize| !graph.nodes[node].ports.is_empty();
            let arc = Arc { main: edge.main && !bends_main_path, ..Arc::of_edge(graph, orientation, index) };
            let edge_arcs = match vertices[index] {
                _ if edge.is_loop() => EdgeArcs::Loop,
                Some(arch) if is_flat(edge) => layered.add_arch(graph, arc, arch),
                _ if is_back && settings.outer_back_edges && !has_ports(edge.source) && !has_ports(edge.target) => {
                    EdgeArcs::Outer
                }
                _ if is_back => EdgeArcs::Reversed(layered.add(arc)),
                Some(junction) => layered.add_bundled(arc, junction, &mut halves),
                None => EdgeArcs::Forward(layered.add(arc)),
            };
            layered.edge_arcs.push(edge_arcs);
        }
        Ok(layered)
    }

    /// In place of `direct`, adds an arc from the arch to each end of its edge.
    fn add_arch(&mut self, graph: &FlowGraph, direct: Arc, arch: usize) -> EdgeArcs {
        let edge = &graph.edges[direct.edge];
        EdgeArcs::Arch(std::array::from_fn(|end| {
            let rank = graph.port(edge, end).map_or(0, |port| port.rank(UpOrDown::Up, direct.side));
            self.add(Arc { ends: UpDown::new(arch, edge.ends()[end]), ranks: UpDown::new(0, rank), ..direct })
        }))
    }

    /// In place of `direct`, adds its halves above and below the junction. `halves` has those that exist, by their ends.
    fn add_bundled(&mut self, direct: Arc, junction: usize, halves: &mut HashMap<[usize; 2], usize>) -> EdgeArcs {
        EdgeArcs::Bundled(UpDown::from_fn(|way| {
            let mut ends = direct.ends;
            ends[way.opposite()] = junction;
            let half = *halves.entry([ends.up, ends.down]).or_insert_with(|| self.add(Arc { ends, ..direct }));
            self.arcs[half].main |= direct.main;
            half
        }))
    }

    pub fn is_reversed(&self, arc: usize) -> bool {
        self.edge_arcs[self.arcs[arc].edge] == EdgeArcs::Reversed(arc)
    }

    /// That of a node, or of the labels on an arch.
    pub fn size_of(&self, graph: &FlowGraph, vertex: usize) -> Size {
        match graph.nodes.get(vertex) {
            Some(node) => node.size,
            None => self.arch_of(vertex).and_then(|edge| graph.edges[edge].label_stack()).unwrap_or_default(),
        }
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
        let is_kept = remove_empty_levels(&mut self.levels, spans.into_iter().flatten());
        let mut is_kept = is_kept.into_iter();
        rows.retain(|_| is_kept.next() == Some(true));
    }

    /// Takes out the arches of the edges that have become bridges, and numbers what is left anew.
    pub fn replace_arches(&mut self, graph: &FlowGraph, bridges: Vec<Bridge>, rows: &mut Rows) {
        for &edge in bridges.iter().flat_map(|bridge| &bridge.edges) {
            self.edge_arcs[edge] = EdgeArcs::Bridge;
        }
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
        for arc in &mut self.arcs {
            arc.ends = arc.ends.map(|vertex| keys[vertex]);
        }
        self.levels = (0..before).filter(|&vertex| is_kept[vertex]).map(|vertex| self.levels[vertex]).collect();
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
    for (end, node) in edge.ends().into_iter().enumerate() {
        let Some(port) = graph.port(edge, end) else { continue };
        let anchor = port.anchors[0];
        for other in graph.nodes[node].ports.iter().take(LOOKED_AT).map(|port| port.anchors[0]) {
            let beside = if other.side == anchor.side {
                (other.position.offset() - anchor.position.offset()).clamp(-1.0, 1.0)
            } else {
                0.0
            };
            surplus_on_right += other.side.outwards()[0] + beside;
        }
    }
    if surplus_on_right > 0.0 { LeftOrRight::Left } else { LeftOrRight::Right }
}

/// The levels from the upper end on that each edge with a least length needs.
fn long_spans(graph: &FlowGraph, levels: &[usize]) -> Vec<Range<usize>> {
    let mut spans = Vec::new();
    for edge in &graph.edges {
        if edge.constraints.is_set() && edge.constraints.min_length > 1 && edge.constraints.is_constraint {
            let top = levels[edge.source].min(levels[edge.target]);
            let bottom = levels[edge.source].max(levels[edge.target]);
            spans.push(top..bottom.min(top + 2 * edge.constraints.min_length));
        }
    }
    spans
}

/// Renumbers levels so that none is empty, but for those that are `needed`. Returns which were kept.
pub fn remove_empty_levels(levels: &mut [usize], needed: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut is_kept = vec![false; levels.iter().max().map_or(0, |lowest| lowest + 1)];
    for level in levels.iter().copied().chain(needed) {
        is_kept[level] = true;
    }
    let numbers: Vec<usize> = renumbering(&is_kept);
    for level in levels {
        *level = numbers[*level];
    }
    is_kept
}
