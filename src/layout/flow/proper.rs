//! The proper layering: every arc cut into segments between neighbouring rows, with the room that each entry takes.
//! A row is a level, or lies between two levels and holds edge labels.
//!
//! Needs: ordered levels. Guarantees: label rows add no crossing, and a label stands next to its edge's source, where
//! the reader decides which edge to follow. The labels of an edge's ends stand beside it, in the rows next to its nodes.

use super::graph::{Edge, FlowGraph};
use super::layered_graph::{EdgeArcs, Item, LayeredGraph, Rows};
use super::loops::Loops;
use crate::layout::axes::{Hand, LeftRight, UpDown, Way};
use crate::layout::sketch::OUTER_LABEL_GAP;
use crate::model::geometry::Size;
use crate::model::lists::Lists;

/// How far an edge runs sideways from a diamond's corner, at least. More shows which corner it is, and costs width.
pub const CORNER_STUB: f64 = 10.0;
/// Between an edge and the label of one of its ends.
pub const END_LABEL_GAP: f64 = 2.0;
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
    pub is_label: bool,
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
            loops: Loops::new(graph),
            node_gap,
        };
        let arcs = UpDown::from_fn(|way| layered.arcs_going(way));
        layering.add_rows(levels, &arcs);
        layering.trace_paths(&arcs);
        layering
    }

    pub fn is_reversed(&self, arc: usize) -> bool {
        self.layered.edge_arcs[self.layered.arcs[arc].edge] == EdgeArcs::Reversed(arc)
    }

    /// A node's outer label, and its side: the right one, unless loops are there.
    pub fn outer_label(&self, node: usize) -> Option<(Hand, Size)> {
        self.graph.nodes[node]
            .outer_label
            .map(|label| (if self.loops.any_at(node) { Hand::Left } else { Hand::Right }, label))
    }

    /// An arc's labels from the top, each with the level below which it stands.
    fn labels_of(&self, arc: usize) -> [Option<(usize, Size)>; 3] {
        let (mut sizes, passed) = (self.edge_of(arc).labels(), self.layered.dummy_levels(arc));
        let mut levels = [passed.start - 1, passed.start - 1, passed.end - 1];
        if self.is_reversed(arc) {
            sizes.reverse();
            levels[1] = passed.end - 1;
        }
        [0, 1, 2].map(|slot| Some((levels[slot], sizes[slot]?)))
    }

    fn add_rows(&mut self, levels: &Rows, arcs: &UpDown<Lists>) {
        let layered = self.layered;
        // Below each level there may be a row for upper ends, one for labels, and one for lower ends.
        let mut has_labels = vec![[false; 3]; levels.len()];
        for arc in (0..layered.arcs.len()).filter(|&arc| self.edge_of(arc).has_labels()) {
            for (slot, label) in self.labels_of(arc).into_iter().enumerate() {
                label.into_iter().for_each(|(level, _)| has_labels[level][slot] = true);
            }
        }
        let items = |level: usize| levels[level].iter().map(|&key| layered.item(key));
        let (mut entries, mut arrivals) = (Vec::new(), vec![0; layered.arcs.len()]);
        for (level, has_labels) in has_labels.into_iter().enumerate() {
            entries.extend(items(level).map(|item| self.entry(item)));
            self.rows.push(entries.drain(..));
            if !has_labels.contains(&true) {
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
            for slot in (0..3).filter(|&slot| has_labels[slot]) {
                if slot == 2 {
                    passing.sort_by_key(|&arc| arrivals[arc]);
                }
                self.add_label_row(&passing, level, slot);
            }
        }
    }

    fn add_label_row(&mut self, passing: &[usize], level: usize, slot: usize) {
        let entries = passing.iter().map(|&arc| {
            let dummy = self.entry(Item::Dummy(arc));
            let label = self.edge_of(arc).has_labels().then(|| self.labels_of(arc)[slot]).flatten();
            label.filter(|&(own, _)| own == level).map_or(dummy, |(_, Size { width, height })| {
                let reach =
                    if slot == 1 { LeftRight::both(width / 2.0) } else { LeftRight::new(0.0, END_LABEL_GAP + width) };
                Entry { reach, height, is_label: true, ..dummy }
            })
        });
        let entries: Vec<Entry> = entries.collect();
        self.rows.push(entries);
    }

    /// An item's entry in the row that is added next.
    fn entry(&self, item: Item) -> Entry {
        let dummy = Entry {
            item,
            row: self.rows.len(),
            reach: LeftRight::both(0.0),
            height: 0.0,
            is_node: false,
            is_label: false,
        };
        let Item::Vertex(vertex) = item else { return dummy };
        let Some(node) = self.graph.nodes.get(vertex) else {
            return Entry { reach: LeftRight::both(JUNCTION_SIZE / 2.0), height: JUNCTION_SIZE, ..dummy };
        };
        let loops = self.loops.room(vertex);
        // The edges of nodes without a size must not meet, whatever the gaps.
        let size = Size::new(node.size.width.max(LEAST_EDGE_GAP), node.size.height.max(LEAST_EDGE_GAP));
        let half = size.width / 2.0 + if node.outline.has_corner_ports() { CORNER_STUB } else { 0.0 };
        let mut reach = LeftRight::new(half, half.max(node.size.width / 2.0 + loops.width));
        let mut height = size.height.max(loops.height);
        if let Some((hand, label)) = self.outer_label(vertex) {
            reach[hand] = reach[hand].max(size.width / 2.0 + OUTER_LABEL_GAP + label.width);
            height = height.max(label.height);
        }
        Entry { reach, height, is_node: true, ..dummy }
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
