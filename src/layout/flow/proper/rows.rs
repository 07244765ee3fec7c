//! Makes the rows: an entry for each item of each level, and rows for labels between the levels.

use super::entry::{CORNER_STUB, END_LABEL_GAP, Entry, LEAST_EDGE_GAP};
use crate::geometry::Size;
use crate::geometry::axes::{LeftRight, UpDown};
use crate::layout::flow::graph::{FlowEdge, FlowGraph};
use crate::layout::flow::layered_graph::{Item, LayeredGraph, Rows};
use crate::layout::flow::loops::Loops;
use crate::layout::sketch::OUTER_LABEL_GAP;
use crate::support::lists::Lists;
use crate::support::sort::SharedSort;

const JUNCTION_SIZE: f64 = 6.0;

/// The rows of labels that there may be below a level, from the top.
#[derive(Clone, Copy, PartialEq)]
enum LabelRow {
    UpperEnds,
    Middles,
    LowerEnds,
}

const LABEL_ROWS: [LabelRow; 3] = [LabelRow::UpperEnds, LabelRow::Middles, LabelRow::LowerEnds];

struct ArcLabel {
    /// The level below which it stands.
    level: usize,
    size: Size,
}

pub struct RowBuilder<'a> {
    pub graph: &'a FlowGraph,
    pub layered: &'a LayeredGraph,
    pub loops: &'a Loops,
    /// The arcs that leave each vertex going each way.
    pub arcs: &'a UpDown<Lists>,
    pub sides_of_pairs: &'a [i8],
}

/// Notes for each arc that reaches a level from above at which place it does.
pub fn note_arrivals(layered: &LayeredGraph, level: &[u32], arcs_up: &Lists, arrivals: &mut [usize]) {
    for (place, &key) in level.iter().enumerate() {
        for &arc in layered.item(key).arcs(arcs_up) {
            arrivals[arc] = place;
        }
    }
}

