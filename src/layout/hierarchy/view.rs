//! The part of a hierarchy that a browser shows: some chosen nodes and all their ancestors.

use std::cmp::Reverse;

use super::spanning::Levels;
use crate::graph::ResolvedGraph;
use crate::model::options::View;
use crate::model::warning::{Warning, WarningCode};
use crate::support::error::Error;
use crate::support::lists::Lists;
use crate::support::lists::NONE;
use crate::support::{check, limits};

/// Removes from `graph` what `view` does not show. Returns how many children each remaining node has lost.
pub fn apply(graph: &mut ResolvedGraph, view: &View) -> Result<Vec<usize>, Error> {
    let (count, levels) = (graph.nodes.len(), Levels::new(graph)?.of_node);
    // A link that points sideways or up makes no one an ancestor.
    let mut pairs: Vec<_> =
        graph.edges.iter().map(|edge| (edge.source, edge.target)).filter(|&(a, b)| levels[a] < levels[b]).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let children = Lists::group(count, pairs.iter().copied());
    let parents = Lists::group(count, pairs.iter().map(|&(parent, child)| (child, parent)));

    let mut chosen = Vec::new();
    for (name, ids) in [("focus", &view.focus), ("expand", &view.expand)] {
        let mut nodes = Vec::with_capacity(ids.len());
        for (place, id) in ids.iter().enumerate() {
            nodes.push(graph.find(id, format_args!("/options/view/{name}/{place}"))?);
        }
        nodes.sort_unstable();
        nodes.dedup();
        chosen.extend(nodes.iter().filter(|_| name == "expand").flat_map(|&node| &children[node]).chain(&nodes));
    }
    if let Some(wanted) = view.search.as_deref().filter(|text| !text.is_empty()).map(without_case) {
        chosen.extend((0..count).filter(|&node| without_case(graph.nodes[node].label).contains(&wanted)));
    }
    if let Some(top) = view.top.filter(|&top| top > 0) {
        let (sizes, mut nodes) = (descendants(&parents, &levels)?, Vec::from_iter(0..count));
        nodes.sort_by_key(|&node| Reverse(sizes[node]));
        chosen.extend(nodes.into_iter().take(top as usize));
    }
    if chosen.is_empty() && count > 0 {
        let message =
            "the `view` selects no node; give it `top`, `focus`, `expand`, or a `search` that is part of a label";
        graph.warnings.push(Warning::new(WarningCode::NothingToDraw, message));
    }

    let mut is_shown = vec![false; count];
    while let Some(node) = chosen.pop() {
        if !std::mem::replace(&mut is_shown[node], true) {
            chosen.extend(&parents[node]);
        }
    }
    graph.retain(&is_shown);
    let hidden = |node: usize| children[node].iter().filter(|&&child| !is_shown[child]).count();
    Ok((0..count).filter(|&node| is_shown[node]).map(hidden).collect())
}

/// By way of capitals, so that "ß" meets "SS" and "ς" meets "σ".
fn without_case(text: &str) -> String {
    if text.is_ascii() {
        text.to_ascii_lowercase()
    } else {
        text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
    }
}

/// How many nodes each reaches, itself included. Only those below a node with several parents could be counted twice.
fn descendants(parents: &Lists, levels: &[usize]) -> Result<Vec<usize>, Error> {
    let mut deepest_first = Vec::from_iter(0..levels.len());
    deepest_first.sort_unstable_by_key(|&node| Reverse(levels[node]));
    let (mut own, mut shared, mut visits) = (vec![1; levels.len()], vec![0; levels.len()], vec![NONE; levels.len()]);
    let (mut stack, mut steps) = (Vec::new(), 0);
    for node in deepest_first {
        if let [only] = parents[node] {
            own[only] += own[node];
            continue;
        }
        stack.extend(&parents[node]);
        while let Some(ancestor) = stack.pop() {
            steps += 1;
            if std::mem::replace(&mut visits[ancestor], node) != node {
                shared[ancestor] += own[node];
                stack.extend(&parents[ancestor]);
            }
        }
        check::count(steps, limits::ANCESTORS, "ancestors of nodes with several parents", "/options/view/top")?;
    }
    Ok(own.into_iter().zip(shared).map(|(own, shared)| own + shared).collect())
}
