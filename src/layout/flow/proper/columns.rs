//! Gives every entry a column. What is no node stays in the column that it comes from, as far as the nodes beside it
//! allow. A label keeps out of a column that its edge names, where the edge will be cut off.

use super::entry::Entry;
use crate::layout::flow::graph::FlowGraph;
use crate::layout::flow::layered_graph::{Item, LayeredGraph};
use crate::support::lists::Lists;

/// Of an edge that names a column: that column, and the column of its other end.
#[derive(Clone, Copy)]
struct ColumnsOfEnds {
    named: usize,
    other: usize,
}

/// `paths` has each arc's entries from the top.
pub fn assign(graph: &FlowGraph, layered: &LayeredGraph, rows: &Lists<Entry>, paths: &Lists) -> Vec<usize> {
    let entries = rows.items();
    let segments = paths.iter().flat_map(|path| path.windows(2));
    let below = Lists::group(entries.len(), segments.map(|segment| (segment[0], segment[1])));
    let column_of_node = |entry: usize| match entries[entry].item {
        Item::Vertex(vertex) => graph.nodes.get(vertex).map(|node| node.column),
        Item::Dummy(_) => None,
    };
    let last_column = graph.columns.len() - 1;
    let mut columns = vec![last_column; entries.len()];
    let mut from_above: Vec<Option<usize>> = vec![None; entries.len()];
    for row in 0..rows.len() {
        // From the right: the last column that each entry can be in.
        let mut most = last_column;
        for entry in rows.range(row).rev() {
            most = column_of_node(entry).unwrap_or(most);
            if let Some(label) = label_of_edge_to_column(graph, layered, &entries[entry])
                && label.other < label.named
            {
                most = most.min(label.named - 1);
            }
            columns[entry] = most;
        }
        let mut least = 0;
        for entry in rows.range(row) {
            let label = label_of_edge_to_column(graph, layered, &entries[entry]);
            let from_path = from_above[entry].or_else(|| below[entry].iter().find_map(|&next| column_of_node(next)));
            let preferred = label.map(|label| label.other).or(from_path).unwrap_or(least);
            let mut column = column_of_node(entry).unwrap_or(preferred.min(columns[entry]).max(least));
            // No edge names the last column, so there is a next one, and a label's row has no node to stop it.
            if label.is_some_and(|label| label.named == column) {
                column += 1;
            }
            columns[entry] = column;
            least = column;
            for &next in &below[entry] {
                from_above[next] = Some(column);
            }
        }
    }
    columns
}

/// `None` unless the entry is a label of an edge between a column and a node outside it.
fn label_of_edge_to_column(graph: &FlowGraph, layered: &LayeredGraph, entry: &Entry) -> Option<ColumnsOfEnds> {
    let edge = match entry.item {
        Item::Dummy(arc) if entry.is_label => &graph.edges[layered.arcs[arc].edge],
        Item::Dummy(_) => return None,
        Item::Vertex(vertex) => &graph.edges[layered.arch_of(vertex)?],
    };
    let (source, target) = (&graph.nodes[edge.source], &graph.nodes[edge.target]);
    if !edge.has_labels() || source.stands_for_column == target.stands_for_column || source.column == target.column {
        return None;
    }
    let (named, other) = if source.stands_for_column { (source, target) } else { (target, source) };
    Some(ColumnsOfEnds { named: named.column, other: other.column })
}
