//! The proper layering: every arc cut into segments between neighbouring rows, with the room that each entry takes.
//! A row is a level, or lies between two levels and holds edge labels.
//!
//! Needs: ordered levels. Guarantees: label rows add no crossing, and a label stands next to its edge's source, where
//! the reader decides which edge to follow.

use super::graph::{Edge, FlowGraph};
use super::layered_graph::{EdgeArcs, Item, LayeredGraph, Rows};
use super::loops::Loops;
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::model::geometry::Size;
use crate::model::lists::Lists;

/// How far an edge runs sideways from a diamond's corner, at least. More shows which corner it is, and costs width.
pub const CORNER_STUB: f64 = 10.0;
const JUNCTION_SIZE: f64 = 6.0;
/// The shares of `nodeGap` between two edges, and between an edge and a node. Two nodes with an edge between them
/// must still keep the whole gap. Less is narrower, and harder to follow.
const EDGE_GAP_SHARE: f64 = 0.5;
const MIXED_GAP_SHARE: f64 = 0.7;
/// Closer lines read as one.
const LEAST_EDGE_GAP: f64 = 4.0;

/// A vertex or dummy vertex in its row.
#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub item: Item,
    pub row: usize,
    /// The room left and right of its x.
    pub reach: LeftRight<f64>,
    pub height: f64,
    pub is_node: bool,
}

impl Entry {
    pub fn is_dummy(&self) -> bool {
        matches!(self.item, Item::Dummy(_))
    }
}

pub struct ProperLayering<'a> {
    pub graph: &'a FlowGraph,
    pub layered: &'a LayeredGraph,
    /// Entries are numbered row by row, from the left.
    pub rows: Lists<Entry>,
    /// Each arc's entries from the top, its ends included.
    pub paths: Lists,
    pub vertex_entries: Vec<usize>,
    /// The entry of each arc's label.
    pub label_entries: Vec<Option<usize>>,
    pub loops: Loops,
    node_gap: f64,
}

impl<'a> ProperLayering<'a> {
    pub fn new(graph: &'a FlowGraph, layered: &'a LayeredGraph, levels: &Rows, node_gap: f64) -> Self {
        let mut layering = Self {
            graph,
            layered,
            rows: Lists::new(),
            paths: Lists::new(),
            vertex_entries: vec![0; layered.levels.len()],
            label_entries: vec![None; layered.arcs.len()],
            loops: Loops::new(graph),
            node_gap,
        };
        let arcs = UpDown::from_fn(|way| layered.arcs_going(way));
        layering.add_rows(levels, &arcs);
        layering.trace_paths(&arcs);
        layering
    }

    /// For each labelled arc, the level below which its label stands.
    fn label_levels(&self) -> Vec<Option<usize>> {
        let mut levels = vec![None; self.layered.arcs.len()];
        for (edge, edge_arcs) in self.graph.edges.iter().zip(&self.layered.edge_arcs) {
            match (edge.label, *edge_arcs) {
                (Some(_), EdgeArcs::Forward(arc)) => levels[arc] = Some(self.layered.dummy_levels(arc).start - 1),
                (Some(_), EdgeArcs::Reversed(arc)) => levels[arc] = Some(self.layered.dummy_levels(arc).end - 1),
                _ => {}
            }
        }
        levels
    }

    fn add_rows(&mut self, levels: &Rows, arcs: &UpDown<Lists>) {
        let (layered, label_levels) = (self.layered, self.label_levels());
        let mut has_labels = vec![false; levels.len()];
        label_levels.iter().flatten().for_each(|&level| has_labels[level] = true);
        let items = |level: usize| levels[level].iter().map(|&key| layered.item(key));
        let (mut entries, mut arrivals) = (Vec::new(), vec![0; layered.arcs.len()]);
        for (level, has_labels) in has_labels.into_iter().enumerate() {
            entries.extend(items(level).map(|item| self.entry(item)));
            self.rows.push(entries.drain(..));
            if !has_labels {
                continue;
            }
            for (place, item) in items(level + 1).enumerate() {
                item.arcs(&arcs.up).iter().for_each(|&arc| arrivals[arc] = place);
            }
            // In the order of the upper level, so that the crossings stay below the labels and none is added.
            let mut passing = Vec::new();
            for item in items(level) {
                let first = passing.len();
                passing.extend_from_slice(item.arcs(&arcs.down));
                passing[first..].sort_by_key(|&arc| (arrivals[arc], self.edge_of(arc).order));
            }
            self.add_label_row(&passing, |arc| label_levels[arc] == Some(level));
        }
    }

