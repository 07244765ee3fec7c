//! The proper layering: every arc cut into segments between neighbouring rows, with the room that each entry takes.
//! A row is a level, or lies between two levels and holds edge labels.
//!
//! Needs: ordered levels. Guarantees: label rows add no crossing, and a label stands next to its edge's source, where
//! the reader decides which edge to follow. The labels of an edge's ends stand beside it, in the rows next to its nodes.

mod columns;
mod entry;
mod rows;

pub use entry::{CORNER_STUB, END_LABEL_GAP, Entry};

use entry::LEAST_EDGE_GAP;
use rows::RowBuilder;

use super::graph::{FlowEdge, FlowGraph};
use super::layered_graph::{Item, LayeredGraph, Rows};
use super::loops::Loops;
use crate::geometry::Size;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::support::lists::Lists;

/// The shares of `nodeGap` between two edges, and between an edge and a node. Two nodes with an edge between them
/// must still keep the whole gap. Less is narrower, and harder to follow.
const EDGE_GAP_SHARE: f64 = 0.5;
const MIXED_GAP_SHARE: f64 = 0.7;

/// What a node takes, from its centre.
#[derive(Debug, Clone, Copy)]
pub struct NodeRoom {
    pub node: usize,
    pub reach: LeftRight<f64>,
    pub height: UpDown<f64>,
}

/// A node's outer label.
pub struct LabelBeside {
    pub side: LeftOrRight,
    pub size: Size,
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
    /// How far routes reach above and below each row's middle as they go round its nodes.
    pub detours: Vec<UpDown<f64>>,
    /// The sides of each node from which flat edges run to its neighbours, if any do.
    is_bridged: Vec<LeftRight<bool>>,
    /// Each entry's column, if there are any.
    pub columns: Vec<usize>,
    /// For each arc, if any is reversed; see `side_of_pair`.
    sides_of_pairs: Vec<i8>,
    node_gap: f64,
}

impl<'a> ProperLayering<'a> {
    pub fn new(graph: &'a FlowGraph, layered: &'a LayeredGraph, levels: &Rows, node_gap: f64) -> Self {
        let loops = Loops::new(graph);
        let arcs = UpDown::from_fn(|way| layered.arcs_going(way));
        let sides_of_pairs = sides_of_pairs(layered, levels, &arcs);
        let rows =
            RowBuilder { graph, layered, loops: &loops, arcs: &arcs, sides_of_pairs: &sides_of_pairs }.build(levels);
        let mut layering = Self {
            graph,
            layered,
            detours: vec![UpDown::both(0.0); rows.len()],
            rows,
            paths: Lists::new(),
            vertex_entries: vec![0; layered.levels.len()],
            loops,
            is_bridged: Vec::new(),
            columns: Vec::new(),
            sides_of_pairs,
            node_gap,
        };
        layering.trace_paths(&arcs);
        layering.add_bridges();
        if !graph.columns.is_empty() {
            layering.columns = columns::assign(graph, layered, &layering.rows, &layering.paths);
        }
        layering
    }

    /// Orders arcs between the same two entries. A back edge is on the outer side, from where it can reach a side of
    /// its target without crossing the edge that it pairs with.
    pub fn side_of_pair(&self, arc: usize) -> i8 {
        self.sides_of_pairs.get(arc).copied().unwrap_or(0)
    }

    /// Makes one entry of each run of dummy vertices that join. Returns each entry's new number.
    pub fn join_dummies(&mut self, joins_left: &[bool], trunks: &[Option<UpOrDown>]) -> Vec<usize> {
        let mut numbers = Vec::with_capacity(joins_left.len());
        let mut count = 0;
        for &joins in joins_left {
            count += usize::from(!joins);
            numbers.push(count - 1);
        }
        let mut rows = Lists::new();
        for row in 0..self.rows.len() {
            let kept = self.rows.range(row).filter(|&entry| !joins_left[entry]);
            rows.push(kept.map(|entry| Entry { trunk: trunks[entry], ..self.entries()[entry] }));
        }
        self.rows = rows;
        for entry in self.paths.items_mut().iter_mut().chain(&mut self.vertex_entries) {
            *entry = numbers[*entry];
        }
        self.columns =
            (0..self.columns.len()).filter(|&entry| !joins_left[entry]).map(|entry| self.columns[entry]).collect();
        numbers
    }

    fn add_bridges(&mut self) {
        for bridge in &self.layered.bridges {
            self.is_bridged.resize(self.graph.nodes.len(), LeftRight::both(false));
            for side in LeftOrRight::BOTH {
                self.is_bridged[bridge.nodes[side]][side.opposite()] = true;
            }
            let left = &mut self.rows.items_mut()[self.vertex_entries[bridge.nodes.left]];
            left.reach.right += (bridge.size.width - self.node_gap).max(0.0);
            left.height = left.height.max(bridge.size.height);
        }
    }

    pub fn is_bridged(&self, node: usize, side: LeftOrRight) -> bool {
        self.is_bridged.get(node).is_some_and(|sides| sides[side])
    }

    /// Whether a flat edge, a loop or an outer label is beside a node.
    pub fn is_busy(&self, node: usize, side: LeftOrRight) -> bool {
        self.is_bridged(node, side)
            || side == LeftOrRight::Right && self.loops.any_at(node)
            || self.outer_label(node).is_some_and(|label| label.side == side)
    }

