//! The proper layering: every arc cut into segments between neighbouring rows, with the room that each entry takes.
//! A row is a level, or lies between two levels and holds edge labels.
//!
//! Needs: ordered levels. Guarantees: label rows add no crossing, and a label stands next to its edge's source, where
//! the reader decides which edge to follow. The labels of an edge's ends stand beside it, in the rows next to its nodes.

use super::graph::{FlowEdge, FlowGraph};
use super::layered_graph::{EdgeArcs, Item, LayeredGraph, Rows};
use super::loops::Loops;
use crate::geometry::Size;
use crate::geometry::axes::{LeftOrRight, LeftRight, UpDown, UpOrDown};
use crate::layout::sketch::OUTER_LABEL_GAP;
use crate::support::lists::{Lists, renumbering};

/// How far an edge runs sideways from a diamond's corner, at least. It holds an arrowhead; more costs width.
pub const CORNER_STUB: f64 = 16.0;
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
    /// For a dummy vertex that several arcs share: the end at which they share a pin.
    pub trunk: Option<UpOrDown>,
}

impl Entry {
    pub fn is_dummy(&self) -> bool {
        matches!(self.item, Item::Dummy(_))
    }
}

/// What a node takes, from its centre.
#[derive(Debug, Clone, Copy)]
pub struct Room {
    pub reach: LeftRight<f64>,
    pub height: UpDown<f64>,
}

