//! Ordered levels with the room that each item takes, and a row of its own for edge labels wherever one is needed.

use super::graph::FlowGraph;
use super::layered_graph::{EdgeArcs, Item, LayeredGraph, Rows};
use super::route::loops::Loops;
use crate::layout::NONE;
use crate::model::lists::Lists;
use crate::model::shape::Shape;

/// How far an edge runs sideways from a diamond's corner, at least.
pub const CORNER_STUB: f64 = 10.0;
const JUNCTION_SIZE: f64 = 6.0;
const LEAST_LANE_GAP: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub struct Entry {
    pub item: Item,
    pub row: usize,
    /// The room left and right of its x.
    pub reach: [f64; 2],
    pub height: f64,
    pub is_node: bool,
}

pub struct ProperLayering {
    /// Slots are numbered row by row, from the left.
    pub rows: Lists<Entry>,
    /// Each strand's slots from the top, its ends included.
    pub paths: Lists,
    pub vertex_slots: Vec<usize>,
    /// The slot of each strand's label, or `NONE`.
    pub label_slots: Vec<usize>,
    pub loops: Loops,
    node_gap: f64,
}

impl ProperLayering {
    pub fn new(chart: &FlowGraph, strands: &LayeredGraph, levels: &Rows, node_gap: f64) -> Self {
        let (below, above, loops) = (strands.below(), strands.above(), Loops::new(chart));
        // A label stands next to its edge's source, where the reader decides which edge to follow.
        let mut label_gaps = vec![NONE; strands.strands.len()];
        let mut has_labels = vec![false; levels.len()];
        for (_, course) in chart.edges.iter().zip(&strands.courses).filter(|(edge, _)| edge.label.is_some()) {
            let (strand, level) = match *course {
                EdgeArcs::Down(strand) => (strand, strands.passed(strand).start - 1),
                EdgeArcs::Up(strand) => (strand, strands.passed(strand).end - 1),
                _ => continue,
            };
            (label_gaps[strand], has_labels[level]) = (level, true);
        }

        let slot = |item: Item, row: usize| match item {
            Item::Vertex(node) if node < chart.nodes.len() => {
                let (size, around) = (chart.nodes[node].size, loops.room(node));
                let forks = chart.nodes[node].shape == Shape::Diamond;
                let half = size.width / 2.0 + if forks { CORNER_STUB } else { 0.0 };
                let reach = [half, half.max(size.width / 2.0 + around.width)];
                Entry { item, row, reach, height: size.height.max(around.height), is_node: true }
            }
            Item::Vertex(_) => {
                Entry { item, row, reach: [JUNCTION_SIZE / 2.0; 2], height: JUNCTION_SIZE, is_node: false }
            }
            Item::Arc(_) => Entry { item, row, reach: [0.0; 2], height: 0.0, is_node: false },
        };
        let mut rows = Lists::new();
        let mut label_slots = vec![NONE; strands.strands.len()];
        let mut arrivals = vec![0; strands.strands.len()];
        let items = |level: usize| levels[level].iter().map(|&key| strands.item(key));
        for (level, has_labels) in has_labels.into_iter().enumerate() {
            let row = rows.len();
            rows.push(items(level).map(|item| slot(item, row)));
            if !has_labels {
                continue;
            }
            for (place, item) in items(level + 1).enumerate() {
                item.strands(&above).iter().for_each(|&strand| arrivals[strand] = place);
            }
            // In the order of the upper level, so that the crossings stay below the labels and none is added.
            let mut labels = Vec::new();
            for item in items(level) {
                let mut leaving = item.strands(&below).to_vec();
                leaving.sort_by_key(|&strand| (arrivals[strand], chart.edges[strands.strands[strand].edge].order));
                for strand in leaving {
                    let mut slot = slot(Item::Arc(strand), row + 1);
                    if let Some(label) =
                        chart.edges[strands.strands[strand].edge].label.filter(|_| label_gaps[strand] == level)
                    {
                        (slot.reach, slot.height) = ([label.width / 2.0; 2], label.height);
                        label_slots[strand] = rows.items().len() + labels.len();
                    }
                    labels.push(slot);
                }
            }
            rows.push(labels);
        }

        let mut vertex_slots = vec![0; strands.levels.len()];
        let mut visits = Vec::with_capacity(rows.items().len() + strands.strands.len());
        for (index, slot) in rows.items().iter().enumerate() {
            if let Item::Vertex(vertex) = slot.item {
                vertex_slots[vertex] = index;
                visits.extend(above[vertex].iter().map(|&strand| (strand, index)));
            }
            visits.extend(slot.item.strands(&below).iter().map(|&strand| (strand, index)));
        }
        let paths = Lists::group(strands.strands.len(), visits.iter().copied());
        Self { rows, paths, vertex_slots, label_slots, loops, node_gap }
    }

    pub fn slots(&self) -> &[Entry] {
        self.rows.items()
    }

    /// The neighbour of a slot in its row: left for `side` 0, right for 1.
    pub fn beside(&self, slot: usize, side: usize) -> Option<usize> {
        (slot + 2 * side).checked_sub(1).filter(|other| self.rows.range(self.slots()[slot].row).contains(other))
    }

    /// The least distance from a slot's x to that of the next in its row.
    pub fn separation(&self, left: usize) -> f64 {
        self.slots()[left].reach[1] + self.gap_after(left) + self.slots()[left + 1].reach[0]
    }

    /// Edges run closer than nodes stand, but two nodes with an edge between them still keep their gap.
    pub fn gap_after(&self, left: usize) -> f64 {
        match (self.slots()[left].is_node, self.slots()[left + 1].is_node) {
            (true, true) => self.node_gap,
            (false, false) => (0.5 * self.node_gap).max(LEAST_LANE_GAP),
            _ => (0.7 * self.node_gap).max(LEAST_LANE_GAP),
        }
    }
}

impl Item {
    /// The strands on one side of this item, given those of the vertices.
    pub fn strands<'a>(&'a self, of_vertices: &'a Lists) -> &'a [usize] {
        match self {
            Self::Vertex(vertex) => &of_vertices[*vertex],
            Self::Arc(strand) => std::slice::from_ref(strand),
        }
    }
}