    /// A node's room with its loops and its outer label.
    pub fn room_of(&self, node: usize) -> NodeRoom {
        let entry = &self.entries()[self.vertex_entries[node]];
        let size = self.graph.nodes[node].size;
        let ring = self.loops.ring(node);
        let reach = LeftRight::new(entry.reach.left + ring, entry.reach.right);
        NodeRoom { node, reach, height: UpDown::both((size.height / 2.0 + ring).max(entry.height / 2.0)) }
    }

    pub fn make_room(&mut self, rooms: &[NodeRoom]) {
        /// From a detour to its band's edge, where other routes bend.
        const MARGIN: f64 = 3.0;
        for room in rooms {
            let entry = &mut self.rows.items_mut()[self.vertex_entries[room.node]];
            entry.reach = room.reach;
            for way in UpOrDown::BOTH.into_iter().filter(|&way| room.height[way] > entry.height / 2.0) {
                self.detours[entry.row][way] = self.detours[entry.row][way].max(room.height[way] + MARGIN);
            }
        }
    }

    /// That of a node, or of the labels on an arch.
    pub fn size_of(&self, vertex: usize) -> Size {
        self.layered.size_of(self.graph, vertex)
    }

    pub fn is_border(&self, entry: usize) -> bool {
        matches!(self.entries()[entry].item, Item::Vertex(vertex) if self.graph.is_border(vertex))
    }

    /// An entry's node, if that is pinned.
    pub fn pinned_node(&self, entry: usize) -> Option<usize> {
        let Item::Vertex(vertex) = self.entries()[entry].item else { return None };
        self.graph.nodes.get(vertex)?.is_pinned.then_some(vertex)
    }

    pub fn is_reversed(&self, arc: usize) -> bool {
        self.layered.is_reversed(arc)
    }

    pub fn outer_label(&self, node: usize) -> Option<LabelBeside> {
        let size = self.graph.nodes[node].outer_label?;
        Some(LabelBeside { side: self.graph.nodes[node].outer_label_side(self.loops.any_at(node)), size })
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
    pub fn edge_of(&self, arc: usize) -> &'a FlowEdge {
        &self.graph.edges[self.layered.arcs[arc].edge]
    }

    /// The entries of an arc's ends.
    pub fn ends_of(&self, arc: usize) -> UpDown<usize> {
        self.layered.arcs[arc].ends.map(|vertex| self.vertex_entries[vertex])
    }

    /// The entry that follows an arc's upper or lower end, along the arc.
    pub fn next_to_end(&self, arc: usize, end: UpOrDown) -> usize {
        let path = &self.paths[arc];
        if end == UpOrDown::Up { path[1] } else { path[path.len() - 2] }
    }

    /// The entries of an arc's dummy vertices, from the top.
    pub fn dummies_of(&self, arc: usize) -> &[usize] {
        &self.paths[arc][1..self.paths[arc].len() - 1]
    }

    /// An entry's neighbour in its row.
    pub fn beside(&self, entry: usize, side: LeftOrRight) -> Option<usize> {
        let other = if side == LeftOrRight::Left { entry.checked_sub(1)? } else { entry + 1 };
        self.rows.range(self.row_of(entry)).contains(&other).then_some(other)
    }

    /// The least distance from an entry's x to that of the next in its row.
    pub fn separation(&self, left: usize) -> f64 {
        self.entries()[left].reach.right + self.gap_after(left) + self.entries()[left + 1].reach.left
    }

    /// How far an entry's node asks its neighbours to keep away.
    fn individual_gap(&self, entry: usize) -> f64 {
        match self.entries()[entry].item {
            Item::Vertex(node) if self.graph.nodes[node].framing.is_set() => self.graph.nodes[node].framing.node_gap,
            _ => 0.0,
        }
    }

    pub fn gap_after(&self, left: usize) -> f64 {
        match (self.entries()[left].is_node, self.entries()[left + 1].is_node) {
            (true, true) => self.node_gap.max(self.individual_gap(left)).max(self.individual_gap(left + 1)),
            (false, false) => (EDGE_GAP_SHARE * self.node_gap).max(LEAST_EDGE_GAP),
            _ => (MIXED_GAP_SHARE * self.node_gap).max(LEAST_EDGE_GAP),
        }
    }
}

/// For each arc, if any is reversed: -1 or 1 for a reversed one that belongs left or right of an arc between the same
/// entries, and 0 for the others.
fn sides_of_pairs(layered: &LayeredGraph, levels: &Rows, arcs: &UpDown<Lists>) -> Vec<i8> {
    if !(0..layered.arcs.len()).any(|arc| layered.is_reversed(arc)) {
        return Vec::new();
    }
    let mut sides = vec![0; layered.arcs.len()];
    let mut arrivals = vec![0; layered.arcs.len()];
    for (upper, lower) in levels.iter().zip(&levels[1..]) {
        rows::note_arrivals(layered, lower, &arcs.up, &mut arrivals);
        for &key in upper {
            let Item::Vertex(vertex) = layered.item(key) else { continue };
            let leaving = &arcs.down[vertex];
            let first = leaving.iter().map(|&arc| arrivals[arc]).min();
            let last = leaving.iter().map(|&arc| arrivals[arc]).max();
            for &arc in leaving.iter().filter(|&&arc| layered.is_reversed(arc)) {
                sides[arc] = if Some(arrivals[arc]) == first && first < last { -1 } else { 1 };
            }
        }
    }
    sides
}