/// Of an edge that names a swimlane: that lane, and the lane of its other end.
#[derive(Clone, Copy)]
struct LanesOfEnds {
    named: usize,
    other: usize,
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
    /// Each entry's swimlane, if there are any.
    pub columns: Vec<usize>,
    /// For each arc, if any is reversed; see `side_of_pair`.
    sides_of_pairs: Vec<i8>,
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
            detours: Vec::new(),
            is_bridged: Vec::new(),
            columns: Vec::new(),
            sides_of_pairs: Vec::new(),
            node_gap,
        };
        let arcs = UpDown::from_fn(|way| layered.arcs_going(way));
        if (0..layered.arcs.len()).any(|arc| layering.is_reversed(arc)) {
            layering.sides_of_pairs = layering.find_sides_of_pairs(levels, &arcs);
        }
        layering.add_rows(levels, &arcs);
        layering.trace_paths(&arcs);
        layering.detours = vec![UpDown::both(0.0); layering.rows.len()];
        layering.add_bridges();
        if !graph.columns.is_empty() {
            layering.columns = layering.find_lanes();
        }
        layering
    }

    /// Orders arcs between the same two entries. A back edge is on the outer side, from where it can reach a side of
    /// its target without crossing the edge that it pairs with.
    pub fn side_of_pair(&self, arc: usize) -> i8 {
        self.sides_of_pairs.get(arc).copied().unwrap_or(0)
    }

    fn find_sides_of_pairs(&self, levels: &Rows, arcs: &UpDown<Lists>) -> Vec<i8> {
        let (mut sides, mut arrivals) = (vec![0; self.layered.arcs.len()], vec![0; self.layered.arcs.len()]);
        for (upper, lower) in levels.iter().zip(&levels[1..]) {
            for (place, &key) in lower.iter().enumerate() {
                self.layered.item(key).arcs(&arcs.up).iter().for_each(|&arc| arrivals[arc] = place);
            }
            for leaving in
                upper.iter().filter(|&&key| (key as usize) < arcs.down.len()).map(|&key| &arcs.down[key as usize])
            {
                let places = leaving.iter().map(|&arc| arrivals[arc]);
                let (first, last) = (places.clone().min(), places.max());
                for &arc in leaving.iter().filter(|&&arc| self.is_reversed(arc)) {
                    sides[arc] = if Some(arrivals[arc]) == first && first < last { -1 } else { 1 };
                }
            }
        }
        sides
    }

    /// Makes one entry of each run of dummy vertices that join. Returns each entry's new number.
    pub fn join_dummies(&mut self, joins_previous: &[bool], trunks: &[Option<UpOrDown>]) -> Vec<usize> {
        let is_kept: Vec<bool> = joins_previous.iter().map(|joins| !joins).collect();
        let numbers: Vec<usize> = renumbering(&is_kept)
            .into_iter()
            .zip(joins_previous)
            .map(|(next, &joins)| next - usize::from(joins))
            .collect();
        let mut rows = Lists::new();
        for row in 0..self.rows.len() {
            let kept = self.rows.range(row).filter(|&entry| is_kept[entry]);
            rows.push(kept.map(|entry| Entry { trunk: trunks[entry], ..self.entries()[entry] }));
        }
        self.rows = rows;
        self.paths.items_mut().iter_mut().chain(&mut self.vertex_entries).for_each(|entry| *entry = numbers[*entry]);
        self.columns = self.columns.iter().zip(is_kept).filter(|(_, kept)| *kept).map(|(&lane, _)| lane).collect();
        numbers
    }

    fn add_bridges(&mut self) {
        for bridge in &self.layered.bridges {
            self.is_bridged.resize(self.graph.nodes.len(), LeftRight::both(false));
            LeftOrRight::BOTH.into_iter().for_each(|side| self.is_bridged[bridge.nodes[side]][side.opposite()] = true);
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
            || self.outer_label(node).is_some_and(|(own, _)| own == side)
    }

    /// What is no node stays in the swimlane that it comes from, as far as the nodes beside it allow. A label keeps out
    /// of a lane that its edge names.
    fn find_lanes(&self) -> Vec<usize> {
        let mut wanted: Vec<Option<usize>> = vec![None; self.entries().len()];
        let mut below = vec![Vec::new(); self.entries().len()];
        self.paths.iter().flat_map(|path| path.windows(2)).for_each(|pair| below[pair[0]].push(pair[1]));
        let lane_of_node = |entry: usize| match self.entries()[entry].item {
            Item::Vertex(vertex) => self.graph.nodes.get(vertex).map(|node| node.column),
            Item::Dummy(_) => None,
        };
        let last_lane = self.graph.columns.len() - 1;
        let mut lanes = vec![last_lane; self.entries().len()];
        for row in 0..self.rows.len() {
            // From the right: the last lane that each entry can be in.
            let mut most = last_lane;
            for entry in self.rows.range(row).rev() {
                most = lane_of_node(entry).unwrap_or(most);
                if let Some(label) = self.label_of_edge_to_lane(entry).filter(|label| label.other < label.named) {
                    most = most.min(label.named - 1);
                }
                lanes[entry] = most;
            }
            let mut least = 0;
            for entry in self.rows.range(row) {
                let label = self.label_of_edge_to_lane(entry);
                let from_path = wanted[entry].or_else(|| below[entry].iter().find_map(|&next| lane_of_node(next)));
                let preferred = label.map(|label| label.other).or(from_path).unwrap_or(least);
                let mut lane = lane_of_node(entry).unwrap_or(preferred.min(lanes[entry]).max(least));
                // There is always a next lane, that of the nodes in none, and a label's row has no node to stop it.
                if label.is_some_and(|label| label.named == lane) {
                    lane += 1;
                }
                lanes[entry] = lane;
                least = lane;
                below[entry].iter().for_each(|&next| wanted[next] = Some(lane));
            }
        }
        lanes
    }

    /// `None` unless the entry is a label of an edge between a swimlane and a node outside it.
    fn label_of_edge_to_lane(&self, entry: usize) -> Option<LanesOfEnds> {
        let entry = &self.entries()[entry];
        let edge = match entry.item {
            Item::Dummy(arc) if entry.is_label => self.edge_of(arc),
            Item::Dummy(_) => return None,
            Item::Vertex(vertex) => &self.graph.edges[self.layered.arch_of(vertex)?],
        };
        let [source, target] = edge.ends().map(|end| &self.graph.nodes[end]);
        if !edge.has_labels() || source.stands_for_column == target.stands_for_column || source.column == target.column
        {
            return None;
        }
        let (named, other) = if source.stands_for_column { (source, target) } else { (target, source) };
        Some(LanesOfEnds { named: named.column, other: other.column })
    }

    /// A node's room with its loops and its outer label.
    pub fn room_of(&self, node: usize) -> Room {
        let (entry, size, ring) =
            (&self.entries()[self.vertex_entries[node]], self.graph.nodes[node].size, self.loops.ring(node));
        let reach = LeftRight::new(entry.reach.left + ring, entry.reach.right);
        Room { reach, height: UpDown::both((size.height / 2.0 + ring).max(entry.height / 2.0)) }
    }

    pub fn make_room(&mut self, rooms: &[(usize, Room)]) {
        /// From a detour to its band's edge, where other routes bend.
        const MARGIN: f64 = 3.0;
        for &(node, room) in rooms {
            let entry = &mut self.rows.items_mut()[self.vertex_entries[node]];
            entry.reach = room.reach;
            for way in UpOrDown::BOTH.into_iter().filter(|&way| room.height[way] > entry.height / 2.0) {
                self.detours[entry.row][way] = self.detours[entry.row][way].max(room.height[way] + MARGIN);
            }
        }
    }

    /// That of a node, or of the labels on an arch.
    pub fn size_of(&self, vertex: usize) -> Size {
        let of_arch = || self.layered.arch_of(vertex).and_then(|edge| self.graph.edges[edge].label_stack());
        self.graph.nodes.get(vertex).map(|node| node.size).or_else(of_arch).unwrap_or_default()
    }

    pub fn is_border(&self, entry: usize) -> bool {
        matches!(self.entries()[entry].item, Item::Vertex(vertex) if self.graph.is_border(vertex))
    }

    fn has_labels(&self, arc: usize) -> bool {
        self.edge_of(arc).has_labels() && self.layered.arch_of(self.layered.arcs[arc].ends.up).is_none()
    }

    pub fn is_reversed(&self, arc: usize) -> bool {
        self.layered.edge_arcs[self.layered.arcs[arc].edge] == EdgeArcs::Reversed(arc)
    }

    /// A node's outer label, and its side.
    pub fn outer_label(&self, node: usize) -> Option<(LeftOrRight, Size)> {
        let own = &self.graph.nodes[node];
        own.outer_label.map(|label| (own.outer_label_side(self.loops.any_at(node)), label))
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
        for arc in (0..layered.arcs.len()).filter(|&arc| self.has_labels(arc)) {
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
                passing[first..].sort_by_key(|&arc| {
                    let ranks = layered.arcs[arc].ranks;
                    (ranks.up, arrivals[arc], ranks.down, self.side_of_pair(arc), self.edge_of(arc).order)
                });
            }
            for slot in (0..3).filter(|&slot| has_labels[slot]) {
                if slot == 2 {
                    passing.sort_by_key(|&arc| (arrivals[arc], layered.arcs[arc].ranks.down));
                }
                self.add_label_row(&passing, level, slot);
            }
        }
    }

    fn add_label_row(&mut self, passing: &[usize], level: usize, slot: usize) {
        let entries = passing.iter().map(|&arc| {
            let dummy = self.entry(Item::Dummy(arc));
            let label = self.has_labels(arc).then(|| self.labels_of(arc)[slot]).flatten();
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
            trunk: None,
        };
        let Item::Vertex(vertex) = item else { return dummy };
        if self.graph.is_border(vertex) {
            return dummy;
        } else if self.layered.arch_of(vertex).is_some() {
            let Size { width, height } = self.size_of(vertex);
            return Entry { reach: LeftRight::both(width / 2.0 + CORNER_STUB), height, is_label: true, ..dummy };
        }
        let Some(node) = self.graph.nodes.get(vertex) else {
            return Entry { reach: LeftRight::both(JUNCTION_SIZE / 2.0), height: JUNCTION_SIZE, ..dummy };
        };
        let loops = self.loops.room(vertex);
        // The edges of nodes without a size must not meet, whatever the gaps.
        let size = Size::new(node.size.width.max(LEAST_EDGE_GAP), node.size.height.max(LEAST_EDGE_GAP));
        let half =
            size.width / 2.0 + if node.outline.has_corner_ports() && !node.has_ports() { CORNER_STUB } else { 0.0 };
        let mut reach = LeftRight::new(half, half.max(node.size.width / 2.0 + loops.width));
        let mut height = size.height.max(loops.height);
        if let Some((side, label)) = self.outer_label(vertex) {
            reach[side] = reach[side].max(size.width / 2.0 + OUTER_LABEL_GAP + label.width);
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