impl RowBuilder<'_> {
    pub fn build(&self, levels: &Rows) -> Lists<Entry> {
        let layered = self.layered;
        let mut rows = Lists::new();
        let mut arrivals = vec![0; layered.arcs.len()];
        for (level, is_needed) in self.needed_label_rows(levels.len()).into_iter().enumerate() {
            let row = rows.len();
            rows.push(levels[level].iter().map(|&key| self.entry(layered.item(key), row)));
            if !is_needed.contains(&true) {
                continue;
            }
            note_arrivals(layered, &levels[level + 1], &self.arcs.up, &mut arrivals);
            let mut passing = self.arcs_leaving(&levels[level], &arrivals);
            for kind in LABEL_ROWS.into_iter().filter(|&kind| is_needed[kind as usize]) {
                // The labels of lower ends belong beside their nodes, so the crossings come before them.
                if kind == LabelRow::LowerEnds {
                    passing.shared_sort_by_key(|&arc| (arrivals[arc], layered.arcs[arc].ranks.down));
                }
                let row = rows.len();
                rows.push(passing.iter().map(|&arc| self.label_entry(arc, level, kind, row)));
            }
        }
        rows
    }

    /// For each level, whether each of the `LABEL_ROWS` below it has a label.
    fn needed_label_rows(&self, level_count: usize) -> Vec<[bool; 3]> {
        let mut is_needed = vec![[false; 3]; level_count];
        for arc in (0..self.layered.arcs.len()).filter(|&arc| self.edge_of(arc).has_labels()) {
            for kind in LABEL_ROWS {
                if let Some(label) = self.label(arc, kind) {
                    is_needed[label.level][kind as usize] = true;
                }
            }
        }
        is_needed
    }

    /// In the order of the level, so that the crossings stay below the labels and none is added.
    fn arcs_leaving(&self, level: &[u32], arrivals: &[usize]) -> Vec<usize> {
        let mut leaving = Vec::new();
        for &key in level {
            let first = leaving.len();
            leaving.extend_from_slice(self.layered.item(key).arcs(&self.arcs.down));
            leaving[first..].shared_sort_by_key(|&arc| {
                let ranks = self.layered.arcs[arc].ranks;
                (ranks.up, arrivals[arc], ranks.down, self.sides_of_pairs.get(arc), self.edge_of(arc).order)
            });
        }
        leaving
    }

    fn edge_of(&self, arc: usize) -> &FlowEdge {
        &self.graph.edges[self.layered.arcs[arc].edge]
    }

    /// The labels of a flat edge are on its arch, and not on its arcs.
    fn label(&self, arc: usize, kind: LabelRow) -> Option<ArcLabel> {
        let edge = self.edge_of(arc);
        if !edge.has_labels() || self.layered.arch_of(self.layered.arcs[arc].ends.up).is_some() {
            return None;
        }
        let [at_source, in_middle, at_target] = edge.labels();
        let is_reversed = self.layered.is_reversed(arc);
        let size = match (kind, is_reversed) {
            (LabelRow::Middles, _) => in_middle?,
            (LabelRow::UpperEnds, false) | (LabelRow::LowerEnds, true) => at_source?,
            (LabelRow::UpperEnds, true) | (LabelRow::LowerEnds, false) => at_target?,
        };
        // The label in the middle stands next to the source.
        let is_low = kind == LabelRow::LowerEnds || kind == LabelRow::Middles && is_reversed;
        let passed = self.layered.dummy_levels(arc);
        Some(ArcLabel { level: if is_low { passed.end - 1 } else { passed.start - 1 }, size })
    }

    /// An arc's entry in a row of labels below `level`.
    fn label_entry(&self, arc: usize, level: usize, kind: LabelRow, row: usize) -> Entry {
        let dummy = self.entry(Item::Dummy(arc), row);
        let Some(ArcLabel { size, .. }) = self.label(arc, kind).filter(|label| label.level == level) else {
            return dummy;
        };
        let reach = if kind == LabelRow::Middles {
            LeftRight::both(size.width / 2.0)
        } else {
            LeftRight::new(0.0, END_LABEL_GAP + size.width)
        };
        Entry { reach, height: size.height, is_label: true, ..dummy }
    }

    fn entry(&self, item: Item, row: usize) -> Entry {
        let point =
            Entry { item, row, reach: LeftRight::both(0.0), height: 0.0, is_node: false, is_label: false, trunk: None };
        match item {
            Item::Dummy(_) => point,
            Item::Vertex(border) if self.graph.is_border(border) => point,
            Item::Vertex(node) if node < self.graph.nodes.len() => self.node_entry(node, point),
            Item::Vertex(arch) if self.layered.arch_of(arch).is_some() => {
                let Size { width, height } = self.layered.size_of(self.graph, arch);
                Entry { reach: LeftRight::both(width / 2.0 + CORNER_STUB), height, is_label: true, ..point }
            }
            Item::Vertex(_junction) => {
                Entry { reach: LeftRight::both(JUNCTION_SIZE / 2.0), height: JUNCTION_SIZE, ..point }
            }
        }
    }

    /// A node takes the room of its box, of the stubs at its corners, of its loops and of its outer label.
    fn node_entry(&self, index: usize, point: Entry) -> Entry {
        let node = &self.graph.nodes[index];
        let loops = self.loops.room(index);
        // The edges of nodes without a size must not meet, whatever the gaps.
        let size = Size::new(node.size.width.max(LEAST_EDGE_GAP), node.size.height.max(LEAST_EDGE_GAP));
        let stub = if node.outline.has_corner_ports() && !node.has_ports() { CORNER_STUB } else { 0.0 };
        let half = size.width / 2.0 + stub;
        let mut reach = LeftRight::new(half, half.max(node.size.width / 2.0 + loops.width));
        let mut height = size.height.max(loops.height);
        if let Some(label) = node.outer_label {
            let side = node.outer_label_side(self.loops.any_at(index));
            reach[side] = reach[side].max(size.width / 2.0 + OUTER_LABEL_GAP + label.width);
            height = height.max(label.height);
        }
        Entry { reach, height, is_node: true, ..point }
    }
}
