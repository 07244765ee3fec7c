//! The part of a tree or a hierarchy that a browser shows: some chosen nodes and all their ancestors.

mod sought;

use std::cmp::Reverse;

use sought::SoughtText;

use super::levels::Levels;
use crate::graph::ResolvedGraph;
use crate::model::id::Id;
use crate::model::options::View;
use crate::model::warning::WarningCode;
use crate::support::error::Error;
use crate::support::lists::{Lists, NONE};
use crate::support::sort::SharedSort;
use crate::support::{check, limits};

/// Removes from `graph` what `view` does not show. Returns how many children each remaining node has lost.
pub fn apply(graph: &mut ResolvedGraph, view: &View) -> Result<Vec<usize>, Error> {
    let count = graph.nodes.len();
    let levels = Levels::new(graph)?.of_node;
    // A link that points sideways or up makes no one an ancestor.
    let mut pairs: Vec<_> =
        graph.edges.iter().map(|edge| (edge.source, edge.target)).filter(|&(a, b)| levels[a] < levels[b]).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let children = Lists::group(count, pairs.iter().copied());
    let parents = Lists::group(count, pairs.iter().map(|&(parent, child)| (child, parent)));

    let mut chosen = find_all(graph, &view.focus, "focus")?;
    for node in find_all(graph, &view.expand, "expand")? {
        chosen.push(node);
        chosen.extend(&children[node]);
    }
    if !view.below.is_empty() {
        let tops = find_all(graph, &view.below, "below")?;
        chosen.extend(with_descendants(tops, &children, view.depth.unwrap_or(u32::MAX)));
    } else if let Some(depth) = view.depth {
        let roots = (0..count).filter(|&node| parents[node].is_empty()).collect();
        chosen.extend(with_descendants(roots, &children, depth));
    }
    if let Some(sought) = view.search.as_deref().filter(|text| !text.is_empty()).map(SoughtText::new) {
        for (number, node) in graph.nodes.iter_mut().enumerate().filter(|(_, node)| sought.is_in(node)) {
            node.details.matched = Some(true);
            chosen.push(number);
        }
    }
    if let Some(top) = view.top.filter(|&top| top > 0) {
        let sizes = descendants(&parents, &levels)?;
        let mut nodes = Vec::from_iter(0..count);
        nodes.shared_sort_by_key(|&node| Reverse(sizes[node]));
        chosen.extend(nodes.into_iter().take(top as usize));
    }
    if chosen.is_empty() && count > 0 {
        let message = "the `view` selects no node; give it `depth`, `below`, `top`, `focus`, `expand`, or a `search` that is \
            part of a label or an alias";
        graph.warn(WarningCode::NothingToDraw, message);
    }

    let mut is_shown = vec![false; count];
    while let Some(node) = chosen.pop() {
        if !is_shown[node] {
            is_shown[node] = true;
            chosen.extend(&parents[node]);
        }
    }
    graph.retain(&is_shown);
    let hidden = |node: usize| children[node].iter().filter(|&&child| !is_shown[child]).count();
    Ok((0..count).filter(|&node| is_shown[node]).map(hidden).collect())
}

/// The nodes that one of the view's lists names, each once. Those that were sent as hidden are left out.
fn find_all(graph: &ResolvedGraph, ids: &[Id], list: &str) -> Result<Vec<usize>, Error> {
    let mut nodes = Vec::with_capacity(ids.len());
    for (place, id) in ids.iter().enumerate() {
        if !graph.selection.is_hidden(id) {
            nodes.push(graph.find(id, format_args!("/options/view/{list}/{place}"))?);
        }
    }
    nodes.sort_unstable();
    nodes.dedup();
    Ok(nodes)
}

/// These nodes, and those that are at most `depth` edges below one of them.
fn with_descendants(mut nodes: Vec<usize>, children: &Lists, depth: u32) -> Vec<usize> {
    let mut is_reached = vec![false; children.len()];
    for &node in &nodes {
        is_reached[node] = true;
    }
    let mut generation = 0..nodes.len();
    for _ in 0..depth {
        if generation.is_empty() {
            break;
        }
        for place in generation.clone() {
            for &child in &children[nodes[place]] {
                if !is_reached[child] {
                    is_reached[child] = true;
                    nodes.push(child);
                }
            }
        }
        generation = generation.end..nodes.len();
    }
    nodes
}

/// How many nodes each reaches, itself included. Only those below a node with several parents could be counted twice.
fn descendants(parents: &Lists, levels: &[usize]) -> Result<Vec<usize>, Error> {
    let mut deepest_first = Vec::from_iter(0..levels.len());
    deepest_first.sort_unstable_by_key(|&node| Reverse(levels[node]));
    // The nodes that reach it along sole parents, and those that reach it through a node with several.
    let mut exclusive = vec![1; levels.len()];
    let mut shared = vec![0; levels.len()];
    let mut last_visitor = vec![NONE; levels.len()];
    let mut stack = Vec::new();
    let mut steps = 0;
    for node in deepest_first {
        if let [only] = parents[node] {
            exclusive[only] += exclusive[node];
            continue;
        }
        stack.extend(&parents[node]);
        while let Some(ancestor) = stack.pop() {
            steps += 1;
            if last_visitor[ancestor] != node {
                last_visitor[ancestor] = node;
                shared[ancestor] += exclusive[node];
                stack.extend(&parents[ancestor]);
            }
        }
        check::count(steps, limits::ANCESTORS, "ancestors of nodes with several parents", "/options/view/top")?;
    }
    Ok(exclusive.into_iter().zip(shared).map(|(exclusive, shared)| exclusive + shared).collect())
}
