//! Gives a flow's nodes and edges their previous places, unless the earlier drawing is of no use.

use std::rc::Rc;

use crate::geometry::{Point, Rect};
use crate::graph::previous;
use crate::graph::{ResolvedGraph, ResolvedNode};
use crate::layout::flow::graph::{FlowGraph, PreviousPlace, PreviousRoute};
use crate::layout::flow::groups::Nesting;
use crate::layout::flow::settings::Update;
use crate::model::previous::{Previous, PreviousKind};
use crate::support::lists::NONE;
use crate::support::memory::{self, Use};

/// Fails with the reason why nothing can be kept.
pub fn read(
    previous: &Previous,
    resolved: &ResolvedGraph,
    nesting: Option<&Nesting>,
    graph: &mut FlowGraph,
) -> Result<Update, &'static str> {
    let (nodes, edges) = (previous::nodes(previous, resolved), previous::edges(previous, resolved));
    let is_answer = edges.iter().any(Option::is_some);
    let is_group = |node: usize| nesting.is_some_and(|nesting| nesting.is_group[node]);
    let rects = nodes.iter().zip(&resolved.nodes).enumerate().map(|(index, (before, now))| {
        let (before, parent) = ((*before)?, now.sent.and_then(|sent| sent.extras.parent_id.as_ref()));
        // A node that has changed its group has to move anyway.
        let has_left =
            (is_answer || before.parent_id.is_some()) && !is_group(index) && before.parent_id.as_ref() != parent;
        let size = before.width.zip(before.height).or((!is_group(index)).then_some((now.size.width, now.size.height)));
        size.filter(|_| !has_left).map(|(width, height)| Rect::new(before.x, before.y, width, height))
    });
    let mut rects: Vec<Option<Rect>> = rects.collect();
    if !rects.iter().any(Option::is_some) {
        return if graph.nodes.is_empty() { Ok(Update::default()) } else { Err("has none of these nodes") };
    }
    nesting.into_iter().for_each(|nesting| surround_members(&mut rects, nesting));

    // An edge inside a group may follow that group's own direction.
    let mut is_turned = vec![false; rects.len()];
    for &group in nesting.iter().flat_map(|nesting| &nesting.groups) {
        let inherited = nesting.and_then(|nesting| is_turned.get(nesting.parents[group])) == Some(&true);
        is_turned[group] = inherited || nesting.is_some_and(|nesting| nesting.directions.contains_key(&group));
    }
    let is_plain = |node: usize| {
        !is_group(node) && nesting.and_then(|nesting| is_turned.get(nesting.parents[node])) != Some(&true)
    };
    let descent = |from: Point, to: Point| resolved.direction.unturn(to)[1] - resolved.direction.unturn(from)[1];
    let (mut routes, mut balance, mut rising) = (Vec::with_capacity(edges.len()), 0_i64, 0);
    for ((edge, &before), own) in resolved.edges.iter().zip(&edges).zip(&graph.edges) {
        let ends = rects[edge.source].zip(rects[edge.target]);
        let names_group = edge.sent.extras.is_set()
            && edge.sent.extras.source_group.as_ref().or(edge.sent.extras.target_group.as_ref()).is_some();
        let route = before
            .filter(|before| ends.is_some_and(|ends| names_group || previous::joins(&before.points, ends.into())));
        if let Some((source, target)) =
            ends.filter(|_| is_plain(edge.source) && is_plain(edge.target) && edge.source != edge.target)
        {
            let is_down = descent(source.centre(), target.centre()) > 0.0;
            match route {
                Some(route) if route.kind == PreviousKind::Forward => {
                    // Only ports, and the way to the next column, make a forward edge rise.
                    let rises = route.points.windows(2).any(|pair| descent(pair[0], pair[1]) < -1.0);
                    rising += usize::from(!is_down || rises && own.constraints.ports == [None; 2]);
                }
                None if !is_answer && edge.sent.extras.constraint != Some(false) => {
                    balance += if is_down { 2 } else { -1 };
                }
                _ => {}
            }
        }
        routes.push(route);
    }
    if rising > 0 || balance < -2 {
        return Err("was folded into columns, or points another way");
    }
    let points = routes.iter().flatten().map(|route| route.points.len()).sum();
    memory::claim(Use::Points, points).map_err(|_| "is too large")?;

    for (node, rect) in graph.nodes.iter_mut().zip(&rects) {
        node.previous = rect.map(|rect| PreviousPlace { rect, goal: rect.centre() });
    }
    for ((edge, before), route) in graph.edges.iter_mut().zip(edges).zip(&routes) {
        let points = route.map_or(Vec::new(), |route| route.points.clone());
        edge.previous =
            before.map(|before| Rc::new(PreviousRoute { points, label: before.label_box.map(|rect| rect.centre()) }));
    }
    let kept = nodes.iter().enumerate().filter(|&(index, before)| before.is_some() && !is_group(index)).count();
    let shown = previous
        .nodes
        .iter()
        .filter(|node| !node.hidden && resolved.position(&node.id).is_none_or(|index| !is_group(index)));
    let keeps_gaps = is_answer && shown.count() == kept;
    let fits = |(now, before): (&ResolvedNode, &Option<Rect>)| {
        before.is_some_and(|before| now.size.width <= before.width + 0.01 && now.size.height <= before.height + 0.01)
    };
    let is_unchanged = keeps_gaps && routes.iter().all(Option::is_some) && resolved.nodes.iter().zip(&rects).all(fits);
    Ok(Update { is_answer, keeps_gaps, is_unchanged })
}

/// A group without a previous box gets the one round its members.
fn surround_members(rects: &mut [Option<Rect>], nesting: &Nesting) {
    let mut around: Vec<Option<Rect>> = vec![None; rects.len()];
    let members = (0..rects.len()).filter(|&node| !nesting.is_group[node]);
    for node in members.chain(nesting.groups.iter().rev().copied()) {
        rects[node] = rects[node].or(around[node]);
        if let Some(rect) = rects[node].filter(|_| nesting.parents[node] != NONE) {
            let union = &mut around[nesting.parents[node]];
            *union = Some(union.map_or(rect, |union| union.union(&rect)));
        }
    }
}