    fn add_label_row(&mut self, passing: &[usize], has_label_here: impl Fn(usize) -> bool) {
        let mut entries = Vec::with_capacity(passing.len());
        for &arc in passing {
            let mut entry = self.entry(Item::Dummy(arc));
            if let Some(label) = self.edge_of(arc).label.filter(|_| has_label_here(arc)) {
                (entry.reach, entry.height) = (LeftRight::both(label.width / 2.0), label.height);
                self.label_entries[arc] = Some(self.entries().len() + entries.len());
            }
            entries.push(entry);
        }
        self.rows.push(entries);
    }

    /// An item's entry in the row that is added next.
    fn entry(&self, item: Item) -> Entry {
        let dummy = Entry { item, row: self.rows.len(), reach: LeftRight::both(0.0), height: 0.0, is_node: false };
        let Item::Vertex(vertex) = item else { return dummy };
        let Some(node) = self.graph.nodes.get(vertex) else {
            return Entry { reach: LeftRight::both(JUNCTION_SIZE / 2.0), height: JUNCTION_SIZE, ..dummy };
        };
        let loops = self.loops.room(vertex);
        // The edges of nodes without a size must not meet, whatever the gaps.
        let size = Size::new(node.size.width.max(LEAST_EDGE_GAP), node.size.height.max(LEAST_EDGE_GAP));
        let half = size.width / 2.0 + if node.outline.has_corner_ports() { CORNER_STUB } else { 0.0 };
        let reach = LeftRight::new(half, half.max(node.size.width / 2.0 + loops.width));
        Entry { reach, height: size.height.max(loops.height), is_node: true, ..dummy }
    }

    fn trace_paths(&mut self, arcs: &UpDown<Lists>) {
        let mut visits = Vec::with_capacity(self.entries().len() + self.layered.arcs.len());
        for (index, entry) in self.rows.items().iter().enumerate() {
            if let Item::Vertex(vertex) = entry.item {
                self.vertex_entries[vertex] = index;
                visits.extend(arcs.up[vertex].iter().map(|&arc| (arc, index)));
            }
            visits.extend(entry.item.arcs(&arcs.down).iter().map(|&arc| (arc, index)));
        }
        self.paths = Lists::group(self.layered.arcs.len(), visits.iter().copied());
    }

    pub fn entries(&self) -> &[Entry] {
        self.rows.items()
    }

    pub fn row_of(&self, entry: usize) -> usize {
        self.entries()[entry].row
    }

    /// The first edge that runs along an arc.
    pub fn edge_of(&self, arc: usize) -> &'a Edge {
        &self.graph.edges[self.layered.arcs[arc].edge]
    }

    /// The entries of an arc's ends.
    pub fn ends_of(&self, arc: usize) -> UpDown<usize> {
        self.layered.arcs[arc].ends.map(|vertex| self.vertex_entries[vertex])
    }

    /// The entry that follows an arc's upper or lower end, along the arc.
    pub fn next_to_end(&self, arc: usize, end: Way) -> usize {
        let path = &self.paths[arc];
        if end == Way::Up { path[1] } else { path[path.len() - 2] }
    }

    /// The entries of an arc's dummy vertices, from the top.
    pub fn dummies_of(&self, arc: usize) -> &[usize] {
        &self.paths[arc][1..self.paths[arc].len() - 1]
    }

    /// An entry's neighbour in its row.
    pub fn beside(&self, entry: usize, hand: Hand) -> Option<usize> {
        let other = if hand == Hand::Left { entry.checked_sub(1)? } else { entry + 1 };
        self.rows.range(self.row_of(entry)).contains(&other).then_some(other)
    }

    /// The least distance from an entry's x to that of the next in its row.
    pub fn separation(&self, left: usize) -> f64 {
        self.entries()[left].reach.right + self.gap_after(left) + self.entries()[left + 1].reach.left
    }

    pub fn gap_after(&self, left: usize) -> f64 {
        match (self.entries()[left].is_node, self.entries()[left + 1].is_node) {
            (true, true) => self.node_gap,
            (false, false) => (EDGE_GAP_SHARE * self.node_gap).max(LEAST_EDGE_GAP),
            _ => (MIXED_GAP_SHARE * self.node_gap).max(LEAST_EDGE_GAP),
        }
    }
}
