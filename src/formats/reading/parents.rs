//! Mends the edges that come from a column of parents, which people fill in by hand.

use foldhash::HashMap;

use super::builder::Builder;
use super::notes::Note;
use super::placeholders;
use crate::model::request::Node;

/// A parent that is no row's id may be a placeholder such as `NULL`, which makes its row a root, or the label of one
/// row. A row that is its own parent is a root too.
pub fn resolve(builder: &mut Builder) {
    if builder.edges.iter().all(|edge| edge.source != edge.target && builder.find(&edge.source).is_some()) {
        return;
    }
    let by_label = nodes_by_label(&builder.nodes);
    let mut is_kept = Vec::with_capacity(builder.edges.len());
    for place in 0..builder.edges.len() {
        let parent = &builder.edges[place].source;
        if builder.find(parent).is_none() {
            if placeholders::is_placeholder(parent.as_str()) {
                is_kept.push(false);
                continue;
            }
            let labelled = by_label.get(parent.as_str()).copied().flatten();
            if labelled.is_some() {
                builder.notes.add(Note::ParentsByLabel, parent.as_str());
            }
            if let Some(node) = labelled.or_else(|| builder.find_as_integer(parent)) {
                builder.edges[place].source = builder.nodes[node].id.clone();
            }
        }
        let edge = &builder.edges[place];
        if edge.source == edge.target {
            builder.notes.add(Note::OwnParents, edge.target.as_str());
        }
        is_kept.push(edge.source != edge.target);
    }
    builder.keep_edges(&is_kept);
}

/// A label that several nodes have stands for `None`.
fn nodes_by_label(nodes: &[Node]) -> HashMap<&str, Option<usize>> {
    let mut by_label: HashMap<&str, Option<usize>> = HashMap::default();
    for (place, node) in nodes.iter().enumerate() {
        let Some(label) = &node.label else { continue };
        by_label.entry(label).and_modify(|only| *only = None).or_insert(Some(place));
        // A name may have a title below it.
        if let Some((first_line, _)) = label.split_once('\n') {
            by_label.entry(first_line).and_modify(|only| *only = None).or_insert(Some(place));
        }
    }
    by_label
}

/// For rows that are places. A parent that has no row, such as a shop's manager, has no position to be drawn at.
pub fn skip_unknown(builder: &mut Builder) {
    let mut is_kept = Vec::with_capacity(builder.edges.len());
    for edge in &builder.edges {
        let is_known = builder.find(&edge.source).is_some();
        if !is_known {
            builder.notes.add(Note::Skipped, &format!("the parent {}", edge.source));
        }
        is_kept.push(is_known);
    }
    builder.keep_edges(&is_kept);
}
